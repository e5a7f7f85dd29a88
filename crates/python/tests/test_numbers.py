"""Solutions, coordinates and multiplicities act as Python's own values do."""

import copy
import json
import math
import pickle
from fractions import Fraction

import numpy
import pytest
import sympy as sp
from sympy.abc import x, y, z

import mptd


def root(text, digits=15):
    return mptd.solve([text, "x > 0"], digits=digits)[0]["x"]


def test_unknowns_may_follow_one_by_one():
    system = [x - 2, y - 3]
    assert mptd.solve(system, y, x) == mptd.solve(system, [y, x]) != mptd.solve(system)
    assert mptd.decompose(["s - 1", "t"], "t", "s").variables == ("t", "s")
    assert mptd.curve(y**2 - x**3, y, x).variables == (y, x)


def test_a_solution_unpacks_and_is_indexed():
    s = pickle.loads(pickle.dumps(mptd.solve([x - 2, y - 3])))[0]
    x0, y0 = s
    assert (x0, y0, s[y], s["x"], s[-1], len(s)) == (2, 3, 3, 2, 3, 2)
    assert (x * y).subs(dict(s)) == 6 and mptd.multiplicity([x - 2, (y - 3) ** 2], at=s) == 2
    for key in (z, "z", sp.Symbol("x", positive=True)):
        with pytest.raises(KeyError):
            s[key]


@pytest.mark.parametrize("digits", [0, 3, 15, 40])
def test_float_is_the_nearest_double(digits):
    for n in range(2, 60):
        assert float(root(f"x^2 - {n}", digits)) == math.sqrt(n)
    points = mptd.solve("x^2 + 2*x + 4", digits=digits).to_numpy()
    assert points.tolist() == [[complex(-1, -math.sqrt(3))], [complex(-1, math.sqrt(3))]]


def test_rounding_is_right_next_to_a_tie():
    # 1 + 2^-53 is halfway between two doubles.
    for sign, nearest in [("+", 1 + 2**-52), ("-", 1.0)]:
        assert float(root(f"x^2 = (1 + 2^(-53))^2 {sign} 10^(-90)")) == nearest
    below, above = (root(f"x^2 = 25/4 {sign} 10^(-70)") for sign in "-+")
    assert (round(below), round(above), f"{above:.0f}") == (2, 3, "3")
    assert below < Fraction(5, 2) < above and below != 2.5
    just = root("x^2 = 9 - 10^(-50)")
    assert (int(just), math.floor(just), math.ceil(just), float(just)) == (2, 2, 3, 3.0)
    assert float(root("x^2 = 2*10^700")) == math.inf


def test_more_digits_are_found_after_a_pickle_a_batch_and_for_a_curve():
    (solutions,) = mptd.batch(mptd.solve, ["x^2 - 2, y^2 - 3"], digits=2)
    last = pickle.loads(pickle.dumps(solutions))[-1]
    assert [float(pickle.loads(pickle.dumps(c))) for c in last] == [math.sqrt(2), math.sqrt(3)]
    vertices = mptd.curve("x^2 + y^2 - 2", digits=3).real.vertices
    assert [float(v.point[0]) for v in vertices] == [-math.sqrt(2), math.sqrt(2)]
    directions = mptd.solve("y^2 - 2*x^2, y^2 - 2*x^2 - 1", projective=True, digits=2).directions
    assert float(directions[1]["y"]) == math.sqrt(2)


def test_coordinates_compare():
    two, third = root("x^2 - 2", 3), root("3*x - 1")
    assert two == root("x^4 - 4", 30) == sp.sqrt(2) and hash(two) == hash(root("x^4 - 4", 30))
    assert two != root("x^2 - 2.000001", 3) and two != math.sqrt(2) and two != "1.414"
    assert third == Fraction(1, 3) == third and third == sp.Rational(1, 3) and third != 1 / 3
    assert {root("x - 3"): "found"}[3] == "found" and not mptd.solve("x, y")[0]["x"]
    assert sorted([2, two, 1.4142, third, math.inf]) == [third, 1.4142, two, 2, math.inf]
    assert two <= two and not two < two and two < math.sqrt(2) and two > -sp.oo
    assert two == pytest.approx(1.41421356) and math.isclose(two, 2**0.5)
    i = mptd.solve("x^2 + 1")[1]["x"]
    assert i == 1j and i != -1j and (i.real, i.imag, i.conjugate(), abs(i)) == (0, 1, -1j, 1)
    for compare in (lambda: i < 1, lambda: two < 1j, lambda: two < "2", lambda: int(i)):
        with pytest.raises(TypeError):
            compare()


def test_coordinates_calculate_and_format():
    two, third = root("x^2 - 2"), root("3*x - 1")
    assert (3 * third, 1 - third, third**2, -third) == (1, *map(Fraction, ["2/3", "1/9", "-1/3"]))
    assert (two + 1, 2 / two, two * third) == (2**0.5 + 1, 2 / 2**0.5, 2**0.5 * Fraction(1, 3))
    assert sum([third] * 3) == 1 and third * x == x / 3 and numpy.hypot(*map(float, [two] * 2)) == 2
    assert f"{two:8.3f}|{two:.2e}|{third:>5}|{root('x - 7'):03d}" == "   1.414|1.41e+00|  1/3|007"
    assert f"{two:.40f}" == str(sp.sqrt(2).evalf(41)) and round(two, 3) == 1.414
    assert f"{mptd.solve('x^2 + 2')[1]['x']:.2f}" == "0.00+1.41j"


def test_a_multiplicity_is_an_int_or_infinite():
    m = mptd.multiplicity("y - x^3, y", at=(0, 0))
    assert isinstance(m, int) and isinstance(m, mptd.Multiplicity) and type(m.value) is int
    assert (m + 1, m % 2, [0] * m, json.dumps(m), f"{m:02d} {m!r}") == (4, 1, [0] * 3, "3", "03 3")
    endless = mptd.multiplicity("x*y, x", at=(0, 5))
    assert math.isinf(endless) and endless > m and endless.value == math.inf
    for value in (m, endless):
        for twin in (pickle.loads(pickle.dumps(value)), copy.deepcopy(value)):
            assert (twin, twin.to_dict()) == (value, value.to_dict())


def test_flat_rows():
    assert mptd.solve("(real - 1)^2*(real^2 + 4), t = 2").to_rows() == [
        {"real_": value, "t": 2, "multiplicity": m, "real": m == 2}
        for value, m in [(1, 2), (-2j, 1), (2j, 1)]
    ]


def test_what_is_real_of_a_common_curve():
    with pytest.warns(mptd.Note, match="isolated_points"):
        dot = mptd.solve((x**2 - 2) ** 2 + y**2, real=True, digits=3)
    assert not dot.has_arcs and [float(p[0]) for p in dot.isolated_points] == [-(2**0.5), 2**0.5]
    assert not mptd.solve(x**2 + y**2 + 1, real=True).has_arcs
    with pytest.warns(mptd.Note, match="common_factor"):
        assert mptd.solve(x**2 + y**2 - 1, real=True).has_arcs
