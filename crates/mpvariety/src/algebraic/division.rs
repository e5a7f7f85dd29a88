//! Quotients, gcds and squarefree factors in x. Over a number field they are found at places, and
//! proven by exact products.

use std::cmp::Reverse;

use poly_core::internal::{Crt, Field, Image, Images, ModPoly};
use poly_core::{Integer, UniPoly, work};

use super::{AlgBiPoly, AlgPoly, Place};

/// Offers `accept` the length and the reconstruction of what `job` makes of two polynomials, whose
/// coordinates likely have `bits` bits. A lucky place keeps the degree of `b`, and gives the least
/// length. A job with no more to say than a length gives no polynomial.
fn search<T>(
    [a, b]: [&AlgPoly; 2],
    bits: u32,
    job: impl Fn(Place<'_>, &ModPoly, &ModPoly) -> (usize, Option<ModPoly>) + Sync,
    accept: impl Fn(usize, Option<(AlgPoly, Integer)>) -> Option<T>,
) -> T {
    let k = a.field().join(b.field());
    let image = |index, field: &Field| {
        let reduced = [a, b].map(|poly| (poly.coordinates().reduce(field), poly.field().degree()));
        k.image(index, field, |place| {
            let [u, v] = reduced.clone().map(|(poly, n)| place.embed(poly, n));
            let (len, result) = (place.len(&v) == b.len()).then(|| job(place, &u, &v))?;
            let parts = Vec::from_iter(result.map(|poly| place.padded(poly, len)));
            let pattern = Reverse(len);
            Some(Image { pattern, parts })
        })
    };
    let nanos = (100 * (a.len() + b.len()) * k.degree()) as u64;
    let mut images = Images::new(k.primes());
    images.gather(1, nanos, image);
    let least = match images.first().parts.len() {
        0 => 1,
        _ => Crt::primes_for(f64::from(bits) + Crt::FRACTION_MARGIN),
    };
    let found = images.search(least, nanos, image, |images, mut parts| {
        let result = parts.pop().map(|part| {
            (
                AlgPoly::new(k, UniPoly::new(part.numerators)),
                part.denominator,
            )
        });
        accept(images.first().pattern.0, result)
    });
    found.expect("the primes do not end")
}

impl AlgPoly {
    /// The quotient by a `divisor` that is not zero, if there is no remainder. Over Q it must have
    /// integer coefficients. Otherwise the result is a multiple that keeps this leading coefficient up
    /// to a rational factor, since the quotient itself may be n times as long.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        match divisor.rational() {
            Some(_) => self.quotient(divisor),
            None => (self * &divisor.lead().into_primitive()).quotient(divisor),
        }
    }

    /// The quotient itself, or over a number field its multiple by its denominator.
    pub fn quotient(&self, divisor: &Self) -> Option<Self> {
        if self.is_zero() {
            return Some(self.clone());
        }
        if let Some(b) = divisor.rational() {
            let quotient = |b: &Self| self.coordinates().checked_div(&b.over(self.field()));
            let again = || (self.rational().is_none() && b.content() != 1).then(|| b.primitive());
            let quotient = quotient(divisor).or_else(|| quotient(&again()?.into()))?;
            return Some(Self::new(self.field(), quotient));
        }
        let len = self.len().checked_sub(divisor.len())? + 1;
        // A remainder at one place shows that there is one.
        let job = |place: Place<'_>, a: &ModPoly, b: &ModPoly| match place.div_rem(a, b) {
            (quotient, rest) if rest.is_zero() => (len, Some(quotient)),
            _ => (0, None),
        };
        let bits = self.bits().saturating_sub(divisor.bits());
        search([self, divisor], bits, job, |_, found| match found {
            Some((q, denominator)) => (&q * divisor == self * &denominator).then_some(Some(q)),
            None => Some(None),
        })
    }

    /// [`checked_div`](Self::checked_div) by a known divisor.
    pub fn exact_div(&self, divisor: &Self) -> Self {
        self.checked_div(divisor).expect("the division is exact")
    }

    /// A primitive gcd. No place shows a lesser degree than the true one.
    pub fn gcd(&self, other: &Self) -> Self {
        if let (Some(a), Some(b)) = (self.rational(), other.rational()) {
            return a.primitive_gcd(b).into();
        }
        let (short, long) = if self.len() <= other.len() {
            (self, other)
        } else {
            (other, self)
        };
        match short.len() {
            0 => return long.clone().into_primitive(),
            1 => return Self::one(),
            _ => {}
        }
        // The leading coefficient of a multiple clears the denominators.
        let job = |place: Place<'_>, a: &ModPoly, b: &ModPoly| {
            let gcd = place.gcd(a, b);
            let len = place.len(&gcd);
            let is_proper = len > 1 && len < short.len();
            (len, is_proper.then(|| place.scale(gcd, &place.lead(b))))
        };
        let gcd = search([long, short], 0, job, |len, found| match found {
            None if len == 1 => Some(Self::one()),
            None => long.checked_div(short).map(|_| short.clone()),
            Some((gcd, _)) => {
                let gcd = (gcd.len() == len).then(|| gcd.shortest_multiple())?;
                short
                    .checked_div(&gcd)
                    .and_then(|_| long.checked_div(&gcd))
                    .map(|_| gcd)
            }
        });
        gcd.into_primitive()
    }

    /// The monic multiple, unless that is longer, as it is by the degree of the field for most.
    fn shortest_multiple(self) -> Self {
        std::cmp::min_by_key(self.monic().shrunk(), self.into_primitive(), Self::bits)
    }

    /// The primitive, squarefree, coprime factors with their exponents (Yun).
    pub fn squarefree(&self) -> Vec<(Self, usize)> {
        if let Some(a) = self.rational() {
            return Vec::from_iter(a.squarefree().into_iter().map(|(a, e)| (a.into(), e)));
        }
        let mut rest = self.clone().into_primitive();
        let mut weights = rest.derivative();
        let (mut factors, mut exponent) = (Vec::new(), 0);
        while !rest.is_constant() {
            work::checkpoint();
            let factor = rest.gcd(&weights);
            if exponent == 0 && factor.is_constant() {
                return vec![(rest, 1)];
            }
            if !factor.is_constant() {
                // Both quotients must take the same factor.
                let pair = AlgBiPoly::from_iter([weights, rest]).exact_div(&factor.clone().into());
                (weights, rest) = (pair.row(0), pair.row(1));
                factors.extend((exponent > 0).then_some((factor, exponent)));
            }
            (weights, exponent) = (weights - rest.derivative(), exponent + 1);
        }
        factors
    }
}

