//! Components of every dimension, over Q or over the rational functions of some parameters.
//!
//! A component is a point over the field of its free variables, so families and parameters are one
//! problem. Each is an irreducible `chain`, and its multiplicity is that of its points in a `slice`.
//!
//! Exact elimination finds the chains while its polynomials stay short, and then proves the list
//! complete. Otherwise `witness` points modulo primes say what is missing, and that is interpolated.

mod budget;
mod chain;
mod common;
mod eliminate;
mod exceptions;
mod interpolate;
mod local;
mod rational;
mod slice;
#[cfg(test)]
mod tests;
mod witness;

use std::cmp::Reverse;

use itertools::Itertools;
use poly_core::MultiPoly;
use poly_core::work::within;

use crate::bezout::{bezout_bound, degrees_from};
use crate::finite::{self, Proof};
use crate::{Algorithm, Component, Error, size};
use budget::{Budget, main, unlimited};
use chain::IrreducibleChain;
pub use common::common_factor;
use eliminate::{Prune, eliminate, surely_contains};
use interpolate::Known;
use slice::{Slice, random_field};

/// The predicted nanoseconds that each part of the proof may take by default, and on request.
const PROOF_NANOS: [f64; 2] = [1e8, 1e11];
/// From so many free variables on, a longer elimination is tried before interpolation, whose cost grows
/// by about this factor with each.
const MANY_FREE: (usize, f64) = (4, 4.0);

/// Equations and conditions. Their variables are algebraic constants, parameters and unknowns, in turn.
#[derive(Clone, Copy, Debug)]
pub struct FamilySystem<'a> {
    /// The polynomials that vanish. They have no common factor but in the parameters.
    pub equations: &'a [MultiPoly],
    /// The polynomials that do not.
    pub nonzero: &'a [MultiPoly],
    /// The minimal polynomial of each constant over those before it.
    pub tower: &'a [MultiPoly],
    /// The number of parameters.
    pub parameters: usize,
    /// The number of all variables.
    pub variables: usize,
    /// Whether to try the proof at a great cost.
    pub prove: bool,
    /// Whether to name the special values of the parameters.
    pub exceptions: bool,
}

/// The components of a [`FamilySystem`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Families {
    /// Irreducible regular chains, by descending dimension and then multiplicity. Without parameters
    /// the isolated points are left to [`Algorithm::beside`].
    pub components: Vec<Component>,
    /// How sure it is that none is missing, and that no multiplicity is wrong.
    pub proof: Proof,
    /// The number of the points that are left out, where that is proven.
    isolated: Option<u64>,
    /// Short polynomials of which one vanishes on each family, and none at those points.
    conditions: Option<Vec<MultiPoly>>,
    /// If they were asked for and all components are points: irreducible polynomials in the parameters.
    /// Where none vanishes, the components with those values put in are right.
    pub exceptions: Option<Vec<MultiPoly>>,
}

/// What [`Families`] know of the points that they leave out.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Beside {
    pub isolated: Option<u64>,
    pub proof: Proof,
    /// Whether conditions have removed all else.
    pub is_finite: bool,
}

/// A component.
struct Irreducible {
    chain: IrreducibleChain,
    multiplicity: u64,
}

/// The components that a search must find. It may find others.
#[derive(Default)]
struct Sought<'a> {
    /// Their least dimension.
    dimension: usize,
    /// If given, one of so many first variables is not free on them.
    bound: Option<usize>,
    except: Known<'a>,
}

impl FamilySystem<'_> {
    fn unknowns(&self) -> usize {
        self.variables - self.parameters
    }

    fn dimension(&self, chain: &IrreducibleChain) -> usize {
        self.unknowns() - chain.polynomials.len()
    }

    fn bezout_bound(&self, codimension: usize) -> u64 {
        bezout_bound(degrees_from(self.parameters, self.equations), codimension)
    }

    fn proof_budget(&self) -> Budget {
        Budget::new(PROOF_NANOS[usize::from(self.prove)])
    }
}

