//! The memory that the dense form of a plane polynomial takes.

use itertools::Itertools;
use rug::Integer;

use crate::{BiPoly, Limit, LimitExceeded, Limits, MultiPoly};

/// The coefficients, zeros included, of a polynomial in two variables that is stored by rows.
pub fn dense_slots(poly: &MultiPoly) -> u64 {
    let main = poly.main_variable().unwrap_or(0).max(1);
    let rows = poly.terms().dedup_by(|a, b| a.0.get(main) == b.0.get(main));
    rows.map(|(e, _)| 1 + e.iter().take(main).map(|&e| u64::from(e)).sum::<u64>())
        .sum()
}

/// The dense form of `poly`, or `None` if it has a variable beyond the first two.
///
/// # Errors
///
/// When that form and its transpose are predicted to pass the limit on memory.
pub fn dense_within(poly: &MultiPoly, limits: &Limits) -> Result<Option<BiPoly>, LimitExceeded> {
    let slots = dense_slots(poly) + dense_slots(&poly.swap(0, 1));
    let rows: usize = poly.degrees().iter().sum();
    let bytes = slots
        .saturating_add(2 * rows as u64)
        .saturating_mul(size_of::<Integer>() as u64);
    limits.check(Limit::Memory, bytes)?;
    Ok(BiPoly::try_from(poly).ok())
}
