//! Conversions to and from the dense types.

use rug::Integer;

use super::{Monomial, MultiPoly, Term};
use crate::{BiPoly, UniPoly};

/// A [`MultiPoly`] has a variable that the dense type lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the variable of index {variable} occurs, and the dense type has no place for it")]
pub struct ExtraVariable {
    variable: usize,
}

impl MultiPoly {
    fn check_variables(&self, count: usize) -> Result<(), ExtraVariable> {
        match self.main_variable() {
            Some(variable) if variable >= count => Err(ExtraVariable { variable }),
            _ => Ok(()),
        }
    }
}

/// The terms of `row` times yʲ, in descending order.
fn row_terms(row: UniPoly, j: usize) -> impl Iterator<Item = Term> {
    let coeffs = row.into_coeffs().into_iter().enumerate().rev();
    coeffs
        .filter(|(_, c)| !c.is_zero())
        .map(move |(i, c)| (Monomial::new(&[i as u32, j as u32]), c))
}

/// The dense polynomial in x of terms that differ in x alone.
fn dense_row(terms: &[Term]) -> UniPoly {
    let len = terms.first().map_or(0, |(m, _)| m.get(0) as usize + 1);
    let mut coeffs = vec![Integer::new(); len];
    for (m, c) in terms {
        coeffs[m.get(0) as usize].clone_from(c);
    }
    UniPoly::new(coeffs)
}

/// x becomes the variable of index 0.
impl From<UniPoly> for MultiPoly {
    fn from(poly: UniPoly) -> Self {
        Self::from_sorted(row_terms(poly, 0))
    }
}

/// x and y become the variables of indices 0 and 1.
impl From<BiPoly> for MultiPoly {
    fn from(poly: BiPoly) -> Self {
        let rows = poly.into_coeffs().into_iter().enumerate().rev();
        Self::from_sorted(rows.flat_map(|(j, row)| row_terms(row, j)))
    }
}

impl TryFrom<&MultiPoly> for UniPoly {
    type Error = ExtraVariable;

    fn try_from(poly: &MultiPoly) -> Result<Self, ExtraVariable> {
        poly.check_variables(1)?;
        Ok(dense_row(&poly.terms))
    }
}

impl TryFrom<&MultiPoly> for BiPoly {
    type Error = ExtraVariable;

    fn try_from(poly: &MultiPoly) -> Result<Self, ExtraVariable> {
        poly.check_variables(2)?;
        let mut rows = vec![UniPoly::zero(); poly.degree(1).map_or(0, |d| d + 1)];
        for terms in poly.terms.chunk_by(|s, t| s.0.get(1) == t.0.get(1)) {
            rows[terms[0].0.get(1) as usize] = dense_row(terms);
        }
        Ok(Self::new(rows))
    }
}

impl TryFrom<MultiPoly> for UniPoly {
    type Error = ExtraVariable;

    fn try_from(poly: MultiPoly) -> Result<Self, ExtraVariable> {
        Self::try_from(&poly)
    }
}

impl TryFrom<MultiPoly> for BiPoly {
    type Error = ExtraVariable;

    fn try_from(poly: MultiPoly) -> Result<Self, ExtraVariable> {
        Self::try_from(&poly)
    }
}
