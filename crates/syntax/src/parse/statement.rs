//! Statements that are no expressions: headers of files, declarations and commands.

use super::Parser;
use crate::Part;
use crate::dialect::{self, Role, lists};
use crate::error::{Result, Span, characteristic};
use crate::number::small;
use crate::token::{Gap, Kind, Tokens};
use crate::tree::{Id, Node, Op};

/// A tree to run, the part of the text that it is in, and whether it was an element of a list.
#[derive(Clone, Copy, Default)]
pub(crate) struct Statement {
    pub id: Id,
    pub part: usize,
    pub listed: bool,
    /// Whether its part calls a solver or makes an ideal, so that each `name = ...` there defines.
    pub has_solver: bool,
}

/// The program that a file is for, by its first lines. Nothing but polynomials follows them.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Header {
    Msolve,
    /// It declares no variables, and none of its names is a product.
    Phcpack,
}

impl Parser<'_> {
    /// The statements of one part of the text.
    pub fn part(&mut self, Part { span, program }: Part, part: usize) -> Result<Vec<Statement>> {
        let earlier = self.commands();
        let mut run = self.tokens(span)?;
        self.solves = false;
        self.look_ahead(&run)?;
        let mut ids = Vec::new();
        let rigid = self.header(&mut run, &mut ids)?;
        let lines = self.lines(run, rigid || !program || self.solves);
        self.check_labels(&lines)?;
        for line in &lines {
            let (first, before) = (self.token(line.start), ids.len());
            // A docstring.
            if lines.len() > 1
                && line.len() == 1
                && self.spelling(line.start).starts_with(['"', '\''])
                && first.shape == 3
            {
                continue;
            }
            (self.rest, self.blanks) = (line.clone(), false);
            if let Err(refusal) = self.statement(&mut ids) {
                ids.truncate(before);
                ids.push(self.lazily(Err(refusal), self.span(line))?);
            }
        }
        // The elements of a list may have names of their own.
        let is_named = |&id: &Id| matches!(self.tree.op(id), Some(Op::Equals | Op::Define));

        let mut pending: Vec<_> = ids.into_iter().rev().map(|id| (id, false)).collect();
        let (mut statements, has_solver) = (Vec::new(), self.commands() > earlier);
        while let Some((id, listed)) = pending.pop() {
            match self.tree.parts(id) {
                Some((op @ (Op::And | Op::Text | Op::Sum), all))
                    if op != Op::Sum || all.len() == 1 =>
                {
                    pending.extend(all.iter().rev().map(|&id| (id, listed)));
                }
                Some((Op::List, all)) if all.iter().any(is_named) => {
                    pending.extend(all.iter().rev().map(|&id| (id, true)));
                }
                _ => statements.push(Statement {
                    id,
                    part,
                    listed,
                    has_solver,
                }),
            }
        }
        Ok(statements)
    }

    /// How many calls so far are of a solver, or make an ideal.
    fn commands(&self) -> u32 {
        let names = self.lexer.names.all.iter();
        let commands =
            names.filter(|name| matches!(name.role, Some(Role::Solver(_) | Role::Make(Op::Set))));
        commands.map(|name| name.called).sum()
    }

    /// Finds a solver's call, and refuses a finite field, wherever they are.
    fn look_ahead(&mut self, run: &Tokens) -> Result<()> {
        let names = &self.lexer.names.all;
        if names.iter().all(|name| name.spelling.len() < 2) {
            return Ok(());
        }
        for at in run.start..run.end.saturating_sub(2) {
            let (word, third) = (self.spelling(at), self.spelling(at + 2));
            let role = (self.token(at).kind == Kind::Name)
                .then(|| self.lexer.names[self.token(at).link].role);
            self.solves |= matches!(role, Some(Some(Role::Solver(_))))
                && self.token(at + 1).kind == Kind::Open;
            let finite = word.len() > 1
                && self.token(at).kind == Kind::Name
                && match self.token(at + 1).kind {
                    Kind::Over => word == "ZZ",
                    Kind::Open => third != ")" && lists(dialect::FINITE_FIELDS, word),
                    Kind::Infix(_) => third != "0" && lists(dialect::MODULI, word),
                    _ => false,
                };
            if finite {
                return Err(characteristic(self.span(&(at..at + 3))));
            }
        }
        Ok(())
    }

    /// Takes the header of a file for msolve or PHCpack off a run, and says whether there is one.
    fn header(&mut self, run: &mut Tokens, ids: &mut Vec<Id>) -> Result<bool> {
        self.rest = run.clone();
        let starts_line = |n| self.peek(n).is_some() && self.token(run.start + n).gap == Gap::Line;
        let names =
            (0..run.len()).find(|&n| self.peek(n) != Some([Kind::Name, Kind::Comma][n % 2]));
        if let Some(n @ 1..) = names
            && self.peek(n) == Some(Kind::Integer)
            && starts_line(n)
            && starts_line(n + 1)
        {
            let mut items = Vec::new();
            self.items(run.start..run.start + n, false, &mut items)?;
            let names = self.tree.branch(Op::List, &items, self.since(run.start));
            self.rest.end += 1;
            let field = self.atom()?;
            ids.push(self.tree.join(Op::Ring, names, field));
            (run.start, self.header) = (run.start + n + 1, Some(Header::Msolve));
            return Ok(true);
        }
        let counts = (0..3)
            .take_while(|&n| self.peek(n) == Some(Kind::Integer) && (n == 0 || !starts_line(n)));
        let counts = run.start..run.start + counts.count();
        if !matches!(counts.len(), 1 | 2)
            || !starts_line(counts.len())
            || !self.has(run, |kind| kind == Kind::End)
        {
            return Ok(false);
        }
        let ends = self
            .outer(run.start..run.end - 1)
            .filter(|&at| self.token(at).kind == Kind::End);
        let found = ends.count() + 1;
        if small(self.spelling(run.start)) != found as u64 {
            let cause = format!("this is read as a count of polynomials, but {found} follow");
            return self
                .span(&counts)
                .fail(cause, "end each polynomial with `;`");
        }
        (run.start, self.header) = (counts.end, Some(Header::Phcpack));
        Ok(true)
    }

    /// `(1) x + y`, `1. x + y` and `x = 5 - (1)` are mathematics, unless the next line counts on.
    fn check_labels(&self, lines: &[Tokens]) -> Result<()> {
        for pair in lines.windows(2) {
            let [this, next] = [0, 1].map(|i| self.span(&pair[i]).of(self.text));
            let (first, second) = (self.token(pair[0].start), self.token(pair[1].start));
            let lettered = [("(a) ", "(b) "), ("(i) ", "(ii) ")];
            let counts = |label: fn(&str) -> Option<u32>| {
                label(this).is_some_and(|a| a.checked_add(1) == label(next))
            };
            if (lettered.iter()).any(|(a, b)| this.starts_with(a) && next.starts_with(b))
                || label(this).or(label(next)).is_some()
                || counts(leading_label)
                || counts(trailing_label)
            {
                let cause = "the numbers or letters on these lines may be labels or factors";
                let remedy = "remove labels, and write `*` beside a factor";
                return first.span.fail(cause, remedy);
            }
            let raised = first.indent > second.indent && second.gap == Gap::Line;
            if first.kind == Kind::Integer && pair[0].len() == 1 && raised {
                let cause = "this may be an exponent that is printed above its line";
                return first
                    .span
                    .fail(cause, "write `^`, or do not indent a constant");
            }
        }
        Ok(())
    }

    /// Reads the rest of the line.
    fn statement(&mut self, ids: &mut Vec<Id>) -> Result<()> {
        use Kind::{Infix, Name};
        self.rest.start +=
            usize::from(self.peek(1) == Some(Name) && self.spelling(self.rest.start) == "@");
        if self.rest.is_empty() {
            return Err(self.unexpected());
        }
        let line = self.rest.clone();
        let (first, span) = (self.token(line.start), self.span(&line));
        let rest = line.start + 1..line.end;
        let is_variable = first.kind == Name && self.lexer.names[first.link].given;
        let word = if is_variable || first.kind == Name && first.span.end - first.span.start < 2 {
            ""
        } else {
            self.spelling(line.start)
        };
        let (next, mut items) = (self.peek(1), Vec::new());
        let worded = matches!(next, None | Some(Name | Kind::Text));
        let assigns = |kind| matches!(kind, Infix(Op::Equals | Op::Define));
        let is_sign = |kind| {
            matches!(
                kind,
                Kind::Plus | Kind::Power | Kind::Raised | Infix(Op::Equals | Op::Same)
            )
        };
        if worded && lists(dialect::SKIPPED, word) && !self.has(&line, is_sign)
            || line.len() == 3 && next.is_some_and(assigns) && lists(dialect::SETTINGS, word)
        {
        } else if !next.is_some_and(assigns)
            && !self
                .peek(2)
                .is_some_and(|kind| word == "def" && assigns(kind))
            && lists(dialect::BLOCKS, word)
            || word == "minpoly"
        {
            let remedy = "write out the equations that it makes, over the rationals";
            return first.span.fail("a statement with {} is not run", remedy);
        } else if let Some(ring) = self.ring(word)? {
            ids.push(ring);
        } else if lists(dialect::COMMANDS, word)
            && let names = (rest.start
                + usize::from(
                    next.is_some_and(assigns) && self.peek(2) == Some(Name) && !self.solves,
                )..rest.end)
            && (names.is_empty() || self.token(names.start).kind == Name)
            && !self.has(&names, |kind| {
                !matches!(kind, Name | Kind::Comma | Kind::Open)
            })
        {
            let command = self.tree.leaf(Node::Symbol(first.link, 1), first.span);
            self.items(names, true, &mut items)?;
            let arguments = self.tree.branch(Op::List, &items, span);
            ids.push(self.tree.join(Op::Call, command, arguments));
        } else if next == Some(Name)
            && lists(dialect::TYPES, word)
            && self.peek(2).is_none_or(assigns)
            && (word != "ideal"
                || rest.len() > 1
                || !self.is(dialect::Language::Macaulay)
                || self.is(dialect::Language::FromOne))
        {
            self.items(rest, false, &mut items)?;
            let list = matches!(word, "ideal" | "list");
            if let Some((Op::Equals, &[name, value])) = self.tree.parts(items[0]).filter(|_| list) {
                items[0] = value;
                let value = self.tree.branch(Op::Set, &items, span);
                items = vec![self.tree.join(Op::Define, name, value)];
            }
            for item in items {
                ids.push(match self.tree.parts(item) {
                    Some((Op::Equals, &[name, value])) => self.tree.join(Op::Define, name, value),
                    None if list => {
                        let empty = self.tree.branch(Op::Set, &[], span);
                        self.tree.join(Op::Define, item, empty)
                    }
                    None => continue,
                    _ => item,
                });
            }
        } else {
            self.items(line, false, &mut items)?;
            ids.extend(self.regroup(items, span)?);
        }
        Ok(())
    }

    /// Finds the commas that do not divide statements: `a, b = 1, 2` and `F := f, g`.
    fn regroup(&mut self, mut items: Vec<Id>, span: Span) -> Result<Vec<Id>> {
        for pair in items.windows(2) {
            let side = |id, at: usize| {
                self.tree
                    .is(id, Op::is_condition)
                    .then(|| self.tree.children(id)[at])
            };
            let last = side(pair[0], 1)
                .filter(|_| side(pair[0], 0).is_some_and(|low| self.tree.name(low).is_none()));
            let [before, after] =
                [last.or(Some(pair[0])), side(pair[1], 0)].map(|id| self.tree.name(id?));
            if before.is_some() && after.is_some() && before != after {
                let span = self.tree.span(pair[0]).to(self.tree.span(pair[1]));
                return span.fail(
                    "{} may restrict one variable or both",
                    "write each condition on its own line",
                );
            }
        }
        let at = items
            .iter()
            .take_while(|&&id| self.tree.is_names(id))
            .count();
        let Some((op, &[left, right])) = items
            .get(at)
            .and_then(|&id| self.tree.parts(id))
            .filter(|_| items.len() > 1)
        else {
            return Ok(items);
        };
        let mut names = items[..at].to_vec();
        names.push(left);
        let values = [&[right], &items[at + 1..]].concat();
        let is_plain = |&id: &Id| self.tree.op(id).is_none_or(|other| other != op);

        let whole = match self.tree.parts(right) {
            Some((Op::Call, &[callee, _])) => self.tree.span(callee).of(self.text).len() > 1,
            Some((op, _)) => matches!(op, Op::List | Op::Member),
            None => {
                self.tree.name(right).is_some() && self.tree.span(right).of(self.text).len() > 2
            }
        };
        let tuple = match (at, values.len()) {
            (0, _) => self.solves,
            (_, 1) => whole,
            (_, count) => count == names.len(),
        };
        if matches!(op, Op::Equals | Op::Define)
            && self.tree.is_names(left)
            && tuple
            && values[1..].iter().all(is_plain)
        {
            let sides = [names, values].map(|side| self.tree.sequence(&side, span));
            items = vec![self.tree.branch(Op::Define, &sides, span)];
        }
        Ok(items)
    }

    /// Singular's `ring r = 0, (x, y), dp`, Sage's `R.<x, y> = QQ[]` and Magma's `R<x, y> := ...`.
    fn ring(&mut self, word: &str) -> Result<Option<Id>> {
        let (line, mut items) = (self.rest.clone(), Vec::new());
        let span = self.span(&line);
        let angle = 1 + usize::from(self.peek(1) == Some(Kind::Dot));
        let is_name = |n: usize| matches!(self.peek(n), Some(Kind::Name | Kind::Comma));
        let close = (angle + 1..).find(|&n| !is_name(n)).unwrap_or_default();
        let maker = match (self.peek(angle), self.peek(close), self.peek(close + 1)) {
            (Some(Kind::Infix(Op::Less)), Some(Kind::Infix(Op::AtLeast)), _) => close + 1,
            (Some(Kind::Infix(Op::Less)), Some(Kind::Infix(Op::Greater)), Some(Kind::Infix(_))) => {
                close + 2
            }
            _ if word == "ring" && self.peek(1) == Some(Kind::Name) => {
                self.items((line.start + 3).min(line.end)..line.end, false, &mut items)?;
                match items.len() {
                    0 => return Err(characteristic(span)),
                    1 => return Ok(Some(items[0])),
                    _ => items.swap(0, 1),
                }
                return Ok(Some(self.tree.branch(Op::Ring, &items, span)));
            }
            _ => return Ok(None),
        };
        let name = self.atom()?;
        let names = line.start + angle + 1..line.start + close;
        self.items(names, false, &mut items)?;
        items = vec![self.tree.branch(Op::List, &items, span)];
        self.items(line.start + maker..line.end, false, &mut items)?;
        let ring = self.tree.branch(Op::Ring, &items, span);
        Ok(Some(self.tree.join(Op::Define, name, ring)))
    }
}

/// A label lies within so many bytes of one end of its line.
const LABEL_BYTES: usize = 16;

/// The number in `(1)`, `[1]` or `(2.1)`.
fn label(text: &str) -> Option<u32> {
    let inside = text.trim().strip_prefix(['(', '['])?;
    let inside = inside
        .strip_suffix([')', ']'])
        .filter(|all| all.len() < 10)?;
    inside.replace('.', "").parse().ok()
}

fn leading_label(line: &str) -> Option<u32> {
    let start = &line[..line.floor_char_boundary(LABEL_BYTES)];
    let head = start.split_inclusive([')', ']']).next()?;
    let operated = line[head.len()..].trim_start().starts_with(['*', '^', '/']);
    (label(head).filter(|_| !operated)).or_else(|| start.split_once(". ")?.0.parse().ok())
}

fn trailing_label(line: &str) -> Option<u32> {
    let near = line.floor_char_boundary(line.len().saturating_sub(LABEL_BYTES));
    let (before, last) = line.split_at(near + line[near..].rfind(['(', '['])?);
    label(last).filter(|_| before.trim_end().ends_with(['-', ',']))
}
