//! Gcds and inverses over a prime field, by the half-gcd in `O(n log^2 n)`.

use std::array;

use super::{Field, ModPoly, euclid, product::Operand};
use crate::thresholds::{SHORT_QUOTIENT, half_gcd};

/// Two consecutive remainders.
type Remainders = [ModPoly; 2];

impl ModPoly {
    /// The monic gcd; 0 for two zeros.
    #[must_use]
    pub fn gcd(&self, other: &Self, field: &Field) -> Self {
        if self.len() == 1 || other.len() == 1 {
            return Self::one();
        }
        let mut pairs = [shorten([self.clone(), other.clone()], 4, field, drop)];
        euclid::reduce(&mut pairs, 0, field);
        let [[gcd, _]] = pairs;
        gcd.monic(field)
    }

    /// The monic gcd `d` with `modulus`, which is not zero, and `t` with `t self = d` modulo it.
    pub fn gcd_cofactor(&self, modulus: &Self, field: &Field) -> (Self, Self) {
        let mut taken = Vec::new();
        let pair = shorten([modulus.clone(), self.clone()], 2, field, |m| taken.push(m));
        let mut pairs = [pair, unit(1), unit(0)];
        euclid::reduce(&mut pairs[..2 + taken.len().min(1)], 0, field);
        let [[gcd, _], [t, _], [s, _]] = pairs;
        // Only the row of the gcd is carried back, and at the last only its second entry.
        let mut row = [s, t].map(Operand::from);
        for (i, steps) in taken.iter().enumerate().rev() {
            row = array::from_fn(|j| match (i, j) {
                (0, 0) => Operand::default(),
                _ => steps.entry(&row, j, field),
            });
        }
        let ([_, t], scale) = (row, field.inv(gcd.leading()));
        (gcd.scale(scale, field), t.poly.scale(scale, field))
    }

    /// The inverse modulo `modulus`, if the two are coprime.
    pub fn inverse(&self, modulus: &Self, field: &Field) -> Option<Self> {
        let (gcd, cofactor) = self.gcd_cofactor(modulus, field);
        (gcd.len() == 1).then_some(cofactor)
    }
}

/// A column of the identity.
fn unit(index: usize) -> Remainders {
    array::from_fn(|i| ModPoly::new(vec![u64::from(i == index)]))
}

/// Runs Euclid until the rest is best left to the quadratic algorithm, and shows `keep` the steps.
/// That rest is `tail` times the base of the half-gcd: less where cofactors triple its cost.
fn shorten(
    mut pair: Remainders,
    tail: usize,
    field: &Field,
    mut keep: impl FnMut(Steps),
) -> Remainders {
    while !pair[1].is_zero() {
        let [a, b] = pair.each_ref().map(ModPoly::len);
        let close = a.abs_diff(b) <= SHORT_QUOTIENT;
        if close && a <= tail * half_gcd(field.level().width()) {
            break;
        }
        let steps;
        (steps, pair) = match close && a > b {
            true => advance(pair, portion(2 * a / 3, field), field),
            false => divide(pair, field),
        };
        keep(steps);
    }
    pair
}

/// The greatest number of degrees below `bound` that halves evenly down to the quadratic algorithm.
/// Its products then just fit their transforms.
fn portion(bound: usize, field: &Field) -> usize {
    let base = half_gcd(field.level().width());
    base << ((bound - 1) / base).ilog2()
}

/// One step of Euclid.
fn divide([a, b]: Remainders, field: &Field) -> (Steps, Remainders) {
    let (quotient, remainder) = a.div_rem(&b, field);
    let last = [ModPoly::one(), quotient.scale(field.neg(1), field)];
    (Steps::from_columns([unit(1), last]), [b, remainder])
}

/// The [`Steps::within`] `degrees`, and the remainders that they lead to.
fn advance(pair: Remainders, degrees: usize, field: &Field) -> (Steps, Remainders) {
    let steps = Steps::within(&pair, degrees, field);
    let len = pair[0].len() - steps.degree();
    let pair = pair.map(Operand::from);
    let remainder = |row: &[Operand; 2]| field.dot(row.each_ref(), pair.each_ref(), len);
    let remainders = steps.0.each_ref().map(remainder);
    (steps, remainders)
}

/// The matrix, by rows, that takes two remainders to two later ones, up to constant factors.
struct Steps([[Operand; 2]; 2]);

impl Steps {
    fn from_columns([[a, c], [b, d]]: [Remainders; 2]) -> Self {
        Self([[a, b], [c, d]].map(|row| row.map(Operand::from)))
    }

    /// The sum of the degrees of the quotients.
    fn degree(&self) -> usize {
        self.0[1][1].poly.len() - 1
    }

    /// For `deg a > deg b`, as many steps as keep the degrees of the quotients within `degrees`.
    ///
    /// They give the convergents of `b/a` whose denominators have at most that degree. Those depend
    /// on twice as many terms of its series in `1/x`, and so on the top terms of `a` and `b` alone.
    fn within(pair: &Remainders, degrees: usize, field: &Field) -> Self {
        let unused = pair[0].len().saturating_sub(2 * degrees + 1);
        let top = pair.each_ref().map(|poly| poly.shifted_down(unused));
        let len = (top[0].len() - 1).saturating_sub(degrees);
        if degrees <= half_gcd(field.level().width()) || top[1].len() <= len {
            let mut pairs = [top, unit(0), unit(1)];
            euclid::reduce(&mut pairs, len, field);
            let [_, columns @ ..] = pairs;
            return Self::from_columns(columns);
        }
        let half = portion(degrees, field);
        let (mut steps, mut pair) = advance(top, half, field);
        if steps.degree() < half && pair[1].len() > len {
            let step;
            (step, pair) = divide(pair, field);
            steps = steps.then(&step, field);
        }
        if pair[1].len() <= len {
            return steps;
        }
        steps.then(&Self::within(&pair, degrees - steps.degree(), field), field)
    }

    /// These steps and then `later`.
    fn then(&self, later: &Self, field: &Field) -> Self {
        let times = |row| array::from_fn(|j| self.entry(row, j, field));
        Self(later.0.each_ref().map(times))
    }

    /// `row` times a column.
    fn entry(&self, row: &[Operand; 2], column: usize, field: &Field) -> Operand {
        let column = self.0.each_ref().map(|row| &row[column]);
        field.dot(row.each_ref(), column, usize::MAX).into()
    }
}
