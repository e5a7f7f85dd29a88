"""What all answers share: formats, comparison, pickling and display."""

from __future__ import annotations

import contextlib
import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, TypeAlias

from . import _native, _notebook
from ._errors import InputError, UnsupportedError
from ._formulas import ExactValues, Expression
from ._question import Question
from ._tree import Terms

MaybeNone: TypeAlias = Any
"""Stands for a None that the caller's own arguments decide, so that no check for it is forced."""

FORMATS = ("text", "json", "csv", "latex", "singular", "maple", "mathematica", "sage")


@dataclass(frozen=True)
class _Kept:
    """All that a native answer can say, for a pickle."""

    texts: dict[str, str]
    roots: list[tuple[int, Terms, Terms]]
    terms: list[Terms]
    trees: dict[str, Expression]

    def render(self, format: str) -> str:
        if format not in self.texts:
            raise InputError(f"unknown format `{format}`: use one of {', '.join(self.texts)}")
        return self.texts[format]

    def radicals(self) -> list[tuple[int, Terms, Terms]]:
        return self.roots

    def polynomials(self) -> list[Terms]:
        return self.terms

    def formulas(self) -> dict[str, Expression]:
        return self.trees


class Result:
    """An answer. It compares by value, pickles, and shows itself in a notebook."""

    def __init__(self, answer: _native.Answer, question: Question) -> None:
        self._answer: _native.Answer | _Kept = answer
        self._dialect = question.dialect
        self._symbols = question.symbols

    def format(self, name: str) -> str:
        """The answer as the command writes it with `--format name`."""
        return self._answer.render(name)

    def to_dict(self) -> dict[str, Any]:
        """The command's JSON."""
        data: dict[str, Any] = json.loads(self._json)
        return data

    @cached_property
    def variables(self) -> tuple[Any, ...]:
        """The unknowns, from least to greatest."""
        return tuple(map(self._variable, self._data["variables"]))

    @property
    def proof(self) -> Literal["exact", "probable"]:
        """Whether it is proven that nothing is missing. What is listed is proven either way."""
        return "probable" if self._data.get("proof") == "probable" else "exact"

    @cached_property
    def _exact(self) -> ExactValues:
        return ExactValues(self._answer.formulas(), self._symbols, self._dialect)

    def _variable(self, name: str) -> Any:
        if self._dialect is None:
            return name
        return self._dialect.variable(self._symbols.get(name, name))

    @cached_property
    def _json(self) -> str:
        return self.format("json")

    @cached_property
    def _data(self) -> dict[str, Any]:
        return self.to_dict()

    def _writer(self) -> Callable[[str], Any]:
        """Turns each polynomial of the JSON, in its order there, into the caller's kind."""
        if (dialect := self._dialect) is None:
            return str
        names = [*self._data.get("parameters", []), *self._data["variables"]]
        symbols = [self._symbols.get(name, name) for name in names]
        radicals = self._answer.radicals()
        terms: Iterator[Terms] = iter(self._answer.polynomials())
        return lambda _: dialect.write(next(terms), symbols, radicals, 1)

    def __str__(self) -> str:
        return self.format("text")

    __repr__ = __str__

    def _repr_latex_(self) -> str:
        return _notebook.latex(self.format("latex"))

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(_notebook.text(str(self)))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Result):
            return NotImplemented
        return (self._json, self._symbols) == (other._json, other._symbols)

    def __hash__(self) -> int:
        return hash(self._json)

    def __getstate__(self) -> dict[str, Any]:
        texts = {}
        for name in FORMATS:
            with contextlib.suppress(UnsupportedError):
                texts[name] = self.format(name)
        kept = _Kept(texts, [], [], self._answer.formulas())
        if self._dialect is not None:
            kept = _Kept(texts, self._answer.radicals(), self._answer.polynomials(), kept.trees)
        return {"_answer": kept, "_dialect": self._dialect, "_symbols": self._symbols}
