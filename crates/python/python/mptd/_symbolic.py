"""Solutions as formulas in parameters and free unknowns."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, overload

from ._decomposition import Component
from ._errors import UnsupportedError, note
from ._point import Indexed, T
from ._result import Result


@dataclass(frozen=True)
class Branch(Indexed[Any]):
    """A solution with a formula for each unknown. That of a `free` unknown is the unknown itself.

    It holds where no denominator vanishes and the conditions are met. It unpacks and is indexed
    as a `Solution` is.
    """

    multiplicity: int
    point: tuple[Any, ...]
    free: tuple[Any, ...] = ()


class Solved(Result, Sequence[T]):
    """The isolated solutions, and what an exact answer says of the other components."""

    @cached_property
    def _points(self) -> tuple[T, ...]:
        raise NotImplementedError

    @overload
    def __getitem__(self, index: int) -> T: ...

    @overload
    def __getitem__(self, index: slice) -> Sequence[T]: ...

    def __getitem__(self, index: int | slice) -> T | Sequence[T]:
        return self._points[index]

    def __len__(self) -> int:
        return len(self._data["solutions"])

    def _branches(self, key: str) -> tuple[Branch, ...]:
        found = []
        for saved in self._data.get(key, []):
            point = tuple(self._exact.written(c["formula"]) for c in saved["point"])
            free = tuple(map(self._variable, saved.get("free", [])))
            found.append(Branch(saved["multiplicity"], point, free)._in(self.variables))
        return tuple(found)

    @cached_property
    def branches(self) -> tuple[Branch, ...]:
        """In an exact answer, the components of positive dimension, in their free unknowns."""
        return self._branches("branches")

    @cached_property
    def unsolved(self) -> tuple[Component, ...]:
        """In an exact answer, the components that are left as chains for want of formulas."""
        return tuple(
            Component(
                saved["multiplicity"],
                tuple(map(self._exact.written, saved["polynomials"])),
                dimension=saved["dimension"],
            )
            for saved in self._data.get("unsolved", [])
        )

    def _dictionaries(self) -> list[dict[Any, Any]]:
        """All the solutions as `sympy.solve` gives them."""
        data, exact = self._data, self._exact
        if data.get("unsolved"):
            chain = ", ".join(data["unsolved"][0]["polynomials"])
            raise UnsupportedError(
                f"the solutions of [{chain:.200}] have no readable formula\n"
                "help: without dict=True, they are under `unsolved`; or use `decompose`"
            )
        if branches := data.get("branches"):
            formulas = " ".join(c["formula"] for branch in branches for c in branch["point"])
            is_unsure = data.get("real_only") and re.search(r"sqrt\(|\^\(|\bI\b", formulas)
            provisos = ["they are real"] * bool(is_unsure)
            provisos += ["the conditions hold and no denominator vanishes"] * (
                "conditional" in data
            )
            if provisos:
                note(f"formulas in free unknowns are solutions only where {' and '.join(provisos)}")

        if len(data["variables"]) == 1 and "parameters" not in data:
            (name,), roots = data["variables"], [s["point"][0] for s in data["solutions"]]
            return [{exact.symbol(name): value} for value in exact.values(roots, name)]

        def values(saved: dict[str, Any]) -> dict[Any, Any]:
            pairs = zip(data["variables"], saved["point"], strict=True)
            free = saved.get("free", [])
            return {exact.symbol(n): exact.value(c, n) for n, c in pairs if n not in free}

        found = [*map(values, data["solutions"])]
        # An isolated real point of a common curve may be a point of the cofactors too.
        for point in data.get("real_curve", {}).get("isolated_points", []):
            if (isolated := values({"point": point})) not in found:
                found.append(isolated)
        return [*found, *map(values, data.get("branches", []))]


class SymbolicSolutions(Solved[Branch]):
    """The isolated solutions as formulas, for generic values of the `parameters`.

    `branches` and `unsolved` hold any others.

    >>> import mptd
    >>> (s,) = mptd.solve(["a*x + y = 1", "x = y"], parameters="a")
    >>> s["x"], s.multiplicity
    ('1/(a + 1)', 1)
    """

    @property
    def parameters(self) -> tuple[Any, ...]:
        """The symbols for whose generic values the answer holds."""
        return tuple(map(self._variable, self._data["parameters"]))

    @cached_property
    def _points(self) -> tuple[Branch, ...]:
        return self._branches("solutions")

    def _unlisted(self) -> list[str]:
        """In words, the solutions that are no items."""
        kinds = {"branches": "infinitely many", "unsolved": "some that have no formula"}
        return [f"{words} (`{key}`)" for key, words in kinds.items() if self._data[key]]
