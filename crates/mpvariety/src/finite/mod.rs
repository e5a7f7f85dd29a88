//! Systems with finitely many solutions, in any number of unknowns.
//!
//! Modulo one prime, F4 gives the quotient algebra, of dimension D. Its trace is replayed for more
//! primes, and the points of each multiplicity are lifted. They are checked exactly, and so are lower
//! bounds on the multiplicities, which add up to D. It remains that the dimension over Q is at most D.

mod attempt;
mod check;
mod division;
mod equiprojectable;
mod exact;
mod isolated;
mod length;
mod lift;
mod local;
mod points;
mod program;
mod separate;
mod sparse;
#[cfg(test)]
mod tests;
mod tower;

use std::hash::{BuildHasher, RandomState};

use poly_core::work::within;
use poly_core::{Integer, MultiPoly, Rational, UniPoly};

use crate::family::Beside;
use crate::{Algorithm, Component, Error};
use attempt::{Attempt, Goal, ProvenSets};
use exact::{DenseChain, DenseLevel};
use lift::Draw;
pub(crate) use {
    equiprojectable::Triangular, isolated::PointTrace, isolated::isolated_points, lift::ADICITY,
    points::Points, points::characteristic, separate::Classes,
};

/// How sure it is that no solution is missing. Those that are listed are always checked exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Proof {
    /// It is proven.
    Exact,
    /// It holds unless several primes drawn at random were all unlucky.
    Probable,
}

/// Equations and conditions over Q.
#[derive(Clone, Copy, Debug)]
pub struct FiniteSystem<'a> {
    /// The polynomials that vanish.
    pub equations: &'a [MultiPoly],
    /// The polynomials that do not.
    pub nonzero: &'a [MultiPoly],
    /// The number of variables, at least one.
    pub unknowns: usize,
    /// Whether to make the proof at any cost.
    pub prove: bool,
}

/// Points of one multiplicity, as a rational univariate representation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Representation {
    /// The length of the local algebra at each point.
    pub multiplicity: u64,
    /// The primitive, squarefree q(t), with one root for each point.
    pub eliminant: UniPoly,
    /// For each unknown, v and d > 0 such that it is v(t)/(d·q′(t)), with deg v < deg q.
    pub coordinates: Vec<(UniPoly, Integer)>,
    /// The coefficients of t as a linear form in the unknowns.
    pub form: Vec<i64>,
}

/// Primes that no input can foresee.
fn random_draws() -> impl Iterator<Item = Draw> {
    let state = RandomState::new();
    (0u64..).map(move |attempt| Draw::new(state.hash_one(attempt)))
}

impl Algorithm {
    /// The canonical triangular sets of the solutions, by descending multiplicity. With
    /// [`factor`](Self::factor) they are irreducible. There are at least two unknowns.
    pub fn finite(&self, problem: &FiniteSystem) -> Result<(Vec<Component>, Proof), Error> {
        self.finite_with(problem, random_draws())
    }

    fn finite_with(
        &self,
        problem: &FiniteSystem,
        draws: impl Iterator<Item = Draw>,
    ) -> Result<(Vec<Component>, Proof), Error> {
        let goal = if self.factor {
            Goal::Irreducible
        } else {
            Goal::Triangular
        };
        within(&self.limits, || {
            let solved = solve(problem, goal, self.beside, draws)?;
            let component = |chain: &DenseChain| {
                let nanos = 20
                    * chain.count() as u64
                    * u64::from(chain.levels[0].tail.denominator.significant_bits() / 64 + 8);
                let polynomials =
                    poly_core::work::map(problem.unknowns, nanos, |i| chain.polynomial(i));
                Component::from_polynomials(chain.multiplicity as i64, polynomials)
            };
            let components = solved
                .chains
                .iter()
                .map(component)
                .collect::<Result<_, _>>()?;
            Ok((components, solved.proof))
        })?
    }

