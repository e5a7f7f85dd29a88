//! The check of an answer of `solve`, whose points are numbers.
//!
//! The solver supplies a certificate, which is not trusted: chains for the isolated points, and
//! approximations to all of them. The chains are checked like any others. Then each of their points is
//! enclosed, and the listed points are matched with the enclosures.

mod algebraic;
mod disc;
mod enclose;

use itertools::Itertools;
use poly_core::MultiPoly;
use poly_core::text::{Condition, Relation};

use super::budget::Budget;
use super::claim::ClaimedComponent;
use super::{Claim, Fault, Halt, LEAST_BUDGET, Verifier};
use crate::decompose::intersect;
use crate::formula::Branches;
use crate::{
    Coordinate, Error, Infinity, Options, Reader, Solution, Solutions, SolveOptions, System,
};
use disc::RationalDisc;
use enclose::{Enclosures, PointChains, Undecided};

/// The first approximations have so many more digits than the answer.
const SPARE_DIGITS: usize = 20;
/// How often their digits are doubled before the check gives up.
const DOUBLINGS: u32 = 8;

/// What an answer of `solve` says besides its polynomials.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct ClaimedPoints {
    pub(super) real_only: bool,
    has_real_curve: bool,
    solutions: Vec<Solution>,
    directions: Vec<Solution>,
}

impl From<&Solutions> for Claim {
    fn from(answer: &Solutions) -> Self {
        let points = ClaimedPoints {
            real_only: answer.is_real_only(),
            has_real_curve: answer.has_real_curve(),
            solutions: answer.solutions().to_vec(),
            directions: answer.directions().to_vec(),
        };
        Self {
            points: Some(points),
            branches: answer.branches.clone(),
            ..Self::of_sum(answer.sum()).regular_chains()
        }
    }
}

impl Verifier<'_> {
    /// Checks the claim's polynomials, with the solver's chains for the isolated points of a `system` that
    /// has no inequalities. Gives the solver's answer, and those chains.
    pub(super) fn certify(
        &mut self,
        system: &System,
        options: &Options,
    ) -> Result<(Claim, Vec<ClaimedComponent>), Halt> {
        let options = &options.clone().factor(false).exceptions(false);
        let certificate = Claim::from(&intersect(system, options)?);
        let mut chains = certificate.components.clone();
        chains.retain(|chain| chain.polynomials.len() == self.claim.unknowns());
        self.polynomials(&chains, options)?;
        Ok((certificate, chains))
    }

    pub(super) fn points(
        &mut self,
        claimed: &ClaimedPoints,
        options: &Options,
    ) -> Result<(), Halt> {
        let (system, claim) = (self.system, self.claim);
        let real_only = claimed.real_only || system.is_real();
        if claimed.has_real_curve || real_only && claim.has_common_factor() && claim.unknowns() == 2
        {
            return Err(Halt::Failed(Error::unsupported(
                "verify does not check what is real of a common curve",
                "verify the answer of `decompose`",
            )));
        }
        let (complex, options) = (
            system.over_complex_numbers(),
            &options.clone().factor(false),
        );
        let choices = |digits| SolveOptions::from(options.clone()).digits(digits);
        let listed = claimed.solutions.iter().chain(&claimed.directions);
        let texts = listed
            .flat_map(Solution::coordinates)
            .flat_map(|c| [c.re(), c.im()]);
        let digits = texts.map(str::len).max().unwrap_or(0) + SPARE_DIGITS;
        let digits = u32::try_from(digits)
            .ok()
            .filter(|&digits| digits < 1 << 20);
        let digits = digits.ok_or(Halt::TooLarge)?;
        let mut hints = crate::solve(&complex, &choices(digits))?;

        let (certificate, chains) = self.certify(&complex, options)?;
        let has_branches = |all: &Branches| *all != Branches::default();
        if claim.has_common_factor()
            || claim.has_families()
            || claim.branches.iter().any(has_branches)
        {
            self.branches(&[], options)?;
        }
        self.is_estimated = true;
        let budget = &Budget::new(LEAST_BUDGET);
        let with = |chains| PointChains::new(system, chains, budget);
        let (affine, mut at_infinity) = (with(chains), with(Vec::new()));
        if let Some(points) = hints.at_infinity() {
            // These forms are in the system's constants, as the answer's need not be.
            let forms = points
                .forms()
                .iter()
                .map(|(m, form)| (m.cast_signed(), form.clone()));
            let certificate = certificate.at_infinity(forms);
            let mut check = Verifier {
                claim: &certificate,
                ..*self
            };
            check.polynomials(&[], options)?;
            self.error_bound = check.error_bound;
            at_infinity = with(directions(points, system.ring().offset()));
        }

        for digits in (1..=DOUBLINGS).map(|k| digits << k) {
            let check = |chains: &PointChains, hints, listed, conditions| {
                let hints = read(hints)?;
                let mut found = chains.enclose(&hints, digits / 2)?;
                let places = compare(&mut found, &hints, listed, real_only, conditions)?;
                algebraic::check(&found, (listed, &places), digits / 2, options)
            };
            let outcome = check(
                &affine,
                hints.solutions(),
                &claimed.solutions,
                system.conditions(),
            )
            .and_then(|()| {
                let outcome = check(&at_infinity, hints.directions(), &claimed.directions, &[]);
                outcome.map_err(|undecided| match undecided {
                    Undecided::Halt(Halt::Wrong(_)) => Fault::Directions.into(),
                    other => other,
                })
            });
            match outcome {
                Ok(()) => return Ok(()),
                Err(Undecided::Halt(halt)) => return Err(halt),
                Err(Undecided::TooWide) => hints = crate::solve(&complex, &choices(digits))?,
            }
        }
        Err(Halt::TooLarge)
    }
}

