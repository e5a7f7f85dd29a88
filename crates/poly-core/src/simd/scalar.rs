//! One lane, with the radix 2^64.

use super::{Constants, Lanes};

#[derive(Clone, Copy)]
pub(super) struct Scalar(pub Constants);

impl Lanes for Scalar {
    const WIDTH: usize = 1;
    type Vector = u64;
    type Sum = u128;

    #[inline(always)]
    fn splat(self, value: u64) -> u64 {
        value
    }

    #[inline(always)]
    fn load(self, from: &[u64]) -> u64 {
        from.first().copied().unwrap_or(0)
    }

    #[inline(always)]
    fn load_cycle(self, from: &[u64], _: usize) -> u64 {
        from[0]
    }

    #[inline(always)]
    fn store(self, value: u64, to: &mut [u64]) {
        if let Some(first) = to.first_mut() {
            *first = value;
        }
    }

    #[inline(always)]
    fn add(self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.0.p))
    }

    #[inline(always)]
    fn sub(self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.0.p))
    }

    #[inline(always)]
    fn product(self, a: u64, b: u64) -> u128 {
        u128::from(a) * u128::from(b)
    }

    #[inline(always)]
    fn add_product(self, sum: u128, a: u64, b: u64) -> u128 {
        sum + self.product(a, b)
    }

    #[inline(always)]
    fn reduce(self, sum: u128) -> u64 {
        self.0.montgomery(sum)
    }

    #[inline(always)]
    fn reduce_long(self, sum: u128) -> u64 {
        self.0.montgomery(sum)
    }

    #[inline(always)]
    fn zip(self, a: u64, b: u64) -> (u64, u64) {
        (a, b)
    }

    #[inline(always)]
    fn unzip(self, a: u64, b: u64) -> (u64, u64) {
        (a, b)
    }

    #[inline(always)]
    fn nonzero(self, a: u64) -> u32 {
        u32::from(a != 0)
    }
}
