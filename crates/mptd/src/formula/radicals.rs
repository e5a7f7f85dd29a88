//! All the n-th roots of a value, with powers taken out, denominators cleared and square roots denested.
//!
//! Which root is which does not matter here, so no step has to follow a branch. A radicand that is a
//! number is kept off the negative axis, where the principal root jumps.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use poly_core::{Integer, MultiPoly, Rational};

use super::surd::{Base, Radicals, Surd, content};

/// Integers are searched for prime factors up to this bound. What is left counts as a prime, or as a
/// power of one.
const TRIAL_DIVISORS: u32 = 1 << 15;

/// A root of unity has a formula if its order divides this. Those of order 17 or 64 are too long.
pub(super) const MOST_ORDER: u32 = 480;

/// No square root of more terms is denested.
const MOST_DENESTED_TERMS: usize = 12;

/// The accuracy in bits at which a radicand is seen to be on the negative axis or off it.
const AXIS_BITS: i64 = 16;

impl Surd {
    /// The roots of t^`index` = this value: those whose roots of unity need only the square roots that
    /// [`cosine`] knows.
    pub fn roots(&self, index: u32) -> Vec<Self> {
        if self.is_zero() {
            return vec![self.clone(); index as usize];
        }
        if index == 2 {
            return Vec::from_iter(self.sqrt().into_iter().flat_map(|root| [-&root, root]));
        }
        let Some((root, quarters)) = self.extract(index) else {
            return Vec::new();
        };
        let angles = (0..index).map(|k| Rational::from((quarters + 4 * u64::from(k), 2 * index)));
        let turned = angles.filter_map(|angle| Some(&root * &root_of_unity(&angle)?));
        turned.collect()
    }

    /// One of the square roots.
    fn sqrt(&self) -> Option<Self> {
        if self.is_zero() {
            return Some(self.clone());
        }
        let (root, quarters) = self.extract(2)?;
        let plain = &root * &root_of_unity(&(quarters, 4).into())?;
        let denested = self.denested();
        if denested.is_empty() {
            return Some(plain);
        }
        denested.into_iter().chain([plain]).min_by_key(Self::cost)
    }

    /// Square roots of a + b, where b holds the terms with the greatest radical. If a² − b² is the
    /// square of some d with no new radical, one is u + b/(2u), for u² = (a + d)/2.
    fn denested(&self) -> Vec<Self> {
        let is_suitable =
            |base: &&Base| self.index(base) == 2 && self.size() <= MOST_DENESTED_TERMS;
        let Some(base) = self.top().filter(is_suitable) else {
            return Vec::new();
        };
        let (a, half) = (self.without(base), Self::ratio(1, 2));
        let (b, mut known) = (self - &a, self.bases());
        known.remove(base);
        let d = (&(&a * &a) - &(&b * &b)).sqrt();
        let Some(d) = d.filter(|d| d.bases().is_subset(&known)) else {
            return Vec::new();
        };
        let root = |d: &Self| {
            let u = (&(&a + d) * &half).sqrt()?;
            Some(&u + &(&(&b * &half) * &u.inverse()?))
        };
        [-&d, d].iter().filter_map(root).collect()
    }

    /// r and k such that this value, which is not zero, is r^`index` · i^k.
    fn extract(&self, index: u32) -> Option<(Self, u64)> {
        let is_imaginary = (self.terms.keys()).all(|r| r.contains_key(&Base::minus_one()));
        let value = match is_imaginary {
            true => self * &-&Self::i(),
            false => self.clone(),
        };
        let common = content(value.terms.values(), MultiPoly::zero());
        let mut rest = Self::new(value.terms, common.clone());
        let mut root = Self::integer(1);
        if rest.terms.len() == 1 {
            let (radicals, sign) = rest.terms.pop_first()?;
            let divided = radicals.into_iter().map(|(base, e)| (base, e / index));
            (root, rest) = (Self::term(divided.collect(), MultiPoly::one()), sign.into());
        }
        // The factors that stay under the radical, with their exponents.
        let mut inside = Vec::new();
        for (poly, sign) in [(&common, 1), (&value.denominator, -1)] {
            for (factor, exponent) in factors(poly) {
                let exponent = sign * exponent as i64;
                let whole = exponent.div_euclid(index.into());
                let power = factor.pow(whole.unsigned_abs() as u32);
                root = match whole {
                    0.. => &root * &power.into(),
                    _ => root.over(&power),
                };
                let left = exponent.rem_euclid(index.into()) as u32;
                inside.extend((left > 0).then_some((factor, left)));
            }
        }
        let powers = inside.iter().map(|(factor, e)| factor.pow(*e));
        let mut radicand = &rest * &powers.product::<MultiPoly>().into();
        let is_negative = radicand.is_negative(index)?;
        if is_negative {
            radicand = -&radicand;
        }
        let radical = match radicand.plain_numerator() {
            Some(integer) if integer.is_constant() => {
                let power = |(p, e): &(MultiPoly, u32)| {
                    Some((Base::Integer(p.leading()?.clone()), (*e, index).into()))
                };
                let radicals: Radicals = inside.iter().filter_map(power).collect();
                Self::term(radicals, MultiPoly::one())
            }
            _ => Base::nested(radicand).power((1, index)),
        };
        let quarters = u64::from(is_imaginary) + 2 * u64::from(is_negative);
        Some((&root * &radical, quarters))
    }

