//! The size of a product, before it is expanded.

use rug::Integer;
use smallvec::SmallVec;

use super::{Algebra, Checked, TERM_BYTES, Value};
use crate::Limit;

/// A product needs about this many times its own size while it is computed.
const WORKING_COPIES: f64 = 8.0;

impl Algebra<'_> {
    /// Checks the degrees of a product of powers, and bounds on its coefficients and its terms.
    pub(super) fn predict(&self, powers: &[(Value, u32)]) -> Checked<()> {
        let mut degrees = Vec::<u64>::new();
        let (mut above, mut below, mut choices) = (0.0, 0.0, 1.0);
        let (mut lowest, mut highest) = (0.0, 0.0);
        for (base, power) in powers {
            let mut own = SmallVec::<[u32; 4]>::new();
            let (mut norm, mut low, mut high) = (Integer::new(), f64::MAX, 0.0);
            for (exponents, coefficient) in base.numerator.terms() {
                own.resize(own.len().max(exponents.len()), 0);
                own.iter_mut()
                    .zip(exponents)
                    .for_each(|(d, e)| *d = *e.max(d));
                let total = exponents.iter().map(|&e| f64::from(e)).sum::<f64>();
                (low, high) = (total.min(low), total.max(high));
                norm += &*coefficient.as_abs();
            }
            degrees.resize(degrees.len().max(own.len()), 0);
            for (degree, own) in degrees.iter_mut().zip(own) {
                *degree += u64::from(own) * u64::from(*power);
                self.limits.check(Limit::Degree, *degree)?;
            }
            let power = f64::from(*power);
            (lowest, highest) = (lowest + power * low.min(high), highest + power * high);
            above += power * log2(&norm);
            below += power * log2(&base.denominator);
            choices *= multisets(base.numerator.terms().len(), power);
        }
        self.check_bits(above.max(below))?;
        let variables = degrees.iter().filter(|&&d| d > 0).count();
        let in_box: f64 = degrees.iter().map(|&d| d as f64 + 1.0).product();
        let in_simplex = multisets(variables + 1, highest);
        let in_layers = (highest - lowest + 1.0) * multisets(variables, highest);
        let terms = choices.min(in_box).min(in_simplex).min(in_layers);
        let term_bytes = TERM_BYTES as f64 + (above + below) / 8.0 + 4.0 * degrees.len() as f64;
        self.check_room(WORKING_COPIES * terms * term_bytes)
    }
}

/// The logarithm of the absolute value, with 0 for zero.
pub(super) fn log2(value: &Integer) -> f64 {
    let (mantissa, exponent) = value.to_f64_exp();
    (f64::from(exponent) + mantissa.abs().log2()).max(0.0)
}

/// The ways to choose `size` things of so many kinds.
fn multisets(kinds: usize, size: f64) -> f64 {
    let others = kinds.saturating_sub(1) as f64;
    let (few, many) = (others.min(size), others.max(size));
    let factors = (1..=(few as u32).min(1100)).map(f64::from);
    factors.map(|i| (many + i) / i).product()
}
