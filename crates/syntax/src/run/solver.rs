//! A solver's call: its equations, its unknowns and its restrictions.

use super::refusals::{harmless, second_call, unknown_assumption, unknown_option};
use super::{Call, Interpreter, Query};
use crate::dialect::{self, Language, Role, Solver, domain, lists};
use crate::error::{Fault, Result, Span, quoted};
use crate::name::{is_greek, stem};
use crate::tree::{Id, Node, Op};

impl Interpreter<'_> {
    /// Records what a solver is asked. The call has no value, so this always gives a refusal, which is
    /// marked [`Fault::Answered`] if the call is understood.
    pub(super) fn solver(&mut self, call: &Call, kind: Solver) -> Result<Id> {
        let Some((&first, rest)) = call.arguments.split_first() else {
            return call.misused();
        };
        if kind == Solver::Curve && self.context.expected != Some(1) {
            return (call.span).fail(
                "{} is about a curve, and solves no system",
                "use `mptd curve`",
            );
        }
        let value = self
            .evaluate(first)
            .map_err(|refusal| match refusal.fault {
                Fault::Harmless if kind != Solver::Ideal => refusal.with(Fault::Refused),
                // Solving one equation and putting its answer in another is not one question.
                Fault::Answered
                    if kind != Solver::Ideal
                        && (!self.only_shows(first, 0)
                            || (self.question.as_ref()).is_some_and(|q| q.relations.len() < 2)) =>
                {
                    second_call(call.span)
                }
                _ => refusal,
            })?;
        let value = self.unapplied(value, call.span)?;
        let listed = self.tree.list(value).is_some();
        // A quotient of ideals, and a normal form.
        if self.tree.op(value) == Some(Op::Define) || call.name == "reduce" && !call.square {
            return call.misused();
        }
        if kind == Solver::Ideal && !listed {
            return Err(harmless(call.span));
        }
        let mut question = Query {
            relations: self.flatten(value, true)?,
            assumed: self.assumed.clone(),
            statement: self.statement,
            span: call.span,
            ..Query::default()
        };
        let mut rest = rest.iter().copied().peekable();
        if kind == Solver::Pair && !listed {
            let second = rest.next().map_or_else(|| call.misused(), Ok)?;
            question.relations.extend(self.leaves(second)?);
        }
        let mut field = false;
        while let Some(id) = rest.next() {
            let option = self.option(id).map(|(key, value)| (key, Some(value)));
            let free = self.tree.name(id).is_none_or(|name| {
                self.slot(name).value.is_none() && self.slot(name).variable.is_none()
            });
            let (key, mut setting) = option.unwrap_or((id, None));
            let word = self.text(key).trim_matches(['\'', '"']).chars();
            let word = String::from_iter(word.take(32).take_while(|&c| c != '(')).to_lowercase();
            let worded = matches!(self.tree.op(key), None | Some(Op::Text | Op::Call))
                && self.role(key).is_none();
            let known = free
                && (domain(self.text(key)).is_some() || worded && lists(dialect::OPTIONS, &word));
            // MATLAB writes `'Real', true`.
            if known && self.text(key).starts_with('\'') && !self.dialect.is(Language::Maple) {
                setting = rest.next();
            }
            match (&*word, setting) {
                ("domain" | "ring" | "base_ring", Some(_)) if call.name.contains("groebner") => {}
                ("domain" | "ring" | "base_ring", Some(set)) => {
                    field = true;
                    question.assumed.push(self.restriction(None, set)?);
                }
                ("assumptions", Some(assumption)) => {
                    question.assumed.push(self.evaluate(assumption)?)
                }
                ("modulus" | "characteristic" | "rational", Some(_)) => {}
                ("variables", Some(names)) => {
                    self.further(names, call, kind, listed, &mut question)?
                }
                _ if known && domain(self.text(key)).is_some() => {
                    field = true;
                    if setting.is_none_or(|id| !lists("false False 0", self.text(id))) {
                        question.assumed.push(self.restriction(None, key)?);
                    }
                }
                _ if known => self.check_order(id)?,
                (_, Some(_)) => return Err(unknown_option(self.tree.span(key))),
                _ if call.name == "std" => question.relations.extend(self.leaves(id)?),
                _ if matches!(kind, Solver::Pair | Solver::Ideal) => {}
                _ => self.further(id, call, kind, listed, &mut question)?,
            }
        }
        if kind == Solver::Real {
            question.assumed.push(self.all_real(call.span));
        } else if call.name == "variety" && !field {
            let shown = quoted(call.span.of(self.text));
            question.notes.push(format!(
                "{shown} lists rational points alone, but all complex ones are given"
            ));
        }
        self.ask(question, call.span)?;
        let refusal = (call.span).refuse("the answer of {} cannot be used", "give one system");
        Err(refusal.with(Fault::Answered))
    }

    /// All that is in the value of a node and its lists.
    fn leaves(&mut self, id: Id) -> Result<Vec<Id>> {
        let value = self.evaluate(id)?;
        self.flatten(value, true)
    }

    /// Whether an expression only shows the solver's answer or a part of it, and does not filter it,
    /// add to it or put values in it.
    pub(super) fn only_shows(&self, id: Id, depth: u32) -> bool {
        let shows = |&id: &Id| depth < 16 && self.only_shows(id, depth + 1);
        if (self.question.as_ref()).is_some_and(|asked| asked.span == self.tree.span(id)) {
            return true;
        }
        match self.tree.parts(id) {
            None | Some((Op::Text, _)) => domain(self.text(id)).is_none(),
            Some((Op::Member | Op::Assuming, [first, _])) => shows(first),
            Some((Op::Same, [left, right])) => self.text(*right) == "0" && shows(left),
            Some((Op::List | Op::Set, elements)) => elements.iter().all(shows),
            Some((Op::Replace, [names, rules])) => self.tree.is_names(*names) && shows(rules),
            Some((Op::Call, [callee, list])) => {
                let role = self.role(id);
                !matches!(role, Some(Role::Solver(Solver::Real) | Role::Substitute))
                    && (role.is_some()
                        || self
                            .tree
                            .name(*callee)
                            .is_some_and(|name| self.slots[name as usize].value.is_some())
                        || self.tree.op(*callee) == Some(Op::Call))
                    && shows(callee)
                    && self.tree.children(*list).iter().all(shows)
            }
            _ => false,
        }
    }

    /// Drops what is assumed about any of these names.
    pub(super) fn unassume(&mut self, names: &[u32]) {
        for id in std::mem::take(&mut self.assumed) {
            let about = self.tree.names(&[id]);
            if !about.iter().any(|name| names.contains(name)) {
                self.assumed.push(id);
            }
        }
    }

    /// Whether a new assumption or declaration replaces the assumptions so far.
    pub(super) fn assumptions_lapse(&self) -> bool {
        self.dialect.is(Language::Maple) || self.dialect.is(Language::Matlab)
    }

    /// An argument after the first: unknowns, ranges, a start, or another equation.
    fn further(
        &mut self,
        id: Id,
        call: &Call,
        kind: Solver,
        listed: bool,
        question: &mut Query,
    ) -> Result<()> {
        let unseen = self
            .tree
            .name(id)
            .is_some_and(|name| self.uses(name) == 1 && !self.names[name].given);
        let value = match self.evaluate(id) {
            Err(refusal) if refusal.fault == Fault::Harmless && kind == Solver::Numeric => {
                return Ok(());
            }
            Ok(value)
                if self.tree.name(value) == self.tree.name(id)
                    && unseen
                    && stem(self.text(id)).trim_end_matches(['[', '(']).len() > 3
                    && !is_greek(self.text(id)) =>
            {
                return Err(unknown_option(self.tree.span(id)));
            }
            value => value?,
        };
        let mut started = false;
        for leaf in self.flatten(value, true)? {
            let numeric = kind == Solver::Numeric;
            match (self.tree.op(leaf), self.tree.pair(leaf, Op::Equals)) {
                _ if self.tree.name(leaf).is_some() => question.unknowns.push(leaf),
                (Some(op), _) if op.is_condition() => question.relations.push(leaf),
                (_, Some([left, right]))
                    if numeric && self.tree.name(left).is_some() && self.is_constant(right) =>
                {
                    question.unknowns.push(left);
                    started = true;
                }
                _ if self.is_constant(leaf) && (numeric || listed || kind == Solver::Real) => {
                    started = true
                }
                _ if listed || !question.unknowns.is_empty() || self.is_constant(leaf) => {
                    let cause = format!(
                        "{{}} is neither an unknown nor an option of `{}`",
                        call.name
                    );
                    return self.fail(id, cause, "put all the equations in one list");
                }
                _ => question.relations.push(leaf),
            }
        }
        if started {
            let shown = quoted(self.text(id));
            question.notes.push(format!(
                "the start, range or precision {shown} is passed over, and all solutions are given"
            ));
        }
        Ok(())
    }

    fn ask(&mut self, mut question: Query, span: Span) -> Result<()> {
        // Mathematica and Maple put in a value that comes after the equations.
        let mut all = self.tree.branch(Op::List, &question.relations, span);
        let (mut names, mut rounds) = (self.tree.distinct(&[all]), 0..4);
        while let rules @ [_, ..] = &self.late_values(&names)[..]
            && rounds.next().is_some()
        {
            all = self.substitute(all, rules)?;
            names = self.tree.distinct(&[all]);
        }
        if names.is_empty() || !self.late_values(&names).is_empty() {
            return span.fail(
                "the equations of {} have no unknown, or are circular",
                "write each as a polynomial",
            );
        }
        question.relations = self.tree.elements(all);
        if let Some(earlier) = self.question.clone()
            && self.equations(&earlier) != self.equations(&question)
        {
            return Err(second_call(span));
        }
        self.question = Some(question);
        Ok(())
    }

    /// The values that some variables were given after they were used.
    fn late_values(&self, names: &[u32]) -> Vec<(usize, Id)> {
        let slots = names.iter().map(|&name| self.slots[name as usize]);
        let rules = slots.filter_map(|slot| Some((slot.variable?, slot.value?)));
        let is_scalar = |id| self.tree.valid(id).is_ok() && self.tree.is_scalar(id);
        rules
            .filter(|&(variable, value)| !self.variables.is_declared(variable) && is_scalar(value))
            .collect()
    }

    /// The fingerprints of the equations of a call, in an order that does not depend on theirs.
    fn equations(&mut self, question: &Query) -> Vec<u64> {
        let mut all = Vec::new();
        for &id in &question.relations {
            if !self.tree.is(id, Op::is_condition) {
                let difference = self.difference(id);
                all.push(self.fingerprint(difference));
            }
        }
        all.sort_unstable();
        all
    }

    /// The greater side of a relation less the other, or an expression as it is.
    pub(super) fn difference(&mut self, id: Id) -> Id {
        let (left, right) = match self.tree.parts(id) {
            Some((Op::Less | Op::AtMost, &[left, right])) => (right, left),
            Some((op, &[left, right])) if op.is_relation() => (left, right),
            _ => return id,
        };
        if self.tree.node(right) == Node::Small(0) {
            return left;
        }
        let right = self.tree.wrap(Op::Negated, right);
        self.tree
            .branch(Op::Sum, &[left, right], self.tree.span(id))
    }

    /// That some variables, or all, lie in the set that a node names.
    pub(super) fn restriction(&mut self, names: Option<Id>, set: Id) -> Result<Id> {
        let span = self.tree.span(set);
        if domain(self.text(set)).is_none() {
            return span.fail("the set {} is not understood", "write inequalities");
        }
        let names = names.unwrap_or_else(|| self.tree.branch(Op::List, &[], span));
        Ok(self.tree.branch(Op::Within, &[names, set], span))
    }

    /// `assume(x > 0)`, `assume(x, 'real')` and `assuming positive`.
    pub(super) fn assume(&mut self, arguments: &[Id]) -> Result<()> {
        let mut names = None;
        for &id in arguments {
            let value = match domain(self.text(id)) {
                Some(_) => self.restriction(names, id)?,
                None => self.evaluate(id)?,
            };
            let leaves = self.flatten(value, false)?;
            if self.tree.is_names(value) {
                names = Some(value);
            } else if leaves.iter().all(|&id| self.tree.is(id, Op::is_condition)) {
                self.assumed.push(value);
            } else {
                return Err(unknown_assumption(self.tree.span(id)));
            }
        }
        match arguments.last() {
            Some(&last) if names.is_some() && domain(self.text(last)).is_none() => {
                Err(unknown_assumption(self.tree.span(last)))
            }
            _ => Ok(()),
        }
    }

    /// The value of a body, after an assumption is made.
    pub(super) fn assuming(&mut self, assumption: Id, body: Id) -> Result<Id> {
        self.assume(&[assumption])?;
        self.evaluate(body)
    }

    /// The restriction of all variables to the reals, by something that names no set.
    pub(super) fn all_real(&mut self, span: Span) -> Id {
        let none = self.tree.branch(Op::List, &[], span);
        self.tree.branch(Op::Within, &[none, none], span)
    }
}
