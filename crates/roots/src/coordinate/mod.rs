//! One coordinate of a point: as a number to compare, and as text.

#[cfg(feature = "serde")]
mod json;

use std::fmt;

use rug::Rational;

use crate::arithmetic::Ball;
use crate::{Decimal, Root};

/// A coordinate before it is written.
#[derive(Clone, Debug)]
pub struct Number {
    /// Its digits.
    pub decimal: Decimal,
    /// Its value, when that is known to be rational.
    pub exact: Option<Rational>,
}

/// A complex number in decimal, and a radius within which the true coordinate lies.
///
/// It displays as its exact value when it has one, and otherwise as `1.5` or `1.5 - 0.25i`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Coordinate {
    re: String,
    im: String,
    radius: String,
    exact: Option<Rational>,
}

impl Number {
    /// A rational number.
    pub fn rational(value: &Rational, digits: u32) -> Self {
        let decimal = Decimal::from_rational(value, digits);
        let exact = Some(value.clone());
        Self { decimal, exact }
    }

    /// A root, which is refined as needed.
    pub fn root(root: &mut Root, digits: u32) -> Self {
        let decimal = root.decimal(digits);
        let exact = root.exact().cloned();
        Self { decimal, exact }
    }

    /// An irrational number in a ball that has the accuracy of [`Decimal::bits_for`].
    pub fn ball(ball: &Ball, digits: u32) -> Self {
        let (decimal, exact) = (Decimal::from_ball(ball, digits), None);
        Self { decimal, exact }
    }

    /// The complex conjugate.
    pub fn conjugate(&self) -> Self {
        let (decimal, exact) = (self.decimal.conjugate(), self.exact.clone());
        Self { decimal, exact }
    }
}

impl Coordinate {
    /// The real part, such as `-1.25` or `7.0064e-46`.
    pub fn re(&self) -> &str {
        &self.re
    }

    /// The imaginary part.
    pub fn im(&self) -> &str {
        &self.im
    }

    /// A bound on the distance from the printed number to the true one, such as `1e-15` or `0`.
    pub fn radius(&self) -> &str {
        &self.radius
    }

    /// The value when it is rational. `None` proves that it is not.
    pub fn exact(&self) -> Option<&Rational> {
        self.exact.as_ref()
    }

    /// The real and imaginary parts as the nearest doubles, which may be infinite or zero.
    pub fn to_f64(&self) -> (f64, f64) {
        let [re, im] = [&self.re, &self.im].map(|part| part.parse().unwrap_or(f64::NAN));
        (re, im)
    }
}

impl fmt::Display for Coordinate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { re, im, .. } = self;
        f.pad(&match (&self.exact, im.strip_prefix('-')) {
            (Some(value), _) => value.to_string(),
            _ if im == "0" => re.clone(),
            (_, Some(im)) => format!("{re} - {im}i"),
            (_, None) => format!("{re} + {im}i"),
        })
    }
}

#[doc(hidden)]
impl From<&Number> for Coordinate {
    fn from(Number { decimal, exact }: &Number) -> Self {
        Self {
            re: decimal.re(),
            im: decimal.im(),
            radius: decimal.radius(),
            exact: exact.clone(),
        }
    }
}
