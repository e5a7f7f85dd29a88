//! Integer polynomials at and about rational numbers.

use poly_core::internal::dense_within;
use poly_core::work::checkpoint;
use poly_core::{BiPoly, Integer, Limit, Limits, MultiPoly, Rational, UniPoly};
use rug::ops::Pow;

use crate::Error;

/// The dense form of a polynomial, if its degree and size are within the `limits`.
pub fn dense(poly: &MultiPoly, limits: &Limits) -> Result<BiPoly, Error> {
    let longest = poly.degrees().into_iter().max().unwrap_or(0) as u64;
    limits.check(Limit::Degree, longest)?;
    dense_within(poly, limits)?.ok_or(Error::NotPlane)
}

/// The total degree; 0 for 0.
pub fn total_degree(poly: &BiPoly) -> usize {
    let rows = poly.coeffs().iter().enumerate();
    let degrees = rows.filter_map(|(j, row)| Some(j + row.degree()?));
    degrees.max().unwrap_or(0)
}

/// The product of the distinct irreducible factors.
pub fn squarefree_part(poly: &UniPoly) -> UniPoly {
    (poly.squarefree().into_iter()).fold(UniPoly::one(), |all, part| all * part.0)
}

/// The values of `rows` at a/b, each times b^n, where n is the greatest of their degrees.
pub fn values(rows: &[UniPoly], x: &Rational) -> Vec<Integer> {
    let degree = rows.iter().filter_map(UniPoly::degree).max().unwrap_or(0);
    let mut sums = vec![Integer::new(); rows.len()];
    // `weight` is a^last b^(n - last).
    let (mut weight, mut last) = (x.denom().clone().pow(degree as u32), 0);
    for i in 0..=degree {
        for (sum, row) in sums.iter_mut().zip(rows) {
            let Some(c) = row.coeffs().get(i).filter(|c| !c.is_zero()) else {
                continue;
            };
            if let gap @ 1.. = (i - std::mem::replace(&mut last, i)) as u32 {
                checkpoint();
                let step = if gap == 1 { x } else { &x.clone().pow(gap) };
                weight.div_exact_mut(step.denom());
                weight *= step.numer();
            }
            *sum += c * &weight;
        }
    }
    sums
}

/// log2 |`value`|, to within 1. For zero it is -1.
pub fn log2(value: &Rational) -> i64 {
    i64::from(value.numer().significant_bits()) - i64::from(value.denom().significant_bits())
}

/// 2^`exponent`.
pub fn power_of_two(exponent: i64) -> Rational {
    Rational::from(1) << exponent as isize
}

/// The multiple of 2^`exponent` that is nearest to `value`.
pub fn rounded(value: &Rational, exponent: i64) -> Rational {
    (value.clone() >> exponent as isize).round() << exponent as isize
}

/// The binary fraction with the fewest digits in the middle half of an interval that is not empty.
pub fn between(low: &Rational, high: &Rational) -> Rational {
    let quarter = Rational::from(high - low) >> 2u32;
    let middle = Rational::from(low + high) >> 1u32;
    let coarsest = log2(&quarter) + 4;
    let mut candidates = (0..).map(|finer| rounded(&middle, coarsest - finer));
    let inside = |x: &Rational| Rational::from(x - &middle).abs() <= quarter;
    candidates.find(inside).expect("the search has no end")
}

/// A short number strictly between two bounds, if there is room. A missing bound is infinite.
pub fn separator(low: Option<Rational>, high: Option<Rational>) -> Option<Rational> {
    let low = low.unwrap_or_else(|| high.clone().unwrap_or_default() - 2u32);
    let high = high.unwrap_or_else(|| low.clone() + 4u32);
    (low < high).then(|| between(&low, &high))
}
