//! Sparse polynomials in any number of variables.

mod convert;
mod divide;
mod factor;
mod gcd;
mod hensel;
mod kronecker;
mod monomial;
mod ops;
mod product;
mod recursive;
#[cfg(test)]
mod tests;
mod vandermonde;
mod zippel;

use rug::Integer;

pub use convert::ExtraVariable;
pub use kronecker::Kronecker;
use monomial::Monomial;
pub use vandermonde::{Interpolant, Lagrange, power_product, with_next_variable};

type Term = (Monomial, Integer);

/// A sparse polynomial over the integers in the variables x₀ < x₁ < ….
///
/// Variables are known by their index, and a polynomial does not fix how many there are. Terms are
/// kept in descending lexicographic order, the greatest variable first. The order of polynomials
/// compares their terms in turn: it serves to sort them and has no algebraic meaning.
///
/// Products and powers panic when an exponent would pass `u32::MAX`.
///
/// ```
/// use poly_core::MultiPoly;
///
/// let [x, y, z] = [0, 1, 2].map(MultiPoly::variable);
/// let f = (&x + &y) * (&z - &x).pow(2);
/// assert_eq!(f.degree(2), Some(2));
/// assert_eq!(f.total_degree(), Some(3));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MultiPoly {
    /// Strictly descending, with no zero coefficient.
    terms: Vec<Term>,
}

impl MultiPoly {
    /// The polynomial 0.
    pub fn zero() -> Self {
        Self::default()
    }

    /// The polynomial 1.
    pub fn one() -> Self {
        Self::constant(1)
    }

    /// A constant polynomial.
    pub fn constant(value: impl Into<Integer>) -> Self {
        Self::from_sorted([(Monomial::default(), value.into())])
    }

    /// The variable of this index.
    pub fn variable(index: usize) -> Self {
        Self::monomial(Monomial::default().with(index, 1))
    }

    fn monomial(monomial: Monomial) -> Self {
        Self::from_sorted([(monomial, Integer::from(1))])
    }

    /// The sum of terms, each given as its exponents, least variable first, and its coefficient.
    /// They may come in any order, and may repeat.
    pub fn from_terms<E: AsRef<[u32]>>(terms: impl IntoIterator<Item = (E, Integer)>) -> Self {
        let terms = terms.into_iter();
        Self::from_unsorted(terms.map(|(e, c)| (Monomial::new(e.as_ref()), c)).collect())
    }

    fn from_unsorted(mut terms: Vec<Term>) -> Self {
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        terms.dedup_by(|later, kept| {
            let same = later.0 == kept.0;
            if same {
                kept.1 += &later.1;
            }
            same
        });
        Self::from_sorted(terms)
    }

    /// From strictly descending terms, some of which may be zero.
    fn from_sorted(terms: impl IntoIterator<Item = Term>) -> Self {
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.retain(|(_, c)| !c.is_zero());
        debug_assert!(terms.is_sorted_by(|a, b| a.0 > b.0));
        Self { terms }
    }

    /// The nonzero terms in descending order: the exponents, least variable first and without
    /// trailing zeros, and the coefficient.
    pub fn terms(
        &self,
    ) -> impl DoubleEndedIterator<Item = (&[u32], &Integer)> + ExactSizeIterator + Clone {
        self.terms.iter().map(|(m, c)| (m.exponents(), c))
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// Whether this is 1.
    pub fn is_one(&self) -> bool {
        self.is_constant() && self.leading().is_some_and(|c| *c == 1)
    }

    /// Whether no variable occurs. Zero is a constant.
    pub fn is_constant(&self) -> bool {
        self.main_variable().is_none()
    }

    /// The coefficient of the greatest term, or `None` for zero.
    pub fn leading(&self) -> Option<&Integer> {
        self.terms.first().map(|(_, c)| c)
    }

    /// The greatest variable that occurs, or `None` for a constant.
    pub fn main_variable(&self) -> Option<usize> {
        self.terms.first()?.0.len().checked_sub(1)
    }

    /// The degree in one variable, or `None` for zero.
    pub fn degree(&self, variable: usize) -> Option<usize> {
        let greatest = &self.terms.first()?.0;
        if variable + 1 >= greatest.len() {
            return Some(greatest.get(variable) as usize);
        }
        let exponents = self.terms.iter().map(|(m, _)| m.get(variable) as usize);
        exponents.max()
    }

    /// The greatest sum of the exponents of a term, or `None` for zero.
    pub fn total_degree(&self) -> Option<usize> {
        self.terms.iter().map(|(m, _)| m.degree()).max()
    }

    /// The length in bits of the largest coefficient.
    pub fn bits(&self) -> u32 {
        let lengths = self.terms().map(|(_, c)| c.significant_bits());
        lengths.max().unwrap_or(0)
    }

    /// The partial derivative with respect to one variable.
    #[must_use]
    pub fn derivative(&self, variable: usize) -> Self {
        Self::from_sorted(self.terms.iter().filter_map(|(m, c)| {
            let e = m.get(variable);
            (e > 0).then(|| (m.with(variable, e - 1), Integer::from(c * e)))
        }))
    }

    /// This polynomial scaled to coprime integers with a positive leading coefficient.
    #[must_use]
    pub fn primitive(&self) -> Self {
        self.clone().into_primitive()
    }

    /// [`primitive`](Self::primitive), in place.
    #[doc(hidden)]
    #[must_use]
    pub fn into_primitive(mut self) -> Self {
        let divisor = self.signed_integer_content();
        if divisor != 1 {
            for (_, c) in &mut self.terms {
                c.div_exact_mut(&divisor);
            }
        }
        self
    }

    /// The gcd of the coefficients, with the sign of the leading one.
    fn signed_integer_content(&self) -> Integer {
        let mut content = Integer::new();
        for (_, c) in &self.terms {
            content.gcd_mut(c);
            if content == 1 {
                break;
            }
        }
        if self.leading().is_some_and(Integer::is_negative) {
            -content
        } else {
            content
        }
    }
}

impl From<Integer> for MultiPoly {
    fn from(value: Integer) -> Self {
        Self::constant(value)
    }
}
