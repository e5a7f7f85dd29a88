//! The edges of a curve's graph, as paths for a picture.
//!
//! No grid of signs is used, since it misses repeated factors, isolated points and thin features.
//! The graph gets further vertices where the curve is highest or lowest, so each edge is monotone
//! and stays in the boxes that its samples span. In a strip, the k-th root on any vertical line
//! belongs to the k-th edge. Samples are added wherever the path still bends.

use std::collections::BTreeMap;

use mptd_roots::internal::rough_real_roots;
use poly_core::work::{self, Phase, checkpoint};
use poly_core::{BiPoly, Integer, MultiPoly, Rational, UniPoly};

use super::window::{Window, bits_for, digits_for, fraction, length};
use crate::critical::Class;
use crate::integers::between;
use crate::real::column::Column;
use crate::real::cuts::compare;
use crate::real::{self, Exactness};
use crate::{Curve, Cut, End, Error, Graph};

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

/// The part of a curve that is to be drawn.
#[derive(Clone)]
pub struct Selection {
    pub edges: Vec<bool>,
    /// For each vertex, whether it is drawn when none of its edges is.
    pub points: Vec<bool>,
    pub landmarks: Vec<[Rational; 2]>,
}

/// A reduced curve, ready to be traced.
#[derive(Clone)]
pub struct Layer {
    pub curve: Curve,
    selection: Selection,
    multiplicity: usize,
    digits: u32,
    pub graph: Graph,
    /// The critical points, and the highest and lowest ones.
    classes: Vec<Class>,
}

impl Layer {
    pub fn new(curve: Curve, multiplicity: usize) -> Result<Self, Error> {
        let nanos = 100 * (curve.reduced.g.coeffs().len() as u64).saturating_pow(4);
        let (critical, extrema) =
            work::join(nanos, || curve.critical(), || curve.reduced.extrema());
        let classes = [critical?, &extrema?].concat();
        let graph = real::graph(&curve.reduced, &classes, DIGITS, Exactness::Rough)?;
        let selection = Selection {
            edges: vec![true; graph.edges().len()],
            points: vec![true; graph.vertices().len()],
            landmarks: graph.vertices().iter().map(|v| v.near.clone()).collect(),
        };
        Ok(Self {
            digits: DIGITS,
            selection,
            graph,
            curve,
            multiplicity,
            classes,
        })
    }

    /// The layer of a part of the curve.
    pub fn select(self, multiplicity: usize, selection: Selection) -> Self {
        Self {
            selection,
            multiplicity,
            ..self
        }
    }

    /// Some real points that show where the curve lies: those where it turns or is singular, and
    /// otherwise those on the axes, or else on the diagonals.
    pub fn landmarks(&self) -> Vec<[Rational; 2]> {
        let mut points = self.selection.landmarks.clone();
        let f = MultiPoly::from(self.curve.reduced.polynomial());
        for directions in [[[1, 0], [0, 1]], [[1, 1], [1, -1]]] {
            if points.is_empty() {
                points.extend(directions.iter().flat_map(|&way| intercepts(&f, way)));
            }
        }
        points
    }

    /// What is visible in `window`, whose sides must be longer than zero.
    pub fn trace(&mut self, window: &Window) -> Result<Trace, Error> {
        if digits_for(window) > self.digits {
            self.digits = digits_for(window);
            let (curve, digits) = (&self.curve.reduced, self.digits);
            self.graph = real::graph(curve, &self.classes, digits, Exactness::Rough)?;
        }
        let mut sketch = Sketch::new(&self.curve.reduced.g, &self.graph, window);
        for (path, _) in sketch
            .paths
            .iter_mut()
            .zip(&self.selection.edges)
            .filter(|p| !p.1)
        {
            path.clear();
        }
        let phase = Phase::start("tracing curves", None);
        while sketch.smooth() {
            phase.step();
        }
        Ok(Trace {
            multiplicity: self.multiplicity,
            ..sketch.finish(&self.selection)
        })
    }
}

/// The real points of a curve on the line through the origin and `way`.
fn intercepts(f: &MultiPoly, way: [i32; 2]) -> Vec<[Rational; 2]> {
    let mut coeffs = vec![Integer::new(); f.total_degree().unwrap_or(0) + 1];
    for (exponents, c) in f.terms() {
        let weight: i32 = way.iter().zip(exponents).map(|(a, &e)| a.pow(e)).product();
        coeffs[exponents.iter().sum::<u32>() as usize] += c * weight;
    }
    let roots = rough_real_roots(&UniPoly::new(coeffs)).into_iter();
    let places = roots.map(|mut root| root.decimal(DIGITS).real_part());
    places.map(|t| way.map(|a| t.clone() * a)).collect()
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
    /// The heights at the margin.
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

    fn finish(self, selection: &Selection) -> Trace {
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
        let is_drawn = |cut: &&Cut| selection.edges[cut.line.clone()].contains(&true);
        for cut in self.graph.cuts().iter().filter(is_drawn) {
            let s = fraction(&cut.root.center().0, &self.window[0]);
            (trace.paths).extend(is_inside(&[s, 0.0]).then(|| vec![[s, 0.0], [s, 1.0]]));
        }
        for piece in self.graph.pieces_with(|edge| selection.edges[edge]) {
            let Some(place) = piece.vertices.first().map(|&v| self.vertices[v]) else {
                continue;
            };
            let is_close = |s: &Sample| (s.at[0] - place[0]).hypot(s.at[1] - place[1]) < SMALL;
            let is_small =
                |&e: &usize| !self.paths[e].is_empty() && self.paths[e].iter().all(is_close);
            if is_inside(&place) && piece.edges.is_empty() {
                trace
                    .isolated
                    .extend(selection.points[piece.vertices[0]].then_some(place));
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
