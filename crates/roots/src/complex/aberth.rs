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
        let (centre, coeffs) = p
            .centred()
            .unwrap_or_else(|| (Ball::ZERO, p.rough_coeffs()));
        let from_centre = |root: &Ball| root.offset(&centre).wide();
        let fixed =
            (real_roots.as_ref()).map(|roots| Vec::from_iter(roots.iter().map(from_centre)));
        let moving = rough_roots(&coeffs, fixed.as_deref());
        let place = |z: Wide| {
            let depth = (centre.wide().exponent - z.exponent).max(0);
            Ball::near(z).add(centre.clone(), depth as u64 + 61)
        };
        let moving = Vec::from_iter(moving.into_iter().map(place));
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
        let (p, points) = (self.p, &self.nodes.points);
        let scales = Vec::from_iter(views.iter().map(|view| self.lead * view.product));
        let tolerance = |i: usize| (scales[i].exponent + views[i].nearest.exponent() - BITS) as f64;
        let is_sharp = |i, reading: &Reading| reading.value.radius.log2() <= tolerance(i);
        let mut known = std::mem::take(&mut self.readings);
        let is_stale = |&i: &usize| known[i].as_ref().is_none_or(|old| !is_sharp(i, old));
        let stale = Vec::from_iter((0..count).filter(is_stale));
        let request = |&i: &usize| (&points[i], p.precision_for(&points[i], tolerance(i)));
        let requests = Vec::from_iter(stale.iter().map(request));
        for ((i, value), (_, precision)) in stale.into_iter().zip(p.values(&requests)).zip(requests)
        {
            let reading = Reading {
                value,
                slope: None,
                precision,
            };
            known[i] = Some(is_sharp(i, &reading).then_some(reading)?);
        }
        let survey = |((view, scale), reading): ((View, Wide), Reading)| Survey {
            view,
            weight: reading.value.wide() * scale.recip(),
            reading,
            disc: None,
        };
        let all = views
            .into_iter()
            .zip(scales)
            .zip(known.into_iter().flatten());
        let mut surveys = Vec::from_iter(all.map(survey));
        self.certify(&mut surveys);
        Some(surveys)
    }

    /// Gives a disc to each point that isolates a root.
    fn certify(&self, surveys: &mut [Survey]) {
        let (points, degree) = (&self.nodes.points, self.p.degree());
        let is_near = |s: &Survey| Disc::is_within_reach(s.weight.abs(), degree, s.view.nearest);
        let wanted = surveys.iter_mut().zip(points);
        let (fresh, requests): (Vec<_>, Vec<_>) = wanted
            .filter(|(survey, _)| survey.reading.slope.is_none() && is_near(survey))
            .map(|(Survey { reading, .. }, z)| (&mut reading.slope, (z, reading.precision)))
            .unzip();
        for (slot, slope) in fresh.into_iter().zip(self.p.slopes(&requests)) {
            *slot = Some(slope);
        }
        for (survey, z) in surveys.iter_mut().zip(points) {
            let Reading {
                value,
                slope: Some(slope),
                precision,
            } = &survey.reading
            else {
                continue;
            };
            let values = [value.clone(), slope.clone()];
            survey.disc = Disc::new(z, &values, degree, survey.view.nearest, *precision);
        }
    }

    /// Better places for the points that isolate no root.
    fn improve(&mut self, surveys: &[Survey], refine: &mut Refine<'_>) -> Vec<(usize, Ball)> {
        let mut open: Vec<_> = surveys.iter().map(|s| s.disc.is_none()).collect();
        let mut moves = Vec::new();
        let suspects = (0..open.len()).filter(|&i| open[i]);
        let suspects = Vec::from_iter(suspects.map(|i| (i, !surveys[i].view.close.is_empty())));
        for members in cluster::clusters(&self.nodes, &suspects) {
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
