//! The choice of a window. Nothing here needs to be exact: the tracing is right in any window.

use itertools::Itertools;
use mptd_roots::internal::rough_real_roots;
use poly_core::{Integer, MultiPoly, Rational, UniPoly};
use rug::ops::Pow;

use super::layer::Layer;
use super::window::{Viewport, length, power_of_ten, shortened};
use crate::End;
use crate::integers::power_of_two;
use crate::real::ConnectedComponent;

/// Turning points further than this many diameters from the solutions of a system, or from the
/// singular points, bounded components and asymptotes of a curve, are left out.
const SYSTEM_REACH: u32 = 3;
const CURVE_REACH: u32 = 20;

/// The axes get one scale unless that leaves the features in a band this many times longer than
/// wide. A steep graph is stretched sooner.
const LOPSIDED: u32 = 12;
const STEEP: u32 = 4;

type Position = [Rational; 2];

/// A point, or with one coordinate missing a line that is parallel to an axis.
type Feature = [Option<Rational>; 2];

fn ratio(numerator: usize, denominator: usize) -> Rational {
    (numerator, denominator).into()
}

/// The least rectangle that meets some features.
#[derive(Clone, Default)]
struct Bounds {
    ranges: [Option<[Rational; 2]>; 2],
    count: usize,
    /// The digits beyond which coordinates are taken to be equal.
    noise: Option<u32>,
}

impl Bounds {
    fn new(places: &[Position], noise: Option<u32>) -> Self {
        let mut bounds = Self {
            noise,
            ..Self::default()
        };
        bounds.extend(places.iter().map(point));
        bounds
    }

    fn extend(&mut self, features: impl IntoIterator<Item = Feature>) {
        for feature in features {
            self.count += 1;
            for (range, value) in self.ranges.iter_mut().zip(feature) {
                let ends = range.take().into_iter().flatten().chain(value);
                *range = ends.minmax().into_option().map(Into::into);
            }
        }
    }

    fn centre(&self, axis: usize) -> Rational {
        self.ranges[axis].iter().flatten().sum::<Rational>() / 2u32
    }

    fn size(&self, axis: usize) -> Rational {
        let size = self.ranges[axis].as_ref().map(length).unwrap_or_default();
        let error = |digits: u32| self.centre(axis).abs() * power_of_ten(3 - digits as i32);
        let is_noise = self.noise.is_some_and(|digits| size <= error(digits));
        if is_noise { Rational::new() } else { size }
    }

    fn diameter(&self) -> Rational {
        self.size(0).max(self.size(1))
    }

    /// How far a feature lies outside, along one axis.
    fn excess(&self, feature: &Feature, axis: usize) -> Rational {
        let (Some([low, high]), Some(value)) = (&self.ranges[axis], &feature[axis]) else {
            return Rational::new();
        };
        (low.clone() - value)
            .max(value.clone() - high)
            .max(0.into())
    }

    fn distance(&self, feature: &Feature) -> Rational {
        self.excess(feature, 0).max(self.excess(feature, 1))
    }

    /// Takes in the features within so many `diameters`; all of them, if it is a single point.
    fn absorb(&mut self, features: impl Iterator<Item = Feature>, diameters: u32) {
        let reach = self.diameter() * diameters;
        let near = features.filter(|feature| reach == 0 || self.distance(feature) <= reach);
        self.extend(Vec::from_iter(near));
    }

    /// The window, with a wide margin at the `open` sides: the wider, the fewer features there are.
    fn window(&self, open: [[bool; 2]; 2]) -> Viewport {
        let is_open = open.as_flattened().contains(&true);
        let padded = [0, 1].map(|axis| {
            let half = |is_open| self.margin(is_open) * self.span(axis);
            let [low, high] = open[axis].map(half);
            [self.centre(axis) - low, self.centre(axis) + high]
        });
        let longest = length(&padded[0]).max(length(&padded[1]));
        [0, 1].map(|axis| {
            let lopsided = if is_open && axis == 0 {
                STEEP
            } else {
                LOPSIDED
            };
            let own_scale = self.span(axis) * lopsided < self.diameter();
            let is_empty_beyond = is_open && open[axis] == [false; 2];
            let least = ratio(if is_empty_beyond { 2 } else { 3 }, 4) * &longest;
            let lack = (least - length(&padded[axis])).max(0.into()) / 2u32;
            let lack = if own_scale { Rational::new() } else { lack };
            let [low, high] = padded[axis].clone();
            shortened([low - &lack, high + lack])
        })
    }

    /// The distance from the centre to a side of the window, in [`span`](Self::span)s.
    fn margin(&self, is_open: bool) -> Rational {
        ratio(13, 20) + ratio(7 * usize::from(is_open), 2 * self.count.max(2))
    }

    /// The size, or a stand-in where that is zero.
    fn span(&self, axis: usize) -> Rational {
        let fallback = (self.centre(0).abs().max(self.centre(1).abs()) / 2u32).max(2.into());
        let sizes = [self.size(axis), self.diameter() * ratio(3, 4)];
        sizes
            .into_iter()
            .find(|size| *size != 0)
            .unwrap_or(fallback)
    }
}

