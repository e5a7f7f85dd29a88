//! One coordinate of a solution.

use std::fmt;

use mptd_roots::internal::Number;
use poly_core::Rational;

use crate::json::Json;

/// A complex number in decimal, and a radius within which the true coordinate lies.
///
/// It displays as its exact value when it has one, and otherwise as `1.5` or `1.5 - 0.25i`.
// A type of this crate, so that `cargo semver-checks` can hold it to the promise of compatibility.
#[derive(Clone, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(transparent)
)]
pub struct Coordinate(mptd_roots::Coordinate);

impl Coordinate {
    pub(super) fn new(number: &Number) -> Self {
        Self(number.into())
    }

    /// The real part, such as `-1.25` or `7.0064e-46`.
    pub fn re(&self) -> &str {
        self.0.re()
    }

    /// The imaginary part.
    pub fn im(&self) -> &str {
        self.0.im()
    }

    /// A bound on the distance from the printed number to the true one, such as `1e-15` or `0`.
    pub fn radius(&self) -> &str {
        self.0.radius()
    }

    /// The value when it is rational. `None` proves that it is not.
    pub fn exact(&self) -> Option<&Rational> {
        self.0.exact()
    }

    /// The real and imaginary parts as the nearest doubles, which may be infinite or zero.
    pub fn to_f64(&self) -> (f64, f64) {
        self.0.to_f64()
    }
}

impl<'a> From<&'a Coordinate> for Json<'a> {
    fn from(coordinate: &'a Coordinate) -> Self {
        (&coordinate.0).into()
    }
}

impl fmt::Display for Coordinate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

impl fmt::Debug for Coordinate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, f)
    }
}
