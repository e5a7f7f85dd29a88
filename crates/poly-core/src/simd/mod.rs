//! Residues modulo a prime below 2^50, several to a register, on an instruction set chosen at run
//! time. A [`Kernel`] is written once over [`Lanes`]. All `unsafe` of the project is in this module.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod scalar;

use std::sync::LazyLock;

/// The most products that a sum may hold for [`Lanes::reduce_long`].
pub const LONG_SUM: usize = 2048;

/// Arithmetic on `WIDTH` residues at once. Every value is in `0..p`.
///
/// Products are Montgomery's: `mul(a, b)` is `a b / R`, where the radix `R` depends on the level.
/// So a factor prepared by `Field::encode` gives the plain product.
pub trait Lanes: Copy {
    /// The number of lanes: 1, 4 or 8.
    const WIDTH: usize;
    /// One residue in each lane.
    type Vector: Copy;
    /// An unreduced sum of products in each lane.
    type Sum: Copy;

    /// `value` in every lane.
    fn splat(self, value: u64) -> Self::Vector;
    /// The first values of `from`; zeros where it is too short.
    fn load(self, from: &[u64]) -> Self::Vector;
    /// The first `period` values of `from`, repeated. `period` is a power of two, at most `WIDTH`.
    fn load_cycle(self, from: &[u64], period: usize) -> Self::Vector;
    /// Writes the lanes that fit into `to`.
    fn store(self, value: Self::Vector, to: &mut [u64]);
    /// `a + b`.
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `a - b`.
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The sum of the one product `a b`.
    fn product(self, a: Self::Vector, b: Self::Vector) -> Self::Sum;
    /// `sum + a b`.
    fn add_product(self, sum: Self::Sum, a: Self::Vector, b: Self::Vector) -> Self::Sum;
    /// `sum / R`, for at most three products.
    fn reduce(self, sum: Self::Sum) -> Self::Vector;
    /// `sum / R`, for at most [`LONG_SUM`] products.
    fn reduce_long(self, sum: Self::Sum) -> Self::Vector;
    /// The lanes of `a` and `b` in turn: `a0 b0 a1 b1 ...`.
    fn zip(self, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector);
    /// The inverse of [`zip`](Self::zip).
    fn unzip(self, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector);
    /// One set bit for each lane that is not zero.
    fn nonzero(self, a: Self::Vector) -> u32;

    /// `a b / R`.
    #[inline(always)]
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.reduce(self.product(a, b))
    }

    /// `(a[0] b[0] + a[1] b[1] + a[2] b[2]) / R`.
    #[inline(always)]
    fn dot3(self, a: [Self::Vector; 3], b: [Self::Vector; 3]) -> Self::Vector {
        let two = self.add_product(self.product(a[0], b[0]), a[1], b[1]);
        self.reduce(self.add_product(two, a[2], b[2]))
    }

    /// `-a`.
    #[inline(always)]
    fn neg(self, a: Self::Vector) -> Self::Vector {
        self.sub(self.splat(0), a)
    }
}

/// A computation over any [`Lanes`].
///
/// `run` and all that it calls with the lanes must be `#[inline(always)]`: only inlined code is
/// compiled for the chosen instruction set.
pub trait Kernel {
    /// What the computation returns.
    type Output;
    /// Does the computation.
    fn run<L: Lanes>(self, lanes: L) -> Self::Output;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Set {
    Scalar,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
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
        ];
        let present = sets.into_iter().filter(|&(_, present)| present);
        present.map(|(set, _)| Self(set)).collect()
    }

    /// The best level, capped by the environment variable `MPTD_SIMD`.
    pub fn current() -> Self {
        static CURRENT: LazyLock<Level> = LazyLock::new(|| {
            let cap = match std::env::var("MPTD_SIMD").as_deref() {
                Ok("scalar") => 1,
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
        }
    }

    #[inline]
    pub(crate) fn run<K: Kernel>(self, constants: &Constants, kernel: K) -> K::Output {
        match self.0 {
            Set::Scalar => kernel.run(scalar::Scalar(*constants)),
            // SAFETY: only `available` makes this level, after detecting its features.
            #[cfg(target_arch = "x86_64")]
            Set::Avx2 => unsafe { avx2::run(constants, kernel) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Set::Avx512 => unsafe { avx512::run(constants, kernel) },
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
