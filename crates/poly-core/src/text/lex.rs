//! From text to tokens. Signs that no polynomial holds pass as [`Kind::Other`], since they may
//! belong to a statement that is not read.

mod latex;
mod trivia;
mod word;

pub(super) use word::{CALL, INDEX};

use super::ParseError;
use super::chars::{self, fold};
use super::error::{Span, quoted};
use super::token::{Gap, Kind, Names, Run, Source, Token};
use crate::work::checkpoint;
use crate::{Limit, Limits};

pub(super) struct Lexer<'a> {
    source: Source<'a>,
    limits: &'a Limits,
    /// The text up to the end of the part being read.
    text: &'a str,
    at: usize,
    gap: Gap,
    indent: u8,
    /// The tokens of the brackets that are open.
    open: Vec<usize>,
    /// Whether lines may start with `>`, because the first one does.
    prompted: bool,
    /// Whether the text has commands of LaTeX, or the marks of Macaulay2 or Maple. Found on demand.
    latex: Option<bool>,
    macaulay: Option<bool>,
    maple: Option<bool>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, limits: &'a Limits) -> Self {
        let tokens = Vec::with_capacity(text.len().min(1 << 16));
        let names = Names::new();
        Self {
            source: Source {
                text,
                tokens,
                marks: Vec::new(),
                names,
            },
            limits,
            text,
            at: 0,
            gap: Gap::Line,
            indent: 0,
            open: Vec::new(),
            prompted: false,
            latex: None,
            macaulay: None,
            maple: None,
        }
    }

    pub fn finish(self) -> Source<'a> {
        self.source
    }

    /// Reads one part of the text. No bracket or comment reaches beyond it.
    pub fn read(&mut self, part: Span) -> Result<Run, ParseError> {
        self.text = &self.source.text[..part.end as usize];
        self.at = part.start as usize;
        self.prompted = self.rest().trim_start().starts_with('>');
        let first = self.source.tokens.len();
        self.start_line();
        while let Some(&byte) = self.text.as_bytes().get(self.at) {
            match byte {
                b' ' => self.space(1),
                b'0'..=b'9' => self.number()?,
                b'a'..=b'z' | b'A'..=b'Z' => self.name()?,
                b'+' => self.push(Kind::Plus, 1)?,
                b'^' => self.push(Kind::Power, 1)?,
                b'*' if self.byte(1) != b'*' => self.push(Kind::Times, 1)?,
                b'-' if !matches!(self.byte(1), b'-' | b'*' | b'>') => self.push(Kind::Minus, 1)?,
                _ if self.trivia()? => {}
                _ => self.sign()?,
            }
        }
        if let Some(&open) = self.open.last() {
            let span = self.source.tokens[open].span;
            let cause = format!("this {} is never closed", quoted(span.of(self.text)));
            return Err(span.refuse(cause, "close it, or remove it"));
        }
        Ok(first..self.source.tokens.len())
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The byte that many ahead, or 0 past the end.
    fn byte(&self, ahead: usize) -> u8 {
        *self.text.as_bytes().get(self.at + ahead).unwrap_or(&0)
    }

    fn span(&self, length: usize) -> Span {
        Span::new(self.at, self.at + length)
    }

    fn space(&mut self, length: usize) {
        self.at += length;
        self.gap = self.gap.max(Gap::Space);
        self.indent = self.indent.saturating_add(1);
    }

    /// Whether the next token could continue a polynomial on this line.
    fn after_operand(&self) -> bool {
        self.gap < Gap::Row && self.source.tokens.last().is_some_and(Token::ends_operand)
    }

    #[inline]
    fn push(&mut self, kind: Kind, length: usize) -> Result<(), ParseError> {
        self.push_linked(kind, length, 0, 0)
    }

    #[inline(always)]
    fn push_linked(
        &mut self,
        kind: Kind,
        length: usize,
        shape: u8,
        link: u32,
    ) -> Result<(), ParseError> {
        if self.source.tokens.len() & 0xffff == 0xffff {
            self.check_size()?;
        }
        let plain = matches!(
            kind,
            Kind::Integer | Kind::Name | Kind::Plus | Kind::Minus | Kind::Times | Kind::Power
        );
        if !plain || self.gap >= Gap::Row {
            self.source.marks.push(self.source.tokens.len() as u32);
        }
        self.source.tokens.push(Token {
            kind,
            gap: self.gap,
            shape,
            indent: self.indent,
            link,
            span: self.span(length),
        });
        self.at += length;
        self.gap = Gap::None;
        Ok(())
    }

    #[cold]
    fn check_size(&self) -> Result<(), ParseError> {
        checkpoint();
        let bytes = 2 * size_of_val(&self.source.tokens[..]) + 128 * self.source.names.len();
        Ok(self.limits.check(Limit::Memory, bytes as u64)?)
    }

    /// Reads anything but a plain number, a plain name or trivia.
    fn sign(&mut self) -> Result<(), ParseError> {
        let mut chars = self.rest().chars();
        let first = chars.next().unwrap_or_default();
        let second = chars.next().unwrap_or_default();
        let (one, two) = (first.len_utf8(), first.len_utf8() + second.len_utf8());
        let (kind, length) = match (fold(first), fold(second)) {
            ('\\', _) => return self.command(),
            (shape @ ('(' | '[' | '{'), _) => return self.open(shape as u8, one),
            (')', _) => return self.close(b'(', one),
            (']', _) => return self.close(b'[', one),
            ('}', _) => return self.close(b'{', one),
            (quote @ ('"' | '\''), _) => return self.quote(quote as u8, one),
            ('0'..='9', _) | ('.', '0'..='9') => return self.number(),
            (c, _) if chars::is_letter(c) => return self.name(),
            ('%', _) if chars::is_letter(second) && first == '%' => return self.name(),
            // Singular prints an ideal as `_[1]=f`.
            ('_', '[') if first == '_' && self.gap == Gap::Line => {
                return self.indexed_name("poly".into(), &self.rest()[1..]);
            }
            (';', _) => return self.end_statement(one),
            ('*', '*') | ('.', '^') => (Kind::Power, two),
            ('.', '*') => (Kind::Times, two),
            ('.' | '/', '/') => (Kind::Over, two),
            ('=', '=') => (Kind::DoubleEquals, two),
            (':', '=') => (Kind::Define, two),
            ('-' | '=', '>') => (Kind::Arrow, two),
            ('&', '&') => (Kind::And, two),
            ('.', '.') => (Kind::Range, two),
            (':', '-')
                if self
                    .source
                    .tokens
                    .last()
                    .is_some_and(|t| self.is_package(t)) =>
            {
                (Kind::Dot, two)
            }
            ('<' | '>' | '!' | '~' | '/', '=') | ('<', '>') => (Kind::Other, two),
            (':' | '.', _) if self.ends_line_after(one) && self.after_operand() => (Kind::End, one),
            (':', _) if self.after_operand() && self.open.is_empty() && self.is_maple() => {
                (Kind::End, one)
            }
            ('$', _) => (Kind::End, one),
            ('+', _) => (Kind::Plus, one),
            ('-', _) => (Kind::Minus, one),
            ('*', _) => (Kind::Times, one),
            ('/', _) => (Kind::Over, one),
            ('^', _) => (Kind::Power, one),
            ('=', _) => (Kind::Equals, one),
            (':' | '≔', _) => (Kind::Define, one),
            ('→' | '↦', _) => (Kind::Arrow, one),
            (',', _) => (Kind::Comma, one),
            ('&', _) => (Kind::And, one),
            ('<', _) => (Kind::Less, one),
            ('>', _) => (Kind::Greater, one),
            ('.', _) => (Kind::Dot, one),
            (c, _) if chars::fraction(c).is_some() => (Kind::Number, one),
            (c, _) if chars::superscript(c).is_some() => {
                let raised = |c| chars::superscript(c).is_some();
                let after = self.rest().trim_start_matches(raised);
                (Kind::Raised, self.rest().len() - after.len())
            }
            _ => (Kind::Other, one),
        };
        self.push(kind, length)
    }

    /// Maple writes `Groebner:-Basis`, while Maxima's `f:-x` defines f.
    fn is_package(&self, token: &Token) -> bool {
        let name = token.span.of(self.text);
        name.len() > 5 && name.starts_with(|c: char| c.is_ascii_uppercase())
    }

    fn open(&mut self, shape: u8, length: usize) -> Result<(), ParseError> {
        let depth = self.open.len() as u64 + 1;
        let checked = self.limits.check(Limit::Nesting, depth);
        checked.map_err(|limit| ParseError::from(limit).at(self.span(length)))?;
        self.open.push(self.source.tokens.len());
        self.push_linked(Kind::Open, length, shape, 0)
    }

    /// The shape `.` is that of LaTeX's `\left.` and `\right.`, which pair with anything.
    fn close(&mut self, shape: u8, length: usize) -> Result<(), ParseError> {
        let span = self.span(length);
        let this = || quoted(span.of(self.text));
        let Some(open) = self.open.pop() else {
            let cause = format!("this {} closes nothing", this());
            return Err(span.refuse(cause, "add the opening bracket, or remove this one"));
        };
        let partner = self.source.tokens[open];
        if partner.shape != shape && partner.shape != b'.' && shape != b'.' {
            let opened = quoted(partner.span.of(self.text));
            let cause = format!("this {opened} is closed by {}", this());
            return Err(partner.span.refuse(cause, "make the brackets match"));
        }
        self.source.tokens[open].link = self.source.tokens.len() as u32;
        self.push_linked(Kind::Close, length, shape, open as u32)
    }

    /// Quotes are brackets, so that a string is read as what it holds.
    fn quote(&mut self, shape: u8, length: usize) -> Result<(), ParseError> {
        if self.rest().starts_with("\"\"\"") || self.rest().starts_with("'''") {
            self.push(Kind::End, 3)
        } else if self.open.last().map(|&at| self.source.tokens[at].shape) == Some(shape) {
            self.close(shape, length)
        } else if shape == b'\'' && self.gap == Gap::None && self.after_operand() {
            self.push(Kind::Other, length)
        } else {
            self.open(shape, length)
        }
    }

    /// PHCpack's files count their polynomials first, and go on with a title and solutions.
    fn end_statement(&mut self, length: usize) -> Result<(), ParseError> {
        self.push(Kind::End, length)?;
        let counted = self.source.tokens[0].kind == Kind::Integer
            && self
                .source
                .tokens
                .iter()
                .take(3)
                .skip(1)
                .any(|t| t.gap == Gap::Line);
        if counted {
            let next = self.rest().trim_start();
            let heading = next.bytes().take_while(u8::is_ascii_uppercase).count();
            let titled = heading >= 3 && next[heading..].starts_with([' ', ':']);
            let start = &next[..next.floor_char_boundary(8)];
            let worded = start.chars().all(|c| c.is_alphabetic() || c == ' ')
                && start.contains(' ')
                && trivia::is_prose(start);
            if titled
                || worded
                    && !next
                        .split('\n')
                        .next()
                        .is_some_and(|line| line.contains(';'))
            {
                self.at = self.text.len();
            }
        }
        Ok(())
    }
}
