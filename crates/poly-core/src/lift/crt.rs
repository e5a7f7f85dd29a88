//! Chinese remaindering on a product tree.

use std::sync::OnceLock;

use rug::{Complete, Integer};

use super::batch::{self, BatchTerms, Multiples};
use crate::modular::Field;
use crate::simd::{Level, Park, Parked, Unpark};
use crate::thresholds::{CRT_LEAF, crt_on_lanes};
use crate::work;

/// Combines residues modulo fixed, distinct primes. Quasi-linear in the size of their product.
#[derive(Debug)]
pub struct Crt {
    fields: Vec<Field>,
    /// For each prime, the inverse of the product of the others.
    weights: Vec<u64>,
    root: ProductTree,
    half: Integer,
}

#[derive(Debug)]
struct ProductTree {
    product: Integer,
    below: Below,
    /// The cofactors or the halves' products as the factors of [`BatchTerms`], once they are needed.
    factors: OnceLock<Parked>,
}

#[derive(Debug)]
enum Below {
    /// For each prime of the leaf, the product of the leaf's others.
    Cofactors(Vec<Integer>),
    Halves(Box<[ProductTree; 2]>),
}

impl ProductTree {
    fn new(primes: &[u64]) -> Self {
        let (product, below) = if primes.len() <= CRT_LEAF {
            let product: Integer = primes.iter().product();
            let cofactors = primes.iter().map(|&p| (&product / p).complete()).collect();
            (product, Below::Cofactors(cofactors))
        } else {
            let (low, high) = primes.split_at(primes.len() / 2);
            let halves = [Self::new(low), Self::new(high)];
            let product = (&halves[0].product * &halves[1].product).complete();
            (product, Below::Halves(Box::new(halves)))
        };
        Self {
            product,
            below,
            factors: OnceLock::new(),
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

    /// [`combine`](Self::combine) for the first `count` numbers of a batch, whose digits come prime
    /// after prime. Any field gives the lanes.
    fn combine_many(&self, digits: &[u64], count: usize, field: &Field) -> Vec<Integer> {
        let size = batch::size(field.level().width());
        let primes = digits.len() / size;
        match &self.below {
            Below::Halves(halves) if primes > crt_on_lanes(field.level().width()) => {
                let (low, high) = digits.split_at(primes / 2 * size);
                let (low, high) = work::join(
                    count as u64 * nanos(primes / 2),
                    || halves[0].combine_many(low, count, field),
                    || halves[1].combine_many(high, count, field),
                );
                work::map(count, nanos(primes) / 2, |i| {
                    (&low[i] * &halves[1].product).complete() + &high[i] * &halves[0].product
                })
            }
            _ => {
                let sums = self.on_lanes(&park(digits, field)[..digits.len()], field);
                batch::numbers(&field.run(Unpark(sums)), size, count)
            }
        }
    }

    /// The same on parked digits. A product of `n` primes has at most `n` digits, and the sum one more.
    fn on_lanes(&self, digits: &[u64], field: &Field) -> Parked {
        let size = batch::size(field.level().width());
        let primes = digits.len() / size;
        let len = primes + 1;
        match &self.below {
            Below::Cofactors(cofactors) => {
                let table = self.factors.get_or_init(|| {
                    let rows: Vec<_> = cofactors.iter().map(|c| batch::digits(c, len)).collect();
                    let column = |place: usize| rows.iter().map(move |row| row[place]);
                    park(&Vec::from_iter((0..len).flat_map(column)), field)
                });
                let terms = BatchTerms::Short(digits, table);
                field.run(Multiples { terms, len })
            }
            Below::Halves(halves) => {
                let factors = self.factors.get_or_init(|| {
                    let mut both = batch::digits(&halves[1].product, primes.div_ceil(2));
                    both.extend(batch::digits(&halves[0].product, primes / 2));
                    both.reverse();
                    park(&both, field)
                });
                let (low_product, high_product) = factors[..primes].split_at(primes / 2);
                let (low, high) = digits.split_at(primes / 2 * size);
                let low = halves[0].on_lanes(low, field);
                let high = halves[1].on_lanes(high, field);
                let terms = BatchTerms::Long([(&low, high_product), (&high, low_product)]);
                field.run(Multiples { terms, len })
            }
        }
    }
}

fn park(words: &[u64], field: &Field) -> Parked {
    field.run(Park(words, words.len().next_multiple_of(8)))
}

/// A rough cost of one number.
fn nanos(primes: usize) -> u64 {
    (60 + primes * (5 + primes.isqrt())) as u64
}

impl Crt {
    /// Prepares for `primes`, which are distinct, odd and below 2^50.
    pub fn new(primes: &[u64]) -> Self {
        Self::with_level(primes, Level::current())
    }

    fn with_level(primes: &[u64], level: Level) -> Self {
        let fields: Vec<Field> = primes
            .iter()
            .map(|&p| Field::with_level(p, level))
            .collect();
        let root = ProductTree::new(primes);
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
        assert_eq!(images.len(), weights.len(), "one image for each prime");
        let lanes = self.fields.first().map_or(1, |f| f.level().width());
        let size = batch::size(lanes);
        if lanes == 1 || len <= size / 2 {
            let residues = |i| images.iter().map(move |image| *image.get(i).unwrap_or(&0));
            return work::map(len, nanos(images.len()), |i| {
                self.weighted(residues(i), &weights)
            });
        }
        let weigh = |k: usize| {
            let mut digits = vec![0; len.next_multiple_of(size)];
            self.fields[k].add_scaled_slice(&mut digits, images[k], weights[k]);
            digits
        };
        let rows = work::map(images.len(), len as u64, weigh);
        let batches = work::map(len.div_ceil(size), size as u64 * nanos(images.len()), |i| {
            let count = size.min(len - i * size);
            let mut digits = Vec::with_capacity(rows.len() * size);
            for row in &rows {
                digits.extend_from_slice(&row[i * size..][..size]);
            }
            if digits.iter().all(|&digit| digit == 0) {
                return vec![Integer::new(); count];
            }
            let sums = self.root.combine_many(&digits, count, &self.fields[0]);
            sums.into_iter().map(|sum| self.balance_near(sum)).collect()
        });
        batches.into_iter().flatten().collect()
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
        self.balance_near(self.root.combine(&digits))
    }

    /// [`balance`](Self::balance) for a value of a few times the modulus, mostly with no division.
    fn balance_near(&self, mut value: Integer) -> Integer {
        let [(top, bits), (unit, unit_bits)] = [&value, self.modulus()].map(Integer::to_f64_exp);
        let ratio = top / unit * 2f64.powi(bits as i32 - unit_bits as i32);
        value -= self.modulus() * (ratio + 0.5) as u64;
        match value.cmp_abs(&self.half).is_le() {
            true => value,
            false => self.balance(value),
        }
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
        for level in Level::available() {
            let most = crt_on_lanes(level.width());
            for count in [1, 2, CRT_LEAF, CRT_LEAF + 1, 150, most, most + 1] {
                let fields: Vec<Field> = (0..count).map(Field::nth).collect();
                let primes: Vec<u64> = fields.iter().map(Field::prime).collect();
                let crt = Crt::with_level(&primes, level);
                assert!(Crt::primes_for(f64::from(crt.modulus().significant_bits())) > count);
                // Every digit of this one is the greatest.
                let cofactors = primes.iter().map(|&p| (crt.modulus() / p).complete());
                let sizes = [
                    crt.balance(cofactors.sum()),
                    1.into(),
                    crt.half.clone(),
                    crt.half.clone() / 12345,
                    0.into(),
                ];
                let values: Vec<Integer> =
                    sizes.into_iter().flat_map(|v| [-v.clone(), v]).collect();
                let image = |f: &Field| values.iter().map(|v| f.reduce(v)).collect::<Vec<_>>();
                let images: Vec<_> = fields.iter().map(image).collect();
                for (i, value) in values.iter().enumerate() {
                    assert_eq!(crt.combine(images.iter().map(|image| image[i])), *value);
                }
                // More than a batch, with the last zeros left out of half of the lists.
                let images: Vec<_> = images.iter().map(|image| image.repeat(4)).collect();
                let cut = images
                    .iter()
                    .enumerate()
                    .map(|(i, image)| &image[..40 - i % 2 * 2]);
                let all = crt.combine_all(&cut.collect::<Vec<_>>(), Integer::ONE);
                assert!(
                    all.iter().eq(values.iter().cycle().take(40)),
                    "{level:?}, {count} primes"
                );
            }
        }
    }
}
