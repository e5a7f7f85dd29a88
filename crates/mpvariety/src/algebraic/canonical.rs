//! From points to components: merging, order, and the choice of h.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use poly_core::{BiPoly, Integer, LimitExceeded, UniPoly, work};

use super::fibre::Above;
use super::intersect::Points;
use super::lift::Work;
use crate::Component;

/// [p, h] with h = p'H modulo p, for a monic H.
type Piece = (UniPoly, BiPoly);

impl Work<'_> {
    /// The canonical form, or with `factor` the irreducible components.
    pub fn components(
        &self,
        points: Points,
        factor: bool,
    ) -> Result<Vec<Component>, LimitExceeded> {
        work::Phase::start("canonical form", None);
        let mut groups: BTreeMap<_, Vec<Piece>> = BTreeMap::new();
        for (p, fibre) in points {
            for (h, multiplicity) in fibre {
                let group = groups.entry((Reverse(multiplicity), h.degree_y()));
                let h = Above { k: self, p: &p }.normal(h);
                group.or_default().push((p.clone(), h));
            }
        }
        let mut components = Vec::new();
        for ((Reverse(multiplicity), _), pieces) in groups {
            let merged = pieces.into_iter().reduce(|a, b| self.merge(a, b));
            let (p, h) = merged.expect("a group has a piece");
            let pieces = match factor {
                true => self.irreducible_pieces(&p, &h)?,
                false => vec![(p, h)],
            };
            let first = components.len();
            components.extend(pieces.into_iter().map(|(p, h)| {
                let lower = self.sparse(&self.monic(&p).into());
                Component::pair(multiplicity, lower, self.sparse(&self.upper(&p, h)))
            }));
            let x = self.levels.len();
            components[first..].sort_by_cached_key(|c| {
                let degrees = (c.lower().degree(x), c.upper().degree(x + 1));
                (degrees, c.lower().clone(), c.upper().clone())
            });
        }
        Ok(components)
    }

    /// p'H / p is a sum over the roots of p, so two of them add as fractions.
    fn merge(&self, (p, g): Piece, (q, h): Piece) -> Piece {
        // The initial of each is a rational multiple of the derivative.
        let top = |a: Option<&UniPoly>| a.and_then(UniPoly::leading).cloned().unwrap_or_default();
        let ratio = |p, h: &BiPoly| (top(h.initial()), top(Some(&self.derivative(p))));
        let ((a, b), (c, d)): ((Integer, _), _) = (ratio(&p, &g), ratio(&q, &h));
        let sum = self.times(&g, &(&q * &(b * c))) + self.times(&h, &(&p * &(a * d)));
        (self.mul(&p, &q), sum.into_primitive())
    }

    /// H if it is short, and else p'H, with an integer for its leading coefficient.
    fn upper(&self, p: &UniPoly, h: BiPoly) -> BiPoly {
        let short = match h.coeffs().split_last() {
            Some((initial, rows)) if self.len(p) > 2 => self.short_ratios(rows, initial, p),
            _ => None,
        };
        short.unwrap_or_else(|| self.monic_rows(&h))
    }
}
