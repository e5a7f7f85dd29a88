//! Algebraic constants: one number field for all the radicals of a system, and their principal values.
//!
//! - `tower` builds the field, in which [`mpvariety::algebraic`] then decomposes.
//! - `values` encloses its numbers in balls.
//! - `points` finds the solutions for those values alone.

mod error;
#[cfg(feature = "solve")]
mod points;
#[cfg(test)]
mod tests;
mod tower;
mod values;

use itertools::Itertools;
use poly_core::text::{Condition, Problem, Radical, Relation};
use poly_core::{Limits, MultiPoly};

pub use error::ConstantError;
pub(crate) use values::Field;

/// The field of the radicals, and the problem in its generators. When only rationals are left there
/// is no field, and the problem has no radicals.
pub(crate) fn reduce(
    mut problem: Problem,
    limits: &Limits,
) -> Result<(Option<Field>, Problem), ConstantError> {
    if problem.radicals.is_empty() {
        return Ok((None, problem));
    }
    let (field, values) = tower::build(&problem.radicals, limits)?;
    let substitute = |poly: &MultiPoly| field.numbers().substitute(poly, &values, limits);
    problem.equations = problem.equations.iter().map(substitute).try_collect()?;
    for written in std::mem::take(&mut problem.conditions) {
        let (polynomial, relation) = (substitute(&written.polynomial)?, written.relation);
        if relation != Relation::NonZero {
            if let Some(coefficient) = field.complex_coefficient(&polynomial) {
                let constant = spelled(&coefficient, field.generators());
                return Err(ConstantError::NotReal { constant });
            }
        } else if (written.polynomial.main_variable()).is_some_and(|v| v < values.len()) {
            if polynomial.is_zero() {
                let constant = spelled(&written.polynomial, &problem.radicals);
                return Err(ConstantError::DivisionByZero { constant });
            }
            continue;
        }
        problem.conditions.push(Condition {
            polynomial,
            relation,
        });
    }
    let count = field.generators().len();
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

fn spelled(constant: &MultiPoly, radicals: &[Radical]) -> String {
    let names = radicals.iter().map(|r| &r.spelling).collect_vec();
    constant.display(&names).to_string()
}
