//! The quotient ring of an ideal with finitely many zeros, as a vector space.
//!
//! Multiplication by a linear form l has the characteristic polynomial that is the product of the
//! (t - l(P))^m over the zeros P, where m is the length of the local ring at P (Stickelberger's theorem).

use std::collections::HashMap;

use poly_core::MultiPoly;

use super::Halt;
use super::budget::Budget;
use super::field::{DensePoly, RandomField};
use super::groebner::GroebnerBasis;
use super::monomials::divides;

/// A monomial that no leading monomial divides.
pub(super) struct StandardMonomial {
    exponents: Vec<u32>,
    /// Unless it is 1: its least variable, and the place of its quotient by that.
    parent: Option<(usize, usize)>,
}

/// All standard monomials in so many `variables`, each after its divisors. `None` if there are
/// infinitely many.
pub(super) fn standard_monomials(
    leading: &[&[u32]],
    variables: usize,
    budget: &Budget,
) -> Result<Option<Vec<StandardMonomial>>, Halt> {
    let is_power = |m: &[u32], v| m.iter().enumerate().all(|(i, &e)| i == v || e == 0);
    if !(0..variables).all(|v| leading.iter().any(|m| is_power(m, v))) {
        return Ok(None);
    }
    let is_standard = |m: &StandardMonomial| !leading.iter().any(|l| divides(l, &m.exponents));
    let one = StandardMonomial {
        exponents: vec![0; variables],
        parent: None,
    };
    let mut found = Vec::from_iter(Some(one).filter(is_standard));
    let mut next = 0;
    while next < found.len() {
        budget.afford((found.len() as f64).powi(3))?;
        budget.spend(variables * (leading.len() + variables))?;
        for variable in 0..found[next].parent.map_or(variables, |(least, _)| least + 1) {
            let mut exponents = found[next].exponents.clone();
            exponents[variable] += 1;
            let parent = Some((variable, next));
            found.extend(Some(StandardMonomial { exponents, parent }).filter(is_standard));
        }
        next += 1;
    }
    Ok(Some(found))
}

impl GroebnerBasis<'_> {
    /// The number of zeros with their multiplicities, if it is finite and only the first `variables`
    /// occur.
    pub(super) fn length(&self, variables: usize) -> Result<Option<usize>, Halt> {
        Ok(self.staircase(variables)?.map(|all| all.len()))
    }

    fn staircase(&self, variables: usize) -> Result<Option<Vec<StandardMonomial>>, Halt> {
        let leading = Vec::from_iter(self.leading_monomials().map(|m| &m[..variables]));
        standard_monomials(&leading, variables, self.budget)
    }

    /// The characteristic polynomial of a form, or `None` if there are infinitely many zeros.
    pub(super) fn characteristic_polynomial(
        mut self,
        form: &MultiPoly,
    ) -> Result<Option<DensePoly>, Halt> {
        let Some(staircase) = self.staircase(self.monomials.variables())? else {
            return Ok(None);
        };
        let size = staircase.len();
        self.budget.charge((size as f64).powi(3))?;
        Budget::hold(24 * size * size)?;
        let ids = staircase.iter().map(|m| self.monomials.id(&m.exponents));
        let ids = ids.collect::<Result<Vec<_>, _>>()?;
        let places: HashMap<_, _> = ids.iter().copied().zip(0..).collect();
        let mut columns: Vec<Vec<u64>> = Vec::new();
        for monomial in &staircase {
            // The form times x m is x times the form times m.
            let terms = match monomial.parent {
                None => self.import(form)?,
                Some((variable, parent)) => {
                    let x = self.import(&MultiPoly::variable(variable))?[0].0;
                    let terms = ids.iter().zip(&columns[parent]).filter(|&(_, &c)| c != 0);
                    let terms = terms.map(|(&m, &c)| Ok((self.monomials.product(m, x)?, c)));
                    terms.collect::<Result<_, Halt>>()?
                }
            };
            let mut column = vec![0; size];
            (self.reduce(terms)?.into_iter()).for_each(|(m, c)| column[places[&m]] = c);
            columns.push(column);
        }
        Ok(Some(characteristic_polynomial(self.field, &columns)))
    }
}

/// Of a square matrix, by Krylov's method. The vectors v, Mv, ... span an invariant subspace modulo
/// the earlier ones, and their first dependence is the characteristic polynomial there.
fn characteristic_polynomial(field: RandomField, columns: &[Vec<u64>]) -> DensePoly {
    let size = columns.len();
    // Each vector is 1 at its pivot, and 0 at the pivots of those before it.
    let mut echelon: Vec<(usize, Vec<u64>)> = Vec::new();
    let (mut is_pivot, mut product) = (vec![false; size], vec![1]);
    while let Some(start) = is_pivot.iter().position(|&is| !is) {
        let earlier = echelon.len();
        // Modulo the earlier subspaces, `vector` is `poly`(M) v, and likewise for this part of `echelon`.
        let (mut vector, mut poly, mut polys) = (vec![0; size], vec![1], Vec::<DensePoly>::new());
        vector[start] = 1;
        while let Some(pivot) = vector.iter().position(|&c| c != 0) {
            let times = field.multiplier(field.inverse(vector[pivot]));
            vector
                .iter_mut()
                .chain(&mut poly)
                .for_each(|c| *c = times(*c));
            let mut image = vec![0; size];
            (columns.iter().zip(&vector)).for_each(|(a, &c)| field.add_multiple(&mut image, c, a));
            is_pivot[pivot] = true;
            echelon.push((pivot, std::mem::replace(&mut vector, image)));
            polys.push(poly.clone());
            poly.insert(0, 0);
            for (i, (pivot, other)) in echelon.iter().enumerate() {
                let factor = field.neg(vector[*pivot]);
                field.add_multiple(&mut vector[*pivot..], factor, &other[*pivot..]);
                if i >= earlier {
                    field.add_multiple(&mut poly, factor, &polys[i - earlier]);
                }
            }
        }
        product = field.product(&product, &field.monic(&poly));
    }
    product
}

#[cfg(test)]
mod tests {
    use super::super::cofactors::determinant;
    use super::*;

    #[test]
    fn the_characteristic_polynomial_is_the_interpolated_determinant() {
        for seed in poly_core::internal::seeds(100) {
            let (mut rng, field) = (fastrand::Rng::with_seed(seed), RandomField::draw());
            let size = rng.usize(..8);
            let mut row = || Vec::from_iter((0..size).map(|_| rng.u64(..9).saturating_sub(6)));
            let matrix = Vec::from_iter((0..size).map(|_| row()));
            let at = |t| {
                let entry = |i: usize, j: usize| {
                    field.add(if i == j { t } else { 0 }, field.neg(matrix[i][j]))
                };
                determinant(
                    field,
                    (0..size)
                        .map(|i| (0..size).map(|j| entry(i, j)).collect())
                        .collect(),
                )
            };
            let expected = field.interpolate((0..=size as u64).map(at).collect());
            assert_eq!(
                characteristic_polynomial(field, &matrix),
                expected,
                "seed {seed}"
            );
        }
    }
}
