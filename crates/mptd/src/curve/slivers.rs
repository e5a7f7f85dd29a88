//! The values of x at which a curve is cut, each inside a sliver far thinner than a pixel.

use mptd_roots::{Root, real_roots};
use poly_core::{BiPoly, Rational, UniPoly};

use super::strip::Column;
use super::{Layer, Window, fraction, log2};
use crate::solve::{specialise, vanishing_at};

/// A sliver is about 2^-this of the distance to the next cut.
const THINNESS: i64 = 15;

/// A part of the window's height that is too short to see.
const UNSEEN: f64 = 1.0 / 4096.0;

/// Disjoint closed intervals around the cuts, from the left side of the window to the right.
pub(super) fn slivers(layer: &Layer, sides: &[Rational; 2]) -> Vec<[Rational; 2]> {
    let mut cuts = real_roots(&cut_polynomial(layer, sides)).unwrap_or_default();
    let side = |x| cuts.iter().position(|cut| cut.exact() == Some(x));
    let [first, last] = sides.each_ref().map(|x| side(x).expect("a side is a cut"));
    let cuts = &mut cuts[first..=last];
    cuts.iter_mut().for_each(|cut| cut.refine(32));
    let gaps: Vec<_> = (cuts.array_windows())
        .map(|[a, b]| log2(&(b.center().0 - b.radius() - a.center().0 - a.radius())))
        .collect();
    (cuts.iter_mut().enumerate())
        .map(|(i, cut)| {
            let beside = &gaps[i.saturating_sub(1)..(i + 1).min(gaps.len())];
            around(cut, beside.iter().min().unwrap_or(&0) - THINNESS)
        })
        .collect()
}

/// Vanishes at the sides of the window, at asymptotes, and where a branch turns or meets another.
fn cut_polynomial(layer: &Layer, sides: &[Rational; 2]) -> UniPoly {
    let turns = layer.turns.iter().flat_map(|turn| &turn.1);
    (sides.iter().map(vanishing_at))
        .chain(layer.rest.initial().cloned())
        .chain(turns.map(|part| part.1.clone()))
        .fold(UniPoly::one(), |product, factor| product * factor)
}

/// Multiples of 2^`exponent` on each side of `cut`, a few steps away.
fn around(cut: &mut Root, exponent: i64) -> [Rational; 2] {
    cut.refine((log2(&cut.center().0) + 4 - exponent).max(0) as u32);
    let below = (cut.center().0 >> exponent as isize).floor();
    [-1, 2].map(|step: i32| (below.clone() + step) << exponent as isize)
}

/// The curve inside a sliver, as vertical segments.
///
/// The heights that it reaches there form intervals, which end where it crosses a side of the
/// sliver or where its derivative in x vanishes: at one of `turns`. One test settles each interval.
pub(super) fn segments(
    [curve, transposed]: [&BiPoly; 2],
    sliver: &[Rational; 2],
    turns: &[[f64; 2]],
    window: &Window,
) -> Vec<Vec<[f64; 2]>> {
    let across = fraction(&sliver[0], &window[0]).midpoint(fraction(&sliver[1], &window[0]));
    let nearby = turns
        .iter()
        .filter(|turn| (turn[0] - across).abs() < UNSEEN);
    let sides = sliver
        .iter()
        .flat_map(|x| Column::new(curve, x.clone(), window).heights);
    let ends = nearby.map(|turn| turn[1]).chain(sides).chain([0.0, 1.0]);
    let mut ends: Vec<_> = ends.map(|t| t.clamp(0.0, 1.0)).collect();
    ends.sort_by(f64::total_cmp);
    let [bottom, top] = &window[1];
    let is_reached = |&&[a, b]: &&[f64; 2]| {
        let t = Rational::from((a.midpoint(b) * 65536.0) as u32) >> 16u32;
        let row = specialise(
            transposed.coeffs(),
            &(t * Rational::from(top - bottom) + bottom),
        );
        let mut roots = real_roots(&row).unwrap_or_default();
        roots.iter_mut().any(|root| lies_in(root, sliver))
    };
    (ends.array_windows())
        .filter(|[a, b]| b - a > UNSEEN)
        .filter(is_reached)
        .map(|ends| ends.map(|t| [across, t]).to_vec())
        .collect()
}

/// Ends, because a root that equals an end is known exactly.
fn lies_in(root: &mut Root, [left, right]: &[Rational; 2]) -> bool {
    let mut bits = 32;
    loop {
        let (centre, radius) = (root.center().0, root.radius());
        let (low, high) = (centre.clone() - &radius, centre + radius);
        if high < *left || *right < low {
            return false;
        } else if *left <= low && high <= *right {
            return true;
        }
        root.refine(bits);
        bits *= 2;
    }
}
