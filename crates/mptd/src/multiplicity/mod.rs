//! The intersection multiplicity at one rational point.

mod local;

use std::fmt;
use std::sync::Arc;

use mptd_roots::internal::{PointSet, specialise};
use poly_core::text::{Condition, Relation};
use poly_core::{BiPoly, Integer, Limit, MultiPoly, Rational};

use crate::constants::Field;
use crate::decompose::{controlled, intersect};
use crate::json::Json;
use crate::method::Method;
use crate::solve::dense;
use crate::system::degree_from;
use crate::{Component, Error, Options, System};

/// The jets that are tried in turn. A greater multiplicity is read from the decomposition, which
/// by then costs less.
const JET_DEGREES: [usize; 4] = [1, 4, 12, 32];

/// How many times curves meet at a point. It displays as a number or as `infinite`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Multiplicity {
    /// The point is an isolated solution of this multiplicity, or no solution if it is 0.
    Finite(u64),
    /// The point lies on a curve that all the polynomials share.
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
/// multiplicity over the rationals takes little time whatever the degrees.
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
/// [`Error::NotPlane`] for more than two unknowns, [`Error::Unsupported`] for one or for parameters,
/// and those of [`decompose`](crate::decompose), except that inequalities are welcome.
pub fn multiplicity(
    system: &System,
    point: &[Rational; 2],
    options: &Options,
) -> Result<Multiplicity, Error> {
    system.multiplicity_at(point, options)
}

impl System {
    /// As [`multiplicity`], at a point with one coordinate for each unknown. A point of a
    /// [projective](Self::projective) system may have a third, which is 0 at infinity.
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
    /// As [`multiplicity`], and [`Error::Unsupported`] for the wrong number of coordinates.
    pub fn multiplicity_at(
        &self,
        point: &[Rational],
        options: &Options,
    ) -> Result<Multiplicity, Error> {
        let method = self.numerical_method()?;
        if let Method::General = method {
            return Err(crate::method::not_yet(self));
        }
        let is_projective = self.degrees().is_some();
        let point = match point {
            [x] if self.is_line() => [x.clone(), Rational::new()],
            [x, y] if !self.is_line() => [x.clone(), y.clone()],
            [x, y, z] if is_projective && !z.is_zero() => [x, y].map(|c| Rational::from(c / z)),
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
        match method {
            Method::Constants(field) => algebraic(self, field, &point, options),
            _ => rational(self, &point, options),
        }
    }
}

fn rational(
    system: &System,
    point: &[Rational; 2],
    options: &Options,
) -> Result<Multiplicity, Error> {
    let prepare = |poly: &MultiPoly| {
        (options.limits).check(Limit::Memory, jet_bytes(poly, point))?;
        dense(poly, options)
    };
    let curves = system
        .plane_equations()
        .iter()
        .map(prepare)
        .collect::<Result<Vec<_>, _>>()?;
    let [x, y] = point;
    let sign = |curve: &BiPoly| specialise(curve.coeffs(), x).evaluate(y).cmp0();
    let settled = options.run(|| {
        for Condition {
            polynomial,
            relation,
        } in system.conditions()
        {
            let sign = sign(&prepare(polynomial)?);
            let holds = match relation {
                Relation::NonZero => sign.is_ne(),
                Relation::Positive => sign.is_gt(),
                Relation::NonNegative => sign.is_ge(),
            };
            if !holds {
                return Ok(Some(Multiplicity::Finite(0)));
            }
        }
        for degree in JET_DEGREES {
            let found = match &curves[..] {
                [f, g] => local::multiplicity_up_to([f, g], [x, y], degree),
                _ => local::length_up_to(&options.algorithm(), &curves, [x, y], degree)?,
            };
            if let Some(count) = found {
                return Ok(Some(Multiplicity::Finite(count)));
            }
        }
        let common = curves[1..]
            .iter()
            .fold(curves[0].clone(), |common, f| common.gcd(f));
        Ok(sign(&common).is_eq().then_some(Multiplicity::Infinite))
    })?;
    if let Some(answer) = settled.map_err(Error::of_algorithm)? {
        return Ok(answer);
    }
    let answer = intersect(system, options)?;
    let mut components = answer.components().iter().filter_map(Component::to_dense);
    let here =
        options.run(|| components.find(|(_, p, h)| p.evaluate(x).is_zero() && sign(h).is_eq()))?;
    Ok(Multiplicity::Finite(
        here.map_or(0, |component| component.0.unsigned_abs()),
    ))
}

fn algebraic(
    system: &System,
    field: &Arc<Field>,
    point: &[Rational; 2],
    options: &Options,
) -> Result<Multiplicity, Error> {
    controlled(system, options, || {
        let (algorithm, offset) = (options.algorithm(), system.ring().offset());
        let lines = [0, 1].map(|i| {
            MultiPoly::variable(offset + i) * point[i].denom()
                - MultiPoly::constant(point[i].numer())
        });
        let (_, allowed) = field.point_sets(&algorithm, &lines, system.conditions(), true)?;
        if allowed.iter().all(|set| set.points(0).is_empty()) {
            return Ok(Multiplicity::Finite(0));
        }
        let found = (field.numbers()).multiplicity(&algorithm, system.plane_equations(), point)?;
        Ok(found.map_or(Multiplicity::Infinite, Multiplicity::Finite))
    })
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

/// The size of the numbers that moving `poly` to `point` makes: a value, for each row that is kept.
fn jet_bytes(poly: &MultiPoly, point: &[Rational; 2]) -> u64 {
    let bits = |i: usize| {
        let length = point[i]
            .numer()
            .significant_bits()
            .max(point[i].denom().significant_bits());
        u64::from(length) * poly.degree(i).unwrap_or(0) as u64
    };
    let width = poly.degree(0).unwrap_or(0).min(poly.terms().count()) as u64 + 1;
    ((bits(0) + bits(1)) / 8).saturating_mul(width * JET_DEGREES[JET_DEGREES.len() - 1] as u64)
}
