//! Monomials by number, and their orders.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use std::rc::Rc;

use super::Halt;
use super::cycle::GREATEST_DEGREE;
use super::field::random_word;

/// The place of a monomial in its table.
pub(super) type MonomialId = u32;

/// In each order, a variable of greater index is greater.
#[derive(Clone, Copy)]
pub(super) enum TermOrder {
    Lex,
    /// Graded reverse lexicographic in the variables from this index on, and then in those before it.
    /// It eliminates the former. `Blocks(0)` is plain grevlex.
    Blocks(usize),
}

#[derive(Clone)]
struct TableEntry {
    exponents: Rc<[u32]>,
    key: Rc<[i32]>,
    fingerprint: u128,
}

/// Each monomial is known by a random linear form in its exponents, modulo 2^128. So a product is
/// found by one addition, and two monomials are confused with a probability below 2^-100.
#[derive(Clone)]
pub(super) struct MonomialTable {
    order: TermOrder,
    weights: Vec<u128>,
    entries: Vec<TableEntry>,
    ids: HashMap<u128, MonomialId, BuildHasherDefault<HighBits>>,
}

/// A fingerprint is random already.
#[derive(Default)]
struct HighBits(u64);

impl Hasher for HighBits {
    fn write(&mut self, _: &[u8]) {
        unreachable!("only fingerprints are hashed");
    }

    fn write_u128(&mut self, fingerprint: u128) {
        self.0 = (fingerprint >> 64) as u64;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

impl MonomialTable {
    pub(super) fn new(variables: usize, order: TermOrder) -> Self {
        let weight = |_| u128::from(random_word()) << 64 | u128::from(random_word());
        Self {
            order,
            weights: (0..variables).map(weight).collect(),
            entries: Vec::new(),
            ids: HashMap::default(),
        }
    }

    pub(super) fn variables(&self) -> usize {
        self.weights.len()
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    /// About how much memory the monomials take, with what a basis keeps for each.
    pub(super) fn bytes(&self) -> usize {
        self.len() * (8 * self.variables() + 192)
    }

    /// One for each variable.
    pub(super) fn exponents(&self, id: MonomialId) -> &[u32] {
        &self.entries[id as usize].exponents
    }

    /// Keys compare as their monomials do.
    pub(super) fn key(&self, exponents: &[u32]) -> Vec<i32> {
        let signed = |&e: &u32| e as i32;
        let TermOrder::Blocks(split) = self.order else {
            return exponents.iter().rev().map(signed).collect();
        };
        let mut key = Vec::with_capacity(exponents.len() + 2);
        for block in [&exponents[split..], &exponents[..split]] {
            key.push(block.iter().map(signed).sum());
            key.extend(block.iter().map(|e| -signed(e)));
        }
        key
    }

    pub(super) fn key_of(&self, id: MonomialId) -> Rc<[i32]> {
        self.entries[id as usize].key.clone()
    }

    /// Zeros at the end of the `exponents` may be left out.
    pub(super) fn id(&mut self, exponents: &[u32]) -> Result<MonomialId, Halt> {
        let products =
            (exponents.iter().zip(&self.weights)).map(|(&e, w)| w.wrapping_mul(e.into()));
        let fingerprint = products.fold(0, u128::wrapping_add);
        if let Some(&id) = self.ids.get(&fingerprint) {
            return Ok(id);
        }
        if exponents.iter().map(|&e| u64::from(e)).sum::<u64>() > GREATEST_DEGREE {
            return Err(Halt::TooLarge);
        }
        let (mut exponents, id) = (exponents.to_vec(), self.len() as MonomialId);
        exponents.resize(self.variables(), 0);
        self.entries.push(TableEntry {
            key: self.key(&exponents).into(),
            exponents: exponents.into(),
            fingerprint,
        });
        self.ids.insert(fingerprint, id);
        Ok(id)
    }

    pub(super) fn product(&mut self, a: MonomialId, b: MonomialId) -> Result<MonomialId, Halt> {
        let [a, b] = [a, b].map(|id| &self.entries[id as usize]);
        if let Some(&id) = self.ids.get(&a.fingerprint.wrapping_add(b.fingerprint)) {
            return Ok(id);
        }
        self.id(&Vec::from_iter(
            a.exponents.iter().zip(&*b.exponents).map(|(a, b)| a + b),
        ))
    }
}

pub(super) fn divides(divisor: &[u32], multiple: &[u32]) -> bool {
    divisor.iter().zip(multiple).all(|(a, b)| a <= b)
}
