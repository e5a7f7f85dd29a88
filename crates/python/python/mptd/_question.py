"""From a caller's system and keywords to the question that the extension answers."""

from __future__ import annotations

import itertools
import os
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal, TypedDict

from . import _native
from ._arrays import is_numpy_polynomial, numpy_text
from ._dialect import Dialect
from ._dialects import dialect_of, is_number, named
from ._errors import InputError, note
from ._tree import Tree, exact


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
    """The extension reads all but the last three fields."""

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
    prove: bool = False
    exceptions: bool = False
    exact: bool = False
    source: list[str] = field(default_factory=list)
    """The equations as a legend may show them."""
    dialect: Dialect | None = None
    symbols: dict[str, Any] = field(default_factory=dict)
    roots: list[tuple[Any, list[int]]] = field(default_factory=list)
    """The constants for which the last unknowns stand, each with its minimal polynomial."""

    def detached(self) -> Question:
        """The same question, to be asked again when its batch has ended, or in another process."""
        return replace(self, schedule=replace(self.schedule, token=None))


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
        Schedule(threads, None if timeout is None else float(timeout), token.get()),
        [count(n, options[n], 0, 2**64 - 1) if n in options else None for n in _LIMITS],
        critical=bool(options.get("critical")),
        projective=bool(options.get("projective")),
        classical=engine == "prs",
    )


def _is_collection(value: Any) -> bool:
    if getattr(value, "is_Matrix", False) is True:
        return True
    # Polynomials of python-flint, Sage and NumPy iterate over their coefficients.
    if hasattr(value, "derivative"):
        return hasattr(value, "nrows") or hasattr(value, "dot_product")
    is_single = isinstance(value, str | bytes) or is_numpy_polynomial(value)
    return isinstance(value, Iterable) and not is_single and getattr(value, "ndim", 1) != 0


def listed(value: Any) -> list[Any]:
    """The items of a collection and of those in it, or the one value that is none."""
    if isinstance(value, Mapping):
        raise InputError("a mapping is no system: give a list")
    if isinstance(value, set | frozenset):
        value = sorted(value, key=str)
    elif hasattr(value, "gens_reduced"):
        value = value.gens()
    elif not _is_collection(value):
        return [value]
    elif hasattr(value, "as_explicit"):
        value = value.as_explicit()
    elif hasattr(value, "flat") and hasattr(value, "dtype"):
        value = value.flat
    return [item for part in value for item in listed(part)]


def _names(given: Any) -> list[Any]:
    if isinstance(given, str):
        return re.findall(r"(?:[^\s,\[(]|\[[^]]*]|\([^)]*\))+", given)
    return [] if given is None else listed(given)


def joined(variables: Any, more: Sequence[Any]) -> Any:
    """The unknowns, which may be one argument or several."""
    return [name for given in (variables, *more) for name in _names(given)] if more else variables


