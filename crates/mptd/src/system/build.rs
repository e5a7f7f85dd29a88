//! From what a text says to a system: its unknowns and its field of coefficients.

use poly_core::MultiPoly;
use poly_core::text::{ParseError, Problem, Reader, Relation};

use super::System;
use crate::Error;
use crate::constants;
use crate::ring::Ring;

impl System {
    /// Reads any number of equations, with conditions, denominators, algebraic constants or the
    /// reader's parameters. One text holds a whole system or program, and several hold a part each.
    /// Where a solver's call names the unknowns, the other symbols are parameters too.
    ///
    /// ```
    /// use mptd::{Options, Reader, System};
    ///
    /// let system = System::read_all(&Reader::new(), &["x^2 + y^2 = 2", "x = sqrt(2)"])?;
    /// let answer = mptd::decompose(&system, &Options::new())?;
    /// assert!(answer.to_string().ends_with("2 × [x - sqrt(2), y]"));
    /// # Ok::<(), mptd::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Parse`] when the reader refuses a text or all equations are zero, and
    /// [`Error::Constant`] when the constants make no field.
    pub fn read_all(reader: &Reader, texts: &[&str]) -> Result<Self, Error> {
        Self::from_problem(reader, reader.read_problem(texts)?)
    }

    /// The system of a problem that was read or built with the reader's settings.
    #[doc(hidden)]
    pub fn from_problem(reader: &Reader, problem: Problem) -> Result<Self, Error> {
        let (field, mut problem) = constants::reduce(problem, &reader.limits_in_force())?;
        let variables = std::mem::take(&mut problem.variables);
        let ring = Ring::over(field, variables, problem.parameters);
        let named = problem.asked.is_some() || reader.has_variables();
        let mut system = Self::unchecked(ring, problem);
        // Two bare polynomials are two curves, even if only one variable occurs.
        let bare = system.equations.len() == 2 && system.conditions.is_empty();
        if system.is_line() && (named || !bare || system.ring.offset() > 0) {
            system.check(1)?;
            (system.equations).push(MultiPoly::variable(system.ring.names().len()));
        } else {
            system.fill_plane();
            system.check(2)?;
        }
        Ok(system)
    }

    /// The system in the plane: to a single unknown, x or y is added.
    #[doc(hidden)]
    #[must_use]
    pub fn in_plane(mut self) -> Self {
        if self.is_line() {
            self.equations.pop();
            self.fill_plane();
        }
        self
    }

    /// Pairs one equation with its derivative in the greatest variable, and keeps any conditions.
    ///
    /// # Errors
    ///
    /// [`Error::Parse`] when there is more than one equation.
    pub fn into_critical(self) -> Result<Self, Error> {
        let mut system = self.in_plane();
        if let count @ 2.. = system.equations.len() {
            let cause = format!("critical points need one curve, and there are {count} equations");
            return Err(ParseError::new(cause, "give the curve alone").into());
        }
        system.add_derivative();
        Ok(system)
    }

    /// The system for its `critical` points, with its `projective` closure, or both.
    #[doc(hidden)]
    pub fn posed(mut self, critical: bool, projective: bool) -> Result<Self, Error> {
        // A projective curve is differentiated in its affine part.
        if projective && self.variables().len() > 2 {
            self = self.projective()?;
        }
        if critical {
            self = self.into_critical()?;
        }
        if projective {
            self.projective()
        } else {
            Ok(self)
        }
    }

    pub(super) fn unchecked(ring: Ring, problem: Problem) -> Self {
        let signs = (problem.conditions.iter()).any(|c| c.relation != Relation::NonZero);
        Self {
            ring,
            equations: problem.equations,
            conditions: problem.conditions,
            real: problem.real || signs,
            degrees: None,
            notes: problem.notes,
        }
    }

    /// Checks that there are `least` unknowns, that all have names, and that something is asked.
    pub(super) fn check(&self, least: usize) -> Result<(), ParseError> {
        let used = self
            .equations
            .iter()
            .filter_map(MultiPoly::main_variable)
            .max();
        let used = used.map_or(0, |i| (i + 1).saturating_sub(self.ring.offset()));
        let (needed, given) = (used.max(least), self.variables().len());
        if given < needed {
            let cause = format!("at least {needed} variables are needed, not {given}");
            return Err(ParseError::new(cause, "list them all, as in --vars x,y"));
        }
        if self.equations.iter().all(MultiPoly::is_zero) {
            let subject = match self.equations.len() {
                1 => "the polynomial is",
                2 => "both polynomials are",
                _ => "all the polynomials are",
            };
            let cause = format!("{subject} zero, so every point is a solution");
            return Err(ParseError::new(cause, "check the terms that cancel"));
        }
        Ok(())
    }

    /// Adds x or y to fewer than two unknowns.
    pub(super) fn fill_plane(&mut self) {
        let first = self.ring.offset();
        match self.variables() {
            [] => {
                self.ring.insert(first, "x");
                self.ring.insert(first + 1, "y");
            }
            [name] if name.to_lowercase().as_str() < "y" => self.ring.insert(first + 1, "y"),
            [_] => {
                self.ring.insert(first, "x");
                let places: Vec<_> = (0..first).chain([first + 1]).collect();
                let conditions = self.conditions.iter_mut().map(|c| &mut c.polynomial);
                for poly in self.equations.iter_mut().chain(conditions) {
                    *poly = std::mem::take(poly).scatter(&places);
                }
            }
            _ => return,
        }
        let plane = self.variables().join(" and ");
        let note = format!("fewer than two variables occur, so this is the plane of {plane}");
        self.notes.push(note);
    }

    /// Pairs the first equation with its derivative in the greatest variable.
    pub(super) fn add_derivative(&mut self) {
        let derivative = self
            .f()
            .derivative(self.ring.names().len().saturating_sub(1));
        self.degrees
            .iter_mut()
            .for_each(|all| all.push(all[0].saturating_sub(1)));
        self.equations.push(derivative);
    }
}
