//! Equations, conditions, and the names of their variables.

mod build;
mod builder;
mod projective;

use std::fmt;
use std::str::FromStr;
use std::sync::LazyLock;

use itertools::Itertools;
use poly_core::MultiPoly;
use poly_core::text::{Condition, ParseError, Problem, Radical, Reader, Reading, Relation};

use crate::ring::Ring;
pub use builder::SystemBuilder;
pub(crate) use projective::degree_from;

/// Polynomial equations in named variables, and perhaps conditions on their solutions.
///
/// Any system comes [from texts](Self::from_texts) or from the [`builder`](Self::builder).
/// [`read_all`](Self::read_all) is the former with a [`Reader`]'s variables, parameters and limits. The
/// other constructors give exactly two polynomials over the integers, not both zero, in two or more
/// variables.
///
/// Reading clears denominators, and accepts what other algebra systems write.
///
/// ```
/// use mptd::System;
///
/// let system = System::from_texts(["x^2 + y^2 = 1", "y = x/2"])?;
/// assert_eq!(system, System::parse("y² + x² - 1", "2y - x")?);
/// assert_eq!(system.variables(), ["x", "y"]);
/// assert_eq!(system.to_string(), "y^2 + x^2 - 1\n2*y - x");
/// # Ok::<(), mptd::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct System {
    ring: Ring,
    /// With one unknown, a last equation puts the line in the plane.
    equations: Vec<MultiPoly>,
    conditions: Vec<Condition>,
    real: bool,
    /// The degree of each equation as a projective curve, when the points at infinity count.
    degrees: Option<Vec<usize>>,
    notes: Vec<String>,
}

impl System {
    /// Reads any number of equations and conditions. One text holds a whole system or program, and
    /// several hold a part each.
    ///
    /// # Errors
    ///
    /// As for [`read_all`](Self::read_all).
    pub fn from_texts(texts: impl IntoIterator<Item: AsRef<str>>) -> Result<Self, crate::Error> {
        let texts = Vec::from_iter(texts);
        Self::read_all(
            &Reader::new(),
            &Vec::from_iter(texts.iter().map(AsRef::as_ref)),
        )
    }

    /// Starts a system of [`MultiPoly`] values, with names for the unknowns from least to greatest.
    pub fn builder(unknowns: impl IntoIterator<Item: Into<String>>) -> SystemBuilder {
        SystemBuilder::new(unknowns.into_iter().map(Into::into).collect())
    }

    /// The system f = g = 0, with names for the variables from least to greatest.
    ///
    /// # Errors
    ///
    /// When a name is not valid or is repeated, when there are fewer than two or fewer than the
    /// polynomials use, and when both polynomials are zero.
    pub fn new(
        variables: impl IntoIterator<Item: Into<String>>,
        f: impl Into<MultiPoly>,
        g: impl Into<MultiPoly>,
    ) -> Result<Self, ParseError> {
        let names = Reader::new().variables(variables).read_each(&[])?;
        let pair = Problem {
            equations: vec![f.into(), g.into()],
            ..Problem::default()
        };
        let system = Self::unchecked(Ring::new(names.variables().to_vec(), 0), pair);
        system.check(2).map(|()| system)
    }

    /// Reads one polynomial or equation from each text.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read).
    pub fn parse(f: &str, g: &str) -> Result<Self, ParseError> {
        Self::read_pair(&Reader::new(), f, g)
    }

    /// Reads a curve f and pairs it with its derivative in the greatest variable. The solutions are
    /// its singular points and its points with a vertical tangent.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read).
    pub fn critical(curve: &str) -> Result<Self, ParseError> {
        Self::read_critical(&Reader::new(), curve)
    }

    /// Reads a text that holds both polynomials, with the reader's variables and limits. If the text
    /// has fewer than two variables, x or y is added.
    ///
    /// # Errors
    ///
    /// When the reader refuses the text or was given a single variable, and when both polynomials
    /// are zero.
    pub fn read(reader: &Reader, text: &str) -> Result<Self, ParseError> {
        Self::from_reading(reader, reader.read(text, 2)?)
    }

    /// [`parse`](Self::parse), with the reader's variables and limits.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read).
    pub fn read_pair(reader: &Reader, f: &str, g: &str) -> Result<Self, ParseError> {
        Self::from_reading(reader, reader.read_each(&[f, g])?)
    }

    /// [`critical`](Self::critical), with the reader's variables and limits.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read).
    pub fn read_critical(reader: &Reader, curve: &str) -> Result<Self, ParseError> {
        Self::from_reading(reader, reader.read(curve, 1)?)
    }

