//! Greatest common divisors, contents and squarefree parts.

use std::collections::BTreeMap;

use super::{Monomial, MultiPoly, zippel};
use crate::work::checkpoint;
use crate::{BiPoly, UniPoly};

/// Up to this many slots of its box for each term, a bivariate polynomial goes to the dense gcd,
/// whose memory follows the box.
const DENSE_SLOTS_PER_TERM: usize = 1024;

impl MultiPoly {
    /// The greatest common divisor over the integers, with a positive leading coefficient. That of
    /// two zeros is zero.
    ///
    /// A few images modulo a prime settle a coprime pair. Otherwise the gcd is interpolated term by
    /// term, and exact division proves it. Images are dense in one variable, so time and
    /// memory grow at least linearly with the degree.
    ///
    /// ```
    /// use poly_core::MultiPoly;
    ///
    /// let [x, y, z] = [0, 1, 2].map(MultiPoly::variable);
    /// let common = &x * &z - &y;
    /// assert_eq!((&common * (&z + &x)).gcd(&(&common * (&z + &y))), common);
    /// ```
    #[must_use]
    pub fn gcd(&self, other: &Self) -> Self {
        let content = (self.signed_integer_content()).gcd(&other.signed_integer_content());
        gcd(self, other) * &content
    }

    /// The gcd of the coefficients in the main variable, with a positive leading coefficient. That
    /// of a constant is its absolute value.
    #[must_use]
    pub fn content(&self) -> Self {
        let integer = self.signed_integer_content().abs();
        if self.has_constant_initial() {
            return Self::constant(integer);
        }
        gcd_of_all(self.nonzero_coeffs(self.main_variable().unwrap_or(0))) * &integer
    }

    /// The squarefree, coprime, primitive polynomials aₑ of positive degree such that this one is a
    /// constant times ∏ aₑᵉ, each with its e, by rising e. A constant has none.
    ///
    /// ```
    /// use poly_core::MultiPoly;
    ///
    /// let [x, y, z] = [0, 1, 2].map(MultiPoly::variable);
    /// let f = (&x * (&z - &y)).pow(2) * (&y + &z);
    /// assert_eq!(f.squarefree(), [(&y + &z, 1), (&x * (&z - &y), 2)]);
    /// ```
    pub fn squarefree(&self) -> Vec<(Self, usize)> {
        let mut parts = BTreeMap::new();
        for (part, exponent) in self.squarefree_by_variable() {
            *parts.entry(exponent).or_insert_with(Self::one) *= part;
        }
        parts.into_iter().map(|(e, part)| (part, e)).collect()
    }

    /// As [`squarefree`](Self::squarefree), but split further: each part is primitive in its main
    /// variable, and a variable that divides this polynomial is a part of its own.
    #[doc(hidden)]
    pub fn squarefree_by_variable(&self) -> Vec<(Self, usize)> {
        let (monomial, rest) = self.split_monomial();
        let powers = monomial
            .exponents()
            .iter()
            .enumerate()
            .filter(|(_, e)| **e > 0);
        let mut parts: Vec<_> = powers
            .map(|(v, &e)| (Self::variable(v), e as usize))
            .collect();
        let mut rest = rest.into_primitive();
        while let Some(main) = rest.main_variable() {
            let content = rest.content();
            parts.extend(yun(rest.exact_div(&content), main));
            rest = content;
        }
        parts
    }

    /// Whether the greatest term is a power of one variable, which every factor then involves.
    fn has_constant_initial(&self) -> bool {
        let greatest = self.terms.first().map(|(m, _)| m.exponents());
        greatest.is_some_and(|e| e.iter().rev().skip(1).all(|&e| e == 0))
    }

    fn nonzero_coeffs(&self, variable: usize) -> Vec<Self> {
        let mut coeffs: BTreeMap<u32, Self> = BTreeMap::new();
        for (m, c) in &self.terms {
            let term = (m.with(variable, 0), c.clone());
            coeffs.entry(m.get(variable)).or_default().terms.push(term);
        }
        coeffs.into_values().collect()
    }

    /// The greatest monomial that divides every term.
    fn least_monomial(&self) -> Monomial {
        let mut least = self
            .terms
            .last()
            .map(|(m, _)| m.clone())
            .unwrap_or_default();
        for (m, _) in &self.terms {
            if least.len() == 0 {
                break;
            }
            least = least.gcd(m);
        }
        least
    }

    fn split_monomial(&self) -> (Monomial, Self) {
        let least = self.least_monomial();
        let rest = self.exact_div(&Self::monomial(least.clone()));
        (least, rest)
    }
}

