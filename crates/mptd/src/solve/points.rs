//! The points of a system, over the rationals or with algebraic constants.

use std::borrow::Cow;
use std::mem::take;
use std::sync::Arc;

use mptd_roots::internal::{
    Number, Parametrisation, Point, PointSet, PointsAbove, RationalY, Signs, list_points,
};
use mpvariety::{Algorithm, Component, ideal};
use poly_core::text::{Condition, Relation};
use poly_core::{BiPoly, Limit, LimitExceeded, MultiPoly, Rational};

use super::options::SolveOptions;
use crate::constants::Field;
use crate::decompose::{Outcome, at_infinity, controlled, intersect};
use crate::decomposition::Sum;
use crate::method::Method;
use crate::ring::Ring;
use crate::system::degree_from;
use crate::{Error, Infinity, Options, System, general};

/// The bytes that each digit is predicted to take: for one coordinate, and for the work on it.
const BYTES_PER_DIGIT: u64 = 4;
const WORKING_BYTES_PER_DIGIT: u64 = 256;

/// Components, and polynomials that vanish at none of their points and must be positive.
type Part = (Vec<Component>, Vec<MultiPoly>);

impl SolveOptions {
    /// The affine points, and the exact answer with only its families.
    pub(crate) fn affine(&self, system: &System) -> Result<(Sum, Vec<Point>), Error> {
        let (options, conditions) = (&self.options, system.conditions());
        let equations = system.plane_equations();
        match system.numerical_method()? {
            Method::General => {
                let (sum, points) = controlled(system, options, || self.general(system))?;
                Ok((sum.require_proof(options)?, points))
            }
            Method::Constants(field) => controlled(system, options, || {
                let (common, points) = self.over(field, equations, conditions)?;
                let mut sum = Sum::of(system, common, Vec::new());
                sum.at_infinity = at_infinity(system, &options.algorithm(), None)?;
                Ok((sum, points))
            }),
            _ => {
                let mut sum = intersect(system, options)?.0;
                let (components, _) = (take(&mut sum.components), sum.degrees.take());
                let points = options.attempt(|| {
                    let mut cofactors = Cow::from(equations);
                    // The conditions may have taken all or a part of the common factor away.
                    if !components.is_empty()
                        && (sum.common_factor.is_some() || !conditions.is_empty())
                    {
                        let common = equations.iter().fold(MultiPoly::zero(), |c, f| c.gcd(f));
                        cofactors = equations.iter().map(|f| f.exact_div(&common)).collect();
                    }
                    self.rational(&cofactors, self.parts(components, conditions)?)
                })?;
                Ok((sum, points))
            }
        }
    }

    /// The same in three or more unknowns.
    fn general(&self, system: &System) -> Outcome<(Sum, Vec<Point>)> {
        let options = self.options.clone().factor(false);
        let (sum, found) = general::run(system, &options, Algorithm::representations)?;
        let field = system.ring().field().map(|field| field.clone() as _);
        let sets = found.into_iter().flat_map(|found| {
            let points = Parametrisation {
                multiplicity: found.multiplicity,
                eliminant: found.eliminant,
                coordinates: found.coordinates,
                form: found.form,
                field: field.clone(),
                resultant: prs::resultant,
            };
            points.point_sets(system.conditions(), self.real_only, self.digits)
        });
        Ok((sum, self.listed(&Vec::from_iter(sets))?))
    }

    /// The points at infinity, as (0, 1) and as (1, slope).
    pub(super) fn directions(&self, ring: &Ring, infinity: &Infinity) -> Outcome<Vec<Point>> {
        let (forms, x) = (infinity.forms(), ring.offset());
        let slopes = slopes(ring, infinity);
        let mut points = match ring.field() {
            Some(field) => self.over(field, &slopes, &[])?.1,
            _ => {
                let components = self.options.algorithm().intersect(&slopes[0], &slopes[1])?;
                self.rational(&slopes, vec![(components, Vec::new())])?
            }
        };
        for point in &mut points {
            point.multiplicity = forms[point.multiplicity as usize - 1].0;
        }
        let is_vertical = |form: &MultiPoly| {
            form.terms()
                .all(|(e, _)| degree_from(x, e) > degree_from(x + 1, e))
        };
        if let Some(&(multiplicity, _)) = forms.iter().find(|(_, form)| is_vertical(form)) {
            let up = [0, 1].map(|n| Number::rational(&Rational::from(n), self.digits));
            points.insert(
                0,
                Point {
                    multiplicity,
                    real: true,
                    coordinates: up.into(),
                },
            );
        }
        Ok(points)
    }

