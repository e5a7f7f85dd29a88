//! Numbers with error bounds, and the values of polynomials at them.

mod ball;
mod evaluate;
mod horner;
mod multipoint;
pub(crate) mod packed;
mod polygon;
mod size;
mod wide;

pub use ball::Ball;
pub use evaluate::Evaluator;
pub(crate) use evaluate::Powers;
pub(crate) use horner::Ring;
pub(crate) use polygon::Polygon;
pub use size::Size;
pub(crate) use size::pow2;
pub(crate) use wide::Wide;

/// From this degree on, roots are worked on side by side. Below it that gains little, and one at a
/// time a short root such as i often comes out exactly, with the radius zero.
pub(crate) const LANES_DEGREE: usize = 32;

/// The bits that a first attempt allows for cancellation.
const FIRST_GUARD: u64 = 64;

/// The result of `attempt` at the first precision beyond `bits` that gives one.
pub fn sharpened<T>(bits: u64, mut attempt: impl FnMut(u64) -> Option<T>) -> T {
    let mut guard = FIRST_GUARD;
    loop {
        poly_core::work::checkpoint();
        if let Some(result) = attempt(bits + guard) {
            return result;
        }
        guard = (2 * guard).max(guard + bits / 8);
    }
}
