//! Where one statement or element ends and the next begins.

use super::Draft;
use super::heads::is_usual_name;
use crate::text::ParseError;
use crate::text::error::quoted;
use crate::text::name::stem;
use crate::text::token::{Gap, Kind, Run, Source};

/// Which lines that start with a sign continue the line above. Where commas or semicolons divide the
/// polynomials, they all do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Breaks {
    /// Those that are indented further, or start with `+`.
    Evident,
    /// Also those below a named polynomial.
    Named,
    /// None that start with a `-` and no space.
    Parting,
}

impl Source<'_> {
    /// Cuts at semicolons, and at line breaks that no operator bridges.
    pub(super) fn lines(&self, run: &Run) -> Vec<Run> {
        let (mut lines, mut start) = (Vec::new(), run.start);
        for at in self.outer(run) {
            let token = &self.tokens[at];
            if token.kind == Kind::End {
                lines.push(start..at);
                start = at + 1;
            } else if token.gap >= Gap::Row && at > start && !self.is_bridged(start, at) {
                lines.push(start..at);
                start = at;
            }
        }
        lines.push(start..run.end);
        lines.retain(|line| !line.is_empty());
        lines
    }

    fn is_bridged(&self, start: usize, at: usize) -> bool {
        use Kind::*;
        let (last, next) = (&self.tokens[at - 1], self.tokens[at].kind);
        let open_ended = !last.ends_operand() && !matches!(last.kind, Other | Greater);
        let joining = matches!(
            next,
            Times | Over | Power | Equals | DoubleEquals | Define | Comma | And
        );
        (open_ended || joining) && self.word(start) != "from"
    }

    pub(super) fn has_outer(&self, run: &Run, kinds: &[Kind]) -> bool {
        self.outer(run)
            .any(|at| kinds.contains(&self.tokens[at].kind))
    }

    /// Cuts at commas and `and`.
    pub(super) fn pieces(&self, run: &Run) -> Vec<Run> {
        let cuts = self.outer(run);
        let cuts = cuts.filter(|&at| matches!(self.tokens[at].kind, Kind::Comma | Kind::And));
        let mut start = run.start;
        let ends = cuts.chain([run.end]);
        let pieces = ends.map(|end| std::mem::replace(&mut start, end + 1)..end);
        pieces.filter(|piece| !piece.is_empty()).collect()
    }
}

impl Draft<'_> {
    /// Joins each line that continues another to it. In a `rigid` format, all that can do so.
    pub(super) fn join(&mut self, lines: Vec<Run>, rigid: bool) -> Result<Vec<Run>, ParseError> {
        if lines.len() < 2 {
            return Ok(lines);
        }
        let source = self.source;
        let is_sign = |line: &Run| matches!(source.kind(line, 0), Some(Kind::Plus | Kind::Minus));
        let punctuated = || {
            let ended =
                |pair: &[Run]| source.kind(&(pair[0].end..pair[1].start), 0) == Some(Kind::End);
            lines.windows(2).any(ended) || lines.iter().any(|line| source.pieces(line).len() > 1)
        };
        let punctuated = rigid || lines[1..].iter().any(is_sign) && punctuated();
        let is_equation = |piece: Option<&Run>| {
            piece.is_some_and(|run| source.has_outer(run, &[Kind::Equals, Kind::DoubleEquals]))
        };
        let mut joined: Vec<Run> = Vec::new();
        let mut equated = false;
        for line in lines {
            let pieces = source.pieces(&line);
            let last = joined
                .last()
                .filter(|last| last.end == line.start && is_sign(&line));
            // Two equations are never one, unless the first is only a name for the second.
            let last = last.filter(|last| {
                !(equated && is_equation(pieces.first()))
                    || source.kind(last, 1) == Some(Kind::Define)
            });
            let continues = last.is_some_and(|last| punctuated || self.continues(last, &line));
            if last.is_some() && !punctuated {
                let first = if continues {
                    &mut self.joined
                } else {
                    &mut self.parted
                };
                first.get_or_insert(line.start);
            }
            equated = is_equation(pieces.last()) || continues && equated && pieces.len() == 1;
            match joined.last_mut() {
                Some(last) if continues => last.end = line.end,
                _ => joined.push(line),
            }
        }
        Ok(joined)
    }

    fn continues(&self, last: &Run, line: &Run) -> bool {
        let tokens = &self.source.tokens;
        let (first, sign) = (&tokens[last.start], &tokens[line.start]);
        let spaced = line.len() > 1 && tokens[line.start + 1].gap > Gap::None;
        // A head is short, while what is joined so far may be long.
        let start = last.start..last.end.min(last.start + 32);
        let named = || {
            self.source.head(&start).is_some_and(|head| {
                head.firm || is_usual_name(stem(self.source.names.get(head.name)))
            })
        };
        let plus = sign.kind == Kind::Plus && first.kind != Kind::Plus;
        let evident =
            plus || sign.indent > first.indent.saturating_add(u8::from(sign.gap == Gap::Row));
        match self.breaks {
            Breaks::Evident => evident,
            Breaks::Named => evident || named(),
            Breaks::Parting => evident && (plus || spaced) && sign.gap == Gap::Line,
        }
    }

    /// Says how a doubtful line was read.
    pub(super) fn note_breaks(&mut self) {
        let (at, reading) = match (self.breaks, self.joined, self.parted) {
            (Breaks::Named, Some(at), _) => (at, "continuing the one above"),
            (Breaks::Parting, _, Some(at)) => (at, "a new polynomial"),
            _ => return,
        };
        let line = &self.source.text[self.source.tokens[at].span.start as usize..];
        let line = quoted(line.lines().next().unwrap_or_default());
        let remedy = "a comma between the polynomials leaves no doubt";
        self.layout
            .notes
            .push(format!("the line {line} is read as {reading}; {remedy}"));
    }
}
