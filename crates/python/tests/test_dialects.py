"""Polynomials of SymPy, python-flint and Sage go in and come back."""

import pickle
import random

import flint
import pytest
import sympy as sp
from sympy.abc import a, b, x, y, z
from sympy.polys.subresultants_qq_zz import sylvester

import mptd


def sets(*args, **options):
    return [(c.multiplicity, *c.polynomials) for c in mptd.decompose(*args, **options).components]


def test_expressions_equations_and_polys():
    expected = [(2, x, y + 1), (1, x**2 - 1, y)]
    circle, parabola = x**2 + y**2 - 1, y - x**2 + 1
    assert sets([sp.Eq(x**2 + y**2, 1), parabola], [x, y]) == expected
    assert sets({sp.Poly(circle, x), sp.Poly(parabola / 3, y, x)}) == expected
    assert sets(sp.Matrix([circle, parabola]), "x y") == expected
    assert sets(sp.And(sp.Eq(circle, 0), sp.Eq(parabola, 0), sp.Ne(x, 0))) == expected[1:]


def test_relations_denominators_and_roots():
    points = mptd.solve([x**2 - 4, y**2 - 1, x > 0, y <= -1])
    assert [[c.exact for c in s.point] for s in points] == [[2, -1]]
    assert sets([(y - x**2) / x, y - x]) == [(1, x - 1, y - 1)]
    root = sp.sqrt(1 + sp.sqrt(2)) * sp.I
    assert sets([(x - root) ** 2, y - sp.cbrt(2)]) == [(2, x - root, y - sp.cbrt(2))]
    assert sets([x / a - 1, y - b * x], parameters=[a, b]) == [(1, x - a, y - a * b)]


def test_any_symbol():
    c, t = sp.IndexedBase("c"), sp.Symbol("t")
    for u, v in [
        (c[1], c[2, 1]),
        (sp.Symbol('\\hat{"x"}'), sp.Symbol("2 y")),
        (sp.Dummy("d"), sp.Dummy("d")),
        (sp.Symbol("I"), sp.Symbol("sqrt")),
        (sp.Symbol("x1"), sp.Symbol("x_1")),
        (sp.Function("u")(t), sp.Function("v")(t)),
    ]:
        system = [u**2 - 2, v - u - sp.I]
        answer = mptd.decompose(system, [u, v])
        assert answer.variables == (u, v) and answer.components[0].polynomials == tuple(system)
        assert pickle.loads(pickle.dumps(answer)).components == answer.components
        assert mptd.verify(system, answer, [u, v])


def test_huge_integers_and_deep_trees():
    n = -(7**20000)
    assert sets([x - n, y]) == [(1, x - n, y)]
    deep = x
    for _ in range(150):
        deep = sp.Add(deep, 1, evaluate=False)
    assert sets([deep, y]) == [(1, x + 150, y)]


def test_a_float_is_its_shortest_decimal():
    assert sets([x - 0.1, y - 1e-7]) == [(1, 10 * x - 1, 10**7 * y - 1)]
    assert sets([x - (0.1 + 0.2), y])[0][1] == 25 * 10**15 * x - 7500000000000001
    long = sp.Float("1.0000000000000000000000000000001", 40)
    assert sets([x - long, y - sp.Float("0.3", 3)]) == [(1, 10**31 * x - 10**31 - 1, 10 * y - 3)]


def test_assumptions_are_applied_or_warned_of():
    p, r, n = sp.Symbol("p", positive=True), sp.Symbol("r", real=True), sp.Symbol("n", integer=True)
    assert [s.point[0].exact for s in mptd.solve([p**3 - p, r**3 + r, p > 0])] == [1]
    with pytest.warns(mptd.Note, match="n is integer"):
        assert len(mptd.solve([n**2 - 2, r])) == 2
    with pytest.warns(mptd.Note, match="p is positive"):
        assert len(mptd.solve([p**3 - p, y])) == 3
    with pytest.warns(mptd.Note, match="not applied"):
        assert sets([p**2 + 1, r]) == [(1, p**2 + 1, r)]


@pytest.mark.parametrize(
    ("facts", "roots"),
    [
        ({"extended_positive": True}, [1]),
        ({"extended_nonpositive": True}, [-1, 0]),
        ({"extended_real": True, "zero": False}, [-1, 1]),
        ({"real": True, "positive": False}, [-1, 0]),
        ({"zero": False}, [-1, 1, -1j, 1j]),
        ({"finite": True}, [-1, 0, 1, -1j, 1j]),
    ],
)
def test_an_assumption_applies_however_it_is_spelled(facts, roots):
    t = sp.Symbol("t", **facts)
    assert [complex(s.point[0]) for s in mptd.solve(t**5 - t)] == roots


