//! Exact arithmetic on sums of products of radicals, over the rational functions of some symbols.
//!
//! The only rule is bᵖ·b^q = b^(p+q), which principal values obey. So each identity found here is
//! true, although two equal values may be written differently.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::{Arc, Mutex};

use mptd_roots::internal::Ball;
use poly_core::{Integer, MultiPoly, Rational, work};

/// No value is built on that has more terms, counting those under its radicals.
const MOST_TERMS: usize = 160;

/// A denominator is cleared of a radical up to this index.
const MOST_CLEARED_INDEX: u32 = 8;

/// What stands under a radical. Each is greater than the bases within it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Base {
    /// −1, whose exponent is 1/2, or a factor of a positive integer.
    Integer(Integer),
    Nested(Arc<Radicand>),
}

/// A value with no denominator under a radical, and what is known of it.
#[derive(Debug)]
pub(super) struct Radicand {
    pub value: Surd,
    /// How deeply radicals are nested in it.
    depth: usize,
    size: usize,
    /// The principal roots that were enclosed so far, by their index and precision.
    pub roots: Mutex<BTreeMap<(u32, u64), Option<Ball>>>,
}

impl Ord for Radicand {
    fn cmp(&self, other: &Self) -> Ordering {
        match std::ptr::eq(self, other) {
            true => Ordering::Equal,
            false => (self.depth, &self.value).cmp(&(other.depth, &other.value)),
        }
    }
}

impl PartialOrd for Radicand {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Radicand {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Radicand {}

/// A product of principal powers, with exponents strictly between 0 and 1.
pub(super) type Radicals = BTreeMap<Base, Rational>;

/// The coefficient of each product. None is zero.
type Terms = BTreeMap<Radicals, MultiPoly>;

/// A sum of radicals over a denominator that has none, in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Surd {
    pub terms: Terms,
    pub denominator: MultiPoly,
}

impl Base {
    pub fn minus_one() -> Self {
        Self::Integer((-1).into())
    }

    pub fn nested(value: Surd) -> Self {
        let depth = match value.top() {
            Some(Self::Nested(inner)) => inner.depth + 1,
            _ => 0,
        };
        Self::Nested(Arc::new(Radicand {
            depth,
            size: value.size(),
            value,
            roots: Mutex::default(),
        }))
    }

    /// The principal power, for an exponent strictly between 0 and 1.
    pub fn power(self, exponent: impl Into<Rational>) -> Surd {
        Surd::term(Radicals::from([(self, exponent.into())]), MultiPoly::one())
    }
}

/// The numerator and denominator of an exponent.
pub(super) fn exponent_parts(exponent: &Rational) -> [u32; 2] {
    [exponent.numer(), exponent.denom()].map(|n| n.to_u32().unwrap_or(u32::MAX))
}

impl Surd {
    pub fn new(mut terms: Terms, mut denominator: MultiPoly) -> Self {
        terms.retain(|_, c| !c.is_zero());
        let mut common = content(terms.values(), denominator.clone());
        if common.leading().map(Integer::cmp0) != denominator.leading().map(Integer::cmp0) {
            common = -common;
        }
        if !common.is_one() {
            for c in terms.values_mut().chain([&mut denominator]) {
                *c = c.exact_div(&common);
            }
        }
        Self { terms, denominator }
    }

    pub fn term(radicals: Radicals, coefficient: MultiPoly) -> Self {
        Self::new(Terms::from([(radicals, coefficient)]), MultiPoly::one())
    }

    pub fn ratio(numerator: impl Into<Integer>, denominator: impl Into<Integer>) -> Self {
        Self::from(MultiPoly::constant(numerator)).over(&MultiPoly::constant(denominator))
    }

    pub fn integer(value: impl Into<Integer>) -> Self {
        MultiPoly::constant(value).into()
    }

    pub fn i() -> Self {
        Base::minus_one().power((1, 2))
    }

