//! From the relations that count to the system: signs, restrictions and the order of the variables.

use std::collections::{BTreeSet, HashMap};

use super::refusals::{discrete, not_one_relation};
use super::{Entry, Interpreter, Query};
use crate::dialect::{Domain, domain};
use crate::error::{Result, Span};
use crate::name::{natural_order, printed, stem};
use crate::tree::{Id, Node, Op};
use crate::{Parsed, STAGE, Sign, System};

/// Variables that are to be real, with the place that says so. None stands for all.
type Reals = Vec<(Option<usize>, Span)>;

fn is_inequality(sign: Sign) -> bool {
    matches!(sign, Sign::Positive | Sign::NonNegative)
}

impl Interpreter<'_> {
    pub(super) fn conclude(mut self) -> Result<Parsed> {
        let mut question = self.question.clone().unwrap_or_default();
        if self.question.is_some() && self.is_one_each() {
            return Err(not_one_relation(question.statement.part, self.parts.len()));
        }
        let (entries, relations) = self.choose()?;
        question.relations.extend(relations);
        if self.question.is_none() {
            question.assumed = self.assumed.clone();
        }
        let mut equations = question.relations.clone();
        equations.retain(|&id| !self.tree.is(id, Op::is_condition));
        let (conditions, reals) = self.conditions(&question)?;
        let mut system = System::default();
        for &id in equations.iter().chain(&conditions) {
            let sign = self.sign(id)?;
            system.relations.push((self.difference(id), sign));
        }
        let label = |entry: &Entry| Some((entry.value, printed(&self.names[entry.name?].spelling)));
        let labels: HashMap<_, _> = self.entries.iter().rev().filter_map(label).collect();
        let labels = equations.iter().map(|id| labels.get(id).cloned()).collect();
        self.check_extraneous(&equations)?;
        self.check_count(&equations, &conditions)?;

        let mut asked = self.variables_of(&question.unknowns);
        let mut generators =
            self.variables_of(self.variables.generators.as_deref().unwrap_or_default());
        // Two polynomials in QQ[x][y] are two curves, and not one too many for y.
        if equations.len() > generators.len() {
            generators.extend(self.variables_of(&self.variables.lower));
        }
        let (order, parameters) = self.order(&asked, &generators, &mut system)?;
        if asked.is_empty() && generators.len() < order.len() {
            asked = generators;
        }
        asked.retain(|variable| order.contains(variable));
        self.drop_signs_of_parameters(&mut system, parameters);
        let others = &order[parameters..];
        let settled = self.check_line_breaks(&equations, others.len())?;
        let unknowns = if asked.is_empty() { others } else { &asked };
        let is_real = |&at: &usize| reals.iter().any(|real| real.0.unwrap_or(at) == at);
        system.real = !reals.is_empty() && unknowns.iter().all(is_real);
        let orders = |&(_, sign): &(Id, _)| is_inequality(sign);
        let applied = system.real && !self.context.exact || system.relations.iter().any(orders);
        let unapplied = reals
            .first()
            .filter(|_| !applied && unknowns.iter().any(is_real));
        self.note(
            unapplied.map(|real| real.1),
            "the restriction {} is not applied, and complex solutions count",
        );

        self.check_graphs(&entries, &order)?;
        self.notes.extend(question.notes);
        self.remark(&order, equations.len());
        let shown = |&at: &usize| self.variables.all[at].shown.clone();
        system.asked = (!asked.is_empty()).then(|| asked.iter().map(shown).collect());
        self.note_ambiguities(equations.len(), &system, parameters)?;
        system.program = self.question.is_some()
            || self.ambiguities.chained
            || self.entries.iter().any(|e| e.name.is_some());
        (system.tree, system.notes) = (self.tree, self.notes);
        Ok(Parsed {
            system,
            labels,
            parameters,
            settled,
        })
    }

    /// Leaves out the inequalities on parameters alone: an answer for almost all values holds for
    /// almost all of those values too.
    fn drop_signs_of_parameters(&mut self, system: &mut System, parameters: usize) {
        let mut dropped = BTreeSet::new();
        system.relations.retain(|&(id, sign)| {
            if parameters == 0 || !is_inequality(sign) {
                return true;
            }
            let names = self.tree.names(&[id]).into_iter();
            let places: Vec<_> = names
                .map(|name| system.places[name as usize] as usize)
                .collect();
            let keep = places.is_empty() || places.iter().any(|&at| at >= parameters);
            dropped.extend(places.into_iter().filter(|_| !keep));
            keep
        });
        if !dropped.is_empty() {
            let names: Vec<_> = dropped.iter().map(|&at| &*system.variables[at]).collect();
            self.notes.push(format!(
                "inequalities on the parameters alone ({}) are not applied: the answer is for generic values",
                names.join(", ")
            ));
        }
    }

    /// The distinct variables among some nodes.
    fn variables_of(&self, nodes: &[Id]) -> Vec<usize> {
        let mut all = Vec::new();
        for variable in nodes.iter().filter_map(|&id| self.variable_of(id)) {
            all.extend((!all.contains(&variable)).then_some(variable));
        }
        all
    }

    /// The conditions of a question, and what is assumed about its variables.
    fn conditions(&mut self, question: &Query) -> Result<(Vec<Id>, Reals)> {
        let mut all = question.relations.clone();
        all.retain(|&id| self.tree.is(id, Op::is_condition));
        let assumed = self
            .tree
            .branch(Op::List, &question.assumed, Span::default());
        let assumed = self.flatten(assumed, false)?;
        let known = match assumed.is_empty() {
            true => Vec::new(),
            false => self.tree.distinct(&question.relations),
        };
        for id in assumed {
            let subject = self
                .tree
                .pair(id, Op::Within)
                .map_or(id, |[names, _]| names);
            let names = self.tree.names(&[subject]);
            if names.is_empty() || names.iter().any(|name| known.contains(name)) {
                all.push(id);
            }
        }
        let (mut conditions, mut reals) = (Vec::new(), Vec::new());
        for id in all {
            let Some([names, set]) = self.tree.pair(id, Op::Within) else {
                conditions.push(id);
                continue;
            };
            let (subjects, span) = (self.tree.elements(names), self.tree.span(set));
            let named = self.tree.is_names(names);
            // A solver such as `real_roots` stands for its own set.
            match domain(self.text(set)).unwrap_or(Domain::Real) {
                Domain::Complex => {}
                Domain::Discrete => return Err(discrete(span)),
                Domain::Real if subjects.is_empty() => reals.push((None, span)),
                Domain::Real if named => {
                    reals.extend(subjects.iter().map(|&id| (self.variable_of(id), span)))
                }
                Domain::Signed(op)
                    if named || subjects.is_empty() && !question.unknowns.is_empty() =>
                {
                    let zero = self.tree.leaf(Node::Small(0), span);
                    let subjects = if named { &subjects } else { &question.unknowns };
                    conditions.extend(
                        subjects
                            .iter()
                            .map(|&id| self.tree.branch(op, &[id, zero], span)),
                    );
                }
                _ => {
                    return span.fail("{} does not restrict named variables", "write inequalities");
                }
            }
        }
        Ok((conditions, reals))
    }

    fn sign(&self, id: Id) -> Result<Sign> {
        match self.tree.op(id) {
            Some(op) if op.is_condition() && self.context.exact => {
                let cause = "inequalities and other conditions are not supported here";
                self.fail(id, cause, "give equations alone")
            }
            Some(Op::Unequal) => Ok(Sign::NonZero),
            Some(Op::Less | Op::Greater) => Ok(Sign::Positive),
            Some(Op::AtMost | Op::AtLeast) => Ok(Sign::NonNegative),
            Some(Op::Equals | Op::Same) => Ok(Sign::Zero),
            _ if self.tree.is_scalar(id) => Ok(Sign::Zero),
            _ => self.fail(id, "{} is not an equation", "write it with `=`"),
        }
    }

    /// Finds the variables of the system, in order, and how many are parameters. The unknowns are those
    /// that a call has `asked` for, or else the `generators` of a ring, or else all.
    fn order(
        &mut self,
        asked: &[usize],
        generators: &[usize],
        system: &mut System,
    ) -> Result<(Vec<usize>, usize)> {
        let (mut used, mut decimals) = (Vec::new(), Vec::new());
        let mut seen = vec![false; self.slots.len()];
        let roots: Vec<_> = system.relations.iter().map(|&(id, _)| id).collect();
        system.stages = self.tree.stages(&roots, STAGE, |node, span| match node {
            Node::Symbol(name, _) if !std::mem::replace(&mut seen[name as usize], true) => {
                used.push((name, span))
            }
            Node::Decimal
                if self.header.is_none() && span.of(self.text).contains(char::is_alphabetic) =>
            {
                decimals.push(span)
            }
            _ => {}
        });
        let variable = |name: u32| self.slots[name as usize].variable;
        let fixed = self.context.given().count();
        let mut order: BTreeSet<_> = (0..fixed).collect();
        order.extend(used.iter().filter_map(|&(name, _)| variable(name)));
        match &self.variables.ring {
            Some(ring) => order.extend(ring),
            None if !self.context.exact || asked.len() == 2 && order.len() < fixed + 2 => {
                order.extend(asked)
            }
            None => {}
        }
        let mut order = Vec::from_iter(order);
        let shown = |&at: &usize| &self.variables.all[at].shown;
        let unknowns = if asked.is_empty() { generators } else { asked };
        let infers =
            self.context.infer_parameters && order[fixed..].iter().any(|at| unknowns.contains(at));
        let is_unknown = |at: &usize| !infers || unknowns.contains(at);
        order[fixed..].sort_by(|a, b| {
            (is_unknown(a).cmp(&is_unknown(b))).then_with(|| natural_order(shown(a), shown(b)))
        });
        let (inferred, rest) =
            order[fixed..].split_at(order[fixed..].partition_point(|at| !is_unknown(at)));
        let parameters = self.context.parameters.len() + inferred.len();
        if !inferred.is_empty() {
            let list = |all: &[usize]| Vec::from_iter(all.iter().map(|at| &**shown(at))).join(",");
            let verb = if inferred.len() == 1 {
                "is a parameter"
            } else {
                "are parameters"
            };
            self.notes.push(format!(
                "the text solves for {}, so {} {verb}; to solve for all, use --vars {}",
                list(rest),
                list(inferred),
                list(&order[fixed..])
            ));
        }
        system.variables = order.iter().map(shown).cloned().collect();
        system.places = vec![0; self.slots.len()];
        for (name, span) in used {
            self.check_name(name, span, &order)?;
            let place = order.iter().position(|&at| Some(at) == variable(name));
            system.places[name as usize] = place.unwrap_or_default() as u32;
        }
        for span in decimals {
            let letter = span
                .of(self.text)
                .trim_matches(|c: char| !c.is_alphabetic());
            if system.variables.iter().any(|known| stem(known) == letter) {
                let cause = format!("{{}} may be a number, or hold the variable {letter}");
                return span.fail(
                    cause,
                    format!("write a power of 10, or `*` before {letter}"),
                );
            }
        }
        Ok((order, parameters))
    }
}
