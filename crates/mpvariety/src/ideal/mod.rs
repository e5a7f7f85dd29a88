//! Any number of equations in the plane, conditions, and the points at infinity.
//!
//! The multiplicity of a point is the *length* of the equations there: the dimension of its local
//! ring modulo them all. Two coprime members of the ideal meet in candidates, which hold every
//! solution, at least as many times. Then:
//!
//! - `image` finds the lengths at the candidates modulo a prime, where they can only
//!   grow.
//! - `lengths` lifts the points of each length.
//! - `branch` or `heights` proves that the true lengths are no less.
//!
//! `infinity` and `point` ask the same in a chart and at one point, and `cells` prepares solutions
//! over a number field for numerical work.

mod branch;
mod cells;
mod heights;
mod image;
mod infinity;
mod lengths;
mod point;

#[cfg(test)]
mod tests;

use itertools::Itertools;
use poly_core::work::within;
use poly_core::{Integer, LimitExceeded, MultiPoly};

pub use cells::{Cell, Cells};
pub use infinity::InfiniteForms;

use crate::algebraic::{AlgBiPoly, NumberField};
use crate::plane::{self, Entry};
use crate::{Algorithm, Component, Error, size, theorems};
use lengths::Ideal;

/// The solutions of `equations` in the first two variables, where no polynomial of `nonzero`
/// vanishes.
///
/// First comes the primitive gcd of the equations, less what it shares with `nonzero`, unless that
/// is 1. The components are the canonical ones of the cofactors.
///
/// ```
/// use mpvariety::{MultiPoly, Algorithm, ideal};
///
/// let [x, y] = [0, 1].map(MultiPoly::variable);
/// let (_, fat) = ideal::decompose(&Algorithm::modular(), &[x.pow(2), &x * &y, y.pow(2)], &[])?;
/// assert_eq!(fat[0].display(&["x", "y"]).to_string(), "3 × [x, y]");
/// # Ok::<(), mpvariety::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::CommonFactor`] with zero when every equation is zero, and [`Error::Limit`].
pub fn decompose(
    algorithm: &Algorithm,
    equations: &[MultiPoly],
    nonzero: &[MultiPoly],
) -> Result<(Option<MultiPoly>, Vec<Component>), Error> {
    NumberField::rational().decompose(algorithm, equations, nonzero)
}

/// Points, by whether a polynomial vanishes at them. They keep their multiplicities.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Split {
    /// Where it vanishes.
    pub zero: Vec<Component>,
    /// The others.
    pub nonzero: Vec<Component>,
}

/// Splits disjoint components of the plane, canonical or factored, by the vanishing of `u`. Each
/// half is canonical. One prime is enough if `u` vanishes nowhere.
///
/// # Errors
///
/// [`Error::Limit`].
pub fn split(
    algorithm: &Algorithm,
    components: &[Component],
    u: &MultiPoly,
) -> Result<Split, Error> {
    let (k, entries) = (
        NumberField::rational(),
        Vec::from_iter(components.iter().map(Component::to_entry)),
    );
    let u = k.read(algorithm, u)?;
    Ok(within(&algorithm.limits, || {
        let [zero, nonzero] =
            partition(&entries, None, &u).map(|half| algorithm.finish(&k, plane::sum(&half)));
        Split { zero, nonzero }
    })?)
}

/// The solutions of a system.
#[derive(Default)]
struct PlaneSolutions {
    common_factor: Option<MultiPoly>,
    /// The canonical form of the points.
    entries: Vec<Entry>,
    /// Two coprime polynomials that vanish at them all, if there are any.
    pair: Option<[AlgBiPoly; 2]>,
}

