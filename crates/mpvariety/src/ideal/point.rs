//! The length of an ideal at one rational point.

use poly_core::work::within;
use poly_core::{Limit, MultiPoly, Rational};

use super::lengths::Ideal;
use crate::algebraic::{AlgBiPoly, AlgPoly, NumberField};
use crate::{Algorithm, Error, bezout_bound};

impl NumberField {
    /// The multiplicity at a rational point, or `None` if that lies on a common curve.
    pub(crate) fn multiplicity_in_plane(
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
            // Over Q all points cost less than the proof by heights for a deep one.
            let found = if self.is_rational() {
                super::points(algorithm, curves)?.entries
            } else {
                let (p, h) = (AlgPoly::line(x), AlgPoly::line(y).in_y());
                let bound = bezout_bound(curves.iter().map(AlgBiPoly::total_degree), 2);
                Ideal::new(None, &curves).lengths(&p, &h, bound as i64)
            };
            let mut found = found.into_iter();
            let here = found.find(|(_, p, h)| passes(&p.clone().into()) && passes(h));
            Ok(Some(here.map_or(0, |entry| entry.0.unsigned_abs())))
        })?
    }
}
