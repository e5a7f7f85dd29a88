//! The invariants of a point of a curve, proven from its images modulo primes.
//!
//! Let κ = I(g, g_y) at a point. Modulo a prime it can only grow. Where it does not, and the prime
//! is above the degree, the discriminant of g is x^κ times a unit over the p-adic integers. By
//! Abhyankar's lemma the Puiseux series of g then have the same contacts and the same monodromy
//! modulo the prime. So one prime that keeps κ gives the multiplicity, delta and the branches, and
//! no number field is built. Conjugate points share all of these, so one point stands for them all.

mod blowup;
mod germ;
mod tjurina;

use std::cmp::Reverse;
use std::sync::OnceLock;

use poly_core::internal::{Field, FixedPrimes, Image, Images, ModPoly, taylor_shift_mod};
use poly_core::work::{Phase, checkpoint};
use poly_core::{BiPoly, Limit, Limits, UniPoly};

use crate::Error;
use crate::integers::total_degree;
use blowup::Unresolved;
use germ::Germ;

/// The order to which a germ is first expanded.
const FIRST_PRECISION: usize = 8;

/// Each prime of [`Field::nth`] has more bits than this.
const PRIME_BITS: u64 = 49;

/// The invariants of a point that its blow-ups give.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Invariants {
    pub multiplicity: u64,
    pub delta: u64,
    pub branches: u64,
    /// The number of distinct tangent lines.
    pub tangents: u64,
}

impl Invariants {
    /// The double point A_μ, or for μ = 0 a smooth point.
    pub fn double(milnor: u64) -> Self {
        Self {
            multiplicity: 1 + milnor.min(1),
            delta: milnor.div_ceil(2),
            branches: 1 + milnor % 2,
            tangents: if milnor == 1 { 2 } else { 1 },
        }
    }

    /// Milnor's formula: 2δ = μ + r - 1.
    pub fn milnor(&self) -> u64 {
        2 * self.delta + 1 - self.branches
    }

    /// The name of a simple singularity.
    pub fn name(&self) -> Option<String> {
        let letter = match (self.multiplicity, self.tangents, self.milnor()) {
            (2, ..) => 'A',
            (3, 2.., _) => 'D',
            (3, _, ..=8) => 'E',
            _ => return None,
        };
        Some(format!("{letter}{}", self.milnor()))
    }
}

/// The points [p, h] of the curve `lines`·g = 0, all conjugate over Q. g has no factor in x alone.
#[derive(Clone, Debug)]
pub struct Orbit<'a> {
    pub g: &'a BiPoly,
    pub lines: &'a UniPoly,
    pub p: &'a UniPoly,
    pub h: &'a BiPoly,
    pub limits: Limits,
}

/// The invariants of a point modulo one prime. They are those over Q if `intersection` is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct LocalImage {
    /// The intersection number I(g, `lines`·g_y).
    pub intersection: u64,
    pub invariants: Invariants,
    /// The ramification index I(g, x - a): how many roots of g in y come together at the point.
    pub ramification: u64,
}

/// A point of an orbit, modulo a prime.
struct ModularPoint<'a> {
    field: &'a Field,
    rows: Vec<ModPoly>,
    at: [u64; 2],
    ramification: u64,
    on_line: bool,
}

impl ModularPoint<'_> {
    fn germ(&self, precision: usize) -> Germ {
        Germ::new(&self.rows, self.at, self.on_line, precision, self.field)
    }

    /// The invariants, unless the intersection number is above `most`. The order of expansion starts
    /// at `first`, and the one that was enough comes with them.
    fn resolve(
        &self,
        most: u64,
        first: usize,
        limits: &Limits,
    ) -> Result<Option<(LocalImage, usize)>, Error> {
        let (invariants, precision) = with_enough_precision(first, limits, |precision| {
            match blowup::resolve(self.germ(precision), most + 1, self.field) {
                Err(Unresolved::Precision) => None,
                outcome => Some(outcome.ok()),
            }
        })?;
        // Teissier's lemma: I(g, g_y) = μ + I(g, x - a) - 1. A vertical line adds 2 I - 1 to μ.
        let excess = if self.on_line {
            0
        } else {
            self.ramification - 1
        };
        let image = invariants.map(|invariants| LocalImage {
            intersection: invariants.milnor() + excess,
            ramification: self.ramification,
            invariants,
        });
        Ok(image
            .filter(|image| image.intersection <= most)
            .map(|image| (image, precision)))
    }
}

/// Raises the order of expansion until `job` has enough.
fn with_enough_precision<T>(
    mut precision: usize,
    limits: &Limits,
    job: impl Fn(usize) -> Option<T>,
) -> Result<(T, usize), Error> {
    loop {
        limits.check(Limit::Memory, 8 * (precision as u64).pow(2))?;
        if let Some(result) = job(precision) {
            return Ok((result, precision));
        }
        precision += precision.div_ceil(2);
    }
}

