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

mod branch;
mod heights;
mod image;
mod infinity;
mod lengths;

#[cfg(test)]
mod tests;

use itertools::Itertools;
use poly_core::{BiPoly, Integer, MultiPoly, UniPoly};

pub use infinity::{Infinity, at_infinity, at_infinity_beside};

use crate::{Algorithm, Component, Error, plane, size};
use lengths::Ideal;

/// A multiplicity, p and h, as [`plane::cancel`] takes them.
type Entry = (i64, UniPoly, BiPoly);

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
    if nonzero.iter().any(MultiPoly::is_zero) {
        return Ok((None, Vec::new()));
    }
    let (mut common, cofactors) = cofactors(algorithm, equations)?;
    let mut points = Points::of(algorithm, cofactors)?;
    for u in nonzero {
        let zero = points.zeros_of(algorithm, u)?;
        points.entries = difference(points.entries, &zero);
        let mut shared = u.clone();
        while !shared.is_constant() {
            shared = common.gcd(&shared).into_primitive();
            common = common.exact_div(&shared);
            shared = shared.pow(2);
        }
    }
    let common = Some(common).filter(|common| !common.is_constant());
    Ok((common, finish(algorithm, points.entries)))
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
    let points = Points {
        entries: entries(components),
        pair: None,
    };
    let zero = points.zeros_of(algorithm, u)?;
    Ok(Split {
        nonzero: finish(algorithm, difference(points.entries, &zero)),
        zero: finish(algorithm, zero),
    })
}

/// Disjoint sets of points with their multiplicities. Each p is squarefree, and each h has an
/// invertible initial and distinct roots above it.
struct Points {
    entries: Vec<Entry>,
    /// Two coprime polynomials that vanish at them all, if such are known.
    pair: Option<[BiPoly; 2]>,
}

impl Points {
    /// The solutions of equations with no common factor.
    fn of(algorithm: &Algorithm, mut equations: Vec<MultiPoly>) -> Result<Self, Error> {
        equations.retain(|equation| !equation.is_zero());
        equations.sort_by_cached_key(|f| (f.total_degree(), f.terms().len(), f.clone()));
        equations.dedup();
        if equations[0].is_constant() {
            return Ok(Self {
                entries: Vec::new(),
                pair: None,
            });
        }
        let (pair, others) = critical_pair(&equations).unwrap_or_else(|| coprime_pair(equations));
        let candidates = algorithm.factor(false).intersect(&pair[0], &pair[1])?;
        Self::among(algorithm, &candidates, &pair, &others)
    }

    fn among(
        algorithm: &Algorithm,
        candidates: &[Component],
        pair: &[MultiPoly; 2],
        others: &[MultiPoly],
    ) -> Result<Self, Error> {
        let pair = [dense(algorithm, &pair[0])?, dense(algorithm, &pair[1])?];
        let others: Vec<_> = others.iter().map(|f| dense(algorithm, f)).try_collect()?;
        let mut entries = entries(candidates);
        if !others.is_empty() {
            let ideal = Ideal::new(algorithm, Some(&pair), &others);
            let found = entries.iter().map(|(e, p, h)| ideal.lengths(p, h, *e));
            entries = found.flatten_ok().try_collect()?;
        }
        Ok(Self {
            entries,
            pair: Some(pair),
        })
    }

    /// The points where `u` vanishes: there (p, h, u) has the length 1.
    fn zeros_of(&self, algorithm: &Algorithm, u: &MultiPoly) -> Result<Vec<Entry>, Error> {
        let u = [dense(algorithm, u)?];
        let ideal = Ideal::new(algorithm, self.pair.as_ref(), &u);
        let mut zeros = Vec::new();
        for (multiplicity, p, h) in &self.entries {
            let found = ideal.lengths(p, h, 1)?.into_iter();
            zeros.extend(found.map(|(_, p, h)| (*multiplicity, p, h)));
        }
        Ok(zeros)
    }
}

/// The primitive gcd of some equations, and their primitive quotients by it.
fn cofactors(
    algorithm: &Algorithm,
    equations: &[MultiPoly],
) -> Result<(MultiPoly, Vec<MultiPoly>), Error> {
    let mut common = MultiPoly::zero();
    for equation in equations {
        size::check_images(&common, equation, &algorithm.limits)?;
        common = common.gcd(equation).into_primitive();
    }
    if common.is_zero() {
        return Err(Error::CommonFactor(common));
    }
    let quotient = |f: &MultiPoly| f.exact_div(&common).into_primitive();
    let quotients = equations.iter().map(quotient).collect();
    Ok((common, quotients))
}

/// A curve and its derivative in y, if both are among the primitive `equations` and are coprime, and
/// the others. These two meet simply at ordinary vertical tangents and multiply at singular points, so
/// the engine has parted the two kinds already.
fn critical_pair(equations: &[MultiPoly]) -> Option<([MultiPoly; 2], Vec<MultiPoly>)> {
    let pair = equations.iter().find_map(|f| {
        let slope = f.derivative(1).into_primitive();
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
fn coprime_pair(mut equations: Vec<MultiPoly>) -> ([MultiPoly; 2], Vec<MultiPoly>) {
    let first = equations.remove(0);
    let is_coprime = |g: &MultiPoly| first.gcd(g).is_constant();
    let second = match equations.iter().position(is_coprime) {
        Some(i) => equations.remove(i),
        None => {
            let step = |sum: MultiPoly, f: &MultiPoly, c| sum * &Integer::from(c) + f;
            let sum = |c: u32| (equations.iter()).rfold(MultiPoly::zero(), |s, f| step(s, f, c));
            let sum = (1..).map(sum).find(is_coprime);
            equations.remove(0);
            sum.expect("finitely many weights fail")
        }
    };
    ([first, second], equations)
}

fn dense(algorithm: &Algorithm, poly: &MultiPoly) -> Result<BiPoly, Error> {
    size::check_images(poly, &MultiPoly::one(), &algorithm.limits)?;
    Ok(BiPoly::try_from(poly).expect("only the first two variables occur"))
}

fn entries(components: &[Component]) -> Vec<Entry> {
    let dense = |c: &Component| c.to_dense().expect("the components are in the plane");
    components.iter().map(dense).collect()
}

/// The points of `all` that are not in `part`.
fn difference(mut all: Vec<Entry>, part: &[Entry]) -> Vec<Entry> {
    if part.is_empty() {
        return all;
    }
    all.extend(part.iter().map(|(m, p, h)| (-m, p.clone(), h.clone())));
    let left = plane::cancel(all).into_iter();
    left.map(plane::Component::into_parts).collect()
}

fn finish(algorithm: &Algorithm, entries: Vec<Entry>) -> Vec<Component> {
    algorithm.finish(plane::cancel(entries))
}
