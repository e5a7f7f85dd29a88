//! Where polynomials meet and how many times: triangular decomposition with multiplicities.
//!
//! ```
//! use mptd::{MultiPoly, Options, System};
//!
//! let system = System::from_texts(["x^2 + y^2 = 1", "y = x^2 - 1"])?;
//! let answer = mptd::decompose(&system, &Options::new())?;
//! assert_eq!(
//!     answer.to_string(),
//!     "3 solutions, 4 with multiplicity (x < y)\n2 × [x, y + 1]\n1 × [x^2 - 1, y]"
//! );
//!
//! let ([x, y], one) = ([0, 1].map(MultiPoly::variable), MultiPoly::one());
//! let curves = [x.pow(2) + y.pow(2) - &one, &y - x.pow(2) + &one];
//! let built = System::builder(["x", "y"]).equations(curves).build()?;
//! assert_eq!(mptd::decompose(&built, &Options::new())?, answer);
//! # Ok::<(), mptd::Error>(())
//! ```
//!
//! A [`System`] comes [from texts](System::from_texts) or [from polynomials](System::builder). It has
//! any number of equations and unknowns, and perhaps conditions, algebraic constants or parameters.
//! [`decompose`] writes its solutions as [`Component`]s m × [t1, ..., tk]. Each point lies in exactly
//! one component, m is its multiplicity, and the form is canonical. Two bare equations in three or
//! more unknowns give a sum in which some m may be negative, unless the answer is
//! [positive](Options::positive).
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
#[cfg(feature = "solve")]
mod formula;
mod general;
mod json;
mod method;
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
pub use decomposition::{Count, Decomposition, Infinity, Ledger, Proof};
pub use error::Error;
pub use explain::{Explanation, explain};
pub use format::Format;
#[cfg(feature = "solve")]
#[doc(hidden)]
pub use formula::Expression;
#[cfg(feature = "solve")]
pub use formula::{Branch, Formula, Symbolic, Unsolved, solve_symbolic};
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
pub use system::{System, SystemBuilder};
pub use verify::{Claim, Fault, Verdict, verify};
#[doc(hidden)]
pub use {resultant::RationalPair, verify::Framing};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
