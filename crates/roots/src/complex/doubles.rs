//! Horner's rule in doubles, with one exponent shared by all running sums.

use crate::arithmetic::{Wide, pow2};

/// p'(z) / p(z), or None when p(z) is lost in the rounding.
pub(super) fn logarithmic_derivative(coeffs: &[Wide], z: Wide) -> Option<Wide> {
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
