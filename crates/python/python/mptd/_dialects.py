"""The kinds of polynomial that callers have. Each is read by its terms, and written back so."""

from __future__ import annotations

import math
import re
import sys
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from . import _native
from ._errors import InputError
from ._tree import Terms, Tree

Radicals = Sequence[tuple[int, Terms, Terms]]


class Dialect(ABC):
    """A library's polynomials. It holds only what can be pickled."""

    @abstractmethod
    def symbols(self, items: Sequence[Any], given: Sequence[Any]) -> list[Any]:
        """The symbols in `items`, where those that are `given` count as symbols too."""

    @abstractmethod
    def relations(self, tree: Tree, item: Any, nodes: dict[Any, int]) -> list[tuple[str, int]]:
        """Each comparison with zero that `item` makes. `nodes` starts with the symbols."""

    @abstractmethod
    def write(self, terms: Terms, symbols: Sequence[Any], radicals: Radicals, below: int) -> Any:
        """The polynomial in the radicals and symbols, divided by `below`."""

    def symbol(self, given: Any) -> Any:
        """The symbol for a variable as the caller names it."""
        return str(given)

    def variable(self, symbol: Any) -> Any:
        """The symbol as the caller gets it back."""
        return symbol

    def assumptions(self, symbol: Any) -> Mapping[str, bool]:
        """All that follows for a complex number that is a value of the symbol."""
        return {}

    def other_assumptions(self, symbol: Any, applied: Mapping[str, bool]) -> list[str]:
        """In words, what the symbol says that does not follow from the `applied` facts."""
        return []


@dataclass(frozen=True)
class Ring(Dialect):
    """Polynomials that know their ring. Its generators go by their names."""

    names: tuple[str, ...]

    @abstractmethod
    def terms(self, item: Any) -> Iterable[tuple[Sequence[int], Any]]:
        """The exponents and the coefficient of each term."""

    @abstractmethod
    def build(self, terms: dict[tuple[int, ...], Fraction]) -> Any:
        """The polynomial with these terms."""

    def symbols(self, items: Sequence[Any], given: Sequence[Any]) -> list[Any]:
        terms = [e for item in items if dialect_of(item) for e, _ in self.terms(item)]
        return [n for i, n in enumerate(self.names) if not given or any(e[i] for e in terms)]

    def relations(self, tree: Tree, item: Any, nodes: dict[Any, int]) -> list[tuple[str, int]]:
        terms = [(exponents, tree.number(c)) for exponents, c in self.terms(item)]
        return [("=", tree.polynomial(terms, [nodes.get(name, 0) for name in self.names]))]

    def write(self, terms: Terms, symbols: Sequence[Any], radicals: Radicals, below: int) -> Any:
        def placed(exponents: Sequence[int]) -> tuple[int, ...]:
            powers = {s: e for s, e in zip(symbols, exponents, strict=True) if e}
            if foreign := powers.keys() - self.names:
                raise InputError(f"the answer needs {foreign.pop()}, which the ring lacks")
            return tuple(powers.get(name, 0) for name in self.names)

        return self.build({placed(e): Fraction(c, below) for e, c in terms})

    def variable(self, symbol: Any) -> Any:
        return self.write([((1,), 1)], [symbol], [], 1) if symbol in self.names else symbol


@dataclass(frozen=True)
class Flint(Ring):
    """python-flint's polynomials over Z and Q."""

    kind: str
    ordering: str | None

    def terms(self, item: Any) -> Iterable[tuple[Sequence[int], Any]]:
        if self.ordering is None:
            return [((e,), c) for e, c in enumerate(item.coeffs()) if c]
        return zip(item.monoms(), item.coeffs(), strict=True)

    def build(self, terms: dict[tuple[int, ...], Fraction]) -> Any:
        import flint

        whole = self.kind == "fmpz"
        values = {
            e: c.numerator if whole else flint.fmpq(c.numerator, c.denominator)
            for e, c in terms.items()
        }
        if self.ordering is None:
            dense = [values.get((e,), 0) for e in range(max(values, default=(0,))[0] + 1)]
            return getattr(flint, f"{self.kind}_poly")(dense)
        context = getattr(flint, f"{self.kind}_mpoly_ctx").get(self.names, self.ordering)
        return context.from_dict(values)