impl NumberField {
    /// [`decompose`] over this field. The common factor and each polynomial of a component have an
    /// integer for their leading coefficient in x and y.
    ///
    /// # Errors
    ///
    /// As that function.
    pub fn decompose(
        &self,
        algorithm: &Algorithm,
        equations: &[MultiPoly],
        nonzero: &[MultiPoly],
    ) -> Result<(Option<MultiPoly>, Vec<Component>), Error> {
        within(&algorithm.limits, || {
            let solved = self.solve(algorithm, equations, nonzero)?;
            Ok((solved.common_factor, algorithm.finish(self, solved.entries)))
        })?
    }

    /// The numerator of `f / divisor^power` in lowest terms, or `None` if nothing cancels.
    ///
    /// # Errors
    ///
    /// When a polynomial is too large.
    pub fn cancelled(
        &self,
        algorithm: &Algorithm,
        f: &MultiPoly,
        (divisor, power): (&MultiPoly, u64),
    ) -> Result<Option<MultiPoly>, LimitExceeded> {
        let (f, divisor) = (self.read(algorithm, f)?, self.read(algorithm, divisor)?);
        within(&algorithm.limits, || {
            let (mut f, mut shared, mut steps) = (f, divisor, 0);
            while steps < power && !f.is_zero() {
                shared = f.gcd(&shared);
                if shared.is_constant() {
                    break;
                }
                (f, steps) = (f.exact_div(&shared), steps + 1);
            }
            (steps > 0).then(|| self.expand(&f).into_primitive())
        })
    }

    fn solve(
        &self,
        algorithm: &Algorithm,
        equations: &[MultiPoly],
        nonzero: &[MultiPoly],
    ) -> Result<PlaneSolutions, Error> {
        if nonzero.iter().any(MultiPoly::is_zero) {
            return Ok(PlaneSolutions::default());
        }
        let (mut common, mut cofactors) = self.cofactors(algorithm, equations)?;
        let nonzero: Vec<_> = nonzero
            .iter()
            .map(|u| self.read(algorithm, u))
            .try_collect()?;
        // A factor of a condition is a unit at every point that counts.
        cofactors.retain(|f| !f.is_zero());
        for f in cofactors.iter_mut().chain([&mut common]) {
            for mut shared in nonzero.iter().cloned() {
                while !shared.is_constant() {
                    shared = f.gcd(&shared);
                    (*f, shared) = (f.exact_div(&shared).into_primitive(), shared.pow(2));
                }
            }
        }
        let mut solved = points(algorithm, cofactors)?;
        for u in &nonzero {
            let [zero, rest] = partition(&solved.entries, solved.pair.as_ref(), u);
            solved.entries = if zero.is_empty() {
                rest
            } else {
                plane::sum(&rest)
            };
        }
        solved.common_factor = (!common.is_constant()).then(|| self.sparse(common));
        Ok(solved)
    }

    /// The dense, primitive form of `poly`, if it and its products fit in memory.
    fn read(&self, algorithm: &Algorithm, poly: &MultiPoly) -> Result<AlgBiPoly, LimitExceeded> {
        size::check_dense(self, poly, &algorithm.limits)?;
        Ok(self.dense(poly).into_primitive())
    }

    /// The gcd of some equations, and their primitive quotients by it.
    fn cofactors(
        &self,
        algorithm: &Algorithm,
        equations: &[MultiPoly],
    ) -> Result<(AlgBiPoly, Vec<AlgBiPoly>), Error> {
        let equations: Vec<_> = equations
            .iter()
            .map(|f| self.read(algorithm, f))
            .try_collect()?;
        let common = (equations.iter()).fold(AlgBiPoly::default(), |gcd, f| gcd.gcd(f));
        if common.is_zero() {
            return Err(Error::CommonFactor(MultiPoly::zero()));
        }
        let quotient = |f: AlgBiPoly| match common.is_constant() {
            true => f,
            false => f.exact_div(&common).into_primitive(),
        };
        let quotients = equations.into_iter().map(quotient).collect();
        Ok((common, quotients))
    }
}

