//! Rational reconstruction. It only proposes: the caller proves, by a bound or an exact check.

use rug::{Complete, Integer, ops::NegAssign};

use super::Crt;
use crate::{thresholds::HALF_GCD_BITS, work};

/// A fraction is proposed when it is this many bits shorter than the modulus.
const MARGIN: u32 = 32;

/// The spare top bits that keep the quotients of a part equal to those of the whole.
const GUARD: u32 = 256;

/// Fractions over one positive denominator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fractions {
    /// The numerators.
    pub numerators: Vec<Integer>,
    /// Their denominator.
    pub denominator: Integer,
}

impl Crt {
    /// The spare bits that [`fractions`](Self::fractions) needs, beyond those of the greatest
    /// numerator and of the denominator.
    pub const FRACTION_MARGIN: f64 = MARGIN as f64 + 3.0;

    /// Short fractions with the residues of `images`, one list of one length for each prime. In the
    /// result each numerator is congruent to the denominator, a unit, times the residue.
    pub fn fractions(&self, images: &[&[u64]]) -> Option<Fractions> {
        self.fractions_over(images, Integer::ONE)
    }

    /// As [`fractions`](Self::fractions), with a denominator that is a multiple of `known`, a
    /// positive factor that needs no room in the modulus.
    pub fn fractions_over(&self, images: &[&[u64]], known: &Integer) -> Option<Fractions> {
        let len = images.first().map_or(0, |image| image.len());
        // A few probes fail early, and most often find the whole denominator.
        let mut denominator = known.clone();
        for i in [len / 2, 0, len / 3].into_iter().filter(|&i| i < len) {
            let probe = self.combine(images.iter().map(|image| image[i]));
            denominator *= self.denominator(&self.balance(probe * &denominator))?;
        }
        let mut numerators = self.combine_all(images, &denominator);
        // The first pass completes the denominator. The second is needed only if it grew.
        let mut extra = Integer::from(1);
        for numerator in &numerators {
            if extra != 1 || !self.is_short(numerator) {
                extra *= self.denominator(&self.balance((numerator * &extra).complete()))?;
                self.is_short(&extra).then_some(())?;
            }
        }
        if extra != 1 {
            denominator *= extra;
            numerators = self.combine_all(images, &denominator);
        }
        let unit = denominator.gcd_ref(self.modulus()).complete() == 1;
        unit.then_some(Fractions {
            numerators,
            denominator,
        })
    }

    fn is_short(&self, value: &Integer) -> bool {
        value.significant_bits() + MARGIN < self.modulus().significant_bits()
    }

    /// The first `d` for which `d value` has a residue `n` with `n d` well below the modulus: the
    /// cofactor before the first large quotient of Euclid's algorithm.
    fn denominator(&self, value: &Integer) -> Option<Integer> {
        let remainders = [self.modulus().clone(), value.clone().abs()];
        let mut pairs = [remainders, [Integer::new(), Integer::from(1)]];
        reduce(&mut pairs, 0);
        let [[r0, r1], [_, denominator]] = pairs;
        (r1.significant_bits() + MARGIN < r0.significant_bits()).then(|| denominator.abs())
    }
}

/// Runs Euclid on `pairs[0]` until the next quotient is large or the second remainder has at most
/// `floor` bits. The other pairs follow. Quasi-linear.
fn reduce(pairs: &mut [[Integer; 2]], floor: u32) {
    loop {
        let [high, low] = pairs[0].each_ref().map(Integer::significant_bits);
        if low <= floor || low + MARGIN < high {
            return;
        }
        work::checkpoint();
        let gain = (high - floor).min(high / 4);
        if gain > HALF_GCD_BITS {
            // The top bits settle the quotients until half of them are used.
            let top = pairs[0]
                .each_ref()
                .map(|r| (r >> (high - 2 * gain - GUARD)).complete());
            let unit = |i| [0, 1].map(|j| Integer::from(i == j));
            let mut state = [top, unit(0), unit(1)];
            reduce(&mut state, gain + GUARD);
            let [_, left, right] = &state;
            for pair in &mut *pairs {
                *pair = [0, 1].map(|i| (&pair[0] * &left[i]).complete() + &pair[1] * &right[i]);
            }
            if right[0].is_zero() {
                divide(pairs);
            }
            mend(pairs);
        } else if let Some(matrix) = lehmer(&pairs[0]) {
            for pair in &mut *pairs {
                *pair = matrix.map(|[a, b]| (&pair[0] * a).complete() + &pair[1] * b);
            }
        } else {
            divide(pairs);
        }
    }
}

/// One step of Euclid.
fn divide(pairs: &mut [[Integer; 2]]) {
    let quotient = (&pairs[0][0] / &pairs[0][1]).complete();
    for [u, v] in pairs {
        *u -= &quotient * &*v;
        std::mem::swap(u, v);
    }
}

/// Restores the signs and the order of the remainders, in case the top bits misjudged a quotient.
fn mend(pairs: &mut [[Integer; 2]]) {
    for i in 0..2 {
        if pairs[0][i].is_negative() {
            pairs.iter_mut().for_each(|pair| pair[i].neg_assign());
        }
    }
    if pairs[0][0] < pairs[0][1] {
        pairs.iter_mut().for_each(|pair| pair.swap(0, 1));
    }
}

/// The steps of Euclid that the top words of `r` settle, if any. No quotient among them is large.
fn lehmer(r: &[Integer; 2]) -> Option<[[i64; 2]; 2]> {
    let shift = r[0].significant_bits().saturating_sub(61);
    let [mut u, mut v] = r
        .each_ref()
        .map(|r| (r >> shift).complete().to_i64_wrapping());
    let [[mut a, mut b], [mut c, mut d]] = [[1, 0], [0, 1]];
    while v + c > 0 && v + d > 0 {
        let q = (u + a) / (v + c);
        if q != (u + b) / (v + d) || q >> (MARGIN - 2) != 0 {
            break;
        }
        (a, b, c, d) = (c, d, a - q * c, b - q * d);
        (u, v) = (v, u - q * v);
    }
    (b != 0).then_some([[a, b], [c, d]])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modular::Field;
    use crate::testing::{integer, rounds};

    #[test]
    fn finds_fractions_as_soon_as_the_primes_allow() {
        for (seed, mut rng) in rounds(200) {
            let most = if seed % 10 == 0 { 40_000 } else { 900 };
            let (top, bottom) = (rng.u32(1..most), rng.u32(1..most));
            let numerators: Vec<Integer> = (0..7).map(|_| integer(&mut rng, top)).collect();
            let denominator = integer(&mut rng, bottom).abs() + 1;
            let count = Crt::primes_for(f64::from(top + bottom + 1) + Crt::FRACTION_MARGIN);
            let fields: Vec<Field> = (0..count).map(Field::nth).collect();
            let image = |f: &Field| -> Vec<u64> {
                let inverse = f.inv(f.reduce(&denominator));
                numerators
                    .iter()
                    .map(|n| f.mul(f.reduce(n), inverse))
                    .collect()
            };
            let images: Vec<_> = fields.iter().map(image).collect();
            let crt = Crt::new(&fields.iter().map(Field::prime).collect::<Vec<_>>());
            let found = crt.fractions(&images.iter().map(Vec::as_slice).collect::<Vec<_>>());
            let found = found.unwrap_or_else(|| panic!("seed {seed}"));
            for (n, expected) in found.numerators.into_iter().zip(numerators) {
                assert_eq!(
                    n * &denominator,
                    expected * &found.denominator,
                    "seed {seed}"
                );
            }
        }
    }
}
