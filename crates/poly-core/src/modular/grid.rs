//! Evaluation and interpolation on a coset of the roots of unity.

use super::ntt::{GRAIN, block_for};
use super::{Field, ModPoly};
use crate::simd::{Park, Parked, Unpark};
use crate::{thresholds::STREAM_POINTS, work};

/// Distinct points of a field of [`Field::nth`], on which evaluation and interpolation take
/// `O(n log n)`. They are roots of unity times a shift that looks random, so that a given
/// polynomial is very unlikely to vanish at one.
#[derive(Debug)]
pub struct Grid<'a> {
    field: &'a Field,
    count: usize,
    shift: u64,
    /// The powers of `1 / shift`.
    unshift: Vec<u64>,
}

impl<'a> Grid<'a> {
    /// At least `count` points, a multiple of 16. Each `attempt` gives other points.
    pub fn new(field: &'a Field, count: usize, attempt: u64) -> Self {
        let count = count.max(1).next_multiple_of(GRAIN);
        work::require_degree(count, 1 << field.adicity());
        assert!(field.has_transform(count), "no grid of {count} points");
        let shift = 1 + (attempt + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15) % (field.prime() - 1);
        Self {
            field,
            count,
            shift,
            unshift: field.powers(field.inv(shift), count),
        }
    }

    /// The number of points.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The points, in the order of all values, which depends on the field's level.
    pub fn points(&self) -> Vec<u64> {
        self.powers(1)
    }

    /// The points, each to the power `exponent`.
    pub fn powers(&self, exponent: usize) -> Vec<u64> {
        let power = |base| self.field.pow(base, exponent as u64);
        let mut roots = self.field.roots().to_vec();
        let lanes = self.field.level().width().ilog2();
        roots.insert(lanes as usize, self.field.neg(1));
        self.field
            .subset_products(power(self.shift), roots.into_iter().map(power), self.count)
    }

    /// The values of `poly` at the points.
    pub fn evaluate(&self, poly: &ModPoly) -> Vec<u64> {
        let mut coeffs = self.field.powers(self.shift, poly.len());
        self.field.mul_slice(&mut coeffs, poly.coeffs());
        let values = self.field.transform(&coeffs, self.count);
        self.field.run(Unpark(values))
    }

    /// The encoded values of each of `polys`, for a kernel that takes `step` points at a time, a power
    /// of two. The last step may run on to further points of the same kind.
    pub fn streams(&self, polys: &[ModPoly], step: usize) -> Vec<Stream<'a>> {
        let field = self.field;
        let longest = polys.iter().map(ModPoly::len).max().unwrap_or(0);
        let weights = field.subset_products(field.radix(), field.squares(self.shift), longest);
        let count = self.count.next_multiple_of(step);
        field.twiddles(count.next_power_of_two());
        let stream = |poly: &ModPoly| {
            let mut coeffs = poly.coeffs().to_vec();
            field.mul_slice(&mut coeffs, &weights[..poly.len()]);
            let values = if poly.is_constant() {
                field.transform(&std::mem::take(&mut coeffs), step.max(GRAIN))
            } else {
                let points = STREAM_POINTS.min(count.next_power_of_two()).max(step);
                Parked::zeros(points.max(block_for(&coeffs)))
            };
            Stream {
                field,
                coeffs,
                count,
                values,
            }
        };
        polys.iter().map(stream).collect()
    }

    /// The polynomial of degree below [`count`](Self::count) with these values at the points.
    pub fn interpolate(&self, values: Vec<u64>) -> ModPoly {
        assert_eq!(values.len(), self.count);
        let values = self.field.run(Park(&values, self.count));
        let mut coeffs = self.field.untransform(values, 1);
        self.field.mul_slice(&mut coeffs, &self.unshift);
        ModPoly::new(coeffs)
    }
}

/// The values of a polynomial on a [`Grid`], found a few at a time so that they stay in the cache.
#[derive(Debug)]
pub struct Stream<'a> {
    field: &'a Field,
    /// Empty if the values never change.
    coeffs: Vec<u64>,
    count: usize,
    /// A power of two of them.
    values: Parked,
}

impl<'a> Stream<'a> {
    /// Values that are already known. The last one fills up the last `step`.
    pub fn given(mut values: Vec<u64>, step: usize, field: &'a Field) -> Self {
        let count = values.len().next_multiple_of(step);
        values.resize(count, values.last().copied().unwrap_or(0));
        Self {
            field,
            coeffs: Vec::new(),
            count,
            values: field.run(Park(&values, count.next_power_of_two())),
        }
    }

    /// The parked values from the point `start` on. The steps must be taken in order.
    #[inline]
    pub fn at(&mut self, start: usize) -> &[u64] {
        let offset = start & (self.values.len() - 1);
        if offset == 0 && !self.coeffs.is_empty() {
            let end = self.count.min(start + self.values.len());
            self.field
                .transform_into(&self.coeffs, start..end, &mut self.values);
        }
        &self.values[offset..]
    }
}
