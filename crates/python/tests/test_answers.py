"""The functions on strings, and what their results can do."""

import json
import math
import pickle
from fractions import Fraction

import mpmath
import numpy
import pytest
import sympy

import mptd

PAPER = "2*y^4 - 3*y^2*x + x^2 - 2*x^3 + x^4"


def test_the_papers_example():
    answer = mptd.decompose(PAPER, critical=True)
    assert answer == mptd.decompose([PAPER, "8*y^3 - 6*y*x"], engine="prs")
    assert [(c.multiplicity, c.polynomials) for c in answer.components] == [
        (6, ("x", "y")),
        (2, ("x - 1", "y")),
        (1, ("8*x^2 - 16*x - 1", "4*y^2 - 3*x")),
    ]
    assert answer.count == mptd.Count(6, 12) and answer.common_factor is None
    assert answer.to_dict() == json.loads(answer.format("json"))
    assert "list(6, ideal(x, y))" in answer.format("singular")


def test_the_commands_options_are_keywords():
    chains = mptd.decompose("x*z - y^2, x^3 - y*z", positive=True).components
    assert [chain.degree for chain in chains] == [5, 1]
    assert len(mptd.decompose("x^2 - 1, y", factor=True).components) == 2
    assert mptd.decompose("x^2 - a, y", parameters="a").parameters == ("a",)
    assert mptd.decompose("y - x, y - x - 1", projective=True).at_infinity == ((1, "y - x"),)
    ledger = mptd.decompose("y^3 + x, x^2*y^2 + 1", signed=True)
    assert ledger.count is None and min(c.multiplicity for c in ledger.components) < 0
    assert mptd.decompose("s^2 - t, t", "t, s").variables == ("t", "s")


def test_a_file_in_any_encoding(tmp_path):
    (path := tmp_path / "system.txt").write_text("x² − 4\r\ny\r\n", encoding="utf-16")
    assert [s.point[0].exact for s in mptd.solve(path)] == [-2, 2]


def test_coordinates_keep_their_digits():
    solutions = mptd.solve(["x^2 = 2", "3*y*(y^2 + 3) = y^2 + 3"], digits=60)
    assert len(solutions) == 6 and [s.real for s in solutions[:3]] == [True, True, False]
    x, y = solutions[1].point
    assert (complex(x), y.exact, x.exact) == (math.sqrt(2), Fraction(1, 3), None)
    assert abs((x.to_sympy() - sympy.sqrt(2)).evalf(80)) < 1e-59
    assert sympy.sympify(y) == sympy.Rational(1, 3)
    root, unit = x.to_mpmath(), solutions[-1].point[1].to_mpmath()
    with mpmath.workdps(80):
        assert abs(root**2 - 2) < 1e-58 and abs(unit**2 + 3) < 1e-58
        assert abs(mpmath.mpmathify(x) - root) < 1e-60
    with pytest.raises(TypeError):
        float(solutions[-1].point[1])
    assert [s.to_dict() for s in solutions] == solutions.to_dict()["solutions"]


def test_more_digits_than_int_reads():
    x, y = mptd.solve(["x^2 = 2", "3*y = 10^5000", "x > 0"], digits=5000)[0].point
    assert y.exact == Fraction(10**5000, 3)
    with mpmath.workdps(5010):
        assert abs(x.to_mpmath() ** 2 - 2) < mpmath.mpf(10) ** -4998


def test_numpy():
    assert numpy.array(mptd.solve("x^2 + 1, y - 2")).tolist() == [[-1j, 2], [1j, 2]]
    empty = mptd.solve("x^2 + 1, y", real=True).to_numpy()
    assert (empty.shape, empty.dtype) == ((0, 2), float)


def test_multiplicity_is_a_number():
    assert mptd.multiplicity("y - (10*x - 1)^3, y", (0.1, 0)) == 3
    assert mptd.multiplicity("y - (x - 1)^2, y", at={"y": 0, "x": "2/2"}) > 1
    assert mptd.multiplicity("x*y, x", at=(0, 5)) == math.inf
    assert mptd.multiplicity("x, y", at=(0, 0)).to_dict()["point"] == ["0", "0"]


