//! Values of integer polynomials at balls, by rectangular splitting.
//!
//! With the powers z^0, ..., z^m at hand, each block of m terms is an exact dot product, and
//! Horner's rule in z^m joins the blocks. Only about 2 sqrt(n) products are between long numbers,
//! a zero coefficient costs nothing, and a long one no more than the precision.
//!
//! At a point of few bits and with long coefficients, a recurrence in fixed point is quicker.

use std::sync::OnceLock;

use poly_core::UniPoly;
use poly_core::internal::taylor_shift;
use poly_core::work::checkpoint;
use rug::ops::SubFrom;
use rug::{Assign, Integer};

use super::{Ball, Polygon, Size, multipoint};

/// What the calls for one term of the recurrence cost, in products of words.
const CALLS_PER_TERM: u64 = 200;

/// Coefficients are cut short when they have this many bits more than the precision.
const LONG_BITS: u64 = 192;

/// A polynomial, ready to be evaluated many times.
#[derive(Debug)]
pub struct Evaluator {
    poly: UniPoly,
    sizes: Vec<Size>,
    /// The words of all coefficients.
    words: u64,
    /// The bits of the longest.
    longest: u64,
    /// The number of terms that are not zero.
    terms: u64,
    polygon: OnceLock<Polygon>,
    digits: OnceLock<Vec<Vec<f64>>>,
    derivative: OnceLock<Box<Evaluator>>,
}

/// The first powers of a ball, shared by the polynomials that are evaluated there.
pub(crate) struct Powers {
    z: Ball,
    /// z^0, ..., z^(m-1), all with one exponent.
    low: Vec<Ball>,
    /// A bound on them all.
    largest: Size,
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
            z,
            largest: low.iter().map(Ball::upper).fold(Size::ZERO, Size::max),
            low: low.into_iter().map(|b| b.rescaled(exponent)).collect(),
            stride,
            precision,
        }
    }

    /// The value of one block, from its coefficients without their lowest `cut` bits.
    fn dot(&self, coeffs: &[Integer], sizes: &[Size], cut: usize, scratch: &mut Integer) -> Ball {
        let mut sum = Ball::point(Integer::new(), self.low[0].exponent + cut as i64);
        for ((mut coeff, &size), power) in coeffs.iter().zip(sizes).zip(&self.low) {
            if size.exponent() < cut as i64 {
                continue;
            }
            if cut > 0 {
                scratch.assign(coeff >> cut);
                coeff = scratch;
            }
            sum.re += coeff * &power.re;
            if !power.im.is_zero() {
                sum.im += coeff * &power.im;
            }
            sum.radius = sum.radius + size * power.radius;
        }
        if cut > 0 {
            sum.radius = sum.radius + self.largest * Size::new(coeffs.len() as f64, cut as i64);
        }
        sum
    }
}

impl Evaluator {
    /// Prepares `poly`.
    pub fn new(poly: UniPoly) -> Self {
        Self {
            sizes: poly.coeffs().iter().map(Size::of).collect(),
            words: poly
                .coeffs()
                .iter()
                .map(|c| c.significant_digits::<u64>() as u64)
                .sum(),
            longest: poly.bits().into(),
            terms: poly.coeffs().iter().filter(|c| !c.is_zero()).count() as u64,
            poly,
            polygon: OnceLock::new(),
            digits: OnceLock::new(),
            derivative: OnceLock::new(),
        }
    }

    /// The polynomial.
    pub fn poly(&self) -> &UniPoly {
        &self.poly
    }

    /// As [`Polygon::largest_term`].
    pub(crate) fn largest_term(&self, z: &Ball) -> f64 {
        let polygon = || Polygon::new(self.sizes.iter().copied());
        self.polygon.get_or_init(polygon).largest_term(z)
    }

    /// The coefficients, as the lanes take them.
    pub(super) fn digits(&self) -> &[Vec<f64>] {
        let convert = || self.poly.coeffs().iter().map(multipoint::digits).collect();
        self.digits.get_or_init(convert)
    }

    pub(crate) fn degree(&self) -> usize {
        self.poly.degree().unwrap_or(0)
    }

    /// Its derivative, which is made once.
    pub fn derivative(&self) -> &Self {
        self.derivative
            .get_or_init(|| Box::new(Self::new(self.poly.derivative())))
    }

