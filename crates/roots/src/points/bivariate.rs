//! The roots in y of h(α, y), where α is an isolated root.

use std::ops::Range;
use std::sync::Arc;

use super::lagrange::values_at_roots;
use crate::arithmetic::{Ball, Evaluator, Powers};
use crate::complex::{Target, isolate_balls};
use crate::embedded::{Embedded, is_real_root};
use crate::row::Row;
use crate::{Decimal, Root};

/// The bits that the first attempt allows for cancellation.
const FIRST_GUARD: u64 = 56;

/// Where much cancels, at most about this many derivatives stand in for more bits of x.
const DERIVATIVES: u64 = 16;

/// A polynomial in y whose coefficients are polynomials in x.
#[derive(Debug)]
pub(super) enum BiEvaluator {
    /// The coefficients, lowest power of y first.
    Integers(Vec<Evaluator>),
    /// The same over a number field. With them come the whole polynomial, and one in x that vanishes at
    /// all of its roots in y that are asked for.
    Embedded(Vec<Row>, [Arc<Embedded>; 2]),
}

impl BiEvaluator {
    /// The number of coefficients, as a measure of cost.
    pub fn terms(&self) -> usize {
        match self {
            Self::Integers(coeffs) => coeffs.iter().map(|coeff| coeff.degree() + 1).sum(),
            Self::Embedded(_, [h, _]) => 2 * h.terms(),
        }
    }

    /// The degree in y.
    pub fn degree(&self) -> usize {
        match self {
            Self::Integers(coeffs) => coeffs.len() - 1,
            Self::Embedded(rows, _) => rows.len() - 1,
        }
    }

    /// The coefficients at `x`.
    fn above(&self, x: &Ball, precision: u64) -> Vec<Ball> {
        match self {
            Self::Integers(coeffs) => {
                let degree = coeffs.iter().map(Evaluator::degree).max();
                let powers = Powers::new(x, degree.unwrap_or(0), precision);
                coeffs.iter().map(|c| c.at(&powers)).collect()
            }
            Self::Embedded(rows, _) => rows.iter().map(|row| row.value(x, precision)).collect(),
        }
    }

    /// The roots of `coeffs`, which are those above an x that may be `real`.
    fn roots(
        &self,
        coeffs: &Vec<Ball>,
        real: bool,
        [bits, precision]: [u64; 2],
    ) -> Option<Vec<(Ball, bool)>> {
        match self {
            Self::Embedded(_, [h, eliminant]) if real && !h.real => {
                let decided = |(y, _): (Ball, bool)| {
                    let real = is_real_root(&y, precision, || eliminant.norm_derivative())?;
                    Some((if real { y.on_axis() } else { y }, real))
                };
                let roots = ball_roots(coeffs, false, bits.max(precision / 2) + 1, precision)?;
                roots.into_iter().map(decided).collect()
            }
            _ => ball_roots(coeffs, real, bits, precision),
        }
    }

    /// The roots above `x`, to `bits` bits, each with whether both it and `x` are real.
    ///
    /// Above `x` the polynomial must be squarefree, with first and last coefficients that are not
    /// zero. Otherwise no precision is enough, and this does not return.
    ///
    /// The `known` coefficients, if any, are tried first. `guard` carries, from call to call, the spare
    /// bits that were enough.
    pub fn roots_from(
        &self,
        (x, known): (&mut Root, &Vec<Ball>),
        bits: u64,
        guard: &mut u64,
    ) -> Vec<(Ball, bool)> {
        if let Some(roots) = self.roots(known, x.is_real(), [bits, bits + FIRST_GUARD + 16]) {
            return roots;
        }
        *guard = FIRST_GUARD.max(*guard);
        let depth = x.enclosure(0).accuracy().clamp(0, x.loss() as i64) as u64;
        let mut loss = 0;
        loop {
            let precision = bits + *guard + loss + 16;
            let coeffs = match self {
                Self::Integers(coeffs) if loss > 0 => {
                    let x = x.ball((bits + *guard + depth).max(precision / DERIVATIVES));
                    Vec::from_iter(coeffs.iter().map(|c| c.mean_value(&x, precision)))
                }
                _ => self.above(&x.ball(bits + *guard + loss), precision),
            };
            if let Some(roots) = self.roots(&coeffs, x.is_real(), [bits, precision]) {
                return roots;
            }
            // The coefficients are remainders modulo the polynomial of x, and cancel about as much.
            if loss == 0 && x.loss() > 4 * (bits + *guard) {
                loss = x.loss();
            } else {
                (*guard, loss) = ((2 * *guard).max(*guard + bits / 8), loss + loss / 4);
            }
        }
    }
}

/// The `coeffs` of a fibre at those of the `roots` that have an index in `own`, for so many `digits` of
/// y. The other arguments are those of [`values_at_roots`]. Where that does not pay, there are none.
pub(super) fn fibres<P: Target>(
    derivative: &P,
    roots: (&mut [Root], bool),
    own: Range<usize>,
    coeffs: &[P],
    digits: u32,
) -> Vec<Vec<Ball>> {
    let bits = Decimal::bits_for(digits) + if coeffs.len() == 2 { 8 } else { FIRST_GUARD };
    let wanted = |i, k| own.contains(&i) && (k == 0 || k + 1 == coeffs.len());
    let values = values_at_roots(derivative, roots, &Vec::from_iter(coeffs), bits, wanted);
    values.map_or(Vec::new(), |mut values| values.drain(own).collect())
}

/// The roots of a polynomial with balls for coefficients, unless these are too wide.
///
/// Each comes with whether it is real; `real` says that the true coefficients are.
pub fn ball_roots(
    coeffs: &Vec<Ball>,
    real: bool,
    bits: u64,
    precision: u64,
) -> Option<Vec<(Ball, bool)>> {
    let sharp = |ball: &Ball| ball.accuracy() >= bits as i64;
    if !sharp(coeffs.first()?) || !sharp(coeffs.last()?) {
        return None;
    }
    let mut roots = Vec::with_capacity(coeffs.len() - 1);
    for mut disc in isolate_balls(coeffs, precision)? {
        if !disc.refine(coeffs, bits + 2, precision) {
            return None;
        }
        let (is_real, ball) = (disc.is_real(), disc.ball);
        if !real {
            roots.push((ball, false));
        } else if is_real {
            roots.push((ball.on_axis(), true));
        } else if ball.im.is_positive() {
            roots.extend([(ball.clone().conjugate(), false), (ball, false)]);
        }
    }
    Some(roots)
}
