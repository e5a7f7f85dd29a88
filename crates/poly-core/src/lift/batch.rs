//! Long natural numbers, one to a lane, and sums of their multiples.

use rug::{Integer, integer::Order};

use crate::simd::{DIGIT, Kernel, LONG_SUM, Lanes, Parked, zip};

/// The most vectors that one digit of a batch takes.
const VECTORS: usize = 4;

/// The numbers in a batch, for a number of lanes. Their sums must fit the registers.
pub(super) const fn size(lanes: usize) -> usize {
    if lanes == 8 {
        VECTORS * lanes
    } else {
        2 * lanes
    }
}

/// The first `len` digits of a natural number, lowest first.
pub(super) fn digits(value: &Integer, len: usize) -> Vec<u64> {
    let words = value.to_digits::<u64>(Order::Lsf);
    let word = |i: usize| u128::from(words.get(i).copied().unwrap_or(0));
    let digit = |bit: usize| (word(bit / 64 + 1) << 64 | word(bit / 64)) >> (bit % 64);
    let bits = (0..len).map(|i| i * DIGIT as usize);
    bits.map(|bit| digit(bit) as u64 % (1 << DIGIT)).collect()
}

/// The first `count` numbers of a batch of `size`, from the words of its digits.
pub(super) fn numbers(digits: &[u64], size: usize, count: usize) -> Vec<Integer> {
    let mut words = Vec::with_capacity(digits.len() / size + 1);
    let number = |lane: usize| {
        let (mut pending, mut bits) = (0u128, 0);
        words.clear();
        for digit in digits.chunks_exact(size) {
            pending |= u128::from(digit[lane]) << (bits % 64);
            bits += DIGIT;
            if bits >= 64 {
                words.push(pending as u64);
                (pending, bits) = (pending >> 64, bits - 64);
            }
        }
        words.push(pending as u64);
        Integer::from_digits(&words, Order::Lsf)
    };
    (0..count).map(number).collect()
}

/// A sum of batches, each times one number, which is known to have at most `len` digits.
pub(super) struct Multiples<'a> {
    pub terms: BatchTerms<'a>,
    pub len: usize,
}

/// All digits are parked, and those of a batch come place after place.
pub(super) enum BatchTerms<'a> {
    /// Batches of one digit, and for each place in turn the digits of all their factors.
    Short(&'a [u64], &'a [u64]),
    /// Two batches, each with the digits of its factor, highest first.
    Long([(&'a [u64], &'a [u64]); 2]),
}

impl Kernel for Multiples<'_> {
    type Output = Parked;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Parked {
        let (size, zero) = (size(L::WIDTH), lanes.splat(0));
        let mut result = Parked::zeros(self.len * size);
        let mut sums = [lanes.product(zero, zero); VECTORS];
        for (place, digit) in result.chunks_exact_mut(size).enumerate() {
            match self.terms {
                BatchTerms::Short(batches, table) => {
                    let factors = &table[place * (batches.len() / size)..];
                    sums = accumulate(lanes, sums, batches, factors);
                }
                BatchTerms::Long(terms) => {
                    for (batch, factor) in terms {
                        debug_assert!(2 * factor.len() < LONG_SUM);
                        let first = (place + 1).saturating_sub(factor.len());
                        let batch = batch.get(first * size..).unwrap_or(&[]);
                        let factor = &factor[factor.len() + first - place - 1..];
                        sums = accumulate(lanes, sums, batch, factor);
                    }
                }
            }
            for i in 0..size / L::WIDTH {
                let low;
                (low, sums[i]) = lanes.carry(sums[i]);
                lanes.park(low, &mut digit[i * L::WIDTH..]);
            }
        }
        result
    }
}

/// Adds each digit of `batch` times the matching one of `factors`, until either runs out.
#[inline(always)]
fn accumulate<L: Lanes>(
    lanes: L,
    mut sums: [L::Sum; VECTORS],
    batch: &[u64],
    factors: &[u64],
) -> [L::Sum; VECTORS] {
    for (digit, factor) in zip(batch.chunks_exact(size(L::WIDTH)), factors.chunks_exact(1)) {
        let factor = lanes.fetch_runs(factor, L::WIDTH);
        for i in 0..digit.len() / L::WIDTH {
            sums[i] = lanes.add_product(sums[i], lanes.fetch(&digit[i * L::WIDTH..]), factor);
        }
    }
    sums
}
