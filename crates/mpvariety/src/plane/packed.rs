//! Polynomials in y modulo a short polynomial in x, with all coefficients in one list, so that one
//! product serves them all.

use poly_core::internal::{Field, ModPoly, Modulus};
use poly_core::work;

/// Packing pays for a modulus up to this degree.
const SHORT_MODULUS: usize = 32;

/// It pays from this many coefficients on.
const MANY_ROWS: usize = 5;

/// The layout for one modulus: each coefficient has room for a product of two reduced ones.
pub(super) struct Packing<'a> {
    modulus: &'a Modulus,
    field: &'a Field,
    degree: usize,
}

impl<'a> Packing<'a> {
    /// `None` unless `rows` are reduced and packing them pays.
    pub fn new(modulus: &'a Modulus, field: &'a Field, rows: &[ModPoly]) -> Option<Self> {
        let degree = modulus.poly().degree()?;
        let pays = (1..=SHORT_MODULUS).contains(&degree) && rows.len() >= MANY_ROWS;
        (pays && rows.iter().all(|row| row.len() <= degree)).then_some(Self {
            modulus,
            field,
            degree,
        })
    }

    fn pack(&self, rows: &[ModPoly]) -> Vec<u64> {
        let mut flat = vec![0; 2 * self.degree * rows.len()];
        for (slot, row) in flat.chunks_exact_mut(2 * self.degree).zip(rows) {
            slot[..row.len()].copy_from_slice(row.coeffs());
        }
        flat
    }

    fn times(&self, flat: &[u64], factor: &ModPoly) -> Vec<u64> {
        self.field.product(flat, factor.coeffs(), 0..flat.len())
    }

    /// The remainders, by Barrett's quotients.
    fn unpack(&self, mut flat: Vec<u64>) -> Vec<ModPoly> {
        let n = self.degree;
        let shifted = |mut flat: Vec<u64>, by: usize| {
            for slot in flat.chunks_exact_mut(2 * n) {
                slot.copy_within(by..by + n, 0);
                slot[n..].fill(0);
            }
            flat
        };
        let power = ModPoly::zero().add_shifted(&ModPoly::one(), 2 * n - 1, self.field);
        let reciprocal = self.modulus.div_rem(power, self.field).0;
        let quotients = shifted(self.times(&shifted(flat.clone(), n), &reciprocal), n - 1);
        self.field
            .sub_slice(&mut flat, &self.times(&quotients, self.modulus.poly()));
        let rows = flat.chunks_exact(2 * n);
        rows.map(|slot| ModPoly::new(slot[..n].to_vec())).collect()
    }

    /// Each of the reduced `rows` times `factor`.
    pub fn scale(&self, rows: &[ModPoly], factor: &ModPoly) -> Vec<ModPoly> {
        let factor = self.modulus.reduce(factor.clone(), self.field);
        self.unpack(self.times(&self.pack(rows), &factor))
    }

    /// The quotient and the remainder by a monic, reduced `b`, unless `a` does not fit the layout.
    pub fn div_rem(&self, a: &[ModPoly], b: &[ModPoly]) -> Option<(Vec<ModPoly>, Vec<ModPoly>)> {
        let stride = 2 * self.degree;
        a.iter().all(|row| row.len() <= stride).then_some(())?;
        let (mut rest, lower) = (self.pack(a), self.pack(&b[..b.len() - 1]));
        let mut quotient = Vec::new();
        while rest.len() > lower.len() {
            work::checkpoint();
            let top = ModPoly::new(rest.split_off(rest.len() - stride));
            let top = self.modulus.reduce(top, self.field);
            if !top.is_zero() {
                let start = rest.len() - lower.len();
                self.field
                    .sub_slice(&mut rest[start..], &self.times(&lower, &top));
            }
            quotient.push(top);
        }
        quotient.reverse();
        Some((quotient, self.unpack(rest)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plane::tests::rounds;

    #[test]
    fn packed_rows_agree_with_single_ones() {
        let field = &Field::nth(0);
        for mut rng in rounds(100) {
            let (n, rows, extra) = (
                rng.usize(1..=SHORT_MODULUS),
                rng.usize(MANY_ROWS..9),
                rng.usize(..4),
            );
            let mut poly = |len| ModPoly::new((0..len).map(|_| rng.u64(..field.prime())).collect());
            let modulus = Modulus::new(poly(n + 1).monic(field), field);
            let b: Vec<_> = (0..rows).map(|_| poly(n)).chain([ModPoly::one()]).collect();
            let mut a: Vec<_> = (0..rows + extra).map(|_| poly(2 * n)).collect();
            let (packing, factor) = (Packing::new(&modulus, field, &b).unwrap(), poly(n));
            let products = b.iter().map(|row| modulus.mul(row, &factor, field));
            assert!(products.eq(packing.scale(&b, &factor)));
            let (quotient, remainder) = packing.div_rem(&a, &b).unwrap();
            for (i, q) in quotient.iter().enumerate() {
                for (a, b) in a[i..].iter_mut().zip(&b) {
                    *a = std::mem::take(a).sub(&q.mul(b, field), field);
                }
            }
            let expected = remainder.into_iter().chain(vec![ModPoly::zero(); extra]);
            assert!(
                a.into_iter()
                    .map(|row| modulus.reduce(row, field))
                    .eq(expected)
            );
        }
    }
}
