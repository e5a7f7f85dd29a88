//! Runs statements in order. A value is a tree in which each defined name has been replaced.

mod ambiguities;
mod call;
mod choose;
mod conclude;
mod declare;
mod expression;
mod refusals;
mod rewrite;
mod solver;
mod targets;
mod variables;

use std::collections::HashMap;

use ambiguities::Ambiguities;

use crate::dialect::{self, Dialect, Language, Role, Solver};
use crate::error::{Fault, Refusal, Result, Span};
use crate::name::{CALL, INDEX};
use crate::parse::{Breaks, Header, Parser, SignedLines, Statement};
use crate::token::Names;
use crate::tree::{Id, Node, Op, Tree};
use crate::{Context, Parsed, Part};

/// What a name stands for.
#[derive(Clone, Copy, Default)]
struct Slot {
    value: Option<Id>,
    /// Its index among the variables. It stands for that variable while it has no value.
    variable: Option<usize>,
    /// The `c` of `c[1]`.
    stem: Option<u32>,
    /// The entry that gave the value, and [`Tree::next`] when an earlier value was removed.
    entry: Option<usize>,
    changed: Id,
    /// How many statements look like its definition.
    targets: u32,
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
struct Query {
    /// The call.
    span: Span,
    statement: Statement,
    relations: Vec<Id>,
    assumed: Vec<Id>,
    unknowns: Vec<Id>,
    notes: Vec<String>,
}

/// A call of a function in the tables. The owner of a method is its first argument.
struct Call {
    role: Role,
    /// The name, in small letters.
    name: String,
    arguments: Vec<Id>,
    method: bool,
    /// Whether its brackets are square, as in Mathematica.
    square: bool,
    span: Span,
}

impl Call {
    fn misused<T>(&self) -> Result<T> {
        let cause = "the arguments of {} are not understood";
        self.span.fail(cause, "write its value out")
    }
}

/// The state of a program as its statements run.
pub(crate) struct Interpreter<'a> {
    text: &'a str,
    parts: &'a [Part],
    context: &'a Context<'a>,
    dialect: Dialect<'a>,
    tree: Tree,
    names: Names,
    slots: Vec<Slot>,
    variables: variables::Variables,
    /// Whether any part calls a solver or makes an ideal.
    has_solver: bool,
    statement: Statement,
    entries: Vec<Entry>,
    /// The entries that this statement has used, and the values that were printed.
    touched: Vec<usize>,
    printed: Vec<Id>,
    assumed: Vec<Id>,
    question: Option<Query>,
    /// The function being called.
    function: Option<Id>,
    /// The depth of recursion, and the values of the stages of a tree that is too deep for it.
    depth: u32,
    staged: HashMap<Id, Result<Id>>,
    ambiguities: Ambiguities,
    header: Option<Header>,
    signed: SignedLines,
    breaks: Breaks,
    notes: Vec<String>,
}

impl<'a> Interpreter<'a> {
    pub fn new(text: &'a str, parts: &'a [Part], parser: Parser<'a>, context: &'a Context) -> Self {
        Self {
            text,
            parts,
            context,
            dialect: parser.lexer.dialect,
            tree: parser.tree,
            has_solver: false,
            names: parser.lexer.names,
            slots: Vec::new(),
            variables: variables::Variables::default(),
            header: parser.header,
            statement: Statement::default(),
            entries: Vec::new(),
            touched: Vec::new(),
            printed: Vec::new(),
            assumed: Vec::new(),
            question: None,
            function: None,
            depth: 0,
            staged: HashMap::new(),
            ambiguities: Ambiguities::default(),
            signed: parser.signed,
            breaks: parser.breaks,
            notes: Vec::new(),
        }
    }

