//! A Taylor shift to the centre of an octave where many bits cancel.
//!
//! Each model in integers pays for the cancellation again. After one exact shift, few bits cancel
//! near the centre, and doubles do most of the rest.

use poly_core::UniPoly;
use rug::Integer;

use super::span::Span;
use super::terms::Terms;
use super::{Dyadic, FIRST_PRECISION, Place, Task, isolate_below};
use crate::arithmetic::{Ball, Evaluator};

/// The most shifts in a row. Each gains only a bit or two on a tight cluster.
pub(super) const LEVELS: u32 = 4;

/// With fewer spans open than this, the cancellation is local.
const LEAST_OPEN: usize = 8;

/// Whether a shift costs far less than the models for the `open` spans of an `octave`.
pub(super) fn pays(p: &Evaluator, terms: &Terms, octave: &Span, open: &[Task]) -> bool {
    if open.len() < LEAST_OPEN {
        return false;
    }
    let Task { span, negative, .. } = &open[open.len() / 2];
    let (point, mut loss) = (centre(span, *negative), 0);
    Dyadic::new(point.re, point.exponent).value(p, 1, &mut loss);
    let (precision, degree) = (FIRST_PRECISION + loss, p.degree() as u64);
    let window = terms.window(span, precision);
    let width = (window.high - window.low) as u64;
    // In additions of words, with those that a call costs.
    let model = width * width.min(precision / 5) * (40 + precision / 32);
    let bits = u64::from(p.poly().bits()) + degree * (octave.exponent.unsigned_abs() + 2);
    let shift = (degree * degree / 2).saturating_mul(20 + bits / 64);
    shift < open.len() as u64 * model / 2
}

fn centre(span: &Span, negative: bool) -> Ball {
    let middle = Integer::from(&span.start << 1u32) + 1u32;
    Ball::point(if negative { -middle } else { middle }, span.exponent - 1)
}

/// The roots in a `span` or in its mirror image, with the end that is nearer to zero.
pub(super) fn isolate(
    p: &Evaluator,
    span: &Span,
    negative: bool,
    levels: u32,
) -> Option<Vec<Place>> {
    // x is the centre plus t in its units, for t between -1 and 1.
    let centre = centre(span, negative);
    let (q, mut places) = (p.shifted(&centre), Vec::new());
    for t in [0, if negative { 1 } else { -1 }] {
        if q.evaluate(&t.into()) == 0 {
            places.push(Place::At(Dyadic::new(t.into(), 0)));
        }
    }
    let has_zero = q.coeffs()[0].is_zero();
    let q = Evaluator::new(UniPoly::new(q.into_coeffs().split_off(has_zero.into())));
    places.extend(isolate_below(&q, &[false, true], 0, levels)?);
    let back = |place| match place {
        Place::At(t) => Place::At(t.moved(&centre)),
        Place::Within(bracket) => Place::Within(bracket.moved(&centre, has_zero)),
    };
    Some(places.into_iter().map(back).collect())
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::isolate::vanishing_at;

    /// The roots are multiples of 1/48, so some are the centre or an end, and others not dyadic.
    #[test]
    fn a_shift_finds_the_roots_of_its_span() {
        for seed in poly_core::internal::seeds(200) {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let (exponent, negative) = (rng.i64(-9..9), rng.bool());
            let root = |k: i32| Rational::from((k, 48)) << exponent as isize;
            let steps = Vec::from_iter(
                (40..110).filter(|k| rng.u8(..) < [128, 64][usize::from(k % 24 > 0)]),
            );
            let sign = if negative { -1 } else { 1 };
            let lines = steps.iter().map(|k| vanishing_at(&root(sign * k)));
            let p = Evaluator::new(lines.fold(UniPoly::one(), |p, line| p * line));
            let span = Span {
                start: 1.into(),
                exponent,
            };
            let places = isolate(&p, &span, negative, 2).unwrap();
            let inside = steps.iter().filter(|k| (48..96).contains(*k));
            assert_eq!(places.len(), inside.clone().count(), "seed {seed}");
            let ends = places.into_iter().map(|place| match place {
                Place::Within(mut bracket) => match bracket.refine(&p, 90) {
                    Ok(()) => bracket.ends(),
                    Err(hit) => [(); 2].map(|()| hit.clone().into_rational()),
                },
                Place::At(point) => [(); 2].map(|()| point.clone().into_rational()),
            });
            let ends = Vec::from_iter(ends);
            for x in inside.map(|k| root(sign * k)) {
                assert!(ends.iter().any(|[a, b]| *a <= x && x <= *b), "seed {seed}");
            }
        }
    }
}
