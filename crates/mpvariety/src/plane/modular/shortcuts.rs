//! Exact identities that trade a system for smaller ones. `None` says that one does not apply.

use itertools::Itertools;
use poly_core::internal::Field;
use poly_core::{BiPoly, MultiPoly, UniPoly, work};

use super::pieces;
use crate::plane::cancel::{cancel_to_pieces, split};
use crate::plane::canonical::Piece;

/// Repeated factors are split off when that divides the product of the degrees in y by this much.
const POWER_GAIN: usize = 4;

fn entry(piece: Piece) -> (i64, UniPoly, BiPoly) {
    (piece.multiplicity, piece.p, piece.h)
}

/// M(c f, d g) = M(f, g) + M(c, g) + M(d, f), for contents c(x) and d(x).
pub(super) fn contents([(c, f), (d, g)]: [(UniPoly, BiPoly); 2]) -> Vec<Piece> {
    let inner = pieces(&f, &g);
    if c.is_constant() && d.is_constant() {
        return inner;
    }
    let entries = inner.into_iter().map(entry).chain([(1, c, g), (1, d, f)]);
    cancel_to_pieces(&entries.collect_vec())
}

/// M(a^i, b^j) = i j M(a, b), summed over the squarefree factors of two polynomials with no content.
pub(super) fn powers(f: &BiPoly, g: &BiPoly) -> Option<Vec<Piece>> {
    let field = Field::nth(0);
    let distinct_roots = |poly: &BiPoly| {
        let image = poly.at_fixed_point(&field);
        image.len() - image.gcd(&image.derivative(&field), &field).len()
    };
    let (all, distinct) = (f.degree_y()? * g.degree_y()?, [f, g].map(distinct_roots));
    (POWER_GAIN * distinct[0] * distinct[1] <= all).then_some(())?;
    let factors = |poly: &BiPoly| {
        let dense = |(a, e): (MultiPoly, usize)| Some((BiPoly::try_from(a).ok()?, e as i64));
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

/// M(y^k f, g) = M(f, g) + k M(g(x, 0), y), where that leaves a system in a power of y. So it is
/// for the critical points of a curve that is even in y.
pub(super) fn axis(multiple: &BiPoly, g: &BiPoly) -> Option<Vec<Piece>> {
    let k = multiple.coeffs().iter().position(|row| !row.is_zero())?;
    let f = &multiple.coeffs()[k..];
    (k > 0 && stride_in_y(f, g.coeffs()) > 1).then_some(())?;
    let inner = pieces(&BiPoly::new(f.to_vec()), g).into_iter().map(entry);
    let on_axis = (k as i64, g.coeffs()[0].clone(), BiPoly::y());
    Some(cancel_to_pieces(&inner.chain([on_axis]).collect_vec()))
}

/// If f and g are polynomials in x^a and y^b, their intersection is that of the smaller system,
/// with those powers put back.
pub(super) fn symmetric(f: &BiPoly, g: &BiPoly) -> Option<Vec<Piece>> {
    let b = stride_in_y(f.coeffs(), g.coeffs());
    let rows = f.coeffs().iter().chain(g.coeffs());
    let terms = rows.flat_map(|row| row.coeffs().iter().enumerate());
    let a = UniPoly::stride(terms.filter(|(_, c)| !c.is_zero()).map(|(i, _)| i));
    (a * b > 1).then_some(())?;
    let deflate = |poly: &BiPoly| {
        let row = |row: &UniPoly| row.coeffs().iter().step_by(a).collect::<UniPoly>();
        poly.coeffs().iter().step_by(b).map(row).collect::<BiPoly>()
    };
    // The derivative of p(x^a) has the factor x^(a-1), so h takes it too.
    let inflated = |Piece { multiplicity, p, h }| {
        let shift = if p.coeffs()[0].is_zero() { 0 } else { a - 1 };
        let mut rows = Vec::new();
        for (j, row) in h.coeffs().iter().enumerate() {
            rows.resize(b * j, UniPoly::zero());
            rows.push(row.inflate(a, shift));
        }
        let (p, h) = (p.inflate(a, 0), BiPoly::new(rows));
        Piece { multiplicity, p, h }
    };
    let (mut all, mut on_axes) = (Vec::new(), false);
    for piece in pieces(&deflate(f), &deflate(g)) {
        // On an axis the points of an orbit meet, and their multiplicities add up.
        let across = if a > 1 { UniPoly::x() } else { UniPoly::one() };
        let axes = if b > 1 {
            across * &piece.h.coeffs()[0]
        } else {
            across
        };
        let meeting = piece.p.primitive_gcd(&axes);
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

fn stride_in_y(f: &[UniPoly], g: &[UniPoly]) -> usize {
    let rows = f.iter().enumerate().chain(g.iter().enumerate());
    UniPoly::stride(rows.filter(|(_, row)| !row.is_zero()).map(|(j, _)| j))
}
