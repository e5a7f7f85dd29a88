//! The values of expressions, relations and lists.

use super::Interpreter;
use crate::STAGE;
use crate::dialect::{self, Language};
use crate::error::{Resource, Result, Span, ambiguous_division, two_exponents};
use crate::tree::{Id, Node, Op};

/// The depth of recursion at which a tree is cut into stages, and at which calls are given up.
const STAGED: u32 = 48;
const DEEPEST: u32 = 200;

impl Interpreter<'_> {
    /// The value of a node. If none of its names is defined, that is the node itself.
    #[inline]
    pub(super) fn evaluate(&mut self, id: Id) -> Result<Id> {
        match self.tree.node(id) {
            Node::Symbol(name, _) if self.is_plain(name) => Ok(id),
            Node::Symbol(name, power) => self.symbol(name, power, self.tree.span(id)),
            Node::Branch(op, ..) => self.descend(id, op),
            Node::Invalid(_) => self.tree.valid(id),
            _ => Ok(id),
        }
    }

    fn descend(&mut self, id: Id, op: Op) -> Result<Id> {
        if !self.staged.is_empty()
            && let Some(value) = self.staged.get(&id)
        {
            return value.clone();
        }
        if id.is_multiple_of(256) || !op.is_arithmetic() {
            self.check_memory(0, id)?;
        }
        if self.depth >= DEEPEST {
            return self.fail(id, "{} calls too many functions, or itself", "write it out");
        }
        self.depth += 1;
        let mut stages = Vec::new();
        if self.depth == STAGED && self.staged.is_empty() {
            stages = self.tree.stages(&[id], STAGE, |_, _| {});
        }
        for &(stage, _) in &stages {
            let value = self.evaluate(stage);
            self.staged.insert(stage, value);
        }
        let value = if op.is_arithmetic() {
            self.arithmetic(id, op)
        } else {
            self.structure(id, op)
        };
        if !stages.is_empty() {
            self.staged.clear();
        }
        self.depth -= 1;
        value
    }

    /// Checks that there is room for the trees, and so many more nodes.
    pub(super) fn check_memory(&self, more: usize, id: Id) -> Result<()> {
        let bytes = self.tree.bytes().saturating_add(more.saturating_mul(48));
        self.context
            .guard
            .check(Resource::Memory, bytes, self.tree.span(id))
    }

    fn arithmetic(&mut self, id: Id, op: Op) -> Result<Id> {
        let count = self.tree.children(id).len();
        let mut changed: Option<Vec<Id>> = None;
        for at in 0..count {
            let child = self.tree.children(id)[at];
            if op != Op::Inverse && self.is_plain_term(child) {
                continue;
            }
            let mut value = self.evaluate(child)?;
            if value == child && self.tree.is_scalar(value) && op != Op::Inverse {
                continue;
            }
            let span = self.tree.span(child);
            let juxtaposed = self.tree.op(value) == Some(Op::Run) && self.tree.span(value) == span;
            match (op, at) {
                (Op::Sum, _) if count == 1 => return Ok(value),
                (Op::Sum, 0) if self.tree.op(value) == Some(Op::Set) => {
                    return self.joined(value, id);
                }
                (Op::Sum, _)
                    if self.tree.op(value) == Some(Op::Set)
                        && self.tree.op(child) != Some(Op::List) =>
                {
                    return span.fail("the list {} is added to a polynomial", "put the list first");
                }
                (Op::Power, 0) if juxtaposed => {
                    let mut factors = self.tree.children(value).to_vec();
                    let exponent = self.polynomial(self.tree.children(id)[1])?;
                    if let Some(last) = factors.last_mut() {
                        // With declared variables, `x2` has an exponent of its own.
                        if matches!(self.tree.node(*last), Node::Symbol(_, 2..)) {
                            return Err(two_exponents(self.tree.span(exponent)));
                        }
                        *last = self
                            .tree
                            .branch(Op::Power, &[*last, exponent], self.tree.span(id));
                    }
                    return Ok(self.tree.branch(Op::Run, &factors, self.tree.span(id)));
                }
                (Op::Power | Op::Root, _) if juxtaposed => {
                    return span.fail(
                        "it is ambiguous how much of {} is meant here",
                        "add brackets",
                    );
                }
                (Op::Inverse, _) if juxtaposed => return Err(ambiguous_division(span)),
                (Op::Inverse, _) => self.check_not_differential(child)?,
                _ => {}
            }
            value = self.scalar(value, child)?;
            if value != child {
                changed.get_or_insert_with(|| self.tree.children(id).to_vec())[at] = value;
            }
        }
        Ok(changed.map_or(id, |children| {
            self.tree.branch(op, &children, self.tree.span(id))
        }))
    }

    /// Whether a node is a product of numbers and variables, as most of a long text is.
    #[inline]
    fn is_plain_term(&self, id: Id) -> bool {
        let is_plain = |&id: &Id| match self.tree.node(id) {
            Node::Symbol(name, _) => self.is_plain(name),
            node => matches!(node, Node::Small(_) | Node::Digits),
        };
        matches!(self.tree.parts(id), Some((Op::Product | Op::Negated, all)) if all.iter().all(is_plain))
    }

    /// The rest of a sum that starts with an ideal, or with one of Python's lists.
    fn joined(&mut self, first: Id, sum: Id) -> Result<Id> {
        let mut elements = self.tree.elements(first);
        for at in 1..self.tree.children(sum).len() {
            let term = self.evaluate(self.tree.children(sum)[at])?;
            elements.extend(self.tree.elements(term));
            self.check_memory(elements.len(), sum)?;
        }
        Ok(self.tree.branch(Op::Set, &elements, self.tree.span(sum)))
    }

    pub(super) fn polynomial(&mut self, id: Id) -> Result<Id> {
        let value = self.evaluate(id)?;
        self.scalar(value, id)
    }

    /// A value as one polynomial, which a list of one element or a function may stand for. A refusal
    /// points to `source`.
    pub(super) fn scalar(&mut self, mut value: Id, source: Id) -> Result<Id> {
        let span = self.tree.span(source);
        for _ in 0..1 << 16 {
            value = match self.tree.parts(value) {
                None => return Ok(value),
                Some((op, _)) if op.is_arithmetic() => return Ok(value),
                Some((op, &[only])) if op.is_list() => only,
                Some((Op::Function, _)) => self.apply(value, None, span)?,
                _ => break,
            };
        }
        match (self.tree.op(value), self.tree.parts(source)) {
            (Some(Op::Ring), _) => {
                let cause = "only a plain polynomial ring is supported";
                Span {
                    start: span.end,
                    ..span
                }
                .fail(cause, "declare all variables at once, with no quotient")
            }
            (_, Some((Op::List, &[a, b, ..]))) => {
                let remedy =
                    "write decimals with a point, as in 0.5, and leave out thousands separators";
                self.between(a, b)
                    .fail("a comma cannot stand inside a polynomial", remedy)
            }
            (_, Some((op, &[a, b]))) if op.is_relation() => {
                let remedy = "keep `=` outside all brackets, and put a comma between relations";
                self.between(a, b).fail("{} cannot stand here", remedy)
            }
            _ => span.fail(
                "{} is a list or a relation, where a polynomial is needed",
                "write each equation out",
            ),
        }
    }

    /// The sign between two nodes.
    pub(super) fn between(&self, left: Id, right: Id) -> Span {
        let start = self.tree.span(left).end as usize;
        let sign = self
            .text
            .get(start..self.tree.span(right).start as usize)
            .unwrap_or_default();
        let start = start + sign.len() - sign.trim_start().len();
        Span::new(start, start + sign.trim().len())
    }

    fn structure(&mut self, id: Id, op: Op) -> Result<Id> {
        let span = self.tree.span(id);
        match (op, &self.tree.children(id).to_vec()[..]) {
            (Op::List | Op::And | Op::Set, _) => {
                let values = self.arguments(id)?;
                let joins = self.text(id).starts_with('[') && self.dialect.is(Language::Python);
                Ok(self
                    .tree
                    .branch(if joins { Op::Set } else { op }, &values, span))
            }
            (Op::Text, &[inside]) => {
                let list = self.evaluate(inside)?;
                Ok(<[Id; 1]>::try_from(self.tree.children(list)).map_or(list, |[only]| only))
            }
            (Op::Call, &[callee, list]) => self.call(callee, list, span),
            (Op::Member, &[owner, member]) => self.member(owner, member, span),
            (Op::Coefficient, &[number]) => {
                let number = self.polynomial(number)?;
                self.ambiguities.coefficient.get_or_insert(span);
                if self.is_constant(number) {
                    Ok(number)
                } else {
                    Err(ambiguous_division(span))
                }
            }
            (Op::Arrow, parts) => Ok(self.tree.branch(Op::Function, parts, span)),
            (Op::Ring, &[names, field, ref options @ ..]) => self.ring(names, field, options),
            (Op::Assuming, &[body, assumption]) => self.assuming(assumption, body),
            (Op::Replace, &[body, rules]) => {
                let (body, rules) = (self.evaluate(body)?, self.evaluate(rules)?);
                let rules = self.rules(&[rules], span)?;
                self.substitute(body, &rules)
            }
            (Op::Range | Op::Define, &[left, right]) => {
                let sides = [self.evaluate(left)?, self.evaluate(right)?];
                Ok(self.tree.branch(op, &sides, span))
            }
            (_, &[left, right]) if op.is_relation() => self.relation(op, left, right, span),
            _ => span.fail("{} cannot stand here", "write the equations out"),
        }
    }

    /// The values of the elements of a list.
    pub(super) fn arguments(&mut self, list: Id) -> Result<Vec<Id>> {
        let elements = self.tree.children(self.tree.valid(list)?).to_vec();
        self.values(&elements)
    }

    pub(super) fn values(&mut self, nodes: &[Id]) -> Result<Vec<Id>> {
        nodes.iter().map(|&id| self.evaluate(id)).collect()
    }

    /// The value of a relation. Messages point to the whole of an equation, and to the sign of a condition.
    pub(super) fn relation(&mut self, op: Op, left: Id, right: Id, mut span: Span) -> Result<Id> {
        if op.is_condition() && self.tree.span(left).start == span.start {
            span = self.between(left, right);
        }
        if op == Op::Equals && self.tree.op(right) == Some(Op::Equals) {
            return self.chain(left, right, span);
        }
        let (value, text) = (self.evaluate(left)?, self.text(right));
        let bounds = match (op, self.tree.parts(right)) {
            (Op::Equals | Op::Within, Some((Op::Range, &[low, high]))) => {
                [(low, false), (high, false)]
            }
            (Op::Within, Some((Op::List, &[low, high]))) if text.starts_with(['(', '[']) => {
                [(low, text.starts_with('(')), (high, text.ends_with(')'))]
            }
            (Op::Within, _) => return self.restriction(Some(value), right),
            _ => {
                let other = self.evaluate(right)?;
                return self.compare(op, [(value, left), (other, right)], span);
            }
        };
        let mut conditions = Vec::new();
        for ((bound, open), ops) in bounds
            .into_iter()
            .zip([[Op::AtLeast, Op::Greater], [Op::AtMost, Op::Less]])
        {
            if !dialect::lists(
                "infinity Infinity Inf oo \\infty ∞",
                self.text(bound).trim_start_matches(['+', '-']),
            ) {
                let sides = [(value, left), (self.evaluate(bound)?, bound)];
                conditions.push(self.compare(ops[usize::from(open)], sides, span)?);
            }
        }
        Ok(self.tree.branch(Op::And, &conditions, span))
    }

    /// `a = b = c` as `a = b` and `b = c`, unless b may be the end of one equation and the start of
    /// another: `x + y = 3 x - y = 1`.
    fn chain(&mut self, left: Id, rest: Id, span: Span) -> Result<Id> {
        let [middle, right] = [0, 1].map(|at| self.tree.children(rest)[at]);
        let (text, words) = (self.text(middle), self.text(middle).split_whitespace());
        let juxtaposed = words.clone().zip(words.skip(1)).any(|(before, after)| {
            before.ends_with(|c: char| c.is_alphanumeric() || c == ')')
                && (after.starts_with(|c: char| c.is_alphanumeric() || c == '(')
                    || after.len() > 1 && after.starts_with('-'))
        });
        let span_of_first = self.tree.span(left).to(self.tree.span(middle));
        let first = self.relation(Op::Equals, left, middle, span_of_first)?;
        if juxtaposed || text.contains(crate::ends_line) {
            let remedy = "put a comma between equations, and write `*` for a product in a chain";
            return (self.between(middle, right)).fail(
                "{} may continue a chain, or belong to another equation",
                remedy,
            );
        }
        self.ambiguities.chained = true;
        let rest = self.evaluate(rest)?;
        Ok(self.tree.branch(Op::And, &[first, rest], span))
    }

    /// Relates two values, each with its source, element by element if they are lists.
    fn compare(&mut self, op: Op, sides: [(Id, Id); 2], span: Span) -> Result<Id> {
        let mut all = [Vec::new(), Vec::new()];
        for ((value, source), all) in sides.into_iter().zip(&mut all) {
            let value = self.unapplied(value, span)?;
            for element in self.tree.elements(value) {
                all.push(self.scalar(element, source)?);
            }
        }
        let [left, right] = all;
        // In `x = (0,5)` the comma is more likely part of a number.
        if left.is_empty() || right.len() != left.len() && right.len() != 1 {
            self.scalar(sides[1].0, sides[1].1)?;
            self.scalar(sides[0].0, sides[0].1)?;
        }
        let pairs = left.into_iter().zip(right.into_iter().cycle());
        let relations: Vec<_> = pairs
            .map(|(a, b)| self.tree.branch(op, &[a, b], span))
            .collect();
        Ok(self.tree.sequence(&relations, span))
    }

    /// All that is in a value and its lists. A function stands for its value at its own parameters.
    pub(super) fn flatten(&mut self, value: Id, functions: bool) -> Result<Vec<Id>> {
        let (mut pending, mut leaves, mut steps) = (vec![value], Vec::new(), 0);
        while let Some(id) = pending.pop() {
            steps += 1;
            self.check_memory(steps + pending.len(), id)?;
            match self.tree.parts(id) {
                Some((op, elements)) if op.is_list() => pending.extend(elements.iter().rev()),
                Some((Op::Function, _)) if functions => {
                    pending.push(self.apply(id, None, self.tree.span(id))?)
                }
                _ => leaves.push(id),
            }
        }
        Ok(leaves)
    }
}
