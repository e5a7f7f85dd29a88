//! The tokens of a text, and the names among them.

use std::collections::HashMap;

use super::error::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Decimal digits and nothing else.
    Integer,
    /// Any other number: `1.5`, `2e-3`, `1_000`, `½`.
    Number,
    Name,
    Plus,
    Minus,
    Times,
    Over,
    Power,
    /// A run of raised digits.
    Raised,
    /// LaTeX's `\frac`.
    Frac,
    /// `=`
    Equals,
    /// `==`
    DoubleEquals,
    /// `:=` or `:`
    Define,
    /// `->`, `=>`
    Arrow,
    Open,
    Close,
    Comma,
    /// `&&`, `and`
    And,
    /// `;`, and whatever else surely ends a statement.
    End,
    Less,
    Greater,
    Dot,
    /// `..`
    Range,
    /// A sign that is refused if it turns out to be in a polynomial.
    Other,
}

/// What divides a token from the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    None,
    Space,
    /// LaTeX's `\\` or `\quad`.
    Row,
    Line,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub gap: Gap,
    /// For a bracket, which one: `(`, `[`, `{`, `<` or a quote.
    pub shape: u8,
    /// For the first token of a line or row, how far it is indented.
    pub indent: u8,
    /// For a name, its index in [`Names`]. For a bracket, the index of its partner.
    pub link: u32,
    pub span: Span,
}

impl Token {
    pub fn link(&self) -> usize {
        self.link as usize
    }

    pub fn opens(&self, shape: u8) -> bool {
        self.kind == Kind::Open && self.shape == shape
    }

    pub fn is_quote(&self) -> bool {
        self.opens(b'"') || self.opens(b'\'')
    }

    /// Whether a polynomial can end with this token.
    pub fn ends_operand(&self) -> bool {
        use Kind::*;
        matches!(self.kind, Integer | Number | Name | Raised | Close)
    }
}

/// The distinct names of a text, in order of appearance.
#[derive(Debug)]
pub(super) struct Names {
    spellings: Vec<String>,
    indices: HashMap<String, u32>,
    /// The indices of one-letter names, which are nearly all that a long text holds.
    letters: [Option<u32>; 128],
}

impl Names {
    pub fn new() -> Self {
        Self {
            spellings: Vec::new(),
            indices: HashMap::new(),
            letters: [None; 128],
        }
    }

    #[inline]
    pub fn intern(&mut self, name: &str) -> u32 {
        if let &[letter] = name.as_bytes()
            && let Some(index) = self.letters[usize::from(letter)]
        {
            return index;
        }
        self.find(name).unwrap_or_else(|| self.insert(name))
    }

    fn insert(&mut self, name: &str) -> u32 {
        let index = self.spellings.len() as u32;
        self.spellings.push(name.to_owned());
        if let &[letter] = name.as_bytes() {
            self.letters[usize::from(letter)] = Some(index);
        } else {
            self.indices.insert(name.to_owned(), index);
        }
        index
    }

    pub fn find(&self, name: &str) -> Option<u32> {
        match name.as_bytes() {
            &[letter] => self.letters[usize::from(letter)],
            _ => self.indices.get(name).copied(),
        }
    }

    pub fn get(&self, index: usize) -> &str {
        &self.spellings[index]
    }

    pub fn len(&self) -> usize {
        self.spellings.len()
    }
}

/// Consecutive tokens, by their indices.
pub(super) type Run = std::ops::Range<usize>;

/// A text with its tokens. Brackets are balanced.
#[derive(Debug)]
pub(super) struct Source<'a> {
    pub text: &'a str,
    pub tokens: Vec<Token>,
    /// The indices of the tokens that can give the text its shape: all but the numbers, names and
    /// signs of arithmetic within a line. The layout looks at these alone.
    pub marks: Vec<u32>,
    pub names: Names,
}

impl Source<'_> {
    /// The name at an index, or "" for any other token.
    pub fn word(&self, at: usize) -> &str {
        match self.tokens.get(at) {
            Some(token) if token.kind == Kind::Name => self.names.get(token.link()),
            _ => "",
        }
    }

    /// The kind of the `n`th token of a run.
    pub fn kind(&self, run: &Run, n: usize) -> Option<Kind> {
        (n < run.len()).then(|| self.tokens[run.start + n].kind)
    }

    pub fn spelling(&self, at: usize) -> &str {
        self.tokens[at].span.of(self.text)
    }

    /// The text of a run that is not empty.
    pub fn span(&self, run: &Run) -> Span {
        let last = &self.tokens[run.end - 1];
        self.tokens[run.start].span.to(last.span)
    }

    /// The marks of a run that are outside its brackets, with the opening brackets.
    pub fn outer(&self, run: &Run) -> impl Iterator<Item = usize> + use<'_> {
        let from = |at: usize| self.marks.partition_point(|&mark| (mark as usize) < at);
        let (mut next, end) = (from(run.start), run.end);
        std::iter::from_fn(move || {
            let here = Some(*self.marks.get(next)? as usize).filter(|&at| at < end)?;
            next = match self.tokens[here].kind {
                Kind::Open => from(self.after(here)),
                _ => next + 1,
            };
            Some(here)
        })
    }

    /// The index after a token, or after the brackets that it opens.
    pub fn after(&self, at: usize) -> usize {
        let token = &self.tokens[at];
        1 + if token.kind == Kind::Open {
            token.link()
        } else {
            at
        }
    }

    /// Whether a run has a sign of arithmetic.
    pub fn has_arithmetic(&self, run: &Run) -> bool {
        use Kind::*;
        let mut kinds = self.tokens[run.clone()].iter().map(|token| token.kind);
        kinds.any(|kind| matches!(kind, Plus | Minus | Times | Power))
    }

    /// What lies in the brackets that open at an index.
    pub fn inside(&self, open: usize) -> Run {
        open + 1..self.tokens[open].link()
    }

    /// What lies in the brackets, when a run is one pair of them.
    pub fn enclosed(&self, run: &Run) -> Option<Run> {
        (self.kind(run, 0)? == Kind::Open && self.tokens[run.start].link() == run.end - 1)
            .then(|| self.inside(run.start))
    }

    /// The parts of a run between its outer commas, without empty ones.
    pub fn arguments(&self, run: &Run) -> Vec<Run> {
        let commas = self.outer(run);
        let commas = commas.filter(|&at| self.tokens[at].kind == Kind::Comma);
        let mut start = run.start;
        let ends = commas.chain([run.end]);
        let parts = ends.map(|end| std::mem::replace(&mut start, end + 1)..end);
        parts.filter(|part| !part.is_empty()).collect()
    }
}
