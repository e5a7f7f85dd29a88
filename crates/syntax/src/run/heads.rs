//! Whether `name = ...` defines a polynomial, as `f = x^2` does, or is an equation, as `y = x^2` is.

use std::collections::{HashMap, HashSet};

use super::Machine;
use crate::dialect::Role;
use crate::error::{Result, quoted};
use crate::name::{is_greek, is_simple, is_usual, key, stem};
use crate::parse::Statement;
use crate::tree::{Id, Op};

/// What the whole text says about its names.
#[derive(Default)]
struct Evidence {
    /// The keys of the declared variables, and whether they are the only ones.
    declared: HashSet<String>,
    strict: bool,
    /// The names defined so far, and whether as constants.
    defined: HashMap<u32, bool>,
    /// There are more statements than equations, so some must be helpers.
    surplus: bool,
    /// Every statement has a head; and none uses a head.
    all_named: bool,
    all_unused: bool,
    /// Some statement only shows names.
    listing: bool,
    /// How many variables the right sides have, and how many of those are never heads.
    letters: usize,
    free: usize,
}

impl Machine<'_> {
    /// The name that a statement may define.
    fn head(&self, id: Id) -> Option<u32> {
        let (Op::Equals | Op::Define, &[target, _]) = self.tree.parts(id)? else {
            return None;
        };
        let Some((Op::Call, &[callee, list])) = self.tree.parts(target) else {
            return self.tree.name(target);
        };
        let tight = self.tree.span(callee).end == self.tree.span(list).start;
        let product = self.text(callee).starts_with(['x', 'y', 'z']) && !self.commanded;

        self.tree
            .name(callee)
            .filter(|_| tight && !product && self.tree.is_names(list))
    }

    /// How often a name occurs, but for heads.
    pub(super) fn uses(&self, name: u32) -> u32 {
        let known = &self.names[name];
        (known.alone + known.called).saturating_sub(self.slots[name as usize].heads)
    }

    /// Says of each statement whether it defines.
    pub(super) fn judge_heads(&mut self, statements: &[Statement]) -> Result<Vec<bool>> {
        let heads: Vec<_> = statements
            .iter()
            .map(|statement| self.head(statement.id))
            .collect();
        heads
            .iter()
            .flatten()
            .for_each(|&name| self.slot(name).heads += 1);
        let mut evidence = Evidence::default();
        if heads.iter().any(Option::is_some) && !self.commanded {
            evidence = self.evidence(statements, &heads);
        }
        let mut verdicts = Vec::new();
        for (&statement, head) in statements.iter().zip(heads) {
            let id = statement.id;
            let (op, target) = self.tree.parts(id).map_or((None, id), |(op, all)| {
                (Some(op), *all.first().unwrap_or(&id))
            });
            let unpacks = op == Some(Op::Equals)
                && self.tree.list(target).is_some()
                && (self.commanded
                    || self.role(self.body(id)).is_some()
                    || !evidence.declared.is_empty()
                        && self.tree.op(self.body(id)) != Some(Op::List));
            let defines = op == Some(Op::Define)
                || !statement.listed
                    && (unpacks
                        || self.commanded
                            && op == Some(Op::Equals)
                            && (head.is_some() || self.tree.op(target) == Some(Op::Call)))
                || head.map_or(Ok(false), |name| self.judge(&evidence, statement, name))?;
            if let Some(name) = head.filter(|_| defines && !self.commanded) {
                evidence
                    .defined
                    .insert(name, self.operands(self.body(id)).is_empty());
            } else if let Some(name) = head.filter(|_| !defines) {
                self.variables.equated.push(name);
            }
            verdicts.push(defines);
        }
        Ok(verdicts)
    }

    /// The names in a tree that are neither functions nor constants.
    fn operands(&mut self, id: Id) -> Vec<u32> {
        let mut names = self.tree.names(&[id]);
        names.retain(|&name| {
            self.names[name].word.is_none()
                && self.names[name].alone + u32::from(self.names[name].role.is_none()) > 0
        });
        names
    }

    fn evidence(&mut self, statements: &[Statement], heads: &[Option<u32>]) -> Evidence {
        let given = self.request.given();
        let mut evidence = Evidence {
            declared: given.map(|name| key(name)).collect(),
            strict: self.request.variables.is_some(),
            all_named: true,
            ..Evidence::default()
        };
        let mut count = 0;
        for (statement, head) in statements.iter().zip(heads) {
            let body = self.body(statement.id);
            let (op, role) = (self.tree.op(body), self.role(body));
            if op == Some(Op::Ring)
                || matches!(role, Some(Role::Symbols | Role::Ring | Role::Field))
            {
                evidence.strict |= op == Some(Op::Ring)
                    || role == Some(Role::Field) && !self.text(body).contains(['\'', '"']);
                let names = self.operands(statement.id).into_iter();
                evidence
                    .declared
                    .extend(names.map(|name| key(&self.names[name].spelling)));
            } else if !op.is_some_and(Op::is_condition)
                && !matches!(role, Some(Role::Harmless | Role::Assume | Role::Clear))
            {
                count += self.tree.list(body).map_or(1, <[Id]>::len);
                evidence.all_named &= head.is_some() || role == Some(Role::Print);
                evidence.listing |= self.tree.is_names(statement.id) || role == Some(Role::Print);
            }
        }
        evidence.surplus = count > self.request.expected;
        evidence.all_unused = heads.iter().flatten().all(|&name| self.uses(name) == 0);
        for name in (0..self.slots.len() as u32).filter(|&name| self.uses(name) > 0) {
            let (known, stem) = (&self.names[name], stem(&self.names[name].spelling));
            let letters = usize::from(known.role.is_none() || known.alone > 0)
                * if is_greek(stem) { 1 } else { stem.len() };
            evidence.letters += letters;
            evidence.free += letters * usize::from(self.slots[name as usize].heads == 0);
        }
        evidence
    }

    fn judge(&mut self, evidence: &Evidence, statement: Statement, head: u32) -> Result<bool> {
        let (target, body) = (self.tree.children(statement.id)[0], self.body(statement.id));
        let operands = self.operands(body);
        let (constant, name) = (operands.is_empty(), &self.names[head].spelling);
        let element = self.slots[head as usize].stem.unwrap_or(head);
        let (function, defined) = (
            self.tree.op(target) == Some(Op::Call),
            evidence.defined.get(&head),
        );
        let firm = match (self.tree.parts(body), self.role(body)) {
            (Some((Op::Same | Op::Ring | Op::Arrow | Op::Text | Op::Set | Op::And, _)), _) => true,
            (Some((Op::List, all)), _) => all.len() != 1,
            (_, Some(Role::Make(op))) => !op.is_arithmetic(),
            (_, Some(Role::Field)) => !self.text(body).ends_with(')'),
            (_, Some(Role::Poly | Role::Symbols | Role::Ring | Role::Harmless)) => true,
            _ => {
                function && !constant && defined.is_none()
                    || element != head && evidence.defined.contains_key(&element)
            }
        };
        let is_letter = |c: char| {
            let letter = c.to_string();
            "xyz".contains(c)
                || evidence.declared.contains(&letter)
                || self
                    .names
                    .find(&letter)
                    .is_some_and(|name| self.uses(name) > 0)
        };
        // With declared variables, `a2` is a power.
        let may_be_product = !is_simple(name)
            || name.starts_with(['x', 'y', 'z'])
            || evidence.strict && evidence.declared.contains(stem(name));
        let is_variable = evidence.declared.contains(&key(name))
            || operands.contains(&head)
            || may_be_product
                && stem(name).chars().all(is_letter)
                && !(self.role(body) == Some(Role::Derivative) && name.len() > 1);
        let (usual, once) = (is_usual(stem(name)), self.slots[head as usize].heads == 1);
        let helper = evidence.surplus
            && !statement.listed
            && (evidence.free > 1
                || evidence.free == 1 && (constant || evidence.listing)
                || self.request.exact);
        let remedy = "use --vars, or write `:=` for a name and `==` for an equation";
        Ok(match defined {
            _ if firm => true,
            // `f = 1` after `f = x + y` is an equation, but not so `f = f - 1`, or `r = 2` after `r = 1`.
            Some(_) if function => false,
            Some(&number) => {
                operands.contains(&head)
                    || number == constant && (number || !evidence.declared.is_empty())
            }
            None if is_variable => false,
            None if evidence.strict || helper || self.tree.is(body, Op::is_condition) => true,
            None if !once || self.uses(head) > 0 => usual && once && evidence.all_named,
            None if usual || !constant && !is_simple(name) && !is_greek(name) => true,
            None if constant || evidence.letters < 2 => false,
            None if matches!(stem(name), "p" | "q" | "e") => true,
            None if evidence.all_named && evidence.all_unused => {
                let shown = quoted(self.text(target));
                self.notes.push(format!("{shown} is read as the name of a polynomial; if it is a variable, list it in --vars"));
                true
            }
            None => {
                return self.fail(
                    target,
                    "{} may be a variable or the name of a polynomial",
                    remedy,
                );
            }
        })
    }
}
