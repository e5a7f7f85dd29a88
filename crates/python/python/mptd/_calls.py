"""The functions of the package."""

from __future__ import annotations

import builtins
import contextlib
import json
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, overload

from . import _native, _notebook, _roots
from ._coordinate import Coordinate
from ._curve import Curve, Picture
from ._decomposition import Decomposition, Verdict
from ._errors import InputError, note
from ._question import Options, Settings, blank, count, find, is_real_domain, joined, listed, pose
from ._result import Result
from ._solutions import Multiplicity, Solutions
from ._symbolic import SymbolicSolutions
from ._sympy import SymPy, meeting_assumptions
from ._tree import exact

if TYPE_CHECKING:
    from typing_extensions import Unpack

_MOST_DIGITS = 2**32 - 1


class _Text(str):
    """A text that a notebook and the prompt show as it is."""

    __slots__ = ()

    def __repr__(self) -> str:
        return str(self)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(_notebook.text(self))


def _noted(answer: _native.Answer) -> _native.Answer:
    for message in answer.notes():
        note(message)
    return answer


def _numbers(values: Any) -> list[Fraction | str]:
    items = values.split(",") if isinstance(values, str) else listed(values)
    items = [v.exact if isinstance(v, Coordinate) and v.exact is not None else v for v in items]
    return [value if isinstance(value, str) else exact(value) for value in items]


def decompose(
    system: Any,
    variables: Any = None,
    *more: Any,
    factor: bool = False,
    positive: bool = False,
    parameters: Any = None,
    exceptions: bool = False,
    signed: bool = False,
    prove: bool = False,
    **options: Unpack[Options],
) -> Decomposition:
    """The solutions of a system, exactly, as triangular sets with multiplicities.

    `system` is a text, a path, or a list of equations and conditions: strings, or objects of SymPy,
    python-flint or Sage. `variables` lists the unknowns from least to greatest, or they follow
    as separate arguments. There may be any number of equations and unknowns.

    `factor` makes the components irreducible. `positive` gives regular chains in space, with their
    degrees. `parameters` stand for generic numbers, as do the symbols that a list of unknowns
    leaves out, and `exceptions` names their special values. `signed` gives the ledger before it
    cancels. `prove` insists on a proof that nothing is missing, where `proof` would be "probable".

    >>> decompose(["x^2 + y^2 = 1", "y = x^2 - 1"])
    3 solutions, 4 with multiplicity (x < y)
    2 × [x, y + 1]
    1 × [x^2 - 1, y]
    """
    if signed and (factor or positive):
        raise InputError("the signed ledger does not combine with `factor` or `positive`")
    unknowns = joined(variables, more)
    question = pose(blank(options), system, unknowns, parameters, signs=False, generic=True)
    question.exceptions = bool(exceptions)
    question.factor, question.positive, question.prove = bool(factor), bool(positive), bool(prove)
    answer = _noted(_native.decompose(question, bool(signed)))
    if answer.is_real():
        note("a decomposition holds the complex solutions too; `solve` gives the real ones alone")
    return Decomposition(answer, question)


def explain(system: Any, variables: Any = None, *more: Any, **options: Unpack[Options]) -> str:
    """The working of Cheng and Gao's method for two polynomials.

    >>> "m1 = x^2" in explain(["y^3 + x", "x^2*y^2 + 1"])
    True
    """
    question = pose(blank(options), system, joined(variables, more), signs=False)
    return _Text(_noted(_native.explain(question)).render("text"))


@overload
def solve(
    system: Any,
    variables: Any = None,
    *more: Any,
    dict: Literal[False] = False,
    parameters: None = None,
    real: bool = False,
    digits: int = 15,
    exact: bool = False,
    prove: bool = False,
    **options: Unpack[Options],
) -> Solutions: ...


@overload
def solve(
    system: Any,
    variables: Any = None,
    *more: Any,
    dict: Literal[True],
    parameters: Any = None,
    real: bool = False,
    digits: int = 15,
    exact: bool = False,
    prove: bool = False,
    **options: Unpack[Options],
) -> list[builtins.dict[Any, Any]]: ...


@overload
def solve(
    system: Any,
    variables: Any = None,
    *more: Any,
    dict: Literal[False] = False,
    parameters: Any,
    real: bool = False,
    digits: int = 15,
    exact: bool = False,
    prove: bool = False,
    **options: Unpack[Options],
) -> SymbolicSolutions: ...


