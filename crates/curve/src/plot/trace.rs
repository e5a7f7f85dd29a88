//! The edges of a curve's graph, as paths for a picture.
//!
//! No grid of signs is used, since it misses repeated factors, isolated points and thin features.
//! In a strip of the graph the k-th root on any vertical line belongs to the k-th edge. Each edge
//! is sampled where its tangent is horizontal, so it is monotone from one sample to the next and
//! stays in the box that they span. Further samples go wherever the path still bends.

use std::collections::BTreeMap;

use mptd_roots::Root;
use mptd_roots::internal::{Bunch, Stalk, rough_real_roots};
use poly_core::work::{self, Phase, checkpoint};
use poly_core::{BiPoly, Rational};

use super::window::{Window, bits_for, digits_for, fraction, length};
use crate::error::limit;
use crate::integers::{between, log2, power_of_two};
use crate::real::column::Column;
use crate::real::cuts::{approximation, compare};
use crate::real::{self, Exactness};
use crate::{Curve, End, Error, Graph};

/// The digits to which points are found, unless the window is so small that it needs more.
pub const DIGITS: u32 = 15;

/// Lengths, as parts of the window's side: one that is too short to see, the longest segment, the
/// greatest length of a segment times the turn at its ends, and an oval that needs a mark.
const UNSEEN: f64 = 1.0 / 8192.0;
const LONGEST: f64 = 1.0 / 10.0;
const BEND: f64 = 1.0 / 400.0;
const SMALL: f64 = 1.0 / 160.0;

/// Heights further than this from the window are brought to that distance.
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
}

/// A reduced curve, ready to be traced.
pub struct Layer {
    curve: Curve,
    multiplicity: usize,
    digits: u32,
    pub graph: Graph,
    /// The points where the derivative in x vanishes, and the place of each.
    stalks: Vec<Stalk>,
    turns: Vec<(usize, [Rational; 2])>,
}

impl Layer {
    pub fn new(curve: Curve, multiplicity: usize) -> Result<Self, Error> {
        let rest = curve.reduced.g.transpose().split_content().1.transpose();
        let turning = || {
            let pair = [rest.derivative_x(), rest.clone()].map(Into::into);
            let found = curve.reduced.road.intersect(&pair[1], &pair[0]);
            let dense = found
                .map_err(limit)?
                .into_iter()
                .filter_map(|c| c.to_dense());
            let stalks = Vec::from_iter(dense.flat_map(|(_, p, h)| Stalk::rough((1, p, h))));
            Ok::<_, Error>((places(&stalks, DIGITS), stalks))
        };
        let nanos = 100 * (rest.coeffs().len() as u64).pow(4);
        let (graph, turning) = work::join(nanos, || rough_graph(&curve, DIGITS), turning);
        let (turns, stalks) = turning?;
        Ok(Self {
            digits: DIGITS,
            graph: graph?,
            curve,
            multiplicity,
            stalks,
            turns,
        })
    }

    /// Some real points that show where the curve lies: those where it turns or is singular, and
    /// otherwise those on the axes.
    pub fn landmarks(&self) -> Vec<[Rational; 2]> {
        let vertices = self.graph.vertices().iter().map(|v| v.near.clone());
        let mut points = Vec::from_iter(vertices.chain(self.turns.iter().map(|t| t.1.clone())));
        if points.is_empty() {
            let f = self.curve.reduced.polynomial();
            for (axis, f) in [&f, &f.transpose()].into_iter().enumerate() {
                for mut root in rough_real_roots(&f.coeffs()[0]) {
                    let mut point: [Rational; 2] = Default::default();
                    point[axis] = root.decimal(DIGITS).real_part();
                    points.push(point);
                }
            }
        }
        points
    }

    /// What is visible in `window`, whose sides must be longer than zero.
    pub fn trace(&mut self, window: &Window) -> Result<Trace, Error> {
        if digits_for(window) > self.digits {
            self.digits = digits_for(window);
            self.graph = rough_graph(&self.curve, self.digits)?;
            self.turns = places(&self.stalks, self.digits);
        }
        let mut sketch = Sketch::new(&self.curve.reduced.g, &self.graph, window);
        sketch.add_turns(&self.stalks, &self.turns);
        let phase = Phase::start("tracing curves", None);
        while sketch.smooth() {
            phase.step();
        }
        Ok(Trace {
            multiplicity: self.multiplicity,
            ..sketch.finish()
        })
    }
}

