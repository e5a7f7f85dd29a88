//! Certified solutions for the principal values of the constants, from polynomials with balls for
//! coefficients. What balls cannot decide, the [`Cell`]s have decided exactly.

use std::cmp::Ordering;
use std::sync::{Arc, OnceLock};

use itertools::Itertools;
use mptd_roots::Decimal;
use mptd_roots::internal::{Ball, Evaluator, Number, Point, PointSet, ball_roots, rational_roots};
use mpvariety::Algorithm;
use mpvariety::algebraic::Cell;
use poly_core::text::Condition;
use poly_core::{MultiPoly, Rational, work};

use super::values::{Field, is_real, on_axis, sharpened};

/// Solutions that are computed together.
pub(crate) struct Cluster<'a> {
    field: &'a Field,
    cell: Cell,
    real_only: bool,
    /// For x, and for y.
    shadows: [Arc<Shadow>; 2],
}

/// A polynomial that vanishes at the values of one coordinate.
struct Shadow {
    poly: MultiPoly,
    /// Only complex constants need it, and only where a value is all but real.
    slope: OnceLock<Evaluator>,
}

impl Field {
    /// The common factor of the `equations`, and their solutions under the `conditions`.
    pub fn clusters(
        &self,
        algorithm: &Algorithm,
        equations: &[MultiPoly],
        conditions: &[Condition],
        real_only: bool,
    ) -> Result<(Option<MultiPoly>, Vec<Cluster<'_>>), mpvariety::Error> {
        let found = (self.numbers()).cells(algorithm, equations, conditions, rational_roots)?;
        let shadow = |poly| {
            let slope = OnceLock::new();
            Arc::new(Shadow { poly, slope })
        };
        let heights = shadow(found.heights);
        let cluster = |cell: Cell| Cluster {
            field: self,
            real_only: real_only || !cell.positive.is_empty(),
            shadows: [shadow(cell.lower.clone()), Arc::clone(&heights)],
            cell,
        };
        let clusters = found.cells.into_iter().map(cluster).collect();
        Ok((found.common_factor, clusters))
    }
}

impl Cluster<'_> {
    /// The number of complex points, whatever their signs.
    pub fn count(&self) -> usize {
        let x = self.field.generators().len();
        let degrees = [self.cell.lower.degree(x), self.cell.upper.degree(x + 1)];
        degrees.into_iter().flatten().product()
    }

    /// The values of one coordinate, each with whether it is real, from the coefficients of its
    /// polynomial. Those are `real`, or else `None` if it does not matter whether the values are.
    fn roots(
        &self,
        axis: usize,
        coeffs: &Vec<Ball>,
        real: Option<bool>,
        [bits, precision]: [u64; 2],
    ) -> Option<Vec<(Ball, bool)>> {
        if let Some(value) = &self.cell.rational[axis] {
            return Some(vec![(Ball::around(value, precision), real.is_some())]);
        }
        let Shadow { poly, slope } = &*self.shadows[axis];
        let slope = || match slope.get() {
            Some(known) => known,
            // The norm runs on rayon, where a thread must not wait for itself.
            None => {
                let found = self.field.slope(poly);
                slope.get_or_init(|| found)
            }
        };
        let decided = |(ball, shown): (Ball, bool)| {
            let real = shown || real == Some(false) && is_real(&ball, precision, slope)?;
            Some((
                if real {
                    on_axis(&ball, precision)
                } else {
                    ball
                },
                real,
            ))
        };
        let roots = ball_roots(coeffs, real == Some(true), bits, precision)?;
        roots.into_iter().map(decided).collect()
    }

    /// The points, unless `guard` spare bits are too few.
    fn attempt(&self, digits: u32, guard: u64) -> Option<Vec<Point>> {
        let (field, cell, bits) = (self.field, &self.cell, Decimal::bits_for(digits));
        let precision = bits + 2 * guard;
        let values = field.values(precision);
        let horner = |coeffs: &[Ball], z: &Ball| {
            let step = |sum: Ball, c: &Ball| sum.mul(z, precision).add(c.clone(), precision);
            coeffs.iter().rfold(Ball::ZERO, step)
        };
        let at = |rows: &[Vec<Ball>], x: &Ball| rows.iter().map(|row| horner(row, x)).collect_vec();
        let number = |ball: &Ball, exact: &Option<Rational>| match exact {
            Some(value) => Some(Number::rational(value, digits)),
            None => (ball.accuracy() >= bits as i64).then(|| Number::ball(ball, digits)),
        };
        let [lower, upper] = [&cell.lower, &cell.upper].map(|poly| values.rows(poly));
        let [real_lower, real_upper] = [&cell.lower, &cell.upper].map(|p| field.is_plainly_real(p));
        let positive = cell.positive.iter().map(|u| values.rows(u)).collect_vec();
        let mut xs = self.roots(0, &lower[0], Some(real_lower), [bits + guard, precision])?;
        xs.retain(|&(_, real)| real || !self.real_only);
        let above = |i: usize| {
            let ((x, real), mut points) = (&xs[i], Vec::new());
            let real = real.then_some(real_upper);
            for (y, real) in self.roots(1, &at(&upper, x), real, [bits + guard / 2, precision])? {
                if !real && self.real_only {
                    continue;
                }
                let signs = positive.iter().map(|u| horner(&at(u, x), &y).sign());
                if !signs.collect::<Option<Vec<_>>>()?.contains(&Ordering::Less) {
                    points.push(Point {
                        multiplicity: cell.multiplicity,
                        real,
                        coordinates: vec![
                            number(x, &cell.rational[0])?,
                            number(&y, &cell.rational[1])?,
                        ],
                    });
                }
            }
            Some(points)
        };
        let found = work::map(xs.len(), self.nanos(digits) / xs.len().max(1) as u64, above);
        let found: Vec<Vec<Point>> = found.into_iter().collect::<Option<_>>()?;
        Some(found.into_iter().flatten().collect())
    }
}

impl PointSet for Cluster<'_> {
    fn points(&self, digits: u32) -> Vec<Point> {
        sharpened(0, |guard| self.attempt(digits, guard))
    }

    fn nanos(&self, digits: u32) -> u64 {
        (self.count() as u64 + 10).pow(2) * (400 + 4 * u64::from(digits))
    }
}
