//! Division with remainder over a prime field.

use super::{Field, ModPoly, ntt::GRAIN, product::Operand};
use crate::thresholds::{DIVISION_BLOCK, SHORT_QUOTIENT};

impl ModPoly {
    /// The quotient and the remainder by a divisor that is not zero, in `O(n log n)`.
    pub fn div_rem(&self, divisor: &Self, field: &Field) -> (Self, Self) {
        let degree = divisor.degree().expect("the divisor is not zero");
        let terms = self.len().saturating_sub(degree);
        if terms > SHORT_QUOTIENT {
            let block = terms.min(degree.max(DIVISION_BLOCK));
            return Modulus::with_block(divisor.clone(), block, field).div_rem(self.clone(), field);
        }
        let inverse = field.inv(divisor.leading());
        let (mut quotient, mut rest) = (vec![0; terms], self.coeffs().to_vec());
        for i in (0..terms).rev() {
            quotient[i] = field.mul(rest[i + degree], inverse);
            field.add_scaled_slice(&mut rest[i..], divisor.coeffs(), field.neg(quotient[i]));
        }
        (Self::new(quotient), Self::new(rest))
    }

    /// The remainder by a divisor that is not zero.
    #[must_use]
    pub fn rem(&self, divisor: &Self, field: &Field) -> Self {
        self.div_rem(divisor, field).1
    }

    /// The quotient by a divisor that is not zero. Cheaper than [`div_rem`](Self::div_rem).
    #[must_use]
    pub fn div(&self, divisor: &Self, field: &Field) -> Self {
        // The quotient depends on only as many terms of the divisor as it has itself.
        let terms = (self.len() + 1).saturating_sub(divisor.len());
        let unused = divisor.len().saturating_sub(terms.max(1));
        let top = |poly: &Self| poly.shifted_down(unused);
        top(self).div_rem(&top(divisor), field).0
    }
}

/// A divisor with its reciprocal, for many reductions.
#[derive(Clone, Debug)]
pub struct Modulus {
    divisor: Operand,
    /// The first terms of `1 / divisor` in falling powers of x, lowest power first.
    reciprocal: Operand,
}

impl Modulus {
    /// Prepares `poly`, which is not zero.
    pub fn new(poly: ModPoly, field: &Field) -> Self {
        let block = poly.len().max(DIVISION_BLOCK);
        Self::with_block(poly, block, field)
    }

    /// Prepares to find `block` terms of a quotient at a time.
    fn with_block(poly: ModPoly, block: usize, field: &Field) -> Self {
        let reversed: Vec<u64> = poly.coeffs().iter().rev().take(block).copied().collect();
        let mut series = vec![field.inv(poly.leading())];
        // Newton: if a s = 1 + x^n e, then s - x^n s e is right to twice as many terms.
        for halvings in (0..block.next_power_of_two().ilog2()).rev() {
            let (known, wanted) = (series.len(), block.div_ceil(1 << halvings));
            let error = field.product(&reversed, &series, known..wanted);
            let correction = field.product(&series, &error, 0..wanted - known);
            series.extend(correction.into_iter().map(|c| field.neg(c)));
        }
        series.reverse();
        Self {
            divisor: poly.into(),
            reciprocal: ModPoly::new(series).into(),
        }
    }

    /// The divisor.
    pub fn poly(&self) -> &ModPoly {
        &self.divisor.poly
    }

    /// The quotient and the remainder of `a`.
    pub fn div_rem(&self, a: ModPoly, field: &Field) -> (ModPoly, ModPoly) {
        let mut quotient = vec![0; (a.len() + 1).saturating_sub(self.poly().len())];
        let keep = |at: usize, terms: &[u64]| quotient[at..][..terms.len()].copy_from_slice(terms);
        let remainder = self.divide(a, field, keep);
        (ModPoly::new(quotient), remainder)
    }

    /// The remainder of `a`.
    pub fn reduce(&self, a: ModPoly, field: &Field) -> ModPoly {
        self.divide(a, field, |_, _| ())
    }

    /// The remainder of `a b`.
    pub fn mul(&self, a: &ModPoly, b: &ModPoly, field: &Field) -> ModPoly {
        self.reduce(a.mul(b, field), field)
    }

    /// Returns the remainder, and gives `keep` each block of the quotient with its lowest power.
    fn divide(&self, a: ModPoly, field: &Field, mut keep: impl FnMut(usize, &[u64])) -> ModPoly {
        let degree = self.poly().len() - 1;
        let mut rest = a.into_coeffs();
        while rest.len() > degree {
            let terms = (rest.len() - degree).min(self.reciprocal.poly.len());
            let top = rest.len() - terms;
            let quotient = self.quotient(&rest[top..], field);
            self.subtract(&mut rest[top - degree..], &quotient, field);
            rest.truncate(top);
            keep(top - degree, &quotient);
        }
        ModPoly::new(rest)
    }

    /// As many terms of the quotient as `top` has of the dividend.
    fn quotient(&self, top: &[u64], field: &Field) -> Vec<u64> {
        let (terms, reciprocal) = (top.len(), self.reciprocal.poly.coeffs());
        let block = reciprocal.len();
        match field.shared_points(terms, terms + block - 1) {
            Some(count) if 2 * terms > block => {
                self.reciprocal.wrapped_product(top, count, field)[block - 1..][..terms].to_vec()
            }
            _ => field.product(top, &reciprocal[block - terms..], terms - 1..2 * terms - 1),
        }
    }

    /// Leaves the remainder in the low terms of `dividend`, given its quotient.
    fn subtract(&self, dividend: &mut [u64], quotient: &[u64], field: &Field) {
        let degree = self.poly().len() - 1;
        let Some(count) = field.shared_points(quotient.len().min(degree), dividend.len()) else {
            let multiple = field.product(quotient, self.poly().coeffs(), 0..degree);
            return field.sub_slice(dividend, &multiple);
        };
        // The remainder is short, so it is enough to know it modulo x^n - 1.
        let count = count.min(degree.next_power_of_two().max(GRAIN));
        let multiple = self.divisor.wrapped_product(quotient, count, field);
        let (low, high) = dividend.split_at_mut(count.min(dividend.len()));
        for wrapped in high.chunks(count) {
            field.add_slice(low, wrapped);
        }
        field.sub_slice(low, &multiple[..degree]);
    }
}
