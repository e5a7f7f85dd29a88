//! The edges of a curve's graph, as paths for a picture.
//!
//! No grid of signs is used, since it misses repeated factors, isolated points and thin features.
//! The graph gets further vertices where the curve is highest or lowest, so each edge is monotone
//! and stays in the boxes that its samples span. In a strip, the k-th root on any vertical line
//! belongs to the k-th edge. Samples are added until each box is close to its diagonal, which bounds
//! the error of the path, and further where the path still bends.

use std::collections::BTreeMap;

use poly_core::work::{self, Phase, checkpoint};
use poly_core::{BiPoly, Rational};

use super::layer::Layer;
use super::window::{Viewport, bits_for, fraction, length};
use crate::real::column::Column;
use crate::{End, Graph};

/// Lengths, as parts of the window's side: one that is too short to see, the greatest distance from
/// the curve to its path, the greatest length of a segment times the turn at its ends, and an oval
/// that needs a mark.
const UNSEEN: f64 = 1.0 / 8192.0;
const ERROR: f64 = 1.0 / 400.0;
const BEND: f64 = 1.0 / 400.0;
const SMALL: f64 = 1.0 / 160.0;

/// Points further than this above or below the window are brought to that distance.
const MARGIN: f64 = 0.25;

/// The factors of one multiplicity inside a window, which is mapped to the unit square.
#[derive(Clone, Debug, Default)]
pub struct Trace {
    /// How many times these factors occur.
    pub multiplicity: usize,
    /// Pieces of the curve. They may reach outside the square.
    pub paths: Vec<Vec<[f64; 2]>>,
    /// Real points that no path passes through.
    pub isolated: Vec<[f64; 2]>,
    /// Components that are more than a point, and too small to see.
    pub small: Vec<[f64; 2]>,
    /// How many connected components there are, and how many of them miss the window.
    pub components: usize,
    pub outside: usize,
}

impl Layer {
    /// What is visible in `window`, whose sides must be longer than zero.
    pub fn trace(&self, window: &Viewport) -> Trace {
        let mut sketch = Sketch::new(&self.g, &self.graph, window);
        for (path, _) in sketch.paths.iter_mut().zip(&self.edges).filter(|p| !p.1) {
            path.clear();
        }
        let phase = Phase::start("tracing curves", None);
        while sketch.refine() {
            phase.step();
        }
        sketch.finish(self)
    }
}

/// A point of an edge: its x, and its place in the unit square.
#[derive(Clone)]
struct Sample {
    x: Rational,
    at: [f64; 2],
}

/// The samples so far of each edge that is not vertical, from left to right.
struct Sketch<'a> {
    g: &'a BiPoly,
    graph: &'a Graph,
    window: &'a Viewport,
    /// The values of y at the margin.
    margins: [Rational; 2],
    /// The place of each vertex, however far away.
    vertices: Vec<[f64; 2]>,
    paths: Vec<Vec<Sample>>,
    columns: BTreeMap<Rational, Column>,
}

impl<'a> Sketch<'a> {
    /// With the two ends of each edge, or its points beside the window.
    fn new(g: &'a BiPoly, graph: &'a Graph, window: &'a Viewport) -> Self {
        let [[left, right], [bottom, top]] = window.clone();
        let (step, rise) = (length(&window[0]) / 32u32, length(&window[1]) / 4u32);
        let place = |point: &[Rational; 2]| [0, 1].map(|i| fraction(&point[i], &window[i]));
        let mut sketch = Self {
            margins: [bottom - &rise, top + &rise],
            vertices: graph.vertices().iter().map(|v| place(&v.near)).collect(),
            paths: vec![Vec::new(); graph.edges().len()],
            columns: BTreeMap::new(),
            g,
            graph,
            window,
        };
        let (left, first) = graph.off_cuts(&(left.clone() - &step), &left);
        let (right, last) = graph.off_cuts(&right, &(step + &right));
        sketch.add_column(&left, first);
        for (index, edge) in graph.edges().iter().enumerate() {
            let cuts = [edge.strips.start, edge.strips.end];
            for (end, after) in edge.ends().into_iter().zip(cuts) {
                if !edge.strips.is_empty() && first < after && after <= last {
                    let sample = sketch.end(end);
                    sketch.paths[index].extend(sample);
                }
            }
        }
        sketch.add_column(&right, last);
        sketch
    }

    fn end(&self, end: End) -> Option<Sample> {
        let on_cut = |cut: usize| self.graph.cuts()[cut].root.center().0;
        let (x, y) = match end {
            End::Vertex(v) => (
                self.graph.vertices()[v].near[0].clone(),
                self.vertices[v][1],
            ),
            End::Down(cut) => (on_cut(cut), f64::MIN),
            End::Up(cut) => (on_cut(cut), f64::MAX),
            End::Left | End::Right => return None,
        };
        Some(self.sample(x, y))
    }

    fn sample(&self, x: Rational, y: f64) -> Sample {
        let at = [
            fraction(&x, &self.window[0]),
            y.clamp(-MARGIN, 1.0 + MARGIN),
        ];
        Sample { x, at }
    }

    /// The sample at `x` of the root at `index` of its column.
    fn root(&self, x: &Rational, column: &Column, index: usize) -> Sample {
        let ([low, high], root) = &column.roots[index];
        let y = if *high < self.margins[0] || self.margins[1] < *low {
            fraction(low, &self.window[1])
        } else {
            let mut root = root.clone();
            root.refine(bits_for(&self.window[1]));
            fraction(&root.center().0, &self.window[1])
        };
        self.sample(x.clone(), y)
    }

