//! Products, by a method that suits how densely the terms fill their box of degrees.

use std::collections::BTreeMap;

use itertools::Itertools;
use rug::Integer;

use super::{Kronecker, Monomial, MultiPoly, Term};
use crate::UniPoly;
use crate::work::checkpoint;

/// From this many pairs of terms for each slot of the box, one dense product is quickest.
const DENSE_PAIRS_PER_SLOT: usize = 8;
/// Up to this many slots for each pair of terms, an array of sums is quicker than a tree.
const ARRAY_SLOTS_PER_PAIR: usize = 8;
/// The longest array of sums.
const ARRAY_SLOTS: usize = 1 << 22;

pub(super) fn product(a: &MultiPoly, b: &MultiPoly) -> MultiPoly {
    match (&a.terms[..], &b.terms[..]) {
        ([], _) | (_, []) => return MultiPoly::zero(),
        ([term], terms) | (terms, [term]) => return by_term(terms, term),
        _ => {}
    }
    let pairs = a.terms.len().saturating_mul(b.terms.len());
    let degrees = a.degrees().into_iter().zip_longest(b.degrees());
    match Kronecker::new(degrees.map(|pair| pair.reduce(|d, e| d + e))) {
        Some(map) if map.slots() <= pairs / DENSE_PAIRS_PER_SLOT => {
            map.unpack(map.pack(a) * map.pack(b))
        }
        Some(map) if map.slots() <= ARRAY_SLOTS.min(pairs * ARRAY_SLOTS_PER_PAIR) => {
            in_array(a, b, &map)
        }
        _ => in_tree(a, b),
    }
}

fn by_term(terms: &[Term], (n, d): &Term) -> MultiPoly {
    MultiPoly::from_sorted(terms.iter().map(|(m, c)| (m.mul(n), Integer::from(c * d))))
}

fn in_array(a: &MultiPoly, b: &MultiPoly, map: &Kronecker) -> MultiPoly {
    let mut sums = vec![Integer::new(); map.slots()];
    let columns: Vec<_> = b.terms.iter().map(|(n, d)| (map.slot(n), d)).collect();
    for (m, c) in &a.terms {
        checkpoint();
        let row = &mut sums[map.slot(m)..];
        for &(slot, d) in &columns {
            row[slot] += c * d;
        }
    }
    map.unpack(UniPoly::new(sums))
}

fn in_tree(a: &MultiPoly, b: &MultiPoly) -> MultiPoly {
    let mut sums: BTreeMap<Monomial, Integer> = BTreeMap::new();
    for (m, c) in &a.terms {
        checkpoint();
        for (n, d) in &b.terms {
            *sums.entry(m.mul(n)).or_default() += c * d;
        }
    }
    MultiPoly::from_sorted(sums.into_iter().rev())
}
