//! The fixed sequence of primes for multi-modular work: those of the form `c 2^26 + 1`, downwards
//! from 2^50.

use std::sync::{Mutex, PoisonError};

/// Each prime of the sequence has roots of unity of order `2^TWO_ADICITY`.
pub(super) const TWO_ADICITY: u32 = 26;

/// The prime at `index`. The sequence holds some 990,000, whose product has 48 million bits.
pub(super) fn nth(index: usize) -> u64 {
    static FOUND: Mutex<Vec<u64>> = Mutex::new(Vec::new());
    let mut found = FOUND.lock().unwrap_or_else(PoisonError::into_inner);
    while found.len() <= index {
        let last = found.last().copied().unwrap_or((1 << 50) + 1);
        let mut candidates = (1..last >> TWO_ADICITY).map(|c| (c << TWO_ADICITY) + 1);
        let next = candidates.rfind(|&candidate| machine_prime::is_prime(candidate));
        found.push(next.expect("the result has under 48 million bits"));
    }
    found[index]
}
