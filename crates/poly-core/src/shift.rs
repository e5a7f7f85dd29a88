//! Taylor shifts by Horner's scheme, over the integers and modulo a prime.

use itertools::Itertools;
use rug::{Integer, Rational};

use crate::MultiPoly;
use crate::modular::Field;
use crate::work::{checkpoint, reserve};

/// The first `count` coefficients in v of b^n p((a + v)/b), where p has n + 1 `coeffs`.
pub fn taylor_shift(
    mut coeffs: Vec<Integer>,
    a: &Integer,
    b: &Integer,
    count: usize,
) -> Vec<Integer> {
    let (odd, mut power) = (!b.is_power_of_two(), Integer::from(1));
    for (k, c) in coeffs.iter_mut().rev().enumerate() {
        if odd {
            *c *= &power;
            power *= b;
        } else {
            *c <<= k * (b.significant_bits() as usize - 1);
        }
    }
    for i in (0..count.min(coeffs.len())).take_while(|_| !a.is_zero()) {
        checkpoint();
        for j in (i + 1..coeffs.len()).rev() {
            let (low, high) = coeffs.split_at_mut(j);
            low[j - 1] += a * &high[0];
        }
    }
    coeffs.resize(count, Integer::new());
    coeffs
}

impl MultiPoly {
    /// A positive multiple of its terms up to a total `degree` about a `point`, which gives the variables
    /// from `first` on their values. Each coordinate is scaled by the denominator of its value.
    #[doc(hidden)]
    #[must_use]
    pub fn jet(&self, first: usize, point: &[Rational], degree: usize) -> Self {
        let shift = |poly: Self, (at, variable): (&Rational, usize)| {
            // The terms of a row differ only in this variable, which takes the first place.
            let (poly, mut terms) = (poly.swap(0, variable), Vec::new());
            let len = poly.degree(0).unwrap_or(0) + 1;
            let bits = at
                .numer()
                .significant_bits()
                .max(at.denom().significant_bits());
            let bytes = 16 + len as u64 * u64::from(bits - 1) / 8;
            reserve(bytes.saturating_mul(len as u64));
            for (rest, row) in &poly
                .terms()
                .chunk_by(|(e, _)| e.get(1..).unwrap_or_default())
            {
                let mut coeffs = vec![Integer::new(); len];
                row.for_each(|(e, c)| coeffs[e.first().map_or(0, |&e| e as usize)].clone_from(c));
                let shifted = (0..).zip(taylor_shift(coeffs, at.numer(), at.denom(), degree + 1));
                terms.extend(shifted.map(|(e, c)| ([&[e], rest].concat(), c)));
            }
            Self::from_terms(terms).swap(0, variable)
        };
        let moved = point.iter().zip(first..).filter(|(at, _)| !at.is_zero());
        let moved = moved.fold(self.clone(), shift);
        let is_low = |e: &[u32]| e.iter().skip(first).map(|&e| e as usize).sum::<usize>() <= degree;
        Self::from_terms(
            moved
                .terms()
                .filter(|term| is_low(term.0))
                .map(|(e, c)| (e, c.clone())),
        )
    }
}

/// A residue that is ready to multiply many others (Shoup).
#[derive(Clone, Copy, Debug)]
pub struct ShoupFactor {
    value: u64,
    quotient: u64,
}

impl ShoupFactor {
    /// Prepares a residue of `field`.
    pub fn new(value: u64, field: &Field) -> Self {
        let quotient = ((u128::from(value) << 64) / u128::from(field.prime())) as u64;
        Self { value, quotient }
    }

    /// `sum` plus this times `a`.
    #[inline]
    pub fn add_to(self, sum: u64, a: u64, field: &Field) -> u64 {
        let excess = ((u128::from(self.quotient) * u128::from(a)) >> 64) as u64;
        let product = (self.value.wrapping_mul(a)).wrapping_sub(excess.wrapping_mul(field.prime()));
        field.add(sum, product.min(product.wrapping_sub(field.prime())))
    }
}

/// Replaces p(t) by the first `count` terms of p(t + `c`).
pub fn taylor_shift_mod(coeffs: &mut Vec<u64>, c: u64, count: usize, field: &Field) {
    if c != 0 {
        checkpoint();
        // One diagonal of Horner's table at a time, so that no product waits for the one before.
        let factor = ShoupFactor::new(c, field);
        for start in (0..coeffs.len().saturating_sub(1)).rev() {
            for j in start..(coeffs.len() - 1).min(start.saturating_add(count)) {
                coeffs[j] = factor.add_to(coeffs[j], coeffs[j + 1], field);
            }
        }
    }
    coeffs.truncate(count);
}

/// Replaces p(t) by p(t + `c`), where the coefficients of p are lists of one length.
pub fn taylor_shift_rows(rows: &mut [Vec<u64>], c: u64, field: &Field) {
    for done in 1..rows.len() {
        checkpoint();
        for i in (done..rows.len()).rev() {
            let (low, high) = rows.split_at_mut(i);
            field.add_scaled_slice(&mut low[i - 1], &high[0], c);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{UniPoly, testing};

    #[test]
    fn shifts_agree_with_composition() {
        let field = Field::nth(0);
        let residues = |p: &UniPoly, count| p.reduce(&field).into_padded(20)[..count].to_vec();
        for (seed, mut rng) in testing::rounds(50) {
            let p = testing::uni(&mut rng, 12, 80);
            let (a, b) = (rng.u64(0..4) * rng.u64(..1 << 40), rng.u32(1..9));
            let count = rng.usize(0..=p.coeffs().len());
            let composed = |b: u32| {
                let (line, mut power) = (UniPoly::new(vec![a.into(), 1.into()]), Integer::from(1));
                p.coeffs().iter().rfold(UniPoly::zero(), |sum, c| {
                    let term = UniPoly::new(vec![power.clone() * c]);
                    power *= b;
                    sum * &line + term
                })
            };
            let mut expected = composed(b).into_coeffs();
            expected.truncate(count);
            let found = taylor_shift(p.coeffs().to_vec(), &a.into(), &b.into(), count);
            assert_eq!(found, expected, "seed {seed}");
            let mut image = residues(&p, p.coeffs().len());
            taylor_shift_mod(&mut image, a, count, &field);
            assert_eq!(image, residues(&composed(1), count), "seed {seed}");
        }
    }
}
