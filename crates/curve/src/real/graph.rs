//! The graph of a real curve, and what can be read from it.

use std::cmp::Ordering;
use std::ops::Range;

use mptd_roots::{Coordinate, Root};
use poly_core::Rational;

use super::column::interval;
use super::cuts::{Event, polynomial};
use crate::integers::{between, separator, values};
use crate::local::Invariants;

/// A graph that is isotopic to a real affine curve.
///
/// Its vertices are the real points that are singular or have a vertical tangent, ordered by x and
/// then y. Its edges are the smooth arcs between them: each is the graph of a function of x, or
/// part of a vertical line. The [`cuts`](Self::cuts) and [`strips`](Self::strips) say what lies
/// above what, and so how the graph lies in the plane.
#[derive(Clone, Debug)]
pub struct Graph {
    vertices: Vec<Vertex>,
    edges: Vec<Edge>,
    cuts: Vec<Cut>,
    strips: Vec<Vec<usize>>,
}

/// A real point of the curve that is singular or has a vertical tangent.
#[derive(Clone, Debug)]
pub struct Vertex {
    point: [Coordinate; 2],
    degree: usize,
    pub(crate) near: [Rational; 2],
    pub(crate) invariants: Invariants,
}

/// A smooth arc of the curve.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    ends: [End; 2],
    /// The strips that it crosses; none if it is vertical.
    pub(crate) strips: Range<usize>,
}

/// Where an edge ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum End {
    /// At the vertex with this index.
    Vertex(usize),
    /// Where x goes to minus infinity.
    Left,
    /// Where x goes to infinity.
    Right,
    /// Where y goes to minus infinity, along the cut with this index.
    Down(usize),
    /// Where y goes to infinity, along the cut with this index.
    Up(usize),
}

/// A vertical line that holds a vertex, is an asymptote, or is part of the curve.
#[derive(Clone, Debug)]
pub struct Cut {
    x: Coordinate,
    passages: Vec<Passage>,
    /// The edges that lie on it.
    pub(crate) line: Range<usize>,
    pub(crate) root: Root,
    /// The [`interval`] of the root.
    bounds: [Rational; 2],
}

/// A point of the curve on a [`Cut`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Passage {
    /// The vertex with this index.
    Vertex(usize),
    /// The edge with this index crosses.
    Edge(usize),
}

impl Vertex {
    pub(crate) fn new(point: [Coordinate; 2], near: [Rational; 2], invariants: Invariants) -> Self {
        Self {
            degree: 0,
            point,
            near,
            invariants,
        }
    }

    /// The coordinates.
    pub fn point(&self) -> &[Coordinate; 2] {
        &self.point
    }

    /// How many edges end here. It is even, and 0 for an isolated point.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The multiplicity of the curve here: 1 at a smooth point.
    pub fn multiplicity(&self) -> u64 {
        self.invariants.multiplicity
    }

    /// The name of a simple singularity, such as `A1`.
    pub fn name(&self) -> Option<String> {
        self.invariants.name()
    }
}

impl Edge {
    /// The left end and the right one; if it is vertical, the lower and the upper.
    pub fn ends(&self) -> [End; 2] {
        self.ends
    }

    /// The indices of its vertices, with `None` for an end at infinity.
    pub fn vertices(&self) -> [Option<usize>; 2] {
        self.ends.map(|end| match end {
            End::Vertex(index) => Some(index),
            _ => None,
        })
    }
}

impl Cut {
    pub(crate) fn new(x: Coordinate, root: Root) -> Self {
        Self {
            passages: Vec::new(),
            line: 0..0,
            bounds: interval(&root),
            x,
            root,
        }
    }

    /// How it compares with a number.
    pub(crate) fn compare(&self, x: &Rational) -> Ordering {
        let [low, high] = &self.bounds;
        if x < low || high < x || low == high {
            return low.cmp(x);
        }
        let poly = [polynomial(&self.root)];
        match [low, x].map(|at| values(&poly, at)[0].cmp0()) {
            [_, Ordering::Equal] => Ordering::Equal,
            [left, here] if left == here => Ordering::Greater,
            _ => Ordering::Less,
        }
    }

    /// Where it lies.
    pub fn x(&self) -> &Coordinate {
        &self.x
    }

