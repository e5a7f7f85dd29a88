//! Division with remainder over a prime field.

use std::sync::OnceLock;

use super::{Field, ModPoly, ntt::GRAIN, product::Operand};
use crate::thresholds::{DIVISION_BLOCK, SHORT_QUOTIENT};

impl ModPoly {
    /// The quotient and the remainder by a divisor that is not zero, in `O(n log n)`.
    pub fn div_rem(&self, divisor: &Self, field: &Field) -> (Self, Self) {
        let degree = divisor.degree().expect("the divisor is not zero");
        let terms = self.len().saturating_sub(degree);
        let block = terms.min(degree.max(DIVISION_BLOCK));
        Modulus::with_block(divisor.clone(), block, field).div_rem(self.clone(), field)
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
    /// The inverse of its leading coefficient.
    inverse: u64,
    /// How many terms of a quotient are found at a time.
    block: usize,
    reciprocal: OnceLock<Operand>,
}

impl Modulus {
    /// Prepares `poly`, which is not zero.
    pub fn new(poly: ModPoly, field: &Field) -> Self {
        let block = poly.len().max(DIVISION_BLOCK);
        Self::with_block(poly, block, field)
    }

    fn with_block(poly: ModPoly, block: usize, field: &Field) -> Self {
        Self {
            inverse: field.inv(poly.leading()),
            divisor: poly.into(),
            block,
            reciprocal: OnceLock::new(),
        }
    }

    /// The first block of terms of `1 / divisor` in falling powers of x, lowest power first.
    fn find_reciprocal(&self, field: &Field) -> Operand {
        let (coeffs, block) = (self.poly().coeffs(), self.block);
        let reversed: Vec<u64> = coeffs.iter().rev().take(block).copied().collect();
        let mut series = vec![self.inverse];
        // Newton: if a s = 1 + x^n e, then s - x^n s e is right to twice as many terms.
        for halvings in (0..block.next_power_of_two().ilog2()).rev() {
            let (known, wanted) = (series.len(), block.div_ceil(1 << halvings));
            let error = field.product(&reversed, &series, known..wanted);
            let correction = field.product(&series, &error, 0..wanted - known);
            series.extend(correction.into_iter().map(|c| field.neg(c)));
        }
        series.reverse();
        ModPoly::new(series).into()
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
        while rest.len() > degree + SHORT_QUOTIENT {
            let terms = (rest.len() - degree).min(self.block);
            let top = rest.len() - terms;
            let quotient = self.quotient(&rest[top..], field);
            self.subtract(&mut rest[top - degree..], &quotient, field);
            rest.truncate(top);
            keep(top - degree, &quotient);
        }
        while rest.len() > degree {
            let at = rest.len() - self.poly().len();
            let term = field.mul(rest[at + degree], self.inverse);
            field.add_scaled_slice(
                &mut rest[at..],
                &self.poly().coeffs()[..degree],
                field.neg(term),
            );
            rest.pop();
            keep(at, &[term]);
        }
        ModPoly::new(rest)
    }

    /// As many terms of the quotient as `top` has of the dividend.
    fn quotient(&self, top: &[u64], field: &Field) -> Vec<u64> {
        let (terms, block) = (top.len(), self.block);
        let reciprocal = self.reciprocal.get_or_init(|| self.find_reciprocal(field));
        if let Some(count) = field.shared_points(terms, terms + block - 1)
            && 2 * terms > block
        {
            return reciprocal.wrapped_product(top, count, field)[block - 1..][..terms].to_vec();
        }
        let reciprocal = &reciprocal.poly.coeffs()[block - terms..];
        field.product(top, reciprocal, terms - 1..2 * terms - 1)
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
