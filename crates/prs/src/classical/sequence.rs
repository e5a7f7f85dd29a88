//! The primitive remainder sequence (Corollaries 2.5 and 2.6 of Cheng and Gao).
//!
//! Each fᵢ is the primitive part of a subresultant. So the sequence is read off the chain, whose
//! known factors are already divided out, and no full pseudo-remainder is ever formed.

use std::iter;

use poly_core::work::Phase;
use poly_core::{BiPoly, MultiPoly, UniPoly};

use super::chain::ChainBlock;
use super::division::Division;
use super::ring::{Polynomial, Ring, divided, negated};

/// The primitive remainder sequence f₁, f₂, …, fₖ₊₂, in which mᵢ fᵢ + qᵢ fᵢ₊₁ = gᵢ fᵢ₊₂.
///
/// The degrees in the main variable fall from f₂ on, and f₁, …, fₖ₊₁ are primitive in it. The
/// factors mᵢ and gᵢ are coprime, free of the main variable, and have positive leading
/// coefficients.
///
/// When f₁ and f₂ are coprime, fₖ₊₂ is free of the main variable, and gₖ is the part of the last
/// remainder that it shares with mₖ₋₁. Otherwise fₖ₊₂ is their gcd, up to sign.
///
/// ```
/// use poly_core::MultiPoly;
/// use prs::Sequence;
///
/// let [x, y] = [0, 1].map(MultiPoly::variable);
/// let one = MultiPoly::one();
/// let sequence = Sequence::new(&(y.pow(3) + &x), &((&x * &y).pow(2) + &one)).unwrap();
/// let (f, step) = (sequence.polynomials(), &sequence.steps()[0]);
/// assert_eq!(step.m() * &f[0] + step.q() * &f[1], step.g() * &f[2]);
/// assert_eq!(f[2..], [x.pow(3) - y, x.pow(8) + one]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sequence<P: Polynomial> {
    contents: [P::Coefficient; 2],
    polynomials: Vec<P>,
    steps: Vec<Step<P>>,
}

/// The factors of one step mᵢ fᵢ + qᵢ fᵢ₊₁ = gᵢ fᵢ₊₂ of a [`Sequence`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step<P: Polynomial> {
    m: P::Coefficient,
    q: P,
    g: P::Coefficient,
}

impl<P: Polynomial> Step<P> {
    /// The multiplier mᵢ, which divides a power of the initial of fᵢ₊₁.
    pub fn m(&self) -> &P::Coefficient {
        &self.m
    }

    /// The negated quotient qᵢ, which is coprime to mᵢ.
    pub fn q(&self) -> &P {
        &self.q
    }

    /// The factor gᵢ that is taken out of the remainder.
    pub fn g(&self) -> &P::Coefficient {
        &self.g
    }
}

impl<P: Polynomial> Sequence<P> {
    /// The sequence that starts with the primitive parts of `f` and `g`, the one of greater degree
    /// first. Returns `None` when either is zero.
    pub fn new(f: &P, g: &P) -> Option<Self> {
        let (variable, mut pair) = P::rows(f, g);
        if pair[0].len() < pair[1].len() {
            pair.reverse();
        }
        if pair[1].is_empty() {
            return None;
        }
        let contents = pair.each_ref().map(Ring::content);
        let rows = iter::zip(pair, &contents).map(|(row, content)| divided(row, content));
        let mut rows: Vec<_> = rows.collect();
        push_remainders(&mut rows);

        let mut steps: Vec<Step<P>> = Vec::new();
        let phase = Phase::start("remainder sequence", Some(rows.len() - 1));
        for i in 0..rows.len() - 1 {
            let previous = steps.last().map(Step::m);
            let Some((division, g)) = step(&mut rows, i, previous) else {
                break;
            };
            let q = P::from_row(variable, negated(division.quotient));
            let m = division.multiplier;
            steps.push(Step { m, q, g });
            phase.step();
        }
        let polynomials = rows.into_iter().map(|row| P::from_row(variable, row));
        Some(Self {
            contents,
            polynomials: polynomials.collect(),
            steps,
        })
    }

    /// The contents that were taken out of the two given polynomials to leave f₁ and f₂.
    pub fn contents(&self) -> &[P::Coefficient; 2] {
        &self.contents
    }

    /// The polynomials f₁, …, fₖ₊₂. The one at index 0 is f₁.
    pub fn polynomials(&self) -> &[P] {
        &self.polynomials
    }

    /// The k steps. The one at index 0 takes f₁ and f₂ to f₃.
    pub fn steps(&self) -> &[Step<P>] {
        &self.steps
    }
}

impl Sequence<BiPoly> {
    /// The same sequence, with `variables[0]` for x and `variables[1]` for y.
    #[doc(hidden)]
    pub fn into_sparse(self, variables: &[usize]) -> Sequence<MultiPoly> {
        let uni = |poly: UniPoly| MultiPoly::from(poly).scatter(variables);
        let bi = |poly: BiPoly| MultiPoly::from(poly).scatter(variables);
        let steps = self.steps.into_iter().map(|step| Step {
            m: uni(step.m),
            q: bi(step.q),
            g: uni(step.g),
        });
        Sequence {
            contents: self.contents.map(uni),
            polynomials: self.polynomials.into_iter().map(bi).collect(),
            steps: steps.collect(),
        }
    }
}

/// Appends to f₁ and f₂ the primitive remainders that involve the main variable, up to sign.
fn push_remainders<R: Ring>(rows: &mut Vec<Vec<R>>) {
    if rows[1].len() <= 2 {
        return;
    }
    let phase = Phase::start("subresultant chain", Some(rows[1].len() - 2));
    let mut next = ChainBlock::first(&rows[0], rows[1].clone());
    while let Some(block) = next.take_if(|block| block.top.len() > 1) {
        rows.push(divided(block.top.clone(), &R::content(&block.top)));
        phase.step();
        if block.top.len() > 2 {
            let bottom = block.bottom();
            next = block.next(&bottom);
        }
    }
}

/// Divides `rows[i]` by `rows[i + 1]` in lowest terms, and finds the factor g from one coefficient
/// of the remainder. Settles the sign of `rows[i + 2]`, or appends it if it is the last. Returns
/// `None` when the sequence has ended.
fn step<R: Ring>(
    rows: &mut Vec<Vec<R>>,
    i: usize,
    previous_m: Option<&R>,
) -> Option<(Division<R>, R)> {
    let (f, divisor) = (&rows[i], &rows[i + 1]);
    if divisor.len() < 2 {
        return None;
    }
    let division = Division::new(f, divisor);
    let common = R::content(division.quotient.iter().chain([&division.multiplier]));
    let negative = division.multiplier.is_negative();
    let common = if negative { -common } else { common };
    let division = Division {
        multiplier: division.multiplier.over(&common),
        quotient: divided(division.quotient, &common),
    };

    let degree = rows.get(i + 2).map_or(0, |next| next.len() - 1);
    let lead = division.remainder_at(f, divisor, degree);
    let Some(next) = rows.get_mut(i + 2) else {
        if lead.is_zero() {
            return None;
        }
        let g = previous_m.map_or_else(R::one, |m| m.gcd(&lead));
        rows.push(vec![lead.over(&g)]);
        return Some((division, g));
    };
    let g = lead.over(&next[degree]);
    if !g.is_negative() {
        return Some((division, g));
    }
    *next = negated(std::mem::take(next));
    Some((division, -g))
}