    /// Whether all of it is part of the curve.
    pub fn is_line(&self) -> bool {
        !self.line.is_empty()
    }

    /// Where the rest of the curve meets it, from the bottom up.
    pub fn passages(&self) -> &[Passage] {
        &self.passages
    }
}

/// The vertices and edges of one connected component.
#[derive(Clone, Default)]
pub(crate) struct ConnectedComponent {
    pub vertices: Vec<usize>,
    pub edges: Vec<usize>,
}

impl Graph {
    /// The graph left of all events, where the curve has this many `branches`.
    pub(crate) fn new(branches: usize) -> Self {
        let edge = Edge {
            ends: [End::Left, End::Right],
            strips: 0..1,
        };
        Self {
            vertices: Vec::new(),
            edges: vec![edge; branches],
            cuts: Vec::new(),
            strips: vec![(0..branches).collect()],
        }
    }

    /// Carries the graph across an event. On each side, `bands` counts the branches below the box
    /// of the first vertex, in it, and so on up. At an asymptote the first and last band of all
    /// are those of the branches that go to infinity.
    pub(crate) fn sweep(
        &mut self,
        mut cut: Cut,
        vertices: impl Iterator<Item = Vertex>,
        [left, right]: [&[usize]; 2],
        event: &Event,
    ) {
        let (asymptote, is_line) = (event.lost > 0, event.is_line);
        let (index, first) = (self.cuts.len(), self.vertices.len());
        self.vertices.extend(vertices);
        let stops = Vec::from_iter((first..self.vertices.len()).map(End::Vertex));
        let mut bands = vec![None];
        bands.extend(stops.iter().flat_map(|&stop| [Some(stop), None]));
        if asymptote {
            bands = [
                vec![Some(End::Down(index))],
                bands,
                vec![Some(End::Up(index))],
            ]
            .concat();
        }
        let escapes = asymptote && [left, right].iter().any(|s| s[0] + s[s.len() - 1] > 0);
        if stops.is_empty() && !escapes && !is_line {
            return;
        }
        let (mut arriving, mut leaving) = (self.strips[index].clone().into_iter(), Vec::new());
        for ((band, &left), &right) in bands.into_iter().zip(left).zip(right) {
            let arrived = Vec::from_iter(arriving.by_ref().take(left));
            let Some(end) = band else {
                assert_eq!(left, right, "branches pass between the boxes");
                for edge in arrived {
                    self.edges[edge].strips.end += 1;
                    cut.passages.push(Passage::Edge(edge));
                    leaving.push(edge);
                }
                continue;
            };
            arrived.iter().for_each(|&e| self.edges[e].ends[1] = end);
            for _ in 0..right {
                leaving.push(self.edges.len());
                let (ends, strips) = ([end, End::Right], index + 1..index + 2);
                self.edges.push(Edge { ends, strips });
            }
            if let End::Vertex(vertex) = end {
                self.vertices[vertex].degree = left + right + 2 * usize::from(is_line);
                cut.passages.push(Passage::Vertex(vertex));
            }
        }
        if is_line {
            let stops = [vec![End::Down(index)], stops, vec![End::Up(index)]].concat();
            let segments = stops
                .array_windows()
                .map(|&ends| Edge { ends, strips: 0..0 });
            let first = self.edges.len();
            self.edges.extend(segments);
            cut.line = first..self.edges.len();
        }
        self.cuts.push(cut);
        self.strips.push(leaving);
    }

    /// The vertices, by x and then by y.
    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    /// The edges. Two may join the same vertices, and one may have no vertex at all.
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// The vertical lines at which the curve changes, from left to right.
    pub fn cuts(&self) -> &[Cut] {
        &self.cuts
    }

    /// The indices of the edges before, between and after the cuts, each from the bottom up.
    pub fn strips(&self) -> &[Vec<usize>] {
        &self.strips
    }

    /// A short x in a strip.
    pub(crate) fn inside(&self, strip: usize) -> Rational {
        let side = |cut: usize, end: usize| Some(self.cuts.get(cut)?.bounds[end].clone());
        let low = strip.checked_sub(1).and_then(|cut| side(cut, 1));
        separator(low, side(strip, 0)).expect("the intervals of the cuts are disjoint")
    }

