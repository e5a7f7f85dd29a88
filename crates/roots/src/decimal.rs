//! Discs written in decimal, with the rounding counted in the radius.

use std::cmp::Ordering;
use std::f64::consts::{LOG2_10, LOG10_2};
use std::fmt;

use rug::ops::Pow;
use rug::{Integer, Rational};

use crate::arithmetic::{Ball, Size};

/// Numbers below 10^-this are written with an exponent.
const LEADING_ZEROS: i64 = 5;

/// A complex number in decimal, and a radius within which the true value lies.
///
/// Asked for N digits, it has N + 1 significant digits in its larger part, and the radius is one
/// unit of the last place: at most 10^-N times the modulus. A value that these digits give exactly
/// may have the radius zero; a rational one always has.
///
/// ```
/// use mptd_roots::Decimal;
///
/// let third = Decimal::from_rational(&(1, 3).into(), 5);
/// assert_eq!((third.re(), third.radius()), ("0.333333".into(), "1e-6".into()));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal {
    /// The real and imaginary parts, in units of 10^`place`.
    parts: [Integer; 2],
    place: i64,
    exact: bool,
}

fn ten_to(power: i64) -> Integer {
    Integer::from(10).pow(power.max(0) as u32)
}

impl Decimal {
    /// `value`, to `digits` digits.
    pub fn from_rational(value: &Rational, digits: u32) -> Self {
        Self::round([value.numer(), &Integer::ZERO], value.denom(), digits, true)
    }

    /// The accuracy that [`from_ball`](Self::from_ball) needs. Rounding takes 0.71 of the radius,
    /// and this leaves the ball under 0.01 of it.
    #[doc(hidden)]
    pub fn bits_for(digits: u32) -> u64 {
        (f64::from(digits) * LOG2_10) as u64 + 13
    }

    #[doc(hidden)]
    pub fn from_ball(ball: &Ball, digits: u32) -> Self {
        assert!(ball.accuracy() >= Self::bits_for(digits) as i64);
        let [re, im] = [&ball.re, &ball.im].map(|n| n.clone() << ball.exponent.max(0) as usize);
        let denominator = Integer::from(1) << (-ball.exponent).max(0) as usize;
        Self::round([&re, &im], &denominator, digits, ball.radius.is_zero())
    }

    fn round(numerators: [&Integer; 2], denominator: &Integer, digits: u32, exact: bool) -> Self {
        let length = |n: &Integer| i64::from(n.significant_bits());
        let top = length(numerators[0]).max(length(numerators[1]));
        if top == 0 {
            let (parts, place) = ([Integer::ZERO; 2], 0);
            return Self {
                parts,
                place,
                exact,
            };
        }
        // From a place that is not too high, go up until the digits fit.
        let log = (top - length(denominator) - 1) as f64 * LOG10_2 - 0.001;
        let mut place = log.floor() as i64 - i64::from(digits);
        let limit = ten_to(i64::from(digits) + 1);
        loop {
            let (scale, divisor) = (ten_to(-place), ten_to(place) * denominator);
            let [(re, a), (im, b)] =
                numerators.map(|n| Integer::from(n * &scale).div_rem_round(divisor.clone()));
            if re.cmp_abs(&limit).is_lt() && im.cmp_abs(&limit).is_lt() {
                let (parts, exact) = ([re, im], exact && a.is_zero() && b.is_zero());
                return Self {
                    parts,
                    place,
                    exact,
                };
            }
            place += 1;
        }
    }

    /// The real part, such as `-1.25` or `7.0064e-46`.
    pub fn re(&self) -> String {
        self.write(&self.parts[0])
    }

    /// The imaginary part.
    pub fn im(&self) -> String {
        self.write(&self.parts[1])
    }

    /// The radius: `0`, or a power of ten such as `1e-15`.
    pub fn radius(&self) -> String {
        if self.exact {
            "0".into()
        } else {
            format!("1e{}", self.place)
        }
    }

    fn write(&self, part: &Integer) -> String {
        if part.is_zero() {
            return "0".into();
        }
        let sign = if part.is_negative() { "-" } else { "" };
        let mut digits = part.as_abs().to_string();
        let point = digits.len() as i64 + self.place;
        let (point, suffix) = if self.place > 0 || point <= -LEADING_ZEROS {
            (1, format!("e{}", point - 1))
        } else {
            digits.insert_str(0, &"0".repeat((1 - point).max(0) as usize));
            (point.max(1) as usize, String::new())
        };
        let (whole, mut fraction) = digits.split_at(point);
        if self.exact {
            fraction = fraction.trim_end_matches('0');
        }
        let dot = if fraction.is_empty() { "" } else { "." };
        format!("{sign}{whole}{dot}{fraction}{suffix}")
    }

    #[doc(hidden)]
    pub fn real_part(&self) -> Rational {
        (ten_to(self.place) * &self.parts[0], ten_to(-self.place)).into()
    }

    /// A ball that holds the real part of the true value.
    pub(crate) fn real_ball(&self, precision: u64) -> Ball {
        let units = Ball::point(self.parts[0].clone(), 0);
        let units = units.with_radius(Size::new(if self.exact { 0.0 } else { 1.0 }, 0));
        let unit = Rational::from((ten_to(self.place), ten_to(-self.place)));
        units.mul(&Ball::around(&unit, precision), precision)
    }

    #[doc(hidden)]
    pub fn conjugate(&self) -> Self {
        let mut image = self.clone();
        image.parts[1] *= -1;
        image
    }

    /// Compares one part of each, after moving them by the given multiples of their radii.
    fn compare(&self, other: &Self, part: usize, moves: [i32; 2]) -> Ordering {
        let [a, b] = [(self, moves[0]), (other, moves[1])]
            .map(|(z, step)| z.parts[part].clone() + if z.exact { 0 } else { step });
        match self.place - other.place {
            0 => a.cmp(&b),
            shift => (a * ten_to(shift)).cmp(&(b * ten_to(-shift))),
        }
    }

    /// The order of the centres: by real part, then by imaginary part.
    #[doc(hidden)]
    pub fn cmp_centres(&self, other: &Self) -> Ordering {
        (self.compare(other, 0, [0, 0])).then_with(|| self.compare(other, 1, [0, 0]))
    }

    /// The order of the leftmost points.
    #[doc(hidden)]
    pub fn cmp_left_edges(&self, other: &Self) -> Ordering {
        self.compare(other, 0, [-1, -1])
    }

    /// Whether all of this disc is to the left of all of the other.
    #[doc(hidden)]
    pub fn is_left_of(&self, other: &Self) -> bool {
        self.compare(other, 0, [1, -1]).is_lt()
    }

    /// Whether the squares around the two discs are disjoint.
    #[doc(hidden)]
    pub fn is_disjoint(&self, other: &Self) -> bool {
        (0..2).any(|part| {
            self.compare(other, part, [1, -1]).is_lt() || self.compare(other, part, [-1, 1]).is_gt()
        })
    }
}

/// Writes the centre, as `1.5` or `1.5 - 0.25i`.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (re, im) = (self.re(), self.im());
        f.pad(&match im.strip_prefix('-') {
            _ if im == "0" => re,
            Some(im) => format!("{re} - {im}i"),
            None => format!("{re} + {im}i"),
        })
    }
}