@dataclass(frozen=True)
class Sage(Ring):
    """Sage's polynomials over ZZ and QQ."""

    ring: Any

    def terms(self, item: Any) -> Iterable[tuple[Sequence[int], Any]]:
        return [(tuple(e) if hasattr(e, "__len__") else (e,), c) for e, c in item.dict().items()]

    def build(self, terms: dict[tuple[int, ...], Fraction]) -> Any:
        base, dense = self.ring.base_ring(), hasattr(self.ring.gen(0), "shift")
        values = {e: base(base(c.numerator) / c.denominator) for e, c in terms.items()}
        return self.ring({e[0]: c for e, c in values.items()} if dense else values)


_SIGNS = {"==": "=", "!=": "!=", ">": ">", ">=": ">=", "<": ">", "<=": ">="}


@dataclass(frozen=True)
class SymPy(Dialect):
    """SymPy's expressions, polynomials and relations."""

    def symbols(self, items: Sequence[Any], given: Sequence[Any]) -> list[Any]:
        import sympy

        found, seen = [], set()
        stack = [sympy.sympify(item, strict=True) for item in items if dialect_of(item)]
        while stack:
            node = stack.pop()
            if node in seen:
                continue
            seen.add(node)
            if isinstance(node, sympy.Symbol | sympy.Indexed) or node in given:
                found.append(node)
            elif isinstance(node, sympy.Poly):
                stack += [*node.gens, *node.free_symbols_in_domain]
            else:
                stack += node.args
        return found

    def relations(self, tree: Tree, item: Any, nodes: dict[Any, int]) -> list[tuple[str, int]]:
        import sympy

        item = sympy.sympify(item, strict=True)
        if item is sympy.true or isinstance(item, sympy.And):
            return [r for part in item.args for r in self.relations(tree, part, nodes)]
        if item is sympy.false:
            return [("=", tree.integer(1))]
        if not isinstance(item, sympy.Rel):
            return [("=", self._expression(tree, item, nodes))]
        sides = [self._expression(tree, side, nodes) for side in item.args]
        left, right = reversed(sides) if item.rel_op.startswith("<") else sides
        return [(_SIGNS[item.rel_op], tree.difference(left, right))]

    def _expression(self, tree: Tree, root: Any, nodes: dict[Any, int]) -> int:
        import sympy

        stack = [root]
        while stack:
            node = stack[-1]
            if node in nodes:
                stack.pop()
            elif isinstance(node, sympy.Poly):
                if node.domain.is_FiniteField:
                    raise InputError(f"the coefficients are in {node.domain}, and not rational")
                terms = [(e, self._expression(tree, c, nodes)) for e, c in node.terms()]
                bases = [self._expression(tree, base, nodes) for base in node.gens]
                nodes[node] = tree.polynomial(terms, bases)
            elif node.is_Rational or node.is_Float:
                nodes[node] = tree.number(node)
            elif node is sympy.I:
                nodes[node] = tree.add("unit")
            elif node.is_Add or node.is_Mul or node.is_Pow:
                if missing := [part for part in node.args if part not in nodes]:
                    stack += missing
                else:
                    kind = "sum" if node.is_Add else "product" if node.is_Mul else "power"
                    nodes[node] = tree.add(kind, *(nodes[part] for part in node.args))
            else:
                remedy = "give polynomials, equations and inequalities, and evaluate with doit()"
                if getattr(node, "is_number", False):
                    remedy = "write it as a root or a decimal; a decimal can split a multiple point"
                raise InputError(f"`{str(node):.60}` is not polynomial\nhelp: {remedy}")
        return nodes[root]

    def write(self, terms: Terms, symbols: Sequence[Any], radicals: Radicals, below: int) -> Any:
        import sympy

        def value(terms: Terms, bases: Sequence[Any], below: int = 1) -> Any:
            def term(exponents: Sequence[int], c: int) -> Any:
                powers = (base**e for base, e in zip(bases, exponents, strict=True) if e)
                return sympy.Mul(sympy.Rational(c, below), *powers)

            return sympy.Add(*(term(*pair) for pair in terms))

        roots: list[Any] = []
        for index, top, bottom in radicals:
            roots.append(sympy.root(value(top, roots) / value(bottom, roots), index))
        return value(terms, [*roots, *map(self.variable, symbols)], below)

    def symbol(self, given: Any) -> Any:
        return given

    def variable(self, symbol: Any) -> Any:
        import sympy

        return sympy.Symbol(symbol) if isinstance(symbol, str) else symbol

    def assumptions(self, symbol: Any) -> Mapping[str, bool]:
        return _consequences(_stated(symbol)) or {}

    def other_assumptions(self, symbol: Any, applied: Mapping[str, bool]) -> list[str]:
        stated, known, words = _stated(symbol), dict(applied), []
        # The strongest facts come first, and make the others needless.
        strength = {name: len(_consequences({name: stated[name]}) or {}) or 99 for name in stated}
        own = getattr(symbol, "_assumptions_orig", {})
        for name in sorted(stated, key=lambda n: (n not in own, -strength[n], len(n), n)):
            if (follows := _consequences(known)) is None:
                break
            if follows.get(name) != stated[name]:
                known[name] = stated[name]
                words.append(name if stated[name] else f"not {name}")
        return words