/// Chains for the points at infinity as (1, y) and (0, 1), where x is the variable of this index.
fn directions(points: &Infinity, x: usize) -> Vec<ClaimedComponent> {
    let [at_x, at_y, one] = [
        MultiPoly::variable(x),
        MultiPoly::variable(x + 1),
        MultiPoly::one(),
    ];
    let chains = points.forms().iter().flat_map(|(multiplicity, form)| {
        let slopes = form.substitute(x, &1.into());
        let slanted = (slopes.main_variable() > Some(x)).then(|| vec![&at_x - &one, slopes]);
        let is_upright = form.substitute(x, &0.into()).is_zero();
        let upright = is_upright.then(|| vec![at_x.clone(), &at_y - &one]);
        let chains = slanted.into_iter().chain(upright);
        chains.map(|chain| ClaimedComponent::new(multiplicity.cast_signed(), chain, None))
    });
    chains.collect()
}

fn printed(coordinate: &Coordinate) -> Result<RationalDisc, Halt> {
    let read = |text| Reader::new().read_number(text).map_err(Error::from);
    Ok(RationalDisc {
        re: read(coordinate.re())?,
        im: read(coordinate.im())?,
        radius: read(coordinate.radius())?,
    })
}

fn exact(coordinate: &Coordinate) -> Option<RationalDisc> {
    let re = coordinate.exact()?.clone();
    Some(RationalDisc {
        re,
        ..RationalDisc::default()
    })
}

/// Each multiplicity, with the coordinates as exactly as they are given. One unknown gets a second,
/// which is zero.
fn read(solutions: &[Solution]) -> Result<Vec<(u64, Vec<RationalDisc>)>, Halt> {
    let point = |solution: &Solution| {
        let coordinates = solution.coordinates().iter();
        let discs = coordinates.map(|c| exact(c).map_or_else(|| printed(c), Ok));
        let discs = discs.pad_using(2, |_| Ok(RationalDisc::default()));
        Ok((solution.multiplicity(), discs.collect::<Result<_, Halt>>()?))
    };
    solutions.iter().map(point).collect()
}

/// Checks that each point that is asked for is listed once, and that nothing else is. Gives the place
/// of each among those that were found.
fn compare(
    found: &mut Enclosures,
    hints: &[(u64, Vec<RationalDisc>)],
    listed: &[Solution],
    real_only: bool,
    conditions: &[Condition],
) -> Result<Vec<usize>, Undecided> {
    let given = read(listed)?;
    let all = given
        .iter()
        .chain(hints)
        .flat_map(|(_, discs)| discs.iter().enumerate());
    for (unknown, value) in all.filter(|(_, disc)| disc.radius == 0).unique() {
        found.pin(unknown, value)?;
    }
    let real = (0..found.points.len()).map(|i| found.is_real(i));
    let real = real.collect::<Result<Vec<_>, _>>()?;
    let mut wanted = (0..real.len())
        .filter(|&i| real[i] || !real_only)
        .collect_vec();
    for condition in conditions
        .iter()
        .filter(|c| c.relation != Relation::NonZero)
    {
        let values = found.values(&condition.polynomial)?;
        let holds = |i: usize| match &values[i] {
            None => Some(condition.relation == Relation::NonNegative),
            Some(value) => value.is_positive(),
        };
        if wanted.iter().any(|&i| holds(i).is_none()) {
            return Err(Undecided::TooWide);
        }
        wanted.retain(|&i| holds(i) == Some(true));
    }

    let mut places = Vec::new();
    for (index, (solution, (multiplicity, discs))) in listed.iter().zip(&given).enumerate() {
        let pairs = |i: usize| discs.iter().zip(&found.points[i].coordinates);
        let near = wanted
            .iter()
            .copied()
            .filter(|&i| pairs(i).all(|(a, b)| a.meets(b)));
        let near = near.collect_vec();
        if !near.iter().all(|&i| pairs(i).all(|(a, b)| a.contains(b))) {
            return Err(Undecided::TooWide);
        }
        let &[i] = &near[..] else {
            return Err(Fault::Point { index }.into());
        };
        for (coordinate, disc) in solution
            .coordinates()
            .iter()
            .zip(&found.points[i].coordinates)
        {
            if !printed(coordinate)?.contains(disc) {
                return Err(Fault::Point { index }.into());
            }
            if coordinate.exact().is_none() && disc.radius == 0 && disc.im == 0 {
                return Err(Fault::Rational { index }.into());
            }
        }
        let expected = found.points[i].multiplicity;
        if *multiplicity != expected {
            return Err(Fault::PointMultiplicity { index, expected }.into());
        }
        if solution.is_real() != real[i] {
            return Err(Fault::Real {
                index,
                expected: real[i],
            }
            .into());
        }
        if places.contains(&i) {
            return Err(Fault::Repeated.into());
        }
        places.push(i);
    }
    match listed.len() == wanted.len() {
        true => Ok(places),
        false => Err(Fault::PointMissed {
            expected: wanted.len(),
        }
        .into()),
    }
}
