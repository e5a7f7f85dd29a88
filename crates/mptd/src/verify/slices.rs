//! One trial of regular chains of any dimension, by random linear sections modulo a random prime.
//!
//! A generic linear space of codimension d misses the components of lower dimension, and meets each one
//! of dimension d in as many points as its degree, each with the component's multiplicity. So, from the
//! greatest dimension down: cut the system, remove the larger components, and compare what is left with
//! the cut chains. Points are compared by the characteristic polynomial of one random linear form.

use itertools::Itertools;
use poly_core::MultiPoly;

use super::budget::Budget;
use super::claim::ClaimedComponent;
use super::cycle::GREATEST_DEGREE;
use super::field::{DensePoly, RandomField};
use super::groebner::{GroebnerBasis, combination, inverting};
use super::line::{MovingLine, degree, restriction_work};
use super::monomials::TermOrder;
use super::statement::{ReducedStatement, check_common_factor};
use super::{Fault, Halt, count};

pub(super) const GREVLEX: TermOrder = TermOrder::Blocks(0);

/// The space of the unknowns, modulo a prime.
#[derive(Clone, Copy)]
pub(super) struct AffineSpace<'a> {
    pub(super) field: RandomField,
    pub(super) unknowns: usize,
    pub(super) budget: &'a Budget,
}

pub(super) fn main_degree(poly: &MultiPoly) -> usize {
    (poly.main_variable().and_then(|v| poly.degree(v))).unwrap_or(0)
}

/// Checks the common factor, the components and the count.
pub(super) fn check(statement: &ReducedStatement, budget: &Budget) -> Result<(), Halt> {
    let ReducedStatement {
        field,
        claim,
        nonzero,
        ..
    } = statement;
    let (field, unknowns) = (*field, claim.unknowns());
    let space = AffineSpace {
        field,
        unknowns,
        budget,
    };
    let cofactors = space.cofactors(statement)?;
    let chains = claim.components.iter().enumerate();
    let closures = chains.map(|(i, chain)| space.closure(i, chain));
    let mut closures = closures.map_ok(Some).collect::<Result<Vec<_>, _>>()?;
    let dimension = |i: usize| unknowns - claim.components[i].polynomials.len();
    let dimensions = (0..closures.len()).map(dimension).chain([0]);

    // Each vanishes where a condition fails, or on a component that is checked already.
    let mut removed = nonzero.clone();
    for d in dimensions.sorted().rev().dedup().collect_vec() {
        let form = space.linear_form();
        let section = Vec::from_iter((0..d).map(|_| space.linear_form()));
        let inverses = (removed.iter().zip(unknowns..)).map(|(poly, w)| inverting(poly, w));
        let inverses = inverses.collect_vec();
        let system = GroebnerBasis::new(field, unknowns + inverses.len(), GREVLEX, budget)
            .with(cofactors.iter().chain(&section).chain(&inverses))?
            .characteristic_polynomial(&form)?
            .ok_or(Fault::FamilyMissed { above: d as u64 })?;

        let (mut rest, mut seen) = (system.clone(), vec![1]);
        for (component, closure) in closures.iter_mut().enumerate() {
            let Some(closure) = closure.take_if(|_| dimension(component) == d) else {
                continue;
            };
            if d > 0 {
                removed.push(combination(field, closure.polynomials()));
            }
            let points = closure.with(&section)?.characteristic_polynomial(&form)?;
            let points = points.ok_or(Fault::NotPositiveChain { component })?;
            seen = field.product(&seen, &points);
            rest = divide_out(
                field,
                rest,
                &points,
                (component, &claim.components[component]),
            )?;
        }
        if field.repeated_part(seen).len() > 1 {
            return Err(Fault::Repeated.into());
        }
        if rest.len() > 1 {
            return Err(Fault::Sum.into());
        }
        let expected = count::of_eliminant(field, &system);
        if d == 0 && claim.count.is_some_and(|claimed| claimed != expected) {
            return Err(Fault::Count { expected }.into());
        }
    }
    Ok(())
}

/// Takes a chain's `points` out of the `rest` of the system's, if it has its degree and multiplicity.
fn divide_out(
    field: RandomField,
    mut rest: DensePoly,
    points: &[u64],
    (component, chain): (usize, &ClaimedComponent),
) -> Result<DensePoly, Fault> {
    let expected = points.len() as u64 - 1;
    if expected == 0 {
        return Err(Fault::NotPositiveChain { component });
    }
    if chain.degree.is_some_and(|claimed| claimed != expected) {
        return Err(Fault::Degree {
            component,
            expected,
        });
    }
    let mut expected = 0;
    while let (quotient, remainder) = field.divide(rest.clone(), points)
        && remainder.is_empty()
    {
        (rest, expected) = (quotient, expected + 1);
    }
    if field.gcd(rest.clone(), points.to_vec()).len() > 1 {
        return Err(Fault::Sum);
    }
    match expected == chain.multiplicity {
        true => Ok(rest),
        false => Err(Fault::Multiplicity {
            component,
            expected,
        }),
    }
}