    /// Ends the path of each edge of a strip with its point at `x`.
    fn add_column(&mut self, x: &Rational, strip: usize) {
        let column = Column::new(self.g, x);
        for (index, &edge) in self.graph.strips()[strip].iter().enumerate() {
            let sample = self.root(x, &column, index);
            self.paths[edge].push(sample);
        }
    }

    fn insert(&mut self, samples: impl IntoIterator<Item = (usize, Sample)>) {
        for (edge, sample) in samples {
            let path = &mut self.paths[edge];
            if let [_, inner @ .., _] = &path[..] {
                let index = 1 + inner.partition_point(|other| other.x < sample.x);
                path.insert(index, sample);
            }
        }
    }

    /// Halves each segment that may stray from the curve. False if none does.
    fn refine(&mut self) -> bool {
        let mut wanted: BTreeMap<Rational, (usize, Vec<usize>)> = BTreeMap::new();
        for (edge, path) in self.paths.iter().enumerate() {
            checkpoint();
            for i in (1..path.len()).filter(|&i| is_rough(path, i)) {
                let (x, strip) = self.graph.off_cuts(&path[i - 1].x, &path[i].x);
                wanted.entry(x).or_insert((strip, Vec::new())).1.push(edge);
            }
        }
        let wanted = Vec::from_iter(wanted);
        let nanos = 20_000 + 200 * (self.g.coeffs().len() as u64).pow(2);
        let found = work::map(wanted.len(), nanos, |i| {
            let (x, (strip, edges)) = &wanted[i];
            let fresh = (!self.columns.contains_key(x)).then(|| Column::new(self.g, x));
            let column = fresh.as_ref().unwrap_or_else(|| &self.columns[x]);
            let present = self.graph.strips()[*strip].iter().enumerate();
            let asked = present.filter(|(_, edge)| edges.contains(edge));
            let samples = Vec::from_iter(asked.map(|(k, &edge)| (edge, self.root(x, column, k))));
            (samples, fresh)
        });
        let mut progress = false;
        for ((x, _), (samples, fresh)) in wanted.into_iter().zip(found) {
            progress |= !samples.is_empty();
            self.insert(samples);
            self.columns.extend(fresh.map(|column| (x, column)));
        }
        progress
    }

    fn finish(self, layer: &Layer) -> Trace {
        let mut trace = Trace {
            multiplicity: layer.multiplicity,
            ..Trace::default()
        };
        let place = |path: &Vec<Sample>| Vec::from_iter(path.iter().map(|sample| sample.at));
        let mut paths = Vec::from_iter(self.paths.iter().map(place));
        for cut in self.graph.cuts() {
            let s = fraction(&cut.root.center().0, &self.window[0]);
            if cut.line.clone().any(|edge| layer.edges[edge]) && (0.0..=1.0).contains(&s) {
                paths[cut.line.start] = vec![[s, 0.0], [s, 1.0]];
            }
        }
        for path in &paths {
            let runs = path.chunk_by(|&a, &b| !is_hidden(a, b));
            (trace.paths).extend(runs.filter(|run| run.len() > 1).map(<[_]>::to_vec));
        }
        let touches =
            |[a, b]: &[[f64; 2]; 2]| (0..2).all(|i| a[i].min(b[i]) <= 1.0 && a[i].max(b[i]) >= 0.0);
        for component in layer.components() {
            let mut arcs = component.edges.iter().map(|&edge| &paths[edge]);
            let place = component.vertices.first().map(|&v| self.vertices[v]);
            trace.components += 1;
            if let Some([s, t]) = place.filter(|&place| touches(&[place; 2])) {
                let is_close = |at: &[f64; 2]| (at[0] - s).hypot(at[1] - t) < SMALL;
                if component.edges.is_empty() {
                    trace.isolated.push([s, t]);
                } else if arcs.all(|path| !path.is_empty() && path.iter().all(is_close)) {
                    trace.small.push([s, t]);
                }
            } else if !arcs.any(|path| path.array_windows().any(touches)) {
                trace.outside += 1;
            }
        }
        trace
    }
}

/// Whether a monotone arc between two places stays out of sight.
fn is_hidden(a: [f64; 2], b: [f64; 2]) -> bool {
    a[1].max(b[1]) < -MARGIN / 8.0 || a[1].min(b[1]) > 1.0 + MARGIN / 8.0
}

/// Whether the segment that ends at sample `i` is to be halved.
fn is_rough(path: &[Sample], i: usize) -> bool {
    let step = |i: usize| [0, 1].map(|axis| path[i].at[axis] - path[i - 1].at[axis]);
    let (a, b, [dx, dy]) = (path[i - 1].at, path[i].at, step(i));
    if dx < UNSEEN || dy.abs() < UNSEEN || is_hidden(a, b) {
        return false;
    }
    let turn = |[u, v]: [f64; 2]| (dx * v - dy * u).atan2(dx * u + dy * v).abs();
    let beside = [i - 1, i + 1].into_iter();
    let turns = beside
        .filter(|k| (1..path.len()).contains(k))
        .map(|k| turn(step(k)));
    let is_cut_off = [a, b]
        .iter()
        .any(|end| (end[1] - 0.5).abs() >= 0.5 + MARGIN);
    let length = dx.hypot(dy);
    // No point of the box is further from the diagonal than its other corners.
    let error = dx * dy.abs() / length;
    is_cut_off || error > ERROR || length * turns.reduce(f64::max).unwrap_or(1.0) > BEND
}