fn point(place: &Position) -> Feature {
    place.clone().map(Some)
}

/// A window with two or more `solutions`, and the features of the curves that are near them.
pub fn around_solutions(solutions: &[Position], layers: &[&Layer], noise: Option<u32>) -> Viewport {
    let mut bounds = Bounds::new(solutions, noise);
    let features = layers.iter().flat_map(|layer| {
        let turns = layer.landmarks_among(0..layer.landmarks.len());
        turns.into_iter().chain(layer.asymptotes())
    });
    bounds.absorb(features, SYSTEM_REACH);
    // An oval shows itself within the bounds, and a curve with none needs room around them.
    let is_open = layers.iter().all(|layer| {
        let escapes = |c: &ConnectedComponent| {
            layer
                .ends(c)
                .iter()
                .any(|end| !matches!(end, End::Vertex(_)))
        };
        layer.components().iter().all(escapes)
    });
    bounds.window([[is_open; 2]; 2])
}

/// A window with some `places`, every connected component of the curves, and their asymptotes.
pub fn around_curves(places: &[Position], layers: &[&Layer], noise: Option<u32>) -> Viewport {
    let mut bounds = Bounds::new(places, noise);
    let (mut unbounded, mut open) = (Vec::new(), [[false; 2]; 2]);
    for &layer in layers {
        bounds.extend(layer.asymptotes());
        for component in layer.components() {
            let mut turns = layer.landmarks_among(component.vertices.iter().copied());
            turns.retain(|turn| !places.iter().any(|place| point(place) == *turn));
            let mut is_bounded = true;
            for end in layer.ends(&component) {
                let (axis, side) = match end {
                    End::Vertex(_) => continue,
                    End::Left => (0, 0),
                    End::Right => (0, 1),
                    End::Down(_) => (1, 0),
                    End::Up(_) => (1, 1),
                };
                (open[axis][side], is_bounded) = (true, false);
            }
            match is_bounded {
                true => bounds.extend(turns),
                false => unbounded.push((layer, component, turns)),
            }
        }
    }
    bounds.absorb(unbounded.iter().flat_map(|c| c.2.clone()), CURVE_REACH);
    let mut featureless = Vec::new();
    for (layer, component, _) in &unbounded {
        let turns = layer.landmarks_among(component.vertices.iter().copied());
        match turns.into_iter().min_by_key(|turn| bounds.distance(turn)) {
            Some(nearest) if bounds.distance(&nearest) > 0 => bounds.extend([nearest]),
            Some(_) => {}
            None => featureless.push((layer, component)),
        }
    }
    if !unbounded.is_empty() && (bounds.size(0) == 0 || bounds.size(1) == 0) {
        // The features give no scale, so the points at each side of them must.
        let (centre, radius) = (bounds.centre(0), radius(&bounds, layers));
        let beside = |divisor: u32| {
            let step = radius.clone() / divisor;
            let xs = [centre.clone() - &step, centre.clone() + &step];
            Vec::from_iter(xs.iter().flat_map(|x| column(layers, x, &step)))
        };
        let found = [1, 4, 16].into_iter().map(beside).find(|p| !p.is_empty());
        bounds.extend(found.into_iter().flatten());
    }
    let (centre, span) = (bounds.centre(0), bounds.span(0));
    let nearest = featureless.into_iter().filter_map(|(layer, component)| {
        // An arc may keep to a narrow strip, so one column is taken there.
        let inner = layer.graph.edges()[component.edges[0]]
            .strips
            .clone()
            .next()?;
        let mut points = layer.column_at(layer.graph.inside(inner), inner);
        let cost = |p: &Feature| (0..2).map(|i| bounds.excess(p, i) / bounds.span(i)).max();
        let mut nearest_within = |span: &Rational| {
            for x in (0..=8).map(|k| centre.clone() + (ratio(k, 4) - 1u32) * span) {
                points.extend(layer.column(&x, &(span.clone() / 64u32)));
            }
            let own = points.iter().filter(|p| component.edges.contains(&p.0));
            own.map(|p| point(&p.1)).min_by_key(cost)
        };
        // Far above or below, it may come closer at one side.
        let distance = bounds.distance(&nearest_within(&span)?);
        let nearest = nearest_within(&(distance + &span))?;
        (bounds.distance(&nearest) > 0).then_some(nearest)
    });
    bounds.extend(Vec::from_iter(nearest));
    // A branch that runs to the left or right may also climb or fall out of the window.
    let reach = bounds.margin(true) * bounds.span(0);
    for (side, x) in [bounds.centre(0) - &reach, bounds.centre(0) + &reach]
        .iter()
        .enumerate()
    {
        let layers = if open[0][side] { layers } else { &[] };
        for far in column(layers, x, &reach) {
            let is_above = far[1] > Some(bounds.centre(1));
            open[1][usize::from(is_above)] |= bounds.excess(&far, 1) * 8u32 > bounds.span(1);
        }
    }
    bounds.window(open)
}

