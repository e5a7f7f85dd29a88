#![doc = include_str!("../README.md")]

mod basis;
mod block;
mod echelon;
mod f4;
mod hilbert;
mod monomials;
mod multiplication;
mod pairs;
mod quotient;
mod rational;
mod replay;
mod symbolic;
mod torsion;

pub use basis::{Basis, Error, ModularRing, Trace};
pub use poly_core::{Integer, Limits, MultiPoly};

/// What the other mptd crates build on. It is not covered by the compatibility promise.
#[doc(hidden)]
pub mod internal {
    pub use crate::f4::Run;
    pub use crate::multiplication::{MatrixLayout, Multiplication};
    pub use crate::quotient::{Quotient, QuotientImage};
    pub use crate::rational::Certificate;
}
