//! The answer of `curve`.

use mptd_curve::{Graph, Singularity};
use poly_core::MultiPoly;

/// What is known about one curve. A part that was not asked for is `None`.
///
/// All but [`repeated_factors`](Self::repeated_factors) is about the reduced curve.
#[derive(Clone, Debug)]
pub struct Curve {
    pub(super) variables: Vec<String>,
    pub(super) degree: u64,
    pub(super) repeated_factors: Vec<(MultiPoly, usize)>,
    pub(super) components_and_genus: Option<[u64; 2]>,
    pub(super) singular_points: Option<Vec<Singularity>>,
    pub(super) real: Option<Graph>,
}

impl Curve {
    /// The names of the two variables.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The degree of the reduced curve.
    pub fn degree(&self) -> u64 {
        self.degree
    }

    /// For each exponent above 1, the product of the factors that have it.
    pub fn repeated_factors(&self) -> &[(MultiPoly, usize)] {
        &self.repeated_factors
    }

    /// The number of components that are irreducible over C. It comes with the genus.
    pub fn complex_components(&self) -> Option<u64> {
        self.components_and_genus.map(|pair| pair[0])
    }

    /// The sum of the geometric genera of the components over C.
    pub fn genus(&self) -> Option<u64> {
        self.components_and_genus.map(|pair| pair[1])
    }

    /// The singular points of the projective closure over C, in classes: the affine ones by falling
    /// multiplicity and Milnor number, and then those at infinity.
    pub fn singular_points(&self) -> Option<&[Singularity]> {
        self.singular_points.as_deref()
    }

    /// A graph that is isotopic to the real affine curve.
    pub fn real(&self) -> Option<&Graph> {
        self.real.as_ref()
    }
}
