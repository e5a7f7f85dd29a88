//! Cancellation in any number of variables, from the greatest variable down to the plane.
//!
//! The terms with one main variable become triangular sets whose parts that involve that variable
//! cancel. What is left over lacks the variable, and joins the terms of a lower level.

mod basis;
mod function_field;
mod section;
mod simplify;

use std::cmp::Reverse;

use poly_core::work::{self, Phase};

use crate::algebraic::NumberField;
use crate::pair::Pair;
use crate::{Algorithm, Component, Error, plane};
pub use basis::GcdDomain;
pub use function_field::{FunctionField, ProperFactor, bit_size};
pub use simplify::simplify;

/// A rough cost of resolving a pair, for each product of a term of one polynomial by a term of the
/// other.
const NANOS_PER_TERM_PAIR: u64 = 500;

/// The components of a signed sum.
pub fn cancel(algorithm: &Algorithm, mut pairs: Vec<Pair>) -> Result<Vec<Component>, Error> {
    let mut components = Vec::new();
    while let Some(level) = pairs.iter().map(Pair::level).max().filter(|&v| v > 1) {
        Phase::start("simplifying the ledger", None);
        let here = pairs.extract_if(.., |pair| pair.level() == level).collect();
        let mut entries = resolve(algorithm, basis::merge(here), level)?;
        pairs.extend(entries.extract_if(.., |pair| pair.level() < level));
        let mut simple = simplify(entries, level, &mut pairs);
        simple.sort_by(|s, t| {
            (Reverse(s.multiplicity), &s.a, &s.b).cmp(&(Reverse(t.multiplicity), &t.a, &t.b))
        });
        components.extend(simple.into_iter().map(Pair::into_component));
    }
    components.extend(in_plane(algorithm, pairs)?);
    Ok(components)
}

/// The same sum, with each term that has the main variable `level` made triangular.
fn resolve(algorithm: &Algorithm, pairs: Vec<Pair>, level: usize) -> Result<Vec<Pair>, Error> {
    let (open, mut entries): (Vec<_>, _) = pairs
        .into_iter()
        .partition(|pair| pair.level() == level && !pair.is_triangular());
    let cost = |pair: &Pair| (pair.a.terms().len() * pair.b.terms().len()) as u64;
    let nanos = open.iter().map(cost).max().unwrap_or(0) * NANOS_PER_TERM_PAIR;
    let resolved = work::map(open.len(), nanos, |i| {
        if algorithm.modular {
            section::resolve(algorithm, &open[i])
        } else {
            algorithm.by_sequence(&open[i])
        }
    });
    for terms in resolved {
        entries.extend(terms?);
    }
    Ok(entries)
}

/// The canonical form of a sum in the first two variables (Theorem 4.6).
fn in_plane(algorithm: &Algorithm, mut pairs: Vec<Pair>) -> Result<Vec<Component>, Error> {
    if !pairs.iter().all(Pair::is_triangular) {
        pairs = resolve(algorithm, basis::merge(pairs), 1)?;
    }
    pairs
        .iter()
        .try_for_each(|pair| algorithm.check(pair, false))?;
    let entries = pairs
        .into_iter()
        .map(|pair| pair.into_component().to_entry());
    Ok(algorithm.finish(
        &NumberField::rational(),
        plane::sum(&Vec::from_iter(entries)),
    ))
}