def pose(
    question: Question,
    system: Any,
    variables: Any,
    parameters: Any = None,
    *,
    signs: bool = True,
    marker: bool = False,
    quiet: bool = False,
    roots: bool = False,
    generic: bool = False,
    assumptions: bool = True,
) -> Question:
    """Puts a system into a question.

    `signs` says whether real and signed symbols can be honoured. With `marker`, a last variable is
    subtracted from each polynomial, so that its numerator shows its denominator. A `quiet` question
    gives no warnings, and has no conditions from assumptions. With `roots`, a constant that is
    no radical becomes a further unknown. If it is `generic`, the symbols that a list of unknowns
    leaves out are parameters. Without `assumptions`, the caller sees to those that are not applied.
    """
    if isinstance(system, os.PathLike):
        system = _native.decode(Path(system).read_bytes())
    items, unknowns, known = listed(system), _names(variables), _names(parameters)
    _refuse_truth_values(items)
    items = [numpy_text(item) if is_numpy_polynomial(item) else item for item in items]
    if any(isinstance(item, str) for item in items) or not items:
        if not all(isinstance(item, str) or is_number(item) for item in items):
            raise InputError("a system is all strings or all polynomials, but not some of each")
        written = [item if isinstance(item, str) else str(exact(item)) for item in items]
        question.source = question.texts = written or [""]
        question.variables = None if variables is None else [str(name) for name in unknowns]
        question.parameters = [str(name) for name in known]
        if generic and unknowns:
            listed_names = {*question.parameters, *(question.variables or [])}
            others = [name for name in _native.symbols(question) if name not in listed_names]
            question.parameters += others
            _note_parameters([] if quiet else others)
        return question

    dialects = {dialect_of(item) for item in items} - {None}
    if len(dialects) > 1:
        raise InputError("the polynomials are of different kinds, or in different rings")
    question.dialect = dialect = next(iter(dialects), None)
    if dialect is None:
        raise InputError("the system has no variables\nhelp: from_coefficients reads an array")
    unlisted = _name_symbols(question, dialect, items, unknowns, known, generic)
    if unknowns and not quiet:
        _note_parameters([str(question.symbols[n]) for n in question.parameters[len(known) :]])
    texts = Counter(map(str, question.symbols.values()))
    for text in sorted(
        {str(symbol) for symbol in unlisted if texts[str(symbol)] > 1 and not quiet}
    ):
        note(f"{texts[text]} different symbols are named {text}, and each is a variable of its own")

    question.tree = tree = Tree()
    names = [*question.parameters, *(question.variables or [])]
    nodes = {question.symbols[name]: tree.add("variable", i) for i, name in enumerate(names)}
    relations = (
        _root_relations(question, dialect, items, tree, nodes)
        if roots and not question.parameters
        else []
    )
    for item in items:
        if dialect_of(item) is not None:
            relations += dialect.relations(tree, item, nodes)
        else:
            relations.append(("=", tree.number(item)))
    if marker:
        question.variables = [*names, ""]
        last = tree.add("variable", len(names))
        relations = [(sign, tree.difference(node, last)) for sign, node in relations]
    elif not quiet:
        conditions, ignored = _assumed(question, dialect, tree, nodes, signs)
        relations += conditions
        for message in ignored if assumptions else []:
            note(message)
    if all(sign != "=" for sign, _ in relations):
        raise InputError("the system has no equation")
    for sign, node in relations:
        tree.add(sign, node)
    return question


def _note_parameters(names: Sequence[str]) -> None:
    if names:
        subject = "is a parameter" if len(names) == 1 else "are parameters"
        note(f"{', '.join(names)} {subject}, for whose generic values the answer holds")


def _root_relations(
    question: Question, dialect: Dialect, items: Sequence[Any], tree: Tree, nodes: dict[Any, int]
) -> list[tuple[str, int]]:
    """Makes each root of a polynomial a last unknown, and that polynomial an equation."""
    relations, names = [], question.variables or []
    for root, coefficients in dialect.roots(items):
        taken = {*question.symbols, *names}
        name = next(f"r{i}" for i in itertools.count() if f"r{i}" not in taken)
        nodes[root] = tree.add("variable", len(question.parameters) + len(names))
        question.variables = names = [*names, name]
        question.roots.append((root, coefficients))
        terms = [((e,), tree.integer(c)) for e, c in enumerate(coefficients)]
        relations.append(("=", tree.polynomial(terms, [nodes[root]])))
    return relations


def _refuse_truth_values(items: Sequence[Any]) -> None:
    for place, item in enumerate(items, 1):
        if isinstance(item, bool) or getattr(getattr(item, "dtype", None), "kind", None) == "b":
            raise InputError(
                f"item {place} of the system is {item}: Python has already decided a comparison\n"
                "help: write Eq(a, b) or a - b for a == b, and Ne(a, b) for a != b; polynomials of "
                "Sage and python-flint make no relations, so give the system as strings"
            )


