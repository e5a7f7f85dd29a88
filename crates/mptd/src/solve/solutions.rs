//! The answer of `solve`.

use mptd_roots::Coordinate;
use mptd_roots::internal::Point;
use poly_core::MultiPoly;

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

impl From<&Point> for Solution {
    fn from(point: &Point) -> Self {
        Self {
            multiplicity: point.multiplicity,
            real: point.real,
            point: [&point.x, &point.y].map(Coordinate::from),
        }
    }
}
