//! Points of a [`Parametrisation`] modulo a prime.

use std::iter::from_fn;

use poly_core::internal::{Field, ModPoly, Modulus};
use poly_core::{MultiPoly, UniPoly};

use super::Parametrisation;
use crate::arithmetic::Ring;

/// Some of the points, modulo a prime that keeps them finite and distinct.
pub(super) struct PointsModulo<'a> {
    points: &'a Parametrisation,
    pub field: Field,
    /// The factor of the eliminant with their values of t.
    factor: Modulus,
    /// The inverse of the derivative of the whole eliminant.
    inverse: ModPoly,
}

impl<'a> PointsModulo<'a> {
    /// The points at the roots of a `factor` of the eliminant, if the prime is good for them.
    pub fn new(points: &'a Parametrisation, factor: &UniPoly, field: Field) -> Option<Self> {
        let mut denominators = points.coordinates.iter().map(|(_, d)| field.reduce(d));
        denominators.all(|d| d != 0).then_some(())?;
        let factor = Modulus::new(factor.reduce_faithfully(&field)?, &field);
        let derivative = points.eliminant.reduce(&field).derivative(&field);
        Some(Self {
            inverse: factor
                .reduce(derivative, &field)
                .inverse(factor.poly(), &field)?,
            points,
            factor,
            field,
        })
    }

    fn coordinate(&self, index: usize) -> ModPoly {
        let (field, (numerator, denominator)) = (&self.field, &self.points.coordinates[index]);
        let numerator = self.factor.reduce(numerator.reduce(field), field);
        let scale = field.inv(field.reduce(denominator));
        (self.factor.mul(&numerator, &self.inverse, field)).scale(scale, field)
    }

    fn modulo<T>(&self, modulus: &Modulus, job: impl FnOnce(Ring<ModPoly>) -> T) -> T {
        let field = &self.field;
        job(Ring {
            constant: &|c| ModPoly::new(vec![field.reduce(c)]),
            add: &|a, b| a.add(&b, field),
            mul: &|a, b| modulus.mul(a, b, field),
        })
    }

    /// False proves that `poly` vanishes at none of the points.
    pub fn may_meet(&self, poly: &MultiPoly) -> bool {
        let residue = |(i, &degree): (usize, &usize)| match degree {
            0 => ModPoly::zero(),
            _ => self.coordinate(i),
        };
        let residues = Vec::from_iter(poly.degrees().iter().enumerate().map(residue));
        let value = self.modulo(&self.factor, |ring| ring.value(poly, &residues));
        !self.factor.poly().gcd(&value, &self.field).is_constant()
    }

    /// Each value in the prime field that a coordinate takes at two or more points, and the factor of
    /// the eliminant with those points. They are parted as in Cantor and Zassenhaus's algorithm.
    pub fn shared_values(&self, index: usize) -> impl Iterator<Item = (u64, ModPoly)> {
        let (field, prime, x) = (&self.field, self.field.prime(), self.coordinate(index));
        let frobenius = self.modulo(&self.factor, |ring| ring.power(&x, prime));
        let fixed = self.factor.poly().gcd(&frobenius.sub(&x, field), field);
        let (mut pending, mut shift) = (vec![(fixed, x)], 0);
        from_fn(move || {
            loop {
                let (factor, x) = pending.pop()?;
                if factor.len() <= 2 {
                    continue;
                }
                let x = x.rem(&factor, field);
                if x.is_constant() {
                    return Some((x.leading(), factor));
                }
                shift = field.add(shift, 1);
                let moved = x.clone().add(&ModPoly::new(vec![shift]), field);
                let modulus = Modulus::new(factor.clone(), field);
                let character = self.modulo(&modulus, |ring| ring.power(&moved, prime / 2));
                let squares = factor.gcd(&character.sub(&ModPoly::one(), field), field);
                pending.extend([(factor.div(&squares, field), x.clone()), (squares, x)]);
            }
        })
    }
}
