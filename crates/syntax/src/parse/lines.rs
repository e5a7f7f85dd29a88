//! Where one statement or element ends and the next begins.

use super::Parser;
use crate::dialect::{Language, Role};
use crate::error::Result;
use crate::name::{is_usual, stem};
use crate::token::{Gap, Kind, Run};
use crate::tree::Op;

/// Which lines that start with a sign continue the line above. Where commas or semicolons divide the
/// polynomials, they all do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Breaks {
    /// Those that are indented further, or start with `+`.
    Evident,
    /// Also those below a named polynomial.
    Named,
    /// None that start with a `-` and no space.
    Parting,
}

impl Parser<'_> {
    /// The tokens of a run that are outside its brackets, with the opening brackets.
    pub(super) fn outer(&self, run: Run) -> impl Iterator<Item = usize> {
        let after = |&at: &usize| match self.lexer.tokens.get(at)? {
            token if token.kind == Kind::Open => Some(token.link as usize + 1),
            _ => Some(at + 1),
        };
        std::iter::successors(Some(run.start), after).take_while(move |&at| at < run.end)
    }

    pub(super) fn has(&self, run: &Run, test: impl Fn(Kind) -> bool) -> bool {
        self.outer(run.clone()).any(|at| test(self.token(at).kind))
    }

    /// The lines in a pair of brackets or quotes.
    pub(super) fn lines_within(&mut self, run: Run, shape: u8) -> Result<Vec<Run>> {
        let called = run.start > 1 && self.token(run.start - 2).kind == Kind::Name;
        let mut lines = self.lines(run.clone(), shape == b'(');
        if lines.len() > 1 && (shape == b'(' && !called || self.is(Language::Wolfram)) {
            lines.dedup_by(|next, line| {
                (line.end == next.start)
                    .then(|| line.end = next.end)
                    .is_some()
            });
        }
        let broken = lines.windows(2).find(|pair| pair[0].end == pair[1].start);
        match broken.map(|pair| self.token(pair[1].start)) {
            Some(token) if token.gap == Gap::Line && self.has(&run, |kind| kind == Kind::Comma) => {
                let cause = "a comma or a sign is missing before this line";
                token.span.fail(cause, "end the line above with `,` or `*`")
            }
            _ => Ok(lines),
        }
    }

    /// Cuts at semicolons, and at line breaks that nothing bridges. In a `rigid` format a sign does.
    pub(super) fn lines(&mut self, run: Run, rigid: bool) -> Vec<Run> {
        let (mut lines, mut start) = (Vec::new(), run.start);
        for at in self.outer(run.clone()) {
            let token = self.token(at);
            if token.kind == Kind::End
                || token.gap >= Gap::Row && at > start && !self.is_bridged(start, at)
            {
                lines.push(start..at);
                start = at + usize::from(token.kind == Kind::End);
            }
        }
        lines.push(start..run.end);
        lines.retain(|line| !line.is_empty());
        if lines.iter().skip(1).any(|line| self.is_signed(line)) {
            lines = self.join(lines, rigid);
        }
        lines
    }

    fn is_bridged(&self, start: usize, at: usize) -> bool {
        use Kind::*;
        let (last, next) = (self.token(at - 1), self.token(at).kind);
        let closing = last.kind == Infix(Op::Greater) && !matches!(next, Integer | Number);
        let open_ended = !last.ends_operand() && last.kind != Other && !closing;
        let joining = matches!(next, Times | Over | Power | Comma | Infix(_))
            && !matches!(next, Infix(Op::For | Op::Less));
        (open_ended || joining) && self.spelling(start) != "from"
    }

    fn is_signed(&self, line: &Run) -> bool {
        matches!(self.token(line.start).kind, Kind::Plus | Kind::Minus)
    }

    /// Whether the punctuation of a line says nothing about polynomials.
    fn is_aside(&self, line: &Run) -> bool {
        self.outer(line.clone())
            .any(|at| match self.token(at).kind {
                Kind::Infix(op) => op.is_condition(),
                Kind::Name => matches!(
                    self.lexer.names[self.token(at).link].role,
                    Some(
                        Role::Symbols
                            | Role::Field
                            | Role::Ring
                            | Role::Clear
                            | Role::Harmless
                            | Role::Scope
                    )
                ),
                _ => false,
            })
            || self.spelling(line.start) == "from"
    }

    /// Joins each line that starts with a sign to the one above, if it continues that.
    fn join(&mut self, lines: Vec<Run>, rigid: bool) -> Vec<Run> {
        let divides = |kind| matches!(kind, Kind::Comma | Kind::Infix(Op::And));
        let ended = |pair: &[Run]| pair[0].end < pair[1].start && !self.is_aside(&pair[0]);
        let punctuated = rigid
            || lines.windows(2).any(ended)
            || lines
                .iter()
                .any(|line| self.has(line, divides) && !self.is_aside(line));
        let (mut joined, mut related) = (Vec::<Run>::new(), false);
        for line in lines {
            let marks = self.outer(line.clone()).map(|at| self.token(at).kind);
            let relates = |kind| matches!(kind, Kind::Infix(op) if op.is_relation());
            let marks: Vec<_> = marks
                .filter(|&kind| divides(kind) || relates(kind))
                .map(relates)
                .collect();
            let last = joined
                .last()
                .filter(|last| last.end == line.start && self.is_signed(&line));
            // Two equations are never one, unless the first is only a name for the second.
            let last = last.filter(|last| {
                !(related && marks.first() == Some(&true))
                    || self.token(last.start + 1).kind == Kind::Infix(Op::Define)
            });
            let continues = last.is_some_and(|last| punctuated || self.continues(last, &line));
            if last.is_some() && !punctuated {
                let span = self.span(&line);
                if continues {
                    &mut self.joined
                } else {
                    &mut self.parted
                }
                .get_or_insert(span);
            }
            related = marks.last().copied().unwrap_or(continues && related);
            match joined.last_mut() {
                Some(last) if continues => last.end = line.end,
                _ => joined.push(line),
            }
        }
        joined
    }

    fn continues(&self, last: &Run, line: &Run) -> bool {
        let (first, sign) = (self.token(last.start), self.token(line.start));
        let spaced = line.len() > 1 && self.token(line.start + 1).gap > Gap::None;
        let mut head = self
            .outer(last.clone())
            .take(3)
            .map(|at| self.token(at).kind);
        let usual = is_usual(stem(self.spelling(last.start)))
            || self.token(last.start + 1).kind == Kind::Open;
        let defines =
            |kind| kind == Kind::Infix(Op::Define) || usual && kind == Kind::Infix(Op::Equals);
        let plus = sign.kind == Kind::Plus && first.kind != Kind::Plus;
        let evident =
            plus || sign.indent > first.indent.saturating_add(u8::from(sign.gap == Gap::Row));
        match self.breaks {
            Breaks::Evident => evident,
            Breaks::Named => evident || first.kind == Kind::Name && head.any(defines),
            Breaks::Parting => evident && (plus || spaced) && sign.gap == Gap::Line,
        }
    }
}
