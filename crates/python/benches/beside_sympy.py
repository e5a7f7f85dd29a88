"""Times mptd beside SymPy, from SymPy's expressions to the answer, and prints Markdown.

Run it on an idle machine, with a release build. The argument is the seconds that SymPy may take.
"""

import multiprocessing
import random
import sys
import timeit
from collections.abc import Callable
from functools import partial
from typing import Any

import sympy

import mptd

x, y = sympy.symbols("x y")


def dense(degree: int, rng: random.Random) -> Any:
    """Every monomial up to the degree, with a coefficient from -100 to 100."""
    monomials = (x**i * y**j for i in range(degree + 1) for j in range(degree + 1 - i))
    return sympy.Add(*((rng.randint(-100, 100) or 1) * monomial for monomial in monomials))


def best(job: Callable[[], Any]) -> float:
    """The least of up to 200 runs, within about a third of a second. SymPy's cache is cleared."""
    times: list[float] = []
    while sum(times) < 0.3 and len(times) < 200:
        times.append(timeit.timeit(job, setup=sympy.core.cache.clear_cache, number=1))
    return min(times)


def cell(job: Callable[[], Any], limit: float) -> str:
    with multiprocessing.Pool(1) as pool:
        try:
            return f"{pool.apply_async(best, [job]).get(limit) * 1000:.3g} ms"
        except multiprocessing.TimeoutError:
            return f"over {limit:g} s"
        except (NotImplementedError, sympy.polys.polyerrors.BasePolynomialError):
            return "fails"


def components(system: list[Any]) -> Any:
    return mptd.decompose(system).components


def points(system: list[Any]) -> Any:
    return list(mptd.solve(system))


def main() -> None:
    limit, rng = float(sys.argv[1]) if sys.argv[1:] else 20, random.Random(1)
    headings = (
        "decompose, strings|decompose|solve|sympy.solve_poly_system|resultant|sympy.resultant"
    )
    print("| degrees | " + " | ".join(f"`{h}`" for h in headings.split("|")) + " |")
    print("|---|" + "--:|" * 6)
    for degrees in (2, 2), (5, 4), (9, 7):
        f, g = (dense(degree, rng) for degree in degrees)
        jobs = [
            partial(components, [str(f), str(g)]),
            partial(components, [f, g]),
            partial(points, [f, g]),
            partial(sympy.solve_poly_system, [f, g], x, y),
            partial(mptd.resultant, f, g, y),
            partial(sympy.resultant, f, g, y),
        ]
        print(f"| {degrees} | " + " | ".join(cell(job, limit) for job in jobs) + " |")


if __name__ == "__main__":
    main()
