//! Why some constants make no field.

use poly_core::LimitExceeded;

/// Why the algebraic constants of a system are refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ConstantError {
    /// An odd root of a negative number, which is real in some systems and complex in others.
    #[error(
        "{constant} is ambiguous: an odd root of a negative number is real in some systems and \
         complex in others. For the real one, write minus the root of the positive number"
    )]
    #[non_exhaustive]
    OddRootOfNegative {
        /// The root, as it was written.
        constant: String,
    },
    /// A divisor is zero.
    #[error("division by zero: {constant} is exactly 0")]
    #[non_exhaustive]
    DivisionByZero {
        /// That constant.
        constant: String,
    },
    /// The constants generate a field of too high a degree.
    #[error(
        "with {constant} the field of the constants passes the limit of degree {limit}: use fewer \
         roots, or a decimal, which can split a multiple point"
    )]
    #[non_exhaustive]
    Degree {
        /// The first root that does not fit, as it was written.
        constant: String,
        /// The greatest degree over Q.
        limit: usize,
    },
    /// An inequality has a coefficient that is not real.
    #[error("an inequality needs real coefficients, and {constant} is not real")]
    #[non_exhaustive]
    NotReal {
        /// That coefficient, up to a rational factor.
        constant: String,
    },
    /// A constant, or a step of the work on it, is larger than a limit allows.
    #[error(transparent)]
    Limit(#[from] LimitExceeded),
}
