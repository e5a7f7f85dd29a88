//! Triangular sets with multiplicities: the signed ledger, its cancellation and the canonical form.
//!
//! M(f, g) is the intersection of f = 0 and g = 0 in affine space, as a sum of components with
//! multiplicities. This crate writes it as a sum of [`Component`]s m × [lower, upper], following
//! Cheng and Gao, *Multiplicity Preserving Triangular Set Decomposition of Two Polynomials* (2011).
//!
//! - [`intersect`] gives the components of M(f, g) by the quickest algorithm.
//! - [`Positive`] gives the true components in any number of variables, as regular [`Chain`]s, and
//!   the points of a plane system with parameters.
//! - A [`Ledger`] holds any signed sum of such intersections, and cancels it.
//!
//! ```
//! use mpvariety::{Ledger, MultiPoly};
//!
//! // The twisted cubic is what two quadrics share, less a line.
//! let [x, y, z] = [0, 1, 2].map(MultiPoly::variable);
//! let mut ledger = Ledger::new();
//! ledger.add(1, &(&x * &z - y.pow(2)), &(&y - x.pow(2)))?;
//! ledger.add(-1, &x, &y)?;
//! let cubic = ledger.cancel()?;
//! assert_eq!(cubic.len(), 1);
//! assert_eq!(*cubic[0].lower(), &y - x.pow(2));
//! # Ok::<(), mpvariety::Error>(())
//! ```

#[doc(hidden)]
pub mod algebraic;
mod algorithm;

mod bezout;
mod component;
mod error;
#[doc(hidden)]
pub mod family;
#[doc(hidden)]
pub mod finite;
#[doc(hidden)]
pub mod ideal;
mod ledger;
mod pair;
#[doc(hidden)]
pub mod plane;
mod point;
mod positive;
mod short;
mod size;
mod space;
mod theorems;
mod working;

pub use algorithm::intersect;
pub use component::Component;
pub use error::Error;
pub use ledger::Ledger;
pub use poly_core::MultiPoly;
pub use positive::{Chain, Positive};
#[doc(hidden)]
pub use {algorithm::Algorithm, bezout::bezout_bound, working::Working};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
