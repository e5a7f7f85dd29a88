//! The one place that chooses the method for a system, or says why there is none.

use std::sync::Arc;

use poly_core::text::Relation;

use crate::constants::Field;
use crate::{Error, System};

/// How a system is decomposed.
#[derive(Clone, Copy)]
pub(crate) enum Method<'a> {
    /// Subresultants of two bare rational equations, in any number of unknowns. In three or more, one
    /// equation is paired with zero.
    Pair,
    /// Other rational systems in the plane.
    Plane,
    /// At most two curves, over the field of so many parameters.
    Parameters(usize),
    /// In the plane, over a number field.
    Constants(&'a Arc<Field>),
    /// The engines for finite systems and for families, which take all else.
    General,
}

impl System {
    /// The method of [`decompose`](crate::decompose).
    pub(crate) fn method(&self) -> Method<'_> {
        let (unknowns, equations) = (self.variables(), self.equations().len());
        let (is_plane, is_bare) = (unknowns.len() <= 2, self.conditions().is_empty());
        let is_pair = equations == 2 && !self.is_line();
        match (self.ring().field(), self.parameters().len()) {
            (None, 0) if is_bare && is_pair => Method::Pair,
            (None, 0) if is_plane => Method::Plane,
            (None, 0) if is_bare && equations == 1 => Method::Pair,
            (Some(field), 0) if is_plane => Method::Constants(field),
            (None, count @ 1..) if is_plane && self.plane_equations().len() <= 2 => {
                Method::Parameters(count)
            }
            _ => Method::General,
        }
    }

    /// The method for points with numbers as coordinates. A signed sum in space has none.
    #[cfg(feature = "solve")]
    pub(crate) fn numerical_method(&self) -> Result<Method<'_>, Error> {
        if !self.parameters().is_empty() {
            return Err(Error::unsupported(
                "a system with parameters has no numerical solutions",
                "give the parameters values, or use `decompose`; `solve` without --real gives formulas",
            ));
        }
        match self.variables().len() {
            ..=2 => Ok(self.method()),
            _ => Ok(Method::General),
        }
    }

    /// Refuses a system that cannot be drawn.
    #[cfg(feature = "solve")]
    pub(crate) fn require_plane(&self) -> Result<(), Error> {
        let variables = self.variables().len();
        match self.numerical_method()? {
            Method::General => Err(Error::NotPlane { variables }),
            _ => Ok(()),
        }
    }

    /// Refuses a system that the paper's working does not cover.
    pub(crate) fn require_pair(&self) -> Result<(), Error> {
        match self.method() {
            Method::Pair if self.equations().len() == 2 && self.degrees().is_none() => Ok(()),
            _ => Err(Error::unsupported(
                "the signed ledger and the working exist only for two rational polynomials, with no \
                 conditions, constants, parameters or points at infinity",
                "leave out --signed and --explain",
            )),
        }
    }

    /// Triangular sets hold conjugate points together, so they cannot follow an inequality.
    pub(crate) fn refuse_inequalities(&self) -> Result<(), Error> {
        let found = (self.conditions().iter()).find(|c| c.relation != Relation::NonZero);
        found.map_or(Ok(()), |condition| {
            let shown = condition
                .polynomial
                .display(self.ring().names())
                .to_string();
            Err(Error::unsupported(
                format!("a decomposition cannot apply the inequality on {shown:.60}"),
                "`solve` and `plot` take inequalities, ranges and signs",
            ))
        })
    }
}
