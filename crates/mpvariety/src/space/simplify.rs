//! Simplification of triangular entries that share their main variable.

use poly_core::MultiPoly;
use poly_core::work::checkpoint;

use super::basis::coprime_parts;
use super::function_field::{FunctionField, ProperFactor};
use crate::pair::Pair;

/// Entries with squarefree lower polynomials that are equal or coprime, and above each of them
/// regular, squarefree, coprime upper ones. They differ from `entries` by terms that lack
/// `variable`, which are added to `below`.
pub fn simplify(entries: Vec<Pair>, variable: usize, below: &mut Vec<Pair>) -> Vec<Pair> {
    let mut simple = Vec::new();
    for (lower, places) in coprime_parts(entries.iter().map(|entry| &entry.a)) {
        let weigh = |&(i, e): &(usize, i64)| (entries[i].multiplicity * e, &entries[i].b);
        let uppers: Vec<_> = places.iter().map(weigh).collect();
        let mut parts = vec![lower];
        while let Some(p) = parts.pop() {
            checkpoint();
            match above(&FunctionField { p: &p, variable }, &uppers) {
                Ok(terms) => {
                    let (here, lower): (Vec<_>, Vec<_>) =
                        terms.into_iter().partition(|term| term.level() == variable);
                    simple.extend(here);
                    below.extend(lower);
                }
                Err(ProperFactor(factor)) => parts.extend([p.exact_div(&factor), factor]),
            }
        }
    }
    simple
}

/// Σ m·M(p, h) over `uppers`, simplified.
///
/// For a regular h with initial l, M(p, h) − M(p, l) depends only on the roots of h above the
/// generic points of p. So the roots may be regrouped freely, if the initials are accounted for.
fn above(fibre: &FunctionField, uppers: &[(i64, &MultiPoly)]) -> Result<Vec<Pair>, ProperFactor> {
    let (mut terms, mut regular) = (Vec::new(), Vec::new());
    for &(m, h) in uppers {
        let (h, contents) = fibre.reduce(h);
        terms.extend(contents.iter().filter_map(|c| Pair::new(m, fibre.p, c)));
        if let Some(h) = h {
            // A reduced initial is not zero on the whole of p, so it is a unit or splits p.
            let initial = h.initial();
            fibre.is_unit(&initial)?;
            terms.extend(Pair::new(m, fibre.p, &initial));
            regular.push((m, h));
        }
    }
    for (m, h) in fibre.cancel(regular)? {
        terms.extend(Pair::new(m, fibre.p, &h));
        terms.extend(Pair::new(-m, fibre.p, &h.initial()));
    }
    Ok(terms)
}
