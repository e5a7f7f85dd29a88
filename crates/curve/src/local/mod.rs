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

use poly_core::internal::{Field, ModPoly};
use poly_core::work::{self, checkpoint};
use poly_core::{BiPoly, Limit, Limits, UniPoly};

use crate::Error;
use crate::integers::total_degree;
use blowup::Failure;
use germ::Germ;
pub use germ::shift;

/// The order to which a germ is first expanded.
const FIRST_PRECISION: usize = 8;

/// Each prime of [`Field::nth`] has more bits than this.
const PRIME_BITS: u64 = 49;

/// What the blow-ups of a point show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Shape {
    pub multiplicity: u64,
    pub delta: u64,
    pub branches: u64,
    /// The number of distinct tangent lines.
    pub tangents: u64,
}

impl Shape {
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

/// An orbit as one prime shows it.
#[derive(Clone, Copy, Debug)]
pub struct View {
    pub shape: Shape,
    /// I(g, x - a): how many roots of g in y come together at the point.
    pub sheets: u64,
    /// I(g, `lines`·g_y).
    pub weight: u64,
    /// An order of expansion that was enough.
    precision: usize,
}

/// A point of an orbit, modulo a prime.
struct Point {
    field: Field,
    rows: Vec<ModPoly>,
    at: [u64; 2],
    sheets: u64,
    on_line: bool,
}

impl Point {
    fn germ(&self, precision: usize) -> Germ {
        Germ::new(&self.rows, self.at, self.on_line, precision, &self.field)
    }

    /// `None` if the weight is above `most`.
    fn view(&self, most: u64, first: usize, limits: &Limits) -> Result<Option<View>, Error> {
        let found = with_enough_precision(first, limits, |precision| {
            match blowup::resolve(self.germ(precision), most + 1, &self.field) {
                Err(Failure::Precision) => None,
                outcome => Some(outcome.ok()),
            }
        });
        let (shape, precision) = found?;
        // Teissier's lemma: I(g, g_y) = μ + I(g, x - a) - 1. A vertical line adds 2 I - 1 to μ.
        let view = shape.map(|shape| View {
            weight: shape.milnor() + if self.on_line { 0 } else { self.sheets - 1 },
            sheets: self.sheets,
            shape,
            precision,
        });
        Ok(view.filter(|view| view.weight <= most))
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
    /// A point modulo the prime at `index`, if one has coordinates there.
    fn point(&self, index: usize) -> Option<Point> {
        checkpoint();
        let field = Field::nth(index);
        let roots = |poly: ModPoly| match poly.is_squarefree(&field) {
            true => poly.monic(&field).roots(&field),
            false => Vec::new(),
        };
        let above = |poly: &BiPoly, a: u64| {
            let rows = poly.coeffs().iter();
            ModPoly::new(Vec::from_iter(
                rows.map(|row| row.reduce(&field).evaluate(a, &field)),
            ))
        };
        let at = (roots(self.p.reduce_faithfully(&field)?).into_iter()).find_map(|a| {
            let h = Some(above(self.h, a)).filter(|h| h.degree() == self.h.degree_y())?;
            Some([a, *roots(h).first()?])
        })?;
        let lines = self.lines.reduce(&field);
        let on_line = lines.evaluate(at[0], &field) == 0;
        let rows = self.g.reduce(&field);
        if rows.last()?.is_zero() || on_line && !lines.is_squarefree(&field) {
            return None;
        }
        let mut fibre = Vec::from_iter(rows.iter().map(|row| row.evaluate(at[0], &field)));
        shift(&mut fibre, at[1], usize::MAX, &field);
        Some(Point {
            sheets: fibre.iter().position(|&c| c != 0)? as u64,
            field,
            rows,
            at,
            on_line,
        })
    }

    /// The first view whose weight is at most `most`. If that is the true weight, the view is true.
    pub fn view(&self, most: u64) -> Result<View, Error> {
        let points = (0..).filter_map(|index| self.point(index));
        let mut views = points.map(|point| point.view(most, FIRST_PRECISION, &self.limits));
        views.find_map(Result::transpose).expect("primes never end")
    }

    /// The true view, when only the `sheets` are known: the lightest among more primes than can
    /// divide the lowest coefficient of the resultant of g and g_y. There must be no `lines`.
    pub fn lightest(&self, first: View, sheets: u64) -> Result<View, Error> {
        let columns = 2 * self.g.coeffs().len();
        let view = |point: &Point| point.view(first.weight, first.precision, &self.limits);
        let views = self.among_enough_primes(columns, sheets, view)?;
        let lightest = views.into_iter().flatten().min_by_key(|view| view.weight);
        Ok(lightest.unwrap_or(first))
    }

    /// The Tjurina number: the least among more primes than can raise it.
    ///
    /// The forms in y of degree 3n, modulo f, f_x and f_y, are a module whose length at x = a is
    /// the sum of the Tjurina numbers on that line. With a constant initial, degree 2n is enough.
    pub fn tjurina(&self, shape: Shape, sheets: u64) -> Result<u64, Error> {
        let milnor = shape.milnor();
        // Simple points, X9 and J10 are quasi-homogeneous.
        if shape.name().is_some() || milnor == 9 || (shape.multiplicity, milnor) == (3, 10) {
            return Ok(milnor);
        }
        let at = |point: &Point, first| {
            let colength = |precision| tjurina::colength(&point.germ(precision), &point.field);
            // The ideal of a true image has a colength of at most μ.
            let job = |precision| match colength(precision) {
                (length, Some(enough)) => Some((length, enough)),
                (length, None) => (length > milnor).then_some((length, first)),
            };
            Ok::<_, Error>(with_enough_precision(first, &self.limits, job)?.0)
        };
        let first = (0..).find_map(|index| self.point(index));
        let start = 2 * shape.multiplicity as usize;
        let (_, precision) = at(&first.expect("primes never end"), start)?;
        let monic = self.lines.is_constant() && self.g.initial().is_some_and(UniPoly::is_constant);
        let columns = self.g.coeffs().len() * if monic { 2 } else { 3 };
        let lengths = self.among_enough_primes(columns, sheets, |point| at(point, precision))?;
        Ok(lengths
            .iter()
            .fold(milnor, |least, found| found.0.min(least)))
    }

    /// Runs `job` modulo so many primes that one of them does not divide a given Taylor coefficient,
    /// at a root of p, of a minor with `columns` rows that hold the coefficients of the curve or of
    /// a derivative. The primes keep the `sheets`, so no other point of the fibre joins this one.
    fn among_enough_primes<T: Send>(
        &self,
        columns: usize,
        sheets: u64,
        job: impl Fn(&Point) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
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
        let wanted =
            (columns as u64 * (conjugates * row + width * reach) / PRIME_BITS) as usize + 1;
        let phase = work::Phase::start("local invariants", Some(wanted));
        let (mut results, mut tried) = (Vec::new(), 0);
        while results.len() < wanted {
            let missing = wanted - results.len();
            let found = work::map(missing, 10_000 + degree.pow(3), |i| {
                let point = self.point(tried + i).filter(|p| p.sheets == sheets)?;
                phase.step();
                Some(job(&point))
            });
            results.extend(found.into_iter().flatten());
            tried += missing;
        }
        results.into_iter().collect()
    }
}
