//! The intersection multiplicity at one rational point.

use std::fmt;

use mpvariety::algebraic::NumberField;
use poly_core::text::{Condition, Relation};
use poly_core::{Integer, MultiPoly, Rational};

use crate::decompose::{controlled, intersect};
use crate::json::Json;
use crate::system::degree_from;
use crate::{Error, Options, System};

/// How many times curves meet at a point. It displays as a number or as `infinite`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Multiplicity {
    /// The point is an isolated solution of this multiplicity, or no solution if it is 0.
    Finite(u64),
    /// The point is not isolated: it lies on a curve of solutions.
    Infinite,
}

impl Multiplicity {
    /// The command's JSON for this answer at a point of a system.
    #[doc(hidden)]
    pub fn json(&self, system: &System, point: &[Rational]) -> String {
        let count = match *self {
            Self::Finite(count) => Some(count),
            Self::Infinite => None,
        };
        let json = Json::object("schema", 1)
            .with("variables", Json::texts(system.variables()))
            .with("point", Json::texts(point))
            .with("multiplicity", count);
        json.with("infinite", count.is_none()).to_string()
    }
}

impl fmt::Display for Multiplicity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(count) => count.fmt(f),
            Self::Infinite => f.pad("infinite"),
        }
    }
}

/// Finds the intersection multiplicity of a plane system at a rational point, whose coordinates
/// follow the order of the variables. It is 0 where a condition fails.
///
/// The work is local: a common factor that misses the point changes nothing, and a small
/// multiplicity takes little time whatever the degrees.
///
/// ```
/// use mptd::{Multiplicity, Options, System};
///
/// let cusps = System::parse("y^2 - x^3", "2*y^2 - x^3")?;
/// let origin = [0.into(), 0.into()];
/// assert_eq!(mptd::multiplicity(&cusps, &origin, &Options::new())?, Multiplicity::Finite(6));
/// # Ok::<(), mptd::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::NotPlane`] for more than two unknowns, which [`System::multiplicity_at`] takes.
/// [`Error::Unsupported`] for one or for parameters, and those of [`decompose`](crate::decompose), except that inequalities are welcome.
pub fn multiplicity(
    system: &System,
    point: &[Rational; 2],
    options: &Options,
) -> Result<Multiplicity, Error> {
    system.require_plane()?;
    system.multiplicity_at(point, options)
}

impl System {
    /// As [`multiplicity`], for any number of unknowns and one coordinate for each.
    /// A point of a [projective](Self::projective) system may have a third, which is 0 at infinity.
    ///
    /// ```
    /// use mptd::{Multiplicity, Options, System};
    ///
    /// let parabolas = System::parse("y - x^2", "y - x^2 - 1")?.projective()?;
    /// let top = parabolas.multiplicity_at(&[0.into(), 1.into(), 0.into()], &Options::new())?;
    /// assert_eq!(top, Multiplicity::Finite(4));
    /// # Ok::<(), mptd::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] for parameters or the wrong number of coordinates, and the limits and
    /// stops of [`decompose`](crate::decompose).
    pub fn multiplicity_at(
        &self,
        point: &[Rational],
        options: &Options,
    ) -> Result<Multiplicity, Error> {
        self.numerical_method()?;
        let is_projective = self.degrees().is_some();
        let point = match point {
            [x] if self.is_line() => vec![x.clone(), Rational::new()],
            _ if point.len() == self.variables().len() => point.to_vec(),
            [x, y, z] if is_projective && !z.is_zero() => vec![x.clone() / z, y.clone() / z],
            [x, y, _] if is_projective && !(x.is_zero() && y.is_zero()) => {
                return at_infinity(self, [x, y], options);
            }
            _ => {
                let names = self.variables().join(", ");
                let remedy = if is_projective {
                    "give two coordinates, or three that are not all zero"
                } else {
                    "give one coordinate for each unknown"
                };
                return Err(Error::unsupported(
                    format!("that is not a point in {names}"),
                    remedy,
                ));
            }
        };
        let (field, rational) = (self.ring().field(), &NumberField::rational());
        let numbers = field.map_or(rational, |field| field.numbers());
        let length = controlled(self, options, || {
            let holds = || self.conditions().iter().all(|c| holds_at(self, c, &point));
            match poly_core::work::within(&options.limits, holds)? {
                true => numbers.multiplicity(&options.algorithm(), self.plane_equations(), &point),
                false => Ok(Some(0)),
            }
        })?;
        Ok(length.map_or(Multiplicity::Infinite, Multiplicity::Finite))
    }
}

fn holds_at(system: &System, condition: &Condition, point: &[Rational]) -> bool {
    let ring = system.ring();
    let value = condition.polynomial.jet(ring.offset(), point, 0);
    match (condition.relation, value.leading(), ring.field()) {
        (relation, None, _) => relation == Relation::NonNegative,
        (Relation::NonZero, ..) => true,
        (.., Some(field)) => field.is_positive(&value),
        (_, Some(integer), None) => integer.is_positive(),
    }
}

/// The multiplicity at [x : y : 0], from the forms of the decomposition.
fn at_infinity(
    system: &System,
    [x, y]: [&Rational; 2],
    options: &Options,
) -> Result<Multiplicity, Error> {
    let (answer, offset) = (intersect(system, options)?, system.ring().offset());
    let [a, b] = [(x, y), (y, x)].map(|(u, v)| Integer::from(u.numer() * v.denom()));
    let passes = |poly: &MultiPoly| {
        let degree = poly.terms().map(|(e, _)| degree_from(offset, e)).max();
        let top = poly
            .terms()
            .filter(|(e, _)| Some(degree_from(offset, e)) == degree);
        let top = MultiPoly::from_terms(top.map(|(e, c)| (e, c.clone())));
        top.substitute(offset + 1, &b)
            .substitute(offset, &a)
            .is_zero()
    };
    options.run(|| {
        if answer.common_factor().is_some_and(passes) {
            return Multiplicity::Infinite;
        }
        let mut forms = answer
            .at_infinity()
            .into_iter()
            .flat_map(|points| points.forms());
        Multiplicity::Finite(
            forms
                .find(|(_, form)| passes(form))
                .map_or(0, |found| found.0),
        )
    })
}
