//! An isolated complex root, and Newton's method with a proof at each step.
//!
//! p'(z) / p(z) is the sum of 1 / (z - w) over all roots w. When the other roots are at least `gap`
//! away, their share has modulus at most n / gap, so ours lies in z - p / (p' + p D), where D is
//! the disc of that radius about zero.

use super::Target;
use crate::arithmetic::{Ball, Size};

/// Bits of working precision beyond those that are known to be needed.
const GUARD_BITS: u64 = 16;

/// A ball with one root, small enough for Newton's method to converge from its centre.
#[derive(Clone, Debug)]
pub(crate) struct Disc {
    pub ball: Ball,
    /// A bound on n / gap, good throughout the ball.
    crowding: Size,
    /// The bits that cancel in a value of the polynomial nearby.
    pub loss: u64,
}

impl Disc {
    /// The radius n |p / p'|, if it is below 1 / 16n of the distance to the nearest other point.
    ///
    /// When that holds at every point, the discs are disjoint, the gap is above a quarter of that
    /// distance, and a step of Newton's method shrinks the radius to two thirds at worst.
    fn radius([value, slope]: &[Ball; 2], degree: usize, nearest: Size) -> Option<Size> {
        let n = Size::new(degree as f64, 0);
        let radius = slope
            .excludes_zero()
            .then(|| n * value.upper() / slope.lower())?;
        ((n * radius).shifted(4) < nearest).then_some(radius)
    }

    /// Whether a point about `error` from a root may have a [`radius`](Self::radius).
    pub(super) fn is_within_reach(error: Size, degree: usize, nearest: Size) -> bool {
        let n = Size::new(degree as f64, 0);
        (n * n * error).shifted(3) < nearest
    }

    /// From the value and the slope at `z`, computed at `precision`.
    pub(super) fn new(
        z: &Ball,
        values: &[Ball; 2],
        degree: usize,
        nearest: Size,
        precision: u64,
    ) -> Option<Self> {
        let ball = (z.clone()).with_radius(Self::radius(values, degree, nearest)?);
        let mut disc = Self::among(ball, degree, nearest, 0);
        disc.step(values, precision);
        Some(disc)
    }

    /// A ball with a root, whose radius is below 1 / 16n of the distance to the `nearest` other.
    pub fn among(ball: Ball, degree: usize, nearest: Size, loss: u64) -> Self {
        Self {
            ball,
            crowding: Size::new(degree as f64, 2) / nearest,
            loss,
        }
    }

    /// The root of a polynomial that has no other.
    pub(super) fn only(ball: Ball) -> Self {
        Self {
            ball,
            crowding: Size::ZERO,
            loss: 0,
        }
    }

    /// A ball that holds a root, if the derivative keeps away from zero on a far larger disc. The
    /// polynomial is one to one there, so no other root is near.
    pub fn if_alone(ball: Ball, p: &impl Target, precision: u64) -> Option<Self> {
        let n = Size::new(p.degree() as f64, 0);
        let gap = (n * ball.radius).shifted(8);
        let slope = p.slopes(&[(&ball.clone().with_radius(gap), precision)]);
        slope[0].excludes_zero().then(|| Self {
            ball,
            crowding: n.shifted(1) / gap,
            loss: 0,
        })
    }

    /// Whether the root is real, if the polynomial is. Its conjugate is then a root too, and when that
    /// is nearer than any other root can be, it is this one.
    pub fn is_real(&self) -> bool {
        let Ball {
            im,
            exponent,
            radius,
            ..
        } = &self.ball;
        Size::of(im).shifted(*exponent) <= radius.shifted(1)
    }

    pub fn conjugate(mut self) -> Self {
        self.ball = self.ball.conjugate();
        self
    }

    /// Shrinks until the radius is at most 2^-`bits` times the centre. False when that takes more
    /// precision than `ceiling`.
    pub fn refine(&mut self, p: &impl Target, bits: u64, ceiling: u64) -> bool {
        while self.ball.accuracy() < bits as i64 {
            let precision = self.precision_for(bits).min(ceiling);
            let values = p.value_and_slope(&self.ball.centre(), precision);
            if !self.advance(&values, precision) && precision == ceiling {
                return false;
            }
        }
        true
    }

    /// As [`refine`](Self::refine) for several roots, each with its number of bits.
    pub fn refine_all(p: &impl Target, mut discs: Vec<(&mut Self, u64)>) {
        loop {
            discs.retain(|(disc, bits)| disc.ball.accuracy() < *bits as i64);
            if discs.is_empty() {
                return;
            }
            let centres = Vec::from_iter(discs.iter().map(|(disc, _)| disc.ball.centre()));
            let precisions = discs.iter().map(|(disc, bits)| disc.precision_for(*bits));
            let points = Vec::from_iter(centres.iter().zip(precisions));
            let values = p.values(&points).into_iter().zip(p.slopes(&points));
            for (((disc, _), values), point) in discs.iter_mut().zip(values).zip(&points) {
                disc.advance(&values.into(), point.1);
            }
        }
    }

    /// The precision for the next step towards `bits` bits.
    fn precision_for(&self, bits: u64) -> u64 {
        let reachable = 2 * self.ball.accuracy().max(16) as u64;
        reachable.min(bits) + self.loss + GUARD_BITS
    }

    /// As [`step`](Self::step), but a failure raises the precision of the next.
    fn advance(&mut self, values: &[Ball; 2], precision: u64) -> bool {
        let has_moved = self.step(values, precision);
        if !has_moved {
            self.loss = 2 * self.loss + GUARD_BITS;
        }
        has_moved
    }

    /// One step from the centre. False when rounding keeps it from shrinking the ball.
    fn step(&mut self, [value, slope]: &[Ball; 2], precision: u64) -> bool {
        let widened = (slope.clone()).with_radius(slope.radius + value.upper() * self.crowding);
        let Some(correction) = value.div(&widened, precision) else {
            return false;
        };
        let next = self.ball.centre().add(correction.neg(), precision);
        if next.radius > self.ball.radius * Size::new(0.75, 0) {
            return false;
        }
        let noise = (value.radius / slope.lower()).exponent() - self.ball.upper().exponent();
        self.loss = (noise + precision as i64).max(0) as u64;
        let meaningful = next.accuracy().clamp(0, precision as i64) as u64;
        self.ball = next.rounded(meaningful + GUARD_BITS);
        true
    }
}
