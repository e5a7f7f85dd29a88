//! How many primes prove that the length at a point is no less than they show.
//!
//! Put the origin at the point (α, β), with coordinates s and t. Modulo s^n the ideal is a module
//! of rank n over the power series in t, and its length is the least order of an n × n minor. If that
//! is less over Q than modulo some primes, a coefficient of a minor is an algebraic number that is not
//! zero, though they all divide it. By the product formula and Hadamard's inequality they then have at
//! most n (log |f| + deg_x f h'(α) + deg_y f h'(β)) bits, for the greatest equation f. Here h' is
//! the mean over all conjugates and places of log(1 + |α|) at infinity, and of log max(1, |α|)
//! elsewhere. It is at most 1 more than the height, and 0 for 0.

use poly_core::UniPoly;
use prs::modular::{log2_above, resultant_bits};

use crate::algebraic::{AlgBiPoly, AlgPoly};

/// The degrees of a polynomial, and the bits in the sum of the absolute values of its coefficients.
/// Over a number field, that bounds each conjugate.
#[derive(Clone, Copy)]
struct Measure {
    degree_x: f64,
    degree_y: f64,
    bits: f64,
}

impl Measure {
    fn of(poly: &AlgBiPoly) -> Self {
        Self {
            degree_x: poly.degree_x() as f64,
            degree_y: poly.degree_y() as f64,
            bits: log2_above(&poly.majorant().coeffs().iter().map(UniPoly::norm).sum()),
        }
    }

    /// Bounds the height of a root in y, above an x of this height where not all is zero.
    fn root(&self, x_height: f64) -> f64 {
        self.bits + self.degree_x * x_height
    }
}

pub(super) struct MinorHeights {
    equations: Vec<Measure>,
    /// Two coprime polynomials that vanish at the points, and the bits of their resultant in x, which
    /// bound the sum of the heights of all y-values, each as often as the two meet there.
    pair: Option<([Measure; 2], f64)>,
}

impl MinorHeights {
    pub fn new(pair: Option<&[AlgBiPoly; 2]>, others: &[AlgBiPoly]) -> Self {
        let measure = |[f, g]: &[AlgBiPoly; 2]| {
            let all_y_values = resultant_bits(&f.majorant().transpose(), &g.majorant().transpose());
            ([f, g].map(Measure::of), all_y_values)
        };
        let equations = others.iter().chain(pair.into_iter().flatten());
        Self {
            equations: equations.map(Measure::of).collect(),
            pair: pair.map(measure),
        }
    }

    /// The bits of primes for the points of [p, h], where the ideal holds the power `depth` of p
    /// modulo those primes, each root of p has at least this many `conjugates`, and the pair meets at
    /// least so many `times`.
    pub fn bits(
        &self,
        p: &AlgPoly,
        h: &AlgBiPoly,
        conjugates: usize,
        depth: usize,
        times: usize,
    ) -> f64 {
        let x_height = log2_above(&p.majorant().norm()) / conjugates as f64;
        let mut y_height = Measure::of(h).root(x_height);
        if let Some(([f, g], all_y_values)) = self.pair {
            let on_a_curve = f.root(x_height).max(g.root(x_height));
            y_height = y_height.min(on_a_curve.min(all_y_values / (conjugates * times) as f64));
        }
        let shifted = |height: f64, is_zero: bool| if is_zero { 0.0 } else { height + 1.0 };
        let x_height = shifted(x_height, p.degree() == 1 && p.coeff(0).is_zero());
        let y_height = shifted(y_height, h.degree_y() == 1 && h.row(0).is_zero());
        let row = |f: &Measure| f.root(x_height) + f.degree_y * y_height;
        depth as f64 * self.equations.iter().map(row).fold(0.0, f64::max) + 1.0
    }
}
