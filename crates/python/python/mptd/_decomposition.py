"""The answer of `decompose`, and the verdict on one."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from ._result import MaybeNone, Result


@dataclass(frozen=True)
class Component:
    """A triangular set with its multiplicity. With `positive=True` it has a degree too."""

    multiplicity: int
    polynomials: tuple[Any, ...]
    degree: int | None = None
    dimension: int = field(default=0, compare=False, repr=False)
    """The number of unknowns less that of the polynomials."""


@dataclass(frozen=True)
class Count:
    """The number of complex points, and the sum of their multiplicities."""

    distinct: int
    with_multiplicity: int


class Form(NamedTuple):
    """A binary form, whose roots [x : y : 0] are the points at infinity of one multiplicity."""

    multiplicity: int
    form: Any


class _Parts(NamedTuple):
    """The polynomials of an answer, in the caller's kind."""

    common_factor: Any
    components: tuple[Component, ...]
    at_infinity: tuple[Form, ...] | None
    exceptions: tuple[Any, ...] | None


class Intersection(Result):
    """What `decompose` and `solve` both say."""

    @cached_property
    def _parts(self) -> _Parts:
        data, write = self._data, self._writer()
        common = None if data["common_factor"] is None else write(data["common_factor"])

        def component(saved: dict[str, Any]) -> Component:
            polynomials = tuple(map(write, saved["polynomials"]))
            dimension = len(data["variables"]) - len(polynomials)
            return Component(saved["multiplicity"], polynomials, saved.get("degree"), dimension)

        components = tuple(map(component, data.get("components", data.get("families", []))))
        forms = tuple(
            Form(p["multiplicity"], write(p["form"])) for p in data.get("at_infinity", [])
        )
        exceptions = tuple(map(write, data["exceptions"])) if "exceptions" in data else None
        return _Parts(common, components, forms if "at_infinity" in data else None, exceptions)

    @property
    def common_factor(self) -> Any:
        """The gcd of the equations, or None. Its zeros are solutions too, and are not listed."""
        return self._parts.common_factor

    @property
    def at_infinity(self) -> tuple[Form, ...] | MaybeNone:
        """The points at infinity, with `projective=True`."""
        return self._parts.at_infinity


class Decomposition(Intersection):
    """The solutions, exactly, as triangular sets with multiplicities."""

    @property
    def components(self) -> tuple[Component, ...]:
        """The sets, each with its polynomials by ascending main variable."""
        return self._parts.components

    @property
    def parameters(self) -> tuple[Any, ...]:
        """The symbols for whose generic values the answer holds."""
        return tuple(map(self._variable, self._data.get("parameters", [])))

    @property
    def exceptions(self) -> tuple[Any, ...] | MaybeNone:
        """With `exceptions=True`: the answer holds wherever none of these polynomials vanishes."""
        return self._parts.exceptions

    @property
    def count(self) -> Count | MaybeNone:
        """The isolated affine points. None for two equations in space, and for a signed ledger."""
        count = self._data["count"]
        return None if count is None else Count(**count)


@dataclass(frozen=True)
class Verdict:
    """What `verify` found. It is true if the answer is correct."""

    correct: bool
    error_probability: float
    message: str
    estimated: bool = False
    """Whether the error probability is an estimate, and no proven bound."""

    def to_dict(self) -> dict[str, Any]:
        """The command's JSON."""
        data = {"schema": 1, **vars(self)}
        return {key: value for key, value in data.items() if key != "estimated" or value}

    def __bool__(self) -> bool:
        return self.correct

    def __str__(self) -> str:
        return self.message
