//! Two doubles, with NEON.

use std::arch::aarch64::*;

use super::float::{Doubles, Float};
use super::{DIGIT, Kernel, Primes};

pub(super) fn detected() -> bool {
    std::arch::is_aarch64_feature_detected!("neon")
}

#[target_feature(enable = "neon")]
pub(super) fn run<K: Kernel>(primes: &impl Primes, kernel: K) -> K::Output {
    kernel.run(Float::new(Neon, primes))
}

/// Only `run` makes one, so holding it proves that the processor has the features.
#[derive(Clone, Copy)]
struct Neon;

impl Doubles for Neon {
    const WIDTH: usize = 2;
    type V = float64x2_t;

    #[inline(always)]
    fn splat(self, bits: u64) -> float64x2_t {
        // SAFETY: `self` proves the features.
        unsafe { vdupq_n_f64(f64::from_bits(bits)) }
    }

    #[inline(always)]
    fn load(self, from: &[u64]) -> float64x2_t {
        let words = match *from {
            [] => [0; 2],
            [first] => [first, 0],
            [first, second, ..] => [first, second],
        };
        // SAFETY: `self` proves the features, and there are two words.
        unsafe { vld1q_f64(words.as_ptr().cast()) }
    }

    #[inline(always)]
    fn store(self, value: float64x2_t, to: &mut [u64]) {
        // SAFETY: `self` proves the features, and the last arm has two words.
        unsafe {
            match to {
                [] => {}
                [first] => *first = vgetq_lane_f64::<0>(value).to_bits(),
                _ => vst1q_f64(to.as_mut_ptr().cast(), value),
            }
        }
    }

    #[inline(always)]
    fn load_runs(self, from: &[u64], run: usize) -> float64x2_t {
        match run {
            1 => self.load(&from[..2]),
            _ => self.splat(from[0]),
        }
    }

    #[inline(always)]
    fn exchange(self, [a, b]: [float64x2_t; 2], _: usize) -> [float64x2_t; 2] {
        // SAFETY: `self` proves the features.
        unsafe { [vzip1q_f64(a, b), vzip2q_f64(a, b)] }
    }

    #[inline(always)]
    fn nonzero(self, a: float64x2_t) -> u32 {
        // SAFETY: `self` proves the features, and there are two weights.
        unsafe {
            let weights = vld1q_u64([1, 2].as_ptr());
            vaddvq_u64(vbicq_u64(weights, vceqzq_f64(a))) as u32
        }
    }

    #[inline(always)]
    fn negative(self, a: float64x2_t) -> float64x2_t {
        // SAFETY: `self` proves the features.
        unsafe { vreinterpretq_f64_u64(vcltzq_f64(a)) }
    }

    #[inline(always)]
    fn add(self, a: float64x2_t, b: float64x2_t) -> float64x2_t {
        // SAFETY: `self` proves the features.
        unsafe { vaddq_f64(a, b) }
    }

    #[inline(always)]
    fn sub(self, a: float64x2_t, b: float64x2_t) -> float64x2_t {
        // SAFETY: `self` proves the features.
        unsafe { vsubq_f64(a, b) }
    }

    #[inline(always)]
    fn mul(self, a: float64x2_t, b: float64x2_t) -> float64x2_t {
        // SAFETY: `self` proves the features.
        unsafe { vmulq_f64(a, b) }
    }

    #[inline(always)]
    fn mul_add(self, a: float64x2_t, b: float64x2_t, c: float64x2_t) -> float64x2_t {
        // SAFETY: `self` proves the features.
        unsafe { vfmaq_f64(c, a, b) }
    }

    #[inline(always)]
    fn mul_sub(self, a: float64x2_t, b: float64x2_t, c: float64x2_t) -> float64x2_t {
        // SAFETY: `self` proves the features.
        unsafe { vfmaq_f64(vnegq_f64(c), a, b) }
    }

    #[inline(always)]
    fn sub_mul(self, a: float64x2_t, b: float64x2_t, c: float64x2_t) -> float64x2_t {
        // SAFETY: `self` proves the features.
        unsafe { vfmsq_f64(c, a, b) }
    }

    #[inline(always)]
    fn add_bits(self, a: float64x2_t, b: float64x2_t) -> float64x2_t {
        // SAFETY: `self` proves the features.
        unsafe {
            let (a, b) = (vreinterpretq_u64_f64(a), vreinterpretq_u64_f64(b));
            vreinterpretq_f64_u64(vaddq_u64(a, b))
        }
    }

    #[inline(always)]
    fn and_bits(self, a: float64x2_t, b: float64x2_t) -> float64x2_t {
        // SAFETY: `self` proves the features.
        unsafe {
            let (a, b) = (vreinterpretq_u64_f64(a), vreinterpretq_u64_f64(b));
            vreinterpretq_f64_u64(vandq_u64(a, b))
        }
    }

    #[inline(always)]
    fn carry_bits(self, a: float64x2_t) -> float64x2_t {
        // SAFETY: `self` proves the features.
        unsafe { vreinterpretq_f64_u64(vshrq_n_u64::<DIGIT>(vreinterpretq_u64_f64(a))) }
    }
}
