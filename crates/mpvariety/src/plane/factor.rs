//! Components that are irreducible over Q: factor p, and then h over each field Q\[x\] / (p).
//!
//! Let t = y + shift x take a different value at each point of \[p, h\]. The norm N(t) has those
//! values as its roots, and the factors of h are its gcds with the factors of N (Trager).

mod points;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use poly_core::internal::{Field, Fractions, Image, is_surely_irreducible_above, search};
use poly_core::work::{self, Phase};
use poly_core::{BiPoly, Integer, UniPoly};

use super::{Component, cancel};
use points::Points;

/// Splits a component into components that are irreducible over Q, with the same multiplicity.
///
/// Each is scaled as in the canonical form, so a rational point is \[x - a, y - b\] with its
/// denominators cleared. They come by rising degree of p, and rational points by rising x and y.
///
/// ```
/// use mpvariety::plane;
/// use poly_core::BiPoly;
///
/// // The lines y = x and y = -x meet the pair x^2 = 1 in four rational points.
/// let (x, y) = (BiPoly::x(), BiPoly::y());
/// let whole = plane::intersect(&(&x * &x - BiPoly::one()), &(&y * &y - &x * &x)).unwrap();
/// assert_eq!(whole.len(), 1);
/// assert_eq!(plane::factor(&whole[0]).len(), 4);
/// ```
pub fn factor(component: &Component) -> Vec<Component> {
    let phase = Phase::start("factoring", None);
    let (m, h) = (component.multiplicity(), component.h());
    let factors = component.p().factor();
    let nanos = 20_000
        + 10 * (h.coeffs().len() * component.p().coeffs().len()) as u64 * u64::from(h.bits());
    let pieces = work::map(factors.len(), nanos, |i| {
        phase.step();
        let p = &factors[i].0;
        let above = match factors.len() {
            1 => vec![component.clone()],
            _ => cancel(vec![(m, p.clone(), h.clone())]),
        };
        Vec::from_iter(above.into_iter().flat_map(split))
    });
    pieces.into_iter().flatten().collect()
}

/// The irreducible pieces of a component whose p is irreducible.
fn split(component: Component) -> Vec<Component> {
    let (m, p, h) = (component.multiplicity(), component.p(), component.h());
    let canonical = |h: BiPoly| cancel(vec![(m, p.clone(), h)]);
    if h.degree_y() == Some(1) {
        return vec![component];
    }
    if p.degree() == Some(1) {
        let factors = h.transpose().coeffs()[0].factor().into_iter();
        return factors
            .flat_map(|(factor, _)| canonical(in_y(factor)))
            .collect();
    }
    if is_surely_irreducible_above(p, h) {
        return vec![component];
    }
    // A proven norm takes about deg p times the primes that its size needs. A guessed one is enough
    // to find a splitting, which is then checked exactly; it cannot show that there is none.
    let shift = separating_shift(p, h);
    if let Some(factors) = factors_by_norm(p, h, shift, &guess_norm(p, h, shift)) {
        return factors
            .into_iter()
            .flat_map(canonical)
            .flat_map(split)
            .collect();
    }
    match factors_by_norm(p, h, shift, &exact_norm(p, h, shift)) {
        Some(factors) => factors.into_iter().flat_map(canonical).collect(),
        None => vec![component],
    }
}

fn in_y(poly: UniPoly) -> BiPoly {
    BiPoly::new(vec![poly]).transpose()
}

/// A shift for which the norm is squarefree modulo a prime, and so over Q.
fn separating_shift(p: &UniPoly, h: &BiPoly) -> usize {
    let separates = |&shift: &usize| {
        let field = Field::nth(shift);
        Points::new(p, h, shift, &field).is_some_and(|points| points.norm().is_squarefree(&field))
    };
    (0..)
        .find(separates)
        .expect("finitely many shifts and primes fail")
}

/// The norm by rational reconstruction, which is right unless it stops too early.
fn guess_norm(p: &UniPoly, h: &BiPoly, shift: usize) -> UniPoly {
    let image = |field: &Field| {
        let parts = vec![Points::new(p, h, shift, field)?.norm().into_coeffs()];
        Some(Image::plain(parts))
    };
    search(nanos_for_prime(p, h), image, |(), mut parts| {
        Some(UniPoly::new(parts.pop()?.numerators))
    })
}

/// Res_x(p(x), h(x, t - shift x)).
fn exact_norm(p: &UniPoly, h: &BiPoly, shift: usize) -> UniPoly {
    // The resultant eliminates y, so y stands for x here, and x for t.
    let line = BiPoly::x() - in_y(UniPoly::x() * &Integer::from(shift));
    let step = |sum: BiPoly, row: &UniPoly| sum * &line + in_y(row.clone());
    prs::resultant(
        &in_y(p.clone()),
        &h.coeffs().iter().rfold(BiPoly::zero(), step),
    )
}

/// Two or more factors whose product is h modulo p, one for each factor of `norm`. `None` when
/// `norm` is irreducible, or turns out not to be the norm.
fn factors_by_norm(p: &UniPoly, h: &BiPoly, shift: usize, norm: &UniPoly) -> Option<Vec<BiPoly>> {
    let (factors, width) = (norm.factor(), p.degree()?);
    (factors.len() > 1).then_some(())?;
    // An unlucky prime can only enlarge a gcd.
    let image = |field: &Field| {
        let points = Points::new(p, h, shift, field)?;
        let part = |(factor, _): &(UniPoly, usize)| points.part(&factor.reduce_faithfully(field)?);
        let parts: Vec<Vec<u64>> = factors.iter().map(part).collect::<Option<_>>()?;
        let height: usize = parts.iter().map(|part| part.len() / width - 1).sum();
        Some(Image {
            pattern: Reverse(height),
            parts,
        })
    };
    search(nanos_for_prime(p, h), image, |&Reverse(height), parts| {
        if Some(height) < h.degree_y() || parts.iter().any(|part| part.numerators.len() == width) {
            return Some(None);
        }
        let rows = |part: Fractions| {
            BiPoly::new(
                part.numerators
                    .chunks(width)
                    .map(|row| UniPoly::new(row.to_vec()))
                    .collect(),
            )
        };
        let pieces: Vec<BiPoly> = parts
            .into_iter()
            .map(|part| rows(part).into_primitive())
            .collect();
        let ledger = pieces.iter().map(|piece| (1, p.clone(), piece.clone()));
        let rest = cancel(ledger.chain([(-1, p.clone(), h.clone())]).collect());
        rest.is_empty().then_some(Some(pieces))
    })
}

fn nanos_for_prime(p: &UniPoly, h: &BiPoly) -> u64 {
    40 * (p.coeffs().len() * h.coeffs().len()).pow(2) as u64
}