def solve(
    system: Any,
    variables: Any = None,
    *more: Any,
    dict: bool = False,
    parameters: Any = None,
    real: bool = False,
    digits: int = 15,
    exact: bool = False,
    prove: bool = False,
    **options: Unpack[Options],
) -> Solutions | SymbolicSolutions | list[builtins.dict[Any, Any]]:
    """The isolated solutions as numbers, with multiplicities and proven error bounds.

    Each coordinate is within 10^-`digits` times its size. `real` is far quicker, and an inequality
    implies it. `exact` adds formulas and minimal polynomials. Other solutions give a warning.

    With `parameters`, or symbols that a list of unknowns leaves out, the solutions are formulas.
    With `dict=True` all solutions come as `sympy.solve` gives them, or else it raises.

    >>> [(s.multiplicity, float(s["x"])) for s in solve(["(x^2 - 4)^2", "y - x", "x > 0"])]
    [(2, 2.0)]
    >>> solve(["x^2 + y^2 = 1", "y = x"], dict=True)
    [{x: -sqrt(2)/2, y: -sqrt(2)/2}, {x: sqrt(2)/2, y: sqrt(2)/2}]
    """
    if dict and options.get("projective"):
        raise InputError("`dict=True` has no place for points at infinity")
    question, unknowns = blank(options), joined(variables, more)
    pose(question, system, unknowns, parameters, roots=True, generic=True, assumptions=not dict)
    question.prove, question.exact = bool(prove), bool(exact or dict)
    digits = count("digits", digits, 0, _MOST_DIGITS)
    answer = _noted(_roots.solve(question, bool(real), digits))
    again = partial(_roots.solve, replace(question.detached(), exact=False), bool(real))
    solutions = (
        SymbolicSolutions(answer, question)
        if answer.has_parameters()
        else Solutions(answer, question, digits, again)
    )
    if dict:
        return meeting_assumptions(solutions._dictionaries())
    if unlisted := solutions._unlisted():
        note(f"the list of points leaves out other solutions: {'; '.join(unlisted)}")
    return solutions


def multiplicity(
    system: Any, variables: Any = None, at: Any = None, **options: Unpack[Options]
) -> Multiplicity:
    """The multiplicity of a rational point, which may also be the second argument.

    `at` follows the order of the variables, or maps each to its value.

    >>> multiplicity(["y^2 - x^3", "2*y^2 - x^3"], at=(0, 0))
    6
    """
    if at is None:
        variables, at = None, variables
    if isinstance(at, Mapping):
        variables, at = list(at), list(at.values())
    point = _numbers(at)
    answer = _native.multiplicity(pose(blank(options), system, variables), point)
    return Multiplicity(_noted(answer).render("json"))


def curve(
    equation: Any,
    variables: Any = None,
    *more: Any,
    singular_points: bool = True,
    genus: bool = True,
    topology: bool = True,
    factor: bool = False,
    digits: int = 15,
    **options: Unpack[Options],
) -> Curve:
    """The singular points, the genus and the real topology of one curve.

    A part that is turned off costs nothing. `factor` splits the classes of singular points over Q.

    >>> node = curve("y^2 = x^3 + x^2")
    >>> node.genus, node.singular_points[0].type, node.real.components
    (0, 'A1', 1)
    """
    question = pose(blank(options), equation, joined(variables, more), signs=False)
    question.curve = question.alone = True
    question.factor = bool(factor)
    parts = (bool(singular_points), bool(genus), bool(topology))
    digits = count("digits", digits, 0, _MOST_DIGITS)
    return Curve(_noted(_native.curve(question, parts, digits)), question, digits)


def plot(
    system: Any, variables: Any = None, *more: Any, window: Any = None, **options: Unpack[Options]
) -> Picture:
    """One curve with its singular points, or several with their real solutions, as SVG.

    `window` is (xmin, xmax, ymin, ymax).

    >>> "</svg>" in plot(["y^2 - x^3", "x^2 + y^2 - x"], window=(-1, 2, -1, 1))
    True
    """
    bounds = None if window is None else _numbers(window)
    if bounds is not None and len(bounds) != 4:
        raise InputError("`window` takes four numbers: xmin, xmax, ymin, ymax")
    items = system if isinstance(system, str) or hasattr(system, "__fspath__") else listed(system)
    question = pose(blank(options), items, joined(variables, more))
    question.curve = True
    if isinstance(question.dialect, SymPy):
        # Python does not print very long integers.
        with contextlib.suppress(ValueError):
            sides = (item.args if getattr(item, "is_Equality", False) else [item] for item in items)
            question.source = [" = ".join(map(str, parts)).replace("**", "^") for parts in sides]
    return Picture(_noted(_native.plot(question, bounds)).render("text"))


