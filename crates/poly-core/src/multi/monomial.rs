//! Exponent vectors and their order.

use std::cmp::Ordering;

use smallvec::SmallVec;

/// The exponents of a power product, least variable first, with no trailing zero.
///
/// The order is lexicographic from the greatest variable down.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Monomial(SmallVec<[u32; 4]>);

impl Monomial {
    pub fn new(exponents: &[u32]) -> Self {
        let len = exponents.iter().rposition(|&e| e != 0).map_or(0, |i| i + 1);
        Self(SmallVec::from_slice(&exponents[..len]))
    }

    /// The monomial in `count` variables whose exponents are `exponent(0), exponent(1), ...`.
    pub fn from_fn(count: usize, exponent: impl FnMut(usize) -> u32) -> Self {
        let mut exponents: SmallVec<_> = (0..count).map(exponent).collect();
        while exponents.last() == Some(&0) {
            exponents.pop();
        }
        Self(exponents)
    }

    pub fn exponents(&self) -> &[u32] {
        &self.0
    }

    /// One more than the index of the greatest variable.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The sum of the exponents.
    pub fn degree(&self) -> usize {
        self.0.iter().map(|&e| e as usize).sum()
    }

    pub fn get(&self, variable: usize) -> u32 {
        self.0.get(variable).copied().unwrap_or(0)
    }

    /// This monomial with one exponent replaced.
    pub fn with(&self, variable: usize, exponent: u32) -> Self {
        Self::from_fn(self.len().max(variable + 1), |i| {
            if i == variable { exponent } else { self.get(i) }
        })
    }

    pub fn mul(&self, other: &Self) -> Self {
        Self::from_fn(self.len().max(other.len()), |i| {
            let (a, b) = (self.get(i), other.get(i));
            a.checked_add(b).unwrap_or_else(|| {
                crate::work::require_degree(a as usize + b as usize, u32::MAX as usize);
                panic!("an exponent passes u32::MAX")
            })
        })
    }

    /// The quotient, if `other` divides this monomial.
    pub fn div(&self, other: &Self) -> Option<Self> {
        let divides = other.len() <= self.len() && other.0.iter().zip(&self.0).all(|(d, e)| d <= e);
        divides.then(|| Self::from_fn(self.len(), |i| self.get(i) - other.get(i)))
    }

    pub fn gcd(&self, other: &Self) -> Self {
        Self::from_fn(self.len().min(other.len()), |i| {
            self.get(i).min(other.get(i))
        })
    }
}

impl Clone for Monomial {
    fn clone(&self) -> Self {
        Self(SmallVec::from_slice(&self.0))
    }
}

impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> Ordering {
        let from_the_top = || self.0.iter().rev().cmp(other.0.iter().rev());
        self.len().cmp(&other.len()).then_with(from_the_top)
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
