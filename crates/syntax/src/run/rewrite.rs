//! Substitution and derivatives, on trees.

use std::collections::HashMap;

use super::refusals::harmless;
use super::{Call, Interpreter};
use crate::dialect::Language;
use crate::error::{Result, Span};
use crate::name::natural_order;
use crate::tree::{Id, Node, Op};

/// Variables, and what takes their places.
type Rules = Vec<(usize, Id)>;

impl Interpreter<'_> {
    /// Maps a tree from the leaves up, without recursion. `rule` gives the image of a node, if it has
    /// one, from the images of its children.
    fn rewrite(
        &mut self,
        root: Id,
        rule: impl Fn(&mut Self, Id, &[Option<Id>]) -> Result<Option<Id>>,
    ) -> Result<Option<Id>> {
        let mut images = HashMap::new();
        let image = |this: &mut Self, images: &HashMap<Id, Id>, id| match this.tree.op(id) {
            Some(_) => Ok(images.get(&id).copied()),
            None => rule(this, id, &[]),
        };
        for (id, _) in self.tree.stages(&[root], 1, |_, _| {}) {
            self.check_memory(0, root)?;
            let children = self.tree.children(id).to_vec().into_iter();
            let children = children
                .map(|child| image(self, &images, child))
                .collect::<Result<Vec<_>>>()?;
            images.extend(rule(self, id, &children)?.map(|image| (id, image)));
        }
        image(self, &images, root)
    }

    pub(super) fn raise(&mut self, base: Id, power: u32, span: Span) -> Id {
        if power == 1 {
            return base;
        }
        let exponent = self.tree.leaf(Node::Small(power), span);
        self.tree.branch(Op::Power, &[base, exponent], span)
    }

    /// Replaces all the variables at once.
    pub(super) fn substitute(&mut self, root: Id, rules: &[(usize, Id)]) -> Result<Id> {
        if rules.is_empty() {
            return Ok(root);
        }
        let image = self.rewrite(root, |this, id, images| {
            let span = this.tree.span(id);
            Ok(match this.tree.node(id) {
                Node::Symbol(name, power) => {
                    let rule = rules
                        .iter()
                        .find(|rule| Some(rule.0) == this.slots[name as usize].variable);
                    rule.map(|rule| this.raise(rule.1, power, span))
                }
                Node::Branch(op, ..) if images.iter().any(Option::is_some) => {
                    let pairs = images.iter().zip(this.tree.children(id));
                    let children: Vec<_> = pairs.map(|(new, &old)| new.unwrap_or(old)).collect();
                    Some(this.tree.branch(op, &children, span))
                }
                _ => None,
            })
        })?;
        Ok(image.unwrap_or(root))
    }

    /// A number that two trees share if they are written alike.
    pub(super) fn fingerprint(&mut self, root: Id) -> u64 {
        use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
        let (mut known, hasher) = (HashMap::new(), BuildHasherDefault::<DefaultHasher>::new());
        let stages = self.tree.stages(&[root], 1, |_, _| {});
        let of = |known: &HashMap<Id, u64>, id| match self.tree.node(id) {
            Node::Branch(..) => known.get(&id).copied().unwrap_or_default(),
            Node::Digits | Node::Decimal => hasher.hash_one(self.text(id)),
            leaf => hasher.hash_one(leaf),
        };
        for (id, _) in stages {
            let children: Vec<_> = self
                .tree
                .children(id)
                .iter()
                .map(|&child| of(&known, child))
                .collect();
            known.insert(id, hasher.hash_one((self.tree.op(id), children)));
        }
        of(&known, root)
    }

    /// Some values, with each list replaced by its elements.
    fn all_elements(&self, values: &[Id]) -> Vec<Id> {
        (values.iter().flat_map(|&id| self.tree.elements(id))).collect()
    }

    /// The rules in values such as `x = 1`, `x -> 1`, `x: 1` and `(x, 1)`, and lists of them.
    pub(super) fn rules(&mut self, values: &[Id], span: Span) -> Result<Rules> {
        let mut rules = Vec::new();
        for rule in self.all_elements(values) {
            let sides = match self.tree.parts(rule) {
                Some((Op::Function, &[left, right])) => {
                    Some((self.evaluate(left)?, self.evaluate(right)?))
                }
                Some((Op::Equals | Op::Same | Op::Define | Op::List | Op::Set, &[left, right])) => {
                    Some((left, right))
                }
                _ => None,
            };
            let Some((variable, right)) =
                sides.and_then(|(left, right)| Some((self.variable_of(left)?, right)))
            else {
                return span.fail(
                    "the substitution {} is not understood",
                    "replace variables alone",
                );
            };
            rules.push((variable, self.scalar(right, right)?));
        }
        Ok(rules)
    }

    pub(super) fn substitution_call(&mut self, call: &Call) -> Result<Id> {
        let mut values = self.values(&call.arguments)?;
        values.retain(|&id| self.tree.op(id) != Some(Op::Ring));
        let is_variables = |&id: &Id| {
            self.tree
                .elements(id)
                .iter()
                .all(|&id| self.variable_of(id).is_some())
        };
        let paired = values.len() % 2 == 1 && values.iter().skip(1).step_by(2).all(is_variables);
        let is_rule = |&id: &Id| matches!(self.tree.op(id), Some(Op::Equals | Op::Same));
        // Maple and Maxima put the rules first, and Maxima has `subst(1, x, f)`.
        let ruled = values
            .first()
            .is_some_and(|&first| self.tree.elements(first).iter().all(is_rule));
        if !call.method && matches!(&*call.name, "subs" | "subst") && ruled && !paired {
            values.rotate_right(1);
        } else if let &[first, variable, _] = &values[..]
            && call.name == "subst"
            && paired
            && (self.dialect.is(Language::Maxima)
                || !self.mentions(first, self.variable_of(variable)))
        {
            values.swap(0, 2);
        }
        let Some((&target, rest)) = values.split_first() else {
            return call.misused();
        };
        // MATLAB's `subs(f)` puts in whatever has a value by now.
        if rest.is_empty() && call.name == "subs" {
            return call.misused();
        }
        let mut rest = rest.to_vec();
        if paired {
            let mut pairs = Vec::new();
            for pair in rest.chunks(2) {
                let [old, new] = [pair[0], pair[1]].map(|id| self.tree.elements(id));
                if old.len() != new.len() {
                    return call.misused();
                }
                pairs.extend(
                    old.into_iter()
                        .zip(new)
                        .map(|(a, b)| self.tree.join(Op::Equals, a, b)),
                );
            }
            rest = pairs;
        }
        let rules = self.rules(&rest, call.span)?;
        for (at, &(_, value)) in rules.iter().enumerate() {
            let mut others = rules[..at].iter().chain(&rules[at + 1..]);
            if others.any(|rule| self.mentions(value, Some(rule.0))) {
                let cause = "the substitutions in {} may be made at once or in turn";
                return call.span.fail(cause, "make one at a time");
            }
        }
        let target = self.unapplied(target, call.span)?;
        self.substitute(target, &rules)
    }

    /// A function as its value at its own parameters, and anything else as it is.
    pub(super) fn unapplied(&mut self, value: Id, span: Span) -> Result<Id> {
        match self.tree.op(value) {
            Some(Op::Function) => self.apply(value, None, span),
            _ => Ok(value),
        }
    }

    fn mentions(&mut self, id: Id, variable: Option<usize>) -> bool {
        self.tree
            .names(&[id])
            .iter()
            .any(|&name| self.slots[name as usize].variable == variable)
    }

    fn derivative(&mut self, root: Id, variable: usize) -> Result<Id> {
        let image = self.rewrite(root, |this, id, images| this.derive(id, images, variable))?;
        Ok(image.unwrap_or_else(|| self.tree.leaf(Node::Small(0), self.tree.span(root))))
    }

    /// The derivative of a node from those of its children. None is 0.
    fn derive(&mut self, id: Id, derived: &[Option<Id>], variable: usize) -> Result<Option<Id>> {
        let (span, children) = (self.tree.span(id), self.tree.children(id).to_vec());
        let changing = derived.iter().flatten().count();
        let (op, operands) = match (self.tree.node(id), derived) {
            (Node::Symbol(name, power), _) if self.slot(name).variable == Some(variable) => {
                let factors = [Node::Small(power), Node::Symbol(name, power - 1)];
                let factors = factors.into_iter().take(power.min(2) as usize);
                (
                    Op::Product,
                    factors.map(|node| self.tree.leaf(node, span)).collect(),
                )
            }
            (Node::Branch(op, ..), _) if !op.is_arithmetic() => {
                let zero = self.tree.leaf(Node::Small(0), span);
                (
                    op,
                    derived.iter().map(|image| image.unwrap_or(zero)).collect(),
                )
            }
            _ if changing == 0 => return Ok(None),
            (Node::Branch(Op::Sum, ..), _) => {
                (Op::Sum, derived.iter().flatten().copied().collect())
            }
            (Node::Branch(Op::Inverse, ..), &[Some(inner)]) => (Op::Negated, vec![inner, id, id]),
            (Node::Branch(Op::Power, ..), _) if self.whole(children[1]) == Some(0) => {
                return Ok(None);
            }
            (Node::Branch(Op::Power, ..), &[Some(inner), None]) => {
                let one = self.tree.leaf(Node::Small(1), span);
                let less = [children[1], self.tree.branch(Op::Negated, &[one], span)];
                let whole = self.whole(children[1]);
                let less = match whole.and_then(|n| u32::try_from(n - 1).ok()) {
                    Some(less) => self.tree.leaf(Node::Small(less), span),
                    None => (self.tree).branch(Op::Sum, &less, self.tree.span(children[1])),
                };
                let lower = self.tree.branch(Op::Power, &[children[0], less], span);
                (Op::Product, vec![children[1], lower, inner])
            }
            (Node::Branch(op @ (Op::Product | Op::Negated | Op::Run), ..), _) => {
                self.check_memory(changing * children.len(), id)?;
                let terms = derived.iter().enumerate().filter_map(|(at, image)| {
                    let factors = [&children[..at], &[(*image)?], &children[at + 1..]].concat();
                    Some(self.tree.branch(op, &factors, span))
                });
                (Op::Sum, terms.collect())
            }
            _ => {
                return span.fail(
                    "{} is not polynomial",
                    "keep variables out of roots and exponents",
                );
            }
        };
        Ok(Some(self.tree.branch(op, &operands, span)))
    }

    /// `diff(f, x, 2, y)`, `D[f, {x, 2}]`, `D[f, {{x, y}}]`, and Macaulay2's `diff(x, f)`.
    pub(super) fn derivative_call(&mut self, call: &Call) -> Result<Id> {
        let mut values = self.values(&call.arguments)?;
        if let [first, second] = values[..]
            && self.variable_of(first).is_some()
            && self.tree.is(second, Op::is_arithmetic)
                | matches!(self.tree.node(second), Node::Symbol(_, 2..))
        {
            values.swap(0, 1);
        }
        let mut value = self.unapplied(values.remove(0), call.span)?;
        let mut last = None;
        if let [list] = values[..]
            && let Some(inner) = self.tree.list(list)
        {
            match *inner {
                [names] if self.tree.list(names).is_some() => {
                    return self.gradient(value, names, call);
                }
                _ if call.name == "differentiate" => return self.gradient(value, list, call),
                _ => {}
            }
        } else if values.is_empty()
            && let [only] = self.symbols_in(value)[..]
        {
            values.push(only);
        }
        for id in self.all_elements(&values) {
            let (variable, times) = match (self.variable_of(id), last.take(), self.whole(id)) {
                (Some(variable), ..) => (*last.insert(variable), 1),
                (_, Some(variable), Some(order @ 1..=64)) => (variable, order - 1),
                _ => return call.misused(),
            };
            for _ in 0..times {
                value = self.derivative(value, variable)?;
            }
        }
        if values.is_empty() {
            call.misused()
        } else {
            Ok(value)
        }
    }

    pub(super) fn gradient_call(&mut self, call: &Call) -> Result<Id> {
        let value = self.evaluate(call.arguments[0])?;
        let value = self.unapplied(value, call.span)?;
        let names = match call.arguments[1..] {
            [names] => self.evaluate(names)?,
            [] => {
                let names = self
                    .variables
                    .generators
                    .clone()
                    .unwrap_or_else(|| self.symbols_in(value));
                self.tree.branch(Op::List, &names, call.span)
            }
            _ => return call.misused(),
        };
        self.gradient(value, names, call)
    }

    fn gradient(&mut self, value: Id, names: Id, call: &Call) -> Result<Id> {
        // The Jacobian matrix of a system is no part of it.
        if self.tree.list(value).is_some_and(|all| all.len() > 1) {
            return Err(harmless(call.span));
        }
        let (value, mut all) = (self.scalar(value, call.arguments[0])?, Vec::new());
        for name in self.flatten(names, false)? {
            let Some(variable) = self.variable_of(name) else {
                return call.misused();
            };
            all.push(self.derivative(value, variable)?);
        }
        let op = if call.name.starts_with("jacob") {
            Op::Set
        } else {
            Op::List
        };
        Ok(self.tree.branch(op, &all, call.span))
    }

    /// The variables of a value, in natural order.
    fn symbols_in(&mut self, value: Id) -> Vec<Id> {
        let mut names = self.tree.distinct(&[value]);
        names.sort_by(|&a, &b| natural_order(&self.names[a].spelling, &self.names[b].spelling));
        let span = self.tree.span(value);
        names
            .into_iter()
            .map(|name| self.tree.leaf(Node::Symbol(name, 1), span))
            .collect()
    }
}
