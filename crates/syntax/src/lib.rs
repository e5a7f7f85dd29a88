#![doc = include_str!("../README.md")]

mod chars;
mod dialect;
mod error;
mod lex;
mod name;
mod number;
mod parse;
mod run;
mod token;
mod tree;

pub use chars::ends_line;
pub use error::{DECIMAL, Fault, Guard, Refusal, Resource, Span, printable, quoted};
pub use name::{ascii_name, latex_name, natural_order};
pub use number::{Decimal, small};
pub use tree::{Id, Node, Op, Tree};

use error::{IF_VARIABLE, Result};
use lex::Lexer;
use parse::{Breaks, Parser};

/// What the caller knows about a text.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// Names that are variables, and come first. They are as [`variable`] gives them.
    pub parameters: &'a [String],
    /// All the other variables in order, if they are fixed.
    pub variables: Option<&'a [String]>,
    /// How many equations there should be, if that is known. It settles what could be read in two ways.
    pub expected: Option<usize>,
    /// Whether to refuse any other number of equations, and all conditions.
    pub exact: bool,
    /// Whether the variables that a solver's call does not name become parameters.
    pub infer_parameters: bool,
    /// The limits.
    pub guard: Guard<'a>,
}

impl Request<'_> {
    /// The fewest equations that make a system. A line is a definition, or the rest of the line
    /// above, only if so many remain. Unless a number is expected, any more will do.
    fn fewest(&self, parts: &[Part]) -> usize {
        match parts.iter().any(|part| part.program) {
            true => self.expected.unwrap_or(2),
            false => parts.len(),
        }
    }

    fn given(&self) -> impl Iterator<Item = &String> {
        self.parameters.iter().chain(self.variables.unwrap_or(&[]))
    }
}

/// One of the texts that make a system together.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    /// Where it is in the whole.
    pub span: Span,
    /// Whether it may be a program or a list of lines, as a file is. Otherwise it states a relation,
    /// which no line break ends.
    pub program: bool,
}

/// What a text asks, with nothing multiplied out.
#[derive(Clone, Debug, Default)]
pub struct Parsed {
    /// The expressions.
    pub tree: Tree,
    /// The equations, which have no relation, and then the conditions.
    pub relations: Vec<(Id, Option<Relation>)>,
    /// For each equation, the name that the text gives it.
    pub labels: Vec<Option<String>>,
    /// [`Tree::stages`] of the relations.
    pub stages: Vec<(Id, bool)>,
    /// The parameters, and then the other variables from least to greatest.
    pub variables: Vec<String>,
    /// How many of them are parameters.
    pub parameters: usize,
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
    /// Whether there is an equation for each variable, and no line looks like the rest of another.
    settled: bool,
}

/// How an expression compares with zero, in a condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    /// `!= 0`.
    NonZero,
    /// `> 0`.
    Positive,
    /// `>= 0`.
    NonNegative,
}

impl Relation {
    /// Its sign, as it is printed.
    pub fn sign(self) -> &'static str {
        ["!=", ">", ">="][self as usize]
    }
}

/// The most operations between a stage of a [`Parsed`] and the next.
pub const STAGE: u32 = 16;

/// Reads the parts of a text as one system.
///
/// # Errors
///
/// When something in it is not understood, is ambiguous or passes a limit.
pub fn read(text: &str, parts: &[Part], request: &Request) -> Result<Parsed> {
    interpret(text, parts, request).map_err(|mut refusal| {
        if let Some(otherwise) = refusal.remedy.strip_suffix(IF_VARIABLE)
            && let Some(name) = refusal.span.and_then(|span| variable(span.of(text)))
            && let Some(option) = option_for(name, text, parts, request)
        {
            refusal.remedy = match otherwise.strip_suffix("; ") {
                Some(otherwise) => {
                    format!("if it is a variable, use {option}; if not, {otherwise}")
                }
                None => format!("if it is a variable, use {option}"),
            };
        }
        refusal
    })
}

/// The option that makes a refused `name` a variable, if the text is then read with no such doubt.
fn option_for(name: String, text: &str, parts: &[Part], request: &Request) -> Option<String> {
    const MOST_LISTED: usize = 32;
    if request.variables.is_some() || request.parameters.contains(&name) {
        return None;
    }
    let parameters = &[request.parameters, std::slice::from_ref(&name)].concat();
    let mut parsed = interpret(
        text,
        parts,
        &Request {
            parameters,
            ..*request
        },
    )
    .ok()?;
    // As in `e^x`, which no option makes a polynomial.
    let exponential = (0..parsed.tree.next()).any(|id| {
        let power = parsed.tree.pair(id, Op::Power);
        power.is_some_and(|[_, exponent]| !parsed.tree.names(&[exponent]).is_empty())
    });
    if exponential || parsed.notes.iter().any(|note| note.ends_with(IF_VARIABLE)) {
        return None;
    }
    // Listing the variables would overrule the unknowns that the text names.
    if let Some(asked) = parsed.asked {
        let fits = request.infer_parameters && !asked.contains(&name);
        return fits.then(|| format!("--parameters {}", parameters.join(",")));
    }
    let all = &mut parsed.variables[request.parameters.len()..];
    all.sort_by(|a, b| natural_order(a, b));
    let most = if request.infer_parameters {
        MOST_LISTED
    } else {
        2
    };
    (all.len() <= most).then(|| format!("--vars {}", all.join(",")))
}

/// Tries the ways to break the lines, the most evident first.
fn interpret(text: &str, parts: &[Part], request: &Request) -> Result<Parsed> {
    let attempt = |breaks, ambiguous: &mut bool| {
        let mut lexer = Lexer::new(text, request.guard);
        for given in request.given() {
            let name = lexer.names.intern(given);
            let name = &mut lexer.names[name];
            (name.role, name.word, name.given) = (None, None, true);
        }
        let (mut parser, mut statements) = (Parser::new(text, lexer, breaks), Vec::new());
        for (index, &part) in parts.iter().enumerate() {
            statements.extend(parser.part(part, index)?);
        }
        *ambiguous = parser.signed.split.or(parser.signed.joined).is_some();
        run::Interpreter::new(text, parts, parser, request).run(&statements)
    };
    let mut ambiguous = false;
    let evident = attempt(Breaks::Evident, &mut ambiguous);
    let count = |system: &Parsed| system.labels.len();
    let (found, fewest) = (evident.as_ref().ok().map(count), request.fewest(parts));
    let open = request.expected.is_none();
    if !ambiguous || found == Some(fewest) || open && evident.as_ref().is_ok_and(|s| s.settled) {
        return evident;
    }
    // Another way to break the lines must come nearer to the fewest equations, and not pass them.
    let nearer = |system: &Parsed| match count(system) {
        other if open && other > fewest => {
            found.is_none_or(|found| found < fewest || other < found)
        }
        other => other == fewest,
    };
    let others = [Breaks::Named, Breaks::Splitting].into_iter();
    let mut others = others.filter_map(|breaks| attempt(breaks, &mut false).ok());
    others.find(nearer).map_or(evident, Ok)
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
