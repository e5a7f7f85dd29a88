//! A prime field and its single elements.

use std::sync::OnceLock;

use rug::Integer;

use super::{ntt::Tables, primes};
use crate::simd::{Constants, Kernel, Level, Primes};

/// The limbs of an integer that are summed between two reductions.
const STRIDE: usize = 120;

/// The integers modulo an odd prime below 2^50. Elements are plain `u64` in `0..p`.
///
/// It is cheap to make. Tables for the NTT are built on first use and live as long as the field.
#[derive(Debug)]
pub struct Field {
    constants: Constants,
    level: Level,
    /// 2^128 modulo `p`.
    word_squared: u64,
    /// The weights of the limbs of an integer.
    limb_powers: OnceLock<Vec<u64>>,
    pub(super) tables: Tables,
}

impl Field {
    /// The field of `p`, which must be an odd prime below 2^50.
    pub fn new(p: u64) -> Self {
        Self::with_level(p, Level::current())
    }

    /// The field of a prime of the fixed sequence, which starts just below 2^50 and suits the NTT.
    pub fn nth(index: usize) -> Self {
        Self::new(primes::nth(index))
    }

    /// As [`new`](Self::new), on a given instruction set.
    pub fn with_level(p: u64, level: Level) -> Self {
        assert!(p % 2 == 1 && (3..1 << 50).contains(&p), "unfit prime {p}");
        // Newton's iteration doubles the 3 bits that are right in p, as p^2 = 1 modulo 8.
        let p_inverse = (0..5).fold(p, |x, _| {
            x.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(x)))
        });
        let reduce = |value: u128| (value % u128::from(p)) as u64;
        let square = |value: u64| reduce(u128::from(value) * u128::from(value));
        let radix = reduce(1 << level.radix_bits());
        Self {
            constants: Constants {
                p,
                p_inverse,
                radix,
                radix_squared: square(radix),
            },
            level,
            word_squared: square(reduce(1 << 64)),
            limb_powers: OnceLock::new(),
            tables: Tables::default(),
        }
    }

    /// The prime.
    #[inline]
    pub fn prime(&self) -> u64 {
        self.constants.p
    }

    /// The instruction set of this field's kernels.
    pub fn level(&self) -> Level {
        self.level
    }

    /// Runs `kernel` on this field's lanes.
    #[inline]
    pub fn run<K: Kernel>(&self, kernel: K) -> K::Output {
        self.level.run(&self.constants, kernel)
    }

    /// Runs `kernel` with the prime of `fields[i]` in lane `i`, and the last one in further lanes.
    /// There must be a field, and all of one level.
    #[inline]
    pub fn run_each<K: Kernel>(fields: &[Self], kernel: K) -> K::Output {
        fields[0].level.run(&fields, kernel)
    }

    /// `a R`, where `R` is the radix of the lanes: their product by it is the plain product by `a`.
    #[inline]
    pub fn encode(&self, a: u64) -> u64 {
        self.mul(a, self.constants.radix)
    }

    /// `R`, which is the encoded 1.
    #[inline]
    pub fn radix(&self) -> u64 {
        self.constants.radix
    }

    /// `a + b`.
    #[inline]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.prime()))
    }

    /// `a - b`.
    #[inline]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.prime()))
    }

    /// `-a`.
    #[inline]
    pub fn neg(&self, a: u64) -> u64 {
        self.sub(0, a)
    }

    /// `a b`. One of the two may be any word.
    #[inline]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        self.reduce_wide(u128::from(a) * u128::from(b))
    }

    /// The residue of a value below `2^64 p`.
    #[inline]
    fn reduce_wide(&self, value: u128) -> u64 {
        let shrunk = u128::from(self.constants.montgomery(value));
        self.constants
            .montgomery(shrunk * u128::from(self.word_squared))
    }

    /// `base^exponent`.
    pub fn pow(&self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = 1;
        while exponent > 0 {
            if exponent % 2 == 1 {
                power = self.mul(power, base);
            }
            base = self.mul(base, base);
            exponent /= 2;
        }
        power
    }

    /// `1 / a`, and 0 for 0.
    pub fn inv(&self, a: u64) -> u64 {
        let (mut r0, mut r1, mut t0, mut t1) = (self.prime(), a, 0i64, 1i64);
        while r1 != 0 {
            (r0, r1, t0, t1) = (r1, r0 % r1, t1, t0 - (r0 / r1) as i64 * t1);
        }
        if t0 < 0 {
            self.prime() - t0.unsigned_abs()
        } else {
            t0 as u64
        }
    }

    /// The residue of an integer. Linear time.
    #[inline]
    pub fn reduce(&self, value: &Integer) -> u64 {
        let magnitude = match *value.as_limbs() {
            [] => 0,
            [limb] if word(limb) < self.prime() => word(limb),
            [limb] => self.reduce_wide(word(limb).into()),
            ref limbs => self.reduce_limbs(limbs),
        };
        if value.is_negative() {
            self.neg(magnitude)
        } else {
            magnitude
        }
    }

    /// Horner's rule on many limbs at a time, so that most products need no reduction.
    fn reduce_limbs<T: Copy + Into<u64>>(&self, limbs: &[T]) -> u64 {
        let powers = self.limb_powers.get_or_init(|| {
            let base = self.reduce_wide(1 << (8 * size_of::<T>()));
            // Each carries a factor 2^128, for two of Montgomery's reductions to remove.
            self.subset_products(self.word_squared, self.squares(base), STRIDE + 1)
        });
        let (low, top) = limbs.split_at((limbs.len() - 1) / STRIDE * STRIDE);
        let mut residue = self.shrink(weighted_sum(top, powers));
        for chunk in low.as_chunks::<STRIDE>().0.iter().rev() {
            let rest = u128::from(residue) * u128::from(powers[STRIDE]);
            residue = self.shrink(weighted_sum(chunk, powers) + rest);
        }
        residue
    }

    /// `value / 2^128`, for a value below 2^127.
    #[inline]
    fn shrink(&self, value: u128) -> u64 {
        // The first reduction leaves some word, which is enough for the second.
        let word = self.constants.montgomery(value as u64 as u128) + (value >> 64) as u64;
        self.constants.montgomery(word.into())
    }

    /// `base, base^2, base^4, ...`
    pub(super) fn squares(&self, base: u64) -> impl Iterator<Item = u64> {
        std::iter::successors(Some(base), |&b| Some(self.mul(b, b)))
    }
}

impl Primes for &[Field] {
    #[inline(always)]
    fn of_lane(&self, lane: usize) -> &Constants {
        &self[lane.min(self.len() - 1)].constants
    }
}

/// The sum of each limb times its weight, in two chains of carries.
#[inline]
fn weighted_sum<T: Copy + Into<u64>>(limbs: &[T], weights: &[u64]) -> u128 {
    let weights = &weights[..limbs.len()];
    let term = |i: usize| u128::from(word(limbs[i])) * u128::from(weights[i]);
    let (mut even, mut odd, mut i) = (0, 0, 0);
    while i + 3 < limbs.len() {
        even += term(i) + term(i + 2);
        odd += term(i + 1) + term(i + 3);
        i += 4;
    }
    (i..limbs.len()).fold(even + odd, |sum, i| sum + term(i))
}

/// A limb of GMP, which has 32 bits on some targets.
#[inline]
fn word(limb: impl Into<u64>) -> u64 {
    limb.into()
}