impl Algorithm {
    /// What an `engine`, which is [`finite`](Self::finite) or [`representations`](Self::representations),
    /// gives for the isolated points of a problem with this `answer`. The proof is of both together.
    pub fn beside<T>(
        &self,
        answer: &Families,
        problem: &finite::FiniteSystem,
        engine: impl Fn(&Self, &finite::FiniteSystem) -> Result<(Vec<T>, Proof), Error>,
    ) -> Result<(Vec<T>, Proof), Error> {
        if answer.isolated == Some(0) {
            return Ok((Vec::new(), answer.proof));
        }
        let beside = Some(Beside {
            isolated: answer.isolated,
            proof: answer.proof,
            is_finite: answer.conditions.is_some(),
        });
        let problem = finite::FiniteSystem {
            nonzero: &[
                problem.nonzero,
                answer.conditions.as_deref().unwrap_or_default(),
            ]
            .concat(),
            prove: false,
            ..*problem
        };
        engine(&Self { beside, ..*self }, &problem)
    }

    /// The irreducible components of any system, with their multiplicities.
    pub fn families(&self, problem: &FamilySystem) -> Result<Families, Error> {
        for poly in problem.equations.iter().chain(problem.nonzero) {
            size::check_images(poly, poly, &self.limits)?;
        }
        // Inside, the constants are the least unknowns, and the tower is among the equations.
        let (constants, symbols) = (
            problem.tower.len(),
            problem.tower.len() + problem.parameters,
        );
        let inward = |poly: &MultiPoly| rotated(poly, symbols, constants).into_primitive();
        let outward =
            |poly: &MultiPoly| rotated(poly, symbols, problem.parameters).into_primitive();
        let equations = problem.tower.iter().chain(problem.equations);
        let mut equations = Vec::from_iter(equations.filter(|f| !f.is_zero()).map(inward).unique());
        let mut nonzero = Vec::from_iter(problem.nonzero.iter().map(inward));
        if nonzero.iter().any(MultiPoly::is_zero) {
            (equations, nonzero) = (vec![MultiPoly::one()], Vec::new());
        }
        let inner = FamilySystem {
            equations: &equations,
            nonzero: &nonzero,
            ..*problem
        };
        within(&self.limits, || answer(&inner, outward))?
    }
}

/// A polynomial whose first `count` variables are rotated to the left.
fn rotated(poly: &MultiPoly, count: usize, by: usize) -> MultiPoly {
    MultiPoly::from_terms(poly.terms().map(|(exponents, c)| {
        let mut exponents = exponents.to_vec();
        exponents.resize(exponents.len().max(count), 0);
        exponents[..count].rotate_left(by);
        (exponents, c.clone())
    }))
}

/// `outward` brings a polynomial back to the variables of the caller.
fn answer(
    problem: &FamilySystem,
    outward: impl Fn(&MultiPoly) -> MultiPoly,
) -> Result<Families, Error> {
    let sought = Sought {
        dimension: usize::from(problem.parameters == 0),
        ..Sought::default()
    };
    let (mut found, mut proof) = search(problem, &sought);
    let points = found.extract_if(.., |f| problem.dimension(&f.chain) < sought.dimension);
    let isolated = points.map(|found| found.chain.degree() as u64).sum();
    if proof == Proof::Probable && meets_bezout(problem, &found) {
        proof = Proof::Exact;
    }
    let isolated = (proof == Proof::Exact).then_some(isolated);
    for found in &mut found {
        found.chain = found.chain.tidy();
    }
    if proof == Proof::Exact && !are_multiplicities_reached(problem, &found) {
        proof = Proof::Probable;
    }
    found.sort_by_cached_key(
        |Irreducible {
             chain,
             multiplicity,
         }| {
            let rank = (chain.polynomials.len(), Reverse(*multiplicity));
            (rank, chain.degree(), chain.clone())
        },
    );

    let conditions = (problem.parameters == 0 && isolated != Some(0))
        .then(|| conditions(problem, &found))
        .flatten();
    let is_finite = found.iter().all(|f| problem.dimension(&f.chain) == 0);
    let exceptions = (problem.exceptions && is_finite).then(|| {
        let (list, sure) = exceptions::exceptions(problem, &found);
        proof = if sure == Proof::Exact { proof } else { sure };
        list.iter().map(&outward).collect()
    });
    let component = |found: Irreducible| {
        let polynomials = found.chain.polynomials[problem.tower.len()..].iter();
        Component::from_polynomials(
            found.multiplicity as i64,
            polynomials.map(&outward).collect(),
        )
    };
    Ok(Families {
        components: found.into_iter().map(component).try_collect()?,
        proof,
        isolated,
        conditions,
        exceptions,
    })
}

