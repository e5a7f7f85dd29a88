"""From a caller's system and keywords to the question that the extension answers."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, TypedDict

from . import _native
from ._dialects import Dialect, dialect_of, named
from ._errors import InputError, note
from ._tree import Tree


class Settings(TypedDict, total=False):
    """Keywords of every function: seconds, threads, and the command's limits as numbers."""

    timeout: float | None
    threads: int | None
    max_input_size: int
    max_nesting: int
    max_variables: int
    max_degree: int
    max_coefficient_bits: int
    max_memory: int


class Options(Settings, total=False):
    """Keywords of the functions that take a system."""

    critical: bool
    projective: bool
    engine: Literal["auto", "prs"]


_LIMITS = [name for name in Settings.__annotations__ if name.startswith("max_")]

token: ContextVar[_native.Token | None] = ContextVar("token", default=None)
"""What stops the calls of a batch."""


@dataclass
class Schedule:
    threads: int
    timeout: float | None
    token: _native.Token | None


@dataclass
class Question:
    """The extension reads all but the last two fields."""

    schedule: Schedule
    limits: list[int | None]
    critical: bool
    projective: bool
    classical: bool
    texts: list[str] = field(default_factory=list)
    tree: Tree | None = None
    variables: list[str] | None = None
    parameters: list[str] = field(default_factory=list)
    real: bool = False
    curve: bool = False
    alone: bool = False
    factor: bool = False
    positive: bool = False
    dialect: Dialect | None = None
    symbols: dict[str, Any] = field(default_factory=dict)


def count(name: str, value: Any, least: int, most: int) -> int:
    """The value of a keyword that is a whole number."""
    if not hasattr(value, "__index__") or not least <= value <= most:
        raise InputError(f"`{name}` must be a whole number from {least} to {most}, not {value!r}")
    return int(value)


def blank(options: Mapping[str, Any], known: type = Options) -> Question:
    """A question with its keywords, and no system yet."""
    for name in options.keys() - known.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {name!r}")
    threads, timeout = options.get("threads"), options.get("timeout")
    if timeout is not None and not float(timeout) > 0:
        raise InputError(f"`timeout` must be a positive number of seconds, not {timeout!r}")
    if (engine := options.get("engine", "auto")) not in ("auto", "prs"):
        raise InputError(f"unknown engine {engine!r}: use 'auto' or 'prs'")
    threads = 0 if threads is None else count("threads", threads, 1, 1024)
    return Question(
        Schedule(threads, timeout, token.get()),
        [count(n, options[n], 0, 2**64 - 1) if n in options else None for n in _LIMITS],
        critical=bool(options.get("critical")),
        projective=bool(options.get("projective")),
        classical=engine == "prs",
    )


def listed(value: Any) -> list[Any]:
    """The items of a collection, or the one value that is none."""
    # Polynomials of python-flint and Sage iterate over their coefficients.
    single = isinstance(value, str | bytes) or hasattr(value, "derivative")
    single = single and not hasattr(value, "nrows")
    if isinstance(value, set | frozenset):
        return sorted(value, key=str)
    if isinstance(value, Mapping):
        raise InputError("a mapping is no system: give a list")
    return (
        list(value) if isinstance(value, Iterable) and not single or _is_matrix(value) else [value]
    )


def _is_matrix(value: Any) -> bool:
    return getattr(value, "is_Matrix", False) is True


def _names(given: Any) -> list[Any]:
    if isinstance(given, str):
        return re.findall(r"(?:[^\s,\[(]|\[[^]]*]|\([^)]*\))+", given)
    return [] if given is None else listed(given)


