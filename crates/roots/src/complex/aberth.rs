//! Rounds of values and of moves, until every point isolates a root.

use poly_core::work::{self, Phase};

use super::doubles::rough_roots;
use super::nodes::{Nodes, View};
use super::squares::Squares;
use super::{Disc, Refine, Target, cluster, secular};
use crate::arithmetic::{Ball, Wide};

/// A point, and the correction that its value implies, are kept to this many bits of the distance
/// to the next point.
const BITS: i64 = 50;

/// Approximations to the roots of a polynomial.
pub(super) struct Aberth<'a, P> {
    p: &'a P,
    lead: Wide,
    nodes: Nodes,
    /// What is known at each point that has not moved since.
    readings: Vec<Option<Reading>>,
}

#[derive(Clone)]
struct Reading {
    value: Ball,
    /// Computed only where a root seems to be near.
    slope: Option<Ball>,
    precision: u64,
}

/// One point in one round.
struct Survey {
    view: View,
    reading: Reading,
    /// Weierstrass's correction: the value, over the leading coefficient and all distances.
    weight: Wide,
    /// Present if the point isolates a root.
    disc: Option<Disc>,
}

impl<'a, P: Target> Aberth<'a, P> {
    /// Starts, and goes as far as the coefficients in doubles allow.
    pub fn new(p: &'a P, real_roots: Option<Vec<Ball>>) -> Self {
        let coeffs = p.rough_coeffs();
        let fixed = (real_roots.as_ref()).map(|roots| Vec::from_iter(roots.iter().map(Ball::wide)));
        let moving = rough_roots(&coeffs, fixed.as_deref());
        Self {
            p,
            lead: coeffs[p.degree()],
            nodes: Nodes::new(&moving, real_roots),
            readings: vec![None; moving.len()],
        }
    }

    /// A disc for each moving point. None when the coefficients are too wide.
    ///
    /// It ends: the iteration must isolate more roots than ever before within `patience` rounds,
    /// and otherwise gives way to subdivision.
    pub fn isolate(mut self, patience: usize, refine: &mut Refine<'_>) -> Option<Vec<Disc>> {
        let phase = self
            .nodes
            .mirrored
            .then(|| Phase::start("isolating complex roots", None));
        let (mut most, mut idle, mut squares) = (0, 0, None);
        loop {
            phase.iter().for_each(Phase::step);
            let surveys = self.survey()?;
            let count = surveys.iter().filter(|s| s.disc.is_some()).count();
            if count == surveys.len() {
                return surveys.into_iter().map(|s| s.disc).collect();
            }
            (most, idle) = if count > most {
                (count, 0)
            } else {
                (most, idle)
            };
            idle += 1;
            let moves = if idle <= patience && squares.is_none() {
                self.improve(&surveys, refine)
            } else {
                let squares =
                    squares.get_or_insert_with(|| Squares::new(self.p, self.nodes.mirrored));
                squares
                    .centres(surveys.len())?
                    .into_iter()
                    .enumerate()
                    .collect()
            };
            self.readings = surveys.into_iter().map(|s| Some(s.reading)).collect();
            for (i, z) in moves {
                self.nodes.place(i, &z);
                self.readings[i] = None;
            }
            self.sharpen_real_roots(refine);
        }
    }

    fn survey(&mut self) -> Option<Vec<Survey>> {
        let (count, degree) = (self.nodes.moving, self.p.degree() as u64);
        let views = loop {
            let views = work::map(count, 3 * degree, |i| self.nodes.view(i));
            let Some(i) = views.iter().position(|view| view.nearest.is_zero()) else {
                break views;
            };
            // Points that coincide do not repel each other.
            let z = &self.nodes.points[i];
            let nudge = Ball::complex((i + 3).into(), (i + 1).into(), z.exponent);
            self.nodes.place(i, &z.clone().add(nudge, Ball::EXACT));
            self.readings[i] = None;
        };
        let findings = work::map(count, 200 * degree, |i| self.measure(i, &views[i]));
        let survey = |(view, finding): (View, Option<_>)| {
            let (reading, weight, disc) = finding?;
            Some(Survey {
                view,
                reading,
                weight,
                disc,
            })
        };
        views.into_iter().zip(findings).map(survey).collect()
    }

    fn measure(&self, i: usize, view: &View) -> Option<(Reading, Wide, Option<Disc>)> {
        let (z, degree) = (&self.nodes.points[i], self.p.degree());
        let scale = self.lead * view.product;
        let tolerance = (scale.exponent + view.nearest.exponent() - BITS) as f64;
        let is_sharp = |reading: &Reading| reading.value.radius.log2() <= tolerance;
        let mut reading = self.readings[i]
            .clone()
            .filter(is_sharp)
            .unwrap_or_else(|| {
                let precision = self.p.precision_for(z, tolerance);
                let (value, slope) = (self.p.value(z, precision), None);
                Reading {
                    value,
                    slope,
                    precision,
                }
            });
        if !is_sharp(&reading) {
            return None;
        }
        let weight = reading.value.wide() * scale.recip();
        let mut disc = None;
        if Disc::is_within_reach(weight.abs(), degree, view.nearest) {
            let Reading {
                value,
                slope,
                precision,
            } = &mut reading;
            let slope = slope.get_or_insert_with(|| self.p.slope(z, *precision));
            let values = [value.clone(), slope.clone()];
            disc = Disc::new(z, &values, degree, view.nearest, *precision);
        }
        Some((reading, weight, disc))
    }

    /// Better places for the points that isolate no root.
    fn improve(&mut self, surveys: &[Survey], refine: &mut Refine<'_>) -> Vec<(usize, Ball)> {
        let mut open: Vec<_> = surveys.iter().map(|s| s.disc.is_none()).collect();
        let mut moves = Vec::new();
        for members in cluster::clusters(&self.nodes, &open) {
            if members.iter().all(|&j| open.get(j) != Some(&false)) {
                let inward = cluster::contract(self.p, self.lead, &self.nodes, &members, refine);
                for (i, z) in inward.into_iter().flatten() {
                    open[i] = false;
                    moves.push((i, z));
                }
            }
        }
        let active: Vec<_> = (0..open.len()).filter(|&i| open[i]).collect();
        let weights: Vec<_> = surveys.iter().map(|s| s.weight).collect();
        let close: Vec<_> = surveys.iter().map(|s| &s.view.close[..]).collect();
        let shifts = secular::shifts(&self.nodes, &weights, &close, active.clone());
        moves.extend(active.into_iter().map(|i| {
            let z = (self.nodes.points[i].clone()).add(Ball::near(shifts[i]), Ball::EXACT);
            let depth = z.wide().exponent - surveys[i].view.nearest.exponent();
            (i, z.rounded((depth.max(0) + BITS) as u64))
        }));
        moves
    }

    /// Refines the real roots until they look exact from every moving point.
    fn sharpen_real_roots(&mut self, refine: &mut Refine<'_>) {
        let nodes = &mut self.nodes;
        for (index, j) in (nodes.first_real()..nodes.points.len()).enumerate() {
            loop {
                work::checkpoint();
                let offsets = (0..nodes.moving).map(|i| nodes.offset(i, j));
                let gap = offsets.filter(|d| !d.is_zero()).map(|d| d.exponent).min();
                let bits = gap.map_or(0, |gap| nodes.rough[j].exponent - gap + BITS);
                if nodes.points[j].accuracy() >= bits {
                    break;
                }
                nodes.set(j, refine(index, bits as u64 + 16));
            }
        }
    }
}
