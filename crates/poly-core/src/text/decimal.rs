//! Integers in decimal. A large answer takes about as long to print as to find, so this is tuned.

use rug::Integer;

/// The greatest power of ten in a word, and its digits. Its top bit is set.
const BASE: u64 = 10_000_000_000_000_000_000;
const BASE_DIGITS: usize = 19;
/// ⌊(2¹²⁸ - 1) / BASE⌋ - 2⁶⁴.
const RECIPROCAL: u64 = (u128::MAX / BASE as u128) as u64;
/// Divisions that run through the number one behind the other, so that none waits for a product.
const CHAINS: usize = 4;
/// Longer numbers go to GMP, whose method is subquadratic.
const MOST_WORDS: usize = 64;

/// The value of ASCII digits, by Horner's rule on sixteen at a time.
pub(super) fn from_digits(digits: &str) -> Integer {
    if digits.len() > MOST_WORDS * BASE_DIGITS {
        return digits.parse().unwrap_or_default();
    }
    let (first, groups) = digits.as_bytes().as_rchunks::<16>();
    let (mut words, mut length) = ([0u64; MOST_WORDS], 1);
    words[0] = first
        .iter()
        .fold(0, |sum, d| 10 * sum + u64::from(d - b'0'));
    for group in groups {
        let halves = group.as_chunks().0.iter();
        let mut carry = halves.fold(0, |sum, &half| 100_000_000 * sum + eight_value(half));
        for word in &mut words[..length] {
            (*word, carry) = word.carrying_mul(10u64.pow(16), carry);
        }
        if carry > 0 {
            (words[length], length) = (carry, length + 1);
        }
    }
    Integer::from_digits(&words[..length], rug::integer::Order::Lsf)
}

/// The inverse of [`eight_digits`].
#[inline]
fn eight_value(digits: [u8; 8]) -> u64 {
    let ones = u64::from_le_bytes(digits) & 0x0f0f_0f0f_0f0f_0f0f;
    let twos = (10 * ones + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (100 * twos + (twos >> 16)) & 0xffff_0000_ffff;
    10_000 * (fours & 0xffff) + (fours >> 32)
}

/// Appends the digits of the absolute value.
pub(super) fn push_digits(out: &mut Vec<u8>, value: &Integer) {
    let mut words = [0u64; MOST_WORDS];
    let mut length = size_of_val(value.as_limbs()).div_ceil(8);
    if length > MOST_WORDS {
        return out.extend_from_slice(value.as_abs().to_string_radix(10).as_bytes());
    }
    value.write_digits(&mut words[..length], rug::integer::Order::Lsf);
    let (mut groups, mut count) = ([0u64; MOST_WORDS + 2 * CHAINS], 0);
    while length > 1 {
        let mut remainders = [0; CHAINS];
        for word in words[..length].iter_mut().rev() {
            for remainder in &mut remainders {
                (*word, *remainder) = divide(*remainder, *word);
            }
        }
        groups[count..count + CHAINS].copy_from_slice(&remainders);
        count += CHAINS;
        length = words[..length]
            .iter()
            .rposition(|&w| w != 0)
            .map_or(0, |i| i + 1);
    }
    let mut first = words[0];
    while first == 0 && count > 0 {
        count -= 1;
        first = groups[count];
    }
    push_word(out, first);
    for &group in groups[..count].iter().rev() {
        out.extend_from_slice(&padded(group)[24 - BASE_DIGITS..]);
    }
}

/// Appends the digits of a word.
#[inline]
pub(super) fn push_word(out: &mut Vec<u8>, value: u64) {
    match value {
        0..10 => out.push(b'0' + value as u8),
        10..100 => out.extend_from_slice(&[b'0' + value as u8 / 10, b'0' + value as u8 % 10]),
        _ => out.extend_from_slice(&padded(value)[23 - value.ilog10() as usize..]),
    }
}

/// The quotient and remainder of `high`·2⁶⁴ + `low` by `BASE`, for `high` below it (Möller and
/// Granlund, *Improved division by invariant integers*, Algorithm 4).
#[inline]
fn divide(high: u64, low: u64) -> (u64, u64) {
    let estimate =
        u128::from(high) * u128::from(RECIPROCAL) + (u128::from(high) << 64 | u128::from(low));
    let quotient = ((estimate >> 64) as u64).wrapping_add(1);
    let remainder = low.wrapping_sub(quotient.wrapping_mul(BASE));
    let (quotient, remainder) = std::hint::select_unpredictable(
        remainder > estimate as u64,
        (quotient.wrapping_sub(1), remainder.wrapping_add(BASE)),
        (quotient, remainder),
    );
    if remainder >= BASE {
        std::hint::cold_path();
        return (quotient + 1, remainder - BASE);
    }
    (quotient, remainder)
}

/// A word in 24 digits, with leading zeros.
#[inline]
fn padded(value: u64) -> [u8; 24] {
    const EIGHT: u64 = 100_000_000;
    let parts = [value / EIGHT / EIGHT, value / EIGHT % EIGHT, value % EIGHT];
    let mut digits = [0; 24];
    digits.copy_from_slice(parts.map(eight_digits).as_flattened());
    digits
}

/// Splits a value below 10⁸ into halves, quarters and digits, each in its own lane of one word.
#[inline]
fn eight_digits(value: u64) -> [u8; 8] {
    let fours = (value / 10_000) | (value % 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
    let twos = hundreds | (fours - 100 * hundreds) << 16;
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    (tens | (twos - 10 * tens) << 8 | 0x3030_3030_3030_3030).to_le_bytes()
}

#[cfg(test)]
mod tests {
    use rug::ops::Pow;

    use super::*;

    fn check(value: &Integer) {
        let mut digits = Vec::new();
        push_digits(&mut digits, value);
        assert_eq!(String::from_utf8_lossy(&digits), value.as_abs().to_string());
        assert_eq!(from_digits(&value.as_abs().to_string()), *value.as_abs());
    }

    #[test]
    fn agrees_with_gmp_around_powers_of_two_and_ten() {
        for (base, most) in [(2, 64 * MOST_WORDS + 70), (10, 20 * MOST_WORDS)] {
            for power in 0..most as u32 {
                (-1..=1).for_each(|step| check(&(Integer::from(base).pow(power) + step)));
            }
        }
    }

    #[test]
    fn agrees_with_gmp_on_random_numbers() {
        let mut rng = fastrand::Rng::with_seed(19);
        for _ in 0..5000 {
            let length = rng.usize(..MOST_WORDS + 3);
            let mut word = || [0, u64::MAX, BASE, rng.u64(..), rng.u64(..)][rng.usize(..5)];
            let words: Vec<_> = (0..length).map(|_| word()).collect();
            check(&-Integer::from_digits(&words, rug::integer::Order::Lsf));
        }
    }

    #[test]
    fn every_half_has_its_digits() {
        for half in 0..10_000 {
            let value = half * 10_000 + (9_999 - half);
            assert_eq!(eight_digits(value), format!("{value:08}").as_bytes());
        }
    }
}
