//! Proven bounds on the degrees and coefficients of subresultants in the plane.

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

/// Bounds `log2` of the Euclidean norm of the coefficients in y, for x on the unit circle.
fn row_bits(f: &BiPoly) -> f64 {
    let squares: Integer = f.coeffs().iter().map(|c| c.norm().square()).sum();
    log2_above(&squares) / 2.0
}

/// Fractional slopes are kept as multiples of `1 / SCALE`.
const SCALE: i64 = 1 << 16;

/// The powers of x that may occur in the subresultants of two polynomials.
#[derive(Debug)]
pub struct Exponents {
    highest: Polygons,
    /// The same for 1/x.
    lowest: Polygons,
}

impl Exponents {
    /// For two polynomials of positive degree in y.
    pub fn new(f: &BiPoly, g: &BiPoly) -> Self {
        let order = |c: &UniPoly| c.coeffs().iter().position(|c| !c.is_zero());
        Self {
            highest: Polygons::new([f, g], |c| Some(c.degree()? as i64)),
            lowest: Polygons::new([f, g], |c| Some(-(order(c)? as i64))),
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
            rows.filter_map(|(j, c)| Some((j, height(c)? * SCALE)))
                .collect::<Vec<_>>()
        });
        let hulls = points.each_ref().map(|points| upper_hull(points));
        Self { hulls, points }
    }

    /// Give each column of the subresultant's matrix a weight, and each row the greatest excess of
    /// an entry's degree over its column's weight. The degree of the determinant is at most the sum
    /// of them all. Any weights will do; steps along the slopes of both hulls make the bound sharp.
    fn bound(&self, j: usize) -> i64 {
        let [m, n] = self
            .points
            .each_ref()
            .map(|points| points[points.len() - 1].0);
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
