//! Numbers with error bounds, and the values of polynomials at them.

mod ball;
mod evaluate;
mod size;
mod wide;

pub use ball::Ball;
pub(crate) use evaluate::{Evaluator, Powers};
pub(crate) use size::{Size, pow2};
pub(crate) use wide::Wide;