impl AlgBiPoly {
    /// As [`AlgPoly::checked_div`].
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        self.divide(divisor, AlgPoly::checked_div)
    }

    /// As [`AlgPoly::quotient`].
    pub fn quotient(&self, divisor: &Self) -> Option<Self> {
        self.divide(divisor, AlgPoly::quotient)
    }

    fn divide(
        &self,
        divisor: &Self,
        by: fn(&AlgPoly, &AlgPoly) -> Option<AlgPoly>,
    ) -> Option<Self> {
        if let (Some(a), Some(b)) = (self.rational(), divisor.rational()) {
            return a.checked_div(b).map(Self::from);
        }
        let stride = self.degree_x().max(divisor.degree_x()) + 1;
        let flat = by(&self.flattened(stride), &divisor.flattened(stride))?;
        // Flattening is one to one on the product only if no power of x spills into the next row.
        Some(Self::unflattened(flat, stride)).filter(|q| q.degree_x() + divisor.degree_x() < stride)
    }

    /// [`checked_div`](Self::checked_div) by a known divisor.
    pub fn exact_div(&self, divisor: &Self) -> Self {
        self.checked_div(divisor).expect("the division is exact")
    }

    /// Whether the primitive `p` divides every row.
    pub fn vanishes_above(&self, p: &AlgPoly) -> bool {
        let nanos = self.degree_x() as u64 * (100 + 2 * u64::from(self.bits()));
        let divides = |j| self.row(j).checked_div(p).is_some();
        !work::map(self.degree_y() + 1, nanos, divides).contains(&false)
    }

    /// The content in x of a polynomial that is not zero, and the quotient by it.
    pub fn split_content(&self) -> (AlgPoly, Self) {
        if let Some(poly) = self.rational() {
            let (content, rest) = poly.split_content();
            return (content.into(), rest.into());
        }
        let mut rows = Vec::from_iter(self.rows());
        rows.sort_by_key(AlgPoly::len);
        match rows
            .iter()
            .fold(AlgPoly::default(), |gcd, row| gcd.gcd(row))
        {
            content if content.is_constant() => (AlgPoly::one(), self.clone().into_primitive()),
            content => (
                content.clone(),
                self.exact_div(&content.into()).into_primitive(),
            ),
        }
    }
}
