//! Values of an integer polynomial at many points of few bits, one point in each lane.
//!
//! This is the recurrence of [`Evaluator::at_short`], on numbers whose digits are doubles. A fused
//! multiply-add splits the product of two digits exactly into a high and a low digit, so the only
//! error is that of the columns that are left out.

use std::iter::repeat_n;

use poly_core::internal::{Block, Floats, LANES, Level, Vector};
use poly_core::vectorised;
use poly_core::work::{self, checkpoint};
use rug::Integer;
use rug::integer::Order;

use super::{Ball, Evaluator, LANES_DEGREE, Size};

/// The bits of a digit.
const DIGIT: i64 = 44;
const RADIX: f64 = (1u64 << DIGIT) as f64;

/// Added to a number below 2^51 [`RADIX`], this rounds it to a multiple of the radix.
const ROUND: f64 = (3u64 << 51) as f64 * RADIX;

/// The top digit of a multiplier may have this many more bits, so that numbers near 1 need no digit
/// for their whole part.
const TOP_BITS: i64 = 4;

/// The most digits of both multipliers together. Their absolute values then add up to at most 2^51,
/// and those of the other factor are below 0.51 [`RADIX`], so every sum in a column is exact.
const MOST_DIGITS: usize = 96;

/// log2 of a bound on the error of one step, in its units. The columns two or more below the unit
/// weigh at most 0.52 * 2^51 / [`RADIX`], the low digits of the next half a unit each, and the rest of
/// the coefficient one. That is under 128, and the rounding of the logarithms cannot double it.
const ERROR_BITS: i64 = 8;

/// Points share the lanes while their moduli differ by at most this many bits.
const BAND_BITS: f64 = 8.0;

/// A number in each lane: the sum of `digits[k]` times [`RADIX`] to the power `low + k`.
#[derive(Default)]
struct Fixed {
    digits: Vec<Block>,
    low: i64,
    /// The digits from this index on are zero.
    length: usize,
}

/// A value to compute.
struct Request<'a> {
    index: usize,
    z: &'a Ball,
    /// log2 of a bound on |z|, of the largest term there, and of the error that a step may make.
    log: f64,
    largest: f64,
    floor: f64,
}

/// The digits of |n|, lowest first, with its sign.
pub(super) fn digits(n: &Integer) -> Vec<f64> {
    let sign = if n.is_negative() { -1.0 } else { 1.0 };
    let mut words = n.to_digits::<u64>(Order::Lsf).into_iter();
    let (mut buffer, mut held) = (0u128, 0);
    let digit = |_| {
        if held < DIGIT {
            buffer |= u128::from(words.next().unwrap_or(0)) << held;
            held += 64;
        }
        let digit = buffer as i64 & ((1 << DIGIT) - 1);
        (buffer, held) = (buffer >> DIGIT, held - DIGIT);
        sign * digit as f64
    };
    let count = n.significant_bits().div_ceil(DIGIT as u32);
    (0..count).map(digit).collect()
}

impl Fixed {
    /// Exactly these real points, of modulus about 2^`log` or less, unless they need too many digits.
    fn multiplier(numbers: &[Ball], log: f64) -> Option<Self> {
        let present = || numbers.iter().filter(|n| n.bits() > 0);
        let bottom = |n: &Ball| n.exponent + i64::from(n.re.find_one(0).unwrap_or(0));
        let low = (present().map(bottom).fold(log as i64, i64::min)).div_euclid(DIGIT);
        let top = (present().map(|n| n.exponent + n.bits())).fold(low * DIGIT, i64::max);
        let count = ((top - low * DIGIT - TOP_BITS).max(1) as usize).div_ceil(DIGIT as usize);
        let mut all = vec![Block::default(); (count <= MOST_DIGITS).then_some(count)?];
        for (lane, n) in numbers.iter().enumerate() {
            let own = digits(&n.clone().rescaled(low * DIGIT).re);
            for (k, digit) in own.into_iter().enumerate() {
                all[k.min(count - 1)].0[lane] += if k < count { digit } else { digit * RADIX };
            }
        }
        Some(Self {
            digits: all,
            low,
            length: count,
        })
    }

    /// The same number with zeros below it, up to `length` digits.
    fn extended(mut self, length: usize) -> Self {
        let extra = length - self.length;
        self.digits.splice(..0, repeat_n(Block::default(), extra));
        Self {
            low: self.low - extra as i64,
            length,
            ..self
        }
    }

    /// The number in one lane.
    fn ball(&self, lane: usize) -> Ball {
        let (mut words, mut rest, mut held) = (Vec::new(), 0i128, 0);
        for digit in &self.digits[..self.length] {
            rest += i128::from(digit.0[lane] as i64) << held;
            held += DIGIT;
            if held >= 64 {
                words.push(rest as u64);
                (rest, held) = (rest >> 64, held - 64);
            }
        }
        let top = Integer::from(rest) << (64 * words.len());
        let whole = top + Integer::from_digits(&words, Order::Lsf);
        Ball::point(whole, self.low * DIGIT)
    }

