//! The quadratic Euclidean algorithm over a prime field, with no inversions.

use super::{Field, ModPoly};
use crate::simd::{Kernel, Lanes};

/// Runs Euclid on `pairs[0]` until its second polynomial has at most `len` terms, and applies each
/// step to the other pairs too. Remainders are right up to constant factors.
pub(super) fn reduce(pairs: &mut [[ModPoly; 2]], len: usize, field: &Field) {
    let room = pairs
        .as_flattened()
        .iter()
        .map(ModPoly::len)
        .max()
        .unwrap_or(0)
        + pairs[0][0].len();
    let load = |pair: &[ModPoly; 2]| pair.each_ref().map(|poly| Row::new(poly, room));
    let mut rows: Vec<[Row; 2]> = pairs.iter().map(load).collect();
    field.run(Euclid {
        rows: &mut rows,
        len,
    });
    for (pair, rows) in pairs.iter_mut().zip(rows) {
        *pair = rows.map(|row| ModPoly::new(row.padded[row.start..][..row.len].to_vec()));
    }
}

/// The zeros on each side of a row, so that shifted and whole vectors can be read.
const PAD: usize = 8;

struct Row {
    padded: Vec<u64>,
    /// Where the constant term is: at the start of a cache line.
    start: usize,
    len: usize,
}

impl Row {
    fn new(poly: &ModPoly, room: usize) -> Self {
        let mut padded = vec![0; room + 4 * PAD];
        let (start, len) = (2 * PAD - padded.as_ptr().addr() / 8 % PAD, poly.len());
        padded[start..][..len].copy_from_slice(poly.coeffs());
        Self { padded, start, len }
    }

    /// The coefficient that is `depth` below the leading one.
    #[inline(always)]
    fn top(&self, depth: usize) -> u64 {
        self.padded[self.start + self.len - 1 - depth]
    }

    /// Becomes `c[0] self + x^shift (c[1] + c[2] x) other`.
    #[inline(always)]
    fn combine<L: Lanes>(&mut self, lanes: L, c: [L::Vector; 3], other: &Row, shift: usize) {
        self.len = self.len.max(other.len + shift + 1);
        let end = shift + (self.len - shift).next_multiple_of(L::WIDTH);
        let (below, above) = self.padded[self.start..][..end].split_at_mut(shift);
        for chunk in below.chunks_mut(L::WIDTH) {
            lanes.store(lanes.mul(lanes.load(chunk), c[0]), chunk);
        }
        let same = other.padded[other.start..].chunks_exact(L::WIDTH);
        let lower = other.padded[other.start - 1..].chunks_exact(L::WIDTH);
        for ((chunk, same), lower) in above.chunks_exact_mut(L::WIDTH).zip(same).zip(lower) {
            let terms = [lanes.load(chunk), lanes.load(same), lanes.load(lower)];
            lanes.store(lanes.dot3(c, terms), chunk);
        }
        while self.len > 0 && self.top(0) == 0 {
            self.len -= 1;
        }
    }
}

struct Euclid<'a> {
    rows: &'a mut [[Row; 2]],
    len: usize,
}

impl Kernel for Euclid<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        while self.rows[0][1].len > self.len {
            while self.rows[0][0].len >= self.rows[0][1].len {
                let [a, b] = &self.rows[0];
                let (a0, b0) = (lanes.splat(a.top(0)), lanes.splat(b.top(0)));
                let (c, shift) = if a.len == b.len {
                    ([b0, lanes.neg(a0), lanes.splat(0)], 0)
                } else {
                    // Cancels the two top terms of a at once.
                    let (a1, b1) = (lanes.splat(a.top(1)), lanes.splat(b.top(1)));
                    let low = lanes.sub(lanes.mul(a0, b1), lanes.mul(a1, b0));
                    let c = [lanes.mul(b0, b0), low, lanes.neg(lanes.mul(a0, b0))];
                    (c, a.len - b.len - 1)
                };
                for [a, b] in self.rows.iter_mut() {
                    a.combine(lanes, c, b, shift);
                }
            }
            for [a, b] in self.rows.iter_mut() {
                std::mem::swap(a, b);
            }
        }
    }
}
