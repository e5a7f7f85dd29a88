//! Monomials in the degree reverse lexicographic order, each stored once in a hash table.

use std::cmp::Ordering;

use poly_core::work;

/// A monomial of a [`Monomials`] table. Equal monomials have equal indices.
pub(crate) type MonomialId = u32;

/// The monomial 1 of every table.
pub(crate) const ONE: MonomialId = 0;

/// The greatest total degree. It leaves the top bit of each exponent free.
pub(crate) const MOST_DEGREE: usize = (1 << 15) - 1;

const TOP_BITS: u64 = 0x8000_8000_8000_8000;
const EMPTY: u32 = u32::MAX;

/// The table. A monomial is a record of words: a hash above its degree of 16 bits, and then its
/// exponents, four to a word, with the least variable first and highest. The hash is linear in the
/// exponents, so the record of a product is the sum of the records.
#[derive(Debug)]
pub(crate) struct Monomials {
    /// The first word of the record of each variable.
    weights: Vec<u64>,
    stride: usize,
    /// All records, and room for the one that is looked up.
    words: Vec<u64>,
    slots: Vec<u32>,
}

impl Monomials {
    pub fn new(variables: usize) -> Self {
        let mut rng = fastrand::Rng::with_seed(0);
        let stride = 1 + variables.div_ceil(4);
        let mut table = Self {
            weights: Vec::from_iter((0..variables).map(|_| rng.u64(..) << 16 | 1)),
            stride,
            words: vec![0; stride],
            slots: vec![EMPTY; 256],
        };
        table.insert(&[]);
        table
    }

    pub fn variables(&self) -> usize {
        self.weights.len()
    }

    pub fn len(&self) -> usize {
        self.words.len() / self.stride - 1
    }

    pub fn bytes(&self) -> usize {
        8 * self.words.capacity() + 4 * self.slots.len()
    }

    /// The monomial with these exponents, least variable first. Missing ones are 0.
    pub fn insert(&mut self, exponents: &[u32]) -> MonomialId {
        require_degree(exponents.iter().map(|&e| e as usize).sum());
        let at = self.words.len() - self.stride;
        let record = &mut self.words[at..];
        record.fill(0);
        for (i, (&e, weight)) in exponents.iter().zip(&self.weights).enumerate() {
            record[0] = record[0].wrapping_add(weight.wrapping_mul(e.into()));
            record[1 + i / 4] |= u64::from(e) << shift(i);
        }
        self.find_or_keep()
    }

    pub fn variable(&mut self, index: usize) -> MonomialId {
        let mut exponents = vec![0; index + 1];
        exponents[index] = 1;
        self.insert(&exponents)
    }

    /// The product, whose degree the caller has checked.
    #[inline]
    pub fn product(&mut self, a: MonomialId, b: MonomialId) -> MonomialId {
        self.combine(a, b, u64::wrapping_add)
    }

    /// The quotient by a divisor.
    pub fn quotient(&mut self, a: MonomialId, divisor: MonomialId) -> MonomialId {
        self.combine(a, divisor, u64::wrapping_sub)
    }

    pub fn lcm(&mut self, a: MonomialId, b: MonomialId) -> MonomialId {
        let greater = |i| self.exponent(a, i).max(self.exponent(b, i));
        self.insert(&Vec::from_iter((0..self.variables()).map(greater)))
    }

    #[inline]
    fn combine(
        &mut self,
        a: MonomialId,
        b: MonomialId,
        word: impl Fn(u64, u64) -> u64,
    ) -> MonomialId {
        let (stride, at) = (self.stride, self.words.len() - self.stride);
        let (known, record) = self.words.split_at_mut(at);
        let [a, b] = [a, b].map(|m| &known[m as usize * stride..][..stride]);
        for ((slot, &a), &b) in record.iter_mut().zip(a).zip(b) {
            *slot = word(a, b);
        }
        self.find_or_keep()
    }

