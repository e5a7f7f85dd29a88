//! Certified balls about the principal value of a formula without symbols.

use std::collections::BTreeMap;

use mptd_roots::internal::{Ball, Size, ball_roots};
use poly_core::{Integer, MultiPoly, Rational};
use rug::ops::Pow;

use super::surd::{Base, Surd, exponent_parts};
use crate::constants::Branch;

const FIRST_PRECISION: u64 = 128;

/// A value that is zero but not written so has no sign at any precision. So the search ends at this
/// multiple of the first precision and the length of the longest integer.
const PATIENCE: u64 = 32;

/// The bits of a radicand that its root need not keep.
const SPARE_BITS: i64 = 10;

/// The powers that have been enclosed, by their precision.
#[derive(Default)]
pub(super) struct Enclosures(BTreeMap<(u64, Base, Rational), Option<Ball>>);

impl Enclosures {
    /// The first result that `attempt` gives for ever smaller balls about `value`.
    pub fn decide<T>(
        &mut self,
        value: &Surd,
        mut attempt: impl FnMut(&Ball) -> Option<T>,
    ) -> Option<T> {
        let parts = value.parts();
        let integers = parts.iter().flat_map(|part| part.terms.values());
        let bits = integers.map(MultiPoly::bits).max().unwrap_or(0);
        let most = PATIENCE * (FIRST_PRECISION + u64::from(bits));
        std::iter::successors(Some(FIRST_PRECISION), |precision| Some(2 * precision))
            .take_while(|&precision| precision <= most)
            .find_map(|precision| attempt(&self.ball(value, precision)?))
    }

    fn ball(&mut self, value: &Surd, precision: u64) -> Option<Ball> {
        let constant = |c: &MultiPoly| {
            (c.leading().filter(|_| c.is_constant())).map(|n| Ball::point(n.clone(), 0))
        };
        let mut sum = Ball::ZERO;
        for (radicals, coefficient) in &value.terms {
            let mut term = constant(coefficient)?;
            for (base, exponent) in radicals {
                let key = (precision, base.clone(), exponent.clone());
                if !self.0.contains_key(&key) {
                    let power = self.power(base, exponent, precision);
                    self.0.insert(key.clone(), power);
                }
                term = term.mul(self.0[&key].as_ref()?, precision);
            }
            sum = sum.add(term, precision);
        }
        sum.div(&constant(&value.denominator)?, precision)
    }

    fn power(&mut self, base: &Base, exponent: &Rational, precision: u64) -> Option<Ball> {
        let [power, index] = exponent_parts(exponent);
        let radicand = match base {
            Base::Integer(n) if n.is_negative() => {
                return Some(Ball::complex(0.into(), 1.into(), 0));
            }
            Base::Integer(n) => {
                let scaled = Integer::from(n.pow(power)) << (precision as usize * index as usize);
                let unit = -(precision as i64);
                return Some(
                    Ball::point(scaled.root(index), unit).with_radius(Size::new(1.0, unit)),
                );
            }
            Base::Nested(_, value) => self.ball(value, precision)?,
        };
        let bits = radicand.accuracy().min(precision as i64) - SPARE_BITS;
        (bits > SPARE_BITS && radicand.excludes_zero()).then_some(())?;
        let mut binomial = vec![Ball::ZERO; index as usize + 1];
        (binomial[0], binomial[index as usize]) = (radicand.neg(), Ball::point(1.into(), 0));
        let roots = ball_roots(&binomial, false, bits as u64, precision + 32)?;
        let roots = Vec::from_iter(roots.into_iter().map(|(ball, _)| ball));
        let root = &roots[Branch::Complex.principal(&roots, precision)?];
        Some((1..power).fold(root.clone(), |product, _| product.mul(root, precision)))
    }
}
