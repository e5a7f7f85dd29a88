"""The kinds of polynomial that callers have. Each is read by its terms, and written back so."""

from __future__ import annotations

import math
import numbers
import re
import sys
from abc import abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from . import _native
from ._dialect import Dialect, Radicals
from ._errors import InputError
from ._sympy import SageSymbolic, SymPy
from ._tree import Terms, Tree


@dataclass(frozen=True)
class Ring(Dialect):
    """Polynomials that know their ring. Its generators go by their names."""

    names: tuple[str, ...]

    @abstractmethod
    def terms(self, item: Any) -> Iterable[tuple[Sequence[int], Any]]:
        """The exponents and the coefficient of each term."""

    @abstractmethod
    def build(self, terms: dict[tuple[int, ...], Fraction]) -> Any:
        """The polynomial with these terms."""

    def symbols(self, items: Sequence[Any], given: Sequence[Any]) -> list[Any]:
        terms = [e for item in items if dialect_of(item) for e, _ in self.terms(item)]
        return [n for i, n in enumerate(self.names) if not given or any(e[i] for e in terms)]

    def relations(self, tree: Tree, item: Any, nodes: dict[Any, int]) -> list[tuple[str, int]]:
        terms = [(exponents, tree.number(c)) for exponents, c in self.terms(item)]
        return [("=", tree.polynomial(terms, [nodes.get(name, 0) for name in self.names]))]

    def write(self, terms: Terms, symbols: Sequence[Any], radicals: Radicals, below: int) -> Any:
        def placed(exponents: Sequence[int]) -> tuple[int, ...]:
            powers = {s: e for s, e in zip(symbols, exponents, strict=True) if e}
            if foreign := powers.keys() - self.names:
                raise InputError(f"the answer needs {foreign.pop()}, which the ring lacks")
            return tuple(powers.get(name, 0) for name in self.names)

        return self.build({placed(e): Fraction(c, below) for e, c in terms})

    def variable(self, symbol: Any) -> Any:
        return self.write([((1,), 1)], [symbol], [], 1) if symbol in self.names else symbol


@dataclass(frozen=True)
class Flint(Ring):
    """python-flint's polynomials over Z and Q."""

    kind: str
    ordering: str | None

    def terms(self, item: Any) -> Iterable[tuple[Sequence[int], Any]]:
        if self.ordering is None:
            return [((e,), c) for e, c in enumerate(item.coeffs()) if c]
        return zip(item.monoms(), item.coeffs(), strict=True)

    def build(self, terms: dict[tuple[int, ...], Fraction]) -> Any:
        import flint

        whole = self.kind == "fmpz"
        values = {
            e: c.numerator if whole else flint.fmpq(c.numerator, c.denominator)
            for e, c in terms.items()
        }
        if self.ordering is None:
            dense = [values.get((e,), 0) for e in range(max(values, default=(0,))[0] + 1)]
            return getattr(flint, f"{self.kind}_poly")(dense)
        context = getattr(flint, f"{self.kind}_mpoly_ctx").get(self.names, self.ordering)
        return context.from_dict(values)


@dataclass(frozen=True)
class Sage(Ring):
    """Sage's polynomials over ZZ and QQ."""

    ring: Any

    def terms(self, item: Any) -> Iterable[tuple[Sequence[int], Any]]:
        return [(tuple(e) if hasattr(e, "__len__") else (e,), c) for e, c in item.dict().items()]

    def build(self, terms: dict[tuple[int, ...], Fraction]) -> Any:
        base, dense = self.ring.base_ring(), hasattr(self.ring.gen(0), "shift")
        values = {e: base(base(c.numerator) / c.denominator) for e, c in terms.items()}
        return self.ring({e[0]: c for e, c in values.items()} if dense else values)


def is_number(item: Any) -> bool:
    """Whether it is a plain real number of Python, NumPy, python-flint or Sage."""
    is_flint = type(item).__name__ in ("fmpz", "fmpq")
    return is_flint or isinstance(item, numbers.Real | Decimal) and not hasattr(item, "evalf")


def dialect_of(item: Any) -> Dialect | None:
    """The dialect of a polynomial, or None for a plain number."""
    sympy, kind = sys.modules.get("sympy"), type(item)
    if sympy is not None and isinstance(item, sympy.Basic):
        return SymPy()
    if is_number(item):
        return None
    if match := re.fullmatch(r"(fmp[zq])_(m?)poly", kind.__name__):
        if not match[2]:
            return Flint(("x",), match[1], None)
        context = item.context()
        return Flint(tuple(context.names()), match[1], context.ordering().name)
    if kind.__module__.startswith("sage.rings.polynomial"):
        ring = item.parent()
        if str(ring.base_ring()) not in ("Integer Ring", "Rational Field"):
            raise InputError(f"the coefficients must be in ZZ or QQ, and not in {ring.base_ring()}")
        return Sage(tuple(ring.variable_names()), ring)
    if kind.__module__.startswith("sage.symbolic"):
        return SageSymbolic()
    if hasattr(item, "_sympy_"):
        return SymPy()
    raise InputError(f"a {kind.__name__} is not a polynomial over the rationals, or a relation")


def named(symbols: Iterable[Any]) -> dict[str, Any]:
    """The symbols by distinct names that the library can write and read."""
    names: dict[str, Any] = {}
    pairs = [(str(symbol), symbol) for symbol in symbols]
    own = {text for text, _ in pairs}

    def order(pair: tuple[str, Any]) -> tuple[Any, ...]:
        facts = sorted(getattr(pair[1], "assumptions0", {}).items())
        return pair[0], getattr(pair[1], "dummy_index", math.inf), facts

    for text, symbol in sorted(pairs, key=order):
        name = "_".join(re.findall(r"[^\W_]+", re.sub(r"\[(?=\d)", "", text)))
        name = text if _native.is_name(text) else name
        count = 0
        while name in names or name != text and name in own or not _native.is_name(name):
            name, count = f"v{count}", count + 1
        names[name] = symbol
    return names
