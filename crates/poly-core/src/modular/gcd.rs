//! Gcds and inverses over a prime field, by the half-gcd in `O(n log^2 n)`.

use super::{Field, ModPoly, euclid};
use crate::thresholds;

/// Two consecutive remainders, or their cofactors.
type Pair = [ModPoly; 2];

impl ModPoly {
    /// The monic gcd; 0 for two zeros.
    #[must_use]
    pub fn gcd(&self, other: &Self, field: &Field) -> Self {
        if self.len() == 1 || other.len() == 1 {
            return Self::one();
        }
        let mut pairs = [[self.clone(), other.clone()]];
        finish(&mut pairs, field);
        let [[gcd, _]] = pairs;
        gcd.monic(field)
    }

    /// The monic gcd `d` with `modulus`, which is not zero, and `t` with `t self = d` modulo it.
    pub fn gcd_cofactor(&self, modulus: &Self, field: &Field) -> (Self, Self) {
        let mut pairs = [[modulus.clone(), self.clone()], [Self::zero(), Self::one()]];
        finish(&mut pairs, field);
        let [[gcd, _], [cofactor, _]] = pairs;
        let unit = field.inv(gcd.leading());
        (gcd.scale(unit, field), cofactor.scale(unit, field))
    }

    /// The inverse modulo `modulus`, if the two are coprime.
    pub fn inverse(&self, modulus: &Self, field: &Field) -> Option<Self> {
        let (gcd, cofactor) = self.gcd_cofactor(modulus, field);
        (gcd.len() == 1).then_some(cofactor)
    }
}

/// Runs Euclid on `pairs[0]` to its end. The other pairs follow.
fn finish(pairs: &mut [Pair], field: &Field) {
    let cutoff = thresholds::half_gcd(field.level().width());
    while !pairs[0][1].is_zero() {
        let [a, b] = pairs[0].each_ref().map(ModPoly::len);
        if b > a + thresholds::SHORT_QUOTIENT || a > b + thresholds::SHORT_QUOTIENT {
            divide(pairs, field);
        } else if a <= 2 * cutoff {
            euclid::reduce(pairs, 0, field);
        } else if a <= b {
            divide(pairs, field);
        } else {
            let [remainders, left, right] = halve(&pairs[0], field);
            pairs[0] = remainders;
            for pair in &mut pairs[1..] {
                *pair = apply([&left, &right], &[pair], field).swap_remove(0);
            }
        }
    }
}

/// One step of Euclid on `pairs[0]`. The other pairs follow.
fn divide(pairs: &mut [Pair], field: &Field) {
    let [a, b] = &mut pairs[0];
    let (quotient, remainder) = a.div_rem(b, field);
    *a = std::mem::replace(b, remainder);
    for [u, v] in &mut pairs[1..] {
        *u = std::mem::take(u).sub(&quotient.mul(v, field), field);
        std::mem::swap(u, v);
    }
}

/// The matrix with the columns `left` and `right`, times each of `pairs`.
fn apply([left, right]: [&Pair; 2], pairs: &[&Pair], field: &Field) -> Vec<Pair> {
    let matrix = [[&left[0], &right[0]], [&left[1], &right[1]]];
    let columns: Vec<_> = pairs.iter().map(|pair| pair.each_ref()).collect();
    field.matrix_product(matrix, &columns)
}

/// For `deg a > deg b`, the two remainders between whose degrees `deg a / 2` lies, and the columns
/// of the matrix that takes `(a, b)` to them.
fn halve(pair: &Pair, field: &Field) -> [Pair; 3] {
    let middle = pair[0].len() / 2;
    let (zero, one) = (ModPoly::zero, ModPoly::one);
    if pair[1].len() <= middle || pair[0].len() <= thresholds::half_gcd(field.level().width()) {
        let mut state = [pair.clone(), [one(), zero()], [zero(), one()]];
        euclid::reduce(&mut state, middle, field);
        return state;
    }
    let mut state = halve_top(pair, middle, field);
    if state[0][1].len() > middle {
        divide(&mut state, field);
    }
    if state[0][1].len() <= middle {
        return state;
    }
    let [pair, first_left, first_right] = &state;
    let [remainders, left, right] = halve_top(pair, 2 * middle + 1 - pair[0].len(), field);
    let mut columns = apply([&left, &right], &[first_left, first_right], field);
    let right = columns.swap_remove(1);
    [remainders, columns.swap_remove(0), right]
}

/// Halves the quotients of `pair` by `x^shift`, and applies the same steps to the whole pair.
fn halve_top(pair: &Pair, shift: usize, field: &Field) -> [Pair; 3] {
    let [(a_low, a_high), (b_low, b_high)] = pair.each_ref().map(|poly| poly.split_at(shift));
    let [[a_high, b_high], left, right] = halve(&[a_high, b_high], field);
    let [a, b] = apply([&left, &right], &[&[a_low, b_low]], field).swap_remove(0);
    let a = a.add_shifted(&a_high, shift, field);
    [[a, b.add_shifted(&b_high, shift, field)], left, right]
}
