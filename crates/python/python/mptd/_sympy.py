"""SymPy's expressions, and Sage's symbolic ones by way of those."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ._dialect import Dialect, Radicals
from ._errors import InputError, UnsupportedError
from ._tree import Terms, Tree

_SIGNS = {"==": "=", "!=": "!=", ">": ">", ">=": ">=", "<": ">", "<=": ">="}


@dataclass(frozen=True)
class SymPy(Dialect):
    """SymPy's expressions, polynomials and relations."""

    def symbols(self, items: Sequence[Any], given: Sequence[Any]) -> list[Any]:
        import sympy

        return [leaf for leaf in _leaves(items, given) if not isinstance(leaf, sympy.CRootOf)]

    def roots(self, items: Sequence[Any]) -> list[tuple[Any, list[int]]]:
        import sympy

        found = (leaf for leaf in _leaves(items, []) if isinstance(leaf, sympy.CRootOf))
        ordered = sorted(found, key=sympy.default_sort_key)
        return [(root, [*map(int, reversed(root.poly.all_coeffs()))]) for root in ordered]

    def relations(self, tree: Tree, item: Any, nodes: dict[Any, int]) -> list[tuple[str, int]]:
        import sympy

        item = _plain(sympy.sympify(item, strict=True))
        if item is sympy.true or isinstance(item, sympy.And):
            return [r for part in item.args for r in self.relations(tree, part, nodes)]
        if item is sympy.false:
            return [("=", tree.integer(1))]
        if not isinstance(item, sympy.Rel):
            return [("=", self._expression(tree, item, nodes))]
        left, right = reversed(item.args) if item.rel_op.startswith("<") else item.args
        sign = _SIGNS[item.rel_op]
        if sign.startswith(">") and (left is sympy.oo or right is -sympy.oo):
            # An infinite bound says only that the other side is real.
            side = right if left is sympy.oo else left
            return [(">", self._expression(tree, side**2 + 1, nodes))]
        if sign.startswith(">") and (left is -sympy.oo or right is sympy.oo):
            return [("=", tree.integer(1))]
        sides = [self._expression(tree, side, nodes) for side in (left, right)]
        return [(sign, tree.difference(*sides))]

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
            elif (plain := _plain(node)) is not node:
                nodes[node] = self._expression(tree, plain, nodes)
            elif isinstance(node, sympy.CRootOf):
                nodes[node] = self._expression(tree, _in_radicals(node), nodes)
            elif node.is_Pow and _is_odd_root_of_negative(node):
                # The reader asks which root is meant. SymPy's is the principal one.
                size = self._expression(tree, sympy.Pow(-node.base, node.exp), nodes)
                turn = tree.add("power", tree.add("unit"), tree.number(2 * node.exp))
                nodes[node] = tree.add("product", size, turn)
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
                    remedy = (
                        "write it as a root or a decimal, or list it in `parameters`; a decimal "
                        "can split a multiple point"
                    )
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

    def from_sympy(self, expression: Any) -> Any:
        """An expression of SymPy as the caller gets it back."""
        return expression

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


def meeting_assumptions(solutions: list[dict[Any, Any]]) -> list[dict[Any, Any]]:
    """As `sympy.solve` does, drops the solutions that are known to contradict an assumption."""
    from sympy.core.assumptions import check_assumptions

    def may_hold(symbol: Any, value: Any) -> bool:
        facts = _stated(symbol)
        return not facts or check_assumptions(value, **facts) is not False

    return [s for s in solutions if all(may_hold(*pair) for pair in s.items())]


def _leaves(items: Sequence[Any], given: Sequence[Any]) -> Iterator[Any]:
    """The symbols, the roots of polynomials and the `given` expressions that occur, once each."""
    import sympy
    from sympy.matrices.expressions.matexpr import MatrixElement

    kinds = sympy.Symbol | sympy.Indexed | sympy.CRootOf | MatrixElement
    is_expression = [isinstance(item, sympy.Basic) or hasattr(item, "_sympy_") for item in items]
    pairs = zip(items, is_expression, strict=True)
    stack, seen = [sympy.sympify(item, strict=True) for item, is_one in pairs if is_one], set()
    while stack:
        if (node := stack.pop()) in seen:
            continue
        seen.add(node)
        if (plain := _plain(node)) is not node:
            stack.append(plain)
        elif isinstance(node, kinds) or node in given:
            yield node
        elif isinstance(node, sympy.Poly):
            stack += [*node.gens, *node.free_symbols_in_domain, *node.atoms(sympy.CRootOf)]
        else:
            stack += node.args


def _plain(node: Any) -> Any:
    """The same in radicals and relations between scalars, if it is written otherwise."""
    import sympy

    if node.is_Add or node.is_Mul or node.is_Pow or node.is_Symbol or node.is_Rational:
        return node
    if isinstance(node, sympy.AlgebraicNumber):
        return node.as_expr()
    if node is sympy.GoldenRatio or node is sympy.TribonacciConstant:
        return node.expand(func=True)
    if isinstance(node, sympy.CRootOf) and node.poly.degree() == 2:
        return sympy.rootof(node.poly, node.index, radicals=True)
    if isinstance(node, sympy.Contains) and isinstance(node.args[1], sympy.Interval):
        return node.args[1].as_relational(node.args[0])
    if isinstance(node, sympy.Eq) and all(side.is_Matrix for side in node.args):
        left, right = (side.as_explicit() for side in node.args)
        return sympy.And(*(sympy.Eq(entry, 0, evaluate=False) for entry in left - right))
    return node


def _is_odd_root_of_negative(power: Any) -> bool:
    if not (power.exp.is_Rational and power.exp.q > 1 and power.exp.q % 2):
        return False
    return bool(power.base.is_number and power.base.is_negative)


def _in_radicals(root: Any) -> Any:
    """A root of a polynomial as a formula, for the calls that take no further unknown."""
    import sympy

    found = sympy.roots(root.poly, multiple=True, trig=False)
    if len(found) == root.poly.degree():
        # The root is the one of these that lies much nearer to it than all others.
        value = root.eval_approx(30)
        (near, formula), (far, _), *_ = sorted(
            ((abs((f.evalf(60) - value).evalf(30)), f) for f in found), key=lambda pair: pair[0]
        )
        if far > 1e-20 * abs(value) > near and not formula.atoms(sympy.Function):
            return formula
    raise UnsupportedError(
        f"only `solve` takes {root}, for which no formula in radicals is known\n"
        "help: make it an unknown, with its polynomial as a further equation"
    )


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


@dataclass(frozen=True)
class SageSymbolic(SymPy):
    """The expressions and relations of Sage's symbolic ring."""

    def write(self, terms: Terms, symbols: Sequence[Any], radicals: Radicals, below: int) -> Any:
        plain = [*map(SymPy().variable, symbols)]
        return SymPy().write(terms, plain, radicals, below)._sage_()

    def symbol(self, given: Any) -> Any:
        return given._sympy_() if hasattr(given, "_sympy_") else given

    def from_sympy(self, expression: Any) -> Any:
        return expression._sage_()

    def variable(self, symbol: Any) -> Any:
        return super().variable(symbol)._sage_()
