//! The proof by resultants that a prime has raised no length, for points on a smooth branch.
//!
//! Let a curve a of the ideal have a simple root in y at a point P, modulo the prime. The length at P
//! is then the least number of times that another generator c meets a there. Modulo the prime, that
//! counts all true points of a and c that reduce to P. If no other root of their resultant reduces to
//! the x of P, those have the same x as P, and so are P.

use std::sync::OnceLock;

use poly_core::internal::Crt;
use poly_core::{Integer, work};
use prs::modular::resultant_bits;

use crate::algebraic::{AlgBiPoly, AlgPoly};
use crate::plane::residue::{Poly, ResidueRing, dynamic_evaluation};

/// The curves that may serve as a, each with its resultants once they are needed.
pub(super) struct SmoothCurves<'a> {
    curves: Vec<(AlgBiPoly, OnceLock<Vec<AlgPoly>>)>,
    others: &'a [AlgBiPoly],
}

impl<'a> SmoothCurves<'a> {
    /// For the ideal of `others` and of a pair, whose own intersection is known.
    pub fn new([a, b]: &[AlgBiPoly; 2], others: &'a [AlgBiPoly]) -> Self {
        // Each of the two may be smooth at only some of the points.
        let mixed = b * &Integer::from(3) + a;
        let mut curves = vec![a.clone(), b.clone(), mixed];
        curves[..2].sort_by_key(AlgBiPoly::degree_y);
        curves.retain(|curve| curve.degree_y() > 0);
        let curves = curves.into_iter().map(|curve| (curve, OnceLock::new()));
        Self {
            curves: curves.collect(),
            others,
        }
    }

    /// A rough cost of the resultants that are still to come.
    pub fn nanos(&self) -> u64 {
        let cost = |a, c| {
            let (points, steps) = (
                most_roots(a, c),
                (a.degree_y() + 1) * (c.degree_y() + 1) + 60,
            );
            let primes = Crt::primes_for(bits(a, c));
            points as f64 * steps as f64 * primes as f64 / 4.0
        };
        match self.curves.first() {
            Some((a, known)) if known.get().is_none() => {
                self.others.iter().map(|c| cost(a, c)).sum::<f64>() as u64
            }
            _ => 0,
        }
    }

    fn resultants(&self, index: usize) -> &[AlgPoly] {
        let (a, known) = &self.curves[index];
        let resultant = |c| {
            work::reserve((most_roots(a, c) as f64 * bits(a, c) / 2.0) as u64);
            a.eliminant(c)
        };
        known.get_or_init(|| self.others.iter().map(resultant).collect())
    }

    /// The factor of the primitive `p` above which there may be solutions.
    pub fn narrow(&self, p: &AlgPoly) -> AlgPoly {
        (self.resultants(0).iter()).fold(p.clone(), |p, r| p.gcd(r))
    }

    /// Whether the lengths at the roots of the monic `h` above `p` are the true ones in `ring`.
    pub fn are_kept(&self, p: &AlgPoly, h: &Poly, ring: &ResidueRing<'_>) -> bool {
        let place = ring.place;
        let is_smooth = |(a, _): &(AlgBiPoly, _)| {
            let slope = ring.div_rem(ring.poly(&a.derivative_y().at(place)), h).1;
            let shared = |ring: &ResidueRing<'_>| ring.gcd(&ring.poly(h), &ring.poly(&slope));
            let gcds = dynamic_evaluation(ring.p().clone(), place, shared);
            gcds.iter().all(|(_, gcd)| gcd.len() == 1)
        };
        let stays_distinct = |resultant: &AlgPoly| {
            let rest = without(resultant.clone(), p.clone()).at(place);
            place.gcd(ring.p(), &rest).is_constant()
        };
        let serves = |r: &AlgPoly| !r.at(place).is_zero() && stays_distinct(r);
        let mut curves = self.curves.iter().enumerate();
        curves.any(|(i, a)| is_smooth(a) && self.resultants(i).iter().all(serves))
    }
}

/// A bound on the bits of the resultant.
fn bits(a: &AlgBiPoly, c: &AlgBiPoly) -> f64 {
    resultant_bits(&a.majorant(), &c.majorant())
}

/// A bound on the degree of the resultant.
fn most_roots(a: &AlgBiPoly, c: &AlgBiPoly) -> usize {
    let term = |a: &AlgBiPoly, c: &AlgBiPoly| a.degree_x() * c.degree_y();
    term(a, c) + term(c, a)
}

/// `poly`, which is not zero, without any root of the primitive `roots`.
fn without(mut poly: AlgPoly, mut roots: AlgPoly) -> AlgPoly {
    while !roots.is_constant() {
        match poly.checked_div(&roots) {
            Some(rest) => (poly, roots) = (rest, roots.pow(2)),
            None => roots = roots.gcd(&poly),
        }
    }
    poly
}
