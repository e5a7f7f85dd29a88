//! Dense polynomials in one variable over the integers.

mod division;
mod gcd;
mod kronecker;
mod product;
mod squarefree;
#[cfg(test)]
mod tests;

use std::ops::{Mul, Neg};

use rug::{Complete, Integer, Rational, ops::NegAssign};

use crate::modular::{Field, ModPoly};
use crate::operators::{dense_polynomial, ring_operators};
use crate::work;

/// A dense polynomial in x over the integers.
///
/// ```
/// use poly_core::UniPoly;
///
/// let a = UniPoly::from_iter([-1, 0, 1]); // x^2 - 1
/// let b = UniPoly::from_iter([1, 2, 1]); // x^2 + 2x + 1
/// assert_eq!(a.gcd(&b), UniPoly::x() + UniPoly::one());
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct UniPoly(Vec<Integer>);

dense_polynomial!(UniPoly, Integer, "x");

impl UniPoly {
    /// 1.
    pub fn one() -> Self {
        Self::constant(1)
    }

    /// A constant.
    pub fn constant(c: impl Into<Integer>) -> Self {
        Self::new(vec![c.into()])
    }

    /// The variable.
    pub fn x() -> Self {
        Self::from_iter([0, 1])
    }

    /// The degree; `None` for 0.
    pub fn degree(&self) -> Option<usize> {
        self.0.len().checked_sub(1)
    }

    /// Whether it is 1.
    pub fn is_one(&self) -> bool {
        self.0 == [1]
    }

    /// Whether it is a constant, 0 included.
    pub fn is_constant(&self) -> bool {
        self.0.len() <= 1
    }

    /// The leading coefficient; `None` for 0.
    pub fn leading(&self) -> Option<&Integer> {
        self.0.last()
    }

    /// The bits of the greatest coefficient in absolute value.
    pub fn bits(&self) -> u32 {
        self.0
            .iter()
            .map(Integer::significant_bits)
            .max()
            .unwrap_or(0)
    }

    /// The derivative.
    #[must_use]
    pub fn derivative(&self) -> Self {
        self.0
            .iter()
            .enumerate()
            .skip(1)
            .map(|(i, c)| c * i)
            .collect()
    }

    /// The gcd of the coefficients, which is not negative.
    pub fn content(&self) -> Integer {
        content(&self.0)
    }

    /// The multiple with coprime integer coefficients and a positive leading one; 0 for 0.
    #[must_use]
    pub fn primitive(&self) -> Self {
        self.clone().into_primitive()
    }

    /// [`primitive`](Self::primitive), with no copy.
    #[must_use]
    pub fn into_primitive(mut self) -> Self {
        let content = self.content();
        let negative = self.leading().is_some_and(Integer::is_negative);
        self.shrink(&if negative { -content } else { content });
        self
    }

    /// Divides by a divisor of every coefficient.
    pub(crate) fn shrink(&mut self, divisor: &Integer) {
        if *divisor != 1 {
            work::checkpoint();
            self.0.iter_mut().for_each(|c| c.div_exact_mut(divisor));
        }
    }

    /// The value at `x`.
    pub fn evaluate(&self, x: &Rational) -> Rational {
        let (mut value, mut scale) = (Integer::new(), Integer::from(1));
        for c in self.0.iter().rev() {
            work::checkpoint();
            scale *= x.denom();
            value *= x.numer();
            value += c * &scale;
        }
        Rational::from((value, scale))
    }

    /// The gcd of some exponents; 1 if they are all 0.
    #[doc(hidden)]
    pub fn stride(exponents: impl IntoIterator<Item = usize>) -> usize {
        let mut gcd = 0;
        for mut exponent in exponents {
            while exponent > 0 {
                (gcd, exponent) = (exponent, gcd % exponent);
            }
            if gcd == 1 {
                break;
            }
        }
        gcd.max(1)
    }

    /// `x^shift self(x^stride)`, for a positive stride.
    #[doc(hidden)]
    #[must_use]
    pub fn inflate(&self, stride: usize, shift: usize) -> Self {
        let mut coeffs = Vec::new();
        for (i, c) in self.0.iter().enumerate() {
            coeffs.resize(shift + stride * i, Integer::new());
            coeffs.push(c.clone());
        }
        Self(coeffs)
    }

    /// The image modulo a prime.
    #[doc(hidden)]
    pub fn reduce(&self, field: &Field) -> ModPoly {
        ModPoly::new(self.0.iter().map(|c| field.reduce(c)).collect())
    }

    /// The image modulo a prime, if it has the same degree.
    #[doc(hidden)]
    pub fn reduce_faithfully(&self, field: &Field) -> Option<ModPoly> {
        Some(self.reduce(field)).filter(|image| image.len() == self.0.len())
    }

    /// The sum of the absolute values of the coefficients.
    #[doc(hidden)]
    pub fn norm(&self) -> Integer {
        self.0
            .iter()
            .fold(Integer::new(), |sum, c| sum + &*c.as_abs())
    }
}

/// The gcd of some integers. Once it has settled, each further one costs a division.
pub(crate) fn content<'a>(
    values: impl IntoIterator<Item = &'a Integer, IntoIter: DoubleEndedIterator>,
) -> Integer {
    let mut gcd = Integer::new();
    for value in values.into_iter().rev() {
        if gcd == 1 {
            break;
        }
        if !value.is_divisible(&gcd) {
            gcd.gcd_mut(value);
        }
    }
    gcd
}

impl<T: Into<Integer>> FromIterator<T> for UniPoly {
    /// From its coefficients, lowest power first.
    fn from_iter<I: IntoIterator<Item = T>>(coeffs: I) -> Self {
        Self::new(coeffs.into_iter().map(Into::into).collect())
    }
}

impl From<Integer> for UniPoly {
    fn from(c: Integer) -> Self {
        Self::constant(c)
    }
}

impl Neg for UniPoly {
    type Output = Self;
    fn neg(mut self) -> Self {
        self.0.iter_mut().for_each(NegAssign::neg_assign);
        self
    }
}

impl Mul<&Integer> for &UniPoly {
    type Output = UniPoly;
    fn mul(self, factor: &Integer) -> UniPoly {
        self.0.iter().map(|c| (c * factor).complete()).collect()
    }
}

impl Mul<&Integer> for UniPoly {
    type Output = Self;
    fn mul(self, factor: &Integer) -> Self {
        self.0.into_iter().map(|c| c * factor).collect()
    }
}
