//! The quadratic Euclidean algorithm over a prime field, with no inversions.

use std::mem::swap;

use super::{Field, ModPoly};
use crate::simd::{Centred, Kernel, Lanes, Parked, park_all, zip};

/// Runs Euclid on `pairs[0]` until its second polynomial has at most `len` terms, and applies each
/// step to the other pairs too. All is right up to constant factors. But unless `len` is 0, the
/// remainders lose the low terms on which no step depends.
pub(super) fn reduce(pairs: &mut [[ModPoly; 2]], len: usize, field: &Field) {
    if pairs[0][1].len() > len {
        field.run(Euclid { pairs, len });
    }
}

/// The zeros on each side of a row, so that shifted and whole vectors can be read.
const PAD: usize = 8;

/// The parked coefficients of a polynomial.
struct ParkedRow<'a> {
    padded: &'a mut [u64],
    len: usize,
}

impl ParkedRow<'_> {
    /// The two top coefficients in all lanes, the leading one last.
    #[inline(always)]
    fn top<L: Lanes>(&self, lanes: L) -> [L::Vector; 2] {
        let top = &self.padded[PAD + self.len - 2..][..2];
        [
            lanes.fetch_runs(top, L::WIDTH),
            lanes.fetch_runs(&top[1..], L::WIDTH),
        ]
    }

    /// Takes `step` with `other`, from the power `floor` up.
    #[inline(always)]
    fn combine<L: Lanes>(
        &mut self,
        lanes: L,
        step: EuclidStep<L>,
        other: &ParkedRow<'_>,
        floor: usize,
    ) {
        let EuclidStep { c, shift } = step;
        self.len = self.len.max(other.len + shift + 1);
        let first = floor / L::WIDTH * L::WIDTH;
        let middle = first.max(shift / L::WIDTH * L::WIDTH);
        let end = self.len.next_multiple_of(L::WIDTH);
        let (below, above) = self.padded[PAD + first..PAD + end].split_at_mut(middle - first);
        for chunk in below.chunks_exact_mut(L::WIDTH) {
            lanes.park(lanes.mul(lanes.fetch(chunk), c[0].0), chunk);
        }
        let other = &other.padded[PAD + middle - shift - 1..][..above.len() + 1];
        let same = other[1..].chunks_exact(L::WIDTH);
        let others = zip(same, other[..above.len()].chunks_exact(L::WIDTH));
        for (chunk, (same, lower)) in zip(above.chunks_exact_mut(L::WIDTH), others) {
            let terms = [lanes.fetch(chunk), lanes.fetch(same), lanes.fetch(lower)];
            lanes.park(lanes.dot3(c, terms), chunk);
        }
        while self.len > 0 && self.padded[PAD + self.len - 1] == 0 {
            self.len -= 1;
        }
    }
}

struct Euclid<'a> {
    pairs: &'a mut [[ModPoly; 2]],
    len: usize,
}

impl Kernel for Euclid<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let polys = self.pairs.as_flattened_mut();
        let longest = polys.iter().map(ModPoly::len).max().unwrap_or(0);
        let room = (longest + polys[0].len()).next_multiple_of(PAD) + 3 * PAD;
        let mut memory = Parked::zeros(room * polys.len());
        let mut rows = Vec::with_capacity(polys.len());
        for (padded, poly) in memory.chunks_exact_mut(room).zip(&*polys) {
            let len = poly.len();
            let words = &mut padded[PAD..][..len.next_multiple_of(L::WIDTH)];
            park_all(lanes, poly.coeffs(), words);
            rows.push(ParkedRow { padded, len });
        }
        if let ([remainders, others @ ..], _) = rows.as_chunks_mut() {
            steps(lanes, remainders, others, self.len);
        }
        for (poly, row) in polys.iter_mut().zip(rows) {
            let mut coeffs = vec![0; row.len];
            for (i, words) in coeffs.chunks_mut(L::WIDTH).enumerate() {
                lanes.store(lanes.fetch(&row.padded[PAD + i * L::WIDTH..]), words);
            }
            *poly = ModPoly::new(coeffs);
        }
    }
}

#[inline(always)]
fn steps<'a, L: Lanes>(
    lanes: L,
    [a, b]: &mut [ParkedRow<'a>; 2],
    others: &mut [[ParkedRow<'a>; 2]],
    len: usize,
) {
    if a.len < b.len {
        swap(a, b);
        others.iter_mut().for_each(|pair| pair.swap(0, 1));
    }
    let mut next = EuclidStep::new(lanes, a, b, len);
    while let Some(step) = next {
        // With k degrees left to remove after this step, the top 2k + 1 terms decide.
        a.combine(lanes, step, b, (2 * len + 1).saturating_sub(b.len));
        let is_remainder = a.len < b.len;
        if is_remainder {
            swap(a, b);
        }
        // Its latency passes while the other pairs catch up.
        next = EuclidStep::new(lanes, a, b, len);
        for [u, v] in &mut *others {
            u.combine(lanes, step, v, 0);
            if is_remainder {
                swap(u, v);
            }
        }
    }
}

/// Takes `a` to `c[0] a + x^shift (c[1] + c[2] x) b`.
#[derive(Clone, Copy)]
struct EuclidStep<L: Lanes> {
    c: [Centred<L>; 3],
    shift: usize,
}

impl<L: Lanes> EuclidStep<L> {
    /// Cancels the two top terms of `a`, or one if `b` is as long, unless `b` is within `len` terms.
    #[inline(always)]
    fn new(lanes: L, a: &ParkedRow<'_>, b: &ParkedRow<'_>, len: usize) -> Option<Self> {
        if b.len <= len {
            return None;
        }
        let ([a1, a0], [b1, b0]) = (a.top(lanes), b.top(lanes));
        let (c, shift) = if a.len == b.len {
            ([b0, lanes.neg(a0), lanes.splat(0)], 0)
        } else {
            let minus = lanes.neg(b0);
            let low = lanes.dot2([a0, a1], [b1, minus]);
            let c = [lanes.mul(b0, b0), low, lanes.mul(a0, minus)];
            (c, a.len - b.len - 1)
        };
        let c = [lanes.centre(c[0]), lanes.centre(c[1]), lanes.centre(c[2])];
        Some(Self { c, shift })
    }
}
