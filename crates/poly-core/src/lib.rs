//! Exact polynomials over the integers and word-size primes.

pub mod work;

pub use rug::{Integer, Rational};
