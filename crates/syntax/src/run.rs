//! Runs statements in order. A value is a tree in which each defined name has been replaced.

mod call;
mod choose;
mod conclude;
mod declare;
mod doubts;
mod expression;
mod heads;
mod rewrite;
mod solver;
mod variables;

use std::collections::HashMap;

use doubts::Doubts;

use crate::dialect::{self, Dialect, Language, Role, Solver};
use crate::error::{Fault, Refusal, Result, Span, quoted};
use crate::name::{CALL, INDEX};
use crate::parse::{Breaks, Parser, Statement};
use crate::token::Names;
use crate::tree::{Id, Node, Op, Tree};
use crate::{Part, Request, System};

/// What a name stands for.
#[derive(Clone, Copy, Default)]
struct Slot {
    value: Option<Id>,
    /// Its index among the variables, which counts while it has no value.
    variable: Option<usize>,
    /// The `c` of `c[1]`.
    stem: Option<u32>,
    /// The entry that gave the value, and when it took the place of another.
    entry: Option<usize>,
    changed: Id,
    /// How many statements look like its definition.
    heads: u32,
}

/// A value that a statement gives, with or without a name. The system is made of these, unless a
/// solver is called.
#[derive(Clone, Copy)]
struct Entry {
    value: Id,
    name: Option<u32>,
    statement: Statement,
    /// Whether a later statement needs it, and whether one has replaced it.
    used: bool,
    replaced: bool,
}

/// What a solver is given.
#[derive(Clone, Default)]
struct Question {
    /// The call.
    span: Span,
    statement: Statement,
    relations: Vec<Id>,
    assumed: Vec<Id>,
    unknowns: Vec<Id>,
    notes: Vec<String>,
}

pub(crate) struct Machine<'a> {
    text: &'a str,
    parts: &'a [Part],
    request: &'a Request<'a>,
    dialect: Dialect<'a>,
    tree: Tree,
    names: Names,
    slots: Vec<Slot>,
    variables: variables::Variables,
    /// Whether any part calls a solver or makes an ideal.
    commanded: bool,
    statement: Statement,
    entries: Vec<Entry>,
    /// The entries that this statement has used, and the values that were printed.
    touched: Vec<usize>,
    printed: Vec<Id>,
    assumed: Vec<Id>,
    question: Option<Question>,
    /// The function being called.
    function: Option<Id>,

    depth: u32,

    staged: HashMap<Id, Result<Id>>,
    doubts: Doubts,
    notes: Vec<String>,
}

impl<'a> Machine<'a> {
    pub fn new(text: &'a str, parts: &'a [Part], parser: Parser<'a>, request: &'a Request) -> Self {
        let (parted, joined) = (parser.parted, parser.joined);
        let note = match (parser.breaks, joined, parted) {
            (Breaks::Named, Some(line), _) => Some((line, "continuing the one above")),
            (Breaks::Parting, _, Some(line)) => Some((line, "a new polynomial")),
            _ => None,
        };
        let note = note.map(|(line, reading)| {
            let remedy = "a comma between the polynomials leaves no doubt";
            format!(
                "the line {} is read as {reading}; {remedy}",
                quoted(line.of(text))
            )
        });
        Self {
            text,
            parts,
            request,
            dialect: parser.lexer.dialect,
            tree: parser.tree,
            commanded: false,
            names: parser.lexer.names,
            slots: Vec::new(),
            variables: variables::Variables::new(parser.counted),
            statement: Statement::default(),
            entries: Vec::new(),
            touched: Vec::new(),
            printed: Vec::new(),

            assumed: Vec::new(),
            question: None,
            function: None,

            depth: 0,

            staged: HashMap::new(),
            doubts: Doubts {
                parted,
                joined,
                wrapped: parser.wrapped,
                ..Doubts::default()
            },
            notes: Vec::from_iter(note),
        }
    }

    pub fn run(mut self, statements: &[Statement]) -> Result<System> {
        self.commanded = statements.iter().any(|statement| statement.commanded);
        self.add_slots();
        let defining = self.judge_heads(statements)?;
        self.declare_ahead()?;
        for (&statement, defines) in statements.iter().zip(defining) {
            self.statement = statement;
            match self.execute(statement.id, defines) {
                Ok(()) => self.mark_used(),
                Err(refusal) => self.pass_over(statement.id, defines, refusal)?,
            }
            self.touched.clear();
        }
        self.conclude()
    }

