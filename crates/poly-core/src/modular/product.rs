//! Products of polynomials over a prime field.

use std::ops::Range;
use std::sync::LazyLock;

use rug::Integer;

use super::{Field, ModPoly, ntt::GRAIN};
use crate::simd::{Kernel, LONG_SUM, Lanes};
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

impl Field {
    /// The coefficients of `a b` whose powers are in `range`.
    pub fn product(&self, a: &[u64], b: &[u64], range: Range<usize>) -> Vec<u64> {
        let (a, b) = (&a[..a.len().min(range.end)], &b[..b.len().min(range.end)]);
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        if short.is_empty() {
            return vec![0; range.len()];
        }
        if short.len() < thresholds::ntt_product(self.level().width()) {
            let unit = self.encode(self.radix());
            return self.run(Schoolbook {
                short,
                long,
                range,
                unit,
            });
        }
        work::checkpoint();
        let mut all = self.long_product(short, long);
        all.resize(range.end, 0);
        all.drain(..range.start);
        all
    }

    fn long_product(&self, short: &[u64], long: &[u64]) -> Vec<u64> {
        static ROOMY: LazyLock<Field> = LazyLock::new(|| Field::nth(0));
        let count = points_for(short.len() + long.len() - 1);
        if self.has_transform(count) {
            let mut values = self.transform(short, count);
            if std::ptr::eq(short, long) {
                let copy = values.clone();
                self.mul_slice(&mut values, &copy);
            } else {
                self.mul_slice(&mut values, &self.transform(long, count));
            }
            self.untransform(&mut values, 1);
            return values;
        }
        // This prime has no transform: multiply over the integers.
        let bound = u128::from(self.prime()).pow(2) * short.len() as u128;
        if bound < u128::from(ROOMY.prime()) && ROOMY.has_transform(count) {
            let mut exact = ROOMY.long_product(short, long);
            // The lanes reduce any factor below 2^50.
            self.scale_slice(&mut exact, 1);
            return exact;
        }
        let lift = |a: &[u64]| UniPoly::new(a.iter().map(|&c| Integer::from(c)).collect());
        (lift(short) * lift(long)).reduce(self).into_coeffs()
    }

    /// The 2 x 2 `matrix` times each column, transforming every entry once.
    pub(super) fn matrix_product(
        &self,
        matrix: [[&ModPoly; 2]; 2],
        columns: &[[&ModPoly; 2]],
    ) -> Vec<[ModPoly; 2]> {
        let longest = |polys: &[&ModPoly]| polys.iter().map(|p| p.len()).max().unwrap_or(0);
        let (left, right) = (
            longest(matrix.as_flattened()),
            longest(columns.as_flattened()),
        );
        let count = points_for((left + right).saturating_sub(1));
        let short = left.min(right) < thresholds::ntt_product(self.level().width()) / 2;
        if short || !self.has_transform(count) {
            let dot = |[a, b]: [&ModPoly; 2], [u, v]: [&ModPoly; 2]| {
                a.mul(u, self).add(&b.mul(v, self), self)
            };
            return columns
                .iter()
                .map(|&column| matrix.map(|row| dot(row, column)))
                .collect();
        }
        work::checkpoint();
        let transform = |poly: &ModPoly| self.transform(poly.coeffs(), count);
        let matrix = matrix.map(|row| row.map(transform));
        let apply = |column: &[&ModPoly; 2]| {
            let column = column.map(transform);
            matrix.each_ref().map(|row| {
                let mut values = self.run(Dot(row, &column));
                self.untransform(&mut values, self.radix());
                ModPoly::new(values)
            })
        };
        columns.iter().map(apply).collect()
    }
}

/// `(a[0] b[0] + a[1] b[1]) / R` at each point.
struct Dot<'a>(&'a [Vec<u64>; 2], &'a [Vec<u64>; 2]);

impl Kernel for Dot<'_> {
    type Output = Vec<u64>;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Vec<u64> {
        let Dot([a0, a1], [b0, b1]) = self;
        let mut values = vec![0; a0.len()];
        for i in (0..values.len()).step_by(L::WIDTH) {
            let first = lanes.product(lanes.load(&a0[i..]), lanes.load(&b0[i..]));
            let sum = lanes.add_product(first, lanes.load(&a1[i..]), lanes.load(&b1[i..]));
            lanes.store(lanes.reduce(sum), &mut values[i..]);
        }
        values
    }
}

/// The quadratic product, with one reduction for each coefficient.
struct Schoolbook<'a> {
    short: &'a [u64],
    long: &'a [u64],
    range: Range<usize>,
    /// `R^2`, which undoes the reduction's division by `R`.
    unit: u64,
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
        let (zero, unit) = (lanes.splat(0), lanes.splat(self.unit));
        let mut out = vec![0; self.range.len()];
        for (chunk, power) in out.chunks_mut(width).zip(self.range.step_by(width)) {
            // Two vectors of the result at once, to hide the latency of the sums.
            let (mut low, mut high) = (lanes.product(zero, zero), lanes.product(zero, zero));
            let first = (power + 1).saturating_sub(self.long.len());
            let end = self.short.len().min(power + width);
            if first < end {
                let windows =
                    padded[pad + power + 1 - end..pad + power - first + width].windows(width);
                for (&c, window) in self.short[first..end].iter().rev().zip(windows) {
                    let c = lanes.splat(c);
                    low = lanes.add_product(low, c, lanes.load(&window[..L::WIDTH]));
                    high = lanes.add_product(high, c, lanes.load(&window[L::WIDTH..width]));
                }
            }
            lanes.store(lanes.mul(lanes.reduce_long(low), unit), chunk);
            if chunk.len() > L::WIDTH {
                lanes.store(
                    lanes.mul(lanes.reduce_long(high), unit),
                    &mut chunk[L::WIDTH..],
                );
            }
        }
        out
    }
}
