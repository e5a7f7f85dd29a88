//! Sums and products of polynomials over Q, as trees are multiplied out. Each step predicts its size, and
//! is refused if that passes a limit.

mod size;

use std::mem;

use itertools::Itertools;
use rug::ops::{NegAssign, Pow};
use rug::{Integer, Rational};
use smallvec::SmallVec;

use crate::work::checkpoint;
use crate::{Limit, LimitExceeded, Limits, MultiPoly};
use size::log2;

/// Bytes that a term takes apart from its digits.
const TERM_BYTES: u64 = 80;
/// Longer numbers are multiplied in a tree, so that a long product is not quadratic.
const RUNNING_LIMBS: usize = 16;

type Checked<T> = Result<T, LimitExceeded>;

#[derive(Clone, Debug, Default)]
struct Term {
    exponents: SmallVec<[u32; 4]>,
    numerator: Integer,
    /// Positive. `None` is 1.
    denominator: Option<Integer>,
}

impl Term {
    fn bytes(&self) -> u64 {
        let below = self.denominator.as_ref().map_or(0, |d| d.as_limbs().len());
        let limbs = self.numerator.as_limbs().len() + below;
        TERM_BYTES + (8 * limbs + 4 * self.exponents.len()) as u64
    }
}

/// Terms in any order, not yet merged. The sign is kept apart, so that neither negating a long sum nor
/// adding a short one to it passes over its terms.
#[derive(Debug, Default)]
pub(super) struct Sum {
    terms: Vec<Term>,
    negated: bool,
}

impl Sum {
    fn add(&mut self, mut other: Self) {
        if other.terms.len() > self.terms.len() {
            mem::swap(self, &mut other);
        }
        for term in other.terms {
            self.push(term, other.negated);
        }
    }

    #[inline]
    fn push(&mut self, mut term: Term, negated: bool) {
        if negated != self.negated {
            term.numerator.neg_assign();
        }
        self.terms.push(term);
    }
}

/// A polynomial over the rationals.
#[derive(Clone, Debug)]
pub(super) struct Value {
    pub numerator: MultiPoly,
    /// Positive, and coprime to the content of the numerator.
    pub denominator: Integer,
}

impl Value {
    pub fn constant(&self) -> Option<Rational> {
        let numerator = self.numerator.leading().cloned().unwrap_or_default();
        (self.numerator.is_constant()).then(|| (numerator, self.denominator.clone()).into())
    }

    fn bytes(&self) -> u64 {
        let bytes = |(e, c): (&[u32], &Integer)| 8 * c.as_limbs().len() + 4 * e.len();
        let terms = self.numerator.terms();
        terms.map(|term| TERM_BYTES + bytes(term) as u64).sum()
    }
}

impl From<Rational> for Value {
    fn from(value: Rational) -> Self {
        let (numerator, denominator) = value.into_numer_denom();
        Self {
            numerator: numerator.into(),
            denominator,
        }
    }
}

impl From<MultiPoly> for Value {
    fn from(numerator: MultiPoly) -> Self {
        let denominator = 1.into();
        Self {
            numerator,
            denominator,
        }
    }
}

/// The factors of one summand.
#[derive(Debug, Default)]
pub(super) struct Product {
    negated: bool,
    exponents: SmallVec<[u32; 4]>,
    numerator: Option<Integer>,
    denominator: Option<Integer>,
    /// A sum that is so far the only factor, and may never need to be merged.
    lone: Option<Sum>,
    powers: Vec<(Value, u32)>,
}

impl Product {
    pub fn negate(&mut self) {
        self.negated ^= true;
    }

    fn is_one(&self) -> bool {
        self.numerator.is_none() && self.denominator.is_none() && self.exponents.is_empty()
    }
}

/// Does the arithmetic, and keeps count of the memory that its values hold.
pub(super) struct Algebra<'a> {
    pub limits: &'a Limits,
    held: u64,
}

impl<'a> Algebra<'a> {
    pub fn new(limits: &'a Limits) -> Self {
        Self { limits, held: 0 }
    }

