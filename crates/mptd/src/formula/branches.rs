//! Components as formulas in the parameters and the free unknowns.

use itertools::Itertools;
use mpvariety::family;
use poly_core::{MultiPoly, work};

use super::chain::{Values, constants, extend};
use super::layout::Layout;
use super::surd::{Surd, content};
use super::{Formula, symbols};
use crate::decompose::Outcome;
use crate::decomposition::Sum;
use crate::ring::Ring;
use crate::{Component, Options};

/// No component is written whose formulas would make more branches.
const MOST_BRANCHES: usize = 256;

/// One solution in terms of the parameters, or one branch of a family in terms of its free unknowns.
///
/// It holds wherever no denominator vanishes and the system's conditions are met. The family is the
/// closure of its branches.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Branch {
    pub(super) multiplicity: u64,
    pub(super) free: Vec<usize>,
    pub(super) formulas: Vec<Formula>,
}

/// A component that has no formulas, as a regular chain.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Unsolved {
    pub(super) multiplicity: u64,
    pub(super) dimension: usize,
    pub(super) polynomials: Vec<Formula>,
}

impl Branch {
    /// The multiplicity, for generic values of the parameters and the free unknowns.
    pub fn multiplicity(&self) -> u64 {
        self.multiplicity
    }

    /// The indices of the free unknowns, ascending.
    pub fn free(&self) -> &[usize] {
        &self.free
    }

    /// One for each unknown. That of a free unknown is its name.
    pub fn formulas(&self) -> &[Formula] {
        &self.formulas
    }
}

impl Unsolved {
    /// The multiplicity of its generic points.
    pub fn multiplicity(&self) -> u64 {
        self.multiplicity
    }

    /// Its dimension, over the field of the parameters.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The chain, by ascending main variable.
    pub fn polynomials(&self) -> &[Formula] {
        &self.polynomials
    }
}

/// The common factor and the components of an answer. Each is written whole, or not at all.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Branches {
    /// Those with no free unknown.
    pub points: Vec<Branch>,
    pub families: Vec<Branch>,
    pub unsolved: Vec<Unsolved>,
}

impl Branches {
    /// The components of `sum`, after the irreducible factors of `common`.
    pub fn new(sum: &Sum, common: Option<&MultiPoly>, options: &Options) -> Outcome<Self> {
        let (ring, mut all) = (&sum.ring, Self::default());
        let (names, offset, unknowns) = (symbols(ring), ring.offset(), ring.variables().len());
        let factors = common.map_or(Ok(Vec::new()), |common| factors(common, ring, options))?;
        let factors = (factors.iter()).map(|(m, f)| (*m, std::slice::from_ref(f)));
        let components = sum.components.iter().map(|c| {
            let chain = c.polynomials();
            (
                c.multiplicity().unsigned_abs(),
                &chain[..chain.len().min(unknowns)],
            )
        });
        let chains = factors.chain(components).collect_vec();
        let start = (!chains.is_empty()).then(|| constants(ring)).flatten();
        for (multiplicity, chain) in chains {
            work::checkpoint();
            let Some(found) = start.as_ref().and_then(|start| solve(start, chain, offset)) else {
                let written = |poly: &MultiPoly| {
                    let value = start.as_ref().and_then(|start| Surd::evaluate(poly, start));
                    let Some(value) = value else {
                        return Formula::new(poly.display(ring.names()).to_string(), ring.names());
                    };
                    Formula::new(Layout(&names).expanded(&value), &names)
                };
                all.unsolved.push(Unsolved {
                    multiplicity,
                    dimension: unknowns - chain.len(),
                    polynomials: chain.iter().map(written).collect(),
                });
                continue;
            };
            for values in found {
                let values = values[offset..].iter().zip(&names[offset..]);
                let text = |(value, name): (&Option<Surd>, &String)| {
                    (value.as_ref()).map_or(name.clone(), |value| Layout(&names).text(value))
                };
                let branch = Branch {
                    multiplicity,
                    free: values.clone().positions(|(v, _)| v.is_none()).collect(),
                    formulas: values.map(|v| Formula::new(text(v), &names)).collect(),
                };
                match branch.free.is_empty() {
                    true => all.points.push(branch),
                    false => all.families.push(branch),
                }
            }
        }
        Ok(all)
    }
}

/// The components of a hypersurface with their multiplicities, each as a chain of one polynomial.
fn factors(poly: &MultiPoly, ring: &Ring, options: &Options) -> Outcome<Vec<(u64, MultiPoly)>> {
    let (tower, variables) = (ring.minimal_polynomials(), ring.names().len());
    if poly.degrees().iter().take(tower.len()).all(|&d| d == 0) {
        let mut factors = poly.factor();
        factors.retain(|(factor, _)| factor.main_variable() >= Some(ring.offset()));
        return Ok(factors.into_iter().map(|(f, m)| (m as u64, f)).collect());
    }
    // The relations of the constants may hide factors. A hyperplane of a larger space shows them.
    let answer = options.algorithm().families(&family::FamilySystem {
        equations: &[poly.clone(), MultiPoly::variable(variables)],
        nonzero: &[],
        tower,
        parameters: ring.parameters().len(),
        variables: variables + 1,
        prove: options.prove,
        exceptions: false,
    })?;
    let factor = |c: &Component| (c.multiplicity().unsigned_abs(), c.lower().clone());
    Ok(answer.components.iter().map(factor).collect())
}

/// All the zeros of a chain. One polynomial may be solved for any unknown, the greatest first.
fn solve(start: &Values, chain: &[MultiPoly], offset: usize) -> Option<Vec<Values>> {
    let level = |known: Vec<Values>, poly: &MultiPoly, variable: usize| {
        let degree = poly.degree(variable).filter(|&degree| degree > 0)?;
        (known.len() * degree <= MOST_BRANCHES).then_some(())?;
        let mut next = Vec::new();
        for values in &known {
            next.extend(Some(extend(values, poly, variable)).filter(|all| all.len() == degree)?);
        }
        Some(next)
    };
    let start = vec![start.clone()];
    match chain {
        [poly] => {
            // A chain stands for its polynomial without the factors that lack its main variable.
            let last = poly.main_variable()?;
            level(start.clone(), poly, last).or_else(|| {
                (!hides_factor(&start[0], &poly.coeffs(last), offset)).then_some(())?;
                (offset..last)
                    .rev()
                    .find_map(|v| level(start.clone(), poly, v))
            })
        }
        _ => (chain.iter()).try_fold(start, |known, poly| {
            level(known, poly, poly.main_variable()?)
        }),
    }
}

/// Whether `coeffs` may share a factor in the unknowns that only the relations of the constants show.
/// Such a factor divides the denominator of each one's reciprocal.
fn hides_factor(constants: &Values, coeffs: &[MultiPoly], offset: usize) -> bool {
    let norm = |c: &MultiPoly| Some(Surd::evaluate(c, constants)?.inverse()?.denominator);
    let norms = coeffs.iter().filter(|c| !c.is_zero()).filter_map(norm);
    constants.iter().any(Option::is_some) && {
        let common = content(&norms.collect_vec(), MultiPoly::zero());
        common.is_zero() || common.main_variable() >= Some(offset)
    }
}