def verify(
    system: Any,
    answer: Decomposition | Solutions | SymbolicSolutions | Mapping[str, Any] | str,
    variables: Any = None,
    *,
    parameters: Any = None,
    real: bool | None = None,
    **options: Unpack[Options],
) -> Verdict:
    """Checks an answer of `decompose` or `solve`, or its JSON, by a method of its own.

    `variables`, `parameters`, `projective` and `real` fix the question. Those that are left out are
    taken from the answer, with a warning if that changes the question.

    >>> bool(verify(["y - x^2", "y"], decompose(["y - x^2", "y"])))
    True
    >>> bool(verify(["y - x^3", "y"], decompose(["y - x^2", "y"])))
    False
    """
    if isinstance(answer, list):
        raise InputError("a list has no multiplicities to check\nhelp: solve without dict=True")
    try:
        saved = answer.to_dict() if isinstance(answer, Result) else answer
        data = dict(json.loads(saved) if isinstance(saved, str) else saved)
        if real is not None and "solutions" in data:
            data["real_only"] = bool(real and data.get("real_only"))
        text = json.dumps(data)
    except (TypeError, ValueError) as error:
        raise InputError(f"the answer is not one of `decompose` or `solve`: {error}") from None
    items = system if isinstance(system, str) or hasattr(system, "__fspath__") else listed(system)
    written = pose(
        blank(options), items, variables, parameters, signs=False, quiet=True, generic=True
    )
    given = (
        None if variables is None else written.variables,
        None if parameters is None and variables is None else written.parameters,
        options.get("projective"),
    )
    signs = "solutions" in data
    is_real = bool(real) or signs and is_real_domain(written)
    (unknowns, known, projective), assumed = _native.frame(written, text, given, is_real)
    if assumed is not None:
        note(assumed)

    def symbols(names: list[str] | None) -> list[Any] | None:
        return None if names is None else [written.symbols.get(name, name) for name in names]

    question = pose(blank(options), items, symbols(unknowns), symbols(known), signs=signs)
    question.projective = bool(projective)
    found = json.loads(_noted(_native.verify(question, text)).render("json"))
    return Verdict(
        found["correct"], found["error_probability"], found["message"], "estimated" in found
    )


def _eliminate(f: Any, g: Any, variable: Any, whole: bool, settings: Settings) -> list[Any]:
    question = pose(blank(settings, Settings), [f, g], None, marker=True)
    dialect, symbols = question.dialect, question.symbols
    name = None if variable is None else str(variable)
    if dialect is not None and variable is not None:
        symbol = find(dialect.symbol(variable), list(symbols.values()))
        name = next((name for name, own in symbols.items() if own == symbol), None)
        if name is None:
            remedy = f"name one of {', '.join(map(str, symbols.values()))}"
            if str(variable) in map(str, symbols.values()):
                remedy = "they have another symbol of that name, perhaps with other assumptions"
            raise InputError(f"`{variable}` is not a variable of the polynomials\nhelp: {remedy}")
    names, notes, found = _native.eliminate(question, name, whole)
    for message in notes:
        note(message)
    if dialect is None:
        return [text for text, _, _ in found]
    return [dialect.write(terms, [symbols[n] for n in names], [], d) for _, terms, d in found]


def resultant(f: Any, g: Any, variable: Any = None, **settings: Unpack[Settings]) -> Any:
    """The determinant of the Sylvester matrix in a variable, by default the greatest.

    >>> resultant("y^2 - x", "y - x")
    'x^2 - x'
    """
    return _eliminate(f, g, variable, False, settings)[0]


def subresultants(f: Any, g: Any, variable: Any = None, **settings: Unpack[Settings]) -> list[Any]:
    """The subresultants S0, S1, ... below the lesser degree. S0 is the resultant.

    >>> subresultants("z^2 - x", "z^3 - y")
    ['y^2 - x^3', 'x*z - y']
    """
    return _eliminate(f, g, variable, True, settings)
