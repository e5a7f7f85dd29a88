//! Proven bounds on the degrees and coefficients of subresultants in the plane.

use std::f64::consts::{PI, TAU};
use std::ops::RangeInclusive;

use poly_core::{BiPoly, Integer, UniPoly};

/// A little more than `log2 |value|`; 0 for 0.
pub fn log2_above(value: &Integer) -> f64 {
    let (mantissa, exponent) = value.to_f64_exp();
    (f64::from(exponent) + mantissa.abs().log2()).max(0.0) + 1e-6
}

/// Bits that no coefficient of the resultant in y passes, nor its Mahler measure.
///
/// Both are at most its greatest value on the unit circle, and there Hadamard's inequality applies
/// to the Sylvester matrix (Goldstein and Graham).
pub fn resultant_bits(f: &BiPoly, g: &BiPoly) -> f64 {
    let rows = |other: &BiPoly| other.degree_y().unwrap_or(0) as f64;
    (rows(g) * row_bits(f) + rows(f) * row_bits(g)) * (1.0 + 1e-12)
}

/// As [`resultant_bits`], but for the resultant alone: it does not cover the other subresultants.
///
/// The columns of the matrix are first scaled along the Newton polygons of the coefficients' sizes.
/// Where those sizes vary, as in most curves that are not random, that saves up to half. Where signs
/// vary, samples of the circle save an eighth.
pub fn sharp_resultant_bits(f: &BiPoly, g: &BiPoly) -> f64 {
    let plain = resultant_bits(f, g);
    let (m, n) = (f.degree_y().unwrap_or(0), g.degree_y().unwrap_or(0));
    if plain < FEW_BITS || m.min(n) == 0 {
        return plain;
    }
    let rows = |poly: &BiPoly| sampled_row_bits(poly).unwrap_or_else(|| row_bits(poly));
    let plain = plain.min((n as f64 * rows(f) + m as f64 * rows(g)) * (1.0 + 1e-12));
    let size =
        |c: &UniPoly| (!c.is_zero()).then(|| (log2_above(&c.norm()) * SCALE as f64) as i64 + 1);
    let polygons = Polygons::new([f, g], size);
    let mut weights = vec![0.0];
    for (column, &slope) in polygons.slopes()[1..].iter().enumerate() {
        weights.push(weights[column] + slope as f64 / SCALE as f64);
    }
    let row = |points: &[(usize, i64)], shift: usize| {
        let scaled = |&(i, size): &(usize, i64)| size as f64 / SCALE as f64 - weights[i + shift];
        let most = points.iter().map(scaled).fold(f64::MIN, f64::max);
        let squares = points
            .iter()
            .map(|point| (2.0 * (scaled(point) - most)).exp2());
        most + squares.sum::<f64>().log2() / 2.0
    };
    let f_rows = (0..n).map(|shift| row(&polygons.points[0], shift));
    let g_rows = (0..m).map(|shift| row(&polygons.points[1], shift));
    let terms = f_rows.chain(g_rows).chain(weights.iter().copied());
    // Each term takes a margin for its rounding and for that of the sum.
    let padded = terms.map(|term| term + 1e-6 + term.abs() * 1e-15 * (m + n + 1000) as f64);
    padded.sum::<f64>().min(plain)
}

/// Bounds `log2` of the Euclidean norm of the coefficients in y, for x on the unit circle.
fn row_bits(f: &BiPoly) -> f64 {
    let squares: Integer = f.coeffs().iter().map(|c| c.norm().square()).sum();
    log2_above(&squares) / 2.0
}

/// As [`row_bits`], without the triangle inequality; `None` where that would not pay.
///
/// The squared norm is a real trigonometric polynomial of some degree d, whose coefficients are the
/// autocorrelations of the rows. From its maximum it falls no faster than cos(d t) (Riesz), so one of
/// N equally spaced samples is at least cos(pi d / N) times that.
pub(super) fn sampled_row_bits(f: &BiPoly) -> Option<f64> {
    let (rows, degree) = (f.coeffs().len(), f.degree_x()?);
    (rows >= 12 && degree <= rows.min(256) * 2 && f.bits() < 400).then_some(())?;
    let mut correlations = vec![0.0; degree + 1];
    for row in f.coeffs() {
        let row = Vec::from_iter(row.coeffs().iter().map(Integer::to_f64));
        for (i, a) in row.iter().enumerate() {
            (correlations.iter_mut().zip(&row[i..])).for_each(|(sum, b)| *sum += a * b);
        }
    }
    let count = (8 * degree).next_power_of_two();
    let cosines = Vec::from_iter((0..count).map(|i| (TAU * i as f64 / count as f64).cos()));
    let sample = |i: usize| {
        let terms = correlations
            .iter()
            .enumerate()
            .map(|(k, r)| r * cosines[(k * i) & (count - 1)]);
        2.0 * terms.sum::<f64>() - correlations[0]
    };
    // The polynomial is even, and its mean is the first correlation. That bounds the terms of each
    // other one in sum, so the rounding is below `degree (rows degree + 16) 2^-51` of the maximum.
    let greatest = (0..=count / 2).map(sample).fold(0.0, f64::max);
    let margin = 1.0 + 1e-6 + 1e-9 * rows as f64;
    Some((greatest * margin / (PI * degree as f64 / count as f64).cos()).log2() / 2.0)
}