def find(given: Any, symbols: Sequence[Any]) -> Any:
    """The symbol that a string names, if there is one. Anything else stands for itself."""
    if not isinstance(given, str):
        return given
    alike = [symbol for symbol in symbols if str(symbol) == given]
    if len(alike) > 1:
        raise InputError(
            f"{len(alike)} different symbols are named {given}\nhelp: give the symbol itself"
        )
    return alike[0] if alike else named(symbols).get(given, given)


def _name_symbols(
    question: Question,
    dialect: Dialect,
    items: Sequence[Any],
    unknowns: list[Any],
    known: list[Any],
    generic: bool,
) -> list[Any]:
    """Gives the question its symbols. Returns those that the caller has not listed."""
    given = [dialect.symbol(symbol) for symbol in (*known, *unknowns)]
    found = dialect.symbols(items, given if unknowns else [s for s in given if _is_own(s)])
    given = [find(symbol, found) for symbol in given]
    if len(set(given)) < len(given):
        raise InputError("a variable is listed twice")
    others = [symbol for symbol in found if symbol not in given]
    if twins := sorted({*map(str, others)} & {str(s) for s in given if s not in found}):
        raise InputError(
            f"the listed `{twins[0]}` is not the symbol of that name in the system\n"
            "help: symbols with different assumptions are different; list the system's own"
        )
    if others and unknowns and not generic:
        raise InputError(
            f"`{min(map(str, others))}` is not one of the variables\nhelp: list it, or "
            "substitute a number; only `decompose` and `solve` take parameters"
        )
    question.symbols = named([*given, *others])
    names = {symbol: name for name, symbol in question.symbols.items()}
    question.parameters = [names[symbol] for symbol in given[: len(known)]]
    question.variables = [names[symbol] for symbol in given[len(known) :]]
    rest = question.parameters if unknowns else question.variables
    rest += _native.in_natural_order([names[symbol] for symbol in others])
    return others


def _is_own(symbol: Any) -> bool:
    return not isinstance(symbol, str)


_BOUNDS = {"positive": (">", 1), "negative": (">", -1), "nonnegative": (">=", 1)}
_BOUNDS |= {"nonpositive": (">=", -1)}


def is_real_domain(question: Question) -> bool:
    """Whether all the unknowns are assumed to be real."""
    if (dialect := question.dialect) is None:
        return False
    unknowns = [question.symbols[n] for n in question.variables or [] if n in question.symbols]
    return bool(unknowns) and all(dialect.assumptions(symbol).get("real") for symbol in unknowns)


def _assumed(
    question: Question, dialect: Dialect, tree: Tree, nodes: Mapping[Any, int], signs: bool
) -> tuple[list[tuple[str, int]], list[str]]:
    """The conditions that the unknowns' assumptions make, and a note on each that is left."""
    names = question.variables or []
    unknowns = [question.symbols[name] for name in names[: len(names) - len(question.roots)]]
    facts = [dialect.assumptions(symbol) for symbol in unknowns]
    # An inequality makes all the unknowns real, which one symbol cannot say for another.
    question.real = signs and not question.parameters and is_real_domain(question)
    relations, notes = [], []
    for symbol in map(question.symbols.__getitem__, question.parameters):
        for bound in [name for name in _BOUNDS if dialect.assumptions(symbol).get(name)][:1]:
            notes.append(f"the assumption that {symbol} is {bound} is not applied to a parameter")
    for symbol, fact in zip(unknowns, facts, strict=True):
        bounds = [name for name in _BOUNDS if fact.get(name)][:1]
        applied = []
        if fact.get("zero") is False and not bounds:
            applied.append(("zero", False))
            relations.append(("!=", nodes[symbol]))
        if question.real:
            applied += [(name, True) for name in ("real", *bounds)]
            for sign, factor in map(_BOUNDS.__getitem__, bounds):
                relations.append((sign, tree.add("product", tree.integer(factor), nodes[symbol])))
        if ignored := dialect.other_assumptions(symbol, dict(applied)):
            notes.append(
                f"the assumption that {symbol} is {' and '.join(ignored)} is not applied; "
                "`solve` and `plot` apply signs when all the unknowns are real"
            )
    return relations, notes