/// The gcd, scaled to coprime integers with a positive leading coefficient.
fn gcd(a: &MultiPoly, b: &MultiPoly) -> MultiPoly {
    checkpoint();
    if a.is_zero() || a == b {
        return b.primitive();
    }
    if b.is_zero() {
        return a.primitive();
    }
    if a.is_constant() || b.is_constant() {
        return MultiPoly::one();
    }
    let (m, n) = (a.least_monomial(), b.least_monomial());
    if m.len() + n.len() > 0 {
        return gcd(&a.split_monomial().1, &b.split_monomial().1) * MultiPoly::monomial(m.gcd(&n));
    }
    let variables = a.variables_with(b);
    let lacking = |&&v: &&usize| a.degree(v) == Some(0) || b.degree(v) == Some(0);
    match variables.iter().rev().find(lacking) {
        Some(&variable) => gcd_free_of(a, b, variable),
        None if variables.last() == Some(&(variables.len() - 1)) => gcd_in_all_variables(a, b),
        None => {
            gcd_in_all_variables(&a.gather(&variables), &b.gather(&variables)).scatter(&variables)
        }
    }
}

/// The gcd of two polynomials in which each variable up to the main one occurs.
fn gcd_in_all_variables(a: &MultiPoly, b: &MultiPoly) -> MultiPoly {
    if let (Ok(a), Ok(b)) = (UniPoly::try_from(a), UniPoly::try_from(b)) {
        return a.primitive_gcd(&b).into();
    }
    let main = a.main_variable().unwrap_or(0);
    let degree = zippel::degree_bound(a, b, main);
    if degree == 0 {
        return gcd_free_of(a, b, main);
    }
    for (divisor, multiple) in [(a, b), (b, a)] {
        if divisor.degree(main) == Some(degree) {
            let divisor = divisor.primitive();
            if multiple.checked_div(&divisor).is_some() {
                return divisor;
            }
        }
    }
    let dense = |poly: &MultiPoly| {
        let slots = poly
            .degrees()
            .into_iter()
            .fold(1usize, |n, d| n.saturating_mul(d + 1));
        slots <= DENSE_SLOTS_PER_TERM * poly.terms.len()
    };
    if dense(a)
        && dense(b)
        && let (Ok(a), Ok(b)) = (BiPoly::try_from(a), BiPoly::try_from(b))
    {
        return a.gcd(&b).into_primitive().into();
    }
    let (a_content, b_content) = (a.content(), b.content());
    let (a, b) = (a.exact_div(&a_content), b.exact_div(&b_content));
    zippel::gcd(&a, &b, &gcd(&a.initial(), &b.initial())) * gcd(&a_content, &b_content)
}

/// The gcd when it is known to lack `variable`, and so divides each coefficient in it.
fn gcd_free_of(a: &MultiPoly, b: &MultiPoly, variable: usize) -> MultiPoly {
    let is_monic =
        |poly: &MultiPoly| poly.main_variable() == Some(variable) && poly.has_constant_initial();
    if is_monic(a) || is_monic(b) {
        return MultiPoly::one();
    }
    let mut coeffs = a.nonzero_coeffs(variable);
    coeffs.extend(b.nonzero_coeffs(variable));
    gcd_of_all(coeffs)
}

fn gcd_of_all(mut polys: Vec<MultiPoly>) -> MultiPoly {
    polys.sort_by_key(|poly| poly.terms.len());
    (polys.iter()).fold(MultiPoly::zero(), |common, poly| gcd(&common, poly))
}

/// Yun's squarefree parts of a polynomial that is primitive in its `main` variable.
fn yun(poly: MultiPoly, main: usize) -> Vec<(MultiPoly, usize)> {
    if poly.degree(main) == Some(1) {
        return vec![(poly, 1)];
    }
    if let Ok(dense) = UniPoly::try_from(&poly) {
        let parts = dense.squarefree().into_iter();
        return parts.map(|(part, e)| (part.into(), e)).collect();
    }
    // At exponent e, `rest` is the product of the aᵢ with i ≥ e, and `weighted` is
    // Σ (i − e) aᵢ′ rest / aᵢ. The round for e = 0 only takes out the repeated factors.
    let (mut weighted, mut rest) = (poly.derivative(main), poly);
    let mut parts = Vec::new();
    for exponent in 0.. {
        if rest.is_constant() {
            break;
        }
        let part = gcd(&rest, &weighted);
        if exponent == 0 && part.is_constant() {
            return vec![(rest, 1)];
        }
        rest = rest.exact_div(&part);
        weighted = weighted.exact_div(&part) - rest.derivative(main);
        if exponent > 0 && !part.is_constant() {
            parts.push((part, exponent));
        }
    }
    parts
}
