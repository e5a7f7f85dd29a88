"""Systems in three or more unknowns."""

import pickle

import flint
import pytest
import sympy as sp
from sympy.abc import t, x, y, z

import mptd

QUADRICS = [x**2 + y + z - 1, x + y**2 + z - 1, x + y + z**2 - 1]


def test_decompose():
    answer = pickle.loads(pickle.dumps(mptd.decompose(QUADRICS, prove=True)))
    assert [(c.multiplicity, c.dimension, *c.polynomials) for c in answer.components] == [
        (2, 0, x - 1, y, z),
        (2, 0, x, y**2 - y, z + y - 1),
        (1, 0, x**2 + 2 * x - 1, y - x, z - x),
    ]
    assert (answer.count, answer.proof) == (mptd.Count(5, 8), "exact")
    assert len(mptd.decompose(QUADRICS, factor=True).components) == 4
    assert mptd.decompose("x, y").proof == "exact"


def test_constants_conditions_and_other_libraries():
    system = [x**2 - 2, (y - sp.sqrt(2) * x) ** 2, (z - y) / (x + sp.sqrt(2))]
    assert mptd.decompose(system).components == (mptd.Component(2, (x - sp.sqrt(2), y - 2, z - 2)),)
    u, v, w = flint.fmpq_mpoly_ctx.get(("u", "v", "w"), "lex").gens()
    (point,) = mptd.solve([u + v - 3, u - v - 1, w**2])
    assert (point[u], point[v], point[w], point.multiplicity) == (2, 1, 0, 2)


def test_solve_agrees_with_sympy():
    points = mptd.solve(QUADRICS, x, y, z)
    expected = sorted(tuple(float(c.evalf(40)) for c in s) for s in sp.solve(QUADRICS, x, y, z))
    assert [tuple(map(float, s)) for s in points] == expected
    assert points.to_numpy().shape == (5, 3) and points.families == ()
    assert [s[z] for s in mptd.solve([*QUADRICS, z >= 1])] == [1]
    assert len(mptd.solve([x + y + z, x + y + z - 1, x])) == 0


def test_a_root_without_a_formula_beside_two_unknowns():
    root = sp.CRootOf(t**5 - t - 1, 0)
    (point,) = mptd.solve([(x - root) ** 2, y - x**5 + x])
    assert (point.multiplicity, point[y], len(point)) == (2, 1, 2)


def test_multiplicity():
    squares = ["x^2", "y^2", "z^2", "x*y", "x*z", "y*z"]
    assert mptd.multiplicity(squares, at=(0, 0, 0)) == 4
    assert mptd.multiplicity(QUADRICS, at={z: 1, x: 0, y: 0}) == 2
    assert mptd.multiplicity(QUADRICS, at=(1, 1, 1)) == 0


@pytest.mark.parametrize("call", [mptd.decompose, mptd.solve])
def test_verify(call):
    answer = call(QUADRICS)
    verdict = mptd.verify(QUADRICS, answer)
    assert verdict and verdict.estimated and verdict.to_dict()["estimated"]
    assert not mptd.verify([*QUADRICS[:2], x + y + z**2 - 2], answer)


def test_verify_knows_whether_real_solutions_were_asked_for():
    real = mptd.solve(x**3 - 2, real=True)
    assert mptd.verify(x**3 - 2, real, real=True) and not mptd.verify(x**3 - 2, real, real=False)
    with pytest.warns(mptd.Note, match="real=True"):
        assert mptd.verify(x**3 - 2, real)
    p = sp.Symbol("p", positive=True)
    assert mptd.verify(p**4 - 2, mptd.solve(p**4 - 2))


def test_a_batch():
    systems = ([f"x^{n}", "y - x", "z^2 - y"] for n in range(1, 5))
    answers = mptd.batch(mptd.solve, systems, "x y z", prove=True)
    assert [(a[0].multiplicity, a.proof) for a in answers] == [(m, "exact") for m in (2, 4, 6, 8)]
