//! Products and exact quotients in Z[x][y].

use std::ops::Mul;

use rug::Integer;

use super::BiPoly;
use crate::{UniPoly, thresholds::KRONECKER_TERMS, work};

impl BiPoly {
    fn rows(&self) -> impl Iterator<Item = (usize, &UniPoly)> {
        self.0.iter().enumerate().filter(|(_, row)| !row.is_zero())
    }

    /// Puts `x^stride` for y. The stride exceeds the degree in x.
    fn flatten(&self, stride: usize) -> UniPoly {
        let mut coeffs = Vec::new();
        for (j, row) in self.rows() {
            coeffs.resize(j * stride, Integer::new());
            coeffs.extend_from_slice(row.coeffs());
        }
        UniPoly::new(coeffs)
    }

    /// The inverse of [`flatten`](Self::flatten).
    fn unflatten(poly: UniPoly, stride: usize) -> Self {
        let mut coeffs = poly.into_coeffs().into_iter();
        let rows = 0..coeffs.len().div_ceil(stride);
        rows.map(|_| coeffs.by_ref().take(stride).collect::<UniPoly>())
            .collect()
    }

    /// The product, one pair of coefficients at a time.
    pub(super) fn mul_by_rows(&self, other: &Self) -> Self {
        let nanos = (self.row_nanos() + other.row_nanos()) * self.0.len().min(other.0.len()) as u64;
        let rows: Vec<_> = self.rows().collect();
        Self::new(work::map(self.0.len() + other.0.len(), nanos / 2, |k| {
            let products = rows
                .iter()
                .filter_map(|&(j, a)| Some(a * other.0.get(k.checked_sub(j)?)?));
            products.reduce(|sum, term| sum + term).unwrap_or_default()
        }))
    }

    /// The quotient, if `divisor` is not zero and divides exactly over the integers.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        let divisor_degree = divisor.degree_x()?;
        if let [c] = &divisor.0[..] {
            let quotients = work::map(self.0.len(), self.row_nanos(), |j| self.0[j].checked_div(c));
            return quotients.into_iter().collect();
        }
        let Some(degree) = self.degree_x() else {
            return Some(Self::zero());
        };
        let room = degree.checked_sub(divisor_degree)?;
        let flat = self
            .flatten(degree + 1)
            .checked_div(&divisor.flatten(degree + 1))?;
        // Flattening is one to one on the product only if no power of x spills into the next row.
        Some(Self::unflatten(flat, degree + 1)).filter(|quotient| quotient.degree_x() <= Some(room))
    }
}

impl Mul<&BiPoly> for &BiPoly {
    type Output = BiPoly;

    /// Quasi-linear in the size of the result.
    fn mul(self, other: &BiPoly) -> BiPoly {
        let (ours, theirs) = (self.rows().count(), other.rows().count());
        if ours * theirs <= KRONECKER_TERMS / 4 * (self.0.len() + other.0.len()) {
            return self.mul_by_rows(other);
        }
        let stride = self.degree_x().unwrap_or(0) + other.degree_x().unwrap_or(0) + 1;
        BiPoly::unflatten(self.flatten(stride) * other.flatten(stride), stride)
    }
}
