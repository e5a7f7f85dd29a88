//! Factors in x over a number field, from those of a norm (Trager).

use std::collections::BTreeSet;

use poly_core::internal::Field;
use poly_core::{Integer, work};

use super::{AlgPoly, NumberField, Place};

/// So many places are asked for a quick proof that a polynomial is irreducible.
const PATTERNS: usize = 10;

impl NumberField {
    /// The monic, irreducible factors of a squarefree `a`.
    ///
    /// Once a shift of x has made the norm squarefree, they are the gcds with its factors over Q.
    pub(crate) fn factors(&self, a: &AlgPoly) -> Vec<AlgPoly> {
        if self.is_rational() {
            let factors = a.coordinates().factor().into_iter();
            return factors.map(|(factor, _)| factor.into()).collect();
        }
        let (n, degree) = (self.degree(), a.degree());
        if degree < 2 || self.is_surely_irreducible(a) {
            return Vec::from_iter((degree > 0).then(|| a.monic()));
        }
        let bits = n as f64 * (f64::from(a.bits()) + 4.0 * degree as f64);
        work::reserve(((n * degree * self.products.len()) as f64 * (48.0 + bits / 2.0)) as u64);
        let shifted = |a: AlgPoly, by: &AlgPoly| a.in_y().shifted(by).transpose().row(0);
        let mut weight = Integer::new();
        loop {
            let weighted = |sum: AlgPoly, level: usize| &(sum + self.integral(level)) * &weight;
            let shift = (0..self.levels.len()).fold(AlgPoly::default(), weighted);
            let moved = shifted(a.clone(), &shift);
            let norm = moved.conjugates().1;
            if norm.degree() == Some(n * degree) && matches!(norm.squarefree()[..], [(_, 1)]) {
                let (back, factors) = (AlgPoly::default() - shift, norm.factor().into_iter());
                let gcds = factors.map(|(factor, _)| moved.gcd(&factor.into()));
                return gcds.map(|gcd| shifted(gcd, &back).monic()).collect();
            }
            weight += 1;
        }
    }

    /// Whether some places leave no degree for a proper factor. At each it is a sum of the degrees of
    /// the factors there.
    fn is_surely_irreducible(&self, a: &AlgPoly) -> bool {
        let degree = a.degree();
        let pattern = |field: Field| {
            let values = [self.embeddings(&field, false)?.pop()?];
            let image = a.at(Place::linear(&field, &values)).monic(&field);
            (image.degree() == Some(degree) && image.is_squarefree(&field))
                .then(|| image.factors(&field))
        };
        let mut possible = BTreeSet::from_iter(1..degree);
        let fields = (0..PATTERNS * self.degree()).map(Field::nth);
        fields.filter_map(pattern).take(PATTERNS).any(|factors| {
            let mut sums = BTreeSet::from([0]);
            for factor in factors {
                sums.extend(Vec::from_iter(
                    sums.iter().map(|sum| sum + factor.len() - 1),
                ));
            }
            possible.retain(|degree| sums.contains(degree));
            possible.is_empty()
        })
    }
}
