//! The common factor of some equations over a field with parameters, algebraic constants or both.
//!
//! Over a number field it comes from primitive remainder sequences, one variable after another. Every
//! polynomial here is reduced, and is known only up to a factor in that field.

use poly_core::MultiPoly;

use super::budget::{Budget, degree, main, unlimited};
use super::chain::IrreducibleChain;
use super::slice::{Slice, random_field};
use crate::positive::primitive_from;

/// The primitive gcd of the `equations` less what it shares with a polynomial of `nonzero`, unless that
/// has no unknown, and the quotients of the equations by the whole gcd. Not all equations are zero.
///
/// The first variables are the generators of a `tower` and then parameters, so many `symbols` in all.
/// Factors without an unknown stay in the cofactors.
pub fn common_factor(
    tower: &[MultiPoly],
    symbols: usize,
    equations: &[MultiPoly],
    nonzero: &[MultiPoly],
) -> (Option<MultiPoly>, Vec<MultiPoly>) {
    let ring = GroundField {
        field: IrreducibleChain {
            polynomials: tower.to_vec(),
        },
        symbols,
    };
    unlimited(|budget| {
        let mut common = ring.common(equations, budget)?;
        let cofactors = equations.iter().map(|f| ring.quotient(f, &common, budget));
        let cofactors = cofactors.collect::<Option<_>>()?;
        for condition in nonzero {
            while ring.has_unknown(&common)
                && let shared = ring.common(&[common.clone(), condition.clone()], budget)?
                && ring.has_unknown(&shared)
            {
                common = ring.quotient(&common, &shared, budget)?;
            }
        }
        let common = ring.normalized(&common, budget)?;
        Some((ring.has_unknown(&common).then_some(common), cofactors))
    })
}

struct GroundField {
    field: IrreducibleChain,
    symbols: usize,
}

impl GroundField {
    fn has_unknown(&self, poly: &MultiPoly) -> bool {
        poly.main_variable() >= Some(self.symbols)
    }

    fn is_number(&self, poly: &MultiPoly) -> bool {
        poly.main_variable() < Some(self.field.polynomials.len())
    }

    /// The gcd, without its factors in the parameters.
    fn common(&self, polys: &[MultiPoly], budget: &Budget) -> Option<MultiPoly> {
        let mut plain = MultiPoly::zero();
        for poly in polys {
            plain = plain.gcd(poly);
            if !plain.is_zero() && !self.has_unknown(&plain) {
                break;
            }
        }
        let plain = primitive_from(&plain, self.symbols);
        if self.field.polynomials.is_empty() {
            return Some(plain);
        }
        let rest = Vec::from_iter(polys.iter().map(|poly| poly.exact_div(&plain)));
        let hidden = match self.miss_a_line(&rest) {
            true => MultiPoly::one(),
            false => self.gcd_of_all(&rest, budget)?,
        };
        let common = self.field.reduce(&(plain * hidden), budget)?;
        let mut content = common.clone();
        while self.has_unknown(&content) {
            content = self.content(&content, budget)?;
        }
        self.quotient(&common, &content, budget)
    }

    /// Whether the polynomials have no common zero on a random line, which would meet a common factor.
    fn miss_a_line(&self, polys: &[MultiPoly]) -> bool {
        let (field, tower) = (random_field(), &self.field.polynomials);
        let last = polys.iter().filter_map(MultiPoly::main_variable).max();
        let variables = last.map_or(0, |last| last + 1).max(self.symbols);
        let slice = Slice::random(
            &field,
            variables,
            &Vec::from_iter(tower.len()..self.symbols),
        );
        let line = (self.symbols + 1..variables).map(|_| slice.hyperplane(self.symbols));
        let all = Vec::from_iter(tower.iter().chain(polys).cloned().chain(line));
        slice.dimension(&all, &[]).is_none()
    }

    fn gcd_of_all(&self, polys: &[MultiPoly], budget: &Budget) -> Option<MultiPoly> {
        let mut all = polys.iter();
        all.try_fold(MultiPoly::zero(), |common, poly| {
            self.gcd(&common, poly, budget)
        })
    }

    fn content(&self, poly: &MultiPoly, budget: &Budget) -> Option<MultiPoly> {
        self.gcd_of_all(&poly.coeffs(main(poly)), budget)
    }

    fn gcd(&self, a: &MultiPoly, b: &MultiPoly, budget: &Budget) -> Option<MultiPoly> {
        if a.is_zero() || b.is_zero() {
            return Some(a + b);
        }
        if self.is_number(a) || self.is_number(b) {
            return Some(MultiPoly::one());
        }
        let variable = main(a).max(main(b));
        let content =
            self.gcd_of_all(&[a.coeffs(variable), b.coeffs(variable)].concat(), budget)?;
        let multiple = self.field.gcd(a, b, variable, budget)?;
        if degree(&multiple, variable) == 0 {
            return Some(content);
        }
        let part = self.quotient(&multiple, &self.content(&multiple, budget)?, budget)?;
        self.normalized(&(part * content), budget)
    }

    /// The quotient of an exact division. A pseudo-quotient is a multiple of it by a polynomial in
    /// fewer variables.
    fn quotient(&self, f: &MultiPoly, divisor: &MultiPoly, budget: &Budget) -> Option<MultiPoly> {
        if self.is_number(divisor) {
            return Some(f.clone());
        }
        if let Some(quotient) = f.checked_div(divisor) {
            return Some(quotient);
        }
        let division = budget.divide(f, divisor, main(divisor))?;
        let [multiple, multiplier] =
            [division.quotient, division.multiplier].map(|p| self.field.reduce(&p, budget));
        self.quotient(&multiple?, &multiplier?, budget)
    }

    /// The primitive multiple whose leading coefficient is an integer.
    fn normalized(&self, poly: &MultiPoly, budget: &Budget) -> Option<MultiPoly> {
        let mut lead = self.field.reduce(poly, budget)?;
        while !self.is_number(&lead) {
            lead = lead.initial();
        }
        let linear = lead * MultiPoly::variable(self.symbols) + MultiPoly::one();
        let inverse = self
            .field
            .rationalize(&linear, budget)?
            .substitute(self.symbols, &0.into());
        Some(
            self.field
                .reduce(&(inverse * poly), budget)?
                .into_primitive(),
        )
    }
}
