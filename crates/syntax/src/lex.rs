//! From text to tokens. A sign that no polynomial holds passes as [`Kind::Other`], since it may
//! belong to a statement that is not read.

mod latex;
mod trivia;
mod word;

pub(crate) use trivia::is_prose;

use crate::chars::{self, fold};
use crate::dialect::{Dialect, Language};
use crate::error::{Guard, Resource, Result, Span, quoted};
use crate::token::{Gap, Kind, Names, Token, Tokens};
use crate::tree::Op;

/// Signs of several characters, each before those that it starts with.
#[rustfmt::skip]
const SIGNS: &[(&str, Kind)] = {
    use {Kind::*, Op::*};
    &[
        ("**", Kind::Power), (".^", Kind::Power), (".*", Times), ("./", Over), ("//", Over),
        ("===", Infix(Same)), ("=!=", Infix(Unequal)), ("!==", Infix(Unequal)), ("==", Infix(Same)),
        ("!=", Infix(Unequal)), ("~=", Infix(Unequal)), ("<>", Infix(Unequal)), ("/=", Infix(Unequal)),
        ("<=", Infix(AtMost)), (">=", Infix(AtLeast)), (":=", Infix(Define)), ("::", Infix(Within)),
        ("->", Infix(Arrow)), ("=>", Infix(Arrow)), ("&&", Infix(And)), ("..", Infix(Range)),
        ("+=", Infix(Update)), ("-=", Infix(Update)), ("*=", Infix(Update)), ("||", Other),
    ]
};

