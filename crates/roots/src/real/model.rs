//! Short Taylor series that stand for a polynomial on a span, with proven errors.
//!
//! Both constructions run Horner's rule on series in t, where x = centre + t * radius. An error is
//! measured by the sum of the absolute values of its coefficients, which bounds it on [-1, 1] and
//! grows by at most the factor centre + radius with each step.

use poly_core::work::checkpoint;
use rug::{Assign, Integer};

use super::span::Span;
use super::terms::{Terms, Window};
use crate::arithmetic::pow2;

/// The length of a series in doubles.
const LENGTH: usize = 32;

/// A model in doubles leaves out the terms that are this many bits below the largest.
pub(super) const WINDOW_BITS: u64 = 84;

/// A model made from integers stands this many bits above its error.
const CLEAR_BITS: f64 = 56.0;

/// A polynomial q(t) close to F(t) = C p(±x) / x^k on a span, for some C > 0 and k.
pub(super) struct Model {
    pub coeffs: Vec<f64>,
    /// A bound on |q - F| on [-1, 1].
    pub error: f64,
    /// A bound on |q' - F'| on [-1, 1].
    pub slope_error: f64,
}

impl Model {
    /// The span must be short enough in bits for its centre to be a double.
    pub fn in_doubles(terms: &Terms, window: &Window, span: &Span, negative: bool) -> Self {
        // x = 2^scale (centre + t * radius), with the centre in [1, 2).
        let bits = i64::from(span.start.significant_bits());
        debug_assert!(bits < 52);
        let (radius, scale) = (pow2(-bits), span.exponent + bits - 1);
        let centre = (2.0 * span.start.to_f64() + 1.0) * radius;
        let reach = centre + radius;
        let exponent = |i: usize| terms.floats[i].1 + scale * (i - window.low) as i64;

        let (mut series, mut unit) = ([0.0_f64; LENGTH], exponent(window.high));
        let (mut norm, mut error, mut slope_error) = (0.0, 0.0, 0.0);
        for i in (window.low..=window.high).rev() {
            let sign = if negative && i % 2 == 1 { -1.0 } else { 1.0 };
            let term = sign * terms.floats[i].0 * pow2(exponent(i) - unit);
            // Two roundings of each product, the cut of the coefficient and its addition, and the
            // power of t that does not fit. The margin covers underflow.
            let fresh = f64::EPSILON * (1.01 * norm * reach + 1.51 * term.abs())
                + series[LENGTH - 1].abs() * radius;
            slope_error = slope_error * reach + (error * radius + LENGTH as f64 * fresh);
            error = error * reach + fresh;
            norm = advance(&mut series, centre, radius, term);
            if error > pow2(200) {
                series = series.map(|c| c * pow2(-200));
                [norm, error, slope_error] = [norm, error, slope_error].map(|v| v * pow2(-200));
                unit += 200;
            }
        }
        let count = terms.exact.len() as f64;
        let outside = count * pow2(window.floor.ceil() as i64 + 1 - unit);
        Self {
            coeffs: series.into(),
            error: 1.01 * (error + outside),
            slope_error: 1.01 * (slope_error + count * outside),
        }
    }

    /// A model that is as good as doubles can hold, and the precision that it took.
    pub fn in_integers(terms: &Terms, span: &Span, negative: bool, least: u64) -> (Self, u64) {
        let mut precision = least;
        loop {
            let (series, error) = expand(terms, span, negative, precision);
            let top = series.iter().map(Integer::significant_bits).max();
            let top = i64::from(top.unwrap_or(0));
            let clear = top as f64 - error.log2();
            if clear < CLEAR_BITS {
                let missing = (CLEAR_BITS - clear) as u64 + 16;
                precision += if clear > 2.0 { missing } else { precision };
                continue;
            }
            let coeffs: Vec<_> = (series.iter().map(Integer::to_f64_exp))
                .map(|(m, e)| m * pow2(i64::from(e) - top))
                .collect();
            let error = error * pow2((-top).max(-900));
            let cuts = coeffs.iter().map(|c| 1.01 * f64::EPSILON * c.abs());
            let slope_cuts = cuts.clone().enumerate().map(|(j, cut)| j as f64 * cut);
            let model = Self {
                error: error + cuts.sum::<f64>(),
                slope_error: error * terms.exact.len() as f64 + slope_cuts.sum::<f64>(),
                coeffs,
            };
            let spare = ((clear - CLEAR_BITS) as u64).saturating_sub(16);
            return (model, precision - spare.min(precision / 4));
        }
    }
}

/// Multiplies by `centre + t * radius` and adds `term`. Returns the norm of the result.
#[inline]
fn advance(series: &mut [f64; LENGTH], centre: f64, radius: f64, term: f64) -> f64 {
    let old = *series;
    series[0] = centre * old[0] + term;
    for j in 1..LENGTH {
        series[j] = centre * old[j] + radius * old[j - 1];
    }
    let mut lanes = [0.0; 4];
    for chunk in series.as_chunks::<4>().0 {
        for (lane, c) in lanes.iter_mut().zip(chunk) {
            *lane += c.abs();
        }
    }
    lanes.iter().sum()
}

/// The series in fixed point, `precision` bits below the largest term, and its error in units.
///
/// The unit follows the weight that later steps give to an error, so each step adds a few units
/// of the result, and powers of t are dropped as soon as they fall to one unit.
fn expand(terms: &Terms, span: &Span, negative: bool, precision: u64) -> (Vec<Integer>, f64) {
    let window = terms.window(span, precision);
    let [_, far] = span.logs();
    // x = (centre + t) * 2^(exponent - 1).
    let centre = Integer::from(&span.start << 1u32) + 1u32;
    let word = centre.to_u64();
    let times_centre = |c: &mut Integer| match word {
        Some(word) => *c *= word,
        None => *c *= &centre,
    };
    let unit = |i: usize| (window.floor - (i - window.low) as f64 * far).floor() as i64;
    let (mut series, mut scratch) = (vec![Integer::new()], Integer::new());
    // The series carries `excess` bits below its unit, and sheds them a word at a time.
    let (mut roundings, mut excess) = (0, 0);
    for i in (window.low..=window.high).rev() {
        checkpoint();
        series.push(Integer::new());
        for j in (1..series.len()).rev() {
            let (lower, upper) = series.split_at_mut(j);
            times_centre(&mut upper[0]);
            upper[0] += &lower[j - 1];
        }
        times_centre(&mut series[0]);
        excess += unit(i) - unit(i + 1) - (span.exponent - 1);
        if excess >= 64 || i == window.low {
            series.iter_mut().for_each(|c| *c >>= excess as isize);
            excess = 0;
        }
        scratch.assign(&terms.exact[i] >> (unit(i) - excess) as isize);
        if negative && i % 2 == 1 {
            series[0] -= &scratch;
        } else {
            series[0] += &scratch;
        }
        // One unit for each shift, and two for the new power of t, whenever it is dropped.
        roundings += series.len() + 3;
        while let [_, .., last] = &series[..]
            && i64::from(last.significant_bits()) <= excess + 1
        {
            series.pop();
        }
    }
    // A unit of any step, and a term outside the window, weigh under four units of the last step.
    (series, 4.0 * (roundings + terms.exact.len()) as f64)
}
