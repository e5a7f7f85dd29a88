//! Four lanes of AVX2 with FMA. Residues are exact doubles, and the radix is 1.

use std::arch::x86_64::*;

use super::{Constants, Kernel, Lanes};

/// Added to a double in `0..2^52`, this rounds it and leaves the integer in the low bits.
const SHIFT: f64 = (1u64 << 52) as f64;

pub(super) fn detected() -> bool {
    is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")
}

#[target_feature(enable = "avx2,fma")]
pub(super) fn run<K: Kernel>(constants: &Constants, kernel: K) -> K::Output {
    kernel.run(Avx2 {
        p: _mm256_set1_pd(constants.p as f64),
        reciprocal: _mm256_set1_pd(1.0 / constants.p as f64),
        shift: _mm256_set1_pd(SHIFT),
    })
}

/// Only `run` makes one, so holding it proves that the processor has the features.
#[derive(Clone, Copy)]
struct Avx2 {
    p: __m256d,
    reciprocal: __m256d,
    shift: __m256d,
}

impl Avx2 {
    /// Takes `-p..p` to `0..p`.
    #[inline(always)]
    fn raise(self, a: __m256d) -> __m256d {
        // SAFETY: `self` proves the features.
        unsafe {
            let negative = _mm256_cmp_pd::<_CMP_LT_OQ>(a, _mm256_setzero_pd());
            _mm256_add_pd(a, _mm256_and_pd(negative, self.p))
        }
    }

    #[inline(always)]
    fn doubles(self, words: __m256i) -> __m256d {
        // SAFETY: `self` proves the features.
        unsafe {
            let shifted = _mm256_or_pd(_mm256_castsi256_pd(words), self.shift);
            _mm256_sub_pd(shifted, self.shift)
        }
    }

    /// Selects the first `count` lanes.
    #[inline(always)]
    fn mask(self, count: usize) -> __m256i {
        // SAFETY: `self` proves the features.
        unsafe {
            let lanes = _mm256_setr_epi64x(0, 1, 2, 3);
            _mm256_cmpgt_epi64(_mm256_set1_epi64x(count as i64), lanes)
        }
    }
}

impl Lanes for Avx2 {
    const WIDTH: usize = 4;
    type Vector = __m256d;
    /// Always reduced.
    type Sum = __m256d;

    #[inline(always)]
    fn splat(self, value: u64) -> __m256d {
        // SAFETY: `self` proves the features.
        self.doubles(unsafe { _mm256_set1_epi64x(value as i64) })
    }

    #[inline(always)]
    fn load(self, from: &[u64]) -> __m256d {
        // SAFETY: `self` proves the features; the mask covers the slice alone.
        self.doubles(unsafe {
            if from.len() >= 4 {
                _mm256_loadu_si256(from.as_ptr().cast())
            } else {
                _mm256_maskload_epi64(from.as_ptr().cast(), self.mask(from.len()))
            }
        })
    }

    #[inline(always)]
    fn load_cycle(self, from: &[u64], period: usize) -> __m256d {
        match period {
            1 => self.splat(from[0]),
            2 => self.load(&[from[0], from[1], from[0], from[1]]),
            _ => self.load(&from[..4]),
        }
    }

    #[inline(always)]
    fn store(self, value: __m256d, to: &mut [u64]) {
        // SAFETY: `self` proves the features; the mask covers the slice alone.
        unsafe {
            let shifted = _mm256_add_pd(value, self.shift);
            let words = _mm256_castpd_si256(_mm256_xor_pd(shifted, self.shift));
            if to.len() >= 4 {
                _mm256_storeu_si256(to.as_mut_ptr().cast(), words);
            } else {
                _mm256_maskstore_epi64(to.as_mut_ptr().cast(), self.mask(to.len()), words);
            }
        }
    }

    #[inline(always)]
    fn add(self, a: __m256d, b: __m256d) -> __m256d {
        // SAFETY: `self` proves the features.
        self.raise(unsafe { _mm256_sub_pd(_mm256_add_pd(a, b), self.p) })
    }

    #[inline(always)]
    fn sub(self, a: __m256d, b: __m256d) -> __m256d {
        // SAFETY: `self` proves the features.
        self.raise(unsafe { _mm256_sub_pd(a, b) })
    }

    #[inline(always)]
    fn product(self, a: __m256d, b: __m256d) -> __m256d {
        // a b = high + low exactly. As a b / p < 2^50, the rounded quotient is off by less than
        // 1/2 + 1/4, so the remainder is an exact integer in -p..p.
        // SAFETY: `self` proves the features.
        self.raise(unsafe {
            let high = _mm256_mul_pd(a, b);
            let low = _mm256_fmsub_pd(a, b, high);
            let shifted = _mm256_fmadd_pd(high, self.reciprocal, self.shift);
            let quotient = _mm256_sub_pd(shifted, self.shift);
            _mm256_add_pd(_mm256_fnmadd_pd(quotient, self.p, high), low)
        })
    }

    #[inline(always)]
    fn add_product(self, sum: __m256d, a: __m256d, b: __m256d) -> __m256d {
        self.add(sum, self.product(a, b))
    }

    #[inline(always)]
    fn reduce(self, sum: __m256d) -> __m256d {
        sum
    }

    #[inline(always)]
    fn reduce_long(self, sum: __m256d) -> __m256d {
        sum
    }

    #[inline(always)]
    fn zip(self, a: __m256d, b: __m256d) -> (__m256d, __m256d) {
        // SAFETY: `self` proves the features.
        unsafe {
            let (even, odd) = (_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b));
            (
                _mm256_permute2f128_pd::<0x20>(even, odd),
                _mm256_permute2f128_pd::<0x31>(even, odd),
            )
        }
    }

    #[inline(always)]
    fn unzip(self, a: __m256d, b: __m256d) -> (__m256d, __m256d) {
        // SAFETY: `self` proves the features.
        unsafe {
            let even = _mm256_permute2f128_pd::<0x20>(a, b);
            let odd = _mm256_permute2f128_pd::<0x31>(a, b);
            (_mm256_unpacklo_pd(even, odd), _mm256_unpackhi_pd(even, odd))
        }
    }

    #[inline(always)]
    fn nonzero(self, a: __m256d) -> u32 {
        // SAFETY: `self` proves the features.
        unsafe { _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_NEQ_OQ>(a, _mm256_setzero_pd())) as u32 }
    }
}
