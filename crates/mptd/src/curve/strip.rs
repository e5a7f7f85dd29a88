//! The branches of a curve over an interval of x that holds no cut.

use mptd_roots::real_roots;
use poly_core::work::checkpoint;
use poly_core::{BiPoly, Rational};

use super::{Window, bits_for, fraction, log2};
use crate::solve::specialise;

/// Neighbouring samples of a branch differ by at most this part of the window, in x and in y.
const STEP: f64 = 1.0 / 256.0;

/// The real roots on one vertical line, in the window's own coordinates.
pub(super) struct Column {
    x: Rational,
    across: f64,
    /// Ascending. Those far outside the window are brought to its margin.
    pub heights: Vec<f64>,
}

impl Column {
    pub fn new(curve: &BiPoly, x: Rational, window: &Window) -> Self {
        checkpoint();
        let mut heights = Vec::new();
        for mut root in real_roots(&specialise(curve.coeffs(), &x)).unwrap_or_default() {
            root.refine(bits_for(&window[1]));
            heights.push(fraction(&root.center().0, &window[1]).clamp(-STEP, 1.0 + STEP));
        }
        heights.sort_by(f64::total_cmp);
        let across = fraction(&x, &window[0]);
        Self { x, across, heights }
    }

    /// Whether each branch is known well enough between this column and the next.
    fn reaches(&self, next: &Self) -> bool {
        self.heights.iter().zip(&next.heights).all(|(&a, &b)| {
            is_hidden(a, b) || ((a - b).abs() <= STEP && next.across - self.across <= STEP)
        })
    }
}

/// Whether a monotone branch between these heights stays out of sight.
fn is_hidden(a: f64, b: f64) -> bool {
    a.max(b) < 0.0 || a.min(b) > 1.0
}

/// A point with few bits near the middle of an interval.
fn middle(a: &Rational, b: &Rational) -> Rational {
    let exponent = (log2(&Rational::from(b - a)) - 4) as isize;
    (Rational::from(a + b) >> (exponent + 1)).round() << exponent
}

/// The visible branches over `strip`, each from left to right.
pub(super) fn branches(
    curve: &BiPoly,
    strip: [&Rational; 2],
    window: &Window,
) -> Vec<Vec<[f64; 2]>> {
    let [first, last] = strip.map(|x| Column::new(curve, x.clone(), window));
    let mut paths: Vec<_> = (first.heights.iter().map(|&y| vec![[first.across, y]])).collect();
    let (mut reached, mut ahead) = (first, vec![last]);
    while let Some(next) = ahead.pop() {
        if reached.reaches(&next) {
            for (path, &y) in paths.iter_mut().zip(&next.heights) {
                path.push([next.across, y]);
            }
            reached = next;
        } else {
            let between = Column::new(curve, middle(&reached.x, &next.x), window);
            ahead.extend([next, between]);
        }
    }
    paths.retain(|path| !is_hidden(path[0][1], path[path.len() - 1][1]));
    paths
}
