//! The truncated number-theoretic transform.
//!
//! Block `k` of any level holds a polynomial modulo `x^2h - t_k^2`. A butterfly splits it into the
//! blocks `2k` and `2k + 1` of the next level, modulo `x^h - t_k` and `x^h + t_k`. The values so come
//! in bit-reversed order, and any first part of them determines a polynomial of that length.

use std::sync::OnceLock;

use super::Field;
use super::primes::{LEAST_ADICITY, MOST_ADICITY};
use crate::simd::{Kernel, Lanes};

/// Every transform has a multiple of this many points: two of the widest vectors.
pub(super) const GRAIN: usize = 16;

/// The encoded `t_k` and their inverses.
#[derive(Debug)]
struct Twiddles {
    forward: Vec<u64>,
    inverse: Vec<u64>,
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

    fn adicity(&self) -> u32 {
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

    fn twiddles(&self, size: usize) -> &Twiddles {
        let slots = &self.tables.twiddles[size.ilog2() as usize..];
        slots.iter().find_map(OnceLock::get).unwrap_or_else(|| {
            slots[0].get_or_init(|| {
                let roots = self.roots().iter().copied();
                let forward = self.subset_products(self.radix(), roots, size / 2);
                // Between two powers of two, the inverses are the negatives in reverse order.
                let mut inverse: Vec<u64> = forward.iter().map(|&t| self.neg(t)).collect();
                inverse[0] = forward[0];
                for level in 0..size.ilog2() - 1 {
                    inverse[1 << level..2 << level].reverse();
                }
                Box::new(Twiddles { forward, inverse })
            })
        })
    }

    /// The values of a polynomial at the first `count` points. `count` is a multiple of [`GRAIN`],
    /// and the polynomial is no longer than the next power of two.
    pub(super) fn transform(&self, coeffs: &[u64], count: usize) -> Vec<u64> {
        let size = count.next_power_of_two();
        let mut data = Vec::with_capacity(size);
        data.extend_from_slice(coeffs);
        data.resize(size, 0);
        self.run(Forward {
            data: &mut data,
            block: 0,
            count,
            twiddles: &self.twiddles(size).forward,
        });
        data.truncate(count);
        data
    }

    /// Turns values at the first points into the coefficients of their polynomial, times `scale`.
    pub(super) fn untransform(&self, whole: &mut [u64], mut scale: u64) {
        let twiddles = self.twiddles(whole.len().next_power_of_two());
        let p = self.prime();
        let mut start = 0;
        let mut steps = Vec::new();
        // With P = A + x^h B, the first h values give U = A + t B in full, and the others are
        // those of U - 2t B: a smaller problem for B.
        while start < whole.len() {
            let half = 1 << (whole.len() - start).ilog2();
            let (known, rest) = whole[start..].split_at_mut(half);
            let block = start / half;
            self.run(Inverse {
                data: known,
                block,
                twiddles: &twiddles.inverse,
            });
            self.scale_slice(known, self.mul(scale, p - (p - 1) / half as u64));
            if !rest.is_empty() {
                let mut values = known.to_vec();
                self.run(Forward {
                    data: &mut values,
                    block: block + 1,
                    count: rest.len(),
                    twiddles: &twiddles.forward,
                });
                self.scale_slice(rest, self.neg(scale));
                self.add_slice(rest, &values[..rest.len()]);
                scale = self.mul(self.twiddle(block / 2, true), p.div_ceil(2));
                steps.push((start, half, self.twiddle(block / 2, false)));
            }
            start += half;
        }
        for (start, half, t) in steps.into_iter().rev() {
            let (known, rest) = whole[start..].split_at_mut(half);
            self.add_scaled_slice(known, rest, self.neg(t));
        }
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

/// Evaluates a block at its first `count` points.
struct Forward<'a> {
    data: &'a mut [u64],
    block: usize,
    count: usize,
    twiddles: &'a [u64],
}

impl Kernel for Forward<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let (mut size, mut first) = (self.data.len(), self.block);
        while size > 2 * L::WIDTH {
            let needed = self.count.next_multiple_of(size);
            let blocks = self.data[..needed].chunks_exact_mut(size);
            for (block, &t) in blocks.zip(&self.twiddles[first..]) {
                let (low, high) = block.split_at_mut(size / 2);
                let t = lanes.splat(t);
                let pairs = low
                    .chunks_exact_mut(L::WIDTH)
                    .zip(high.chunks_exact_mut(L::WIDTH));
                for (low, high) in pairs {
                    let (a, b) = (lanes.load(low), lanes.mul(lanes.load(high), t));
                    lanes.store(lanes.add(a, b), low);
                    lanes.store(lanes.sub(a, b), high);
                }
            }
            (size, first) = (size / 2, 2 * first);
        }
        // The last levels stay in two vectors. Each zip brings the next partners into one lane,
        // and the last one restores the order.
        for stage in 0..=L::WIDTH.ilog2() {
            for (i, block) in self.data[..self.count]
                .chunks_exact_mut(2 * L::WIDTH)
                .enumerate()
            {
                let (low, high) = block.split_at_mut(L::WIDTH);
                let t = lanes.load_cycle(&self.twiddles[(first + i) << stage..], 1 << stage);
                let (a, b) = (lanes.load(low), lanes.mul(lanes.load(high), t));
                let (a, b) = lanes.zip(lanes.add(a, b), lanes.sub(a, b));
                lanes.store(a, low);
                lanes.store(b, high);
            }
        }
    }
}

/// Undoes a whole [`Forward`], up to a factor of the block's size.
struct Inverse<'a> {
    data: &'a mut [u64],
    block: usize,
    twiddles: &'a [u64],
}

impl Kernel for Inverse<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let mut size = 2 * L::WIDTH;
        let mut first = self.block * (self.data.len() / size);
        for stage in (0..=L::WIDTH.ilog2()).rev() {
            for (i, block) in self.data.chunks_exact_mut(2 * L::WIDTH).enumerate() {
                let (low, high) = block.split_at_mut(L::WIDTH);
                let t = lanes.load_cycle(&self.twiddles[(first + i) << stage..], 1 << stage);
                let (a, b) = lanes.unzip(lanes.load(low), lanes.load(high));
                lanes.store(lanes.add(a, b), low);
                lanes.store(lanes.mul(lanes.sub(a, b), t), high);
            }
        }
        while size < self.data.len() {
            (size, first) = (2 * size, first / 2);
            for (block, &t) in self
                .data
                .chunks_exact_mut(size)
                .zip(&self.twiddles[first..])
            {
                let (low, high) = block.split_at_mut(size / 2);
                let t = lanes.splat(t);
                let pairs = low
                    .chunks_exact_mut(L::WIDTH)
                    .zip(high.chunks_exact_mut(L::WIDTH));
                for (low, high) in pairs {
                    let (a, b) = (lanes.load(low), lanes.load(high));
                    lanes.store(lanes.add(a, b), low);
                    lanes.store(lanes.mul(lanes.sub(a, b), t), high);
                }
            }
        }
    }
}
