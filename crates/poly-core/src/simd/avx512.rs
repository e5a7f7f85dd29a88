//! Eight lanes of AVX-512 IFMA, with the radix 2^52.
//!
//! Residues are in `0..p`. Loose ones are in `0..4p` after a split and in `0..2p` after a merge
//! (Harvey's butterflies), so they fit the 52 bits of a factor.

use std::arch::x86_64::*;

use super::{Centred, DIGIT, Kernel, Lanes, Primes};

pub(super) fn detected() -> bool {
    is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512ifma")
}

#[target_feature(enable = "avx512f,avx512ifma")]
pub(super) fn run<K: Kernel>(primes: &impl Primes, kernel: K) -> K::Output {
    let vector = |w: [u64; 8]| {
        let lane = |i: usize| w[i].cast_signed();
        _mm512_setr_epi64(
            lane(0),
            lane(1),
            lane(2),
            lane(3),
            lane(4),
            lane(5),
            lane(6),
            lane(7),
        )
    };
    kernel.run(Avx512 {
        p: vector(primes.each(|c| c.p)),
        twice_p: vector(primes.each(|c| 2 * c.p)),
        p_inverse: vector(primes.each(|c| c.p_inverse)),
        radix: vector(primes.each(|c| c.radix)),
        radix_squared: vector(primes.each(|c| c.radix_squared)),
    })
}

/// Only `run` makes one, so holding it proves that the processor has the features.
#[derive(Clone, Copy)]
struct Avx512 {
    p: __m512i,
    twice_p: __m512i,
    p_inverse: __m512i,
    radix: __m512i,
    radix_squared: __m512i,
}

impl Avx512 {
    /// Takes `0..2p` to `0..p`.
    #[inline(always)]
    fn trim(self, a: __m512i) -> __m512i {
        // SAFETY: `self` proves the features.
        unsafe { _mm512_min_epu64(a, _mm512_sub_epi64(a, self.p)) }
    }

    /// Takes `0..4p` to `0..2p`.
    #[inline(always)]
    fn trim_loose(self, a: __m512i) -> __m512i {
        // SAFETY: `self` proves the features.
        unsafe { _mm512_min_epu64(a, _mm512_sub_epi64(a, self.twice_p)) }
    }

    /// `a t / R` in `0..2p`, for `a` below `R`. A loop over `a` computes `t / p` once.
    #[inline(always)]
    fn twist(self, a: __m512i, t: __m512i) -> __m512i {
        // SAFETY: `self` proves the features.
        unsafe {
            let zero = self.splat(0);
            let ratio = _mm512_madd52lo_epu64(zero, t, self.p_inverse);
            let multiple = _mm512_madd52lo_epu64(zero, a, ratio);
            let high = _mm512_madd52hi_epu64(self.p, a, t);
            _mm512_sub_epi64(high, _mm512_madd52hi_epu64(zero, multiple, self.p))
        }
    }

    /// `a + b` and `a - b + 2p`, for both in `0..2p`.
    #[inline(always)]
    fn sum_and_difference(self, a: __m512i, b: __m512i) -> [__m512i; 2] {
        // SAFETY: `self` proves the features.
        unsafe {
            let raised = _mm512_add_epi64(a, self.twice_p);
            [_mm512_add_epi64(a, b), _mm512_sub_epi64(raised, b)]
        }
    }

    /// `sum / R`, for at most three products.
    #[inline(always)]
    fn reduce(self, (low, high): (__m512i, __m512i)) -> __m512i {
        // SAFETY: `self` proves the features.
        let high = unsafe { _mm512_add_epi64(high, _mm512_srli_epi64::<52>(low)) };
        self.montgomery(low, high)
    }

    /// `(low mod R + high R) / R`, for `high` below `p`.
    #[inline(always)]
    fn montgomery(self, low: __m512i, high: __m512i) -> __m512i {
        // SAFETY: `self` proves the features.
        unsafe {
            let multiple = _mm512_madd52lo_epu64(self.splat(0), low, self.p_inverse);
            self.sub(high, _mm512_madd52hi_epu64(self.splat(0), multiple, self.p))
        }
    }
}

impl Lanes for Avx512 {
    const WIDTH: usize = 8;
    type Vector = __m512i;
    /// The sums of the low and of the high 52 bits of the products.
    type Sum = (__m512i, __m512i);

    #[inline(always)]
    fn splat(self, value: u64) -> __m512i {
        // SAFETY: `self` proves the features.
        unsafe { _mm512_set1_epi64(value as i64) }
    }

    #[inline(always)]
    fn load(self, from: &[u64]) -> __m512i {
        // SAFETY: `self` proves the features; the mask covers the slice alone.
        unsafe {
            if from.len() >= 8 {
                _mm512_loadu_si512(from.as_ptr().cast())
            } else {
                _mm512_maskz_loadu_epi64((1 << from.len()) - 1, from.as_ptr().cast())
            }
        }
    }

