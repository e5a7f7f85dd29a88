//! Why there is no answer.

use poly_core::LimitExceeded;
use poly_core::text::ParseError;
use poly_core::work::Stopped;

use crate::ConstantError;

/// Why there is no answer. A system with no solutions, or with a common factor, is not an error.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is not a system of polynomials.
    #[error(transparent)]
    Parse(#[from] ParseError),
    /// The system, or a step of the work, is larger than a limit allows.
    #[error(transparent)]
    Limit(#[from] LimitExceeded),
    /// The work was cancelled, or its deadline passed.
    #[error(transparent)]
    Stopped(#[from] Stopped),
    /// A system or its answer is too large for [`verify`](crate::verify()) to check.
    #[error("the answer is too large to verify: the check would pass the limit on its work")]
    TooLargeToVerify,
    /// A curve, a picture or a point of the plane was asked of a system with more unknowns.
    #[error(
        "this needs exactly two variables, and the system has {variables}: \
         `decompose` and `solve` take any number"
    )]
    #[non_exhaustive]
    NotPlane {
        /// How many variables the system has.
        variables: usize,
    },
    /// The algebraic constants of the system make no field that can be used.
    #[error(transparent)]
    Constant(ConstantError),
    /// The question is well put, but there is no method for it.
    #[error("{cause}")]
    #[non_exhaustive]
    Unsupported {
        /// What cannot be done.
        cause: String,
        /// What to do about it.
        remedy: String,
    },
}

impl Error {
    pub(crate) fn unsupported(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        let (cause, remedy) = (cause.into(), remedy.into());
        Self::Unsupported { cause, remedy }
    }

    pub(crate) fn of_algorithm(error: mpvariety::Error) -> Self {
        match error {
            mpvariety::Error::Limit(limit) => limit.into(),
            other => unreachable!("cofactors are coprime, and no component is given: {other}"),
        }
    }
}

impl From<ConstantError> for Error {
    fn from(error: ConstantError) -> Self {
        match error {
            ConstantError::Limit(limit) => limit.into(),
            other => Self::Constant(other),
        }
    }
}
