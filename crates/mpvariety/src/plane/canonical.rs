//! From exact pieces to the canonical form: merging, order, and the choice of h.

use std::cmp::Reverse;

use itertools::Itertools;
use poly_core::internal::{Field, FixedPrimes};
use poly_core::{BiPoly, Integer, UniPoly, work};

use super::Component;
use super::residue::ResidueRing;
use crate::short::short_fractions;

/// `multiplicity x [p, h]` with `p` primitive and squarefree, and `h = prim(p' H mod p)` for a monic
/// `H` with distinct roots above each root of `p`.
#[derive(Clone, Debug)]
pub(crate) struct Piece {
    pub multiplicity: i64,
    pub p: UniPoly,
    pub h: BiPoly,
}

/// The canonical form of pieces that share no point, and no x if they have the same multiplicity.
pub(crate) fn assemble(mut pieces: Vec<Piece>) -> Vec<Component> {
    let key = |piece: &Piece| (Reverse(piece.multiplicity), piece.h.degree_y());
    pieces.sort_by_key(|piece| (key(piece), piece.p.degree()));
    let groups = pieces.into_iter().chunk_by(key);
    let merged = groups
        .into_iter()
        .filter_map(|(_, group)| group.tree_reduce(Piece::merge));
    let component = |piece: Piece| Component {
        multiplicity: piece.multiplicity,
        h: piece.short_form().unwrap_or(piece.h),
        p: piece.p,
    };
    merged.map(component).collect()
}

impl Piece {
    /// `p' H / p` is a sum over the roots of p, so two of them add as fractions.
    fn merge(self, other: Self) -> Self {
        let (ours, theirs) = self.common_scale(&other);
        let h = &self.h * &(&other.p * &ours) + &other.h * &(&self.p * &theirs);
        Self {
            multiplicity: self.multiplicity,
            p: self.p * other.p,
            h: h.into_primitive(),
        }
    }

    /// What merges with `part` to give this piece.
    pub(super) fn without(&self, part: &Self) -> Option<Self> {
        let (ours, theirs) = self.common_scale(part);
        let p = self.p.checked_div(&part.p)?;
        let multiple = &self.h * &UniPoly::from(ours) - &part.h * &(&p * &theirs);
        Some(Self {
            multiplicity: self.multiplicity,
            p,
            h: multiple
                .checked_div(&part.p.clone().into())?
                .into_primitive(),
        })
    }

    /// Factors that make the h of two pieces the same multiple of their `p' H`.
    fn common_scale(&self, other: &Self) -> (Integer, Integer) {
        // h is p' H times the ratio of these two leading coefficients.
        let ratio = |piece: &Self| {
            let lead = |poly: Option<&UniPoly>| poly.and_then(UniPoly::leading).cloned();
            let slope = lead(Some(&piece.p)).unwrap_or_default() * piece.p.degree().unwrap_or(0);
            poly_core::Rational::from((lead(piece.h.initial()).unwrap_or_default(), slope))
        };
        (ratio(other) / ratio(self)).into_numer_denom()
    }

    /// `prim(H)`, if all its coefficients are below 2^64.
    ///
    /// Then those of H are fractions that a few primes determine. So a failed reconstruction proves
    /// that there is no short form, and an exact check proves the one that is found.
    pub fn short_form(&self) -> Option<BiPoly> {
        let (columns, height) = (self.p.degree()?, self.h.degree_y()?);
        if columns == 1 {
            return None;
        }
        let image = |_, field: &Field| {
            let ring = ResidueRing::new(self.p.reduce_faithfully(field)?, field);
            let rows = self.h.reduce(field);
            let monic = ring.normalise(&rows, height, &ring.inverse(&rows[height]).ok()??);
            Some(
                monic
                    .into_iter()
                    .flat_map(|row| row.into_padded(columns))
                    .collect(),
            )
        };
        let found = short_fractions(
            FixedPrimes::default(),
            300 * (columns * height) as u64,
            image,
        )?;
        let rows = found.numerators.chunks(columns);
        let short: BiPoly = rows.map(|row| UniPoly::new(row.to_vec())).collect();
        let difference =
            &short * &self.h.coeffs()[height] - &self.h * &UniPoly::from(found.denominator);
        vanishes_above(&difference, &self.p).then(|| short.into_primitive())
    }
}

/// Whether the primitive `p` divides every coefficient of `poly`.
pub(crate) fn vanishes_above(poly: &BiPoly, p: &UniPoly) -> bool {
    let nanos = poly.degree_x().unwrap_or(0) as u64 * (100 + 2 * u64::from(poly.bits()));
    let rows = poly.coeffs();
    work::map(rows.len(), nanos, |j| rows[j].checked_div(p).is_some())
        .into_iter()
        .all(|divides| divides)
}
