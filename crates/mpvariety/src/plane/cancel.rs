//! Theorem 4.6: the cancellation of a signed sum of triangular sets in the plane.
//!
//! Gcds in Z[x] sort the entries above coprime polynomials. Above each of those, on rayon, gcds
//! modulo p(x) cancel them. That is done modulo primes, so nothing is inverted modulo p(x) over Q,
//! and an exact identity proves the result.

use itertools::Itertools;
use poly_core::internal::{Field, search};
use poly_core::work::{self, Phase};
use poly_core::{BiPoly, Integer, UniPoly};

use super::Component;
use super::canonical::{Piece, assemble, vanishes_above};
use super::image::{Fibre, candidates, canonical_image};
use super::residue::dynamic_evaluation;

/// A multiplicity and the coefficients of an h, whose initial is invertible where it is used.
type Term<'a> = (i64, &'a [UniPoly]);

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
/// assert_eq!((left.len(), left[0].multiplicity(), left[0].h()), (1, 2, &(y + one)));
/// ```
pub fn cancel(entries: Vec<(i64, UniPoly, BiPoly)>) -> Vec<Component> {
    assemble(cancel_to_pieces(&entries))
}

/// [`cancel`], before the pieces are merged.
pub(super) fn cancel_to_pieces(entries: &[(i64, UniPoly, BiPoly)]) -> Vec<Piece> {
    let cost = |p: &UniPoly| p.coeffs().len() as u64 * (2000 + 10 * u64::from(p.bits()));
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
            Some(part) => cancel_above(base, &[(part.multiplicity, part.h.coeffs())]),
            None => cancel_above(base, &terms.iter().map(|&(term, _)| term).collect_vec()),
        };
        phase.step();
        pieces
    });
    pieces.into_iter().flatten().collect()
}

/// The parts of a piece above a factor of its p and above the rest, for which no primes are needed.
/// `None` if the factor is not a proper one, or h has repeated roots above it.
pub(super) fn split(piece: &Piece, factor: &UniPoly) -> Option<[Piece; 2]> {
    (!factor.is_constant() && factor.degree() < piece.p.degree()).then_some(())?;
    let part = cancel_above(factor, &[(piece.multiplicity, piece.h.coeffs())]).pop()?;
    (part.p == *factor && part.h.degree_y() == piece.h.degree_y()).then_some(())?;
    Some([piece.without(&part)?, part])
}

