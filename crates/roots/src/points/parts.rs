//! The eliminant of a [`Parametrisation`], split exactly by which coordinates are rational and which
//! inequalities are at their boundary.
//!
//! A rational coordinate at an irrational t is the same at the conjugates of t. So it shows modulo a
//! prime as a value in the prime field that two or more points share. Usually there is none, or it is
//! a short fraction, which one gcd confirms. Otherwise the eliminant is factored.

use poly_core::internal::{Field, ModPoly, Modulus};
use poly_core::text::{Condition, Relation};
use poly_core::{Integer, MultiPoly, Rational, UniPoly, work};

use super::Parametrisation;
use crate::arithmetic::Ring;

/// The first prime to try. Its Frobenius map is 16 squarings, and few values agree by chance.
const FIRST_PRIME: u64 = 65537;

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

/// The points modulo a prime that keeps them finite and distinct.
struct Image {
    field: Field,
    eliminant: Modulus,
    /// The inverse of the eliminant's derivative.
    inverse: ModPoly,
}

/// What a prime shows of one coordinate.
#[derive(Default)]
struct Values {
    /// Rational values, each with the factor of the eliminant where it is taken.
    found: Vec<(Rational, UniPoly)>,
    /// The factors modulo the prime where it takes another value of the prime field more than once.
    suspects: Vec<ModPoly>,
}

impl Image {
    fn new(points: &Parametrisation, field: Field) -> Option<Self> {
        let eliminant = points.eliminant.reduce_faithfully(&field)?;
        let mut denominators = points.coordinates.iter().map(|(_, d)| field.reduce(d));
        denominators.all(|d| d != 0).then_some(())?;
        Some(Self {
            inverse: eliminant.derivative(&field).inverse(&eliminant, &field)?,
            eliminant: Modulus::new(eliminant, &field),
            field,
        })
    }

    fn coordinate(&self, (numerator, denominator): &(UniPoly, Integer)) -> ModPoly {
        let (field, q) = (&self.field, &self.eliminant);
        let numerator = q.reduce(numerator.reduce(field), field);
        let scale = field.inv(field.reduce(denominator));
        q.mul(&numerator, &self.inverse, field).scale(scale, field)
    }

    fn modulo<T>(&self, modulus: &Modulus, job: impl FnOnce(Ring<ModPoly>) -> T) -> T {
        let field = &self.field;
        job(Ring {
            constant: &|c| ModPoly::new(vec![field.reduce(c)]),
            add: &|a, b| a.add(&b, field),
            mul: &|a, b| modulus.mul(a, b, field),
        })
    }

    /// Each value in the prime field that `x` takes at two or more points, and the factor of the
    /// eliminant with those points. They are parted as in Cantor and Zassenhaus's algorithm.
    fn shared_values(&self, x: &ModPoly) -> Vec<(u64, ModPoly)> {
        let (field, prime) = (&self.field, self.field.prime());
        let frobenius = self.modulo(&self.eliminant, |ring| ring.power(x, prime));
        let fixed = self.eliminant.poly().gcd(&frobenius.sub(x, field), field);
        let (mut pending, mut values, mut shift) = (vec![(fixed, x.clone())], Vec::new(), 0);
        while let Some((factor, x)) = pending.pop() {
            if factor.len() <= 2 {
                continue;
            }
            let x = x.rem(&factor, field);
            if x.is_constant() {
                values.push((x.leading(), factor));
                continue;
            }
            shift = field.add(shift, 1);
            let moved = x.clone().add(&ModPoly::new(vec![shift]), field);
            let modulus = Modulus::new(factor.clone(), field);
            let character = self.modulo(&modulus, |ring| ring.power(&moved, prime / 2));
            let squares = factor.gcd(&character.sub(&ModPoly::one(), field), field);
            pending.extend([(factor.div(&squares, field), x.clone()), (squares, x)]);
        }
        values
    }

