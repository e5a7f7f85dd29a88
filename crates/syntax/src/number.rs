//! The exact values of numbers as they are written.

use crate::chars::{fold, fraction};

/// The value of decimal digits, if it is below `u64::MAX - 1`; else `u64::MAX` for an odd value and
/// one less for an even one.
#[inline]
pub fn small(digits: &str) -> u64 {
    let mut digits = digits.bytes().map(|b| u64::from(b - b'0'));
    let last = digits.clone().next_back().unwrap_or(0);
    let value = digits.try_fold(0u64, |value, d| value.checked_mul(10)?.checked_add(d));
    value.unwrap_or(u64::MAX - 1 + last % 2)
}

/// A number as `digits / divisor * 10^exponent`.
pub struct Decimal {
    /// Decimal digits.
    pub digits: String,
    /// 1, but for a character such as `½`.
    pub divisor: u8,
    /// The power of ten.
    pub exponent: i64,
}

impl Decimal {
    /// From the text of a [`Node::Decimal`](crate::Node::Decimal).
    pub fn new(token: &str) -> Self {
        if let Some((numerator, divisor)) = token.chars().next().and_then(fraction) {
            return Self {
                digits: numerator.to_string(),
                divisor,
                exponent: 0,
            };
        }
        let token: String = token.chars().map(fold).collect();
        let digits = |part: &str| -> String { part.chars().filter(char::is_ascii_digit).collect() };
        let parts = token.split_once(['e', 'E', 'd', 'D', 'b', '*']);
        let (mantissa, exponent) = parts.unwrap_or((&token, ""));
        let mantissa = mantissa.split('`').next().unwrap_or_default();
        let places = mantissa.split_once('.').map_or(0, |(_, f)| digits(f).len());
        let size = small(&digits(exponent)).min(1 << 62) as i64;
        Self {
            digits: digits(mantissa),
            divisor: 1,
            exponent: if exponent.contains('-') { -size } else { size } - places as i64,
        }
    }
}
