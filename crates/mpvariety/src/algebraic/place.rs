//! A place of a number field above a prime, and polynomials over its residue field.
//!
//! That is nearly always the prime field, where each operation is that of [`ModPoly`]. It is an
//! extension of degree d only in a field that splits at almost no prime. A polynomial then has the d
//! coordinates of each coefficient side by side.

use poly_core::internal::{Field, ModPoly, Modulus};
use poly_core::work;

/// A map from a number field, or from Q, onto a finite field.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub(crate) field: &'a Field,
    /// Tells it from the other places above the prime.
    pub(crate) index: usize,
    /// For each coordinate of the residue field, its value on each element of the basis.
    pub(super) values: &'a [Vec<u64>],
    /// The lower coefficients of the monic polynomial that defines an extension, or none.
    pub(super) extension: &'a [u64],
}

impl<'a> From<&'a Field> for Place<'a> {
    fn from(field: &'a Field) -> Self {
        Self::linear(field, &[])
    }
}

impl<'a> Place<'a> {
    /// The place of degree 1 at which the basis has the one row of `values`.
    pub(super) fn linear(field: &'a Field, values: &'a [Vec<u64>]) -> Self {
        Self {
            field,
            index: 0,
            values,
            extension: &[],
        }
    }

    /// The degree of the residue field over the prime field.
    pub(crate) fn width(self) -> usize {
        self.extension.len().max(1)
    }

    fn is_linear(self) -> bool {
        self.extension.is_empty()
    }

    /// The image of a polynomial with `n` coordinates to a coefficient.
    pub(super) fn embed(self, a: ModPoly, n: usize) -> ModPoly {
        if n == 1 && self.is_linear() {
            return a;
        }
        ModPoly::new(transform(self.values, &columns(a.coeffs(), n), self.field))
    }

    /// The number of coefficients.
    pub(crate) fn len(self, a: &ModPoly) -> usize {
        a.len().div_ceil(self.width())
    }

    /// The coordinates of the first `len` coefficients, which are all that are not zero.
    pub(crate) fn padded(self, a: ModPoly, len: usize) -> Vec<u64> {
        a.into_padded(len * self.width())
    }

    pub(crate) fn lead(self, a: &ModPoly) -> ModPoly {
        a.shifted_down(self.len(a).saturating_sub(1) * self.width())
    }

    pub(crate) fn derivative(self, a: &ModPoly) -> ModPoly {
        if self.is_linear() {
            return a.derivative(self.field);
        }
        let terms = a.coeffs().iter().enumerate().skip(self.width());
        let term = |(i, &c)| self.field.mul(c, (i / self.width()) as u64);
        ModPoly::new(terms.map(term).collect())
    }

    pub(crate) fn mul(self, a: &ModPoly, b: &ModPoly) -> ModPoly {
        let (d, field) = (self.width(), self.field);
        if self.is_linear() || a.is_constant() || b.is_constant() {
            return a.mul(b, field);
        }
        let spread = |a: &ModPoly| {
            let mut wide = vec![0; 2 * d * self.len(a)];
            for (slot, c) in wide.chunks_mut(2 * d).zip(a.coeffs().chunks(d)) {
                slot[..c.len()].copy_from_slice(c);
            }
            ModPoly::new(wide)
        };
        let mut product = Vec::new();
        for slot in spread(a)
            .mul(&spread(b), field)
            .into_coeffs()
            .chunks_mut(2 * d)
        {
            for top in (d..slot.len()).rev() {
                let factor = field.neg(slot[top]);
                field.add_scaled_slice(&mut slot[top - d..top], self.extension, factor);
            }
            product.extend(slot.iter().take(d));
        }
        ModPoly::new(product)
    }

    /// The product by a constant.
    pub(crate) fn scale(self, a: ModPoly, c: &ModPoly) -> ModPoly {
        match c.is_constant() {
            true => a.scale(c.leading(), self.field),
            false => self.mul(&a, c),
        }
    }

    pub(crate) fn pow(self, a: &ModPoly, exponent: usize) -> ModPoly {
        match self.is_linear() {
            true => a.pow(exponent, self.field),
            false => (0..exponent).fold(ModPoly::one(), |power, _| self.mul(&power, a)),
        }
    }

