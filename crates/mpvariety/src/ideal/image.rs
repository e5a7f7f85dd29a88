//! The lengths of an ideal at candidate points, as an image modulo one prime.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use poly_core::internal::Image;
use poly_core::work;

use crate::algebraic::{AlgBiPoly, AlgPoly, Place};

use crate::plane::image::{Fibre, Pattern, canonical_image};
use crate::plane::layers::{LayersEnd, layers};
use crate::plane::residue::{Poly, ResidueRing, ZeroDivisor, dynamic_evaluation};

/// The bytes of a residue, times the copies that Euclid's algorithm holds of each.
const RESIDUE_BYTES: u64 = 32;

/// Makes images of an ideal, with p and h to the power `bound` among its generators.
pub(super) struct Imager<'a> {
    others: &'a [AlgBiPoly],
    /// Generators that vanish at all candidates.
    known: &'a [AlgBiPoly],
    bound: usize,
    depth: AtomicUsize,
}

impl<'a> Imager<'a> {
    /// `depth` is a first guess at [`depth`](Self::depth).
    pub fn new(
        others: &'a [AlgBiPoly],
        known: &'a [AlgBiPoly],
        bound: usize,
        depth: usize,
    ) -> Self {
        Self {
            others,
            known: if bound == 1 { &[] } else { known },
            bound,
            depth: depth.min(bound).into(),
        }
    }

    pub fn bound(&self) -> usize {
        self.bound
    }

    /// A power of p that has been in the ideal modulo every prime so far.
    pub fn depth(&self) -> usize {
        self.depth.load(Relaxed)
    }

    fn rows(&self) -> u64 {
        let generators = self.others.iter().chain(self.known);
        generators.map(|f| f.degree_y() as u64 + 1).sum()
    }

    /// A rough cost of one image.
    pub fn nanos(&self, p: &AlgPoly) -> u64 {
        let (width, rows) = ((p.len() * self.depth()) as u64, self.rows());
        rows * (rows / 4).clamp(1, self.bound as u64) * (50 * width + 300) + 600 * width
    }

    /// The points of [p, h] with a positive length, if the prime keeps them finite and distinct.
    pub fn image(&self, p: &AlgPoly, h: &AlgBiPoly, place: Place<'_>) -> Option<Image<Pattern>> {
        let whole = ResidueRing::of(p, place)?;
        let h = whole.monic_image(h)?;
        let generators = self.others.iter().chain(self.known);
        let generators: Vec<Poly> = generators.map(|f| f.at(place)).collect();
        let remainder = |f: &Poly| whole.div_rem(whole.poly(f), &h).1;
        let remainders = Vec::from_iter(generators[..self.others.len()].iter().map(remainder));
        let fibres = dynamic_evaluation(whole.p().clone(), place, |ring| {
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
        let lead = &p.lead().at(place);
        Some(canonical_image(fibres.collect::<Option<_>>()?, lead))
    }

    /// The lengths at `points`, where all generators vanish, with as much precision as they need.
    fn fibre(
        &self,
        generators: &[Poly],
        points: Poly,
        ring: &ResidueRing<'_>,
    ) -> Result<Option<Fibre>, ZeroDivisor> {
        if points.len() == 1 {
            return Ok(Some(Fibre::default()));
        }
        if self.bound == 1 {
            return Ok(Some(Fibre::of_squarefree(points, 1)));
        }
        let bytes = RESIDUE_BYTES * self.rows() * (ring.p().len() - 1) as u64;
        let mut generators = Vec::from_iter(generators.iter().map(Vec::as_slice));
        generators.sort_by_key(|f| f.len());
        let is_long = generators[0].len() > self.bound.saturating_mul(points.len() - 1);
        let mut precision = self.depth() + 1;
        loop {
            // No true length is above the bound. So p and `points` to that power may join the
            // generators, and that precision never runs out.
            precision = precision.min(self.bound);
            work::reserve(bytes.saturating_mul(precision as u64));
            let power = is_long.then(|| {
                let ring = ring.with_precision(precision);
                (1..self.bound).fold(points.clone(), |power, _| ring.mul(&power, &points))
            });
            let all = Vec::from_iter(power.as_deref().into_iter().chain(generators.clone()));
            let (mut fibre, mut depth) = (Fibre::default(), 0);
            // Counts the roots that a layer shares with `points`, and says whether there are any.
            let mut add = |layer: Poly, times: usize| {
                let mut shares = false;
                for (factor, exponent) in ring.squarefree(layer)? {
                    let roots = ring.gcd(&factor, &points)?;
                    shares |= roots.len() > 1;
                    fibre.add(roots, exponent * times as i64, ring)?;
                }
                depth += if shares { times } else { 0 };
                Ok(shares)
            };
            let is_precise = match layers(&all, precision, ring, &mut add)? {
                LayersEnd::Done => true,
                LayersEnd::Imprecise(layer, times) => {
                    !add(layer, times)? || precision == self.bound
                }
                // That has to be the fault of the prime.
                LayersEnd::Vertical => return Ok(None),
            };
            if is_precise {
                self.depth.fetch_max(depth, Relaxed);
                return Ok(Some(fibre));
            }
            precision *= 2;
        }
    }
}
