//! From a system to its components.

use poly_core::{Limit, MultiPoly};

use crate::{Decomposition, Error, Ledger, Options, System};

/// Finds where the two polynomials of a system meet, and how many times.
///
/// ```
/// let system = mptd::System::parse("y - x^2", "y")?;
/// let answer = mptd::decompose(&system, &mptd::Options::new())?;
/// assert_eq!(answer.to_string(), "1 solution, 2 with multiplicity (x < y)\n2 × [x, y]");
/// # Ok::<(), mptd::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Limit`] when a degree or the memory predicted for a step passes its limit, and
/// [`Error::Stopped`] when the options' control stops the work.
pub fn decompose(system: &System, options: &Options) -> Result<Decomposition, Error> {
    let road = options.road();
    let (common_factor, components) = on_cofactors(system, options, |f, g| road.intersect(f, g))?;
    let variables = system.variables().to_vec();
    Ok(Decomposition::new(variables, common_factor, components))
}

/// The signed ledger that the paper's road makes for a system (Corollary 3.9), before anything
/// cancels. The options' engine and factoring have no effect on it.
///
/// ```
/// let system = mptd::System::parse("y^3 + x", "x^2*y^2 + 1")?;
/// let ledger = mptd::ledger(&system, &mptd::Options::new())?;
/// assert_eq!(ledger.entries().iter().filter(|entry| entry.multiplicity() < 0).count(), 1);
/// # Ok::<(), mptd::Error>(())
/// ```
///
/// # Errors
///
/// As [`decompose`].
pub fn ledger(system: &System, options: &Options) -> Result<Ledger, Error> {
    let road = options.road();
    let (common_factor, entries) = on_cofactors(system, options, |f, g| road.entries(1, f, g))?;
    let variables = system.variables().to_vec();
    Ok(Ledger::new(variables, common_factor, entries))
}

/// Runs `job` on the system without its common factor, under the options' control and limits.
///
/// The job itself finds that factor, so that a coprime system pays for no gcd.
pub(crate) fn on_cofactors<T>(
    system: &System,
    options: &Options,
    job: impl Fn(&MultiPoly, &MultiPoly) -> Result<T, mpvariety::Error>,
) -> Result<(Option<MultiPoly>, T), Error> {
    let (f, g) = (system.f(), system.g());
    let degree = f.degrees().into_iter().chain(g.degrees()).max();
    options
        .limits
        .check(Limit::Degree, degree.unwrap_or(0) as u64)?;
    let outcome = options.control.run(|| match job(f, g) {
        Err(mpvariety::Error::CommonFactor(common)) => {
            let result = job(&f.exact_div(&common), &g.exact_div(&common))?;
            Ok((Some(common), result))
        }
        other => Ok((None, other?)),
    })?;
    outcome.map_err(|error| match error {
        mpvariety::Error::Limit(limit) => limit.into(),
        other => unreachable!("cofactors are coprime, and no component is given: {other}"),
    })
}
