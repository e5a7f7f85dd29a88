//! Components that are irreducible over a field K: factor p, and then h over each K\[x\] / (p).
//!
//! Let t = y + shift x take a different value at each point of \[p, h\]. The norm N(t) has those
//! values as its roots, and the factors of h are its gcds with the factors of N (Trager).

mod shear;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use poly_core::internal::{Field, Fractions, Image, is_surely_irreducible_above, search};
use poly_core::work::{self, Phase};
use poly_core::{Integer, UniPoly};

use super::{Entry, sum};
use crate::algebraic::{AlgBiPoly, AlgPoly, NumberField, Place};
use shear::Shear;

/// Splits a component into components that are irreducible over `k`, with the same multiplicity.
///
/// Each is scaled as in the canonical form, so a rational point is \[x - a, y - b\] with its
/// denominators cleared. They come by rising degree of p, and rational points by rising x and y.
pub(crate) fn irreducible(k: &NumberField, entry @ (m, p, h): &Entry) -> Vec<Entry> {
    let phase = Phase::start("factoring", None);
    let factors = k.factors(p);
    let nanos = 20_000 + 10 * ((h.degree_y() + 1) * p.len()) as u64 * u64::from(h.bits());
    let pieces = work::map(factors.len(), nanos, |i| {
        phase.step();
        let above = match factors.len() {
            1 => vec![entry.clone()],
            _ => sum(&[(*m, factors[i].clone(), h.clone())]),
        };
        Vec::from_iter(above.into_iter().flat_map(|entry| split(k, entry)))
    });
    pieces.into_iter().flatten().collect()
}

/// The irreducible pieces of a component whose p is irreducible.
fn split(k: &NumberField, entry: Entry) -> Vec<Entry> {
    let (m, p, h) = &entry;
    let canonical = |h: AlgBiPoly| sum(&[(*m, p.clone(), h)]);
    if h.degree_y() == 1 {
        return vec![entry];
    }
    if p.degree() == 1 {
        let factors = k.factors(&h.transpose().row(0)).into_iter();
        return factors.map(AlgPoly::in_y).flat_map(canonical).collect();
    }
    let mut first = 0;
    if k.is_rational() {
        if is_surely_irreducible_above(p.coordinates(), h.coordinates()) {
            return vec![entry];
        }
        // A proven norm takes about deg p times the primes that its size needs. A guessed one is
        // enough to find a splitting, which is then checked exactly; it cannot show that there is none.
        first = separating_shift(p, h);
        if let Some(factors) = factors_by_norm(k, p, h, first, &guess_norm(p, h, first)) {
            let pieces = factors.into_iter().flat_map(canonical);
            return pieces.flat_map(|piece| split(k, piece)).collect();
        }
    }
    let separates = |(_, norm): &(usize, AlgPoly)| {
        norm.degree() == p.degree() * h.degree_y() && matches!(norm.squarefree()[..], [(_, 1)])
    };
    let mut norms = (first..).map(|shift| (shift, exact_norm(p, h, shift)));
    let (shift, norm) = norms.find(separates).expect("finitely many shifts fail");
    match factors_by_norm(k, p, h, shift, &norm) {
        Some(factors) => factors.into_iter().flat_map(canonical).collect(),
        None => vec![entry],
    }
}

/// A shift for which the norm over Q is squarefree modulo a prime, and so is squarefree.
fn separating_shift(p: &AlgPoly, h: &AlgBiPoly) -> usize {
    let separates = |&shift: &usize| {
        let field = &Field::nth(shift);
        Shear::new(p, h, shift, field.into()).is_some_and(|shear| shear.norm().is_squarefree(field))
    };
    (0..)
        .find(separates)
        .expect("finitely many shifts and primes fail")
}

/// The norm over Q by rational reconstruction, which is right unless it stops too early.
fn guess_norm(p: &AlgPoly, h: &AlgBiPoly, shift: usize) -> AlgPoly {
    let image = |field: &Field| {
        let norm = Shear::new(p, h, shift, field.into())?.norm();
        Some(Image::plain(vec![norm.into_coeffs()]))
    };
    search(nanos_for_prime(p, h), image, |(), mut parts| {
        Some(UniPoly::new(parts.pop()?.numerators).into())
    })
}

/// Res_x(p(x), h(x, t - shift x)).
fn exact_norm(p: &AlgPoly, h: &AlgBiPoly, shift: usize) -> AlgPoly {
    let sheared = h.shifted(&(&AlgPoly::x() * &-Integer::from(shift)));
    p.clone().in_y().eliminant(&sheared.transpose())
}

/// Two or more factors whose product is h modulo p, one for each factor of `norm`. `None` when
/// `norm` is irreducible, or turns out not to be the norm.
fn factors_by_norm(
    k: &NumberField,
    p: &AlgPoly,
    h: &AlgBiPoly,
    shift: usize,
    norm: &AlgPoly,
) -> Option<Vec<AlgBiPoly>> {
    let (factors, width) = (k.factors(norm), p.degree() * k.degree());
    (factors.len() > 1).then_some(())?;
    // An unlucky prime can only enlarge a gcd.
    let image = |place: Place<'_>| {
        let shear = Shear::new(p, h, shift, place)?;
        let parts: Vec<_> = factors
            .iter()
            .map(|a| shear.gcd(a))
            .collect::<Option<_>>()?;
        let degree = |part: &Vec<u64>| part.len() / (p.degree() * place.width()) - 1;
        let degrees = Vec::from_iter(parts.iter().map(degree));
        let pattern = (Reverse(degrees.iter().sum::<usize>()), degrees);
        Some(Image { pattern, parts })
    };
    k.search(
        nanos_for_prime(p, h),
        image,
        |(Reverse(total), degrees), parts| {
            if *total < h.degree_y() || degrees.contains(&0) {
                return Some(None);
            }
            let piece = |part: Fractions| {
                let rows = part
                    .numerators
                    .chunks(width)
                    .map(|row| UniPoly::new(row.to_vec()));
                AlgBiPoly::new(k, rows.collect()).into_primitive()
            };
            let pieces = Vec::from_iter(parts.into_iter().map(piece));
            let ledger = pieces.iter().map(|piece| (1, p.clone(), piece.clone()));
            let rest = sum(&Vec::from_iter(ledger.chain([(-1, p.clone(), h.clone())])));
            rest.is_empty().then_some(Some(pieces))
        },
    )
}

fn nanos_for_prime(p: &AlgPoly, h: &AlgBiPoly) -> u64 {
    40 * (p.len() * (h.degree_y() + 1)).pow(2) as u64
}
