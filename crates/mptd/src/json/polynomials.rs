//! Reads the polynomials of an answer.

use poly_core::text::{ParseError, Problem, Reader};
use poly_core::{Limit, Limits, MultiPoly};

use crate::constants;

/// The degree of an answer is up to the product of those of its system.
const ANSWER_DEGREE: u64 = 1 << 24;

pub(crate) fn malformed(cause: impl Into<String>) -> ParseError {
    ParseError::new(
        cause,
        "give an answer as `mptd decompose --format json` writes it",
    )
}

/// An answer outgrows its system, so what is written out in full in so many bytes is within bounds.
pub(crate) fn widened(limits: Limits, length: usize) -> Limits {
    let at_least =
        |limits: Limits, limit, value: u64| limits.with(limit, value.max(limits.get(limit)));
    let limits = at_least(limits, Limit::Degree, ANSWER_DEGREE);
    at_least(limits, Limit::CoefficientBits, 4 * length as u64)
}

/// Polynomials that share their constants, and may divide by any that is not zero. Only the radicals
/// and the equations of the result have a meaning.
pub(crate) fn read_together(reader: Reader, texts: &[&str]) -> Result<Problem, ParseError> {
    let limits = reader.limits_in_force();
    let mut read = reader.expecting(texts.len()).read_problem(texts)?;
    let is_constant = |d: &MultiPoly| d.main_variable() < Some(read.radicals.len());
    if read.equations.len() != texts.len()
        || read.conditions.len() != read.divisors.len()
        || !read.divisors.iter().all(is_constant)
    {
        return Err(malformed("an answer holds polynomials alone"));
    }
    if !read.divisors.is_empty() {
        let divisors = Problem {
            radicals: read.radicals.clone(),
            divisors: std::mem::take(&mut read.divisors),
            ..Problem::default()
        };
        constants::reduce(divisors, &limits).map_err(|error| malformed(error.to_string()))?;
    }
    Ok(read)
}
