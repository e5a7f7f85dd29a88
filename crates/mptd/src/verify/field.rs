//! Schoolbook polynomials modulo a prime drawn at run time. The solver uses none of this.

use std::hash::{BuildHasher, RandomState};

use poly_core::work::checkpoint;
use poly_core::{Integer, MultiPoly};

/// Coefficients, lowest power first, with no zero at the top.
pub(super) type DensePoly = Vec<u64>;

/// Primes are drawn from between 2^`PRIME_BITS` and twice that.
pub(super) const PRIME_BITS: f64 = 61.0;

/// The chance that a random prime and a random point make zero of a nonzero integer polynomial of
/// this total `degree`, whose coefficients have at most `bits` bits.
///
/// A coefficient has at most bits / 61 prime factors among the more than 2^55 primes that may be
/// drawn. Modulo any other, the Schwartz-Zippel lemma leaves degree / 2^61.
pub(super) fn vanishing_probability(degree: f64, bits: f64) -> f64 {
    bits / PRIME_BITS / 55_f64.exp2() + degree / PRIME_BITS.exp2()
}

/// The bits in the sum of the absolute values of the coefficients.
pub(super) fn norm_bits(poly: &MultiPoly) -> f64 {
    let norm: Integer = poly.terms().map(|(_, c)| c.clone().abs()).sum();
    norm.significant_bits().into()
}

/// 64 bits that no input can foresee: each `RandomState` has new keys, which descend from the
/// operating system's generator.
pub(super) fn random_word() -> u64 {
    RandomState::new().hash_one(0_u8)
}

/// The integers modulo a prime below 2^62.
#[derive(Clone, Copy, Debug)]
pub(super) struct RandomField(u64);

impl RandomField {
    /// A uniform choice among the primes of 62 bits.
    pub(super) fn draw() -> Self {
        loop {
            let candidate = random_word() >> 2 | 1 << 61 | 1;
            if machine_prime::is_prime(candidate) {
                return Self(candidate);
            }
        }
    }

    /// A uniform choice among the elements.
    pub(super) fn random(self) -> u64 {
        loop {
            let candidate = random_word() >> 2;
            if candidate < self.0 {
                return candidate;
            }
        }
    }

    pub(super) fn reduce(self, n: &Integer) -> u64 {
        n.clone().modulo(&self.0.into()).to_u64_wrapping()
    }

    /// The terms of `poly`, with their coefficients reduced.
    pub(super) fn terms(self, poly: &MultiPoly) -> Vec<(&[u32], u64)> {
        poly.terms().map(|(e, c)| (e, self.reduce(c))).collect()
    }

