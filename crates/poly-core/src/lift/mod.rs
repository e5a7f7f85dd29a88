//! From images modulo primes back to integers and fractions.

mod batch;
mod crt;
mod fraction;
mod search;

pub use crt::Crt;
pub use fraction::Fractions;
pub use search::{Image, Images, search};
