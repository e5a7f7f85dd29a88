//! From components to certified numbers.

mod export;
#[cfg(feature = "serde")]
mod json;
mod solutions;
mod table;

use mptd_roots::internal::Heights;
use mpvariety::Component;
use poly_core::{BiPoly, Limit, MultiPoly};

use crate::decompose::on_cofactors;
use crate::{Error, Options, System};
pub use mptd_roots::Coordinate;
pub(crate) use mptd_roots::internal::{Dense, Point, specialise, vanishing_at};
pub use solutions::{Solution, Solutions};

/// The bytes that each digit is predicted to take: for one solution, and for the work on it.
const BYTES_PER_DIGIT: u64 = 8;
const WORKING_BYTES_PER_DIGIT: u64 = 256;

/// Choices for [`solve`]. The engine, the control and the limits come from an [`Options`].
///
/// ```
/// use mptd::{Engine, Options, SolveOptions};
///
/// let real = SolveOptions::new().real_only(true).digits(50);
/// let classical = SolveOptions::from(Options::new().engine(Engine::Prs));
/// ```
#[derive(Clone, Debug)]
pub struct SolveOptions {
    options: Options,
    real_only: bool,
    digits: u32,
}

impl SolveOptions {
    /// All complex solutions, to 15 digits.
    pub fn new() -> Self {
        Options::new().into()
    }

    /// Whether to find the real solutions alone, which is far quicker.
    #[must_use]
    pub fn real_only(mut self, real_only: bool) -> Self {
        self.real_only = real_only;
        self
    }

    /// Asks for radii of at most 10^-`digits` times the modulus of each coordinate.
    #[must_use]
    pub fn digits(mut self, digits: u32) -> Self {
        self.digits = digits;
        self
    }
}

impl Default for SolveOptions {
    fn default() -> Self {
        Self::new()
    }
}

impl From<Options> for SolveOptions {
    fn from(options: Options) -> Self {
        Self {
            options,
            real_only: false,
            digits: 15,
        }
    }
}

/// Finds the solutions of a system in two variables as numbers, with multiplicities and proven
/// error bounds.
///
/// ```
/// let system = mptd::System::parse("x^2 + y^2 - 3", "(y - 1)^2")?;
/// let answer = mptd::solve(&system, &mptd::SolveOptions::new().digits(5))?;
/// let last = &answer.solutions()[1];
/// let [x, y] = last.point();
/// assert_eq!((last.multiplicity(), last.is_real()), (2, true));
/// assert_eq!((x.re(), x.radius()), ("1.41421", "1e-5"));
/// assert_eq!(y.exact(), Some(&1.into()));
/// # Ok::<(), mptd::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::NotPlane`] unless the system has two variables, and those of
/// [`decompose`](crate::decompose). The digits count towards the limit on memory.
pub fn solve(system: &System, choices: &SolveOptions) -> Result<Solutions, Error> {
    require_plane(system)?;
    let &SolveOptions {
        ref options,
        real_only,
        digits,
    } = choices;
    let (common_factor, found) = on_cofactors(system, options, |f, g| {
        let components = dense_components(f, g, options)?;
        let degrees = components
            .iter()
            .map(|(_, p, h)| (p.degree(), h.degree_y()));
        let count: usize = degrees.filter_map(|(n, d)| Some(n? * d?)).sum();
        let bytes = count as u64 * BYTES_PER_DIGIT + WORKING_BYTES_PER_DIGIT;
        (options.limits).check(Limit::Memory, bytes.saturating_mul(digits.into()))?;
        let (f, g) = (dense(f, options)?, dense(g, options)?);
        let found = points([&f, &g], components, real_only, digits);
        let cost = 2000 + 200 * u64::from(digits);
        Ok(poly_core::work::map(found.len(), cost, |i| {
            Solution::from(&found[i])
        }))
    })?;
    Ok(Solutions {
        variables: system.variables().to_vec(),
        common_factor,
        real_only,
        solutions: found,
    })
}

/// The points of the canonical components of M(f, g).
pub(crate) fn points(
    pair: [&BiPoly; 2],
    components: Vec<Dense>,
    real_only: bool,
    digits: u32,
) -> Vec<Point> {
    let heights = Heights::new(&pair.map(BiPoly::clone), prs::resultant);
    mptd_roots::internal::points(components, &heights, real_only, digits)
}

pub(crate) fn require_plane(system: &System) -> Result<(), Error> {
    match system.variables().len() {
        2 => Ok(()),
        variables => Err(Error::NotPlane { variables }),
    }
}

/// The canonical components of M(f, g), for polynomials in the first two variables.
pub(crate) fn dense_components(
    f: &MultiPoly,
    g: &MultiPoly,
    options: &Options,
) -> Result<Vec<Dense>, mpvariety::Error> {
    let components = options.road().intersect(f, g)?;
    let parts = components.iter().filter_map(Component::to_dense);
    Ok(parts.map(|(m, p, h)| (m.unsigned_abs(), p, h)).collect())
}

/// A polynomial in the first two variables, if its dense form and the transpose fit in memory.
pub(crate) fn dense(
    poly: &MultiPoly,
    options: &Options,
) -> Result<BiPoly, poly_core::LimitExceeded> {
    let [width, height] = [0, 1].map(|i| poly.degree(i).unwrap_or(0) as u64 + 1);
    let rows = width.min(height).min(poly.terms().count() as u64);
    let bytes = 2 * size_of::<poly_core::Integer>() as u64 * rows * width.max(height);
    options.limits.check(Limit::Memory, bytes)?;
    Ok(BiPoly::try_from(poly).expect("a plane system has two variables"))
}
