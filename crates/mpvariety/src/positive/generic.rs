//! The plane over a field of rational functions, Q(a, b, …).
//!
//! The points of two curves are the components in all the variables whose main variables are the two
//! unknowns. More equations go to the engine for families.

use poly_core::MultiPoly;
use poly_core::work::within;

use super::above::Above;
use super::projection::Projection;
use super::shorten::{above_each_factor, primitive_from, reduce};
use super::split::by_factors;
use super::support;
use crate::{Algorithm, Component, Error, family, size};

impl Algorithm {
    /// [`Positive::generic`](super::Positive::generic) on this algorithm.
    pub fn generic(
        &self,
        parameters: usize,
        equations: &[MultiPoly],
        nonzero: &[MultiPoly],
    ) -> Result<(Option<MultiPoly>, Vec<Component>), Error> {
        within(&self.limits, || {
            // No polynomial has so many variables, and the bound keeps indices from overflowing.
            let x = parameters.min(usize::MAX / 2);
            for poly in equations.iter().chain(nonzero) {
                if let Some(extra) = poly.main_variable().filter(|&v| v > x + 1) {
                    return Err(Error::ExtraVariable(extra));
                }
                size::check_images(poly, poly, &self.limits)?;
            }
            if nonzero.iter().any(MultiPoly::is_zero) {
                return Ok((None, Vec::new()));
            }
            let primitive = |polys: &[MultiPoly]| {
                let polys = polys.iter().filter(|poly| !poly.is_zero());
                support::distinct(polys.map(|poly| primitive_from(poly, x)))
            };
            let (equations, nonzero) = (primitive(equations), primitive(nonzero));
            if equations.is_empty() {
                return Ok((Some(MultiPoly::zero()), Vec::new()));
            }
            let (common, cofactors) = family::common_factor(&[], x, &equations, &nonzero);
            if cofactors.iter().any(MultiPoly::is_constant) {
                return Ok((common, Vec::new()));
            }
            let [f, g] = &cofactors[..] else {
                if x == 0 {
                    let (_, components) = crate::ideal::decompose(self, &cofactors, &nonzero)?;
                    return Ok((common, components));
                }
                let answer = self.families(&family::FamilySystem {
                    equations: &cofactors,
                    nonzero: &nonzero,
                    tower: &[],
                    parameters: x,
                    variables: x + 2,
                    prove: false,
                    exceptions: false,
                });
                return Ok((common, answer?.components));
            };
            Ok((common, self.generic_points(x, [f, g], &nonzero)?))
        })?
    }

    /// The points of two coprime curves in the variables `x` and `x` + 1.
    fn generic_points(
        &self,
        x: usize,
        [f, g]: [&MultiPoly; 2],
        nonzero: &[MultiPoly],
    ) -> Result<Vec<Component>, Error> {
        let mut components = by_factors(f, g, |pair| {
            Projection::new(self, &pair.a, &pair.b, x + 1).horizontal(x)
        })?;
        for condition in nonzero.iter().filter(|poly| !poly.is_constant()) {
            for part in std::mem::take(&mut components)
                .into_iter()
                .flat_map(above_each_factor)
            {
                let above = Above::new(self, part.lower(), part.level());
                let rest = above.without(part.upper().clone(), condition)?;
                components.extend(rest.map(|h| above.component(part.multiplicity, h)));
            }
        }
        let mut components = self.arrange(components)?;
        for point in &mut components {
            if point.lower().degree(x) == Some(1) {
                point.polynomials[1] = reduce(point.lower(), point.upper());
            }
        }
        Ok(components)
    }
}
