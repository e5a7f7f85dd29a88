//! The reader in full: any number of equations, several files, inferred parameters and angles.

use crate::error::{Guard, IF_VARIABLE, Result, Span};
use crate::lex::Lexer;
use crate::parse::{Breaks, Parser};
use crate::{Op, System, natural_order, run, variable};

/// A [`Request`](crate::Request), with more to choose.
#[derive(Clone, Copy)]
pub struct Context<'a> {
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
    /// Whether the trees may hold [`Node::PI`](crate::Node::PI) and the functions of angles.
    pub angles: bool,
    /// The limits.
    pub guard: Guard<'a>,
}

impl Context<'_> {
    /// The fewest equations that make a system. A line is a definition, or the rest of the line
    /// above, only if so many remain. Unless a number is expected, any more will do.
    pub(crate) fn fewest(&self, parts: &[Part]) -> usize {
        match self.exact || parts.iter().any(|part| part.program) {
            true => self.expected.unwrap_or(2),
            false => parts.len(),
        }
    }

    pub(crate) fn given(&self) -> impl Iterator<Item = &String> {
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

/// A [`System`], with more of what its text says.
#[derive(Clone, Debug, Default)]
pub struct Parsed {
    /// Its equations come before its conditions.
    pub system: System,
    /// For each equation, the name that the text gives it.
    pub labels: Vec<Option<String>>,
    /// How many of the variables are parameters.
    pub parameters: usize,
    /// Whether there is an equation for each variable, and no line looks like the rest of another.
    pub(crate) settled: bool,
}

/// Reads the parts of a text as one system.
///
/// # Errors
///
/// When something in it is not understood, is ambiguous or passes a limit.
pub fn read_parts(text: &str, parts: &[Part], context: &Context) -> Result<Parsed> {
    interpret(text, parts, context).map_err(|mut refusal| {
        if let Some(otherwise) = refusal.remedy.strip_suffix(IF_VARIABLE)
            && let Some(name) = refusal.span.and_then(|span| variable(span.of(text)))
            && let Some(option) = option_for(name, text, parts, context)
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
fn option_for(name: String, text: &str, parts: &[Part], context: &Context) -> Option<String> {
    const MOST_LISTED: usize = 32;
    if context.variables.is_some() || context.parameters.contains(&name) {
        return None;
    }
    let parameters = &[context.parameters, std::slice::from_ref(&name)].concat();
    let widened = Context {
        parameters,
        ..*context
    };
    let mut parsed = interpret(text, parts, &widened).ok()?.system;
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
        let fits = context.infer_parameters && !asked.contains(&name);
        return fits.then(|| format!("--parameters {}", parameters.join(",")));
    }
    let all = &mut parsed.variables[context.parameters.len()..];
    all.sort_by(|a, b| natural_order(a, b));
    let most = if context.infer_parameters {
        MOST_LISTED
    } else {
        2
    };
    (all.len() <= most).then(|| format!("--vars {}", all.join(",")))
}

/// Tries the ways to break the lines, the most evident first.
fn interpret(text: &str, parts: &[Part], context: &Context) -> Result<Parsed> {
    let attempt = |breaks, ambiguous: &mut bool| {
        let mut lexer = Lexer::new(text, context.guard);
        for given in context.given() {
            let name = lexer.names.intern(given);
            let name = &mut lexer.names[name];
            (name.role, name.word, name.given) = (None, None, true);
        }
        let (mut parser, mut statements) = (Parser::new(text, lexer, breaks), Vec::new());
        for (index, &part) in parts.iter().enumerate() {
            statements.extend(parser.part(part, index)?);
        }
        *ambiguous = parser.signed.split.or(parser.signed.joined).is_some();
        run::Interpreter::new(text, parts, parser, context).run(&statements)
    };
    let mut ambiguous = false;
    let evident = attempt(Breaks::Evident, &mut ambiguous);
    let count = |system: &Parsed| system.labels.len();
    let (found, fewest) = (evident.as_ref().ok().map(count), context.fewest(parts));
    let open = context.expected.is_none();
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
