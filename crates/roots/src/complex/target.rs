//! The two kinds of polynomial whose roots are sought: over the integers, and with balls for
//! coefficients.

use poly_core::UniPoly;
use poly_core::work::checkpoint;
use rug::Integer;

use crate::arithmetic::{Ball, Evaluator, Powers, Wide, largest_term};

/// No value is computed with less, so that a root that doubles found gets 15 digits in one step.
const LEAST_PRECISION: i64 = 120;

/// A squarefree polynomial whose first and last coefficients are not zero.
pub(crate) trait Target: Sync + Sized {
    fn degree(&self) -> usize;

    /// The coefficients, roughly, lowest power first.
    fn rough_coeffs(&self) -> Vec<Wide>;

    /// About log2 of the largest term at `z`.
    fn largest_term(&self, z: &Ball) -> f64;

    /// The derivative of this order, divided by its factorial: a coefficient of Taylor's series.
    fn derived(&self, order: usize) -> Self;

    fn value(&self, z: &Ball, precision: u64) -> Ball;

    fn value_and_slope(&self, z: &Ball, precision: u64) -> [Ball; 2];

    fn slope(&self, z: &Ball, precision: u64) -> Ball;

    /// The precision that keeps the rounding of a value at `z` below 2^`tolerance`.
    fn precision_for(&self, z: &Ball, tolerance: f64) -> u64 {
        let roundings = 2 * (self.degree() + 1).ilog2() + 10;
        let span = (self.largest_term(z) - tolerance) as i64;
        (span + i64::from(roundings)).max(LEAST_PRECISION) as u64
    }

    /// The value to within 2^`tolerance`, unless the coefficients are too wide for that.
    fn value_within(&self, z: &Ball, tolerance: f64) -> Option<Ball> {
        let value = self.value(z, self.precision_for(z, tolerance));
        (value.radius.log2() <= tolerance).then_some(value)
    }
}

/// The binomial coefficients C(order, order), C(order + 1, order), ...
fn binomials(order: usize) -> impl Iterator<Item = Integer> {
    (1..).scan(Integer::from(1), move |binomial, step: usize| {
        checkpoint();
        let next = Integer::from(&*binomial * (order + step)) / step;
        Some(std::mem::replace(binomial, next))
    })
}

impl Target for Evaluator {
    fn degree(&self) -> usize {
        self.degree()
    }

    fn rough_coeffs(&self) -> Vec<Wide> {
        let floats = self.poly().coeffs().iter().map(|c| c.to_f64_exp());
        floats.map(|(m, e)| Wide::new(m, 0.0, e.into())).collect()
    }

    fn largest_term(&self, z: &Ball) -> f64 {
        largest_term(self.sizes().iter().copied(), z)
    }

    fn derived(&self, order: usize) -> Self {
        let terms = self.poly().coeffs()[order..].iter().zip(binomials(order));
        Self::new(UniPoly::new(terms.map(|(c, b)| b * c).collect()))
    }

    fn value(&self, z: &Ball, precision: u64) -> Ball {
        self.quick_value(z, precision)
    }

    fn value_and_slope(&self, z: &Ball, precision: u64) -> [Ball; 2] {
        let both = [self, self.derivative()];
        if self.is_short(z, precision) {
            return both.map(|p| p.at_short(z, precision));
        }
        let powers = Powers::new(z, self.degree(), precision);
        both.map(|p| p.at(&powers))
    }

    fn slope(&self, z: &Ball, precision: u64) -> Ball {
        self.derivative().quick_value(z, precision)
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

    fn largest_term(&self, z: &Ball) -> f64 {
        largest_term(self.iter().map(Ball::upper), z)
    }

    fn derived(&self, order: usize) -> Self {
        let terms = self[order..].iter().zip(binomials(order));
        (terms.map(|(c, b)| c.mul(&Ball::point(b, 0), Ball::EXACT))).collect()
    }

    fn value(&self, z: &Ball, precision: u64) -> Ball {
        z.substitute(self, precision)
    }

    fn value_and_slope(&self, z: &Ball, precision: u64) -> [Ball; 2] {
        let step = |sum: &Ball, term| sum.mul(z, precision).add(term, precision);
        self.iter().rfold([Ball::ZERO; 2], |[value, slope], coeff| {
            checkpoint();
            [step(&value, coeff.clone()), step(&slope, value)]
        })
    }

    fn slope(&self, z: &Ball, precision: u64) -> Ball {
        self.derived(1).value(z, precision)
    }
}