/// Whether it is proven that a solution lies on a component of positive dimension. The `point` is an
/// irreducible chain in all variables. Unless the search is `thorough`, it is a short elimination.
pub(crate) fn lies_on_family(equations: &[MultiPoly], point: &[MultiPoly], thorough: bool) -> bool {
    let problem = &FamilySystem {
        equations,
        nonzero: &[],
        tower: &[],
        parameters: 0,
        variables: point.len(),
        prove: false,
        exceptions: false,
    };
    let point = IrreducibleChain {
        polynomials: point.to_vec(),
    };
    let budget = Budget::new(PROOF_NANOS[0] / if thorough { 1.0 } else { 10.0 });
    let (chains, proof) = if thorough {
        let (found, proof) = search(
            problem,
            &Sought {
                dimension: 1,
                ..Sought::default()
            },
        );
        (found.into_iter().map(|found| found.chain).collect(), proof)
    } else {
        (
            eliminate(problem, &budget, None).unwrap_or_default(),
            Proof::Probable,
        )
    };
    let (points, families): (Vec<_>, Vec<_>) = chains
        .iter()
        .partition(|chain| problem.dimension(chain) == 0);
    let is_other = |chain| !unlimited(|budget| point.is_among_zeros(chain, budget));
    let holds = |chain| surely_contains(problem, chain, &point, &budget) == Some(true);
    proof == Proof::Exact && points.into_iter().all(is_other) || families.into_iter().any(holds)
}

/// The components, with multiplicities that are at least the true ones. The proof is of the list.
fn search(problem: &FamilySystem, sought: &Sought) -> (Vec<Irreducible>, Proof) {
    let by_elimination = |budget: &Budget, prune: Option<Prune>| {
        Some(select(problem, sought, eliminate(problem, budget, prune)?))
    };
    let mut found = match by_elimination(&problem.proof_budget(), None) {
        Some((found, Proof::Exact)) => return (found, Proof::Exact),
        Some((found, Proof::Probable)) => found,
        None => {
            let (field, parameters) = (random_field(), Vec::from_iter(0..problem.parameters));
            let slice = Slice::random(&field, problem.variables, &parameters);
            let dimension = slice.dimension(problem.equations, problem.nonzero);
            let free = dimension.map_or(0, |d| d + problem.parameters);
            let budget = Budget::new(PROOF_NANOS[0] * MANY_FREE.1.powf(free as f64 - 3.0));
            let prune = |equations: &[MultiPoly], nonzero: &[MultiPoly]| {
                slice.dimension(equations, nonzero) < Some(sought.dimension)
            };
            let longer = (free >= MANY_FREE.0).then(|| by_elimination(&budget, Some(&prune)));
            longer.flatten().map_or(Vec::new(), |(found, _)| found)
        }
    };
    witness::complete(problem, sought, &mut found);
    (found, Proof::Probable)
}

