//! Plane systems over a number field.
//!
//! A polynomial has the generators of the [`NumberField`] as its first variables, each below the
//! degree of its minimal polynomial, and then x and y.
//!
//! - `field` is exact arithmetic, and `primes` the same modulo primes.
//! - `lift` and `chain` find quotients, gcds, inverses and subresultants there, and prove them.
//! - `fibre` and `intersect` decompose with those, exactly; `canonical` and `factor` write the result.
//! - `system`, `cells` and `number` answer the callers.

mod canonical;
mod cells;
mod chain;
mod factor;
mod fibre;
mod field;
mod intersect;
mod lift;
mod number;
mod primes;
mod system;
#[cfg(test)]
mod tests;

pub use cells::{Cell, Cells};
pub use field::NumberField;
pub use number::{Number, Primitive};
