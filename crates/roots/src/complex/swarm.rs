//! The Ehrlich-Aberth iteration: Newton's method on p divided by the other approximations.

use poly_core::work::{self, checkpoint};

use super::doubles::logarithmic_derivative;
use super::start::starting_points;
use super::{Disc, Target};
use crate::arithmetic::{Ball, Size, Wide, pow2};

/// The iteration in doubles ends after this many sweeps, converged or not.
const SWEEPS_IN_DOUBLES: usize = 200;

/// Points that are still moving are searched for clusters once in this many sweeps.
const CLUSTER_PERIOD: u64 = 12;

/// Doubles give a distance to 20 bits when its square, relative to the points, is above 2^this.
const CLOSE: i64 = -60;

/// Approximations to all roots.
///
/// When the real roots are given they stay fixed, and only the points above the axis move: their
/// conjugates stand for the rest.
pub(crate) struct Swarm {
    /// The moving points, then the real roots, in doubles.
    rough: Vec<Wide>,
    /// The same in full. Empty during the iteration in doubles.
    pub(super) points: Vec<Ball>,
    /// For each moving point, the value and the slope there if they isolate a root.
    pub(super) settled: Vec<Option<[Ball; 2]>>,
    mirrored: bool,
}

/// The other approximations w, as seen from z.
struct Neighbours {
    /// The sum of 1 / (z - w).
    pull: Wide,
    /// The least |z - w|, to 20 bits.
    nearest: Size,
}

impl Swarm {
    /// Starts, and goes as far as doubles allow.
    pub fn new(p: &impl Target, real_roots: Option<Vec<Ball>>) -> Self {
        let (coeffs, mirrored) = (p.rough_coeffs(), real_roots.is_some());
        let real_roots = real_roots.unwrap_or_default();
        let fixed: Vec<_> = real_roots.iter().map(Ball::wide).collect();
        let moving = starting_points(&coeffs, mirrored.then_some(&fixed));
        let mut swarm = Self {
            settled: vec![None; moving.len()],
            rough: [moving, fixed].concat(),
            points: Vec::new(),
            mirrored,
        };
        swarm.iterate_in_doubles(&coeffs);
        swarm.points = swarm.rough.iter().copied().map(Ball::near).collect();
        swarm.set_real_roots(real_roots);
        swarm
    }

    pub fn set_real_roots(&mut self, real_roots: Vec<Ball>) {
        for (i, root) in (self.settled.len()..).zip(real_roots) {
            (self.rough[i], self.points[i]) = (root.wide(), root.centre());
        }
    }

    fn iterate_in_doubles(&mut self, coeffs: &[Wide]) {
        let mut active: Vec<_> = (0..self.settled.len()).collect();
        for _ in 0..SWEEPS_IN_DOUBLES {
            let ratios = work::map(active.len(), 4 * coeffs.len() as u64, |k| {
                logarithmic_derivative(coeffs, self.rough[active[k]])
            });
            let mut ratios = ratios.into_iter();
            active.retain(|&i| {
                let Some(ratio) = ratios.next().flatten() else {
                    return false;
                };
                let step = (ratio - self.neighbours(i).pull).recip();
                let mut z = self.rough[i] - step;
                if self.mirrored {
                    z.im = z.im.abs();
                }
                if !z.is_zero() {
                    self.rough[i] = z;
                }
                step.exponent > z.exponent - 48
            });
            if active.is_empty() {
                break;
            }
        }
    }

    /// Iterates at one precision. None when that does not isolate every root.
    pub fn settle(&mut self, p: &impl Target, precision: u64) -> Option<Vec<Disc>> {
        let (degree, count) = (p.degree(), self.settled.len());
        let mut active: Vec<_> = (0..count).filter(|&i| self.settled[i].is_none()).collect();
        let cost = degree as u64 * (100 + precision / 2);
        for sweep in 1..precision + degree as u64 {
            if sweep % CLUSTER_PERIOD == 0 {
                for &i in &active {
                    let mut allowed = 0..precision;
                    while allowed.next().is_some() && self.contract(p, i, precision) {}
                }
            }
            let mut values = work::map(active.len(), cost, |k| {
                p.value_and_slope(&self.points[active[k]], precision)
            })
            .into_iter();
            active.retain(|&i| {
                (values.next()).is_some_and(|values| self.advance(i, values, degree, precision))
            });
            if !active.is_empty() {
                continue;
            }
            if self.settled.iter().any(Option::is_none) {
                return None;
            }
            // Points have moved since some were settled: the proof uses where they all are now.
            let discs = work::map(count, 4 * degree as u64 + 1000, |i| {
                let (values, nearest) = (self.settled[i].as_ref()?, self.neighbours(i).nearest);
                Disc::new(&self.points[i], values, degree, nearest, precision)
            });
            active = (0..count).filter(|&i| discs[i].is_none()).collect();
            if active.is_empty() {
                return discs.into_iter().collect();
            }
            active.iter().for_each(|&i| self.settled[i] = None);
        }
        None
    }