    pub fn run(mut self, statements: &[Statement]) -> Result<Parsed> {
        self.has_solver = statements.iter().any(|statement| statement.has_solver);
        self.add_slots();
        let defining = self.judge_targets(statements)?;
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
        let value = if defines { self.body(id) } else { id };
        let whole = refusal.span.is_some_and(|call| call.end == span.end)
            && self.tree.op(value) == Some(Op::Call);
        let answered = self.asking_part() == Some(self.statement.part);
        if refusal.fault == Fault::Answered {
            self.mark_used();
        }
        match refusal.fault {
            Fault::Answered if self.only_shows(value, 0) => {}
            Fault::Answered => drop(self.ambiguities.passed.get_or_insert(span)),
            Fault::Exceeded(..) => return Err(refusal),
            _ if calls_solver(text) && (!answered || refusal.fault == Fault::Refused) => {
                return Err(refusal);
            }
            Fault::Harmless if whole || self.statement.has_solver => {
                self.ambiguities.harmless = refusal.span
            }
            _ if answered => drop(self.ambiguities.passed.get_or_insert(span)),
            _ => return Err(refusal),
        }
        Ok(())
    }

    /// The part of the text that has the solver's call, once that has run.
    fn asking_part(&self) -> Option<usize> {
        Some(self.question.as_ref()?.statement.part)
    }

    fn is_phcpack(&self) -> bool {
        self.header == Some(Header::Phcpack)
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
        let entry = Entry {
            value,
            name,
            statement: self.statement,
            used: false,
            replaced: false,
        };
        (self.tree.op(value) != Some(Op::Ring)).then(|| {
            self.entries.push(entry);
            self.entries.len() - 1
        })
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
                // A third child marks a function whose body is computed first and substituted in
                // afterwards, as in Sage.
                let at_once = self.between(target, body).of(self.text) == "="
                    && !self.dialect.is(Language::Julia);
                let children = &[list, body, list][..2 + usize::from(at_once)];
                let function = self.tree.branch(Op::Function, children, span);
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
            let changes = |slot: Slot| slot.value.is_some() && slot.targets > 1;
            if names.iter().any(|&name| changes(self.slots[name as usize])) {
                let cause = "{} is delayed, and a name in its value is defined more than once";
                return span.fail(cause, "give each value a name of its own");
            }
        }
        if self.text(target) == "Assumptions" {
            return self.assume(&[body]);
        }
        let chained = self.statement.has_solver && self.between(target, body).of(self.text) == "=";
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
            Some(_) => drop(self.ambiguities.redefined.get_or_insert(span)),
            None => {}
        }
        if self.tree.name(value) != Some(name) {
            (self.slot(name).value, self.slot(name).entry) =
                (Some(value), self.enter(value, Some(name)));
        }
        Ok(())
    }

    /// Removes the value of a name.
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
        let index = <[Id; 1]>::try_from(indices)
            .ok()
            .and_then(|[id]| self.whole(id));
        let counts = [Language::Python, Language::FromOne].map(|from| self.dialect.is(from));
        let at = match (index, counts) {
            (None, _) => -1,
            (Some(back @ ..0), _) => length as i64 + back,
            (Some(index), [true, false]) | (Some(index @ 0), [_, false]) => index,
            (Some(index), [false, true]) => index - 1,
            _ => {
                let cause = "the list in {} may count from 0 or from 1";
                return span.fail(cause, "write the list out");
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
            Some((Op::Sum, terms) | (Op::List, terms @ [_])) => {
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
        let [callee, _] = self.tree.pair(id, Op::Call)?;
        self.names[self.tree.name(self.tree.member(callee).0)?].role
    }

    fn fail<T>(&self, id: Id, cause: impl Into<String>, remedy: impl Into<String>) -> Result<T> {
        self.tree.span(id).fail(cause, remedy)
    }

    fn is_constant(&mut self, id: Id) -> bool {
        self.tree.op(id) != Some(Op::Function) && self.tree.names(&[id]).is_empty()
    }
}

/// Whether a text, which need not parse, has a call of a solver.
fn calls_solver(text: &str) -> bool {
    text.split_inclusive(['(', '[']).any(|piece| {
        let before = piece.strip_suffix(['(', '[']).unwrap_or_default();
        let word = before
            .rsplit(|c: char| !c.is_alphanumeric() && c != '_')
            .next();
        matches!(word.and_then(dialect::role), Some(Role::Solver(kind)) if kind != Solver::Ideal)
    })
}
