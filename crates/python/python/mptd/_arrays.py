"""NumPy's polynomials and arrays of coefficients, as exact texts."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import zip_longest
from typing import Any

from . import _native
from ._errors import InputError
from ._tree import exact

# Each basis has P(n + 1) = (a t + b) P(n) - c P(n - 1). This gives a, b and c for n.
_RECURRENCES: dict[str, Callable[[Fraction], tuple[Fraction | int, ...]]] = {
    "Polynomial": lambda n: (1, 0, 0),
    "Chebyshev": lambda n: (2 if n else 1, 0, 1),
    "Legendre": lambda n: ((2 * n + 1) / (n + 1), 0, n / (n + 1)),
    "Laguerre": lambda n: (-1 / (n + 1), (2 * n + 1) / (n + 1), n / (n + 1)),
    "Hermite": lambda n: (2, 0, 2 * n),
    "HermiteE": lambda n: (1, 0, n),
}


def _parts(value: Any) -> tuple[Fraction, Fraction]:
    if isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real):
        return exact(value.real), exact(value.imag)
    return exact(value), Fraction(0)


def _text(terms: Iterator[tuple[Sequence[int], Fraction, Fraction]], names: Sequence[str]) -> str:
    if odd := [name for name in names if not _native.is_name(name)]:
        raise InputError(f"{odd[0]!r} is not the name of a variable")
    pieces = []
    for exponents, re, im in terms:
        powers = [name + f"^{e}" * (e > 1) for name, e in zip(names, exponents, strict=True) if e]
        for value, unit in ((re, []), (im, ["sqrt(-1)"])):
            if value:
                size = "/".join(str(Decimal(n)) for n in abs(value).as_integer_ratio())
                size = size.removesuffix("/1")
                factors = [size] * (size != "1" or not unit + powers) + unit + powers
                pieces.append(("- " if value < 0 else "+ ") + "*".join(factors))
    text = " ".join(pieces).removeprefix("+ ")
    return "-" + text[2:] if text.startswith("-") else text or "0"


def from_coefficients(coefficients: Any, variables: Any = None) -> str:
    """The polynomial whose coefficient of x^i y^j is `coefficients[i][j]`, as a string.

    That is the order of `numpy.polynomial`, lowest power first, with an axis for each variable.
    The default names are x, y, z, or else x1, x2 and so on. A float means its shortest decimal.

    >>> from_coefficients([[-1, 0, 1], [0, 0.5, 0]])
    '-1 + y^2 + 1/2*x*y'
    """

    def entries(value: Any, place: tuple[int, ...]) -> Iterator[tuple[tuple[int, ...], Any]]:
        if isinstance(value, list | tuple) or getattr(value, "ndim", None):
            for i, item in enumerate(value.__array__() if hasattr(value, "ndim") else value):
                yield from entries(item, (*place, i))
        else:
            yield place, value

    found = list(entries(coefficients, ()))
    axes = {len(place) for place, _ in found}
    if len(axes) != 1 or 0 in axes:
        raise InputError("the coefficients must be an array, or nested lists of one depth")
    count = axes.pop()
    if variables is None:
        variables = [*"xyz"][:count] if count <= 3 else [f"x{i + 1}" for i in range(count)]
    elif isinstance(variables, str) or not hasattr(variables, "__iter__"):
        variables = str(variables).replace(",", " ").split()
    names = [str(name) for name in variables]
    if len(names) != count or len(set(names)) < count:
        raise InputError(f"the array has {count} axes, and needs as many different variables")
    return _text(((place, *_parts(value)) for place, value in found), names)


def is_numpy_polynomial(item: Any) -> bool:
    return str(type(item).__module__).partition(".")[0] == "numpy" and hasattr(item, "deriv")


def numpy_text(item: Any) -> str:
    """A `poly1d`, or a series of `numpy.polynomial` with its domain and window, multiplied out."""
    if type(item).__name__ == "poly1d":
        return from_coefficients(item.coeffs[::-1], item.variable)
    (a, b), (c, d) = ([*map(exact, ends)] for ends in (item.domain, item.window))
    if a == b:
        raise InputError("the polynomial's domain is a single point")
    scale, offset = (d - c) / (b - a), (b * c - a * d) / (b - a)
    before: list[Fraction] = []
    basis, sums = [Fraction(1)], [[Fraction(0)] * len(item.coef) for _ in range(2)]
    for n, coefficient in enumerate(item.coef):
        for total, part in zip(sums, _parts(coefficient), strict=True):
            for i, value in enumerate(basis):
                total[i] += part * value
        p, q, r = _RECURRENCES[type(item).__name__](Fraction(n))
        columns = zip_longest([Fraction(0), *basis], basis, before, fillvalue=Fraction(0))
        before, basis = basis, [p * scale * u + (p * offset + q) * v - r * w for u, v, w in columns]
    terms = (((i,), re, im) for i, (re, im) in enumerate(zip(*sums, strict=True)))
    return _text(terms, [getattr(item, "symbol", "x")])
