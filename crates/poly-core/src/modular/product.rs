//! Products of polynomials over a prime field.

use std::ops::Range;
use std::sync::{Arc, LazyLock, OnceLock};

use rug::Integer;

use super::{Field, ModPoly, ntt::GRAIN};
use crate::simd::{Kernel, LONG_SUM, Lanes, Parked, zip};
use crate::{UniPoly, thresholds, work};

impl ModPoly {
    /// The product, in `O(n log n)`.
    #[must_use]
    pub fn mul(&self, other: &Self, field: &Field) -> Self {
        let all = 0..(self.len() + other.len()).saturating_sub(1);
        Self::new(field.product(self.coeffs(), other.coeffs(), all))
    }

    /// The power.
    #[must_use]
    pub fn pow(&self, exponent: usize, field: &Field) -> Self {
        let Some(top) = exponent.checked_ilog2() else {
            return Self::one();
        };
        (0..top).rev().fold(self.clone(), |power, bit| {
            let square = power.mul(&power, field);
            if exponent >> bit & 1 == 1 {
                square.mul(self, field)
            } else {
                square
            }
        })
    }
}

/// The points for a product of `len` terms. Coarse steps keep the truncated transform efficient.
fn points_for(len: usize) -> usize {
    len.next_multiple_of((len.next_power_of_two() / 8).max(GRAIN))
}

/// A factor of several products. It keeps the values from its first transform.
#[derive(Clone, Debug, Default)]
pub(super) struct Operand {
    pub poly: ModPoly,
    values: OnceLock<Arc<Parked>>,
}

impl From<ModPoly> for Operand {
    fn from(poly: ModPoly) -> Self {
        let values = OnceLock::new();
        Self { poly, values }
    }
}

impl Operand {
    /// The values at the first `count` points, or at more.
    fn values(&self, count: usize, field: &Field) -> Arc<Parked> {
        let transform = || Arc::new(field.transform(self.poly.coeffs(), count));
        match self.values.get_or_init(transform) {
            kept if kept.len() >= count => Arc::clone(kept),
            _ => transform(),
        }
    }

    /// The product with `other`, modulo the polynomial whose roots are the first `count` points.
    /// That is `x^count - 1` for a power of two.
    pub fn wrapped_product(&self, other: &[u64], count: usize, field: &Field) -> Vec<u64> {
        let values = field.transform(other, count);
        field.pointwise(values, &self.values(count, field), None)
    }
}

impl Field {
    /// The coefficients of `a b` whose powers are in `range`.
    pub fn product(&self, a: &[u64], b: &[u64], range: Range<usize>) -> Vec<u64> {
        let (a, b) = (&a[..a.len().min(range.end)], &b[..b.len().min(range.end)]);
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        if short.is_empty() {
            return vec![0; range.len()];
        }
        if short.len() < thresholds::ntt_product(self.level().width()) {
            return self.run(Schoolbook { short, long, range });
        }
        let mut all = self.long_product(short, long, &range);
        all.resize(range.end, 0);
        all.drain(..range.start);
        all
    }

    /// The first coefficients of the product, of which those in `range` are right.
    fn long_product(&self, short: &[u64], long: &[u64], range: &Range<usize>) -> Vec<u64> {
        static ROOMY: LazyLock<Field> = LazyLock::new(|| Field::nth(0));
        // Modulo x^n - 1 the top terms wrap round, which does no harm below the range.
        let len = short.len() + long.len() - 1;
        let cycle = range.end.max(len.saturating_sub(range.start));
        let count = points_for(len).min(cycle.next_power_of_two());
        if self.has_transform(count) {
            let values = self.transform(short, count);
            let others = match std::ptr::eq(short, long) {
                true => Parked::copy_of(&values),
                false => self.transform(long, count),
            };
            return self.pointwise(values, &others, None);
        }
        // This prime has no transform: multiply over the integers.
        let bound = u128::from(self.prime()).pow(2) * short.len() as u128;
        if bound < u128::from(ROOMY.prime()) && ROOMY.has_transform(count) {
            let mut exact = ROOMY.long_product(short, long, range);
            // The lanes reduce any factor below 2^50.
            self.scale_slice(&mut exact, 1);
            return exact;
        }
        work::checkpoint();
        let lift = |a: &[u64]| UniPoly::new(a.iter().map(|&c| Integer::from(c)).collect());
        (lift(short) * lift(long)).reduce(self).into_coeffs()
    }

