//! Seeded inputs for the property tests.

use fastrand::Rng;
use rug::{Integer, integer::Order};

use crate::{BiPoly, UniPoly};

/// The seeds of `count` rounds, with their generators.
pub fn rounds(count: u64) -> impl Iterator<Item = (u64, Rng)> {
    crate::seeds::seeds(count).map(|seed| (seed, Rng::with_seed(seed)))
}

/// An integer of at most `bits` bits and either sign; now and then the greatest.
pub fn integer(rng: &mut Rng, bits: u32) -> Integer {
    let full = rng.u8(..8) == 0;
    let digits: Vec<u64> = (0..=bits / 64)
        .map(|_| if full { u64::MAX } else { rng.u64(..) })
        .collect();
    Integer::from_digits(&digits, Order::Lsf).keep_bits(bits) * if rng.bool() { 1 } else { -1 }
}

/// A polynomial of at most `len` terms, dense or sparse.
pub fn uni(rng: &mut Rng, len: usize, bits: u32) -> UniPoly {
    let (len, bits, gaps) = (rng.usize(..=len), rng.u32(1..=bits), rng.u8(..4) == 0);
    let coefficient = |_| {
        if gaps && rng.u8(..4) > 0 {
            Integer::new()
        } else {
            integer(rng, bits)
        }
    };
    UniPoly::new((0..len).map(coefficient).collect())
}

/// A polynomial of degree below `len` in each variable.
pub fn bi(rng: &mut Rng, len: usize, bits: u32) -> BiPoly {
    BiPoly::new(
        (0..rng.usize(..=len))
            .map(|_| uni(rng, len, bits))
            .collect(),
    )
}
