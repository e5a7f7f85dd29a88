//! A [`Wide`] in each lane of a vector.

use std::ops::Range;

use poly_core::internal::{Block, Floats, LANES, Vector};

use super::Wide;

/// [`LANES`] numbers in memory.
#[derive(Clone, Copy)]
pub(crate) struct WideBlock {
    pub re: Block,
    pub im: Block,
    pub exponent: Block,
}

/// The same in registers.
#[derive(Clone, Copy)]
pub(crate) struct WideVector<F: Floats> {
    pub parts: [Vector<F>; 2],
    pub exponent: Vector<F>,
}

impl WideBlock {
    /// The `numbers`, [`LANES`] at a time. Ones fill the last block.
    pub fn pack(numbers: &[Wide]) -> Vec<Self> {
        let [re, im, exponent] = [1.0, 0.0, 0.0].map(|value| Block([value; LANES]));
        let mut packed = vec![Self { re, im, exponent }; numbers.len().div_ceil(LANES)];
        for (i, &z) in numbers.iter().enumerate() {
            Self::set(&mut packed, i, z);
        }
        packed
    }

    /// Replaces one of the `packed` numbers.
    pub fn set(packed: &mut [Self], index: usize, z: Wide) {
        let (block, lane) = (&mut packed[index / LANES], index % LANES);
        (block.re.0[lane], block.im.0[lane]) = (z.re, z.im);
        block.exponent.0[lane] = z.exponent as f64;
    }

    #[inline(always)]
    pub fn load<F: Floats>(&self, f: F) -> WideVector<F> {
        WideVector {
            parts: [f.load(&self.re), f.load(&self.im)],
            exponent: f.load(&self.exponent),
        }
    }
}

impl<F: Floats> WideVector<F> {
    #[inline(always)]
    pub fn splat(f: F, z: Wide) -> Self {
        Self {
            parts: [f.splat(z.re), f.splat(z.im)],
            exponent: f.splat(z.exponent as f64),
        }
    }

    /// As [`Wide::gap`].
    #[inline(always)]
    pub fn gap(self, other: Self) -> ([Vector<F>; 2], Vector<F>) {
        let exponent = self.exponent.max(other.exponent);
        let a = (self.exponent - exponent).exp2();
        let b = (other.exponent - exponent).exp2();
        let ([x, y], [u, v]) = (self.parts, other.parts);
        ([x * a - u * b, y * a - v * b], exponent)
    }
}

/// The product of complex numbers.
#[inline(always)]
pub(crate) fn times<F: Floats>([a, b]: [Vector<F>; 2], [c, d]: [Vector<F>; 2]) -> [Vector<F>; 2] {
    [a * c - b * d, a * d + b * c]
}

/// Positive in the lanes of the block with this `index` that lie in a `range` of the numbers.
#[inline(always)]
pub(crate) fn within<F: Floats>(f: F, index: usize, range: &Range<usize>) -> Vector<F> {
    let places = f.load(&Block([0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5])) + (index * LANES) as f64;
    (places - range.start as f64).min(f.splat(range.end as f64) - places)
}

/// Sums over a `range` of packed numbers. `terms` gives those of the block with an index.
#[inline(always)]
pub(crate) fn sums<F: Floats, const N: usize>(
    f: F,
    range: Range<usize>,
    terms: impl Fn(usize) -> [Vector<F>; N],
) -> [f64; N] {
    let mut sums = [f.splat(0.0); N];
    for index in range.start / LANES..range.end.div_ceil(LANES) {
        let mut terms = terms(index);
        if index * LANES < range.start || (index + 1) * LANES > range.end {
            for term in &mut terms {
                *term = within(f, index, &range).select(*term, 0.0);
            }
        }
        for k in 0..N {
            sums[k] = sums[k] + terms[k];
        }
    }
    sums.map(|sum| sum.store().0.iter().sum())
}
