"""Long answers, cut to what a notebook can show. Each cut says how much there is in all."""

from __future__ import annotations

import re
from collections.abc import Iterator

_MOST_ROWS = 24
_MOST_TERMS = 8
_MOST_COLUMNS = 400
_MOST_LATEX_COLUMNS = 1000
_LONG_NUMBER = re.compile(r"\d{41,}")


def text(whole: str) -> str:
    """The first lines of a text, and the start of each."""
    lines = whole.split("\n")
    shown = [
        line if len(line) <= _MOST_COLUMNS else f"{line[:_MOST_COLUMNS]}… ({len(line)} characters)"
        for line in lines[: 2 * _MOST_ROWS]
    ]
    if len(shown) < len(lines):
        shown.append(f"… ({len(lines)} lines in all, which print() shows)")
    return "\n".join(shown)


def latex(whole: str) -> str:
    """The first rows of an `align*` environment, with long numbers and polynomials cut."""
    first, *rows, last = whole.split("\n")
    shown = [*map(_row, rows[:_MOST_ROWS])]
    if len(shown) < len(rows):
        if "\n".join(shown).count(r"\begin{array}") > "\n".join(shown).count(r"\end{array}"):
            shown.append(r"\end{array} \\")
        shown.append(rf"  & \vdots \quad \text{{{len(rows)} rows in all, which print() shows}}")
    return "\n".join([first, *shown, last])


def _row(row: str) -> str:
    row = _LONG_NUMBER.sub(lambda n: rf"{n[0][:12]}\ldots_{{({len(n[0])}\text{{ digits}})}}", row)
    # The separators stay in the list, between the polynomials.
    parts = re.split(r"(,\\; |\\left[\[(]|\\right[\])]| = | & |\\quad|\\qquad| \\\\$)", row)
    parts[::2] = map(_polynomial, parts[::2])
    row = "".join(parts)
    # With many unknowns, the last entries of a list are left out.
    start, end = row.find(r",\; ", _MOST_LATEX_COLUMNS), row.rfind(r"\right")
    if 0 <= start < end:
        entries = row.count(r",\; ") + 1
        row = rf"{row[:start]},\; \ldots \text{{ ({entries} entries)}}{row[end:]}"
    return row


def _polynomial(part: str) -> str:
    signs = list(_outer_signs(part))
    if len(signs) < _MOST_TERMS + 4:
        return part
    kept = part[: signs[_MOST_TERMS - 1]] + r" + \cdots" + part[signs[-1] :]
    return rf"\underbrace{{{kept}}}_{{{len(signs) + 1}\text{{ terms}}}}"


def _outer_signs(part: str) -> Iterator[int]:
    """The places of the plus and minus signs outside all brackets, if those are balanced."""
    depth, places = 0, []
    for token in re.finditer(r"[{}()]| [+-] ", part):
        depth += (token[0] in "{(") - (token[0] in "})")
        if depth < 0:
            return
        if depth == 0 and token[0][0] == " ":
            places.append(token.start())
    if depth == 0:
        yield from places
