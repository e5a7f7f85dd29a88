//! Integers in decimal.

use rug::Integer;

/// Appends the digits of the absolute value.
pub(super) fn push_digits(out: &mut Vec<u8>, value: &Integer) {
    out.extend_from_slice(value.as_abs().to_string_radix(10).as_bytes());
}

/// Appends the digits of a word.
pub(super) fn push_word(out: &mut Vec<u8>, value: u64) {
    out.extend_from_slice(value.to_string().as_bytes());
}
