//! The Ehrlich-Aberth iteration in doubles: Newton's method on p divided by the other approximations.

use std::ops::Range;

use poly_core::internal::{Block, Floats, LANES, Level};
use poly_core::vectorised;
use poly_core::work::{self, checkpoint};

use super::start::starting_points;
use crate::arithmetic::packed::{WideBlock, sums, times};
use crate::arithmetic::{LANES_DEGREE, Wide, pow2};

/// The iteration ends after this many sweeps, converged or not.
const SWEEPS: usize = 200;

/// The roots, as far as doubles tell: all of them or, given the real ones, one of each conjugate pair.
pub(super) fn rough_roots(coeffs: &[Wide], real_roots: Option<&[Wide]>) -> Vec<Wide> {
    let mut points = starting_points(coeffs, real_roots);
    let count = points.len();
    if let Some(real_roots) = real_roots {
        points.extend(Vec::from_iter(points.iter().map(|z| z.conjugate())));
        points.extend(real_roots);
    }
    let (mut active, mut packed) = (Vec::from_iter(0..count), WideBlock::pack(&points));
    for _ in 0..SWEEPS {
        let moving = WideBlock::pack(&Vec::from_iter(active.iter().map(|&i| points[i])));
        let ratios = work::map(moving.len(), 4 * coeffs.len() as u64, |k| {
            logarithmic_derivatives(coeffs, &moving[k])
        });
        let mut ratios = ratios.into_iter().flatten();
        active.retain(|&i| {
            checkpoint();
            let Some(ratio) = ratios.next().flatten() else {
                return false;
            };
            let others = match points.len() < LANES_DEGREE {
                true => {
                    plain_pull(points[i], &points[..i]) + plain_pull(points[i], &points[i + 1..])
                }
                false => pull(points[i], &packed, 0..points.len()),
            };
            let step = (ratio - others).recip();
            let z = points[i] - step;
            if !z.is_zero() {
                points[i] = z;
                WideBlock::set(&mut packed, i, z);
                if real_roots.is_some() {
                    points[count + i] = z.conjugate();
                    WideBlock::set(&mut packed, count + i, z.conjugate());
                }
            }
            step.exponent > z.exponent - 48
        });
        if active.is_empty() {
            break;
        }
    }
    points.truncate(count);
    points
}

/// The sum of 1 / (z - w) over the `others`, but for any that equal z.
fn plain_pull(z: Wide, others: &[Wide]) -> Wide {
    let (mut re, mut im) = (0.0, 0.0);
    for w in others {
        let scale = pow2((w.exponent - z.exponent).clamp(-200, 200));
        let (dx, dy) = (z.re - w.re * scale, z.im - w.im * scale);
        let inverse = 1.0 / (dx * dx + dy * dy + pow2(-1000));
        (re, im) = (re + dx * inverse, im - dy * inverse);
    }
    Wide::new(re, im, -z.exponent)
}

/// The same over a `range` of the `others`, in the lanes.
pub(super) fn pull(z: Wide, others: &[WideBlock], range: Range<usize>) -> Wide {
    let [re, im] = vectorised!(Level::current(), |f| pull_in_lanes(f, z, others, range));
    Wide::new(-re, im, -z.exponent)
}

#[inline(always)]
fn pull_in_lanes<F: Floats>(f: F, z: Wide, others: &[WideBlock], range: Range<usize>) -> [f64; 2] {
    sums(
        f,
        range,
        #[inline(always)]
        |k| {
            let w = others[k].load(f);
            let scale = (w.exponent - z.exponent as f64)
                .min(200.0)
                .max(-200.0)
                .exp2();
            let (dx, dy) = (w.parts[0] * scale - z.re, w.parts[1] * scale - z.im);
            let inverse = f.splat(1.0) / (dx * dx + dy * dy + pow2(-1000));
            [dx * inverse, dy * inverse]
        },
    )
}

