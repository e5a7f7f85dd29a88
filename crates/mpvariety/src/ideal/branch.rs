//! The proof by resultants that a prime has raised no length, for points on a smooth branch.
//!
//! Let a curve a of the ideal have a simple root in y at a point P, modulo the prime. The length at P
//! is then the least number of times that another generator c meets a there. Modulo the prime, that
//! counts all true points of a and c that reduce to P. If no other root of their resultant reduces to
//! the x of P, those have the same x as P, and so are P.

use std::sync::OnceLock;

use poly_core::internal::Crt;
use poly_core::{BiPoly, UniPoly, work};
use prs::modular::resultant_bits;

use crate::plane::residue::{Poly, ResidueRing, dynamic_evaluation};

/// The curves that may serve as a, each with its resultants once they are needed.
pub(super) struct Branches<'a> {
    curves: Vec<(BiPoly, OnceLock<Vec<UniPoly>>)>,
    others: &'a [BiPoly],
}

impl<'a> Branches<'a> {
    /// For the ideal of `others` and of a pair, whose own intersection is known.
    pub fn new([a, b]: &[BiPoly; 2], others: &'a [BiPoly]) -> Self {
        // Each of the two may be smooth at only some of the points.
        let mixed = a + &(b * &UniPoly::constant(3));
        let mut curves = vec![a.clone(), b.clone(), mixed];
        curves[..2].sort_by_key(BiPoly::degree_y);
        curves.retain(|curve| curve.degree_y() > Some(0));
        let curves = curves.into_iter().map(|curve| (curve, OnceLock::new()));
        Self {
            curves: curves.collect(),
            others,
        }
    }

    /// A rough cost of the resultants that are still to come.
    pub fn nanos(&self) -> u64 {
        let cost = |a, c| {
            let (points, steps) = (most_roots(a, c), a.coeffs().len() * c.coeffs().len() + 60);
            let primes = Crt::primes_for(resultant_bits(a, c));
            points as f64 * steps as f64 * primes as f64 / 4.0
        };
        match self.curves.first() {
            Some((a, known)) if known.get().is_none() => {
                self.others.iter().map(|c| cost(a, c)).sum::<f64>() as u64
            }
            _ => 0,
        }
    }

    fn resultants(&self, index: usize) -> &[UniPoly] {
        let (a, known) = &self.curves[index];
        let resultant = |c| {
            work::reserve((most_roots(a, c) as f64 * resultant_bits(a, c) / 2.0) as u64);
            prs::resultant(a, c)
        };
        known.get_or_init(|| self.others.iter().map(resultant).collect())
    }

    /// The factor of the primitive `p` above which there may be solutions.
    pub fn narrow(&self, p: &UniPoly) -> UniPoly {
        (self.resultants(0).iter()).fold(p.clone(), |p, r| p.primitive_gcd(r))
    }

    /// Whether the lengths at the roots of the monic `h` above `p` are the same in `ring` as over Q.
    pub fn are_kept(&self, p: &UniPoly, h: &Poly, ring: &ResidueRing<'_>) -> bool {
        let field = ring.field;
        let is_smooth = |(a, _): &(BiPoly, _)| {
            let slope = ring
                .div_rem(ring.poly(&a.derivative_y().reduce(field)), h)
                .1;
            let shared = |ring: &ResidueRing<'_>| ring.gcd(&ring.poly(h), &ring.poly(&slope));
            let gcds = dynamic_evaluation(ring.p().clone(), field, shared);
            gcds.iter().all(|(_, gcd)| gcd.len() == 1)
        };
        let stays_apart = |resultant: &UniPoly| {
            let rest = without(resultant.clone(), p.clone()).reduce(field);
            ring.p().gcd(&rest, field).is_constant()
        };
        let serves = |r: &UniPoly| !r.is_zero() && stays_apart(r);
        let mut curves = self.curves.iter().enumerate();
        curves.any(|(i, a)| is_smooth(a) && self.resultants(i).iter().all(serves))
    }
}

/// A bound on the degree of the resultant.
fn most_roots(a: &BiPoly, c: &BiPoly) -> usize {
    let term = |a: &BiPoly, c: &BiPoly| a.degree_x().unwrap_or(0) * c.degree_y().unwrap_or(0);
    term(a, c) + term(c, a)
}

/// `poly`, which is not zero, without any root of the primitive `roots`.
fn without(mut poly: UniPoly, mut roots: UniPoly) -> UniPoly {
    while !roots.is_constant() {
        match poly.checked_div(&roots) {
            Some(rest) => (poly, roots) = (rest, roots.pow(2)),
            None => roots = roots.primitive_gcd(&poly),
        }
    }
    poly
}