    /// For the real point m 2^e, the polynomial p((m + t) 2^e), times 2^(-n e) if e is negative.
    pub(crate) fn shifted(&self, centre: &Ball) -> UniPoly {
        let [up, down] = [1, -1].map(|sign| (sign * centre.exponent).max(0) as usize);
        let coeffs = self.poly.coeffs().iter().enumerate();
        let coeffs = Vec::from_iter(coeffs.map(|(i, c)| Integer::from(c << (i * up))));
        let (unit, count) = (Integer::from(1) << down, coeffs.len());
        UniPoly::new(taylor_shift(coeffs, &centre.re, &unit, count))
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
        // Bits of long coefficients that weigh less than 2^`floor` in the value are left out.
        let is_long = self.longest > precision + LONG_BITS && !powers.z.upper().is_zero();
        let log = powers.z.upper().log2();
        let floor = is_long.then(|| {
            let slack = (self.sizes.len().ilog2() + 4) as f64;
            self.largest_term(&powers.z) - precision as f64 - slack
        });
        let mut scratch = Integer::new();
        blocks
            .enumerate()
            .rev()
            .fold(Ball::ZERO, |value, (k, (coeffs, sizes))| {
                checkpoint();
                let weight = (k * count) as f64 * log + powers.largest.log2();
                let cut = floor.map_or(0, |floor| (floor - weight) as usize);
                let block = powers.dot(coeffs, sizes, cut, &mut scratch);
                value.mul(&powers.stride, precision).add(block, precision)
            })
    }

    /// As [`value`](Self::value), which alone is exact at enough precision, by the quicker method.
    pub(crate) fn quick_value(&self, z: &Ball, precision: u64) -> Ball {
        if self.is_short(z, precision) {
            self.at_short(z, precision)
        } else {
            self.value(z, precision)
        }
    }

    /// The values on a ball of fewer bits than cancel, but at least 64.
    ///
    /// They differ from that at the centre by at most the radius times the derivative on the ball,
    /// which is needed to fewer bits.
    pub(crate) fn mean_value(&self, z: &Ball, precision: u64) -> Ball {
        let known = z.accuracy() as u64;
        if known >= precision {
            return self.value(z, precision);
        }
        let rest = precision - known + u64::from(self.sizes.len().max(1).ilog2()) + 1;
        let drift = self.derivative().mean_value(z, rest.max(64)).upper() * z.radius;
        let value = self.quick_value(&z.centre(), precision);
        let radius = value.radius + drift;
        value.with_radius(radius)
    }

    /// Whether [`at_short`](Self::at_short) applies, and costs less.
    pub(crate) fn is_short(&self, z: &Ball, precision: u64) -> bool {
        let [recurrence, splitting] = self.costs(z, precision);
        z.radius.is_zero() && z.bits() > 0 && recurrence < splitting
    }

    /// What one value costs by the recurrence and by rectangular splitting, in products of words.
    fn costs(&self, z: &Ball, precision: u64) -> [u64; 2] {
        let (terms, length) = (self.sizes.len() as u64, precision / 64 + 1);
        let recurrence = terms * (3 * (z.bits() as u64).div_ceil(64) * length + CALLS_PER_TERM);
        let words = self.words.min(terms * (length + LONG_BITS / 64));
        let splitting = 2 * words * length + 8 * terms.isqrt() * length * length;
        [recurrence, splitting]
    }

    /// What [`quick_value`](Self::quick_value) costs, with the calls that both methods make.
    pub(super) fn cost(&self, z: &Ball, precision: u64) -> u64 {
        let [recurrence, splitting] = self.costs(z, precision);
        let calls = self.terms + 8 * (self.sizes.len() as u64).isqrt();
        recurrence.min(splitting) + calls * CALLS_PER_TERM / 2
    }

