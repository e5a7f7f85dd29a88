//! The reader: text, trees, polynomials.

use itertools::Itertools;
use mptd_syntax::{Context, Fault, Guard, Parsed, Part, Resource, Span, quoted};

use super::evaluate::Evaluator;
use super::{ParseError, Problem};
use crate::work::checkpoint;
use crate::{Integer, Limit, Limits, MultiPoly, Rational};

/// Reads polynomials, with a choice of variables and of limits.
///
/// It takes time in proportion to the text and to the products that it has to expand, and no stack
/// for brackets. What is ambiguous or not polynomial is refused.
#[derive(Clone, Debug, Default)]
pub struct Reader {
    variables: Option<Vec<String>>,
    parameters: Vec<String>,
    expected: Option<usize>,
    curves: bool,
    files: Vec<Option<String>>,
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

    /// Names the parameters. They are variables whether they occur or not, and come before all others.
    /// If [`variables`](Self::variables) are fixed too, those are the unknowns.
    #[must_use]
    pub fn parameters(mut self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        self.parameters = names.into_iter().map(Into::into).collect();
        self
    }

    /// Says how many equations there should be, if that is known. It settles what could be read in two
    /// ways, such as `r = 2` above the equation of a curve.
    #[doc(hidden)]
    #[must_use]
    pub fn expecting(mut self, equations: usize) -> Self {
        self.expected = Some(equations);
        self
    }

    /// Says that the equations are curves, so that a solver's call makes no variable a parameter.
    #[doc(hidden)]
    #[must_use]
    pub fn curves(mut self, curves: bool) -> Self {
        self.curves = curves;
        self
    }

    /// Names the file that each of several texts comes from, if any. Such a text may be a program.
    #[doc(hidden)]
    #[must_use]
    pub fn files(mut self, names: Vec<Option<String>>) -> Self {
        self.files = names;
        self
    }

    /// The limits.
    #[doc(hidden)]
    pub fn limits_in_force(&self) -> Limits {
        self.limits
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
        self.reading(&[text], count)
    }

    /// Reads one polynomial or equation from each text. They share their variables, and their lines
    /// are counted on from one to the next.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read).
    pub fn read_each(&self, texts: &[&str]) -> Result<Reading, ParseError> {
        self.reading(texts, texts.len())
    }

    /// Reads any equations and conditions, with denominators and radicals. One text is a whole program
    /// or list. Several are relations, unless they are [`files`](Self::files).
    ///
    /// # Errors
    ///
    /// When the text is ambiguous, holds something else or no equation, or passes a limit.
    #[doc(hidden)]
    pub fn read_problem(&self, texts: &[&str]) -> Result<Problem, ParseError> {
        self.with_system(texts, self.expected, false, |text, parsed| {
            let system = parsed.system;
            let mut problem = Problem {
                parameters: parsed.parameters,
                ..Evaluator::new(text, &system, &[], &self.limits, false).problem()?
            };
            (problem.variables, problem.asked) = (system.variables, system.asked);
            (problem.real, problem.notes) = (system.real, system.notes);
            if system.program {
                problem.notes.insert(
                    0,
                    format!("the system is read as {}", problem.summary(&parsed.labels)),
                );
            }
            Ok(problem)
        })
    }

    fn reading(&self, texts: &[&str], count: usize) -> Result<Reading, ParseError> {
        self.with_system(texts, Some(count), true, |text, Parsed { system, .. }| {
            let values = Evaluator::new(text, &system, &[], &self.limits, true).relations()?;
            let (polynomials, denominators) = values
                .into_iter()
                .map(|(f, _)| (f.numerator, f.denominator))
                .unzip();
            Ok(Reading {
                variables: system.variables,
                polynomials,
                denominators,
                notes: system.notes,
            })
        })
    }

    /// Gives the trees of some texts to `evaluate`, and finds the place of any refusal.
    fn with_system<T>(
        &self,
        texts: &[&str],
        expected: Option<usize>,
        exact: bool,
        evaluate: impl FnOnce(&str, Parsed) -> Result<T, ParseError>,
    ) -> Result<T, ParseError> {
        let (mut parts, mut start) = (Vec::new(), 0);
        for (at, text) in texts.iter().enumerate() {
            self.limits
                .check(Limit::InputSize, (start + text.len()) as u64)?;
            parts.push(Part {
                span: Span::new(start, start + text.len()),
                program: texts.len() == 1 || matches!(self.files.get(at), Some(Some(_))),
            });
            start += text.len() + 1;
        }
        let text = match texts {
            [text] => std::borrow::Cow::from(*text),
            _ => texts.join("\n").into(),
        };
        let names = self.names()?;
        let (parameters, variables) = names.split_at(self.parameters.len());
        let variables = self.variables.as_ref().map(|_| variables);
        let check = |resource, needed| match resource {
            Resource::Nesting => self.limits.check(Limit::Nesting, needed),
            Resource::Variables => self.limits.check(Limit::Variables, needed),
            Resource::Memory => {
                checkpoint();
                self.limits.check(Limit::Memory, needed)
            }
        };
        let guard = Guard(&|resource, needed| check(resource, needed).is_ok());
        let context = Context {
            parameters,
            variables,
            expected,
            exact,
            infer_parameters: !exact && !self.curves && expected != Some(1),
            angles: true,
            guard,
        };
        let system = mptd_syntax::read_parts(&text, &parts, &context).map_err(|refusal| {
            let error = match refusal.fault {
                Fault::Exceeded(resource, needed) if let Err(limit) = check(resource, needed) => {
                    limit.into()
                }
                _ => ParseError::new(refusal.cause(&text), &refusal.remedy),
            };
            refusal.span.into_iter().fold(error, ParseError::at)
        });
        system
            .and_then(|system| evaluate(&text, system))
            .map_err(|error| self.locate(error, &text, &parts))
    }

    /// Finds the line and column of an error. Lines are counted on from text to text, but among files
    /// each text has its own.
    fn locate(&self, error: ParseError, text: &str, parts: &[Part]) -> ParseError {
        let start = error
            .span()
            .filter(|_| self.files.iter().any(Option::is_some));
        let Some(at) =
            start.and_then(|span| parts.iter().rposition(|part| part.span.start <= span.start))
        else {
            return error.located(text, 0);
        };
        let name = self.files.get(at).cloned().flatten();
        let name = name.unwrap_or_else(|| format!("argument {}", at + 1));
        error.located(text, parts[at].span.start).within(name)
    }

    /// The parameters and the fixed variables, as they are printed.
    fn names(&self) -> Result<Vec<String>, ParseError> {
        let given = self
            .parameters
            .iter()
            .chain(self.variables.iter().flatten());
        self.limits
            .check(Limit::Variables, given.clone().count() as u64)?;
        let name = |spelling: &String| {
            mptd_syntax::variable(spelling).ok_or_else(|| {
                let cause = format!("{} is not the name of a variable", quoted(spelling));
                ParseError::new(
                    cause,
                    "use letters, and then digits or an index: x, x1, x_1",
                )
            })
        };
        let names: Vec<_> = given.map(name).try_collect()?;
        match (1..names.len()).find(|&at| names[..at].contains(&names[at])) {
            Some(at) => {
                let cause = format!("the variable {} is listed twice", quoted(&names[at]));
                Err(ParseError::new(cause, "list each variable once"))
            }
            None => Ok(names),
        }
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