    /// The points for a result of `len` terms, if the NTT pays for a shorter factor of `short` terms
    /// whose transform is shared.
    pub(super) fn shared_points(&self, short: usize, len: usize) -> Option<usize> {
        let (count, least) = (
            points_for(len),
            thresholds::ntt_product(self.level().width()),
        );
        (3 * short >= 2 * least && self.has_transform(count)).then_some(count)
    }

    /// `a[0] b[0] + a[1] b[1]`, which is known to have at most `len` terms.
    pub(super) fn dot(&self, a: [&Operand; 2], b: [&Operand; 2], len: usize) -> ModPoly {
        let lens = [0, 1].map(|i| [a[i].poly.len(), b[i].poly.len()]);
        let short = lens.iter().fold(0, |most, &[a, b]| most.max(a.min(b)));
        let len = len.min(lens.iter().fold(1, |most, [a, b]| most.max(a + b)) - 1);
        let Some(count) = self.shared_points(short, len.max(1)) else {
            let product = |i: usize| self.product(a[i].poly.coeffs(), b[i].poly.coeffs(), 0..len);
            let mut sum = product(0);
            self.add_slice(&mut sum, &product(1));
            return ModPoly::new(sum);
        };
        let [a, b] = [a, b].map(|side| side.map(|operand| operand.values(count, self)));
        let first = Parked::copy_of(&a[0][..count]);
        ModPoly::new(self.pointwise(first, &b[0], Some([&a[1], &b[1]])))
    }

    /// The polynomial whose values are those of `a b`, plus a second product if there is one.
    fn pointwise(&self, mut a: Parked, b: &[u64], second: Option<[&[u64]; 2]>) -> Vec<u64> {
        work::checkpoint();
        self.run(Pointwise(&mut a, b, second));
        self.untransform(a, self.radix())
    }
}

struct Pointwise<'a>(&'a mut [u64], &'a [u64], Option<[&'a [u64]; 2]>);

impl Kernel for Pointwise<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let first = zip(
            self.0.chunks_exact_mut(L::WIDTH),
            self.1.chunks_exact(L::WIDTH),
        );
        if let Some([c, d]) = self.2 {
            let second = zip(c.chunks_exact(L::WIDTH), d.chunks_exact(L::WIDTH));
            for ((a, b), (c, d)) in zip(first, second) {
                let left = [lanes.fetch(a), lanes.fetch(c)];
                lanes.park(lanes.dot2(left, [lanes.fetch(b), lanes.fetch(d)]), a);
            }
        } else {
            for (a, b) in first {
                lanes.park(lanes.mul(lanes.fetch(a), lanes.fetch(b)), a);
            }
        }
    }
}

/// The quadratic product, with one reduction for each coefficient.
struct Schoolbook<'a> {
    short: &'a [u64],
    long: &'a [u64],
    range: Range<usize>,
}

impl Kernel for Schoolbook<'_> {
    type Output = Vec<u64>;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Vec<u64> {
        const { assert!(thresholds::ntt_product(L::WIDTH) < LONG_SUM) };
        let (width, pad) = (2 * L::WIDTH, 2 * L::WIDTH);
        let mut padded = Vec::with_capacity(self.long.len() + 2 * pad);
        padded.resize(pad, 0);
        padded.extend_from_slice(self.long);
        padded.resize(self.long.len() + 2 * pad, 0);
        let zero = lanes.splat(0);
        let mut out = vec![0; self.range.len()];
        for (chunk, power) in zip(out.chunks_mut(width), self.range.step_by(width)) {
            // Two vectors of the result at once, to hide the latency of the sums.
            let (mut low, mut high) = (lanes.product(zero, zero), lanes.product(zero, zero));
            let first = (power + 1).saturating_sub(self.long.len());
            let end = self.short.len().min(power + width);
            if first < end {
                let windows =
                    padded[pad + power + 1 - end..pad + power - first + width].windows(width);
                for (&c, window) in zip(self.short[first..end].iter().rev(), windows) {
                    let c = lanes.splat(c);
                    low = lanes.add_product(low, c, lanes.load(&window[..L::WIDTH]));
                    high = lanes.add_product(high, c, lanes.load(&window[L::WIDTH..width]));
                }
            }
            lanes.store(lanes.encode(lanes.reduce_long(low)), chunk);
            if chunk.len() > L::WIDTH {
                let high = lanes.encode(lanes.reduce_long(high));
                lanes.store(high, &mut chunk[L::WIDTH..]);
            }
        }
        out
    }
}
