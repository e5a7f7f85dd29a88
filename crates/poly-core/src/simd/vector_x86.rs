//! The [`Floats`] of AVX2 with FMA, in two registers, and of AVX-512, in one.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::vector::{Block, Floats, Operation, Vector};

/// Only a level that was detected makes one.
#[derive(Clone, Copy)]
pub struct Avx2(pub(super) ());

/// Only a level that was detected makes one.
#[derive(Clone, Copy)]
pub struct Avx512(pub(super) ());

/// The part of an implementation that only moves bits.
macro_rules! registers {
    ($registers:ty, $features:literal) => {
        type Registers = $registers;

        #[inline]
        fn enable<T>(self, job: impl FnOnce() -> T) -> T {
            #[target_feature(enable = $features)]
            fn run<T>(job: impl FnOnce() -> T) -> T {
                job()
            }
            // SAFETY: `self` proves the features.
            unsafe { run(job) }
        }

        #[inline(always)]
        fn load(self, block: &Block) -> Vector<Self> {
            // SAFETY: both types are eight doubles.
            Vector(self, unsafe { transmute::<Block, $registers>(*block) })
        }

        #[inline(always)]
        fn store(self, a: $registers) -> Block {
            // SAFETY: both types are eight doubles.
            unsafe { transmute::<$registers, Block>(a) }
        }
    };
}

impl Avx2 {
    #[inline(always)]
    fn half(self, operation: Operation, a: __m256d, b: __m256d, c: __m256d) -> __m256d {
        // SAFETY: `self` proves the features.
        unsafe {
            match operation {
                Operation::Add => _mm256_add_pd(a, b),
                Operation::Sub => _mm256_sub_pd(a, b),
                Operation::Mul => _mm256_mul_pd(a, b),
                Operation::Div => _mm256_div_pd(a, b),
                Operation::MulAdd => _mm256_fmadd_pd(a, b, c),
                Operation::Max => _mm256_max_pd(a, b),
                Operation::Min => _mm256_min_pd(a, b),
                Operation::Select => {
                    _mm256_blendv_pd(c, b, _mm256_cmp_pd::<_CMP_GT_OQ>(a, _mm256_setzero_pd()))
                }
                Operation::Raise => {
                    _mm256_castsi256_pd(_mm256_slli_epi64::<52>(_mm256_castpd_si256(a)))
                }
            }
        }
    }
}

impl Floats for Avx2 {
    registers!([__m256d; 2], "avx2,fma");

    #[inline(always)]
    fn apply(self, operation: Operation, [a, b, c]: [[__m256d; 2]; 3]) -> [__m256d; 2] {
        [
            self.half(operation, a[0], b[0], c[0]),
            self.half(operation, a[1], b[1], c[1]),
        ]
    }

    #[inline(always)]
    fn any_positive(self, [a, b]: [__m256d; 2]) -> bool {
        // SAFETY: `self` proves the features.
        unsafe {
            let a = _mm256_cmp_pd::<_CMP_GT_OQ>(a, _mm256_setzero_pd());
            let b = _mm256_cmp_pd::<_CMP_GT_OQ>(b, _mm256_setzero_pd());
            _mm256_movemask_pd(_mm256_or_pd(a, b)) != 0
        }
    }
}

impl Avx512 {
    #[inline(always)]
    fn positive(self, a: __m512d) -> __mmask8 {
        // SAFETY: `self` proves the features.
        unsafe { _mm512_cmp_pd_mask::<_CMP_GT_OQ>(a, _mm512_setzero_pd()) }
    }
}

impl Floats for Avx512 {
    registers!(__m512d, "avx512f");

    #[inline(always)]
    fn apply(self, operation: Operation, [a, b, c]: [__m512d; 3]) -> __m512d {
        // SAFETY: `self` proves the features.
        unsafe {
            match operation {
                Operation::Add => _mm512_add_pd(a, b),
                Operation::Sub => _mm512_sub_pd(a, b),
                Operation::Mul => _mm512_mul_pd(a, b),
                Operation::Div => _mm512_div_pd(a, b),
                Operation::MulAdd => _mm512_fmadd_pd(a, b, c),
                Operation::Max => _mm512_max_pd(a, b),
                Operation::Min => _mm512_min_pd(a, b),
                Operation::Select => _mm512_mask_blend_pd(self.positive(a), c, b),
                Operation::Raise => {
                    _mm512_castsi512_pd(_mm512_slli_epi64::<52>(_mm512_castpd_si512(a)))
                }
            }
        }
    }

    #[inline(always)]
    fn any_positive(self, a: __m512d) -> bool {
        self.positive(a) != 0
    }
}
