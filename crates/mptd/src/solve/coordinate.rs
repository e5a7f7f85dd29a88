//! One coordinate of a solution.

use std::fmt;

use mptd_roots::internal::Number;
use poly_core::{MultiPoly, Rational};

use crate::formula::{Algebraic, Formula};
use crate::json::Json;

/// A complex number in decimal, and a radius within which the true coordinate lies.
///
/// It displays as its exact value when it has one, and otherwise as `1.5` or `1.5 - 0.25i`.
// A type of this crate, so that `cargo semver-checks` can hold it to the promise of compatibility.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Coordinate {
    pub(super) digits: mptd_roots::Coordinate,
    pub(super) algebraic: Option<Algebraic>,
}

impl Coordinate {
    pub(super) fn new(number: &Number) -> Self {
        let (digits, algebraic) = (number.into(), None);
        Self { digits, algebraic }
    }

    /// The real part, such as `-1.25` or `7.0064e-46`.
    pub fn re(&self) -> &str {
        self.digits.re()
    }

    /// The imaginary part.
    pub fn im(&self) -> &str {
        self.digits.im()
    }

    /// A bound on the distance from the printed number to the true one, such as `1e-15` or `0`.
    pub fn radius(&self) -> &str {
        self.digits.radius()
    }

    /// The value when it is rational. `None` proves that it is not.
    pub fn exact(&self) -> Option<&Rational> {
        self.digits.exact()
    }

    /// In an [exact](crate::SolveOptions::exact) answer, its minimal polynomial over Q: primitive, and
    /// in variable 0. The coordinate is the root that is nearest to its digits.
    pub fn minimal_polynomial(&self) -> Option<&MultiPoly> {
        Some(&self.algebraic.as_ref()?.minimal.polynomial)
    }

    /// In an exact answer, if it is real, how many real roots of that polynomial are less.
    pub fn real_index(&self) -> Option<usize> {
        self.algebraic.as_ref()?.real_index
    }

    /// In an exact answer, its value in radicals, if a readable one was found.
    pub fn formula(&self) -> Option<&Formula> {
        self.algebraic.as_ref()?.formula.as_ref()
    }

    /// The real and imaginary parts as the nearest doubles, which may be infinite or zero.
    pub fn to_f64(&self) -> (f64, f64) {
        self.digits.to_f64()
    }
}

impl<'a> From<&'a Coordinate> for Json<'a> {
    fn from(coordinate: &'a Coordinate) -> Self {
        let digits = Self::from(&coordinate.digits);
        let Some(root) = &coordinate.algebraic else {
            return digits;
        };
        (digits.with("minimal_polynomial", Self::text(&root.minimal.text)))
            .with("formula", root.formula.as_ref().map(Self::text))
            .with("real_index", root.real_index)
    }
}

impl fmt::Display for Coordinate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.digits, f)
    }
}

impl fmt::Debug for Coordinate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.digits, f)?;
        (self.algebraic.iter()).try_for_each(|root| write!(f, " {root:?}"))
    }
}
