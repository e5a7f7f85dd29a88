//! Where one statement or element ends and the next begins.

use super::Parser;
use crate::dialect::{Language, Role};
use crate::error::{Result, Span};
use crate::name::{is_greek, is_usual, stem};
use crate::token::{Gap, Kind, Tokens};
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
    Splitting,
}

/// Of the lines that start with a sign and could be read in two ways, the first of each kind.
#[derive(Clone, Copy, Default)]
pub(crate) struct SignedLines {
    /// Read as a new polynomial, and as the rest of the line above.
    pub split: Option<Span>,
    pub joined: Option<Span>,
    /// Read as new, though it looks like the rest of a long line.
    pub wrapped: Option<Span>,
    /// A condition such as `-x + y != 0` below a bare polynomial, which is read as new.
    pub condition: Option<Span>,
}

impl Parser<'_> {
    /// The tokens of a run that are outside its brackets, with the opening brackets.
    pub(super) fn outer(&self, run: Tokens) -> impl Iterator<Item = usize> {
        let after = |&at: &usize| match self.lexer.tokens.get(at)? {
            token if token.kind == Kind::Open => Some(token.link as usize + 1),
            _ => Some(at + 1),
        };
        std::iter::successors(Some(run.start), after).take_while(move |&at| at < run.end)
    }

    pub(super) fn has(&self, run: &Tokens, test: impl Fn(Kind) -> bool) -> bool {
        self.outer(run.clone()).any(|at| test(self.token(at).kind))
    }

    /// The lines in a pair of brackets or quotes.
    pub(super) fn lines_within(&mut self, run: Tokens, shape: u8) -> Result<Vec<Tokens>> {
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

    /// Cuts at semicolons, and at line breaks with no operator or comma beside them. In a `rigid` format
    /// a line that starts with a sign always continues the one above.
    pub(super) fn lines(&mut self, run: Tokens, rigid: bool) -> Vec<Tokens> {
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
        let joining = matches!(next, Times | Over | Power | Raised | Comma | Infix(_))
            && next != Infix(Op::Less);
        (open_ended || joining) && self.spelling(start) != "from"
    }

    fn is_signed(&self, line: &Tokens) -> bool {
        matches!(self.token(line.start).kind, Kind::Plus | Kind::Minus)
    }

    /// Whether a line declares or sets up, so that nothing continues it.
    fn declares(&self, line: &Tokens) -> bool {
        let is_setting = |at: usize| {
            let next = (at + 1 < line.end).then(|| self.token(at + 1).kind);
            let worded = at == line.start && matches!(next, None | Some(Kind::Name));
            self.token(at).kind == Kind::Name
                && (next == Some(Kind::Open) || worded)
                && matches!(
                    self.lexer.names[self.token(at).link].role,
                    Some(Role::Symbols | Role::Field | Role::Ring | Role::Clear | Role::Harmless)
                )
        };
        let imports = matches!(self.spelling(line.start), "from" | "import" | "using");
        imports
            || !self.has(line, |kind| {
                matches!(kind, Kind::Plus | Kind::Minus | Kind::Times | Kind::Over)
            }) && self.outer(line.clone()).any(is_setting)
    }

    /// The relations of a line, with None for each comma among them. The ends of `<f, g>` are none.
    fn marks(&self, line: &Tokens) -> Vec<Option<Op>> {
        let mark = |at: usize| match self.token(at).kind {
            Kind::Comma | Kind::Infix(Op::And) => Some(None),
            Kind::Infix(Op::Less) if at == line.start || !self.token(at - 1).ends_operand() => None,
            Kind::Infix(op) if op.is_relation() && (at + 1 < line.end || op != Op::Greater) => {
                Some(Some(op))
            }
            _ => None,
        };
        self.outer(line.clone()).filter_map(mark).collect()
    }

    /// Joins each line that starts with a sign to the one above, if it continues that.
    fn join(&mut self, lines: Vec<Tokens>, rigid: bool) -> Vec<Tokens> {
        let is_plain = |line: &Tokens| {
            !self.declares(line) && !self.marks(line).into_iter().flatten().any(Op::is_condition)
        };
        let punctuated = rigid
            || lines
                .windows(2)
                .any(|pair| pair[0].end < pair[1].start && is_plain(&pair[0]))
            || lines
                .iter()
                .any(|line| self.marks(line).contains(&None) && is_plain(line));
        // The relations of the polynomial so far, and whether its last line can go on.
        let (mut joined, mut above, mut open) = (Vec::<Tokens>::new(), Vec::<Op>::new(), false);
        for line in lines {
            let marks = self.marks(&line);
            let related = marks.first().is_some_and(Option::is_some);
            let mut continues = false;
            if let Some(last) = joined
                .last()
                .filter(|last| open && last.end == line.start && self.is_signed(&line))
            {
                let first = self.spelling(last.start);
                let assigns = above == [Op::Equals]
                    && self.defines(last).is_some()
                    && (self.solves || !first.starts_with(['x', 'y', 'z']));
                // Two equations are never one, unless the first may be only a name for the second.
                let both = related && !above.is_empty();
                let sure =
                    punctuated && (rigid || !both && !above.iter().any(|op| op.is_condition()));
                if !both || assigns && (self.breaks != Breaks::Splitting || sure) {
                    continues = sure || self.continues(last, &line, both);
                    let (span, sign) = (self.span(&line), self.token(line.start));
                    if !sure
                        && !continues
                        && !both
                        && sign.gap == Gap::Line
                        && (related
                            || assigns
                            || self.is_spaced(&line)
                            || line.len() == 2 && self.token(line.start + 1).kind != Kind::Name)
                    {
                        let is_condition = related && marks[0].is_some_and(Op::is_condition);
                        match is_condition && !self.is_spaced(&line) {
                            true => self.signed.condition.get_or_insert(span),
                            false => self.signed.wrapped.get_or_insert(span),
                        };
                    }
                    match (sure, continues) {
                        (false, true) => _ = self.signed.joined.get_or_insert(span),
                        (false, false) => _ = self.signed.split.get_or_insert(span),
                        _ => {}
                    }
                }
            }
            if !continues || marks.contains(&None) {
                above.clear();
            }
            let last = marks.rsplit(Option::is_none).next().unwrap_or_default();
            above.extend(last.iter().flatten());
            above.truncate(2);
            open = !self.declares(&line);
            match joined.last_mut() {
                Some(last) if continues => last.end = line.end,
                _ => joined.push(line),
            }
        }
        joined
    }

    fn is_spaced(&self, line: &Tokens) -> bool {
        line.len() > 1 && self.token(line.start + 1).gap > Gap::None
    }

    /// If a line starts with a name and `=` or `:=`, whether that looks like a definition.
    fn defines(&self, line: &Tokens) -> Option<bool> {
        let mut kinds = self.outer(line.clone()).map(|at| self.token(at).kind);
        let name = (kinds.next()? == Kind::Name)
            .then(|| &self.lexer.names[self.token(line.start).link].spelling)?;
        let usual = is_usual(stem(name)) || stem(name).len() > 2 && !is_greek(name);
        match (kinds.next()?, kinds.next()) {
            (Kind::Infix(Op::Define), _)
            | (Kind::Open, Some(Kind::Infix(Op::Define | Op::Equals))) => Some(true),
            (Kind::Infix(Op::Equals), _) => Some(usual),
            _ => None,
        }
    }

    fn continues(&self, last: &Tokens, line: &Tokens, both: bool) -> bool {
        let (first, sign) = (self.token(last.start), self.token(line.start));
        let plus = sign.kind == Kind::Plus && first.kind != Kind::Plus;
        let evident =
            plus || sign.indent > first.indent.saturating_add(u8::from(sign.gap == Gap::Row));
        match self.breaks {
            Breaks::Evident => evident,
            Breaks::Named => evident || both || self.defines(last) == Some(true),
            Breaks::Splitting => evident && (plus || self.is_spaced(line)) && sign.gap == Gap::Line,
        }
    }
}
