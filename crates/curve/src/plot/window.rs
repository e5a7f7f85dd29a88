//! The part of the plane that is shown, and the ticks on its sides.

use poly_core::{Integer, Rational};

use crate::integers::log2;

/// A rectangle: the least and greatest x, then the least and greatest y.
pub type Viewport = [[Rational; 2]; 2];

pub fn length([low, high]: &[Rational; 2]) -> Rational {
    Rational::from(high - low)
}

/// A slightly longer range with short ends, which keep the exact arithmetic of the tracing cheap.
pub fn shortened(range: [Rational; 2]) -> [Rational; 2] {
    let grain = power_of_ten(magnitude(&(length(&range) / 2u32)) - 1);
    let [low, high] = range.map(|end| end / &grain);
    [low.floor() * &grain, high.ceil() * grain]
}

/// Where `value` lies in `range`: 0 at one end and 1 at the other.
pub fn fraction(value: &Rational, range: &[Rational; 2]) -> f64 {
    (Rational::from(value - &range[0]) / length(range)).to_f64()
}

/// The relative accuracy that places a number of `range` to a small part of a pixel.
pub fn bits_for(range: &[Rational; 2]) -> u32 {
    let reach = Rational::from(range[0].abs_ref()).max(range[1].abs_ref().into());
    (log2(&(reach / length(range))).max(0) + 20) as u32
}

/// The significant digits that place a point of `window` to a small part of a pixel.
pub fn digits_for(window: &Viewport) -> u32 {
    bits_for(&window[0]).max(bits_for(&window[1])) / 3 + 2
}

/// Width over height.
pub fn aspect(window: &Viewport) -> f64 {
    (length(&window[0]) / length(&window[1])).to_f64()
}

pub fn power_of_ten(exponent: i32) -> Rational {
    let power = Rational::from(Integer::from(Integer::u_pow_u(10, exponent.unsigned_abs())));
    if exponent < 0 { power.recip() } else { power }
}

/// The floor of log10 of a positive number.
fn magnitude(value: &Rational) -> i32 {
    let digits = |n: &Integer| n.to_string().len() as i32;
    let guess = digits(value.numer()) - digits(value.denom());
    guess - i32::from(*value < power_of_ten(guess))
}

/// At most `most` + 1 round numbers in `range`, with their labels.
pub fn ticks(range: &[Rational; 2], most: u32) -> Vec<(Rational, String)> {
    let least = length(range) / most;
    let exponent = magnitude(&least);
    let unit = power_of_ten(exponent);
    let mut factors = [1u32, 2, 5].into_iter();
    let factor = factors.find(|&n| unit.clone() * n >= least).unwrap_or(10);
    let step = unit.clone() * factor;
    let (first, _) = (range[0].clone() / &step).ceil().into_numer_denom();
    (0..=most)
        .map(|k| (first.clone() + k) * factor)
        .map(|count| (unit.clone() * &count, label(&count, exponent)))
        .take_while(|(value, _)| *value <= range[1])
        .collect()
}

/// `count` * 10^`exponent`, in the shorter of the usual forms.
fn label(count: &Integer, exponent: i32) -> String {
    let all = count.as_abs().to_string();
    let digits = all.trim_end_matches('0');
    let point = all.len() as i32 + exponent;
    let zeros = |count: i32| "0".repeat(count as usize);
    let body = match point - digits.len() as i32 {
        _ if digits.is_empty() => "0".to_owned(),
        missing @ 0..=5 => format!("{digits}{}", zeros(missing)),
        ..0 if point > 0 => format!(
            "{}.{}",
            &digits[..point as usize],
            &digits[point as usize..]
        ),
        ..0 if point > -4 => format!("0.{}{digits}", zeros(-point)),
        _ if digits.len() == 1 => format!("{digits}e{}", point - 1),
        _ => format!("{}.{}e{}", &digits[..1], &digits[1..], point - 1),
    };
    let sign = if count.is_negative() { "-" } else { "" };
    format!("{sign}{body}").replace('-', "\u{2212}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_at_every_scale() {
        let labels = |low: Rational, high: Rational| {
            let ticks = ticks(&[low, high], 4).into_iter();
            ticks.map(|tick| tick.1).collect::<Vec<_>>().join(" ")
        };
        assert_eq!(labels((-6, 10).into(), (11, 10).into()), "−0.5 0 0.5 1");
        assert_eq!(labels(0.into(), 4000.into()), "0 1000 2000 3000 4000");
        assert_eq!(labels(0.into(), power_of_ten(-45)), "0 5e−46 1e−45");
        let huge = power_of_ten(400);
        assert_eq!(labels(huge.clone(), huge * 2u32), "1e400 1.5e400 2e400");
    }
}
