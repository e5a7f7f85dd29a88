"""One coordinate of a point, which acts as a number."""

from __future__ import annotations

import math
import numbers
import operator
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, ROUND_05UP, Context, Decimal
from fractions import Fraction
from typing import Any, ClassVar, TypeVar, overload

from ._digits import Disc, JsonPoint, Refiner, fraction
from ._formulas import ExactValues
from ._tree import exact as exact_number

T = TypeVar("T")

# No number of digits proves two irrational numbers equal. They are taken to be if so many agree.
_EQUAL_DIGITS = 60
# Nor does any prove that a real or imaginary part is zero, or lies halfway between two doubles.
_PART_DIGITS = 30
_DOUBLE_DIGITS = 15


def _arithmetic(operation: Callable[[Any, Any], Any]) -> tuple[Callable[..., Any], ...]:
    """An operator and its reflection. Numbers of SymPy and mpmath use their own, and all digits."""

    def plain(value: Any) -> Any:
        if isinstance(value, Coordinate):
            return value._number()
        is_foreign = hasattr(value, "_mpf_") or hasattr(value, "_mpc_") or hasattr(value, "evalf")
        return value if isinstance(value, numbers.Complex) and not is_foreign else None

    def forward(left: Any, right: Any) -> Any:
        if (a := plain(left)) is None or (b := plain(right)) is None:
            return NotImplemented
        return operation(a, b)

    return forward, lambda right, left: forward(left, right)


def _double(value: Fraction) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def _discs_of(value: Any) -> Iterator[Disc] | None:
    """Ever smaller discs about any finite number."""
    if isinstance(value, Coordinate):
        return value._discs()
    if getattr(value, "is_number", False) is True and not (value.is_Rational or value.is_Float):
        parts = value.evalf(_EQUAL_DIGITS + 15).as_real_imag()
        if not all(part.is_finite for part in parts):
            return None
        re, im = map(exact_number, parts)
        return iter([Disc(re, im, (abs(re) + abs(im)) / 10 ** (_EQUAL_DIGITS + 10))])
    try:
        if isinstance(value, float | complex):
            return iter([Disc(Fraction(value.real), Fraction(value.imag))])
        return iter([Disc(exact_number(value))])
    except (ValueError, OverflowError):
        return None


