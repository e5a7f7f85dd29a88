//! A check of an answer that shares only integer and polynomial arithmetic with the solver.
//!
//! | answer | method |
//! |---|---|
//! | of two rational polynomials | `cycle`: resultants on a random plane |
//! | any other of codimension two | `plane_trial`: eliminants on a random plane |
//! | regular chains of any dimension | `slices`: Gröbner bases of random linear sections |
//! | points as numbers | `points`: enclosures of the points of chains that are checked first |
//! | formulas in symbols | `branches`: ideals of the formulas, beside components that are checked first |
//! | its exceptions | `exceptions`: a comprehensive Gröbner system |

#[cfg(feature = "solve")]
mod branches;
mod budget;
mod claim;
mod cofactors;
mod count;
mod cycle;
mod eliminant;
mod exceptions;
mod field;
mod framing;
mod groebner;
mod line;
mod monomials;
mod plane_trial;
#[cfg(feature = "solve")]
mod points;
mod quotient;
mod slices;
mod statement;
mod symbols;
mod verdict;

use poly_core::MultiPoly;
use poly_core::text::Problem;
use poly_core::work::{self, Phase};

pub use claim::Claim;
pub(crate) use claim::ClaimedComponent;
pub use framing::Framing;
pub use verdict::{Fault, Verdict};

use crate::{Count, Error, Options, System};
use budget::Budget;
use cycle::{CycleTerm, GREATEST_DEGREE};
use line::{MovingLine, degree, restriction_work};
use plane_trial::PlaneTrial;
use statement::Statement;

/// Each random test is repeated until its error probability is below 2 to the minus this.
const CERTAINTY_BITS: f64 = 66.0;
/// The modular multiplications that a trial with eliminants or Gröbner bases may always take.
const LEAST_BUDGET: f64 = (1_u64 << 35) as f64;

/// Checks all that an answer says about a system: its variables, its common factor, that its
/// components are triangular sets that add up to the solutions, and its count, its degrees, its
/// exceptions and its points at infinity if it has them.
///
/// Any correct answer passes, whether canonical, factored or signed, or the numbers and formulas of
/// `solve`. The primes and planes of the check are drawn anew at each call, so no answer can be made to
/// fool it. Of the options, only the control and the limits have an effect.
///
/// ```
/// use mptd::{Claim, Options, System};
///
/// let (system, options) = (System::parse("y - x^2", "y")?, Options::new());
/// let answer = mptd::decompose(&system, &options)?;
/// assert!(mptd::verify(&system, &Claim::from(&answer), &options)?.is_correct());
///
/// let claim = Claim::new(["x", "y"]).component(1, "x".parse()?, "y".parse()?);
/// assert_eq!(
///     mptd::verify(&system, &claim, &options)?.fault(),
///     Some(&mptd::Fault::Multiplicity { component: 0, expected: 2 }),
/// );
/// # Ok::<(), mptd::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::TooLargeToVerify`] when the check would take far more work than a system of this size
/// warrants, [`Error::Stopped`] when the control stops it, [`Error::Constant`] when the answer's
/// constants make no field, and [`Error::Unsupported`] for a decomposition with an inequality, and
/// for what is real of a common curve. A wrong answer is not an error.
pub fn verify(system: &System, claim: &Claim, options: &Options) -> Result<Verdict, Error> {
    let mut check = Verifier {
        system,
        claim,
        error_bound: 0.0,
        has_voted: false,
        is_estimated: false,
    };
    let fault = match options.run(|| check.run(options))? {
        Ok(()) => None,
        Err(Halt::Wrong(fault)) => Some(fault),
        Err(Halt::TooLarge) => return Err(Error::TooLargeToVerify),
        Err(Halt::Failed(error)) => return Err(error),
    };
    let rests_on_chance = check.has_voted
        || matches!(
            fault,
            None | Some(
                Fault::SharedFactor { .. } | Fault::CommonFactorMissed | Fault::Count { .. }
            )
        );
    let error_probability = if rests_on_chance {
        check.error_bound
    } else {
        0.0
    };
    Ok(Verdict {
        fault,
        error_probability,
        is_estimated: check.is_estimated,
    })
}

struct Verifier<'a> {
    system: &'a System,
    claim: &'a Claim,
    /// The sum of the error probabilities of the tests so far.
    error_bound: f64,
    /// Whether trials were run that can also reject a correct answer.
    has_voted: bool,
    /// Whether a part of `error_bound` is not proven.
    is_estimated: bool,
}

/// Why a check ends before it has accepted the answer.
enum Halt {
    Wrong(Fault),
    TooLarge,
    Failed(Error),
}

