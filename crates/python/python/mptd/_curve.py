"""The answers of `curve` and `plot`."""

from __future__ import annotations

import html
import json
import mimetypes
import os
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from . import _native, _notebook
from ._coordinate import Coordinate, points
from ._digits import JsonPoint
from ._errors import Error, InputError
from ._question import Question
from ._result import MaybeNone, Result

# A notebook shows a curve without its picture if that takes longer.
_PICTURE_SECONDS = 5.0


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


def _vertices(question: Question, digits: int) -> list[JsonPoint]:
    data = json.loads(_native.curve(question, (False, False, True), digits).render("json"))
    return [vertex["point"] for vertex in data["real"]["vertices"]]


class Curve(Result):
    """One curve. A part that was not asked for is None."""

    def __init__(self, answer: _native.Answer, question: Question, digits: int) -> None:
        super().__init__(answer, question)
        self._question, self._digits = question.detached(), digits

    @property
    def degree(self) -> int:
        """The degree of the curve without repeated factors, which all the rest is about."""
        return int(self._data["degree"])

    @property
    def complex_components(self) -> int | MaybeNone:
        """The number of components that are irreducible over C."""
        return self._data.get("complex_components")

    @property
    def genus(self) -> int | MaybeNone:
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
    def singular_points(self) -> tuple[Singularity, ...] | MaybeNone:
        """The singular points of the projective closure, over C."""
        return self._parts[1] if "singular_points" in self._data else None

    @cached_property
    def real(self) -> Graph | MaybeNone:
        """The topology of the real curve."""
        if (real := self._data.get("real")) is None:
            return None
        saved = [vertex["point"] for vertex in real["vertices"]]
        found = points(saved, self._digits, partial(_vertices, self._question))
        pairs = zip(found, real["vertices"], strict=True)
        vertices = tuple(Vertex(point, v["multiplicity"], v["type"]) for point, v in pairs)
        return Graph(real["components"], vertices, tuple((a, b) for a, b in real["edges"]))

    @cached_property
    def _picture(self) -> str | None:
        schedule = replace(self._question.schedule, timeout=_PICTURE_SECONDS)
        try:
            return _native.plot(replace(self._question, schedule=schedule), None).render("text")
        except Error:
            return None

    def _repr_svg_(self) -> str | None:
        return self._picture

    def _repr_html_(self) -> str | None:
        if self._picture is None:
            return None
        picture = self._picture[self._picture.index("<svg") :]
        return f"<div><pre>{html.escape(_notebook.text(str(self)))}</pre>{picture}</div>"

    def __getstate__(self) -> dict[str, Any]:
        return {**super().__getstate__(), "_question": self._question, "_digits": self._digits}


class Picture(str):
    """An SVG document, which a notebook draws."""

    __slots__ = ()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the picture to a file, unless its name promises another format."""
        kind, packed = mimetypes.guess_type(Path(path).name)
        is_svg = kind is None or kind.startswith("text/") or kind.endswith("xml")
        if packed or not is_svg or Path(path).suffix.lower() in (".webp", ".avif", ".tex", ".pgf"):
            raise InputError(
                f"a picture is SVG, which the name {Path(path).name} does not say\n"
                "help: save it as .svg, and convert that with rsvg-convert or CairoSVG"
            )
        Path(path).write_text(self, encoding="utf-8")

    def to_dict(self) -> dict[str, Any]:
        """The document, under the key `svg`."""
        return {"svg": str(self)}

    def _repr_svg_(self) -> str:
        return str(self)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(f"<SVG picture of {len(self)} characters>")