pub(crate) struct Lexer<'a> {
    pub tokens: Vec<Token>,
    pub names: Names,
    pub dialect: Dialect<'a>,
    /// The closing brackets of the last part, in order.
    pub closed: Vec<usize>,
    whole: &'a str,
    guard: Guard<'a>,
    /// The text up to the end of the part being read, and the first token of that part.
    text: &'a str,
    first: usize,
    at: usize,
    gap: Gap,
    indent: u8,
    /// The tokens of the brackets that are open.
    open: Vec<usize>,
    /// How many statements have ended.
    ended: u64,
    session: trivia::Transcript,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, guard: Guard<'a>) -> Self {
        Self {
            tokens: Vec::with_capacity(text.len().min(1 << 16)),
            names: Names::new(),
            dialect: Dialect::new(text),
            closed: Vec::new(),
            whole: text,
            guard,
            text,
            first: 0,
            at: 0,
            gap: Gap::Line,
            indent: 0,
            open: Vec::new(),
            ended: 0,
            session: trivia::Transcript::default(),
        }
    }

    /// Reads one part of the text. No bracket or comment reaches beyond it.
    pub fn read(&mut self, part: Span) -> Result<Tokens> {
        (self.text, self.at) = (&self.whole[..part.end as usize], part.start as usize);
        (self.first, self.ended) = (self.tokens.len(), 0);
        (self.open, self.closed) = Default::default();
        self.session = trivia::Transcript::new(self.rest());
        self.start_line();
        while let Some(&byte) = self.text.as_bytes().get(self.at) {
            match (byte, self.byte(1)) {
                (b' ', _) => self.space(1),
                (b'0'..=b'9', _) => self.number()?,
                (b'a'..=b'z' | b'A'..=b'Z', _) => self.name()?,
                (b'^', _) => self.power(1)?,
                (b'*', b'*') => self.power(2)?,
                (b'+' | b'-' | b'*', b'=') => self.sign()?,
                (b'+', _) => self.push(Kind::Plus, 1)?,
                (b'*', _) => self.push(Kind::Times, 1)?,
                (b'-', next) if !matches!(next, b'-' | b'*' | b'>') => self.push(Kind::Minus, 1)?,
                (b')', _) => self.close(b'(', 1)?,
                (b'(', next) if next != b'*' => self.open(b'(', 1)?,
                (b'/', b'0'..=b'9') => self.push(Kind::Over, 1)?,
                _ if self.trivia()? => {}
                _ => self.sign()?,
            }
        }
        match self.open.last() {
            Some(&open) => (self.tokens[open].span).fail(NEVER_CLOSED, "close it, or remove it"),
            None => Ok(self.first..self.tokens.len()),
        }
    }

    #[inline]
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The byte that many ahead, or 0 past the end.
    #[inline]
    fn byte(&self, ahead: usize) -> u8 {
        *self.text.as_bytes().get(self.at + ahead).unwrap_or(&0)
    }

    #[inline]
    fn span(&self, length: usize) -> Span {
        Span::new(self.at, self.at + length)
    }

    #[inline]
    fn space(&mut self, length: usize) {
        self.at += length;
        self.gap = self.gap.max(Gap::Space);
        self.indent = self.indent.saturating_add(1);
    }

    /// Whether the next token could continue a polynomial on this line.
    fn after_operand(&self) -> bool {
        self.gap < Gap::Row && self.tokens.last().is_some_and(Token::ends_operand)
    }

    /// Whether the statement so far is one name, which a colon then defines even beside Maple's `:=`.
    fn after_label(&self) -> bool {
        let starts = match &self.tokens[self.first..] {
            [.., before, name] => {
                name.kind == Kind::Name
                    && (before.kind == Kind::End || name.gap == Gap::Line && before.ends_operand())
            }
            _ => true,
        };
        starts && self.last() != "restart"
    }

    fn last(&self) -> &'a str {
        self.tokens.last().map_or("", |t| t.span.of(self.whole))
    }

    #[inline]
    fn push(&mut self, kind: Kind, length: usize) -> Result<()> {
        self.push_linked(kind, length, 0, 0)
    }

    #[inline(always)]
    fn push_linked(&mut self, kind: Kind, length: usize, shape: u8, link: u32) -> Result<()> {
        let (gap, indent, span) = (self.gap, self.indent, self.span(length));
        if self.tokens.len() & 0xffff == 0xffff {
            // The tree takes as much again.
            let bytes = 3 * size_of_val(&self.tokens[..]) + 192 * self.names.all.len();
            self.guard.check(Resource::Memory, bytes, span)?;
        }
        self.tokens.push(Token {
            kind,
            gap,
            shape,
            indent,
            link,
            span,
        });
        self.at += length;
        self.gap = Gap::None;
        Ok(())
    }

    /// Reads anything but a plain number, a plain name or trivia.
    fn sign(&mut self) -> Result<()> {
        use {Kind::Infix, Op::*};
        let rest = self.rest();
        let starts = |sign: &str| rest.chars().map(fold).take(sign.len()).eq(sign.chars());
        if let Some(&(sign, kind)) = SIGNS.iter().find(|(sign, _)| starts(sign)) {
            let length = rest.chars().take(sign.len()).map(char::len_utf8).sum();
            let kind = match sign {
                "/=" if self.dialect.is(Language::Python) => Infix(Update),
                "//" if self.dialect.is(Language::Python) => Kind::Other,
                _ => kind,
            };
            return self.push(kind, length);
        }
        let mut chars = rest.chars();
        let [first, second] = [(); 2].map(|()| chars.next().unwrap_or_default());
        let one = first.len_utf8();
        let kind = match (fold(first), fold(second)) {
            ('\\', _) => return self.command(),
            (shape @ ('(' | '[' | '{'), _) => return self.open(shape as u8, one),
            (')', _) => return self.close(b'(', one),
            (']', _) => return self.close(b'[', one),
            ('}', _) => return self.close(b'{', one),
            (quote @ ('"' | '\''), _) => return self.quote(quote, one),
            ('0'..='9', _) | ('.', '0'..='9') => return self.number(),
            ('ℝ' | 'ℂ' | 'ℤ' | 'ℕ' | 'ℚ' | 'ⅈ' | 'ⅇ', _) => {
                return self.push_name(&rest[..one], one);
            }
            (c, _) if chars::is_letter(c) || first == '%' => return self.name(),
            // Singular prints an ideal as `_[1]=f`.
            ('_', '[') if first == '_' && self.gap == Gap::Line => {
                return self.indexed_name("poly".into(), &rest[1..]);
            }
            ('√' | '∛' | '∜', _) => {
                return self.push_linked(Kind::Root, one, (first as u32 - '√' as u32) as u8 + 2, 0);
            }
            (';', _) => return self.end_statement(one),
            // Maple writes `Groebner:-Basis`, while Maxima's `f:-x` defines f.
            (':', '-')
                if self.last().len() > 5 && self.last().starts_with(char::is_uppercase)
                    || self.last() == "algcurves" =>
            {
                return self.push(Kind::Dot, one + second.len_utf8());
            }
            ('/', '.') if rest.starts_with("/.") && !self.byte(2).is_ascii_digit() => {
                return self.push(Infix(Replace), 2);
            }
            (':' | '.', _) if self.ends_line_after(one) && self.after_operand() => {
                if self.open.is_empty() || first == '.' {
                    Kind::End
                } else {
                    Infix(Define)
                }
            }
            (':', _)
                if self.open.is_empty()
                    && !self.after_label()
                    && self.dialect.is(Language::Maple) =>
            {
                Kind::End
            }
            (c, _) if chars::superscript(c).is_some() => {
                let after = rest.trim_start_matches(|c| chars::superscript(c).is_some());
                return self.push(Kind::Raised, rest.len() - after.len());
            }
            (c, _) if chars::fraction(c).is_some() => Kind::Number,
            ('$', _) => Kind::End,
            ('+', _) => Kind::Plus,
            ('-', _) => Kind::Minus,
            ('*', _) => Kind::Times,
            ('/', _) => Kind::Over,
            ('^', _) => Kind::Power,
            (',', _) => Kind::Comma,
            ('.', _) => Kind::Dot,
            ('=', _) => Infix(Equals),
            ('~', _) => Infix(Same),
            ('≠', _) => Infix(Unequal),
            ('<', _) => Infix(Less),
            ('>', _) => Infix(Greater),
            ('≤' | '⩽' | '≦', _) => Infix(AtMost),
            ('≥' | '⩾' | '≧', _) => Infix(AtLeast),
            ('∈', _) => Infix(Within),
            (':' | '≔', _) => Infix(Define),
            ('→' | '↦', _) => Infix(Arrow),
            ('&', _) => Infix(And),
            _ => Kind::Other,
        };
        self.push(kind, one)
    }

    fn open(&mut self, shape: u8, length: usize) -> Result<()> {
        let (depth, span) = (self.open.len() + 1, self.span(length));
        self.guard.check(Resource::Nesting, depth, span)?;
        self.open.push(self.tokens.len());
        self.push_linked(Kind::Open, length, shape, 0)
    }

    /// The shape `.` is that of LaTeX's `\left.` and `\right.`, which pair with anything.
    fn close(&mut self, shape: u8, length: usize) -> Result<()> {
        let span = self.span(length);
        let Some(open) = self.open.pop() else {
            let remedy = "add the opening bracket, or remove this one";
            return span.fail("this {} closes nothing", remedy);
        };
        let partner = self.tokens[open];
        // An interval may be half open.
        let interval = open > 0 && self.tokens[open - 1].kind == Kind::Infix(Op::Within);
        if partner.shape != shape && partner.shape != b'.' && shape != b'.' && !interval {
            let cause = format!("this {{}} is closed by {}", quoted(span.of(self.text)));
            return partner.span.fail(cause, "make the brackets match");
        }
        self.tokens[open].link = self.tokens.len() as u32;
        self.closed.push(self.tokens.len());
        self.push_linked(Kind::Close, length, shape, open as u32)
    }

    fn quote(&mut self, quote: char, one: usize) -> Result<()> {
        let rest = self.rest();
        let prefixed = matches!(self.last(), "f" | "r") && self.dialect.is(Language::Python);
        if quote == '\'' && self.gap == Gap::None && self.after_operand() && !prefixed {
            return self.push(Kind::Other, one);
        }
        let end = if rest.starts_with("\"\"\"") || rest.starts_with("'''") {
            rest[3..].find(&rest[..3]).map(|at| (at + 6, 3, 3))
        } else {
            let mut escaped = false;
            let mut ends = |c| !std::mem::replace(&mut escaped, c == '\\') && fold(c) == quote;
            let end = rest.char_indices().skip(1).find(|&(_, c)| ends(c));
            end.map(|(at, c)| (at + c.len_utf8(), one, c.len_utf8()))
        };
        match end {
            Some((all, first, last)) => self.push_linked(Kind::Text, all, first as u8, last as u32),
            None => self.span(one).fail(NEVER_CLOSED, "close it, or remove it"),
        }
    }

    /// PHCpack's files count their polynomials first, and go on with a title and solutions.
    fn end_statement(&mut self, length: usize) -> Result<()> {
        self.push(Kind::End, length)?;
        self.ended += 1;
        let tokens = &self.tokens[self.first..];
        if tokens[0].kind == Kind::Integer
            && tokens.iter().take(3).skip(1).any(|t| t.gap == Gap::Line)
            && crate::number::small(tokens[0].span.of(self.text)) == self.ended
            && is_appendix(self.rest())
        {
            self.at = self.text.len();
        }
        Ok(())
    }
}

/// Whether what follows the polynomials of a file for PHCpack is words, or a list of solutions.
fn is_appendix(text: &str) -> bool {
    let mut lines = text.trim_start().lines();
    let [first, second] = [(); 2].map(|()| lines.next().unwrap_or_default());
    let polynomial =
        first.contains(';') && (first.contains(['+', '-', '*', '^']) || !first.contains(' '));
    first.starts_with("TITLE") || is_prose(first) && !polynomial || second.starts_with("=====")
}

const NEVER_CLOSED: &str = "this {} is never closed";
