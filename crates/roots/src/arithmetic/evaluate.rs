//! Values of integer polynomials at balls, by rectangular splitting.
//!
//! With the powers z^0, ..., z^m at hand, each block of m terms is an exact dot product, and
//! Horner's rule in z^m joins the blocks. Only about 2 sqrt(n) products are between long numbers,
//! and a zero coefficient costs nothing.

use std::sync::OnceLock;

use poly_core::UniPoly;
use poly_core::work::checkpoint;
use rug::Integer;

use super::{Ball, Size};

/// A polynomial, ready to be evaluated many times.
#[derive(Debug)]
pub struct Evaluator {
    poly: UniPoly,
    sizes: Vec<Size>,
    derivative: OnceLock<Box<Evaluator>>,
}

/// The first powers of a ball, shared by the polynomials that are evaluated there.
pub(crate) struct Powers {
    /// z^0, ..., z^(m-1), all with one exponent.
    low: Vec<Ball>,
    /// z^m.
    stride: Ball,
    precision: u64,
}

impl Powers {
    pub fn new(z: &Ball, degree: usize, precision: u64) -> Self {
        // One exponent for all costs |log2 z| more bits with each power.
        let spread = z.wide().exponent.unsigned_abs() + 1;
        let count = (degree + 1).isqrt().min((precision / spread) as usize);
        let z = z.clone().rounded(precision);
        let mut low = vec![Ball::point(1.into(), 0)];
        let mut stride = z.clone();
        while low.len() < count {
            checkpoint();
            let next = stride.mul(&z, precision);
            low.push(std::mem::replace(&mut stride, next));
        }
        let exponent = low.iter().fold(0, |least, ball| ball.exponent.min(least));
        Self {
            low: low.into_iter().map(|b| b.rescaled(exponent)).collect(),
            stride,
            precision,
        }
    }
}

impl Evaluator {
    /// Prepares `poly`.
    pub fn new(poly: UniPoly) -> Self {
        Self {
            sizes: poly.coeffs().iter().map(Size::of).collect(),
            poly,
            derivative: OnceLock::new(),
        }
    }

    /// The polynomial.
    pub fn poly(&self) -> &UniPoly {
        &self.poly
    }

    pub(crate) fn degree(&self) -> usize {
        self.poly.degree().unwrap_or(0)
    }

    /// Its derivative, which is made once.
    pub fn derivative(&self) -> &Self {
        self.derivative
            .get_or_init(|| Box::new(Self::new(self.poly.derivative())))
    }

    /// A rough cost of one value, for the choice between one thread and many.
    pub fn nanos(&self, precision: u64) -> u64 {
        (self.degree() as u64 + 10) * (30 + precision / 8)
    }

    /// A ball with every value on `z`, computed with `precision` bits.
    pub fn value(&self, z: &Ball, precision: u64) -> Ball {
        self.at(&Powers::new(z, self.degree(), precision))
    }

    pub(crate) fn at(&self, powers: &Powers) -> Ball {
        let (count, precision) = (powers.low.len(), powers.precision);
        let blocks = (self.poly.coeffs().chunks(count)).zip(self.sizes.chunks(count));
        blocks.rev().fold(Ball::ZERO, |value, (coeffs, sizes)| {
            checkpoint();
            let block = dot(coeffs, sizes, &powers.low);
            value.mul(&powers.stride, precision).add(block, precision)
        })
    }
}

fn dot(coeffs: &[Integer], sizes: &[Size], powers: &[Ball]) -> Ball {
    let mut sum = Ball::point(Integer::new(), powers[0].exponent);
    for ((coeff, &size), power) in coeffs.iter().zip(sizes).zip(powers) {
        if !size.is_zero() {
            sum.re += coeff * &power.re;
            if !power.im.is_zero() {
                sum.im += coeff * &power.im;
            }
            sum.radius = sum.radius + size * power.radius;
        }
    }
    sum
}
