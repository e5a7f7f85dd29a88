"""The answers of `solve` and `multiplicity`."""

from __future__ import annotations

import json
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from . import _native
from ._coordinate import Coordinate, points
from ._decomposition import Component, Intersection
from ._digits import JsonPoint
from ._point import Indexed
from ._question import Question
from ._symbolic import Solved


@dataclass(frozen=True)
class Solution(Indexed[Coordinate]):
    """A point, with one coordinate for each unknown. `real` is proven either way.

    It unpacks into its coordinates, and is indexed by an unknown, its name or its place.

    >>> import mptd
    >>> s = mptd.solve(["x - 2", "y - 3"])[0]
    >>> x, y = s
    >>> x, s["y"], dict(s)
    (2, 3, {'x': 2, 'y': 3})
    """

    multiplicity: int
    real: bool
    point: tuple[Coordinate, ...]

    def to_dict(self) -> dict[str, Any]:
        """The command's JSON."""
        point = [coordinate.to_dict() for coordinate in self.point]
        return {"multiplicity": self.multiplicity, "real": self.real, "point": point}


def _listed(data: dict[str, Any], key: str) -> list[JsonPoint]:
    if key == "isolated_points":
        return list(data.get("real_curve", {}).get(key, []))
    return [solution["point"] for solution in data.get(key, [])]


def _again(find: Callable[[int], _native.Answer], key: str, digits: int) -> list[JsonPoint]:
    return _listed(json.loads(find(digits).render("json")), key)


class Solutions(Intersection, Solved[Solution]):
    """The isolated solutions, real ones first. `common_factor` and `families` hold any others."""

    def __init__(
        self,
        answer: _native.Answer,
        question: Question,
        digits: int,
        find: Callable[[int], _native.Answer],
    ) -> None:
        super().__init__(answer, question)
        self._digits, self._find = digits, find

    def _coordinates(self, key: str) -> list[tuple[Coordinate, ...]]:
        saved = _listed(self._data, key)
        found = points(saved, self._digits, partial(_again, self._find, key))
        for point, data in zip(found, saved, strict=True) if self._data.get("exact") else []:
            for coordinate, *exact in zip(point, data, self._data["variables"], strict=True):
                object.__setattr__(coordinate, "_algebraic", (self._exact, *exact))
        return found

    def _solutions(self, key: str) -> tuple[Solution, ...]:
        pairs = zip(self._data.get(key, []), self._coordinates(key), strict=True)
        found = (Solution(data["multiplicity"], data["real"], point) for data, point in pairs)
        return tuple(solution._in(self.variables) for solution in found)

    @cached_property
    def _points(self) -> tuple[Solution, ...]:
        return self._solutions("solutions")

    @cached_property
    def directions(self) -> tuple[Solution, ...]:
        """With `projective=True`, the points [x : y : 0] as numbers."""
        return self._solutions("directions")

    @property
    def families(self) -> tuple[Component, ...]:
        """The components of positive dimension, as `decompose` gives them."""
        return self._parts.components

    @property
    def has_arcs(self) -> bool:
        """Whether infinitely many of the solutions asked for are zeros of the `common_factor`."""
        arcs: bool = self._data.get("real_curve", {}).get("arcs", True)
        return arcs and self._data["common_factor"] is not None

    @cached_property
    def isolated_points(self) -> tuple[tuple[Coordinate, ...], ...]:
        """With `real=True`, the real zeros of the `common_factor` that lie on none of its arcs."""
        return tuple(self._coordinates("isolated_points"))

    def _unlisted(self) -> list[str]:
        """In words, the solutions that are no items."""
        families = len(self._data.get("families", []))
        isolated = len(_listed(self._data, "isolated_points"))
        return (
            ["the zeros of a factor that the equations share (`common_factor`)"] * self.has_arcs
            + ["isolated real zeros of a shared factor (`isolated_points`)"] * bool(isolated)
            + ["infinitely many, in components of positive dimension (`families`)"] * bool(families)
        )

    def to_rows(self) -> list[dict[str, Any]]:
        """A flat row for each point, as `pandas.DataFrame` and `csv.DictWriter` take them.

        It has each unknown by its name, then `multiplicity` and `real`; a name that is taken gets
        an underscore. The coordinates of a real point are floats, and those of others complex.

        >>> import mptd
        >>> mptd.solve(["y = x^2", "y = 2*x - 1"]).to_rows()
        [{'x': 1.0, 'y': 1.0, 'multiplicity': 2, 'real': True}]
        """
        keys = ["multiplicity", "real"]
        for name in map(str, self.variables):
            while name in keys:
                name += "_"
            keys.insert(-2, name)
        rows = ([*map(float if s.real else complex, s), s.multiplicity, s.real] for s in self)
        return [dict(zip(keys, row, strict=True)) for row in rows]

    def to_numpy(self) -> Any:
        """A row for each point: floats if only real solutions were asked for, otherwise complex."""
        import numpy

        kind = float if self._data["real_only"] else complex
        rows = [[kind(coordinate) for coordinate in s.point] for s in self]
        return numpy.array(rows, dtype=kind).reshape(len(rows), len(self._data["variables"]))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        array = self.to_numpy()
        return array if dtype is None else array.astype(dtype)

    def __getstate__(self) -> dict[str, Any]:
        return {**super().__getstate__(), "_digits": self._digits, "_find": self._find}


if TYPE_CHECKING:
    _Number = int
else:
    _Number = object


class Multiplicity(_Number):
    """The multiplicity of a point: an `int`, or the float `math.inf` if it is not isolated."""

    _json: str

    def __new__(cls, text: str) -> Multiplicity:
        count = json.loads(text)["multiplicity"]
        self = float.__new__(_Infinite, math.inf) if count is None else int.__new__(_Finite, count)
        self._json = text
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return Multiplicity, (self._json,)

    def to_dict(self) -> dict[str, Any]:
        """The command's JSON."""
        data: dict[str, Any] = json.loads(self._json)
        return data

    @property
    def value(self) -> int | float:
        """The same as a plain number."""
        return math.inf if self == math.inf else int(self)


class _Finite(Multiplicity, int):
    pass


class _Infinite(Multiplicity, float):  # type: ignore[misc]
    pass
