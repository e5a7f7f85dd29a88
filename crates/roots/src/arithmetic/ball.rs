//! Ball arithmetic: each operation returns a disc that holds every possible result.

use std::cmp::Ordering;

use rug::{Integer, Rational};

use super::{Size, Wide, pow2};

/// The closed disc about `(re + im i) * 2^exponent`. The radius stays zero until a bit is lost.
#[derive(Clone, Debug)]
pub struct Ball {
    pub(crate) re: Integer,
    pub(crate) im: Integer,
    pub(crate) exponent: i64,
    pub(crate) radius: Size,
}

#[expect(
    clippy::should_implement_trait,
    reason = "the other operations take a precision"
)]
impl Ball {
    /// Exactly zero.
    pub const ZERO: Self = Self::point(Integer::ZERO, 0);

    /// A precision at which nothing is rounded.
    pub const EXACT: u64 = u64::MAX / 4;

    /// Exactly `re * 2^exponent`.
    pub const fn point(re: Integer, exponent: i64) -> Self {
        Self {
            re,
            im: Integer::ZERO,
            exponent,
            radius: Size::ZERO,
        }
    }

    /// Exactly `(re + im i) * 2^exponent`.
    pub fn complex(re: Integer, im: Integer, exponent: i64) -> Self {
        Self {
            im,
            ..Self::point(re, exponent)
        }
    }

    /// A point within 2^-59 of `z`, relatively.
    pub(crate) fn near(z: Wide) -> Self {
        let [re, im] = [z.re, z.im].map(|part| Integer::from((part * pow2(60)) as i64));
        let exponent = if z.is_zero() { 0 } else { z.exponent - 60 };
        Self::complex(re, im, exponent)
    }

    /// A rational number, to `precision` bits.
    pub fn around(value: &Rational, precision: u64) -> Self {
        let [top, bottom] = [value.numer(), value.denom()].map(|n| Self::point(n.clone(), 0));
        top.div(&bottom, precision)
            .expect("a denominator is not zero")
    }

    /// The same centre with another radius.
    pub fn with_radius(mut self, radius: Size) -> Self {
        self.radius = radius;
        self
    }

    /// The centre, as a ball of radius zero.
    pub fn centre(&self) -> Self {
        self.clone().with_radius(Size::ZERO)
    }

    /// The mirror image in the real axis.
    pub fn conjugate(mut self) -> Self {
        self.im = -self.im;
        self
    }

    /// The ball on the real axis that holds every real point of this one.
    pub fn on_axis(mut self) -> Self {
        self.im = Integer::new();
        self
    }

    /// The mirror image in zero.
    pub fn neg(mut self) -> Self {
        self.re = -self.re;
        self.conjugate()
    }

    /// The centre, cut to 53 bits.
    pub(crate) fn wide(&self) -> Wide {
        let [(re, a), (im, b)] = [&self.re, &self.im].map(Integer::to_f64_exp);
        let (a, b) = (i64::from(a), i64::from(b));
        let top = a.max(b);
        Wide::new(re * pow2(a - top), im * pow2(b - top), self.exponent + top)
    }

    /// An upper bound on the modulus of the centre.
    fn modulus(&self) -> Size {
        self.wide().abs().up()
    }

    /// An upper bound on the modulus of every point.
    pub fn upper(&self) -> Size {
        self.modulus() + self.radius
    }

    /// A lower bound on the modulus of every point.
    pub fn lower(&self) -> Size {
        self.wide().abs().down().minus(self.radius)
    }

    /// Whether zero is proven to lie outside.
    pub fn excludes_zero(&self) -> bool {
        !self.lower().is_zero()
    }

    /// The radius.
    pub fn radius(&self) -> Size {
        self.radius
    }

    /// The sign of the real part, if all points agree on it.
    pub fn sign(&self) -> Option<Ordering> {
        let across = Self::point(self.re.clone(), self.exponent).with_radius(self.radius);
        (self.radius.is_zero() || across.excludes_zero()).then(|| self.re.cmp0())
    }

    /// A k for which the radius is at most 2^-k times the modulus of the centre.
    pub fn accuracy(&self) -> i64 {
        if self.radius.is_zero() {
            return i64::MAX / 4;
        }
        self.wide().abs().down().exponent() - self.radius.exponent() - 1
    }

    /// The real and imaginary parts of the centre.
    pub fn rational_parts(&self) -> [Rational; 2] {
        [&self.re, &self.im].map(|part| Rational::from(part) << self.exponent as isize)
    }

    pub(super) fn bits(&self) -> i64 {
        self.re
            .significant_bits()
            .max(self.im.significant_bits())
            .into()
    }

    /// The same disc with its centre in units of 2^`exponent`, or a larger one if bits are lost.
    pub(crate) fn rescaled(mut self, exponent: i64) -> Self {
        let shift = exponent - self.exponent;
        let loses = |part: &Integer| part.find_one(0).is_some_and(|bit| i64::from(bit) < shift);
        if shift > 0 && (loses(&self.re) || loses(&self.im)) {
            self.radius = self.radius + Size::new(1.5, exponent);
        }
        self.re >>= shift as isize;
        self.im >>= shift as isize;
        self.exponent = exponent;
        self
    }

    /// A point near the centre whose real part is an odd multiple of 2^`exponent`. It is not zero,
    /// and seldom any other special number.
    pub(crate) fn odd_multiple_of(self, exponent: i64) -> Self {
        let mut point = self.rescaled(exponent).with_radius(Size::ZERO);
        point.re |= 1;
        point
    }

