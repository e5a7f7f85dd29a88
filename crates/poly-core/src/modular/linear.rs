//! Inner products and linear combinations, with one reduction for many products.

use super::Field;
use crate::simd::{Kernel, LONG_SUM, Lanes, zip};

/// The vectors that are summed side by side, which hides the latency of a product.
const CHAINS: usize = 4;

impl Field {
    /// The sum of `a[i] b[i]`, as far as both go.
    pub fn inner_product(&self, a: &[u64], b: &[u64]) -> u64 {
        let len = a.len().min(b.len());
        let lanes = self.run(Dot(&a[..len], &b[..len]));
        let sum: u64 = lanes.iter().sum();
        self.mul(sum, self.radix())
    }

    /// Adds each row times its factor to `sum`. No row is shorter than that, and its words
    /// may be any below 2^50.
    pub fn add_combination(&self, sum: &mut [u64], terms: &[(u64, &[u64])]) {
        let nonzero = terms.iter().filter(|term| term.0 != 0);
        let encoded = Vec::from_iter(nonzero.map(|&(factor, row)| (self.encode(factor), row)));
        for terms in encoded.chunks(LONG_SUM - 1) {
            self.run(Combination(sum, terms));
        }
    }
}

/// An inner product divided by `R`, as one summand for each lane.
struct Dot<'a>(&'a [u64], &'a [u64]);

impl Kernel for Dot<'_> {
    type Output = [u64; 8];

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> [u64; 8] {
        let (zero, step) = (lanes.splat(0), CHAINS * L::WIDTH);
        let (mut total, piece) = (zero, (LONG_SUM / 2) * step);
        for (a, b) in zip(self.0.chunks(piece), self.1.chunks(piece)) {
            let whole = a.len() / step * step;
            let mut sums = [lanes.product(zero, zero); CHAINS];
            for (a, b) in zip(a.chunks_exact(step), b.chunks_exact(step)) {
                for (i, sum) in sums.iter_mut().enumerate() {
                    let at = i * L::WIDTH;
                    *sum = lanes.add_product(*sum, lanes.load(&a[at..]), lanes.load(&b[at..]));
                }
            }
            for (a, b) in zip(a[whole..].chunks(L::WIDTH), b[whole..].chunks(L::WIDTH)) {
                sums[0] = lanes.add_product(sums[0], lanes.load(a), lanes.load(b));
            }
            total = lanes.add(total, lanes.reduce_long(sums[0]));
            if whole > 0 {
                for sum in &sums[1..] {
                    total = lanes.add(total, lanes.reduce_long(*sum));
                }
            }
        }
        let mut words = [0; 8];
        lanes.store(total, &mut words[..L::WIDTH]);
        words
    }
}

/// The factors are encoded.
struct Combination<'a>(&'a mut [u64], &'a [(u64, &'a [u64])]);

impl Kernel for Combination<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let step = CHAINS * L::WIDTH;
        let whole = self.0.len() / step * step;
        let (head, rest) = self.0.split_at_mut(whole);
        for (i, sum) in head.chunks_exact_mut(step).enumerate() {
            combine::<L, CHAINS>(lanes, sum, self.1, i * step);
        }
        for (i, sum) in rest.chunks_mut(L::WIDTH).enumerate() {
            combine::<L, 1>(lanes, sum, self.1, whole + i * L::WIDTH);
        }
    }
}

/// `N` vectors of a combination, from the place `at` of its rows.
#[inline(always)]
fn combine<L: Lanes, const N: usize>(
    lanes: L,
    sum: &mut [u64],
    terms: &[(u64, &[u64])],
    at: usize,
) {
    let zero = lanes.splat(0);
    let mut sums = [lanes.product(zero, zero); N];
    for &(factor, row) in terms {
        let (factor, row) = (lanes.splat(factor), &row[at..at + sum.len()]);
        for (i, sum) in sums.iter_mut().enumerate() {
            *sum = lanes.add_product(*sum, factor, lanes.load(&row[i * L::WIDTH..]));
        }
    }
    for (i, part) in sums.into_iter().enumerate() {
        let words = &mut sum[i * L::WIDTH..];
        lanes.store(lanes.add(lanes.load(words), lanes.reduce_long(part)), words);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::internal::{Level, seeds};

    #[test]
    fn sums_of_products_agree_with_single_ones() {
        for (seed, level) in itertools::iproduct!(seeds(12), Level::available()) {
            let mut rng = fastrand::Rng::with_seed(seed);
            let p = [7, Field::nth(0).prime()][seed as usize % 2];
            let field = Field::with_level(p, level);
            let (count, len) = [(3, 70_000), (5000, 35), (9, rng.usize(..99))][seed as usize % 3];
            let mut residue = || if seed < 6 { p - 1 } else { rng.u64(..p) };
            let mut list = |len| Vec::from_iter((0..len).map(|_| residue()));
            let rows = Vec::from_iter((0..count).map(|_| list(len)));
            let (factors, mut sum) = (list(count), list(len));
            let add = |sum, (&a, &b): (&u64, &u64)| field.add(sum, field.mul(a, b));
            let plain = sum.iter().zip(&rows[0]).fold(0, add);
            assert_eq!(field.inner_product(&sum, &rows[0]), plain, "seed {seed}");
            let entry = |i| (rows.iter().map(|row| &row[i]).zip(&factors)).fold(sum[i], add);
            let plain = Vec::from_iter((0..len).map(entry));
            let terms = Vec::from_iter(factors.iter().zip(&rows).map(|(&c, row)| (c, &row[..])));
            field.add_combination(&mut sum, &terms);
            assert_eq!(sum, plain, "seed {seed}");
        }
    }
}
