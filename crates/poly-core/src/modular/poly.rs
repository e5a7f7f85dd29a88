//! Dense polynomials over a prime field: the type and its linear operations.

use super::Field;

/// A polynomial over a [`Field`], which each operation is given.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct ModPoly(Vec<u64>);

impl ModPoly {
    /// From reduced coefficients, lowest power first. Leading zeros are dropped.
    pub fn new(mut coeffs: Vec<u64>) -> Self {
        let len = coeffs.iter().rposition(|&c| c != 0).map_or(0, |i| i + 1);
        coeffs.truncate(len);
        Self(coeffs)
    }

    /// 0.
    pub fn zero() -> Self {
        Self::default()
    }

    /// 1.
    pub fn one() -> Self {
        Self(vec![1])
    }

    /// The coefficients, lowest power first.
    pub fn coeffs(&self) -> &[u64] {
        &self.0
    }

    /// The coefficients, lowest power first.
    pub fn into_coeffs(self) -> Vec<u64> {
        self.0
    }

    /// The coefficients, padded with zeros to `len`.
    pub fn into_padded(mut self, len: usize) -> Vec<u64> {
        debug_assert!(self.len() <= len);
        self.0.resize(len, 0);
        self.0
    }

    /// The degree plus one.
    #[expect(clippy::len_without_is_empty, reason = "it is called is_zero")]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The degree; `None` for 0.
    pub fn degree(&self) -> Option<usize> {
        self.len().checked_sub(1)
    }

    /// Whether it is 0.
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether it is a constant, 0 included.
    pub fn is_constant(&self) -> bool {
        self.len() <= 1
    }

    /// The leading coefficient; 0 for 0.
    pub fn leading(&self) -> u64 {
        self.0.last().copied().unwrap_or(0)
    }

    /// The sum.
    #[must_use]
    pub fn add(mut self, other: &Self, field: &Field) -> Self {
        self.0.resize(self.len().max(other.len()), 0);
        field.add_slice(&mut self.0, &other.0);
        Self::new(self.0)
    }

    /// The difference.
    #[must_use]
    pub fn sub(mut self, other: &Self, field: &Field) -> Self {
        self.0.resize(self.len().max(other.len()), 0);
        field.sub_slice(&mut self.0, &other.0);
        Self::new(self.0)
    }

    /// The product by a constant.
    #[must_use]
    pub fn scale(mut self, c: u64, field: &Field) -> Self {
        field.scale_slice(&mut self.0, c);
        Self::new(self.0)
    }

    /// The multiple with leading coefficient 1; 0 for 0.
    #[must_use]
    pub fn monic(self, field: &Field) -> Self {
        match self.leading() {
            0 | 1 => self,
            lead => self.scale(field.inv(lead), field),
        }
    }

    /// The derivative.
    #[must_use]
    pub fn derivative(&self, field: &Field) -> Self {
        let cycle = (0..field.prime()).cycle().skip(1);
        let mut coeffs: Vec<u64> = cycle.take(self.len().saturating_sub(1)).collect();
        field.mul_slice(&mut coeffs, self.0.get(1..).unwrap_or(&[]));
        Self::new(coeffs)
    }

    /// The value at `x`.
    pub fn evaluate(&self, x: u64, field: &Field) -> u64 {
        let step = |rest, &c| field.add(field.mul(rest, x), c);
        self.0.iter().rev().fold(0, step)
    }

    /// The quotient by `x^n`.
    #[must_use]
    pub fn shifted_down(&self, n: usize) -> Self {
        Self(self.0[n.min(self.len())..].to_vec())
    }

    /// `self + x^n high`.
    #[must_use]
    pub fn add_shifted(mut self, high: &Self, n: usize, field: &Field) -> Self {
        self.0.resize(self.len().max(n + high.len()), 0);
        field.add_slice(&mut self.0[n..], &high.0);
        Self::new(self.0)
    }
}
