//! Complex roots: the Ehrlich-Aberth iteration in doubles, then in balls at rising precision.
//!
//! The proof is one inequality. A polynomial of degree n has a root within n |p(z) / p'(z)| of any
//! z, so n such discs that are disjoint hold one root each.

mod cluster;
mod disc;
mod doubles;
mod start;
mod swarm;

use poly_core::work::{Phase, checkpoint};

use crate::arithmetic::{Ball, Evaluator, Powers, Wide};
pub(crate) use disc::Disc;
pub(crate) use swarm::Swarm;

/// The precision of the first round in balls.
const FIRST_PRECISION: u64 = 120;

/// A squarefree polynomial whose first and last coefficients are not zero.
pub(crate) trait Target: Sync {
    fn degree(&self) -> usize;

    /// The coefficients, roughly, lowest power first.
    fn rough_coeffs(&self) -> Vec<Wide>;

    fn value_and_slope(&self, z: &Ball, precision: u64) -> [Ball; 2];
}

impl Target for Evaluator {
    fn degree(&self) -> usize {
        self.degree()
    }

    fn rough_coeffs(&self) -> Vec<Wide> {
        let floats = self.poly().coeffs().iter().map(|c| c.to_f64_exp());
        floats.map(|(m, e)| Wide::new(m, 0.0, e.into())).collect()
    }

    fn value_and_slope(&self, z: &Ball, precision: u64) -> [Ball; 2] {
        let powers = Powers::new(z, self.degree(), precision);
        [self.at(&powers), self.derivative().at(&powers)]
    }
}

/// A polynomial whose coefficients are known only as balls.
impl Target for Vec<Ball> {
    fn degree(&self) -> usize {
        self.len() - 1
    }

    fn rough_coeffs(&self) -> Vec<Wide> {
        self.iter().map(Ball::wide).collect()
    }

    fn value_and_slope(&self, z: &Ball, precision: u64) -> [Ball; 2] {
        let step = |sum: &Ball, term| sum.mul(z, precision).add(term, precision);
        self.iter().rfold([Ball::ZERO; 2], |[value, slope], coeff| {
            checkpoint();
            [step(&value, coeff.clone()), step(&slope, value)]
        })
    }
}

/// The roots above the real axis. `real_roots` gives all the real ones, to any number of bits.
pub(crate) fn isolate_upper(
    p: &Evaluator,
    mut real_roots: impl FnMut(u64) -> Vec<Ball>,
) -> Vec<Disc> {
    let real = real_roots(f64::MANTISSA_DIGITS.into());
    if real.len() == p.degree() {
        return Vec::new();
    }
    let phase = Phase::start("isolating complex roots", None);
    let mut swarm = Swarm::new(p, Some(real));
    let mut precision = FIRST_PRECISION;
    loop {
        phase.step();
        if let Some(discs) = swarm.settle(p, precision) {
            return discs;
        }
        swarm.set_real_roots(real_roots(precision));
        precision *= 2;
    }
}
