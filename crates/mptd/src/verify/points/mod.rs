//! The check of an answer of `solve`, whose points are numbers.
//!
//! The solver supplies a certificate, which is not trusted: chains for the isolated points, and
//! approximations to all of them. The chains are checked like any others. Then each of their points is
//! enclosed, and the listed points are matched with the enclosures.

mod disc;
mod enclose;

use itertools::Itertools;
use poly_core::MultiPoly;
use poly_core::text::{Condition, Relation};

use super::budget::Budget;
use super::claim::ClaimedComponent;
use super::{Claim, Fault, Halt, LEAST_BUDGET, Verifier};
use crate::decompose::intersect;
use crate::{Coordinate, Error, Infinity, Options, Reader, Solution, Solutions, SolveOptions};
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
    has_formulas: bool,
    solutions: Vec<Solution>,
    directions: Vec<Solution>,
}

impl From<&Solutions> for Claim {
    fn from(answer: &Solutions) -> Self {
        let points = ClaimedPoints {
            real_only: answer.is_real_only(),
            has_real_curve: !answer.isolated_points().is_empty(),
            has_formulas: answer.is_exact(),
            solutions: answer.solutions().to_vec(),
            directions: answer.directions().to_vec(),
        };
        Self {
            points: Some(points),
            ..Self::of_sum(answer.sum()).regular_chains()
        }
    }
}

impl Verifier<'_> {
    pub(super) fn points(
        &mut self,
        claimed: &ClaimedPoints,
        options: &Options,
    ) -> Result<(), Halt> {
        let (system, claim) = (self.system, self.claim);
        if claimed.has_formulas {
            let remedy = "verify the answer that is given without --exact";
            return Err(Error::unsupported("verify does not check formulas", remedy).into());
        }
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

        let certificate = Claim::from(&intersect(&complex, options)?);
        let is_finite = |c: &&ClaimedComponent| c.polynomials.len() == claim.unknowns();
        let chains = certificate
            .components
            .iter()
            .filter(is_finite)
            .cloned()
            .collect_vec();
        self.polynomials(&chains, options)?;
        self.is_estimated = true;
        let budget = &Budget::new(LEAST_BUDGET);
        let with = |chains| PointChains {
            system,
            chains,
            budget,
            zeros: Default::default(),
        };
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
                compare(
                    chains.enclose(&hints, digits / 2)?,
                    &hints,
                    listed,
                    real_only,
                    conditions,
                )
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

/// Checks that each point that is asked for is listed once, and that nothing else is.
fn compare(
    mut found: Enclosures,
    hints: &[(u64, Vec<RationalDisc>)],
    listed: &[Solution],
    real_only: bool,
    conditions: &[Condition],
) -> Result<(), Undecided> {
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

    let mut is_listed = vec![false; real.len()];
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
        if std::mem::replace(&mut is_listed[i], true) {
            return Err(Fault::Repeated.into());
        }
    }
    match listed.len() == wanted.len() {
        true => Ok(()),
        false => Err(Fault::PointMissed {
            expected: wanted.len(),
        }
        .into()),
    }
}
