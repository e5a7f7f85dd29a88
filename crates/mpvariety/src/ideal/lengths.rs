//! The exact lengths of an ideal at candidate points, from their images modulo primes.
//!
//! No length is less modulo a prime than over Q, so one prime proves the upper bounds. The points of
//! each length are lifted, and exact division shows them to be candidates. The lower bounds come from
//! [`Branches`] or from [`Heights`], whichever applies and costs less.

use std::cmp::Reverse;

use poly_core::internal::{Crt, Field, Image, Images, search};
use poly_core::work::{self, Phase};
use poly_core::{BiPoly, LimitExceeded, Limits, UniPoly};

use super::Entry;
use super::branch::Branches;
use super::heights::Heights;
use super::image::{Imager, admit};
use crate::plane::canonical::vanishes_above;
use crate::plane::image::{Pattern, Size, candidates};
use crate::{Algorithm, plane};

/// A proof that needs no more primes than this is not worth the factors of p.
const FEW_PRIMES: usize = 12;

pub(super) struct Ideal<'a> {
    others: &'a [BiPoly],
    pair: &'a [BiPoly],
    heights: Heights,
    branches: Option<Branches<'a>>,
    limits: Limits,
}

impl<'a> Ideal<'a> {
    /// The ideal of `others`, and of a coprime `pair` that vanishes at all candidates.
    pub fn new(algorithm: &Algorithm, pair: Option<&'a [BiPoly; 2]>, others: &'a [BiPoly]) -> Self {
        Self {
            others,
            pair: pair.map_or(&[], |pair| pair),
            heights: Heights::new(pair, others),
            branches: pair.map(|pair| Branches::new(pair, others)),
            limits: algorithm.limits,
        }
    }

    /// The points of [p, h] that are solutions, with their lengths.
    ///
    /// `bound` is the multiplicity of the pair there, or with no pair any bound on the lengths. Or it is
    /// 1, and the answer only says where the ideal vanishes.
    pub fn lengths(
        &self,
        p: &UniPoly,
        h: &BiPoly,
        bound: i64,
    ) -> Result<Vec<Entry>, LimitExceeded> {
        self.search(p, h, bound, true)
    }

    /// As [`lengths`](Self::lengths), but unlucky primes may make these too great.
    pub fn upper_bounds(
        &self,
        p: &UniPoly,
        h: &BiPoly,
        bound: i64,
    ) -> Result<Vec<Entry>, LimitExceeded> {
        self.search(p, h, bound, false)
    }

    fn search(
        &self,
        p: &UniPoly,
        h: &BiPoly,
        bound: i64,
        prove: bool,
    ) -> Result<Vec<Entry>, LimitExceeded> {
        Phase::start("local rings", None);
        let imager = Imager::new(self.others, self.pair, bound as usize, 1);
        let accept = |entry: &Entry| !prove || self.is_at_least(entry, &imager);
        work::within(&self.limits, || {
            let Some(branches) = self.cheap_branches(p, h, &imager) else {
                return lift(p, h, &imager, accept);
            };
            // One prime costs less than a resultant, and often leaves nothing to narrow.
            match imager
                .image(p, h, &Field::nth(0))
                .map(|image| image.pattern.points)
            {
                Some(0) => Vec::new(),
                Some(count) if count == points(p, h) => lift(p, h, &imager, accept),
                _ => lift(&branches.narrow(p), h, &imager, accept),
            }
        })
    }