    /// A short x near the middle of an interval that is on no cut, and its strip.
    pub(crate) fn off_cuts(&self, low: &Rational, high: &Rational) -> (Rational, usize) {
        let mut x = between(low, high);
        loop {
            if let Err(strip) = self.cuts.binary_search_by(|cut| cut.compare(&x)) {
                return (x, strip);
            }
            x = between(low, &x);
        }
    }

    /// The components of the graph that has all the vertices, and the edges that are `kept`.
    pub(crate) fn components_with(&self, kept: impl Fn(usize) -> bool) -> Vec<ConnectedComponent> {
        let mut incident = vec![Vec::new(); self.vertices.len()];
        let mut components = Vec::new();
        for (index, edge) in self.edges.iter().enumerate().filter(|e| kept(e.0)) {
            let ends = edge.vertices();
            ends.iter().flatten().for_each(|&v| incident[v].push(index));
            if ends == [None; 2] {
                let (vertices, edges) = (Vec::new(), vec![index]);
                components.push(ConnectedComponent { vertices, edges });
            }
        }
        let mut seen = vec![false; self.vertices.len()];
        for start in 0..seen.len() {
            let (mut component, mut waiting) = (ConnectedComponent::default(), vec![start]);
            while let Some(vertex) = waiting.pop() {
                if !std::mem::replace(&mut seen[vertex], true) {
                    component.vertices.push(vertex);
                    component.edges.extend(&incident[vertex]);
                    let edges = incident[vertex].iter().map(|&e| self.edges[e].vertices());
                    waiting.extend(edges.flatten().flatten());
                }
            }
            component.edges.sort_unstable();
            component.edges.dedup();
            components.extend((!component.vertices.is_empty()).then_some(component));
        }
        components
    }

    /// The number of connected components, isolated points included.
    pub fn components(&self) -> usize {
        self.components_with(|_| true).len()
    }

    /// The components that are closed loops and do not cross themselves.
    fn loops(&self) -> Vec<ConnectedComponent> {
        let mut components = self.components_with(|_| true);
        components.retain(|component| {
            let is_plain = component
                .vertices
                .iter()
                .all(|&v| self.vertices[v].degree == 2);
            is_plain && component.vertices.len() == component.edges.len()
        });
        components
    }

    /// The number of ovals: components that are closed loops with no crossing. One may have cusps.
    pub fn ovals(&self) -> usize {
        self.loops().len()
    }

    /// The greatest number of ovals that lie one inside the other.
    pub fn nesting(&self) -> usize {
        let (loops, mut oval_of) = (self.loops(), vec![None; self.edges.len()]);
        for (oval, component) in loops.iter().enumerate() {
            component
                .edges
                .iter()
                .for_each(|&e| oval_of[e] = Some(oval));
        }
        let (mut inside, mut depth, mut deepest) = (vec![false; loops.len()], 0, 0);
        for oval in self.strips.iter().flatten().filter_map(|&e| oval_of[e]) {
            inside[oval] ^= true;
            depth = if inside[oval] { depth + 1 } else { depth - 1 };
            deepest = deepest.max(depth);
        }
        deepest
    }

    /// The number of points where two or more real branches meet.
    pub fn crossings(&self) -> usize {
        self.vertices.iter().filter(|v| v.degree > 2).count()
    }

    /// The number of points that are components.
    pub fn isolated_points(&self) -> usize {
        self.vertices.iter().filter(|v| v.degree == 0).count()
    }

    /// The number of ends at infinity. A line has two.
    pub fn ends(&self) -> usize {
        let ends = self.edges.iter().flat_map(Edge::vertices);
        ends.filter(Option::is_none).count()
    }

    /// The number of vertical lines in the curve.
    pub fn vertical_lines(&self) -> usize {
        self.cuts.iter().filter(|cut| cut.is_line()).count()
    }

    /// The number of vertical lines that a branch approaches.
    pub fn vertical_asymptotes(&self) -> usize {
        let mut approached = vec![false; self.cuts.len()];
        for edge in self.edges.iter().filter(|edge| !edge.strips.is_empty()) {
            for end in edge.ends {
                if let End::Down(cut) | End::Up(cut) = end {
                    approached[cut] = true;
                }
            }
        }
        approached.iter().filter(|&&is| is).count()
    }
}
