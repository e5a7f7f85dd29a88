"""Times `dict=True` beside `sympy.solve` on textbook systems, and prints Markdown.

Run it on an idle machine, with a release build. The argument is the seconds that a call may take.
"""

import multiprocessing
import sys
from collections.abc import Callable
from typing import Any

import sympy
from beside_sympy import best

import mptd

SYSTEMS = {
    "a circle and a line": "x^2+y^2-1, y-x",
    "two conics": "x^2+2*y^2-3, x^2+x*y+y^2-3",
    "a folium and a line": "x^3+y^3-3*x*y, x+2*y-1",
    "a quintic and a parabola": "y^2*x-x-1, y-x^2",
    "power sums": "x+y+z-6, x^2+y^2+z^2-14, x^3+y^3+z^3-36",
    "Ojika's quadrics": "x^2+y+z-1, x+y^2+z-1, x+y+z^2-1",
    "Katsura": "x+2*y+2*z-1, x^2+2*y^2+2*z^2-x, 2*x*y+2*y*z-y",
    "xyz on a sphere": "y*z-2*w*x, x*z-2*w*y, x*y-2*w*z, x^2+y^2+z^2-3",
    "an arm of two links": "c^2+s^2-1, u^2+v^2-1, 2*c+u-2, 2*s+v-1/2",
    "two-point Gauss rule": "u+v-2, u*x+v*y, u*x^2+v*y^2-2/3, u*x^3+v*y^3",
    "Lagrange, two constraints": "1-2*u*x-v, 2-2*u*y-v, 3-2*u*z-v, x^2+y^2+z^2-1, x+y+z-1",
    "three-point Gauss rule": "u+v+w-2, u*x+v*y+w*z, u*x^2+v*y^2+w*z^2-2/3, "
    "u*x^3+v*y^3+w*z^3, u*x^4+v*y^4+w*z^4-2/5, u*x^5+v*y^5+w*z^5",
}


def measure(solve: Callable[..., Any], text: str) -> tuple[float, int]:
    """The best time, and the number of solutions that are listed."""
    system = list(sympy.sympify(text))
    unknowns = sorted(sympy.Tuple(*system).free_symbols, key=str)
    counts: list[int] = []
    return best(lambda: counts.append(len(solve(system, unknowns, dict=True)))), counts[0]


def cells(solve: Callable[..., Any], text: str, limit: float) -> list[str]:
    with multiprocessing.Pool(1) as pool:
        try:
            seconds, count = pool.apply_async(measure, [solve, text]).get(limit)
        except multiprocessing.TimeoutError:
            return [f"over {limit:g} s", "-"]
        except NotImplementedError:
            return ["fails", "-"]
    return [f"{seconds * 1000:.3g} ms" if seconds < 1 else f"{seconds:.3g} s", str(count)]


def main() -> None:
    limit = float(sys.argv[1]) if sys.argv[1:] else 20
    print("| system | unknowns | `mptd.solve` | solutions | `sympy.solve` | solutions |")
    print("|---|" + "--:|" * 5)
    for name, text in SYSTEMS.items():
        row = [name, str(text.count(",") + 1)]
        row += cells(mptd.solve, text, limit) + cells(sympy.solve, text, limit)
        print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