    /// The inverse of the leading coefficient, and 0 for 0.
    fn inverse_lead(self, a: &ModPoly) -> ModPoly {
        let modulus = ModPoly::new([self.extension, &[1]].concat());
        (self.lead(a).inverse(&modulus, self.field)).unwrap_or_default()
    }

    pub(crate) fn monic(self, a: ModPoly) -> ModPoly {
        match self.is_linear() {
            true => a.monic(self.field),
            false => self.mul(&a, &self.inverse_lead(&a)),
        }
    }

    /// The quotient and the remainder by a `b` that is not zero.
    pub(crate) fn div_rem(self, a: &ModPoly, b: &ModPoly) -> (ModPoly, ModPoly) {
        let field = self.field;
        if self.is_linear() {
            return a.div_rem(b, field);
        }
        let (mut quotient, mut rest, inverse) = (ModPoly::zero(), a.clone(), self.inverse_lead(b));
        while let Some(shift) = self.len(&rest).checked_sub(self.len(b)) {
            work::checkpoint();
            let term = self.mul(&self.lead(&rest), &inverse);
            let taken = ModPoly::zero().sub(&self.mul(&term, b), field);
            rest = rest.add_shifted(&taken, shift * self.width(), field);
            quotient = quotient.add_shifted(&term, shift * self.width(), field);
        }
        (quotient, rest)
    }

    /// The remainder by a prepared divisor.
    pub(crate) fn reduce(self, a: ModPoly, modulus: &Modulus) -> ModPoly {
        match self.is_linear() {
            true => modulus.reduce(a, self.field),
            false => self.div_rem(&a, modulus.poly()).1,
        }
    }

    /// The quotient by a prepared divisor, if it is exact.
    pub(crate) fn checked_div(self, a: &ModPoly, modulus: &Modulus) -> Option<ModPoly> {
        let (quotient, remainder) = match self.is_linear() {
            true => modulus.div_rem(a.clone(), self.field),
            false => self.div_rem(a, modulus.poly()),
        };
        remainder.is_zero().then_some(quotient)
    }

    /// The monic gcd.
    pub(crate) fn gcd(self, a: &ModPoly, b: &ModPoly) -> ModPoly {
        match self.is_linear() {
            true => a.gcd(b, self.field),
            false => self.euclid([a.clone(), b.clone()], ModPoly::zero()).0,
        }
    }

    /// The monic gcd, and the t for which t `a` is that modulo `b`.
    pub(crate) fn gcd_cofactor(self, a: &ModPoly, b: &ModPoly) -> (ModPoly, ModPoly) {
        match self.is_linear() {
            true => a.gcd_cofactor(b, self.field),
            false => self.euclid([b.clone(), a.clone()], ModPoly::one()),
        }
    }

    /// The monic gcd, and `scale` times the cofactor of the second polynomial.
    fn euclid(self, [mut a, mut b]: [ModPoly; 2], scale: ModPoly) -> (ModPoly, ModPoly) {
        let (mut s, mut t) = (ModPoly::zero(), scale);
        while !b.is_zero() {
            let (quotient, remainder) = self.div_rem(&a, &b);
            let next = s.sub(&self.mul(&quotient, &t), self.field);
            (a, b, s, t) = (b, remainder, t, next);
        }
        let inverse = self.inverse_lead(&a);
        (self.mul(&a, &inverse), self.mul(&s, &inverse))
    }
}

/// The `n` lists that lie side by side in `flat`.
pub(super) fn columns(flat: &[u64], n: usize) -> Vec<Vec<u64>> {
    let column = |j| Vec::from_iter(flat.iter().skip(j).step_by(n).copied());
    (0..n).map(column).collect()
}

/// For each row of `matrix` the sum of the `columns` with those weights, side by side.
pub(super) fn transform(matrix: &[Vec<u64>], columns: &[Vec<u64>], field: &Field) -> Vec<u64> {
    let len = columns.iter().map(Vec::len).max().unwrap_or(0);
    let (mut flat, mut sum) = (vec![0; len * matrix.len()], vec![0; len]);
    for (j, weights) in matrix.iter().enumerate() {
        for (&weight, column) in weights.iter().zip(columns) {
            field.add_scaled_slice(&mut sum, column, weight);
        }
        let slots = flat.iter_mut().skip(j).step_by(matrix.len());
        (slots.zip(&mut sum)).for_each(|(slot, c)| *slot = std::mem::take(c));
    }
    flat
}