def pose(
    question: Question,
    system: Any,
    variables: Any,
    parameters: Any = None,
    *,
    signs: bool = True,
    marker: bool = False,
) -> Question:
    """Puts a system into a question.

    `signs` says whether real and signed symbols can be honoured. With `marker`, a last variable is
    subtracted from each polynomial, so that its numerator shows its denominator.
    """
    if isinstance(system, os.PathLike):
        system = _native.decode(Path(system).read_bytes())
    items, unknowns, known = listed(system), _names(variables), _names(parameters)
    if any(isinstance(item, str) for item in items) or not items:
        if not all(isinstance(item, str | int) for item in items):
            raise InputError("a system is all strings or all polynomials, but not some of each")
        question.texts = [str(item) for item in items] or [""]
        question.variables = None if variables is None else [str(name) for name in unknowns]
        question.parameters = [str(name) for name in known]
        return question

    dialects = {dialect_of(item) for item in items} - {None}
    if len(dialects) > 1:
        raise InputError("the polynomials are of different kinds, or in different rings")
    question.dialect = dialect = next(iter(dialects), None)
    if dialect is None:
        raise InputError("the system has no variables")
    _name_symbols(question, dialect, items, unknowns, known)

    question.tree = tree = Tree()
    names = [*question.parameters, *(question.variables or [])]
    nodes = {question.symbols[name]: tree.add("variable", i) for i, name in enumerate(names)}
    relations = []
    for item in items:
        if dialect_of(item) is not None:
            relations += dialect.relations(tree, item, nodes)
        elif item is not True:
            relations.append(("=", tree.number(1 if item is False else item)))
    if marker:
        question.variables = [*names, ""]
        last = tree.add("variable", len(names))
        relations = [(sign, tree.difference(node, last)) for sign, node in relations]
    else:
        relations += _assumed(question, dialect, tree, nodes, signs)
    if all(sign != "=" for sign, _ in relations):
        raise InputError("the system has no equation")
    for sign, node in relations:
        tree.add(sign, node)
    return question


def _name_symbols(
    question: Question,
    dialect: Dialect,
    items: Sequence[Any],
    unknowns: list[Any],
    known: list[Any],
) -> None:
    given = [dialect.symbol(symbol) for symbol in (*known, *unknowns)]
    found = dialect.symbols(items, given if unknowns else [s for s in given if _is_own(s)])
    by_text = {**named(found), **{str(symbol): symbol for symbol in found}}
    given = [by_text.get(s, s) if isinstance(s, str) else s for s in given]
    if len(set(given)) < len(given):
        raise InputError("a variable is listed twice")
    others = [symbol for symbol in found if symbol not in given]
    if others and unknowns:
        raise InputError(
            f"`{min(map(str, others))}` is not one of the variables\nhelp: list it; or if it "
            "stands for a number, substitute one, or name it in the `parameters` of `decompose`"
        )
    question.symbols = named([*given, *others])
    names = {symbol: name for name, symbol in question.symbols.items()}
    question.parameters = [names[symbol] for symbol in given[: len(known)]]
    question.variables = [names[symbol] for symbol in given[len(known) :]]
    question.variables += _native.in_natural_order([names[symbol] for symbol in others])


def _is_own(symbol: Any) -> bool:
    return not isinstance(symbol, str)


_BOUNDS = {"positive": (">", 1), "negative": (">", -1), "nonnegative": (">=", 1)}
_BOUNDS |= {"nonpositive": (">=", -1)}
_KINDS = ("integer", "rational", "algebraic", "imaginary", "zero", "irrational", "transcendental")


def _assumed(
    question: Question, dialect: Dialect, tree: Tree, nodes: Mapping[Any, int], signs: bool
) -> list[tuple[str, int]]:
    """The conditions that the unknowns' assumptions make. The others are warned of."""
    unknowns = [question.symbols[name] for name in question.variables or []]
    facts = [dialect.assumptions(symbol) for symbol in unknowns]
    # An inequality makes all the unknowns real, which one symbol cannot say for another.
    question.real = signs and bool(facts) and all(fact.get("real") for fact in facts)
    relations = []
    for symbol, fact in zip(unknowns, facts, strict=True):
        bounds = [name for name in _BOUNDS if fact.get(name)][:1]
        ignored = [name for name in _KINDS if fact.get(name)][:1]
        ignored += ["not real"] * (fact.get("real") is False and not ignored)
        if fact.get("zero") is False and not bounds:
            relations.append(("!=", nodes[symbol]))
        if question.real:
            for sign, factor in map(_BOUNDS.__getitem__, bounds):
                relations.append((sign, tree.add("product", tree.integer(factor), nodes[symbol])))
        elif fact.get("real"):
            ignored += bounds or ["real"]
        if ignored:
            note(
                f"the assumption that {symbol} is {' and '.join(ignored)} is not applied; "
                "`solve` and `plot` apply signs when all the unknowns are real"
            )
    return relations
