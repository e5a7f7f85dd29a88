//! The cofactors of `A f + B g = r` modulo a prime.
//!
//! Let f and g have the degrees m and n in y, and let k = m + n. Euclid on `y^k f + y^m` and
//! `y^k g + 1` carries the cofactors along in the low terms: their subresultant of index k is
//! `y^k R + y^m U + V`, where `U f + V g = R`.

use poly_core::internal::{Field, Grid, ModPoly};
use poly_core::work;

use super::euclid;

/// The m coefficients of B and then the n of A, where `m >= n > 0`. `None` unless about `points`
/// points are enough to prove the identity: more than the degrees in x of `A f`, `B g` and r.
pub fn cofactors(
    [f, g]: [&[ModPoly]; 2],
    r: &ModPoly,
    points: usize,
    field: &Field,
) -> Option<Vec<ModPoly>> {
    let (m, k) = (f.len() - 1, f.len() + g.len() - 2);
    work::reserve((2 * k * points * size_of::<u64>()) as u64);
    let tagged = |poly: &[ModPoly], tag: usize| {
        let mut rows = vec![ModPoly::zero(); k];
        rows[tag] = ModPoly::one();
        rows.extend_from_slice(poly);
        rows
    };
    let mut wanted = vec![0; k];
    wanted.push(k + 1);
    let grid = Grid::new(field, points.max(r.len()), 0);
    let pair = [&tagged(f, m)[..], &tagged(g, 0)];
    let mut rows = euclid::subresultants(pair, false, &wanted, &grid, field)?
        .pop()?
        .numerators;
    let mut scales = rows.pop().filter(|values| !values.contains(&0))?;
    field.invert_slice(&mut scales);
    field.mul_slice(&mut scales, &grid.evaluate(r));
    let widths = [g, f].map(|poly| poly.iter().filter_map(ModPoly::degree).max().unwrap_or(0));
    let row = |(j, mut values): (usize, Vec<u64>)| {
        field.mul_slice(&mut values, &scales);
        let row = grid.interpolate(values);
        (row.len() + widths[usize::from(j >= m)] <= grid.count()).then_some(row)
    };
    rows.into_iter().enumerate().map(row).collect()
}
