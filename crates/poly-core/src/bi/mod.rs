//! Dense polynomials in two variables over the integers.

mod gcd;
mod product;
#[cfg(test)]
mod tests;

use std::ops::{Mul, Neg};

use rug::Integer;

use crate::modular::{Field, ModPoly};
use crate::operators::{dense_polynomial, ring_operators};
use crate::{UniPoly, uni, work};
pub use gcd::gcd_image;

/// A dense polynomial in y whose coefficients are polynomials in x over the integers.
///
/// ```
/// use poly_core::{BiPoly, UniPoly};
///
/// let (x, y) = (BiPoly::x(), BiPoly::y());
/// let f = &x * (y.pow(2) - &x);
/// assert_eq!(f.content(), UniPoly::x());
/// assert_eq!(f.derivative_y(), &x * &y + &y * &x);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct BiPoly(Vec<UniPoly>);

dense_polynomial!(BiPoly, UniPoly, "y");

impl BiPoly {
    /// 1.
    pub fn one() -> Self {
        UniPoly::one().into()
    }

    /// The lesser variable.
    pub fn x() -> Self {
        UniPoly::x().into()
    }

    /// The greater variable.
    pub fn y() -> Self {
        Self(vec![UniPoly::zero(), UniPoly::one()])
    }

    /// Whether it is a constant, 0 included.
    pub fn is_constant(&self) -> bool {
        self.0.len() <= 1 && self.0.iter().all(UniPoly::is_constant)
    }

    /// The degree in y; `None` for 0.
    pub fn degree_y(&self) -> Option<usize> {
        self.0.len().checked_sub(1)
    }

    /// The degree in x; `None` for 0.
    pub fn degree_x(&self) -> Option<usize> {
        self.0.iter().filter_map(UniPoly::degree).max()
    }

    /// The coefficient of the highest power of y; `None` for 0.
    pub fn initial(&self) -> Option<&UniPoly> {
        self.0.last()
    }

    /// The bits of the greatest integer coefficient in absolute value.
    pub fn bits(&self) -> u32 {
        self.0.iter().map(UniPoly::bits).max().unwrap_or(0)
    }

    /// The derivative in x.
    #[must_use]
    pub fn derivative_x(&self) -> Self {
        self.0.iter().map(UniPoly::derivative).collect()
    }

    /// The derivative in y.
    #[must_use]
    pub fn derivative_y(&self) -> Self {
        let terms = self.0.iter().enumerate().skip(1);
        terms.map(|(j, c)| c * &Integer::from(j)).collect()
    }

    /// The same polynomial with x and y exchanged.
    #[must_use]
    pub fn transpose(&self) -> Self {
        let mut rows = vec![Vec::new(); self.degree_x().map_or(0, |degree| degree + 1)];
        for (j, row) in self.0.iter().enumerate() {
            for (i, c) in row
                .coeffs()
                .iter()
                .enumerate()
                .filter(|(_, c)| !c.is_zero())
            {
                rows[i].resize(j, Integer::new());
                rows[i].push(c.clone());
            }
        }
        rows.into_iter().map(UniPoly::new).collect()
    }

    /// The gcd in Z\[x\] of the coefficients, with a positive leading coefficient.
    pub fn content(&self) -> UniPoly {
        UniPoly::gcd_of_all(&self.0)
    }

    fn integer_content(&self) -> Integer {
        uni::content(self.0.iter().flat_map(UniPoly::coeffs))
    }

    /// The multiple with coprime integer coefficients and a positive leading one; 0 for 0.
    /// A factor in x stays: see [`content`](Self::content).
    #[must_use]
    pub fn primitive(&self) -> Self {
        self.clone().into_primitive()
    }

    /// [`primitive`](Self::primitive), with no copy.
    #[must_use]
    pub fn into_primitive(mut self) -> Self {
        let content = self.integer_content();
        let lead = self.initial().and_then(UniPoly::leading);
        let divisor = if lead.is_some_and(Integer::is_negative) {
            -content
        } else {
            content
        };
        self.0.iter_mut().for_each(|row| row.shrink(&divisor));
        self
    }

    /// The coefficients modulo a prime. Leading ones may be zero.
    #[doc(hidden)]
    pub fn reduce(&self, field: &Field) -> Vec<ModPoly> {
        self.0.iter().map(|row| row.reduce(field)).collect()
    }

    /// A rough cost of multiplying or dividing one coefficient by something as large.
    fn row_nanos(&self) -> u64 {
        self.degree_x().unwrap_or(0) as u64 * (100 + 2 * u64::from(self.bits()))
    }
}

impl FromIterator<UniPoly> for BiPoly {
    /// From its coefficients, lowest power of y first.
    fn from_iter<I: IntoIterator<Item = UniPoly>>(coeffs: I) -> Self {
        Self::new(coeffs.into_iter().collect())
    }
}

impl From<UniPoly> for BiPoly {
    fn from(c: UniPoly) -> Self {
        Self::new(vec![c])
    }
}

impl From<Integer> for BiPoly {
    fn from(c: Integer) -> Self {
        UniPoly::from(c).into()
    }
}

impl Neg for BiPoly {
    type Output = Self;
    fn neg(self) -> Self {
        self.0.into_iter().map(Neg::neg).collect()
    }
}

impl Mul<&UniPoly> for &BiPoly {
    type Output = BiPoly;
    fn mul(self, factor: &UniPoly) -> BiPoly {
        BiPoly::new(work::map(self.0.len(), self.row_nanos(), |j| {
            &self.0[j] * factor
        }))
    }
}
