//! Certified balls about the principal value of a formula without symbols.

use std::cell::LazyCell;
use std::sync::PoisonError;

use mptd_roots::internal::{Ball, Size, ball_roots};
use poly_core::MultiPoly;

use super::surd::{Base, Surd, exponent_parts};
use crate::constants::Branch;

const FIRST_PRECISION: u64 = 128;

/// A value that is zero but not written so has no sign at any precision. So the search ends at this
/// multiple of the first precision and the length of the longest integer.
const PATIENCE: u64 = 32;

/// The bits of a radicand that its root need not keep.
const SPARE_BITS: i64 = 10;

impl Surd {
    /// The first result that `attempt` gives for ever smaller balls about this value.
    pub fn decide<T>(&self, mut attempt: impl FnMut(&Ball) -> Option<T>) -> Option<T> {
        let most = LazyCell::new(|| {
            let integers = self
                .parts()
                .into_iter()
                .flat_map(|part| part.terms.values());
            let bits = integers.map(MultiPoly::bits).max().unwrap_or(0);
            PATIENCE * (FIRST_PRECISION + u64::from(bits))
        });
        std::iter::successors(Some(FIRST_PRECISION), |precision| Some(2 * precision))
            .take_while(|&precision| precision == FIRST_PRECISION || precision <= *most)
            .find_map(|precision| attempt(&self.ball(precision)?))
    }

    fn ball(&self, precision: u64) -> Option<Ball> {
        let constant = |c: &MultiPoly| {
            (c.leading().filter(|_| c.is_constant())).map(|n| Ball::point(n.clone(), 0))
        };
        let mut sum = Ball::ZERO;
        for (radicals, coefficient) in &self.terms {
            let mut term = constant(coefficient)?;
            for (base, exponent) in radicals {
                let [power, index] = exponent_parts(exponent);
                let root = base.root(index, precision)?;
                term = (0..power).fold(term, |term, _| term.mul(&root, precision));
            }
            sum = sum.add(term, precision);
        }
        sum.div(&constant(&self.denominator)?, precision)
    }

    fn principal_root(&self, index: u32, precision: u64) -> Option<Ball> {
        let radicand = self.ball(precision)?;
        let bits = radicand.accuracy().min(precision as i64) - SPARE_BITS;
        (bits > SPARE_BITS && radicand.excludes_zero()).then_some(())?;
        let mut binomial = vec![Ball::ZERO; index as usize + 1];
        (binomial[0], binomial[index as usize]) = (radicand.neg(), Ball::point(1.into(), 0));
        let roots = ball_roots(&binomial, false, bits as u64, precision + 32)?;
        let mut roots = Vec::from_iter(roots.into_iter().map(|(ball, _)| ball));
        Some(roots.swap_remove(Branch::Complex.principal(&roots, precision)?))
    }
}

impl Base {
    fn root(&self, index: u32, precision: u64) -> Option<Ball> {
        match self {
            Self::Integer(n) if n.is_negative() => Some(Ball::complex(0.into(), 1.into(), 0)),
            Self::Integer(n) => {
                let scaled = n.clone() << (precision as usize * index as usize);
                let unit = -(precision as i64);
                Some(Ball::point(scaled.root(index), unit).with_radius(Size::new(1.0, unit)))
            }
            Self::Nested(inner) => {
                // The lock is not held during work, which may run other jobs on this thread.
                let known = || inner.roots.lock().unwrap_or_else(PoisonError::into_inner);
                let found = known().get(&(index, precision)).cloned();
                found.unwrap_or_else(|| {
                    let root = inner.value.principal_root(index, precision);
                    known().insert((index, precision), root.clone());
                    root
                })
            }
        }
    }
}
