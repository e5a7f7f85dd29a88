//! The truncated number-theoretic transform.
//!
//! Block `k` of any level holds a polynomial modulo `x^2h - t_k^2`. A butterfly splits it into the
//! blocks `2k` and `2k + 1` of the next level, modulo `x^h - t_k` and `x^h + t_k`. The values so come
//! in bit-reversed order, and any first part of them determines a polynomial of that length. But
//! within each pair of vectors the even points come before the odd ones, and the values are parked.

use std::ops::Range;
use std::sync::OnceLock;

use super::Field;
use super::butterflies::{Centre, Difference, Forward, Inverse};
use super::primes::{LEAST_ADICITY, MOST_ADICITY};
use crate::simd::{Park, Parked};

/// Every transform has a multiple of this many points: two of the widest vectors.
pub(super) const GRAIN: usize = 16;

/// The number of points at which a polynomial is evaluated in one piece.
pub(super) fn block_for(coeffs: &[u64]) -> usize {
    coeffs.len().next_power_of_two().max(GRAIN)
}

/// The `t_k` and their inverses: encoded, centred and parked, with spare vectors at the end.
#[derive(Debug)]
pub(super) struct Twiddles {
    forward: Parked,
    inverse: Parked,
}

/// A field's twiddles, by the logarithm of the transform's size.
#[derive(Debug, Default)]
pub(super) struct Tables {
    /// The roots of unity of order 2^j, by j.
    roots: OnceLock<Vec<u64>>,
    twiddles: [OnceLock<Box<Twiddles>>; MOST_ADICITY as usize + 1],
}

impl Field {
    /// Whether the prime has the roots of unity for a transform of `count` points.
    pub(super) fn has_transform(&self, count: usize) -> bool {
        self.adicity() >= LEAST_ADICITY && count <= 1 << self.adicity()
    }

    pub(super) fn adicity(&self) -> u32 {
        (self.prime() - 1).trailing_zeros().min(MOST_ADICITY)
    }

    /// The roots of unity of order 4, 8, 16 and so on, each the square of the next.
    pub(super) fn roots(&self) -> &[u64] {
        let all = self.tables.roots.get_or_init(|| {
            let p = self.prime();
            let chain = |base| {
                let root = self.pow(base, (p - 1) >> self.adicity());
                let squares = self.squares(root);
                let mut roots: Vec<u64> = squares.take(self.adicity() as usize + 1).collect();
                roots.reverse();
                roots
            };
            let found = (3..p).step_by(2).map(chain).find(|roots| roots[1] == p - 1);
            found.expect("the prime suits the transform")
        });
        &all[2..]
    }

    /// The twiddles for `size` points, or for more if those are at hand.
    pub(super) fn twiddles(&self, size: usize) -> &Twiddles {
        let slots = &self.tables.twiddles[size.ilog2() as usize..];
        slots.iter().find_map(OnceLock::get).unwrap_or_else(|| {
            slots[0].get_or_init(|| {
                let table =
                    |words: &[u64]| self.run(Centre(self.run(Park(words, size / 2 + GRAIN))));
                let roots = self.roots().iter().copied();
                let mut words = self.subset_products(self.radix(), roots, size / 2);
                let forward = table(&words);
                // Between two powers of two, the inverses are the negatives in reverse order.
                self.scale_slice(&mut words[1..], self.neg(1));
                for level in 0..size.ilog2() - 1 {
                    words[1 << level..2 << level].reverse();
                }
                let inverse = table(&words);
                Box::new(Twiddles { forward, inverse })
            })
        })
    }

    /// The values of a polynomial at the first `count` points, a multiple of [`GRAIN`].
    pub(super) fn transform(&self, coeffs: &[u64], count: usize) -> Parked {
        let mut values = Parked::zeros(count.next_multiple_of(block_for(coeffs)));
        self.transform_into(coeffs, 0..count, &mut values);
        values.truncate(count);
        values
    }

    /// Puts the values at `points` first in `values`. The start of `points` and the length of
    /// `values` are multiples of [`block_for`] the polynomial.
    pub(super) fn transform_into(&self, coeffs: &[u64], points: Range<usize>, values: &mut [u64]) {
        self.run(Forward {
            twiddles: &self.twiddles(points.end.next_power_of_two()).forward,
            coeffs,
            points,
            values,
        });
    }

    /// The coefficients of the polynomial with these values at the first points, times `scale`.
    pub(super) fn untransform(&self, mut values: Parked, mut scale: u64) -> Vec<u64> {
        let (p, count) = (self.prime(), values.len());
        let twiddles = &self.twiddles(count.next_power_of_two()).inverse;
        let (mut start, mut steps) = (0, Vec::new());
        // With P = A + x^h B, the first h values give U = A + t B in full, and the others are
        // those of U - 2t B: a smaller problem for B.
        while start < count {
            let half = 1 << (count - start).ilog2();
            let (known, rest) = values[start..].split_at_mut(half);
            self.run(Inverse {
                values: known,
                start,
                twiddles,
                scale: self.encode(self.mul(scale, p - (p - 1) / half as u64)),
            });
            if !rest.is_empty() {
                let mut further = Parked::zeros(half);
                self.transform_into(known, start + half..count, &mut further);
                self.run(Difference(&further, self.encode(scale), rest));
                let parent = start / half / 2;
                scale = self.mul(self.twiddle(parent, true), p.div_ceil(2));
                steps.push((start, half, self.twiddle(parent, false)));
            }
            start += half;
        }
        for (start, half, t) in steps.into_iter().rev() {
            let (known, rest) = values[start..].split_at_mut(half);
            self.add_scaled_slice(known, rest, self.neg(t));
        }
        values.into_words()
    }

    /// The plain `t_k`, or its inverse.
    fn twiddle(&self, k: usize, inverse: bool) -> u64 {
        let k = if inverse && k > 0 {
            (3 << k.ilog2()) - 1 - k
        } else {
            k
        };
        let selected = self
            .roots()
            .iter()
            .enumerate()
            .filter(|(j, _)| k >> j & 1 == 1);
        let t = selected.fold(1, |t, (_, &root)| self.mul(t, root));
        if inverse && k > 0 { self.neg(t) } else { t }
    }
}