/// The solutions of primitive equations with no common factor.
fn points(algorithm: &Algorithm, given: Vec<AlgBiPoly>) -> Result<PlaneSolutions, Error> {
    let mut equations = Vec::new();
    for f in given {
        if !f.is_zero() && !equations.contains(&f) {
            equations.push(f);
        }
    }
    equations.sort_by_cached_key(|f| (f.total_degree(), f.exponents().count()));
    if equations[0].is_constant() {
        return Ok(PlaneSolutions::default());
    }
    let (pair, others) = critical_pair(&equations).unwrap_or_else(|| coprime_pair(equations));
    let mut entries = match pair.each_ref().map(AlgBiPoly::rational) {
        [Some(f), Some(g)] => {
            let found =
                (algorithm.factor(false)).intersect(&f.clone().into(), &g.clone().into())?;
            found.iter().map(Component::to_entry).collect()
        }
        _ if algorithm.modular => plane::meet(pair.each_ref()),
        _ => plane::sum(&theorems::over_number_field(pair.each_ref())),
    };
    if !others.is_empty() {
        let ideal = Ideal::new(Some(&pair), &others);
        let found = entries.iter().flat_map(|(e, p, h)| ideal.lengths(p, h, *e));
        entries = plane::sum(&found.collect_vec());
    }
    Ok(PlaneSolutions {
        common_factor: None,
        entries,
        pair: Some(pair),
    })
}

/// The points of disjoint `entries`, on both curves of `pair`, where `u` vanishes: there (p, h, u) has
/// the length 1. Then entries that sum to the other points, and are the given ones if that is all.
fn partition(entries: &[Entry], pair: Option<&[AlgBiPoly; 2]>, u: &AlgBiPoly) -> [Vec<Entry>; 2] {
    let ideal = Ideal::new(pair, std::slice::from_ref(u));
    let (mut zero, mut nonzero) = (Vec::new(), Vec::new());
    for entry @ (m, p, h) in entries {
        let parts = ideal
            .lengths(p, h, 1)
            .into_iter()
            .map(|(_, p, h)| (*m, p, h))
            .collect_vec();
        nonzero.extend(plane::without(entry, &parts));
        zero.extend(parts);
    }
    [zero, nonzero]
}

/// A curve and its derivative in y, if both are among the primitive `equations` and are coprime, and
/// the others. These two meet simply at ordinary vertical tangents and multiply at singular points, so
/// the engine has parted the two kinds already.
fn critical_pair(equations: &[AlgBiPoly]) -> Option<([AlgBiPoly; 2], Vec<AlgBiPoly>)> {
    let pair = equations.iter().find_map(|f| {
        let slope = f.derivative_y().into_primitive();
        (equations.contains(&slope) && f.gcd(&slope).is_constant()).then(|| [f.clone(), slope])
    })?;
    let others = equations.iter().filter(|f| !pair.contains(f));
    let others = others.cloned().collect();
    Some((pair, others))
}

/// Two coprime polynomials, and the others that generate the same ideal as `equations`, which have
/// no common factor and rise in degree.
///
/// If the first shares a factor with each of the others, it is paired with their sum with the weights
/// 1, c, c^2, ... Each of its factors divides that for finitely many c.
fn coprime_pair(mut equations: Vec<AlgBiPoly>) -> ([AlgBiPoly; 2], Vec<AlgBiPoly>) {
    let first = equations.remove(0);
    let is_coprime = |g: &AlgBiPoly| first.gcd(g).is_constant();
    let second = match equations.iter().position(is_coprime) {
        Some(i) => equations.remove(i),
        None => {
            let step = |sum: AlgBiPoly, f: &AlgBiPoly, c| &sum * &Integer::from(c) + f;
            let sum = |c: u32| (equations.iter()).rfold(AlgBiPoly::default(), |s, f| step(s, f, c));
            let sum = (1..).map(sum).find(is_coprime);
            equations.remove(0);
            sum.expect("finitely many weights fail")
        }
    };
    ([first, second], equations)
}
