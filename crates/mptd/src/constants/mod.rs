//! Algebraic constants: one number field for all the radicals of a system, and their principal values.
//!
//! - `tower` builds the field, in which [`mpvariety::algebraic`] then decomposes.
//! - `quotients` deals with denominators in that field.
//! - `values` encloses its numbers in balls.
//! - `points` finds the solutions for those values alone.

mod error;
#[cfg(feature = "solve")]
mod points;
mod quotients;
#[cfg(test)]
mod tests;
mod tower;
mod values;

use itertools::Itertools;
use poly_core::text::{Problem, Radical, Relation};
use poly_core::{Limits, MultiPoly};

pub use error::ConstantError;
#[cfg(feature = "solve")]
pub(crate) use values::Branch;
pub(crate) use values::Field;

/// The field of the radicals, and the problem in its generators. When only rationals are left there
/// is no field, and the problem has no radicals.
pub(crate) fn reduce(
    mut problem: Problem,
    limits: &Limits,
) -> Result<(Option<Field>, Problem), ConstantError> {
    if problem.radicals.is_empty() && problem.divisors.is_empty() {
        return Ok((None, problem));
    }
    let (field, values) = tower::build(&problem.radicals, limits)?;
    let substitute = |poly: &MultiPoly| match values.is_empty() {
        true => Ok(poly.clone()),
        false => field.numbers().substitute(poly, &values, limits),
    };
    problem.equations = problem.equations.iter().map(substitute).try_collect()?;
    let mut divisors = Vec::new();
    for written in std::mem::take(&mut problem.divisors) {
        divisors.push(substitute(&written)?);
        if divisors.last().is_some_and(MultiPoly::is_zero) {
            let constant = spelled(&written, &problem.radicals, &problem.variables);
            return Err(ConstantError::DivisionByZero { constant });
        }
    }
    let quotients = quotients::Quotients {
        field: &field,
        divisors: &divisors,
        parameters: problem.parameters,
        unknowns: problem.variables.len().saturating_sub(problem.parameters),
        limits,
    };
    let mut denominators = std::mem::take(&mut problem.denominators).into_iter();
    for (f, denominator) in problem.equations.iter_mut().zip(&mut denominators) {
        quotients.cancel(f, &denominator)?;
    }
    let count = field.generators().len();
    for mut condition in std::mem::take(&mut problem.conditions) {
        let denominator = denominators.next().unwrap_or_default();
        let constant = (condition.polynomial.main_variable()).is_some_and(|v| v < values.len());
        condition.polynomial = substitute(&condition.polynomial)?;
        if condition.relation != Relation::NonZero {
            quotients.make_real(&mut condition.polynomial, &denominator)?;
        } else if constant && !condition.polynomial.is_zero() {
            continue;
        }
        problem.conditions.push(condition);
    }
    let conditions = problem.conditions.iter_mut().map(|c| &mut c.polynomial);
    let polys = problem.equations.iter_mut().chain(conditions).collect_vec();
    let is_rational = |poly: &MultiPoly| poly.degrees().iter().take(count).all(|&d| d == 0);
    if polys.iter().all(|poly| is_rational(poly)) {
        for poly in polys {
            let terms = poly
                .terms()
                .map(|(e, c)| (&e[count.min(e.len())..], c.clone()));
            *poly = MultiPoly::from_terms(terms);
        }
        problem.radicals.clear();
        return Ok((None, problem));
    }
    problem.radicals = field.generators().to_vec();
    Ok((Some(field), problem))
}

fn spelled(constant: &MultiPoly, radicals: &[Radical], variables: &[String]) -> String {
    let names = radicals.iter().map(|r| &r.spelling).chain(variables);
    let names = names.collect_vec();
    constant.display(&names).to_string()
}
