//! The resultant and the first subresultant in any number of variables.

use poly_core::MultiPoly;

/// The first two of [`subresultants`](crate::subresultants): the resultant S₀, and S₁ if both degrees are at least 2.
///
/// Dense polynomials do not pay for the rest of the chain. They are evaluated and interpolated modulo
/// as many primes as a proven bound asks for, on rayon.
///
/// ```
/// use prs::MultiPoly;
///
/// let [x, y, z] = [0, 1, 2].map(MultiPoly::variable);
/// let end = prs::chain_end(&(z.pow(3) - &x), &(z.pow(4) - &y));
/// assert_eq!(end[0], x.pow(4) - y.pow(3));
/// assert_eq!(end.len(), 2);
/// ```
pub fn chain_end(f: &MultiPoly, g: &MultiPoly) -> Vec<MultiPoly> {
    crate::space::low_subresultants(f, g, 1)
        .into_iter()
        .take(2)
        .collect()
}
