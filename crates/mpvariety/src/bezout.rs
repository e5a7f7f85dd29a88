//! Bézout's bound on multiplicities.

use itertools::Itertools;
use poly_core::MultiPoly;

/// A bound on the sum of multiplicity times degree over the components of a `codimension`, for nonzero
/// equations of these degrees. Each is a component of the least equation and of generic combinations of
/// the others, one fewer than the codimension.
pub fn bezout_bound(degrees: impl Iterator<Item = usize>, codimension: usize) -> u64 {
    let mut degrees = degrees.map(|degree| degree as u64).sorted();
    let least = degrees.next().unwrap_or(0);
    let greatest = degrees.rev().take(codimension.saturating_sub(1));
    greatest.fold(least, u64::saturating_mul)
}

/// The total degrees of those that are not zero, in the variables from `first` on.
pub(crate) fn degrees_from(first: usize, polys: &[MultiPoly]) -> impl Iterator<Item = usize> {
    let degree = move |e: &[u32]| e.iter().skip(first).map(|&e| e as usize).sum();
    (polys.iter()).filter_map(move |poly| poly.terms().map(|(e, _)| degree(e)).max())
}
