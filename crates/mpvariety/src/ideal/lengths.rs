//! The exact lengths of an ideal at candidate points, from their images modulo primes.
//!
//! A prime is admitted if the candidates stay finite and distinct. No length is less there than over
//! Q, so one prime proves the upper bounds. The points of each length are lifted, exact division shows
//! them to be candidates, and as many primes as [`heights`](super::heights) asks prove the lower
//! bounds.

use std::cmp::Reverse;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use poly_core::internal::{Crt, Field, Image, search};
use poly_core::work::{self, Phase};
use poly_core::{BiPoly, Limit, LimitExceeded, Limits, UniPoly};

use super::Entry;
use super::heights::Heights;
use super::local::{Outcome, ledger};
use crate::plane::canonical::vanishes_above;
use crate::plane::image::{Fibre, Shape, candidates, canonical_image};
use crate::plane::residue::{Poly, Ring, Split, above_each_part};
use crate::{Road, plane};

/// A proof that needs no more primes than this is not worth the factors of p.
const FEW_PRIMES: usize = 12;

/// The bytes of a residue, times the copies that the ledger holds of each.
const RESIDUE_BYTES: u64 = 32;

pub(super) struct Ideal<'a> {
    generators: Vec<&'a BiPoly>,
    /// How many of them, from the first, are not known to vanish at the candidates.
    unknown: usize,
    heights: Heights,
    limits: Limits,
}

impl<'a> Ideal<'a> {
    /// The ideal of `others`, and of a coprime `pair` that vanishes at all candidates.
    pub fn new(road: &Road, pair: Option<&'a [BiPoly; 2]>, others: &'a [BiPoly]) -> Self {
        let generators: Vec<_> = others.iter().chain(pair.into_iter().flatten()).collect();
        Self {
            heights: Heights::new(pair, &generators),
            generators,
            unknown: others.len(),
            limits: road.limits,
        }
    }

    /// The points of [p, h] that are solutions, with their lengths, of which none is above `bound`.
    /// With a bound of 1 any ideal will do, and the answer says where it vanishes.
    pub fn lengths(
        &self,
        p: &UniPoly,
        h: &BiPoly,
        bound: i64,
    ) -> Result<Vec<Entry>, LimitExceeded> {
        Phase::start("local rings", None);
        let job = Job {
            ideal: self,
            bound: bound as usize,
            depth: AtomicUsize::new(1),
            exceeded: OnceLock::new(),
        };
        let entries = job.run(p, h);
        job.exceeded.into_inner().map_or(Ok(entries), Err)
    }
}

struct Job<'a> {
    ideal: &'a Ideal<'a>,
    bound: usize,
    /// The greatest power of p that a ledger has needed so far.
    depth: AtomicUsize,
    /// Once this is set, every image is empty, which ends the search.
    exceeded: OnceLock<LimitExceeded>,
}

