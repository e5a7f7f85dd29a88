//! The true components of M(f, g), as regular chains with positive multiplicities.
//!
//! With z the greatest variable, an irreducible component is *horizontal*, and lies above a factor of
//! the resultant in z, or it is *vertical*, a cylinder along z on which every coefficient of f and g
//! vanishes. The two kinds are found separately, and nothing is ever subtracted.

mod above;
mod chain;
mod degree;
mod generic;
mod projection;
mod shorten;
mod slice;
mod split;
mod support;

use std::cmp::Reverse;

use poly_core::work::{Phase, within};
use poly_core::{Limits, MultiPoly};

use crate::algebraic::NumberField;
use crate::pair::Pair;
use crate::{Algorithm, Component, Error, plane};
use above::Above;
pub use chain::Chain;
use projection::Projection;
pub(crate) use shorten::primitive_from;

/// Finds the true components of an intersection, all with positive multiplicities.
///
/// ```
/// use mpvariety::{MultiPoly, Positive};
///
/// // A quintic and a line.
/// let [x, y, z] = [0, 1, 2].map(MultiPoly::variable);
/// let chains = Positive::new().chains(&(&x * &z - y.pow(2)), &(x.pow(3) - &y * &z))?;
/// let lines = chains.iter().map(|chain| chain.display(&["x", "y", "z"]).to_string());
/// assert!(lines.eq(["1 × [y^3 - x^4, x*z - y^2]   degree 5", "1 × [x, y]   degree 1"]));
/// # Ok::<(), mpvariety::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Positive(Algorithm);

impl Positive {
    /// With the default limits, and without factoring.
    pub fn new() -> Self {
        Self(Algorithm::modular())
    }

    /// Whether each component is to be irreducible.
    #[must_use]
    pub fn factor(self, factor: bool) -> Self {
        Self(self.0.factor(factor))
    }

    /// The same within other limits.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self(self.0.limits(limits))
    }

    /// M(f, g) as regular chains. Each irreducible component lies in exactly one, whose multiplicity
    /// it has. When only two variables occur, these are the components of
    /// [`intersect`](crate::intersect).
    ///
    /// # Errors
    ///
    /// [`Error::CommonFactor`] unless `f` and `g` are coprime, and [`Error::Limit`] when a step is
    /// predicted to pass the memory limit.
    pub fn chains(&self, f: &MultiPoly, g: &MultiPoly) -> Result<Vec<Chain>, Error> {
        self.0.positive(f, g)
    }

    /// The solutions of `equations` at which none of `nonzero` vanishes, in the plane over the
    /// rational functions of the first `parameters` variables. The next two are the unknowns x and y.
    ///
    /// The first result is the gcd of the equations over that field, less what it shares with
    /// `nonzero`, unless it is 1. The components m × \[p, h\] are those of the cofactors. Each holds
    /// deg_x p · deg_y h points of multiplicity m for generic values of the parameters, and no point
    /// lies in two. For three or more equations that are too large for an exact elimination, it rests
    /// on random primes that none is missing: `mptd::decompose` says when.
    ///
    /// ```
    /// use mpvariety::{MultiPoly, Positive};
    ///
    /// // A parabola touches its tangent at x = a.
    /// let [a, x, y] = [0, 1, 2].map(MultiPoly::variable);
    /// let tangent = &y - &a * &x * MultiPoly::constant(2) + a.pow(2);
    /// let (common, components) = Positive::new().generic(1, &[&y - x.pow(2), tangent], &[])?;
    /// assert_eq!((common, components.len()), (None, 1));
    /// assert_eq!(components[0].display(&["a", "x", "y"]).to_string(), "2 × [x - a, y - a^2]");
    /// # Ok::<(), mpvariety::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::ExtraVariable`] when a variable after the unknowns occurs, and [`Error::Limit`] when
    /// a step is predicted to pass the memory limit.
    pub fn generic(
        &self,
        parameters: usize,
        equations: &[MultiPoly],
        nonzero: &[MultiPoly],
    ) -> Result<(Option<MultiPoly>, Vec<Component>), Error> {
        self.0.generic(parameters, equations, nonzero)
    }
}