impl<'a> AffineSpace<'a> {
    pub(super) fn linear_form(self) -> MultiPoly {
        let monomials = (0..self.unknowns).map(MultiPoly::variable);
        combination(self.field, monomials.chain([MultiPoly::one()]))
    }

    /// The equations without the claimed common factor, which is checked on a random line. What else
    /// they share vanishes only where a condition fails.
    fn cofactors(self, statement: &ReducedStatement) -> Result<Vec<MultiPoly>, Halt> {
        let line = MovingLine::draw_over(self.field, self.unknowns);
        let on_line = |poly: &MultiPoly| {
            (degree(poly) <= GREATEST_DEGREE)
                .then_some(())
                .ok_or(Halt::TooLarge)?;
            (self.budget).charge(restriction_work(poly) + (degree(poly) as f64).powi(2))?;
            Ok(line.values(poly))
        };
        let mut gcd = Vec::new();
        for equation in &statement.equations {
            gcd = self.field.gcd(gcd, on_line(equation)?);
        }
        check_common_factor(statement, &gcd, on_line)?;
        let Some(common) = &statement.claim.common_factor else {
            return Ok(statement.equations.clone());
        };
        // Modulo w c - 1, the normal form of w c q is q.
        let (w, inverse) = (self.unknowns, inverting(common, self.unknowns));
        let mut basis =
            GroebnerBasis::new(self.field, w + 1, GREVLEX, self.budget).with([&inverse])?;
        let multiples = statement
            .equations
            .iter()
            .map(|f| f * &MultiPoly::variable(w));
        multiples.map(|f| basis.normal_form(&f)).collect()
    }

    /// The saturated ideal of a component, if it is a regular chain with a positive multiplicity.
    pub(super) fn closure(
        self,
        component: usize,
        chain: &ClaimedComponent,
    ) -> Result<GroebnerBasis<'a>, Halt> {
        let polynomials = &chain.polynomials;
        let main_variables = polynomials.iter().map(MultiPoly::main_variable);
        let is_ascending = [None]
            .into_iter()
            .chain(main_variables)
            .is_sorted_by(|a, b| a < b);
        if polynomials.is_empty() || !is_ascending {
            return Err(Fault::NotTriangular { component }.into());
        }
        if chain.multiplicity == 0 {
            return Err(Fault::ZeroMultiplicity { component }.into());
        }
        let fibre = self
            .generic_fibre(polynomials)?
            .filter(|_| chain.multiplicity > 0);
        let fibre = fibre.ok_or(Fault::NotPositiveChain { component })?;
        if polynomials.len() == self.unknowns {
            return Ok(fibre);
        }
        // Each polynomial is added, and the sum saturated by its initial, by eliminating an inverse w.
        let (w, mut ideal) = (self.unknowns, Vec::new());
        for poly in polynomials {
            ideal.push(poly.clone());
            if !poly.initial().is_constant() {
                ideal.push(inverting(&poly.initial(), w));
                let basis =
                    GroebnerBasis::new(self.field, w + 1, TermOrder::Blocks(w), self.budget);
                let basis = basis.with(&ideal)?;
                ideal = basis
                    .polynomials()
                    .filter(|f| f.main_variable() < Some(w))
                    .collect();
            }
        }
        GroebnerBasis::new(self.field, w, GREVLEX, self.budget).with(&ideal)
    }

    /// The points of a triangular set above random values of its free variables, or `None` if it is not
    /// regular. It is regular exactly when each polynomial multiplies their number by its main degree.
    pub(super) fn generic_fibre(
        self,
        chain: &[MultiPoly],
    ) -> Result<Option<GroebnerBasis<'a>>, Halt> {
        let size: f64 = chain.iter().map(|f| main_degree(f) as f64).product();
        self.budget.afford(size.powi(3))?;
        let mut basis = GroebnerBasis::new(self.field, self.unknowns, TermOrder::Lex, self.budget);
        let (mut chain, mut points) = (chain.iter().peekable(), 1);
        for variable in 0..self.unknowns {
            let free = MultiPoly::variable(variable) - MultiPoly::constant(self.field.random());
            let poly = chain
                .next_if(|f| f.main_variable() == Some(variable))
                .unwrap_or(&free);
            (basis, points) = (basis.with([poly])?, points * main_degree(poly));
            if basis.length(variable + 1)? != Some(points) {
                return Ok(None);
            }
        }
        Ok(Some(basis))
    }
}
