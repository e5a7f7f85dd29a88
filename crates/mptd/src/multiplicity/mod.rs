//! The intersection multiplicity at one rational point.

mod local;

use std::fmt;

use itertools::Itertools;
use mptd_roots::internal::specialise;
use mpvariety::finite::Problem;
use poly_core::text::{Condition, Relation};
use poly_core::work::checkpoint;
use poly_core::{BiPoly, Integer, Limit, LimitExceeded, MultiPoly, Rational};

use crate::decompose::{Outcome, controlled, intersect};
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
    /// A point of a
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
    /// [`Error::Unsupported`] for parameters or the wrong number of coordinates, and the limits and
    /// stops of [`decompose`](crate::decompose).
    pub fn multiplicity_at(
        &self,
        point: &[Rational],
        options: &Options,
    ) -> Result<Multiplicity, Error> {
        let method = self.numerical_method()?;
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
        if !options.attempt(|| Ok(meets_conditions(self, &point, options)?))? {
            return Ok(Multiplicity::Finite(0));
        }
        let (algorithm, plane) = (
            options.algorithm(),
            point.first_chunk().expect("there are two"),
        );
        let length = match method {
            Method::General => controlled(self, options, || general(self, &point, options))?,
            Method::Constants(field) => controlled(self, options, || {
                (field.numbers()).multiplicity(&algorithm, self.plane_equations(), plane)
            })?,
            _ => return rational(self, plane, options),
        };
        Ok(length.map_or(Multiplicity::Infinite, Multiplicity::Finite))
    }
}

/// A positive multiple of the value at a point, which is a polynomial in the generators.
fn value(poly: &MultiPoly, offset: usize, point: &[Rational]) -> MultiPoly {
    point
        .iter()
        .enumerate()
        .rfold(poly.clone(), |poly, (i, at)| {
            let mut power = Integer::from(1);
            poly.coeffs(offset + i)
                .into_iter()
                .rfold(MultiPoly::zero(), |sum, coeff| {
                    checkpoint();
                    let sum = sum * at.numer() + coeff * &power;
                    power *= at.denom();
                    sum
                })
        })
}

fn meets_conditions(
    system: &System,
    point: &[Rational],
    options: &Options,
) -> Result<bool, LimitExceeded> {
    let ring = system.ring();
    for Condition {
        polynomial,
        relation,
    } in system.conditions()
    {
        (options.limits).check(Limit::Memory, jet_bytes(polynomial, ring.offset(), point))?;
        let number = value(polynomial, ring.offset(), point);
        let holds = match (relation, number.leading(), ring.field()) {
            (_, None, _) => *relation == Relation::NonNegative,
            (Relation::NonZero, ..) => true,
            (.., Some(field)) => field.is_positive(&number),
            (_, Some(integer), None) => integer.is_positive(),
        };
        if !holds {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The multiplicity in three or more unknowns, if the point is isolated.
fn general(system: &System, point: &[Rational], options: &Options) -> Outcome<Option<u64>> {
    let (algorithm, ring, equations) = (
        options.algorithm().factor(false),
        system.ring(),
        system.equations(),
    );
    for poly in equations {
        (options.limits).check(Limit::Memory, jet_bytes(poly, ring.offset(), point))?;
    }
    if ring.field().is_none() {
        return algorithm.length_at(equations, point);
    }
    // With the k-th power of each coordinate's line, no other point is left. By Nakayama's lemma, the
    // length grows with k until it is the multiplicity, which Bézout's theorem bounds.
    let degrees = equations
        .iter()
        .filter_map(MultiPoly::total_degree)
        .sorted()
        .rev();
    let bound =
        (degrees.take(point.len())).fold(1, |bound: u64, d| bound.saturating_mul(d.max(1) as u64));
    let (mut power, mut length) = (1, 0);
    while length <= bound {
        let lines = point.iter().zip(ring.offset()..).map(|(at, i)| {
            (MultiPoly::variable(i) * at.denom() - MultiPoly::constant(at.numer())).pow(power)
        });
        let problem = Problem {
            equations: &[ring.minimal_polynomials(), equations, &lines.collect_vec()].concat(),
            nonzero: &[],
            unknowns: ring.names().len(),
            prove: true,
        };
        let found = algorithm
            .finite(&problem)?
            .0
            .first()
            .map_or(0, |c| c.multiplicity().unsigned_abs());
        if found == length {
            return Ok(Some(length));
        }
        (power, length) = (2 * power, found);
    }
    Ok(None)
}

fn rational(
    system: &System,
    point: &[Rational; 2],
    options: &Options,
) -> Result<Multiplicity, Error> {
    let prepare = |poly: &MultiPoly| {
        (options.limits).check(Limit::Memory, jet_bytes(poly, 0, point))?;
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
fn jet_bytes(poly: &MultiPoly, offset: usize, point: &[Rational]) -> u64 {
    let bits = point.iter().zip(offset..).map(|(at, i)| {
        let length = at
            .numer()
            .significant_bits()
            .max(at.denom().significant_bits());
        u64::from(length) * poly.degree(i).unwrap_or(0) as u64
    });
    let width = poly.degree(offset).unwrap_or(0).min(poly.terms().count()) as u64 + 1;
    (bits.sum::<u64>() / 8).saturating_mul(width * JET_DEGREES[JET_DEGREES.len() - 1] as u64)
}
