//! Polynomials in one variable over the field of functions on an irreducible hypersurface p = 0.

use poly_core::{Integer, MultiPoly};
use rug::Complete;

use super::shorten::{restrict, shorten};
use super::slice::PlaneSlice;
use crate::algebraic::NumberField;
use crate::space::{FunctionField, GcdDomain, ProperFactor};
use crate::{Algorithm, Component, Error, plane, size};

/// So many slices may fail to show that a polynomial is irreducible before its norm is taken.
const SLICES: usize = 3;

/// A [`FunctionField`] whose p is irreducible, so that it never splits. Polynomials are regular there,
/// unless a function says otherwise.
pub struct Above<'a> {
    algorithm: &'a Algorithm,
    pub fibre: FunctionField<'a>,
}

impl<'a> Above<'a> {
    pub fn new(algorithm: &'a Algorithm, p: &'a MultiPoly, variable: usize) -> Self {
        let fibre = FunctionField { p, variable };
        Self { algorithm, fibre }
    }

    pub fn component(&self, multiplicity: i64, upper: MultiPoly) -> Component {
        Component::pair(multiplicity, self.fibre.p.clone(), upper)
    }

    /// Whether p divides a polynomial.
    pub fn vanishes(&self, poly: &MultiPoly) -> bool {
        poly.checked_div(self.fibre.p).is_some()
    }

    /// The gcd of any polynomials that do not all vanish, or `None` if it is 1.
    pub fn gcd<'b>(
        &self,
        polys: impl IntoIterator<Item = &'b MultiPoly>,
    ) -> Result<Option<MultiPoly>, Error> {
        let mut common: Option<MultiPoly> = None;
        for poly in polys.into_iter().filter(|poly| !self.vanishes(poly)) {
            let next = match (common, self.fibre.reduce(poly).0) {
                (Some(a), Some(b)) => {
                    size::check_elimination(&a, &b, false, &self.algorithm.limits)?;
                    in_field(self.fibre.gcd(&a, &b))
                }
                (_, first) => first,
            };
            let Some(next) = next else { return Ok(None) };
            common = Some(shorten(self.fibre.p, next));
        }
        Ok(common)
    }

    /// `h` without the roots that it shares with any polynomial `other`, each removed once.
    pub fn without(&self, h: MultiPoly, other: &MultiPoly) -> Result<Option<MultiPoly>, Error> {
        Ok(match self.gcd([&h, other])? {
            None => Some(h),
            Some(common) => (self.fibre.quotient(&h, &common)).map(|h| shorten(self.fibre.p, h)),
        })
    }

    /// The squarefree polynomial of the common roots of `polys`, if they have any.
    pub fn roots(&self, polys: &[&MultiPoly]) -> Result<Option<MultiPoly>, Error> {
        match self.gcd(polys.iter().copied())? {
            Some(h) if self.fibre.degree(&h) > 1 => {
                let slope = h.derivative(self.fibre.variable);
                self.without(h, &slope)
            }
            other => Ok(other),
        }
    }

    /// The irreducible factors of a squarefree `h`.
    ///
    /// It has no other if its points in a slice are conjugate. Otherwise let x be the main variable of
    /// p, and W(u, λ) = ∏ (u − x − λz) over the points (x, z) of the chain. Each irreducible factor
    /// of W belongs to one of h. If that has degree d, the terms of degree d of the factor at (x, 0)
    /// are a multiple of ∏ (u − x − λz) over its roots z alone.
    pub fn factor(&self, h: MultiPoly) -> Result<Vec<MultiPoly>, Error> {
        let FunctionField { p, variable: z } = self.fibre;
        let points = PlaneSlice::all(&self.fibre).filter_map(|s| s.points(p, &h));
        let conjugate = |points| plane::irreducible(&NumberField::rational(), &points).len() == 1;
        if self.fibre.degree(&h) == 1 || points.take(SLICES).any(conjugate) {
            return Ok(vec![h]);
        }
        // λ takes the place of z, and x moves to the end to be eliminated.
        let (x, u, last) = (p.main_variable().unwrap_or(0), z + 1, z + 2);
        let offset = MultiPoly::variable(u) - MultiPoly::variable(last);
        let coeffs = h.swap(x, last).coeffs(z).into_iter().rev().zip(0..);
        let form = coeffs.fold(MultiPoly::zero(), |sum, (c, k)| {
            sum * &offset + c * MultiPoly::variable(z).pow(k)
        });
        let norm = self
            .algorithm
            .end(&p.swap(x, last), &form, last, 0)?
            .swap_remove(0);
        let upper = |(factor, _): (MultiPoly, usize)| {
            let d = factor.degree(u).unwrap_or(0) / p.degree(x).unwrap_or(1);
            let mut orders = factor.swap(u, x).coeffs(z);
            orders.resize(d + 1, MultiPoly::zero());
            let taylor = |(c, j): (MultiPoly, u32)| {
                let derivative = (0..j).fold(c, |c, _| c.derivative(x));
                derivative
                    * &(Integer::factorial(d as u32).complete() / Integer::factorial(j).complete())
            };
            let coeffs = orders.into_iter().rev().zip(0..).map(taylor).collect();
            restrict(1, p.clone(), &MultiPoly::from_coeffs(z, coeffs))
                .polynomials
                .remove(1)
        };
        let factors = norm.exact_div(&norm.content()).factor();
        Ok(match factors.len() {
            1 => vec![h],
            _ => factors.into_iter().map(upper).collect(),
        })
    }
}

/// The result of a step that fails only on a zero divisor.
pub fn in_field<T>(result: Result<T, ProperFactor>) -> T {
    result.unwrap_or_else(|_| unreachable!("p is irreducible"))
}
