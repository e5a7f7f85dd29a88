//! Numbers of the field, their roots, and a primitive element: what building a field takes.

use std::collections::HashMap;

use itertools::Itertools;
use poly_core::internal::Field;
use poly_core::{BiPoly, Integer, Limit, LimitExceeded, Limits, MultiPoly, UniPoly, work};
use rug::integer::IsPrime;
use rug::ops::Pow;

use super::field::NumberField;
use super::lift::Work;
use super::primes::{at_place, places};
use crate::Algorithm;

/// A number that is a power at the places above this many primes is likely to be one.
const POWER_TESTS: usize = 24;

/// A number of a field, and of every field that is built on that one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Number {
    numerator: UniPoly,
    /// Positive, and coprime to the numerator.
    denominator: Integer,
}

/// One number t that generates the field.
#[derive(Clone, Debug)]
pub struct Primitive {
    /// Its minimal polynomial.
    pub minimal: UniPoly,
    /// Each generator, as a polynomial in t over a positive integer.
    pub generators: Vec<(UniPoly, Integer)>,
}

impl Number {
    fn new(numerator: UniPoly, denominator: Integer) -> Self {
        let divisor = numerator.content().gcd(&denominator) * denominator.clone().signum();
        let coordinates = numerator.into_coeffs().into_iter();
        Self {
            numerator: coordinates.map(|c| c.div_exact(&divisor)).collect(),
            denominator: denominator.div_exact(&divisor),
        }
    }

    /// Whether it is 0.
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// The number with the other sign.
    #[must_use]
    pub fn negated(&self) -> Self {
        Self::new(-&self.numerator, self.denominator.clone())
    }

    /// The length of its longest integer.
    pub fn bits(&self) -> u32 {
        (self.numerator.bits()).max(self.denominator.significant_bits())
    }
}

impl NumberField {
    /// The algebraic integer that stands for one generator.
    pub(super) fn integral(&self, level: usize) -> UniPoly {
        let index = self.levels[level].below;
        (0..=index).map(|i| i == index).collect()
    }

    /// The generators, as numbers.
    pub fn generators(&self) -> Vec<Number> {
        let scale = |i: usize| self.basis[self.levels[i].below].scale.clone();
        let generator = |i| Number::new(self.integral(i), scale(i));
        (0..self.levels.len()).map(generator).collect()
    }

    /// A number as a polynomial in the generators over a positive integer.
    pub fn fraction(&self, number: &Number) -> (MultiPoly, Integer) {
        let numerator = self.expand(&number.numerator.clone().into());
        let divisor = (numerator.terms()).fold(number.denominator.clone(), |d, (_, c)| d.gcd(c));
        (
            numerator.exact_div(&MultiPoly::constant(&divisor)),
            number.denominator.clone().div_exact(&divisor),
        )
    }

    /// `a / b`, unless `b` is zero.
    pub fn divide(&self, a: &Number, b: &Number) -> Option<Number> {
        let (adjugate, norm) = self.adjugate(&b.numerator);
        let denominator = norm.leading()?.clone() * &a.denominator;
        let numerator = self.mul(&a.numerator, &adjugate) * &b.denominator;
        Some(Number::new(numerator, denominator))
    }

    /// The value of a polynomial at `values`.
    ///
    /// # Errors
    ///
    /// When a power is too long.
    pub fn evaluate(
        &self,
        poly: &MultiPoly,
        values: &[Number],
        limits: &Limits,
    ) -> Result<Number, LimitExceeded> {
        let (mut sums, denominator) = self.sums(poly, values, limits)?;
        let numerator = sums.remove(&[][..]).unwrap_or_default();
        Ok(Number::new(numerator, denominator))
    }

