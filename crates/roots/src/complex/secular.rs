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

use poly_core::internal::{Floats, Level};
use poly_core::vectorised;
use poly_core::work::{self, checkpoint};

use super::doubles::pull;
use super::nodes::Nodes;
use crate::arithmetic::packed::{WideBlock, WideVector, sums, times};
use crate::arithmetic::{Size, Wide};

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
    let (mut shifts, mut places) = (vec![Wide::ZERO; count], WideBlock::pack(anchors));
    let equation = Equation {
        anchors,
        packed: [places.clone(), WideBlock::pack(&weights)],
        weights,
    };
    for _ in 0..SWEEPS {
        let ratios = work::map(active.len(), count as u64 / 2, |k| {
            let i = active[k];
            equation.logarithmic_derivative(i, shifts[i], close(i))
        });
        let mut ratios = ratios.into_iter();
        active.retain(|&i| {
            checkpoint();
            let Some(ratio) = ratios.next().flatten() else {
                return false;
            };
            let far =
                runs(count, i, close(i)).map(|run| pull(anchors[i] + shifts[i], &places, run));
            let near = (close(i).iter()).map(|&(j, gap)| (gap + (shifts[i] - shifts[j])).recip());
            let step = far.chain(near).fold(ratio, |rest, w| rest - w).recip();
            shifts[i] = shifts[i] - step;
            let place = anchors[i] + shifts[i];
            WideBlock::set(&mut places, i, place);
            if nodes.mirrored {
                let twin = nodes.moving + i;
                shifts[twin] = shifts[i].conjugate();
                WideBlock::set(&mut places, twin, place.conjugate());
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

/// The points b and the corrections a.
struct Equation<'a> {
    anchors: &'a [Wide],
    weights: Vec<Wide>,
    /// Both again, for the lanes.
    packed: [Vec<WideBlock>; 2],
}

impl Equation<'_> {
    /// With r = 1 / (z - b), the sums of r, a r, a r^2 and |a r| over a `run` of points far from z. The
    /// first and the third are in units of 1 / z.
    #[inline(always)]
    fn far_sums<F: Floats>(&self, f: F, z: Wide, run: Range<usize>) -> [f64; 7] {
        let ([anchors, weights], z) = (&self.packed, WideVector::splat(f, z));
        sums(
            f,
            run,
            #[inline(always)]
            |k| {
                let (a, ([dx, dy], scale)) = (weights[k].load(f), z.gap(anchors[k].load(f)));
                let (inverse, dy) = (f.splat(1.0) / (dx * dx + dy * dy), dy * -1.0);
                let u = inverse * (z.exponent - scale).exp2();
                let v = inverse * (a.exponent - scale).min(800.0).exp2();
                let (r, term) = ([dx * u, dy * u], times(a.parts, [dx * v, dy * v]));
                let ([re, im], bulk) = (times(term, r), term[0].abs() + term[1].abs());
                [r[0], r[1], term[0], term[1], re, im, bulk]
            },
        )
    }

    /// p'(z) / p(z) at `shift` from point `i`, or None when p(z) is lost in the rounding.
    fn logarithmic_derivative(&self, i: usize, shift: Wide, close: Close<'_>) -> Option<Wide> {
        let (weights, z) = (&self.weights, self.anchors[i] + shift);
        let ([mut poles, mut first, mut second], mut bulk) = ([Wide::ZERO; 3], Size::new(1.0, 0));
        for run in runs(weights.len(), i, close) {
            let far = vectorised!(Level::current(), |f| self.far_sums(f, z, run));
            poles = poles + Wide::new(far[0], far[1], -z.exponent);
            first = first + Wide::new(far[2], far[3], 0);
            second = second + Wide::new(far[4], far[5], -z.exponent);
            bulk = bulk + Size::new(far[6].min(f64::MAX), 0);
        }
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
}
