//! The roots in y of h(α, y), where α is an isolated root.

use poly_core::UniPoly;

use crate::Root;
use crate::arithmetic::{Ball, Evaluator, Powers, Size};
use crate::complex::Swarm;

/// The bits that the first attempt allows for cancellation.
const FIRST_GUARD: u64 = 56;

/// A polynomial in y whose coefficients are polynomials in x.
#[derive(Debug)]
pub struct Fibre {
    coeffs: Vec<Evaluator>,
}

impl Fibre {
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
    pub fn roots_above(&self, x: &mut Root, bits: u64) -> Vec<(Ball, bool)> {
        if self.coeffs.len() < 2 {
            return Vec::new();
        }
        let mut guard = FIRST_GUARD;
        loop {
            let precision = bits + guard + 16;
            let coeffs = self.above(&x.ball(bits + guard), precision);
            if let Some(roots) = ball_roots(&coeffs, x.is_real(), bits, precision) {
                return roots;
            }
            guard = (2 * guard).max(guard + bits / 8);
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
    for mut disc in Swarm::new(coeffs, None).settle(coeffs, precision)? {
        if !disc.refine(coeffs, bits + 2, precision) {
            return None;
        }
        let mut ball = disc.ball;
        let height = Size::of(&ball.im).shifted(ball.exponent);
        if !real {
            roots.push((ball, false));
        } else if height <= ball.radius.shifted(1) {
            // The conjugate is a root too, nearer than any other root can be: it is this one.
            ball.im = 0.into();
            roots.push((ball, true));
        } else if ball.im.is_positive() {
            roots.extend([(ball.clone().conjugate(), false), (ball, false)]);
        }
    }
    Some(roots)
}