impl Default for Positive {
    fn default() -> Self {
        Self::new()
    }
}

impl Algorithm {
    /// [`Positive::chains`] on this algorithm.
    pub fn positive(&self, f: &MultiPoly, g: &MultiPoly) -> Result<Vec<Chain>, Error> {
        within(&self.limits, || self.chains(f, g))?
    }

    fn chains(&self, f: &MultiPoly, g: &MultiPoly) -> Result<Vec<Chain>, Error> {
        let variables = f.variables_with(g);
        if variables.len() <= 2 {
            let chain = |c: Component| Chain {
                degree: degree::least(&c),
                component: c,
            };
            return Ok(self.intersect(f, g)?.into_iter().map(chain).collect());
        }
        let Some(pair) = self.pair(1, f, g)? else {
            return Ok(Vec::new());
        };
        let [a, b] = [pair.a, pair.b].map(|poly| poly.gather(&variables));
        let pair = Pair { a, b, ..pair };
        let mut components = split::by_factors(&pair.a, &pair.b, |pair| {
            if pair.a.variables_with(&pair.b).len() == 2 {
                return self.factor(false).intersect(&pair.a, &pair.b);
            }
            let horizontal = Projection::new(self, &pair.a, &pair.b, pair.level()).horizontal(0)?;
            Ok(horizontal.into_iter().chain(self.vertical(pair)?).collect())
        })?;

        let flat = components.extract_if(.., |c| c.upper().main_variable() == Some(1));
        let flat = plane::sum(&Vec::from_iter(flat.map(|c| c.to_entry())));
        let mut components = self.arrange(components)?;
        components.extend(self.finish(&NumberField::rational(), flat));

        let degrees = degree::of_all(self, &pair, &components)?;
        let chain = |(c, degree): (Component, u64)| Chain::new(c.scatter(&variables), degree);
        Ok(components.into_iter().zip(degrees).map(chain).collect())
    }

    /// The vertical components. One whose greatest variable is v lies where the coefficients of f
    /// and g in the variables after v all vanish, and it is horizontal for the projection along v.
    fn vertical(&self, pair: &Pair) -> Result<Vec<Component>, Error> {
        let (mut polys, mut components) = (vec![pair.a.clone(), pair.b.clone()], Vec::new());
        let last = pair.level() + 1;
        for v in (1..pair.level()).rev() {
            polys = support::distinct(polys.iter().flat_map(|poly| poly.coeffs(v + 1)));
            let found = support::horizontal(self, &polys, v, 0)?;
            if found.is_empty() {
                continue;
            }
            let (f, g) = (pair.a.swap(v, last), pair.b.swap(v, last));
            let projection = Projection::new(self, &f, &g, last);
            for (p, h) in found {
                for mut component in projection.multiplicities(&p, h.swap(v, last), None)? {
                    component.polynomials[1] = component.upper().swap(v, last);
                    components.push(component);
                }
            }
        }
        Ok(components)
    }

    /// The same components, factored if that is asked for, and sorted.
    fn arrange(&self, mut components: Vec<Component>) -> Result<Vec<Component>, Error> {
        if self.factor {
            let phase = Phase::start("factoring", Some(components.len()));
            for whole in std::mem::take(&mut components) {
                for part in shorten::above_each_factor(whole) {
                    let above = Above::new(self, part.lower(), part.level());
                    let uppers = above.factor(part.upper().clone())?.into_iter();
                    components.extend(uppers.map(|h| above.component(part.multiplicity, h)));
                }
                phase.step();
            }
        }
        let key = |c: &Component| Reverse((c.level(), c.multiplicity));
        components
            .sort_by(|s, t| (key(s), s.lower(), s.upper()).cmp(&(key(t), t.lower(), t.upper())));
        Ok(components)
    }
}
