//! Why a curve cannot be analysed or drawn.

use poly_core::LimitExceeded;

/// Why a curve cannot be analysed or drawn.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The polynomial is constant, so its zeros are the whole plane or nothing.
    #[error("a constant polynomial defines no curve")]
    Constant,
    /// The polynomial has a variable beyond the first two.
    #[error("a plane curve has two variables")]
    NotPlane,
    /// A side of the window has no length.
    #[error("the window is empty: each minimum must be below its maximum")]
    EmptyWindow,
    /// A step is predicted to pass a limit.
    #[error(transparent)]
    Limit(#[from] LimitExceeded),
}

/// The limit that stopped an intersection of polynomials that are known to be coprime.
pub(crate) fn limit(error: mpvariety::Error) -> Error {
    match error {
        mpvariety::Error::Limit(limit) => limit.into(),
        other => unreachable!("the curve is reduced, and its lines are set apart: {other}"),
    }
}
