//! The components of M(f, g) that are horizontal for the projection along one variable z.
//!
//! They lie above the factors of the resultant R, and the exponent of a factor p is the sum of the
//! multiplicities above a generic point of p = 0, that at z = ∞ included.

use std::cell::OnceCell;

use itertools::Itertools;
use poly_core::MultiPoly;
use poly_core::work::Phase;

use super::above::Above;
use super::shorten::restrict;
use super::slice::PlaneSlice;
use crate::{Algorithm, Component, Error, plane};

/// Two coprime polynomials, and a variable that none of theirs exceeds.
pub struct Projection<'a> {
    algorithm: &'a Algorithm,
    polys: [&'a MultiPoly; 2],
    variable: usize,
    end: OnceCell<ChainEnd>,
}

/// The end of the subresultant chain.
struct ChainEnd {
    /// The squarefree, coprime parts of R, with their exponents.
    parts: Vec<(MultiPoly, usize)>,
    /// S₁ or the like: where it keeps the degree 1, it is the gcd of f and g.
    linear: Option<MultiPoly>,
}

impl<'a> Projection<'a> {
    pub fn new(
        algorithm: &'a Algorithm,
        f: &'a MultiPoly,
        g: &'a MultiPoly,
        variable: usize,
    ) -> Self {
        let (polys, end) = ([f, g], OnceCell::new());
        Self {
            algorithm,
            polys,
            variable,
            end,
        }
    }

    fn end(&self) -> Result<&ChainEnd, Error> {
        if let Some(end) = self.end.get() {
            return Ok(end);
        }
        let ([f, g], z) = (self.polys, self.variable);
        let mut chain = self.algorithm.end(f, g, z, 1)?.into_iter();
        let mut parts = chain.next().unwrap_or_default().squarefree_by_variable();
        let degrees = self.polys.map(|poly| poly.degree(z).unwrap_or(0));
        let linear = if degrees.contains(&0) {
            parts
                .iter_mut()
                .for_each(|(_, e)| *e *= degrees[0] + degrees[1]);
            None
        } else {
            let mut candidates = chain.chain([f, g].into_iter().cloned());
            candidates.find(|poly| poly.degree(z) == Some(1))
        };
        Ok(self.end.get_or_init(|| ChainEnd { parts, linear }))
    }

    /// The horizontal components whose lower polynomials have a main variable of at least `least`.
    ///
    /// Where the initial of S₁ does not vanish there is one root, which has the whole exponent.
    /// The rest of R is factored, and each factor gets the multiplicities of the roots above it.
    pub fn horizontal(&self, least: usize) -> Result<Vec<Component>, Error> {
        let (ChainEnd { parts, linear }, mut components) = (self.end()?, Vec::new());
        let initial = linear.as_ref().map(MultiPoly::initial).unwrap_or_default();
        let phase = Phase::start("components", Some(parts.len()));
        for (part, exponent) in parts {
            phase.step();
            if part.main_variable() < Some(least) {
                continue;
            }
            let rest = part.gcd(&initial);
            if let Some(linear) = linear.as_ref().filter(|_| rest != *part) {
                components.push(restrict(*exponent as i64, part.exact_div(&rest), linear));
            }
            for (p, _) in rest.factor() {
                components.extend(self.above(&p, *exponent)?);
            }
        }
        Ok(components)
    }

    /// The components above an irreducible factor of R.
    fn above(&self, p: &MultiPoly, exponent: usize) -> Result<Vec<Component>, Error> {
        let above = Above::new(self.algorithm, p, self.variable);
        let Some(roots) = above.roots(&self.polys)? else {
            return Ok(Vec::new());
        };
        let count = above.fibre.degree(&roots);
        let initial = |poly: &MultiPoly| poly.coeffs(self.variable).pop().unwrap_or_default();
        let finite = |poly: &&MultiPoly| !above.vanishes(&initial(poly));
        if count == exponent || count == 1 && self.polys.iter().any(finite) {
            return Ok(vec![above.component((exponent / count) as i64, roots)]);
        }
        self.multiplicities(p, roots.clone(), Some(roots))
    }