/// The points of all curves on a vertical line that is close to `x` on this `scale`.
fn column(layers: &[&Layer], x: &Rational, scale: &Rational) -> Vec<Feature> {
    let points = (layers.iter()).flat_map(|layer| layer.column(x, &(scale.clone() / 16u32)));
    points.map(|found| point(&found.1)).collect()
}

/// How far from the centre the curves take their shape: the width of the `bounds`, or else how far
/// out they meet the diagonals through it, in real or complex points.
fn radius(bounds: &Bounds, layers: &[&Layer]) -> Rational {
    if bounds.size(0) != 0 {
        return bounds.size(0);
    }
    let centre = [0, 1].map(|axis| bounds.centre(axis));
    let scale = centre[0].denom().clone().lcm(centre[1].denom());
    let line = |axis: usize, slope: i32| {
        let start = (centre[axis].clone() * &scale).into_numer_denom().0;
        UniPoly::new(vec![start, scale.clone() * slope])
    };
    let on_diagonal = |layer: &Layer, slope| {
        let (f, axes) = (
            MultiPoly::from(layer.g.clone()),
            [line(0, 1), line(1, slope)],
        );
        let degree = f.total_degree().unwrap_or(0) as u32;
        let terms = f.terms().map(|(e, c)| {
            let weight = scale.clone().pow(degree - e.iter().sum::<u32>()) * c;
            (axes.iter().zip(e)).fold(UniPoly::new(vec![weight]), |term, (u, &k)| term * u.pow(k))
        });
        root_size(&terms.fold(UniPoly::zero(), |sum, term| sum + term))
    };
    let sizes = layers
        .iter()
        .flat_map(|layer| [1, -1].map(|slope| on_diagonal(layer, slope)));
    let distance = centre
        .clone()
        .map(Rational::abs)
        .into_iter()
        .max()
        .unwrap_or_default();
    let error = |digits: u32| power_of_ten(-(digits as i32) / 2) * &distance;
    let is_real = |size: &Rational| bounds.noise.is_none_or(|digits| *size > error(digits));
    (sizes.flatten().max().filter(is_real)).unwrap_or_else(|| bounds.span(0) / 2u32)
}

/// About the greatest modulus of a root, unless all are zero.
fn root_size(p: &UniPoly) -> Option<Rational> {
    let log2 = |c: &Integer| {
        let (mantissa, exponent) = c.to_f64_exp();
        mantissa.abs().log2() + f64::from(exponent)
    };
    let (leading, rest) = p.coeffs().split_last()?;
    let terms = (1..)
        .zip(rest.iter().rev())
        .filter(|term| !term.1.is_zero());
    let sizes = terms.map(|(k, c)| (log2(c) - log2(leading)) / f64::from(k));
    let size = sizes.reduce(f64::max)?;
    let sixteenths = (16.0 * (size - size.floor()).exp2()).round() as u32;
    Some(power_of_two(size.floor() as i64 - 4) * sixteenths)
}

impl Layer {
    fn landmarks_among(&self, vertices: impl Iterator<Item = usize>) -> Vec<Feature> {
        let turns = vertices.filter(|&v| self.landmarks[v]);
        turns
            .map(|v| point(&self.graph.vertices()[v].near))
            .collect()
    }

    fn ends(&self, component: &ConnectedComponent) -> Vec<End> {
        let edges = component.edges.iter().map(|&e| &self.graph.edges()[e]);
        edges.flat_map(|edge| edge.ends()).collect()
    }

    /// The vertical and horizontal lines that a drawn edge approaches, or lies on.
    fn asymptotes(&self) -> Vec<Feature> {
        let (cuts, mut found) = (self.graph.cuts(), Vec::new());
        let x = |cut: usize| cuts[cut].root.clone().decimal(self.digits).real_part();
        for end in self.components().iter().flat_map(|c| self.ends(c)) {
            if let End::Down(cut) | End::Up(cut) = end {
                found.push([Some(x(cut)), None]);
            }
        }
        // A limit of y is a root of the leading coefficient in x. A far point tells which.
        let roots = self
            .g
            .transpose()
            .initial()
            .map(rough_real_roots)
            .into_iter()
            .flatten();
        let limits = Vec::from_iter(roots.map(|mut y| y.decimal(self.digits).real_part()));
        let widest = (0..cuts.len()).map(|cut| x(cut).abs()).max();
        let far = (widest.unwrap_or_default() + 1u32) << (64 + self.g.bits());
        for x in [-far.clone(), far.clone()]
            .iter()
            .filter(|_| !limits.is_empty())
        {
            for (_, [_, y]) in self.column(x, &(far.clone() / 4u32)) {
                let offset = |limit: &&Rational| (y.clone() - *limit).abs();
                let nearest = limits.iter().min_by_key(offset);
                let is_limit =
                    |limit: &&Rational| offset(limit) * 2u32 < (*limit).clone().abs() + 1u32;
                found.extend(nearest.filter(is_limit).map(|y| [None, Some(y.clone())]));
            }
        }
        found.sort();
        found.dedup();
        found
    }
}
