//! Products of sparse polynomials.

use std::collections::HashMap;

use rug::Integer;

use super::{Monomial, MultiPoly};
use crate::work::checkpoint;

pub(super) fn product(a: &MultiPoly, b: &MultiPoly) -> MultiPoly {
    let mut sums: HashMap<Monomial, Integer> = HashMap::new();
    for (m, c) in &a.terms {
        checkpoint();
        for (n, d) in &b.terms {
            *sums.entry(m.mul(n)).or_default() += c * d;
        }
    }
    MultiPoly::from_unsorted(sums.into_iter().collect())
}