    /// With at most `precision` bits in each part of the centre.
    pub(crate) fn rounded(self, precision: u64) -> Self {
        let excess = self.bits() - precision as i64;
        if excess <= 0 {
            return self;
        }
        let exponent = self.exponent + excess;
        self.rescaled(exponent)
    }

    /// Keeps `precision` bits of the larger operand.
    pub fn add(self, other: Self, precision: u64) -> Self {
        let radius = self.radius + other.radius;
        match (self.bits(), other.bits()) {
            (0, _) => other.with_radius(radius).rounded(precision),
            (_, 0) => self.with_radius(radius).rounded(precision),
            (a, b) => {
                let top = (self.exponent + a).max(other.exponent + b);
                let exact = self.exponent.min(other.exponent);
                let exponent = exact.max(top - precision as i64);
                let (mut sum, other) = (self.rescaled(exponent), other.rescaled(exponent));
                sum.re += other.re;
                sum.im += other.im;
                sum.radius = sum.radius + other.radius;
                sum
            }
        }
    }

    /// Keeps `precision` bits of the product.
    pub fn mul(&self, other: &Self, precision: u64) -> Self {
        let mut re = Integer::from(&self.re * &other.re);
        re -= &self.im * &other.im;
        let mut im = Integer::from(&self.re * &other.im);
        im += &self.im * &other.re;
        let product = Self {
            re,
            im,
            exponent: self.exponent + other.exponent,
            radius: self.upper() * other.radius + other.modulus() * self.radius,
        };
        product.rounded(precision)
    }

    /// The value here of the polynomial with these coefficients, lowest power first.
    pub(crate) fn substitute(&self, coeffs: &[Self], precision: u64) -> Self {
        coeffs.iter().rfold(Self::ZERO, |value, coeff| {
            poly_core::work::checkpoint();
            value.mul(self, precision).add(coeff.clone(), precision)
        })
    }

    /// None when the divisor may be zero.
    pub fn div(&self, other: &Self, precision: u64) -> Option<Self> {
        let (top, bottom) = (
            self.clone().rounded(precision + 4),
            other.clone().rounded(precision + 4),
        );
        let least = bottom.lower();
        if least.is_zero() {
            return None;
        }
        let norm = Integer::from(bottom.re.square_ref()) + bottom.im.square_ref();
        let mut quotient = top
            .centre()
            .mul(&bottom.centre().conjugate(), 4 * precision + 64);
        let shift = precision as i64 + 2 + i64::from(norm.significant_bits()) - quotient.bits();
        let shift = shift.max(0);
        quotient.re = (quotient.re << shift as usize) / &norm;
        quotient.im = (quotient.im << shift as usize) / &norm;
        quotient.exponent -= shift + 2 * bottom.exponent;
        let zero = top.bits() == 0;
        quotient.radius = Size::new(if zero { 0.0 } else { 1.5 }, quotient.exponent);
        // |(a + s)/(b + t) - a/b| <= (|s| + |a/b| |t|) / (|b| - |t|).
        let spread = (top.radius + quotient.upper() * bottom.radius) / least;
        quotient.radius = quotient.radius + spread;
        Some(quotient)
    }

    /// The difference of the centres, without rounding.
    pub(crate) fn offset(&self, other: &Self) -> Self {
        self.centre().add(other.centre().neg(), Self::EXACT)
    }

    /// Whether the discs are proven to have no point in common.
    pub fn is_disjoint(&self, other: &Self) -> bool {
        self.offset(other).lower() > self.radius + other.radius
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    type Exact = [Rational; 2];

    /// A ball, and a point of it that lies on its rim.
    fn sample(rng: &mut fastrand::Rng) -> (Ball, Exact) {
        let mut part =
            || Integer::from(rng.i128(..) >> rng.u32(0..128)) * u8::from(rng.u8(..) > 40);
        let (re, im, exponent) = (part(), part(), rng.i64(-90..90));
        let mut ball = Ball {
            im,
            ..Ball::point(re, exponent)
        };
        let [mut x, mut y] = ball.rational_parts();
        if rng.bool() {
            let scale = exponent + rng.i64(-20..60);
            ball.radius = Size::new(5.0, scale);
            x += Rational::from([3, -3][rng.usize(..2)]) << scale as isize;
            y += Rational::from([4, -4][rng.usize(..2)]) << scale as isize;
        }
        (ball, [x, y])
    }

    fn holds(ball: &Ball, [x, y]: Exact) -> bool {
        let [re, im] = ball.rational_parts();
        let square = (x - re).square() + (y - im).square();
        if ball.radius.is_zero() {
            return square == 0;
        }
        let scale = ball.radius.exponent();
        Size::new((square >> (2 * scale) as isize).to_f64().sqrt(), scale) <= ball.radius
    }

    #[test]
    fn operations_enclose_the_exact_result() {
        for seed in poly_core::internal::seeds(3000) {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let ((u, [a, b]), (v, [c, d])) = (sample(rng), sample(rng));
            let precision = rng.u64(8..300);
            let times = |p: &Rational, q: &Rational| Rational::from(p * q);
            let product = [times(&a, &c) - times(&b, &d), times(&a, &d) + times(&b, &c)];
            assert!(holds(&u.mul(&v, precision), product), "seed {seed}");
            if let Some(ball) = u.div(&v, precision) {
                let norm = times(&c, &c) + times(&d, &d);
                let parts = [times(&a, &c) + times(&b, &d), times(&b, &c) - times(&a, &d)];
                assert!(holds(&ball, parts.map(|p| p / &norm)), "seed {seed}");
            }
            assert!(holds(&u.add(v, precision), [a + c, b + d]), "seed {seed}");
        }
    }
}