    /// The branches, if their resultants likely cost less than factors and heights do.
    fn cheap_branches(
        &self,
        p: &UniPoly,
        h: &BiPoly,
        imager: &Imager<'_>,
    ) -> Option<&Branches<'a>> {
        let columns = p.coeffs().len() - 1;
        let bits = self.heights.bits(p, h, columns, imager.depth(), 1);
        let primes = (Crt::primes_for(bits) as u64).saturating_mul(imager.nanos(p));
        let factors = (columns * columns) as u64 * (300 + u64::from(p.bits()));
        (self.branches.as_ref())
            .filter(|branches| branches.nanos() < primes.saturating_add(factors))
    }

    /// Whether the length at each point of an entry that `found` gave is at least its multiplicity.
    fn is_at_least(&self, (length, p, h): &Entry, found: &Imager<'_>) -> bool {
        if *length as usize > found.bound() {
            return false;
        }
        let imager = Imager::new(self.others, self.pair, *length as usize, found.depth());
        // `None` if the prime is not admitted.
        let agrees = |p: &UniPoly, h: &BiPoly, field: &Field| {
            let pattern = imager.image(p, h, field)?.pattern;
            let is_enough = |size: &Size| size.multiplicity >= *length;
            Some(pattern.points == points(p, h) && pattern.sizes.iter().all(is_enough))
        };
        let primes = |p: &UniPoly, h: &BiPoly, conjugates| {
            let bits = (self.heights).bits(p, h, conjugates, imager.depth(), found.bound());
            Crt::primes_for(bits)
        };
        let by_heights = |p: &UniPoly, h: &BiPoly, conjugates| {
            // A prime that shows less is a lucky one, and refutes the claim.
            let vote = |_, field: &Field| {
                let (pattern, parts) = (!agrees(p, h, field)?, Vec::new());
                Some(Image { pattern, parts })
            };
            let mut votes = Images::default();
            // A prime may raise the depth, and with it the number that is needed.
            while let (needed, agreed) = (primes(p, h, conjugates), votes.primes().len())
                && agreed < needed
            {
                // A false claim most likely fails at once.
                votes.gather(needed.min(FEW_PRIMES + 5 * agreed), imager.nanos(p), vote);
                if votes.first().pattern {
                    return false;
                }
            }
            true
        };
        if primes(p, h, 1) <= FEW_PRIMES {
            return by_heights(p, h, 1);
        }
        let field = Field::nth(0);
        if let Some(branches) = self.cheap_branches(p, h, &imager)
            && admit(p, h, &field).is_some_and(|(ring, h)| branches.are_kept(p, &h, &ring))
            && let Some(verdict) = agrees(p, h, &field)
        {
            return verdict;
        }
        // Conjugates share their height, so an irreducible p needs about deg p times fewer primes.
        let factors = p.factor();
        let above = |i: usize| {
            let (q, conjugates) = (&factors[i].0, factors[i].0.coeffs().len() - 1);
            if primes(q, h, conjugates) <= FEW_PRIMES {
                return by_heights(q, h, conjugates);
            }
            let reduced = plane::cancel(vec![(1, q.clone(), h.clone())]);
            (reduced.iter()).all(|part| by_heights(q, part.h(), conjugates))
        };
        let nanos = FEW_PRIMES as u64 * imager.nanos(p) / factors.len() as u64;
        !work::map(factors.len(), nanos, above).contains(&false)
    }
}

/// The points of [p, h] by their lengths modulo the primes that show the least, once all are accepted.
fn lift(
    p: &UniPoly,
    h: &BiPoly,
    imager: &Imager<'_>,
    accept: impl Fn(&Entry) -> bool,
) -> Vec<Entry> {
    if p.is_constant() {
        return Vec::new();
    }
    let is_whole = |pattern: &Pattern| pattern.sizes.len() == 1 && pattern.points == points(p, h);
    let image = |field: &Field| {
        let Image { pattern, parts } = imager.image(p, h, field)?;
        let weight = |size: &Size| size.multiplicity * (size.columns * size.height) as i64;
        Some(Image {
            parts: if is_whole(&pattern) {
                Vec::new()
            } else {
                parts
            },
            pattern: (
                Reverse(pattern.sizes.iter().map(weight).sum::<i64>()),
                pattern,
            ),
        })
    };
    search(imager.nanos(p), image, |(_, pattern), parts| {
        let entries = if is_whole(pattern) {
            vec![(pattern.sizes[0].multiplicity, p.clone(), h.clone())]
        } else {
            let pieces = candidates(p, &pattern.sizes, parts)?.into_iter();
            let entries = pieces.map(|piece| {
                let short = piece.short_form().unwrap_or(piece.h);
                let rest = prs::pseudo_divide(h, &short)?.remainder;
                vanishes_above(&rest, &piece.p).then_some((piece.multiplicity, piece.p, short))
            });
            entries.collect::<Option<_>>()?
        };
        entries.iter().all(&accept).then_some(entries)
    })
}

fn points(p: &UniPoly, h: &BiPoly) -> usize {
    p.degree().unwrap_or(0) * h.degree_y().unwrap_or(0)
}
