//! The number of solutions of a plane system: distinct, and with multiplicity.

use poly_core::MultiPoly;
use poly_core::work::checkpoint;

use super::cycle::Term;
use super::field::{Field, Poly, chance_to_vanish, trim};
use super::line::degree;

/// Distinct solutions, and solutions with multiplicity.
pub(super) type Totals = (u64, u64);

/// The coefficients of the powers of y, lowest first.
type Rows = Vec<Poly>;

/// The totals read off components that are known to add up to M(f, g), when a prime proves that
/// each [p, h] is deg p deg_y h simple points and that no two meet. That is certain: the initials
/// are units at the prime, so points that coincide over Q would coincide modulo the prime.
pub(super) fn from_components(components: &[Term], budget: f64) -> Option<Totals> {
    let size = |term: &Term| degree(term.pair[0]) as f64 * height(term.pair[1]) as f64;
    if components.iter().map(size).sum::<f64>().powi(2) > budget {
        return None;
    }
    let field = Field::draw();
    let mut seen: Vec<(Poly, Rows)> = Vec::new();
    let (mut distinct, mut total) = (0_u64, 0_u64);
    for term in components {
        checkpoint();
        let p = rows(field, term.pair[0]).pop()?;
        let h = reduce(field, rows(field, term.pair[1]), &p)?;
        let is_unit = |a: Poly| field.gcd(a, p.clone()).len() == 1;
        let scaled = |j: usize| field.combine(Vec::new(), j as u64, &h[j]);
        let derivative: Rows = (1..h.len()).map(scaled).collect();
        let is_simple = p.len() as u64 == degree(term.pair[0]) + 1
            && h.len() == height(term.pair[1]) + 1
            && is_unit(field.derivative(&p))
            && is_unit(h.last()?.clone())
            && (h.len() == 2 || are_apart(field, &p, &h, &derivative));
        let misses =
            |(q, k): &(Poly, Rows)| are_apart(field, &field.gcd(p.clone(), q.clone()), &h, k);
        if !is_simple || !seen.iter().all(misses) {
            return None;
        }
        let points = ((p.len() - 1) * (h.len() - 1)) as u64;
        distinct += points;
        total = total.checked_add(points.checked_mul(term.multiplicity.try_into().ok()?)?)?;
        seen.push((p, h));
    }
    Some((distinct, total))
}

/// Whether pseudo-remainders prove that a and b have no common zero above a root of p.
fn are_apart(field: Field, p: &[u64], a: &Rows, b: &Rows) -> bool {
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
fn reduce(field: Field, rows: Rows, p: &[u64]) -> Option<Rows> {
    p.last()?;
    let mut rows: Rows = rows
        .into_iter()
        .map(|row| field.remainder(row, p))
        .collect();
    rows.truncate(rows.iter().rposition(|row| !row.is_empty())? + 1);
    Some(rows)
}

/// The degree in y.
fn height(poly: &MultiPoly) -> usize {
    poly.degree(1).unwrap_or(0)
}

fn rows(field: Field, poly: &MultiPoly) -> Rows {
    let mut rows = vec![Vec::new(); height(poly) + 1];
    for (exponents, c) in field.terms(poly) {
        let [i, j] = [0, 1].map(|v| exponents.get(v).map_or(0, |&e| e as usize));
        if rows[j].len() <= i {
            rows[j].resize(i + 1, 0);
        }
        rows[j][i] = c;
    }
    rows.into_iter().map(trim).collect()
}

/// About how many products [`from_resultant`] takes.
pub(super) fn resultant_work(system: &Term) -> f64 {
    let largest = system.pair.map(degree).into_iter().max().unwrap_or(0) as f64;
    4.0 * system.bezout() * (system.bezout() + largest * largest)
}

/// A bound on the chance that [`from_resultant`] counts too few.
///
/// With N = deg f deg g, it does so only where the leading coefficients of f, g or R vanish, or the
/// first nonzero principal subresultant coefficient of R and R'. Their product is a polynomial in
/// the slope, made of at most 2N + 2 factors that are each bounded as R' is.
pub(super) fn chance_to_mislead(system: &Term) -> f64 {
    let n = system.bezout();
    let bits = system.resultant_bits() + n.log2() + 1.0;
    chance_to_vanish((2.0 * n + 2.0) * 2.0 * n, (2.0 * n + 2.0) * bits)
}

/// Lower bounds on the totals, which are most likely the totals: the roots of R(t), the resultant
/// of f and g on the lines x = t + slope y, are the values of x - slope y at the solutions.
pub(super) fn from_resultant(system: &Term) -> Totals {
    let field = Field::draw();
    let slope = field.random();
    let [Some(f), Some(g)] = system.pair.map(|poly| shear(field, poly, slope)) else {
        return (0, 0);
    };
    let values = (0..=system.bezout() as u64).map(|t| {
        checkpoint();
        let on_line = |columns: &[Poly]| {
            let (mut sum, mut power) = (vec![0; columns.len()], 1);
            for column in columns {
                field.add_multiple(&mut sum, power, column);
                power = field.mul(power, t);
            }
            sum
        };
        field.resultant(on_line(&f), on_line(&g))
    });
    let r = field.interpolate(values.collect());
    let repeated = field.gcd(field.derivative(&r), r.clone());
    (
        (r.len() - repeated.len()) as u64,
        r.len().saturating_sub(1) as u64,
    )
}

/// The coefficients of the powers of t in poly(t + slope y, y), if its degree in y is the total one.
fn shear(field: Field, poly: &MultiPoly, slope: u64) -> Option<Vec<Poly>> {
    let size = degree(poly) as usize + 1;
    let mut columns: Vec<Poly> = (0..size).map(|i| vec![0; size - i]).collect();
    for (j, row) in rows(field, poly).iter().enumerate() {
        (row.iter().enumerate()).for_each(|(i, &c)| columns[i][j] = c);
    }
    // Taylor's shift of the first variable by slope y.
    for done in 0..size {
        checkpoint();
        for i in (done..size - 1).rev() {
            let (low, high) = columns.split_at_mut(i + 1);
            field.add_multiple(&mut low[i][1..], slope, &high[0]);
        }
    }
    (columns[0][size - 1] != 0).then_some(columns)
}
