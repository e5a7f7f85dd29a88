//! The quadratic Euclidean algorithm over a prime field, with no inversions.

use super::{Field, ModPoly};
use crate::simd::{Centred, Kernel, Lanes, Parked};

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
struct Row<'a> {
    padded: &'a mut [u64],
    len: usize,
}

impl Row<'_> {
    /// The word that is `depth` below the leading one.
    #[inline(always)]
    fn top(&self, depth: usize) -> &[u64] {
        &self.padded[PAD + self.len - 1 - depth..]
    }

    /// Becomes `c[0] self + x^shift (c[1] + c[2] x) other`, from the power `floor` up.
    #[inline(always)]
    fn combine<L: Lanes>(
        &mut self,
        lanes: L,
        c: [Centred<L>; 3],
        (other, shift): (&Row<'_>, usize),
        floor: usize,
    ) {
        self.len = self.len.max(other.len + shift + 1);
        let first = floor / L::WIDTH * L::WIDTH;
        let middle = first.max(shift / L::WIDTH * L::WIDTH);
        let whole = &mut self.padded[PAD + first..PAD + self.len.next_multiple_of(L::WIDTH)];
        let (below, above) = whole.split_at_mut(middle - first);
        for chunk in below.chunks_exact_mut(L::WIDTH) {
            lanes.park(lanes.mul(lanes.fetch(chunk), c[0].0), chunk);
        }
        let same = other.padded[PAD + middle - shift..].chunks_exact(L::WIDTH);
        let lower = other.padded[PAD + middle - shift - 1..].chunks_exact(L::WIDTH);
        for ((chunk, same), lower) in above.chunks_exact_mut(L::WIDTH).zip(same).zip(lower) {
            let terms = [lanes.fetch(chunk), lanes.fetch(same), lanes.fetch(lower)];
            lanes.park(lanes.dot3(c, terms), chunk);
        }
    }

    #[inline(always)]
    fn trim(&mut self) {
        while self.len > 0 && self.top(0)[0] == 0 {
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
            for (i, words) in poly.coeffs().chunks(L::WIDTH).enumerate() {
                lanes.park(lanes.load(words), &mut padded[PAD + i * L::WIDTH..]);
            }
            let len = poly.len();
            rows.push(Row { padded, len });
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
    [a, b]: &mut [Row<'a>; 2],
    others: &mut [[Row<'a>; 2]],
    len: usize,
) {
    while b.len > len {
        // With k degrees left to remove after this step, the top 2k + 1 terms decide.
        let floor = (2 * len + 1).saturating_sub(b.len);
        while a.len >= b.len {
            let a0 = lanes.fetch_runs(a.top(0), L::WIDTH);
            let b0 = lanes.fetch_runs(b.top(0), L::WIDTH);
            let (c, shift) = if a.len == b.len {
                ([b0, lanes.neg(a0), lanes.splat(0)], 0)
            } else {
                // Cancels the two top terms of a at once.
                let a1 = lanes.fetch_runs(a.top(1), L::WIDTH);
                let b1 = lanes.fetch_runs(b.top(1), L::WIDTH);
                let low = lanes.dot2([a0, a1], [b1, lanes.neg(b0)]);
                let c = [lanes.mul(b0, b0), low, lanes.mul(a0, lanes.neg(b0))];
                (c, a.len - b.len - 1)
            };
            let c = [lanes.centre(c[0]), lanes.centre(c[1]), lanes.centre(c[2])];
            a.combine(lanes, c, (b, shift), floor);
            a.trim();
            for [u, v] in &mut *others {
                u.combine(lanes, c, (v, shift), 0);
            }
        }
        std::mem::swap(a, b);
        for [u, v] in &mut *others {
            u.trim();
            std::mem::swap(u, v);
        }
    }
}
