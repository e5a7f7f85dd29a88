//! From components to certified numbers.

mod coordinate;
mod exact;
mod export;
#[cfg(feature = "serde")]
mod json;
mod options;
mod points;
mod program;
mod real_curve;
mod solutions;
mod table;
mod writer;

use poly_core::work;

use crate::ring::Ring;
use crate::{Error, System};
pub use coordinate::Coordinate;
pub use options::SolveOptions;

use real_curve::RealCurve;
pub use solutions::{Solution, Solutions};

/// Finds the solutions of a system as numbers, with multiplicities and proven
/// error bounds.
///
/// ```
/// let system = mptd::System::parse("x^2 + y^2 - 3", "(y - 1)^2")?;
/// let answer = mptd::solve(&system, &mptd::SolveOptions::new().digits(5))?;
/// let last = &answer.solutions()[1];
/// let [x, y] = last.point();
/// assert_eq!((last.multiplicity(), last.is_real()), (2, true));
/// assert_eq!((x.re(), x.radius()), ("1.41421", "1e-5"));
/// assert_eq!(y.exact(), Some(&1.into()));
/// # Ok::<(), mptd::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Unsupported`] for parameters, which [`solve_symbolic`](crate::solve_symbolic) takes.
/// Otherwise those of [`decompose`](crate::decompose), except that
/// inequalities are welcome. The digits count towards the limit on memory.
pub fn solve(system: &System, choices: &SolveOptions) -> Result<Solutions, Error> {
    match choices.exact {
        true => exact::describe(system, choices, |choices| numbers(system, choices)),
        false => numbers(system, choices),
    }
}

/// The answer without formulas.
fn numbers(system: &System, choices: &SolveOptions) -> Result<Solutions, Error> {
    let choices = choices
        .clone()
        .real_only(choices.real_only || system.is_real());
    let (mut exact, points) = choices.affine(system)?;
    let [solutions, directions] = choices.options.attempt(|| {
        let directions =
            (exact.at_infinity.as_ref()).map(|all| choices.directions(&exact.ring, all));
        let (cost, dimension) = (
            2000 + 200 * u64::from(choices.digits),
            system.variables().len(),
        );
        let lists = [points, directions.transpose()?.unwrap_or_default()];
        Ok(lists.map(|list| work::map(list.len(), cost, |i| Solution::new(&list[i], dimension))))
    })?;
    let schema = exact
        .proof
        .map_or(1 + u64::from(!system.constants().is_empty()), |_| 3);
    // Where no polynomial is shown, the answer does not depend on how the constants are spelled.
    let has_forms = (exact.at_infinity.as_ref()).is_some_and(|all| !all.forms().is_empty());
    if exact.ring.offset() > 0 && exact.is_finite() && !has_forms {
        exact.ring = Ring::new(system.variables().to_vec(), 0);
    }
    Ok(Solutions {
        real_curve: RealCurve::of(system, exact.common_factor.as_ref(), &choices)?,
        exact,
        schema,
        real_only: choices.real_only,
        solutions,
        directions,
        branches: None,
    })
}