    /// The digits of the powers `from..to`, which start no lower than its own.
    #[inline(always)]
    fn window(&mut self, from: i64, to: i64) -> &mut [Block] {
        let range = (from - self.low) as usize..(to - self.low) as usize;
        if self.digits.len() < range.end {
            self.digits.resize(range.end, Block::default());
        }
        &mut self.digits[range]
    }
}

/// s(0) and s(1). The `multipliers` are z + z̄ and -z z̄, and s(i) has the digits from `low(i)` on.
///
/// The `lengths` are those of the multipliers, so that constants unroll the loops.
#[inline(always)]
fn recurrence<F: Floats>(
    f: F,
    coeffs: &[Vec<f64>],
    (multipliers, lengths): (&[Fixed; 2], [usize; 2]),
    low: impl Fn(usize) -> i64,
) -> [Fixed; 2] {
    // So many zeros lie below each sum. A column is at most three digits below the product of the
    // lowest digits, as the units follow the powers of |z|.
    let margin = lengths[0].max(lengths[1]) + 4;
    let empty = |i| Fixed {
        low: low(i) - margin as i64,
        ..Fixed::default()
    };
    let [mut next, mut after, mut new] = [0, 1, 0].map(|k| empty(coeffs.len() + k));
    for (i, coeff) in coeffs.iter().enumerate().rev() {
        if i % 256 == 0 {
            checkpoint();
        }
        let (low, [m, n]) = (low(i), multipliers);
        let mut end = (coeff.len() as i64).max(low);
        for (m, s) in [(m, &next), (n, &after)] {
            if s.length > margin {
                end = end.max(m.low + s.low + (m.length + s.length) as i64 - 1);
            }
        }
        // Two more digits take the high parts and the carry.
        let (end, [a, b]) = (end + 2, lengths);
        let factors = [
            (
                &m.digits[..a],
                &*next.window(low - m.low - a as i64, end - m.low),
            ),
            (
                &n.digits[..b],
                &*after.window(low - n.low - b as i64, end - n.low),
            ),
        ];
        new.low = low - margin as i64;
        let (stale, digits) = (new.length, new.window(low, end));
        let (mut above, mut carry) = (column(f, 0.0, factors, 0)[1], f.splat(0.0));
        for (k, digit) in digits.iter_mut().enumerate() {
            let own = coeff.get((low + k as i64) as usize).copied().unwrap_or(0.0);
            let [sum, high] = column(f, own, factors, k + 1);
            let sum = sum + above;
            let rounded = sum + ROUND - ROUND;
            *digit = carry.mul_add(RADIX.recip(), sum - rounded).store();
            (above, carry) = (high, rounded);
        }
        new.length = margin + digits.len();
        for k in new.length..stale {
            new.digits[k] = Block::default();
        }
        while new.length > margin && !f.load(&new.digits[new.length - 1]).abs().any_positive() {
            new.length -= 1;
        }
        (next, after, new) = (new, next, after);
    }
    [next, after]
}

/// The low and the high digit of `own` plus the products in column `k`, neither of them reduced.
#[inline(always)]
fn column<F: Floats>(
    f: F,
    own: f64,
    factors: [(&[Block], &[Block]); 2],
    k: usize,
) -> [Vector<F>; 2] {
    let (mut low, mut high) = (f.splat(own), f.splat(ROUND));
    for (m, s) in factors {
        let s = &s[k..][..m.len()];
        for j in 0..m.len() {
            let (a, b) = (f.load(&m[j]), f.load(&s[m.len() - 1 - j]));
            let next = a.mul_add(b, high);
            (low, high) = (low + a.mul_add(b, high - next), next);
        }
    }
    [low, high.mul_add(RADIX.recip(), -ROUND / RADIX)]
}

impl Evaluator {
    /// As [`quick_value`](Self::quick_value) at each of the `points`, with its precision.
    pub(crate) fn values(&self, points: &[(&Ball, u64)], level: Level) -> Vec<Ball> {
        let mut requests = Vec::new();
        for (index, &(z, precision)) in points.iter().enumerate() {
            let largest = self.largest_term(z);
            requests.push(Request {
                index,
                z,
                log: z.upper().log2(),
                largest,
                floor: largest.floor() - precision as f64 - (ERROR_BITS - 2) as f64,
            });
        }
        // The lanes share their columns, so like points go together.
        requests.sort_by(|a, b| a.log.total_cmp(&b.log));
        let (mut rest, mut groups) = (&mut requests[..], Vec::new());
        while let Some(first) = rest.first() {
            let reach = first.largest + 64.0 + (first.largest - first.floor) / 4.0;
            let count =
                rest.partition_point(|r| r.largest <= reach && r.log <= first.log + BAND_BITS);
            let count = match count < LANES {
                true => count.max(1),
                false => count - count % LANES,
            };
            let band = rest.split_off_mut(..count).expect("so many are left");
            band.sort_by(|a, b| a.floor.total_cmp(&b.floor));
            groups.extend(band.chunks(LANES));
        }
        let cost = self.nanos(points.iter().map(|point| point.1).max().unwrap_or(0));
        let found = work::map(groups.len(), cost, |i| {
            self.in_lanes(groups[i], level).unwrap_or_else(|| {
                work::map(groups[i].len(), cost, |k| {
                    let (z, precision) = points[groups[i][k].index];
                    self.quick_value(z, precision)
                })
            })
        });
        let mut values = vec![Ball::ZERO; points.len()];
        let requests = groups.iter().copied().flatten();
        for (request, value) in requests.zip(found.into_iter().flatten()) {
            values[request.index] = value;
        }
        values
    }

