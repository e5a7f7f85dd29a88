//! Squarefree decomposition over a prime field.

use super::{Field, ModPoly};
use crate::work;

impl ModPoly {
    /// Whether no square of a polynomial divides it.
    pub fn is_squarefree(&self, field: &Field) -> bool {
        self.gcd(&self.derivative(field), field).len() == 1
    }

    /// The monic, squarefree, coprime `a_e` of positive degree with `self = c prod a_e^e`, by
    /// rising `e` (Yun). The degree must be below the prime.
    pub fn squarefree(&self, field: &Field) -> Vec<(Self, usize)> {
        let mut factors = Vec::new();
        if self.is_constant() {
            return factors;
        }
        let derivative = self.derivative(field);
        let common = self.gcd(&derivative, field);
        if common.is_constant() {
            return vec![(self.clone().monic(field), 1)];
        }
        // weights / rest is the sum of (e - done) a_e' / a_e over the factors that are left.
        let (mut rest, mut weights) = (self.div(&common, field), derivative.div(&common, field));
        let mut done = 0;
        while !rest.is_constant() {
            work::checkpoint();
            let slope = rest.derivative(field);
            // The leading coefficients give the mean of e - done, which is often every e - done.
            let mean = field.mul(weights.leading(), field.inv(slope.leading()));
            if slope.clone().scale(mean, field) == weights {
                factors.push((rest.monic(field), done + mean as usize));
                break;
            }
            done += 1;
            weights = weights.sub(&slope, field);
            let factor = rest.gcd(&weights, field);
            if !factor.is_constant() {
                (rest, weights) = (rest.div(&factor, field), weights.div(&factor, field));
                factors.push((factor, done));
            }
        }
        factors
    }
}
