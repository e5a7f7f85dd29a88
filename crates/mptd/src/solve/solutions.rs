//! The answer of `solve`.

use std::fmt;

use poly_core::{MultiPoly, Rational};

use super::stalk::{Number, Point};

/// The solutions of a plane system as certified numbers. It displays as a table.
///
/// Any two solutions differ in a coordinate whose discs, as printed, are disjoint. Those that are
/// too close for the digits that were asked for get more.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Solutions {
    pub(super) variables: Vec<String>,
    pub(super) common_factor: Option<MultiPoly>,
    pub(super) real_only: bool,
    pub(super) solutions: Vec<Solution>,
}

/// One point where the two curves meet.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Solution {
    pub(super) multiplicity: u64,
    pub(super) real: bool,
    pub(super) point: [Coordinate; 2],
}

/// A complex number in decimal, and a radius within which the true coordinate lies.
///
/// It displays as its exact value when it has one, and otherwise as `1.5` or `1.5 - 0.25i`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Coordinate {
    pub(super) re: String,
    pub(super) im: String,
    pub(super) radius: String,
    pub(super) exact: Option<Rational>,
}

impl Solutions {
    /// The names of the two variables, in the order of each [`Solution::point`].
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The gcd c of the two polynomials, unless it is constant. All of the curve c = 0 then solves
    /// the system, and the points are those of f/c and g/c, which may lie on it.
    pub fn common_factor(&self) -> Option<&MultiPoly> {
        self.common_factor.as_ref()
    }

    /// The points: the real ones first, then by the real and imaginary parts of each coordinate.
    pub fn solutions(&self) -> &[Solution] {
        &self.solutions
    }
}

impl Solution {
    /// The intersection multiplicity, at least 1.
    pub fn multiplicity(&self) -> u64 {
        self.multiplicity
    }

    /// Whether both coordinates are real. Either answer is proven.
    pub fn is_real(&self) -> bool {
        self.real
    }

    /// The coordinates, in the order of the variables.
    pub fn point(&self) -> &[Coordinate; 2] {
        &self.point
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

impl From<&Point> for Solution {
    fn from(point: &Point) -> Self {
        let write = |Number { decimal, exact }: &Number| Coordinate {
            re: decimal.re(),
            im: decimal.im(),
            radius: decimal.radius(),
            exact: exact.clone(),
        };
        Self {
            multiplicity: point.multiplicity,
            real: point.real,
            point: [&point.x, &point.y].map(write),
        }
    }
}