    pub fn over(self, divisor: &MultiPoly) -> Self {
        Self::new(self.terms, self.denominator * divisor)
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The numerator, if there is no radical.
    pub fn plain_numerator(&self) -> Option<MultiPoly> {
        (self.top().is_none()).then(|| self.terms.values().cloned().sum())
    }

    /// The greatest base.
    pub fn top(&self) -> Option<&Base> {
        self.terms.keys().flat_map(Radicals::keys).max()
    }

    /// This value and each that stands under a radical in it, as often as it is written.
    pub fn parts(&self) -> Vec<&Self> {
        let mut parts = vec![self];
        for base in self.terms.keys().flat_map(Radicals::keys) {
            if let Base::Nested(inner) = base {
                parts.extend(inner.value.parts());
            }
        }
        parts
    }

    /// All bases, at any depth.
    pub fn bases(&self) -> BTreeSet<&Base> {
        let products = self.parts().into_iter().flat_map(|part| part.terms.keys());
        products.flat_map(Radicals::keys).collect()
    }

    /// The number of terms, at any depth.
    pub fn size(&self) -> usize {
        let size = |base: &Base| match base {
            Base::Nested(inner) => inner.size,
            Base::Integer(_) => 0,
        };
        let below = self.terms.keys().flat_map(Radicals::keys).map(size);
        self.terms.len() + below.sum::<usize>()
    }

    /// Itself, unless it is too long to go on with.
    pub fn bounded(self) -> Option<Self> {
        (self.size() <= MOST_TERMS).then_some(self)
    }

    /// Whether no symbol occurs.
    pub fn is_number(&self) -> bool {
        self.parts().iter().all(|part| {
            part.denominator.is_constant() && part.terms.values().all(MultiPoly::is_constant)
        })
    }

    /// The terms without `base`.
    pub fn without(&self, base: &Base) -> Self {
        let mut terms = self.terms.clone();
        terms.retain(|radicals, _| !radicals.contains_key(base));
        Self::new(terms, self.denominator.clone())
    }

    /// The least m for which `base` occurs only in powers of its m-th root.
    pub fn index(&self, base: &Base) -> Integer {
        let exponents = self.terms.keys().filter_map(|radicals| radicals.get(base));
        exponents.fold(1.into(), |index: Integer, e| index.lcm(e.denom()))
    }

    /// The reciprocal, with no radical in its denominator. There is none if a conjugate is zero, or if
    /// it is too long.
    ///
    /// Faddeev and LeVerrier's recurrence gives the cofactor that makes a value its norm. The trace
    /// for an m-th root is m times the terms without it.
    pub fn inverse(&self) -> Option<Self> {
        let Some(base) = self.top() else {
            let numerator = self.terms.values().next()?;
            return Some(Self::from(self.denominator.clone()).over(numerator));
        };
        let (mut cofactor, mut norm) = (Self::integer(1), self.clone());
        if let (1, Some(radicals)) = (self.terms.len(), self.terms.keys().next()) {
            cofactor = base.clone().power(1 - radicals[base].clone());
            norm = self * &cofactor;
        } else {
            let index = (self.index(base).to_u32()).filter(|&m| m <= MOST_CLEARED_INDEX)?;
            for k in 1..index {
                cofactor = &norm - &(&norm.without(base) * &Self::ratio(index, k));
                norm = (self * &cofactor).bounded()?;
            }
        }
        (&cofactor * &norm.inverse()?).bounded()
    }

    /// A polynomial with the `values` for its variables. A variable with none stays a symbol.
    pub fn evaluate(poly: &MultiPoly, values: &[Option<Self>]) -> Option<Self> {
        let mut known = poly.degrees().into_iter().zip(values).enumerate().rev();
        let found = known.find_map(|(v, (d, value))| Some((v, value.as_ref().filter(|_| d > 0)?)));
        let Some((variable, value)) = found else {
            return Some(poly.clone().into());
        };
        let coeffs = poly.coeffs(variable);
        coeffs.iter().try_rfold(Self::integer(0), |sum, c| {
            (&(&sum * value) + &Self::evaluate(c, values)?).bounded()
        })
    }
}

/// The gcd of `first` and the `others`.
pub(super) fn content<'a>(
    others: impl IntoIterator<Item = &'a MultiPoly>,
    first: MultiPoly,
) -> MultiPoly {
    let step = |common: MultiPoly, poly: &MultiPoly| match common.leading() {
        _ if common.is_one() => common,
        Some(n) if common.is_constant() => {
            (poly.terms().fold(n.clone().abs(), |gcd, (_, c)| gcd.gcd(c))).into()
        }
        _ => common.gcd(poly),
    };
    others.into_iter().fold(first, step)
}

fn product(left: &Terms, right: &Terms) -> Terms {
    let mut sum = Terms::new();
    for ((a, c), (b, d)) in itertools::iproduct!(left, right) {
        work::checkpoint();
        let (mut radicals, mut coefficient, mut whole) = (a.clone(), c * d, Vec::new());
        for (base, exponent) in b {
            let total = radicals.entry(base.clone()).or_default();
            *total += exponent;
            if *total >= 1 {
                *total -= 1;
                match base {
                    Base::Integer(n) => coefficient = coefficient * n,
                    Base::Nested(inner) => whole.push(&inner.value.terms),
                }
            }
        }
        radicals.retain(|_, exponent| !exponent.is_zero());
        let term = Terms::from([(radicals, coefficient)]);
        for (radicals, c) in (whole.into_iter()).fold(term, |term, value| product(&term, value)) {
            *sum.entry(radicals).or_default() += c;
        }
    }
    sum
}

impl From<MultiPoly> for Surd {
    fn from(poly: MultiPoly) -> Self {
        Self::term(Radicals::new(), poly)
    }
}

impl Mul for &Surd {
    type Output = Surd;

    fn mul(self, other: Self) -> Surd {
        let denominator = &self.denominator * &other.denominator;
        Surd::new(product(&self.terms, &other.terms), denominator)
    }
}

impl Add for &Surd {
    type Output = Surd;

    fn add(self, other: Self) -> Surd {
        let common = content([&other.denominator], self.denominator.clone());
        let scales = [other, self].map(|value| value.denominator.exact_div(&common));
        let mut terms = Terms::new();
        for (value, scale) in [self, other].into_iter().zip(&scales) {
            for (radicals, c) in &value.terms {
                *terms.entry(radicals.clone()).or_default() += c * scale;
            }
        }
        Surd::new(terms, &self.denominator * &scales[0])
    }
}

impl Neg for &Surd {
    type Output = Surd;

    fn neg(self) -> Surd {
        let mut negated = self.clone();
        for c in negated.terms.values_mut() {
            *c = -std::mem::take(c);
        }
        negated
    }
}

impl Sub for &Surd {
    type Output = Surd;

    fn sub(self, other: Self) -> Surd {
        self + &-other
    }
}
