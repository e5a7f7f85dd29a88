//! The reader: text, tokens, layout, names, values.

use super::ParseError;
use super::error::{Span, quoted};
use super::evaluate::Evaluator;
use super::layout::{Declared, Layout, Root};
use super::lex::Lexer;
use super::name::printed;
use super::token::Kind;
use super::value::{Algebra, Fraction};
use super::variables::Resolver;
use crate::{Integer, Limit, Limits, MultiPoly, Rational};

/// Reads polynomials, with a choice of variables and of limits.
///
/// It takes time in proportion to the text and to the products that it has to expand, and no stack
/// for brackets. What is ambiguous or not polynomial is refused.
#[derive(Clone, Debug, Default)]
pub struct Reader {
    variables: Option<Vec<String>>,
    limits: Limits,
}

/// Polynomials that have been read, with their variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading {
    variables: Vec<String>,
    polynomials: Vec<MultiPoly>,
    denominators: Vec<Integer>,
    notes: Vec<String>,
}

impl Reader {
    /// A reader that finds the variables in the text, and puts them in natural order: `x < y` and
    /// `x2 < x10`.
    pub fn new() -> Self {
        Self::default()
    }

    /// Fixes the variables, from least to greatest. Other names are then refused, unless they are
    /// products of these, such as `xy` and `x2y3`.
    #[must_use]
    pub fn variables(mut self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        self.variables = Some(names.into_iter().map(Into::into).collect());
        self
    }

    /// Sets the limits.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Whether the variables are fixed.
    #[doc(hidden)]
    pub fn has_variables(&self) -> bool {
        self.variables.is_some()
    }

    /// Reads one rational number, written in any way that a coefficient can be.
    ///
    /// # Errors
    ///
    /// When the text is anything else, or passes a limit.
    #[doc(hidden)]
    pub fn read_number(&self, text: &str) -> Result<Rational, ParseError> {
        let reading = Self::new().limits(self.limits).read(text, 1)?;
        match (reading.polynomials(), reading.denominators()) {
            ([value], [below]) if reading.variables.is_empty() && !text.contains('=') => {
                Ok((value.leading().cloned().unwrap_or_default(), below).into())
            }
            _ => {
                let cause = format!("{} is not a number", quoted(text));
                Err(ParseError::new(cause, "write it as 3, -1/2 or 0.25"))
            }
        }
    }

    /// Reads a text that holds `count` polynomials or equations.
    ///
    /// # Errors
    ///
    /// When the text is ambiguous, holds something else or another number of them, or passes a limit.
    pub fn read(&self, text: &str, count: usize) -> Result<Reading, ParseError> {
        self.limits.check(Limit::InputSize, text.len() as u64)?;
        let reading = self.read_parts(text, &[Span::new(0, text.len())], count);
        reading.map_err(|error| error.located(text))
    }

    /// Reads one polynomial or equation from each text. They share their variables, and their lines
    /// are counted on from one to the next.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read).
    pub fn read_each(&self, texts: &[&str]) -> Result<Reading, ParseError> {
        let length = texts.iter().map(|text| text.len() as u64 + 1).sum::<u64>();
        self.limits
            .check(Limit::InputSize, length.saturating_sub(1))?;
        let mut start = 0;
        let parts = texts.iter().map(|text| {
            start += text.len() + 1;
            Span::new(start - text.len() - 1, start - 1)
        });
        let text = texts.join("\n");
        let reading = self.read_parts(&text, &parts.collect::<Vec<_>>(), texts.len());
        reading.map_err(|error| error.located(&text))
    }

    fn read_parts(&self, text: &str, parts: &[Span], count: usize) -> Result<Reading, ParseError> {
        let declared = self.declared()?;
        let mut lexer = Lexer::new(text, &self.limits);
        let parts = parts.iter().map(|&part| lexer.read(part));
        let parts = parts.collect::<Result<Vec<_>, _>>()?;
        let source = lexer.finish();
        let layout = Layout::new(&source, &parts, count, &declared)?;
        let names = Resolver::run(&source, &layout, &self.limits)?;
        let mut evaluator = Evaluator {
            source: &source,
            meanings: &names.meanings,
            algebra: Algebra::new(&self.limits),
            definitions: Vec::new(),
            bare_fraction: None,
        };
        for definition in &layout.definitions {
            let value = evaluator.evaluate(&definition.body.run, definition.body.sides.clone())?;
            evaluator.definitions.push(value);
        }
        let mut reading = Reading {
            variables: names.variables,
            polynomials: Vec::new(),
            denominators: Vec::new(),
            notes: [layout.notes.clone(), names.notes].concat(),
        };
        for root in &layout.roots {
            let value: Fraction = match root {
                Root::Item(item) => evaluator.evaluate(&item.run, item.sides.clone())?,
                Root::Definition(index) => evaluator.definitions[*index].clone(),
            };
            reading.polynomials.push(value.numerator);
            reading.denominators.push(value.denominator);
        }
        if let Some(span) = evaluator.bare_fraction {
            let shown = quoted(span.of(text));
            reading
                .notes
                .push(format!("in {shown} the fraction is read as a coefficient"));
        }
        Ok(reading)
    }

    fn declared(&self) -> Result<Declared, ParseError> {
        let Some(given) = &self.variables else {
            return Ok(Declared::default());
        };
        self.limits.check(Limit::Variables, given.len() as u64)?;
        let mut names: Vec<String> = Vec::new();
        for spelling in given {
            let name = self.variable(spelling).ok_or_else(|| {
                let cause = format!("{} is not the name of a variable", quoted(spelling));
                ParseError::new(
                    cause,
                    "use letters, and then digits or an index: x, x1, x_1",
                )
            })?;
            if names.contains(&name) {
                let cause = format!("the variable {} is listed twice", quoted(&name));
                return Err(ParseError::new(cause, "list each variable once"));
            }
            names.push(name);
        }
        Ok(Declared::given(names))
    }

    /// The name that a spelling stands for, as it is printed.
    fn variable(&self, spelling: &str) -> Option<String> {
        if matches!(spelling.as_bytes(), [letter] if letter.is_ascii_alphabetic()) {
            return Some(spelling.to_owned());
        }
        let mut lexer = Lexer::new(spelling, &self.limits);
        lexer.read(Span::new(0, spelling.len().min(1 << 30))).ok()?;
        let source = lexer.finish();
        let whole = matches!(source.tokens[..], [t] if t.kind == Kind::Name && t.span.of(spelling) == spelling.trim());
        (whole && !spelling.contains('%')).then(|| printed(source.word(0)))
    }
}

impl Reading {
    /// The variables, from least to greatest.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The polynomials, each multiplied by its denominator. An equation gives its left side less its
    /// right side.
    pub fn polynomials(&self) -> &[MultiPoly] {
        &self.polynomials
    }

    /// For each polynomial, the least common denominator of its coefficients as they were written.
    pub fn denominators(&self) -> &[Integer] {
        &self.denominators
    }

    /// Remarks for the writer of the text, where it has one reading but may have meant another.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The polynomials, without a copy.
    pub fn into_polynomials(self) -> Vec<MultiPoly> {
        self.polynomials
    }
}
