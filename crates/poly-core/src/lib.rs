//! Exact polynomials over the integers and word-size primes.

mod multi;
pub mod work;

pub use multi::MultiPoly;
pub use rug::{Integer, Rational};
