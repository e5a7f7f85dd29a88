//! Why a cycle cannot be formed.

use poly_core::{LimitExceeded, MultiPoly};

/// Why an intersection, a ledger entry or a component is refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The two polynomials share this factor, which is zero when both of them are. M(f, g) is
    /// defined only for coprime polynomials.
    #[error("the two polynomials share a factor")]
    CommonFactor(MultiPoly),
    /// A polynomial of a component is constant, or their greatest variables do not ascend.
    #[error(
        "not a triangular set: each polynomial needs a greater variable than the one before, and none may be constant"
    )]
    NotTriangular,
    /// A component was given the multiplicity zero.
    #[error("a component cannot have the multiplicity 0")]
    ZeroMultiplicity,
    /// The variable of this index occurs, and is neither a parameter nor one of the two unknowns.
    #[error("the variable of index {0} is neither a parameter nor one of the two unknowns")]
    ExtraVariable(usize),
    /// A step is predicted to pass a limit.
    #[error(transparent)]
    Limit(#[from] LimitExceeded),
    /// Finitely many solutions were needed.
    #[error("there are infinitely many solutions, in a set of dimension {dimension}")]
    Infinite {
        /// The greatest dimension of a component.
        dimension: usize,
    },
}
