//! The roots of any polynomial, with multiplicities, in disjoint discs and in order.

use poly_core::{UniPoly, work};
use rug::Rational;

use crate::isolate::Search;
use crate::root::Root;

/// The accuracy in bits that is tried first to tell roots apart.
const FIRST_BITS: u64 = 8;

/// The distinct real roots, ascending, with no search for rational ones: a root that is not
/// [`exact`](Root::exact) may be rational all the same. The zero polynomial gives none.
pub fn rough_real_roots(p: &UniPoly) -> Vec<Root> {
    if p.is_zero() {
        return Vec::new();
    }
    arranged_roots(p, Search::ROUGH)
}

/// Real roots ascending; then the others by the real and imaginary parts of their centres.
pub(crate) fn arranged_roots(p: &UniPoly, search: Search) -> Vec<Root> {
    let mut roots = Vec::new();
    for (factor, multiplicity) in p.squarefree() {
        let simple = search.isolate(&factor).into_iter();
        roots.extend(simple.map(|root| Root {
            multiplicity,
            ..root
        }));
    }
    separate(&mut roots);
    let lower = roots.iter().filter(|root| !root.is_real());
    roots.extend(lower.map(Root::conjugate).collect::<Vec<_>>());
    roots.sort_by_cached_key(|root| (!root.is_real(), root.center()));
    roots
}

/// Refines distinct roots until their discs are disjoint.
fn separate(roots: &mut [Root]) {
    let mut bits = FIRST_BITS;
    loop {
        let crowded = crowded(roots, bits);
        if !crowded.contains(&true) {
            return;
        }
        bits *= 2;
        for (root, _) in roots.iter_mut().zip(crowded).filter(|pair| pair.1) {
            root.ball(bits);
        }
    }
}

/// Which discs may meet another. A sweep from left to right meets few pairs.
fn crowded(roots: &[Root], bits: u64) -> Vec<bool> {
    let balls: Vec<_> = roots.iter().map(|root| root.enclosure(bits)).collect();
    let mut intervals: Vec<(Rational, Rational, usize)> = (roots.iter().enumerate())
        .map(|(i, root)| {
            let (middle, radius) = (root.center().0, root.radius());
            (middle.clone() - &radius, middle + radius, i)
        })
        .collect();
    intervals.sort();
    let mut crowded = vec![false; roots.len()];
    for (k, (_, right, i)) in intervals.iter().enumerate() {
        work::checkpoint();
        for (_, _, j) in intervals[k + 1..]
            .iter()
            .take_while(|next| next.0 <= *right)
        {
            if !balls[*i].is_disjoint(&balls[*j]) {
                (crowded[*i], crowded[*j]) = (true, true);
            }
        }
    }
    crowded
}