impl Job<'_> {
    fn run(&self, p: &UniPoly, h: &BiPoly) -> Vec<Entry> {
        let is_whole = |shape: &Shape| shape.sizes.len() == 1 && shape.points == points(p, h);
        let image = |field: &Field| {
            let Image { shape, parts } = self.image(p, h, field)?;
            let lengths = shape.sizes.iter();
            let total: i64 = lengths
                .map(|size| size.multiplicity * (size.columns * size.height) as i64)
                .sum();
            Some(Image {
                parts: if is_whole(&shape) { Vec::new() } else { parts },
                shape: (Reverse(total), shape),
            })
        };
        search(self.nanos(p), image, |(_, shape), parts| {
            let entries = if is_whole(shape) {
                vec![(shape.sizes[0].multiplicity, p.clone(), h.clone())]
            } else {
                let pieces = candidates(p, &shape.sizes, parts)?.into_iter();
                let entries = pieces.map(|piece| {
                    let short = piece.short_form().unwrap_or(piece.h);
                    let rest = prs::pseudo_divide(h, &short)?.remainder;
                    vanishes_above(&rest, &piece.p).then_some((piece.multiplicity, piece.p, short))
                });
                entries.collect::<Option<_>>()?
            };
            let proven = entries.iter().all(|entry| self.is_at_least(entry));
            proven.then_some(entries)
        })
    }

    /// Whether the length at each point of the entry is at least its multiplicity.
    fn is_at_least(&self, (length, p, h): &Entry) -> bool {
        let primes = |p: &UniPoly, h: &BiPoly, conjugates| {
            let depth = self.depth.load(Relaxed).min(*length as usize);
            Crt::primes_for(self.ideal.heights.bits(p, h, conjugates, depth))
        };
        let holds = |p: &UniPoly, h: &BiPoly, conjugates| {
            let (mut tried, mut agreed) = (0, 0);
            // A prime may raise the depth, and with it the number that is needed.
            while let missing @ 1.. = primes(p, h, conjugates).saturating_sub(agreed) {
                // A false claim most likely fails at once.
                let batch = missing.min(FEW_PRIMES + 4 * agreed);
                let shape = |i| Some(self.image(p, h, &Field::nth(tried + i))?.shape);
                for shape in work::map(batch, self.nanos(p), shape).into_iter().flatten() {
                    let is_less = shape.sizes.iter().any(|size| size.multiplicity < *length);
                    if is_less || shape.points < points(p, h) {
                        return false;
                    }
                    agreed += 1;
                }
                tried += batch;
            }
            true
        };
        if primes(p, h, 1) <= FEW_PRIMES {
            return holds(p, h, 1);
        }
        // Conjugates share their height, so an irreducible p needs about deg p times fewer primes.
        let factors = p.factor();
        let above = |i: usize| {
            let (q, conjugates) = (&factors[i].0, factors[i].0.coeffs().len() - 1);
            if factors.len() == 1 || primes(q, h, conjugates) <= FEW_PRIMES {
                return holds(q, h, conjugates);
            }
            let reduced = plane::cancel(vec![(1, q.clone(), h.clone())]);
            reduced.iter().all(|part| holds(q, part.h(), conjugates))
        };
        let nanos = FEW_PRIMES as u64 * self.nanos(p) / factors.len() as u64;
        !work::map(factors.len(), nanos, above).contains(&false)
    }

    /// The generators that a length depends on.
    fn generators(&self) -> &[&BiPoly] {
        match self.bound {
            1 => &self.ideal.generators[..self.ideal.unknown],
            _ => &self.ideal.generators,
        }
    }

    fn rows(&self) -> u64 {
        let rows = self.generators().iter().map(|f| f.coeffs().len() as u64);
        rows.sum()
    }

    /// A rough cost of one image.
    fn nanos(&self, p: &UniPoly) -> u64 {
        let width = (p.coeffs().len() * self.depth.load(Relaxed)) as u64;
        self.rows() * (30 * width + 300) + 400 * width
    }

    /// The points of [p, h] with a positive length modulo this prime, if it is admitted.
    fn image(&self, p: &UniPoly, h: &BiPoly, field: &Field) -> Option<Image<Shape>> {
        let p = p.reduce_faithfully(field)?;
        p.is_squarefree(field).then_some(())?;
        let lead = p.leading();
        let whole = Ring::new(p.monic(field), field);
        let h = h.reduce(field);
        let h = (whole.monic(&whole.poly(&h)).ok()?).filter(|monic| monic.len() == h.len())?;
        let generators: Vec<Poly> = self.generators().iter().map(|f| f.reduce(field)).collect();
        let remainder = |f: &Poly| whole.div_rem(whole.poly(f), &h).1;
        let remainders: Vec<Poly> =
            (generators[..self.ideal.unknown].iter().map(remainder)).collect();

        let fibres = above_each_part(whole.p().clone(), field, |ring| {
            let mut points = ring.poly(&h);
            if points.len() > 2 && ring.squarefree(points.clone())?.iter().any(|&(_, e)| e > 1) {
                return Ok(None);
            }
            for remainder in &remainders {
                points = ring.gcd(&points, &ring.poly(remainder))?;
            }
            self.fibre(&generators, points, ring)
        });
        let fibres = fibres.into_iter().map(|(ring, fibre)| Some((ring, fibre?)));
        Some(canonical_image(fibres.collect::<Option<_>>()?, lead))
    }

    /// The lengths at `points`, where all generators vanish, with as much precision as they need.
    fn fibre(
        &self,
        generators: &[Poly],
        points: Poly,
        ring: &Ring<'_>,
    ) -> Result<Option<Fibre>, Split> {
        if points.len() == 1 || self.exceeded.get().is_some() {
            return Ok(Some(Fibre::default()));
        }
        if self.bound == 1 {
            return Ok(Some(Fibre::of_squarefree(points, 1)));
        }
        let mut precision = self.depth.load(Relaxed) + 1;
        loop {
            precision = precision.min(self.bound);
            let bytes = RESIDUE_BYTES * self.rows() * (ring.p().len() - 1) as u64;
            let bytes = bytes.saturating_mul(precision as u64);
            if let Err(exceeded) = self.ideal.limits.check(Limit::Memory, bytes) {
                self.exceeded.get_or_init(|| exceeded);
                return Ok(Some(Fibre::default()));
            }
            match ledger(generators, &points, self.bound, precision, ring)? {
                Outcome::Lengths(fibre, depth) => {
                    self.depth.fetch_max(depth, Relaxed);
                    return Ok(Some(fibre));
                }
                Outcome::Imprecise => precision *= 2,
                Outcome::Vertical => return Ok(None),
            }
        }
    }
}

fn points(p: &UniPoly, h: &BiPoly) -> usize {
    p.degree().unwrap_or(0) * h.degree_y().unwrap_or(0)
}
