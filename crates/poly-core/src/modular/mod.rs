//! Arithmetic modulo primes below 2^50.

mod butterflies;
mod division;
mod echelon;
mod euclid;
mod field;
mod gcd;
mod grid;
mod linear;
mod ntt;
mod poly;
mod primes;
mod product;
mod slices;
mod squarefree;
#[cfg(test)]
mod tests;

pub use division::Modulus;
pub use echelon::Echelon;
pub use field::Field;
pub use grid::{Grid, Stream};
pub use poly::ModPoly;
pub(crate) use primes::split_mix;
pub use primes::{FixedPrimes, random_primes};
