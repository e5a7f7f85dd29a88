//! A short cut into clusters. Seen from outside, k close roots are one root of multiplicity k, and
//! the iteration gains less than two bits a sweep on them. Nothing here takes part in a proof.

use super::Target;
use super::swarm::Swarm;
use crate::arithmetic::{Ball, Wide};

/// A cluster is 2^this times farther from the other points than it is wide.
const SEPARATION_BITS: i64 = 6;

/// The bits that one contraction may gain: its centre is found in doubles.
const MOST_BITS: i64 = 44;

impl Swarm {
    /// Contracts the cluster around point `i`, if there is one, towards the roots that it surrounds.
    pub(super) fn contract(&mut self, p: &impl Target, i: usize, precision: u64) -> bool {
        let mut others: Vec<_> = (self.others(i))
            .map(|(j, side)| (self.offset(i, j, side), j, side))
            .collect();
        others.sort_by_key(|other| other.0.exponent);
        let gap = |[a, b]: &[(Wide, _, _); 2]| b.0.exponent > a.0.exponent + SEPARATION_BITS;
        let last = others.array_windows().position(gap);
        let (inside, outside) = others.split_at(last.map_or(others.len(), |last| last + 1));
        let size = inside.len() as i64 + 1;

        // Schröder's step, Newton's for a root of known multiplicity, finds the centre.
        let [value, slope] = p.value_and_slope(&self.points[i], precision);
        let pull = (outside.iter()).fold(Wide::ZERO, |sum, other| sum + other.0.recip());
        let ratio = slope.wide() * value.wide().recip() - pull;
        let step = Wide::new(size as f64, 0.0, 0) * ratio.recip();
        let moved = self.points[i]
            .clone()
            .add(Ball::near(step).neg(), precision);
        let mut centre = moved.centre();
        if inside.iter().any(|other| other.2 < 0.0) {
            centre.im = 0.into();
        }

        // The value falls as the size-th power of the distance, until the roots are reached.
        let [at_centre, _] = p.value_and_slope(&centre, precision);
        let fall = value.lower().exponent() - at_centre.upper().exponent();
        let bits = (fall / size - 1).min(MOST_BITS);
        if bits < 3 || !value.excludes_zero() {
            return false;
        }
        let members = inside
            .iter()
            .filter(|other| other.2 > 0.0)
            .map(|other| other.1);
        for j in members.chain([i]) {
            if self.settled.get(j).is_some_and(Option::is_none) {
                let mut offset = self.points[j].offset(&centre);
                offset.exponent -= bits;
                self.place(j, centre.clone().add(offset, precision));
            }
        }
        true
    }
}