def test_a_curve_and_its_parts():
    cusp = mptd.curve("(y^2 - x^3)^2")
    assert (cusp.degree, cusp.genus, cusp.repeated_factors) == (3, 0, (("y^2 - x^3", 2),))
    assert [(s.type, s.polynomials) for s in cusp.singular_points] == [("A2", ("x", "y"))]
    assert cusp.real.edges == ((0, None), (0, None))
    alone = mptd.curve("x^4 + y^4 - 1", topology=False, singular_points=False)
    assert (alone.genus, alone.real, alone.singular_points) == (3, None, None)


@pytest.mark.filterwarnings("ignore:the points are:mptd.Note")
def test_verify_takes_what_was_saved():
    for system, options in [
        ("s - t^2, s", {"variables": "t s"}),
        ("x^2 - a, y", {"parameters": ["a"]}),
        ("x*y - 1, x - 1", {"projective": True}),
        ("X*W - Y^2, X - W", {"projective": True, "variables": "X Y W"}),
    ]:
        saved = mptd.decompose(system, **options).to_dict()
        assert mptd.verify(system, json.dumps(saved), **options).to_dict()["correct"]
        if len(options) == 1 and "variables" in options:
            assert mptd.verify(system, saved)
        else:
            with pytest.warns(mptd.Note, match="taken from the answer"):
                assert mptd.verify(system, saved)
        saved["components"][0]["multiplicity"] += 1
        assert not mptd.verify(system, saved, **options)


@pytest.mark.parametrize("kind", [str, sympy.sympify])
def test_the_answer_does_not_choose_the_question(kind):
    system = [kind("x**2 + y**2 - 1"), kind("x - y")]
    empty = {"schema": 2, "variables": ["u", "v"], "parameters": ["x", "y"], "components": []}
    assert not mptd.verify(system, empty)
    empty |= {"variables": ["y"], "parameters": ["x"]}
    assert not mptd.verify(system, empty, parameters=[])
    with pytest.warns(mptd.Note, match="parameters= ?x"):
        assert mptd.verify(system, empty)
    assert not mptd.verify(system, mptd.decompose(system), projective=True)


def test_a_curve_of_solutions_is_no_empty_list():
    with pytest.warns(mptd.Note, match="common_factor"):
        solutions = mptd.solve("x^2 - y^2, x - y")
    assert (len(solutions), solutions.common_factor) == (0, "y - x")


@pytest.mark.filterwarnings("ignore:.*common_factor:mptd.Note")
@pytest.mark.parametrize("call", [mptd.decompose, mptd.solve, mptd.curve, mptd.plot])
@pytest.mark.parametrize("kind", [str, sympy.sympify])
def test_results_compare_pickle_and_show_themselves(call, kind):
    answer, other = (call(kind(f"y**2 - x**3 - {c}*x**2")) for c in (1, 2))
    copy = pickle.loads(pickle.dumps(answer))
    assert copy == answer != other and hash(copy) == hash(answer)
    assert (copy.to_dict(), str(copy)) == (answer.to_dict(), str(answer))
    if call is mptd.plot:
        assert copy._repr_svg_().rstrip().endswith("</svg>")
    else:
        assert copy._repr_latex_().startswith("\\begin")
    if call is mptd.decompose:
        assert copy.common_factor == kind("y^2 - x^3 - x^2")


def test_errors_name_their_cause_and_pickle():
    with pytest.raises(ValueError, match="sin") as caught:
        mptd.solve("x,\n y + sin(x)")
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (type(copy), copy.line, copy.column) == (mptd.InputError, 2, 6)
    with pytest.raises(mptd.LimitError, match="max_degree="):
        mptd.solve("x^9, y", max_degree=5)
    with pytest.raises(mptd.UnsupportedError, match="two variables"):
        mptd.plot("x, y, z")
    for options in [{"digits": -1}, {"threads": 0}, {"timeout": 0}, {"engine": "fast"}]:
        with pytest.raises(mptd.InputError):
            mptd.solve("x, y", **options)
    for system in [[], None, ["x", object()], {"x": 1}]:
        with pytest.raises(mptd.InputError):
            mptd.solve(system)
    with pytest.raises(TypeError, match="digts"):
        mptd.solve("x, y", digts=3)


def test_notes_are_warnings_at_the_callers_line():
    with pytest.warns(mptd.Note, match="x2") as caught:
        mptd.decompose(["x2 - y", "y - 1"])
    assert caught[0].filename == __file__
