//! One lane, with the radix 2^64.
//!
//! Residues are in `0..p`. Loose ones are in `0..4p` after a split and in `0..2p` after a merge.

use super::{Centred, Constants, DIGIT, Lanes};

#[derive(Clone, Copy)]
pub(super) struct Scalar(pub Constants);

impl Scalar {
    /// Takes `0..4p` to `0..2p`.
    #[inline(always)]
    fn trim_loose(self, a: u64) -> u64 {
        a.min(a.wrapping_sub(2 * self.0.p))
    }

    /// `a t / R` in `0..2p`.
    #[inline(always)]
    fn twist(self, a: u64, t: u64) -> u64 {
        let multiple = a.wrapping_mul(t.wrapping_mul(self.0.p_inverse));
        let high = |a, b| (self.product(a, b) >> 64) as u64;
        high(a, t) + self.0.p - high(multiple, self.0.p)
    }
}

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
    fn fetch_runs(self, from: &[u64], _: usize) -> u64 {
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
    fn mul(self, a: u64, b: u64) -> u64 {
        self.0.montgomery(self.product(a, b))
    }

    #[inline(always)]
    fn dot2(self, a: [u64; 2], b: [u64; 2]) -> u64 {
        self.reduce_long(self.product(a[0], b[0]) + self.product(a[1], b[1]))
    }

    #[inline(always)]
    fn dot3(self, a: [Centred<Self>; 3], b: [u64; 3]) -> u64 {
        let two = self.product(a[0].0, b[0]) + self.product(a[1].0, b[1]);
        self.reduce_long(two + self.product(a[2].0, b[2]))
    }

    #[inline(always)]
    fn encode(self, a: u64) -> u64 {
        self.mul(a, self.0.radix_squared)
    }

    #[inline(always)]
    fn reduce_long(self, sum: u128) -> u64 {
        self.0.montgomery(sum)
    }

    #[inline(always)]
    fn carry(self, sum: u128) -> (u64, u128) {
        (sum as u64 % (1 << DIGIT), sum >> DIGIT)
    }

    #[inline(always)]
    fn split(self, [a, b]: [u64; 2], t: Centred<Self>, _: bool) -> [u64; 2] {
        let (a, b) = (self.trim_loose(a), self.twist(b, t.0));
        [a + b, a + 2 * self.0.p - b]
    }

    #[inline(always)]
    fn merge(self, [a, b]: [u64; 2], t: Centred<Self>, _: bool) -> [u64; 2] {
        let difference = a + 2 * self.0.p - b;
        [self.trim_loose(a + b), self.twist(difference, t.0)]
    }

    #[inline(always)]
    fn settle(self, a: u64) -> u64 {
        self.add(self.trim_loose(a), 0)
    }

    #[inline(always)]
    fn exchange(self, pair: [u64; 2], _: usize) -> [u64; 2] {
        pair
    }

    #[inline(always)]
    fn nonzero(self, a: u64) -> u32 {
        u32::from(a != 0)
    }
}