/// A bound of fewer bits is not worth sharpening.
const FEW_BITS: f64 = 200.0;

/// Fractional slopes are kept as multiples of `1 / SCALE`.
const SCALE: i64 = 1 << 16;

/// The powers of x that may occur in the subresultants of two polynomials.
#[derive(Debug)]
pub struct ExponentRanges {
    highest: Polygons,
    /// The same for 1/x.
    lowest: Polygons,
}

impl ExponentRanges {
    /// For two polynomials of positive degree in y.
    pub fn new(f: &BiPoly, g: &BiPoly) -> Self {
        let order = |c: &UniPoly| c.coeffs().iter().position(|c| !c.is_zero());
        Self {
            highest: Polygons::new([f, g], |c| Some(c.degree()? as i64 * SCALE)),
            lowest: Polygons::new([f, g], |c| Some(-(order(c)? as i64) * SCALE)),
        }
    }

    /// A range that holds every power of x in the subresultant of index `j`.
    pub fn range(&self, j: usize) -> RangeInclusive<usize> {
        let highest = self.highest.bound(j).max(0);
        (-self.lowest.bound(j)).clamp(0, highest) as usize..=highest as usize
    }
}

/// One side of the two Newton polygons.
#[derive(Debug)]
struct Polygons {
    /// The vertices (power of y, scaled power of x) of each upper hull.
    hulls: [Vec<(usize, i64)>; 2],
    /// For each polynomial, all its points.
    points: [Vec<(usize, i64)>; 2],
}

impl Polygons {
    fn new(polys: [&BiPoly; 2], height: impl Fn(&UniPoly) -> Option<i64>) -> Self {
        let points = polys.map(|poly| {
            let rows = poly.coeffs().iter().enumerate();
            rows.filter_map(|(j, c)| Some((j, height(c)?)))
                .collect::<Vec<_>>()
        });
        let hulls = points.each_ref().map(|points| upper_hull(points));
        Self { hulls, points }
    }

    fn degrees(&self) -> [usize; 2] {
        self.points
            .each_ref()
            .map(|points| points[points.len() - 1].0)
    }

    /// The slopes of both hulls, falling: one for each root in y of either polynomial.
    fn slopes(&self) -> Vec<i64> {
        let [m, n] = self.degrees();
        let mut slopes = Vec::with_capacity(m + n);
        for edge in self.hulls.iter().flat_map(|hull| hull.windows(2)) {
            let width = edge[1].0 - edge[0].0;
            slopes.extend(std::iter::repeat_n(
                (edge[1].1 - edge[0].1) / width as i64,
                width,
            ));
        }
        slopes.sort_unstable();
        // A factor y has no edge: it takes the steepest slope.
        slopes.resize(m + n, slopes.last().copied().unwrap_or(0));
        slopes.reverse();
        slopes
    }

    /// Give each column of the subresultant's matrix a weight, and each row the greatest excess of
    /// an entry's degree over its column's weight. The degree of the determinant is at most the sum
    /// of them all. Any weights will do; steps along the slopes of both hulls make the bound sharp.
    fn bound(&self, j: usize) -> i64 {
        let ([m, n], slopes) = (self.degrees(), self.slopes());
        let with = |slope: &dyn Fn(usize) -> i64| {
            let mut weights = vec![0; m + n - j];
            for column in 1..weights.len() {
                weights[column] = weights[column - 1] + slope(column);
            }
            let excess = |points: &[(usize, i64)], shift: usize| {
                points
                    .iter()
                    .map(|&(i, height)| height - weights[i + shift])
                    .max()
            };
            let f_rows = (0..n - j).filter_map(|shift| excess(&self.points[0], shift));
            let g_rows = (0..m - j).filter_map(|shift| excess(&self.points[1], shift));
            let last = weights[..=j].iter().max().copied();
            let all = f_rows
                .chain(g_rows)
                .chain(weights[j + 1..].iter().copied())
                .chain(last);
            (all.map(i128::from).sum::<i128>().div_euclid(SCALE.into())) as i64
        };
        with(&|column| slopes[column + j])
            .min(with(&|_| 0))
            .min(with(&|_| -SCALE))
    }
}

fn upper_hull(points: &[(usize, i64)]) -> Vec<(usize, i64)> {
    let mut hull: Vec<(usize, i64)> = Vec::new();
    for &(x, y) in points {
        while let [.., (x0, y0), (x1, y1)] = hull[..]
            && i128::from(y1 - y0) * (x - x0) as i128 <= i128::from(y - y0) * (x1 - x0) as i128
        {
            hull.pop();
        }
        hull.push((x, y));
    }
    hull
}