    #[inline]
    fn hold(&mut self, bytes: u64) -> Checked<()> {
        self.held = self.held.saturating_add(bytes);
        self.limits.check(Limit::Memory, self.held)
    }

    fn release(&mut self, bytes: u64) {
        self.held = self.held.saturating_sub(bytes);
    }

    pub fn check_bits(&self, bits: f64) -> Checked<()> {
        self.limits.check(Limit::CoefficientBits, bits as u64)
    }

    fn check_room(&self, bytes: f64) -> Checked<()> {
        let needed = self.held.saturating_add(bytes as u64);
        self.limits.check(Limit::Memory, needed)
    }

    pub fn copy(&mut self, value: &Value) -> Checked<Value> {
        checkpoint();
        self.hold(value.bytes())?;
        Ok(value.clone())
    }

    #[inline]
    pub fn times_variable(&self, product: &mut Product, index: usize, power: u64) -> Checked<()> {
        if power > 0 {
            if product.exponents.len() <= index {
                product.exponents.resize(index + 1, 0);
            }
            let degree = power.saturating_add(product.exponents[index].into());
            self.limits.check(Limit::Degree, degree)?;
            product.exponents[index] = degree as u32;
        }
        Ok(())
    }

    #[inline]
    pub fn times_integer(&mut self, product: &mut Product, factor: Integer) -> Checked<()> {
        match &mut product.numerator {
            None => product.numerator = Some(factor),
            Some(running) if running.as_limbs().len() < RUNNING_LIMBS => *running *= factor,
            Some(running) => {
                let long = Rational::from(mem::replace(running, factor));
                self.times_number(product, long, 1)?;
            }
        }
        Ok(())
    }

    /// Divides by a positive integer.
    pub fn over_integer(&mut self, product: &mut Product, divisor: Integer) -> Checked<()> {
        match &mut product.denominator {
            None => product.denominator = Some(divisor),
            Some(running) if running.as_limbs().len() < RUNNING_LIMBS => *running *= divisor,
            Some(running) => {
                let long = Rational::from(mem::replace(running, divisor));
                self.times_number(product, long.recip(), 1)?;
            }
        }
        Ok(())
    }

    /// Multiplies by `base` to a power, where `u64::MAX` stands for any greater odd one, and one
    /// less for any greater even one.
    pub fn times_number(
        &mut self,
        product: &mut Product,
        base: Rational,
        power: u64,
    ) -> Checked<()> {
        let bits = log2(base.numer()).max(log2(base.denom()));
        self.check_bits(bits * power as f64)?;
        // The powers of 0, 1 and -1 repeat.
        let power = if bits > 0.0 {
            power
        } else {
            power.min(2 + power % 2)
        };
        if bits * power as f64 > (64 * RUNNING_LIMBS) as f64 {
            let base = Value::from(base);
            self.hold(base.bytes() + 8 * base.denominator.as_limbs().len() as u64)?;
            product.powers.push((base, power as u32));
            return Ok(());
        }
        let (numerator, denominator) = base.pow(power as u32).into_numer_denom();
        if denominator != 1 {
            self.over_integer(product, denominator)?;
        }
        self.times_integer(product, numerator)
    }

    pub fn times_sum(&mut self, product: &mut Product, mut sum: Sum) -> Checked<()> {
        if sum.terms.len() == 1
            && let Some(term) = sum.terms.pop()
        {
            return self.times_term(product, term, sum.negated);
        }
        if product.lone.is_none() {
            product.lone = Some(sum);
            return Ok(());
        }
        let factor = self.merge(sum)?;
        self.times_power(product, factor, 1)
    }

    fn times_term(&mut self, product: &mut Product, term: Term, negated: bool) -> Checked<()> {
        self.release(term.bytes());
        product.negated ^= negated;
        for (index, &power) in term.exponents.iter().enumerate() {
            self.times_variable(product, index, power.into())?;
        }
        if let Some(denominator) = term.denominator {
            self.over_integer(product, denominator)?;
        }
        self.times_integer(product, term.numerator)
    }

