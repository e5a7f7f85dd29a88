//! Van Hoeij's lattice. A true factor is a set of local factors, and so a vector of zeros and ones.
//! The lattice always holds these vectors, each followed by small entries, and shrinks towards them
//! as it learns of sums that are small for every true factor.

use itertools::Itertools;
use rug::Integer;

use super::lattice::{self, Basis};

/// A column gains this many bits between reductions, which keeps its entries within doubles.
const FEED_BITS: u32 = 24;

pub(super) struct Knapsack {
    /// Each row starts with `weight` times a combination of the local factors.
    basis: Basis,
    factors: usize,
    /// As large as the rounding errors in the other columns, so that those count for little.
    weight: u64,
    columns: u64,
}

impl Knapsack {
    pub(super) fn new(factors: usize) -> Self {
        let weight = factors as u64;
        let row = |i| {
            (0..factors)
                .map(|j| (weight * u64::from(i == j)).into())
                .collect()
        };
        Self {
            basis: (0..factors).map(row).collect(),
            factors,
            weight,
            columns: 0,
        }
    }

    /// The classes of local factors that no vector of the lattice tells apart, if they are as few as
    /// its rank. Every true factor is a union of classes.
    pub(super) fn classes(&self) -> Option<Vec<Vec<usize>>> {
        let column = |&j: &usize| self.basis.iter().map(|row| &row[j]).collect_vec();
        let sorted = (0..self.factors).sorted_by_cached_key(column).collect_vec();
        let classes = sorted
            .chunk_by(|a, b| column(a) == column(b))
            .map(<[_]>::to_vec)
            .collect_vec();
        (classes.len() <= self.basis.len()).then_some(classes)
    }

    /// Learns that the sum of `values` over a true factor is, modulo `modulus`, at most
    /// modulus / 2^`bits` in size. Stops early when `is_done` says so. Says whether this was news.
    ///
    /// At the scale s <= `bits`, a value counts as round(2^s value / modulus), modulo 2^s. The sum
    /// for a true factor is then at most 1, and 1/2 for each rounding.
    pub(super) fn learn(
        &mut self,
        values: &[Integer],
        modulus: &Integer,
        bits: u32,
        mut is_done: impl FnMut(&Self) -> bool,
    ) -> bool {
        if self.knows(values, modulus, bits) {
            return false;
        }
        // At the scale 0 the column is arbitrary: a new row holds its modulus, 1.
        let mut modulus_row = vec![Integer::new(); self.basis[0].len()];
        modulus_row.push(1.into());
        self.basis
            .iter_mut()
            .for_each(|row| row.push(Integer::new()));
        self.basis.insert(0, modulus_row);
        self.columns += 1;
        let (mut rests, mut scale) = (values.to_vec(), 0);
        while scale < bits {
            let step = FEED_BITS.min(bits - scale);
            let digits = rests.iter_mut().map(|rest| {
                let (digit, next) = (std::mem::take(rest) << step).div_rem_round(modulus.clone());
                *rest = next;
                digit
            });
            let is_news = self.append_digits(&digits.collect_vec(), step);
            scale += step;
            if is_news {
                let slack = self.factors as u64 / 2 + 2;
                let bound = self.factors as u64 * self.weight.pow(2) + self.columns * slack.pow(2);
                lattice::keep_short_vectors(&mut self.basis, bound);
                if is_done(self) {
                    break;
                }
            }
        }
        true
    }

    /// Whether the sum of `values` is already small for every row.
    fn knows(&self, values: &[Integer], modulus: &Integer, bits: u32) -> bool {
        self.basis.iter().all(|row| {
            let rest = self.combine(row, values).div_rem_round(modulus.clone()).1;
            rest.abs() << bits <= modulus * self.size(row)
        })
    }

    /// Moves the last column to a finer scale. Says whether it is now more than rounding explains.
    fn append_digits(&mut self, digits: &[Integer], step: u32) -> bool {
        let mut is_news = false;
        for i in 0..self.basis.len() {
            let (gain, size) = (
                self.combine(&self.basis[i], digits),
                self.size(&self.basis[i]),
            );
            let entry = self.basis[i].last_mut().expect("a column was added");
            *entry = (std::mem::take(entry) << step) + gain;
            is_news |= *entry.as_abs() > size;
        }
        is_news
    }

    /// The combination of `values` that `row` stands for.
    fn combine(&self, row: &[Integer], values: &[Integer]) -> Integer {
        row.iter().zip(values).map(|(a, b)| a * b).sum::<Integer>() / self.weight
    }

    /// The sum of the sizes of the coefficients in that combination.
    fn size(&self, row: &[Integer]) -> Integer {
        row[..self.factors]
            .iter()
            .map(|c| c.clone().abs())
            .sum::<Integer>()
            / self.weight
    }
}
