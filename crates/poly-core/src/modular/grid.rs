//! Evaluation and interpolation on a coset of the roots of unity.

use super::{Field, ModPoly, ntt::GRAIN};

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

    /// The points, in the order of all values. Those at `2i` and `2i + 1` are opposite.
    pub fn points(&self) -> Vec<u64> {
        self.powers(1)
    }

    /// The points, each to the power `exponent`.
    pub fn powers(&self, exponent: usize) -> Vec<u64> {
        let power = |base| self.field.pow(base, exponent as u64);
        let roots = self.field.roots().iter().copied();
        let factors = std::iter::once(self.field.neg(1)).chain(roots).map(power);
        self.field
            .subset_products(power(self.shift), factors, self.count)
    }

    /// The values of `poly` at the points.
    pub fn evaluate(&self, poly: &ModPoly) -> Vec<u64> {
        let mut coeffs = self.field.powers(self.shift, poly.len());
        self.field.mul_slice(&mut coeffs, poly.coeffs());
        let size = self.count.next_power_of_two();
        let (low, high) = coeffs.split_at_mut(size.min(poly.len()));
        for wrapped in high.chunks(size) {
            self.field.add_slice(low, wrapped);
        }
        self.field.transform(low, self.count)
    }

    /// The polynomial of degree below [`count`](Self::count) with these values at the points.
    pub fn interpolate(&self, mut values: Vec<u64>) -> ModPoly {
        assert_eq!(values.len(), self.count);
        self.field.untransform(&mut values, 1);
        self.field.mul_slice(&mut values, &self.unshift);
        ModPoly::new(values)
    }
}
