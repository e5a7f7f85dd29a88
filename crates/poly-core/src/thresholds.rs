//! Where one algorithm gives way to another. They change speed, never results.

/// Modular products go through the NTT from this length of the shorter factor, for a number of
/// lanes. Sums of products are cheaper in integers than in doubles.
pub const fn ntt_product(lanes: usize) -> usize {
    match lanes {
        1 => 56,
        8 => 80,
        _ => 32,
    }
}

/// The half-gcd removes at most this many degrees by the quadratic algorithm, for a number of lanes.
/// It is one less than a power of two.
pub const fn half_gcd(lanes: usize) -> usize {
    if lanes == 8 { 127 } else { 63 }
}

/// A short polynomial is evaluated at this many points of a grid at a time, a power of two.
pub const STREAM_POINTS: usize = 256;

/// A modular quotient of at most this many terms is found term by term.
pub const SHORT_QUOTIENT: usize = 8;

/// A long dividend is reduced at least this many terms at a time.
pub const DIVISION_BLOCK: usize = 64;

/// Integer polynomials are multiplied and divided by Kronecker substitution from this many terms
/// in the sparser operand.
pub const KRONECKER_TERMS: usize = 10;

/// Rational reconstruction recurses on the top bits when it can remove more than this many.
pub const HALF_GCD_BITS: u32 = 2000;

/// The most primes in a leaf of the CRT tree.
pub const CRT_LEAF: usize = 24;

/// The CRT tree multiplies on the lanes up to this many primes, for a number of lanes, and in GMP
/// above that. With one lane it is all left to GMP.
pub const fn crt_on_lanes(lanes: usize) -> usize {
    match lanes {
        8 => 2000,
        4 => 400,
        _ => 48,
    }
}

/// A packed operand has at most this many bits, so that work can stop between calls of GMP.
pub const PIECE_BITS: usize = 1 << 25;

/// Whether an integer product or quotient is quicker modulo primes than packed, for the length of
/// the shorter operand and the bits of a coefficient of the result.
pub fn primes_beat_packing(len: usize, width: usize) -> bool {
    len >= 256 && (width <= 4096 || width <= 1 << 16 && len * width > PIECE_BITS)
}
