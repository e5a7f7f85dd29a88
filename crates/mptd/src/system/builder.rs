//! A system from polynomials.

use poly_core::text::{Condition, ParseError, Problem, Radical, Reader, Relation};
use poly_core::{Limits, MultiPoly};

use super::System;
use crate::Error;

/// Equations and conditions as [`MultiPoly`] values, from [`System::builder`].
///
/// The variables of each polynomial are the radicals, then the parameters, and then the unknowns.
///
/// ```
/// use mptd::{MultiPoly, Options, System};
///
/// let [a, x, y] = [0, 1, 2].map(MultiPoly::variable);
/// let system = System::builder(["x", "y"])
///     .parameters(["a"])
///     .equations([&y - x.pow(2), &y - &a * &x])
///     .nonzero(x)
///     .build()?;
/// let answer = mptd::decompose(&system, &Options::new())?;
/// assert!(answer.to_string().ends_with("1 × [x - a, y - a^2]"));
/// # Ok::<(), mptd::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct SystemBuilder {
    unknowns: Vec<String>,
    parameters: Vec<String>,
    /// Without its variables.
    problem: Problem,
    limits: Limits,
}

impl SystemBuilder {
    pub(super) fn new(unknowns: Vec<String>) -> Self {
        Self {
            unknowns,
            parameters: Vec::new(),
            problem: Problem::default(),
            limits: Limits::new(),
        }
    }

    /// Adds the equation `poly` = 0.
    pub fn equation(self, poly: impl Into<MultiPoly>) -> Self {
        self.equations([poly])
    }

    /// Adds an equation for each polynomial.
    pub fn equations(mut self, polys: impl IntoIterator<Item: Into<MultiPoly>>) -> Self {
        (self.problem.equations).extend(polys.into_iter().map(Into::into));
        self
    }

    /// Adds the condition `poly` ≠ 0.
    pub fn nonzero(self, poly: impl Into<MultiPoly>) -> Self {
        self.condition(poly.into(), Relation::NonZero)
    }

    /// Adds the condition `poly` > 0, which asks for real solutions.
    pub fn positive(self, poly: impl Into<MultiPoly>) -> Self {
        self.condition(poly.into(), Relation::Positive)
    }

    /// Adds the condition `poly` ≥ 0, which asks for real solutions.
    pub fn nonnegative(self, poly: impl Into<MultiPoly>) -> Self {
        self.condition(poly.into(), Relation::NonNegative)
    }

    /// Names the symbols that stand for generic numbers.
    pub fn parameters(mut self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        self.parameters = names.into_iter().map(Into::into).collect();
        self
    }

    /// Defines the algebraic constants, each by those before it.
    pub fn radicals(mut self, radicals: impl IntoIterator<Item = Radical>) -> Self {
        self.problem.radicals = radicals.into_iter().collect();
        self
    }

    /// Sets the limits on the number of variables, and on the work with constants.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    fn condition(mut self, polynomial: MultiPoly, relation: Relation) -> Self {
        self.problem.conditions.push(Condition {
            polynomial,
            relation,
        });
        self
    }

    /// The system.
    ///
    /// # Errors
    ///
    /// [`Error::Parse`] when a name is not valid or is repeated, a variable has no name, a radical is
    /// not defined by earlier ones, or there is no equation but zero. Otherwise as for
    /// [`System::read_all`].
    pub fn build(self) -> Result<System, Error> {
        let mut problem = self.problem;
        let refuse = |cause: String, remedy: &str| Err(ParseError::new(cause, remedy).into());
        if self.unknowns.is_empty() || problem.equations.is_empty() {
            return refuse(
                "a system needs an unknown and an equation".into(),
                "add them",
            );
        }
        problem.parameters = self.parameters.len();
        let names = self.parameters.iter().chain(&self.unknowns);
        let reader = Reader::new().variables(names).limits(self.limits);
        problem.variables = reader.read_each(&[])?.variables().to_vec();
        for (i, radical) in problem.radicals.iter().enumerate() {
            let last = (radical.numerator.main_variable()).max(radical.denominator.main_variable());
            if radical.index == 0 || last >= Some(i) {
                let cause = format!("the constant {} is not defined", radical.spelling);
                return refuse(
                    cause,
                    "make it a root of earlier ones, with a positive index",
                );
            }
        }
        let conditions = problem.conditions.iter().map(|c| &c.polynomial);
        let polys = problem.equations.iter().chain(conditions);
        let count = problem.radicals.len() + problem.variables.len();
        if let Some(last) = polys
            .filter_map(MultiPoly::main_variable)
            .find(|&v| v >= count)
        {
            let cause = format!("the variable of index {last} has no name");
            return refuse(cause, "list all the unknowns and parameters");
        }
        System::from_problem(&reader, problem)
    }
}
