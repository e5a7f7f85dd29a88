//! Which kind of system this is, what is built for that kind, and its projective closure.

use itertools::Itertools;
use poly_core::MultiPoly;
use poly_core::text::Relation;

use super::System;
use crate::Error;
use crate::ring::Coefficients;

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
    /// [`Error::Unsupported`] unless the system is in the plane or the projective plane, and when it
    /// has parameters.
    pub fn projective(mut self) -> Result<Self, Error> {
        if self.degrees.is_some() {
            return Ok(self);
        }
        let refuse = |cause: &str, remedy: &str| Err(Error::unsupported(cause, remedy));
        if !self.parameters().is_empty() {
            let cause = "--projective does not combine with parameters";
            return refuse(cause, "give the parameters values");
        }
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

    /// Whether this is two polynomials over the rationals, and nothing else.
    pub(crate) fn is_pair(&self) -> bool {
        self.equations().len() == 2
            && self.conditions.is_empty()
            && self.ring.coefficients == Coefficients::Rational
            && !self.is_line()
    }

    /// Refuses what is built only for one or two unknowns, if there are more.
    pub(crate) fn check_space(&self) -> Result<(), Error> {
        let (equations, unknowns) = (self.equations.len(), self.variables().len());
        if unknowns <= 2 {
            return Ok(());
        }
        let subject = if equations > 2 {
            format!("{} equations", in_words(equations))
        } else if let Some(constant) = self.constants().first() {
            format!("algebraic constants such as {constant}")
        } else if !self.conditions.is_empty() {
            "conditions or denominators".to_owned()
        } else if !self.parameters().is_empty() {
            "parameters".to_owned()
        } else {
            return Ok(());
        };
        let (count, names) = (in_words(unknowns), self.variables().join(", "));
        Err(Error::unsupported(
            format!("mptd does not solve systems with {subject} in {count} unknowns ({names})"),
            "that needs at most two unknowns; if the others stand for numbers, name them with \
             `decompose --parameters`",
        ))
    }

    /// Refuses a system whose solutions are not points with numbers for coordinates.
    #[cfg(feature = "solve")]
    pub(crate) fn require_plane(&self) -> Result<(), Error> {
        self.check_space()?;
        match self.variables().len() {
            _ if !self.parameters().is_empty() => Err(Error::unsupported(
                "a system with parameters has no numerical solutions",
                "give the parameters values, or use `decompose`",
            )),
            1 | 2 => Ok(()),
            variables => Err(Error::NotPlane { variables }),
        }
    }

    /// Triangular sets hold conjugate points together, so they cannot follow an inequality.
    pub(crate) fn refuse_inequalities(&self) -> Result<(), Error> {
        let found = self
            .conditions
            .iter()
            .find(|c| c.relation != Relation::NonZero);
        found.map_or(Ok(()), |condition| {
            let shown = condition.polynomial.display(self.ring.names()).to_string();
            Err(Error::unsupported(
                format!("a decomposition cannot apply the inequality on {shown:.60}"),
                "`solve` and `plot` take inequalities, ranges and signs",
            ))
        })
    }
}

/// The total degree of a term in the variables from `offset` on.
pub(crate) fn degree_from(offset: usize, exponents: &[u32]) -> usize {
    exponents.iter().skip(offset).map(|&e| e as usize).sum()
}

fn in_words(count: usize) -> String {
    let words = ["three", "four", "five", "six", "seven", "eight", "nine"];
    let word = count.checked_sub(3).and_then(|i| words.get(i));
    word.map_or_else(|| count.to_string(), |&word| word.into())
}