/// A lone term as a piece, if it comes from one whose p is mostly `base`.
fn greater_part(base: &UniPoly, terms: &[(Term<'_>, &UniPoly)]) -> Option<Piece> {
    let &[(term, p)] = terms else {
        return None;
    };
    (base.degree()? < p.degree()? && p.degree()? < 2 * base.degree()?).then_some(())?;
    let whole = already_canonical(&p.primitive(), &[term])?;
    p.primitive_gcd(whole.h.initial()?)
        .is_constant()
        .then_some(())?;
    split(&whole, &whole.p.checked_div(base)?).map(|[rest, _]| rest)
}

/// Splits an entry by M(p^a, h) = a M(p, h), and by the first coefficient of h that does not vanish.
fn regular_parts<'a>(multiplicity: i64, p: &UniPoly, h: &'a BiPoly) -> Vec<(UniPoly, Term<'a>)> {
    let mut parts = Vec::new();
    if multiplicity == 0 || h.coeffs().len() < 2 {
        return parts;
    }
    for (mut p, exponent) in p.squarefree() {
        for (degree, c) in h.coeffs().iter().enumerate().skip(1).rev() {
            let shared = p.primitive_gcd(c);
            if let Some(rest) = p.checked_div(&shared).filter(|rest| !rest.is_constant()) {
                parts.push((
                    rest,
                    (multiplicity * exponent as i64, &h.coeffs()[..=degree]),
                ));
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
    items: impl IntoIterator<Item = (UniPoly, T)>,
) -> Vec<(UniPoly, Vec<T>)> {
    let mut bases: Vec<(UniPoly, Vec<T>)> = Vec::new();
    for (mut p, item) in items {
        let nanos = 200 * p.coeffs().len() as u64 + 2000;
        let gcds = work::map(bases.len(), nanos, |i| bases[i].0.primitive_gcd(&p));
        for (i, shared) in gcds
            .into_iter()
            .enumerate()
            .filter(|(_, gcd)| !gcd.is_constant())
        {
            let quotient = |poly: &UniPoly| poly.checked_div(&shared).unwrap_or_default();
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

fn cancel_above(base: &UniPoly, terms: &[Term<'_>]) -> Vec<Piece> {
    let image = |field: &Field| {
        let p = base
            .reduce_faithfully(field)
            .filter(|p| p.is_squarefree(field))?;
        let (lead, reduce) = (p.leading(), |c: &UniPoly| c.reduce(field));
        let terms: Vec<(i64, Vec<_>)> = terms
            .iter()
            .map(|&(m, h)| (m, h.iter().map(reduce).collect()))
            .collect();
        let fibres = dynamic_evaluation(p.monic(field), field, |ring| {
            let mut fibre = Fibre::default();
            for (multiplicity, h) in &terms {
                match ring.monic(&ring.poly(h))? {
                    Some(monic) if monic.len() == h.len() => {
                        fibre.add(monic, *multiplicity, ring)?
                    }
                    _ => return Ok(None),
                }
            }
            Ok(Some(fibre))
        });
        let fibres = fibres.into_iter().map(|(ring, fibre)| Some((ring, fibre?)));
        Some(canonical_image(fibres.collect::<Option<_>>()?, lead))
    };
    if let Some(piece) = already_canonical(base, terms)
        && image(&Field::nth(0)).is_some_and(|image| image.pattern.points == piece_points(&piece))
    {
        return vec![piece];
    }
    let rows: usize = terms.iter().map(|(_, h)| h.len()).sum();
    let nanos = (rows * base.coeffs().len()) as u64 * (300 + u64::from(base.bits()) / 16);
    search(nanos, image, |pattern, parts| {
        candidates(base, &pattern.sizes, parts).filter(|pieces| is_same_sum(base, terms, pieces))
    })
}

fn piece_points(piece: &Piece) -> usize {
    piece.p.degree().unwrap_or(0) * piece.h.degree_y().unwrap_or(0)
}

/// A lone term as a piece, if that needs no inverse. Its roots may still be repeated.
fn already_canonical(base: &UniPoly, terms: &[Term<'_>]) -> Option<Piece> {
    let &[(multiplicity, h)] = terms else {
        return None;
    };
    let linear = base.degree() == Some(1);
    let reduced = || h.iter().all(|c| c.degree() < base.degree());
    let scaled = || h.last().map(UniPoly::primitive) == Some(base.derivative().into_primitive());
    (linear || reduced() && scaled()).then(|| Piece {
        multiplicity,
        p: base.clone(),
        h: shortened(BiPoly::new(h.to_vec()), base).into_primitive(),
    })
}

/// The exact check. Two sums of points above an x are equal when their logarithmic derivatives,
/// the sums of `m h_y / h`, are: the residue at a point is its multiplicity.
fn is_same_sum(base: &UniPoly, terms: &[Term<'_>], pieces: &[Piece]) -> bool {
    let claims = pieces.iter().map(|piece| (piece.p.clone(), Some(piece)));
    let cells = coprime_bases([(base.clone(), None)].into_iter().chain(claims));
    cells.iter().all(|(cell, pieces)| {
        let claimed = pieces
            .iter()
            .flatten()
            .map(|piece| (-piece.multiplicity, piece.h.coeffs()));
        let fraction = |(multiplicity, h): Term<'_>| {
            let h = shortened(BiPoly::new(h.to_vec()), cell);
            (&h.derivative_y() * &UniPoly::constant(multiplicity), h)
        };
        let mut fractions: Vec<_> = terms.iter().copied().chain(claimed).map(fraction).collect();
        let numerator = |(a, b): &(BiPoly, BiPoly), (c, d): &(BiPoly, BiPoly)| {
            let nanos = b.degree_x().unwrap_or(0) as u64 * u64::from(b.bits());
            let (ad, cb) = work::join(nanos, || a * d, || c * b);
            ad + cb
        };
        let last = fractions.pop();
        let others = fractions
            .into_iter()
            .tree_reduce(|u, v| (numerator(&u, &v), u.1 * v.1));
        others
            .zip(last)
            .is_some_and(|(u, v)| vanishes_above(&numerator(&u, &v), cell))
    })
}

/// A multiple of `h` modulo `p`, reduced if `p` is linear or that makes it shorter.
pub(super) fn shortened(h: BiPoly, p: &UniPoly) -> BiPoly {
    let (len, columns) = (h.degree_x().unwrap_or(0) + 1, p.coeffs().len() - 1);
    let (bits, steps) = (h.bits() as usize + 64, len.saturating_sub(columns));
    if steps == 0 || columns > 1 && columns * (bits + steps * p.bits() as usize) > len * bits {
        return h;
    }
    // Pseudo-division scales each row by its own power of the leading coefficient.
    let lead = UniPoly::constant(p.leading().unwrap_or(Integer::ONE));
    let row = |c: &UniPoly| {
        let missing = steps - c.coeffs().len().saturating_sub(columns);
        match c.pseudo_rem(p) {
            rest if rest.is_zero() => rest,
            rest => rest * lead.pow(missing as u32),
        }
    };
    h.coeffs()
        .iter()
        .map(row)
        .collect::<BiPoly>()
        .into_primitive()
}
