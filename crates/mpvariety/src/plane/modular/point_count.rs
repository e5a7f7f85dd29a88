//! The proof that a prime has merged no points above a factor of the resultant.
//!
//! Two points that merge leave a repeated root in the gcd of f and g above their x. So one prime
//! with no such root is proof. Otherwise the repeated roots are shown to be true ones by an exact
//! check, or more primes are taken than can all merge points, whichever costs less.

use std::cmp::Reverse;

use poly_core::internal::{Image, Images};
use poly_core::work;

use super::factor::{ResultantFactor, Wanted};
use crate::algebraic::{AlgBiPoly, NumberField, Place};
use crate::plane::Entry;
use crate::plane::cancel::shortened;
use crate::plane::canonical::Piece;
use crate::plane::image::{Degrees, Pattern, candidates};

pub(super) enum PointCount {
    /// There are this many distinct points.
    Points(usize),
    /// Few primes can merge points.
    Bound(Merging),
}

impl PointCount {
    /// How many primes must agree on `pattern` to prove it; `None` if it is known to be wrong.
    pub fn primes_for(&self, k: &NumberField, pattern: &Pattern) -> Option<usize> {
        match self {
            Self::Points(points) => (*points == pattern.points).then_some(1),
            Self::Bound(merging) => Some(merging.primes_for(k, pattern.points)),
        }
    }
}

/// What one prime shows of the gcds above a factor.
pub(super) struct Merging {
    points: usize,
    /// No fibre has more points modulo that prime.
    seen: usize,
    /// No gcd has a greater degree.
    degree: usize,
    degree_x: usize,
    /// Bounds the sum of the heights of all y-values.
    heights: f64,
}

impl Merging {
    fn new(factor: &ResultantFactor<'_>, gcds: &Pattern) -> Self {
        let degree = |size: &Degrees| size.multiplicity as usize * size.degree_y;
        let degree = gcds.sizes.iter().map(degree).sum();
        Self {
            points: gcds.points,
            seen: gcds.sizes.iter().map(|size| size.degree_y).sum(),
            degree,
            degree_x: factor.degree_x(),
            heights: factor.heights.y_values(&factor.base.majorant(), degree, 1),
        }
    }

    /// More primes than can show `points` points when there are more, say `l` more.
    ///
    /// Each such prime divides, `l` times, the product of the discriminants of the true fibres. A
    /// fibre of `n` points has a discriminant of height at most `2 (n - 1)` times theirs, plus
    /// `n log n`. And `n` is at most the degree of a gcd, and at most `l + widest`.
    fn primes_for(&self, k: &NumberField, points: usize) -> usize {
        let widest = self.seen + points.saturating_sub(self.points);
        let (n, degree_x) = (self.degree as f64, self.degree_x as f64);
        let factor = 2 * widest.min(self.degree - 1);
        k.primes_for(factor as f64 * self.heights + degree_x * n * n.log2())
    }
}

pub(super) fn prove(factor: &ResultantFactor<'_>) -> PointCount {
    // The true gcds have the least degree, and then the most distinct roots.
    let image = |place: Place<'_>| {
        let Image { pattern, parts } = factor.image(place, Wanted::Gcd)?;
        let degrees = pattern
            .sizes
            .iter()
            .map(|size| size.multiplicity as usize * size.degree_x * size.degree_y);
        let pattern = (Reverse(degrees.sum::<usize>()), pattern);
        Some(Image { pattern, parts })
    };
    let (k, curves) = (factor.chain.k, [factor.chain.f, factor.chain.g]);
    let mut images = Images::new(k.primes());
    loop {
        let count = images.next_count();
        k.gather(&mut images, count, factor.nanos(), image);
        let (_, pattern) = &images.first().pattern;
        let repeated =
            &pattern.sizes[..pattern.sizes.partition_point(|size| size.multiplicity > 1)];
        if repeated.is_empty() {
            return PointCount::Points(pattern.points);
        }
        let merging = Merging::new(factor, pattern);
        let primes = merging.primes_for(k, pattern.points);
        if primes <= 4 * images.primes().len() {
            return PointCount::Bound(merging);
        }
        let parts = (0..2 * repeated.len())
            .map(|i| images.crt().fractions(&images.part(i)))
            .collect::<Option<_>>();
        if let Some(pieces) = parts.and_then(|parts| candidates(k, factor.base, repeated, parts)) {
            let pieces = Vec::from_iter(pieces.into_iter().map(Piece::into_entry));
            let by_primes = primes as f64 * (factor.nanos() + factor.chain.nanos()) as f64;
            if by_primes
                < pieces
                    .iter()
                    .map(|piece| check_nanos(piece, curves[0]))
                    .sum::<f64>()
            {
                return PointCount::Bound(merging);
            }
            if pieces.iter().all(|piece| is_repeated_root(piece, curves)) {
                return PointCount::Points(pattern.points);
            }
        }
    }
}

/// A rough cost of [`is_repeated_root`].
fn check_nanos((multiplicity, p, h): &Entry, f: &AlgBiPoly) -> f64 {
    let (steps, times) = (f.degree_y() as f64 + 1.0, *multiplicity as f64);
    if p.degree() == 1 {
        let bits = f.degree_x() as f64 * f64::from(p.bits()) + f64::from(f.bits());
        return steps * (times + steps) * (30.0 + bits / 16.0);
    }
    let width = steps * h.degree_x() as f64 + f.degree_x() as f64;
    let bits = steps * f64::from(h.bits()) + f64::from(f.bits()) + 64.0;
    times * (h.degree_y() + 1) as f64 * steps * width * bits / 3.0
}

/// Whether the points of an entry are roots in y of both curves, as many times as it says.
fn is_repeated_root(entry @ (multiplicity, p, h): &Entry, curves: [&AlgBiPoly; 2]) -> bool {
    let curves = curves.map(|curve| shortened(curve, p));
    if p.degree() == 1 {
        // All three are polynomials in y alone, and h is primitive.
        let power = h.monic().pow(*multiplicity as usize);
        return curves
            .iter()
            .all(|curve| curve.checked_div(&power).is_some());
    }
    let mut polys = Vec::new();
    for curve in &curves {
        let derivatives = std::iter::successors(Some(curve.clone()), |f| Some(f.derivative_y()));
        for poly in derivatives
            .take(*multiplicity as usize)
            .map(AlgBiPoly::into_primitive)
        {
            // Often g is the derivative of f.
            if !polys.contains(&poly) {
                polys.push(poly);
            }
        }
    }
    let nanos = check_nanos(entry, &curves[0]) as u64 / polys.len() as u64;
    !work::map(polys.len(), nanos, |i| {
        polys[i].pseudo_rem(h).vanishes_above(p)
    })
    .contains(&false)
}
