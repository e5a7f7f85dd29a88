//! The identities of Section 3 of Cheng and Gao, which write M(f, g) as a signed sum of terms that
//! are triangular or lack the main variable.

use poly_core::MultiPoly;
use poly_core::work::checkpoint;
use prs::Sequence;

use crate::algebraic::AlgBiPoly;
use crate::pair::Pair;
use crate::plane::Entry;

/// A polynomial under its name in the paper: a letter and an index.
#[derive(Clone, Copy)]
struct Named<'a>(char, usize, &'a MultiPoly);

/// A term ±M(a, b) of an identity, and its name, such as `M(m1, q1)`.
#[derive(Clone, Debug)]
pub struct Summand {
    /// The step of the sequence that gives the term, or 0 for the contents.
    pub step: usize,
    pub name: String,
    pub pair: Pair,
}

/// The terms of an identity that are not plainly empty.
#[derive(Default)]
struct Summands(Vec<Summand>);

impl Summands {
    fn enter(&mut self, step: usize, sign: i64, a: Named, b: Named) {
        self.0.extend(Pair::new(sign, a.2, b.2).map(|pair| Summand {
            step,
            name: format!("M({}{}, {}{})", a.0, a.1, b.0, b.1),
            pair,
        }));
    }
}

/// The primitive remainder sequence of a pair, in dense arithmetic if it has two variables.
pub fn sequence(pair: &Pair) -> Sequence<MultiPoly> {
    let sequence = match pair.in_plane() {
        Some((variables, [a, b])) => Sequence::new(&b, &a).map(|s| s.into_sparse(&variables)),
        None => Sequence::new(&pair.b, &pair.a),
    };
    sequence.expect("the polynomials of a pair are not zero")
}

/// A pair's sequence, its factors of Corollary 2.6, and the terms that add up to M(a, b): those of the
/// contents and of Corollary 3.9.
pub fn expand(pair: &Pair) -> (Sequence<MultiPoly>, Vec<StepFactors>, Vec<Summand>) {
    let sequence = sequence(pair);
    let splits = corollary_2_6(&sequence);
    let mut summands = contents(&sequence);
    summands.extend(corollary_3_9(&sequence, &splits));
    (sequence, splits, summands)
}

fn f(sequence: &Sequence<MultiPoly>, i: usize) -> Named<'_> {
    Named('f', i, &sequence.polynomials()[i - 1])
}

/// M(c₁f₁, c₂f₂) − M(f₁, f₂) = M(c₁, f₂) + M(c₂, f₁) + M(c₁, c₂), for the contents c₁ and c₂.
///
/// The last term is empty in the plane, but with more variables the contents can meet.
fn contents(sequence: &Sequence<MultiPoly>) -> Vec<Summand> {
    let [c1, c2] = [1, 2].map(|i| Named('c', i, &sequence.contents()[i - 1]));
    let mut sum = Summands::default();
    sum.enter(0, 1, c1, f(sequence, 2));
    sum.enter(0, 1, c2, f(sequence, 1));
    sum.enter(0, 1, c1, c2);
    sum.0
}

/// Theorem 3.8: M(f₁, f₂) = M(fₖ₊₂, fₖ₊₁) + Σ (M(gᵢ, fᵢ₊₁) − M(mᵢ, fᵢ₊₁)).
///
/// Each step gives M(mᵢ fᵢ, fᵢ₊₁) = M(gᵢ fᵢ₊₂, fᵢ₊₁), and the steps telescope. Every term is
/// triangular.
pub fn theorem_3_8(sequence: &Sequence<MultiPoly>) -> Vec<Summand> {
    let k = sequence.steps().len();
    let mut sum = Summands::default();
    for (i, step) in (1..).zip(sequence.steps()) {
        sum.enter(i, 1, Named('g', i, step.g()), f(sequence, i + 1));
        sum.enter(i, -1, Named('m', i, step.m()), f(sequence, i + 1));
    }
    sum.enter(k, 1, f(sequence, k + 2), f(sequence, k + 1));
    sum.0
}

