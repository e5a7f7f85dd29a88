//! The kernels of the transform in [`ntt`](super::ntt).

use std::ops::Range;

use crate::simd::{Centred, Kernel, Lanes, Parked, park_all, zip};

/// Blocks of `2^CACHED` points go through all their levels at once, within the first cache.
const CACHED: u32 = 11;

/// Evaluates a polynomial at some of the points.
pub(super) struct Forward<'a> {
    pub coeffs: &'a [u64],
    pub points: Range<usize>,
    pub twiddles: &'a [u64],
    pub values: &'a mut [u64],
}

impl Kernel for Forward<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        // The polynomial is its own remainder in every block that is long enough.
        let size = self.coeffs.len().next_power_of_two().max(2 * L::WIDTH);
        let (count, levels) = (self.points.len(), size.ilog2());
        let values = &mut self.values[..round_up(count, size)];
        let (first, others) = values.split_at_mut(size);
        park_all(lanes, self.coeffs, first);
        for block in others.chunks_exact_mut(size) {
            let vectors = block.chunks_exact_mut(L::WIDTH);
            for (to, from) in zip(vectors, first.chunks_exact(L::WIDTH)) {
                lanes.park(lanes.fetch(from), to);
            }
        }
        for (piece, bits) in [
            (count, CACHED..levels),
            (1 << CACHED, 0..levels.min(CACHED)),
        ] {
            for at in (0..count).step_by(piece) {
                for bit in bits.clone().rev() {
                    let len = round_up(piece.min(count - at), 2 << bit);
                    let twiddles = &self.twiddles[(self.points.start + at) >> (bit + 1)..];
                    let values = &mut values[at..at + len];
                    if (levels - bit) % 4 == 0 {
                        level::<L, true, true>(lanes, values, 1 << bit, twiddles);
                    } else {
                        level::<L, true, false>(lanes, values, 1 << bit, twiddles);
                    }
                }
            }
        }
    }
}

/// Turns the values of a whole block into the words of its polynomial, times the block's size.
pub(super) struct Inverse<'a> {
    pub values: &'a mut [u64],
    /// The block's first point.
    pub start: usize,
    pub twiddles: &'a [u64],
    /// An encoded factor for the result.
    pub scale: u64,
}

impl Kernel for Inverse<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let levels = self.values.len().ilog2();
        for bits in [0..levels.min(CACHED), CACHED..levels] {
            for (i, values) in self.values.chunks_exact_mut(1 << bits.end).enumerate() {
                for bit in bits.clone() {
                    let twiddles = &self.twiddles[(self.start + (i << bits.end)) >> (bit + 1)..];
                    if bit % 2 == 1 {
                        level::<L, false, true>(lanes, values, 1 << bit, twiddles);
                    } else {
                        level::<L, false, false>(lanes, values, 1 << bit, twiddles);
                    }
                }
            }
        }
        let scale = lanes.splat(self.scale);
        for words in self.values.chunks_exact_mut(L::WIDTH) {
            lanes.store(lanes.mul(lanes.fetch(words), scale), words);
        }
    }
}

/// The next multiple of a power of two.
#[inline(always)]
fn round_up(n: usize, power: usize) -> usize {
    (n + power - 1) & !(power - 1)
}

/// The butterflies between values that are `half` apart. Short blocks get loops of their own.
#[inline(always)]
fn level<L: Lanes, const SPLIT: bool, const TIDY: bool>(
    lanes: L,
    values: &mut [u64],
    half: usize,
    twiddles: &[u64],
) {
    match half {
        1 => blocks::<L, SPLIT, TIDY>(lanes, values, 1, twiddles),
        2 => blocks::<L, SPLIT, TIDY>(lanes, values, 2, twiddles),
        4 => blocks::<L, SPLIT, TIDY>(lanes, values, 4, twiddles),
        8 => blocks::<L, SPLIT, TIDY>(lanes, values, 8, twiddles),
        16 => blocks::<L, SPLIT, TIDY>(lanes, values, 16, twiddles),
        _ => blocks::<L, SPLIT, TIDY>(lanes, values, half, twiddles),
    }
}

/// Where `half` is less than a vector, an exchange brings the partners into one lane.
#[inline(always)]
fn blocks<L: Lanes, const SPLIT: bool, const TIDY: bool>(
    lanes: L,
    values: &mut [u64],
    half: usize,
    twiddles: &[u64],
) {
    let (within, reach) = (half < L::WIDTH, half.max(L::WIDTH));
    let (mut rest, mut twiddles) = (values, twiddles);
    while let Some((block, others)) = rest.split_at_mut_checked(2 * reach) {
        let t = Centred(lanes.fetch_runs(twiddles, half.min(L::WIDTH)));
        (rest, twiddles) = (others, &twiddles[reach / half..]);
        let (low, high) = block.split_at_mut(reach);
        let high = high.chunks_exact_mut(L::WIDTH);
        for (low, high) in zip(low.chunks_exact_mut(L::WIDTH), high) {
            let pair = [lanes.fetch(low), lanes.fetch(high)];
            let [mut a, mut b] = match (SPLIT, within) {
                (true, true) => lanes.split(lanes.exchange(pair, half), t, TIDY),
                (true, false) => lanes.split(pair, t, TIDY),
                (false, true) => lanes.exchange(lanes.merge(pair, t, TIDY), half),
                (false, false) => lanes.merge(pair, t, TIDY),
            };
            if SPLIT && half == 1 {
                (a, b) = (lanes.settle(a), lanes.settle(b));
            }
            lanes.park(a, low);
            lanes.park(b, high);
        }
    }
}

/// Centres parked vectors.
pub(super) struct Centre(pub Parked);

impl Kernel for Centre {
    type Output = Parked;

    #[inline(always)]
    fn run<L: Lanes>(mut self, lanes: L) -> Parked {
        for words in self.0.chunks_exact_mut(L::WIDTH) {
            lanes.park(lanes.centre(lanes.fetch(words)).0, words);
        }
        self.0
    }
}

/// For parked `a`, encoded `c` and parked `b`, replaces `b` by `a - c b`.
pub(super) struct Difference<'a>(pub &'a [u64], pub u64, pub &'a mut [u64]);

impl Kernel for Difference<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let Difference(a, c, b) = self;
        let c = lanes.splat(c);
        for (b, a) in zip(b.chunks_exact_mut(L::WIDTH), a.chunks_exact(L::WIDTH)) {
            lanes.park(lanes.sub(lanes.fetch(a), lanes.mul(lanes.fetch(b), c)), b);
        }
    }
}
