//! The two kinds of polynomial whose roots are sought: over the integers, and with balls for
//! coefficients.

use poly_core::UniPoly;
use poly_core::internal::Level;
use poly_core::work::{self, checkpoint};
use rug::Integer;

use super::start::log_moduli;
use crate::arithmetic::{Ball, Evaluator, Polygon, Powers, Wide};

/// No value is computed with less, so that a root that doubles found gets 15 digits in one step.
const LEAST_PRECISION: i64 = 120;

/// Below this degree a poor start costs few rounds.
const LEAST_CENTRED: usize = 64;

/// A squarefree polynomial whose first and last coefficients are not zero.
pub(crate) trait Target: Sync + Sized {
    fn degree(&self) -> usize;

    /// The coefficients, roughly, lowest power first.
    fn rough_coeffs(&self) -> Vec<Wide>;

    /// The mean of the roots and the rough coefficients about it, where those tell far more.
    fn centred(&self) -> Option<(Ball, Vec<Wide>)> {
        None
    }

    /// About log2 of the largest term at `z`.
    fn largest_term(&self, z: &Ball) -> f64;

    /// The derivative of this order, divided by its factorial: a coefficient of Taylor's series.
    fn derived(&self, order: usize) -> Self;

    fn value(&self, z: &Ball, precision: u64) -> Ball;

    fn value_and_slope(&self, z: &Ball, precision: u64) -> [Ball; 2];

    /// The values at some points, each with its precision.
    fn values(&self, points: &[(&Ball, u64)]) -> Vec<Ball> {
        let value = |i: usize| self.value(points[i].0, points[i].1);
        work::map(points.len(), 200 * self.degree() as u64, value)
    }

    /// The same for the derivative.
    fn slopes(&self, points: &[(&Ball, u64)]) -> Vec<Ball> {
        self.derived(1).values(points)
    }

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

    fn centred(&self) -> Option<(Ball, Vec<Wide>)> {
        let (degree, coeffs) = (self.degree(), self.rough_coeffs());
        (degree >= LEAST_CENTRED).then_some(())?;
        let mean =
            coeffs[degree - 1] * (coeffs[degree] * Wide::new(-(degree as f64), 0.0, 0)).recip();
        // A mean far beyond the median modulus is the work of a few large roots.
        let offset = mean.abs().log2() - log_moduli(&coeffs)[degree / 2];
        (-3.0..=1.0).contains(&offset).then_some(())?;
        let unit = mean.exponent - 1;
        let centre = Ball::point(((2.0 * mean.re).round() as i32).into(), unit);
        (self.value(&centre, LEAST_PRECISION as u64).accuracy() < 2).then_some(())?;
        let moved = Self::new(self.shifted(&centre)).rough_coeffs();
        let scale = |(i, c): (usize, &Wide)| {
            let fall = (degree as i64) * (-unit).max(0) + i as i64 * unit;
            Wide::new(c.re, 0.0, c.exponent - fall)
        };
        (!moved[0].is_zero()).then(|| (centre, moved.iter().enumerate().map(scale).collect()))
    }

    fn largest_term(&self, z: &Ball) -> f64 {
        self.largest_term(z)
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

    fn values(&self, points: &[(&Ball, u64)]) -> Vec<Ball> {
        self.values(points, Level::current())
    }

    fn slopes(&self, points: &[(&Ball, u64)]) -> Vec<Ball> {
        self.derivative().values(points, Level::current())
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
        Polygon::new(self.iter().map(Ball::upper)).largest_term(z)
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
}
