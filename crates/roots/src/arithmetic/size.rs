//! Bounds on absolute values: doubles with an exponent of their own, rounded in a known direction.

use std::ops::{Add, Div, Mul};

use rug::{Integer, Rational};

/// Factors that outweigh a few roundings to nearest.
const UP: f64 = 1.0 + 16.0 * f64::EPSILON;
const DOWN: f64 = 1.0 - 16.0 * f64::EPSILON;

/// 2^`exponent` as a double: zero below the normal range, and 2^1023 above it.
#[inline]
pub(crate) fn pow2(exponent: i64) -> f64 {
    f64::from_bits(((exponent.clamp(-1023, 1023) + 1023) as u64) << 52)
}

/// The floor of log2 of a positive, normal double.
#[inline]
pub(super) fn exponent_of(value: f64) -> i64 {
    (value.to_bits() >> 52) as i64 - 1023
}

/// The number `mantissa * 2^exponent`, zero or positive. `+`, `*` and `/` round up.
///
/// The mantissa is in [1, 2), and zero has the least exponent, so the derived order is by value.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Size {
    exponent: i64,
    mantissa: f64,
}

impl Size {
    /// Zero.
    pub const ZERO: Self = Self {
        exponent: i64::MIN / 4,
        mantissa: 0.0,
    };

    /// Exactly `value * 2^exponent`, for a `value` that is zero or normal.
    #[inline]
    pub fn new(value: f64, exponent: i64) -> Self {
        if value <= 0.0 {
            return Self::ZERO;
        }
        let shift = exponent_of(value);
        Self {
            exponent: exponent + shift,
            mantissa: value * pow2(-shift),
        }
    }

    /// An upper bound on |`n`|.
    pub fn of(n: &Integer) -> Self {
        let (mantissa, exponent) = n.to_f64_exp();
        Self::new(mantissa.abs(), exponent.into()).up()
    }

    /// Whether it is zero.
    pub fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    /// The floor of log2; hugely negative for zero.
    pub fn exponent(self) -> i64 {
        self.exponent
    }

    pub(crate) fn log2(self) -> f64 {
        self.exponent as f64 + self.mantissa.log2()
    }

    /// The value, exactly.
    pub fn to_rational(self) -> Rational {
        let exponent = if self.is_zero() {
            0
        } else {
            self.exponent - 52
        };
        Rational::from((self.mantissa * pow2(52)) as u64) << exponent as isize
    }

    /// The value times 2^`shift`.
    pub fn shifted(self, shift: i64) -> Self {
        Self::new(self.mantissa, self.exponent + shift)
    }

    /// An upper bound on a number that was computed as `self` with a few roundings.
    pub fn up(self) -> Self {
        Self::new(self.mantissa * UP, self.exponent)
    }

    /// A lower bound on a number that was computed as `self` with a few roundings.
    pub fn down(self) -> Self {
        Self::new(self.mantissa * DOWN, self.exponent)
    }

    /// A lower bound on `self - other`, or zero.
    pub fn minus(self, other: Self) -> Self {
        let taken = other.mantissa * pow2((other.exponent - self.exponent).min(2));
        Self::new((self.mantissa - taken) * DOWN, self.exponent)
    }

    pub(crate) fn max(self, other: Self) -> Self {
        if other > self { other } else { self }
    }

    pub(crate) fn min(self, other: Self) -> Self {
        if other < self { other } else { self }
    }
}

impl Add for Size {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        let part = |size: Self| size.mantissa * pow2(size.exponent - exponent);
        Self::new((part(self) + part(other)) * UP, exponent)
    }
}

impl Mul for Size {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let mantissa = self.mantissa * other.mantissa * UP;
        Self::new(mantissa, self.exponent + other.exponent)
    }
}

impl Div for Size {
    type Output = Self;

    /// The divisor must not be zero.
    fn div(self, other: Self) -> Self {
        let mantissa = self.mantissa / other.mantissa * UP;
        Self::new(mantissa, self.exponent - other.exponent)
    }
}