    pub(super) fn add(self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.0))
    }

    pub(super) fn neg(self, a: u64) -> u64 {
        if a == 0 { 0 } else { self.0 - a }
    }

    pub(super) fn mul(self, a: u64, b: u64) -> u64 {
        (u128::from(a) * u128::from(b) % u128::from(self.0)) as u64
    }

    pub(super) fn pow(self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rfold(1, |power, bit| {
            let factor = if exponent >> bit & 1 == 1 { base } else { 1 };
            self.mul(self.mul(power, power), factor)
        })
    }

    /// The inverse of a nonzero element, by Euclid's algorithm.
    pub(super) fn inverse(self, a: u64) -> u64 {
        let (mut old, mut new) = ((self.0 as i64, 0), (a as i64, 1));
        while new.0 != 0 {
            let q = old.0 / new.0;
            (old, new) = (new, (old.0 - q * new.0, old.1 - q * new.1));
        }
        old.1.rem_euclid(self.0 as i64) as u64
    }

    /// The inverses of 1, ..., n, each at its own index.
    pub(super) fn inverses(self, n: usize) -> Vec<u64> {
        let mut inverses = vec![0, 1];
        for i in 2..=n as u64 {
            inverses.push(self.mul(self.0 - self.0 / i, inverses[(self.0 % i) as usize]));
        }
        inverses
    }

    /// Multiplication by a fixed `factor`, with Shoup's precomputed quotient.
    pub(super) fn multiplier(self, factor: u64) -> impl Fn(u64) -> u64 {
        let ratio = ((u128::from(factor) << 64) / u128::from(self.0)) as u64;
        move |b| {
            let quotient = ((u128::from(ratio) * u128::from(b)) >> 64) as u64;
            let rest = (factor.wrapping_mul(b)).wrapping_sub(quotient.wrapping_mul(self.0));
            rest.min(rest.wrapping_sub(self.0))
        }
    }

    /// Adds `factor` times `source` to `target`.
    pub(super) fn add_multiple(self, target: &mut [u64], factor: u64, source: &[u64]) {
        if factor == 0 {
            return;
        }
        if source.len() > 256 {
            checkpoint();
        }
        let times = self.multiplier(factor);
        (target.iter_mut().zip(source)).for_each(|(a, &b)| *a = self.add(*a, times(b)));
    }

    /// a + factor b.
    pub(super) fn combine(self, mut a: DensePoly, factor: u64, b: &[u64]) -> DensePoly {
        a.resize(a.len().max(b.len()), 0);
        self.add_multiple(&mut a, factor, b);
        trim(a)
    }

    /// a - b.
    pub(super) fn difference(self, a: DensePoly, b: &[u64]) -> DensePoly {
        self.combine(a, self.neg(1), b)
    }

    pub(super) fn product(self, a: &[u64], b: &[u64]) -> DensePoly {
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        let mut product = vec![0; a.len() + b.len()];
        for (i, &c) in short.iter().enumerate() {
            self.add_multiple(&mut product[i..], c, long);
        }
        trim(product)
    }

    pub(super) fn derivative(self, a: &[u64]) -> DensePoly {
        (1..a.len()).map(|i| self.mul(i as u64, a[i])).collect()
    }

    /// The quotient and the remainder by a nonzero `b`.
    pub(super) fn divide(self, mut a: DensePoly, b: &[u64]) -> (DensePoly, DensePoly) {
        let top = b.len() - 1;
        let mut quotient = vec![0; a.len().saturating_sub(top)];
        let inverse = self.inverse(b[top]);
        for i in (0..quotient.len()).rev() {
            quotient[i] = self.mul(a[i + top], inverse);
            self.add_multiple(&mut a[i..], self.neg(quotient[i]), b);
        }
        (quotient, trim(a))
    }

    pub(super) fn remainder(self, a: DensePoly, b: &[u64]) -> DensePoly {
        self.divide(a, b).1
    }

    pub(super) fn gcd(self, mut a: DensePoly, mut b: DensePoly) -> DensePoly {
        while !b.is_empty() {
            a = self.remainder(a, &b);
            std::mem::swap(&mut a, &mut b);
        }
        a
    }

    /// The multiple of a nonzero `a` with the leading coefficient 1.
    pub(super) fn monic(self, a: &[u64]) -> DensePoly {
        self.combine(Vec::new(), self.inverse(a[a.len() - 1]), a)
    }

    /// gcd(a, a'), which has each root of `a` once less.
    pub(super) fn repeated_part(self, a: DensePoly) -> DensePoly {
        self.gcd(self.derivative(&a), a)
    }

    /// `a` without any root of `b`.
    pub(super) fn without(self, mut a: DensePoly, mut b: DensePoly) -> DensePoly {
        while a.len() > 1 && b.len() != 1 {
            let shared = self.gcd(b, a.clone());
            a = self.divide(a, &shared).0;
            b = self.product(&shared, &shared);
        }
        a
    }

    /// A random root of a nonconstant `a`, if it has one. Those r for which r + c is a square are the
    /// roots of (x + c)^((prime - 1) / 2) - 1, and a random c separates any two (Cantor and Zassenhaus).
    pub(super) fn root(self, a: DensePoly) -> Option<u64> {
        let power = |base: &[u64], exponent: u64, modulus: &[u64]| {
            (0..u64::BITS).rfold(vec![1], |power, bit| {
                let factor = if exponent >> bit & 1 == 1 { base } else { &[1] };
                self.remainder(self.product(&self.product(&power, &power), factor), modulus)
            })
        };
        let mut roots = self.gcd(self.difference(power(&[0, 1], self.0, &a), &[0, 1]), a);
        while roots.len() > 2 {
            let half = power(&[self.random(), 1], self.0 / 2, &roots);
            let squares = self.gcd(self.difference(half, &[1]), roots.clone());
            if squares.len() > 1 {
                roots = squares;
            }
        }
        (roots.len() == 2).then(|| self.neg(self.monic(&roots)[0]))
    }

    /// The inverse of `a` modulo a nonconstant `modulus`, when they are coprime.
    pub(super) fn inverse_modulo(self, a: DensePoly, modulus: &[u64]) -> Option<DensePoly> {
        let mut old = (modulus.to_vec(), Vec::new());
        let mut new = (self.remainder(a, modulus), vec![1]);
        while new.0.len() > 1 {
            let (quotient, rest) = self.divide(old.0, &new.0);
            let cofactor = self.difference(old.1, &self.product(&quotient, &new.1));
            (old, new) = (new, (rest, cofactor));
        }
        Some(self.combine(Vec::new(), self.inverse(*new.0.first()?), &new.1))
    }

    /// The resultant, by Euclid's algorithm.
    pub(super) fn resultant(self, mut a: DensePoly, mut b: DensePoly) -> u64 {
        if a.is_empty() || b.is_empty() {
            return 0;
        }
        let mut value = 1;
        while b.len() > 1 {
            let (m, n) = (a.len() - 1, b.len() - 1);
            a = self.remainder(a, &b);
            if a.is_empty() {
                return 0;
            }
            value = self.mul(value, self.pow(b[n], (m + 1 - a.len()) as u64));
            value = if m * n % 2 == 1 {
                self.neg(value)
            } else {
                value
            };
            std::mem::swap(&mut a, &mut b);
        }
        self.mul(value, self.pow(b[0], a.len() as u64 - 1))
    }

    /// The polynomial with `values` at 0, 1, 2, ..., by Newton's forward differences.
    pub(super) fn interpolate(self, mut values: Vec<u64>) -> DensePoly {
        let inverses = self.inverses(values.len());
        let (mut sum, mut falling, mut scale) = (Vec::new(), vec![1], 1);
        for k in 0..values.len() {
            sum = self.combine(sum, self.mul(values[k], scale), &falling);
            for i in (k + 1..values.len()).rev() {
                values[i] = self.add(values[i], self.0 - values[i - 1]);
            }
            falling = self.product(&falling, &[self.neg(k as u64), 1]);
            scale = self.mul(scale, inverses[k + 1]);
        }
        sum
    }
}

