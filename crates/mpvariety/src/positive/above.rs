//! Polynomials in one variable over the field of functions on an irreducible hypersurface p = 0.

use poly_core::{Integer, MultiPoly};

use super::shorten::shorten;
use super::slice::Slice;
use crate::space::{Domain, Factor, Fibre};
use crate::{Component, Error, Road, plane, size};

/// So many slices may fail to show that a polynomial is irreducible before its norm is taken.
const SLICES: usize = 3;

/// A [`Fibre`] whose p is irreducible, so that it never splits. Polynomials are regular there,
/// unless a function says otherwise.
pub struct Above<'a> {
    road: &'a Road,
    pub fibre: Fibre<'a>,
}

impl<'a> Above<'a> {
    pub fn new(road: &'a Road, p: &'a MultiPoly, variable: usize) -> Self {
        let fibre = Fibre { p, variable };
        Self { road, fibre }
    }

    pub fn component(&self, multiplicity: i64, upper: MultiPoly) -> Component {
        let lower = self.fibre.p.clone();
        Component {
            multiplicity,
            lower,
            upper,
        }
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
                    size::check_elimination(&a, &b, false, &self.road.limits)?;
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
    /// It has no other if its points in a slice are conjugate. Otherwise let x be a variable of p,
    /// and let z + sx differ from root to root. The factors of h are its gcds with those of the norm,
    /// which has these values for its roots (Trager).
    pub fn factor(&self, h: MultiPoly) -> Result<Vec<MultiPoly>, Error> {
        let Fibre { p, variable } = self.fibre;
        let points = Slice::all(&self.fibre).filter_map(|s| s.points(p, &h));
        let conjugate = |points| plane::factor(&points).len() == 1;
        if self.fibre.degree(&h) == 1 || points.take(SLICES).any(conjugate) {
            return Ok(vec![h]);
        }
        let x = p.variables_with(p).into_iter().min_by_key(|&v| p.degree(v));
        let (x, last) = (x.unwrap_or(0), variable + 1);
        let shear = |poly: &MultiPoly, s: i64| {
            let line = MultiPoly::variable(variable) + MultiPoly::variable(x) * &Integer::from(s);
            let coeffs = poly.coeffs(variable).into_iter();
            coeffs.rfold(MultiPoly::zero(), |sum, c| sum * &line + c)
        };
        for s in 0.. {
            let sheared = shear(&h, -s).swap(x, last);
            if sheared.degree(last) == Some(0) && p.degree(x) > Some(1) {
                continue;
            }
            let norm = self.road.end(&p.swap(x, last), &sheared, last, 0)?;
            let mut factors = norm[0].exact_div(&norm[0].content()).factor();
            if factors.iter().any(|(_, exponent)| *exponent > 1) {
                continue;
            }
            factors.pop();
            let (mut rest, mut found) = (h, Vec::new());
            for (factor, _) in factors {
                let common = self.gcd([&rest, &shear(&factor, s)])?;
                let split = common.and_then(|c| Some((self.fibre.quotient(&rest, &c)?, c)));
                let (quotient, common) = split.expect("each factor of the norm holds roots of h");
                rest = shorten(p, quotient);
                found.push(common);
            }
            found.push(rest);
            return Ok(found);
        }
        unreachable!("finitely many shears fail to separate the roots")
    }
}

/// The result of a step that fails only on a zero divisor.
pub fn in_field<T>(result: Result<T, Factor>) -> T {
    result.unwrap_or_else(|_| unreachable!("p is irreducible"))
}
