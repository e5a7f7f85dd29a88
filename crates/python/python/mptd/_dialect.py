"""What the package needs of a library's polynomials."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any

from ._tree import Terms, Tree

Radicals = Sequence[tuple[int, Terms, Terms]]


class Dialect(ABC):
    """A library's polynomials. It holds only what can be pickled."""

    @abstractmethod
    def symbols(self, items: Sequence[Any], given: Sequence[Any]) -> list[Any]:
        """The symbols in `items`, where those that are `given` count as symbols too."""

    @abstractmethod
    def relations(self, tree: Tree, item: Any, nodes: dict[Any, int]) -> list[tuple[str, int]]:
        """Each comparison with zero that `item` makes. `nodes` starts with the symbols."""

    @abstractmethod
    def write(self, terms: Terms, symbols: Sequence[Any], radicals: Radicals, below: int) -> Any:
        """The polynomial in the radicals and symbols, divided by `below`."""

    def roots(self, items: Sequence[Any]) -> list[tuple[Any, list[int]]]:
        """The constants in `items` that are known only as roots of polynomials, with those."""
        return []

    def symbol(self, given: Any) -> Any:
        """The symbol for a variable as the caller names it."""
        return str(given)

    def variable(self, symbol: Any) -> Any:
        """The symbol as the caller gets it back."""
        return symbol

    def assumptions(self, symbol: Any) -> Mapping[str, bool]:
        """All that follows for a complex number that is a value of the symbol."""
        return {}

    def other_assumptions(self, symbol: Any, applied: Mapping[str, bool]) -> list[str]:
        """In words, what the symbol says that does not follow from the `applied` facts."""
        return []
