//! The eliminant of a [`Parametrisation`], split exactly by which coordinates are rational and which
//! inequalities are at their boundary.
//!
//! A rational coordinate at an irrational t is the same at the conjugates of t. So it shows modulo a
//! prime as a value in the prime field that two or more points share. Usually there is none, or it is
//! a short fraction, which one gcd confirms. A symmetric system shares irrational values too, and some
//! of those lie in most prime fields. Then further primes are tried, and at last the part is factored.

use poly_core::internal::{Field, ModPoly};
use poly_core::text::{Condition, Relation};
use poly_core::{Integer, MultiPoly, Rational, UniPoly, work};

use super::Parametrisation;
use super::image::PointsModulo;
use crate::arithmetic::Ring;

/// The first prime to try. Its Frobenius map is 16 squarings, and few values agree by chance.
const FIRST_PRIME: u64 = 65537;

/// The further primes follow this number. Unlike those of the NTT, they favour no number field.
const FURTHER_PRIMES: u64 = 1 << 12;

/// A part of at most this degree costs less to factor than to try further primes on.
const SMALL_DEGREE: usize = 32;

/// The bound on the numerator and the denominator of a short fraction.
const SHORT: u64 = 32;

/// Some of the points.
#[derive(Clone)]
pub(super) struct Part {
    /// The factor of the eliminant with their values of t.
    pub eliminant: UniPoly,
    /// The coordinates that are rational at all of them. The others are only where t is.
    pub exact: Vec<Option<Rational>>,
    /// They are solutions where all of these are positive. None vanishes at any of them.
    pub positive: Vec<MultiPoly>,
}

/// What a prime shows of one coordinate.
#[derive(Default)]
struct Values {
    /// Rational values, each with the factor of the eliminant where it is taken.
    found: Vec<(Rational, UniPoly)>,
    /// The factors modulo the prime where it takes another value of the prime field more than once.
    suspects: Vec<ModPoly>,
}

impl Parametrisation {
    /// The parts that may meet the inequalities among the `conditions`. The `irrational` coordinates
    /// are known to be so wherever t is.
    pub(super) fn parts(
        &self,
        derivative: &UniPoly,
        irrational: impl Fn(usize) -> bool + Sync,
        conditions: &[Condition],
    ) -> Vec<Part> {
        let mut fields = [Field::new(FIRST_PRIME)]
            .into_iter()
            .chain((0..).map(Field::nth));
        let image = fields.find_map(|field| PointsModulo::new(self, &self.eliminant, field));
        let image = image.expect("the eliminant is squarefree");
        let mut parts = self.by_rational_coordinates(derivative, irrational, &image);
        for condition in conditions
            .iter()
            .filter(|c| c.relation != Relation::NonZero)
        {
            let boundary = self.zeros(&condition.polynomial, derivative, &image);
            for part in std::mem::take(&mut parts) {
                let [on, off] = part.split(&boundary);
                parts.extend(on.filter(|_| condition.relation == Relation::NonNegative));
                parts.extend(off.map(|mut part| {
                    part.positive.push(condition.polynomial.clone());
                    part
                }));
            }
        }
        parts
    }

    fn by_rational_coordinates(
        &self,
        derivative: &UniPoly,
        irrational: impl Fn(usize) -> bool + Sync,
        image: &PointsModulo,
    ) -> Vec<Part> {
        let (count, degree) = (self.coordinates.len(), derivative.coeffs().len() as u64);
        let values = work::map(count, 1000 * degree, |i| match irrational(i) {
            true => Values::default(),
            false => self.values(i, derivative, image),
        });
        let mut parts = vec![Part {
            eliminant: self.eliminant.clone(),
            exact: vec![None; count],
            positive: Vec::new(),
        }];
        for (i, values) in values.iter().enumerate() {
            for (value, factor) in &values.found {
                for part in std::mem::take(&mut parts) {
                    let [on, off] = match part.exact[i] {
                        Some(_) => [None, Some(part)],
                        None => part.split(factor),
                    };
                    parts.extend(off.into_iter().chain(on.map(|mut part| {
                        part.exact[i] = Some(value.clone());
                        part
                    })));
                }
            }
        }
        if values.iter().all(|values| values.suspects.is_empty()) {
            return parts;
        }
        let settled = |k: usize| self.settled(&parts[k], derivative, &values, &image.field);
        work::map(parts.len(), 10_000 * degree, settled).concat()
    }

    fn values(&self, index: usize, derivative: &UniPoly, image: &PointsModulo) -> Values {
        let ((numerator, denominator), mut values) = (&self.coordinates[index], Values::default());
        if let Some(value) = ratio(numerator, derivative) {
            values
                .found
                .push((value / denominator, self.eliminant.clone()));
            return values;
        }
        for (residue, points) in image.shared_values(index) {
            let mut unexplained = points.len() - 1;
            if let Some(value) = short_fraction(residue, &image.field) {
                let scale = Integer::from(value.numer() * denominator);
                let difference = numerator * value.denom() - derivative * &scale;
                let factor = self.eliminant.primitive_gcd(&difference);
                unexplained -= factor.coeffs().len() - 1;
                values.found.push((value, factor));
            }
            values.suspects.extend((unexplained > 1).then_some(points));
        }
        values
    }

