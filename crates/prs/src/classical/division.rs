//! Pseudo-division (Lemma 2.1 of Cheng and Gao).

use poly_core::work::{checkpoint, reserve};

use super::ring::{Polynomial, Ring, build};

/// The identity `multiplier`·f = `quotient`·g + `remainder`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PseudoDivision<P: Polynomial> {
    /// The initial of g to the power deg f − deg g + 1, or 1 when f has the lower degree.
    pub multiplier: P::Coefficient,
    /// The pseudo-quotient.
    pub quotient: P,
    /// The pseudo-remainder, of lower degree than g.
    pub remainder: P,
}

/// Divides a multiple of `f` by `g` in their main variable, without fractions. Returns `None` when
/// `g` is zero.
///
/// ```
/// use poly_core::MultiPoly;
///
/// let [x, y] = [0, 1].map(MultiPoly::variable);
/// let (f, g) = (y.pow(3) + &x, &x * &y + MultiPoly::one());
/// let division = prs::pseudo_divide(&f, &g).unwrap();
/// assert_eq!(division.multiplier, x.pow(3));
/// assert_eq!(division.remainder, x.pow(4) - MultiPoly::one());
/// ```
pub fn pseudo_divide<P: Polynomial>(f: &P, g: &P) -> Option<PseudoDivision<P>> {
    let (variable, [f, g]) = P::rows(f, g);
    if g.is_empty() {
        return None;
    }
    let division = Division::new(&f, &g);
    Some(PseudoDivision {
        remainder: P::from_row(variable, division.remainder(&f, &g)),
        multiplier: division.multiplier,
        quotient: P::from_row(variable, division.quotient),
    })
}

/// The two factors that make `multiplier`·f − `quotient`·g of lower degree than g.
pub struct Division<R> {
    pub multiplier: R,
    pub quotient: Vec<R>,
}

impl<R: Ring> Division<R> {
    /// Reads only the top deg f − deg g + 1 coefficients of each row. `g` is not zero.
    pub fn new(f: &[R], g: &[R]) -> Self {
        let (initial, lower) = g.split_last().expect("the divisor is not zero");
        let len = f.len().saturating_sub(lower.len());
        let mut powers = vec![R::one()];
        for i in 0..len {
            checkpoint();
            powers.push(powers[i].times(initial));
        }
        // With l the initial, tops[i] / l^(i + 1) is the i-th term of the quotient from the top.
        let scaled = lower.iter().rev().zip(&powers).take(len.saturating_sub(1));
        let scaled: Vec<R> = scaled.map(|(c, power)| c.times(power)).collect();
        let mut tops: Vec<R> = Vec::with_capacity(len);
        let mut bytes = 0;
        for (c, power) in f.iter().rev().zip(&powers[..len]) {
            checkpoint();
            let products = tops.iter().rev().zip(&scaled).map(|(u, v)| u.times(v));
            let top = products.fold(c.times(power), R::sub);
            // The quotient takes as much again.
            bytes += top.size() as u64 / 4;
            reserve(bytes);
            tops.push(top);
        }
        let quotient = build(len, &powers[len], |j| tops[len - 1 - j].times(&powers[j]));
        let multiplier = powers.swap_remove(len);
        Self {
            multiplier,
            quotient,
        }
    }

    /// The coefficient of one power in the remainder, below the degree of g.
    pub fn remainder_at(&self, f: &[R], g: &[R], power: usize) -> R {
        let scaled = f.get(power).map(|c| c.times(&self.multiplier));
        let pairs = self.quotient.iter().zip(g[..=power].iter().rev());
        let products = pairs.map(|(q, c)| q.times(c));
        products.fold(scaled.unwrap_or_else(R::zero), R::sub)
    }

    pub fn remainder(&self, f: &[R], g: &[R]) -> Vec<R> {
        build(g.len() - 1, &self.multiplier, |power| {
            self.remainder_at(f, g, power)
        })
    }
}
