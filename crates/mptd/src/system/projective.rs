//! The projective closure of a system.

use itertools::Itertools;
use poly_core::MultiPoly;

use super::System;
use crate::Error;

impl System {
    /// The same system with its points at infinity, which answers then show.
    ///
    /// Homogeneous equations in three variables are projective curves, and the greatest variable is
    /// 1 in the affine part. Conditions speak of that part alone.
    ///
    /// ```
    /// let lines = mptd::System::parse("y - x", "y - x - 1")?.projective()?;
    /// let answer = mptd::decompose(&lines, &mptd::Options::new())?;
    /// assert_eq!(answer.at_infinity().map(|points| points.count().distinct), Some(1));
    /// # Ok::<(), mptd::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] unless the system is in the plane or the projective plane.
    pub fn projective(mut self) -> Result<Self, Error> {
        if self.degrees.is_some() {
            return Ok(self);
        }
        let refuse = |cause: &str, remedy: &str| Err(Error::unsupported(cause, remedy));
        let offset = self.ring.offset();
        let range = |poly: &MultiPoly| {
            let degrees = poly.terms().map(|(e, _)| degree_from(offset, e));
            degrees.minmax().into_option().unwrap_or((0, 0))
        };
        let ranges: Vec<_> = self.equations.iter().map(range).collect();
        match self.variables() {
            [_, _] => {}
            [x, y, z] if ranges.iter().all(|(low, high)| low == high) => {
                if !self.conditions.is_empty() {
                    let cause = "conditions and denominators do not combine with homogeneous \
                                 coordinates";
                    return refuse(cause, &format!("write the system with {z} = 1"));
                }
                let last = offset + 2;
                let at_infinity = |poly: &MultiPoly| poly.substitute(last, &0.into());
                if self.equations.iter().all(|f| at_infinity(f).is_zero()) {
                    let cause = format!("the whole line at infinity, {z} = 0, solves the system");
                    return refuse(&cause, "put another variable last with --vars");
                }
                let note = format!("the points are [{x} : {y} : 1], and {z} = 0 is at infinity");
                self.notes.push(note);
                self.ring.drop_last();
                for poly in &mut self.equations {
                    *poly = poly.substitute(last, &1.into());
                }
            }
            _ => {
                let cause = "--projective needs two unknowns, or homogeneous equations in three";
                return refuse(cause, "leave it out for the affine solutions");
            }
        }
        self.degrees = Some(ranges.into_iter().map(|(_, high)| high).collect());
        Ok(self)
    }
}

/// The total degree of a term in the variables from `offset` on.
pub(crate) fn degree_from(offset: usize, exponents: &[u32]) -> usize {
    exponents.iter().skip(offset).map(|&e| e as usize).sum()
}
