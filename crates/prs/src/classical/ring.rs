//! The two kinds of polynomial that the classical routines serve, and their coefficients.

use std::fmt::Debug;
use std::ops::{Add, Neg, Sub};

use poly_core::{BiPoly, MultiPoly, UniPoly, work};

/// A polynomial in a main variable, with coefficients in the lesser variables.
///
/// The main variable of a [`BiPoly`] is y. That of two [`MultiPoly`] is the greatest variable that
/// occurs in either. The trait is sealed.
pub trait Polynomial: Clone + Debug + Sealed {
    /// The polynomials in the lesser variables.
    type Coefficient: Ring;

    /// The main variable, and the rows of `f` and `g` in it.
    #[doc(hidden)]
    fn rows(f: &Self, g: &Self) -> (usize, [Vec<Self::Coefficient>; 2]);

    #[doc(hidden)]
    fn from_row(variable: usize, row: Vec<Self::Coefficient>) -> Self;
}

pub trait Sealed {}

impl Sealed for BiPoly {}

impl Polynomial for BiPoly {
    type Coefficient = UniPoly;

    fn rows(f: &Self, g: &Self) -> (usize, [Vec<UniPoly>; 2]) {
        (1, [f, g].map(|poly| poly.coeffs().to_vec()))
    }

    fn from_row(_: usize, row: Vec<UniPoly>) -> Self {
        Self::new(row)
    }
}

impl Sealed for MultiPoly {}

impl Polynomial for MultiPoly {
    type Coefficient = Self;

    fn rows(f: &Self, g: &Self) -> (usize, [Vec<Self>; 2]) {
        let variable = f.main_variable().max(g.main_variable()).unwrap_or(0);
        (variable, [f, g].map(|poly| poly.coeffs(variable)))
    }

    fn from_row(variable: usize, row: Vec<Self>) -> Self {
        Self::from_coeffs(variable, row)
    }
}

/// A ring of integer polynomials, with gcds.
pub trait Ring:
    Clone + Debug + Eq + Send + Sync + Add<Output = Self> + Sub<Output = Self> + Neg<Output = Self>
{
    fn zero() -> Self;
    fn one() -> Self;
    fn is_zero(&self) -> bool;
    fn is_one(&self) -> bool;
    fn is_negative(&self) -> bool;
    fn times(&self, other: &Self) -> Self;
    fn pow(&self, exponent: usize) -> Self;
    /// The quotient by a divisor that is known to divide.
    fn over(self, divisor: &Self) -> Self;
    /// The gcd over the integers, with a positive leading coefficient.
    fn gcd(&self, other: &Self) -> Self;
    /// The gcd of some coefficients.
    fn content<'a>(coeffs: impl IntoIterator<Item = &'a Self>) -> Self
    where
        Self: 'a;
    /// Roughly the length in bits.
    fn size(&self) -> usize;
}

macro_rules! ring {
    ($type:ty, $terms:ident, $content:path) => {
        impl Ring for $type {
            fn zero() -> Self {
                Self::zero()
            }

            fn one() -> Self {
                Self::one()
            }

            fn is_zero(&self) -> bool {
                self.is_zero()
            }

            fn is_one(&self) -> bool {
                self.is_one()
            }

            fn is_negative(&self) -> bool {
                self.leading().is_some_and(|c| c.is_negative())
            }

            fn times(&self, other: &Self) -> Self {
                self * other
            }

            fn pow(&self, exponent: usize) -> Self {
                self.pow(exponent as u32)
            }

            fn over(self, divisor: &Self) -> Self {
                if divisor.is_one() {
                    return self;
                }
                self.checked_div(divisor).expect("the division is exact")
            }

            fn gcd(&self, other: &Self) -> Self {
                self.gcd(other)
            }

            fn content<'a>(coeffs: impl IntoIterator<Item = &'a Self>) -> Self {
                $content(coeffs)
            }

            fn size(&self) -> usize {
                self.$terms().len() * (self.bits() as usize + 64)
            }
        }
    };
}

ring!(UniPoly, coeffs, UniPoly::gcd_of_all);
ring!(MultiPoly, terms, content_in_new_variable);

/// The content of the multiple of a new main variable that has these coefficients.
fn content_in_new_variable<'a>(coeffs: impl IntoIterator<Item = &'a MultiPoly>) -> MultiPoly {
    let mut row = vec![MultiPoly::zero()];
    row.extend(coeffs.into_iter().cloned());
    let greatest = row.iter().filter_map(MultiPoly::main_variable).max();
    MultiPoly::from_coeffs(greatest.map_or(0, |v| v + 1), row).content()
}

/// A rough cost of the few products that make one coefficient, for each bit of a factor.
const NANOS_PER_BIT: u64 = 30;

/// The row of `coefficient(0), ..., coefficient(len - 1)`, each made from factors like `sample`.
pub fn build<R: Ring>(len: usize, sample: &R, coefficient: impl Fn(usize) -> R + Sync) -> Vec<R> {
    let mut row = work::map(len, sample.size() as u64 * NANOS_PER_BIT, coefficient);
    while row.last().is_some_and(R::is_zero) {
        row.pop();
    }
    row
}

/// A row over a common divisor of its coefficients.
pub fn divided<R: Ring>(row: Vec<R>, divisor: &R) -> Vec<R> {
    if divisor.is_one() {
        return row;
    }
    build(row.len(), divisor, |i| row[i].clone().over(divisor))
}

pub fn negated<R: Ring>(row: Vec<R>) -> Vec<R> {
    row.into_iter().map(Neg::neg).collect()
}
