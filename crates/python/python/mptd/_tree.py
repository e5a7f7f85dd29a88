"""Expressions as the extension takes them: a list of nodes, from the leaves up."""

from __future__ import annotations

import math
import numbers
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ._errors import InputError

Terms = list[tuple[tuple[int, ...], int]]
"""A polynomial: the exponents and the coefficient of each term."""


def exact(value: Any) -> Fraction:
    """A rational number. A float means its shortest decimal, so that 0.1 is 1/10."""
    if isinstance(value, numbers.Rational):
        parts = (value.numerator, value.denominator)
        # Sage has methods for these.
        return Fraction(*(int(part() if callable(part) else part) for part in parts))
    if hasattr(value, "p") and hasattr(value, "q"):
        return Fraction(int(value.p), int(value.q))
    if hasattr(value, "__index__"):
        return Fraction(int(value))
    if hasattr(value, "_mpf_"):
        return Fraction(_shortest(value))
    if isinstance(value, Decimal) and value.is_finite():
        return Fraction(value)
    if isinstance(value, numbers.Real) and math.isfinite(value):
        return Fraction(Decimal(str(value)))
    raise InputError(f"{value!r} is not a rational number")


def _shortest(value: Any) -> Decimal:
    """The shortest decimal that gives this float of SymPy or mpmath at its own precision."""
    from mpmath import libmp

    raw = value._mpf_
    bits = getattr(value, "_prec", None) or max(raw[3], value.context.prec)
    if raw in (libmp.finf, libmp.fninf, libmp.fnan):
        raise InputError(f"{value!r} is not a rational number")
    low, high = 1, libmp.prec_to_dps(bits) + 3
    while low < high:
        middle = (low + high) // 2
        ratio = Decimal(libmp.to_str(raw, middle)).as_integer_ratio()
        if libmp.from_rational(*ratio, bits, libmp.round_nearest) == raw:
            high = middle
        else:
            low = middle + 1
    return Decimal(libmp.to_str(raw, low))


class Tree:
    """Each method adds a node and gives its place."""

    def __init__(self) -> None:
        self.nodes: list[tuple[str, Sequence[int]]] = []
        self.integers: list[int] = []
        self._known: dict[int, int] = {}

    def add(self, kind: str, *operands: int) -> int:
        self.nodes.append((kind, operands))
        return len(self.nodes) - 1

    def integer(self, value: int) -> int:
        if value not in self._known:
            self.integers.append(value)
            self._known[value] = self.add("integer", len(self.integers) - 1)
        return self._known[value]

    def number(self, value: Any) -> int:
        fraction = exact(value)
        above = self.integer(fraction.numerator)
        if fraction.denominator == 1:
            return above
        return self.add("quotient", above, self.integer(fraction.denominator))

    def difference(self, left: int, right: int) -> int:
        return self.add("sum", left, self.add("product", self.integer(-1), right))

    def polynomial(self, terms: Iterable[tuple[Sequence[int], int]], bases: Sequence[int]) -> int:
        """The sum of terms whose coefficients and `bases` are nodes."""

        def term(exponents: Sequence[int], coefficient: int) -> int:
            pairs = zip(bases, exponents, strict=True)
            powers = [self.add("power", base, self.integer(int(e))) for base, e in pairs if e]
            return self.add("product", coefficient, *powers)

        return self.add("sum", self.integer(0), *[term(*pair) for pair in terms])
