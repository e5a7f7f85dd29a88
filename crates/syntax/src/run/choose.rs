//! Which values of the statements are the system, where no solver's call says so: those that no later
//! statement uses.

use std::collections::HashSet;

use super::refusals::not_one_relation;
use super::{Entry, Interpreter};
use crate::error::Result;
use crate::tree::{Id, Op};

/// An entry with all that is in it, and how many of those are equations.
struct Candidate {
    entry: Entry,
    leaves: Vec<Id>,
    equations: usize,
}

impl Candidate {
    fn part(&self) -> usize {
        self.entry.statement.part
    }
}

impl Interpreter<'_> {
    /// The entries that no other one uses, less the helpers that are left over, and their relations.
    /// Those of the part with the solver's call are left out.
    pub(super) fn choose(&mut self) -> Result<(Vec<Entry>, Vec<Id>)> {
        let fewest = self.context.fewest(self.parts);
        let mut roots = self.unused(fewest)?;
        let count = |roots: &[Candidate]| roots.iter().map(|root| root.equations).sum::<usize>();
        if count(&roots) > fewest {
            roots.retain(|Candidate { entry, leaves, .. }| {
                let unknowns =
                    self.tree.is(entry.value, Op::is_list) && self.tree.is_names(entry.value);
                let spare =
                    unknowns && self.entries.len() > 1 || self.tree.names(leaves).is_empty();
                entry.name.is_none() || !entry.used && !spare
            });
        }
        if count(&roots) >= fewest + 2 && self.header.is_none() {
            self.check_not_unknowns(&roots, count(&roots))?;
        }
        let (mut entries, mut relations) = (Vec::new(), Vec::new());
        let mut parts = roots.chunk_by(|a, b| a.part() == b.part()).peekable();
        let asking = self.asking_part();
        for part in (0..self.parts.len()).filter(|&part| Some(part) != asking) {
            let roots = parts
                .next_if(|roots| roots[0].part() == part)
                .unwrap_or_default();
            self.check_part(part, roots)?;
            // Beside a list of equations, a polynomial with a name is a helper.
            let is_listed = |root: &&Candidate| root.entry.statement.listed || root.equations > 1;
            let listed = roots.iter().filter(is_listed).map(|root| root.equations);
            let whole = listed.sum::<usize>() >= fewest.max(1);
            for root in roots {
                if !whole || is_listed(&root) || root.entry.name.is_none() || root.equations == 0 {
                    entries.push(root.entry);
                    relations.extend(&root.leaves);
                }
            }
        }
        Ok((entries, relations))
    }

    /// Refuses a part with two systems, and an argument that is not a relation.
    fn check_part(&self, part: usize, roots: &[Candidate]) -> Result<()> {
        let is_system = |root: &&Candidate| {
            root.equations > 1 && (root.entry.name.is_some() || root.entry.statement.has_solver)
        };
        if let Some(second) = roots.iter().filter(is_system).nth(1) {
            let (id, remedy) = (second.entry.statement.id, "keep one, or give it to `solve`");
            return self.fail(id, "{} is a second list of equations", remedy);
        }
        let several = roots.iter().map(|root| root.equations).sum::<usize>() > 1;
        let empty = roots.iter().all(|root| root.leaves.is_empty());
        match !self.parts[part].program && (empty || several && self.is_one_each()) {
            true => Err(not_one_relation(part, self.parts.len())),
            false => Ok(()),
        }
    }

    /// Whether the caller expects exactly one equation from each of several parts.
    pub(super) fn is_one_each(&self) -> bool {
        self.parts.len() > 1 && self.context.expected == Some(self.parts.len())
    }

    fn unused(&mut self, fewest: usize) -> Result<Vec<Candidate>> {
        let asking = self.asking_part();
        let values: Vec<_> = self.entries.iter().map(|entry| entry.value).collect();
        if asking.is_none()
            && !self.printed.is_empty()
            && values.into_iter().all(|id| self.is_constant(id))
        {
            for value in self.printed.clone() {
                self.enter(value, None);
            }
        }
        // In `f = ..., g = f + 1` both are meant.
        let mut live = self.entries.iter().filter(|entry| !entry.replaced);
        let all = asking.is_none()
            && live.clone().count() == fewest
            && live.all(|entry| entry.name.is_some() && !self.tree.is(entry.value, Op::is_list));
        let (mut roots, mut seen) = (Vec::new(), HashSet::new());
        // From the last, since a function uses earlier entries only when it is applied.
        for at in (0..self.entries.len()).rev() {
            let entry = self.entries[at];
            let helper = entry.used && (!all || self.is_constant(entry.value));
            let asked = asking == Some(entry.statement.part);
            if !entry.replaced && !helper && !asked && seen.insert((entry.value, entry.name)) {
                let leaves = self.flatten(entry.value, true)?;
                let is_equation = |id: &&Id| !self.tree.is(**id, Op::is_condition);
                let equations = leaves.iter().filter(is_equation).count();
                self.mark_used();
                roots.push(Candidate {
                    entry,
                    leaves,
                    equations,
                });
            }
        }
        roots.reverse();
        Ok(roots)
    }

    /// Refuses `[x, y]` or `x, y` beside a whole system, where it is more likely a list of unknowns.
    /// Among bare polynomials that are no more than their variables, each name is one more.
    fn check_not_unknowns(&mut self, roots: &[Candidate], count: usize) -> Result<()> {
        if !roots
            .iter()
            .any(|root| self.tree.is_names(root.entry.value))
        {
            return Ok(());
        }
        let leaves: Vec<_> = roots.iter().flat_map(|root| root.leaves.clone()).collect();
        let polynomials = count <= self.tree.distinct(&leaves).len()
            && leaves.iter().all(|&id| self.tree.is_scalar(id))
            && (roots.len() == 1 || roots.iter().all(|root| root.equations < 2));
        if polynomials {
            return Ok(());
        }
        let mut last = None;
        for root in roots {
            let entry = root.entry;
            let (id, tree) = (entry.statement.id, &self.tree);
            let bare = entry.name.is_none() && tree.is_names(id) && tree.is_names(entry.value);
            let first = last.filter(|&last| self.between(last, id).of(self.text) == ",");
            if bare && (root.equations > 1 || first.is_some()) {
                let span = tree.span(first.unwrap_or(id)).to(tree.span(id));
                let cause = "{} may be a list of the unknowns, or more equations";
                return span.fail(cause, "remove it, or write `= 0` after each");
            }
            last = bare.then_some(id);
        }
        Ok(())
    }
}
