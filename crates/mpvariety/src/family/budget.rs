//! Arithmetic on sparse polynomials that gives up before a step passes a budget. The work is predicted
//! from sizes and never timed, so one input always takes one path.

use std::cell::Cell;

use itertools::Itertools;
use poly_core::{MultiPoly, work};

/// What a term holds beside the digits of its coefficient.
const TERM_BYTES: f64 = 64.0;

/// The rough number of nanoseconds that are left. Every operation gives `None` once they run out.
#[derive(Debug)]
pub struct Budget(Cell<f64>);

/// The identity `multiplier`·f = `quotient`·g + `remainder`, where the multiplier is a power of the
/// leading coefficient of g.
pub struct SparseDivision {
    pub multiplier: MultiPoly,
    pub quotient: MultiPoly,
    pub remainder: MultiPoly,
}

fn terms(poly: &MultiPoly) -> f64 {
    poly.terms().len() as f64
}

fn words(poly: &MultiPoly) -> f64 {
    1.0 + f64::from(poly.bits()) / 64.0
}

/// The number of monomials in the box that holds aᵐ·bⁿ.
fn slots(a: &MultiPoly, m: usize, b: &MultiPoly, n: usize) -> f64 {
    let degrees = a.degrees().into_iter().zip_longest(b.degrees());
    let sides = degrees.map(|pair| pair.or(0, 0));
    sides.map(|(d, e)| (m * d + n * e + 1) as f64).product()
}

/// The degree in a variable, and 0 for the zero polynomial.
pub fn degree(poly: &MultiPoly, variable: usize) -> usize {
    poly.degree(variable).unwrap_or(0)
}

/// The main variable of a polynomial that is not constant.
pub fn main(poly: &MultiPoly) -> usize {
    poly.main_variable().expect("it is not constant")
}

/// The result of a job that has no budget to keep.
pub fn unlimited<T>(job: impl FnOnce(&Budget) -> Option<T>) -> T {
    job(&Budget::new(f64::INFINITY)).expect("this budget does not run out")
}

impl Budget {
    pub fn new(nanos: f64) -> Self {
        Self(Cell::new(nanos))
    }

    pub fn spend(&self, nanos: f64) -> Option<()> {
        work::checkpoint();
        self.0.set(self.0.get() - nanos.min(f64::MAX));
        (self.0.get() >= 0.0).then_some(())
    }

    pub fn mul(&self, a: &MultiPoly, b: &MultiPoly) -> Option<MultiPoly> {
        let (pairs, slots) = (terms(a) * terms(b), slots(a, 1, b, 1));
        let (u, v) = (words(a), words(b));
        self.spend(300.0 + pairs.min(8.0 * slots) * (80.0 + u * v))?;
        if terms(a).min(terms(b)) > 1.0 {
            work::reserve((pairs.min(slots) * (TERM_BYTES + 8.0 * (u + v))) as u64);
        }
        Some(a * b)
    }

    /// Pseudo-division in a variable, which need not be the main one of `f`.
    pub fn divide(&self, f: &MultiPoly, g: &MultiPoly, variable: usize) -> Option<SparseDivision> {
        self.long_division(f, g, variable, true)
    }

    /// The remainder of [`divide`](Self::divide).
    pub fn remainder(&self, f: &MultiPoly, g: &MultiPoly, variable: usize) -> Option<MultiPoly> {
        if f.degree(variable) < g.degree(variable) {
            return Some(f.clone());
        }
        Some(self.long_division(f, g, variable, false)?.remainder)
    }

    /// Only if the `whole` identity is asked for are the multiplier and the quotient right.
    fn long_division(
        &self,
        f: &MultiPoly,
        g: &MultiPoly,
        variable: usize,
        whole: bool,
    ) -> Option<SparseDivision> {
        let (mut rest, mut tail) = (f.coeffs(variable), g.coeffs(variable));
        let initial = tail.pop().expect("the divisor is not zero");
        // The multiplier comes first, and then the quotient from the top.
        let mut factors = vec![MultiPoly::one()];
        while rest.len() > tail.len() {
            let top = rest.pop()?;
            self.spend(100.0 * terms(&top))?;
            let factor = match top.checked_div(&initial) {
                Some(factor) => factor,
                None => {
                    let all = rest.iter_mut().chain(factors.iter_mut().filter(|_| whole));
                    for c in all.filter(|c| !c.is_zero()) {
                        *c = self.mul(c, &initial)?;
                    }
                    top
                }
            };
            for (c, d) in rest.iter_mut().rev().zip(tail.iter().rev()) {
                if !d.is_zero() && !factor.is_zero() {
                    *c -= self.mul(&factor, d)?;
                }
            }
            factors.extend(whole.then_some(factor));
        }
        factors.reverse();
        Some(SparseDivision {
            multiplier: factors.pop()?,
            quotient: MultiPoly::from_coeffs(variable, factors),
            remainder: MultiPoly::from_coeffs(variable, rest),
        })
    }

    /// `poly` with `value` in place of a variable.
    pub fn compose(
        &self,
        poly: &MultiPoly,
        variable: usize,
        value: &MultiPoly,
    ) -> Option<MultiPoly> {
        let mut coeffs = poly.coeffs(variable).into_iter().rev();
        coeffs.try_fold(MultiPoly::zero(), |sum, c| Some(self.mul(&sum, value)? + c))
    }

    /// The resultant in a variable that both polynomials have.
    pub fn resultant(&self, f: &MultiPoly, g: &MultiPoly, variable: usize) -> Option<MultiPoly> {
        let (m, n, last) = (
            degree(f, variable),
            degree(g, variable),
            main(f).max(main(g)),
        );
        let sparse = terms(f).powf(n as f64) * terms(g).powf(m as f64);
        let size = sparse.min(slots(f, n, g, m) / (2 * m * n + 1) as f64);
        let words = n as f64 * words(f) + m as f64 * words(g);
        self.spend(20_000.0 + size * words * 30.0 * (m + n) as f64)?;
        let [f, g] = [f, g].map(|poly| poly.swap(variable, last + 1));
        Some(prs::space::low_subresultants(&f, &g, 0).swap_remove(0))
    }

    /// A polynomial that is not constant, as its content and its primitive part in its main variable.
    pub fn split_content(&self, poly: &MultiPoly) -> Option<(MultiPoly, MultiPoly)> {
        self.spend(2000.0 + terms(poly) * words(poly) * 1000.0)?;
        let content = poly.content();
        let part = poly.exact_div(&content).into_primitive();
        Some((content, part))
    }

    /// The second half of [`split_content`](Self::split_content).
    pub fn primitive(&self, poly: &MultiPoly) -> Option<MultiPoly> {
        Some(self.split_content(poly)?.1)
    }

    /// The distinct irreducible factors that have the variable `first` or a later one.
    pub fn factors(&self, poly: &MultiPoly, first: usize) -> Option<Vec<MultiPoly>> {
        let (mut rest, mut factors) = (poly.clone(), Vec::new());
        while rest.main_variable() >= Some(first) {
            let (content, part) = self.split_content(&rest)?;
            if degree(&part, main(&part)) == 1 {
                factors.push(part);
            } else {
                let total = part.total_degree().unwrap_or(0) as f64;
                self.spend(30_000.0 + terms(&part) * words(&part) * (2000.0 + 100.0 * total))?;
                factors.extend(part.factor().into_iter().map(|(factor, _)| factor));
            }
            rest = content;
        }
        Some(factors)
    }
}
