//! Theorem 4.6: the cancellation of a signed sum of triangular sets in the plane.
//!
//! Gcds in x sort the entries above coprime polynomials. Above each of those, on rayon, gcds
//! modulo p(x) cancel them. That is done modulo primes, so nothing is inverted modulo p(x) exactly,
//! and an exact identity proves the result.

use std::borrow::Cow;

use itertools::Itertools;
use poly_core::work::{self, Phase};
use poly_core::{BiPoly, Integer, UniPoly};

use super::Entry;
use super::canonical::{Piece, assemble};
use super::image::{Fibre, candidates, canonical_image};
use super::residue::{ResidueRing, dynamic_evaluation};
use crate::algebraic::{AlgBiPoly, AlgPoly, NumberField, Place};

/// A multiplicity and an h, whose initial is invertible where it is used.
type Upper<'a> = (i64, Cow<'a, AlgBiPoly>);

/// The canonical form of the sum of `m M(p, h)` over the entries `(m, p, h)`.
///
/// `p` may be any polynomial but 0. A factor that it shares with `h` is a whole line, not a set of
/// points, and is left out. Points whose total is negative are kept.
///
/// ```
/// use poly_core::{BiPoly, UniPoly};
///
/// // M(x^2, y^2 - 1) - 2 M(x, y - 1) = 2 M(x, y + 1)
/// let (x, y, one) = (UniPoly::x(), BiPoly::y(), BiPoly::one());
/// let left = mpvariety::plane::cancel(vec![(1, x.pow(2), y.pow(2) - &one), (-2, x, &y - &one)]);
/// assert_eq!(left, [(2, UniPoly::x(), y + one)]);
/// ```
pub fn cancel(entries: Vec<(i64, UniPoly, BiPoly)>) -> Vec<(i64, UniPoly, BiPoly)> {
    let entries = entries.into_iter().map(|(m, p, h)| (m, p.into(), h.into()));
    sum(&entries.collect_vec())
        .into_iter()
        .map(|(m, p, h)| (m, p.into_coordinates(), h.into_coordinates()))
        .collect()
}

/// [`cancel`] over any field.
pub(crate) fn sum(entries: &[Entry]) -> Vec<Entry> {
    assemble(cancel_to_pieces(entries))
}

/// [`cancel`], before the pieces are merged.
pub(super) fn cancel_to_pieces(entries: &[Entry]) -> Vec<Piece> {
    let cost = |p: &AlgPoly| p.len() as u64 * (2000 + 10 * u64::from(p.bits()));
    let nanos = entries.iter().map(|(_, p, _)| cost(p)).sum::<u64>() / entries.len().max(1) as u64;
    let phase = Phase::start("splitting", Some(entries.len()));
    let regular = work::map(entries.len(), nanos, |i| {
        let (multiplicity, p, h) = &entries[i];
        let parts = regular_parts(*multiplicity, p, h).into_iter();
        phase.step();
        parts.map(move |(base, term)| (base, (term, p)))
    });
    let bases = coprime_bases(regular.into_iter().flatten());
    let phase = Phase::start("cancellation", Some(bases.len()));
    let pieces = work::map(bases.len(), 4 * nanos, |i| {
        let (base, terms) = &bases[i];
        let pieces = match greater_part(base, terms) {
            Some(part) => cancel_above(base, &[(part.multiplicity, Cow::Owned(part.h))]),
            None => cancel_above(
                base,
                &terms.iter().map(|(term, _)| term.clone()).collect_vec(),
            ),
        };
        phase.step();
        pieces
    });
    pieces.into_iter().flatten().collect()
}

/// The parts of a piece above a factor of its p and above the rest, for which no primes are needed.
/// `None` if the factor is not a proper one, or h has repeated roots above it.
pub(super) fn split(piece: &Piece, factor: &AlgPoly) -> Option<[Piece; 2]> {
    (!factor.is_constant() && factor.degree() < piece.p.degree()).then_some(())?;
    let part = cancel_above(factor, &[(piece.multiplicity, Cow::Borrowed(&piece.h))]).pop()?;
    (part.p.degree() == factor.degree() && part.h.degree_y() == piece.h.degree_y()).then_some(())?;
    Some([piece.without(&part)?, part])
}

