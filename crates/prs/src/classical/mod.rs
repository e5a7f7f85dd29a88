//! Pseudo-division and the sequences built on it, over the integers themselves.
//!
//! The routines work on *rows*: the coefficients of a polynomial in its main variable, lowest
//! power first and with no zero on top.

mod chain;
mod division;
mod ring;
mod sequence;

pub use chain::subresultants;
pub use division::{PseudoDivision, pseudo_divide};
pub use ring::Polynomial;
pub use sequence::{Sequence, Step};
