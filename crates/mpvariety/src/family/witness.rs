//! Witness points modulo a prime, which say what the components are.
//!
//! A random linear space of codimension d meets each component of dimension d in isolated points of
//! its multiplicity, and no other component in any. So a list is complete if these all lie on it.

use super::interpolate::{self, Known};
use super::slice::{Slice, random_field, remove};
use super::{FamilySystem, Irreducible, Sought};
use crate::finite::Classes;

/// Corrects and completes a list, until one more prime finds nothing to change.
pub fn complete(problem: &FamilySystem, sought: &Sought, found: &mut Vec<Irreducible>) {
    while audit(problem, sought, found).is_none() {}
}

/// `None` if the list was changed, or after bad luck.
fn audit(problem: &FamilySystem, sought: &Sought, found: &mut Vec<Irreducible>) -> Option<()> {
    let (field, mut is_right) = (random_field(), true);
    let parameters = Vec::from_iter(0..problem.parameters);
    let slice = Slice::random(&field, problem.variables, &parameters);
    let top = slice.dimension(problem.equations, problem.nonzero);
    let least = (problem.unknowns().saturating_sub(problem.equations.len())).max(sought.dimension);
    for dimension in (least..top.map_or(0, |top| top + 1)).rev() {
        let hyperplane = |_| slice.hyperplane(problem.parameters);
        let cut = (problem.equations.iter().cloned()).chain((0..dimension).map(hyperplane));
        let (_, mut missing) = slice.points(&Vec::from_iter(cut), problem.nonzero, None)?;
        let before = found.len();
        found.retain(|found| {
            let is_witnessed = |(m, points): &(u64, _)| {
                *m == found.multiplicity && !slice.on_chain(points, &found.chain).is_constant()
            };
            problem.dimension(&found.chain) != dimension || missing.iter().any(is_witnessed)
        });
        known(problem, sought, found, dimension).remove(&slice, &mut missing);
        is_right &= found.len() == before && missing.is_empty();
        let mut search = WitnessSearch {
            problem,
            sought,
            dimension,
            slice: &slice,
            missing,
            found,
        };
        search.extend(&mut parameters.clone())?;
    }
    is_right.then_some(())
}

fn known<'a>(
    problem: &FamilySystem,
    sought: &Sought<'a>,
    found: &'a [Irreducible],
    d: usize,
) -> Known<'a> {
    let mut known = sought.except.clone();
    known.chains.extend(found.iter().map(|found| &found.chain));
    known.chains.retain(|chain| problem.dimension(chain) == d);
    known
}

/// The search for the components of one dimension.
struct WitnessSearch<'a> {
    problem: &'a FamilySystem<'a>,
    sought: &'a Sought<'a>,
    dimension: usize,
    slice: &'a Slice<'a>,
    /// The witness points that lie on no component so far.
    missing: Classes<'a>,
    found: &'a mut Vec<Irreducible>,
}

impl WitnessSearch<'_> {
    /// Tries the sets of free variables that start with `free`, in lexicographic order.
    fn extend(&mut self, free: &mut Vec<usize>) -> Option<()> {
        let (problem, slice) = (self.problem, self.slice);
        if self.missing.is_empty() {
            return Some(());
        }
        let more = problem.parameters + self.dimension - free.len();
        if more == 0 {
            let known = known(problem, self.sought, self.found, self.dimension);
            let all = (self.found.iter().map(|found| &found.chain))
                .chain(self.sought.except.chains.clone());
            let larger = Vec::from_iter(all.filter(|c| problem.dimension(c) > self.dimension));
            for found in interpolate::components(problem, free, &known, &larger)? {
                remove(&mut self.missing, |points| {
                    slice.on_chain(points, &found.chain)
                });
                self.found.push(found);
            }
            return Some(());
        }
        let there = Slice::random(slice.field, problem.variables, free);
        if there.dimension(problem.equations, problem.nonzero) >= Some(more) {
            for variable in free.last().map_or(0, |v| v + 1)..=problem.variables - more {
                free.push(variable);
                self.extend(free)?;
                free.pop();
            }
        }
        Some(())
    }
}
