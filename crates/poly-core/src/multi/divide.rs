//! Exact division, and remainders.

use std::collections::BTreeMap;

use rug::Integer;

use super::{Kronecker, Monomial, MultiPoly};
use crate::work::checkpoint;

/// Up to this many slots of its box for each term, a dividend counts as dense.
const DENSE_SLOTS_PER_TERM: usize = 16;
/// A divisor with fewer terms is quicker to subtract term by term.
const DENSE_DIVISOR_TERMS: usize = 12;

/// What is left of a dividend, with its greatest term last.
struct Rest(BTreeMap<Monomial, Integer>);

impl Rest {
    fn new(poly: &MultiPoly) -> Self {
        Self(poly.terms.iter().rev().cloned().collect())
    }

    fn pop(&mut self) -> Option<(Monomial, Integer)> {
        checkpoint();
        std::iter::from_fn(|| self.0.pop_last()).find(|(_, c)| !c.is_zero())
    }

    /// Subtracts c·m·`divisor`, but for its leading term, which cancels the term last popped.
    fn subtract(&mut self, m: &Monomial, c: &Integer, divisor: &MultiPoly) {
        for (n, d) in &divisor.terms[1..] {
            *self.0.entry(m.mul(n)).or_default() -= c * d;
        }
    }
}

impl MultiPoly {
    /// The quotient by `divisor`, or `None` if that is zero or does not divide over the integers.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        let (n, d) = divisor.terms.first()?;
        if self.is_zero() || divisor.is_one() {
            return Some(self.clone());
        }
        if divisor.terms.len() == 1 {
            let terms = (self.terms.iter()).map(|(m, c)| Some((m.div(n)?, exact(c, d)?)));
            return terms.collect::<Option<Vec<_>>>().map(Self::from_sorted);
        }
        // The least terms divide as the greatest do, which settles most failures at once.
        let (least, divisor_least) = (self.terms.last()?, divisor.terms.last()?);
        least.0.div(&divisor_least.0)?;
        exact(&least.1, &divisor_least.1)?;

        let corner = self.corner().div(&divisor.corner())?;
        let quotient = match Kronecker::new(self.degrees()) {
            Some(map)
                if divisor.terms.len() >= DENSE_DIVISOR_TERMS
                    && map.slots() <= self.terms.len() * DENSE_SLOTS_PER_TERM =>
            {
                map.unpack(map.pack(self).checked_div(&map.pack(divisor))?)
            }
            _ => self.sparse_div(divisor, &corner)?,
        };
        // With these degrees the product lies in the box, where the substitution is one to one.
        (quotient.corner() == corner).then_some(quotient)
    }

    /// The quotient by a polynomial that is known to divide this one.
    ///
    /// # Panics
    ///
    /// If it does not.
    #[doc(hidden)]
    #[must_use]
    pub fn exact_div(&self, divisor: &Self) -> Self {
        self.checked_div(divisor).expect("the division is exact")
    }

    /// The least common multiple of the monomials.
    fn corner(&self) -> Monomial {
        let degrees = self.degrees();
        Monomial::from_fn(degrees.len(), |v| degrees[v] as u32)
    }

    /// Long division, which gives up at a term of the quotient that does not divide `corner`.
    fn sparse_div(&self, divisor: &Self, corner: &Monomial) -> Option<Self> {
        let (n, d) = divisor.terms.first()?;
        let (mut rest, mut quotient) = (Rest::new(self), Vec::new());
        while let Some((m, c)) = rest.pop() {
            let (m, c) = (m.div(n)?, exact(&c, d)?);
            corner.div(&m)?;
            rest.subtract(&m, &c, divisor);
            quotient.push((m, c));
        }
        Some(Self::from_sorted(quotient))
    }

    /// The normal form modulo a nonzero `modulus` over the rationals, scaled to have integer coefficients.
    /// Gives up when the work in hand passes about `budget` bits.
    ///
    /// A modulus that gives its main variable as a polynomial in the others eliminates that variable.
    /// Otherwise terms are ordered by total degree first, so that the total degree never grows.
    #[doc(hidden)]
    pub fn reduce(&self, modulus: &Self, budget: usize) -> Option<Self> {
        let Some(main) = modulus.main_variable().max(self.main_variable()) else {
            return Some(Self::zero());
        };
        if modulus.main_variable().and_then(|v| modulus.degree(v)) == Some(1)
            && modulus.initial().is_constant()
        {
            let degree = self
                .total_degree()
                .unwrap_or(0)
                .saturating_mul(modulus.total_degree()?);
            return (degree <= budget.min(i32::MAX as usize))
                .then(|| self.remainder(modulus, budget))?;
        }
        if self.total_degree() < modulus.total_degree() {
            return Some(self.clone());
        }
        // A further, greatest variable whose exponent is the total degree gives that order.
        let relabel = |poly: &Self, exponent: fn(&Monomial) -> u32| {
            let terms = poly.terms.iter();
            let terms = terms.map(|(m, c)| (m.with(main + 1, exponent(m)), c.clone()));
            Self::from_unsorted(terms.collect())
        };
        let graded = |poly| relabel(poly, |m| m.exponents().iter().sum());
        Some(relabel(
            &graded(self).remainder(&graded(modulus), budget)?,
            |_| 0,
        ))
    }

    /// A multiple of the remainder in which the leading term of `modulus` divides no term.
    fn remainder(&self, modulus: &Self, budget: usize) -> Option<Self> {
        let (n, d) = &modulus.terms[0];
        let (mut rest, mut remainder) = (Rest::new(self), Vec::new());
        while let Some((m, mut c)) = rest.pop() {
            let Some(m) = m.div(n) else {
                remainder.push((m, c));
                continue;
            };
            if (rest.0.len() + remainder.len()) * (c.significant_bits() as usize + 64) > budget {
                return None;
            }
            if c.is_divisible(d) {
                c.div_exact_mut(d);
            } else {
                let kept = remainder.iter_mut().map(|(_, c)| c);
                kept.chain(rest.0.values_mut()).for_each(|c| *c *= d);
            }
            rest.subtract(&m, &c, modulus);
        }
        Some(Self::from_sorted(remainder))
    }
}

fn exact(c: &Integer, d: &Integer) -> Option<Integer> {
    c.is_divisible(d).then(|| c.div_exact_ref(d).into())
}
