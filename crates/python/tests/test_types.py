"""The manual's examples pass a type checker, and mistakes do not."""

import doctest
from pathlib import Path

from mypy import api

PACKAGE = Path(__file__).parents[1]
MISTAKES = """
mptd.solve("x", digits="9")
mptd.solve("x")[0]["x"].digits
mptd.curve("x").real.component
float(mptd.solve("x")[0]["x"]).upper()
mptd.multiplicity("x", at=[0]).upper()
"""


def test_the_manual_passes_mypy(tmp_path):
    for page in ("python", "recipes"):
        text = (PACKAGE.parents[1] / "docs" / f"{page}.md").read_text(encoding="utf-8")
        examples = doctest.DocTestParser().get_examples(text)
        (tmp_path / f"{page}.py").write_text("".join(e.source for e in examples), encoding="utf-8")
    (tmp_path / "mistakes.py").write_text("import mptd" + MISTAKES)
    options = ["--config-file", PACKAGE / "pyproject.toml", "--cache-dir", tmp_path / "cache"]
    options += ["--allow-untyped-defs", "--allow-untyped-calls", "--no-error-summary"]
    report, _, _ = api.run([*map(str, [*options, *tmp_path.glob("*.py")])])
    errors = [line for line in report.splitlines() if ": error:" in line]
    assert [line for line in errors if "mistakes.py" not in line] == []
    assert len(errors) == MISTAKES.count("\n") - 1, report
