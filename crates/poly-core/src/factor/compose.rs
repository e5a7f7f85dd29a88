//! Powers and compositions modulo a polynomial over a prime field.

use crate::modular::{Field, ModPoly, Modulus};
use crate::simd::{Kernel, Lanes};
use crate::work::checkpoint;

/// The table keeps this many neighbouring coefficients of each power together.
const TILE: usize = 8;
/// The most powers in a table. It bounds the memory, and is within the lanes' longest sum.
const MOST_POWERS: usize = 256;

/// `base^exponent` modulo `modulus`, for a positive exponent and a reduced base.
pub(super) fn power(base: &ModPoly, exponent: u64, modulus: &Modulus, field: &Field) -> ModPoly {
    checkpoint();
    (0..exponent.ilog2()).rfold(base.clone(), |power, bit| {
        let square = modulus.mul(&power, &power, field);
        if exponent >> bit & 1 == 1 {
            modulus.mul(&square, base, field)
        } else {
            square
        }
    })
}

/// Substitutes one polynomial into others, by Brent and Kung's method.
pub(super) struct Composer<'a> {
    modulus: &'a Modulus,
    field: &'a Field,
    /// The first `count` powers of the inner polynomial, tile by tile.
    table: Vec<u64>,
    count: usize,
    /// The next power.
    stride: ModPoly,
}

impl<'a> Composer<'a> {
    /// Prepares `inner` for about `uses` compositions.
    pub(super) fn new(
        inner: &ModPoly,
        uses: usize,
        modulus: &'a Modulus,
        field: &'a Field,
    ) -> Self {
        let degree = modulus.poly().len() - 1;
        let count = (degree * uses).isqrt().clamp(1, degree.min(MOST_POWERS));
        let mut table = vec![0; degree.next_multiple_of(TILE) * count];
        let mut stride = ModPoly::one();
        for k in 0..count {
            for (tile, coeffs) in stride.coeffs().chunks(TILE).enumerate() {
                table[(tile * count + k) * TILE..][..coeffs.len()].copy_from_slice(coeffs);
            }
            stride = modulus.mul(&stride, inner, field);
        }
        Self {
            modulus,
            field,
            table,
            count,
            stride,
        }
    }

    /// `outer(inner)`, reduced.
    pub(super) fn compose(&self, outer: &ModPoly) -> ModPoly {
        let (field, table) = (self.field, &self.table[..]);
        let encoded = outer.clone().scale(field.radix(), field);
        encoded
            .coeffs()
            .chunks(self.count)
            .rfold(ModPoly::zero(), |sum, weights| {
                let block = field.run(PowerCombination {
                    table,
                    count: self.count,
                    weights,
                });
                self.modulus
                    .mul(&sum, &self.stride, field)
                    .add(&block, field)
            })
    }
}

/// The sum of the table's powers, each times its encoded weight.
struct PowerCombination<'a> {
    table: &'a [u64],
    count: usize,
    weights: &'a [u64],
}

impl Kernel for PowerCombination<'_> {
    type Output = ModPoly;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> ModPoly {
        let mut out = vec![0; self.table.len() / self.count];
        let tiles = self.table.chunks_exact(self.count * TILE);
        for (out, tile) in out.chunks_exact_mut(TILE).zip(tiles) {
            for at in (0..TILE).step_by(L::WIDTH) {
                let mut sum = lanes.product(lanes.splat(0), lanes.splat(0));
                for (row, &weight) in tile.chunks_exact(TILE).zip(self.weights) {
                    sum = lanes.add_product(sum, lanes.load(&row[at..]), lanes.splat(weight));
                }
                lanes.store(lanes.reduce_long(sum), &mut out[at..]);
            }
        }
        ModPoly::new(out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::Level;
    use crate::testing::rounds;

    #[test]
    fn composition_agrees_with_horner_on_every_level() {
        for (seed, mut rng) in rounds(30) {
            for level in Level::available() {
                let p = [3, 65537, Field::nth(0).prime()][rng.usize(..3)];
                let (field, degree) = (Field::with_level(p, level), rng.usize(1..70));
                let mut random = || Vec::from_iter((0..degree).map(|_| rng.u64(..p)));
                let (inner, outer) = (ModPoly::new(random()), ModPoly::new(random()));
                let modulus = Modulus::new(ModPoly::new([random(), vec![1]].concat()), &field);
                let plain = outer.coeffs().iter().rfold(ModPoly::zero(), |sum, &c| {
                    modulus
                        .mul(&sum, &inner, &field)
                        .add(&ModPoly::new(vec![c]), &field)
                });
                let composer = Composer::new(&inner, 3, &modulus, &field);
                assert_eq!(composer.compose(&outer), plain, "seed {seed}");
            }
        }
    }
}
