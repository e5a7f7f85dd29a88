//! The intersection above one squarefree factor of the resultant, modulo a prime.
//!
//! Modulo a good prime the intersection is the reduction of the true one: no point goes to
//! infinity and no two x-values meet. Points of one fibre may still merge.

use std::sync::{Mutex, PoisonError};

use poly_core::internal::{Image, ModPoly};

use super::chain::{Resultant, SubresultantChain};
use super::heights::ComponentHeights;
use super::local::LocalPair;
use crate::algebraic::{AlgPoly, Place};
use crate::plane::image::{Fibre, Pattern, canonical_image};
use crate::plane::residue::{ResidueRing, dynamic_evaluation};
use crate::short::{SHORT_PRIMES, short_fractions};

/// Which multiplicities the common points are given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    /// Those of the intersection.
    Intersection,
    /// Those in the gcd of f and g above their x.
    Gcd,
}

pub(super) struct ResultantFactor<'a> {
    pub chain: &'a SubresultantChain<'a>,
    pub heights: &'a ComponentHeights<'a>,
    pub base: &'a AlgPoly,
    pub exponent: usize,
    /// The leading coefficient of `base`.
    lead: AlgPoly,
    guard: &'a AlgPoly,
    others: Vec<&'a AlgPoly>,
    /// For each j, at how many roots the top j coefficients of both f and g vanish.
    at_infinity: Vec<usize>,
    /// Where the one component over Q is [p, y + c(x)]: primes, each with the lowest terms of c.
    probes: Mutex<Vec<(u64, Vec<u64>)>>,
}

impl<'a> ResultantFactor<'a> {
    /// The factor at `index` among the squarefree `factors` of the resultant.
    pub fn new(
        chain: &'a SubresultantChain<'a>,
        heights: &'a ComponentHeights<'a>,
        Resultant { factors, guard }: &'a Resultant,
        index: usize,
    ) -> Self {
        let (base, exponent) = &factors[index];
        let top_rows = chain.f.rows().rev().zip(chain.g.rows().rev());
        Self {
            chain,
            heights,
            base,
            exponent: *exponent,
            lead: base.lead(),
            guard,
            others: factors
                .iter()
                .map(|(other, _)| other)
                .filter(|&other| other != base)
                .collect(),
            at_infinity: roots_at_infinity(base, top_rows, AlgPoly::gcd, AlgPoly::len),
            probes: Mutex::default(),
        }
    }

    pub fn degree_x(&self) -> usize {
        self.base.degree()
    }

    /// A rough cost of one image, beyond its subresultants.
    pub fn nanos(&self) -> u64 {
        let steps = (self.chain.f.degree_y() + 1) * (self.chain.g.degree_y() + 1);
        (300 * self.degree_x() * self.exponent.min(4) + 30 * steps) as u64
            + u64::from(self.chain.f.bits()) * steps as u64 / 64
    }

    /// The image at a place, if that is good.
    pub fn image(&self, place: Place<'_>, wanted: Wanted) -> Option<Image<Pattern>> {
        let low = match self.degree_x() > self.chain.few_roots(self.exponent) {
            true if place.width() == 1 => Some(self.chain.low(place)?),
            _ => self.chain.known_low(place),
        };
        let lead = &self.lead.at(place);
        let base = match &low {
            Some(low) if self.exponent == 1 && self.others.is_empty() => low[0][0].clone(),
            _ => self.base.at(place),
        };
        let base = (place.len(&base) == self.base.len()).then(|| place.monic(base))?;
        // Where s_1 is invertible, the answer is e M(p, S_1) exactly too, whatever else the prime does.
        if let Some(low) = &low {
            let ring = ResidueRing::new(base.clone(), place);
            if let Ok(Some(inverse)) = ring.inverse(&ring.element(low[1][1].clone())) {
                let multiplicity = if wanted == Wanted::Gcd {
                    1
                } else {
                    self.exponent as i64
                };
                let monic = ring.normalise(&low[1], 1, &inverse);
                if self.chain.k.is_rational() && wanted == Wanted::Intersection {
                    let terms = (0..2).map(|i| *monic[0].coeffs().get(i).unwrap_or(&0));
                    let mut probes = self.probes.lock().unwrap_or_else(PoisonError::into_inner);
                    probes.push((place.field.prime(), terms.collect()));
                }
                let fibre = Fibre::of_squarefree(monic, multiplicity);
                return Some(canonical_image(vec![(ring, fibre)], lead));
            }
        }
        let (f, g) = (self.chain.f.at(place), self.chain.g.at(place));
        self.is_good(&base, &f, &g, place).then_some(())?;
        let local = LocalPair {
            f,
            g,
            low,
            exponent: self.exponent,
        };
        let fibres = dynamic_evaluation(base, place, |ring| match wanted {
            Wanted::Intersection => local.fibre(ring),
            Wanted::Gcd => local.gcd_fibre(ring),
        });
        Some(canonical_image(fibres, lead))
    }

    /// Whether the images so far prove that there is one component, whose monic h is not short.
    pub fn is_long(&self) -> bool {
        let probes = self.probes.lock().unwrap_or_else(PoisonError::into_inner);
        let (primes, image) = (probes.iter().map(|probe| probe.0), |i: usize, _: &_| {
            Some(probes[i].1.clone())
        });
        probes.len() >= SHORT_PRIMES && short_fractions(primes, 0, image).is_none()
    }

    /// Whether the prime keeps the initials, the degree of the resultant, each root of this factor
    /// distinct from all other roots, and what lies at infinity above it.
    fn is_good(&self, base: &ModPoly, f: &[ModPoly], g: &[ModPoly], place: Place<'_>) -> bool {
        let gcd = |shared: &ModPoly, c: &ModPoly| place.gcd(shared, c);
        let top_rows = f.iter().rev().cloned().zip(g.iter().rev().cloned());
        let are_distinct = || {
            let ring = ResidueRing::new(base.clone(), place);
            let others = self
                .others
                .iter()
                .map(|other| ring.element(other.at(place)));
            let product = others.fold(place.derivative(base), |a, b| ring.times(&a, &b));
            gcd(base, &product).is_constant()
        };
        [f, g]
            .iter()
            .all(|poly| poly.last().is_some_and(|initial| !initial.is_zero()))
            && !self.guard.at(place).is_zero()
            && roots_at_infinity(base, top_rows, gcd, |a| place.len(a)) == self.at_infinity
            && are_distinct()
    }
}

/// For j = 1, 2, ..., the degree of the gcd of `base` and the top j coefficients of both
/// polynomials, while it is positive.
fn roots_at_infinity<T>(
    base: &T,
    top_rows: impl Iterator<Item = (T, T)>,
    gcd: impl Fn(&T, &T) -> T,
    len: impl Fn(&T) -> usize,
) -> Vec<usize> {
    let (mut shared, mut degrees) = (None, Vec::new());
    for (a, b) in top_rows {
        let next = gcd(&gcd(&b, &a), shared.as_ref().unwrap_or(base));
        match len(&next) {
            0 | 1 => break,
            len => degrees.push(len - 1),
        }
        shared = Some(next);
    }
    degrees
}
