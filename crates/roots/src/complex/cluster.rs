//! A short cut into clusters. Seen from outside, k close roots are one root of multiplicity k, and
//! the iteration gains about 3 / k bits a sweep on them.
//!
//! Their centre is near a simple root of the derivative of order k - 1, where Newton's method
//! converges quadratically. Taylor's polynomial of degree k there has roots near theirs, at all
//! scales at once. Nothing here takes part in a proof.

use poly_core::work::{self, checkpoint};

use super::doubles::rough_roots;
use super::nodes::Nodes;
use super::{Refine, Target};
use crate::arithmetic::{Ball, Wide};

/// A cluster is 2^this times farther from the other points than it is wide.
const SEPARATION_BITS: i64 = 3;

/// A contraction must gain this many bits, so that it never undoes the iteration's work for long.
const LEAST_GAIN: f64 = 2.0;

/// The centre is found to this many bits of the roots' mean distance from it.
const CENTRE_BITS: f64 = 16.0;

/// The bits of a Taylor coefficient that doubles can use.
const COEFFICIENT_BITS: f64 = 56.0;

/// Of the points that have no close neighbour, about this many are looked at. They show the large
/// clusters, and the iteration soon brings the points of a small one close together.
const SAMPLES: usize = 16;

/// The least clusters around the `open` points, smallest first, each as ascending indices. Each point
/// comes with whether it has a close neighbour.
pub(super) fn clusters(nodes: &Nodes, open: &[(usize, bool)]) -> Vec<Vec<usize>> {
    let around = |i: usize| {
        checkpoint();
        let all = 0..nodes.points.len();
        let logs: Vec<_> = all.clone().map(|j| nodes.offset(i, j).exponent).collect();
        let mut reach = all.clone().filter(|&j| j != i).map(|j| logs[j]).min()?;
        let beyond = |reach| {
            logs.iter()
                .filter(move |&&log| reach < log && log <= reach + SEPARATION_BITS)
        };
        while let Some(&next) = beyond(reach).max() {
            reach = next;
        }
        Some(all.filter(|&j| logs[j] <= reach).collect())
    };
    let mut found: Vec<Vec<usize>> = Vec::new();
    let stride = (open.len() / SAMPLES).max(1);
    let sample = (open.iter().enumerate()).filter(|(k, point)| point.1 || k % stride == 0);
    for members in sample.filter_map(|(_, point)| around(point.0)) {
        if !found.contains(&members) {
            found.push(members);
        }
    }
    found.sort_by_key(Vec::len);
    found
}

/// New places for the moving `members`, if they surround as many roots that lie much closer.
pub(super) fn contract(
    p: &impl Target,
    lead: Wide,
    nodes: &Nodes,
    members: &[usize],
    refine: &mut Refine<'_>,
) -> Option<Vec<(usize, Ball)>> {
    let (moving, rest) = members.split_at(members.partition_point(|&j| j < nodes.moving));
    let (twins, real) = rest.split_at(rest.partition_point(|&j| j < nodes.first_real()));
    let on_axis = !rest.is_empty();
    if on_axis
        && !twins
            .iter()
            .map(|j| j - nodes.moving)
            .eq(moving.iter().copied())
    {
        return None;
    }
    let (i, size) = (members[0], members.len());
    let offsets: Vec<_> = members.iter().map(|&j| nodes.offset(j, i)).collect();
    let mean =
        offsets.iter().fold(Wide::ZERO, |sum, &w| sum + w) * Wide::new(1.0 / size as f64, 0.0, 0);
    let width = (offsets.iter().map(|&w| (w - mean).abs().log2())).fold(f64::MIN, f64::max);
    let mut centre = nodes.points[i].clone().add(Ball::near(mean), Ball::EXACT);
    if on_axis {
        centre.im = 0.into();
    }
    let outside = (0..nodes.points.len()).filter(|j| members.binary_search(j).is_err());
    let top = outside.fold(lead, |product, j| product * nodes.offset(i, j));
    let (centre, coeffs) = expand(p, size, centre, width, top.abs().log2())?;

    let bits = (centre.wide().exponent - centre.exponent).max(0) as u64;
    let offset = |&j: &usize| {
        refine(j - nodes.first_real(), bits + 64)
            .offset(&centre)
            .wide()
    };
    let real: Vec<_> = real.iter().map(offset).collect();
    let roots = rough_roots(&coeffs, on_axis.then_some(&real));
    let is_inside = |w: &Wide| w.abs().log2() < width - LEAST_GAIN;
    let place = |(&i, &w): (_, &Wide)| (i, centre.clone().add(Ball::near(w), Ball::EXACT));
    (roots.iter().all(is_inside)).then(|| moving.iter().zip(&roots).map(place).collect())
}

/// The centre of `size` roots within 2^`width` of `centre`, and Taylor's polynomial there, whose last
/// coefficient should be about 2^`top`. None if the roots are not well inside that distance.
fn expand(
    p: &impl Target,
    size: usize,
    mut centre: Ball,
    width: f64,
    mut top: f64,
) -> Option<(Ball, Vec<Wide>)> {
    let (before, last, k) = (p.derived(size - 1), p.derived(size), size as f64);
    let mut stride = width;
    // log2 of the geometric mean of the distances from the centre to the roots.
    let radius = loop {
        let bits = 2.0 * (width - stride).max(0.0) + 48.0;
        let (unit, precision) = (width - bits, bits as u64 + 16);
        centre = centre.odd_multiple_of(unit as i64);
        let slope = last.value_within(&centre, top - bits)?;
        top = slope.upper().log2();
        let slope = slope.mul(&Ball::point(size.into(), 0), precision);
        let step = before
            .value_within(&centre, top + unit)?
            .div(&slope, precision)?;
        // A wrong count shows as linear convergence.
        let length = step.upper().log2().max(unit);
        if length > stride - if stride == width { 0.0 } else { 1.5 } {
            return None;
        }
        (centre, stride) = (centre.offset(&step).odd_multiple_of(unit as i64), length);
        let floor = top + k * (stride + CENTRE_BITS).min(width - LEAST_GAIN);
        let value = p.value_within(&centre, floor - 2.0)?.lower().log2();
        if value > floor {
            break (value - top) / k;
        }
    };
    if radius > width - LEAST_GAIN {
        return None;
    }
    // The Newton polygon lies above the chord from the first coefficient to the last.
    let coeffs = work::map(size + 1, 400 * p.degree() as u64, |j| {
        let tolerance = top + (size - j) as f64 * radius - COEFFICIENT_BITS;
        Some(p.derived(j).value_within(&centre, tolerance)?.wide())
    });
    let coeffs = coeffs.into_iter().collect::<Option<Vec<_>>>()?;
    (!coeffs[size].is_zero()).then_some((centre, coeffs))
}
