//! Resultants, subresultant chains and primitive remainder sequences of integer polynomials.
//!
//! | function | gives |
//! |---|---|
//! | [`resultant`] | the resultant in the plane, modulo primes |
//! | [`pseudo_divide`] | the quotient and remainder without fractions |
//! | [`subresultants`] | the whole chain, defective subresultants included |
//! | [`chain_end`] | the resultant and S₁ in any number of variables, modulo primes |
//! | [`Sequence`] | the primitive remainder sequence, with the factors m, q and g of each step |
//!
//! Two [`BiPoly`] are taken as polynomials in y, and two [`MultiPoly`] in their greatest
//! variable. The polynomial types are re-exported, so no other crate is needed.
//!
//! ```
//! use prs::MultiPoly;
//!
//! let [x, y, z] = [0, 1, 2].map(MultiPoly::variable);
//! let chain = prs::subresultants(&(z.pow(2) - &x), &(z.pow(3) - &y));
//! assert_eq!(chain[0], y.pow(2) - x.pow(3));
//! assert_eq!(chain[1], x * z - y);
//! ```

mod classical;
mod end;
#[doc(hidden)]
pub mod modular;
#[doc(hidden)]
pub mod space;

pub use classical::{Polynomial, PseudoDivision, Sequence, Step, pseudo_divide, subresultants};
pub use end::chain_end;
pub use modular::resultant;
pub use poly_core::{BiPoly, Integer, MultiPoly, UniPoly};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
