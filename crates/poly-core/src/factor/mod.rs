//! Factoring in Z\[x\].
//!
//! Degree patterns modulo a few primes prove most irreducible polynomials so. Otherwise the factors
//! modulo one prime are lifted, and van Hoeij's lattice says which of them belong together.

mod compose;
mod cyclotomic;
mod hensel;
mod knapsack;
mod lattice;
mod local;
mod patterns;
mod recombine;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

use rug::Integer;

pub use patterns::is_surely_irreducible_above;

use crate::{UniPoly, work};

/// Below this degree, lifting is as quick as asking whether a root is a power.
const LEAST_CAPELLI_DEGREE: usize = 16;

impl UniPoly {
    /// The irreducible factors of positive degree, with their exponents. Each is primitive with a
    /// positive leading coefficient, so their product is [`primitive`](Self::primitive). Constants,
    /// zero among them, have none.
    ///
    /// Factors come by rising degree, and linear ones by rising root. The result is proven.
    ///
    /// ```
    /// use poly_core::UniPoly;
    ///
    /// let poly = |coeffs: &[i32]| UniPoly::new(coeffs.iter().map(|&c| c.into()).collect());
    /// let (linear, quadratic) = (poly(&[-1, 2]), poly(&[1, 0, 1]));
    /// let product = linear.pow(3) * &quadratic;
    /// assert_eq!(product.factor(), [(linear, 3), (quadratic, 1)]);
    /// ```
    pub fn factor(&self) -> Vec<(Self, usize)> {
        let mut factors = Vec::new();
        for (part, exponent) in self.squarefree() {
            factors.extend(irreducibles(part).into_iter().map(|f| (f, exponent)));
        }
        factors.sort_by(|a, b| order(&a.0, &b.0));
        factors
    }
}

/// By degree, and then by the falling coefficients of the monic multiples, the greater first.
fn order(a: &UniPoly, b: &UniPoly) -> Ordering {
    fn scaled<'a>(f: &'a UniPoly, by: &'a UniPoly) -> impl Iterator<Item = Integer> + 'a {
        f.coeffs()
            .iter()
            .rev()
            .map(|c| (c * &by.coeffs()[degree(by)]).into())
    }
    degree(a)
        .cmp(&degree(b))
        .then_with(|| scaled(b, a).cmp(scaled(a, b)))
}

fn degree(f: &UniPoly) -> usize {
    f.degree().unwrap_or(0)
}

/// The factors of a primitive, squarefree `f`. So it is for every `f` in this module.
fn irreducibles(mut f: UniPoly) -> Vec<UniPoly> {
    let mut factors = Vec::new();
    if f.coeffs()[0].is_zero() {
        factors.push(UniPoly::x());
        f = UniPoly::new(f.coeffs()[1..].to_vec());
    }
    factors.extend(cyclotomic::remove(&mut f));
    if !f.is_constant() {
        factors.extend(by_deflation(&f));
    }
    factors
}

/// If f(x) = g(x^k), the factors of g split f at a fraction of the cost. Here f(0) is not zero,
/// and the least such k is a prime.
fn by_deflation(f: &UniPoly) -> Vec<UniPoly> {
    let is_stride = |&k: &usize| {
        let mut terms = f.coeffs().iter().enumerate();
        degree(f).is_multiple_of(k) && terms.all(|(i, c)| i % k == 0 || c.is_zero())
    };
    let Some(stride) = (2..=degree(f)).find(is_stride) else {
        return by_lifting(f);
    };
    let parts = by_deflation(&UniPoly::new(
        f.coeffs().iter().step_by(stride).cloned().collect(),
    ));
    let nanos = 1000 * (degree(f) / parts.len()).pow(2) as u64;
    let factors = work::map(parts.len(), nanos, |i| {
        let mut coeffs = vec![Integer::new(); degree(&parts[i]) * stride + 1];
        for (to, from) in coeffs.iter_mut().step_by(stride).zip(parts[i].coeffs()) {
            to.clone_from(from);
        }
        let inflated = UniPoly::new(coeffs);
        let is_large = degree(&inflated) >= LEAST_CAPELLI_DEGREE;
        match is_large && patterns::is_surely_irreducible_in_power(&parts[i], stride) {
            true => vec![inflated],
            false => by_lifting(&inflated),
        }
    });
    factors.concat()
}

fn by_lifting(f: &UniPoly) -> Vec<UniPoly> {
    match patterns::best_splitting(f) {
        None => vec![f.clone()],
        Some((field, local)) => recombine::factors(f.clone(), local, &field),
    }
}
