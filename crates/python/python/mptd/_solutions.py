"""The answers of `solve` and `multiplicity`."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, total_ordering
from typing import Any, overload

from ._decomposition import Intersection


@dataclass(frozen=True)
class Coordinate:
    """A complex number in decimal, and a proven bound on its distance from the true one.

    >>> import mptd
    >>> x, y = mptd.solve(["x^2 - 2", "3*y - 1"], digits=20)[1].point
    >>> x.re, x.radius, float(x), y.exact
    ('1.41421356237309504880', '1e-20', 1.4142135623730951, Fraction(1, 3))
    """

    re: str
    im: str
    radius: str
    exact: Fraction | None
    """The value if it is rational. None proves that it is not."""

    @staticmethod
    def _of(data: Mapping[str, Any]) -> Coordinate:
        exact = data["exact"]
        if exact is not None:
            # Unlike `int`, `Decimal` reads any number of digits.
            exact = Fraction(*(int(Decimal(part)) for part in exact.split("/")))
        return Coordinate(data["re"], data["im"], data["radius"], exact)

    def _fractions(self) -> tuple[Fraction, Fraction]:
        if self.exact is not None:
            return self.exact, Fraction(0)
        return Fraction(Decimal(self.re)), Fraction(Decimal(self.im))

    def _digits(self) -> int:
        return max(15, *(len(Decimal(part).as_tuple().digits) for part in (self.re, self.im)))

    def __complex__(self) -> complex:
        if self.exact is not None and abs(self.exact) < 1e300:
            return complex(self.exact)
        return complex(float(self.re), float(self.im))

    def __float__(self) -> float:
        if self.im != "0":
            raise TypeError(f"{self} is not real: use complex()")
        return complex(self).real

    def to_mpmath(self) -> Any:
        """An `mpf` or `mpc` with all the digits, or with mpmath's precision if that is more."""
        import mpmath

        with mpmath.workdps(max(self._digits() + 3, mpmath.mp.dps)):
            re, im = (mpmath.mpf(part.numerator) / part.denominator for part in self._fractions())
            return mpmath.mpc(re, im) if im else re

    def to_sympy(self) -> Any:
        """A `Rational` if it is exact, and otherwise floats with all the digits."""
        import sympy

        re, im = (sympy.Rational(part.numerator, part.denominator) for part in self._fractions())
        if self.exact is not None:
            return re
        re, im = (part.evalf(self._digits() + 1) for part in (re, im))
        return re + im * sympy.I

    def _mpmath_(self, precision: int, rounding: str) -> Any:
        return self.to_mpmath()

    _sympy_ = to_sympy

    def __str__(self) -> str:
        if self.exact is not None:
            parts = (str(Decimal(part)) for part in self.exact.as_integer_ratio())
            return "/".join(parts).removesuffix("/1")
        sign = "-" if self.im.startswith("-") else "+"
        return self.re if self.im == "0" else f"{self.re} {sign} {self.im.lstrip('-')}i"

    def to_dict(self) -> dict[str, Any]:
        """The command's JSON."""
        return {**asdict(self), "exact": None if self.exact is None else str(self)}


@dataclass(frozen=True)
class Solution:
    """A point, with one coordinate for each unknown. `real` is proven either way."""

    multiplicity: int
    real: bool
    point: tuple[Coordinate, ...]

    @staticmethod
    def _of(data: Mapping[str, Any]) -> Solution:
        point = tuple(map(Coordinate._of, data["point"]))
        return Solution(data["multiplicity"], data["real"], point)

    def to_dict(self) -> dict[str, Any]:
        """The command's JSON."""
        return {**vars(self), "point": [coordinate.to_dict() for coordinate in self.point]}


class Solutions(Intersection, Sequence[Solution]):
    """The isolated solutions, the real ones first. See `common_factor` for any others."""

    @cached_property
    def _points(self) -> tuple[Solution, ...]:
        return tuple(map(Solution._of, self._data["solutions"]))

    @property
    def directions(self) -> tuple[Solution, ...]:
        """With `projective=True`, the points [x : y : 0] as numbers."""
        return tuple(map(Solution._of, self._data.get("directions", [])))

    @overload
    def __getitem__(self, index: int) -> Solution: ...

    @overload
    def __getitem__(self, index: slice) -> Sequence[Solution]: ...

    def __getitem__(self, index: int | slice) -> Solution | Sequence[Solution]:
        return self._points[index]

    def __len__(self) -> int:
        return len(self._points)

    def __iter__(self) -> Iterator[Solution]:
        return iter(self._points)

    def to_numpy(self) -> Any:
        """A row for each point: floats if only real solutions were asked for, otherwise complex."""
        import numpy

        kind = float if self._data["real_only"] else complex
        rows = [[kind(coordinate) for coordinate in s.point] for s in self]
        return numpy.array(rows, dtype=kind).reshape(len(rows), len(self._data["variables"]))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        array = self.to_numpy()
        return array if dtype is None else array.astype(dtype)


@total_ordering
class Multiplicity:
    """How many times curves meet at a point. It compares as its `value`."""

    def __init__(self, text: str) -> None:
        self._json = text

    def to_dict(self) -> dict[str, Any]:
        """The command's JSON."""
        data: dict[str, Any] = json.loads(self._json)
        return data

    @property
    def value(self) -> int | float:
        """A whole number, or `math.inf` on a curve of solutions."""
        count: int | None = self.to_dict()["multiplicity"]
        return math.inf if count is None else count

    def __index__(self) -> int:
        return int(self.value)

    def __float__(self) -> float:
        return float(self.value)

    def __bool__(self) -> bool:
        return self.value > 0

    def __eq__(self, other: object) -> bool:
        return self.value == (other.value if isinstance(other, Multiplicity) else other)

    def __lt__(self, other: Multiplicity | float) -> bool:
        return self.value < float(other)

    def __hash__(self) -> int:
        return hash(self.value)

    def __repr__(self) -> str:
        return str(self.value)
