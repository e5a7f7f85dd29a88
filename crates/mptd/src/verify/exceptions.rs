//! One trial of the claim that an answer of finitely many points, which is right for generic
//! parameters, is right wherever none of its exceptions vanishes.
//!
//! Suppose that at all those values the chains stay regular, have simple points, and miss each other and
//! what the conditions remove. Their points still solve the system, and no multiplicity is smaller, by
//! semicontinuity. So the answer is right if also the system's total multiplicity is nowhere greater.
//! Each part is decided by Gröbner bases in the parameters and unknowns together, modulo a random prime.

use itertools::Itertools;
use poly_core::MultiPoly;

use super::budget::Budget;
use super::groebner::{GroebnerBasis, combination, inverting};
use super::monomials::{TermOrder, divides};
use super::quotient::standard_monomials;
use super::statement::ReducedStatement;
use super::{Fault, Halt};

/// Checks a statement in which only the constants have values.
pub(super) fn check(statement: &ReducedStatement, budget: &Budget) -> Result<(), Halt> {
    let (claim, field) = (&statement.claim, statement.field);
    let (parameters, unknowns) = (claim.parameters.len(), claim.unknowns());
    let exceptions = claim.exceptions.iter().flatten();
    let is_exception = |f: &MultiPoly| !f.is_zero() && f.main_variable() < Some(parameters);
    let is_finite = claim
        .components
        .iter()
        .all(|c| c.polynomials.len() == unknowns)
        && claim
            .common_factor
            .iter()
            .all(|c| c.main_variable() < Some(parameters));
    if !is_finite || !exceptions.clone().all(is_exception) {
        return Err(Fault::NotExceptions.into());
    }

    // The variables are the parameters, the inverses of the exceptions and a spare one, and then the
    // unknowns and the inverses of the conditions.
    let base = parameters + exceptions.clone().count() + 1;
    let places = Vec::from_iter((0..parameters).chain(base..base + unknowns));
    let placed = |polys: &[MultiPoly]| {
        polys
            .iter()
            .map(|f| f.clone().scatter(&places))
            .collect_vec()
    };
    let allowed = (exceptions.zip(parameters..))
        .map(|(f, w)| inverting(f, w))
        .collect_vec();
    let nonzero = placed(&statement.nonzero);
    let variables = base + unknowns + nonzero.len();
    let basis = |order| GroebnerBasis::new(field, variables, order, budget);
    let never_meet = |a: &[MultiPoly], b: &[MultiPoly]| {
        let all = basis(TermOrder::Blocks(0)).with(allowed.iter().chain(a).chain(b))?;
        all.is_unit()
            .then_some(())
            .ok_or(Halt::from(Fault::ExceptionMissed))
    };

    let chains = (claim.components.iter().map(|c| placed(&c.polynomials))).collect_vec();
    let mut total = 0;
    for (i, chain) in chains.iter().enumerate() {
        let mut points = 1;
        for (k, poly) in chain.iter().enumerate() {
            let degree = poly.degree(base + k).unwrap_or(0);
            never_meet(&chain[..k], &[poly.initial()])?;
            if degree > 1 {
                never_meet(&chain[..=k], &[poly.derivative(base + k)])?;
            }
            points *= degree;
        }
        (nonzero
            .chunks(1)
            .chain(chains[..i].iter().map(Vec::as_slice)))
        .try_for_each(|other| never_meet(chain, other))?;
        total += points * claim.components[i].multiplicity.max(0) as usize;
    }

    let inverses = (nonzero.iter().zip(base + unknowns..)).map(|(u, w)| inverting(u, w));
    let system = (placed(&statement.equations).into_iter().chain(inverses)).collect_vec();
    bound_fibres(
        basis(TermOrder::Blocks(base)).with(system.iter().chain(&allowed))?,
        base,
        total,
    )
}

/// Checks that above each point of the first `base` variables the ideal has at most a `total` length,
/// by a comprehensive Gröbner system (Kapur, Sun and Wang). The last of those variables must not occur.
///
/// Take the basis as polynomials in the other variables. Where each minimal leading monomial keeps a
/// nonzero coefficient, the standard monomials count the length (Kalkbrener). The other points lie in
/// the zeros of one monomial's coefficients, which are added to the ideal in turn.
fn bound_fibres(basis: GroebnerBasis, base: usize, total: usize) -> Result<(), Halt> {
    let mut strata = vec![basis];
    while let Some(basis) = strata.pop() {
        if basis.is_unit() {
            continue;
        }
        let fibre_part = |exponents: &[u32]| {
            let mut part = exponents.get(base..).unwrap_or_default().to_vec();
            part.resize(basis.monomials.variables() - base, 0);
            part
        };
        let coefficient = |monomial: &[u32], poly: MultiPoly| {
            let terms = poly.terms().filter(|(e, _)| fibre_part(e) == monomial);
            MultiPoly::from_terms(terms.map(|(e, c)| (&e[..base.min(e.len())], c.clone())))
        };
        let all = (basis.leading_monomials().map(fibre_part)).zip(basis.polynomials());
        let all = all.filter(|(monomial, _)| monomial.iter().any(|&e| e > 0));
        let all = all
            .map(|(m, poly)| (m.clone(), coefficient(&m, poly)))
            .into_group_map();
        let is_minimal = |m: &Vec<u32>| all.keys().all(|other| other == m || !divides(other, m));
        let minimal = all.iter().filter(|(m, _)| is_minimal(m)).collect_vec();

        let leading = minimal.iter().map(|(m, _)| m.as_slice()).collect_vec();
        let fibre = basis.monomials.variables() - base;
        if standard_monomials(&leading, fibre, basis.budget)?.is_none_or(|all| all.len() > total) {
            // That is a fault, unless there are no such points.
            let (mut product, mut reducing) = (MultiPoly::one(), basis.clone());
            for (_, coefficients) in &minimal {
                let factor = combination(basis.field, coefficients.iter().cloned());
                basis
                    .budget
                    .spend(64 * product.terms().len() * factor.terms().len())?;
                product = reducing.normal_form(&(product * factor))?;
            }
            let below = basis
                .polynomials()
                .filter(|f| f.main_variable() < Some(base));
            let points = below.chain([inverting(&product, base - 1)]).collect_vec();
            let below = GroebnerBasis::new(basis.field, base, TermOrder::Blocks(0), basis.budget);
            if !below.with(&points)?.is_unit() {
                return Err(Fault::ExceptionMissed.into());
            }
        }
        for (_, coefficients) in minimal {
            if !coefficients.iter().any(MultiPoly::is_constant) {
                basis.budget.spend(basis.monomials.bytes())?;
                let stratum = basis.clone().with(coefficients)?;
                strata.extend(Some(stratum).filter(|stratum| !stratum.is_unit()));
            }
        }
    }
    Ok(())
}
