"""The answer of `decompose`, and the verdict on one."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from ._result import Result


@dataclass(frozen=True)
class Component:
    """A triangular set with its multiplicity. With `positive=True` it has a degree too."""

    multiplicity: int
    polynomials: tuple[Any, ...]
    degree: int | None = None


@dataclass(frozen=True)
class Count:
    """The number of complex points, and the sum of their multiplicities."""

    distinct: int
    with_multiplicity: int


class Form(NamedTuple):
    """A binary form, whose roots [x : y : 0] are the points at infinity of one multiplicity."""

    multiplicity: int
    form: Any


class Intersection(Result):
    """What `decompose` and `solve` both say."""

    @cached_property
    def _parts(self) -> tuple[Any, tuple[Component, ...], tuple[Form, ...] | None]:
        data, write = self._data, self._writer()
        common = None if data["common_factor"] is None else write(data["common_factor"])
        components = tuple(
            Component(c["multiplicity"], tuple(map(write, c["polynomials"])), c.get("degree"))
            for c in data.get("components", [])
        )
        forms = tuple(
            Form(p["multiplicity"], write(p["form"])) for p in data.get("at_infinity", [])
        )
        return common, components, forms if "at_infinity" in data else None

    @property
    def common_factor(self) -> Any:
        """The gcd of the equations, or None. Its zeros are solutions too, and are not listed."""
        return self._parts[0]

    @property
    def at_infinity(self) -> tuple[Form, ...] | None:
        """The points at infinity, with `projective=True`."""
        return self._parts[2]


class Decomposition(Intersection):
    """The solutions, exactly, as triangular sets with multiplicities."""

    @property
    def components(self) -> tuple[Component, ...]:
        """The sets, each with its lower polynomial first."""
        return self._parts[1]

    @property
    def parameters(self) -> tuple[Any, ...]:
        """The symbols for whose generic values the answer holds."""
        return tuple(map(self._variable, self._data.get("parameters", [])))

    @property
    def count(self) -> Count | None:
        """The affine points in the components. None in space, and for a signed ledger."""
        count = self._data["count"]
        return None if count is None else Count(**count)


@dataclass(frozen=True)
class Verdict:
    """What `verify` found. It is true if the answer is correct."""

    correct: bool
    error_probability: float
    message: str

    def to_dict(self) -> dict[str, Any]:
        """The command's JSON."""
        return {"schema": 1, **vars(self)}

    def __bool__(self) -> bool:
        return self.correct

    def __str__(self) -> str:
        return self.message
