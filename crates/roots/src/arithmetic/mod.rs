//! Numbers with error bounds, and the values of polynomials at them.

mod ball;
mod evaluate;
mod size;
mod wide;

pub use ball::Ball;
pub use evaluate::Evaluator;
pub(crate) use evaluate::{Powers, largest_term};
pub use size::Size;
pub(crate) use size::pow2;
pub(crate) use wide::Wide;
