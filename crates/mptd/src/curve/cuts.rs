//! The values of x at which a curve is cut, and the strips between them.

use mptd_roots::{Root, real_roots};
use poly_core::{Rational, UniPoly};

use super::{Layer, Window, log2};
use crate::solve::specialise;

/// Where k branches meet, one that is sampled 2^(-k b) short of the cut ends about 2^-b short.
const BITS_PER_BRANCH: u64 = 13;

/// Closed intervals of x that hold no cut and miss only slivers of the window.
pub(super) fn strips(layer: &Layer, window: &Window) -> Vec<[Rational; 2]> {
    let mut cuts = real_roots(&cut_polynomial(layer, window)).unwrap_or_default();
    // The sides of the window are among the cuts.
    let side = |x| cuts.iter().position(|cut| cut.exact() == Some(x));
    let [Some(first), Some(last)] = window[0].each_ref().map(side) else {
        return Vec::new();
    };
    let cuts = &mut cuts[first..=last];
    cuts.iter_mut().for_each(|cut| cut.refine(32));
    let gaps: Vec<_> = (cuts.array_windows())
        .map(|[a, b]| log2(&(b.center().0 - b.radius() - a.center().0 - a.radius())))
        .collect();
    // An intersection with the derivative in y of multiplicity m joins m + 1 branches at most.
    let joined = layer.turns[0].1.iter().map(|part| part.0 + 1).max();
    let degree = layer.rest.degree_y().unwrap_or(0) as u64;
    let bits = (BITS_PER_BRANCH * joined.unwrap_or(1).min(degree)) as i64;
    let slivers: Vec<_> = (cuts.iter_mut().enumerate())
        .map(|(i, cut)| {
            let beside = &gaps[i.saturating_sub(1)..(i + 1).min(gaps.len())];
            sliver(cut, beside.iter().min().unwrap_or(&0) - bits)
        })
        .collect();
    (slivers.array_windows())
        .map(|[a, b]| [a[1].clone(), b[0].clone()])
        .collect()
}

/// Vanishes at the sides of the window, at asymptotes, and where a branch turns, meets another or
/// crosses the top or the bottom.
fn cut_polynomial(layer: &Layer, [sides, heights]: &Window) -> UniPoly {
    let transposed = layer.rest.transpose();
    let crossings = heights.iter().map(|y| specialise(transposed.coeffs(), y));
    let sides = (sides.iter()).map(|x| UniPoly::new(vec![-x.numer().clone(), x.denom().clone()]));
    let turns = layer.turns.iter().flat_map(|turn| &turn.1);
    (crossings.chain(sides))
        .chain(layer.rest.initial().cloned())
        .chain(turns.map(|part| part.1.clone()))
        .fold(UniPoly::one(), |product, factor| product * factor)
}

/// Multiples of 2^`exponent` on each side of `cut`, a few steps away.
fn sliver(cut: &mut Root, exponent: i64) -> [Rational; 2] {
    cut.refine((log2(&cut.center().0) + 3 - exponent).max(0) as u32);
    let below = (cut.center().0 >> exponent as isize).floor();
    [-1, 2].map(|step: i32| (below.clone() + step) << exponent as isize)
}
