//! Predictions of the memory that eliminating a variable needs. What shows only as the work goes on
//! is checked there, by [`poly_core::work::reserve`].

use poly_core::internal::dense_slots;
use poly_core::{Integer, Limit, LimitExceeded, Limits, MultiPoly};

use crate::algebraic::NumberField;

/// What a term costs beside the digits of its coefficient.
const TERM_BYTES: f64 = 48.0;
/// The answer, its residues and its text are each about as large as the resultant.
const RESULTANTS_HELD: f64 = 4.0;
/// Past this degree the products in a sequence would overflow their exponents.
const MAX_DEGREE: f64 = (1u32 << 29) as f64;

/// Checks the memory that a dense image of `f` and `g` in one variable needs, as gcds take.
pub fn check_images(f: &MultiPoly, g: &MultiPoly, limits: &Limits) -> Result<(), LimitExceeded> {
    let degree = f.total_degree().max(g.total_degree()).unwrap_or(0) as f64;
    let rows = match f.variables_with(g).len() {
        2 => dense_slots(f) as f64 + dense_slots(g) as f64,
        _ => 0.0,
    };
    check((degree + rows) * TERM_BYTES, degree, limits)
}

/// Checks the memory for the dense form of a polynomial in x and y over `k`, and for its products.
pub fn check_dense(
    k: &NumberField,
    poly: &MultiPoly,
    limits: &Limits,
) -> Result<(), LimitExceeded> {
    if k.is_rational() {
        return check_images(poly, &MultiPoly::one(), limits);
    }
    let [m, n] = [0, 1].map(|i| poly.degree(k.tower().len() + i).unwrap_or(0) as u64);
    limits.check(Limit::Degree, m.max(n))?;
    let bytes = (size_of::<Integer>() * k.product_slots()) as u64;
    limits.check(Limit::Memory, ((m + 1) * (n + 1)).saturating_mul(bytes))
}

/// Checks the memory for the resultant of `f` and `g` in their main variable, and with `sequence`
/// for all the remainders on the way to it.
pub fn check_elimination(
    f: &MultiPoly,
    g: &MultiPoly,
    sequence: bool,
    limits: &Limits,
) -> Result<(), LimitExceeded> {
    check_images(f, g, limits)?;
    let main = match (f.main_variable(), g.main_variable()) {
        (Some(0), Some(1)) => return check_points(f, g, limits),
        (Some(1), Some(0)) => return check_points(g, f, limits),
        (Some(u), Some(v)) if u == v => u,
        _ => return Ok(()),
    };
    let degree = |poly: &MultiPoly, v| poly.degree(v).unwrap_or(0) as f64;
    let total = |poly: &MultiPoly| poly.total_degree().unwrap_or(0) as f64;
    let (m, n) = (degree(f, main), degree(g, main));

    // The resultant is a determinant with n rows of f and m rows of g.
    let total_degree = n * total(f) + m * total(g) - m * n;
    let mut lesser = f.variables_with(g);
    lesser.pop();
    let width = |&v: &usize| (n * degree(f, v) + m * degree(g, v)).min(total_degree) + 1.0;
    let mut terms = lesser.iter().map(width).product::<f64>();
    terms = terms.min(multisets(lesser.len() as f64 + 1.0, total_degree));
    if lesser.len() > 1 {
        let count = |poly: &MultiPoly| poly.terms().len() as f64;
        terms = terms.min(multisets(count(f), n) * multisets(count(g), m));
    }
    let norm = |poly: &MultiPoly| poly.bits() as f64 + (poly.terms().len() as f64).log2() / 2.0;
    let term_bytes = TERM_BYTES + (n * norm(f) + m * norm(g)) / 8.0;

    let remainders = if sequence { m + n + m.min(n) } else { 0.0 };
    let bytes = terms * term_bytes * (RESULTANTS_HELD + remainders / 4.0);
    check(bytes.max(total_degree * TERM_BYTES), total_degree, limits)
}

/// Checks the memory for the canonical form of M(p, h) in the plane, which has a coefficient for each
/// point. A power of a variable that divides p or h makes only one row or column of them.
fn check_points(p: &MultiPoly, h: &MultiPoly, limits: &Limits) -> Result<(), LimitExceeded> {
    let roots = |poly: &MultiPoly, v: usize| {
        let least = poly
            .terms()
            .next_back()
            .and_then(|(e, _)| e.get(v).copied());
        (poly.degree(v).unwrap_or(0) + 1) as f64 - f64::from(least.unwrap_or(0))
    };
    let steps = h
        .degree(0)
        .unwrap_or(0)
        .saturating_sub(p.degree(0).unwrap_or(0));
    let longest = steps as f64 * growth(p) / 8.0 * RESULTANTS_HELD;
    check(
        roots(p, 0) * roots(h, 1) * TERM_BYTES + longest,
        0.0,
        limits,
    )
}

/// About how many bits a remainder modulo `p` gains with each further power of its variable.
fn growth(p: &MultiPoly) -> f64 {
    let degree = p.degree(0).unwrap_or(0) as f64;
    let lead = p.leading().map_or(0, Integer::significant_bits);
    let per_step = |(exponents, c): (&[u32], &Integer)| {
        let gap = degree - f64::from(exponents.first().copied().unwrap_or(0));
        f64::from(c.significant_bits().max(lead) - 1) / gap
    };
    p.terms().skip(1).map(per_step).fold(0.0, f64::max)
}

fn check(bytes: f64, degree: f64, limits: &Limits) -> Result<(), LimitExceeded> {
    let needed = if degree > MAX_DEGREE {
        u64::MAX
    } else {
        bytes as u64
    };
    limits.check(Limit::Memory, needed)
}

/// How many monomials of one `degree` there are in `kinds` variables.
fn multisets(kinds: f64, degree: f64) -> f64 {
    let (less, more) = (degree.min(kinds - 1.0), degree.max(kinds - 1.0));
    (1..=less as u64)
        .map(|i| (more + i as f64) / i as f64)
        .product()
}
