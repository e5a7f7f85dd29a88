//! Sums and the operator traits.

use std::borrow::Borrow;
use std::ops::{AddAssign, Mul, MulAssign, Neg, SubAssign};
use std::{iter, mem};

use itertools::Itertools;
use rug::Integer;
use rug::ops::NegAssign;

use super::MultiPoly;
use super::product::product;
use crate::operators::ring_operators;

ring_operators!(MultiPoly);

impl AddAssign for MultiPoly {
    fn add_assign(&mut self, other: Self) {
        let terms = mem::take(&mut self.terms).into_iter();
        let pairs = terms.merge_join_by(other.terms, |s, t| t.0.cmp(&s.0));
        *self = Self::from_sorted(pairs.map(|pair| pair.reduce(|s, t| (s.0, s.1 + t.1))));
    }
}

impl AddAssign<&MultiPoly> for MultiPoly {
    fn add_assign(&mut self, other: &Self) {
        *self += other.clone();
    }
}

impl<T: Borrow<MultiPoly>> SubAssign<T> for MultiPoly {
    fn sub_assign(&mut self, other: T) {
        *self += -other.borrow();
    }
}

impl Mul<&MultiPoly> for &MultiPoly {
    type Output = MultiPoly;

    fn mul(self, other: &MultiPoly) -> MultiPoly {
        product(self, other)
    }
}

impl<T: Borrow<MultiPoly>> MulAssign<T> for MultiPoly {
    fn mul_assign(&mut self, other: T) {
        *self = product(self, other.borrow());
    }
}

impl Neg for MultiPoly {
    type Output = MultiPoly;

    fn neg(mut self) -> MultiPoly {
        self.terms.iter_mut().for_each(|(_, c)| c.neg_assign());
        self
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
