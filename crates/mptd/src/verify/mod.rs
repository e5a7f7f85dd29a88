//! A check of an answer that shares only integer and polynomial arithmetic with the solver.

mod claim;
mod count;
mod cycle;
mod field;
mod line;
mod verdict;

use poly_core::{MultiPoly, work};

pub use claim::Claim;
pub use verdict::{Fault, Verdict};

use crate::{Count, Error, Options, System};
use cycle::Term;
use line::{Line, degree, restriction_work};

/// Each random test is repeated until it misleads with a chance below 2 to the minus this.
const CERTAINTY_BITS: f64 = 66.0;
/// The greatest total degree of a polynomial that is put on a line, which bounds the memory.
const GREATEST_DEGREE: u64 = 1 << 22;

/// Checks all that an answer says about a system: its variables, its common factor, that its
/// components are triangular sets that add up to the intersection, and its count if it has one.
///
/// Any correct answer passes, whether canonical, factored or signed. The primes and planes of the
/// check are drawn anew at each call, so no answer can be made to fool it. Of the options, only the
/// control has an effect.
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
/// warrants, and [`Error::Stopped`] when the control stops it. A wrong answer is not an error.
pub fn verify(system: &System, claim: &Claim, options: &Options) -> Result<Verdict, Error> {
    let mut check = Check {
        system,
        claim,
        doubt: 0.0,
    };
    let fault = match options.control.run(|| check.run())? {
        Ok(()) => None,
        Err(Halt::Wrong(fault)) => Some(fault),
        Err(Halt::TooLarge) => return Err(Error::TooLargeToVerify),
    };
    let rests_on_chance = matches!(
        fault,
        None | Some(Fault::SharedFactor { .. } | Fault::CommonFactorMissed | Fault::Count { .. })
    );
    let error_probability = if rests_on_chance { check.doubt } else { 0.0 };
    Ok(Verdict {
        fault,
        error_probability,
    })
}

struct Check<'a> {
    system: &'a System,
    claim: &'a Claim,
    /// The sum of the chances that the tests so far misled.
    doubt: f64,
}

enum Halt {
    Wrong(Fault),
    TooLarge,
}

impl From<Fault> for Halt {
    fn from(fault: Fault) -> Self {
        Self::Wrong(fault)
    }
}

impl<'a> Check<'a> {
    fn run(&mut self) -> Result<(), Halt> {
        let mut terms = self.components()?;
        let [f, g] = self.cofactors()?;
        let components = terms.len();
        if !f.is_constant() && !g.is_constant() {
            terms.push(Term {
                component: None,
                multiplicity: -1,
                pair: [&f, &g],
            });
        }
        if !terms.is_empty() {
            self.afford(terms.iter().flat_map(|term| term.pair), cycle::work(&terms))?;
            let trials = self.trials(cycle::chance_to_mislead(&terms))?;
            cycle::check(&terms, self.system.variables().len(), trials)?;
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

    /// The components, if the answer has the right form.
    fn components(&self) -> Result<Vec<Term<'a>>, Fault> {
        let (claim, variables) = (self.claim, self.system.variables());
        if claim.variables != variables {
            return Err(Fault::Variables {
                expected: variables.to_vec(),
            });
        }
        if claim.count.is_some() && variables.len() != 2 {
            return Err(Fault::CountOutsidePlane);
        }
        let term = |(
            component,
            claim::Entry {
                multiplicity: m,
                pair: [a, b],
                ..
            },
        ): (usize, &'a _)| match (a.main_variable(), b.main_variable()) {
            _ if *m == 0 => Err(Fault::ZeroMultiplicity { component }),
            (Some(lower), Some(upper)) if lower < upper && upper < variables.len() => Ok(Term {
                component: Some(component),
                multiplicity: *m,
                pair: [a, b],
            }),
            _ => Err(Fault::NotTriangular { component }),
        };
        claim.components.iter().enumerate().map(term).collect()
    }

    /// The polynomials without the claimed common factor. It is the greatest if these are coprime,
    /// which their resultant will show when neither is constant.
    fn cofactors(&self) -> Result<[MultiPoly; 2], Halt> {
        let [f, g] =
            [self.system.f(), self.system.g()].map(|poly| match &self.claim.common_factor {
                Some(common) => self.quotient(poly, &common.primitive()),
                None => Ok(poly.clone()),
            });
        let (f, g) = (f?, g?);
        if (f.is_zero() && !g.is_constant()) || (g.is_zero() && !f.is_constant()) {
            return Err(Fault::CommonFactorMissed.into());
        }
        Ok([f, g])
    }

    /// A line turns most false divisors away first, since their long division can swell.
    fn quotient(&self, poly: &MultiPoly, divisor: &MultiPoly) -> Result<MultiPoly, Halt> {
        let variables = self.system.variables().len();
        if divisor.is_zero() || divisor.main_variable() >= Some(variables) {
            return Err(Fault::CommonFactor.into());
        }
        if poly.is_zero() {
            return Ok(MultiPoly::zero());
        }
        let spare = degree(poly)
            .checked_sub(degree(divisor))
            .ok_or(Fault::CommonFactor)?;
        let division = spare as f64 * degree(divisor) as f64;
        self.afford(
            [poly],
            restriction_work(poly) + restriction_work(divisor) + division,
        )?;
        let may_divide = Line::draw(variables).may_divide(divisor, poly);
        let quotient = may_divide.then(|| poly.checked_div(divisor)).flatten();
        Ok(quotient.ok_or(Fault::CommonFactor)?)
    }

    fn count(&mut self, components: &[Term], system: &Term) -> Result<Count, Halt> {
        let (distinct, with_multiplicity) = match count::from_components(components, self.budget())
        {
            Some(totals) => totals,
            None => {
                let work = count::resultant_work(system);
                self.afford([], work)?;
                let trials = self.trials(count::chance_to_mislead(system))?;
                let bounds = work::map(trials, work as u64, |_| count::from_resultant(system));
                bounds
                    .into_iter()
                    .fold((0, 0), |a, b| (a.0.max(b.0), a.1.max(b.1)))
            }
        };
        Ok(Count {
            distinct,
            with_multiplicity,
        })
    }

    /// How often to run a test that misleads with this `chance`.
    fn trials(&mut self, chance: f64) -> Result<usize, Halt> {
        let bits = -chance.log2();
        if bits < 4.0 {
            return Err(Halt::TooLarge);
        }
        let trials = (CERTAINTY_BITS / bits).ceil();
        self.doubt += chance.powf(trials);
        Ok(trials as usize)
    }

    /// The products that one trial may take: some seconds' worth, or what a dense answer of the
    /// system's Bézout number needs, up to some minutes' worth.
    fn budget(&self) -> f64 {
        let bezout = degree(self.system.f()) as f64 * degree(self.system.g()) as f64;
        (32.0 * bezout * bezout).clamp(32_f64.exp2(), 37_f64.exp2())
    }

    fn afford<'p>(
        &self,
        polys: impl IntoIterator<Item = &'p MultiPoly>,
        work: f64,
    ) -> Result<(), Halt> {
        let fits = polys
            .into_iter()
            .all(|poly| degree(poly) <= GREATEST_DEGREE);
        (fits && work <= self.budget())
            .then_some(())
            .ok_or(Halt::TooLarge)
    }
}
