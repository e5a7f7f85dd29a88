//! Known curves, and laws that hold for random ones.

mod known;
mod laws;
mod pictures;

use std::collections::BTreeMap;

use itertools::Itertools;
use mptd_curve::{Curve, Graph};
use poly_core::BiPoly;

fn curve(text: &str) -> Curve {
    Curve::new(&text.parse::<BiPoly>().unwrap().into()).unwrap()
}

/// For each kind of singular point: how many, and 1 at infinity or 0 where `place` is false, then
/// multiplicity, Milnor, Tjurina, delta and branches.
fn kinds(curve: &Curve, place: bool) -> Vec<Vec<u64>> {
    let mut counts = BTreeMap::new();
    for s in curve.singular_points().unwrap() {
        let place = u64::from(place && s.is_at_infinity());
        let kind = [
            place,
            s.multiplicity(),
            s.milnor(),
            s.tjurina(),
            s.delta(),
            s.branches(),
        ];
        *counts.entry(kind).or_insert(0) += s.count();
    }
    let row = |(kind, count)| [count].into_iter().chain(kind).collect();
    counts.into_iter().map(row).collect()
}

/// Components, ends, and how many vertices have each degree other than 2.
fn shape(graph: &Graph) -> String {
    let mut degrees = vec![0; graph.vertices().len()];
    let ends = graph.edges().iter().flat_map(|edge| edge.vertices());
    ends.flatten().for_each(|vertex| degrees[vertex] += 1);
    assert!(
        graph
            .vertices()
            .iter()
            .map(|v| v.degree())
            .eq(degrees.clone())
    );
    let counts = degrees
        .into_iter()
        .filter(|&d| d != 2)
        .sorted()
        .dedup_with_count();
    let counts = Vec::from_iter(counts.map(|(count, degree)| [degree, count]));
    format!("{} {} {counts:?}", graph.components(), graph.ends())
}