def _stated(symbol: Any) -> Mapping[str, bool]:
    import sympy

    if isinstance(symbol, sympy.core.function.AppliedUndef):
        facts = symbol.func.default_assumptions
    else:
        facts = getattr(symbol, "assumptions0", {})
    usual = ("commutative", True)
    return {
        name: fact for name, fact in facts.items() if fact is not None and (name, fact) != usual
    }


def _consequences(facts: Mapping[str, bool]) -> Mapping[str, bool] | None:
    """What follows for a complex number with these properties. None if there is no such number."""
    import sympy

    if facts.get("complex") is False:
        return None
    try:
        closure: Mapping[str, bool] = sympy.Symbol("t", **{**facts, "complex": True}).assumptions0
    except ValueError:
        return None
    return closure


def dialect_of(item: Any) -> Dialect | None:
    """The dialect of a polynomial, or None for a plain number."""
    sympy, kind = sys.modules.get("sympy"), type(item)
    if sympy is not None and isinstance(item, sympy.Basic):
        return SymPy()
    if isinstance(item, int | float | Fraction):
        return None
    if match := re.fullmatch(r"(fmp[zq])_(m?)poly", kind.__name__):
        if not match[2]:
            return Flint(("x",), match[1], None)
        context = item.context()
        return Flint(tuple(context.names()), match[1], context.ordering().name)
    if kind.__module__.startswith("sage.rings.polynomial"):
        ring = item.parent()
        if str(ring.base_ring()) not in ("Integer Ring", "Rational Field"):
            raise InputError(f"the coefficients must be in ZZ or QQ, and not in {ring.base_ring()}")
        return Sage(tuple(ring.variable_names()), ring)
    if hasattr(item, "_sympy_"):
        return SymPy()
    raise InputError(f"a {kind.__name__} is not a polynomial over the rationals, or a relation")


def named(symbols: Iterable[Any]) -> dict[str, Any]:
    """The symbols by distinct names that the library can write and read."""
    names: dict[str, Any] = {}
    pairs = [(str(symbol), symbol) for symbol in symbols]
    own = {text for text, _ in pairs}

    def order(pair: tuple[str, Any]) -> tuple[Any, ...]:
        facts = sorted(getattr(pair[1], "assumptions0", {}).items())
        return pair[0], getattr(pair[1], "dummy_index", math.inf), facts

    for text, symbol in sorted(pairs, key=order):
        name = "_".join(re.findall(r"[^\W_]+", re.sub(r"\[(?=\d)", "", text)))
        name = text if _native.is_name(text) else name
        count = 0
        while name in names or name != text and name in own or not _native.is_name(name):
            name, count = f"v{count}", count + 1
        names[name] = symbol
    return names
