//! Which entries are the system, where no solver's call says so.

use std::collections::HashSet;

use super::{Entry, Machine};
use crate::error::{Refusal, Result};
use crate::tree::{Id, Op};

/// An entry with all that is in it, and how many of those are equations.
struct Root {
    entry: Entry,
    leaves: Vec<Id>,
    equations: usize,
}

impl Machine<'_> {
    /// The entries that no other one uses, less the helpers that are left over, and their relations.
    pub(super) fn choose(&mut self, parts: usize) -> Result<(Vec<Entry>, Vec<Id>)> {
        let (mut roots, expected) = (self.unused()?, self.request.expected);
        let count = |roots: &[Root]| roots.iter().map(|root| root.equations).sum::<usize>();
        if count(&roots) > expected {
            roots.retain(|Root { entry, leaves, .. }| {
                let unknowns =
                    self.tree.is(entry.value, Op::is_list) && self.tree.is_names(entry.value);
                let spare =
                    unknowns && self.entries.len() > 1 || self.tree.names(leaves).is_empty();
                entry.name.is_none() || !entry.used && !spare
            });
        }
        if count(&roots) >= expected + 2 {
            self.check_not_unknowns(&roots)?;
        }
        let is_system =
            |root: &&Root| root.equations > 1 && (root.entry.name.is_some() || self.commanded);
        if let Some(second) = roots.iter().filter(is_system).nth(1) {
            let (id, remedy) = (second.entry.statement.id, "keep one, or give it to `solve`");
            return self.fail(id, "{} is a second list of equations", remedy);
        }
        let is_listed = |root: &Root| root.entry.statement.listed || root.equations > 1;
        let listed = roots.iter().filter(|root| is_listed(root));
        if listed.map(|root| root.equations).sum::<usize>() >= expected.max(1) {
            roots
                .retain(|root| is_listed(root) || root.entry.name.is_none() || root.equations == 0);
        }
        let mut counts = vec![(0, 0); parts];
        for root in &roots {
            let count = &mut counts[root.entry.statement.part];
            *count = (count.0 + root.equations, count.1 + root.leaves.len());
        }
        match counts
            .iter()
            .position(|&(equations, all)| equations > 1 || all == 0)
        {
            Some(part) if parts > 1 => Err(not_one_relation(part, parts)),
            _ => Ok((
                roots.iter().map(|root| root.entry).collect(),
                roots.into_iter().flat_map(|root| root.leaves).collect(),
            )),
        }
    }

    fn unused(&mut self) -> Result<Vec<Root>> {
        let values: Vec<_> = self.entries.iter().map(|entry| entry.value).collect();
        if !self.printed.is_empty() && values.into_iter().all(|id| self.is_constant(id)) {
            for value in self.printed.clone() {
                self.enter(value, None);
            }
        }
        // In `f = ..., g = f + 1` both are meant.
        let mut live = self.entries.iter().filter(|entry| !entry.replaced);
        let all = live.clone().count() == self.request.expected
            && live.all(|entry| entry.name.is_some() && !self.tree.is(entry.value, Op::is_list));
        let (mut roots, mut seen) = (Vec::new(), HashSet::new());
        // From the last, since a function uses earlier entries only when it is applied.
        for at in (0..self.entries.len()).rev() {
            let entry = self.entries[at];
            let helper = entry.used && (!all || self.is_constant(entry.value));
            if !entry.replaced && !helper && seen.insert((entry.value, entry.name)) {
                let leaves = self.flatten(entry.value, true)?;
                let is_equation = |id: &&Id| !self.tree.is(**id, Op::is_condition);
                let equations = leaves.iter().filter(is_equation).count();
                self.mark_used();
                roots.push(Root {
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
    fn check_not_unknowns(&self, roots: &[Root]) -> Result<()> {
        let mut last = None;
        for Root {
            entry, equations, ..
        } in roots
        {
            let (id, tree) = (entry.statement.id, &self.tree);
            let bare = entry.name.is_none() && tree.is_names(id) && tree.is_names(entry.value);
            let first = last.filter(|&last| self.between(last, id).of(self.text) == ",");
            if bare && (*equations > 1 || first.is_some()) {
                let span = tree.span(first.unwrap_or(id)).to(tree.span(id));
                let cause = "{} may be a list of the unknowns, or more equations";
                return span.fail(cause, "remove it, or write `= 0` after each");
            }
            last = bare.then_some(id);
        }
        Ok(())
    }
}

pub(super) fn not_one_relation(part: usize, parts: usize) -> Box<Refusal> {
    let (all, which) = (if parts == 2 { "two " } else { "" }, part + 1);
    let cause =
        format!("each of the {all}arguments must be one relation, but number {which} is not");
    Refusal::unplaced(cause, "give a list or a program alone, or in a file")
}
