//! Chains by exact elimination from the greatest variable down, with every polynomial factored at
//! once, as in Wang's method. Factors in the parameters alone are units.
//!
//! The branches are disjoint, and together they hold all solutions. So each component is among the
//! chains once. The other chains lie inside components.

use std::cmp::Reverse;

use super::FamilySystem;
use super::budget::{Budget, degree, main};
use super::chain::{IrreducibleChain, main_degree};

use poly_core::MultiPoly;

/// Equations as the lists of their irreducible factors.
type Products = Vec<Vec<MultiPoly>>;

/// Whether some equations and conditions may be taken to have no solution.
pub type Prune<'a> = &'a dyn Fn(&[MultiPoly], &[MultiPoly]) -> bool;

#[derive(Clone, Default)]
struct Case {
    equations: Products,
    /// Irreducible polynomials that do not vanish. They keep the initials of the pivots from zero.
    nonzero: Vec<MultiPoly>,
    /// By descending main variable, which no equation has any more.
    pivots: Vec<MultiPoly>,
}

struct Elimination<'a> {
    problem: &'a FamilySystem<'a>,
    budget: &'a Budget,
    waiting: Vec<Case>,
}

/// `None` if the budget runs out.
pub fn eliminate(
    problem: &FamilySystem,
    budget: &Budget,
    prune: Option<Prune>,
) -> Option<Vec<IrreducibleChain>> {
    let mut state = Elimination {
        problem,
        budget,
        waiting: Vec::new(),
    };
    let mut root = Case::default();
    for equation in problem.equations {
        root.equations.push(state.factors(equation, &[])?);
    }
    for condition in problem.nonzero {
        root.nonzero.extend(state.factors(condition, &[])?);
    }
    state.waiting.push(root);
    let mut chains = Vec::new();
    while let Some(mut branch) = state.waiting.pop() {
        let mut is_new = true;
        while state.is_viable(&mut branch) {
            if branch.equations.is_empty() {
                chains.extend(state.chains(&branch)?);
                break;
            }
            if is_new && prune.is_some_and(|prune| branch.is_pruned(prune)) {
                break;
            }
            let known = state.waiting.len();
            state.step(&mut branch)?;
            is_new = state.waiting.len() > known;
        }
    }
    Some(chains)
}

/// Whether it is proven that `inner` lies in the closure that `outer` stands for.
///
/// If it lies in the zeros of `outer`, then it lies in one of their components, whose dimensions are at
/// least that of the closure. On every other component an initial vanishes.
pub fn surely_contains(
    problem: &FamilySystem,
    outer: &IrreducibleChain,
    inner: &IrreducibleChain,
    budget: &Budget,
) -> Option<bool> {
    if !inner.is_among_zeros(outer, budget)? {
        return Some(false);
    }
    for initial in outer.polynomials.iter().map(MultiPoly::initial) {
        if !inner.annuls(&initial, budget)? {
            continue;
        }
        let degenerate = FamilySystem {
            equations: &[&outer.polynomials[..], &[initial]].concat(),
            nonzero: &[],
            ..*problem
        };
        for other in eliminate(&degenerate, budget, None)? {
            let is_large = other.polynomials.len() <= outer.polynomials.len();
            if is_large && inner.is_among_zeros(&other, budget)? {
                return Some(false);
            }
        }
    }
    Some(true)
}

fn size(poly: &MultiPoly) -> usize {
    poly.terms().len()
}

impl Case {
    /// The equations that are irreducible.
    fn singles(&self) -> impl Iterator<Item = &MultiPoly> {
        self.equations.iter().filter(|e| e.len() == 1).flatten()
    }

    fn is_pruned(&self, prune: Prune) -> bool {
        let top = self.equations.iter().flatten().map(main).max();
        let product = |factors: &Vec<MultiPoly>| factors.iter().cloned().product();
        let nonzero = self.nonzero.iter().filter(|u| u.main_variable() <= top);
        prune(
            &Vec::from_iter(self.equations.iter().map(product)),
            &Vec::from_iter(nonzero.cloned()),
        )
    }
}

