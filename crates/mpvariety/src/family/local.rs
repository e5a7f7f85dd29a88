//! Exact multiplicities along a component, by a standard basis over its function field.
//!
//! Each main variable x of the chain becomes x + ε, and the ε are new variables after all others. Terms
//! of high order in them are dropped, so Buchberger's algorithm ends although the least term leads.

use itertools::Itertools;
use poly_core::MultiPoly;

use super::FamilySystem;
use super::budget::{Budget, main};
use super::chain::IrreducibleChain;

/// The local ring of a component, modulo a power of its maximal ideal.
pub struct Truncation {
    /// A lower bound on the multiplicity.
    pub length: u64,
    /// Whether that power is zero, so that the length is the multiplicity.
    pub is_whole: bool,
    /// The same standard basis serves at every point where none of these vanishes.
    pub units: Vec<MultiPoly>,
}

/// The first truncation that is whole, or `enough`.
pub fn truncation(
    problem: &FamilySystem,
    chain: &IrreducibleChain,
    budget: &Budget,
    enough: impl Fn(&Truncation) -> bool,
) -> Option<Truncation> {
    let mut order = 2;
    loop {
        let local = Local {
            chain,
            budget,
            first: problem.variables,
            order,
        };
        let found = local.truncation(problem.equations)?;
        if found.is_whole || enough(&found) {
            return Some(found);
        }
        order += 1 + order / 4;
    }
}

struct Local<'a> {
    chain: &'a IrreducibleChain,
    budget: &'a Budget,
    /// The index of the first ε.
    first: usize,
    /// Terms of this order are zero.
    order: u32,
}

/// A reduced series, with the exponents of the ε in its least term, and that term's coefficient.
struct LocalSeries {
    poly: MultiPoly,
    lead: Vec<u32>,
    initial: MultiPoly,
}

fn order(exponents: &[u32]) -> u32 {
    exponents.iter().sum()
}

fn divides(a: &[u32], b: &[u32]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

impl Local<'_> {
    /// The exponents of the ε.
    fn epsilons(&self, exponents: &[u32]) -> Vec<u32> {
        let exponent = |i| exponents.get(self.first + i).copied().unwrap_or(0);
        (0..self.chain.polynomials.len()).map(exponent).collect()
    }

    fn truncated(&self, poly: &MultiPoly) -> MultiPoly {
        let is_low = |e: &[u32]| order(e.get(self.first..).unwrap_or_default()) < self.order;
        let low = poly.terms().filter(|term| is_low(term.0));
        MultiPoly::from_terms(low.map(|(e, c)| (e, c.clone())))
    }

    fn taylor(&self, equation: &MultiPoly) -> Option<MultiPoly> {
        let mut series = equation.clone();
        for (i, level) in self.chain.polynomials.iter().enumerate() {
            let moved = MultiPoly::variable(main(level)) + MultiPoly::variable(self.first + i);
            for c in std::mem::take(&mut series).coeffs(main(level)).iter().rev() {
                series = self.truncated(&self.budget.mul(&series, &moved)?) + c;
            }
        }
        Some(series)
    }

    /// The series of a polynomial over its content, which joins `units`. The inner `None` is zero.
    fn series(&self, poly: &MultiPoly, units: &mut Vec<MultiPoly>) -> Option<Option<LocalSeries>> {
        let poly = self.chain.reduce(&self.truncated(poly), self.budget)?;
        let leads = poly.terms().map(|term| self.epsilons(term.0));
        let Some(lead) = leads.min_by(|a, b| (order(a), a).cmp(&(order(b), b))) else {
            return Some(None);
        };
        let mut content = poly.clone();
        while content.main_variable() >= Some(self.first) {
            content = self.budget.split_content(&content)?.0;
        }
        let poly = poly.exact_div(&content);
        units.push(content);
        let least = poly.terms().filter(|term| self.epsilons(term.0) == lead);
        let initial = least.map(|(e, c)| (&e[..self.first.min(e.len())], c.clone()));
        let initial = MultiPoly::from_terms(initial);
        Some(Some(LocalSeries {
            poly,
            lead,
            initial,
        }))
    }

    /// The S-polynomial, which is a step of reduction if one leading monomial divides the other.
    fn cancel(&self, a: &LocalSeries, b: &LocalSeries) -> Option<MultiPoly> {
        let half = |a: &LocalSeries, b: &LocalSeries| {
            let shift = b
                .lead
                .iter()
                .zip(&a.lead)
                .map(|(b, a)| b.saturating_sub(*a));
            let shift = Vec::from_iter(vec![0; self.first].into_iter().chain(shift));
            let low = self.truncated(&(&a.poly * &MultiPoly::from_terms([(shift, 1.into())])));
            self.budget.mul(&low, &b.initial)
        };
        Some(half(a, b)? - half(b, a)?)
    }

    fn truncation(&self, equations: &[MultiPoly]) -> Option<Truncation> {
        let (mut basis, mut units): (Vec<LocalSeries>, _) = (Vec::new(), Vec::new());
        // Short equations come first, and pairs by the order of their lcm.
        let mut equations = equations.iter().sorted_by_key(|f| f.terms().len());
        let mut pairs: Vec<(u32, usize, usize)> = Vec::new();
        loop {
            let poly = if let Some(equation) = equations.next() {
                self.taylor(equation)?
            } else if let Some(least) = pairs.iter().position_min() {
                let (_, i, j) = pairs.swap_remove(least);
                self.cancel(&basis[i], &basis[j])?
            } else {
                break;
            };
            let mut contents = Vec::new();
            let mut rest = self.series(&poly, &mut contents)?;
            while let Some(series) = &rest
                && let Some(reducer) = basis.iter().find(|b| divides(&b.lead, &series.lead))
            {
                rest = self.series(&self.cancel(series, reducer)?, &mut contents)?;
            }
            let Some(series) = rest else { continue };
            for (i, other) in basis.iter().enumerate() {
                let lcm = other.lead.iter().zip(&series.lead).map(|(a, b)| a.max(b));
                pairs.extend(Some((lcm.sum(), i, basis.len())).filter(|pair| pair.0 < self.order));
            }
            units.extend(contents.into_iter().chain([series.initial.clone()]));
            basis.push(series);
        }

        let (mut standard, mut length) = (vec![self.epsilons(&[])], 1);
        for _ in 1..self.order {
            let raised = |(monomial, i): (&Vec<u32>, usize)| {
                let mut monomial = monomial.clone();
                monomial[i] += 1;
                monomial
            };
            let next = (standard.iter()).cartesian_product(0..self.chain.polynomials.len());
            let is_standard = |m: &Vec<u32>| !basis.iter().any(|b| divides(&b.lead, m));
            standard = next.map(raised).unique().filter(is_standard).collect();
            length += standard.len() as u64;
            self.budget
                .spend(1000.0 * (standard.len() * self.chain.polynomials.len()) as f64)?;
        }
        Some(Truncation {
            length,
            is_whole: standard.is_empty(),
            units,
        })
    }
}
