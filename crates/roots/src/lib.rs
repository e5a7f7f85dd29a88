#![doc = include_str!("../README.md")]

mod arithmetic;
mod arrange;
mod complex;
mod coordinate;
mod decimal;
mod embedded;
mod isolate;
mod points;
mod rational;
mod real;
mod root;
mod row;

pub use coordinate::Coordinate;
pub use decimal::Decimal;
use isolate::Search;
pub use poly_core::{Integer, Rational, UniPoly};
pub use root::Root;

/// What the other mptd crates need. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::arithmetic::{Ball, Evaluator, Size, sharpened};
    pub use crate::arrange::rough_real_roots;
    pub use crate::coordinate::Number;
    pub use crate::embedded::{Embedded, Embedding, is_real_root};
    pub use crate::isolate::{isolate, rational_roots, rough_isolate, vanishing_at};
    pub use crate::points::{
        Parametrisation, Point, PointSet, PointsAbove, RationalY, Restricted, Signs, ball_roots,
        list_points, specialise,
    };
}

/// The polynomial is zero, so every number is a root.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("every number is a root of the zero polynomial")]
#[non_exhaustive]
pub struct ZeroPolynomial;

/// The distinct real roots of `p`, in ascending order.
///
/// # Errors
///
/// [`ZeroPolynomial`] when `p` is zero.
///
/// ```
/// use mptd_roots::{UniPoly, real_roots};
///
/// let roots = real_roots(&"(3*x - 1)^2 * (x^2 + 1)".parse::<UniPoly>()?)?;
/// assert_eq!(roots.len(), 1);
/// assert_eq!(roots[0].exact(), Some(&(1, 3).into()));
/// assert_eq!(roots[0].multiplicity(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn real_roots(p: &UniPoly) -> Result<Vec<Root>, ZeroPolynomial> {
    p.degree().ok_or(ZeroPolynomial)?;
    Ok(arrange::arranged_roots(p, Search::exact(true)))
}

/// All distinct roots of `p`: the real ones in ascending order, then the others by the real and
/// imaginary parts of their centres.
///
/// # Errors
///
/// [`ZeroPolynomial`] when `p` is zero.
///
/// ```
/// use mptd_roots::{UniPoly, complex_roots};
///
/// let roots = complex_roots(&"x^3 - 1".parse::<UniPoly>()?)?;
/// let shown: Vec<_> = roots.iter().map(|root| format!("{root:.3}")).collect();
/// assert_eq!(shown, ["1", "-0.5000 - 0.8660i", "-0.5000 + 0.8660i"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn complex_roots(p: &UniPoly) -> Result<Vec<Root>, ZeroPolynomial> {
    p.degree().ok_or(ZeroPolynomial)?;
    Ok(arrange::arranged_roots(p, Search::exact(false)))
}
