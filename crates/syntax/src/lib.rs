#![doc = include_str!("../README.md")]

mod chars;
mod dialect;
mod error;
mod lex;
mod name;
mod number;
mod parse;
mod parts;
mod run;
mod token;
mod tree;

pub use chars::ends_line;
pub use error::{Fault, Guard, Refusal, Resource, Span, printable, quoted};
pub use name::{ascii_name, latex_name, natural_order};
pub use number::{Decimal, small};
pub use tree::{Id, Node, Op, Tree};
#[doc(hidden)]
pub use {
    error::DECIMAL,
    parts::{Context, Parsed, Part, read_parts},
};

use error::Result;
use lex::Lexer;

/// What the caller knows about a text.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// Names that are variables, and come first. They are as [`variable`] gives them.
    pub parameters: &'a [String],
    /// All the other variables in order, if they are fixed.
    pub variables: Option<&'a [String]>,
    /// How many equations are expected. It settles what could be read in two ways.
    pub expected: usize,
    /// Whether to refuse any other number of equations, and all conditions.
    pub exact: bool,
    /// The limits.
    pub guard: Guard<'a>,
}

/// What a text asks, with nothing multiplied out.
#[derive(Clone, Debug, Default)]
pub struct System {
    /// The expressions.
    pub tree: Tree,
    /// The equations and conditions, in order.
    pub relations: Vec<(Id, Sign)>,
    /// [`Tree::stages`] of the relations.
    pub stages: Vec<(Id, bool)>,
    /// The parameters, and then the other variables from least to greatest.
    pub variables: Vec<String>,
    /// For the name of each [`Node::Symbol`] in the relations, its index in `variables`.
    pub places: Vec<u32>,
    /// The unknowns that the text names.
    pub asked: Option<Vec<String>>,
    /// Whether it asks for real solutions alone.
    pub real: bool,
    /// Whether it defines or calls something, so that its writer may want to see what was made of it.
    pub program: bool,
    /// Remarks for its writer.
    pub notes: Vec<String>,
}

/// How an expression compares with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    /// `= 0`.
    Zero,
    /// `!= 0`.
    NonZero,
    /// `> 0`.
    Positive,
    /// `>= 0`.
    NonNegative,
}

/// The most operations between a stage of a [`System`] and the next.
pub const STAGE: u32 = 16;

/// Reads a whole program or list, if there is one part, and otherwise a relation from each part.
///
/// # Errors
///
/// When something in it is not understood, is ambiguous or passes a limit.
pub fn read(text: &str, parts: &[Span], request: &Request) -> Result<System> {
    let program = parts.len() == 1;
    let parts = Vec::from_iter(parts.iter().map(|&span| Part { span, program }));
    let context = Context {
        parameters: request.parameters,
        variables: request.variables,
        expected: Some(request.expected),
        exact: request.exact,
        infer_parameters: false,
        angles: false,
        guard: request.guard,
    };
    Ok(read_parts(text, &parts, &context)?.system)
}

/// The name that a spelling stands for, as it is printed: `c[1]` gives `c1`.
pub fn variable(spelling: &str) -> Option<String> {
    if matches!(spelling.as_bytes(), [letter] if letter.is_ascii_alphabetic()) {
        return Some(spelling.to_owned());
    }
    let mut lexer = Lexer::new(spelling, Guard(&|_, needed| needed < 1 << 20));
    lexer
        .read(Span::new(0, spelling.floor_char_boundary(1 << 30)))
        .ok()?;
    let whole = matches!(lexer.tokens[..], [token] if token.span.of(spelling) == spelling.trim());
    let name = lexer
        .names
        .all
        .first()
        .filter(|_| whole && !spelling.contains('%'))?;
    Some(name::printed(&name.spelling))
}
