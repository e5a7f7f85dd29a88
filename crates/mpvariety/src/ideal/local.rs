//! The lengths of an ideal at some points, modulo a prime.
//!
//! Coefficients are power series at the roots of p, as in the plane engine. If b is monic and p
//! divides all other generators, then (b, p c_1, p c_2, ...) has the lengths of (p, b) and of
//! (b, c_1, c_2, ...) together. Euclid's algorithm on all generators at once leads there.

use poly_core::internal::ModPoly;

use crate::plane::image::Fibre;
use crate::plane::residue::{Poly, Ring, Split};

/// What the ledger finds above the roots of p.
pub(super) enum Outcome {
    /// The lengths, and a power of p that is in the ideal at each of the points.
    Lengths(Fibre, usize),
    /// The precision runs out.
    Imprecise,
    /// Every generator vanishes above p, which has to be the fault of the prime.
    Vertical,
}

/// The lengths of the `generators` at the roots of the monic, squarefree `points`.
///
/// None is above `bound` over Q. So p and `points` to that power may join the generators, and a
/// `precision` of `bound` never runs out.
pub(super) fn ledger(
    generators: &[Poly],
    points: &Poly,
    bound: usize,
    precision: usize,
    base: &Ring<'_>,
) -> Result<Outcome, Split> {
    let mut ring = base.with_precision(precision);
    let mut others: Vec<Poly> = generators.iter().map(|f| ring.poly(f)).collect();
    others.sort_by_key(Vec::len);
    let is_longer = |f: &Poly| f.len() > bound.saturating_mul(points.len() - 1);
    if others.iter().all(is_longer) {
        let power = (1..bound).fold(points.clone(), |power, _| ring.mul(&power, points));
        others.insert(0, power);
    }
    let (mut fibre, mut depth) = (Fibre::default(), 0);
    let Some(mut b) = take_monic(&mut others, &ring)? else {
        return Ok(Outcome::Vertical);
    };
    while b.len() > 1 {
        let remainders = others.into_iter().map(|a| ring.div_rem(a, &b).1);
        others = remainders.filter(|a| !a.is_empty()).collect();
        if let Some(next) = take_monic(&mut others, &ring)? {
            others.push(std::mem::replace(&mut b, next));
            continue;
        }
        let shared = shared_roots(base.poly(&b), points, base)?;
        if shared.is_empty() {
            break;
        }
        let exponent = remove_content(&mut others, &ring).unwrap_or(precision - depth);
        depth += exponent;
        if depth == precision && precision < bound {
            return Ok(Outcome::Imprecise);
        }
        for (roots, times) in shared {
            fibre.add(roots, times * exponent as i64, base)?;
        }
        if depth == precision {
            break;
        }
        ring = base.with_precision(precision - depth);
    }
    Ok(Outcome::Lengths(fibre, depth))
}

/// Takes out the first polynomial that does not vanish above p, and gives its monic part.
fn take_monic(polys: &mut Vec<Poly>, ring: &Ring<'_>) -> Result<Option<Poly>, Split> {
    for i in 0..polys.len() {
        if let Some(monic) = ring.monic(&polys[i])? {
            polys.remove(i);
            return Ok(Some(monic));
        }
    }
    Ok(None)
}

/// The roots of `points` that are roots of the monic `b`, by how many times they are.
fn shared_roots(b: Poly, points: &Poly, ring: &Ring<'_>) -> Result<Vec<(Poly, i64)>, Split> {
    let mut shared = Vec::new();
    for (factor, exponent) in ring.squarefree(b)? {
        shared.push((ring.gcd(&factor, points)?, exponent));
    }
    shared.retain(|(roots, _)| roots.len() > 1);
    Ok(shared)
}

/// Divides polynomials that are not zero by the greatest power of p that they share, and returns its
/// exponent, unless there are none.
fn remove_content(polys: &mut [Poly], ring: &Ring<'_>) -> Option<usize> {
    let mut coeffs: Vec<ModPoly> = polys.concat();
    let exponent = (!coeffs.is_empty()).then(|| ring.remove_content(&mut coeffs))?;
    let places = polys.iter_mut().flatten();
    places.zip(coeffs).for_each(|(place, c)| *place = c);
    Some(exponent)
}
