//! A sum of points modulo a prime: its cancellation, and its image in the canonical form.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use poly_core::internal::{Fractions, Image, ModPoly};
use poly_core::{BiPoly, Integer, UniPoly};

use super::canonical::Piece;
use super::residue::{Poly, ResidueRing, ZeroDivisor};

/// The points above the roots of a p, as monic, squarefree, coprime polynomials, each with its own
/// multiplicity, which is not zero.
#[derive(Default)]
pub(crate) struct Fibre(Vec<(Poly, i64)>);

impl Fibre {
    /// The roots of a monic, squarefree `h`, each `multiplicity` times.
    pub fn of_squarefree(h: Poly, multiplicity: i64) -> Self {
        Self(vec![(h, multiplicity)])
    }

    /// Adds `multiplicity M(p, h)` for a monic `h`. Points that are here already are split off by
    /// gcds, and merge or cancel (Theorem 4.6).
    pub fn add(
        &mut self,
        h: Poly,
        multiplicity: i64,
        ring: &ResidueRing<'_>,
    ) -> Result<(), ZeroDivisor> {
        for (mut new, exponent) in ring.squarefree(h)? {
            let added = multiplicity * exponent;
            for (old, present) in std::mem::take(&mut self.0) {
                let shared = ring.gcd(&old, &new)?;
                new = ring.div_rem(new, &shared).0;
                self.insert(ring.div_rem(old, &shared).0, present, ring);
                self.insert(shared, present + added, ring);
            }
            self.insert(new, added, ring);
        }
        Ok(())
    }

    /// Adds points that are not here yet.
    fn insert(&mut self, h: Poly, multiplicity: i64, ring: &ResidueRing<'_>) {
        if h.len() > 1 && multiplicity != 0 {
            match self.0.iter_mut().find(|(_, m)| *m == multiplicity) {
                Some((same, _)) => *same = ring.mul(same, &h),
                None => self.0.push((h, multiplicity)),
            }
        }
    }
}

/// The sizes of one component.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Size {
    pub multiplicity: i64,
    /// The degree of p.
    pub columns: usize,
    /// The degree of h in y.
    pub height: usize,
}

/// The sizes of all components. A prime that merges points has fewer, and so a lesser pattern.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Pattern {
    pub points: usize,
    pub sizes: Vec<Size>,
}

/// The canonical form of fibres above coprime factors of a `base` with the leading coefficient
/// `lead`. Each component gives two parts: `P`, its p scaled to that leading coefficient, and the
/// coefficients of `P' H mod p` but for the top one.
pub(crate) fn canonical_image(fibres: Vec<(ResidueRing<'_>, Fibre)>, lead: u64) -> Image<Pattern> {
    let mut components: BTreeMap<(Reverse<i64>, usize), (ModPoly, Poly)> = BTreeMap::new();
    for (ring, fibre) in &fibres {
        let (p, field) = (ring.p(), ring.field);
        let slope = p.derivative(field).scale(lead, field);
        for (h, multiplicity) in &fibre.0 {
            let mut rows: Poly = h[..h.len() - 1]
                .iter()
                .map(|c| ring.times(c, &slope))
                .collect();
            let key = (Reverse(*multiplicity), rows.len());
            let mut p = p.clone();
            // p' H / p is a sum over the roots, so two of them add as fractions.
            if let Some((other_p, other_rows)) = components.remove(&key) {
                for (row, other) in rows.iter_mut().zip(other_rows) {
                    *row = row.mul(&other_p, field).add(&other.mul(&p, field), field);
                }
                p = p.mul(&other_p, field);
            }
            components.insert(key, (p, rows));
        }
    }
    let (mut sizes, mut parts) = (Vec::new(), Vec::new());
    for ((Reverse(multiplicity), height), (p, rows)) in components {
        let columns = p.len() - 1;
        sizes.push(Size {
            multiplicity,
            columns,
            height,
        });
        parts.push(p.scale(lead, fibres[0].0.field).into_coeffs());
        let rows: Vec<_> = rows
            .into_iter()
            .map(|row| row.into_padded(columns))
            .collect();
        parts.push(rows.concat());
    }
    let points = sizes.iter().map(|size| size.columns * size.height).sum();
    let pattern = Pattern { points, sizes };
    Image { pattern, parts }
}

impl Size {
    /// The factor of `base` whose image is the first part of this component, if `lift`, which
    /// reconstructs that part, finds one.
    pub fn factor(
        &self,
        base: &UniPoly,
        lift: impl FnOnce() -> Option<Fractions>,
    ) -> Option<UniPoly> {
        if base.degree() == Some(self.columns) {
            return Some(base.clone());
        }
        let p = UniPoly::new(lift()?.numerators).into_primitive();
        (p.degree() == Some(self.columns) && base.checked_div(&p).is_some()).then_some(p)
    }

    /// The component whose second part is `rows`.
    pub fn piece(&self, base: &UniPoly, p: UniPoly, rows: Fractions) -> Piece {
        let initial = p.derivative() * &(rows.denominator * lead_ratio(base, &p));
        let mut numerators = rows.numerators.into_iter();
        let row = |_| numerators.by_ref().take(self.columns).collect::<UniPoly>();
        let h: BiPoly = (0..self.height).map(row).chain([initial]).collect();
        Piece {
            multiplicity: self.multiplicity,
            p,
            h: h.into_primitive(),
        }
    }
}

/// The leading coefficient of `base` over that of its factor `p`.
pub(crate) fn lead_ratio(base: &UniPoly, p: &UniPoly) -> Integer {
    let lead = |poly: &UniPoly| poly.leading().unwrap_or(Integer::ONE).clone();
    lead(base).div_exact(&lead(p))
}

/// Candidates for the components of `sizes`, from the reconstruction of their `parts`.
pub(crate) fn candidates(
    base: &UniPoly,
    sizes: &[Size],
    parts: Vec<Fractions>,
) -> Option<Vec<Piece>> {
    let mut parts = parts.into_iter();
    let piece = |size: &Size| {
        let (p, rows) = (parts.next()?, parts.next()?);
        Some(size.piece(base, size.factor(base, || Some(p))?, rows))
    };
    sizes.iter().map(piece).collect()
}