@pytest.mark.parametrize(
    "fact",
    ["extended_positive", "extended_real", "odd", "prime", "noninteger", "hermitian", "infinite"],
)
def test_no_assumption_is_dropped_in_silence(fact):
    t, u = sp.Symbol("t", **{fact: True}), sp.Symbol("u", **{fact: False})
    if fact != "hermitian" or t.assumptions0 != sp.Symbol("t").assumptions0:
        with pytest.warns(mptd.Note, match=f"t is {fact} is not applied"):
            mptd.solve([t**2 - 4, y])
    if fact != "infinite":
        with pytest.warns(mptd.Note, match=f"u is not {fact} is not applied"):
            mptd.solve([u**2 - 4, y])


def test_symbols_that_print_alike_stay_distinct():
    for d, e in [(sp.Dummy("d"), sp.Dummy("d")), (sp.Symbol("d"), sp.Symbol("d", finite=True))]:
        with pytest.warns(mptd.Note, match="2 different symbols are named"):
            assert mptd.resultant(d**2 - 2, d - e**3, e) == ((d**2 - 2) ** 3).expand()
            assert mptd.resultant(d**2 - 2, d - e**3, d) == e**6 - 2
            with pytest.raises(mptd.InputError, match="give the symbol itself"):
                mptd.resultant(d**2 - 2, d - e**3, str(d))
        assert mptd.verify([d - 1, e - 2], mptd.decompose([d - 1, e - 2], [e, d]), [e, d])
        with pytest.raises(mptd.InputError, match="another symbol of that name"):
            mptd.resultant(d**2 - 2, d - y, e)
        with pytest.raises(mptd.InputError, match="not the symbol of that name"):
            mptd.solve([d**2 - 2], [e])


@pytest.mark.parametrize(
    ("system", "words"),
    [
        ([sp.sin(x), y], "sin"),
        ([x - sp.pi, y], "decimal"),
        ([sp.sqrt(x), y], "exponent"),
        ([x**y, y], "exponent"),
        ([x - sp.oo, y], "oo"),
        ([sp.Poly(x + 1, modulus=5), y], "GF"),
        ([sp.Or(x > 0, y > 0), x, y], "not polynomial"),
        ([x, "y"], "all strings"),
        ([x**2 + y**2 == 1, x - y], "item 1 of the system is False"),
        ([x * y, x - y, x != 0], "item 3 of the system is True"),
        (["x*y", "x - y", x != 0], "Ne"),
        ([x > 0], "no equation"),
    ],
)
def test_refusals(system, words):
    with pytest.raises(mptd.InputError, match=words):
        mptd.solve(system, [x, y])


def test_resultants_are_determinants():
    rng = random.Random(1)

    def draw(degree, v):
        number = lambda: sp.Rational(rng.randint(1, 9), rng.randint(1, 4))  # noqa: E731
        return sum(number() * rng.choice([1, x, y, z]) * v**i for i in range(degree + 1))

    for v in [x, y, z] * 2:
        f, g = draw(rng.randint(1, 2), v), draw(rng.randint(1, 2), v)
        expected = sylvester(f, g, v).det(method="berkowitz").expand()
        assert mptd.resultant(f, g, v) == mptd.subresultants(f, g, v)[0] == expected
        assert sp.sympify(mptd.resultant(str(f), str(g), v)).expand() == expected
    assert mptd.subresultants(y**2 / 2 - x, y**3 / 3 - 1)[1] == x * y / 6 - sp.Rational(1, 4)
    assert mptd.resultant(x / 2, y**3 - 1, y) == x**3 / 8
    assert mptd.resultant(x**2 - 2, 2 * x - 1) == -7


@pytest.mark.parametrize("context", [flint.fmpz_mpoly_ctx, flint.fmpq_mpoly_ctx])
def test_flint(context):
    s, t = context.get(("s", "t"), "degrevlex").gens()
    answer = pickle.loads(pickle.dumps(mptd.decompose([t - s**2, t], [t, s])))
    assert answer.variables == (t, s) and answer.components == (mptd.Component(2, (t, s)),)
    assert mptd.resultant(t**2 - s, t - s, t) == s**2 - s
    assert sets(flint.fmpq_poly([1, 2, 1]) / 3) == [(2, flint.fmpq_poly([1, 1]))]


def test_sage():
    sage = pytest.importorskip("passagemath_flint")
    s, t = sage.QQ["s, t"].gens()
    assert sets([t - s**2 / 3, t - 10**9]) == [(1, s**2 - 3 * 10**9, t - 10**9)]
    assert mptd.multiplicity([t - (2 * s - 1) ** 2, t], at=(sage.QQ(1) / 2, sage.ZZ(0))) == 2
    with pytest.raises(mptd.InputError, match="as strings"):
        mptd.solve([s**2 - 1, t, s > 0])
    u = sage.ZZ["u"].gen()
    assert sets((u - 2) ** 3) == [(3, u - 2)]
    with pytest.raises(mptd.InputError, match="ZZ or QQ"):
        mptd.solve(sage.GF(5)["u"].gen())
