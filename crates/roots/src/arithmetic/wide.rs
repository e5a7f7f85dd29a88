//! Complex doubles with an exponent of their own. They steer iterations and prove nothing.

use std::ops::{Add, Mul, Sub};

use super::size::{Size, exponent_of, pow2};

/// The number `(re + im i) * 2^exponent`. Unless it is zero, its larger part is in [1, 2).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Wide {
    pub re: f64,
    pub im: f64,
    pub exponent: i64,
}

impl Wide {
    pub const ZERO: Self = Self {
        re: 0.0,
        im: 0.0,
        exponent: i64::MIN / 4,
    };

    pub const ONE: Self = Self {
        re: 1.0,
        im: 0.0,
        exponent: 0,
    };

    #[inline]
    pub fn new(re: f64, im: f64, exponent: i64) -> Self {
        let larger = re.abs().max(im.abs());
        if !larger.is_normal() || (re + im).is_nan() {
            return Self::ZERO;
        }
        let shift = exponent_of(larger);
        Self {
            re: re * pow2(-shift),
            im: im * pow2(-shift),
            exponent: exponent + shift,
        }
    }

    pub fn is_zero(self) -> bool {
        self.re == 0.0 && self.im == 0.0
    }

    pub fn conjugate(self) -> Self {
        Self {
            im: -self.im,
            ..self
        }
    }

    /// The parts of `self - other` in units of 2^e, where e is the larger exponent; and e.
    #[inline]
    pub fn gap(self, other: Self) -> ([f64; 2], i64) {
        let exponent = self.exponent.max(other.exponent);
        let a = pow2(self.exponent - exponent);
        let b = pow2(other.exponent - exponent);
        (
            [self.re * a - other.re * b, self.im * a - other.im * b],
            exponent,
        )
    }

    /// The modulus, to within two roundings.
    pub fn abs(self) -> Size {
        let square = self.re * self.re + self.im * self.im;
        Size::new(square.sqrt(), self.exponent)
    }

    /// The reciprocal; zero for zero.
    pub fn recip(self) -> Self {
        let square = self.re * self.re + self.im * self.im;
        Self::new(self.re / square, -self.im / square, -self.exponent)
    }
}

impl Add for Wide {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (re, im) = (-other.re, -other.im);
        self - Self { re, im, ..other }
    }
}

impl Sub for Wide {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        let ([re, im], exponent) = self.gap(other);
        Self::new(re, im, exponent)
    }
}

impl Mul for Wide {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::new(
            self.re * other.re - self.im * other.im,
            self.re * other.im + self.im * other.re,
            self.exponent + other.exponent,
        )
    }
}
