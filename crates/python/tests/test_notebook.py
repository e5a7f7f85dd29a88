"""What a notebook is given to show."""

import doctest
import pickle
import re
from pathlib import Path
from types import SimpleNamespace
from xml.etree import ElementTree

import nbformat
import pytest
import sympy as sp
from nbclient import NotebookClient

import mptd

DENSE = ["(x + 2*y + 3)^20 + x^19*y - 7", "(3*x - y + 5)^19 + 2*x*y^17 + x"]


def pretty(value):
    shown = []
    value._repr_pretty_(SimpleNamespace(text=shown.append), False)
    return "".join(shown)


def is_balanced(latex):
    pairs = [("{", "}"), (r"\left", r"\right"), (r"\begin", r"\end")]
    return all(latex.count(a) == latex.count(b) for a, b in pairs)


def test_a_short_answer_is_whole():
    for answer in (mptd.decompose("x^2 - 2, y"), mptd.solve("x^3 - 2, y"), mptd.curve("y^2 - x^3")):
        assert (answer._repr_latex_(), pretty(answer)) == (answer.format("latex"), str(answer))


def test_long_polynomials_and_numbers_are_cut_with_their_counts():
    answer = mptd.decompose(DENSE)
    latex, lower = answer._repr_latex_(), answer.components[0].polynomials[0]
    assert len(answer.format("latex")) > 100_000 and len(latex) < 2000 and is_balanced(latex)
    assert f"{len(re.split(' [+-] ', lower))}\\text{{ terms}}" in latex and "digits" in latex
    assert len(pretty(answer)) < 1000 and "characters" in pretty(answer)
    assert len(mptd.solve("x^2 - 2", digits=9000)._repr_latex_()) < 300


def test_many_rows_are_cut_with_their_count():
    points = mptd.solve("x^15 - 2, y^10 - 3")
    latex = points._repr_latex_()
    assert latex.count("\\times") == 24 and "150 rows" in latex and is_balanced(latex)
    assert pretty(points).count("\n") < 50 and pretty(points).startswith("150 solutions")
    lines = "*".join(f"(y - {i}*x - {i**3})" for i in range(9))
    table = mptd.curve(lines, factor=True, topology=False)._repr_latex_()
    assert "rows in all" in table and is_balanced(table)


def test_a_curve_shows_its_picture_and_the_working_its_text():
    cusp = pickle.loads(pickle.dumps(mptd.curve("y^2 - x^3")))
    assert cusp._repr_svg_() == mptd.plot("y^2 - x^3")
    text, picture = ElementTree.fromstring(cusp._repr_html_())
    assert text.text == str(cusp) and picture.tag.endswith("svg")
    working = mptd.explain("y^3 + x, x^2*y^2 + 1")
    assert isinstance(working, str) and "\n" in repr(working) and repr(working) == working


def test_a_legend_keeps_the_products():
    x, y = sp.symbols("x y")
    for equation in ("y*(x^2 + 1) = 2*x", sp.Eq(y * (x**2 + 1), 2 * x)):
        assert ") = 2" in "".join(ElementTree.fromstring(mptd.plot(equation)).itertext())


def test_a_picture_is_saved_only_under_a_fitting_name(tmp_path):
    picture = mptd.plot("y - x^2")
    for name in ("p.png", "p.PDF", "p.jpg", "p.eps", "p.svgz", "p.webp"):
        with pytest.raises(mptd.InputError, match="SVG"):
            picture.save(tmp_path / name)
    assert not list(tmp_path.iterdir())
    for name in ("p.svg", "p", "p.html"):
        picture.save(tmp_path / name)
        assert (tmp_path / name).read_text(encoding="utf-8") == picture


def test_the_recipes_run_as_a_notebook():
    page = Path(__file__).parents[3] / "docs" / "recipes.md"
    examples = doctest.DocTestParser().get_examples(page.read_text(encoding="utf-8"))
    cells = [nbformat.v4.new_code_cell(example.source) for example in examples]
    notebook = NotebookClient(nbformat.v4.new_notebook(cells=cells), timeout=300).execute()
    kinds = set()
    for example, cell in zip(examples, notebook.cells, strict=True):
        shown = [output.data for output in cell.outputs if "data" in output]
        text = "".join(data["text/plain"] for data in shown)
        text += "".join(output.text for output in cell.outputs if output.get("name") == "stdout")
        assert "".join(text.split()) == "".join(example.want.split()), example.source
        kinds.update(*shown)
    assert "text/latex" in kinds
