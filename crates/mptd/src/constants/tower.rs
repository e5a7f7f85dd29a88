//! The field of some radicals, one at a time: each is a number of the field so far, or a new generator.

use std::cmp::Ordering;

use mpvariety::algebraic::FieldElement;
use poly_core::text::Radical;
use poly_core::{Limits, MultiPoly};

use super::values::{Branch, Field, sharpened};
use super::{ConstantError, spelled};

/// The greatest degree of the field over Q.
const MAX_DEGREE: usize = 64;

/// No binomial is factored whose norm has a greater degree.
const MAX_NORM_DEGREE: usize = MAX_DEGREE * MAX_DEGREE;

/// The field, and the value of each radical in it.
pub(super) fn build(
    radicals: &[Radical],
    limits: &Limits,
) -> Result<(Field, Vec<FieldElement>), ConstantError> {
    let (mut field, mut values) = (Field::rational(), Vec::new());
    for radical in radicals {
        let numbers = field.numbers();
        let top = numbers.evaluate(&radical.numerator, &values, limits)?;
        let bottom = numbers.evaluate(&radical.denominator, &values, limits)?;
        let Some(radicand) = numbers.divide(&top, &bottom) else {
            let constant = spelled(&radical.denominator, radicals, &[]);
            return Err(ConstantError::DivisionByZero { constant });
        };
        let root = Root {
            field: &field,
            radical,
            limits,
        };
        match root.find(radicand.clone())? {
            Found::FieldElement(value) => values.push(value),
            Found::Generator(minimal, branch) => {
                let (numerator, denominator) = numbers.fraction(&radicand);
                let generator = Radical {
                    numerator,
                    denominator: MultiPoly::constant(denominator),
                    ..radical.clone()
                };
                field = field.adjoin(generator, &minimal, branch);
                values.extend(field.numbers().generators().pop());
            }
        }
    }
    Ok((field, values))
}

/// The search for one principal root.
struct Root<'a> {
    field: &'a Field,
    radical: &'a Radical,
    limits: &'a Limits,
}

enum Found {
    FieldElement(FieldElement),
    /// Its minimal polynomial, and which root of that it is.
    Generator(MultiPoly, Branch),
}

impl Root<'_> {
    /// A principal root of a principal root is principal. So the roots of prime index that lie in the
    /// field are taken first, and a large index costs nothing.
    fn find(&self, mut c: FieldElement) -> Result<Found, ConstantError> {
        let (numbers, mut index) = (self.field.numbers(), self.radical.index);
        if c.is_zero() {
            return Ok(Found::FieldElement(c));
        }
        if index % 2 == 1 && matches!(self.branch(&c, index), Branch::Negative(_)) {
            let constant = self.radical.spelling.clone();
            return Err(ConstantError::OddRootOfNegative { constant });
        }
        // t^m - c is irreducible unless c is a p-th power for a prime p | m, or 4 | m and c is
        // -4 times a fourth power (Capelli).
        let mut may_split = false;
        for prime in prime_factors(index) {
            let real = self.field.real_generators();
            let mut root = numbers.monomial_root(&c, prime, &real, self.limits);
            if root.is_none() && numbers.may_be_power(&c, prime) {
                // This is a power of the whole root, so its degree is no greater.
                let minimal = self.principal_factor(&c, prime)?;
                self.check_degree(self.degree(&minimal), MAX_DEGREE)?;
                root = self.solved(&minimal)?;
                may_split |= root.is_none();
            }
            if let Some(root) = root {
                (c, index) = (root, index / prime);
            }
        }
        if index == 1 {
            return Ok(Found::FieldElement(c));
        }
        self.check_degree(2, MAX_DEGREE)?;
        let minimal = match may_split || index % 4 == 0 && numbers.may_be_power(&c.negated(), 2) {
            true => self.principal_factor(&c, index)?,
            false => numbers.binomial(&c, index),
        };
        self.check_degree(self.degree(&minimal), MAX_DEGREE)?;
        Ok(Found::Generator(minimal, self.branch(&c, index)))
    }

    fn degree(&self, poly: &MultiPoly) -> usize {
        poly.degree(self.field.generators().len()).unwrap_or(0)
    }

    fn check_degree(&self, degree: usize, most: usize) -> Result<(), ConstantError> {
        let error = || ConstantError::Degree {
            constant: self.radical.spelling.clone(),
            limit: MAX_DEGREE,
        };
        (degree <= most / self.field.numbers().degree())
            .then_some(())
            .ok_or_else(error)
    }

    /// The root of a polynomial, if it is linear.
    fn solved(&self, factor: &MultiPoly) -> Result<Option<FieldElement>, ConstantError> {
        let (numbers, generators) = (self.field.numbers(), self.field.numbers().generators());
        let [constant, lead] = &factor.coeffs(generators.len())[..] else {
            return Ok(None);
        };
        let value = |poly| numbers.evaluate(poly, &generators, self.limits);
        Ok(numbers.divide(&value(constant)?.negated(), &value(lead)?))
    }

    /// Where the principal root of `c`, which is not zero, lies.
    fn branch(&self, c: &FieldElement, index: u32) -> Branch {
        let c = self.field.numbers().fraction(c).0;
        if !self.field.is_real(&c) {
            return Branch::Complex;
        }
        match sharpened(0, |precision| {
            self.field.values(precision).number(&c).sign()
        }) {
            Ordering::Less => Branch::Negative(index),
            _ => Branch::Positive,
        }
    }

    /// The minimal polynomial of the principal root of `c`.
    fn principal_factor(&self, c: &FieldElement, index: u32) -> Result<MultiPoly, ConstantError> {
        self.check_degree(index as usize, MAX_NORM_DEGREE)?;
        let numbers = self.field.numbers();
        let mut factors = numbers.factor(&numbers.binomial(c, index), self.limits)?;
        if factors.len() == 1 {
            return Ok(factors.swap_remove(0));
        }
        let branch = self.branch(c, index);
        let found = sharpened(0, |precision| {
            let (values, mut roots, mut owners) = (self.field.values(precision), vec![], vec![]);
            for (i, factor) in factors.iter().enumerate() {
                roots.extend(
                    values
                        .roots(factor, false, precision / 2)?
                        .into_iter()
                        .map(|r| r.0),
                );
                owners.resize(roots.len(), i);
            }
            Some(owners[branch.principal(&roots, precision)?])
        });
        Ok(factors.swap_remove(found))
    }
}

/// With their repetitions.
fn prime_factors(mut n: u32) -> Vec<u32> {
    let mut factors = Vec::new();
    for p in 2..=n.isqrt() {
        while n.is_multiple_of(p) {
            factors.push(p);
            n /= p;
        }
    }
    factors.extend((n > 1).then_some(n));
    factors
}