    /// The short fraction with this residue.
    fn short_fraction(&self, residue: u64) -> Option<Rational> {
        (1..=SHORT).find_map(|denominator| {
            let raised = self.field.add(self.field.mul(residue, denominator), SHORT);
            (raised <= 2 * SHORT).then(|| (raised as i64 - SHORT as i64, denominator).into())
        })
    }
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
        let image = fields.find_map(|field| Image::new(self, field));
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
        image: &Image,
    ) -> Vec<Part> {
        let (count, degree) = (self.coordinates.len(), derivative.coeffs().len() as u64);
        let values = work::map(count, 1000 * degree, |i| match irrational(i) {
            true => Values::default(),
            false => self.values(&self.coordinates[i], derivative, image),
        });
        let factors = match values.iter().all(|values| values.suspects.is_empty()) {
            true => vec![self.eliminant.clone()],
            false => Vec::from_iter(self.eliminant.factor().into_iter().map(|(f, _)| f)),
        };
        let part = |eliminant: UniPoly| {
            let residue = eliminant.reduce(&image.field);
            let divides = |suspect: &ModPoly| suspect.rem(&residue, &image.field).is_zero();
            let value = |(values, (numerator, denominator)): (&Values, &(UniPoly, Integer))| {
                (residue.len() > 2 && values.suspects.iter().any(divides)).then_some(())?;
                // With one degree, the two pseudo-remainders are scaled alike.
                let padding = eliminant.inflate(1, numerator.coeffs().len().max(degree as usize));
                let [a, b] = [numerator, derivative].map(|f| (f + &padding).pseudo_rem(&eliminant));
                Some(ratio(&a, &b)? / denominator)
            };
            Part {
                exact: values.iter().zip(&self.coordinates).map(value).collect(),
                positive: Vec::new(),
                eliminant,
            }
        };
        let mut parts = Vec::from_iter(factors.into_iter().map(part));
        for (i, values) in values.iter().enumerate() {
            for (value, factor) in &values.found {
                for part in std::mem::take(&mut parts) {
                    let [on, off] = part.split(factor);
                    parts.extend(off.into_iter().chain(on.map(|mut part| {
                        part.exact[i] = Some(value.clone());
                        part
                    })));
                }
            }
        }
        parts
    }

    fn values(
        &self,
        coordinate: &(UniPoly, Integer),
        derivative: &UniPoly,
        image: &Image,
    ) -> Values {
        let ((numerator, denominator), mut values) = (coordinate, Values::default());
        if let Some(value) = ratio(numerator, derivative) {
            values
                .found
                .push((value / denominator, self.eliminant.clone()));
            return values;
        }
        for (residue, points) in image.shared_values(&image.coordinate(coordinate)) {
            let mut unexplained = points.len() - 1;
            if let Some(value) = image.short_fraction(residue) {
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

    /// The factor of the eliminant where `poly` vanishes.
    fn zeros(&self, poly: &MultiPoly, derivative: &UniPoly, image: &Image) -> UniPoly {
        let occurs = |i: usize| poly.degree(i) > Some(0);
        let coordinates = self.coordinates.iter().enumerate();
        let residues = coordinates
            .clone()
            .map(|(i, x)| occurs(i).then(|| image.coordinate(x)));
        let residues = Vec::from_iter(residues.map(Option::unwrap_or_default));
        let residue = image.modulo(&image.eliminant, |ring| ring.value(poly, &residues));
        if image
            .eliminant
            .poly()
            .gcd(&residue, &image.field)
            .is_constant()
        {
            return UniPoly::one();
        }
        let denominators = coordinates.filter(|&(i, _)| occurs(i)).map(|(_, (_, d))| d);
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

/// a / b, if that is a number. `b` is not zero.
fn ratio(a: &UniPoly, b: &UniPoly) -> Option<Rational> {
    let Some(top) = a.leading() else {
        return Some(Rational::new());
    };
    let (bottom, mut pairs) = (b.leading()?, a.coeffs().iter().zip(b.coeffs()));
    let agree = |(a, b): (&Integer, &Integer)| Integer::from(a * bottom) == Integer::from(b * top);
    (a.degree() == b.degree() && pairs.all(agree)).then(|| (top, bottom).into())
}
