//! Four doubles, with AVX2 and FMA.

use std::arch::x86_64::*;

use super::float::{Doubles, Float};
use super::{DIGIT, Kernel, Primes};

pub(super) fn detected() -> bool {
    is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")
}

#[target_feature(enable = "avx2,fma")]
pub(super) fn run<K: Kernel>(primes: &impl Primes, kernel: K) -> K::Output {
    kernel.run(Float::new(Avx2, primes))
}

/// Only `run` makes one, so holding it proves that the processor has the features.
#[derive(Clone, Copy)]
struct Avx2;

impl Avx2 {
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

impl Doubles for Avx2 {
    const WIDTH: usize = 4;
    type V = __m256d;

    #[inline(always)]
    fn splat(self, bits: u64) -> __m256d {
        // SAFETY: `self` proves the features.
        unsafe { _mm256_set1_pd(f64::from_bits(bits)) }
    }

    #[inline(always)]
    fn load(self, from: &[u64]) -> __m256d {
        // SAFETY: `self` proves the features; the mask covers the slice alone.
        unsafe {
            if from.len() >= 4 {
                _mm256_loadu_pd(from.as_ptr().cast())
            } else {
                _mm256_maskload_pd(from.as_ptr().cast(), self.mask(from.len()))
            }
        }
    }

    #[inline(always)]
    fn store(self, value: __m256d, to: &mut [u64]) {
        // SAFETY: `self` proves the features; the mask covers the slice alone.
        unsafe {
            if to.len() >= 4 {
                _mm256_storeu_pd(to.as_mut_ptr().cast(), value);
            } else {
                _mm256_maskstore_pd(to.as_mut_ptr().cast(), self.mask(to.len()), value);
            }
        }
    }

    #[inline(always)]
    fn load_runs(self, from: &[u64], run: usize) -> __m256d {
        match run {
            1 => self.load(&from[..4]),
            // SAFETY: `self` proves the features.
            2 => unsafe { _mm256_permute4x64_pd::<0b01_01_00_00>(self.load(&from[..4])) },
            _ => self.splat(from[0]),
        }
    }

    #[inline(always)]
    fn exchange(self, [a, b]: [__m256d; 2], run: usize) -> [__m256d; 2] {
        // SAFETY: `self` proves the features.
        unsafe {
            match run {
                1 => [_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b)],
                _ => [
                    _mm256_permute2f128_pd::<0x20>(a, b),
                    _mm256_permute2f128_pd::<0x31>(a, b),
                ],
            }
        }
    }

    #[inline(always)]
    fn nonzero(self, a: __m256d) -> u32 {
        // SAFETY: `self` proves the features.
        unsafe { _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_NEQ_OQ>(a, _mm256_setzero_pd())) as u32 }
    }

    #[inline(always)]
    fn negative(self, a: __m256d) -> __m256d {
        // SAFETY: `self` proves the features.
        unsafe { _mm256_cmp_pd::<_CMP_LT_OQ>(a, _mm256_setzero_pd()) }
    }

    #[inline(always)]
    fn add(self, a: __m256d, b: __m256d) -> __m256d {
        // SAFETY: `self` proves the features.
        unsafe { _mm256_add_pd(a, b) }
    }

    #[inline(always)]
    fn sub(self, a: __m256d, b: __m256d) -> __m256d {
        // SAFETY: `self` proves the features.
        unsafe { _mm256_sub_pd(a, b) }
    }

    #[inline(always)]
    fn mul(self, a: __m256d, b: __m256d) -> __m256d {
        // SAFETY: `self` proves the features.
        unsafe { _mm256_mul_pd(a, b) }
    }

    #[inline(always)]
    fn mul_add(self, a: __m256d, b: __m256d, c: __m256d) -> __m256d {
        // SAFETY: `self` proves the features.
        unsafe { _mm256_fmadd_pd(a, b, c) }
    }

    #[inline(always)]
    fn mul_sub(self, a: __m256d, b: __m256d, c: __m256d) -> __m256d {
        // SAFETY: `self` proves the features.
        unsafe { _mm256_fmsub_pd(a, b, c) }
    }

    #[inline(always)]
    fn sub_mul(self, a: __m256d, b: __m256d, c: __m256d) -> __m256d {
        // SAFETY: `self` proves the features.
        unsafe { _mm256_fnmadd_pd(a, b, c) }
    }

    #[inline(always)]
    fn add_bits(self, a: __m256d, b: __m256d) -> __m256d {
        // SAFETY: `self` proves the features.
        unsafe {
            let (a, b) = (_mm256_castpd_si256(a), _mm256_castpd_si256(b));
            _mm256_castsi256_pd(_mm256_add_epi64(a, b))
        }
    }

    #[inline(always)]
    fn and_bits(self, a: __m256d, b: __m256d) -> __m256d {
        // SAFETY: `self` proves the features.
        unsafe { _mm256_and_pd(a, b) }
    }

    #[inline(always)]
    fn carry_bits(self, a: __m256d) -> __m256d {
        // SAFETY: `self` proves the features.
        unsafe { _mm256_castsi256_pd(_mm256_srli_epi64::<DIGIT>(_mm256_castpd_si256(a))) }
    }
}