impl From<Fault> for Halt {
    fn from(fault: Fault) -> Self {
        Self::Wrong(fault)
    }
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

impl Verifier<'_> {
    fn run(&mut self, options: &Options) -> Result<(), Halt> {
        #[cfg(feature = "solve")]
        if let Some(points) = &self.claim.points {
            self.names()?;
            return self.points(points, options);
        }
        self.system.refuse_inequalities()?;
        self.names()?;
        #[cfg(feature = "solve")]
        if self.claim.branches.is_some() {
            let points = self.certify(self.system, options)?.1;
            return self.branches(&points, options);
        }
        self.polynomials(&[], options)
    }

    /// Checks the exact part of the claim, with `further` components in the system's own constants.
    fn polynomials(&mut self, further: &[ClaimedComponent], options: &Options) -> Result<(), Halt> {
        let (system, claim) = (self.system, self.claim);
        let is_rational = system.ring().offset() == 0 && claim.radicals.is_empty();
        let is_pair = system.plane_equations().len() == 2 && system.conditions().is_empty();
        let is_plain = is_rational && is_pair && !claim.is_positive();
        if is_plain {
            self.pair()?;
            if !claim.is_projective() && claim.exceptions.is_none() {
                return Ok(());
            }
        }
        let statement = Statement::new(system, claim, further, Problem::default(), options)?;
        if self.has_any_dimension() {
            self.vote_on_bases(&statement, "checking on random sections", |budget| {
                slices::check(&statement.reduce(&statement.symbols.draw()?), budget)
            })?;
        } else {
            let trial = PlaneTrial {
                statement: &statement,
                degrees: system.degrees(),
                is_affine_part_known: is_plain,
            };
            let needed = self.trials(4.0 * trial.error_probability())?;
            let name = "checking on random planes";
            self.vote(needed, name, trial.nanos(), |budget| trial.run(budget))?;
        }
        if claim.exceptions.is_some() {
            self.vote_on_bases(&statement, "checking the exceptions", |budget| {
                exceptions::check(
                    &statement.reduce(&statement.symbols.draw_constants()?),
                    budget,
                )
            })?;
        }
        Ok(())
    }

    /// Whether the components are regular chains of any dimension. If not, they have codimension two,
    /// and a plane meets them all.
    fn has_any_dimension(&self) -> bool {
        let system = self.system;
        let is_bare = system.conditions().is_empty() && system.ring().offset() == 0;
        let is_hypersurfaces = is_bare && system.equations().len() <= 2;
        system.variables().len() > 2 && (self.claim.has_regular_chains || !is_hypersurfaces)
    }

    /// Checks that the answer speaks of the same space as the system.
    fn names(&self) -> Result<(), Fault> {
        let (system, claim) = (self.system, self.claim);
        if claim.parameters != system.parameters() {
            let expected = system.parameters().to_vec();
            return Err(Fault::Parameters { expected });
        }
        if claim.variables != system.variables() {
            let expected = system.variables().to_vec();
            return Err(Fault::Variables { expected });
        }
        let has_needless_count = claim.count.is_some() && !self.has_any_dimension();
        if (has_needless_count || claim.is_projective()) && claim.unknowns() > 2 {
            return Err(Fault::CountOutsidePlane);
        }
        if system.degrees().is_some() && !claim.is_projective() {
            return Err(Fault::InfinityMissed);
        }
        let expected =
            (claim.has_common_factor() || claim.has_families()) && !system.conditions().is_empty();
        if claim.conditional.is_some_and(|claimed| claimed != expected) {
            return Err(Fault::Conditional { expected });
        }
        if claim.curve_degrees.is_some() && !claim.is_projective() {
            return Err(Fault::InfinityMissed);
        }
        claim.check_shape()
    }

    fn vote_on_bases(
        &mut self,
        statement: &Statement,
        name: &'static str,
        trial: impl Fn(&Budget) -> Result<(), Halt> + Sync,
    ) -> Result<(), Halt> {
        let needed = self.trials(4.0 * statement.estimated_error_probability())?;
        let degrees = statement.equations.iter().map(|f| degree(f).max(1));
        let bezout = degrees.fold(1, u64::saturating_mul);
        self.is_estimated = true;
        self.vote(
            needed,
            name,
            bezout.saturating_pow(3).saturating_mul(100),
            trial,
        )
    }

    /// A majority vote: trials run until k have passed or k have failed, where k is `needed`. If one
    /// errs with the probability e, then k of 2k do with a probability of at most (4e)^k.
    fn vote(
        &mut self,
        needed: usize,
        name: &'static str,
        nanos: u64,
        trial: impl Fn(&Budget) -> Result<(), Halt> + Sync,
    ) -> Result<(), Halt> {
        let budget = self.budget().max(LEAST_BUDGET);
        let phase = Phase::start(name, Some(needed));
        let (mut passed, mut failed) = (0, 0);
        self.has_voted = true;
        loop {
            let outcomes = work::map(needed - passed.max(failed), nanos, |_| {
                let outcome = trial(&Budget::new(budget));
                phase.step();
                outcome
            });
            for outcome in outcomes {
                match outcome {
                    Ok(()) => passed += 1,
                    Err(Halt::Wrong(_)) => failed += 1,
                    Err(_) => return outcome,
                }
                if passed.max(failed) == needed {
                    return outcome;
                }
            }
        }
    }

