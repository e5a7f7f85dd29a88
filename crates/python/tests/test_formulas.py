"""Exact values, parameters and families, and `dict=True` beside `sympy.solve`."""

import pickle

import flint
import pytest
import sympy as sp
from sympy.abc import a, b, c, t, w, x, y, z

import mptd

inferring = pytest.mark.filterwarnings("ignore:.* parameter.*, for whose:mptd.Note")


def numbers(solutions, values=()):
    def rounded(value):
        value = value.xreplace({r: r.eval_approx(30) for r in value.atoms(sp.CRootOf)})
        value = complex(value.subs(values).evalf(25))
        return round(value.real, 9), round(value.imag, 9)

    return sorted(sorted((str(k), rounded(v)) for k, v in s.items()) for s in solutions)


@inferring
@pytest.mark.parametrize(
    ("system", "unknowns"),
    [
        ([x**2 + y**2 - 1, y - x], [x, y]),
        ([x**2 + y + z - 1, x + y**2 + z - 1, x + y + z**2 - 1], [x, y, z]),
        ([x**3 - 2, y**2 + 3], [y, x]),
        ([1 / x + 1 / y - 1, x * y - 5], [x, y]),
        ([(x**2 - 1) / (x - 1)], [x]),
        ([x**2 - sp.sqrt(2), y - sp.I * x], [x, y]),
        ([x + y, x + y - 1], [x, y]),
        ([x**5 - x - 1], [x]),
        ([x**5 - 16 * x - 32], [x]),
        ([x**3 - 3 * x + 1], [x]),
        ([a * x**2 + b * x + c], [x]),
        ([a * x + y - 1, x - y], [x, y]),
        ([x**2 + y**2 - a, y - b * x, z - sp.sqrt(2) * x], [x, y, z]),
    ],
)
def test_dict_gives_what_sympy_does(system, unknowns):
    found, values = mptd.solve(system, *unknowns, dict=True), {a: 3, b: sp.Rational(-5, 7), c: 11}
    assert not any(value.has(sp.Float) for s in found for value in s.values())
    expected = sp.solve(system[0] if len(system) == 1 else system, *unknowns, dict=True)
    scaled = [{k: v.expand() for k, v in s.items()} for s in expected]
    assert numbers(found, values) == numbers(scaled, values)


def test_the_forms_of_dict():
    half = sp.sqrt(2) / 2
    expected = [{x: -half, y: -half}, {x: half, y: half}]
    assert mptd.solve([x**2 + y**2 - 1, y - x], [x, y], dict=True) == expected
    assert mptd.solve("x^2 + y^2 = 1, y = x", dict=True) == expected
    assert mptd.solve([x + y + z - 1, x - y], [x, y, z], dict=True) == [{y: x, z: 1 - 2 * x}]
    with pytest.warns(mptd.Note, match="a is a parameter"):
        found = mptd.solve([a * x + y - 1, x - y], x, y, dict=True)
    assert found == [{x: 1 / (a + 1), y: 1 / (a + 1)}]
    assert mptd.solve(x**2 + y**2, real=True, dict=True) == [{x: 0, y: 0}]
    assert mptd.solve(x**5 - x - 1, real=True, dict=True) == [{x: sp.CRootOf(x**5 - x - 1, 0)}]
    root = sp.CRootOf(t**5 - t - 1, 0)
    assert mptd.solve([x - root**5 + root, y - 2 * x], dict=True) == [{x: 1, y: 2}]


def test_dict_heeds_assumptions_and_odd_names():
    n, p = sp.Symbol("n", integer=True), sp.Symbol("I", positive=True)
    assert mptd.solve([(n**2 - 2) * (n + 3), p**2 + n, y - sp.I], dict=True) == [
        {n: -3, p: sp.sqrt(3), y: sp.I}
    ]


def test_dict_raises_rather_than_leave_out_a_component():
    with pytest.raises(mptd.UnsupportedError, match="no readable formula"):
        mptd.solve((x - 1) * (x**5 - a * x - 1), parameters=[a], dict=True)
    with pytest.warns(mptd.Note, match="unsolved"):
        answer = mptd.solve((x - 1) * (x**5 - a * x - 1), parameters=[a])
    assert [s[x] for s in answer] == [1]
    assert answer.unsolved == (mptd.Component(1, (x**5 - a * x - 1,)),)


def test_exact_coordinates():
    points = mptd.solve([(x**2 - 2) * (x**3 - x - 1), 3 * y - 1, x > 0], exact=True)
    (plastic, third), (root, _) = pickle.loads(pickle.dumps(points))
    assert (root.formula, root.minimal_polynomial) == (sp.sqrt(2), x**2 - 2)
    assert (plastic.formula, plastic.to_sympy()) == (None, sp.CRootOf(x**3 - x - 1, 0))
    assert third.minimal_polynomial == 3 * y - 1 and float(root) == 2**0.5
    assert [s.to_dict() for s in points] == points.to_dict()["solutions"]
    value = mptd.solve("5*x^2 - 7*x - 1", exact=True)[1]["x"]
    assert (value.formula, value.minimal_polynomial) == ("(7 + sqrt(69))/10", "5*x^2 - 7*x - 1")
    assert mptd.solve(flint.fmpz_poly([-2, 0, 1]), exact=True)[0][0].minimal_polynomial == (
        flint.fmpz_poly([-2, 0, 1])
    )
    assert mptd.solve("x^2 - 2")[0][0].formula is None


