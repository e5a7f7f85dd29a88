//! The length of an ideal at one rational point.

use poly_core::work::within;
use poly_core::{Limit, MultiPoly, Rational};

use super::lengths::{Ideal, bezout_bound};
use crate::algebraic::{AlgBiPoly, AlgPoly, NumberField};
use crate::{Algorithm, Error};

impl NumberField {
    /// The multiplicity at a rational point, or `None` if that lies on a common curve.
    ///
    /// # Errors
    ///
    /// As [`decompose`](Self::decompose).
    pub fn multiplicity(
        &self,
        algorithm: &Algorithm,
        equations: &[MultiPoly],
        [x, y]: &[Rational; 2],
    ) -> Result<Option<u64>, Error> {
        let bits =
            |q: &Rational| u64::from(q.numer().significant_bits() + q.denom().significant_bits());
        for degree in equations.iter().filter_map(MultiPoly::total_degree) {
            let values = (degree * self.degree()) as u64;
            let bits = values.saturating_mul(degree as u64 * (bits(x) + bits(y)));
            algorithm.limits.check(Limit::Memory, bits / 8)?;
        }
        let passes = |f: &AlgBiPoly| AlgBiPoly::from(f.on_line(x)).on_line(y).is_zero();
        within(&algorithm.limits, || {
            let (common, mut curves) = self.cofactors(algorithm, equations)?;
            curves.retain(|f| !f.is_zero());
            if passes(&common) || !curves.iter().all(passes) {
                return Ok((!passes(&common)).then_some(0));
            }
            let (p, h) = (AlgPoly::line(x), AlgPoly::line(y).in_y());
            let bound = bezout_bound(curves.iter().map(AlgBiPoly::total_degree));
            let found = Ideal::new(None, &curves).lengths(&p, &h, bound);
            Ok(Some(
                found
                    .first()
                    .map_or(0, |(length, ..)| length.unsigned_abs()),
            ))
        })?
    }
}
