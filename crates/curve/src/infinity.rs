//! The singular points on the line at infinity.
//!
//! Each is seen in a chart where that line is x = 0, so the curve's points on it are one fibre.

use poly_core::{BiPoly, Integer, Limits, MultiPoly, UniPoly};

use crate::critical::{Class, Reduced};
use crate::integers::dense;
use crate::local::{Invariants, LocalImage, Orbit};
use crate::{Error, newton};

/// Conjugate points at infinity.
#[derive(Clone, Debug)]
pub struct Direction {
    /// Whether this is [0 : 1 : 0], and the chart F(y, 1, x). Otherwise the chart is F(1, y, x).
    pub vertical: bool,
    /// The curve in the chart, without its other vertical lines.
    pub chart: BiPoly,
    /// The irreducible polynomial of the points' y in the chart.
    pub slopes: UniPoly,
    pub invariants: Invariants,
    /// The intersection number with the line at infinity.
    pub ramification: u64,
}

impl Direction {
    pub fn count(&self) -> u64 {
        self.slopes.coeffs().len() as u64 - 1
    }

    /// The chart, if the point is its origin.
    pub fn at_origin(&self) -> Option<&BiPoly> {
        (self.slopes == UniPoly::x()).then_some(&self.chart)
    }

    pub fn with_orbit<T>(&self, limits: Limits, job: impl FnOnce(Orbit) -> T) -> T {
        job(Orbit {
            g: &self.chart,
            lines: &UniPoly::one(),
            p: &UniPoly::x(),
            h: &BiPoly::from(self.slopes.clone()).transpose(),
            limits,
        })
    }

    /// Whether the points have the multiplicity `m` at least: each x^i y^j with i + j < m is absent
    /// from the Taylor series.
    fn reaches(&self, m: usize) -> bool {
        let by_x = self.chart.transpose().into_coeffs();
        by_x.into_iter().take(m).enumerate().all(|(i, row)| {
            let divisor = self.slopes.pow((m - i) as u32);
            row.checked_div(&divisor).is_some()
        })
    }
}

/// The singular points at infinity of a curve with these `critical` points.
pub fn singular(curve: &Reduced, critical: &[Class]) -> Result<Vec<Direction>, Error> {
    let f = MultiPoly::from(curve.polynomial());
    let (degree, limits) = (f.total_degree().unwrap_or(0), curve.limits);
    let mut top = vec![Integer::new(); degree + 1];
    let terms = f.terms().map(|(e, c)| {
        let [i, j] = [0, 1].map(|k| e.get(k).copied().unwrap_or(0));
        (i, j, degree as u32 - i - j, c)
    });
    let terms = Vec::from_iter(terms);
    for &(_, j, _, c) in terms.iter().filter(|term| term.2 == 0) {
        top[j as usize] = c.clone();
    }
    let top = UniPoly::new(top);
    let upright = degree + 1 - top.coeffs().len();
    let mut repeated = vec![(true, UniPoly::x(), upright); usize::from(upright > 1)];
    for (part, ramification) in top.squarefree().into_iter().filter(|part| part.1 > 1) {
        repeated.extend(
            part.factor()
                .into_iter()
                .map(|(q, _)| (false, q, ramification)),
        );
    }
    let mut seen = Vec::new();
    for (vertical, slopes, ramification) in repeated {
        let moved = |&(i, j, k, c): &(u32, u32, u32, &Integer)| {
            ([k, if vertical { i } else { j }], c.clone())
        };
        let chart = dense(&MultiPoly::from_terms(terms.iter().map(moved)), &limits)?;
        let direction = Direction {
            chart: chart.split_content().1,
            invariants: Invariants::default(),
            ramification: ramification as u64,
            vertical,
            slopes,
        };
        let exact = direction.at_origin().and_then(newton::invariants);
        let first = match exact {
            Some(invariants) => {
                let ramification = direction.ramification;
                let intersection = invariants.milnor() + ramification - 1;
                (
                    LocalImage {
                        intersection,
                        invariants,
                        ramification,
                    },
                    0,
                )
            }
            None => direction.with_orbit(limits, |orbit| orbit.image((degree * degree) as u64))?,
        };
        seen.push((direction, first, exact.is_some()));
    }
    // If [0 : 1 : 0] is not on the curve, Bezout's theorem gives the sum of the intersection
    // numbers. A prime can only raise them, so if the sum is right then each is.
    let affine = critical
        .iter()
        .map(|class| class.count() * class.intersection);
    let infinite = seen
        .iter()
        .map(|(point, first, _)| point.count() * first.0.intersection);
    let total = affine.chain(infinite).sum::<u64>();
    let all_true = upright == 0 && total == (degree * (degree - 1)) as u64;
    let mut found = Vec::new();
    for (mut direction, first, is_exact) in seen {
        let mut invariants = first.0.invariants;
        // No point of multiplicity m has less delta than an ordinary one.
        let m = invariants.multiplicity;
        let is_proven =
            is_exact || all_true || invariants.tangents == m && direction.reaches(m as usize);
        if !is_proven {
            invariants = direction
                .with_orbit(limits, |orbit| orbit.proven(first, direction.ramification))?
                .invariants;
        }
        direction.invariants = invariants;
        found.extend((invariants.multiplicity > 1).then_some(direction));
    }
    Ok(found)
}
