//! Proven bounds on the size of a component, which say when its reconstruction is right.
//!
//! A component above the factor `p` of `base` is lifted as `V = sum of H_a(y) P(x) / (x - a)` over
//! the roots `a` of `p`, where `H_a` is monic of degree `d` and `P` is `p` scaled to the leading
//! coefficient of `base`. With `A = max(1, |a|)`, the coefficients of `P / (x - a)` are at most
//! `1 / A` at each prime and `|P|_1 / A` at infinity. So bounds on `H_a` carry over to `V`.

use poly_core::internal::{Crt, Fractions};
use poly_core::{BiPoly, Integer, UniPoly};
use prs::modular::{log2_above, resultant_bits};
use rug::ops::Pow;

use crate::plane::image::{Size, lead_ratio};

pub(super) struct Heights<'a> {
    curves: [Curve<'a>; 2],
    /// Bounds the Mahler measure of the resultant in x, and so the sum of the heights of all
    /// y-values, each with its multiplicity.
    all_y_values: f64,
}

struct Curve<'a> {
    poly: &'a BiPoly,
    /// Of the sum of the absolute values of the coefficients.
    norm_bits: f64,
}

/// `multiple V` has a denominator below `2^denominator`, and then numerators below
/// `2^(growth + d) deg p |P|_1`.
struct Bound {
    multiple: Integer,
    denominator: f64,
    growth: f64,
}

impl<'a> Heights<'a> {
    /// For two coprime polynomials with no content.
    pub fn new(f: &'a BiPoly, g: &'a BiPoly) -> Self {
        let curve = |poly: &'a BiPoly| Curve {
            poly,
            norm_bits: log2_above(&poly.coeffs().iter().map(UniPoly::norm).sum()),
        };
        Self {
            curves: [curve(f), curve(g)],
            all_y_values: resultant_bits(&f.transpose(), &g.transpose()),
        }
    }

    /// Bounds the sum of the heights of the y-values of the points above `p` that have at least this
    /// multiplicity. They are roots of the resultant in x, and also of f(a, y) and of g(a, y).
    pub fn y_values(&self, p: &UniPoly, multiplicity: i64) -> f64 {
        let (columns, p_bits) = (p.coeffs().len() as f64 - 1.0, log2_above(&p.norm()));
        let on = |curve: &Curve<'_>| {
            columns * curve.norm_bits + curve.poly.degree_x().unwrap_or(0) as f64 * p_bits
        };
        self.curves
            .iter()
            .map(on)
            .fold(self.all_y_values / multiplicity as f64, f64::min)
    }

    fn bound(&self, base: &UniPoly, p: &UniPoly, size: &Size) -> Bound {
        // In general, the denominator times the greatest H_a is within the heights of the y-values.
        let height = self.y_values(p, size.multiplicity);
        let mut best = Bound {
            multiple: Integer::from(1),
            denominator: height,
            growth: height,
        };
        // If a curve has a constant initial c and its branches grow like x^w, then H_a is within
        // A^(w d) / c at each prime. The leading coefficient of `base` clears A.
        let base_bits = log2_above(&base.norm());
        for curve in &self.curves {
            if let Some((initial, lower)) = curve.poly.coeffs().split_last()
                && let ([c], Some(lead)) = (initial.coeffs(), base.leading())
            {
                let exponent = |(j, row): (usize, &UniPoly)| {
                    (row.degree().unwrap_or(0) * size.height).div_ceil(lower.len() - j)
                };
                let excess = lower
                    .iter()
                    .enumerate()
                    .map(exponent)
                    .max()
                    .unwrap_or(0)
                    .saturating_sub(1);
                let growth = curve.norm_bits + excess as f64 * base_bits;
                if growth < best.growth {
                    best = Bound {
                        multiple: (lead.clone().pow(excess as u32) * c).abs(),
                        denominator: 0.0,
                        growth,
                    };
                }
            }
        }
        best
    }

    /// The bits of primes that [`lift`](Self::lift) will most likely need.
    pub fn likely_bits(&self, base: &UniPoly, size: &Size) -> f64 {
        let (columns, base_bits) = (base.coeffs().len() - 1, log2_above(&base.norm()));
        let growth = self.bound(base, base, size).growth * size.columns as f64 / columns as f64;
        base_bits + growth + Crt::FRACTION_MARGIN + size.height as f64
    }

    /// The coefficients of `V` from their `images`, if the primes are enough to prove them.
    pub fn lift(
        &self,
        base: &UniPoly,
        p: &UniPoly,
        size: &Size,
        crt: &Crt,
        images: &[&[u64]],
    ) -> Option<Fractions> {
        let bound = self.bound(base, p, size);
        let scaled_norm = p.norm() * lead_ratio(base, p) * size.columns;
        let numerator = bound.growth + size.height as f64 + log2_above(&scaled_norm);
        let room = f64::from(crt.modulus().significant_bits()) - 2.0;
        (numerator < room).then_some(())?;
        // If n / d is congruent to the true n* / d*, then n d* - n* d is a multiple of the modulus.
        // It is zero when both products are below half of that.
        let found = crt.fractions_over(images, &bound.multiple)?;
        let extra = log2_above(&found.denominator.clone().div_exact(&bound.multiple));
        let longest = found
            .numerators
            .iter()
            .map(Integer::significant_bits)
            .max()?;
        (f64::from(longest) + bound.denominator < room && extra + numerator < room).then_some(found)
    }
}
