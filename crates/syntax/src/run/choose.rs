//! From what the statements left to the system that the text is about.

use std::collections::HashSet;

use super::solver::discrete;
use super::{Entry, Machine, Question};
use crate::dialect::Domain;
use crate::error::{Fault, Refusal, Result, Span, quoted};
use crate::lex::is_prose;
use crate::name::{is_greek, is_usual, natural_order, stem};
use crate::tree::{Id, Node, Op};
use crate::{STAGE, Sign, System};

/// An entry with all that is in it, and how many of those are equations.
struct Root {
    entry: Entry,
    leaves: Vec<Id>,
    equations: usize,
}

impl Machine<'_> {
    pub(super) fn finish(mut self, parts: usize) -> Result<System> {
        let mut roots = Vec::new();
        if self.question.is_none() {
            roots = self.choose().or_else(|refusal| {
                if refusal.fault == Fault::Answered {
                    Ok(Vec::new())
                } else {
                    Err(refusal)
                }
            })?;
        }
        let solved = self.question.is_some();
        let question = self.question.clone().unwrap_or_else(|| Question {
            relations: roots.iter().flat_map(|root| root.leaves.clone()).collect(),
            assumed: self.assumed.clone(),
            ..Question::default()
        });
        let (equations, mut conditions): (Vec<_>, Vec<_>) = question
            .relations
            .iter()
            .partition(|&&id| !self.is_condition(id));
        self.check_parts(&roots, parts, solved)?;
        if !question.assumed.is_empty() {
            let known: HashSet<_> = self.tree.names(&question.relations).into_iter().collect();
            for assumption in question.assumed {
                for id in self.flatten(assumption, false)? {
                    let subject = if self.tree.op(id) == Some(Op::Within) {
                        self.tree.children(id)[0]
                    } else {
                        id
                    };
                    let names = self.tree.names(&[subject]);
                    conditions.extend(
                        (names.is_empty() || names.iter().any(|name| known.contains(name)))
                            .then_some(id),
                    );
                }
            }
        }
        let mut system = System::default();
        let reals = self.relate(&equations, &conditions, &question.unknowns, &mut system)?;
        self.check_count(&equations)?;
        let order = self.order(&question.unknowns, &mut system)?;

        let shown = |name: &u32| {
            self.slots[*name as usize]
                .variable
                .map(|at| self.variables.all[at].shown.clone())
        };
        let generators = self
            .variables
            .generators
            .iter()
            .flatten()
            .filter_map(|&id| self.tree.name(id));
        let mut asked: Vec<_> = question.unknowns.iter().filter_map(shown).collect();
        if asked.is_empty()
            && self
                .variables
                .generators
                .as_ref()
                .is_some_and(|all| all.len() < order.len())
        {
            asked = generators.filter_map(|name| shown(&name)).collect();
        }
        let mut seen = HashSet::new();
        asked.retain(|name| system.variables.contains(name) && seen.insert(name.clone()));
        let unknowns = if asked.is_empty() {
            &system.variables[self.request.parameters.len()..]
        } else {
            &asked
        };
        let is_real = |name: &String| {
            reals
                .iter()
                .any(|(real, _)| real.is_none_or(|real| shown(&real).as_ref() == Some(name)))
        };
        system.real = !reals.is_empty() && unknowns.iter().all(is_real);
        let signed = system
            .relations
            .iter()
            .any(|(_, sign)| matches!(sign, Sign::Positive | Sign::NonNegative));
        if let Some((_, span)) = reals.first().filter(|_| {
            (self.request.exact || !system.real) && !signed && unknowns.iter().any(is_real)
        }) {
            let why = if system.real {
                ""
            } else {
                ", since it leaves other unknowns complex"
            };
            self.notes.push(format!(
                "the restriction {} is not applied{why}",
                quoted(span.of(self.text))
            ));
        }
        system.asked = Some(asked).filter(|asked| !asked.is_empty());
        system.program = solved || self.entries.iter().any(|entry| entry.name.is_some());
        self.notes.extend(question.notes);
        self.remark(&order);
        self.check_doubts(&roots, &equations, &order)?;
        (system.tree, system.notes) = (self.tree, self.notes);
        Ok(system)
    }

    fn is_condition(&self, id: Id) -> bool {
        self.tree.op(id).is_some_and(Op::is_condition)
    }

    /// The entries that no other one uses, less the helpers that are left over.
    fn choose(&mut self) -> Result<Vec<Root>> {
        let values: Vec<_> = self.entries.iter().map(|entry| entry.value).collect();
        if !self.printed.is_empty()
            && self.tree.names(&values).is_empty()
            && values
                .iter()
                .all(|&id| self.tree.op(id) != Some(Op::Function))
        {
            for value in self.printed.clone() {
                self.enter(value, None);
            }
        }
        let (mut roots, mut seen, expected) = (Vec::new(), HashSet::new(), self.request.expected);
        let live = self.entries.iter().filter(|entry| !entry.replaced);
        // In `f = ..., g = f + 1` both are meant.
        let all = live.clone().count() == expected
            && live
                .clone()
                .all(|entry| entry.name.is_some() && self.tree.list(entry.value).is_none());
        for at in (0..self.entries.len()).rev() {
            let entry = self.entries[at];
            if entry.replaced
                || entry.used
                    && (!all
                        || self.tree.op(entry.value) != Some(Op::Function)
                            && self.is_constant(entry.value))
                || !seen.insert((entry.value, entry.name))
            {
                continue;
            }
            let leaves = self.flatten(entry.value, true)?;
            let equations = leaves.iter().filter(|&&id| !self.is_condition(id)).count();
            self.mark_used();
            roots.push(Root {
                entry,
                leaves,
                equations,
            });
        }
        roots.reverse();
        let count = |roots: &[Root]| roots.iter().map(|root| root.equations).sum::<usize>();
        if count(&roots) > expected {
            roots.retain(|root| {
                let unknowns = self.tree.list(root.entry.value).is_some()
                    && self.tree.is_names(root.entry.value);
                root.entry.name.is_none()
                    || !root.entry.used
                        && !self.tree.names(&root.leaves).is_empty()
                        && !(unknowns && self.entries.len() > 1)
            });
        }
        self.check_unknowns(&roots, count(&roots))?;
        let is_list = |root: &Root| root.entry.statement.listed || root.equations > 1;
        let mut lists = roots
            .iter()
            .filter(|root| root.equations > 1 && (root.entry.name.is_some() || self.commanded));
        if let Some(second) = lists.nth(1) {
            let span = self.tree.span(second.entry.statement.id);
            return span.fail(
                "{} is a second list of equations",
                "keep the one that is meant, or give it to `solve`",
            );
        }
        if roots
            .iter()
            .filter(|root| is_list(root))
            .map(|root| root.equations)
            .sum::<usize>()
            >= expected.max(1)
        {
            roots.retain(|root| is_list(root) || root.entry.name.is_none() || root.equations == 0);
        }
        Ok(roots)
    }

    /// Refuses `[x, y]` or `x, y` beside a whole system, where it is more likely a list of unknowns.
    fn check_unknowns(&self, roots: &[Root], count: usize) -> Result<()> {
        let span = |root: &Root| {
            let Entry {
                value,
                name,
                statement,
                ..
            } = root.entry;
            let bare =
                name.is_none() && self.tree.is_names(statement.id) && self.tree.is_names(value);
            bare.then(|| (self.tree.span(statement.id), statement.part, root.equations))
        };
        for pair in roots
            .iter()
            .filter_map(span)
            .chain([(Span::default(), usize::MAX, 0)])
            .collect::<Vec<_>>()
            .windows(2)
        {
            let [(first, part, names), (next, other, _)] = [pair[0], pair[1]];
            let comma = part == other
                && self
                    .text
                    .get(first.end as usize..next.start as usize)
                    .is_some_and(|sign| sign.trim_matches(' ') == ",");
            if (names > 1 || comma) && count >= self.request.expected + 2 {
                let cause = "{} may be a list of the unknowns, or more equations";
                return first
                    .to(if comma { next } else { first })
                    .fail(cause, "remove it, or write `= 0` after each");
            }
        }
        Ok(())
    }

    /// Checks that each of several parts is one relation.
    fn check_parts(&self, roots: &[Root], parts: usize, solved: bool) -> Result<()> {
        let mut counts = vec![(0, 0); parts];
        for root in roots {
            let count = &mut counts[root.entry.statement.part];
            *count = (count.0 + root.equations, count.1 + root.leaves.len());
        }
        let Some(part) = counts
            .iter()
            .position(|&(equations, all)| parts > 1 && (equations > 1 || all == 0 || solved))
        else {
            return Ok(());
        };
        let (number, which) = (if parts == 2 { "two " } else { "" }, part + 1);
        let cause = format!(
            "each of the {number}arguments must be one polynomial or relation, but number {which} is not"
        );
        Err(Refusal::unplaced(
            cause,
            "give a list or a program as the only argument, or in a file",
        ))
    }

    /// Compares each relation with zero. Gives the names that are to be real, or None for all.
    fn relate(
        &mut self,
        equations: &[Id],
        conditions: &[Id],
        unknowns: &[u32],
        system: &mut System,
    ) -> Result<Vec<(Option<u32>, Span)>> {
        let (mut reals, mut pending) = (Vec::new(), [equations, conditions].concat());
        pending.reverse();
        while let Some(id) = pending.pop() {
            let span = self.tree.span(id);
            let sign = match self.tree.op(id) {
                Some(Op::Within) => {
                    let mut subjects = self.tree.elements(self.tree.children(id)[0]);
                    match self.domain_of(id) {
                        Domain::Complex => {}
                        Domain::Discrete => {
                            return Err(discrete(self.tree.span(self.tree.children(id)[1])));
                        }
                        Domain::Real if subjects.is_empty() => reals.push((None, span)),
                        Domain::Real if subjects.iter().all(|&id| self.tree.name(id).is_some()) => {
                            reals.extend(subjects.iter().map(|&id| (self.tree.name(id), span)))
                        }
                        Domain::Real => {
                            return span.fail(
                                "only a variable can be restricted with {}",
                                "write inequalities",
                            );
                        }
                        Domain::Signed(op) => {
                            if subjects.is_empty() {
                                let mut names = if unknowns.is_empty() {
                                    self.tree.names(equations)
                                } else {
                                    unknowns.to_vec()
                                };
                                names.sort_unstable();
                                names.dedup();
                                subjects = names
                                    .into_iter()
                                    .map(|name| self.tree.leaf(Node::Symbol(name, 1), span))
                                    .collect();
                            }
                            let zero = self.tree.leaf(Node::Small(0), span);
                            for subject in subjects.into_iter().rev() {
                                let subject = self.scalar(subject, subject)?;
                                pending.push(self.tree.branch(op, &[subject, zero], span));
                            }
                        }
                    }
                    continue;
                }
                Some(op) if op.is_condition() && self.request.exact => {
                    return span.fail(
                        "inequalities and other conditions are not supported here",
                        "give equations alone",
                    );
                }
                Some(Op::Unequal) => Sign::NonZero,
                Some(Op::Less | Op::Greater) => Sign::Positive,
                Some(Op::AtMost | Op::AtLeast) => Sign::NonNegative,
                Some(op) if !op.is_arithmetic() && !op.is_relation() => {
                    return span.fail("{} is not an equation", "write it with `=`");
                }
                _ => Sign::Zero,
            };
            system.relations.push((self.difference(id), sign));
        }
        Ok(reals)
    }

    /// Finds the variables of the system, in order.
    fn order(&mut self, unknowns: &[u32], system: &mut System) -> Result<Vec<usize>> {
        let (mut first, mut decimals) = (vec![None; self.slots.len()], Vec::new());
        let roots: Vec<_> = system.relations.iter().map(|&(id, _)| id).collect();
        system.stages = self.tree.stages(&roots, STAGE, |node, span| match node {
            Node::Symbol(name, _) => drop(first[name as usize].get_or_insert(span)),
            Node::Decimal if span.of(self.text).contains(char::is_alphabetic) => {
                decimals.push(span)
            }
            _ => {}
        });
        let mut used: Vec<_> = (0..)
            .zip(first)
            .filter_map(|(name, span)| Some((name, span?)))
            .collect();
        used.sort_by_key(|(_, span)| span.start);
        let variable = |name: u32| self.slots[name as usize].variable;
        let fixed = self.request.parameters.len() + self.request.variables.map_or(0, <[_]>::len);
        let mut order: Vec<_> = (0..fixed)
            .chain(used.iter().filter_map(|&(name, _)| variable(name)))
            .collect();
        order.extend(self.variables.ring.iter().flatten());
        order.sort_unstable();
        order.dedup();
        for unknown in unknowns.iter().filter_map(|&name| variable(name)) {
            order.extend(
                (order.len() < fixed + 2
                    && self.variables.ring.is_none()
                    && !order.contains(&unknown)
                    && unknowns.len() == 2)
                    .then_some(unknown),
            );
        }
        let all = &self.variables.all;
        order[fixed..].sort_by(|&a, &b| natural_order(&all[a].shown, &all[b].shown));
        system.variables = order.iter().map(|&at| all[at].shown.clone()).collect();
        system.places = vec![0; self.slots.len()];
        for &(name, span) in &used {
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
        Ok(order)
    }

    /// Refuses a number of equations that will not do, by its cause if it has one.
    fn check_count(&self, equations: &[Id]) -> Result<()> {
        let (needed, found, doubts) = (self.request.expected, equations.len(), &self.doubts);
        let spans: Vec<_> = equations.iter().map(|&id| self.tree.span(id)).collect();
        self.check_commas(&spans, found > needed)?;
        let is_words = |span: &&Span| {
            let text = span.of(self.text);
            text.chars().all(|c| c.is_alphabetic() || c == ' ')
                && is_prose(text)
                && !is_greek(text)
                && self
                    .names
                    .find(text)
                    .is_none_or(|name| self.uses(name) < 2 && !self.names[name].given)
        };
        let is_count =
            |span: &&Span| span.of(self.text).parse() == Ok(found - 1) && self.statement.part == 0;
        let is_undefined = |&&id: &&Id| {
            let left = self.tree.children(id).first().filter(|_| {
                self.tree.op(id).is_some_and(Op::is_relation)
                    && self.tree.node(self.tree.children(id)[1]) == Node::Small(0)
            });
            let (id, text) = left.map_or((id, self.text(id)), |&left| (left, self.text(left)));
            self.variable_of(id)
                .is_some_and(|at| !self.variables.is_declared(at))
                && (is_usual(stem(text)) || stem(text).len() > 2 && !is_greek(text))
        };
        if let Some(&id) = equations
            .iter()
            .find(is_undefined)
            .filter(|_| self.commanded)
        {
            let name = *self.tree.children(id).first().unwrap_or(&id);
            return self.tree.span(name).fail(
                "{} is not defined",
                "add its definition; if it is a variable, list it in --vars",
            );
        } else if let Some(span) = spans.first().filter(is_count).filter(|_| found > needed) {
            return span.fail(
                "{} may count the polynomials",
                "remove it, or end each polynomial with `;`",
            );
        } else if let Some(span) = spans.iter().find(is_words).filter(|_| found != needed) {
            return span.fail("{} is not understood", "start a comment with `#`");
        } else if let Some(span) = doubts
            .redefined
            .filter(|_| found < needed && self.question.is_none())
        {
            return span.fail(
                "{} is defined twice",
                "keep one definition, or give each its own name",
            );
        } else if let Some(line) = doubts
            .wrapped
            .filter(|_| found > needed && !self.request.exact)
        {
            let remedy = "indent it to continue, or put commas between the equations";
            return line.fail(
                "this line may continue the one above, or be a new equation",
                remedy,
            );
        } else if found == needed || found > 0 && !self.request.exact {
            return Ok(());
        }
        let cause = match needed {
            _ if !self.request.exact => {
                "the text has no equation, and a plane system usually has two".to_owned()
            }
            1 => format!("one polynomial is needed, but the text has {found}"),
            2 => format!("two polynomials are needed, but the text has {found}"),
            _ => format!("{needed} polynomials are needed, but the text has {found}"),
        };
        let remedy = "give one polynomial a line";
        Err(match (found > needed, doubts.parted, doubts.joined, spans.last()) {
            (true, Some(line), ..) => line.refuse(cause, "if this line continues the one above, indent it or put commas between the polynomials"),
            (true, ..) => spans[needed].refuse(cause, "remove what is extra, or start it with `#` as a comment"),
            (_, _, Some(line), _) => line.refuse(cause, "this line continues the one above; if it should not, end that with a comma"),
            (.., Some(last)) => Span { start: last.end, ..*last }.refuse(cause, remedy),
            _ if let Some(call) = doubts.harmless => call.refuse(format!("{{}} is passed over, so {cause}"), remedy),
            _ => Refusal::unplaced(cause, remedy),
        })
    }

    /// Refuses a comma between digits that leaves a lone 0, or one equation too many.
    fn check_commas(&self, spans: &[Span], too_many: bool) -> Result<()> {
        let is_tight = |pair: &[Span]| {
            pair[0].end + 1 == pair[1].start && self.text.as_bytes()[pair[0].end as usize] == b','
        };
        let suspect = too_many && (self.request.exact || !spans.windows(2).all(is_tight));
        for pair in spans.windows(2).filter(|pair| is_tight(pair)) {
            let (before, after) = self.text.split_at(pair[0].end as usize);
            let rest = before.trim_end_matches(|c: char| c.is_ascii_digit());
            let digits = after[1..].bytes().take_while(u8::is_ascii_digit).count();
            let number = rest.len() < before.len()
                && !rest.ends_with(|c: char| c.is_alphabetic() || "^._".contains(c))
                && !rest.ends_with("**");
            let zero = &before[rest.len()..] == "0" && !rest.trim_end().ends_with(['=', '<', '>']);
            if number
                && digits > 0
                && (zero || suspect || too_many && pair[0].start as usize == rest.len())
            {
                let cause = "this may be a decimal comma, but commas divide the polynomials";
                let remedy = "write 0.5 and 1000, and a space after a comma that divides";
                return Span::new(rest.len(), before.len() + 1 + digits).fail(cause, remedy);
            }
        }
        Ok(())
    }

    /// Notes what has one reading but may have meant another, and refuses what is more likely to.
    fn check_doubts(&mut self, roots: &[Root], equations: &[Id], order: &[usize]) -> Result<()> {
        let parameter = |root: &Root| match self.tree.parts(root.entry.value)? {
            (Op::Function, &[names, ..]) => self
                .variable_of(*self.tree.children(names).first().unwrap_or(&names))
                .filter(|_| self.tree.children(names).len() < 2),
            _ => None,
        };
        let parameters: Option<Vec<_>> = roots.iter().map(parameter).collect();
        if let [_, second, ..] = roots
            && parameters.is_some_and(|all| order.iter().all(|at| all.contains(at)))
        {
            let remedy = "for the points where the graphs cross, write `y = ...` for each; for common roots, `... = 0`";
            return self.tree.span(second.entry.value).fail(
                "{} and the function before it may stand for their graphs",
                remedy,
            );
        }
        let (shown, doubts) = (|span: Span| quoted(span.of(self.text)), &self.doubts);
        let unknowns = order.len() - self.request.parameters.len();
        if let Some(span) = doubts.unit.filter(|_| !self.request.exact) {
            let twice = order
                .iter()
                .any(|&at| self.variables.all[at].shown == span.of(self.text));
            if twice || unknowns < equations.len().min(2) {
                return span.fail(
                    "{} may be the imaginary unit or a variable",
                    "list the variables in --vars",
                );
            }
            self.notes.push(format!(
                "{} is read as the imaginary unit; if it is a variable, list it in --vars",
                shown(span)
            ));
        }
        self.notes.extend(
            doubts
                .coefficient
                .map(|span| format!("in {} the fraction is read as a coefficient", shown(span))),
        );
        let unasked = self.entries.iter().find(|entry| {
            entry.name.is_none()
                && self
                    .tree
                    .op(entry.statement.id)
                    .is_some_and(Op::is_relation)
        });
        let unasked = unasked
            .filter(|_| self.question.is_some())
            .map(|entry| self.tree.span(entry.statement.id));
        self.notes.extend(unasked.or(doubts.passed).map(|span| {
            format!(
                "{} is not applied: the solver's call alone decides the system",
                shown(span)
            )
        }));
        Ok(())
    }
}
