//! Real points where polynomials are positive.

use std::cmp::Ordering;
use std::sync::Arc;

use poly_core::MultiPoly;

use super::{Point, PointSet};
use crate::Decimal;
use crate::arithmetic::{Ball, Ring};
use crate::coordinate::Number;
use crate::embedded::{Embedding, generators};

/// Digits with this many to spare can be rounded again within the promised radius.
const SPARE_DIGITS: u32 = 6;

/// What must be positive at some points.
///
/// If there are any polynomials, they and the points must be real, and none may vanish at a point.
/// Otherwise no precision is enough, and [`PointSet::points`] does not return.
#[derive(Debug)]
pub struct Signs {
    /// The polynomials.
    pub positive: Vec<MultiPoly>,
    /// The field of their coefficients, unless those are integers.
    pub field: Option<Arc<dyn Embedding>>,
}

/// The points of a set that have some [`Signs`].
#[derive(Debug)]
pub struct Restricted<S> {
    set: S,
    signs: Arc<Signs>,
}

impl Signs {
    /// The parts of `sets` with these signs.
    pub fn restrict<S>(self, sets: Vec<S>) -> Vec<Restricted<S>> {
        let signs = Arc::new(self);
        let restricted = |set| Restricted {
            set,
            signs: Arc::clone(&signs),
        };
        sets.into_iter().map(restricted).collect()
    }

    /// Whether the point stays, if its digits tell.
    fn hold(&self, point: &Point, precision: u64) -> Option<bool> {
        let balls = Ring {
            constant: &|c| Ball::point(c.clone(), 0),
            add: &|a, b| a.add(b, precision),
            mul: &|a, b| a.mul(b, precision),
        };
        let mut place = generators(self.field.as_deref(), precision);
        place.extend((point.coordinates.iter()).map(|c| c.decimal.real_ball(precision)));
        let mut verdict = Some(true);
        for poly in &self.positive {
            match balls.value(poly, &place).sign() {
                Some(Ordering::Greater) => {}
                Some(_) => return Some(false),
                None => verdict = None,
            }
        }
        verdict
    }
}

impl<S: PointSet> PointSet for Restricted<S> {
    fn points(&self, digits: u32) -> Vec<Point> {
        if self.signs.positive.is_empty() {
            return self.set.points(digits);
        }
        let mut more = digits;
        loop {
            let (points, precision) = (self.set.points(more), Decimal::bits_for(more) + 16);
            let verdicts = points.iter().map(|point| self.signs.hold(point, precision));
            let Some(verdicts) = verdicts.collect::<Option<Vec<_>>>() else {
                more = more.saturating_mul(2).saturating_add(SPARE_DIGITS);
                continue;
            };
            let shorten = |number: Number| match &number.exact {
                _ if more == digits => number,
                Some(value) => Number::rational(value, digits),
                None => Number::ball(&number.decimal.real_ball(precision), digits),
            };
            let kept = points.into_iter().zip(verdicts).filter(|pair| pair.1);
            let shortened = kept.map(|(point, _)| Point {
                coordinates: point.coordinates.into_iter().map(shorten).collect(),
                ..point
            });
            return shortened.collect();
        }
    }

    fn most_coordinates(&self) -> usize {
        self.set.most_coordinates()
    }

    fn nanos(&self, digits: u32) -> u64 {
        self.set.nanos(digits)
    }
}