/// p'(z) / p(z) in each lane, or None when p(z) is lost in the rounding.
fn logarithmic_derivatives(coeffs: &[Wide], z: &WideBlock) -> [Option<Wide>; LANES] {
    let sums = vectorised!(Level::current(), |f| horner(f, coeffs, z));
    std::array::from_fn(|i| {
        let [a, b, c, d, majorant] = sums.each_ref().map(|sum| sum.0[i]);
        (a.abs() + b.abs() > 4.0 * f64::EPSILON * majorant)
            .then(|| Wide::new(c, d, -(z.exponent.0[i] as i64)) * Wide::new(a, b, 0).recip())
    })
}

/// The parts of p(z) and of 2^e p'(z), where e is the exponent of z, and the sum of the moduli of the
/// terms. They share an exponent, which is left out.
#[inline(always)]
fn horner<F: Floats>(f: F, coeffs: &[Wide], z: &WideBlock) -> [Block; 5] {
    let (z, zero) = (z.load(f), f.splat(0.0));
    let squares = (z.parts[0] * z.parts[0] + z.parts[1] * z.parts[1]).store();
    let modulus = f.load(&Block(squares.0.map(f64::sqrt)));
    let (mut value, mut slope, mut majorant) = ([zero; 2], [zero; 2], zero);
    let mut unit = f.splat(coeffs[coeffs.len() - 1].exponent as f64) - z.exponent;
    for coeff in coeffs.iter().rev() {
        unit = unit + z.exponent;
        let mut excess = f.splat(coeff.exponent as f64) - unit;
        let overflow = (excess - 300.0).max(majorant - pow2(600));
        if overflow.any_positive() {
            let shift = overflow.select(excess.max(300.0), 0.0);
            let scale = (zero - shift).exp2();
            value = [value[0] * scale, value[1] * scale];
            slope = [slope[0] * scale, slope[1] * scale];
            (majorant, unit, excess) = (majorant * scale, unit + shift, excess - shift);
        }
        let (scale, [a, b], [c, d]) = (excess.exp2(), times(value, z.parts), times(slope, z.parts));
        slope = [c + value[0], d + value[1]];
        value = [a + scale * coeff.re, b + scale * coeff.im];
        majorant = majorant * modulus + scale * (coeff.re.abs() + coeff.im.abs());
    }
    [value[0], value[1], slope[0], slope[1], majorant].map(|sum| sum.store())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::Ball;
    use crate::complex::Nodes;

    #[test]
    fn sums_and_products_in_lanes_agree_with_plain_ones() {
        for seed in poly_core::internal::seeds(200) {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let spread = [1, 900][rng.usize(..2)];
            let mut points = Vec::new();
            for _ in 0..rng.usize(2..300) {
                let z = Wide::new(rng.f64() - 0.5, rng.f64() - 0.5, rng.i64(-spread..spread));
                let near = points.last().map(|&w| w + w * Wide::new(1.0, 1.0, -30));
                points.push(near.filter(|_| rng.u8(..) < 20).unwrap_or(z));
            }
            let (i, start) = (rng.usize(..points.len()), rng.usize(..points.len()));
            let (z, range) = (points[i], start..rng.usize(start..=points.len()));
            let plain = plain_pull(z, &points[range.clone()]);
            let error = pull(z, &WideBlock::pack(&points), range) - plain;
            assert!(
                error.exponent < plain.exponent.max(30 - z.exponent) - 40,
                "seed {seed}"
            );

            let nodes = Nodes::new(&Vec::from_iter(points.iter().map(|&z| Ball::near(z))), None);
            let gaps = (0..points.len())
                .filter(|&j| j != i)
                .map(|j| nodes.offset(i, j));
            let (view, product) = (nodes.view(i), gaps.clone().fold(Wide::ONE, |a, b| a * b));
            assert!(
                (view.product - product).exponent < product.exponent - 25,
                "seed {seed}"
            );
            let nearest = gaps.map(|gap| gap.abs().log2()).fold(f64::MAX, f64::min);
            let is_capped = nearest > (z.exponent + 199) as f64;
            let excess = view.nearest.log2() - nearest;
            assert!(
                excess < 1e-9 && (is_capped || excess > -1e-9),
                "seed {seed}"
            );
        }
    }
}