    /// Splits common roots `h` above an irreducible p by their multiplicities. `roots` are all the
    /// common roots above p, if they are known.
    ///
    /// On a slice a multiplicity can only grow. So it is the true one if it is 1, or if the slice is generic.
    pub fn multiplicities(
        &self,
        p: &MultiPoly,
        h: MultiPoly,
        mut roots: Option<MultiPoly>,
    ) -> Result<Vec<Component>, Error> {
        let above = Above::new(self.algorithm, p, self.variable);
        if let Some(multiplicity) = self.by_cones(p, &h) {
            return Ok(vec![above.component(multiplicity, h)]);
        }
        for slice in PlaneSlice::all(&above.fibre) {
            let Some(found) = self.on_slice(&slice, p, &h)? else {
                continue;
            };
            if found != [1] {
                if roots.is_none() {
                    roots = above.roots(&self.polys)?;
                }
                if !self.is_generic(&slice, p, roots.as_ref().unwrap_or(&h))? {
                    continue;
                }
            }
            if let [multiplicity] = found[..] {
                return Ok(vec![above.component(multiplicity, h)]);
            }
            let factors = above.factor(h)?.into_iter();
            return factors
                .map(|h| self.multiplicities(p, h, roots.clone()))
                .flatten_ok()
                .collect();
        }
        unreachable!("the slices have no end")
    }

    /// The product of the orders of f and g along a chain of two variables, if their tangent cones
    /// there have no common factor. Then it is the multiplicity.
    fn by_cones(&self, p: &MultiPoly, h: &MultiPoly) -> Option<i64> {
        (p.terms().len() == 1 && h.terms().len() == 1).then_some(())?;
        let axes = [p.main_variable()?, self.variable];
        let order = |e: &[u32]| axes.iter().filter_map(|&v| e.get(v)).sum::<u32>();
        let [(m, a), (n, b)] = self.polys.map(|poly| {
            let least = poly.terms().min_set_by_key(|(e, _)| order(e));
            let cone = least.iter().map(|&(e, c)| (e, c.clone()));
            (i64::from(order(least[0].0)), MultiPoly::from_terms(cone))
        });
        let common = a.gcd(&b);
        common.terms().all(|(e, _)| order(e) == 0).then_some(m * n)
    }

    /// The multiplicities that the points of a chain have in a slice, unless that is degenerate.
    fn on_slice(
        &self,
        slice: &PlaneSlice,
        p: &MultiPoly,
        h: &MultiPoly,
    ) -> Result<Option<Vec<i64>>, Error> {
        let Some(points) = slice.points(p, h) else {
            return Ok(None);
        };
        let [f, g] = self.polys.map(|poly| slice.cut(poly));
        let all = match self.algorithm.factor(false).intersect(&f, &g) {
            Err(Error::CommonFactor(_)) => return Ok(None),
            other => other?,
        };

        // In twice the intersection plus the chain, the points of the chain are the odd ones.
        let doubled = |(m, p, h): plane::Entry| (2 * m, p.gcd(&points.1), h);
        let all = all.iter().map(Component::to_entry).map(doubled);
        let totals = plane::sum(&all.chain([points.clone()]).collect_vec());
        let totals = totals.into_iter().map(|entry| entry.0);
        Ok(Some(
            totals
                .filter(|m| m % 2 == 1)
                .map(|m| m / 2)
                .dedup()
                .collect(),
        ))
    }

    /// Whether no points of M(f, g) merge above p as a generic slice moves to this one: those above
    /// p stay distinct, and the rest of R keeps away from p.
    fn is_generic(
        &self,
        slice: &PlaneSlice,
        p: &MultiPoly,
        roots: &MultiPoly,
    ) -> Result<bool, Error> {
        let cut = slice.cut(p);
        let keeps_away = |(part, _): &(MultiPoly, usize)| {
            let rest = part.checked_div(p);
            cut.gcd(&slice.cut(rest.as_ref().unwrap_or(part)))
                .is_constant()
        };
        Ok(slice.points(p, roots).is_some() && self.end()?.parts.iter().all(keeps_away))
    }
}
