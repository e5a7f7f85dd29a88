//! The roots in y of h(α, y), where α is an isolated root.

use poly_core::UniPoly;

use crate::Root;
use crate::arithmetic::{Ball, Evaluator, Powers};
use crate::complex::isolate_all;

/// The bits that the first attempt allows for cancellation.
const FIRST_GUARD: u64 = 56;

/// Where much cancels, at most about this many derivatives stand in for more bits of x.
const DERIVATIVES: u64 = 16;

/// A polynomial in y whose coefficients are polynomials in x.
#[derive(Debug)]
pub struct BiEvaluator {
    coeffs: Vec<Evaluator>,
}

impl BiEvaluator {
    /// From the coefficients, lowest power of y first.
    pub fn new(coeffs: Vec<UniPoly>) -> Self {
        let coeffs = coeffs.into_iter().map(Evaluator::new).collect();
        Self { coeffs }
    }

    /// The number of coefficients, as a measure of cost.
    pub fn terms(&self) -> usize {
        self.coeffs.iter().map(|coeff| coeff.degree() + 1).sum()
    }

    /// A ball with every value on the balls `x` and `y`, computed with `precision` bits.
    pub fn value(&self, x: &Ball, y: &Ball, precision: u64) -> Ball {
        let step = |sum: Ball, coeff| sum.mul(y, precision).add(coeff, precision);
        self.above(x, precision).into_iter().rfold(Ball::ZERO, step)
    }

    /// The coefficients at `x`.
    fn above(&self, x: &Ball, precision: u64) -> Vec<Ball> {
        let degree = self.coeffs.iter().map(Evaluator::degree).max();
        let powers = Powers::new(x, degree.unwrap_or(0), precision);
        self.coeffs.iter().map(|c| c.at(&powers)).collect()
    }

    /// The roots above `x`, to `bits` bits, each with whether both it and `x` are real.
    ///
    /// Above `x` the polynomial must be squarefree, with first and last coefficients that are not
    /// zero. Otherwise no precision is enough, and this does not return.
    ///
    /// `guard` carries, from call to call, the spare bits that were enough.
    pub(super) fn roots_from(&self, x: &mut Root, bits: u64, guard: &mut u64) -> Vec<(Ball, bool)> {
        if self.coeffs.len() < 2 {
            return Vec::new();
        }
        *guard = FIRST_GUARD.max(*guard);
        let depth = x.enclosure(0).accuracy().clamp(0, x.loss() as i64) as u64;
        let mut loss = 0;
        loop {
            let precision = bits + *guard + loss + 16;
            let coeffs = if loss == 0 {
                self.above(&x.ball(bits + *guard), precision)
            } else {
                let x = x.ball((bits + *guard + depth).max(precision / DERIVATIVES));
                Vec::from_iter(self.coeffs.iter().map(|c| c.mean_value(&x, precision)))
            };
            if let Some(roots) = ball_roots(&coeffs, x.is_real(), bits, precision) {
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
    if let [constant, lead] = &coeffs[..] {
        let root = constant.div(lead, precision)?.neg();
        return sharp(&root).then(|| vec![(root, real)]);
    }
    let mut roots = Vec::with_capacity(coeffs.len() - 1);
    for mut disc in isolate_all(coeffs)? {
        if !disc.refine(coeffs, bits + 2, precision) {
            return None;
        }
        let (is_real, mut ball) = (disc.is_real(), disc.ball);
        if !real {
            roots.push((ball, false));
        } else if is_real {
            ball.im = 0.into();
            roots.push((ball, true));
        } else if ball.im.is_positive() {
            roots.extend([(ball.clone().conjugate(), false), (ball, false)]);
        }
    }
    Some(roots)
}
