//! The tokens of a text, and the names among them.

use std::collections::HashMap;
use std::ops::{Index, IndexMut};

use crate::dialect::{self, Role, Word};
use crate::error::Span;
use crate::tree::Op;

#[rustfmt::skip]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Decimal digits alone, and any other number: `1.5`, `2e-3`, `1_000`, `½`.
    Integer, Number,
    Name, Text,
    Plus, Minus, Times, Over, Power,
    /// `^12` or a run of raised digits, LaTeX's `\frac`, and a radical sign.
    Raised, Frac, Root,
    /// An operator that binds less than a sum.
    Infix(Op),
    Open, Close, Comma, Dot,
    /// `;`, and whatever else surely ends a statement.
    End,
    /// A sign that is refused if it turns out to matter.
    Other,
}

/// What divides a token from the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Gap {
    None,
    Space,
    /// LaTeX's `\\` or `\quad`.
    Row,
    Line,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub gap: Gap,
    /// Which bracket: `(`, `[`, `{` or `<`. Which root. The length of a quote.
    pub shape: u8,
    /// For the first token of a line or row, how far it is indented.
    pub indent: u8,
    /// For a name, its index in [`Names`], and for `^12` the number. For a bracket, the index of its
    /// partner, until the parser puts the tree of the pair in the closing one.
    pub link: u32,
    pub span: Span,
}

impl Token {
    pub fn ends_operand(&self) -> bool {
        use Kind::*;
        matches!(self.kind, Integer | Number | Name | Text | Raised | Close)
    }
}

/// Consecutive tokens, by their indices.
pub(crate) type Tokens = std::ops::Range<usize>;

#[derive(Debug)]
pub(crate) struct Name {
    pub spelling: String,
    /// What it means before a bracket, and alone.
    pub role: Option<Role>,
    pub word: Option<Word>,
    /// How often it is an operand, and how often it is called.
    pub alone: u32,
    pub called: u32,
    /// Whether the caller says that it is a variable.
    pub given: bool,
}

/// The distinct names of a text, in order of appearance.
#[derive(Debug)]
pub(crate) struct Names {
    pub all: Vec<Name>,
    indices: HashMap<String, u32>,
    /// The indices of one-letter names, which are nearly all that a long text holds.
    letters: [Option<u32>; 128],
}

impl Names {
    pub fn new() -> Self {
        Self {
            all: Vec::new(),
            indices: HashMap::new(),
            letters: [None; 128],
        }
    }

    #[inline]
    pub fn intern(&mut self, name: &str) -> u32 {
        self.find(name).unwrap_or_else(|| self.insert(name))
    }

    fn insert(&mut self, name: &str) -> u32 {
        let index = self.all.len() as u32;
        self.all.push(Name {
            spelling: name.to_owned(),
            role: dialect::role(name),
            word: dialect::word(name),
            alone: 0,
            called: 0,
            given: false,
        });
        match name.as_bytes() {
            &[letter] => self.letters[usize::from(letter)] = Some(index),
            _ => drop(self.indices.insert(name.to_owned(), index)),
        }
        index
    }

    #[inline]
    pub fn find(&self, name: &str) -> Option<u32> {
        match name.as_bytes() {
            &[letter] => self.letters[usize::from(letter)],
            _ => self.indices.get(name).copied(),
        }
    }
}

impl Index<u32> for Names {
    type Output = Name;

    fn index(&self, name: u32) -> &Name {
        &self.all[name as usize]
    }
}

impl IndexMut<u32> for Names {
    fn index_mut(&mut self, name: u32) -> &mut Name {
        &mut self.all[name as usize]
    }
}
