"""The answers of `curve` and `plot`."""

from __future__ import annotations

import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from ._result import Result
from ._solutions import Coordinate


@dataclass(frozen=True)
class Singularity:
    """`count` points that share their invariants, each of which is given for one point.

    `polynomials` is their triangular set, or at infinity one binary form. `type` is the ADE name.
    """

    count: int
    at_infinity: bool
    polynomials: tuple[Any, ...]
    multiplicity: int
    milnor: int
    tjurina: int
    delta: int
    branches: int
    type: str | None


@dataclass(frozen=True)
class Vertex:
    """A real point of the curve, with its multiplicity and its ADE name."""

    point: tuple[Coordinate, ...]
    multiplicity: int
    type: str | None


@dataclass(frozen=True)
class Graph:
    """A graph isotopic to the real curve. An edge has two indices, with None at infinity."""

    components: int
    vertices: tuple[Vertex, ...]
    edges: tuple[tuple[int | None, int | None], ...]


class Curve(Result):
    """One curve. A part that was not asked for is None."""

    @property
    def degree(self) -> int:
        """The degree of the curve without repeated factors, which all the rest is about."""
        return int(self._data["degree"])

    @property
    def complex_components(self) -> int | None:
        """The number of components that are irreducible over C."""
        return self._data.get("complex_components")

    @property
    def genus(self) -> int | None:
        """The sum of their geometric genera."""
        return self._data.get("genus")

    @cached_property
    def _parts(self) -> tuple[tuple[tuple[Any, int], ...], tuple[Singularity, ...]]:
        write, factors = self._writer(), self._data.get("repeated_factors", [])
        repeated = tuple((write(f["polynomial"]), f["multiplicity"]) for f in factors)
        classes = self._data.get("singular_points", [])
        written = ({**c, "polynomials": tuple(map(write, c["polynomials"]))} for c in classes)
        fields = Singularity.__dataclass_fields__
        return repeated, tuple(Singularity(*(c[name] for name in fields)) for c in written)

    @property
    def repeated_factors(self) -> tuple[tuple[Any, int], ...]:
        """The factors that the polynomial has more than once, with their exponents."""
        return self._parts[0]

    @property
    def singular_points(self) -> tuple[Singularity, ...] | None:
        """The singular points of the projective closure, over C."""
        return self._parts[1] if "singular_points" in self._data else None

    @cached_property
    def real(self) -> Graph | None:
        """The topology of the real curve."""
        if (real := self._data.get("real")) is None:
            return None
        vertices = tuple(
            Vertex(tuple(map(Coordinate._of, v["point"])), v["multiplicity"], v["type"])
            for v in real["vertices"]
        )
        return Graph(real["components"], vertices, tuple((a, b) for a, b in real["edges"]))


class Picture(str):
    """An SVG document, which a notebook draws."""

    __slots__ = ()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the picture to a file."""
        Path(path).write_text(self, encoding="utf-8")

    def to_dict(self) -> dict[str, Any]:
        """The document, under the key `svg`."""
        return {"svg": str(self)}

    def _repr_svg_(self) -> str:
        return str(self)
