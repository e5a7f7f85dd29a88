//! The memory that the dense form of a plane polynomial takes.

use rug::Integer;

use crate::{BiPoly, Limit, LimitExceeded, Limits, MultiPoly};

/// The dense form of `poly`, or `None` if it has a variable beyond the first two.
///
/// # Errors
///
/// When that form and its transpose are predicted to pass the limit on memory.
pub fn dense_within(poly: &MultiPoly, limits: &Limits) -> Result<Option<BiPoly>, LimitExceeded> {
    let [width, height] = [0, 1].map(|i| poly.degree(i).unwrap_or(0) as u64 + 1);
    let rows = width.min(height).min(poly.terms().count() as u64);
    let cells = rows.saturating_mul(width.max(height));
    limits.check(
        Limit::Memory,
        cells.saturating_mul(2 * size_of::<Integer>() as u64),
    )?;
    Ok(BiPoly::try_from(poly).ok())
}
