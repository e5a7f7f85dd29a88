//! The number of solutions of a plane system: distinct, and with multiplicity.

use poly_core::MultiPoly;
use poly_core::work::checkpoint;

use super::budget::Budget;
use super::cycle::CycleTerm;
use super::eliminant::{DenseRows, SweptPlane, rows};
use super::field::{DensePoly, RandomField, vanishing_probability};
use super::line::degree;
use crate::Count;

/// The totals read off components that are known to add up to M(f, g), when a prime proves that
/// each [p, h] is deg p deg_y h simple points and that no two meet. That is certain: the initials
/// are units at the prime, so points that coincide over Q would coincide modulo the prime.
pub(super) fn from_components(components: &[CycleTerm], budget: f64) -> Option<Count> {
    let size = |term: &CycleTerm| degree(term.pair[0]) as f64 * y_degree(term.pair[1]) as f64;
    if components.iter().map(size).sum::<f64>().powi(2) > budget {
        return None;
    }
    let field = RandomField::draw();
    let mut seen: Vec<(DensePoly, DenseRows)> = Vec::new();
    let (mut distinct, mut total) = (0_u64, 0_u64);
    for term in components {
        checkpoint();
        let p = rows(field, term.pair[0]).pop()?;
        let h = reduce(field, rows(field, term.pair[1]), &p)?;
        let is_unit = |a: DensePoly| field.gcd(a, p.clone()).len() == 1;
        let scaled = |j: usize| field.combine(Vec::new(), j as u64, &h[j]);
        let derivative: DenseRows = (1..h.len()).map(scaled).collect();
        let is_simple = p.len() as u64 == degree(term.pair[0]) + 1
            && h.len() == y_degree(term.pair[1]) + 1
            && is_unit(field.derivative(&p))
            && is_unit(h.last()?.clone())
            && (h.len() == 2 || are_disjoint(field, &p, &h, &derivative));
        let misses = |(q, k): &(DensePoly, DenseRows)| {
            are_disjoint(field, &field.gcd(p.clone(), q.clone()), &h, k)
        };
        if !is_simple || !seen.iter().all(misses) {
            return None;
        }
        let points = ((p.len() - 1) * (h.len() - 1)) as u64;
        distinct += points;
        total = total.checked_add(points.checked_mul(term.multiplicity.try_into().ok()?)?)?;
        seen.push((p, h));
    }
    Some(Count {
        distinct,
        with_multiplicity: total,
    })
}

/// Whether pseudo-remainders prove that a and b have no common zero above a root of p.
fn are_disjoint(field: RandomField, p: &[u64], a: &DenseRows, b: &DenseRows) -> bool {
    let proof = || {
        let (mut a, mut b) = (reduce(field, a.clone(), p)?, reduce(field, b.clone(), p)?);
        while b.len() > 1 {
            while let Some(shift) = a.len().checked_sub(b.len()) {
                let (top, initial) = (a.last()?.clone(), b.last()?);
                a = a.iter().map(|row| field.product(row, initial)).collect();
                for (row, other) in a[shift..].iter_mut().zip(&b) {
                    *row = field.difference(std::mem::take(row), &field.product(other, &top));
                }
                a = reduce(field, a, p)?;
            }
            std::mem::swap(&mut a, &mut b);
        }
        Some(field.gcd(b.pop()?, p.to_vec()).len() == 1)
    };
    p.len() == 1 || proof() == Some(true)
}

/// The rows modulo p, or `None` when nothing is left.
fn reduce(field: RandomField, rows: DenseRows, p: &[u64]) -> Option<DenseRows> {
    p.last()?;
    let mut rows: DenseRows = rows
        .into_iter()
        .map(|row| field.remainder(row, p))
        .collect();
    rows.truncate(rows.iter().rposition(|row| !row.is_empty())? + 1);
    Some(rows)
}

/// The degree in y.
fn y_degree(poly: &MultiPoly) -> usize {
    poly.degree(1).unwrap_or(0)
}

/// About how many products [`from_resultant`] takes.
pub(super) fn resultant_work(system: &CycleTerm) -> f64 {
    let largest = system.pair.map(degree).into_iter().max().unwrap_or(0) as f64;
    4.0 * system.bezout() * (system.bezout() + largest * largest)
}

/// A bound on the chance that [`from_resultant`] counts too few.
///
/// With N = deg f deg g, it does so only where the leading coefficients of f, g or R vanish, or the
/// first nonzero principal subresultant coefficient of R and R'. Their product is a polynomial in
/// the plane, made of at most 2N + 2 factors that are each bounded as R' is.
pub(super) fn error_probability(system: &CycleTerm) -> f64 {
    let n = system.bezout();
    let bits = system.resultant_bits() + n.log2() + 1.0;
    vanishing_probability((2.0 * n + 2.0) * 2.0 * n, (2.0 * n + 2.0) * bits)
}

/// Lower bounds on the totals, which are most likely the totals.
pub(super) fn from_resultant(system: &CycleTerm) -> Count {
    let unbounded = Budget::new(f64::INFINITY);
    let plane = SweptPlane::draw(RandomField::draw(), 2, &unbounded);
    let eliminant = plane.eliminant(system.pair[0], system.pair[1]);
    of_eliminant(plane.field, &eliminant.unwrap_or_default())
}

/// The distinct roots of an eliminant, and all its roots.
pub(super) fn of_eliminant(field: RandomField, eliminant: &[u64]) -> Count {
    Count {
        distinct: (eliminant.len() - field.repeated_part(eliminant.to_vec()).len()) as u64,
        with_multiplicity: eliminant.len().saturating_sub(1) as u64,
    }
}
