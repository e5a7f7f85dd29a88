//! Abbott's quadratic interval refinement: a secant picks one of many equal parts, and two signs
//! confirm it. Success squares the number of parts, and failure takes its square root.

use rug::{Integer, Rational};

use super::span::Span;
use crate::arithmetic::{Ball, Evaluator, Size};

/// Bits of working precision beyond those that are known to be needed.
const GUARD_BITS: u64 = 24;

/// The number `mantissa * 2^exponent`, with no trailing zeros in the mantissa.
#[derive(Clone, Debug)]
pub(crate) struct Dyadic {
    mantissa: Integer,
    exponent: i64,
}

impl Dyadic {
    pub fn new(mantissa: Integer, exponent: i64) -> Self {
        let zeros = mantissa.find_one(0).unwrap_or(0);
        Self {
            mantissa: mantissa >> zeros,
            exponent: exponent + i64::from(zeros),
        }
    }

    pub fn into_rational(self) -> Rational {
        Rational::from(self.mantissa) << self.exponent as isize
    }

    /// The real `centre` plus this many of its units, which must be at most one.
    pub(super) fn moved(self, centre: &Ball) -> Self {
        let whole = Integer::from(&centre.re << -self.exponent as usize);
        Self::new(whole + self.mantissa, self.exponent + centre.exponent)
    }

    /// p here, to `bits` bits or exactly. `loss` carries, from call to call, the number of bits
    /// that cancel beyond the length of the point.
    pub(super) fn value(&self, p: &Evaluator, bits: u64, loss: &mut u64) -> Ball {
        let point = Ball::point(self.mantissa.clone(), self.exponent);
        let length = u64::from(self.mantissa.significant_bits());
        let mut precision = length + bits + *loss + GUARD_BITS;
        loop {
            let value = p.value(&point, precision);
            let accuracy = value.accuracy();
            if accuracy >= bits as i64 {
                return value;
            }
            if accuracy > 0 {
                let missing = bits - accuracy as u64 + GUARD_BITS;
                (*loss, precision) = (*loss + missing, precision + missing);
            } else {
                (*loss, precision) = (*loss + precision / 2, 2 * precision);
            }
        }
    }
}

/// The open interval `(start, start + 1) * 2^exponent`, with one root and none at its ends.
#[derive(Clone, Debug)]
pub(crate) struct Bracket {
    start: Integer,
    exponent: i64,
    /// Whether the polynomial is negative at the left end.
    rising: bool,
    /// The next step tries 2^`gain` parts.
    gain: u64,
    /// The bits that cancel in a value nearby, beyond the length of the point.
    pub loss: u64,
    /// The values at the ends, when the last step left them.
    values: Option<Box<[Ball; 2]>>,
}

impl Bracket {
    /// The span or its mirror image. `rising` is read going away from zero.
    pub(super) fn new(span: Span, negative: bool, rising: bool) -> Self {
        // The secant is wrong by about the square of the width over the distance to the next
        // root, which is seldom below 2^-12.
        let gain = u64::from(span.start.significant_bits()).saturating_sub(12);
        Self {
            start: if negative {
                -span.start - 1
            } else {
                span.start
            },
            exponent: span.exponent,
            rising: rising != negative,
            gain: gain.clamp(2, 40),
            loss: GUARD_BITS,
            values: None,
        }
    }

    /// As [`Dyadic::moved`]. It was a bracket for p over t if that was `divided` out.
    pub(super) fn moved(self, centre: &Ball, divided: bool) -> Self {
        Self {
            rising: self.rising != (divided && self.start.is_negative()),
            start: Integer::from(&centre.re << -self.exponent as usize) + self.start,
            exponent: self.exponent + centre.exponent,
            values: None,
            ..self
        }
    }

    pub fn ball(&self) -> Ball {
        let centre = Integer::from(&self.start << 1u32) + 1u32;
        Ball::point(centre, self.exponent - 1).with_radius(Size::new(1.0, self.exponent - 1))
    }

    pub fn ends(&self) -> [Rational; 2] {
        [0, 1].map(|step| Rational::from(self.start.clone() + step) << self.exponent as isize)
    }

    /// Shrinks to the least dyadic interval around its part of a `ball` that holds the root.
    pub fn narrow(&mut self, ball: &Ball) {
        if ball.radius.is_zero() {
            return;
        }
        let unit = ball.radius.exponent() + 1;
        let middle = ball.re.clone() >> (unit - ball.exponent) as isize;
        let Ok(depth) = usize::try_from(self.exponent - unit) else {
            return;
        };
        let [first, end] = [0, 1].map(|step| (self.start.clone() + step) << depth);
        let low: Integer = (middle.clone() - 1u32).max(first);
        let shift = ((middle + 1u32).min(end - 1u32) ^ &low).significant_bits();
        (self.start, self.exponent) = (low >> shift, unit + i64::from(shift));
        self.values = None;
    }

    /// Shrinks until the radius is at most 2^-`bits` times the centre, unless it hits the root.
    pub fn refine(&mut self, p: &Evaluator, bits: u64) -> Result<(), Dyadic> {
        loop {
            let missing = (bits + 2).saturating_sub(self.start.significant_bits().into());
            if missing == 0 {
                return Ok(());
            }
            let gain = self.gain.min(missing);
            // The values at the new ends steer the step after this one.
            let accuracy = (2 * gain).min(missing - gain) + 4;
            if self.step(p, gain, accuracy)? {
                self.gain = self.gain.max(2 * gain);
            } else {
                self.gain = gain / 2;
            }
        }
    }

    /// Tries to keep one of 2^`gain` parts. With two parts it cannot fail.
    fn step(&mut self, p: &Evaluator, gain: u64, accuracy: u64) -> Result<bool, Dyadic> {
        let guess = if gain == 1 {
            1.into()
        } else {
            self.secant(p, gain)
        };
        let exponent = self.exponent - gain as i64;
        let mut value_at = |mantissa: &Integer| {
            let point = Dyadic::new(mantissa.clone(), exponent);
            let value = point.value(p, accuracy, &mut self.loss);
            if value.re.is_zero() {
                Err(point)
            } else {
                Ok(value)
            }
        };
        let first = Integer::from(&self.start << gain as usize) + guess;
        let near = value_at(&first)?;
        let root_is_right = near.re.is_negative() == self.rising;
        let second = first.clone() + if root_is_right { 1 } else { -1 };
        let far = value_at(&second)?;
        if far.re.is_negative() == near.re.is_negative() {
            return Ok(false);
        }
        let values = if root_is_right {
            [near, far]
        } else {
            [far, near]
        };
        self.values = Some(Box::new(values));
        (self.start, self.exponent) = (first.min(second), exponent);
        Ok(true)
    }

    /// The boundary between parts, from 0 to 2^`gain`, that is nearest to the secant's zero.
    fn secant(&mut self, p: &Evaluator, gain: u64) -> Integer {
        let bits = gain + 4;
        let sharp = |values: &[Ball; 2]| values.iter().all(|v| v.accuracy() >= bits as i64);
        let values = self.values.take().filter(|values| sharp(values));
        let values = values.unwrap_or_else(|| {
            let end = |step: u32| Dyadic::new(self.start.clone() + step, self.exponent);
            Box::new([0, 1].map(|step| end(step).value(p, bits, &mut self.loss)))
        });
        let top = values[0].wide().exponent.max(values[1].wide().exponent);
        let [left, right] = (self.values.insert(values).each_ref())
            .map(|value| value.clone().rescaled(top - bits as i64 - 4).re.abs());
        let total = right + &left;
        (left << gain as usize).div_rem_round(total).0
    }
}
