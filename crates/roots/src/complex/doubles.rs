//! The Ehrlich-Aberth iteration in doubles: Newton's method on p divided by the other approximations.

use poly_core::work::{self, checkpoint};

use super::start::starting_points;
use crate::arithmetic::{Wide, pow2};

/// The iteration ends after this many sweeps, converged or not.
const SWEEPS: usize = 200;

/// The roots, as far as doubles tell: all of them or, given the real ones, one of each conjugate pair.
pub(super) fn rough_roots(coeffs: &[Wide], real_roots: Option<&[Wide]>) -> Vec<Wide> {
    let mut points = starting_points(coeffs, real_roots);
    let count = points.len();
    if let Some(real_roots) = real_roots {
        points.extend(Vec::from_iter(points.iter().map(|z| z.conjugate())));
        points.extend(real_roots);
    }
    let mut active: Vec<_> = (0..count).collect();
    for _ in 0..SWEEPS {
        let ratios = work::map(active.len(), 4 * coeffs.len() as u64, |k| {
            logarithmic_derivative(coeffs, points[active[k]])
        });
        let mut ratios = ratios.into_iter();
        active.retain(|&i| {
            checkpoint();
            let Some(ratio) = ratios.next().flatten() else {
                return false;
            };
            let others = pull(points[i], &points[..i]) + pull(points[i], &points[i + 1..]);
            let step = (ratio - others).recip();
            let z = points[i] - step;
            if !z.is_zero() {
                points[i] = z;
                if real_roots.is_some() {
                    points[count + i] = z.conjugate();
                }
            }
            step.exponent > z.exponent - 48
        });
        if active.is_empty() {
            break;
        }
    }
    points.truncate(count);
    points
}

/// The sum of 1 / (z - w) over the `others`, but for any that equal z.
pub(super) fn pull(z: Wide, others: &[Wide]) -> Wide {
    let (mut re, mut im) = (0.0, 0.0);
    for w in others {
        let scale = pow2((w.exponent - z.exponent).clamp(-200, 200));
        let (dx, dy) = (z.re - w.re * scale, z.im - w.im * scale);
        let inverse = 1.0 / (dx * dx + dy * dy + pow2(-1000));
        (re, im) = (re + dx * inverse, im - dy * inverse);
    }
    Wide::new(re, im, -z.exponent)
}

/// p'(z) / p(z) by Horner's rule, with one exponent shared by all running sums. None when p(z) is
/// lost in the rounding.
fn logarithmic_derivative(coeffs: &[Wide], z: Wide) -> Option<Wide> {
    let modulus = (z.re * z.re + z.im * z.im).sqrt();
    let times_z = |[re, im]: [f64; 2]| [re * z.re - im * z.im, re * z.im + im * z.re];
    // The value is in units of 2^unit, and the slope in units of 2^(unit - z.exponent).
    let (mut value, mut slope, mut majorant) = ([0.0; 2], [0.0; 2], 0.0);
    let mut unit = coeffs.last()?.exponent - z.exponent;
    for coeff in coeffs.iter().rev() {
        unit += z.exponent;
        let excess = coeff.exponent - unit;
        if excess > 300 || majorant > pow2(600) {
            let shift = excess.max(300);
            [value, slope] = [value, slope].map(|sum| sum.map(|part| part * pow2(-shift)));
            majorant *= pow2(-shift);
            unit += shift;
        }
        let scale = pow2(coeff.exponent - unit);
        let (next_value, next_slope) = (times_z(value), times_z(slope));
        slope = [next_slope[0] + value[0], next_slope[1] + value[1]];
        value = [
            next_value[0] + coeff.re * scale,
            next_value[1] + coeff.im * scale,
        ];
        majorant = majorant * modulus + (coeff.re.abs() + coeff.im.abs()) * scale;
    }
    (value[0].abs() + value[1].abs() > 4.0 * f64::EPSILON * majorant).then(|| {
        Wide::new(slope[0], slope[1], -z.exponent) * Wide::new(value[0], value[1], 0).recip()
    })
}
