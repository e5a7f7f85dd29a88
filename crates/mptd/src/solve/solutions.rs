//! The answer of `solve`.

use mptd_roots::internal::Point;
use poly_core::MultiPoly;

use super::{Coordinate, RealCurve};
use crate::decomposition::Sum;
use crate::formula::Branches;
use crate::{Branch, Component, Infinity, Proof, Unsolved};

/// The solutions of a system as certified numbers. It displays as a table.
///
/// Any two solutions differ in a coordinate whose discs, as printed, are disjoint. Those that are
/// too close for the digits that were asked for get more.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Solutions {
    /// The decomposition, with only its families.
    pub(super) exact: Sum,
    /// The number of its JSON format.
    pub(super) schema: u64,
    pub(super) real_only: bool,
    pub(super) real_curve: Option<RealCurve>,
    pub(super) solutions: Vec<Solution>,
    pub(super) directions: Vec<Solution>,
    /// An exact answer has these, even if there are none.
    pub(crate) branches: Option<Branches>,
}

/// One point that solves a system.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Solution {
    pub(super) multiplicity: u64,
    pub(super) real: bool,
    /// At least two: one unknown has the second coordinate zero.
    pub(super) point: Vec<Coordinate>,
    /// The number of unknowns.
    pub(super) dimension: usize,
}

impl Solutions {
    /// The names of the unknowns, in the order of [`Solution::coordinates`].
    pub fn variables(&self) -> &[String] {
        self.exact.ring.variables()
    }

    /// The names of all variables of the common factor, the families and the forms at infinity: any algebraic
    /// constants, and then the unknowns.
    pub fn names(&self) -> &[String] {
        self.exact.ring.names()
    }

    /// The gcd c of the equations, unless it is constant. All of the curve c = 0 that meets the
    /// conditions then solves the system, and the points are those of f/c, g/c, ..., which may lie on
    /// it. [`has_arcs`](Self::has_arcs) says whether any of it is real and meets the inequalities.
    pub fn common_factor(&self) -> Option<&MultiPoly> {
        self.exact.common_factor.as_ref()
    }

    /// The components of positive dimension, as [`Decomposition::families`](crate::Decomposition::families)
    /// gives them. It is not examined where they are real, or where they meet an inequality.
    pub fn families(&self) -> &[Component] {
        self.exact.families()
    }

    /// The isolated affine points: the real ones first, then by the real and imaginary parts of each coordinate.
    pub fn solutions(&self) -> &[Solution] {
        &self.solutions
    }

    /// Whether the answer is [exact](crate::SolveOptions::exact). It then displays as formulas.
    pub fn is_exact(&self) -> bool {
        self.branches.is_some()
    }

    /// In an exact answer, the common factor and the other components of positive dimension, as
    /// formulas in their free unknowns.
    pub fn branches(&self) -> &[Branch] {
        self.branches.as_ref().map_or(&[], |all| &all.families)
    }

    /// Those of them that have no formulas.
    pub fn unsolved(&self) -> &[Unsolved] {
        self.branches.as_ref().map_or(&[], |all| &all.unsolved)
    }

    /// Whether it is proven that nothing is left out. In the plane it always is.
    pub fn proof(&self) -> Proof {
        self.exact.proof.unwrap_or(Proof::Exact)
    }

    /// The points at infinity as binary forms, if the system is [projective](crate::System::projective).
    pub fn at_infinity(&self) -> Option<&Infinity> {
        self.exact.at_infinity.as_ref()
    }

    /// The points \[x : y : 0\] at infinity as numbers, scaled to (0, 1) or to (1, y). If only real
    /// solutions are asked for, these too are the real ones. Conditions do not apply to them.
    pub fn directions(&self) -> &[Solution] {
        &self.directions
    }

    pub(crate) fn sum(&self) -> &Sum {
        &self.exact
    }

    pub(crate) fn has_real_curve(&self) -> bool {
        self.real_curve.is_some()
    }

    pub(crate) fn is_real_only(&self) -> bool {
        self.real_only
    }

    /// All points, each with whether it is at infinity.
    pub(super) fn rows(&self) -> impl Iterator<Item = (&Solution, bool)> {
        let affine = self.solutions.iter().map(|point| (point, false));
        affine.chain(self.directions.iter().map(|point| (point, true)))
    }

    pub(super) fn coordinates(&self) -> impl Iterator<Item = &Coordinate> {
        let listed = self.rows().flat_map(|(point, _)| point.coordinates());
        listed.chain(self.isolated_points().as_flattened())
    }
}

impl Solution {
    pub(super) fn new(point: &Point, dimension: usize) -> Self {
        Self {
            multiplicity: point.multiplicity,
            real: point.real,
            point: point.coordinates.iter().map(Coordinate::new).collect(),
            dimension,
        }
    }

    /// The dimension of the local ring, at least 1: for two curves, their intersection multiplicity.
    pub fn multiplicity(&self) -> u64 {
        self.multiplicity
    }

    /// Whether all coordinates are real. Either answer is proven.
    pub fn is_real(&self) -> bool {
        self.real
    }

    /// One coordinate for each unknown.
    pub fn coordinates(&self) -> &[Coordinate] {
        &self.point[..self.dimension]
    }

    /// The first two [`coordinates`](Self::coordinates). With one unknown, the second is zero.
    pub fn point(&self) -> &[Coordinate; 2] {
        self.point.first_chunk().expect("there are two")
    }
}
