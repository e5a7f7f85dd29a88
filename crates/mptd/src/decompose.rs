//! From a system to its components.

use mpvariety::{Algorithm, Component, ideal};
use poly_core::{Limit, MultiPoly};

use crate::decomposition::Sum;
use crate::ring::Coefficients;
use crate::{Decomposition, Error, Infinity, Ledger, Options, System};

/// Finds where the polynomials of a system meet, and how many times.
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
/// [`Error::Limit`] when a degree or the memory predicted for a step passes its limit,
/// [`Error::Stopped`] when the options' control stops the work, and [`Error::Unsupported`] for an
/// inequality, or for anything but two rational polynomials in three or more unknowns.
pub fn decompose(system: &System, options: &Options) -> Result<Decomposition, Error> {
    system.check_space()?;
    system.refuse_inequalities()?;
    intersect(system, options)
}

/// [`decompose`], with any inequalities left aside.
pub(crate) fn intersect(system: &System, options: &Options) -> Result<Decomposition, Error> {
    let algorithm = options.algorithm();
    let sum = controlled(system, options, || {
        let mut sum = if options.positive && system.variables().len() > 2 {
            let (common_factor, chains) = cofactors(system, |f, g| algorithm.positive(f, g))?;
            let degrees = Some(chains.iter().map(|chain| chain.degree()).collect());
            let components = chains.into_iter().map(|chain| chain.into_component());
            let sum = Sum::new(system.ring().clone(), common_factor, components.collect());
            Sum { degrees, ..sum }
        } else {
            let (common_factor, components) = components(system, &algorithm)?;
            let mut sum = Sum::new(system.ring().clone(), common_factor, components);
            if options.positive {
                sum.degrees = sum.components.iter().map(|c| sum.points(c)).collect();
            }
            sum
        };
        sum.conditional = sum.common_factor.is_some() && !system.conditions().is_empty();
        let whole = sum.count().filter(|_| system.conditions().is_empty());
        sum.at_infinity = beside(
            system,
            &algorithm,
            whole.map(|count| count.with_multiplicity),
        )?;
        Ok(sum)
    })?;
    Ok(Decomposition(sum))
}

type Outcome<T> = Result<T, mpvariety::Error>;

fn components(
    system: &System,
    algorithm: &Algorithm,
) -> Outcome<(Option<MultiPoly>, Vec<Component>)> {
    let (equations, nonzero) = (system.plane_equations(), system.nonzero());
    match &system.ring().coefficients {
        _ if system.is_pair() || system.variables().len() > 2 => {
            cofactors(system, |f, g| algorithm.intersect(f, g))
        }
        Coefficients::Rational => ideal::decompose(algorithm, equations, &nonzero),
        Coefficients::Parameters(count) => algorithm.generic(*count, equations, &nonzero),
        Coefficients::Constants(field) => field.numbers().decompose(algorithm, equations, &nonzero),
    }
}

/// The points at infinity, if the system is projective.
#[cfg(feature = "solve")]
pub(crate) fn at_infinity(system: &System, algorithm: &Algorithm) -> Outcome<Option<Infinity>> {
    beside(system, algorithm, None)
}

/// The same. With the number of all `affine` points, Bézout's theorem shortens the proof.
fn beside(
    system: &System,
    algorithm: &Algorithm,
    affine: Option<u64>,
) -> Outcome<Option<Infinity>> {
    let Some(degrees) = system.degrees() else {
        return Ok(None);
    };
    let (ring, equations) = (system.ring(), system.equations());
    let found = match &ring.coefficients {
        Coefficients::Constants(field) => {
            field.numbers().at_infinity(algorithm, equations, degrees)?
        }
        _ => ideal::at_infinity_beside(algorithm, equations, degrees, affine)?,
    };
    let forms = found.forms.into_iter();
    let forms = forms.map(|(m, form)| (m.unsigned_abs(), form)).collect();
    Ok(Some(Infinity::new(ring, forms, found.degrees)))
}

/// The signed ledger that the paper's algorithm makes for a system (Corollary 3.9), before anything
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
/// As [`decompose`], and [`Error::Unsupported`] for anything but two rational polynomials.
pub fn ledger(system: &System, options: &Options) -> Result<Ledger, Error> {
    require_pair(system)?;
    let algorithm = options.algorithm();
    let (common_factor, entries) =
        on_cofactors(system, options, |f, g| algorithm.entries(1, f, g))?;
    Ok(Ledger(Sum::new(
        system.ring().clone(),
        common_factor,
        entries,
    )))
}

/// Refuses a system that the paper's working does not cover.
pub(crate) fn require_pair(system: &System) -> Result<(), Error> {
    system.check_space()?;
    if system.is_pair() && system.degrees().is_none() {
        return Ok(());
    }
    Err(Error::unsupported(
        "the signed ledger and the working exist only for two rational polynomials, with no \
         conditions, constants, parameters or points at infinity",
        "leave out --signed and --explain",
    ))
}

/// Runs `job` on two polynomials without their common factor, under the options' control and limits.
pub(crate) fn on_cofactors<T>(
    system: &System,
    options: &Options,
    job: impl Fn(&MultiPoly, &MultiPoly) -> Outcome<T>,
) -> Result<(Option<MultiPoly>, T), Error> {
    controlled(system, options, || cofactors(system, job))
}

/// Runs a job on a system under the options' control, if its degrees are within their limit.
pub(crate) fn controlled<T>(
    system: &System,
    options: &Options,
    job: impl FnOnce() -> Outcome<T>,
) -> Result<T, Error> {
    let degree = system.equations().iter().flat_map(MultiPoly::degrees).max();
    (options.limits).check(Limit::Degree, degree.unwrap_or(0) as u64)?;
    options.run(job)?.map_err(Error::of_algorithm)
}

/// The job itself finds the common factor, so that a coprime system pays for no gcd.
fn cofactors<T>(
    system: &System,
    job: impl Fn(&MultiPoly, &MultiPoly) -> Outcome<T>,
) -> Outcome<(Option<MultiPoly>, T)> {
    let (f, g) = (system.f(), system.g());
    match job(f, g) {
        Err(mpvariety::Error::CommonFactor(common)) => {
            let result = job(&f.exact_div(&common), &g.exact_div(&common))?;
            Ok((Some(common), result))
        }
        other => Ok((None, other?)),
    }
}
