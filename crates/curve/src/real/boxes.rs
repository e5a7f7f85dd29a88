//! An isolating box around each real critical point, which the curve leaves only through its two
//! sides.
//!
//! If n roots meet at (a, b) and the n-th term of the Taylor series of g(a, y) dominates all
//! others on a circle, then b is the only root inside (Rouché). That gives the bottom and the top.
//! The same test with n = 0, along those two lines, gives the width. The roots that go to infinity
//! at an asymptote meet at y = 0 in y^deg g(x, 1/y), and are isolated in the same way.

use std::f64::consts::{LOG2_10, LOG10_2};

use mptd_roots::Root;
use mptd_roots::internal::{Number, PointSet};
use poly_core::internal::taylor_shift;
use poly_core::{BiPoly, Integer, Rational};

use super::cuts::{Event, approximation};
use crate::critical::Class;
use crate::integers::{log2, power_of_two, rounded, values};

/// The first accuracies: bits of the fibre's coefficients, digits of the points, and bits of x
/// beyond those that tell it from the next event.
const FIBRE_BITS: i64 = 128;
const POINT_DIGITS: u32 = 12;
const WIDTH_BITS: i64 = 24;

/// The isolating boxes of the critical points at an event.
pub struct IsolatingBoxes {
    pub x: Root,
    /// x in decimal, with enough digits to tell it from the other events.
    pub written: Number,
    /// The real critical points, ascending: the index of the class, and y.
    pub points: Vec<(usize, Number)>,
    /// The bottom and top of each point's box. At an asymptote, a y below all finite points of
    /// the fibre comes first, and one above them last.
    pub levels: Vec<Rational>,
    /// Within 2^`width` of x the curve meets none of the `levels`.
    pub width: i64,
    /// Within 2^(`gap` + 1) of x there is no other event.
    pub gap: i64,
}

fn bits(n: &Integer) -> i64 {
    n.significant_bits().into()
}

/// An r ≤ `most` for which term `n` of a series dominates, on the circle of radius 2^r, all other
/// terms and an error of 2^`noise` together. It is nearly the greatest that the higher terms allow.
fn radius(series: &[Integer], n: usize, most: i64, noise: Option<i64>) -> Option<i64> {
    let least = Some(bits(&series[n]) - 1).filter(|&least| least >= 0)?;
    let terms = series.iter().enumerate().filter(|(_, c)| !c.is_zero());
    let terms = terms.map(|(j, c)| (j as i64 - n as i64, least - bits(c)));
    // A term k places away is at most 4^-k of term n, so each side sums to a third of it.
    let higher = terms.clone().filter(|term| term.0 > 0);
    let r = higher.fold(most, |r, (k, room)| r.min(room.div_euclid(k) - 2));
    let mut lower = terms.filter(|term| term.0 < 0);
    let is_quiet = noise.is_none_or(|noise| noise + 2 <= least + n as i64 * r);
    (is_quiet && lower.all(|(k, room)| k * (r - 2) <= room)).then_some(r)
}

/// The polynomial g(a, y) times a power of two, as integers with errors of at most 2^`errors`.
struct RoundedFibre {
    coeffs: Vec<Integer>,
    errors: Vec<i64>,
}

impl RoundedFibre {
    fn new(g: &BiPoly, x: &mut Root, precision: i64) -> Self {
        let near = approximation(x, -precision);
        let (degree, size) = (g.degree_x().unwrap_or(0) as i64, log2(&near).max(0) + 2);
        let excess = (bits(near.denom()) - 1) * degree - precision;
        let coeffs = values(g.coeffs(), &near).into_iter();
        // Each error is at most 1 for the rounding, plus the greatest slope of the coefficient.
        let error = |row: &[Integer]| {
            let terms = (0..).zip(row).map(|(i, c)| bits(c) + i * size);
            terms.max().unwrap_or(0) + 2 * i64::from((row.len() + 1).ilog2()) + 3
        };
        Self {
            coeffs: coeffs.map(|c| c >> excess as isize).collect(),
            errors: g.coeffs().iter().map(|row| error(row.coeffs())).collect(),
        }
    }

    /// log2 of a bound on the error of a value at any |y| ≤ 2^`size`.
    fn noise(&self, size: i64) -> i64 {
        let terms = (0..).zip(&self.errors).map(|(j, error)| error + j * size);
        terms.max().unwrap_or(0) + i64::from(self.errors.len().ilog2()) + 1
    }

