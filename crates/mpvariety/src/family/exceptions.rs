//! The values of the parameters at which a generic answer of finitely many points may fail.
//!
//! It holds where its chains keep their degrees, their points stay distinct and meet the conditions,
//! no further solution appears, and no multiplicity rises.

use std::collections::BTreeSet;

use itertools::Itertools;
use poly_core::MultiPoly;

use super::budget::{Budget, main, unlimited};
use super::chain::{IrreducibleChain, main_degree};
use super::interpolate::Known;
use super::{FamilySystem, Irreducible, Sought, local, search};
use crate::finite::Proof;

type Factors = BTreeSet<MultiPoly>;

/// Irreducible polynomials in the parameters, off which the `answer` holds, and how sure that is.
pub fn exceptions(problem: &FamilySystem, answer: &[Irreducible]) -> (Vec<MultiPoly>, Proof) {
    let mut list = unlimited(|budget| of_chains(problem, answer, budget));
    let is_linear = |f: &MultiPoly| {
        (f.terms()).all(|(e, _)| e.iter().skip(problem.parameters).sum::<u32>() <= 1)
    };
    let proof = if problem.equations.iter().all(is_linear) {
        list.extend(unlimited(|budget| {
            budget.factors(&minor(problem, budget)?, 0)
        }));
        Proof::Exact
    } else {
        unlimited(|budget| of_multiplicities(problem, answer, &mut list, budget));
        of_further_solutions(problem, answer, &mut list)
    };
    let sorted = list
        .into_iter()
        .sorted_by_key(|p| (p.total_degree(), p.terms().len()));
    (sorted.collect(), proof)
}

/// The values at which `poly` vanishes at a point of a chain, but those `known`.
fn zeros(
    chain: &IrreducibleChain,
    poly: &MultiPoly,
    known: &Factors,
    budget: &Budget,
) -> Option<Vec<MultiPoly>> {
    let mut norm = chain.norm(poly, budget)?;
    assert!(!norm.is_zero(), "the polynomial is a unit on the chain");
    for factor in known {
        while let Some(quotient) = norm.checked_div(factor) {
            norm = quotient;
        }
    }
    budget.factors(&norm, 0)
}

fn of_chains(problem: &FamilySystem, answer: &[Irreducible], budget: &Budget) -> Option<Factors> {
    let mut list = Factors::new();
    for Irreducible { chain, .. } in answer {
        let mut units = Factors::new();
        for poly in &chain.polynomials {
            units.extend(budget.factors(&poly.initial(), 0)?);
            if main_degree(poly) > 1 {
                units.extend(budget.factors(&poly.derivative(main(poly)), 0)?);
            }
        }
        // In the order of the variables, so that the initials that a norm brings in are known.
        let units = units.iter().sorted_by_key(|unit| main(unit));
        for unit in units.chain(problem.nonzero) {
            list.extend(zeros(chain, unit, &list, budget)?);
        }
    }
    // Any polynomial of one chain that does not vanish on another keeps the two apart.
    for [a, b] in answer.iter().map(|found| &found.chain).array_combinations() {
        let mut best: Option<Vec<MultiPoly>> = None;
        for poly in &b.polynomials {
            if best.as_ref().is_none_or(|best| !best.is_empty()) && !a.annuls(poly, budget)? {
                let new = zeros(a, poly, &list, budget)?;
                best = best.into_iter().chain([new]).min_by_key(Vec::len);
            }
        }
        list.extend(best?);
    }
    Some(list)
}

/// With as many equations as unknowns, the isolated points are a flat family, which keeps its
/// multiplicities. With more they may rise, where a standard basis degenerates.
fn of_multiplicities(
    problem: &FamilySystem,
    answer: &[Irreducible],
    list: &mut Factors,
    budget: &Budget,
) -> Option<()> {
    if problem.equations.len() > problem.unknowns() {
        for Irreducible { chain, .. } in answer {
            let units = local::truncation(problem, chain, budget, |_| false)?.units;
            for unit in units.iter().unique() {
                list.extend(zeros(chain, unit, list, budget)?);
            }
        }
    }
    Some(())
}

/// With the parameters as unknowns, every further solution lies on a component on which they are not
/// all free. Its first polynomial has only parameters.
fn of_further_solutions(
    problem: &FamilySystem,
    answer: &[Irreducible],
    list: &mut Factors,
) -> Proof {
    let whole = FamilySystem {
        parameters: 0,
        ..*problem
    };
    let except = Known {
        chains: answer.iter().map(|found| &found.chain).collect(),
        hypersurfaces: list.iter().collect(),
    };
    let sought = Sought {
        dimension: 0,
        bound: Some(problem.parameters),
        except,
    };
    let (found, proof) = search(&whole, &sought);
    for Irreducible { chain, .. } in found {
        if !(list.iter()).any(|poly| unlimited(|budget| chain.annuls(poly, budget))) {
            list.insert(chain.polynomials[0].clone());
        }
    }
    proof
}

/// A largest nonzero minor of the augmented matrix of a linear system, by Bareiss's elimination. The
/// ranks stay as they are where it does not vanish.
fn minor(problem: &FamilySystem, budget: &Budget) -> Option<MultiPoly> {
    let (mut rows, mut minor) = (problem.equations.to_vec(), MultiPoly::one());
    for column in (problem.parameters..problem.variables)
        .rev()
        .map(Some)
        .chain([None])
    {
        let entry = |row: &MultiPoly| column.map_or(row.clone(), |v| row.derivative(v));
        let lengths = rows
            .iter()
            .map(|row| (entry(row).terms().len(), row.terms().len()));
        let nonzero = lengths.enumerate().filter(|(_, length)| length.0 > 0);
        let Some((i, _)) = nonzero.min_by_key(|(_, length)| *length) else {
            continue;
        };
        let pivot = rows.swap_remove(i);
        let lead = entry(&pivot);
        for row in &mut rows {
            *row = (budget.mul(row, &lead)? - budget.mul(&pivot, &entry(row))?).exact_div(&minor);
        }
        minor = lead;
    }
    Some(minor)
}
