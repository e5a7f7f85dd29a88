"""Systems with roots of polynomials, such as SymPy's `CRootOf`, among their coefficients.

Each such constant is a further unknown, with its minimal polynomial as a further equation. That
keeps the multiplicities, and adds the points of the conjugate systems, which are left out here.
"""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from typing import Any

from . import _native
from ._arrays import from_coefficients
from ._coordinate import Coordinate, points
from ._digits import Disc, JsonPoint
from ._errors import UnsupportedError
from ._question import Question, blank, pose
from ._tree import exact

_REMEDY = "help: make it an unknown, with its polynomial as a further equation"


def _test(question: Question, root: Any, coefficients: list[int]) -> Callable[[Coordinate], bool]:
    """A test of whether a root of the polynomial is this one."""
    own = replace(pose(blank({}), from_coefficients(coefficients), "x"), schedule=question.schedule)
    found = json.loads(_native.solve(own, False, 15).render("json"))["solutions"]
    discs = [Disc.of(solution["point"][0]) for solution in found]

    def distance(a: Disc, b: Disc) -> Fraction:
        """A lower bound. Disjoint discs whose radius is a unit of their digits keep a gap."""
        apart = max(abs(a.re - b.re), abs(a.im - b.im)) - a.radius - b.radius
        return max(apart, min(a.radius, b.radius) / 10)

    radius, digits = min(distance(*pair) for pair in combinations(discs, 2)) / 4, 15
    while max(abs(disc.re) + abs(disc.im) for disc in discs) > radius * 10 ** (digits - 3):
        digits *= 2
    re, im = map(exact, root.eval_approx(digits).as_real_imag())
    about = Disc(re, im, radius)
    return lambda value: next(d for d in value._discs() if d.radius <= radius).meets(about)


def _is_real(root: Any, point: tuple[Coordinate, ...]) -> bool:
    """Whether a point is real, though a constant that is not was a coordinate of it."""
    if any(coordinate.im != "0" for coordinate in point):
        return False
    if all(coordinate.exact is not None for coordinate in point):
        return True
    raise UnsupportedError(f"with {root}, it is not decided which points are real\n{_REMEDY}")


def solve(question: Question, real: bool, digits: int) -> _native.Answer:
    """The answer of `solve`, for the constants that the question means."""
    answer = _native.solve(question, real, digits)
    if not question.roots:
        return answer
    data = json.loads(answer.render("json"))
    count, first = len(data["variables"]) - len(question.roots), question.roots[0][0]
    imaginary = next((root for root, _ in question.roots if not root.is_real), None)
    if data["common_factor"] is not None or data.get("families") or question.projective:
        raise UnsupportedError(f"with {first}, only finitely many points are found\n{_REMEDY}")
    if imaginary is not None and data["real_only"]:
        raise UnsupportedError(f"{imaginary} is not real\nhelp: ask for all complex solutions")

    numerical = replace(question, exact=False)

    def again(digits: int) -> list[JsonPoint]:
        found = json.loads(_native.solve(numerical, real, digits).render("json"))
        return [solution["point"] for solution in found["solutions"]]

    tests, kept = [_test(question, *root) for root in question.roots], []
    found = points([solution["point"] for solution in data["solutions"]], digits, again)
    for saved, point in zip(data["solutions"], found, strict=True):
        if all(test(value) for test, value in zip(tests, point[count:], strict=True)):
            is_real = saved["real"] if imaginary is None else _is_real(imaginary, point[:count])
            kept.append({**saved, "real": is_real, "point": saved["point"][:count]})
    kept.sort(key=lambda solution: not solution["real"])
    data |= {"variables": data["variables"][:count], "solutions": kept}
    data["schema"] = 3 if "proof" in data else 2
    return answer.with_solutions(json.dumps(data))
