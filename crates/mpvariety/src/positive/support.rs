//! Where several polynomials with no common factor vanish in codimension 2, without multiplicities.

use itertools::Itertools;
use poly_core::{Integer, MultiPoly};

use super::above::Above;
use crate::{Algorithm, Error};

/// The primitive multiples of those that are not zero, each once.
pub fn distinct(polys: impl IntoIterator<Item = MultiPoly>) -> Vec<MultiPoly> {
    let polys = polys.into_iter().filter(|poly| !poly.is_zero());
    polys
        .map(MultiPoly::into_primitive)
        .sorted()
        .dedup()
        .collect()
}

/// The components on which `variable`, the greatest, depends on the others. Each chain has an
/// irreducible lower polynomial, whose main variable is at least `least`.
pub fn horizontal(
    algorithm: &Algorithm,
    polys: &[MultiPoly],
    variable: usize,
    least: usize,
) -> Result<Vec<(MultiPoly, MultiPoly)>, Error> {
    let size = |poly: &&MultiPoly| (poly.degree(variable), poly.terms().len());
    let polys = polys.iter().sorted_by_key(size).collect_vec();
    let mut chains = Vec::new();
    if polys.iter().any(|poly| poly.is_constant()) {
        return Ok(chains);
    }
    for (p, _) in eliminant(algorithm, &polys, variable)?.factor() {
        if p.main_variable() >= Some(least)
            && let Some(h) = Above::new(algorithm, &p, variable).roots(&polys)?
        {
            chains.push((p, h));
        }
    }
    Ok(chains)
}

/// A nonzero polynomial without `variable` that vanishes below every common zero of `polys`, which
/// come by rising degree: the gcd of the resultants of the first with combinations of the others.
fn eliminant(
    algorithm: &Algorithm,
    polys: &[&MultiPoly],
    variable: usize,
) -> Result<MultiPoly, Error> {
    let free = polys
        .iter()
        .take_while(|poly| poly.degree(variable) == Some(0));
    let mut eliminant = free.fold(MultiPoly::zero(), |common, poly| common.gcd(poly));
    if let Some((first, others)) = polys.split_first().filter(|_| eliminant.is_zero()) {
        let combine = |k: u32| {
            let step = |sum, &poly: &&MultiPoly| sum * &Integer::from(k) + poly;
            others.iter().rev().fold(MultiPoly::zero(), step)
        };
        let coprime = (0..)
            .map(combine)
            .filter(|sum| first.gcd(sum).is_constant());
        for sum in coprime.take(others.len().min(2)) {
            eliminant = eliminant.gcd(&algorithm.end(first, &sum, variable, 0)?[0]);
        }
    }
    Ok(eliminant)
}
