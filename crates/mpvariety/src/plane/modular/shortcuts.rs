//! Exact identities that trade a system for smaller ones. `None` says that one does not apply.

use itertools::Itertools;
use poly_core::internal::Field;
use poly_core::{BiPoly, MultiPoly, UniPoly, work};

use super::pieces;
use super::remainder::remainder;
use crate::algebraic::{AlgBiPoly, AlgPoly};
use crate::plane::Entry;
use crate::plane::cancel::{cancel_to_pieces, split};
use crate::plane::canonical::Piece;

/// Repeated factors are split off when that divides the product of the degrees in y by this much.
const POWER_GAIN: usize = 4;

/// With this many times the other curve's degree in y, a curve gives way to its remainder.
const LOPSIDED: usize = 256;

/// A resultant that may have a greater degree is left to the primes, which know what they can take.
const MOST_DEGREE: usize = 1 << 24;

fn entry(piece: Piece) -> Entry {
    (piece.multiplicity, piece.p, piece.h)
}

/// M(c f, d g) = M(f, g) + M(c, g) + M(d, f), for contents c(x) and d(x).
pub(super) fn contents([(c, f), (d, g)]: [(AlgPoly, AlgBiPoly); 2]) -> Vec<Piece> {
    let inner = pieces(&f, &g);
    if c.is_constant() && d.is_constant() {
        return inner;
    }
    let entries = inner.into_iter().map(entry).chain([(1, c, g), (1, d, f)]);
    cancel_to_pieces(&entries.collect_vec())
}

/// M(a^i, b^j) = i j M(a, b), summed over the squarefree factors of two integer polynomials with no
/// content.
pub(super) fn powers(f: &AlgBiPoly, g: &AlgBiPoly) -> Option<Vec<Piece>> {
    let (f, g, field) = (f.rational()?, g.rational()?, Field::nth(0));
    let distinct_roots = |poly: &BiPoly| {
        let image = poly.at_fixed_point(&field);
        image.len() - image.gcd(&image.derivative(&field), &field).len()
    };
    let (all, distinct) = (f.degree_y()? * g.degree_y()?, [f, g].map(distinct_roots));
    (POWER_GAIN * distinct[0] * distinct[1] <= all).then_some(())?;
    let factors = |poly: &BiPoly| {
        let dense = |(a, e): (MultiPoly, usize)| Some((BiPoly::try_from(a).ok()?.into(), e as i64));
        MultiPoly::from(poly.clone())
            .squarefree()
            .into_iter()
            .map(dense)
            .collect::<Option<Vec<_>>>()
    };
    let (f, g) = (factors(f)?, factors(g)?);
    // An unlucky image shows powers that are not there.
    f.iter().chain(&g).any(|&(_, e)| e > 1).then_some(())?;
    let pairs = f.iter().cartesian_product(&g).collect_vec();
    let entries = work::map(pairs.len(), 1000 * all as u64, |k| {
        let ((a, i), (b, j)) = pairs[k];
        let entries = pieces(a, b).into_iter().map(entry);
        entries.map(|(m, p, h)| (m * i * j, p, h)).collect_vec()
    });
    Some(cancel_to_pieces(&entries.concat()))
}

/// [`by_remainder`], where it applies and pays.
pub(super) fn lopsided(f: &AlgBiPoly, g: &AlgBiPoly) -> Option<Vec<Piece>> {
    let (m, n) = (f.degree_y(), g.degree_y());
    let pays = m >= LOPSIDED * n && m * g.degree_x() + n * f.degree_x() <= MOST_DEGREE;
    (pays && (n == 1 || g.initial().is_constant())).then(|| by_remainder(f, g))
}

/// M(f, g) = M(r, g), where r is the remainder by g of f times a power of the initial of g. That
/// initial must be constant, or g linear in y, so that the two meet nowhere.
pub(super) fn by_remainder(f: &AlgBiPoly, g: &AlgBiPoly) -> Vec<Piece> {
    contents([remainder(f, g).split_content(), (AlgPoly::one(), g.clone())])
}

/// M(y^k f, g) = M(f, g) + k M(g(x, 0), y), where that leaves a system in a power of y. So it is
/// for the critical points of a curve that is even in y.
pub(super) fn axis(multiple: &AlgBiPoly, g: &AlgBiPoly) -> Option<Vec<Piece>> {
    let k = multiple.exponents().next().filter(|&(_, j)| j > 0)?.1;
    let f = multiple.moved(|i, j| (i, j - k));
    (UniPoly::stride(f.exponents().chain(g.exponents()).map(|(_, j)| j)) > 1).then_some(())?;
    let inner = pieces(&f, g).into_iter().map(entry);
    let on_axis = (k as i64, g.row(0), BiPoly::y().into());
    Some(cancel_to_pieces(&inner.chain([on_axis]).collect_vec()))
}

/// If f and g are polynomials in x^a and y^b, their intersection is that of the smaller system,
/// with those powers put back.
pub(super) fn symmetric(f: &AlgBiPoly, g: &AlgBiPoly) -> Option<Vec<Piece>> {
    let terms = || f.exponents().chain(g.exponents());
    let a = UniPoly::stride(terms().map(|(i, _)| i));
    let b = UniPoly::stride(terms().map(|(_, j)| j));
    (a * b > 1).then_some(())?;
    let deflate = |poly: &AlgBiPoly| poly.moved(|i, j| (i / a, j / b));
    // The derivative of p(x^a) has the factor x^(a-1), so h takes it too.
    let inflated = |Piece {
                        multiplicity,
                        p,
                        h,
                        is_long,
                    }| {
        let shift = if p.coeff(0).is_zero() { 0 } else { a - 1 };
        let p = AlgBiPoly::from(p).moved(|i, _| (a * i, 0)).row(0);
        let h = h.moved(|i, j| (a * i + shift, b * j));
        Piece {
            multiplicity,
            p,
            h,
            is_long,
        }
    };
    let (mut all, mut on_axes) = (Vec::new(), false);
    for piece in pieces(&deflate(f), &deflate(g)) {
        // On an axis the points of an orbit meet, and their multiplicities add up.
        let across = if a > 1 { AlgPoly::x() } else { AlgPoly::one() };
        let axes = if b > 1 {
            &across * &piece.h.row(0)
        } else {
            across
        };
        let meeting = piece.p.gcd(&axes);
        on_axes |= !meeting.is_constant();
        match split(&piece, &meeting) {
            Some(parts) => all.extend(parts.map(inflated)),
            None => all.push(inflated(piece)),
        }
    }
    Some(match on_axes {
        true => cancel_to_pieces(&all.into_iter().map(entry).collect_vec()),
        false => all,
    })
}
