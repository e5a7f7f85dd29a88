//! Kronecker substitution: a polynomial as its value at a power of two.

use rug::{Integer, integer::Order};

/// The value at `2^width`. Every coefficient is below that in absolute value.
pub(super) fn pack(coeffs: &[Integer], width: usize) -> Integer {
    let words = coeffs.len() * width / 64 + 2;
    let (mut sides, mut digits) = ([vec![0u64; words], vec![0u64; words]], Vec::new());
    for (i, c) in coeffs.iter().enumerate() {
        digits.resize(c.significant_digits::<u64>(), 0u64);
        c.write_digits(&mut digits, Order::Lsf);
        let (side, shift) = (
            &mut sides[usize::from(c.is_negative())][i * width / 64..],
            i * width % 64,
        );
        for (j, &digit) in digits.iter().enumerate() {
            let wide = u128::from(digit) << shift;
            side[j] |= wide as u64;
            side[j + 1] |= (wide >> 64) as u64;
        }
    }
    let [positive, negative] = sides.map(|side| Integer::from_digits(&side, Order::Lsf));
    positive - negative
}

/// The digits of `value` in base `2^width`, lowest first, each at most `2^(width - 1)` in absolute
/// value. There may be leading zeros.
pub(super) fn unpack(value: &Integer, width: usize) -> Vec<Integer> {
    let mut words = value.to_digits::<u64>(Order::Lsf);
    let count = words.len() * 64 / width + 2;
    let mut digits = vec![0u64; width.div_ceil(64)];
    words.resize(count * width / 64 + digits.len() + 2, 0);
    let mask = u64::MAX >> (64 * digits.len() - width);
    let mut carry = false;
    let digit = |i: usize| {
        let (from, shift) = (&words[i * width / 64..], i * width % 64);
        for (digit, pair) in digits.iter_mut().zip(from.windows(2)) {
            *digit = ((u128::from(pair[1]) << 64 | u128::from(pair[0])) >> shift) as u64;
        }
        // A digit d in the upper half stands for d - 2^width = -(!d + 1), and carries one.
        let last = digits.len() - 1;
        let borrows = digits[last] >> ((width - 1) % 64) & 1 == 1;
        if borrows {
            digits.iter_mut().for_each(|digit| *digit = !*digit);
        }
        digits[last] &= mask;
        let mut c = Integer::from_digits(&digits, Order::Lsf);
        if std::mem::replace(&mut carry, borrows) != borrows {
            c += 1;
        }
        if borrows == value.is_negative() {
            c
        } else {
            -c
        }
    };
    (0..count).map(digit).collect()
}
