//! The end of the subresultant chain in the plane, modulo primes: evaluate x, run Euclid in y on
//! SIMD lanes, and interpolate only what is asked for.

mod bounds;
mod cofactors;
mod euclid;
mod stages;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use poly_core::internal::{Crt, Field, Grid, Image, Images, Level, ModPoly};
use poly_core::work::Phase;
use poly_core::{BiPoly, UniPoly};

pub use bounds::{log2_above, resultant_bits, sharp_resultant_bits};
pub use cofactors::cofactors;
pub use euclid::low_subresultants_at;

/// The resultant of `f` and `g` with respect to y: the determinant of their Sylvester matrix.
///
/// It is computed modulo as many primes as a proven bound asks for, on rayon. For total degree `n`
/// each prime takes `O(n^4)` products and `O(n^2)` memory. It is 0 if either polynomial is, and 1 if
/// neither involves y.
///
/// ```
/// use poly_core::{BiPoly, UniPoly};
///
/// let (x, y) = (BiPoly::x(), BiPoly::y());
/// let resultant = prs::resultant(&(y.pow(2) - &x), &(&y - &x));
/// assert_eq!(resultant, UniPoly::from_iter([0, -1, 1]));
/// ```
pub fn resultant(f: &BiPoly, g: &BiPoly) -> UniPoly {
    match (f.coeffs(), g.coeffs()) {
        ([], _) | (_, []) => UniPoly::zero(),
        ([c], other) | (other, [c]) => c.pow(other.len() as u32 - 1),
        _ => {
            let pair = CurvePair::new(f, g);
            pair.resultant(|_, field| pair.low_subresultants(field, 0)?.pop()?.pop())
        }
    }
}

/// Two polynomials of positive degree in y, ready for many primes.
#[derive(Debug)]
pub struct CurvePair<'a> {
    f: &'a BiPoly,
    g: &'a BiPoly,
    exponents: bounds::ExponentRanges,
    /// Bounds from elsewhere on the degrees of the first subresultants.
    degrees: Vec<usize>,
    primes: OnceLock<usize>,
    /// The powers of x in each subresultant, once they are asked for.
    ranges: Vec<OnceLock<RangeInclusive<usize>>>,
    /// The indices of the [`stages`], and whether one has met a defective subresultant.
    stages: OnceLock<Vec<usize>>,
    defective: AtomicBool,
}

impl<'a> CurvePair<'a> {
    /// Prepares `f` and `g`.
    pub fn new(f: &'a BiPoly, g: &'a BiPoly) -> Self {
        let length = f.coeffs().len().min(g.coeffs().len()) - 1;
        assert!(length > 0, "both polynomials involve y");
        Self {
            f,
            g,
            exponents: bounds::ExponentRanges::new(f, g),
            degrees: Vec::new(),
            primes: OnceLock::new(),
            ranges: vec![OnceLock::new(); length],
            stages: OnceLock::new(),
            defective: AtomicBool::new(false),
        }
    }

    /// Takes on trust that each `S_j` has at most `degrees[j]` as its degree in x.
    #[must_use]
    pub fn with_degrees(mut self, degrees: Vec<usize>) -> Self {
        self.ranges.fill(OnceLock::new());
        self.stages.take();
        Self { degrees, ..self }
    }

    fn range(&self, j: usize) -> &RangeInclusive<usize> {
        self.ranges[j].get_or_init(|| {
            let (lowest, highest) = self.exponents.range(j).into_inner();
            let known = self.degrees.get(j).copied().unwrap_or(highest);
            lowest.min(known)..=highest.min(known)
        })
    }

    /// The number of points that the resultant takes modulo each prime.
    pub fn points(&self) -> usize {
        self.range(0).end() - self.range(0).start() + 1
    }

    /// The number of primes that the resultant takes.
    pub fn primes(&self) -> usize {
        let count = || Crt::primes_for(sharp_resultant_bits(self.f, self.g) + 1.0);
        *self.primes.get_or_init(count)
    }

    /// A rough cost of the low subresultants modulo one prime.
    pub fn nanos(&self) -> u64 {
        let points = self.points() + 15;
        let steps = self.f.coeffs().len() * self.g.coeffs().len() + 60;
        (points as u64).saturating_mul(steps as u64) * 4 / Level::current().width() as u64 + 5000
    }

    /// The resultant over the integers, from `image`, which gives it modulo the prime of an index.
    pub fn resultant(&self, image: impl Fn(usize, &Field) -> Option<ModPoly> + Sync) -> UniPoly {
        let count = self.primes();
        let phase = Phase::start("resultant", Some(count));
        let mut images = Images::default();
        images.gather(count, self.nanos(), |index, field| {
            let parts = vec![image(index, field)?.into_coeffs()];
            phase.step();
            Some(Image::plain(parts))
        });
        UniPoly::new(images.integers(0))
    }

