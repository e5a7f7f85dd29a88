//! Exact polynomials over the integers and word-size primes.

mod bi;
mod dense;
mod factor;
mod lift;
mod limits;
mod modular;
mod multi;
mod operators;
mod seeds;
mod shift;
mod simd;
#[cfg(test)]
mod testing;
pub mod text;
mod thresholds;
mod uni;
pub mod work;

pub use bi::BiPoly;
pub use limits::{Limit, LimitExceeded, Limits};
pub use multi::{ExtraVariable, MultiPoly};
pub use rug::{Integer, Rational};
pub use uni::UniPoly;

/// What the other mptd crates build on. It is not covered by the compatibility promise.
#[doc(hidden)]
pub mod internal {
    pub use crate::bi::gcd_image;
    pub use crate::dense::{dense_slots, dense_within};
    pub use crate::factor::is_surely_irreducible_above;
    pub use crate::lift::{CommonDenominator, Crt, DigitTable, Fractions, Image, Images, search};
    pub use crate::modular::{
        Echelon, Field, FixedPrimes, Grid, ModPoly, Modulus, Stream, random_primes,
    };
    pub use crate::multi::{Interpolant, Kronecker, Lagrange, power_product, with_next_variable};
    pub use crate::seeds::seeds;
    pub use crate::shift::{ShoupFactor, taylor_shift, taylor_shift_mod, taylor_shift_rows};
    pub use crate::simd::{Block, Floats, FloatsOf, LANES, Vector};
    pub use crate::simd::{Centred, Kernel, LONG_SUM, Lanes, Level, Parked, park_all, zip};
}
