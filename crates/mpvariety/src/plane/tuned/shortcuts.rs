//! Exact identities that trade a system for smaller ones. `None` says that one does not apply.

use itertools::Itertools;
use poly_core::internal::Field;
use poly_core::{BiPoly, Integer, MultiPoly, UniPoly, work};

use super::pieces;
use crate::plane::cancel::cancel_to_pieces;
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

/// If f and g are polynomials in x^a and y^b, their intersection is that of the smaller system,
/// with those powers put back.
pub(super) fn symmetric(f: &BiPoly, g: &BiPoly) -> Option<Vec<Piece>> {
    let rows = || {
        f.coeffs()
            .iter()
            .enumerate()
            .chain(g.coeffs().iter().enumerate())
    };
    let b = stride(rows().filter(|(_, row)| !row.is_zero()).map(|(j, _)| j));
    let terms = rows().flat_map(|(_, row)| row.coeffs().iter().enumerate());
    let a = stride(terms.filter(|(_, c)| !c.is_zero()).map(|(i, _)| i));
    (a * b > 1).then_some(())?;
    let deflate = |poly: &BiPoly| {
        let row = |row: &UniPoly| row.coeffs().iter().step_by(a).collect::<UniPoly>();
        poly.coeffs().iter().step_by(b).map(row).collect::<BiPoly>()
    };
    // The derivative of p(x^a) has the factor x^(a-1), so h takes it too.
    let inflate =
        |poly: &UniPoly, shift| UniPoly::new(spread(poly.coeffs().iter().cloned(), a, shift));
    let (mut regular, mut on_axes) = (Vec::new(), Vec::new());
    for Piece { multiplicity, p, h } in pieces(&deflate(f), &deflate(g)) {
        // On an axis the points of an orbit meet, and their multiplicities add up.
        let on_y_axis = a > 1 && p.coeffs()[0].is_zero();
        let on_x_axis = b > 1 && !p.primitive_gcd(&h.coeffs()[0]).is_constant();
        let shift = if on_y_axis { 0 } else { a - 1 };
        let h = BiPoly::new(spread(
            h.coeffs().iter().map(|row| inflate(row, shift)),
            b,
            0,
        ));
        let piece = Piece {
            multiplicity,
            p: inflate(&p, 0),
            h,
        };
        if on_x_axis || on_y_axis {
            &mut on_axes
        } else {
            &mut regular
        }
        .push(piece);
    }
    if on_axes.is_empty() {
        return Some(regular);
    }
    Some(cancel_to_pieces(
        &regular.into_iter().chain(on_axes).map(entry).collect_vec(),
    ))
}

/// The gcd of some exponents; 1 if they are all 0.
fn stride(exponents: impl Iterator<Item = usize>) -> usize {
    let mut gcd = Integer::new();
    for exponent in exponents {
        gcd.gcd_mut(&exponent.into());
        if gcd == 1 {
            break;
        }
    }
    gcd.to_usize_wrapping().max(1)
}

/// Puts item `i` at `shift + stride i`, with zeros between.
fn spread<T: Default>(items: impl Iterator<Item = T>, stride: usize, shift: usize) -> Vec<T> {
    let mut spread = Vec::new();
    for (i, item) in items.enumerate() {
        spread.resize_with(shift + stride * i, T::default);
        spread.push(item);
    }
    spread
}
