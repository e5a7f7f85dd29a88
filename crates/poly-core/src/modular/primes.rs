//! The fixed sequence of primes for multi-modular work, all between 2^49 and 2^50.
//!
//! First come the 480,000 of the form `c 2^26 + 1`, downwards, and then the 30 million others of
//! the form `c 2^20 + 1`.

use std::sync::{Mutex, PoisonError};

/// The first primes have roots of unity of order `2^MOST_ADICITY`.
pub(super) const MOST_ADICITY: u32 = 26;

/// All have roots of unity of order `2^LEAST_ADICITY`.
pub(super) const LEAST_ADICITY: u32 = 20;

/// The prime at `index`.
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
