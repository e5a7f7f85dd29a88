//! Numbers of the field, their roots, and a primitive element: what building a field takes.

use std::collections::HashMap;

use itertools::Itertools;
use poly_core::internal::{Field, Image, search};
use poly_core::{Integer, Limit, LimitExceeded, Limits, MultiPoly, UniPoly, work};
use rug::integer::IsPrime;
use rug::ops::Pow;

use super::{AlgPoly, NumberField, Place};

/// A number that is a power at the places above this many primes is likely to be one.
const POWER_TESTS: usize = 24;

/// A number of a field, and of every field that is built on that one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FieldElement {
    numerator: AlgPoly,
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

impl FieldElement {
    fn new(numerator: AlgPoly, denominator: Integer) -> Self {
        let divisor =
            numerator.coordinates().content().gcd(&denominator) * denominator.clone().signum();
        Self {
            numerator: numerator.exact_div(&UniPoly::from(divisor.clone()).into()),
            denominator: denominator.div_exact(&divisor),
        }
    }

    fn times(&self, other: &Self, limits: &Limits) -> Result<Self, LimitExceeded> {
        work::checkpoint();
        let bits = u64::from(self.bits()) + u64::from(other.bits());
        limits.check(Limit::CoefficientBits, bits)?;
        let denominator = self.denominator.clone() * &other.denominator;
        Ok(Self::new(&self.numerator * &other.numerator, denominator))
    }

    fn pow(&self, exponent: u32, limits: &Limits) -> Result<Self, LimitExceeded> {
        let mut power = Self::new(AlgPoly::one(), 1.into());
        for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
            power = power.times(&power, limits)?;
            if exponent >> bit & 1 == 1 {
                power = power.times(self, limits)?;
            }
        }
        Ok(power)
    }

    /// Whether it is 0.
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// The number with the other sign.
    #[must_use]
    pub fn negated(&self) -> Self {
        Self::new(
            AlgPoly::default() - &self.numerator,
            self.denominator.clone(),
        )
    }

    /// The length of its longest integer.
    pub fn bits(&self) -> u32 {
        (self.numerator.bits()).max(self.denominator.significant_bits())
    }
}

impl NumberField {
    /// The algebraic integer that stands for one generator.
    pub(super) fn integral(&self, level: usize) -> AlgPoly {
        self.element(self.levels[level].below)
    }

    fn element(&self, index: usize) -> AlgPoly {
        AlgPoly::new(self, (0..=index).map(|i| i == index).collect())
    }

    /// The generators, as numbers.
    pub fn generators(&self) -> Vec<FieldElement> {
        let scale = |i: usize| self.basis[self.levels[i].below].scale.clone();
        let generator = |i| FieldElement::new(self.integral(i), scale(i));
        (0..self.levels.len()).map(generator).collect()
    }

    /// A number as a polynomial in the generators over a positive integer.
    pub fn fraction(&self, number: &FieldElement) -> (MultiPoly, Integer) {
        let numerator = self.expand(&number.numerator.clone().into());
        let divisor = (numerator.terms()).fold(number.denominator.clone(), |d, (_, c)| d.gcd(c));
        (
            numerator.exact_div(&MultiPoly::constant(&divisor)),
            number.denominator.clone().div_exact(&divisor),
        )
    }

    /// `a / b`, unless `b` is zero.
    pub fn divide(&self, a: &FieldElement, b: &FieldElement) -> Option<FieldElement> {
        let (adjugate, norm) = b.numerator.adjugate();
        let denominator = norm.leading()?.clone() * &a.denominator;
        let numerator = &(&a.numerator * &adjugate) * &b.denominator;
        Some(FieldElement::new(numerator, denominator))
    }

