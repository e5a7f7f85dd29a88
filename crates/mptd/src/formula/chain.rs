//! The zeros of a triangular set in radicals, one main variable after another.

use mptd_roots::internal::{Ball, Embedding};
use poly_core::MultiPoly;

use super::polynomial::{MOST_DEGREE, roots};
use super::surd::{Base, Surd};
use crate::ring::Ring;

/// A value for each variable of a ring, but for those that stay symbols.
pub(super) type Values = Vec<Option<Surd>>;

/// The principal values of a ring's constants, and no others.
pub(super) fn constants(ring: &Ring) -> Option<Values> {
    let mut values = vec![None; ring.names().len()];
    for (i, radical) in ring.radicals().iter().enumerate() {
        let divisor = Surd::evaluate(&radical.denominator, &values)?;
        let radicand = &Surd::evaluate(&radical.numerator, &values)? * &divisor.inverse()?;
        let (field, index) = (ring.field()?, radical.index);
        // Two roots of one binomial are further apart than their modulus over the index.
        let principal = field.rows(&MultiPoly::variable(i), 128)[0].swap_remove(0);
        let is_principal = |root: &Surd| {
            let is_near = root.decide(|ball| {
                let gap = ball.clone().add(principal.clone().neg(), 128);
                let gap = gap.mul(&Ball::point(index.into(), 0), 128);
                (ball.accuracy() > 64).then(|| gap.upper() < principal.lower())
            });
            is_near == Some(true)
        };
        let simplified = (index as usize <= MOST_DEGREE).then(|| radicand.roots(index));
        let simplified = simplified.into_iter().flatten().find(is_principal);
        values[i] = Some(simplified.unwrap_or_else(|| {
            // (n/d)^(1/m) is (n·d^(m−1))^(1/m) / d for a positive d.
            let scale = &radicand.denominator;
            let whole = &radicand * &scale.pow(index).into();
            Base::nested(whole).power((1, index)).over(scale)
        }));
    }
    Some(values)
}

/// Each way to give `variable` a value with a formula, at which `poly` vanishes.
pub(super) fn extend(values: &Values, poly: &MultiPoly, variable: usize) -> Vec<Values> {
    let coeffs = poly.coeffs(variable);
    let coeffs: Option<Vec<_>> = coeffs.iter().map(|c| Surd::evaluate(c, values)).collect();
    let with = |root: Surd| {
        let mut values = values.clone();
        values[variable] = Some(root.bounded()?);
        Some(values)
    };
    let found = coeffs.map_or(Vec::new(), |coeffs| roots(&coeffs));
    found.into_iter().filter_map(with).collect()
}
