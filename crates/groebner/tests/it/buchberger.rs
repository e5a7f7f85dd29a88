//! Buchberger's algorithm modulo a prime, in the degree reverse lexicographic order. It is the plain
//! twin of F4.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use poly_core::internal::Field;
use poly_core::{MultiPoly, work};

/// One exponent for each variable, least variable first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Exponents(pub Vec<u32>);

/// Nonzero residues by their monomials.
pub type Polynomial = BTreeMap<Exponents, u64>;

impl Exponents {
    /// The total degree.
    pub fn degree(&self) -> u64 {
        self.0.iter().map(|&e| u64::from(e)).sum()
    }

    /// Whether this monomial divides the other.
    pub fn divides(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| a <= b)
    }

    /// Combines the exponents of each variable.
    pub fn zip(&self, other: &Self, each: impl Fn(u32, u32) -> u32) -> Self {
        Self(
            self.0
                .iter()
                .zip(&other.0)
                .map(|(&a, &b)| each(a, b))
                .collect(),
        )
    }
}

impl Ord for Exponents {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.degree().cmp(&other.degree())).then_with(|| other.0.cmp(&self.0))
    }
}

impl PartialOrd for Exponents {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The image of an integer polynomial in the first `variables` variables.
pub fn image(poly: &MultiPoly, variables: usize, field: &Field) -> Polynomial {
    let padded = |e: &[u32]| Exponents((0..variables).map(|i| *e.get(i).unwrap_or(&0)).collect());
    let terms = poly.terms().map(|(e, c)| (padded(e), field.reduce(c)));
    terms.filter(|term| term.1 != 0).collect()
}

/// The leading monomial of a polynomial that is not zero.
pub fn lead(poly: &Polynomial) -> &Exponents {
    poly.keys().next_back().expect("the polynomial is not zero")
}

/// Adds `factor` times `shift` times `poly` to `sum`.
pub fn add_multiple(
    sum: &mut Polynomial,
    factor: u64,
    shift: &Exponents,
    poly: &Polynomial,
    field: &Field,
) {
    for (monomial, &c) in poly {
        let monomial = monomial.zip(shift, |a, b| a + b);
        let value = field.add(sum.remove(&monomial).unwrap_or(0), field.mul(factor, c));
        if value != 0 {
            sum.insert(monomial, value);
        }
    }
}

/// The remainder on division by monic polynomials.
pub fn normal_form(mut poly: Polynomial, basis: &[Polynomial], field: &Field) -> Polynomial {
    let mut remainder = Polynomial::new();
    while let Some((monomial, &c)) = poly.last_key_value() {
        work::checkpoint();
        match basis.iter().find(|g| lead(g).divides(monomial)) {
            Some(g) => {
                let shift = monomial.zip(lead(g), |a, b| a - b);
                add_multiple(&mut poly, field.neg(c), &shift, g, field);
            }
            None => remainder.extend(poly.pop_last()),
        }
    }
    remainder
}

/// The reduced basis, by ascending leading monomial.
pub fn basis(generators: Vec<Polynomial>, field: &Field) -> Vec<Polynomial> {
    let (mut basis, mut waiting) = (Vec::<Polynomial>::new(), generators);
    let mut pairs: Vec<(Exponents, usize, usize)> = Vec::new();
    loop {
        let poly = if let Some(poly) = waiting.pop() {
            poly
        } else if let Some((lcm, i, j)) = pairs.pop() {
            let mut difference = Polynomial::new();
            for (factor, g) in [(1, &basis[i]), (field.neg(1), &basis[j])] {
                let shift = lcm.zip(lead(g), |a, b| a - b);
                add_multiple(&mut difference, factor, &shift, g, field);
            }
            difference
        } else {
            return reduced(basis, field);
        };
        let mut poly = normal_form(poly, &basis, field);
        let Some(scale) = poly.values().next_back().map(|&c| field.inv(c)) else {
            continue;
        };
        poly.values_mut().for_each(|c| *c = field.mul(*c, scale));
        // Buchberger's two criteria: chains, and coprime leading monomials.
        let lcm_with = |i: usize| lead(&basis[i]).zip(lead(&poly), u32::max);
        pairs.retain(|(lcm, i, j)| {
            !lead(&poly).divides(lcm) || lcm_with(*i) == *lcm || lcm_with(*j) == *lcm
        });
        let lcms = Vec::from_iter((0..basis.len()).map(lcm_with));
        for (i, lcm) in lcms.iter().enumerate() {
            let covers =
                |(j, other): (usize, &Exponents)| other.divides(lcm) && (other != lcm || j < i);
            let coprime = lcm.degree() == lead(&basis[i]).degree() + lead(&poly).degree();
            if !coprime && !lcms.iter().enumerate().any(covers) {
                pairs.push((lcm.clone(), i, basis.len()));
            }
        }
        pairs.sort_by(|a, b| b.cmp(a));
        basis.push(poly);
    }
}

fn reduced(mut basis: Vec<Polynomial>, field: &Field) -> Vec<Polynomial> {
    basis.sort_by(|a, b| lead(a).cmp(lead(b)));
    let mut minimal: Vec<Polynomial> = Vec::new();
    for poly in basis {
        if !minimal.iter().any(|g| lead(g).divides(lead(&poly))) {
            minimal.push(normal_form(poly, &minimal, field));
        }
    }
    minimal
}
