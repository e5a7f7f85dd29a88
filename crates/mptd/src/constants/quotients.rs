//! Equations and inequalities with denominators, over the field of the constants.

use mpvariety::{Algorithm, family};
use poly_core::work::within;
use poly_core::{Limits, MultiPoly};

use super::{ConstantError, Field, spelled};

/// The divisors of a system, none of them zero. A denominator is a list of their indices and powers.
pub(super) struct Quotients<'a> {
    pub field: &'a Field,
    pub divisors: &'a [MultiPoly],
    pub parameters: usize,
    pub unknowns: usize,
    pub limits: &'a Limits,
}

impl Quotients<'_> {
    /// Puts the numerator `f` of a plane equation in lowest terms. A shared factor changes no affine
    /// solution, since the divisors must not vanish, but it would add points at infinity.
    pub fn cancel(
        &self,
        f: &mut MultiPoly,
        denominator: &[(usize, u64)],
    ) -> Result<(), ConstantError> {
        if self.unknowns > 2 || f.is_zero() {
            return Ok(());
        }
        let (numbers, algorithm) = (
            self.field.numbers(),
            Algorithm::modular().limits(*self.limits),
        );
        for &(divisor, power) in denominator {
            let divisor = &self.divisors[divisor];
            if self.parameters > 0 {
                within(self.limits, || self.cancel_generic(f, divisor, power))?;
            } else if let Some(lower) = numbers.cancelled(&algorithm, f, (divisor, power))? {
                *f = lower;
            }
        }
        Ok(())
    }

    /// The same for one power of a `divisor`, over the field of the parameters.
    fn cancel_generic(&self, f: &mut MultiPoly, divisor: &MultiPoly, power: u64) {
        let (tower, mut shared) = (self.field.numbers().tower(), divisor.clone());
        for _ in 0..power {
            let pair = [f.clone(), shared];
            let (Some(common), mut cofactors) =
                family::common_factor(tower, tower.len() + self.parameters, &pair, &[])
            else {
                return;
            };
            (*f, shared) = (cofactors.swap_remove(0), common);
        }
    }

    /// Makes the polynomial `p` of an inequality real, with the sign of the quotient as written.
    ///
    /// That quotient is p/e², where e is the product of the divisors to half their powers, rounded
    /// up. If c is a coefficient of e and e/c is real, it has the sign of p/c².
    pub fn make_real(
        &self,
        p: &mut MultiPoly,
        denominator: &[(usize, u64)],
    ) -> Result<(), ConstantError> {
        let complex = (denominator.iter().map(|&(at, n)| (&self.divisors[at], n)))
            .filter(|(divisor, _)| !self.field.is_plainly_real(divisor));
        let mut e = MultiPoly::one();
        for (divisor, power) in complex {
            for _ in 0..power.div_ceil(2) {
                e = self.product(&e, divisor)?;
            }
        }
        let (numbers, coefficients) = (self.field.numbers(), self.field.coefficients(&e));
        if let Some(c) = coefficients.first().filter(|_| !e.is_one()) {
            let value = |c: &MultiPoly| numbers.evaluate(c, &numbers.generators(), self.limits);
            let inverse = numbers.divide(&value(&MultiPoly::one())?, &value(c)?);
            let inverse = numbers.fraction(&inverse.expect("it is not zero")).0;
            self.check_real(&self.product(&e, &inverse)?)?;
            *p = self.product(&self.product(p, &inverse)?, &inverse)?;
        }
        self.check_real(p)
    }

    /// A product in the field, up to a positive rational factor.
    fn product(&self, a: &MultiPoly, b: &MultiPoly) -> Result<MultiPoly, ConstantError> {
        let numbers = self.field.numbers();
        Ok(numbers.substitute(&(a * b), &numbers.generators(), self.limits)?)
    }

    fn check_real(&self, poly: &MultiPoly) -> Result<(), ConstantError> {
        let mut coefficients = self.field.coefficients(poly).into_iter();
        let complex = coefficients.find(|c| !self.field.is_real(c));
        complex.map_or(Ok(()), |c| {
            let constant = spelled(&c, self.field.generators(), &[]);
            Err(ConstantError::NotReal { constant })
        })
    }
}
