//! Eight lanes of AVX-512 IFMA, with the radix 2^52.

use std::arch::x86_64::*;

use super::{Constants, Kernel, Lanes};

pub(super) fn detected() -> bool {
    is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512ifma")
}

#[target_feature(enable = "avx512f,avx512ifma")]
pub(super) fn run<K: Kernel>(constants: &Constants, kernel: K) -> K::Output {
    kernel.run(Avx512 {
        p: _mm512_set1_epi64(constants.p as i64),
        p_inverse: _mm512_set1_epi64(constants.p_inverse as i64),
        radix: _mm512_set1_epi64(constants.radix as i64),
        radix_squared: _mm512_set1_epi64(constants.radix_squared as i64),
    })
}

/// Only `run` makes one, so holding it proves that the processor has the features.
#[derive(Clone, Copy)]
struct Avx512 {
    p: __m512i,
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
    fn load_cycle(self, from: &[u64], period: usize) -> __m512i {
        // SAFETY: `self` proves the features; each arm reads the subslice that it checks.
        unsafe {
            match period {
                1 => self.splat(from[0]),
                2 => _mm512_broadcast_i32x4(_mm_loadu_si128(from[..2].as_ptr().cast())),
                4 => _mm512_broadcast_i64x4(_mm256_loadu_si256(from[..4].as_ptr().cast())),
                _ => self.load(&from[..8]),
            }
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
    fn reduce(self, (low, high): Self::Sum) -> __m512i {
        // SAFETY: `self` proves the features.
        let high = unsafe { _mm512_add_epi64(high, _mm512_srli_epi64::<52>(low)) };
        self.montgomery(low, high)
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
    fn zip(self, a: __m512i, b: __m512i) -> (__m512i, __m512i) {
        // SAFETY: `self` proves the features.
        unsafe {
            (
                _mm512_permutex2var_epi64(a, _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11), b),
                _mm512_permutex2var_epi64(a, _mm512_setr_epi64(4, 12, 5, 13, 6, 14, 7, 15), b),
            )
        }
    }

    #[inline(always)]
    fn unzip(self, a: __m512i, b: __m512i) -> (__m512i, __m512i) {
        // SAFETY: `self` proves the features.
        unsafe {
            (
                _mm512_permutex2var_epi64(a, _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14), b),
                _mm512_permutex2var_epi64(a, _mm512_setr_epi64(1, 3, 5, 7, 9, 11, 13, 15), b),
            )
        }
    }

    #[inline(always)]
    fn nonzero(self, a: __m512i) -> u32 {
        // SAFETY: `self` proves the features.
        u32::from(unsafe { _mm512_test_epi64_mask(a, a) })
    }
}
