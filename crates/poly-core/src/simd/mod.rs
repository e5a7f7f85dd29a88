//! Residues modulo a prime below 2^50, several to a register, on an instruction set chosen at run
//! time. A [`Kernel`] is written once over [`Lanes`], and numerical work over [`Floats`].
//! All `unsafe` of the project is in this module.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod float;
mod lanes;
#[cfg(target_arch = "aarch64")]
mod neon;
mod parked;
mod scalar;
#[cfg(test)]
mod tests;
mod vector;
#[cfg(target_arch = "x86_64")]
mod vector_x86;

use std::sync::LazyLock;

pub(crate) use lanes::DIGIT;
pub use lanes::{Centred, Kernel, LONG_SUM, Lanes, zip};
pub(crate) use parked::{Park, Unpark};
pub use parked::{Parked, park_all};
pub use vector::{Block, Floats, LANES, Vector};

/// The [`Floats`] of a level.
pub enum FloatsOf {
    /// The scalar level, and NEON.
    Plain(vector::Plain),
    /// AVX2 with FMA.
    #[cfg(target_arch = "x86_64")]
    Avx2(vector_x86::Avx2),
    /// AVX-512.
    #[cfg(target_arch = "x86_64")]
    Avx512(vector_x86::Avx512),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Set {
    Scalar,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
    #[cfg(target_arch = "aarch64")]
    Neon,
}

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level(Set);

impl Level {
    /// Plain 64-bit arithmetic.
    pub const SCALAR: Self = Self(Set::Scalar);

    /// The levels of this processor, slowest first.
    pub fn available() -> Vec<Self> {
        let sets = [
            (Set::Scalar, true),
            #[cfg(target_arch = "x86_64")]
            (Set::Avx2, avx2::detected()),
            #[cfg(target_arch = "x86_64")]
            (Set::Avx512, avx512::detected()),
            #[cfg(target_arch = "aarch64")]
            (Set::Neon, neon::detected()),
        ];
        let present = sets.into_iter().filter(|&(_, present)| present);
        present.map(|(set, _)| Self(set)).collect()
    }

    /// The best level, capped by the environment variable `MPTD_SIMD`.
    pub fn current() -> Self {
        static CURRENT: LazyLock<Level> = LazyLock::new(|| {
            let cap = match std::env::var("MPTD_SIMD").as_deref() {
                Ok("scalar") => 1,
                Ok("neon") => 2,
                Ok("avx2") => 4,
                _ => usize::MAX,
            };
            let mut levels = Level::available().into_iter();
            levels.rfind(|l| l.width() <= cap).unwrap_or(Level::SCALAR)
        });
        *CURRENT
    }

    /// The name that `MPTD_SIMD` uses.
    pub fn name(self) -> &'static str {
        self.facts().0
    }

    /// The number of lanes.
    pub fn width(self) -> usize {
        self.facts().1
    }

    /// The base-2 logarithm of the radix `R`.
    pub(crate) fn radix_bits(self) -> u32 {
        self.facts().2
    }

    fn facts(self) -> (&'static str, usize, u32) {
        match self.0 {
            Set::Scalar => ("scalar", 1, 64),
            #[cfg(target_arch = "x86_64")]
            Set::Avx2 => ("avx2", 4, 0),
            #[cfg(target_arch = "x86_64")]
            Set::Avx512 => ("avx512", 8, 52),
            #[cfg(target_arch = "aarch64")]
            Set::Neon => ("neon", 2, 0),
        }
    }

    /// Its instructions on doubles, for [`vectorised`](crate::vectorised).
    #[inline]
    pub fn floats(self) -> FloatsOf {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Set::Avx2 => FloatsOf::Avx2(vector_x86::Avx2(())),
            #[cfg(target_arch = "x86_64")]
            Set::Avx512 => FloatsOf::Avx512(vector_x86::Avx512(())),
            _ => FloatsOf::Plain(vector::Plain),
        }
    }

    #[inline]
    pub(crate) fn run<K: Kernel>(self, primes: &impl Primes, kernel: K) -> K::Output {
        match self.0 {
            Set::Scalar => kernel.run(scalar::Scalar(*primes.of_lane(0))),
            // SAFETY: only `available` makes this level, after detecting its features.
            #[cfg(target_arch = "x86_64")]
            Set::Avx2 => unsafe { avx2::run(primes, kernel) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Set::Avx512 => unsafe { avx512::run(primes, kernel) },
            // SAFETY: as above.
            #[cfg(target_arch = "aarch64")]
            Set::Neon => unsafe { neon::run(primes, kernel) },
        }
    }
}

/// What the lanes know of the prime.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Constants {
    pub p: u64,
    /// `1 / p` modulo 2^64.
    pub p_inverse: u64,
    /// `R` modulo `p`.
    pub radix: u64,
    /// `R^2` modulo `p`.
    pub radix_squared: u64,
}

/// The prime of each lane: one for all, or a list.
pub(crate) trait Primes {
    fn of_lane(&self, lane: usize) -> &Constants;

    /// One word for each of the most lanes that a level has.
    #[inline(always)]
    fn each(&self, word: impl Fn(&Constants) -> u64) -> [u64; 8] {
        let mut words = [0; 8];
        for (lane, slot) in words.iter_mut().enumerate() {
            *slot = word(self.of_lane(lane));
        }
        words
    }
}

impl Primes for Constants {
    #[inline(always)]
    fn of_lane(&self, _: usize) -> &Constants {
        self
    }

    #[inline(always)]
    fn each(&self, word: impl Fn(&Constants) -> u64) -> [u64; 8] {
        [word(self); 8]
    }
}

impl Constants {
    /// `value / 2^64` modulo `p`, for a value below `2^64 p`.
    #[inline(always)]
    pub fn montgomery(&self, value: u128) -> u64 {
        let multiple = (value as u64).wrapping_mul(self.p_inverse);
        let high = ((u128::from(multiple) * u128::from(self.p)) >> 64) as u64;
        let difference = ((value >> 64) as u64).wrapping_sub(high);
        difference.min(difference.wrapping_add(self.p))
    }
}