    fn mark_used(&mut self) {
        self.touched
            .drain(..)
            .for_each(|entry| self.entries[entry].used = true);
    }

    /// Lets a statement without a value pass, if it is harmless or comes after the solver's call.
    fn pass_over(&mut self, id: Id, defines: bool, refusal: Box<Refusal>) -> Result<()> {
        let (span, text) = (self.tree.span(id), self.text(id));
        let whole = refusal.span.is_some_and(|call| call.end == span.end)
            && self.tree.op(if defines { self.body(id) } else { id }) == Some(Op::Call);
        let part = self.statement.part;
        let answered = (self.question.as_ref()).is_some_and(|asked| asked.statement.part == part);
        if refusal.fault == Fault::Answered {
            self.mark_used();
        }
        match refusal.fault {
            Fault::Answered if self.only_shows(if defines { self.body(id) } else { id }, 0) => {}
            Fault::Answered => drop(self.doubts.passed.get_or_insert(span)),
            Fault::Exceeded(..) => return Err(refusal),
            _ if calls_solver(text) && (!answered || refusal.fault == Fault::Refused) => {
                return Err(refusal);
            }
            Fault::Harmless if whole || self.statement.commanded => {
                self.doubts.harmless = refusal.span
            }
            _ if answered => drop(self.doubts.passed.get_or_insert(span)),
            _ => return Err(refusal),
        }
        Ok(())
    }

    /// What follows the `=` of a statement, or all of it.
    fn body(&self, id: Id) -> Id {
        match self.tree.parts(id) {
            Some((Op::Equals | Op::Define, &[_, body])) => body,
            _ => id,
        }
    }

    fn execute(&mut self, id: Id, defines: bool) -> Result<()> {
        if let Some((Op::Equals | Op::Define, &[target, body])) =
            self.tree.parts(id).filter(|_| defines)
        {
            return self.assign(target, body).inspect_err(|refusal| {
                let invalid = self.tree.invalid(refusal, self.tree.span(body));
                for name in self.tree.elements(target) {
                    self.tree
                        .name(name)
                        .inspect(|&name| self.slot(name).value = Some(invalid));
                }
            });
        }
        let value = self.evaluate(id)?;
        let declares = self.role(id) == Some(Role::Symbols) && self.tree.is_names(value);
        if self.tree.op(id) == Some(Op::Arrow) {
            return self.fail(
                id,
                "{} is a rule or a function without a name",
                "write `=`, or `>=`",
            );
        }
        if !declares {
            self.enter(value, None);
        }
        Ok(())
    }

    fn enter(&mut self, value: Id, name: Option<u32>) -> Option<usize> {
        let wanted = self.tree.op(value) != Some(Op::Ring);
        let (statement, used, replaced) = (self.statement, false, false);
        self.entries.extend(wanted.then_some(Entry {
            value,
            name,
            statement,
            used,
            replaced,
        }));
        wanted.then(|| self.entries.len() - 1)
    }