    /// The value at a point that is not zero.
    ///
    /// With s(i) = c(i) + (z + z̄) s(i + 1) - z z̄ s(i + 2), it is s(0) - z̄ s(1). A rounding in s(i)
    /// acts as a change of c(i), so s(i) is kept in units that weigh 2^`floor` in the value.
    pub(crate) fn at_short(&self, z: &Ball, precision: u64) -> Ball {
        let is_real = z.im.is_zero();
        let (trace, norm) = if is_real {
            (z.re.clone(), Integer::new())
        } else {
            (z.re.clone() * 2, z.re.clone().square() + z.im.square_ref())
        };
        let log = z.upper().log2();
        let floor = self.largest_term(z).floor() - precision as f64;
        let unit = |i: usize| (floor - i as f64 * log).floor() as i64;
        // From the unit of a product of z and s(i + 1) to that of s(i).
        let shift = |i: usize| (unit(i) - unit(i + 1) - z.exponent) as isize;
        let [mut next, mut after, mut coeff] = [Integer::ZERO; 3];
        for (i, c) in self.poly.coeffs().iter().enumerate().rev() {
            if i % 16 == 0 {
                checkpoint();
            }
            after *= &norm;
            after >>= shift(i + 1);
            after -= &trace * &next;
            after >>= shift(i);
            coeff.assign(c >> unit(i) as isize);
            after.sub_from(&coeff);
            std::mem::swap(&mut next, &mut after);
        }
        let mut value = Ball::point(next, unit(0));
        if !is_real {
            let rest = Ball::point(-after, unit(1)).mul(&z.clone().conjugate(), Ball::EXACT);
            value = value.add(rest, Ball::EXACT);
        }
        // Three shifts lose a unit each, and the rounding of the logarithms cannot double that.
        let radius = Size::new(6.0 * self.sizes.len() as f64, floor as i64);
        value.with_radius(radius).rescaled(floor as i64)
    }
}

#[cfg(test)]
mod tests {
    use rug::ops::Pow;

    use super::*;

    /// A polynomial that nearly vanishes to some order at the point, which may be huge, tiny or real.
    fn sample(rng: &mut fastrand::Rng) -> (Evaluator, Ball) {
        let (a, b) = (
            Integer::from(rng.i64(..) | 1),
            Integer::from(rng.i64(..) >> rng.u32(..64)) * rng.u8(..2),
        );
        let shift = rng.u32(..200);
        let scaled = |n: Integer, times: u32| n << (shift * times);
        let norm = a.clone().square() + b.square_ref();
        let factor = UniPoly::new(vec![norm, scaled(a.clone() * -2, 1), scaled(1.into(), 2)]);
        let mut random = || {
            UniPoly::new(
                (0..rng.usize(1..9))
                    .map(|_| Integer::from(rng.i8(..)) << rng.u32(..300))
                    .collect(),
            )
        };
        let (cofactor, nudge) = (random(), random());
        let p = factor.pow(rng.u32(..6)) * cofactor + nudge;
        (Evaluator::new(p), Ball::complex(a, b, -i64::from(shift)))
    }

    impl Evaluator {
        /// Horner's rule, with no rounding.
        pub(crate) fn exact_value(&self, z: &Ball) -> Ball {
            let coeffs = self.poly.coeffs().iter().map(|c| Ball::point(c.clone(), 0));
            z.substitute(&Vec::from_iter(coeffs), Ball::EXACT)
        }
    }

    #[test]
    fn quick_values_enclose_the_exact_one() {
        for seed in poly_core::internal::seeds(1000) {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let ((p, z), precision) = (sample(rng), rng.u64(64..900));
            if p.poly.is_zero() {
                continue;
            }
            let value = p.at_short(&z, precision);
            assert!(
                value.offset(&p.exact_value(&z)).upper() <= value.radius,
                "seed {seed}"
            );
            let largest = p.largest_term(&z);
            assert!(
                value.radius.log2() < largest - precision as f64 + 8.0,
                "seed {seed}"
            );

            let long = Evaluator::new(&p.poly * &(Integer::from(3).pow(rng.u32(..2000))));
            let value = long.value(&z, precision);
            assert!(
                value.offset(&long.exact_value(&z)).upper() <= value.radius,
                "seed {seed}"
            );

            let step = Ball::complex(3.into(), (-4).into(), z.exponent - rng.i64(16..200));
            let ball = z.clone().with_radius(step.upper());
            let (value, rim) = (p.mean_value(&ball, precision), z.add(step, Ball::EXACT));
            assert!(
                value.offset(&p.exact_value(&rim)).lower() <= value.radius,
                "seed {seed}"
            );
        }
    }
}
