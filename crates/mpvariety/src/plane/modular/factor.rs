//! The intersection above one squarefree factor of the resultant, modulo a prime.
//!
//! Modulo an admitted prime the intersection is the reduction of the true one: no point goes to
//! infinity and no two x-values meet. Points of one fibre may still merge.

use poly_core::internal::{Field, Image, ModPoly};
use poly_core::{BiPoly, Integer, UniPoly};

use super::certificate::Resultant;
use super::chain::Chain;
use super::heights::Heights;
use super::local::Local;
use crate::plane::image::{Fibre, Pattern, canonical_image};
use crate::plane::residue::{ResidueRing, dynamic_evaluation};

/// Which multiplicities the common points are given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    /// Those of the intersection.
    Intersection,
    /// Those in the gcd of f and g above their x.
    Gcd,
}

pub(super) struct Factor<'a> {
    pub chain: &'a Chain<'a>,
    pub heights: &'a Heights<'a>,
    pub base: &'a UniPoly,
    pub exponent: usize,
    guard: &'a Integer,
    others: Vec<&'a UniPoly>,
    /// For each j, at how many roots the top j coefficients of both f and g vanish.
    at_infinity: Vec<usize>,
}

impl<'a> Factor<'a> {
    /// The factor at `index` among the squarefree `factors` of the resultant.
    pub fn new(
        chain: &'a Chain<'a>,
        heights: &'a Heights<'a>,
        Resultant { factors, guard }: &'a Resultant,
        index: usize,
    ) -> Self {
        let (base, exponent) = &factors[index];
        let gcd = |shared: &UniPoly, c: &UniPoly| shared.primitive_gcd(c);
        Self {
            chain,
            heights,
            base,
            exponent: *exponent,
            guard,
            others: factors
                .iter()
                .map(|(other, _)| other)
                .filter(|&other| other != base)
                .collect(),
            at_infinity: roots_at_infinity(
                base,
                [chain.f, chain.g].map(BiPoly::coeffs),
                gcd,
                UniPoly::degree,
            ),
        }
    }

    pub fn columns(&self) -> usize {
        self.base.coeffs().len() - 1
    }

    /// A rough cost of one image, beyond its tail.
    pub fn nanos(&self) -> u64 {
        let steps = self.chain.f.coeffs().len() * self.chain.g.coeffs().len();
        (300 * self.columns() * self.exponent.min(4) + 30 * steps) as u64
            + u64::from(self.chain.f.bits()) * steps as u64 / 64
    }

    /// The image modulo a prime, if that is admitted.
    pub fn image(&self, field: &Field, wanted: Wanted) -> Option<Image<Pattern>> {
        let tail = match self.columns() > self.chain.few_columns(self.exponent) {
            true => Some(self.chain.tail(field)?),
            false => self.chain.known_tail(field),
        };
        let lead = field.reduce(self.base.leading()?);
        let base = match &tail {
            Some(tail) if self.exponent == 1 && self.others.is_empty() => tail[0][0].clone(),
            _ => self.base.reduce(field),
        };
        let base = (base.degree() == self.base.degree()).then(|| base.monic(field))?;
        // Where s_1 is invertible, the answer is e M(p, S_1) over Q too, whatever else the prime does.
        if let Some(tail) = &tail {
            let ring = ResidueRing::new(base.clone(), field);
            if let Ok(Some(inverse)) = ring.inverse(&ring.element(tail[1][1].clone())) {
                let multiplicity = if wanted == Wanted::Gcd {
                    1
                } else {
                    self.exponent as i64
                };
                let fibre =
                    Fibre::of_squarefree(ring.normalise(&tail[1], 1, &inverse), multiplicity);
                return Some(canonical_image(vec![(ring, fibre)], lead));
            }
        }
        let (f, g) = (self.chain.f.reduce(field), self.chain.g.reduce(field));
        self.admits(&base, &f, &g, field).then_some(())?;
        let local = Local {
            f,
            g,
            tail,
            exponent: self.exponent,
        };
        let fibres = dynamic_evaluation(base, field, |ring| match wanted {
            Wanted::Intersection => local.fibre(ring),
            Wanted::Gcd => local.gcd_fibre(ring),
        });
        Some(canonical_image(fibres, lead))
    }

    /// Whether the prime keeps the initials, the degree of the resultant, each root of this factor
    /// apart from all other roots, and what lies at infinity above it.
    fn admits(&self, base: &ModPoly, f: &[ModPoly], g: &[ModPoly], field: &Field) -> bool {
        let gcd = |shared: &ModPoly, c: &ModPoly| shared.gcd(c, field);
        let apart = || {
            let ring = ResidueRing::new(base.clone(), field);
            let others = self
                .others
                .iter()
                .map(|other| ring.element(other.reduce(field)));
            let product = others.fold(base.derivative(field), |a, b| ring.times(&a, &b));
            gcd(base, &product).is_constant()
        };
        [f, g]
            .iter()
            .all(|poly| poly.last().is_some_and(|initial| !initial.is_zero()))
            && field.reduce(self.guard) != 0
            && roots_at_infinity(base, [f, g], gcd, ModPoly::degree) == self.at_infinity
            && apart()
    }
}

/// For j = 1, 2, ..., the degree of the gcd of `base` and the top j coefficients of both
/// polynomials, while it is positive.
fn roots_at_infinity<T>(
    base: &T,
    polys: [&[T]; 2],
    gcd: impl Fn(&T, &T) -> T,
    degree: impl Fn(&T) -> Option<usize>,
) -> Vec<usize> {
    let (mut shared, mut degrees) = (None, Vec::new());
    for (a, b) in polys[0].iter().rev().zip(polys[1].iter().rev()) {
        let next = gcd(&gcd(b, a), shared.as_ref().unwrap_or(base));
        match degree(&next) {
            Some(0) | None => break,
            Some(degree) => degrees.push(degree),
        }
        shared = Some(next);
    }
    degrees
}