    fn assign(&mut self, target: Id, body: Id) -> Result<()> {
        let span = self.tree.span(target);
        if self.role(body) == Some(Role::Symbols)
            && self.tree.is_names(target)
            && self.declare_as(target, body)?
        {
            return Ok(());
        }
        let name = match self.tree.parts(target) {
            Some((Op::Call, &[callee, list]))
                if let Some(name) = self.tree.name(callee)
                    && self.tree.is_names(list)
                    && self.list_value(name).is_none() =>
            {
                // Sage's kind of function is marked by a third child: see `apply`.
                let at_once = self.between(target, body).of(self.text) == "="
                    && !self.dialect.is(Language::Julia);
                let function = self.tree.branch(
                    Op::Function,
                    &[list, body, list][..2 + usize::from(at_once)],
                    span,
                );
                return self.bind(name, function, span);
            }
            Some((Op::Text, _)) => Some(self.intern(self.text(target))),
            Some((Op::List, _)) => return self.unpack(target, body),
            _ => self.tree.name(target),
        };
        let Some(name) = name else {
            return span.fail("{} cannot be given a value", "write `=` in an equation");
        };
        // Maple's `x := 'x'`.
        if self.tree.op(body) == Some(Op::Text)
            && self.text(body).trim_matches('\'') == self.text(target)
        {
            return self.declare(name, span).map(drop);
        }
        // Mathematica's `:=` takes the values that hold when the name is used.
        if self.dialect.is(Language::Wolfram) && self.between(target, body).of(self.text) == ":=" {
            let names = self.tree.names(&[body]);
            let changes = |slot: Slot| slot.value.is_some() && slot.heads > 1;
            if names.iter().any(|&name| changes(self.slots[name as usize])) {
                let cause = "{} is delayed, and a name in its value is defined more than once";
                return span.fail(cause, "give each value a name of its own");
            }
        }
        if self.text(target) == "Assumptions" {
            return self.assume(&[body]);
        }
        let chained = self.statement.commanded && self.between(target, body).of(self.text) == "=";
        let value = match self.tree.parts(body) {
            Some((Op::Equals, &[inner, value])) if chained && self.tree.name(inner).is_some() => {
                self.assign(inner, value)?;
                self.evaluate(inner)?
            }
            _ => self.evaluate(body)?,
        };
        self.bind(name, value, span)
    }

    /// `a, b = 1, 2` and `R, (x, y) = ring(...)`.
    fn unpack(&mut self, targets: Id, body: Id) -> Result<()> {
        let (span, value) = (self.tree.span(targets), self.evaluate(body)?);
        let (mut names, values) = (self.tree.names(&[targets]), self.tree.elements(value));
        if self.tree.op(value) == Some(Op::Ring) && !names.is_empty() {
            self.bind(names.remove(0), value, span)?;
        } else if values.len() == names.len() && self.tree.is_names(targets) {
            return names
                .into_iter()
                .zip(values)
                .try_for_each(|(name, value)| self.bind(name, value, span));
        } else {
            return span.fail(
                "{} does not match its values",
                "give one value for each name",
            );
        }
        names
            .into_iter()
            .try_for_each(|name| self.declare(name, span).map(drop))
    }

    fn bind(&mut self, name: u32, value: Id, span: Span) -> Result<()> {
        if let Some(stem) = self.slot(name).stem
            && let Some(list) = self.list_value(stem)
        {
            let (index, mut elements) = (self.indices(name, span), self.tree.elements(list));
            let at = self.position(&index, elements.len(), true, span)?;
            elements.splice(at..elements.len().min(at + 1), [value]);
            let list = self
                .tree
                .branch(self.tree.op(list).unwrap_or(Op::List), &elements, span);
            return self.bind(stem, list, span);
        }
        let stem = self.slot(name).stem.and_then(|stem| self.slot(stem).value);
        if stem.is_some() && self.dialect.is(Language::Matlab) {
            return span.fail(
                "{} changes a name that is no list",
                "give it a new value whole",
            );
        }
        let old = self.slot(name).entry;
        self.forget(name);
        match old.filter(|at| !self.entries[*at].used && !self.touched.contains(at)) {
            // Two files may give the same name to their polynomials.
            Some(at) if self.entries[at].statement.part != self.statement.part => {
                self.entries[at].replaced = false
            }
            Some(_) => drop(self.doubts.redefined.get_or_insert(span)),
            None => {}
        }
        if self.tree.name(value) != Some(name) {
            (self.slot(name).value, self.slot(name).entry) =
                (Some(value), self.enter(value, Some(name)));
        }
        Ok(())
    }

    /// Takes its value from a name.
    fn forget(&mut self, name: u32) {
        let (now, slot) = (self.tree.next(), &mut self.slots[name as usize]);
        if slot.value.take().is_some() {
            slot.changed = now;
        }
        if let Some(entry) = slot.entry.take() {
            self.entries[entry].replaced = true;
        }
    }

    fn slot(&mut self, name: u32) -> &mut Slot {
        &mut self.slots[name as usize]
    }

