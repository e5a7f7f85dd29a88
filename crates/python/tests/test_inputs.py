"""Algebraic numbers, infinite bounds, matrices, and the objects of NumPy and Sage."""

import math
from fractions import Fraction

import flint
import numpy
import pytest
import sympy as sp
from numpy import polynomial
from sympy.abc import t, x, y

import mptd


def values(*args, **options):
    return [tuple(map(complex, s)) for s in mptd.solve(*args, **options)]


@pytest.mark.parametrize(
    "number",
    [
        sp.GoldenRatio,
        sp.TribonacciConstant,
        sp.AlgebraicNumber(sp.sqrt(2) + sp.sqrt(3), [1, 0, 2], alias="theta"),
        sp.cbrt(-8),
        sp.Pow(-2, sp.Rational(-2, 5), evaluate=False),
        sp.cbrt(1 - sp.sqrt(2)),
        sp.CRootOf(t**2 - t + 1, 0, radicals=False),
        sp.CRootOf(t**3 - 2, 2, radicals=False),
        sp.CRootOf(x**3 - x - 1, 0),
    ],
)
def test_an_algebraic_number_has_sympys_value(number):
    value = number.eval_approx(40) if isinstance(number, sp.CRootOf) else number.evalf(40)
    (point,) = mptd.solve((x - number) ** 2)
    assert point.multiplicity == 2 and complex(point[x]) == pytest.approx(complex(value), 1e-13)
    (component,) = mptd.decompose((x - number) ** 2).components
    assert abs(component.polynomials[0].subs(x, value).evalf(30)) < 1e-25


def test_a_root_without_a_formula():
    real, other = (sp.CRootOf(t**5 - t - 1, i) for i in (0, 4))
    points = mptd.solve(x**2 - real, digits=3)
    assert points.variables == (x,) and "2 solutions" in str(points)
    assert points[1].real and float(points[1][x]) == float(sp.sqrt(real.eval_approx(30)))
    assert [(s.real, s.multiplicity) for s in mptd.solve((x - other) ** 3 * (x - 1))] == [
        (True, 1),
        (False, 3),
    ]
    # Two roots agree in 60 digits.
    close = [sp.CRootOf(t**3 - 2 * (10**40 * t - 1) ** 2, i) for i in (0, 1)]
    assert [len(mptd.solve(x - root, digits=3)) for root in close] == [1, 1]
    with pytest.raises(mptd.UnsupportedError, match="only `solve`"):
        mptd.decompose(x - real)
    with pytest.raises(mptd.UnsupportedError, match="not real"):
        mptd.solve(x - other, real=True)


def test_infinite_bounds():
    quartic = x**4 - 1
    assert values([quartic, x > 0, x < sp.oo]) == [(1,)]
    assert values([quartic, sp.Interval(-sp.oo, 0).as_relational(x)]) == [(-1,)]
    assert values([quartic, sp.Contains(x, sp.Interval(0, sp.oo), evaluate=False)]) == [(1,)]
    assert values([quartic, x <= sp.oo]) == [(-1,), (1,)]
    assert values([quartic, 1 / (x - 1) > -sp.oo]) == [(-1,)]
    assert values([quartic, sp.Gt(x, sp.oo, evaluate=False)]) == []


def test_equations_between_matrices():
    a, v, b = sp.Matrix([[1, 2], [3, 4]]), sp.Matrix([x, y]), sp.Matrix([5, 6])
    for system in [sp.Eq(a * v, b), [sp.Eq(a * v, b), x < 0], [a * v - b], numpy.array(a * v - b)]:
        assert values(system, v) == [(-4, 4.5)]
    u = sp.MatrixSymbol("u", 2, 1)
    (s,) = mptd.solve(sp.Eq(a * u, b), u)
    assert (s[u[0, 0]], s[u[1, 0]]) == (-4, 4.5)


def test_numpys_polynomials():
    assert values(numpy.poly1d([1, -3, 2])) == [(1,), (2,)]
    assert values([polynomial.Polynomial([-0.01, 0, 1], symbol="s"), "s > 0"]) == [(0.1,)]
    assert values(polynomial.Polynomial([-2j, 1])) == [(2j,)]
    kinds = ["Polynomial", "Chebyshev", "Legendre", "Laguerre", "Hermite", "HermiteE"]
    for kind in kinds:
        series = getattr(polynomial, kind)([1, -2, 0.5, 3, 0.25], domain=[1, 4], window=[-1, 2.5])
        found = numpy.sort_complex(mptd.solve(series).to_numpy()[:, 0].round(9))
        assert found == pytest.approx(numpy.sort_complex(series.roots().round(9))), kind
    assert mptd.solve(polynomial.Chebyshev.basis(2))[1]["x"] == sp.sqrt(2) / 2


def test_arrays_of_coefficients():
    array = numpy.array([[-2, 0, 1], [0, 0.1, 0], [3, 0, 0]])
    text = mptd.from_coefficients(array, [t, x])
    assert sp.sympify(text) == -2 + x**2 + t * x / 10 + 3 * t**2
    assert float(sp.sympify(text).subs({t: 2, x: 5})) == polynomial.polynomial.polyval2d(
        2, 5, array
    )
    assert mptd.from_coefficients([Fraction(-1, 3), 0, 10**5000]).startswith("-1/3 + 1000")
    for wrong in [([[1], 2],), ([1, 2], "x y"), ([1, math.nan],), ([],), (5,), ([1, 2], ["2+"])]:
        with pytest.raises(mptd.InputError):
            mptd.from_coefficients(*wrong)
    with pytest.raises(mptd.InputError, match="from_coefficients"):
        mptd.solve(numpy.array([1, -3, 2]))


def test_the_numbers_of_any_library_beside_polynomials():
    for zero in (flint.fmpz(0), flint.fmpq(0), numpy.int64(0), numpy.float32(0)):
        assert values([x - 1, y, zero]) == values(["x - 1", "y", zero]) == [(1, 0)]


def test_sages_ideals_vectors_and_integers():
    sage = pytest.importorskip("passagemath_flint")
    from sage.modules.free_module_element import vector

    ring = sage.QQ["s, t"]
    s, t = ring.gens()
    for system in (
        ring.ideal(s - 2, t - s**2),
        vector([s - 2, t - s**2]),
        [s - 2, t - 4, sage.ZZ(0)],
    ):
        (point,) = mptd.solve(system, s, t, digits=sage.ZZ(20), timeout=sage.ZZ(60))
        assert (point[s], point[t], point[sage.ZZ(1)]) == (2, sage.ZZ(4), 4)


def test_sages_symbolic_ring():
    pytest.importorskip("passagemath_symbolics")
    from sage.symbolic.ring import SR

    u, v = SR.var("u v")
    (point,) = mptd.solve([u**2 + v**2 == 2, u == v, u > 0], v, u)
    assert (point[u], point[v]) == (1, 1)
    (component,) = mptd.decompose([v - u**2, v - 2 * u + 1]).components
    assert [(f.parent(), str(f)) for f in component.polynomials] == [(SR, "u - 1"), (SR, "v - 1")]