    /// Representations of the solutions, by descending multiplicity.
    pub fn representations(
        &self,
        problem: &FiniteSystem,
    ) -> Result<(Vec<Representation>, Proof), Error> {
        within(&self.limits, || {
            let solved = solve(problem, Goal::Representation, self.beside, random_draws())?;
            let form = &solved.form[..problem.unknowns];
            let all = solved
                .chains
                .into_iter()
                .map(|chain| Representation::new(chain, form));
            Ok((all.collect(), solved.proof))
        })?
    }
}

/// The multiplicity of a solution, which is an irreducible triangular set `point`. `None` if it is proven
/// to be above `most`, or if `give_up` says so, which sees each order and length on the way.
pub(crate) fn length_at(
    equations: &[MultiPoly],
    point: &[MultiPoly],
    most: u64,
    mut give_up: impl FnMut(usize, u64) -> bool,
) -> Option<u64> {
    let problem = FiniteSystem {
        equations: point,
        nonzero: &[],
        unknowns: point.len(),
        prove: false,
    };
    let solved = solve(&problem, Goal::Representation, None, random_draws());
    let (points, enough) = (
        &solved.expect("a point is finite").chains[0],
        most.saturating_add(1),
    );
    let mut attempt = |draw: Draw| {
        let mut go_on = |order, length| length < enough && !give_up(order, length);
        match length::modulo(equations, points, &mut go_on, draw)? {
            (1, true) => Some(Some(1)),
            (length, false) if length < enough => Some(None),
            _ => length::length(equations, points, enough, draw).map(Some),
        }
    };
    random_draws()
        .find_map(&mut attempt)?
        .filter(|&length| length <= most)
}

/// Adds the equation uw = 1 in a new unknown w for each condition u ≠ 0, which keeps all
/// multiplicities. Gives the new number of `unknowns`.
pub(crate) fn add_conditions(
    equations: &mut Vec<MultiPoly>,
    mut unknowns: usize,
    nonzero: Vec<MultiPoly>,
) -> usize {
    for condition in nonzero
        .into_iter()
        .filter(|u| u.is_zero() || !u.is_constant())
    {
        equations.push(condition * MultiPoly::variable(unknowns) - MultiPoly::one());
        unknowns += 1;
    }
    unknowns
}

/// Tries one draw of primes after another. All but very few succeed.
fn solve(
    problem: &FiniteSystem,
    goal: Goal,
    beside: Option<Beside>,
    draws: impl Iterator<Item = Draw>,
) -> Result<ProvenSets, Error> {
    let equations = problem.equations.iter().filter(|f| !f.is_zero());
    let mut equations = Vec::from_iter(equations.map(MultiPoly::primitive));
    let unknowns = add_conditions(&mut equations, problem.unknowns, problem.nonzero.to_vec());
    let mut infinite = None;
    for draw in draws {
        let attempt = Attempt {
            equations: &equations,
            unknowns,
            listed: problem.unknowns,
            goal,
            prove: problem.prove,
            draw,
        };
        match beside.map_or_else(|| attempt.run(), |beside| attempt.beside(beside)) {
            Ok(Some(solved)) => return Ok(solved),
            // One prime could add a curve to the solutions.
            Err(dimension) if infinite.replace(dimension) == Some(dimension) => break,
            _ => {}
        }
    }
    let dimension = infinite.expect("the draws do not end");
    Err(Error::Infinite { dimension })
}

impl Representation {
    /// A coordinate is −tail/Q′ for the monic eliminant Q, which is q over its leading coefficient.
    fn new(chain: DenseChain, form: &[i64]) -> Self {
        let (eliminant, lead) = (
            chain.levels[0].univariate(),
            chain.levels[0].tail.denominator.clone(),
        );
        let coordinate = |level: DenseLevel| {
            let (scale, denominator) =
                Rational::from((-lead.clone(), level.tail.denominator)).into_numer_denom();
            let numerators = level.tail.numerators.into_iter().map(|n| n * &scale);
            (UniPoly::new(numerators.collect()), denominator)
        };
        Self {
            multiplicity: chain.multiplicity,
            eliminant,
            coordinates: (chain
                .levels
                .into_iter()
                .skip(1)
                .take(form.len())
                .map(coordinate))
            .collect(),
            form: form.to_vec(),
        }
    }
}