    /// Two polynomials over the integers need no eliminant: they are one more term of the sum.
    fn pair(&mut self) -> Result<(), Halt> {
        let mut terms = self.claim.terms()?;
        let [f, g] = self.cofactors()?;
        let components = terms.len();
        if !f.is_constant() && !g.is_constant() {
            terms.push(CycleTerm {
                component: None,
                multiplicity: -1,
                pair: [&f, &g],
            });
        }
        if !terms.is_empty() {
            self.afford(cycle::work(&terms))?;
            let trials = self.trials(cycle::error_probability(&terms))?;
            cycle::check(&terms, self.claim.unknowns(), trials)?;
        }
        if let Some(claimed) = self.claim.count {
            let expected = match terms.split_at(components) {
                (components, [system]) => self.count(components, system)?,
                _ => Count::default(),
            };
            if claimed != expected {
                return Err(Fault::Count { expected }.into());
            }
        }
        Ok(())
    }

    /// The polynomials without the claimed common factor. It is the greatest if these are coprime,
    /// which their resultant will show when neither is constant.
    fn cofactors(&self) -> Result<[MultiPoly; 2], Halt> {
        let [f, g] = [0, 1]
            .map(|i| &self.system.plane_equations()[i])
            .map(|poly| match &self.claim.common_factor {
                Some(common) => self.quotient(poly, &common.primitive()),
                None => Ok(poly.clone()),
            });
        let (f, g) = (f?, g?);
        if (f.is_zero() && !g.is_constant()) || (g.is_zero() && !f.is_constant()) {
            return Err(Fault::CommonFactorMissed.into());
        }
        Ok([f, g])
    }

    /// The exact quotient. A random line rejects most false divisors first, since the coefficients of an
    /// inexact division can grow without need.
    fn quotient(&self, poly: &MultiPoly, divisor: &MultiPoly) -> Result<MultiPoly, Halt> {
        if divisor.is_zero() {
            return Err(Fault::CommonFactor.into());
        }
        if poly.is_zero() {
            return Ok(MultiPoly::zero());
        }
        let spare = degree(poly)
            .checked_sub(degree(divisor))
            .ok_or(Fault::CommonFactor)?;
        let division = spare as f64 * degree(divisor) as f64;
        let work = || restriction_work(poly) + restriction_work(divisor) + division;
        self.afford((degree(poly) <= GREATEST_DEGREE).then(work))?;
        let may_divide = MovingLine::draw(self.claim.unknowns()).may_divide(divisor, poly);
        let quotient = may_divide.then(|| poly.checked_div(divisor)).flatten();
        Ok(quotient.ok_or(Fault::CommonFactor)?)
    }

    fn count(&mut self, components: &[CycleTerm], system: &CycleTerm) -> Result<Count, Halt> {
        if let Some(count) = count::from_components(components, self.budget()) {
            return Ok(count);
        }
        let work = count::resultant_work(system);
        self.afford(Some(work))?;
        let trials = self.trials(count::error_probability(system))?;
        let bounds = work::map(trials, work as u64, |_| count::from_resultant(system));
        Ok(bounds.into_iter().fold(Count::default(), |a, b| Count {
            distinct: a.distinct.max(b.distinct),
            with_multiplicity: a.with_multiplicity.max(b.with_multiplicity),
        }))
    }

    /// How often to run a test that errs with this `chance`.
    fn trials(&mut self, chance: f64) -> Result<usize, Halt> {
        let bits = -chance.log2();
        if bits < 4.0 {
            return Err(Halt::TooLarge);
        }
        let trials = (CERTAINTY_BITS / bits).ceil();
        self.error_bound += chance.powf(trials);
        Ok(trials as usize)
    }

    /// The modular multiplications that one trial may take: what a dense answer of the system's Bézout
    /// number needs, but no less than some seconds' worth, and no more than some minutes'.
    fn budget(&self) -> f64 {
        let pair = self.system.plane_equations().iter().take(2);
        let bezout: f64 = pair.map(|f| degree(f) as f64).product();
        (32.0 * bezout * bezout).clamp(32_f64.exp2(), 37_f64.exp2())
    }

    fn afford(&self, work: Option<f64>) -> Result<(), Halt> {
        let fits = work.is_some_and(|work| work <= self.budget());
        fits.then_some(()).ok_or(Halt::TooLarge)
    }
}