/// Entries whose sum is an `entry` without some of its points. Where those are whole fibres,
/// nothing is left to cancel.
pub(crate) fn without(entry @ (m, p, h): &Entry, parts: &[Entry]) -> Vec<Entry> {
    let (part, q) = match parts {
        [part @ (_, q, g)] if g.degree_y() == h.degree_y() => (part, q),
        _ => {
            let taken = parts.iter().map(|(_, q, g)| (-m, q.clone(), g.clone()));
            return taken.chain([entry.clone()]).collect();
        }
    };
    let piece = |(m, p, h): &Entry| already_canonical(p, &[(*m, Cow::Borrowed(h))]);
    let rest = || match (piece(entry)?, piece(part)) {
        (whole, Some(part)) => whole.without(&part),
        (whole, None) if 2 * q.degree() < p.degree() => split(&whole, q).map(|[rest, _]| rest),
        _ => None,
    };
    let rest = || {
        rest().map_or_else(
            || (*m, p.exact_div(q), h.clone()),
            |rest| (*m, rest.p, rest.h),
        )
    };
    Vec::from_iter((q.degree() < p.degree()).then(rest))
}

/// A lone term as a piece, if it comes from one whose p is mostly `base`.
fn greater_part(base: &AlgPoly, terms: &[(Upper<'_>, &AlgPoly)]) -> Option<Piece> {
    let [(term, p)] = terms else {
        return None;
    };
    (base.degree() < p.degree() && p.degree() < 2 * base.degree()).then_some(())?;
    let whole = already_canonical(&(*p).clone().into_primitive(), std::slice::from_ref(term))?;
    p.gcd(&whole.h.initial()).is_constant().then_some(())?;
    split(&whole, &whole.p.checked_div(base)?).map(|[rest, _]| rest)
}

/// Splits an entry by M(p^a, h) = a M(p, h), and by the first coefficient of h that does not vanish.
fn regular_parts<'a>(
    multiplicity: i64,
    p: &AlgPoly,
    h: &'a AlgBiPoly,
) -> Vec<(AlgPoly, Upper<'a>)> {
    let mut parts = Vec::new();
    if multiplicity == 0 || h.degree_y() == 0 {
        return parts;
    }
    for (mut p, exponent) in p.squarefree() {
        for degree in (1..=h.degree_y()).rev() {
            let shared = p.gcd(&h.row(degree));
            if shared.degree() < p.degree() {
                let h = match degree == h.degree_y() {
                    true => Cow::Borrowed(h),
                    false => Cow::Owned(h.rows().take(degree + 1).collect()),
                };
                parts.push((p.exact_div(&shared), (multiplicity * exponent as i64, h)));
            }
            p = shared;
            if p.is_constant() {
                break;
            }
        }
    }
    parts
}

/// Pairwise coprime polynomials, each with the items of the primitive, squarefree polynomials
/// that it divides.
fn coprime_bases<T: Clone + Sync>(
    items: impl IntoIterator<Item = (AlgPoly, T)>,
) -> Vec<(AlgPoly, Vec<T>)> {
    let mut bases: Vec<(AlgPoly, Vec<T>)> = Vec::new();
    for (mut p, item) in items {
        let nanos = 200 * p.len() as u64 + 2000;
        let gcds = work::map(bases.len(), nanos, |i| bases[i].0.gcd(&p));
        for (i, shared) in gcds
            .into_iter()
            .enumerate()
            .filter(|(_, gcd)| !gcd.is_constant())
        {
            let quotient = |poly: &AlgPoly| poly.exact_div(&shared);
            let rest = (quotient(&bases[i].0), bases[i].1.clone());
            p = quotient(&p);
            bases[i].0 = shared;
            bases[i].1.push(item.clone());
            bases.extend(Some(rest).filter(|(rest, _)| !rest.is_constant()));
        }
        if !p.is_constant() {
            bases.push((p, vec![item]));
        }
    }
    bases
}

fn cancel_above(base: &AlgPoly, terms: &[Upper<'_>]) -> Vec<Piece> {
    let k = &NumberField::of(terms.iter().map(|(_, h)| h.field()).chain([base.field()]));
    let rows: usize = terms.iter().map(|(_, h)| h.degree_y() + 1).sum();
    work::reserve((rows * base.len() * k.degree() * size_of::<u64>()) as u64);
    let image = |place: Place<'_>| {
        let whole = ResidueRing::of(base, place)?;
        let terms = terms.iter().map(|(m, h)| Some((*m, whole.monic_image(h)?)));
        let terms: Vec<_> = terms.collect::<Option<_>>()?;
        let fibres = dynamic_evaluation(whole.p().clone(), place, |ring| {
            let mut fibre = Fibre::default();
            for (multiplicity, h) in &terms {
                fibre.add(ring.poly(h), *multiplicity, ring)?;
            }
            Ok(fibre)
        });
        Some(canonical_image(fibres, &base.lead().at(place)))
    };
    if let Some(piece) = already_canonical(base, terms)
        && let Some(first) = k.at_prime(0, image)
        && first.pattern.points == piece.p.degree() * piece.h.degree_y()
    {
        return vec![piece];
    }

    let nanos = (rows * base.len()) as u64 * (300 + u64::from(base.bits()) / 16);
    k.search(nanos, image, |pattern, parts| {
        candidates(k, base, &pattern.sizes, parts).filter(|pieces| is_same_sum(base, terms, pieces))
    })
}

/// A lone term as a piece, if that needs no inverse modulo `base`. Its roots may still be repeated.
fn already_canonical(base: &AlgPoly, terms: &[Upper<'_>]) -> Option<Piece> {
    let [(multiplicity, h)] = terms else {
        return None;
    };
    let slope = base.derivative().into_primitive();
    let is_scaled = |h: &AlgBiPoly| h.initial().into_primitive() == slope;
    (base.degree() == 1 || h.degree_x() < base.degree() && is_scaled(h)).then_some(())?;
    let mut h = shortened(h, base);
    if base.degree() == 1 && !is_scaled(&h) {
        h = &h.monic() * &slope;
    }
    Some(Piece {
        multiplicity: *multiplicity,
        p: base.clone(),
        h: h.into_primitive(),
        is_long: false,
    })
}

/// The exact check. Two sums of points above an x are equal when their logarithmic derivatives,
/// the sums of `m h_y / h`, are: the residue at a point is its multiplicity.
fn is_same_sum(base: &AlgPoly, terms: &[Upper<'_>], pieces: &[Piece]) -> bool {
    let claims = pieces.iter().map(|piece| (piece.p.clone(), Some(piece)));
    let cells = coprime_bases([(base.clone(), None)].into_iter().chain(claims));
    cells.iter().all(|(cell, pieces)| {
        let claimed = pieces
            .iter()
            .flatten()
            .map(|piece| (-piece.multiplicity, &piece.h));
        let fraction = |(multiplicity, h): (i64, _)| {
            let h = shortened(h, cell);
            (&h.derivative_y() * &Integer::from(multiplicity), h)
        };
        let terms = terms.iter().map(|(multiplicity, h)| (*multiplicity, &**h));
        let mut fractions: Vec<_> = terms.chain(claimed).map(fraction).collect();
        let numerator = |(a, b): &(AlgBiPoly, AlgBiPoly), (c, d): &(AlgBiPoly, AlgBiPoly)| {
            let nanos = b.degree_x() as u64 * u64::from(b.bits());
            let (ad, cb) = work::join(nanos, || a * d, || c * b);
            ad + cb
        };
        let last = fractions.pop();
        let others = fractions
            .into_iter()
            .tree_reduce(|u, v| (numerator(&u, &v), &u.1 * &v.1));
        others
            .zip(last)
            .is_some_and(|(u, v)| numerator(&u, &v).vanishes_above(cell))
    })
}

/// A multiple of `h` modulo `p`, reduced if `p` is linear or that makes it shorter.
pub(super) fn shortened(h: &AlgBiPoly, p: &AlgPoly) -> AlgBiPoly {
    let (len, degree_x) = (h.degree_x() + 1, p.degree());
    let (bits, steps) = (h.bits() as usize + 64, len.saturating_sub(degree_x));
    if steps == 0 || degree_x > 1 && degree_x * (bits + steps * p.bits() as usize) > len * bits {
        return h.clone();
    }
    let (Some(h), Some(p)) = (h.rational(), p.rational()) else {
        return h
            .transpose()
            .pseudo_rem(&p.clone().in_y())
            .transpose()
            .into_primitive();
    };
    // Pseudo-division scales each row by its own power of the leading coefficient.
    let lead = UniPoly::constant(p.leading().unwrap_or(Integer::ONE));
    let row = |c: &UniPoly| {
        let missing = steps - c.coeffs().len().saturating_sub(degree_x);
        match c.pseudo_rem(p) {
            rest if rest.is_zero() => rest,
            rest => rest * lead.pow(missing as u32),
        }
    };
    BiPoly::from_iter(h.coeffs().iter().map(row))
        .into_primitive()
        .into()
}