/// The graph of a curve, with no search for rational coordinates.
pub fn rough_graph(curve: &Curve, digits: u32) -> Result<Graph, Error> {
    real::graph(&curve.reduced, curve.critical()?, digits, Exactness::Rough)
}

/// The points of `stalks`, each with the index of its own.
fn places(stalks: &[Stalk], digits: u32) -> Vec<(usize, [Rational; 2])> {
    let nanos = stalks.first().map_or(0, |stalk| stalk.nanos(digits));
    let found = work::map(stalks.len(), nanos, |i| {
        let points = stalks[i].points(digits).into_iter();
        Vec::from_iter(points.map(|p| (i, [p.x, p.y].map(|c| c.decimal.real_part()))))
    });
    found.concat()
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
    window: &'a Window,
    /// Two values of x just outside the window, and the heights at the margin.
    sides: [Rational; 2],
    margins: [Rational; 2],
    /// The place of each vertex, however far away.
    vertices: Vec<[f64; 2]>,
    paths: Vec<Vec<Sample>>,
    columns: BTreeMap<Rational, Column>,
}

impl<'a> Sketch<'a> {
    /// With the two ends of each edge, or its points beside the window.
    fn new(g: &'a BiPoly, graph: &'a Graph, window: &'a Window) -> Self {
        let [[left, right], [bottom, top]] = window.clone();
        let (step, rise) = (length(&window[0]) / 32u32, length(&window[1]) / 4u32);
        let place = |point: &[Rational; 2]| [0, 1].map(|i| fraction(&point[i], &window[i]));
        let mut sketch = Self {
            sides: Default::default(),
            margins: [bottom - &rise, top + &rise],
            vertices: graph.vertices().iter().map(|v| place(&v.near)).collect(),
            paths: vec![Vec::new(); graph.edges().len()],
            columns: BTreeMap::new(),
            g,
            graph,
            window,
        };
        let (left, first) = sketch.clear_x(&(left.clone() - &step), &left);
        let (right, last) = sketch.clear_x(&right, &(step + &right));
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
        sketch.sides = [left, right];
        sketch
    }

    fn end(&self, end: End) -> Option<Sample> {
        let on_cut = |cut: usize| self.graph.cuts()[cut].root.center().0;
        let (x, height) = match end {
            End::Vertex(v) => (
                self.graph.vertices()[v].near[0].clone(),
                self.vertices[v][1],
            ),
            End::Down(cut) => (on_cut(cut), f64::MIN),
            End::Up(cut) => (on_cut(cut), f64::MAX),
            End::Left | End::Right => return None,
        };
        Some(self.sample(x, height))
    }

    fn sample(&self, x: Rational, height: f64) -> Sample {
        let at = [
            fraction(&x, &self.window[0]),
            height.clamp(-MARGIN, 1.0 + MARGIN),
        ];
        Sample { x, at }
    }

    /// The strip that holds `x`, unless it is on a cut.
    fn strip(&self, x: &Rational) -> Option<usize> {
        let cuts = self.graph.cuts();
        cuts.binary_search_by(|cut| compare(&cut.root, x)).err()
    }

    /// A short x near the middle of an interval that is on no cut, and its strip.
    fn clear_x(&self, low: &Rational, high: &Rational) -> (Rational, usize) {
        let mut x = between(low, high);
        loop {
            if let Some(strip) = self.strip(&x) {
                return (x, strip);
            }
            x = between(low, &x);
        }
    }

