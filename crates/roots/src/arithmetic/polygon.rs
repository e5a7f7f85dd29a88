//! The Newton polygon of a polynomial: the upper convex hull of the points (i, log2 |c(i)|).

use super::{Ball, Size};

/// Its vertices, from left to right.
#[derive(Debug)]
pub(crate) struct Polygon(Vec<(usize, f64)>);

fn slope(a: (usize, f64), b: (usize, f64)) -> f64 {
    (b.1 - a.1) / (b.0 - a.0) as f64
}

impl Polygon {
    /// From the sizes of the coefficients.
    pub fn new(sizes: impl Iterator<Item = Size>) -> Self {
        let mut hull: Vec<(usize, f64)> = Vec::new();
        for (i, size) in sizes.enumerate().filter(|(_, size)| !size.is_zero()) {
            let point = (i, size.log2());
            while let [.., a, b] = hull[..]
                && slope(a, b) <= slope(b, point)
            {
                hull.pop();
            }
            hull.push(point);
        }
        Self(hull)
    }

    /// Estimates of log2 |z| for all roots but zero, ascending: minus the slopes.
    pub fn log_moduli(&self) -> Vec<f64> {
        (self.0.array_windows())
            .flat_map(|&[a, b]| std::iter::repeat_n(-slope(a, b), b.0 - a.0))
            .collect()
    }

    /// An upper bound on log2 of the largest term on `z`, good to a bit.
    pub fn largest_term(&self, z: &Ball) -> f64 {
        let log = z.upper().log2().max(f64::MIN);
        let term = |(i, size): (usize, f64)| size + i as f64 * log;
        let mut range = &self.0[..];
        while range.len() > 1 {
            let (left, right) = range.split_at(range.len() / 2);
            let is_rising = slope(left[left.len() - 1], right[0]) + log > 0.0;
            range = if is_rising { right } else { left };
        }
        range.first().map_or(f64::MIN, |&top| term(top) + 0.5)
    }
}
