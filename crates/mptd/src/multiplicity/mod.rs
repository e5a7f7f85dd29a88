//! The intersection multiplicity at one rational point.

mod local;

use std::fmt;

use poly_core::{BiPoly, Limit, Rational};

use crate::decompose::on_cofactors;
use crate::solve::{dense, dense_components, require_plane, specialise};
use crate::{Error, Options, System};

/// The jets that are tried in turn. A greater multiplicity is read from the decomposition, which
/// by then costs less.
const JET_DEGREES: [usize; 4] = [1, 4, 12, 32];

/// How many times two curves meet at a point. It displays as a number or as `infinite`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Multiplicity {
    /// The point is an isolated solution of this multiplicity, or no solution if it is 0.
    Finite(u64),
    /// The point lies on a curve that both polynomials share.
    Infinite,
}

impl fmt::Display for Multiplicity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(count) => count.fmt(f),
            Self::Infinite => f.pad("infinite"),
        }
    }
}

/// Finds the intersection multiplicity of a plane system at a rational point, whose coordinates
/// follow the order of the variables.
///
/// The work is local: a common factor that misses the point changes nothing, and a small
/// multiplicity takes little time whatever the degrees.
///
/// ```
/// use mptd::{Multiplicity, Options, System};
///
/// let cusps = System::parse("y^2 - x^3", "2*y^2 - x^3")?;
/// let origin = [0.into(), 0.into()];
/// assert_eq!(mptd::multiplicity(&cusps, &origin, &Options::new())?, Multiplicity::Finite(6));
/// # Ok::<(), mptd::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::NotPlane`] unless the system has two variables, and those of
/// [`decompose`](crate::decompose).
pub fn multiplicity(
    system: &System,
    point: &[Rational; 2],
    options: &Options,
) -> Result<Multiplicity, Error> {
    require_plane(system)?;
    for poly in [system.f(), system.g()] {
        options
            .limits
            .check(Limit::Memory, jet_bytes(poly, point))?;
    }
    let (f, g) = (dense(system.f(), options)?, dense(system.g(), options)?);
    let [x, y] = point;
    let passes = |curve: &BiPoly| specialise(curve.coeffs(), x).evaluate(y).is_zero();
    let locally = |&degree| local::multiplicity_up_to([&f, &g], [x, y], degree);
    let settled = options.control.run(|| {
        let small = JET_DEGREES
            .iter()
            .find_map(locally)
            .map(Multiplicity::Finite);
        small.or_else(|| passes(&f.gcd(&g)).then_some(Multiplicity::Infinite))
    })?;
    if let Some(answer) = settled {
        return Ok(answer);
    }
    let (_, count) = on_cofactors(system, options, |f, g| {
        let mut components = dense_components(f, g, options)?.into_iter();
        let here = components.find(|(_, p, h)| p.evaluate(x).is_zero() && passes(h));
        Ok(here.map_or(0, |component| component.0))
    })?;
    Ok(Multiplicity::Finite(count))
}

/// The size of the numbers that moving `poly` to `point` makes: a value, for each row that is kept.
fn jet_bytes(poly: &poly_core::MultiPoly, point: &[Rational; 2]) -> u64 {
    let bits = |i: usize| {
        let length = point[i]
            .numer()
            .significant_bits()
            .max(point[i].denom().significant_bits());
        u64::from(length) * poly.degree(i).unwrap_or(0) as u64
    };
    let width = poly.degree(0).unwrap_or(0).min(poly.terms().count()) as u64 + 1;
    ((bits(0) + bits(1)) / 8).saturating_mul(width * JET_DEGREES[JET_DEGREES.len() - 1] as u64)
}
