//! Intersections in the plane, in the canonical form.
//!
//! The canonical form lists `m x [p(x), h(x, y)]`. Take the points of multiplicity `m` and group
//! their x-values by the number `d` of such points above them: there is one component for each pair
//! `(m, d)`, with `m` falling and then `d` rising. `p` is squarefree, and `h` has `d` distinct roots
//! above each root of `p`.

mod cancel;
pub(crate) mod canonical;
mod factor;
pub(crate) mod image;
pub(crate) mod layers;
mod modular;
mod packed;
pub mod residue;
#[cfg(test)]
mod tests;

use poly_core::{BiPoly, UniPoly};

use crate::algebraic::{AlgBiPoly, AlgPoly};
pub use cancel::cancel;
pub use factor::factor;
pub use modular::intersect;
pub(crate) use {
    cancel::{sum, without},
    factor::irreducible,
    modular::meet,
};

/// m M(p, h), over any field.
pub(crate) type Entry = (i64, AlgPoly, AlgBiPoly);

/// Points of one multiplicity, with equally many above each of their x-values.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct DenseComponent {
    multiplicity: i64,
    p: UniPoly,
    h: BiPoly,
}

impl DenseComponent {
    /// An entry of the canonical form over Q.
    fn of((multiplicity, p, h): Entry) -> Self {
        let (p, h) = (p.into_coordinates(), h.into_coordinates());
        Self { multiplicity, p, h }
    }

    pub(crate) fn into_entry(self) -> Entry {
        (self.multiplicity, self.p.into(), self.h.into())
    }

    /// The multiplicity of each point. It is negative only in a sum that was no intersection.
    pub fn multiplicity(&self) -> i64 {
        self.multiplicity
    }

    /// The primitive, squarefree polynomial of the x-values.
    pub fn p(&self) -> &UniPoly {
        &self.p
    }

    /// The primitive polynomial of the y-values, reduced modulo `p`. Its initial is a constant when
    /// that leaves every coefficient below 2^64 or `p` is linear, and otherwise a multiple of `p'`.
    pub fn h(&self) -> &BiPoly {
        &self.h
    }

    /// The multiplicity, `p` and `h`.
    pub fn into_parts(self) -> (i64, UniPoly, BiPoly) {
        (self.multiplicity, self.p, self.h)
    }
}