    /// The unknowns, from least to greatest.
    pub fn variables(&self) -> &[String] {
        self.ring.variables()
    }

    /// The [parameters](Reader::parameters), which are the first variables of each polynomial.
    pub fn parameters(&self) -> &[String] {
        self.ring.parameters()
    }

    /// The algebraic constants that generate the coefficients, as they were written. They are the
    /// first variables of each polynomial.
    pub fn constants(&self) -> &[String] {
        self.ring.constants()
    }

    /// What each of the [`constants`](Self::constants) is a root of.
    #[doc(hidden)]
    pub fn radicals(&self) -> &[Radical] {
        self.ring.radicals()
    }

    /// The polynomials that are to vanish.
    pub fn equations(&self) -> &[MultiPoly] {
        &self.equations[..self.equations.len() - usize::from(self.is_line())]
    }

    /// The first polynomial.
    pub fn f(&self) -> &MultiPoly {
        &self.equations[0]
    }

    /// The second polynomial, or zero if there is only one.
    pub fn g(&self) -> &MultiPoly {
        static ZERO: LazyLock<MultiPoly> = LazyLock::new(MultiPoly::zero);
        self.equations().get(1).unwrap_or(&ZERO)
    }

    /// Whether the system asks for real solutions alone, by a domain or an inequality.
    pub fn is_real(&self) -> bool {
        self.real
    }

    /// Remarks for the writer of the text, where it has one reading but may have meant another.
    /// They take no part in comparing systems.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    pub(crate) fn ring(&self) -> &Ring {
        &self.ring
    }

    pub(crate) fn is_line(&self) -> bool {
        self.ring.is_line()
    }

    /// The equations, with the one that puts a line in the plane.
    pub(crate) fn plane_equations(&self) -> &[MultiPoly] {
        &self.equations
    }

    pub(crate) fn conditions(&self) -> &[Condition] {
        &self.conditions
    }

    /// Another system in the same unknowns and over the same field.
    #[cfg(feature = "solve")]
    pub(crate) fn beside(&self, equations: &[MultiPoly], conditions: &[Condition]) -> Self {
        let problem = Problem {
            equations: equations.to_vec(),
            conditions: conditions.to_vec(),
            ..Problem::default()
        };
        Self::unchecked(self.ring.clone(), problem)
    }

    /// The polynomials of the conditions `!= 0`.
    pub(crate) fn nonzero(&self) -> Vec<MultiPoly> {
        let kept = (self.conditions.iter()).filter(|c| c.relation == Relation::NonZero);
        kept.map(|c| c.polynomial.clone()).collect()
    }

    /// The same system without its inequalities and its real domain.
    #[cfg(feature = "solve")]
    pub(crate) fn over_complex_numbers(&self) -> Self {
        let mut system = self.clone();
        (system.conditions).retain(|c| c.relation == Relation::NonZero);
        system.real = false;
        system
    }

    pub(crate) fn degrees(&self) -> Option<&[usize]> {
        self.degrees.as_deref()
    }

    /// From two polynomials, or from one curve.
    fn from_reading(reader: &Reader, reading: Reading) -> Result<Self, ParseError> {
        let ring = Ring::new(reading.variables().to_vec(), 0);
        let problem = Problem {
            notes: reading.notes().to_vec(),
            equations: reading.into_polynomials(),
            ..Problem::default()
        };
        let mut system = Self::unchecked(ring, problem);
        if !reader.has_variables() {
            system.fill_plane();
        }
        if system.equations.len() == 1 {
            system.add_derivative();
        }
        system.check(2).map(|()| system)
    }
}

impl PartialEq for System {
    fn eq(&self, other: &Self) -> bool {
        (&self.ring, &self.equations, &self.conditions)
            == (&other.ring, &other.equations, &other.conditions)
            && (self.real, &self.degrees) == (other.real, &other.degrees)
    }
}

impl Eq for System {}

impl FromStr for System {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Self::read(&Reader::new(), text)
    }
}

/// One polynomial or condition a line.
impl fmt::Display for System {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = self.ring.names();
        let equations = self.equations().iter().map(|poly| poly.display(names));
        write!(out, "{}", equations.format("\n"))?;
        self.conditions.iter().try_for_each(|condition| {
            let relation = condition.relation.sign();
            write!(
                out,
                "\n{} {relation} 0",
                condition.polynomial.display(names)
            )
        })
    }
}
