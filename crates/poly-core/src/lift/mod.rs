//! From images modulo primes back to integers and fractions.

mod crt;
mod fraction;
mod search;

pub use crt::Crt;
pub use fraction::Fractions;
pub use search::{Image, Images, search};