    /// The common factor and the points, with algebraic constants.
    fn over(
        &self,
        field: &Arc<Field>,
        equations: &[MultiPoly],
        conditions: &[Condition],
    ) -> Outcome<(Option<MultiPoly>, Vec<Point>)> {
        let (common, sets) = field.point_sets(
            &self.options.algorithm(),
            equations,
            conditions,
            (self.real_only, self.digits),
        )?;
        Ok((common, self.listed(&sets)?))
    }

    /// Applies the inequalities where they are equalities, which no number of digits could.
    fn parts(&self, components: Vec<Component>, conditions: &[Condition]) -> Outcome<Vec<Part>> {
        let algorithm = self.options.algorithm().factor(false);
        let mut parts = vec![(components, Vec::new())];
        for Condition {
            polynomial,
            relation,
        } in conditions
        {
            match relation {
                Relation::NonZero => continue,
                Relation::NonNegative if polynomial.is_zero() => continue,
                _ if polynomial.is_zero() => return Ok(Vec::new()),
                _ => {}
            }
            for (components, mut positive) in take(&mut parts) {
                let ideal::Split { zero, nonzero } =
                    ideal::split(&algorithm, &components, polynomial)?;
                if *relation == Relation::NonNegative {
                    parts.push((zero, positive.clone()));
                }
                positive.push(polynomial.clone());
                parts.push((nonzero, positive));
            }
            parts.retain(|(components, _)| !components.is_empty());
        }
        Ok(parts)
    }

    /// The points of `parts`, at all of which the `equations` vanish. These have no common factor.
    fn rational(&self, equations: &[MultiPoly], parts: Vec<Part>) -> Outcome<Vec<Point>> {
        if parts.iter().all(|(components, _)| components.is_empty()) {
            return Ok(Vec::new());
        }
        let equations: Result<Vec<_>, _> =
            equations.iter().map(|f| dense(f, &self.options)).collect();
        let (rational_y, mut sets) = (RationalY::new(&equations?, prs::resultant), Vec::new());
        for (components, positive) in parts {
            let above = components
                .iter()
                .filter_map(Component::to_dense)
                .flat_map(|(m, p, h)| {
                    let component = (m.unsigned_abs(), p, h);
                    match self.real_only {
                        true => PointsAbove::real(component, Some(&rational_y)),
                        false => PointsAbove::complex(component, &rational_y, self.digits),
                    }
                });
            sets.extend(
                Signs {
                    positive,
                    field: None,
                }
                .restrict(above.collect()),
            );
        }
        Ok(self.listed(&sets)?)
    }

    /// The points of the `sets`, if their digits fit in memory.
    fn listed<S: PointSet>(&self, sets: &[S]) -> Result<Vec<Point>, LimitExceeded> {
        let coordinates: usize = sets.iter().map(PointSet::most_coordinates).sum();
        let bytes = coordinates as u64 * BYTES_PER_DIGIT + WORKING_BYTES_PER_DIGIT;
        (self.options.limits).check(Limit::Memory, bytes.saturating_mul(self.digits.into()))?;
        Ok(list_points(sets, self.digits))
    }
}

/// Equations for the points (1, slope) at infinity. Each has the number of its form as multiplicity:
/// small powers tell the forms apart, where their own could be huge.
pub(super) fn slopes(ring: &Ring, infinity: &Infinity) -> [MultiPoly; 2] {
    let (forms, x) = (infinity.forms().iter().zip(1..), ring.offset());
    let powers = forms.map(|((_, form), k)| form.substitute(x, &1.into()).pow(k));
    [MultiPoly::variable(x) - MultiPoly::one(), powers.product()]
}

/// A polynomial in the first two variables, if its dense form and the transpose fit in memory.
fn dense(poly: &MultiPoly, options: &Options) -> Result<BiPoly, LimitExceeded> {
    let dense = poly_core::internal::dense_within(poly, &options.limits)?;
    Ok(dense.expect("a plane system has two variables"))
}
