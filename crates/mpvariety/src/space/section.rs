//! The modular algorithm in space.
//!
//! With z the main variable, M(f, g) is a *horizontal* part, finite over hypersurfaces in the
//! lesser variables, plus a *vertical* part, made of lines along z. The end of the subresultant chain
//! gives triangular sets with the same horizontal part. The vertical difference is a cylinder, so
//! one section z = c shows all of it.

use poly_core::{Integer, MultiPoly};

use super::simplify::simplify;
use crate::pair::Pair;
use crate::{Algorithm, Component, Error, plane, theorems};

/// Terms that are triangular or lack the main variable, and add up to a pair whose polynomials are
/// primitive in that variable.
pub fn resolve(algorithm: &Algorithm, pair: &Pair) -> Result<Vec<Pair>, Error> {
    algorithm.check(pair, false)?;
    let level = pair.level();
    let terms = if let Some((variables, [a, b])) = pair.in_plane() {
        let components = plane::intersect(&a, &b).expect("the polynomials of a pair are coprime");
        let renamed = |(m, p, h): plane::Entry| {
            let (p, h) = (p.into_coordinates().into(), h.into_coordinates().into());
            Component::pair(m, p, h).scatter(&variables).into()
        };
        components.into_iter().map(renamed).collect()
    } else if pair.a.degree(level) == Some(1) || pair.a.variables_with(&pair.b).len() > 3 {
        // A sequence of one step is its own end. With more variables the terms that are left over
        // cost far more than the sequence, and those of Corollary 3.9 have the lower degrees.
        return algorithm.by_sequence(pair);
    } else {
        let mut terms = simplify(horizontal(algorithm, pair)?, level, &mut Vec::new());
        terms.extend(vertical(pair, &terms));
        terms
    };
    let scaled = terms
        .into_iter()
        .map(|term: Pair| term.times(pair.multiplicity));
    Ok(scaled.collect())
}

/// Triangular sets with the horizontal part of M(a, b), which lies above the resultant R.
///
/// Above a factor of R on which the initial of S₁ does not vanish, the fibre is the root of S₁, with
/// the factor's exponent. Above the rest of R it is what the terms of Theorem 3.8 leave there.
fn horizontal(algorithm: &Algorithm, pair: &Pair) -> Result<Vec<Pair>, Error> {
    let chain = prs::chain_end(&pair.b, &pair.a);
    let (resultant, linear) = (&chain[0], &chain[1]);
    let initial = linear
        .coeffs(pair.level())
        .into_iter()
        .nth(1)
        .unwrap_or_default();
    let (mut entries, mut rest) = (Vec::new(), Vec::new());
    for (factor, exponent) in resultant.squarefree_by_variable() {
        let common = factor.gcd(&initial);
        entries.extend(Pair::new(
            exponent as i64,
            &factor.exact_div(&common),
            linear,
        ));
        rest.extend((!common.is_constant()).then_some(common));
    }
    if rest.is_empty() {
        return Ok(entries);
    }
    algorithm.check(pair, true)?;
    for summand in theorems::theorem_3_8(&theorems::sequence(pair)) {
        let Pair { multiplicity, a, b } = summand.pair;
        for (part, exponent) in a.squarefree_by_variable() {
            let above = |factor| Pair::new(multiplicity * exponent as i64, &part.gcd(factor), &b);
            entries.extend(rest.iter().filter_map(above));
        }
    }
    Ok(entries)
}

/// M(a, b) less the simplified `entries` of its horizontal part: the same difference on a section
/// that holds no component, at z = ∞ if it can be.
fn vertical(pair: &Pair, entries: &[Pair]) -> Vec<Pair> {
    let cut = |poly: &MultiPoly, z: Option<i32>| match z {
        None => poly.initial(),
        Some(z) => poly.substitute(pair.level(), &Integer::from(z)),
    };
    let finite = (0..).map(|i| Some(if i % 2 == 0 { -i / 2 } else { i / 2 + 1 }));
    let z = [None].into_iter().chain(finite).find(|&z| {
        let common = cut(&pair.a, z).gcd(&cut(&pair.b, z));
        common.is_constant() && !common.is_zero()
    });
    let z = z.expect("finitely many sections hold a component");
    let whole = Pair::new(1, &cut(&pair.a, z), &cut(&pair.b, z));
    let parts = entries
        .iter()
        .filter_map(|e| Pair::new(-e.multiplicity, &e.a, &cut(&e.b, z)));
    whole.into_iter().chain(parts).collect()
}