@dataclass(frozen=True, eq=False, repr=False)
class Coordinate:
    """A complex number in decimal, and a proven bound on its distance from the true one.

    It compares, rounds and converts as the true number does, and finds more digits if that needs
    them. In arithmetic it is a `Fraction` if it is rational, and else the nearest double.

    >>> import mptd
    >>> x, y = mptd.solve(["x^2 - 2", "3*y - 1"], digits=20)[1]
    >>> x.re, x.radius, float(x), y.exact
    ('1.41421356237309504880', '1e-20', 1.4142135623730951, Fraction(1, 3))
    >>> 1 < x < 1.5, round(x, 2), f"{x:.25f}", 3 * y + 1
    (True, 1.41, '1.4142135623730950488016887', Fraction(2, 1))
    """

    re: str
    im: str
    radius: str
    exact: Fraction | None
    """The value if it is rational. None proves that it is not."""

    _origin: ClassVar[tuple[Refiner, int, int] | None] = None
    _algebraic: ClassVar[tuple[ExactValues, Mapping[str, Any], str] | None] = None

    @property
    def formula(self) -> Any:
        """With `exact=True`, its value in radicals, if a readable one was found. Otherwise None."""
        if self._algebraic is None:
            return None
        values, saved, _ = self._algebraic
        return None if saved["formula"] is None else values.written(saved["formula"])

    @property
    def minimal_polynomial(self) -> Any:
        """With `exact=True`, its minimal polynomial over Q, in its own unknown. Otherwise None."""
        if self._algebraic is None:
            return None
        values, saved, name = self._algebraic
        return values.polynomial(saved["minimal_polynomial"], name)

    @staticmethod
    def _point(data: JsonPoint, refiner: Refiner, index: int) -> tuple[Coordinate, ...]:
        point = []
        for place, c in enumerate(data):
            exact = None if c["exact"] is None else fraction(c["exact"])
            point.append(Coordinate(c["re"], c["im"], c["radius"], exact))
            if exact is None and c["radius"] != "0":
                object.__setattr__(point[-1], "_origin", (refiner, index, place))
        return tuple(point)

    def _disc(self) -> Disc:
        if self.exact is not None:
            return Disc(self.exact)
        return Disc(fraction(self.re), fraction(self.im), fraction(self.radius))

    def _discs(self) -> Iterator[Disc]:
        yield self._disc()
        if self._origin is not None:
            refiner, index, place = self._origin
            yield from refiner.discs(index, place)

    def _decide(self, rounding: Callable[[Fraction], T]) -> T:
        """A monotone function of a real value."""
        if self.im != "0":
            raise TypeError(f"{self} is not real: use complex()")
        for disc in self._discs():
            if rounding(disc.re - disc.radius) == rounding(disc.re + disc.radius):
                break
            # The real part of a number that is only nearly real may be rational.
            if disc.im and disc.has_digits(_EQUAL_DIGITS):
                break
        return rounding(disc.re)

    def _number(self) -> Fraction | float | complex:
        if self.exact is not None:
            return self.exact
        return float(self) if self.im == "0" else complex(self)

    def __float__(self) -> float:
        return self._decide(_double)

    def __complex__(self) -> complex:
        if self.im == "0":
            return complex(float(self))
        for disc in self._discs():
            radius, parts = disc.radius, (disc.re, disc.im)
            if all(_double(part - radius) == _double(part + radius) for part in parts):
                break
            if disc.has_digits(_PART_DIGITS):
                break
        return complex(_double(disc.re), _double(disc.im))

    def __int__(self) -> int:
        return self._decide(math.trunc)

    __trunc__ = __int__

    def __floor__(self) -> int:
        return self._decide(math.floor)

    def __ceil__(self) -> int:
        return self._decide(math.ceil)

    @overload
    def __round__(self, places: None = None) -> int: ...

    @overload
    def __round__(self, places: int) -> float: ...

    def __round__(self, places: int | None = None) -> int | float | complex:
        if places is None:
            return self._decide(round)
        if self.im != "0":
            return complex(round(complex(self).real, places), round(complex(self).imag, places))
        return _double(self._decide(lambda value: round(value, places)))

    def __format__(self, spec: str) -> str:
        places, kind = re.search(r"\.(\d+)", spec), spec[-1:]
        if places is None and (not kind or kind not in "deEfFgGn%"):
            return format(str(self), spec)
        if kind == "d" and self.exact is not None and self.exact.denominator == 1:
            return format(self.exact.numerator, spec)
        digits = int(places[1]) if places else 6
        if kind in "fF%":
            digits += Decimal(self.re).adjusted() + 3
        if self.im != "0":
            return format(complex(self), spec)
        # `Decimal` writes fixed points as `float` does, but not exponents or every flag.
        is_short = digits < _DOUBLE_DIGITS and abs(Decimal(self.re).adjusted()) < 300
        if "_" in spec or "#" in spec or (is_short or self.exact == 0) and kind not in "fF%":
            return format(float(self), spec)

        def text(value: Fraction) -> str:
            context = Context(max(digits, 0) + 5, ROUND_05UP, MIN_EMIN, MAX_EMAX)
            return format(context.divide(value.numerator, value.denominator), spec)

        return self._decide(text)

    def _last_discs(self, other: Any) -> tuple[Disc, Disc] | None:
        """Discs about the two numbers, which meet only if those are equal."""
        if (theirs := _discs_of(other)) is None:
            return None
        ours = self._discs()
        a, b = next(ours), next(theirs)
        while a.meets(b):
            # An irrational number differs from a rational one in some digit.
            must_differ, is_ours_wider = a.is_rational() or b.is_rational(), a.radius >= b.radius
            if not must_differ and a.has_digits(_EQUAL_DIGITS) and b.has_digits(_EQUAL_DIGITS):
                break
            if (smaller := next(ours if is_ours_wider else theirs, None)) is None:
                break
            a, b = (smaller, b) if is_ours_wider else (a, smaller)
        return a, b

    def __eq__(self, other: object) -> bool:
        if other is self:
            return True
        if (discs := self._last_discs(other)) is None:
            return NotImplemented
        a, b = discs
        # An unsimplified expression of SymPy may be rational, though its disc has a radius.
        may_be_rational = a.is_rational() and getattr(other, "is_rational", False) is not False
        return a.meets(b) and (may_be_rational or a.is_rational() == b.is_rational())

    def _compare(self, other: Any, relation: Callable[[Any, Any], bool]) -> bool:
        discs = self._last_discs(other)
        if self.im != "0" or discs is not None and abs(discs[1].im) > discs[1].radius:
            raise TypeError("numbers that are not real have no order")
        if discs is None:
            # Infinities compare alike with all finite numbers.
            return relation(0, other)
        a, b = discs
        return relation(0, 0) if a.meets(b) else relation(a.re, b.re)

    def __lt__(self, other: Any) -> bool:
        return self._compare(other, operator.lt)

    def __le__(self, other: Any) -> bool:
        return self._compare(other, operator.le)

    def __gt__(self, other: Any) -> bool:
        return self._compare(other, operator.gt)

    def __ge__(self, other: Any) -> bool:
        return self._compare(other, operator.ge)

    def __hash__(self) -> int:
        return hash(self._number())

    def __bool__(self) -> bool:
        return self.exact != 0

    __add__, __radd__ = _arithmetic(operator.add)
    __sub__, __rsub__ = _arithmetic(operator.sub)
    __mul__, __rmul__ = _arithmetic(operator.mul)
    __truediv__, __rtruediv__ = _arithmetic(operator.truediv)
    __floordiv__, __rfloordiv__ = _arithmetic(operator.floordiv)
    __mod__, __rmod__ = _arithmetic(operator.mod)
    __divmod__, __rdivmod__ = _arithmetic(divmod)
    __pow__, __rpow__ = _arithmetic(operator.pow)

    def __neg__(self) -> Any:
        return -self._number()

    def __pos__(self) -> Any:
        return self._number()

    def __abs__(self) -> Fraction | float:
        return abs(self.exact) if self.exact is not None else abs(complex(self))

    @property
    def real(self) -> Coordinate | float:
        """The real part: the coordinate itself, or a double if it is not real."""
        return self if self.im == "0" else complex(self).real

    @property
    def imag(self) -> float:
        """The imaginary part."""
        return 0.0 if self.im == "0" else complex(self).imag

    def conjugate(self) -> Coordinate | complex:
        """The complex conjugate: the coordinate itself, or doubles if it is not real."""
        return self if self.im == "0" else complex(self).conjugate()

    def _digits(self) -> int:
        return max(15, *(len(Decimal(part).as_tuple().digits) for part in (self.re, self.im)))

    def to_mpmath(self) -> Any:
        """An `mpf` or `mpc` with all the digits, or with mpmath's precision if that is more."""
        import mpmath

        with mpmath.workdps(max(self._digits() + 3, mpmath.mp.dps)):
            re, im = (mpmath.mpf(part.numerator) / part.denominator for part in self._disc()[:2])
            return mpmath.mpc(re, im) if im else re

    def to_sympy(self) -> Any:
        """A `Rational`, or floats with all the digits. With `exact=True`, the exact value."""
        import sympy

        if self._algebraic is not None:
            values, saved, name = self._algebraic
            return values.value(saved, name)
        re, im = (sympy.Rational(part.numerator, part.denominator) for part in self._disc()[:2])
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

    __repr__ = __str__

    def to_dict(self) -> dict[str, Any]:
        """The command's JSON."""
        if self._algebraic is not None:
            return dict(self._algebraic[1])
        exact = None if self.exact is None else str(self)
        return {"re": self.re, "im": self.im, "radius": self.radius, "exact": exact}


numbers.Complex.register(Coordinate)


def points(
    data: Sequence[JsonPoint], digits: int, find: Callable[[int], Sequence[JsonPoint]]
) -> list[tuple[Coordinate, ...]]:
    """The points of some JSON. `find` gives them again with more digits."""
    refiner = Refiner(data, digits, find)
    return [Coordinate._point(point, refiner, index) for index, point in enumerate(data)]
