//! Intersections in the plane, in the canonical form.
//!
//! The canonical form lists `m x [p(x), h(x, y)]`. Take the points of multiplicity `m` and group
//! their x-values by the number `d` of such points above them: there is one component for each pair
//! `(m, d)`, with `m` falling and then `d` rising. `p` is squarefree, and `h` has `d` distinct roots
//! above each root of `p`. Both are primitive, and `h` is reduced modulo `p`. Its initial is a constant
//! when that leaves every coefficient below 2^64 or `p` is linear, and otherwise a multiple of `p'`.

mod cancel;
pub(crate) mod canonical;
mod factor;
pub(crate) mod image;
pub(crate) mod layers;
mod modular;
mod packed;
pub mod residue;
#[cfg(test)]
pub(crate) mod tests;

use crate::algebraic::{AlgBiPoly, AlgPoly};
pub use cancel::cancel;
pub(crate) use {
    cancel::{sum, without},
    factor::irreducible,
    modular::{intersect, meet},
};

/// m M(p, h), over any field.
pub(crate) type Entry = (i64, AlgPoly, AlgBiPoly);