pub(super) fn trim(mut a: DensePoly) -> DensePoly {
    while a.last() == Some(&0) {
        a.pop();
    }
    a
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_resultant_is_the_product_of_the_differences_of_roots() {
        let field = RandomField::draw();
        for seed in poly_core::internal::seeds(50) {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut roots = || Vec::from_iter((0..rng.usize(0..6)).map(|_| rng.u64(0..30)));
            let (left, right) = (roots(), roots());
            let expand = |roots: &[u64]| {
                let times = |p: DensePoly, &r: &u64| field.product(&p, &[field.neg(r), 1]);
                roots.iter().fold(vec![1], times)
            };
            let expected = (left
                .iter()
                .flat_map(|&a| right.iter().map(move |&b| (a, b))))
            .fold(1, |p, (a, b)| field.mul(p, field.add(a, field.neg(b))));
            let found = field.resultant(expand(&left), expand(&right));
            assert_eq!(found, expected, "seed {seed}, {field:?}");
        }
    }

    #[test]
    fn a_root_is_found_exactly_when_there_is_one() {
        for _ in 0..20 {
            let field = RandomField::draw();
            let cubic = field.product(&[field.neg(2), 1], &[35, field.neg(12), 1]);
            assert!(
                [2, 5, 7].map(Some).contains(&field.root(cubic)),
                "{field:?}"
            );
            let squares = field.root(vec![1, 0, 1]).map(|i| field.mul(i, i));
            assert_eq!(
                squares,
                (field.0 % 4 == 1).then_some(field.0 - 1),
                "{field:?}"
            );
        }
    }

    #[test]
    fn interpolation_recovers_a_cubic() {
        let values = (0..6).map(|t| 2 * t * t * t + 5 * t + 7).collect();
        assert_eq!(RandomField::draw().interpolate(values), [7, 5, 0, 2]);
    }
}
