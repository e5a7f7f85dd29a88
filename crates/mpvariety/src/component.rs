//! Triangular sets with a multiplicity.

use std::fmt;

use poly_core::{BiPoly, MultiPoly, UniPoly};

use crate::{Error, plane};

/// A triangular set with a multiplicity, m × [lower, upper]. It stands for m·M(lower, upper).
///
/// The greatest variable of `lower` is below that of `upper`, and m is not zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Component {
    pub(crate) multiplicity: i64,
    pub(crate) lower: MultiPoly,
    pub(crate) upper: MultiPoly,
}

impl Component {
    /// The component `multiplicity` × [`lower`, `upper`].
    ///
    /// # Errors
    ///
    /// [`Error::ZeroMultiplicity`], and [`Error::NotTriangular`] when a polynomial is constant or
    /// the greatest variable of `lower` is not below that of `upper`.
    pub fn new(multiplicity: i64, lower: MultiPoly, upper: MultiPoly) -> Result<Self, Error> {
        if multiplicity == 0 {
            return Err(Error::ZeroMultiplicity);
        }
        if lower.is_constant() || lower.main_variable() >= upper.main_variable() {
            return Err(Error::NotTriangular);
        }
        Ok(Self {
            multiplicity,
            lower,
            upper,
        })
    }

    /// How many times the component counts. A negative one is taken away from the others.
    pub fn multiplicity(&self) -> i64 {
        self.multiplicity
    }

    /// The polynomial in the lesser variables: p(x) in the plane.
    pub fn lower(&self) -> &MultiPoly {
        &self.lower
    }

    /// The polynomial with the greater variable: h(x, y) in the plane.
    pub fn upper(&self) -> &MultiPoly {
        &self.upper
    }

    /// Shows the component as `2 × [x - 1, y]`, with these names for the variables.
    pub fn display<'a>(&'a self, names: &'a [impl AsRef<str>]) -> impl fmt::Display + 'a {
        fmt::from_fn(move |f| {
            let (lower, upper) = (self.lower.display(names), self.upper.display(names));
            write!(f, "{} × [{lower}, {upper}]", self.multiplicity)
        })
    }

    /// The multiplicity and the dense polynomials, if only the first two variables occur.
    #[doc(hidden)]
    pub fn to_dense(&self) -> Option<(i64, UniPoly, BiPoly)> {
        let h = BiPoly::try_from(&self.upper).ok()?;
        Some((self.multiplicity, UniPoly::try_from(&self.lower).ok()?, h))
    }

    /// The greatest variable.
    pub(crate) fn level(&self) -> usize {
        self.upper.main_variable().unwrap_or(0)
    }

    /// Renames the variable i to `variables[i]`.
    pub(crate) fn scatter(self, variables: &[usize]) -> Self {
        Self {
            multiplicity: self.multiplicity,
            lower: self.lower.scatter(variables),
            upper: self.upper.scatter(variables),
        }
    }
}

impl From<plane::Component> for Component {
    fn from(component: plane::Component) -> Self {
        let (multiplicity, p, h) = component.into_parts();
        Self {
            multiplicity,
            lower: p.into(),
            upper: h.into(),
        }
    }
}
