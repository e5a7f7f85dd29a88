//! A sum of points modulo a prime: its cancellation, and its image in the canonical form.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use poly_core::UniPoly;
use poly_core::internal::{Fractions, Image, ModPoly};

use super::canonical::Piece;
use super::residue::{Poly, ResidueRing, ZeroDivisor};
use crate::algebraic::{AlgBiPoly, AlgPoly, NumberField};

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

/// The multiplicity and the degrees of one component.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Degrees {
    pub multiplicity: i64,
    /// The degree of p.
    pub degree_x: usize,
    /// The degree of h in y.
    pub degree_y: usize,
}

/// The degree pattern of all components. A prime that merges points has fewer, and so a lesser one.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Pattern {
    pub points: usize,
    pub sizes: Vec<Degrees>,
}

/// The canonical form of fibres above coprime factors of a `base` with the leading coefficient
/// `lead`. Each component gives two parts: `P`, its p scaled to that leading coefficient, and the
/// coefficients of `P' H mod p` but for the top one.
pub(crate) fn canonical_image(
    fibres: Vec<(ResidueRing<'_>, Fibre)>,
    lead: &ModPoly,
) -> Image<Pattern> {
    let mut components: BTreeMap<(Reverse<i64>, usize), (ModPoly, Poly)> = BTreeMap::new();
    for (ring, fibre) in &fibres {
        let (p, place) = (ring.p(), ring.place);
        let slope = place.scale(place.derivative(p), lead);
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
                    *row = (place.mul(row, &other_p)).add(&place.mul(&other, &p), place.field);
                }
                p = place.mul(&p, &other_p);
            }
            components.insert(key, (p, rows));
        }
    }
    let (mut sizes, mut parts) = (Vec::new(), Vec::new());
    for ((Reverse(multiplicity), degree_y), (p, rows)) in components {
        let place = fibres[0].0.place;
        let degree_x = place.len(&p) - 1;
        sizes.push(Degrees {
            multiplicity,
            degree_x,
            degree_y,
        });
        parts.push(place.padded(place.scale(p, lead), degree_x + 1));
        let rows = rows.into_iter().map(|row| place.padded(row, degree_x));
        parts.push(Vec::from_iter(rows).concat());
    }
    let points = sizes.iter().map(|size| size.degree_x * size.degree_y).sum();
    let pattern = Pattern { points, sizes };
    Image { pattern, parts }
}

impl Degrees {
    /// The factor of `base` whose image is the first part of this component, if `lift`, which
    /// reconstructs that part, finds one.
    pub fn factor(
        &self,
        k: &NumberField,
        base: &AlgPoly,
        lift: impl FnOnce() -> Option<Fractions>,
    ) -> Option<AlgPoly> {
        if base.degree() == self.degree_x {
            return Some(base.clone());
        }
        let p = AlgPoly::new(k, UniPoly::new(lift()?.numerators)).into_primitive();
        (p.degree() == self.degree_x && base.checked_div(&p).is_some()).then_some(p)
    }

    /// The component above such a factor whose second part is `rows`.
    pub fn piece(
        &self,
        k: &NumberField,
        base: &AlgPoly,
        p: AlgPoly,
        rows: Fractions,
    ) -> Option<Piece> {
        // P is p times this ratio.
        let (above, below) = base.lead_ratio(&p)?.into_numer_denom();
        let initial = &p.derivative() * &(rows.denominator * above);
        let mut numerators = rows
            .numerators
            .into_iter()
            .map(|c| if below == 1 { c } else { c * &below });
        let row = |_| {
            AlgPoly::new(
                k,
                numerators
                    .by_ref()
                    .take(self.degree_x * k.degree())
                    .collect(),
            )
        };
        let h: AlgBiPoly = (0..self.degree_y).map(row).chain([initial]).collect();
        Some(Piece {
            multiplicity: self.multiplicity,
            p,
            h: h.into_primitive(),
            is_long: false,
        })
    }
}

/// Candidates for the components of `sizes`, from the reconstruction of their `parts` over `k`.
pub(crate) fn candidates(
    k: &NumberField,
    base: &AlgPoly,
    sizes: &[Degrees],
    parts: Vec<Fractions>,
) -> Option<Vec<Piece>> {
    let mut parts = parts.into_iter();
    let piece = |size: &Degrees| {
        let (p, rows) = (parts.next()?, parts.next()?);
        size.piece(k, base, size.factor(k, base, || Some(p))?, rows)
    };
    sizes.iter().map(piece).collect()
}
