//! Proven bounds on the size of a component, which say when its reconstruction is right.
//!
//! A component above the factor `p` of `base` is lifted as `V = sum of H_a(y) P(x) / (x - a)` over
//! the roots `a` of `p`, where `H_a` is monic of degree `d` and `P` is `p` scaled to the leading
//! coefficient of `base`. With `A = max(1, |a|)`, the coefficients of `P / (x - a)` are at most
//! `1 / A` at each prime and `|P|_1 / A` at infinity. So bounds on `H_a` carry over to `V`.
//!
//! Over a number field all polynomials here are majorants, which bound every conjugate, and heights
//! are absolute. A denominator is then known only by its height, and the product formula takes the
//! place of divisibility.

use poly_core::internal::{Crt, Field, Fractions};
use poly_core::{BiPoly, Integer, UniPoly, work};
use prs::modular::{CurvePair, log2_above, sharp_resultant_bits};
use rug::ops::Pow;

use super::certificate::CertificateSearch;
use crate::algebraic::{AlgPoly, NumberField};
use crate::plane::image::Degrees;

pub(super) struct ComponentHeights<'a> {
    k: &'a NumberField,
    curves: [CurveNorms<'a>; 2],
    /// Bounds the Mahler measure of the resultant in x, and so the sum of the heights of all
    /// y-values, each with its multiplicity.
    all_y_values: f64,
}

struct CurveNorms<'a> {
    poly: &'a BiPoly,
    /// Of the sum of the absolute values of the coefficients.
    norm_bits: f64,
    /// Of a bound on the roots in y, for x in the unit disc, if the initial is constant.
    root_bits: f64,
}

/// For a curve with the constant initial `c`, a product of some of its roots above `a` is within
/// `A^power / c` at each prime, and within `2^bits` times that at infinity.
struct RootGrowth<'a> {
    c: &'a Integer,
    power: usize,
    bits: f64,
}

/// `multiple V` has a denominator below `2^denominator`, and then numerators below
/// `2^(growth + d) deg p |P|_1`.
struct Bound {
    multiple: Integer,
    denominator: f64,
    growth: f64,
}

impl<'a> CurveNorms<'a> {
    fn new(k: &NumberField, poly: &'a BiPoly) -> Self {
        let norms: Vec<Integer> = poly.coeffs().iter().map(UniPoly::norm).collect();
        Self {
            poly,
            norm_bits: log2_above(&norms.iter().sum()),
            // A majorant does not bound the initial from below.
            root_bits: if k.is_rational() {
                root_bits(&norms)
            } else {
                f64::INFINITY
            },
        }
    }

    /// For up to `count` roots, if the initial is constant. They grow like the power of x that the
    /// Newton polygon gives.
    fn root_growth(&self, count: usize) -> Option<RootGrowth<'a>> {
        let (initial, lower) = self.poly.coeffs().split_last()?;
        let [c] = initial.coeffs() else {
            return None;
        };
        let power = |(j, row): (usize, &UniPoly)| {
            (row.degree().unwrap_or(0) * count).div_ceil(lower.len() - j)
        };
        Some(RootGrowth {
            c,
            power: lower.iter().enumerate().map(power).max()?,
            bits: (log2_above(c) + count as f64 * self.root_bits).min(self.norm_bits),
        })
    }
}

/// Bounds `log2 max(1, |a|)` for the roots of a polynomial with these coefficients (Fujiwara).
fn root_bits(coeffs: &[Integer]) -> f64 {
    let lead = coeffs.last().map_or(0.0, log2_above) - 1e-5;
    let lower = coeffs.iter().rev().enumerate().skip(1);
    let sizes = lower.map(|(i, c)| 1.0 + (log2_above(c) - lead) / i as f64);
    sizes.fold(0.0, f64::max)
}

/// A divisor `q` of the leading coefficient of `p`, such that `q a` is integral for each root `a`.
/// So it is when that coefficient divides each `q^i p_(n - i)`.
fn root_denominator(p: &UniPoly) -> Integer {
    let lead = p.leading().unwrap_or(Integer::ONE);
    let mut q = Integer::from(1);
    for (i, c) in p.coeffs().iter().rev().enumerate().skip(1) {
        work::checkpoint();
        let power = q.clone().pow_mod(&i.into(), lead).unwrap_or_default();
        if power.is_zero() {
            break;
        }
        q *= lead / (power * c).gcd(lead);
        q.gcd_mut(lead);
    }
    q
}

