"""Discs about the coordinates of an answer, and smaller ones on demand."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

JsonPoint = Sequence[Mapping[str, Any]]
"""The coordinates of a point, as the JSON has them."""

# These decide the nearest double of all but one number in 10^15.
_FIRST_DIGITS = 32


def fraction(text: str) -> Fraction:
    """A decimal or a quotient. Unlike `int`, `Decimal` reads any number of digits."""
    above, _, below = text.partition("/")
    return Fraction(Decimal(above)) / Fraction(Decimal(below or 1))


class Disc(NamedTuple):
    """A complex number is within `radius` of re + im i."""

    re: Fraction
    im: Fraction = Fraction(0)
    radius: Fraction = Fraction(0)

    @staticmethod
    def of(data: Mapping[str, Any]) -> Disc:
        if data["exact"] is not None:
            return Disc(fraction(data["exact"]))
        return Disc(*(fraction(data[key]) for key in ("re", "im", "radius")))

    def meets(self, other: Disc) -> bool:
        distance = (self.re - other.re) ** 2 + (self.im - other.im) ** 2
        return distance <= (self.radius + other.radius) ** 2

    def is_rational(self) -> bool:
        return self.radius == 0 and self.im == 0

    def has_digits(self, digits: int) -> bool:
        return bool(self.radius * 10**digits <= abs(self.re) + abs(self.im))


class Refiner:
    """Solves a system again when a coordinate is asked for more than its digits tell.

    `find` takes a number of digits, and gives the same `points` with so many, in any order.
    """

    def __init__(
        self, points: Sequence[JsonPoint], digits: int, find: Callable[[int], Sequence[JsonPoint]]
    ) -> None:
        self._points, self._digits, self._find = points, digits, find
        self._found: dict[int, Sequence[JsonPoint]] = {}

    def discs(self, index: int, place: int) -> Iterator[Disc]:
        """Ever smaller discs about one coordinate of one point."""
        known, digits = [*map(Disc.of, self._points[index])], self._digits

        def is_same(point: JsonPoint) -> bool:
            return all(disc.meets(Disc.of(c)) for disc, c in zip(known, point, strict=True))

        while True:
            digits = max(2 * digits, _FIRST_DIGITS)
            if digits not in self._found:
                self._found[digits] = self._find(digits)
            points = self._found[digits]
            # Points have disjoint discs, and few change their places.
            same = points[index] if is_same(points[index]) else next(filter(is_same, points))
            known = [*map(Disc.of, same)]
            yield known[place]

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_found": {}}