    /// The value of a polynomial at `values`.
    ///
    /// # Errors
    ///
    /// When a power is too long.
    pub fn evaluate(
        &self,
        poly: &MultiPoly,
        values: &[FieldElement],
        limits: &Limits,
    ) -> Result<FieldElement, LimitExceeded> {
        let (mut sums, denominator) = self.sums(poly, values, limits)?;
        let numerator = sums.remove(&[][..]).unwrap_or_default();
        Ok(FieldElement::new(numerator, denominator))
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
        values: &[FieldElement],
        limits: &Limits,
    ) -> Result<MultiPoly, LimitExceeded> {
        let (sums, _) = self.sums(poly, values, limits)?;
        let terms = sums.iter().flat_map(|(rest, number)| {
            let coordinates = number.coordinates().coeffs().iter().zip(&self.basis);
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
        values: &[FieldElement],
        limits: &Limits,
    ) -> Result<(HashMap<&'a [u32], AlgPoly>, Integer), LimitExceeded> {
        let split = |exponents: &'a [u32]| exponents.split_at(values.len().min(exponents.len()));
        let (mut powers, mut denominator) = (HashMap::new(), Integer::from(1));
        for exponents in poly.terms().map(|(e, _)| split(e).0).unique() {
            let mut product = FieldElement::new(AlgPoly::one(), 1.into());
            for (base, &exponent) in values.iter().zip(exponents) {
                product = product.times(&base.pow(exponent, limits)?, limits)?;
            }
            denominator.lcm_mut(&product.denominator);
            powers.insert(exponents, product);
        }
        let mut sums: HashMap<_, AlgPoly> = HashMap::new();
        for (exponents, c) in poly.terms() {
            let (first, rest) = split(exponents);
            let factor = denominator.clone().div_exact(&powers[first].denominator) * c;
            let sum = sums.entry(rest).or_default();
            *sum = std::mem::take(sum) + &powers[first].numerator * &factor;
        }
        Ok((sums, denominator))
    }

    /// A root of `c` that is a positive rational times powers of the `allowed` generators, if any.
    pub fn monomial_root(
        &self,
        c: &FieldElement,
        index: u32,
        allowed: &[bool],
        limits: &Limits,
    ) -> Option<FieldElement> {
        (0..self.degree()).find_map(|j| {
            let mut exponents = self.basis[j].exponents.iter().zip(allowed);
            exponents.all(|(&e, &ok)| ok || e == 0).then_some(())?;
            let monomial = FieldElement::new(self.element(j), 1.into());
            let power = monomial.pow(index, limits).ok()?.numerator;
            let ratio = c.numerator.lead_ratio(&power)? / &c.denominator;
            let root = |n: &Integer| {
                let root = n.is_positive().then(|| n.clone().root(index))?;
                (root.clone().pow(index) == *n).then_some(root)
            };
            let numerator = &monomial.numerator * &root(ratio.numer())?;
            Some(FieldElement::new(numerator, root(ratio.denom())?))
        })
    }

    /// Whether `c` may be a power with this exponent. A power is one at every place, so `false` is
    /// proven.
    pub fn may_be_power(&self, c: &FieldElement, exponent: u32) -> bool {
        let step = 2 * u64::from(exponent);
        let candidates = ((1 << 40) / step..).map(|i| i * step + 1);
        let primes = candidates.filter(|&q| Integer::from(q).is_probably_prime(1) != IsPrime::No);
        let verdict = |q: u64| {
            let field = &Field::new(q);
            let embeddings = self
                .embeddings(field, false)
                .filter(|all| !all.is_empty())?;
            let inverse = field.inv(field.reduce(&c.denominator));
            Some(embeddings.chunks(1).all(|values| {
                let residue = field.mul(
                    c.numerator.at(Place::linear(field, values)).leading(),
                    inverse,
                );
                field.pow(residue, (q - 1) / u64::from(exponent)) < 2
            }))
        };
        let verdicts = primes.take(POWER_TESTS * self.degree()).filter_map(verdict);
        verdicts.take(POWER_TESTS).all(|is_power| is_power)
    }

    /// t^`index` - c, in the variable after the generators.
    pub fn binomial(&self, c: &FieldElement, index: u32) -> MultiPoly {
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
        let factors = work::within(limits, || self.factors(&self.dense(poly).row(0)))?;
        Ok(Vec::from_iter(
            factors.into_iter().map(|a| self.sparse(a.into())),
        ))
    }

    /// The squarefree integer polynomial whose roots are those of `poly` and of its conjugates. It is
    /// in the variable after the generators, and not zero.
    pub fn norm(&self, poly: &MultiPoly) -> UniPoly {
        let norm = self.dense(poly).row(0).conjugates().1;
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
            let (others, norm) = self.dense(&line).row(0).adjugate();
            let whole = norm.degree() == Some(self.degree());
            (whole && matches!(norm.squarefree()[..], [(_, 1)])).then_some((others, norm))
        };
        let (others, norm) = (1..).find_map(attempt).expect("few weights fail");
        let trace = |a: AlgPoly| {
            self.levels
                .iter()
                .rfold(a, |a, level| a.trace(level))
                .coordinate(0)
        };
        let (minimal, unit) = (norm.into_primitive(), trace(others.clone()));
        let write = |c: &FieldElement| {
            let (value, denominator) = ratio(&trace(&c.numerator * &others), &unit, &minimal);
            let c = FieldElement::new(value.into(), denominator * &c.denominator);
            (c.numerator.into_coordinates(), c.denominator)
        };
        Primitive {
            generators: self.generators().iter().map(write).collect(),
            minimal,
        }
    }
}

/// `a / unit` modulo the primitive `p`, as a polynomial over an integer.
fn ratio(a: &UniPoly, unit: &UniPoly, p: &UniPoly) -> (UniPoly, Integer) {
    let image = |field: &Field| {
        let p = p.reduce_faithfully(field)?;
        let inverse = unit.reduce(field).rem(&p, field).inverse(&p, field)?;
        let ratio = a.reduce(field).mul(&inverse, field).rem(&p, field);
        Some(Image::plain(vec![ratio.into_padded(p.len())]))
    };
    search(300 * p.coeffs().len() as u64, image, |(), mut parts| {
        let found = parts.pop()?;
        let ratio = UniPoly::new(found.numerators);
        (&ratio * unit - a * &found.denominator).checked_div(p)?;
        Some((ratio, found.denominator))
    })
}
