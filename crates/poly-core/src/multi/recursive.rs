//! A polynomial seen in one variable, with coefficients in the others.

use rug::Integer;
use rug::ops::Pow;

use super::{Monomial, MultiPoly};

impl MultiPoly {
    /// The coefficients of the powers of one variable, lowest power first. Zero has none.
    pub fn coeffs(&self, variable: usize) -> Vec<Self> {
        let mut coeffs = vec![Self::zero(); self.degree(variable).map_or(0, |d| d + 1)];
        for (m, c) in &self.terms {
            let term = (m.with(variable, 0), c.clone());
            coeffs[m.get(variable) as usize].terms.push(term);
        }
        coeffs
    }

    /// The sum of `coeffs[i]` times the i-th power of one variable.
    pub fn from_coeffs(variable: usize, coeffs: Vec<Self>) -> Self {
        let rows = coeffs.into_iter().enumerate().rev();
        let terms = rows.flat_map(|(i, row)| {
            let power = Monomial::default().with(variable, i as u32);
            row.terms.into_iter().map(move |(m, c)| (m.mul(&power), c))
        });
        Self::from_unsorted(terms.collect())
    }

    /// The leading coefficient in the main variable. A constant is its own initial.
    #[must_use]
    pub fn initial(&self) -> Self {
        let Some(main) = self.main_variable() else {
            return self.clone();
        };
        let degree = self.terms[0].0.get(main);
        let top = self.terms.iter().take_while(|(m, _)| m.get(main) == degree);
        Self::from_sorted(top.map(|(m, c)| (m.with(main, 0), c.clone())))
    }

    /// This polynomial with `value` in place of one variable.
    #[must_use]
    pub fn substitute(&self, variable: usize, value: &Integer) -> Self {
        let terms = self.terms.iter().map(|(m, c)| {
            let power = Integer::from(value.pow(m.get(variable)));
            (m.with(variable, 0), power * c)
        });
        Self::from_unsorted(terms.collect())
    }

    /// This polynomial with two variables exchanged.
    #[doc(hidden)]
    #[must_use]
    pub fn swap(&self, u: usize, v: usize) -> Self {
        let terms = self.terms.iter();
        let swapped = terms.map(|(m, c)| (m.with(u, m.get(v)).with(v, m.get(u)), c.clone()));
        Self::from_unsorted(swapped.collect())
    }

    /// The terms of the greatest total degree.
    #[doc(hidden)]
    #[must_use]
    pub fn top_form(&self) -> Self {
        let degree = self.total_degree();
        let top = self
            .terms
            .iter()
            .filter(|(m, _)| Some(m.degree()) == degree);
        Self::from_sorted(top.cloned())
    }

    /// Each term times the power of `variable` that brings it to the greatest total degree.
    #[doc(hidden)]
    #[must_use]
    pub fn homogenize(&self, variable: usize) -> Self {
        let degree = self.total_degree().unwrap_or(0);
        let raise = |m: &Monomial| m.with(variable, m.get(variable) + (degree - m.degree()) as u32);
        let terms = self.terms.iter().map(|(m, c)| (raise(m), c.clone()));
        Self::from_unsorted(terms.collect())
    }

    /// The degree in each variable up to the main one.
    #[doc(hidden)]
    pub fn degrees(&self) -> Vec<usize> {
        let mut degrees = vec![0; self.main_variable().map_or(0, |main| main + 1)];
        for (m, _) in &self.terms {
            for (degree, &e) in degrees.iter_mut().zip(m.exponents()) {
                *degree = (*degree).max(e as usize);
            }
        }
        degrees
    }

    /// The variables that occur in either of two polynomials, in ascending order.
    #[doc(hidden)]
    pub fn variables_with(&self, other: &Self) -> Vec<usize> {
        let (a, b) = (self.degrees(), other.degrees());
        let occurs = |degrees: &[usize], v| degrees.get(v).is_some_and(|&d: &usize| d > 0);
        (0..a.len().max(b.len()))
            .filter(|&v| occurs(&a, v) || occurs(&b, v))
            .collect()
    }

    /// Renames `variables[i]` to i. The list ascends, and holds each variable that occurs.
    #[doc(hidden)]
    #[must_use]
    pub fn gather(&self, variables: &[usize]) -> Self {
        Self::from_sorted(self.terms.iter().map(|(m, c)| {
            let renamed = Monomial::from_fn(variables.len(), |i| m.get(variables[i]));
            (renamed, c.clone())
        }))
    }

    /// Undoes [`gather`](Self::gather).
    #[doc(hidden)]
    #[must_use]
    pub fn scatter(mut self, variables: &[usize]) -> Self {
        let count = variables.last().map_or(0, |last| last + 1);
        if count > variables.len() {
            for (m, _) in &mut self.terms {
                *m = Monomial::from_fn(count, |v| {
                    variables.binary_search(&v).map_or(0, |i| m.get(i))
                });
            }
        }
        self
    }
}
