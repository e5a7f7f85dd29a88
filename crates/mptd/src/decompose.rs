//! From a system to its components.

use mpvariety::algebraic::NumberField;
use mpvariety::{Algorithm, Chain, ideal};
use poly_core::{Limit, MultiPoly};

use crate::decomposition::Sum;
use crate::method::Method;
use crate::{Decomposition, Error, Infinity, Ledger, Options, System, general};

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
/// inequality, for a [proof](Options::prove) that is not found, and for
/// [exceptions](Options::exceptions) to infinitely many solutions.
pub fn decompose(system: &System, options: &Options) -> Result<Decomposition, Error> {
    system.refuse_inequalities()?;
    if options.exceptions && system.degrees().is_some() {
        return Err(Error::unsupported(
            "at special values a degree may fall, and the projective closure is then another curve",
            "leave out --projective or --exceptions",
        ));
    }
    let answer = intersect(system, options)?;
    if options.exceptions && answer.exceptions().is_none() {
        return Err(match system.parameters() {
            [] => Error::unsupported(
                "exceptions are values of parameters, and the system has none",
                "name them with --parameters",
            ),
            _ => Error::unsupported(
                "exceptions are for finitely many points, whose number and multiplicities they keep, \
                 and this system has infinitely many solutions",
                "make the free unknowns parameters too, or leave out --exceptions",
            ),
        });
    }
    Ok(answer)
}

/// [`decompose`], with any inequalities left aside.
pub(crate) fn intersect(system: &System, options: &Options) -> Result<Decomposition, Error> {
    let (method, algorithm) = (system.method(), &options.algorithm());
    let (equations, nonzero) = (system.plane_equations(), &system.nonzero());
    let sum = controlled(system, options, || {
        let mut degrees = None;
        let exact = |(common, components)| Sum::of(system, common, components);
        let mut sum = match method {
            Method::Pair if options.positive && system.variables().len() > 2 => {
                let (common, chains) = cofactors(system, |f, g| algorithm.positive(f, g))?;
                degrees = Some(chains.iter().map(Chain::degree).collect());
                exact((
                    common,
                    chains.into_iter().map(Chain::into_component).collect(),
                ))
            }
            Method::Pair => exact(cofactors(system, |f, g| algorithm.intersect(f, g))?),
            Method::Plane => exact(ideal::decompose(algorithm, equations, nonzero)?),
            Method::Parameters(count) if !options.exceptions => {
                exact(algorithm.generic(count, equations, nonzero)?)
            }
            Method::Constants(field) => {
                exact(field.numbers().decompose(algorithm, equations, nonzero)?)
            }
            Method::Parameters(_) | Method::General => general::decompose(system, options)?,
        };
        sum.degrees = degrees;
        if options.positive && system.variables().len() <= 2 {
            sum.degrees = sum.components.iter().map(|c| sum.points(c)).collect();
        }
        if let Some(degrees) = system.degrees().filter(|_| !system.parameters().is_empty()) {
            general::add_infinity(&mut sum, system, degrees, options)?;
            return Ok(sum);
        }
        let whole = sum.count().filter(|_| system.conditions().is_empty());
        sum.at_infinity = at_infinity(system, algorithm, whole.map(|all| all.with_multiplicity))?;
        Ok(sum)
    })?;
    Ok(Decomposition(sum.require_proof(options)?))
}

pub(crate) type Outcome<T> = Result<T, mpvariety::Error>;

/// The points at infinity, if the system is projective. With the number of all `affine` points,
/// Bézout's theorem shortens the proof.
pub(crate) fn at_infinity(
    system: &System,
    algorithm: &Algorithm,
    affine: Option<u64>,
) -> Outcome<Option<Infinity>> {
    let Some(degrees) = system.degrees() else {
        return Ok(None);
    };
    let (ring, equations) = (system.ring(), system.equations());
    let found = match ring.field() {
        Some(field) => field
            .numbers()
            .at_infinity(algorithm, equations, degrees, affine)?,
        _ => NumberField::rational().at_infinity(algorithm, equations, degrees, affine)?,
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
    system.require_pair()?;
    let algorithm = options.algorithm();
    let (common_factor, entries) =
        on_cofactors(system, options, |f, g| algorithm.entries(1, f, g))?;
    Ok(Ledger(Sum::of(system, common_factor, entries)))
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
    options.attempt(job)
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