    fn list_value(&self, name: u32) -> Option<Id> {
        self.slots[name as usize]
            .value
            .filter(|&value| self.tree.list(value).is_some())
    }

    fn intern(&mut self, spelling: &str) -> u32 {
        let name = self.names.intern(spelling);
        self.add_slots();
        name
    }

    fn add_slots(&mut self) {
        while let Some(name) = self.names.all.get(self.slots.len()) {
            let stem = name
                .spelling
                .split_once([INDEX, CALL])
                .map(|(stem, _)| stem.to_owned());
            let stem = stem.map(|stem| self.names.intern(&stem));
            self.slots.push(Slot {
                stem,
                ..Slot::default()
            });
        }
    }

    /// The indices in a name such as `c[1, 2]`.
    fn indices(&mut self, name: u32, span: Span) -> Vec<Id> {
        let numbers = self.names[name]
            .spelling
            .rsplit([INDEX, CALL])
            .next()
            .unwrap_or_default();
        let node = |digits: &str| digits.parse().map_or(Node::Unit, Node::Small);
        numbers
            .split('_')
            .map(|digits| self.tree.leaf(node(digits), span))
            .collect()
    }

    /// Where an index points in a list, or just past it if it may `grow`.
    fn position(&self, indices: &[Id], length: usize, grow: bool, span: Span) -> Result<usize> {
        let index = indices
            .first()
            .and_then(|&id| self.whole(id))
            .filter(|_| indices.len() == 1);
        let at = match (
            index,
            self.dialect.is(Language::Python),
            self.dialect.is(Language::FromOne),
        ) {
            (None, ..) => -1,
            (Some(back @ ..0), ..) => length as i64 + back,
            (Some(index), true, false) | (Some(index @ 0), _, false) => index,
            (Some(index), false, true) => index - 1,
            _ => {
                return span.fail(
                    "the list in {} may count from 0 or from 1",
                    "write the list out",
                );
            }
        };
        let at = usize::try_from(at)
            .ok()
            .filter(|&at| at < length + usize::from(grow));
        at.ok_or_else(|| span.refuse("{} is not an element of the list", "check the index"))
    }

    /// The value of a small whole number, which may have a sign or be a sum.
    fn whole(&self, id: Id) -> Option<i64> {
        let term = |id: Id| match (self.tree.node(id), self.tree.children(id)) {
            (Node::Small(n), _) => Some(i64::from(n)),
            (Node::Branch(Op::Negated, ..), &[n]) if let Node::Small(n) = self.tree.node(n) => {
                Some(-i64::from(n))
            }
            _ => None,
        };
        match self.tree.parts(id) {
            Some((Op::Sum | Op::List, terms))
                if self.tree.op(id) == Some(Op::Sum) || terms.len() == 1 =>
            {
                terms.iter().map(|&id| term(id)).sum()
            }
            _ => term(id),
        }
    }

    fn text(&self, id: Id) -> &'a str {
        self.tree.span(id).of(self.text)
    }

    /// The role of the function, if a node is a call.
    fn role(&self, id: Id) -> Option<Role> {
        let (Op::Call, &[callee, _]) = self.tree.parts(id)? else {
            return None;
        };
        let member = self
            .tree
            .children(callee)
            .last()
            .filter(|_| self.tree.op(callee) == Some(Op::Member));
        self.names[self.tree.name(*member.unwrap_or(&callee))?].role
    }

    fn fail<T>(&self, id: Id, cause: impl Into<String>, remedy: impl Into<String>) -> Result<T> {
        self.tree.span(id).fail(cause, remedy)
    }

    fn is_constant(&mut self, id: Id) -> bool {
        self.tree.op(id) != Some(Op::Function) && self.tree.names(&[id]).is_empty()
    }
}

fn calls_solver(text: &str) -> bool {
    text.split_inclusive(['(', '[']).any(|piece| {
        let word = piece
            .strip_suffix(['(', '['])
            .unwrap_or_default()
            .rsplit(|c: char| !c.is_alphanumeric() && c != '_')
            .next();
        matches!(word.and_then(dialect::role), Some(Role::Solver(kind)) if kind != Solver::Query)
    })
}
