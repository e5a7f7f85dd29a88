//! The field of coefficients: Q, or a number field. It reduces polynomials at its places, lifts what
//! is found there, and proves it. The algorithms in `plane` and `ideal` are the same for every field.
//!
//! A sparse polynomial has the generators of the [`NumberField`] as its first variables, each below
//! the degree of its minimal polynomial, and then x and y.
//!
//! - `field` and `poly` are exact arithmetic, and `number` what building a field takes.
//! - `primes` chooses primes, and joins the images at each `place` above one.
//! - `division`, `subresultants` and `factor` find quotients, gcds, resultants and factors.

mod division;
mod factor;
mod field;
mod number;
mod place;
mod poly;
mod primes;
mod subresultants;
#[cfg(test)]
mod tests;

pub use field::NumberField;
pub use number::{FieldElement, Primitive};
pub use place::Place;
pub(crate) use poly::{AlgBiPoly, AlgPoly};
pub(crate) use primes::FieldPrimes;