    /// The subresultants `S_0, ..., S_depth` modulo a prime of [`Field::nth`], each as its `j + 1`
    /// coefficients in y. The list ends below the lesser degree. `None` if the prime divides an
    /// initial.
    pub fn low_subresultants(&self, field: &Field, depth: usize) -> Option<Vec<Vec<ModPoly>>> {
        self.select(field, &Vec::from_iter(1..=depth + 1))
    }

    /// As [`low_subresultants`](Self::low_subresultants), with only the top
    /// `wanted[j]` coefficients of each `S_j`.
    pub fn select(&self, field: &Field, wanted: &[usize]) -> Option<Vec<Vec<ModPoly>>> {
        self.select_from(
            [self.f, self.g].map(|poly| poly.reduce(field)),
            field,
            wanted,
        )
    }

    /// As [`select`](Self::select), for images of any two polynomials with the terms of these.
    pub fn select_from(
        &self,
        [f, g]: [Vec<ModPoly>; 2],
        field: &Field,
        wanted: &[usize],
    ) -> Option<Vec<Vec<ModPoly>>> {
        if f.last()?.is_zero() || g.last()?.is_zero() {
            return None;
        }
        let (m, n) = (f.len() - 1, g.len() - 1);
        let wanted = &wanted[..wanted.len().min(m.min(n))];
        let mut low = self.by_stages(if m >= n { [f, g] } else { [g, f] }, wanted, field)?;
        for (j, level) in low.iter_mut().enumerate() {
            if m < n && (m - j) * (n - j) % 2 == 1 {
                level
                    .iter_mut()
                    .for_each(|c| *c = ModPoly::zero().sub(c, field));
            }
        }
        Some(low)
    }

    /// The wanted coefficients, for a pair whose first has the greater degree.
    fn by_stages(
        &self,
        mut pair: [Vec<ModPoly>; 2],
        wanted: &[usize],
        field: &Field,
    ) -> Option<Vec<Vec<ModPoly>>> {
        let [m, n] = pair.each_ref().map(|poly| poly.len() - 1);
        let stages = (self.stages).get_or_init(|| stages::plan(m, n, |j| self.range(j).end() + 1));
        // Degrees drop at finitely many points, so some grid avoids them all.
        let run = |[a, b]: &[Vec<ModPoly>; 2], resumed, wanted: &[usize]| {
            (0..).find_map(|attempt| self.on_grid([a, b], resumed, wanted, field, attempt))
        };
        let mut resumed = false;
        for &k in stages
            .iter()
            .take_while(|&&k| k > wanted.len() && !self.defective.load(Relaxed))
        {
            let mut levels = run(&pair, resumed, &[vec![0; k - 1], vec![k, k + 1]].concat())?;
            match [levels.pop()?, levels.pop()?] {
                [a, b] if a[k].is_zero() || b[k - 1].is_zero() => {
                    self.defective.store(true, Relaxed)
                }
                next => (pair, resumed) = (next, true),
            }
        }
        run(&pair, resumed, wanted)
    }

    /// The wanted coefficients, unless the grid of this `attempt` has a bad point.
    fn on_grid(
        &self,
        pair: [&[ModPoly]; 2],
        resumed: bool,
        wanted: &[usize],
        field: &Field,
        attempt: u64,
    ) -> Option<Vec<Vec<ModPoly>>> {
        let ranges = (0..wanted.len())
            .filter(|&j| wanted[j] > 0)
            .map(|j| self.range(j));
        let count = ranges.map(|range| range.end() - range.start() + 1).max();
        let grid = Grid::new(field, count.unwrap_or(0), attempt);
        let levels = euclid::subresultants(pair, resumed, wanted, &grid, field)?;
        let level = |(j, level)| match wanted[j] {
            0 => Vec::new(),
            _ => interpolate(level, *self.range(j).start(), &grid, field),
        };
        Some(levels.into_iter().enumerate().map(level).collect())
    }
}

/// The coefficients of a subresultant that `x^order` divides.
fn interpolate(
    level: euclid::ValueRatios,
    order: usize,
    grid: &Grid<'_>,
    field: &Field,
) -> Vec<ModPoly> {
    let mut factors = level.denominators;
    if order > 0 {
        field.mul_slice(&mut factors, &grid.powers(order));
    }
    field.invert_slice(&mut factors);
    let coefficient = |mut values: Vec<u64>| {
        if values.iter().all(|&value| value == 0) {
            return ModPoly::zero();
        }
        field.mul_slice(&mut values, &factors);
        match (grid.interpolate(values), order) {
            (poly, 0) => poly,
            (poly, _) => ModPoly::zero().add_shifted(&poly, order, field),
        }
    };
    level.numerators.into_iter().map(coefficient).collect()
}
