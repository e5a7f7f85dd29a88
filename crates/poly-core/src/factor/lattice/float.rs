//! LLL steered by doubles. Rows change by exact integer steps, and are dropped only with a proof,
//! so rounding can cost time but not a short vector.

use rug::Integer;

use super::Basis;
use crate::work::checkpoint;

/// Rows are exchanged when that shrinks a squared Gram-Schmidt length below this ratio.
const LOVASZ: f64 = 0.9;
/// A coefficient up to this size counts as reduced. Above one half, so that rounding cannot cycle.
const SIZE_REDUCED: f64 = 0.52;
/// How often the triangular factor is recomputed before doubles are given up.
const MAX_SWEEPS: usize = 12;
/// Integers below this are exact as doubles, with room for rounding in the bound that tracks them.
const EXACT: f64 = (1_u64 << 52) as f64;

/// A row of the basis, and its coordinates in an orthonormal frame in which the basis is
/// triangular.
struct Row {
    /// Integers, held exactly.
    entries: Vec<f64>,
    /// At least the largest absolute value of an entry.
    height: f64,
    frame: Vec<f64>,
}

/// See [`super::keep_short_vectors`]. `None` when doubles do not suffice.
pub(super) fn keep_short_vectors(basis: &Basis, bound: u64) -> Option<Basis> {
    let mut rows = Vec::with_capacity(basis.len());
    for row in basis {
        let entries: Vec<f64> = row.iter().map(Integer::to_f64).collect();
        rows.push(Row {
            height: Some(height(&entries)).filter(|&h| h < EXACT)?,
            entries,
            frame: Vec::new(),
        });
    }
    let mut sweeps = 0..MAX_SWEEPS;
    loop {
        sweeps.next()?;
        triangularise(&mut rows);
        if !sweep(&mut rows)? {
            break;
        }
    }
    // The margin leaves rows near the bound alone: their proof would fail.
    while let Some(last) = rows.last()
        && last.frame[rows.len() - 1].powi(2) > 1.1 * bound as f64
    {
        last_row_is_long(&rows, bound).then(|| rows.pop())?;
    }
    let integers = |row: &Row| row.entries.iter().map(|&c| (c as i64).into()).collect();
    Some(rows.iter().map(integers).collect())
}

fn height(entries: &[f64]) -> f64 {
    entries.iter().fold(0.0, |most, c| c.abs().max(most))
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a.iter().zip(b) {
        sums = std::array::from_fn(|i| sums[i] + a[i] * b[i]);
    }
    let rest = a_rest.iter().zip(b_rest).map(|(a, b)| a * b);
    rest.chain(sums).sum()
}

fn subtract(target: &mut [f64], factor: f64, source: &[f64]) {
    for (a, b) in target.iter_mut().zip(source) {
        *a -= factor * b;
    }
}

/// Recomputes the frames from the exact entries, by modified Gram-Schmidt.
fn triangularise(rows: &mut [Row]) {
    let count = rows.len();
    let mut units: Vec<Vec<f64>> = Vec::with_capacity(count);
    for row in rows {
        let mut rest = row.entries.clone();
        row.frame.clear();
        for unit in &units {
            let along = dot(&rest, unit);
            subtract(&mut rest, along, unit);
            row.frame.push(along);
        }
        let length = dot(&rest, &rest).sqrt();
        row.frame.push(length);
        row.frame.resize(count, 0.0);
        units.push(rest.iter().map(|c| c / length).collect());
    }
}

/// One run of LLL on the frames as they are. Says whether any rows were exchanged.
fn sweep(rows: &mut [Row]) -> Option<bool> {
    // Each exchange shrinks the product of the Gram minors by `LOVASZ`, which allows no more.
    let allowed = 700 * rows.len().pow(2);
    let (mut k, mut exchanges) = (1, 0);
    while k < rows.len() {
        shorten(rows, k, k - 1)?;
        let (a, b) = (rows[k].frame[k - 1], rows[k].frame[k]);
        let squared = a * a + b * b;
        if squared < LOVASZ * rows[k - 1].frame[k - 1].powi(2) {
            rows.swap(k - 1, k);
            let (cos, sin) = (a / squared.sqrt(), b / squared.sqrt());
            for row in &mut rows[k - 1..] {
                let (a, b) = (row.frame[k - 1], row.frame[k]);
                (row.frame[k - 1], row.frame[k]) = (cos * a + sin * b, cos * b - sin * a);
            }
            rows[k - 1].frame[k] = 0.0;
            exchanges += 1;
            if exchanges % 1024 == 0 {
                checkpoint();
                (exchanges < allowed).then_some(())?;
            }
            k = (k - 1).max(1);
        } else {
            (0..k - 1).rev().try_for_each(|j| shorten(rows, k, j))?;
            k += 1;
        }
    }
    Some(exchanges > 0)
}

/// Takes from row `k` the nearest multiple of row `j`, unless an entry might leave the exact range.
#[inline]
fn shorten(rows: &mut [Row], k: usize, j: usize) -> Option<()> {
    let [row, pivot] = rows.get_disjoint_mut([k, j]).ok()?;
    if row.frame[j].abs() <= SIZE_REDUCED * pivot.frame[j].abs() {
        return Some(());
    }
    let ratio = row.frame[j] / pivot.frame[j];
    let q = (ratio + 0.5_f64.copysign(ratio)) as i64 as f64;
    if row.height + q.abs() * pivot.height >= EXACT {
        (row.height, pivot.height) = (height(&row.entries), height(&pivot.entries));
    }
    row.height += q.abs() * pivot.height;
    (row.height < EXACT).then(|| {
        subtract(&mut row.entries, q, &pivot.entries);
        subtract(&mut row.frame[..=j], q, &pivot.frame);
    })
}

/// Proves that the last Gram-Schmidt vector has a squared length above `bound`: that the Gram
/// matrix G, less `bound` in its last diagonal entry, is positive definite.
///
/// With n rows of m entries and unit roundoff u, the computed G is off by at most about
/// m u sqrt(G_ii G_jj) in each entry, and a Cholesky factorisation that runs to its end is exact for
/// a matrix about (n + 1) u sqrt(G_ii G_jj) further off (Higham, *Accuracy and Stability of
/// Numerical Algorithms*, chapters 3 and 10). As a quadratic form the whole error is below
/// n (n + m + 4) u diag(G), so it is enough to factor the matrix with four times that taken away.
fn last_row_is_long(rows: &[Row], bound: u64) -> bool {
    let (n, m) = (rows.len(), rows[0].entries.len());
    let shrink = 1.0 - (2 * n * (n + m + 4)) as f64 * f64::EPSILON;
    let mut factor: Vec<Vec<f64>> = Vec::with_capacity(n);
    for (i, row) in rows.iter().enumerate() {
        let mut line = Vec::with_capacity(i + 1);
        for (j, earlier) in factor.iter().enumerate() {
            let gram = dot(&row.entries, &rows[j].entries);
            line.push((gram - dot(&line, &earlier[..j])) / earlier[j]);
        }
        let taken = if i + 1 == n { bound as f64 } else { 0.0 };
        let pivot = dot(&row.entries, &row.entries) * shrink - taken - dot(&line, &line);
        if pivot.is_nan() || pivot <= 0.0 {
            return false;
        }
        line.push(pivot.sqrt());
        factor.push(line);
    }
    true
}
