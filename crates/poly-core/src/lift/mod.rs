//! From images modulo primes back to integers and fractions.

mod batch;
mod crt;
mod fraction;
mod reduce;
mod search;
mod simultaneous;

pub use crt::Crt;
pub use fraction::Fractions;
pub use reduce::DigitTable;
pub use search::{Image, Images, search};
pub use simultaneous::CommonDenominator;