    /// Splits a part as far as it takes to decide the suspects that the first prime's `field` left.
    fn settled(
        &self,
        part: &Part,
        derivative: &UniPoly,
        values: &[Values],
        field: &Field,
    ) -> Vec<Part> {
        let is_suspect = |i: usize, factor: &ModPoly, least: usize| {
            let mut shared = values[i].suspects.iter().map(|s| s.gcd(factor, field));
            shared.any(|shared| shared.len() > least.max(2))
        };
        let residue = part.eliminant.reduce(field);
        let open =
            (0..values.len()).filter(|&i| part.exact[i].is_none() && is_suspect(i, &residue, 2));
        let open = self.left_open_by_primes(&part.eliminant, open.collect());
        if open.is_empty() {
            return vec![part.clone()];
        }
        let irreducible = |(eliminant, _): (UniPoly, _)| {
            let (residue, mut exact) = (eliminant.reduce(field), part.exact.clone());
            for &i in open
                .iter()
                .filter(|&&i| is_suspect(i, &residue, residue.len() - 1))
            {
                // With one degree, the two pseudo-remainders are scaled alike.
                let padding = eliminant.inflate(1, derivative.coeffs().len());
                let (numerator, denominator) = &self.coordinates[i];
                let [a, b] = [numerator, derivative].map(|f| (f + &padding).pseudo_rem(&eliminant));
                exact[i] = ratio(&a, &b).map(|value| value / denominator);
            }
            Part {
                eliminant,
                exact,
                positive: Vec::new(),
            }
        };
        part.eliminant
            .factor()
            .into_iter()
            .map(irreducible)
            .collect()
    }

    /// Those of the `open` coordinates that no further prime shows to be irrational on a `factor` of
    /// the eliminant. The search costs less than factoring that would.
    fn left_open_by_primes(&self, factor: &UniPoly, mut open: Vec<usize>) -> Vec<usize> {
        const BATCH: usize = 4;
        let degree = factor.coeffs().len() - 1;
        let is_prime = |n: &u64| (2..=n.isqrt()).all(|d| !n.is_multiple_of(d));
        let mut primes = (FURTHER_PRIMES..).filter(is_prime);
        for _ in 0..degree.saturating_sub(SMALL_DEGREE).div_ceil(BATCH) {
            let Some(&first) = open.first() else { break };
            let batch = Vec::from_iter(primes.by_ref().take(BATCH));
            let cleared = work::map(BATCH, 2000 * degree as u64, |k| {
                let image = PointsModulo::new(self, factor, Field::new(batch[k]))?;
                let is_clear = |&i: &usize| image.shared_values(i).next().is_none();
                // By symmetry, a prime that suits one coordinate often suits the others.
                is_clear(&first).then(|| Vec::from_iter(open.iter().copied().filter(is_clear)))
            });
            open.retain(|i| !cleared.iter().flatten().any(|list| list.contains(i)));
        }
        open
    }

    /// The factor of the eliminant where `poly` vanishes.
    fn zeros(&self, poly: &MultiPoly, derivative: &UniPoly, image: &PointsModulo) -> UniPoly {
        if !image.may_meet(poly) {
            return UniPoly::one();
        }
        let coordinates = self.coordinates.iter().zip(poly.degrees());
        let denominators = coordinates.filter(|pair| pair.1 > 0).map(|((_, d), _)| d);
        let scale = denominators.fold(Integer::from(1), Integer::lcm);
        let scaled = |(v, d): &(UniPoly, Integer)| v * &Integer::from(&scale / d);
        let mut point = Vec::from_iter(self.coordinates.iter().map(scaled));
        point.push(derivative * &scale);
        let integers = Ring {
            constant: &|c| UniPoly::constant(c.clone()),
            add: &|a, b| a + b,
            mul: &|a, b| a * b,
        };
        let value = integers.value(&poly.homogenize(self.coordinates.len()), &point);
        self.eliminant.primitive_gcd(&value)
    }
}

impl Part {
    /// The points where `factor` vanishes, and the others.
    fn split(self, factor: &UniPoly) -> [Option<Self>; 2] {
        let on = self.eliminant.primitive_gcd(factor);
        if on.is_constant() {
            return [None, Some(self)];
        }
        if on.degree() == self.eliminant.degree() {
            return [Some(self), None];
        }
        let off = self.eliminant.checked_div(&on).expect("a gcd divides");
        [on, off].map(|eliminant| {
            Some(Self {
                eliminant,
                exact: self.exact.clone(),
                positive: self.positive.clone(),
            })
        })
    }
}

/// The short fraction with this residue.
fn short_fraction(residue: u64, field: &Field) -> Option<Rational> {
    (1..=SHORT).find_map(|denominator| {
        let raised = field.add(field.mul(residue, denominator), SHORT);
        (raised <= 2 * SHORT).then(|| (raised as i64 - SHORT as i64, denominator).into())
    })
}

/// a / b, if that is a number. `b` is not zero.
fn ratio(a: &UniPoly, b: &UniPoly) -> Option<Rational> {
    let Some(top) = a.leading() else {
        return Some(Rational::new());
    };
    let (bottom, mut pairs) = (b.leading()?, a.coeffs().iter().zip(b.coeffs()));
    let agree = |(a, b): (&Integer, &Integer)| Integer::from(a * bottom) == Integer::from(b * top);
    (a.degree() == b.degree() && pairs.all(agree)).then(|| (top, bottom).into())
}
