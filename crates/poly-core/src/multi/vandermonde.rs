//! Vandermonde systems, and the step of Zippel's sparse interpolation that solves them.

use crate::modular::{Field, ModPoly};
use crate::work::checkpoint;

/// The terms of a polynomial modulo a prime.
pub type Interpolant = Vec<(Vec<u32>, u64)>;

/// The value of a monomial at a point, as far as both go.
pub fn power_product(exponents: &[u32], point: &[u64], field: &Field) -> u64 {
    let powers = point
        .iter()
        .zip(exponents)
        .map(|(&x, &e)| field.pow(x, e.into()));
    powers.fold(1, |product, power| field.mul(product, power))
}

/// The terms of a polynomial that has those `known` in the variables of `base`, and in the next one
/// a degree below `len`. `sum(k, power)` is its coefficient of that power at baseᵏ⁺¹.
pub fn with_next_variable(
    known: &[(Vec<u32>, u64)],
    base: &[u64],
    len: usize,
    sum: impl Fn(usize, usize) -> u64,
    field: &Field,
) -> Option<Interpolant> {
    let nodes = known.iter().map(|(e, _)| power_product(e, base, field));
    let (solver, mut terms) = (Lagrange::new(nodes.collect(), field)?, Interpolant::new());
    for power in 0..len {
        let sums = Vec::from_iter((0..known.len()).map(|k| sum(k, power)));
        if sums.iter().any(|&sum| sum != 0) {
            for ((exponents, _), c) in known.iter().zip(solver.weights(&sums, field)) {
                let mut exponents = exponents.clone();
                exponents[base.len()] = power as u32;
                terms.extend((c != 0).then_some((exponents, c)));
            }
        }
    }
    Some(terms)
}

/// Solves Vandermonde systems, and their transposes, on distinct nonzero nodes.
#[derive(Debug)]
pub struct Lagrange {
    pub(super) nodes: Vec<u64>,
    /// The coefficients of ∏ (t − node).
    product: Vec<u64>,
    /// The inverse of that product's derivative at each node.
    scales: Vec<u64>,
}

impl Lagrange {
    /// `None` if two nodes are equal.
    pub fn new(nodes: Vec<u64>, field: &Field) -> Option<Self> {
        let product = nodes.iter().fold(ModPoly::one(), |product, &node| {
            checkpoint();
            product.mul(&ModPoly::new(vec![field.neg(node), 1]), field)
        });
        let slope = product.derivative(field);
        let mut scales: Vec<_> = nodes.iter().map(|&x| slope.evaluate(x, field)).collect();
        if scales.contains(&0) {
            return None;
        }
        field.invert_slice(&mut scales);
        let product = product.into_coeffs();
        Some(Self {
            nodes,
            product,
            scales,
        })
    }

    /// The monic polynomial whose roots are the nodes.
    pub fn product(&self) -> ModPoly {
        ModPoly::new(self.product.clone())
    }

    /// Calls `visit` with k and, for each node, the coefficient of tᵏ in the product over t − node.
    fn for_each_power(&self, field: &Field, mut visit: impl FnMut(usize, &[u64])) {
        let mut coeffs = vec![0; self.nodes.len()];
        for k in (0..self.nodes.len()).rev() {
            checkpoint();
            field.mul_slice(&mut coeffs, &self.nodes);
            coeffs
                .iter_mut()
                .for_each(|c| *c = field.add(*c, self.product[k + 1]));
            visit(k, &coeffs);
        }
    }

    /// The coefficients of the polynomial with these values at the nodes.
    pub fn interpolate(&self, values: &[u64], field: &Field) -> Vec<u64> {
        let (mut weights, mut result) = (values.to_vec(), vec![0; values.len()]);
        field.mul_slice(&mut weights, &self.scales);
        self.for_each_power(field, |k, coeffs| {
            let mut terms = weights.clone();
            field.mul_slice(&mut terms, coeffs);
            result[k] = terms.into_iter().fold(0, |sum, term| field.add(sum, term));
        });
        result
    }

    /// The weights cᵢ with Σ cᵢ nodeᵢᵏ⁺¹ = `sums[k]`.
    pub(super) fn weights(&self, sums: &[u64], field: &Field) -> Vec<u64> {
        let mut weights = self.nodes.clone();
        field.invert_slice(&mut weights);
        field.mul_slice(&mut weights, &self.scales);
        let mut totals = vec![0; weights.len()];
        self.for_each_power(field, |k, coeffs| {
            field.add_scaled_slice(&mut totals, coeffs, sums[k]);
        });
        field.mul_slice(&mut weights, &totals);
        weights
    }
}