/// Bounds the Mahler measure of the resultant in y by its factors, if a certificate gives them.
fn certified_measure(f: &BiPoly, g: &BiPoly) -> Option<f64> {
    let fit = |poly: &BiPoly| poly.degree_y() > Some(0) && poly.content().is_one();
    (fit(f) && fit(g)).then_some(())?;
    let (f, g) = if f.degree_y() >= g.degree_y() {
        (f, g)
    } else {
        (g, f)
    };
    let pair = CurvePair::new(f, g);
    let first = pair.low_subresultants(&Field::nth(0), 0)?.pop()?.pop()?;
    let factors = CertificateSearch::new(f, g, &pair, &first).run()?.factors;
    Some(
        factors
            .iter()
            .map(|(r, e)| *e as f64 * log2_above(&r.norm()))
            .sum(),
    )
}

impl<'a> ComponentHeights<'a> {
    /// For two coprime polynomials with no content. `special` says that their resultant in y is
    /// far below its bound, and so most likely is that in x.
    pub fn new(k: &'a NumberField, [f, g]: [&'a BiPoly; 2], special: bool) -> Self {
        let curves = [f, g].map(|poly| CurveNorms::new(k, poly));
        let (f, g) = (f.transpose(), g.transpose());
        let needed = special && curves.iter().all(|curve| curve.root_growth(1).is_none());
        let certified = needed.then(|| certified_measure(&f, &g)).flatten();
        Self {
            k,
            curves,
            all_y_values: certified.unwrap_or_else(|| sharp_resultant_bits(&f, &g)),
        }
    }

    /// Bounds the sum of the heights of the y-values of up to `count` points above each root of `p`
    /// that have at least this multiplicity. They are roots of the resultant in x, and also of
    /// f(a, y) and of g(a, y).
    pub fn y_values(&self, p: &UniPoly, count: usize, multiplicity: i64) -> f64 {
        let (degree_x, p_bits) = (p.coeffs().len() as f64 - 1.0, log2_above(&p.norm()));
        let on = |curve: &CurveNorms<'_>| {
            let all =
                degree_x * curve.norm_bits + curve.poly.degree_x().unwrap_or(0) as f64 * p_bits;
            let some = |b: RootGrowth<'_>| all.min(degree_x * b.bits + b.power as f64 * p_bits);
            curve.root_growth(count).map_or(all, some)
        };
        self.curves
            .iter()
            .map(on)
            .fold(self.all_y_values / multiplicity as f64, f64::min)
    }

    fn bound(&self, base: &UniPoly, p: &UniPoly, size: &Degrees) -> Bound {
        // In general, the denominator times the greatest H_a is within the heights of the y-values.
        let height = self.y_values(p, size.degree_y, size.multiplicity);
        let mut best = Bound {
            multiple: Integer::from(1),
            denominator: height,
            growth: height,
        };
        // With a constant initial, V is within A^(power - 1) / c at each prime, and q clears A.
        for RootGrowth { c, power, bits } in self
            .curves
            .iter()
            .filter_map(|c| c.root_growth(size.degree_y))
        {
            let (excess, mut q, mut growth) = (power.saturating_sub(1), Integer::from(1), bits);
            if !self.k.is_rational() {
                let height = best
                    .growth
                    .min(bits + excess as f64 * log2_above(&base.norm()));
                (best.denominator, best.growth) = (height, height);
                continue;
            }
            if excess > 0 && bits < best.growth {
                q = root_denominator(base);
                let cleared = log2_above(&q) + root_bits(base.coeffs());
                growth += excess as f64 * cleared.min(log2_above(&base.norm()));
            }
            if growth < best.growth {
                best = Bound {
                    multiple: (q.pow(excess as u32) * c).abs(),
                    denominator: 0.0,
                    growth,
                };
            }
        }
        best
    }

    /// The bits of primes that [`lift`](Self::lift) will most likely need.
    pub fn likely_bits(&self, base: &UniPoly, size: &Degrees) -> f64 {
        let (degree_x, base_bits) = (base.coeffs().len() - 1, log2_above(&base.norm()));
        let growth = self.bound(base, base, size).growth * size.degree_x as f64 / degree_x as f64;
        base_bits + growth + Crt::FRACTION_MARGIN + size.degree_y as f64
    }

    /// The coefficients of `V` from their `images`, if the primes are enough to prove them.
    pub fn lift(
        &self,
        base: &AlgPoly,
        p: &AlgPoly,
        size: &Degrees,
        crt: &Crt,
        images: &[&[u64]],
    ) -> Option<Fractions> {
        let (ratio, p) = (base.lead_ratio(p)?.abs().ceil(), p.majorant());
        let bound = self.bound(&base.majorant(), &p, size);
        let scaled_norm = p.norm() * ratio.numer() * size.degree_x;
        let numerator = bound.growth + size.degree_y as f64 + log2_above(&scaled_norm);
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
        let longest = f64::from(longest) + self.k.conjugate_bits();
        (longest + bound.denominator < room && extra + numerator < room).then_some(found)
    }
}