    /// Bounds on a root of this `order`, which `y` gives to `digits` digits. They lie within
    /// 5/16 of the way to any other root, so the boxes of a fibre are disjoint.
    fn around(&self, y: &Number, digits: u32, order: usize) -> Option<[Rational; 2]> {
        let y = y.decimal.real_part();
        let unit = log2(&y) + 2 - (f64::from(digits) * LOG2_10) as i64;
        let centre = rounded(&y, unit);
        let (top, bottom) = (centre.numer(), centre.denom());
        let (scale, size) = (bits(bottom) - 1, log2(&centre).max(0) + 2);
        let series = taylor_shift(self.coeffs.clone(), top, bottom, self.coeffs.len());
        let noise = self.noise(size) + scale * (self.coeffs.len() as i64 - 1);
        let r = radius(&series, order, size - 1 + scale, Some(noise))? - scale;
        // The root is within 2^unit of the centre, and so inside the box.
        let (middle, half) = (rounded(&centre, r - 3), power_of_two(r - 2));
        (unit <= r - 4).then(|| [middle.clone() - &half, middle + half])
    }

    /// log2 of a bound on the finite roots, when the `lost` leading coefficients are zero.
    fn extent(&self, lost: usize) -> Option<i64> {
        let reversed = Vec::from_iter(self.coeffs.iter().rev().cloned());
        Some(1 - radius(&reversed, lost, 0, Some(self.noise(0)))?)
    }
}

impl IsolatingBoxes {
    /// `transposed` is g with its variables exchanged.
    pub fn new(
        [g, transposed]: [&BiPoly; 2],
        classes: &[Class],
        event: &Event,
        gap: i64,
        digits: u32,
    ) -> Self {
        let mut x = event.x.clone();
        let separating = ((log2(&x.center().0) + 3 - gap) as f64 * LOG10_2).ceil() as u32;
        let written = Number::root(&mut x, digits.max(separating));
        let (mut digits, mut precision, mut first) = (digits, FIBRE_BITS, None);
        let levels = loop {
            let mut points = Vec::new();
            for (class, fibre) in &event.fibres {
                points.extend(
                    fibre
                        .points(digits)
                        .into_iter()
                        .map(|p| (*class, p.coordinates[1].clone())),
                );
            }
            points.sort_by(|a, b| a.1.decimal.cmp_centres(&b.1.decimal));
            if (points.array_windows()).all(|[a, b]| a.1.decimal.is_disjoint(&b.1.decimal)) {
                first.get_or_insert_with(|| points.clone());
                if points.is_empty() && event.lost == 0 {
                    break Vec::new();
                }
                let fibre = RoundedFibre::new(g, &mut x, precision);
                let boxes = points.iter().map(|(class, y)| {
                    fibre.around(y, digits, classes[*class].ramification as usize)
                });
                if let Some(boxes) = boxes.collect::<Option<Vec<_>>>()
                    && let Some(levels) = with_asymptote(boxes.concat(), &fibre, event.lost)
                {
                    break levels;
                }
            }
            (digits, precision) = (POINT_DIGITS.max(2 * digits), 2 * precision);
        };
        let most = log2(&x.center().0).max(0) + 2;
        let widths = (levels.iter()).map(|y| width(transposed, y, &mut x, gap, most));
        Self {
            width: widths.min().unwrap_or(most),
            gap,
            points: first.unwrap_or_default(),
            x,
            written,
            levels,
        }
    }
}

fn with_asymptote(
    levels: Vec<Rational>,
    fibre: &RoundedFibre,
    lost: usize,
) -> Option<Vec<Rational>> {
    if lost == 0 {
        return Some(levels);
    }
    let sizes = levels.iter().map(|y| log2(y) + 2);
    let far = power_of_two(sizes.fold(fibre.extent(lost)?, i64::max));
    Some([vec![-far.clone()], levels, vec![far]].concat())
}

/// A w ≤ `most` such that the curve does not meet the line y = `level` within 2^w of `x`. It must
/// not do so at `x` itself.
fn width(transposed: &BiPoly, level: &Rational, x: &mut Root, gap: i64, most: i64) -> i64 {
    let (row, mut extra) = (values(transposed.coeffs(), level), WIDTH_BITS);
    loop {
        let near = approximation(x, gap - extra);
        let scale = bits(near.denom()) - 1;
        let series = taylor_shift(row.clone(), near.numer(), near.denom(), row.len());
        match radius(&series, 0, most + 1 + scale, None).map(|r| r - scale) {
            Some(r) if r > gap - extra => return r - 1,
            _ => extra *= 2,
        }
    }
}
