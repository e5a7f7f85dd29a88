//! `solve`, as the crate of curves calls it.

use mptd_curve::{FieldSolver, Solved};
use poly_core::MultiPoly;
use poly_core::text::Condition;

use crate::{Error, Options, SolveOptions, System};

/// An error of this crate or of the crate of curves. [`Error`] does not convert from the latter,
/// which would make that part of its interface.
pub(crate) struct CurveFailure(Error);

impl From<mptd_curve::Error> for CurveFailure {
    fn from(error: mptd_curve::Error) -> Self {
        Self(super::converted(error))
    }
}

/// The real solutions of a plane system, with nothing said about the real part of a common curve.
pub(super) fn real_solutions(
    system: &System,
    options: &Options,
    digits: u32,
) -> Result<Solved, CurveFailure> {
    let choices = SolveOptions::from(options.clone()).real_only(true);
    let (sum, points) = choices
        .digits(digits)
        .affine(system)
        .map_err(CurveFailure)?;
    Ok(Solved {
        common_factor: sum.common_factor,
        at_infinity: sum.at_infinity.map_or(0, |far| far.count().distinct),
        points,
    })
}

/// Runs a `job` that solves further systems in the plane of `system`, and over its field.
pub(crate) fn with_solver<T: Send>(
    system: &System,
    options: &Options,
    job: impl FnOnce(&FieldSolver<CurveFailure>) -> Result<T, CurveFailure>,
) -> Result<T, Error> {
    let solve = |equations: &[MultiPoly], conditions: &[Condition], digits| {
        real_solutions(&system.beside(equations, conditions), options, digits)
    };
    let solver = FieldSolver {
        constants: system.constants(),
        tower: system.ring().minimal_polynomials(),
        limits: options.limits,
        solve: &solve,
    };
    options.run(|| job(&solver))?.map_err(|failure| failure.0)
}
