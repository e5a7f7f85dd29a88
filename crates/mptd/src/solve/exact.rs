//! Gives each coordinate of an answer its minimal polynomial and its formula.

use itertools::Itertools;
use poly_core::MultiPoly;

use super::points::slopes;
use super::{Coordinate, Solutions, SolveOptions};
use crate::formula::{Algebraic, Branches, Candidates, Miss};
use crate::{Error, Proof, System};

/// The exact answer, from the one that `numbers` gives. Digits are added until they tell each
/// coordinate from the other roots.
pub(super) fn describe(
    system: &System,
    choices: &SolveOptions,
    numbers: impl Fn(&SolveOptions) -> Result<Solutions, Error>,
) -> Result<Solutions, Error> {
    let (mut choices, mut answer) = (choices.clone(), numbers(choices)?);
    let mut wanted = vec![false; system.variables().len()];
    for (axis, coordinate) in answer.coordinates_mut() {
        wanted[axis] |= coordinate.exact().is_none();
    }
    let options = (choices.options.clone()).prove(answer.proof() == Proof::Exact);
    let sources = answer.sources(system);
    let mut candidates =
        Candidates::new(system.ring(), sources, &wanted, answer.real_only, &options)?;
    let places: Vec<_> = loop {
        let irrational = answer
            .coordinates_mut()
            .filter(|(_, c)| c.exact().is_none());
        let places = irrational.map(|(axis, c)| candidates.locate(axis, &c.digits));
        match options.run(|| places.try_collect())? {
            Ok(places) => break places,
            Err(Miss::TooWide) => {
                choices.digits = choices.digits.saturating_mul(2).saturating_add(4)
            }
            Err(Miss::Lost) => {
                return Err(Error::unsupported(
                    "unlucky primes have hidden a minimal polynomial",
                    "run it again, with --prove",
                ));
            }
        }
        answer = numbers(&choices)?;
    };
    let (known, mut places) = (candidates.describe()?, places.into_iter());
    for (axis, coordinate) in answer.coordinates_mut() {
        coordinate.algebraic = match coordinate.exact() {
            Some(value) => Some(Algebraic::rational(value, &system.variables()[axis])),
            None => places.next().map(|place| known[axis][place].clone()),
        };
    }
    let common = answer.common_factor().filter(|_| answer.has_arcs());
    answer.branches = Some(options.attempt(|| Branches::new(&answer.exact, common, &options))?);
    Ok(answer)
}

impl Solutions {
    /// Each coordinate, with the index of its unknown.
    fn coordinates_mut(&mut self) -> impl Iterator<Item = (usize, &mut Coordinate)> {
        let listed = self.solutions.iter_mut().chain(&mut self.directions);
        let listed = listed.map(|solution| &mut solution.point[..solution.dimension]);
        let curves = self.real_curve.iter_mut();
        let isolated = curves.flat_map(|curve| &mut curve.isolated_points);
        let points = listed.chain(isolated.map(|point| &mut point[..]));
        points.flat_map(|point| point.iter_mut().enumerate())
    }

    /// Systems among whose isolated solutions are all the points of this answer.
    fn sources(&self, system: &System) -> Vec<System> {
        let x = system.ring().offset();
        let mut sources = Vec::from_iter((!self.solutions.is_empty()).then(|| system.clone()));
        let mut add = |equations: &[MultiPoly]| sources.push(system.beside(equations, &[]));
        if let Some(infinity) = self.at_infinity().filter(|_| !self.directions.is_empty()) {
            add(&slopes(system.ring(), infinity));
        }
        // An isolated real point of a curve is singular, or lies on the boundary of a condition.
        if let Some(c) = self
            .common_factor()
            .filter(|_| !self.isolated_points().is_empty())
        {
            add(&[c.clone(), c.derivative(x), c.derivative(x + 1)]);
            for condition in system.conditions() {
                add(&[c.clone(), condition.polynomial.clone()]);
            }
        }
        sources
    }
}
