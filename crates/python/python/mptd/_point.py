"""What numerical and symbolic solutions share: unpacking and indexing."""

from __future__ import annotations

import numbers
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar

if TYPE_CHECKING:
    from typing_extensions import Self

T = TypeVar("T")


class Indexed(Generic[T]):
    """A `point` that unpacks, and is indexed by an unknown, its name or its place."""

    point: tuple[T, ...]
    _variables: ClassVar[tuple[Any, ...]] = ()

    def _in(self, variables: tuple[Any, ...]) -> Self:
        object.__setattr__(self, "_variables", variables)
        return self

    def keys(self) -> tuple[Any, ...]:
        """The unknowns, so that `dict` takes a solution."""
        return self._variables

    def __getitem__(self, key: Any) -> T:
        if isinstance(key, slice):
            raise TypeError("a solution takes no slice, but its `point` does")
        if isinstance(key, numbers.Integral):
            return self.point[int(key)]
        for own, value in zip(self._variables, self.point, strict=False):
            if own is key:
                return value
        # Names come first, since comparing two of Sage's variables starts a proof.
        alike = [place for place, own in enumerate(self._variables) if str(own) == str(key)]
        if not isinstance(key, str):
            alike = [i for i in alike if isinstance(own := self._variables[i], str) or own == key]
        if len(alike) == 1:
            return self.point[alike[0]]
        raise KeyError(key)

    def __iter__(self) -> Iterator[T]:
        return iter(self.point)

    def __len__(self) -> int:
        return len(self.point)
