//! The real points of a curve on one vertical line that passes no critical point.

use mptd_roots::Root;
use mptd_roots::internal::rough_isolate;
use poly_core::{BiPoly, Rational, UniPoly};

use crate::integers::{squarefree_part, values};

/// The ends of an interval that holds a real root, and no other root of its polynomial.
pub fn interval(root: &Root) -> [Rational; 2] {
    let (centre, radius) = (root.center().0, root.radius());
    [Rational::from(&centre - &radius), centre + radius]
}

/// The real roots of g(x, y) at an x that is on no cut. They are simple; complex ones may not be.
pub struct Column {
    poly: [UniPoly; 1],
    /// Ascending, each with its [`interval`].
    pub roots: Vec<([Rational; 2], Root)>,
}

impl Column {
    pub fn new(g: &BiPoly, x: &Rational) -> Self {
        let poly = squarefree_part(&UniPoly::new(values(g.coeffs(), x)));
        let roots = rough_isolate(&poly).into_iter();
        let mut roots = Vec::from_iter(roots.map(|root| (interval(&root), root)));
        roots.sort_by(|a, b| a.0.cmp(&b.0));
        Self {
            poly: [poly],
            roots,
        }
    }

    /// How many roots are less than `level`.
    pub fn below(&self, level: &Rational) -> usize {
        let surely = self.roots.partition_point(|root| root.0[1] < *level);
        if self.roots.get(surely).is_none_or(|r| r.0[0] >= *level) {
            return surely;
        }
        // The sign is that of the leading coefficient, changed once for each root above.
        let value = values(&self.poly, level).remove(0);
        let lead = self.poly[0].leading().is_some_and(|c| c.is_negative());
        let is_odd = (self.roots.len() - surely) % 2 == 1;
        surely + usize::from(!value.is_zero() && (value.is_negative() != lead) != is_odd)
    }
}
