//! From components to points in decimal, with enough digits to tell them apart as they are printed.
//!
//! Exact work comes first, and settles what no number of digits could: which coordinates are
//! rational, and where an inequality has its boundary. That leaves one [`PointSet`] for each root of
//! a polynomial: the points [`above`] an x in the plane, or the point at a value of the
//! [`parameter`] in more unknowns. [`signs`] applies the inequalities, and [`list_points`] the digits.

mod above;
mod bivariate;
mod image;
mod lagrange;
mod parameter;
mod parts;
mod rational_y;
mod signs;

use std::cmp::Ordering;

use poly_core::work::{self, Phase};

use crate::Decimal;
use crate::coordinate::Number;
pub use above::{PointsAbove, specialise};
pub use bivariate::ball_roots;
pub use parameter::Parametrisation;
pub use rational_y::RationalY;
pub use signs::{Restricted, Signs};

/// One solution, in decimal.
#[derive(Clone, Debug)]
pub struct Point {
    /// That of its component.
    pub multiplicity: u64,
    /// Whether all coordinates are real.
    pub real: bool,
    /// One for each unknown.
    pub coordinates: Vec<Number>,
}

/// Some points that are computed together.
pub trait PointSet: Sync {
    /// The points, to `digits` digits.
    fn points(&self, digits: u32) -> Vec<Point>;

    /// A bound on the number of coordinates of all the points together.
    fn most_coordinates(&self) -> usize;

    /// A rough cost of [`points`](Self::points).
    fn nanos(&self, digits: u32) -> u64;
}

impl Point {
    fn conjugate(&self) -> Self {
        let coordinates = self.coordinates.iter().map(Number::conjugate).collect();
        Self {
            coordinates,
            ..*self
        }
    }

    /// The coordinates of both points, side by side.
    fn pairs<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = [&'a Decimal; 2]> {
        let pairs = self.coordinates.iter().zip(&other.coordinates);
        pairs.map(|(a, b)| [&a.decimal, &b.decimal])
    }

    fn order(&self, other: &Self) -> Ordering {
        let by_centres =
            |order: Ordering, [a, b]: [&Decimal; 2]| order.then_with(|| a.cmp_centres(b));
        self.pairs(other)
            .fold(other.real.cmp(&self.real), by_centres)
    }
}

/// The points of all `sets`, which must be distinct: real ones first, then by each coordinate in turn.
pub fn list_points(sets: &[impl PointSet], digits: u32) -> Vec<Point> {
    let mut digits = vec![digits; sets.len()];
    let mut pending: Vec<_> = (0..sets.len()).collect();
    // Each point with the index of its set.
    let mut points: Vec<(Point, usize)> = Vec::new();
    while !pending.is_empty() {
        let phase = Phase::start("refining solutions", Some(pending.len()));
        let total: u64 = pending.iter().map(|&i| sets[i].nanos(digits[i])).sum();
        let fresh = work::map(pending.len(), total / pending.len() as u64, |k| {
            let points = sets[pending[k]].points(digits[pending[k]]);
            phase.step();
            points
        });
        for (&i, fresh) in pending.iter().zip(fresh) {
            points.extend(fresh.into_iter().map(|point| (point, i)));
        }
        pending = overlapping(&mut points);
        points.retain(|(_, i)| pending.binary_search(i).is_err());
        for &i in &pending {
            digits[i] += digits[i] / 2 + 4;
        }
    }
    let mut points: Vec<_> = points.into_iter().map(|(point, _)| point).collect();
    points.sort_by(Point::order);
    points
}

/// The sets, ascending, with a point whose discs all meet those of another point.
fn overlapping(points: &mut [(Point, usize)]) -> Vec<usize> {
    fn first((point, _): &(Point, usize)) -> &Decimal {
        &point.coordinates[0].decimal
    }
    points.sort_by(|a, b| first(a).cmp_left_edges(first(b)));
    let mut sets = Vec::new();
    for (k, entry) in points.iter().enumerate() {
        work::checkpoint();
        let within_reach = |other: &&_| !first(entry).is_left_of(first(other));
        for (other, j) in points[k + 1..].iter().take_while(within_reach) {
            if !entry.0.pairs(other).any(|[a, b]| a.is_disjoint(b)) {
                sets.extend([entry.1, *j]);
            }
        }
    }
    sets.sort_unstable();
    sets.dedup();
    sets
}