    /// Settles point `i` or moves it. False when it needs no further step at this precision.
    fn advance(&mut self, i: usize, values: [Ball; 2], degree: usize, precision: u64) -> bool {
        let Neighbours { pull, nearest } = self.neighbours(i);
        if Disc::radius(&values, degree, nearest).is_some() {
            self.settled[i] = Some(values);
            return false;
        }
        let [value, slope] = values;
        let scale = self.rough[i].exponent;
        let informative = value.accuracy() >= 3 && value.excludes_zero();
        let step = if nearest.is_zero() {
            // Points that coincide do not repel each other.
            Wide::new(0.6, -0.8, scale - precision as i64 / 2)
        } else if informative {
            (slope.wide() * value.wide().recip() - pull).recip()
        } else {
            return false;
        };
        let moved = self.points[i]
            .clone()
            .add(Ball::near(step).neg(), precision);
        self.place(i, moved);
        informative && step.exponent > scale - precision as i64 + 4
    }

    /// Moves point `i`, but not to zero, which has no scale.
    pub(super) fn place(&mut self, i: usize, mut z: Ball) {
        if self.mirrored {
            z.im.abs_mut();
        }
        if !z.wide().is_zero() {
            (self.rough[i], self.points[i]) = (z.wide(), z.centre());
        }
    }

    /// Every approximation but point `i`: an index, and -1 if it is the conjugate that is meant.
    pub(super) fn others(&self, i: usize) -> impl Iterator<Item = (usize, f64)> {
        let direct = (0..i).chain(i + 1..self.rough.len());
        let mirrored = 0..if self.mirrored { self.settled.len() } else { 0 };
        direct.map(|j| (j, 1.0)).chain(mirrored.map(|j| (j, -1.0)))
    }

    /// From another approximation to point `i`: to 20 bits, once the points are known in full.
    pub(super) fn offset(&self, i: usize, j: usize, side: f64) -> Wide {
        let w = self.rough[j];
        let rough = self.rough[i] - Wide::new(w.re, side * w.im, w.exponent);
        match self.points.get(j) {
            Some(w) if rough.exponent <= self.rough[i].exponent + CLOSE / 2 => {
                let w = if side > 0.0 {
                    w.clone()
                } else {
                    w.clone().conjugate()
                };
                self.points[i].offset(&w).wide()
            }
            _ => rough,
        }
    }

    fn neighbours(&self, i: usize) -> Neighbours {
        checkpoint();
        let z = self.rough[i];
        let (mut re, mut im, mut least) = (0.0, 0.0, f64::MAX);
        let mut close = Vec::new();
        self.others(i).for_each(|(j, side)| {
            // The clamp understates a huge distance, which is safe.
            let w = self.rough[j];
            let scale = pow2((w.exponent - z.exponent).clamp(-200, 200));
            let (dx, dy) = (z.re - w.re * scale, z.im - side * w.im * scale);
            let square = dx * dx + dy * dy;
            if square > pow2(CLOSE) {
                let inverse = 1.0 / square;
                (re, im) = (re + dx * inverse, im - dy * inverse);
                least = if square < least { square } else { least };
            } else {
                close.push((j, side));
            }
        });
        let mut pull = Wide::new(re, im, -z.exponent);
        let mut nearest = Size::new(least.sqrt(), z.exponent);
        for (j, side) in close {
            let offset = self.offset(i, j, side);
            pull = pull + offset.recip();
            nearest = nearest.min(offset.abs());
        }
        Neighbours { pull, nearest }
    }
}
