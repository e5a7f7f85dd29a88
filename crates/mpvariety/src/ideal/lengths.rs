//! The exact lengths of an ideal at candidate points, from their images modulo primes.
//!
//! No length is less modulo a prime than it truly is, so one prime proves the upper bounds. The points of
//! each length are lifted, and exact division shows them to be candidates. The lower bounds come from
//! [`SmoothCurves`] or from [`MinorHeights`], whichever applies and costs less.

use std::cmp::Reverse;

use poly_core::internal::{Crt, Image, Images};
use poly_core::work::{self, Phase};

use super::branch::SmoothCurves;
use super::heights::MinorHeights;
use super::image::Imager;
use crate::algebraic::{AlgBiPoly, AlgPoly, NumberField, Place};
use crate::plane::image::{Degrees, Pattern, candidates};
use crate::plane::residue::ResidueRing;
use crate::plane::{self, Entry};

/// A proof that needs no more primes than this is not worth the factors of p.
const FEW_PRIMES: usize = 12;

pub(super) struct Ideal<'a> {
    others: &'a [AlgBiPoly],
    pair: &'a [AlgBiPoly],
    heights: MinorHeights,
    branches: Option<SmoothCurves<'a>>,
}

impl<'a> Ideal<'a> {
    /// The ideal of `others`, and of a coprime `pair` that vanishes at all candidates.
    pub fn new(pair: Option<&'a [AlgBiPoly; 2]>, others: &'a [AlgBiPoly]) -> Self {
        Self {
            others,
            pair: pair.map_or(&[], |pair| pair),
            heights: MinorHeights::new(pair, others),
            branches: pair.map(|pair| SmoothCurves::new(pair, others)),
        }
    }

    /// The points of [p, h] that are solutions, with their lengths.
    ///
    /// `bound` is the multiplicity of the pair there, or with no pair any bound on the lengths. Or it is
    /// 1, and the answer only says where the ideal vanishes.
    pub fn lengths(&self, p: &AlgPoly, h: &AlgBiPoly, bound: i64) -> Vec<Entry> {
        self.search(p, h, bound, true)
    }

    /// As [`lengths`](Self::lengths). Unless they are to be proven, unlucky primes may make them too great.
    pub fn search(&self, p: &AlgPoly, h: &AlgBiPoly, bound: i64, prove: bool) -> Vec<Entry> {
        Phase::start("local rings", None);
        let imager = Imager::new(self.others, self.pair, bound as usize, 1);
        let curves = self.others.iter().chain(self.pair).chain([h]);
        let k = &NumberField::of(curves.map(AlgBiPoly::field).chain([p.field()]));
        let accept = |entry: &Entry| !prove || self.is_at_least(k, entry, &imager);
        let Some(branches) = self.cheap_branches(k, p, h, &imager) else {
            return lift(k, p, h, &imager, accept);
        };
        // One prime costs less than a resultant, and often leaves nothing to narrow.
        match k.at_prime(0, |place| Some(imager.image(p, h, place)?.pattern.points)) {
            Some(0) => Vec::new(),
            Some(count) if count == points(p, h) => lift(k, p, h, &imager, accept),
            _ => lift(k, &branches.narrow(p), h, &imager, accept),
        }
    }