/// Those of the chains of an elimination that are components.
///
/// A length can only rise in a slice and modulo a prime. So a chain is a component if all its points are
/// isolated there, and its multiplicity is at most theirs. That another one is none takes a proof.
fn select(
    problem: &FamilySystem,
    sought: &Sought,
    mut chains: Vec<IrreducibleChain>,
) -> (Vec<Irreducible>, Proof) {
    chains.retain(|chain| {
        let annuls = |poly: &&MultiPoly| unlimited(|budget| chain.annuls(poly, budget));
        sought
            .bound
            .is_none_or(|bound| main(&chain.polynomials[0]) < bound)
            && !sought.except.hypersurfaces.iter().any(annuls)
    });
    chains.sort_by_cached_key(|chain| (chain.polynomials.len(), chain.free(problem.variables)));
    let (mut found, mut proof, budget) = (Vec::new(), Proof::Exact, problem.proof_budget());
    // The chains that are no components lie in one, so what they contain is none either.
    let mut larger: Vec<&IrreducibleChain> = sought.except.chains.clone();
    let free = |chain: &IrreducibleChain| chain.free(problem.variables);
    for group in chains.chunk_by(|a, b| free(a) == free(b)) {
        let is_outside = |chain: &&IrreducibleChain| {
            let mut larger =
                (larger.iter()).filter(|l| l.polynomials.len() < chain.polynomials.len());
            !larger.any(|l| surely_contains(problem, l, chain, &budget) == Some(true))
        };
        let candidates = Vec::from_iter(group.iter().filter(is_outside));
        let mut attempts = std::iter::repeat_with(|| multiplicities(problem, &candidates));
        let lengths = attempts.find_map(|found| found).unwrap_or_default();
        for (chain, multiplicity) in candidates.into_iter().zip(lengths) {
            match multiplicity {
                0 if is_too_long(problem, chain, &budget) => {}
                0 => proof = Proof::Probable,
                _ => found.push(Irreducible {
                    chain: chain.clone(),
                    multiplicity,
                }),
            }
            larger.push(chain);
        }
    }
    (found, proof)
}

/// For chains with the same free variables, the lengths of their points in a random slice, or 0 where
/// those are not isolated. `None` after bad luck.
fn multiplicities(problem: &FamilySystem, chains: &[&IrreducibleChain]) -> Option<Vec<u64>> {
    let Some(first) = chains.first() else {
        return Some(Vec::new());
    };
    let field = random_field();
    let slice = Slice::random(&field, problem.variables, &first.free(problem.variables));
    let (_, classes) = slice.points(problem.equations, problem.nonzero, None)?;
    let multiplicity = |chain: &&IrreducibleChain| {
        let counts = classes
            .iter()
            .map(|(m, points)| (*m, slice.on_chain(points, chain).len() - 1));
        match counts.into_iter().find(|(_, count)| *count > 0) {
            Some((m, count)) => (count == chain.degree()).then_some(m),
            None => Some(0),
        }
    };
    chains.iter().map(multiplicity).collect()
}

/// Conditions that leave the isolated points alone.
fn conditions(problem: &FamilySystem, families: &[Irreducible]) -> Option<Vec<MultiPoly>> {
    let field = random_field();
    let slice = Slice::random(&field, problem.variables, &[]);
    let (_, classes) = slice.points(problem.equations, problem.nonzero, None)?;
    slice.conditions(&classes, families.iter().map(|found| &found.chain))
}

/// Whether it is proven that the local ring of a chain is longer than that of a component can be.
fn is_too_long(problem: &FamilySystem, chain: &IrreducibleChain, budget: &Budget) -> bool {
    let bound = problem.bezout_bound(chain.polynomials.len()) / chain.degree() as u64;
    let passes = |local: &local::Truncation| local.length > bound;
    local::truncation(problem, chain, budget, passes).is_some_and(|local| passes(&local))
}

/// Whether the points alone reach Bézout's bound, which leaves room for nothing else.
fn meets_bezout(problem: &FamilySystem, found: &[Irreducible]) -> bool {
    let points = found.iter().filter(|f| problem.dimension(&f.chain) == 0);
    let total: u64 = points
        .map(|f| f.multiplicity * f.chain.degree() as u64)
        .sum();
    let is_square = problem.equations.len() == problem.unknowns();
    is_square && total > 0 && problem.bezout_bound(problem.unknowns()) == total
}

/// Whether it is proven that no multiplicity is lower than its bound.
fn are_multiplicities_reached(problem: &FamilySystem, found: &[Irreducible]) -> bool {
    let budget = problem.proof_budget();
    found.iter().filter(|f| f.multiplicity > 1).all(|found| {
        let is_enough = |local: &local::Truncation| local.length >= found.multiplicity;
        local::truncation(problem, &found.chain, &budget, is_enough).is_some_and(|t| is_enough(&t))
    })
}