    #[inline(always)]
    fn fetch_runs(self, from: &[u64], run: usize) -> __m512i {
        if run == 8 {
            return self.splat(from[0]);
        }
        // SAFETY: `self` proves the features.
        unsafe {
            let lanes = _mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7);
            let sources = _mm512_srlv_epi64(lanes, self.splat(run.ilog2().into()));
            _mm512_permutexvar_epi64(sources, self.fetch(from))
        }
    }

    #[inline(always)]
    fn store(self, value: __m512i, to: &mut [u64]) {
        // SAFETY: `self` proves the features; the mask covers the slice alone.
        unsafe {
            if to.len() >= 8 {
                _mm512_storeu_si512(to.as_mut_ptr().cast(), value);
            } else {
                _mm512_mask_storeu_epi64(to.as_mut_ptr().cast(), (1 << to.len()) - 1, value);
            }
        }
    }

    #[inline(always)]
    fn add(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves the features.
        self.trim(unsafe { _mm512_add_epi64(a, b) })
    }

    #[inline(always)]
    fn sub(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves the features.
        unsafe {
            let difference = _mm512_sub_epi64(a, b);
            _mm512_min_epu64(difference, _mm512_add_epi64(difference, self.p))
        }
    }

    #[inline(always)]
    fn product(self, a: __m512i, b: __m512i) -> Self::Sum {
        self.add_product((self.splat(0), self.splat(0)), a, b)
    }

    #[inline(always)]
    fn add_product(self, (low, high): Self::Sum, a: __m512i, b: __m512i) -> Self::Sum {
        // SAFETY: `self` proves the features.
        unsafe {
            (
                _mm512_madd52lo_epu64(low, a, b),
                _mm512_madd52hi_epu64(high, a, b),
            )
        }
    }

    #[inline(always)]
    fn dot2(self, a: [__m512i; 2], b: [__m512i; 2]) -> __m512i {
        self.reduce(self.add_product(self.product(a[0], b[0]), a[1], b[1]))
    }

    #[inline(always)]
    fn dot3(self, a: [Centred<Self>; 3], b: [__m512i; 3]) -> __m512i {
        let two = self.add_product(self.product(a[0].0, b[0]), a[1].0, b[1]);
        self.reduce(self.add_product(two, a[2].0, b[2]))
    }

    #[inline(always)]
    fn encode(self, a: __m512i) -> __m512i {
        self.trim(self.twist(a, self.radix_squared))
    }

    #[inline(always)]
    fn mul(self, a: __m512i, b: __m512i) -> __m512i {
        let (low, high) = self.product(a, b);
        self.montgomery(low, high)
    }

    #[inline(always)]
    fn reduce_long(self, (low, high): Self::Sum) -> __m512i {
        // With the sum as d0 + d1 R + d2 R^2 in digits of 52 bits, put residues for R and R^2.
        // The new sum is at most R (p - 1) + 2^12 p + R, so its quotient by R is below 2p.
        // SAFETY: `self` proves the features.
        unsafe {
            let high = _mm512_add_epi64(high, _mm512_srli_epi64::<52>(low));
            let d0 = _mm512_and_si512(low, self.splat((1 << 52) - 1));
            let sum = self.add_product((d0, self.splat(0)), high, self.radix);
            let d2 = _mm512_srli_epi64::<52>(high);
            let (low, high) = self.add_product(sum, d2, self.radix_squared);
            let high = _mm512_add_epi64(high, _mm512_srli_epi64::<52>(low));
            self.montgomery(low, self.trim(high))
        }
    }

    #[inline(always)]
    fn carry(self, (low, high): Self::Sum) -> (__m512i, Self::Sum) {
        // The low parts add up to less than 2^63, and the last carry is below 2^62.
        // SAFETY: `self` proves the features.
        unsafe {
            let high = _mm512_slli_epi64::<{ 52 - DIGIT as u32 }>(high);
            let rest = _mm512_add_epi64(high, _mm512_srli_epi64::<{ DIGIT as u32 }>(low));
            let digit = _mm512_and_si512(low, self.splat((1 << DIGIT) - 1));
            (digit, (rest, self.splat(0)))
        }
    }

    #[inline(always)]
    fn split(self, [a, b]: [__m512i; 2], t: Centred<Self>, _: bool) -> [__m512i; 2] {
        self.sum_and_difference(self.trim_loose(a), self.twist(b, t.0))
    }

    #[inline(always)]
    fn merge(self, [a, b]: [__m512i; 2], t: Centred<Self>, _: bool) -> [__m512i; 2] {
        let [sum, difference] = self.sum_and_difference(a, b);
        [self.trim_loose(sum), self.twist(difference, t.0)]
    }

    #[inline(always)]
    fn settle(self, a: __m512i) -> __m512i {
        self.trim(self.trim_loose(a))
    }

    #[inline(always)]
    fn exchange(self, [a, b]: [__m512i; 2], run: usize) -> [__m512i; 2] {
        // SAFETY: `self` proves the features.
        unsafe {
            let (even, odd) = match run {
                1 => return [_mm512_unpacklo_epi64(a, b), _mm512_unpackhi_epi64(a, b)],
                2 => ([0, 1, 8, 9, 4, 5, 12, 13], [2, 3, 10, 11, 6, 7, 14, 15]),
                _ => ([0, 1, 2, 3, 8, 9, 10, 11], [4, 5, 6, 7, 12, 13, 14, 15]),
            };
            [
                _mm512_permutex2var_epi64(a, self.load(&even), b),
                _mm512_permutex2var_epi64(a, self.load(&odd), b),
            ]
        }
    }

    #[inline(always)]
    fn nonzero(self, a: __m512i) -> u32 {
        // SAFETY: `self` proves the features.
        u32::from(unsafe { _mm512_test_epi64_mask(a, a) })
    }
}