impl Orbit<'_> {
    /// A point of the orbit, if the prime is good and one has its coordinates in `field`.
    fn point<'a>(&self, field: &'a Field) -> Option<ModularPoint<'a>> {
        checkpoint();
        let roots = |poly: ModPoly| match poly.is_squarefree(field) {
            true => poly.monic(field).roots(field),
            false => Vec::new(),
        };
        let above = |poly: &BiPoly, a: u64| {
            let rows = poly.coeffs().iter();
            ModPoly::new(Vec::from_iter(
                rows.map(|row| row.reduce(field).evaluate(a, field)),
            ))
        };
        let at = (roots(self.p.reduce_faithfully(field)?).into_iter()).find_map(|a| {
            let h = Some(above(self.h, a)).filter(|h| h.degree() == self.h.degree_y())?;
            Some([a, *roots(h).first()?])
        })?;
        let lines = self.lines.reduce(field);
        let on_line = lines.evaluate(at[0], field) == 0;
        let rows = self.g.reduce(field);
        if rows.last()?.is_zero() || on_line && !lines.is_squarefree(field) {
            return None;
        }
        let mut fibre = Vec::from_iter(rows.iter().map(|row| row.evaluate(at[0], field)));
        taylor_shift_mod(&mut fibre, at[1], usize::MAX, field);
        Some(ModularPoint {
            ramification: fibre.iter().position(|&c| c != 0)? as u64,
            field,
            rows,
            at,
            on_line,
        })
    }

    /// The invariants modulo the first prime that gives an intersection number of at most `most`,
    /// and an order of expansion that was enough. They are right if `most` is that number over Q.
    pub fn image(&self, most: u64) -> Result<(LocalImage, usize), Error> {
        self.least(1, |point| {
            point.resolve(most, FIRST_PRECISION, &self.limits)
        })
    }

    /// The invariants over Q, from those modulo a `first` prime and the true `ramification` index.
    ///
    /// A prime that raises the intersection number divides the lowest coefficient of the resultant
    /// of g and g_y. So the least number among enough primes is right. There must be no `lines`.
    pub fn proven(
        &self,
        (first, precision): (LocalImage, usize),
        ramification: u64,
    ) -> Result<LocalImage, Error> {
        self.least(self.enough_primes(2 * self.g.coeffs().len()), |point| {
            let found = point.resolve(first.intersection, precision, &self.limits)?;
            Ok(found
                .map(|found| found.0)
                .filter(|_| point.ramification == ramification))
        })
    }

    /// The Tjurina number: the least among more primes than can raise it. Those primes keep the
    /// `ramification` index, so no other point of the fibre joins this one.
    ///
    /// The forms in y of degree 3n, modulo f, f_x and f_y, are a module whose length at x = a is
    /// the sum of the Tjurina numbers on that line. With a constant initial, degree 2n is enough.
    pub fn tjurina(&self, invariants: Invariants, ramification: u64) -> Result<u64, Error> {
        let milnor = invariants.milnor();
        // Simple points, X9 and J10 are quasi-homogeneous.
        if invariants.name().is_some()
            || milnor == 9
            || (invariants.multiplicity, milnor) == (3, 10)
        {
            return Ok(milnor);
        }
        let at = |point: &ModularPoint, first| {
            let colength = |precision| tjurina::colength(&point.germ(precision), point.field);
            // The ideal of a true image has a colength of at most μ.
            let job = |precision| match colength(precision) {
                (length, Some(enough)) => Some((length, enough)),
                (length, None) => (length > milnor).then_some((length, first)),
            };
            Ok::<_, Error>(with_enough_precision(first, &self.limits, job)?.0)
        };
        let start = 2 * invariants.multiplicity as usize;
        let (_, precision) = self.least(1, |point| at(point, start).map(Some))?;
        let monic = self.lines.is_constant() && self.g.initial().is_some_and(UniPoly::is_constant);
        let columns = self.g.coeffs().len() * if monic { 2 } else { 3 };
        self.least(self.enough_primes(columns), |point| {
            match point.ramification == ramification {
                true => Ok(Some(at(point, precision)?.0.min(milnor))),
                false => Ok(None),
            }
        })
    }

    /// The least result of `job` modulo primes, once `count` of them give it. `job` may refuse one.
    fn least<T: Ord + Send + Copy>(
        &self,
        count: usize,
        job: impl Fn(&ModularPoint) -> Result<Option<T>, Error> + Sync,
    ) -> Result<T, Error> {
        let phase = (count > 1).then(|| Phase::start("local invariants", Some(count)));
        let (failure, nanos) = (
            OnceLock::new(),
            10_000 + (total_degree(self.g) as u64).pow(3),
        );
        let mut images =
            Images::new(FixedPrimes::default().take_while(|_| failure.get().is_none()));
        images.gather(count, nanos, |_, field| {
            let found = job(&self.point(field)?).map_err(|error| failure.set(error));
            let (pattern, parts) = (Reverse(found.ok()??), Vec::new());
            phase.iter().for_each(Phase::step);
            Some(Image { pattern, parts })
        });
        failure
            .get()
            .cloned()
            .map_or_else(|| Ok(images.first().pattern.0), Err)
    }

    /// More primes than can divide a Taylor coefficient, at a root of p, of a determinant of order
    /// `columns` whose rows hold the coefficients of the curve or of a derivative (Hadamard,
    /// Cauchy).
    fn enough_primes(&self, columns: usize) -> usize {
        let bits = |poly: &UniPoly| u64::from(poly.norm().significant_bits());
        let [conjugates, line_count] = [self.p, self.lines].map(|p| p.coeffs().len() as u64 - 1);
        let degree = total_degree(self.g) as u64 + line_count;
        let norms: UniPoly = self.g.coeffs().iter().map(UniPoly::norm).collect();
        let row = bits(&norms) + bits(self.lines) + u64::from(degree.ilog2()) + 1;
        // The leading coefficient of p times the product of the 1 + |a|, for Cauchy's estimate.
        let reach = match conjugates {
            1 => u64::from((self.p.norm() - 1u32).significant_bits()),
            _ => conjugates + bits(self.p),
        };
        let width = self.g.degree_x().unwrap_or(0) as u64 + line_count;
        (columns as u64 * (conjugates * row + width * reach) / PRIME_BITS) as usize + 1
    }
}