/// The factors of Corollary 2.6 for one step: mᵢ₋₁ = hᵢ wᵢ and gᵢ = hᵢ pᵢ, where hᵢ is their gcd.
#[derive(Clone, Debug)]
pub struct StepFactors {
    /// The part that cancels between the two steps.
    pub h: MultiPoly,
    /// What is left of mᵢ₋₁.
    pub w: MultiPoly,
    /// What is left of gᵢ.
    pub p: MultiPoly,
}

/// The factors of Corollary 2.6 for each step, with m₀ = 1.
fn corollary_2_6(sequence: &Sequence<MultiPoly>) -> Vec<StepFactors> {
    let one = MultiPoly::one();
    let previous = [&one]
        .into_iter()
        .chain(sequence.steps().iter().map(|step| step.m()));
    let splits = previous.zip(sequence.steps()).map(|(m, step)| {
        checkpoint();
        let h = m.gcd(step.g());
        let (w, p) = (m.exact_div(&h), step.g().exact_div(&h));
        StepFactors { h, w, p }
    });
    splits.collect()
}

/// Corollary 3.9:
///
/// ```text
/// M(f₁, f₂) = M(fₖ₊₂, fₖ₊₁) − M(mₖ, fₖ₊₁) + Σ (M(pᵢ, fᵢ₊₁) − M(wᵢ, fᵢ₊₁))   over i ≤ k
///                            + Σ (M(mᵢ, qᵢ) − M(mᵢ, hᵢ) − M(mᵢ, pᵢ))        over i < k
/// ```
///
/// In Theorem 3.8, gᵢ₊₁ nearly repeats mᵢ, and M(mᵢ, fᵢ₊₂) − M(mᵢ, fᵢ₊₁) = M(mᵢ, qᵢ) − M(mᵢ, gᵢ).
/// Lemma 4.1 drops the terms M(mᵢ, qᵢ) in the plane. That is wrong, since qᵢ involves y.
fn corollary_3_9(sequence: &Sequence<MultiPoly>, splits: &[StepFactors]) -> Vec<Summand> {
    let k = sequence.steps().len();
    let mut sum = Summands::default();
    for (i, (step, split)) in (1..).zip(sequence.steps().iter().zip(splits)) {
        let (m, p) = (Named('m', i, step.m()), Named('p', i, &split.p));
        sum.enter(i, 1, p, f(sequence, i + 1));
        sum.enter(i, -1, Named('w', i, &split.w), f(sequence, i + 1));
        if i < k {
            sum.enter(i, 1, m, Named('q', i, step.q()));
            sum.enter(i, -1, m, Named('h', i, &split.h));
            sum.enter(i, -1, m, p);
        } else {
            sum.enter(k, 1, f(sequence, k + 2), f(sequence, k + 1));
            sum.enter(k, -1, m, f(sequence, k + 1));
        }
    }
    sum.0
}

/// Theorem 3.8 for a coprime pair over a number field. Each step m f + q g = c r of the primitive
/// remainder sequence gives M(f, g) = M(g, r) + M(c, g) - M(m, g).
pub fn over_number_field([f, g]: [&AlgBiPoly; 2]) -> Vec<Entry> {
    AlgBiPoly::reserve_subresultants([f, g], f.degree_y().min(g.degree_y()));
    let [(c, mut f), (d, mut g)] = f.by_degree(g).map(AlgBiPoly::split_content);
    let mut entries = vec![(1, c, g.clone()), (1, d, f.clone())];
    while g.degree_y() > 0 {
        let power = (f.degree_y() - g.degree_y() + 1) as i64;
        let (content, next) = f.pseudo_rem(&g).split_content();
        entries.extend([(1, content, g.clone()), (-power, g.initial(), g.clone())]);
        (f, g) = (g, next.monic());
    }
    entries
}
