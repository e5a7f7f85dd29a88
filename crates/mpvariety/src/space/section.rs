//! The tuned road in three or more variables.
//!
//! With z the main variable, M(f, g) is a *horizontal* part, finite over hypersurfaces in the
//! lesser variables, plus a *vertical* part, made of lines along z. The end of the subresultant chain
//! gives triangular sets with the same horizontal part. The vertical difference is a cylinder, so
//! one section z = c shows all of it.

use poly_core::{Integer, MultiPoly};

use super::simplify::simplify;
use crate::pair::Pair;
use crate::{Component, Error, Road, plane, theorems};

/// Terms that are triangular or lack the main variable, and add up to a pair whose polynomials are
/// primitive in that variable.
pub fn resolve(road: &Road, pair: &Pair) -> Result<Vec<Pair>, Error> {
    road.check(pair, false)?;
    let level = pair.level();
    let terms = if let Some((variables, [a, b])) = pair.in_plane() {
        let components = plane::intersect(&a, &b).expect("the polynomials of a pair are coprime");
        let renamed = |c: plane::Component| Component::from(c).scatter(&variables).into();
        components.into_iter().map(renamed).collect()
    } else if pair.a.degree(level) == Some(1) {
        return road.by_sequence(pair);
    } else if let Some(terms) = by_regular_chain(road, pair)? {
        terms
    } else {
        let mut terms = simplify(horizontal(road, pair)?, level, &mut Vec::new());
        terms.extend(vertical(pair, &terms));
        terms
    };
    let scaled = terms
        .into_iter()
        .map(|term: Pair| term.times(pair.multiplicity));
    Ok(scaled.collect())
}

/// With four or more variables: M(a, b) = M(R, S₁) − M(R, s₁) + M(initials), if consecutive principal
/// coefficients sⱼ are coprime, and so are the initials.
///
/// M(R, s₁) must itself be decomposed, and its own vertical part grows with the square of its degrees.
/// So it is traded for smaller terms. With tⱼ the second coefficient of Sⱼ, tⱼ² ≡ ±sⱼ₋₁sⱼ₊₁ modulo sⱼ,
/// whence M(sⱼ₋₁, sⱼ) = 2·M(sⱼ, tⱼ) − M(sⱼ, sⱼ₊₁), all the way up the chain.
fn by_regular_chain(road: &Road, pair: &Pair) -> Result<Option<Vec<Pair>>, Error> {
    let (level, initials) = (pair.level(), [&pair.a, &pair.b].map(MultiPoly::initial));
    let coprime = |a: &MultiPoly, b: &MultiPoly| !a.is_zero() && a.gcd(b).is_constant();
    if pair.a.variables_with(&pair.b).len() < 4 || !coprime(&initials[0], &initials[1]) {
        return Ok(None);
    }
    road.check(pair, true)?;
    let chain = prs::subresultants(&pair.b, &pair.a);
    let coeff = |j: usize, power: usize| {
        chain[j]
            .coeffs(level)
            .into_iter()
            .nth(power)
            .unwrap_or_default()
    };
    let mut principal: Vec<_> = (0..chain.len()).map(|j| coeff(j, j)).collect();
    let gap = pair.b.degree(level).unwrap_or(0) - chain.len();
    principal.push(initials[0].pow(gap as u32));
    if !principal.windows(2).all(|s| coprime(&s[0], &s[1])) {
        return Ok(None);
    }
    let mut terms = vec![
        Pair::new(1, &chain[0], &chain[1]),
        Pair::new(1, &initials[0], &initials[1]),
    ];
    let (mut sign, last) = (-1, chain.len() - 1);
    for (j, s) in principal.iter().enumerate().take(last + 1).skip(1) {
        terms.push(Pair::new(2 * sign, s, &coeff(j, j - 1)));
        sign = -sign;
    }
    terms.push(Pair::new(sign * gap as i64, &principal[last], &initials[0]));
    Ok(Some(terms.into_iter().flatten().collect()))
}

/// Triangular sets with the horizontal part of M(a, b), which lies above the resultant R.
///
/// Above a factor of R on which the initial of S₁ does not vanish, the fibre is the root of S₁, with
/// the factor's exponent. Above the rest of R it is what the terms of Theorem 3.8 leave there.
fn horizontal(road: &Road, pair: &Pair) -> Result<Vec<Pair>, Error> {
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
    road.check(pair, true)?;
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
