"""Exact values, from the texts of an answer to SymPy's expressions."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from ._dialect import Dialect
from ._digits import Disc
from ._sympy import SymPy
from ._tree import exact

Expression = tuple[Any, ...]
"""The tree of a formula: its kind, and then its operands."""


@dataclass
class ExactValues:
    """The formulas and the roots of one answer."""

    trees: Mapping[str, Expression]
    """For the text of each formula."""
    symbols: Mapping[str, Any]
    dialect: Dialect | None
    _roots: dict[tuple[str, int], list[tuple[int, Disc]]] = field(default_factory=dict)

    def symbol(self, name: str) -> Any:
        return SymPy().variable(self.symbols.get(name, name))

    def written(self, text: str) -> Any:
        """A formula in the caller's kind if that has radicals, and otherwise its text."""
        if not isinstance(self.dialect, SymPy):
            return text
        return self.dialect.from_sympy(self.formula(text))

    def formula(self, text: str) -> Any:
        return self._expression(self.trees[text])

    def _expression(self, tree: Expression) -> Any:
        import sympy

        match tree:
            case ("integer", value):
                return sympy.Integer(value)
            case ("symbol", name):
                return self.symbol(name)
            case ("unit",):
                return sympy.I
            case ("power", base, above, below):
                return self._expression(base) ** sympy.Rational(above, below)
        parts = [*map(self._expression, tree[1:])]
        if tree[0] == "negative":
            return -parts[0]
        if tree[0] == "quotient":
            return parts[0] / parts[1]
        return sympy.Add(*parts) if tree[0] == "sum" else sympy.Mul(*parts)

    def polynomial(self, text: str, name: str) -> Any:
        """A minimal polynomial in the caller's kind."""
        if self.dialect is None:
            return text
        return self.dialect.write(_terms(text, name), [self.symbols.get(name, name)], [], 1)

    def value(self, saved: Mapping[str, Any], name: str) -> Any:
        """A coordinate of the JSON as a formula, or else as a `CRootOf`."""
        import sympy

        if saved["formula"] is not None:
            return self.formula(saved["formula"])
        text = saved["minimal_polynomial"]
        poly = sympy.Poly(dict(_terms(text, name)), sympy.Symbol("x"))
        if saved["real_index"] is not None:
            return sympy.CRootOf(poly, saved["real_index"])
        # SymPy has an order of its own for the other roots, in which each one below the axis comes
        # just before its conjugate. Ours is the nearest to the digits.
        digits = 20 * (2 + max(len(saved["re"]), len(saved["im"])) // 20)
        if (text, digits) not in self._roots:
            above = range(poly.count_roots() + 1, poly.degree(), 2)
            self._roots[text, digits] = [
                (i, _near(sympy.CRootOf(poly, i), digits) if len(above) > 1 else Disc.of(saved))
                for i in above
            ]
        re, im, _ = Disc.of(saved)
        index, _ = min(
            self._roots[text, digits], key=lambda r: (r[1].re - re) ** 2 + (r[1].im - abs(im)) ** 2
        )
        return sympy.CRootOf(poly, index - (im < 0))

    def values(self, saved: Sequence[Mapping[str, Any]], name: str) -> list[Any]:
        """The same for distinct roots, in any order.

        SymPy is slow to isolate the roots that are not real. If all those of a polynomial are here
        without a formula, it does not matter which has which index.
        """
        groups: dict[str, list[Mapping[str, Any]]] = {}
        for c in saved:
            groups.setdefault(c["minimal_polynomial"], []).append(c)
        indices: dict[int, int] = {}
        for text, group in groups.items():
            others = [c for c in group if c["real_index"] is None]
            if len(group) == _terms(text, name)[0][0][0] and not any(c["formula"] for c in others):
                indices |= {id(c): i for i, c in enumerate(others, len(group) - len(others))}
        return [
            self.value({**c, "real_index": indices.get(id(c), c["real_index"])}, name)
            for c in saved
        ]

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_roots": {}}


def _near(root: Any, digits: int) -> Disc:
    """SymPy may take a positive rational factor out of a root."""
    scale, root = root.as_coeff_Mul()
    return Disc(*(exact(scale) * exact(part) for part in root.eval_approx(digits).as_real_imag()))


def _terms(text: str, name: str) -> list[tuple[tuple[int, ...], int]]:
    """Of a polynomial over the integers in one variable, as the library writes it."""
    terms: list[tuple[tuple[int, ...], int]] = []
    for term in re.split(" (?=[+-] )", text):
        before, variable, power = term.replace(" ", "").partition(name)
        size = before.strip("+-*") or "1"
        exponent = int(power.removeprefix("^") or 1) if variable else 0
        terms.append(((exponent,), int(Decimal(size)) * (-1 if "-" in before else 1)))
    return terms
