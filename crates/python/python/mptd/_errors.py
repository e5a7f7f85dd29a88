"""Exceptions and warnings."""

from __future__ import annotations

import os
import re
import sys
import warnings
from types import FrameType

_SWITCHES = "projective|positive|critical|signed|factor|real|prove|exceptions|exact"
_FLAG = re.compile(rf"--(({_SWITCHES})|vars|parameters|explain|max-[a-z-]+)")


def _in_keywords(message: str) -> str:
    """The library names the command's options, which are keywords here."""

    def keyword(flag: re.Match[str]) -> str:
        name = "variables" if flag[1] == "vars" else flag[1].replace("-", "_")
        return name + ("=True" if flag[2] else "=")

    lines = message.split("\n")
    return "\n".join(line if " | " in line else _FLAG.sub(keyword, line) for line in lines)


class Error(Exception):
    """Any reason why there is no answer."""

    def __init__(self, message: str) -> None:
        super().__init__(_in_keywords(message))


class InputError(Error, ValueError):
    """Bad input. For a fault in a text, `line` and `column` give its place, counted from 1.

    >>> import mptd
    >>> try:
    ...     mptd.solve("x - 1, y + sin(x)")
    ... except mptd.InputError as error:
    ...     error.line, error.column
    (1, 12)
    """

    def __init__(self, message: str, line: int | None = None, column: int | None = None) -> None:
        super().__init__(message)
        self.line = line
        self.column = column


class UnsupportedError(InputError):
    """A well-put question for which there is no method."""


class LimitError(Error, ValueError):
    """The system, or a step of the work, is larger than a limit allows."""


class Timeout(Error, TimeoutError):
    """The timeout passed."""


class Note(UserWarning):
    """The input has one reading, but may have meant another."""


def note(message: str) -> None:
    """Warns at the line that called into the package."""
    level, folder = 1, os.path.dirname(__file__)
    frame: FrameType | None = sys._getframe()
    while frame is not None and os.path.dirname(frame.f_code.co_filename) == folder:
        level, frame = level + 1, frame.f_back
    warnings.warn(_in_keywords(message), Note, stacklevel=level)
