//! Triangular sets with a multiplicity.

use std::fmt;

use itertools::Itertools;
use poly_core::{BiPoly, MultiPoly, UniPoly};

use crate::algebraic::NumberField;
use crate::{Error, plane};

/// A triangular set with a multiplicity, m × [t1, ..., tk]. A pair stands for m·M(lower, upper).
///
/// There are at least two polynomials, their greatest variables ascend, and m is not zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Component {
    pub(crate) multiplicity: i64,
    pub(crate) polynomials: Vec<MultiPoly>,
}

impl Component {
    /// The component `multiplicity` × [`lower`, `upper`].
    ///
    /// # Errors
    ///
    /// As [`from_polynomials`](Self::from_polynomials).
    pub fn new(multiplicity: i64, lower: MultiPoly, upper: MultiPoly) -> Result<Self, Error> {
        Self::from_polynomials(multiplicity, vec![lower, upper])
    }

    /// The component of a triangular set of two or more polynomials.
    ///
    /// # Errors
    ///
    /// [`Error::ZeroMultiplicity`], and [`Error::NotTriangular`] when there are fewer polynomials,
    /// one is constant, or their greatest variables do not ascend.
    pub fn from_polynomials(multiplicity: i64, polynomials: Vec<MultiPoly>) -> Result<Self, Error> {
        if multiplicity == 0 {
            return Err(Error::ZeroMultiplicity);
        }
        let ascends = polynomials.is_sorted_by(|a, b| a.main_variable() < b.main_variable());
        if polynomials.len() < 2 || polynomials[0].is_constant() || !ascends {
            return Err(Error::NotTriangular);
        }
        Ok(Self {
            multiplicity,
            polynomials,
        })
    }

    /// As [`new`](Self::new), for a pair that is known to be triangular.
    pub(crate) fn pair(multiplicity: i64, lower: MultiPoly, upper: MultiPoly) -> Self {
        Self {
            multiplicity,
            polynomials: vec![lower, upper],
        }
    }

    /// How many times the component counts. A negative one is taken away from the others.
    pub fn multiplicity(&self) -> i64 {
        self.multiplicity
    }

    /// The triangular set, by ascending greatest variable.
    pub fn polynomials(&self) -> &[MultiPoly] {
        &self.polynomials
    }

    /// The dimension of its zeros in a space of so many unknowns.
    pub fn dimension(&self, unknowns: usize) -> usize {
        unknowns.saturating_sub(self.polynomials.len())
    }

    /// The first polynomial: p(x) in the plane.
    pub fn lower(&self) -> &MultiPoly {
        &self.polynomials[0]
    }

    /// The last polynomial: h(x, y) in the plane.
    pub fn upper(&self) -> &MultiPoly {
        &self.polynomials[self.polynomials.len() - 1]
    }

    /// Shows the component as `2 × [x - 1, y]`, with these names for the variables.
    pub fn display<'a>(&'a self, names: &'a [impl AsRef<str>]) -> impl fmt::Display + 'a {
        fmt::from_fn(move |f| {
            let shown = self.polynomials.iter().map(|poly| poly.display(names));
            write!(f, "{} × [{}]", self.multiplicity, shown.format(", "))
        })
    }

    /// The multiplicity and the dense polynomials, if only the first two variables occur.
    #[doc(hidden)]
    pub fn to_dense(&self) -> Option<(i64, UniPoly, BiPoly)> {
        let h = BiPoly::try_from(self.upper()).ok()?;
        Some((self.multiplicity, UniPoly::try_from(self.lower()).ok()?, h))
    }

    /// A component over Q in the first two variables, in its dense form.
    pub(crate) fn to_entry(&self) -> plane::Entry {
        let [p, h] = [self.lower(), self.upper()].map(|poly| NumberField::rational().dense(poly));
        (self.multiplicity, p.row(0), h)
    }

    /// The greatest variable.
    pub(crate) fn level(&self) -> usize {
        self.upper().main_variable().unwrap_or(0)
    }

    /// Renames the variable i to `variables[i]`.
    pub(crate) fn scatter(mut self, variables: &[usize]) -> Self {
        for poly in &mut self.polynomials {
            *poly = std::mem::take(poly).scatter(variables);
        }
        self
    }
}
