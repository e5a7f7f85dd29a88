//! Complex roots.
//!
//! The proof is one inequality. A polynomial of degree n has a root within n |p(z) / p'(z)| of any
//! z, so n such discs that are disjoint hold one root each ([`disc`]).
//!
//! The points come from the Ehrlich-Aberth iteration, always in doubles: first on the coefficients
//! ([`doubles`]), then on the values at the points so far ([`secular`]), with a short cut into
//! clusters ([`cluster`]). None of that is known to converge. If it stalls, a subdivision of the
//! plane takes over, which is slow and certain ([`squares`]).

mod aberth;
mod cluster;
mod disc;
mod doubles;
mod nodes;
mod secular;
mod squares;
mod start;
mod target;

use crate::arithmetic::Ball;
use aberth::Aberth;
pub(crate) use disc::Disc;
pub(crate) use nodes::Nodes;
pub(crate) use target::Target;

/// Gives the real root with an index, to a number of bits.
type Refine<'a> = dyn FnMut(usize, u64) -> Ball + 'a;

/// The iteration has stalled after this many rounds, and two for each root, that isolate no more.
const PATIENCE: usize = 100;

/// A disc for each root, unless the coefficients are too wide.
pub(crate) fn isolate_all(p: &impl Target) -> Option<Vec<Disc>> {
    let none = &mut |_, _| unreachable!("no real root is given");
    Aberth::new(p, None).isolate(PATIENCE + 2 * p.degree(), none)
}

/// The same for balls as coefficients, of which the first and the last stand for numbers that are
/// not zero.
pub(crate) fn isolate_balls(coeffs: &Vec<Ball>, precision: u64) -> Option<Vec<Disc>> {
    let is_sharp = |ball: &Ball| ball.accuracy() >= 12;
    match &coeffs[..] {
        [first, .., last] if !is_sharp(first) || !is_sharp(last) => None,
        [constant, lead] => Some(vec![Disc::only(constant.div(lead, precision)?.neg())]),
        _ => isolate_all(coeffs),
    }
}

/// A disc for each root above the axis, given all the `real` roots of a real polynomial.
pub(crate) fn isolate_upper(
    p: &impl Target,
    real: Vec<Ball>,
    refine: &mut Refine<'_>,
) -> Option<Vec<Disc>> {
    Aberth::new(p, Some(real)).isolate(PATIENCE + 2 * p.degree(), refine)
}

#[cfg(test)]
mod tests {
    use poly_core::UniPoly;

    use super::*;
    use crate::arithmetic::Evaluator;
    use crate::isolate::isolate;

    /// With no patience at all, subdivision does whatever doubles leave.
    #[test]
    fn subdivision_agrees_with_the_iteration() {
        for text in [
            "(10^24*(x - 1)^2 + 1) * (10^36*(x - 1)^2 + 1)",
            "(10^40*(3*x - 1)^3 - 2) * (x + 5)",
            "10^30*(x^2 + x + 7)^2 + x",
        ] {
            let p = Evaluator::new(text.parse::<UniPoly>().unwrap());
            let mut real = isolate(p.poly(), true);
            let balls = real.iter_mut().map(|root| root.ball(53)).collect();
            let refine = &mut |i: usize, bits| real[i].ball(bits);
            let upper = Aberth::new(&p, Some(balls)).isolate(0, refine).unwrap();
            let all = Aberth::new(&p, None).isolate(0, refine).unwrap();
            assert_eq!(
                (all.len(), 2 * upper.len() + real.len()),
                (p.degree(), p.degree())
            );
            let expected = isolate_all(&p).unwrap();
            for disc in all.iter().chain(&upper) {
                let met = expected
                    .iter()
                    .filter(|other| !other.ball.is_disjoint(&disc.ball));
                assert_eq!(met.count(), 1, "{text}");
            }
        }
    }
}