    #[inline]
    fn find_or_keep(&mut self) -> MonomialId {
        let record = &self.words[self.words.len() - self.stride..];
        let mut slot = self.first_slot(record[0]);
        while self.slots[slot] != EMPTY {
            let known = self.record(self.slots[slot]);
            if known.iter().zip(record).all(|(a, b)| a == b) {
                return self.slots[slot];
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        self.keep(slot)
    }

    #[cold]
    fn keep(&mut self, slot: usize) -> MonomialId {
        let new = self.len() as MonomialId;
        self.slots[slot] = new;
        self.words.resize(self.words.len() + self.stride, 0);
        if 3 * self.len() > self.slots.len() {
            self.slots = vec![EMPTY; 2 * self.slots.len()];
            for monomial in 0..=new {
                let mut slot = self.first_slot(self.record(monomial)[0]);
                while self.slots[slot] != EMPTY {
                    slot = (slot + 1) & (self.slots.len() - 1);
                }
                self.slots[slot] = monomial;
            }
        }
        new
    }

    #[inline]
    fn first_slot(&self, head: u64) -> usize {
        ((head ^ head >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize
            & (self.slots.len() - 1)
    }

    #[inline]
    fn record(&self, a: MonomialId) -> &[u64] {
        &self.words[a as usize * self.stride..][..self.stride]
    }

    /// The exponents, four to a word.
    #[inline]
    pub fn packed(&self, a: MonomialId) -> &[u64] {
        &self.record(a)[1..]
    }

    #[inline]
    pub fn degree(&self, a: MonomialId) -> usize {
        usize::from(self.record(a)[0] as u16)
    }

    pub fn exponent(&self, a: MonomialId, variable: usize) -> u32 {
        u32::from((self.packed(a)[variable / 4] >> shift(variable)) as u16)
    }

    pub fn exponents(&self, a: MonomialId) -> Vec<u32> {
        Vec::from_iter((0..self.variables()).map(|i| self.exponent(a, i)))
    }

    /// The variables that divide a monomial, ascending.
    pub fn support(&self, a: MonomialId) -> impl Iterator<Item = usize> {
        (0..self.variables()).filter(move |&i| self.exponent(a, i) > 0)
    }

    #[inline]
    pub fn divides(&self, a: MonomialId, b: MonomialId) -> bool {
        divides(self.packed(a), self.packed(b))
    }

    /// A summary of the exponents. That of a divisor has no other bits.
    pub fn mask(&self, a: MonomialId) -> u64 {
        let each = (64 / self.variables().max(1)).clamp(1, 32);
        let bits = |i| ((1u64 << each.min(self.exponent(a, i) as usize)) - 1) << (i * each % 64);
        (0..self.variables()).fold(0, |mask, i| mask | bits(i))
    }

    #[inline]
    pub fn cmp(&self, a: MonomialId, b: MonomialId) -> Ordering {
        (self.degree(a).cmp(&self.degree(b))).then_with(|| self.packed(b).cmp(self.packed(a)))
    }
}

/// Stops the work at a degree that a record cannot hold.
pub(crate) fn require_degree(degree: usize) {
    work::require_degree(degree, MOST_DEGREE);
    assert!(degree <= MOST_DEGREE, "the degree {degree} is too great");
}

fn shift(variable: usize) -> usize {
    48 - 16 * (variable % 4)
}

/// Divisibility of packed exponents.
#[inline]
pub(crate) fn divides(a: &[u64], b: &[u64]) -> bool {
    (a.iter().zip(b)).all(|(a, b)| ((b | TOP_BITS) - a) & TOP_BITS == TOP_BITS)
}

/// The exponents of `a / gcd(a, b)` in one word.
#[inline]
pub(crate) fn excess(a: u64, b: u64) -> u64 {
    let difference = (a | TOP_BITS) - b;
    let ahead = difference & TOP_BITS;
    difference & (ahead - (ahead >> 15))
}

/// The sum of the exponents in one word, which is below 2^16.
#[inline]
pub(crate) fn word_degree(word: u64) -> usize {
    (word.wrapping_mul(0x0001_0001_0001_0001) >> 48) as usize
}