    pub fn times_power(&mut self, product: &mut Product, base: Value, power: u64) -> Checked<()> {
        if let Some(number) = base.constant() {
            self.release(base.bytes());
            return self.times_number(product, number, power);
        }
        let highest = base.numerator.terms().flat_map(|(e, _)| e).max();
        let degree = power.saturating_mul(highest.map_or(0, |&e| e.into()));

        self.limits.check(Limit::Degree, degree)?;
        product.powers.push((base, power as u32));
        Ok(())
    }

    /// Adds a product to a sum, and leaves 1 in its place.
    #[inline]
    pub fn add(&mut self, sum: &mut Sum, product: &mut Product) -> Checked<()> {
        if product.lone.is_some() || !product.powers.is_empty() {
            return self.add_expanded(sum, mem::take(product));
        }
        let term = Term {
            exponents: mem::take(&mut product.exponents),
            numerator: product.numerator.take().unwrap_or_else(|| 1.into()),
            denominator: product.denominator.take(),
        };
        self.hold(term.bytes())?;
        sum.push(term, mem::take(&mut product.negated));
        Ok(())
    }

    fn add_expanded(&mut self, sum: &mut Sum, mut product: Product) -> Checked<()> {
        if let Some(mut lone) = product.lone.take() {
            if product.is_one() && product.powers.is_empty() {
                lone.negated ^= product.negated;
                sum.add(lone);
                return Ok(());
            }
            let factor = self.merge(lone)?;
            product.powers.push((factor, 1));
        }
        let mut powers = mem::take(&mut product.powers);
        if !product.is_one() || product.negated {
            let mut term = Sum::default();
            self.add(&mut term, &mut product)?;
            powers.push((self.merge(term)?, 1));
        }
        self.predict(&powers)?;
        self.release(powers.iter().map(|(base, _)| base.bytes()).sum());
        let raise = |(base, power): (Value, u32)| match power {
            1 => (base.numerator, base.denominator),
            _ => (base.numerator.pow(power), base.denominator.pow(power)),
        };
        let expanded = powers.into_iter().map(raise).tree_reduce(|a, b| {
            checkpoint();
            (a.0 * b.0, a.1 * b.1)
        });
        let (numerator, denominator) = expanded.unwrap_or((MultiPoly::one(), 1.into()));
        for (exponents, coefficient) in numerator.terms() {
            let term = Term {
                exponents: exponents.into(),
                numerator: coefficient.clone(),
                denominator: (denominator != 1).then(|| denominator.clone()),
            };
            self.hold(term.bytes())?;
            sum.push(term, false);
        }
        Ok(())
    }

    /// Merges the terms of a sum over their least common denominator.
    pub fn merge(&mut self, sum: Sum) -> Checked<Value> {
        let mut common = Integer::from(1);
        for denominator in sum.terms.iter().flat_map(|term| &term.denominator) {
            checkpoint();
            if !common.is_divisible(denominator) {
                common.lcm_mut(denominator);
                self.check_bits(log2(&common))?;
                self.check_room(sum.terms.len() as f64 * log2(&common) / 8.0)?;
            }
        }
        self.release(sum.terms.iter().map(Term::bytes).sum());
        let whole = common == 1;
        let mut numerator = MultiPoly::from_terms(sum.terms.into_iter().map(|mut term| {
            if !whole {
                checkpoint();
                match term.denominator {
                    Some(own) => term.numerator *= Integer::from(common.div_exact_ref(&own)),
                    None => term.numerator *= &common,
                }
            }
            if sum.negated {
                term.numerator.neg_assign();
            }
            (term.exponents, term.numerator)
        }));
        if !whole {
            let gcd = |gcd: Integer, (_, c)| if gcd == 1 { gcd } else { gcd.gcd(c) };
            let shared = numerator.terms().fold(common.clone(), gcd);
            if shared != 1 {
                let reduce = |(e, c): (_, &Integer)| (e, c.div_exact_ref(&shared).into());
                numerator = MultiPoly::from_terms(numerator.terms().map(reduce));
                common.div_exact_mut(&shared);
            }
        }
        self.check_bits(numerator.bits() as f64)?;
        let merged = Value {
            numerator,
            denominator: common,
        };
        self.hold(merged.bytes())?;
        Ok(merged)
    }
}