def test_a_list_of_unknowns_makes_the_other_symbols_parameters():
    for system, unknowns in [([a * x - b, y], [x, y]), ("a*x - b, y", "x y")]:
        with pytest.warns(mptd.Note, match="a, b are parameters"):
            answer = mptd.decompose(system, unknowns)
        assert answer == mptd.decompose(system, unknowns, parameters="a b")
        assert mptd.verify(system, answer, unknowns)
        with pytest.raises(mptd.InputError, match="`a`"):
            mptd.multiplicity(system, unknowns, at=(0, 0))
    k = sp.Symbol("k", positive=True)
    with pytest.warns(mptd.Note, match="k is positive"):
        answer = pickle.loads(pickle.dumps(mptd.solve((x**2 - k) ** 2, parameters=[k])))
    assert [(s.multiplicity, *s) for s in answer] == [(2, -sp.sqrt(k)), (2, sp.sqrt(k))]
    assert (answer.parameters, answer.proof) == ((k,), "exact")
    assert mptd.verify("(x^2 - k)^2", answer, parameters="k")
    assert "multiplicity 1" in str(mptd.verify("x^2 - k", answer, parameters="k"))
    with pytest.raises(mptd.InputError, match="dict=True"):
        mptd.verify(x**2 - 2, mptd.solve(x**2 - 2, dict=True))


def test_exceptions():
    system = [a * x + y - 1, x + a * y - 1]
    answer = mptd.decompose(system, parameters=[a], exceptions=True)
    assert answer.exceptions == (a - 1, a + 1) and mptd.verify(system, answer, parameters=[a])
    assert not mptd.verify(system, answer.to_dict() | {"exceptions": ["a + 1"]}, parameters=[a])
    assert mptd.decompose(system, parameters=[a]).exceptions is None


def test_families():
    system = [2 * x * (w + 1), 2 * y * (w - 1), 2 * z * (w - 1), x**2 + y**2 + z**2 - 1]
    with pytest.warns(mptd.Note, match="families"):
        points = mptd.solve(system, exact=True)
    assert [tuple(s) for s in points] == [(-1, -1, 0, 0), (-1, 1, 0, 0)]
    (circle,) = points.families
    assert (circle.dimension, circle.polynomials) == (1, (w - 1, x, y**2 + z**2 - 1))
    assert circle == mptd.decompose(system).components[0]
    assert [(s.free, s[z] ** 2) for s in points.branches] == [((y,), 1 - y**2)] * 2
    for solution in mptd.solve(system, dict=True):
        assert [f.subs(solution).expand() for f in system] == [0] * 4
    assert mptd.verify(system, points)
    assert not mptd.verify(system, points.to_dict() | {"branches": []})


def test_dict_says_where_a_family_holds():
    with pytest.warns(mptd.Note, match="only where the conditions hold"):
        assert mptd.solve([x + y + z, x - y, x > 0], x, y, z, dict=True) == [{y: x, z: -2 * x}]
    with pytest.warns(mptd.Note, match="only where they are real"):
        assert len(mptd.solve([x**2 + y**2 + z**2 + 1, z], x, y, z, real=True, dict=True)) == 2
    circle = x**2 + y**2
    assert mptd.solve([circle * x, circle * y], x, y, real=True, dict=True) == [{x: 0, y: 0}]


def test_roots_that_are_not_real_are_paired_rightly():
    for f in [x**3 - x - 1, x**5 - x - 1, x**5 - 81 * x + 243]:
        found = mptd.solve([f, y - x**2], x, y, dict=True)
        assert len({s[x] for s in found}) == sp.degree(f)
        for s in found:
            near = {r: r.eval_approx(15) for r in (s[x] + s[y]).atoms(sp.CRootOf)}
            assert abs(complex((s[y] - s[x] ** 2).xreplace(near))) < 1e-9


def test_all_roots_of_one_polynomial_come_without_isolating_them():
    found = mptd.solve((x**60 - x - 1) * (x**2 + 1), x, dict=True)
    assert {s[x] for s in found} == {
        sp.I,
        -sp.I,
        *(sp.CRootOf(x**60 - x - 1, i) for i in range(60)),
    }
    # Here the constant leaves only some roots, which must be the right ones.
    f = x**3 - sp.I * x - 1
    for s in mptd.solve(f, x, dict=True):
        assert abs(complex(f.subs(x, s[x].eval_approx(15)))) < 1e-9


def test_a_rational_coordinate_beside_an_unsimplified_expression():
    one, zero = mptd.solve([x - 1, y])[0]
    assert one == (sp.sqrt(2) + 1) * (sp.sqrt(2) - 1)
    assert one != (sp.sqrt(3) + 1) * (sp.sqrt(3) - 1)
    assert one != 1 + sp.sqrt(2) / 10**100
    assert f"{zero:.20e}" == f"{0.0:.20e}"