    /// A positive multiple of `poly` with `values` for its first variables. The others then follow
    /// the generators.
    ///
    /// # Errors
    ///
    /// When a power is too long.
    pub fn substitute(
        &self,
        poly: &MultiPoly,
        values: &[Number],
        limits: &Limits,
    ) -> Result<MultiPoly, LimitExceeded> {
        let (sums, _) = self.sums(poly, values, limits)?;
        let terms = sums.iter().flat_map(|(rest, number)| {
            let coordinates = number.coeffs().iter().zip(&self.basis);
            coordinates.map(|(c, e)| ([&e.exponents, *rest].concat(), c.clone() * &e.scale))
        });
        let sum = MultiPoly::from_terms(terms);
        Ok(match sum.leading().is_some_and(Integer::is_negative) {
            true => -sum.into_primitive(),
            false => sum.into_primitive(),
        })
    }

    /// The coefficient of each monomial in the variables that have no value, and their denominator.
    fn sums<'a>(
        &self,
        poly: &'a MultiPoly,
        values: &[Number],
        limits: &Limits,
    ) -> Result<(HashMap<&'a [u32], UniPoly>, Integer), LimitExceeded> {
        let split = |exponents: &'a [u32]| exponents.split_at(values.len().min(exponents.len()));
        let (mut powers, mut denominator) = (HashMap::new(), Integer::from(1));
        for exponents in poly.terms().map(|(e, _)| split(e).0).unique() {
            let mut product = Number::new(UniPoly::one(), 1.into());
            for (base, &exponent) in values.iter().zip(exponents) {
                product =
                    self.checked_product(&product, &self.power(base, exponent, limits)?, limits)?;
            }
            denominator.lcm_mut(&product.denominator);
            powers.insert(exponents, product);
        }
        let mut sums: HashMap<_, UniPoly> = HashMap::new();
        for (exponents, c) in poly.terms() {
            let (first, rest) = split(exponents);
            let factor = denominator.clone().div_exact(&powers[first].denominator) * c;
            *sums.entry(rest).or_default() += &(&powers[first].numerator * &factor);
        }
        Ok((sums, denominator))
    }

    fn checked_product(
        &self,
        a: &Number,
        b: &Number,
        limits: &Limits,
    ) -> Result<Number, LimitExceeded> {
        work::checkpoint();
        limits.check(
            Limit::CoefficientBits,
            u64::from(a.bits()) + u64::from(b.bits()),
        )?;
        let numerator = self.mul(&a.numerator, &b.numerator);
        Ok(Number::new(
            numerator,
            a.denominator.clone() * &b.denominator,
        ))
    }

    fn power(
        &self,
        base: &Number,
        exponent: u32,
        limits: &Limits,
    ) -> Result<Number, LimitExceeded> {
        let mut power = Number::new(UniPoly::one(), 1.into());
        for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
            power = self.checked_product(&power, &power, limits)?;
            if exponent >> bit & 1 == 1 {
                power = self.checked_product(&power, base, limits)?;
            }
        }
        Ok(power)
    }

    /// A root of `c` that is a positive rational times powers of the `allowed` generators, if any.
    pub fn monomial_root(
        &self,
        c: &Number,
        index: u32,
        allowed: &[bool],
        limits: &Limits,
    ) -> Option<Number> {
        (0..self.degree()).find_map(|j| {
            let mut exponents = self.basis[j].exponents.iter().zip(allowed);
            exponents.all(|(&e, &ok)| ok || e == 0).then_some(())?;
            let monomial = Number::new((0..=j).map(|i| i == j).collect(), 1.into());
            let power = self.power(&monomial, index, limits).ok()?.numerator;
            (power.primitive() == c.numerator.primitive()).then_some(())?;
            let bottom = power.leading()?.clone() * &c.denominator;
            let ratio = poly_core::Rational::from((c.numerator.leading()?.clone(), bottom));
            let root = |n: &Integer| {
                let root = n.is_positive().then(|| n.clone().root(index))?;
                (root.clone().pow(index) == *n).then_some(root)
            };
            let numerator = monomial.numerator * &root(ratio.numer())?;
            Some(Number::new(numerator, root(ratio.denom())?))
        })
    }

    /// Whether `c` may be a power with this exponent. A power is one at every place, so `false` is
    /// proven.
    pub fn may_be_power(&self, c: &Number, exponent: u32) -> bool {
        let step = 2 * u64::from(exponent);
        let candidates = ((1 << 40) / step..).map(|i| i * step + 1);
        let primes = candidates.filter(|&q| Integer::from(q).is_probably_prime(1) != IsPrime::No);
        let verdict = |q: u64| {
            let field = &Field::new(q);
            let places = places(self, field, false).filter(|places| !places.is_empty())?;
            let (top, bottom) = (c.numerator.reduce(field), field.reduce(&c.denominator));
            Some(places.iter().all(|place| {
                let residue = field.mul(at_place(&top, place, field).leading(), field.inv(bottom));
                field.pow(residue, (q - 1) / u64::from(exponent)) < 2
            }))
        };
        let verdicts = primes.take(POWER_TESTS * self.degree()).filter_map(verdict);
        verdicts.take(POWER_TESTS).all(|is_power| is_power)
    }

    /// t^`index` - c, in the variable after the generators.
    pub fn binomial(&self, c: &Number, index: u32) -> MultiPoly {
        let (numerator, denominator) = self.fraction(c);
        MultiPoly::variable(self.levels.len()).pow(index) * MultiPoly::constant(denominator)
            - numerator
    }

    /// The irreducible factors of a squarefree polynomial in the variable after the generators. Each
    /// has an integer for its initial.
    ///
    /// # Errors
    ///
    /// When its norm is too large.
    pub fn factor(
        &self,
        poly: &MultiPoly,
        limits: &Limits,
    ) -> Result<Vec<MultiPoly>, LimitExceeded> {
        let k = Work::new(self, &Algorithm::modular().limits(*limits));
        let factors = k.factors(&self.dense(poly).coeffs()[0])?.into_iter();
        Ok(factors.map(|factor| self.sparse(&factor.into())).collect())
    }

    /// The squarefree integer polynomial whose roots are those of `poly` and of its conjugates. It is
    /// in the variable after the generators, and not zero.
    pub fn norm(&self, poly: &MultiPoly) -> UniPoly {
        let norm = self.conjugates(&self.dense(poly).coeffs()[0]).1;
        (norm.squarefree().iter()).fold(UniPoly::one(), |product, (factor, _)| product * factor)
    }

    /// A primitive element, with the generators written in it. With one generator it is that one.
    ///
    /// Let A be the product of the x - t' over the other conjugates t' of t. At t the conjugates of A
    /// vanish, so a number c is Tr(cA) / Tr(A) there.
    pub fn primitive_element(&self) -> Primitive {
        let count = self.levels.len();
        let attempt = |base: u32| {
            let term = |i| MultiPoly::variable(i) * MultiPoly::constant(base).pow(i as u32);
            let line = (0..count).fold(MultiPoly::variable(count), |sum, i| sum - term(i));
            let (others, norm) = self.adjugate(&self.dense(&line).coeffs()[0]);
            let whole = norm.degree() == Some(self.degree());
            (whole && matches!(norm.squarefree()[..], [(_, 1)])).then_some((others, norm))
        };
        let (others, norm) = (1..).find_map(attempt).expect("few weights fail");
        let trace = |a: UniPoly| {
            let trace = (self.levels.iter()).rfold(a, |a, level| self.trace(&a, level));
            self.coordinate(&trace, 0)
        };
        let rationals = Self::rational();
        let (k, minimal) = (
            Work::new(&rationals, &Algorithm::modular()),
            norm.into_primitive(),
        );
        let unit = trace(others.clone());
        let write = |c: &Number| {
            let row = BiPoly::from(trace(self.mul(&c.numerator, &others)));
            let (mut rows, denominator) = k.ratios(row.coeffs(), &unit, &minimal);
            let c = Number::new(rows.pop().unwrap_or_default(), denominator * &c.denominator);
            (c.numerator, c.denominator)
        };
        Primitive {
            generators: self.generators().iter().map(write).collect(),
            minimal,
        }
    }
}