    /// Whether a root of this index is better taken of the opposite value.
    fn is_negative(&self, index: u32) -> Option<bool> {
        if !self.is_number() {
            let mut terms = self.terms.values().flat_map(MultiPoly::terms);
            return Some(index % 2 == 1 && terms.all(|(_, c)| c.is_negative()));
        }
        self.decide(|ball| {
            (ball.accuracy() >= AXIS_BITS && ball.excludes_zero()).then(|| {
                ball.sign() == Some(Ordering::Less) && !ball.is_disjoint(&ball.clone().conjugate())
            })
        })
    }
}

/// Coprime factors with their exponents, for a polynomial whose leading coefficient is positive.
fn factors(poly: &MultiPoly) -> Vec<(MultiPoly, usize)> {
    let mut rest = poly.terms().fold(Integer::new(), |gcd, (_, c)| gcd.gcd(c));
    let mut factors = poly.squarefree();
    for divisor in [2].into_iter().chain((3..TRIAL_DIVISORS).step_by(2)) {
        if rest < divisor * divisor {
            break;
        }
        if rest.is_divisible_u(divisor) {
            let exponent = rest.remove_factor_mut(&divisor.into());
            factors.push((MultiPoly::constant(divisor), exponent as usize));
        }
    }
    let (mut exponent, mut index) = (1, 2);
    while rest > 1 && rest.is_perfect_power() {
        match rest.clone().root_rem(Integer::new(), index) {
            (root, left) if left.is_zero() => (rest, exponent) = (root, exponent * index as usize),
            _ => index += 1,
        }
    }
    factors.extend((rest > 1).then(|| (rest.into(), exponent)));
    factors
}

/// exp(iπ·`angle`).
fn root_of_unity(angle: &Rational) -> Option<Surd> {
    Some(&cosine(angle)? + &(&sine(angle)? * &Surd::i()))
}

fn sine(angle: &Rational) -> Option<Surd> {
    cosine(&(Rational::from((1, 2)) - angle))
}

/// cos(π·`angle`), if the order of that root of unity divides [`MOST_ORDER`].
fn cosine(angle: &Rational) -> Option<Surd> {
    // Those of the first quadrant, of which there are few.
    static KNOWN: Mutex<BTreeMap<Rational, Surd>> = Mutex::new(BTreeMap::new());
    let known = || KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    let whole = angle.clone().round();
    let angle = Rational::from(angle - &whole).abs();
    let found = known().get(&angle).cloned();
    let value = found.or_else(|| acute_cosine(&angle))?;
    known().entry(angle).or_insert_with(|| value.clone());
    Some(if whole.numer().is_odd() {
        -&value
    } else {
        value
    })
}

/// The same for an angle from 0 to 1/2: by the formulas for a sum, and for half an angle.
fn acute_cosine(angle: &Rational) -> Option<Surd> {
    let (p, q) = (angle.numer().to_u32()?, angle.denom().to_u32()?);
    (MOST_ORDER / 2).is_multiple_of(q).then_some(())?;
    Some(match q {
        1 => Surd::integer(1),
        2 => Surd::integer(0),
        3 => Surd::ratio(1, 2),
        5 => {
            let root = Base::Integer(5.into()).power((1, 2));
            &(&root + &Surd::integer(if p == 1 { 1 } else { -1 })) * &Surd::ratio(1, 4)
        }
        _ if q % 3 == 0 && q > 6 => {
            let thirds = [1, 2].map(|k| Rational::from((k, 3)));
            let splits = thirds.map(|a| (Rational::from(angle - &a), a));
            let (b, a) = (splits.into_iter()).find(|(b, _)| !b.denom().is_divisible_u(3))?;
            &(&cosine(&a)? * &cosine(&b)?) - &(&sine(&a)? * &sine(&b)?)
        }
        _ => {
            let square = &(&cosine(&(angle.clone() * 2))? + &Surd::integer(1)) * &Surd::ratio(1, 2);
            let root = square.sqrt()?;
            if root.is_negative(2)? { -&root } else { root }
        }
    })
}
