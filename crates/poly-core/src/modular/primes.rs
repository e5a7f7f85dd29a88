//! Sources of primes for multi-modular work, all between 2^49 and 2^50.
//!
//! The fixed sequence starts with the 480,000 of the form `c 2^26 + 1`, downwards. Then come the 30
//! million others of the form `c 2^20 + 1`.

use std::sync::{Mutex, PoisonError};

use itertools::Itertools;

/// The first primes have roots of unity of order `2^MOST_ADICITY`.
pub(super) const MOST_ADICITY: u32 = 26;

/// All have roots of unity of order `2^LEAST_ADICITY`.
pub(super) const LEAST_ADICITY: u32 = 20;

/// The fixed sequence: the primes of [`Field::nth`](super::Field::nth), in order.
#[derive(Clone, Debug, Default)]
pub struct FixedPrimes(usize);

impl FixedPrimes {
    /// The prime at `index`.
    pub fn get(index: usize) -> u64 {
        nth(index)
    }
}

impl Iterator for FixedPrimes {
    type Item = u64;

    fn next(&mut self) -> Option<u64> {
        self.0 += 1;
        Some(nth(self.0 - 1))
    }
}

/// Distinct primes of the form `c 2^adicity + 1`, drawn evenly by a generator that starts from
/// `seed`. There are over `2^(44 - adicity)` to draw from, for an adicity from 1 to 26. One of 20
/// suits every transform.
pub fn random_primes(mut seed: u64, adicity: u32) -> impl Iterator<Item = u64> + Send {
    let candidate = move || (split_mix(&mut seed) >> 15 | 1 << 49) >> adicity << adicity | 1;
    let candidates = std::iter::repeat_with(candidate);
    candidates.filter(|&p| machine_prime::is_prime(p)).unique()
}

/// The next word of the generator SplitMix64.
pub(crate) fn split_mix(state: &mut u64) -> u64 {
    *state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let z = (*state ^ *state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ z >> 31
}

/// The prime of the fixed sequence at `index`.
pub(super) fn nth(index: usize) -> u64 {
    static FOUND: Mutex<Vec<u64>> = Mutex::new(Vec::new());
    let mut found = FOUND.lock().unwrap_or_else(PoisonError::into_inner);
    while found.len() <= index {
        let next = after(found.last().copied().unwrap_or((1 << 50) + 1));
        found.push(next.expect("a coefficient has under 10^9 bits"));
    }
    found[index]
}

fn after(last: u64) -> Option<u64> {
    let below = |top: u64, shift: u32| {
        (1 << (49 - shift)..top >> shift)
            .rev()
            .map(move |c| (c << shift) + 1)
    };
    let is_early = |p: u64| (p - 1).trailing_zeros() >= MOST_ADICITY;
    let (early, late) = if is_early(last) {
        (last, 1 << 50)
    } else {
        (0, last)
    };
    let late = below(late, LEAST_ADICITY).filter(|&p| !is_early(p));
    below(early, MOST_ADICITY)
        .chain(late)
        .find(|&p| machine_prime::is_prime(p))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modular::{Field, Grid, ModPoly};

    #[test]
    fn later_primes_follow_the_first_kind_and_suit_the_transform() {
        let first = after((1 << 49) + 1).unwrap();
        let second = after(first).unwrap();
        assert!(second < first && first > (1 << 50) - (1 << 30));
        assert!((first - 1).trailing_zeros() < MOST_ADICITY);
        let (field, poly) = (Field::new(second), ModPoly::new((1..40).collect()));
        let grid = Grid::new(&field, 40, 0);
        assert_eq!(grid.interpolate(grid.evaluate(&poly)), poly);
    }
}
