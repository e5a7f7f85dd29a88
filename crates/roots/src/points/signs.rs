//! Real points where polynomials are positive.

use std::cmp::Ordering;
use std::sync::Arc;

use super::bivariate::BiEvaluator;
use super::{Point, PointSet, PointsAbove};
use crate::Decimal;
use crate::coordinate::Number;

/// Digits with this many to spare can be rounded again within the promised radius.
const SPARE_DIGITS: u32 = 6;

/// The points of a stalk where some polynomials are all positive.
///
/// If there are any polynomials, the points must be real, and none may vanish at a point. Otherwise
/// no precision is enough, and `points` does not return.
#[derive(Debug)]
pub struct Restricted {
    /// The candidates.
    pub stalk: PointsAbove,
    /// What must be positive.
    pub positive: Vec<Arc<BiEvaluator>>,
}

impl Restricted {
    /// Whether the point stays, if its digits tell.
    fn keeps(&self, point: &Point, precision: u64) -> Option<bool> {
        let mut verdict = Some(true);
        for poly in &self.positive {
            let [x, y] = [0, 1].map(|i| point.coordinates[i].decimal.real_ball(precision));
            match poly.value(&x, &y, precision).sign() {
                Some(Ordering::Greater) => {}
                Some(_) => return Some(false),
                None => verdict = None,
            }
        }
        verdict
    }
}

impl PointSet for Restricted {
    fn points(&self, digits: u32) -> Vec<Point> {
        let mut more = digits;
        loop {
            let (points, precision) = (self.stalk.points(more), Decimal::bits_for(more) + 16);
            let verdicts = points.iter().map(|point| self.keeps(point, precision));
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

    fn nanos(&self, digits: u32) -> u64 {
        self.stalk.nanos(digits)
    }
}
