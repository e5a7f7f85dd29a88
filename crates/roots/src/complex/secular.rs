//! The Ehrlich-Aberth iteration on the secular equation, after Bini and Robol.
//!
//! With Weierstrass's corrections a at the points b, p(z) is a constant times
//!
//! ```text
//! (1 + Σ a / (z - b)) Π (z - b).
//! ```
//!
//! Near the roots this form loses few bits where the coefficients lose thousands. So one precise
//! value at each point pays for many sweeps in doubles. Real roots have no correction, and drop out.

use std::ops::Range;

use poly_core::work::{self, checkpoint};

use super::doubles::pull;
use super::nodes::Nodes;
use crate::arithmetic::{Size, Wide, pow2};

/// A round ends after this many sweeps, converged or not.
const SWEEPS: usize = 100;

/// A sum that is this many bits below its terms is noise.
const NOISE_BITS: i64 = 46;

/// The points that are close to one point, and its offset from each.
type Close<'a> = &'a [(usize, Wide)];

/// By how much each moving point should move. Those that are not `active` stay.
pub(super) fn shifts(
    nodes: &Nodes,
    weights: &[Wide],
    close: &[Close<'_>],
    mut active: Vec<usize>,
) -> Vec<Wide> {
    let count = nodes.first_real();
    let mirrors = weights.iter().map(|weight| weight.conjugate());
    let weights: Vec<_> = weights.iter().copied().chain(mirrors).take(count).collect();
    let anchors = &nodes.rough[..count];
    let close = |i: usize| &close[i][..close[i].partition_point(|other| other.0 < count)];
    let (mut shifts, mut places) = (vec![Wide::ZERO; count], anchors.to_vec());
    for _ in 0..SWEEPS {
        let ratios = work::map(active.len(), 4 * count as u64, |k| {
            let i = active[k];
            logarithmic_derivative(anchors, &weights, i, shifts[i], close(i))
        });
        let mut ratios = ratios.into_iter();
        active.retain(|&i| {
            checkpoint();
            let Some(ratio) = ratios.next().flatten() else {
                return false;
            };
            let far = runs(count, i, close(i)).map(|run| pull(places[i], &places[run]));
            let near = (close(i).iter()).map(|&(j, gap)| (gap + (shifts[i] - shifts[j])).recip());
            let step = far.chain(near).fold(ratio, |rest, w| rest - w).recip();
            shifts[i] = shifts[i] - step;
            places[i] = anchors[i] + shifts[i];
            if nodes.mirrored {
                let twin = nodes.moving + i;
                (shifts[twin], places[twin]) = (shifts[i].conjugate(), places[i].conjugate());
            }
            step.exponent > shifts[i].exponent - NOISE_BITS
        });
        if active.is_empty() {
            break;
        }
    }
    shifts
}

/// The indices below `count`, but for `i` and those that are close to it.
fn runs(count: usize, i: usize, close: Close<'_>) -> impl Iterator<Item = Range<usize>> {
    let (before, after) = close.split_at(close.partition_point(|other| other.0 < i));
    let index = |other: &(usize, Wide)| other.0;
    let ends = (before.iter().map(index).chain([i])).chain(after.iter().map(index).chain([count]));
    let runs = ends.scan(0, |start, end| Some(std::mem::replace(start, end + 1)..end));
    runs.filter(|run| !run.is_empty())
}

/// p'(z) / p(z) at `shift` from point `i`, or None when p(z) is lost in the rounding.
fn logarithmic_derivative(
    anchors: &[Wide],
    weights: &[Wide],
    i: usize,
    shift: Wide,
    close: Close<'_>,
) -> Option<Wide> {
    // Over the other points, with r = 1 / (z - b): the sums of r, a r, a r^2 and |a r|.
    let z = anchors[i] + shift;
    let ([mut poles, mut first, mut second], mut bulk) = ([(0.0, 0.0); 3], 1.0);
    let times = |a: (f64, f64), b: (f64, f64)| (a.0 * b.0 - a.1 * b.1, a.0 * b.1 + a.1 * b.0);
    let plus = |a: (f64, f64), b: (f64, f64)| (a.0 + b.0, a.1 + b.1);
    for run in runs(anchors.len(), i, close) {
        for (&b, a) in anchors[run.clone()].iter().zip(&weights[run]) {
            let ([dx, dy], scale) = z.gap(b);
            let inverse = 1.0 / (dx * dx + dy * dy);
            let u = inverse * pow2(z.exponent - scale);
            let v = inverse * pow2((a.exponent - scale).min(800));
            let (r, term) = ((dx * u, -dy * u), times((a.re, a.im), (dx * v, -dy * v)));
            (poles, first) = (plus(poles, r), plus(first, term));
            second = plus(second, times(term, r));
            bulk += term.0.abs() + term.1.abs();
        }
    }
    let wide = |(re, im), exponent| Wide::new(re, im, exponent);
    let (mut poles, mut second) = (wide(poles, -z.exponent), wide(second, -z.exponent));
    let mut first = wide(first, 0);
    let mut bulk = Size::new(bulk.min(f64::MAX), 0);
    for &(j, gap) in close {
        let r = (gap + shift).recip();
        let term = weights[j] * r;
        (poles, first, second) = (poles + r, first + term, second + term * r);
        bulk = bulk + term.abs();
    }
    // The secular function times z - b for point i, which takes its pole away.
    let first = first + Wide::ONE;
    let value = shift * first + weights[i];
    let noise = (shift.abs() * bulk + weights[i].abs()).shifted(-NOISE_BITS);
    (!value.is_zero() && value.abs() > noise)
        .then(|| (first - shift * second) * value.recip() + poles)
}
