//! The topology of the real curve, in its own coordinates.
//!
//! Between two events the branches are disjoint graphs of functions of x. At an event each critical
//! point gets a box, and one column on each side shows how many branches enter which box. The
//! others pass straight through, in order. So any number of critical points may share an x.

mod boxes;
pub mod column;
pub mod cuts;
mod graph;

use mptd_roots::Coordinate;
use poly_core::work::{self, Phase};
use poly_core::{Limit, Rational};

use crate::Error;
use crate::critical::{Class, Reduced};
use crate::integers::{between, log2, power_of_two};
use boxes::IsolatingBoxes;
use column::{Column, interval};
use cuts::{Event, approximation};
pub(crate) use graph::ConnectedComponent;
pub use graph::{Cut, Edge, End, Graph, Passage, Vertex};

/// The bytes that each digit is predicted to take, for each critical point and for the work.
const BYTES_PER_DIGIT: u64 = 8;
const WORKING_BYTES_PER_DIGIT: u64 = 256;

/// Whether rational coordinates are looked for. A picture has no use for them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exactness {
    Proven,
    Rough,
}

/// The graph of a curve with these critical points.
pub fn graph(
    curve: &Reduced,
    classes: &[Class],
    digits: u32,
    exactness: Exactness,
) -> Result<Graph, Error> {
    let count: u64 = classes.iter().map(Class::count).sum();
    let bytes = count * BYTES_PER_DIGIT + WORKING_BYTES_PER_DIGIT;
    (curve.limits).check(Limit::Memory, bytes.saturating_mul(digits.into()))?;
    let (g, transposed) = (&curve.g, curve.g.transpose());
    let events = cuts::events(curve, classes, exactness);
    let nanos = 20_000 + 300 * (g.coeffs().len() * transposed.coeffs().len()) as u64;
    let phase = Phase::start("enclosing critical points", Some(events.len()));
    let isolated = work::map(events.len(), nanos, |i| {
        let boxes = IsolatingBoxes::new(
            [g, &transposed],
            classes,
            &events[i],
            gap(&events, i),
            digits,
        );
        phase.step();
        boxes
    });
    let phase = Phase::start("connecting branches", Some(events.len() + 1));
    // For each strip, how many branches lie below, in and between the boxes at each of its sides.
    let bands = work::map(events.len() + 1, nanos, |i| {
        let sides = [i.checked_sub(1).map(|i| &isolated[i]), isolated.get(i)];
        let [left, right] = samples(sides);
        let first = Column::new(g, &left);
        let second = (right != left).then(|| Column::new(g, &right));
        phase.step();
        [(0, &first), (1, second.as_ref().unwrap_or(&first))].map(|(side, column)| {
            let levels = sides[side].iter().flat_map(|boxes| &boxes.levels);
            let below = levels.map(|y| column.below(y));
            let ends = Vec::from_iter([0].into_iter().chain(below).chain([column.roots.len()]));
            Vec::from_iter(ends.array_windows().map(|[a, b]| b - a))
        })
    });
    let mut graph = Graph::new(bands[0][0][0]);
    for (i, (event, boxes)) in events.iter().zip(isolated).enumerate() {
        let x = Coordinate::from(&boxes.written);
        let vertices = boxes.points.iter().map(|(class, y)| {
            let near = [&boxes.written, y].map(|number| number.decimal.real_part());
            Vertex::new([x.clone(), y.into()], near, classes[*class].invariants)
        });
        let cut = Cut::new(x.clone(), boxes.x.clone());
        graph.sweep(cut, vertices, [&bands[i][1], &bands[i + 1][0]], event);
    }
    Ok(graph)
}

/// An e such that no other event is within 2^(e + 1) of event `i`.
fn gap(events: &[Event], i: usize) -> i64 {
    let beside = &events[i.saturating_sub(1)..(i + 2).min(events.len())];
    let room = |[a, b]: &[Event; 2]| log2(&(interval(&b.x)[0].clone() - &interval(&a.x)[1])) - 2;
    let size = log2(&events[i].x.center().0).max(0);
    beside.array_windows().map(room).fold(size, i64::min)
}

/// For a strip, an x within the width of the boxes on each side. One serves both if it can.
fn samples(sides: [Option<&IsolatingBoxes>; 2]) -> [Rational; 2] {
    let [left, right] = [(sides[0], 1), (sides[1], -1)].map(|(boxes, sign)| {
        let (boxes, unit) = boxes.map(|boxes| (boxes, boxes.width.min(boxes.gap) - 4))?;
        let (near, margin) = (
            approximation(&mut boxes.x.clone(), unit),
            power_of_two(unit + 1),
        );
        let mut ends: [Rational; 2] =
            [power_of_two(boxes.width) - &margin, margin].map(|to| to * sign + &near);
        ends.sort();
        Some(ends)
    });
    match (left, right) {
        (Some([a, b]), Some([c, d])) if a < d && c < b => {
            let shared = between(&a.max(c), &b.min(d));
            [shared.clone(), shared]
        }
        (left, right) => [
            left.as_ref().or(right.as_ref()),
            right.as_ref().or(left.as_ref()),
        ]
        .map(|ends| ends.map_or_else(Rational::new, |[low, high]| between(low, high))),
    }
}