    /// The values for at most [`LANES`] requests, unless they cost less one by one.
    fn in_lanes(&self, group: &[Request<'_>], level: Level) -> Option<Vec<Ball>> {
        let is_plain = |r: &Request<'_>| r.z.radius.is_zero() && r.z.bits() > 0;
        (level != Level::SCALAR && self.degree() >= LANES_DEGREE && group.iter().all(is_plain))
            .then_some(())?;
        let greatest = |of: fn(&Request<'_>) -> f64| group.iter().map(of).fold(f64::MIN, f64::max);
        let (log, floor) = (greatest(|r| r.log), -greatest(|r| -r.floor));
        let multiplier = |of: fn(&Ball) -> Ball, log| {
            Fixed::multiplier(&Vec::from_iter(group.iter().map(|r| of(r.z))), log)
        };
        let trace = multiplier(|z| Ball::point(z.re.clone(), z.exponent + 1), log)?;
        let norm = multiplier(
            |z| z.mul(&z.clone().conjugate(), Ball::EXACT).neg(),
            2.0 * log,
        )?;
        let lengths = match [trace.length, norm.length] {
            [..=2, ..=3] => [2, 3],
            [..=3, ..=6] => [3, 6],
            longer => longer,
        };
        let multipliers = &[trace.extended(lengths[0]), norm.extended(lengths[1])];
        let products = lengths[0] + lengths[1];
        let columns = (greatest(|r| r.largest) - floor) as usize / DIGIT as usize + 4;
        let cost = (self.degree() + 1) * columns * (products + 4) * LANES / level.width();
        let alone = |r: &Request<'_>| self.cost(r.z, (r.largest - r.floor) as u64);
        let alone: u64 = group.iter().map(alone).sum();
        (products <= MOST_DIGITS && (cost as u64) < alone).then_some(())?;

        let coeffs = self.digits();
        let low = |i: usize| ((floor - i as f64 * log) * (DIGIT as f64).recip()).floor() as i64;
        let [next, after] = match lengths {
            [2, 3] => vectorised!(level, |f| recurrence(f, coeffs, (multipliers, [2, 3]), low)),
            [3, 6] => vectorised!(level, |f| recurrence(f, coeffs, (multipliers, [3, 6]), low)),
            _ => vectorised!(level, |f| recurrence(
                f,
                coeffs,
                (multipliers, lengths),
                low
            )),
        };
        let radius = Size::new(coeffs.len() as f64, floor as i64 + ERROR_BITS);
        let value = |(lane, request): (usize, &Request<'_>)| {
            let rest = (after.ball(lane)).mul(&request.z.clone().conjugate(), Ball::EXACT);
            let value = next.ball(lane).add(rest.neg(), Ball::EXACT);
            value.with_radius(radius).rescaled(floor as i64)
        };
        Some(group.iter().enumerate().map(value).collect())
    }
}

#[cfg(test)]
mod tests {
    use poly_core::UniPoly;

    use super::*;

    /// Digits of all ones, and long points, fill the columns as far as they go.
    fn integer(rng: &mut fastrand::Rng, bits: u32) -> Integer {
        let words = Vec::from_iter((0..=bits / 64).map(|_| rng.u64(..)));
        let random = Integer::from_digits(&words, Order::Lsf);
        let n = if rng.bool() { random } else { (-1).into() };
        n.keep_bits(bits) * [1, -1, 1, -1, 0][rng.usize(..5)]
    }

    #[test]
    fn values_in_lanes_enclose_the_exact_ones() {
        for seed in poly_core::internal::seeds(150) {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let (bits, scale) = (rng.u32(1..[70, 1400][seed as usize % 2]), rng.i64(-70..70));
            let point = |_| {
                let exponent = scale - i64::from(bits) + rng.i64(0..2);
                Ball::complex(integer(rng, bits), integer(rng, bits), exponent)
            };
            let points = Vec::from_iter((0..11).map(point));
            let length = rng.u32(1..2000);
            let coeffs = (0..rng.usize(36..50)).map(|_| integer(rng, length) + 1);
            let p = Evaluator::new(UniPoly::new(coeffs.collect()));
            let requests = Vec::from_iter(points.iter().map(|z| (z, rng.u64(64..3000))));
            let exact = Vec::from_iter(points.iter().map(|z| p.exact_value(z)));
            for level in Level::available() {
                let values = p.values(&requests, level);
                for ((value, exact), &(z, precision)) in values.iter().zip(&exact).zip(&requests) {
                    assert!(value.offset(exact).upper() <= value.radius, "seed {seed}");
                    let allowed = p.largest_term(z) - precision as f64 + 16.0;
                    assert!(value.radius.log2() < allowed, "seed {seed}");
                }
            }
        }
    }
}
