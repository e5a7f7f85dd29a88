//! Where polynomials meet and how many times: triangular decomposition with multiplicities.
//!
//! ```
//! let system = mptd::System::parse("x^2 + y^2 - 1", "y - x^2 + 1")?;
//! let answer = mptd::decompose(&system, &mptd::Options::new())?;
//! assert_eq!(
//!     answer.to_string(),
//!     "3 solutions, 4 with multiplicity (x < y)\n2 × [x, y + 1]\n1 × [x^2 - 1, y]"
//! );
//! # Ok::<(), mptd::Error>(())
//! ```
//!
//! A [`System`] is two polynomials over the rationals in any number of variables, or in the plane
//! [any number](System::read_all), with conditions, algebraic constants or parameters. [`decompose`]
//! writes their intersection as a sum of [`Component`]s m × [lower, upper]. In the plane each
//! solution lies in exactly one component, m is its multiplicity, and the form is canonical. With
//! more variables some m may be negative, unless the answer is [positive](Options::positive).
//!
//! [`Options`] chooses the engine and factoring, and sets [`Limits`] and a [`Control`] for progress,
//! deadlines and cancellation. Work runs in the caller's rayon pool.
//!
//! The method is that of Cheng and Gao, *Multiplicity Preserving Triangular Set Decomposition of Two
//! Polynomials* (arXiv:1101.3603). [`ledger`] and [`explain`] show its working.

mod constants;
#[cfg(feature = "solve")]
pub mod curve;
mod decompose;
mod decomposition;
mod error;
mod explain;
mod format;
#[cfg(feature = "serde")]
mod json;
#[cfg(feature = "solve")]
mod multiplicity;
mod options;
mod resultant;
mod ring;
#[cfg(feature = "solve")]
mod solve;
mod system;
mod verify;

pub use constants::ConstantError;
#[cfg(feature = "solve")]
pub use curve::{Curve, CurveOptions, PlotOptions, curve, plot};
pub use decompose::{decompose, ledger};
pub use decomposition::{Count, Decomposition, Infinity, Ledger};
pub use error::Error;
pub use explain::{Explanation, explain};
pub use format::Format;
pub use mpvariety::Component;
#[cfg(feature = "solve")]
pub use multiplicity::{Multiplicity, multiplicity};
pub use options::{Engine, Options, UnknownEngine};
pub use poly_core::text::{ParseError, Radical, Reader, Reading, decode};
pub use poly_core::work::{CancelToken, Control, Progress, Stopped};
pub use poly_core::{Integer, MultiPoly, Rational};
pub use poly_core::{Limit, LimitExceeded, Limits};
#[cfg(feature = "solve")]
pub use solve::{Coordinate, Solution, Solutions, SolveOptions, solve};
pub use system::System;
pub use verify::{Claim, Fault, Verdict, verify};
#[doc(hidden)]
pub use {resultant::RationalPair, verify::Framing};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