    /// The sample at `x` of the root at `index` of its column.
    fn root(&self, x: &Rational, column: &Column, index: usize) -> Sample {
        let ([low, high], root) = &column.roots[index];
        let height = if *high < self.margins[0] || self.margins[1] < *low {
            fraction(low, &self.window[1])
        } else {
            let mut root = root.clone();
            root.refine(bits_for(&self.window[1]));
            fraction(&root.center().0, &self.window[1])
        };
        self.sample(x.clone(), height)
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

    fn nanos(&self) -> u64 {
        20_000 + 200 * (self.g.coeffs().len() as u64).pow(2)
    }

    /// Adds the points with a horizontal tangent that are not vertices.
    fn add_turns(&mut self, stalks: &[Stalk], turns: &[(usize, [Rational; 2])]) {
        let is_new = |(_, point): &&(usize, [Rational; 2])| {
            checkpoint();
            let [s, t] = [0, 1].map(|i| fraction(&point[i], &self.window[i]));
            let is_here = |&[x, y]: &[f64; 2]| {
                (x - s).abs() < UNSEEN / 8.0
                    && (y == t || (y - t).abs() < UNSEEN * t.abs().max(1.0))
            };
            let [left, right] = &self.sides;
            *left < point[0] && point[0] < *right && !self.vertices.iter().any(is_here)
        };
        let turns = Vec::from_iter(turns.iter().filter(is_new));
        let by_stalk = Vec::from_iter(turns.chunk_by(|a, b| a.0 == b.0));
        let found = work::map(by_stalk.len(), self.nanos(), |i| {
            let heights = by_stalk[i].iter().map(|turn| &turn.1[1]);
            self.reach(stalks[by_stalk[i][0].0].x().clone(), heights.collect())
        });
        self.insert(found.concat());
    }

    /// Samples near the smooth points above `x` with these `heights`. The columns close in on `x`
    /// until each point is reached, so a spike is found however thin it is.
    fn reach(&self, mut x: Root, mut heights: Vec<&Rational>) -> Vec<(usize, Sample)> {
        let (mut found, mut bits, [bottom, _]) = (Vec::new(), 11, &self.window[1]);
        while !heights.is_empty() {
            let exponent = log2(&length(&self.window[0])) - bits;
            let (near, step) = (approximation(&mut x, exponent), power_of_two(exponent));
            let (near, strip) = self.clear_x(&(near.clone() - &step), &(near + step));
            let (column, edges) = (Column::new(self.g, &near), &self.graph.strips()[strip]);
            heights.retain(|&y| {
                let slack = Rational::from(y - bottom)
                    .abs()
                    .max(length(&self.window[1]))
                    >> 13u32;
                let [from, to] = [y.clone() - &slack, slack + y].map(|end| column.below(&end));
                found.extend((from..to).map(|k| (edges[k], self.root(&near, &column, k))));
                from == to
            });
            bits += bits / 2;
        }
        found
    }

    /// Halves each segment that may stray from the curve. False if none does.
    fn smooth(&mut self) -> bool {
        let mut wanted: BTreeMap<Rational, (usize, Vec<usize>)> = BTreeMap::new();
        for (edge, path) in self.paths.iter().enumerate() {
            checkpoint();
            for i in (1..path.len()).filter(|&i| is_rough(path, i)) {
                let (x, strip) = self.clear_x(&path[i - 1].x, &path[i].x);
                wanted.entry(x).or_insert((strip, Vec::new())).1.push(edge);
            }
        }
        let wanted = Vec::from_iter(wanted);
        let found = work::map(wanted.len(), self.nanos(), |i| {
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

    fn finish(self) -> Trace {
        let is_inside = |point: &[f64; 2]| point.iter().all(|t| (0.0..=1.0).contains(t));
        let mut trace = Trace::default();
        for path in &self.paths {
            let pairs = Vec::from_iter(path.array_windows().map(|[a, b]| [a.at, b.at]));
            for run in pairs.split(|&[a, b]| is_hidden(a, b)) {
                let points = run.iter().map(|pair| pair[1]);
                let joined = |first: &[_; 2]| [first[0]].into_iter().chain(points).collect();
                trace.paths.extend(run.first().map(joined));
            }
        }
        for cut in self.graph.cuts().iter().filter(|cut| cut.is_line()) {
            let s = fraction(&cut.root.center().0, &self.window[0]);
            (trace.paths).extend(is_inside(&[s, 0.0]).then(|| vec![[s, 0.0], [s, 1.0]]));
        }
        for piece in self.graph.pieces() {
            let Some(place) = piece.vertices.first().map(|&v| self.vertices[v]) else {
                continue;
            };
            let is_close = |s: &Sample| (s.at[0] - place[0]).hypot(s.at[1] - place[1]) < SMALL;
            let is_small =
                |&e: &usize| !self.paths[e].is_empty() && self.paths[e].iter().all(is_close);
            if is_inside(&place) && piece.edges.is_empty() {
                trace.isolated.push(place);
            } else if is_inside(&place) && piece.edges.iter().all(is_small) {
                trace.small.push(place);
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
    is_cut_off || length > LONGEST || length * turns.reduce(f64::max).unwrap_or(1.0) > BEND
}