impl Elimination<'_> {
    /// The factors of a nonzero polynomial that are not known to be units.
    fn factors(&self, poly: &MultiPoly, nonzero: &[MultiPoly]) -> Option<Vec<MultiPoly>> {
        let mut rest = poly.clone();
        for unit in nonzero {
            self.budget.spend(30.0 * size(&rest) as f64)?;
            while let Some(quotient) = rest.checked_div(unit) {
                rest = quotient;
            }
        }
        self.budget.factors(&rest, self.problem.parameters)
    }

    fn has_one_unknown(&self, poly: &MultiPoly) -> bool {
        let degrees = poly.degrees().into_iter().skip(self.problem.parameters);
        degrees.filter(|&d| d > 0).count() == 1
    }

    /// Drops what is redundant, and tells whether the branch may still hold a component.
    fn is_viable(&self, branch: &mut Case) -> bool {
        branch.nonzero.sort();
        branch.nonzero.dedup();
        for factors in &mut branch.equations {
            factors.retain(|factor| branch.nonzero.binary_search(factor).is_err());
            factors.sort_by(|a, b| (size(a), a).cmp(&(size(b), b)));
            factors.dedup();
        }
        branch.equations.sort();
        branch.equations.dedup();
        let singles = Vec::from_iter(branch.singles().cloned());
        (branch.equations).retain(|e| e.len() == 1 || !e.iter().any(|f| singles.contains(f)));
        // Two irreducible polynomials in one unknown have no common root.
        let mut alone =
            Vec::from_iter(singles.iter().filter(|f| self.has_one_unknown(f)).map(main));
        alone.sort_unstable();
        // By Krull's theorem no component needs more polynomials than there are equations.
        let more = singles.len().clamp(branch.equations.len().min(1), 2);
        branch.pivots.len() + more <= self.problem.equations.len()
            && alone.is_sorted_by(|a, b| a < b)
            && !branch.equations.iter().any(Vec::is_empty)
    }

    /// Substitutes a short equation, or else splits a product, or else lowers the greatest variable.
    fn step(&mut self, branch: &mut Case) -> Option<()> {
        let all = || branch.equations.iter().flatten();
        self.budget
            .spend(500.0 * all().map(size).sum::<usize>() as f64)?;
        let is_short =
            |f: &&MultiPoly| self.has_one_unknown(f) || size(f) <= 3 && f.total_degree() == Some(1);
        let helps = |f: &&MultiPoly| all().any(|g| g != *f && degree(g, main(f)) >= main_degree(f));
        let short = branch.singles().filter(is_short).filter(helps);
        if let Some(pivot) = short.min_by_key(|f| (main_degree(f), size(f))).cloned() {
            return self.reduce(branch, &pivot);
        }

        let products = (0..branch.equations.len()).filter(|&i| branch.equations[i].len() > 1);
        let length = |&i: &usize| branch.equations[i].iter().map(size).sum::<usize>();
        if let Some(i) = products.min_by_key(length) {
            let mut other = branch.clone();
            other.nonzero.push(other.equations[i].remove(0));
            branch.equations[i].truncate(1);
            self.waiting.push(other);
            return Some(());
        }

        let cost = |f: &&MultiPoly| {
            let initial = f.initial();
            let may_vanish = initial.main_variable() >= Some(self.problem.parameters);
            let rank = (Reverse(main(f)), main_degree(f));
            (rank, may_vanish, size(&initial) * size(f))
        };
        let pivot = branch.singles().min_by_key(cost)?.clone();
        let (variable, initial) = (main(&pivot), pivot.initial());
        let factors = self.factors(&initial, &branch.nonzero)?;
        if !factors.is_empty() {
            let mut other = branch.clone();
            let power = MultiPoly::variable(variable).pow(main_degree(&pivot) as u32);
            other.equations.retain(|e| e[0] != pivot);
            let tail = self.factors(&(&pivot - initial * power), &branch.nonzero)?;
            other.equations.extend([factors.clone(), tail]);
            self.waiting.push(other);
            branch.nonzero.extend(factors);
        }
        self.reduce(branch, &pivot)?;
        let all = branch.equations.iter().flatten();
        if all.filter(|f| main(f) == variable).count() == 1 {
            branch.equations.retain(|e| e.first() != Some(&pivot));
            branch.pivots.push(pivot);
        }
        Some(())
    }

    /// Replaces the other equations by their remainders modulo one whose initial does not vanish, and
    /// the conditions too if it is linear.
    fn reduce(&self, branch: &mut Case, pivot: &MultiPoly) -> Option<()> {
        let (variable, least) = (main(pivot), main_degree(pivot));
        // The inner `None` stands for a product that has become zero.
        let reduced = |product: &[MultiPoly], nonzero: &[MultiPoly]| {
            let mut factors = Vec::new();
            for factor in product {
                if degree(factor, variable) < least {
                    factors.push(factor.clone());
                    continue;
                }
                let remainder = self.budget.remainder(factor, pivot, variable)?;
                if remainder.is_zero() {
                    return Some(None);
                }
                factors.extend(self.factors(&remainder, nonzero)?);
            }
            Some(Some(factors))
        };
        let mut equations = vec![vec![pivot.clone()]];
        if least == 1 {
            match reduced(&branch.nonzero, &[])? {
                Some(nonzero) => branch.nonzero = nonzero,
                None => branch.equations = vec![Vec::new()],
            }
        }
        for product in branch.equations.iter().filter(|e| !e.contains(pivot)) {
            equations.extend(reduced(product, &branch.nonzero)?);
        }
        branch.equations = equations;
        Some(())
    }

    /// The chains of a branch that has only pivots left.
    fn chains(&self, branch: &Case) -> Option<Vec<IrreducibleChain>> {
        let (mut chains, mut checked) = (vec![IrreducibleChain::default()], 0);
        for pivot in branch.pivots.iter().rev().map(Some).chain([None]) {
            let below = pivot.map_or(usize::MAX, main);
            let due = |u: &&MultiPoly| (checked..below).contains(&main(u));
            'chains: for chain in std::mem::take(&mut chains) {
                for condition in branch.nonzero.iter().filter(due) {
                    if chain.annuls(condition, self.budget)? {
                        continue 'chains;
                    }
                }
                match pivot {
                    Some(pivot) => chains.extend(chain.extend(pivot, self.budget)?),
                    None => chains.push(chain),
                }
            }
            checked = below;
        }
        Some(chains)
    }
}
