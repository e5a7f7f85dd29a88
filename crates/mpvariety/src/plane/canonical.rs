//! From exact pieces to the canonical form: merging, order, and the choice of h.

use std::cmp::Reverse;

use itertools::Itertools;
use poly_core::internal::{Field, Image};
use poly_core::{Integer, UniPoly};

use super::Entry;
use super::residue::ResidueRing;
use crate::algebraic::{AlgBiPoly, AlgPoly};
use crate::short::short_fractions;

/// `multiplicity x [p, h]` with `p` primitive and squarefree, and `h = prim(p' H mod p)` for a monic
/// `H` with distinct roots above each root of `p`.
#[derive(Clone, Debug)]
pub(crate) struct Piece {
    pub multiplicity: i64,
    pub p: AlgPoly,
    pub h: AlgBiPoly,
    /// Whether `H` is known not to be short.
    pub is_long: bool,
}

/// The canonical form of pieces that share no point, and no x if they have the same multiplicity.
pub(crate) fn assemble(mut pieces: Vec<Piece>) -> Vec<Entry> {
    let key = |piece: &Piece| (Reverse(piece.multiplicity), piece.h.degree_y());
    pieces.sort_by_key(|piece| (key(piece), piece.p.degree()));
    let groups = pieces.into_iter().chunk_by(key);
    let merged = groups
        .into_iter()
        .filter_map(|(_, group)| group.tree_reduce(Piece::merge));
    merged.map(Piece::into_entry).collect()
}

impl Piece {
    /// The same points with `prim(H)` for h, if that is short.
    pub fn into_entry(self) -> Entry {
        let h = self.short_form().unwrap_or(self.h);
        (self.multiplicity, self.p, h)
    }

    /// `p' H / p` is a sum over the roots of p, so two of them add as fractions.
    fn merge(self, other: Self) -> Self {
        let (ours, theirs) = self.common_scale(&other);
        let h = &self.h * &(&other.p * &ours) + &other.h * &(&self.p * &theirs);
        Self {
            multiplicity: self.multiplicity,
            p: &self.p * &other.p,
            h: h.into_primitive(),
            is_long: false,
        }
    }

    /// What merges with `part` to give this piece.
    pub(super) fn without(&self, part: &Self) -> Option<Self> {
        let p = self.p.checked_div(&part.p)?;
        // Over a number field, p times that of the part is ours times `lead` and `scale`.
        let lead = part.p.lead().into_primitive();
        let scale = (&p.lead() * &part.p.lead()).lead_ratio(&(&self.p.lead() * &lead))?;
        let (ours, theirs) = self.common_scale(part);
        let (ours, theirs) = (ours * scale.numer(), theirs * scale.denom());
        let multiple = &self.h * &(&lead * &ours) - &part.h * &(&p * &theirs);
        let h = multiple.quotient(&part.p.clone().into())?.into_primitive();
        Some(Self {
            multiplicity: self.multiplicity,
            p,
            h,
            is_long: false,
        })
    }

    /// Factors that make the h of two pieces the same multiple of their `p' H`.
    fn common_scale(&self, other: &Self) -> (Integer, Integer) {
        let ratio = |piece: &Self| {
            let ratio = piece.h.initial().lead_ratio(&piece.p);
            ratio.expect("the initial is a rational multiple of p'") / piece.p.degree()
        };
        (ratio(other) / ratio(self)).into_numer_denom()
    }

    /// `prim(H)`, if it is short and p is not linear.
    fn short_form(&self) -> Option<AlgBiPoly> {
        let (k, degree) = (self.p.field().join(self.h.field()), self.p.degree());
        (degree > 1 && !self.is_long).then_some(())?;
        let image = |index, field: &Field| {
            let image = k.image(index, field, |place| {
                let p = Some(self.p.at(place)).filter(|p| place.len(p) == degree + 1)?;
                let ring = ResidueRing::new(place.monic(p), place);
                Some(Image::plain(vec![ring.flatten(ring.monic_image(&self.h)?)]))
            });
            image?.parts.pop()
        };
        let len = degree * k.degree();
        let found = short_fractions(k.primes(), 300 * (len * self.h.degree_y()) as u64, image)?;
        let rows = found
            .numerators
            .chunks(len)
            .map(|row| UniPoly::new(row.to_vec()));
        let short = AlgBiPoly::new(k, rows.collect());
        let difference = &short * &self.h.initial() - &self.h * &found.denominator;
        difference
            .vanishes_above(&self.p)
            .then(|| short.into_primitive())
    }
}
