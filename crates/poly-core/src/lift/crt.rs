//! Chinese remaindering on a product tree.

use rug::{Complete, Integer};

use crate::modular::Field;
use crate::{thresholds::CRT_LEAF, work};

/// Combines residues modulo fixed, distinct primes. Quasi-linear in the size of their product.
#[derive(Debug)]
pub struct Crt {
    fields: Vec<Field>,
    /// For each prime, the inverse of the product of the others.
    weights: Vec<u64>,
    root: Node,
    half: Integer,
}

#[derive(Debug)]
struct Node {
    product: Integer,
    below: Below,
}

#[derive(Debug)]
enum Below {
    /// For each prime of the leaf, the product of the leaf's others.
    Cofactors(Vec<Integer>),
    Halves(Box<[Node; 2]>),
}

impl Node {
    fn new(primes: &[u64]) -> Self {
        if primes.len() <= CRT_LEAF {
            let product = primes
                .iter()
                .fold(Integer::from(1), |product, &p| product * p);
            let cofactors = primes.iter().map(|&p| (&product / p).complete()).collect();
            let below = Below::Cofactors(cofactors);
            return Self { product, below };
        }
        let (low, high) = primes.split_at(primes.len() / 2);
        let halves = [Self::new(low), Self::new(high)];
        Self {
            product: (&halves[0].product * &halves[1].product).complete(),
            below: Below::Halves(Box::new(halves)),
        }
    }

    /// Appends the weights of this node's primes. `outside` stands for the product of all others.
    fn weigh(&self, outside: &Integer, fields: &[Field], weights: &mut Vec<u64>) {
        work::checkpoint();
        match &self.below {
            Below::Cofactors(cofactors) => {
                for (cofactor, field) in cofactors.iter().zip(fields) {
                    weights
                        .push(field.inv(field.mul(field.reduce(outside), field.reduce(cofactor))));
                }
            }
            Below::Halves(halves) => {
                let (low, high) = fields.split_at(fields.len() / 2);
                for (i, fields) in [low, high].into_iter().enumerate() {
                    let outside =
                        (outside * &halves[1 - i].product).complete() % &halves[i].product;
                    halves[i].weigh(&outside, fields, weights);
                }
            }
        }
    }

    /// The sum of each digit times the product of this node's other primes.
    fn combine(&self, digits: &[u64]) -> Integer {
        let mut sum = Integer::with_capacity(self.product.significant_bits() as usize + 128);
        match &self.below {
            Below::Cofactors(cofactors) => {
                for (cofactor, &digit) in cofactors.iter().zip(digits) {
                    sum += cofactor * digit;
                }
            }
            Below::Halves(halves) => {
                let (low, high) = digits.split_at(digits.len() / 2);
                sum += &halves[0].combine(low) * &halves[1].product;
                sum += &halves[1].combine(high) * &halves[0].product;
            }
        }
        sum
    }
}

impl Crt {
    /// Prepares for `primes`, which are distinct, odd and below 2^50.
    pub fn new(primes: &[u64]) -> Self {
        let fields: Vec<Field> = primes.iter().map(|&p| Field::new(p)).collect();
        let root = Node::new(primes);
        let mut weights = Vec::with_capacity(primes.len());
        root.weigh(&Integer::from(1), &fields, &mut weights);
        let half = (&root.product >> 1u32).complete();
        Self {
            fields,
            weights,
            root,
            half,
        }
    }

    /// How many of the primes of [`Field::nth`] it takes for a product above `2^bits`.
    pub fn primes_for(bits: f64) -> usize {
        // The first 30,000 primes are above 2^49.9, and all are above 2^49.
        let each = if bits < 1.49e6 { 49.9 } else { 49.0 };
        (bits.max(0.0) / each) as usize + 1
    }

    /// The product of the primes.
    pub fn modulus(&self) -> &Integer {
        &self.root.product
    }

    /// The integer of least absolute value with these residues, one for each prime.
    pub fn combine(&self, residues: impl IntoIterator<Item = u64>) -> Integer {
        self.weighted(residues, &self.weights)
    }

    /// Combines each position of `images`, one list for each prime, times `factor`. Short lists
    /// count as padded with zeros. Runs on rayon.
    pub fn combine_all(&self, images: &[&[u64]], factor: &Integer) -> Vec<Integer> {
        let weights = self.fields.iter().zip(&self.weights);
        let weights: Vec<u64> = weights.map(|(f, &w)| f.mul(w, f.reduce(factor))).collect();
        let len = images.iter().map(|image| image.len()).max().unwrap_or(0);
        let count = images.len() as u64;
        work::map(len, 60 + count * (15 + count.isqrt() * 2), |i| {
            self.weighted(
                images
                    .iter()
                    .map(|image| image.get(i).copied().unwrap_or(0)),
                &weights,
            )
        })
    }

    fn weighted(&self, residues: impl IntoIterator<Item = u64>, weights: &[u64]) -> Integer {
        let terms = residues.into_iter().zip(weights).zip(&self.fields);
        let digits: smallvec::SmallVec<[u64; CRT_LEAF]> =
            terms.map(|((r, &w), field)| field.mul(r, w)).collect();
        assert_eq!(
            digits.len(),
            self.fields.len(),
            "one residue for each prime"
        );
        if digits.iter().all(|&digit| digit == 0) {
            return Integer::new();
        }
        self.balance(self.root.combine(&digits))
    }

    /// The residue of least absolute value.
    pub(super) fn balance(&self, mut value: Integer) -> Integer {
        value.modulo_mut(self.modulus());
        if value > self.half {
            value -= self.modulus();
        }
        value
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn recovers_every_size_of_either_sign() {
        for count in [1, 2, CRT_LEAF, CRT_LEAF + 1, 150] {
            let fields: Vec<Field> = (0..count).map(Field::nth).collect();
            let crt = Crt::new(&fields.iter().map(Field::prime).collect::<Vec<_>>());
            assert!(Crt::primes_for(f64::from(crt.modulus().significant_bits())) > count);
            for value in [
                0.into(),
                1.into(),
                crt.half.clone(),
                crt.half.clone() / 12345,
            ] {
                for value in [-value.clone(), value] {
                    assert_eq!(crt.combine(fields.iter().map(|f| f.reduce(&value))), value);
                }
            }
        }
    }
}