    /// The branches, if their resultants likely cost less than factors and heights do.
    fn cheap_branches(
        &self,
        k: &NumberField,
        p: &AlgPoly,
        h: &AlgBiPoly,
        imager: &Imager<'_>,
    ) -> Option<&SmoothCurves<'a>> {
        let degree_x = p.degree();
        let bits = self.heights.bits(p, h, degree_x, imager.depth(), 1);
        let primes = (Crt::primes_for(bits) as u64).saturating_mul(imager.nanos(p));
        let factors = (degree_x * k.degree()).pow(2) as u64 * (300 + u64::from(p.bits()));
        (self.branches.as_ref())
            .filter(|branches| branches.nanos() < primes.saturating_add(factors))
    }

    /// Whether the length at each point of an entry that `found` gave is at least its multiplicity.
    fn is_at_least(&self, k: &NumberField, (length, p, h): &Entry, found: &Imager<'_>) -> bool {
        if *length as usize > found.bound() {
            return false;
        }
        let imager = Imager::new(self.others, self.pair, *length as usize, found.depth());
        // `None` if the prime is bad.
        let agrees = |p: &AlgPoly, h: &AlgBiPoly, place: Place<'_>| {
            let pattern = imager.image(p, h, place)?.pattern;
            let is_enough = |size: &Degrees| size.multiplicity >= *length;
            Some(pattern.points == points(p, h) && pattern.sizes.iter().all(is_enough))
        };
        let primes = |p: &AlgPoly, h: &AlgBiPoly, conjugates| {
            let bits = (self.heights).bits(p, h, conjugates, imager.depth(), found.bound());
            k.primes_for(bits)
        };
        let by_heights = |p: &AlgPoly, h: &AlgBiPoly, conjugates| {
            // A prime that shows less is a lucky one, and refutes the claim.
            let vote = |place: Place<'_>| {
                let (pattern, parts) = (!agrees(p, h, place)?, Vec::new());
                Some(Image { pattern, parts })
            };
            let mut votes = Images::new(k.primes());
            // A prime may raise the depth, and with it the number that is needed.
            while let (needed, agreed) = (primes(p, h, conjugates), votes.primes().len())
                && agreed < needed
            {
                // A false claim most likely fails at once.
                k.gather(
                    &mut votes,
                    needed.min(FEW_PRIMES + 5 * agreed),
                    imager.nanos(p),
                    vote,
                );
                if votes.first().pattern {
                    return false;
                }
            }
            true
        };
        if primes(p, h, 1) <= FEW_PRIMES {
            return by_heights(p, h, 1);
        }
        let by_branches = |branches: &SmoothCurves<'_>, place: Place<'_>| {
            let ring = ResidueRing::of(p, place)?;
            (branches.are_kept(p, &ring.monic_image(h)?, &ring)).then(|| agrees(p, h, place))?
        };
        if let Some(branches) = self.cheap_branches(k, p, h, &imager)
            && let Some(verdict) = k.at_prime(0, |place| by_branches(branches, place))
        {
            return verdict;
        }
        // Conjugates share their height, so an irreducible p needs about deg p times fewer primes.
        let factors = k.factors(p);
        let above = |i: usize| {
            let (q, conjugates) = (&factors[i], factors[i].degree());
            if primes(q, h, conjugates) <= FEW_PRIMES {
                return by_heights(q, h, conjugates);
            }
            let reduced = plane::sum(&[(1, q.clone(), h.clone())]);
            (reduced.iter()).all(|(.., h)| by_heights(q, h, conjugates))
        };
        let nanos = FEW_PRIMES as u64 * imager.nanos(p) / factors.len() as u64;
        !work::map(factors.len(), nanos, above).contains(&false)
    }
}

/// The points of [p, h] by their lengths modulo the primes that show the least, once all are accepted.
fn lift(
    k: &NumberField,
    p: &AlgPoly,
    h: &AlgBiPoly,
    imager: &Imager<'_>,
    accept: impl Fn(&Entry) -> bool,
) -> Vec<Entry> {
    if p.is_constant() {
        return Vec::new();
    }
    let is_whole = |pattern: &Pattern| pattern.sizes.len() == 1 && pattern.points == points(p, h);
    let image = |place: Place<'_>| {
        let Image { pattern, parts } = imager.image(p, h, place)?;
        let total_length =
            |size: &Degrees| size.multiplicity * (size.degree_x * size.degree_y) as i64;
        Some(Image {
            parts: if is_whole(&pattern) {
                Vec::new()
            } else {
                parts
            },
            pattern: (
                Reverse(pattern.sizes.iter().map(total_length).sum::<i64>()),
                pattern,
            ),
        })
    };
    k.search(imager.nanos(p), image, |(_, pattern), parts| {
        let entries = if is_whole(pattern) {
            vec![(pattern.sizes[0].multiplicity, p.clone(), h.clone())]
        } else {
            let pieces = candidates(k, p, &pattern.sizes, parts)?.into_iter();
            let entries = pieces.map(|piece| {
                Some(piece.into_entry()).filter(|(_, p, part)| h.pseudo_rem(part).vanishes_above(p))
            });
            entries.collect::<Option<_>>()?
        };
        entries.iter().all(&accept).then_some(entries)
    })
}

fn points(p: &AlgPoly, h: &AlgBiPoly) -> usize {
    p.degree() * h.degree_y()
}
