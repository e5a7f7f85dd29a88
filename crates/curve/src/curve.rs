//! One curve, and the questions that can be asked of it.

use std::sync::OnceLock;

use mpvariety::Algorithm;
use poly_core::{Limits, MultiPoly};

use crate::critical::{Class, Reduced};
use crate::infinity::{self, Direction};
use crate::integers::{dense, total_degree};
use crate::real::{self, Exactness};
use crate::{Error, Graph, Singularity, components, singularity};

/// A plane curve over the rationals. Each question is worked out when it is asked, and the critical
/// points that they share are found once.
///
/// ```
/// use mptd_curve::{Curve, MultiPoly};
///
/// let [x, y] = [0, 1].map(MultiPoly::variable);
/// let folium = Curve::new(&(x.pow(3) + y.pow(3) - &x * &y))?;
/// assert_eq!((folium.degree(), folium.genus()?), (3, 0));
/// assert_eq!(folium.singular_points()?[0].name().unwrap(), "A1");
/// assert_eq!(folium.topology(15)?.crossings(), 1);
/// # Ok::<(), mptd_curve::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Curve {
    pub(crate) reduced: Reduced,
    /// The squarefree parts, with their exponents.
    pub(crate) parts: Vec<(MultiPoly, usize)>,
    critical: OnceLock<Vec<Class>>,
    infinite: OnceLock<Vec<Direction>>,
    components: OnceLock<u64>,
}

fn cached<T>(cell: &OnceLock<T>, job: impl FnOnce() -> Result<T, Error>) -> Result<&T, Error> {
    match cell.get() {
        Some(value) => Ok(value),
        None => job().map(|value| cell.get_or_init(|| value)),
    }
}

impl Curve {
    /// The curve `f` = 0, where x and y are the first two variables. Repeated factors count once.
    ///
    /// # Errors
    ///
    /// [`Error::Constant`], [`Error::NotPlane`], and [`Error::Limit`] for the default limits.
    pub fn new(f: &MultiPoly) -> Result<Self, Error> {
        Self::with_limits(f, Limits::new())
    }

    /// The same curve, whose degree and predicted memory are held within `limits`.
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new).
    pub fn with_limits(f: &MultiPoly, limits: Limits) -> Result<Self, Error> {
        Self::by_algorithm(f, Algorithm::modular(), limits)
    }

    /// The same curve, whose critical points are found by `algorithm`.
    #[doc(hidden)]
    pub fn by_algorithm(
        f: &MultiPoly,
        algorithm: Algorithm,
        limits: Limits,
    ) -> Result<Self, Error> {
        if dense(f, &limits)?.is_constant() {
            return Err(Error::Constant);
        }
        let parts = f.squarefree();
        let product = (parts.iter()).fold(MultiPoly::one(), |all, part| all * &part.0);
        let (lines, g) = dense(&product, &limits)?.split_content();
        Ok(Self {
            reduced: Reduced {
                algorithm: algorithm.factor(false).limits(limits),
                lines,
                g,
                limits,
            },
            parts,
            critical: OnceLock::new(),
            infinite: OnceLock::new(),
            components: OnceLock::new(),
        })
    }

    /// The degree of the reduced curve.
    pub fn degree(&self) -> u64 {
        (total_degree(&self.reduced.g) + self.reduced.lines.coeffs().len() - 1) as u64
    }

    /// For each exponent above 1, the product of the factors that have it.
    pub fn repeated_factors(&self) -> &[(MultiPoly, usize)] {
        &self.parts[self.parts.partition_point(|part| part.1 == 1)..]
    }

    pub(crate) fn critical(&self) -> Result<&[Class], Error> {
        Ok(cached(&self.critical, || self.reduced.critical())?)
    }

    fn infinite(&self) -> Result<&[Direction], Error> {
        let find = || infinity::singular(&self.reduced, self.critical()?);
        Ok(cached(&self.infinite, find)?)
    }

    /// The sum of delta over the singular points that have at least this many `branches`.
    fn delta(&self, branches: u64) -> Result<u64, Error> {
        let affine = self.critical()?.iter().map(|c| (c.count(), c.invariants));
        let infinite = self.infinite()?.iter().map(|d| (d.count(), d.invariants));
        let counted = affine.chain(infinite).filter(|c| c.1.branches >= branches);
        Ok(counted
            .map(|(count, invariants)| count * invariants.delta)
            .sum())
    }

    /// The singular points of the projective closure over C, in classes: the affine ones by falling
    /// multiplicity and Milnor number, and then those at infinity.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`] when a step is predicted to pass the limit on memory.
    pub fn singular_points(&self) -> Result<Vec<Singularity>, Error> {
        singularity::list(&self.reduced, self.critical()?, self.infinite()?, false)
    }

    /// The singular points in the smallest classes that rational polynomials can describe: the
    /// points of each are conjugate over Q.
    ///
    /// # Errors
    ///
    /// As [`singular_points`](Self::singular_points).
    pub fn singular_orbits(&self) -> Result<Vec<Singularity>, Error> {
        singularity::list(&self.reduced, self.critical()?, self.infinite()?, true)
    }

    /// The number of components that are irreducible over C.
    ///
    /// # Errors
    ///
    /// As [`singular_points`](Self::singular_points).
    pub fn complex_components(&self) -> Result<u64, Error> {
        let count = || {
            // A part of the curve meets the rest d - 1 times at least, where branches cross.
            if self.delta(2)? + 1 < self.degree() {
                return Ok(1);
            }
            components::count(&self.reduced, self.critical()?)
        };
        cached(&self.components, count).copied()
    }

    /// The sum of the geometric genera of the components over C.
    ///
    /// # Errors
    ///
    /// As [`singular_points`](Self::singular_points).
    pub fn genus(&self) -> Result<u64, Error> {
        let arithmetic = (self.degree() - 1) * self.degree().saturating_sub(2) / 2;
        Ok(arithmetic + self.complex_components()? - 1 - self.delta(1)?)
    }

    /// A graph that is isotopic to the real affine curve. The error of each coordinate of a vertex
    /// is at most 10^-`digits` times its size.
    ///
    /// # Errors
    ///
    /// As [`singular_points`](Self::singular_points). The digits count towards the memory.
    pub fn topology(&self, digits: u32) -> Result<Graph, Error> {
        real::graph(&self.reduced, self.critical()?, digits, Exactness::Proven)
    }
}
