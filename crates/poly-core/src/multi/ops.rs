//! Sums, powers and the operator traits.

use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};
use std::{iter, mem};

use itertools::{EitherOrBoth, Itertools};
use rug::Integer;
use rug::ops::NegAssign;

use super::MultiPoly;
use super::product::product;

impl MultiPoly {
    /// This polynomial to a power. Any polynomial to the power 0 is 1.
    #[must_use]
    pub fn pow(&self, exponent: u32) -> Self {
        let Some(top) = exponent.checked_ilog2() else {
            return Self::one();
        };
        (0..top).rev().fold(self.clone(), |power, bit| {
            let square = &power * &power;
            if exponent >> bit & 1 == 1 {
                square * self
            } else {
                square
            }
        })
    }
}

fn sum(a: MultiPoly, b: MultiPoly) -> MultiPoly {
    let pairs = (a.terms.into_iter()).merge_join_by(b.terms, |s, t| t.0.cmp(&s.0));
    MultiPoly::from_sorted(pairs.map(|pair| match pair {
        EitherOrBoth::Both(s, t) => (s.0, s.1 + t.1),
        EitherOrBoth::Left(term) | EitherOrBoth::Right(term) => term,
    }))
}

/// An operator on any mix of values and references, from its form on `$kind` operands.
macro_rules! operator {
    ($trait:ident $method:ident, $assign:ident $assign_method:ident, $kind:ident, $job:expr) => {
        operator!(@one $trait $method, MultiPoly, MultiPoly, $kind, $job);
        operator!(@one $trait $method, MultiPoly, &MultiPoly, $kind, $job);
        operator!(@one $trait $method, &MultiPoly, MultiPoly, $kind, $job);
        operator!(@one $trait $method, &MultiPoly, &MultiPoly, $kind, $job);

        impl $assign for MultiPoly {
            fn $assign_method(&mut self, other: MultiPoly) {
                *self = mem::take(self).$method(other);
            }
        }

        impl $assign<&MultiPoly> for MultiPoly {
            fn $assign_method(&mut self, other: &MultiPoly) {
                *self = mem::take(self).$method(other);
            }
        }
    };
    (@one $trait:ident $method:ident, $left:ty, $right:ty, $kind:ident, $job:expr) => {
        impl $trait<$right> for $left {
            type Output = MultiPoly;

            fn $method(self, other: $right) -> MultiPoly {
                $job(operator!(@$kind self), operator!(@$kind other))
            }
        }
    };
    (@owned $operand:ident) => { MultiPoly::from($operand) };
    (@borrowed $operand:ident) => { &$operand };
}

operator!(Add add, AddAssign add_assign, owned, sum);
operator!(Sub sub, SubAssign sub_assign, owned, |a, b: MultiPoly| sum(a, -b));
operator!(Mul mul, MulAssign mul_assign, borrowed, product);

impl From<&MultiPoly> for MultiPoly {
    fn from(poly: &MultiPoly) -> Self {
        poly.clone()
    }
}

impl Neg for MultiPoly {
    type Output = MultiPoly;

    fn neg(mut self) -> MultiPoly {
        self.terms.iter_mut().for_each(|(_, c)| c.neg_assign());
        self
    }
}

impl Neg for &MultiPoly {
    type Output = MultiPoly;

    fn neg(self) -> MultiPoly {
        -self.clone()
    }
}

impl Mul<&Integer> for MultiPoly {
    type Output = MultiPoly;

    fn mul(self, factor: &Integer) -> MultiPoly {
        MultiPoly::from_sorted(self.terms.into_iter().map(|(m, c)| (m, c * factor)))
    }
}

impl Mul<&Integer> for &MultiPoly {
    type Output = MultiPoly;

    fn mul(self, factor: &Integer) -> MultiPoly {
        let terms = self.terms.iter();
        MultiPoly::from_sorted(terms.map(|(m, c)| (m.clone(), Integer::from(c * factor))))
    }
}

impl iter::Sum for MultiPoly {
    fn sum<I: Iterator<Item = Self>>(summands: I) -> Self {
        Self::from_unsorted(summands.flat_map(|summand| summand.terms).collect())
    }
}

impl iter::Product for MultiPoly {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        factors.tree_reduce(Mul::mul).unwrap_or_else(Self::one)
    }
}
