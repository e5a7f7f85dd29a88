//! The intersection of two curves above the roots of one factor of their resultant, modulo a prime.
//!
//! The multiplicities above a root sum to the exponent of the factor, which mostly settles them.
//! Otherwise the layers are found with a precision that rises until it suffices.

use std::sync::Arc;

use poly_core::internal::{Field, ModPoly, taylor_shift_rows};

use super::chain::LowSubresultants;
use crate::plane::image::Fibre;
use crate::plane::layers::{LayersEnd, layers};
use crate::plane::residue::{Poly, ResidueRing, ZeroDivisor};

/// Beyond this precision it pays to count what lies at infinity.
const DEEP: usize = 8;

/// A value of y that no input is likely to single out.
const CENTRE: u64 = 0x1_7f4a_7c15_9e37;

/// What is known modulo one prime. `f` and `g` are coprime there.
pub(super) struct LocalPair {
    pub f: Vec<ModPoly>,
    pub g: Vec<ModPoly>,
    pub low: Option<Arc<LowSubresultants>>,
    /// The exponent of the factor in the resultant.
    pub exponent: usize,
}

/// The monic gcd of f and g above p, and two polynomials with the same intersection there as they.
struct Start<'a> {
    gcd: Poly,
    pair: [&'a [ModPoly]; 2],
    /// The sum of the multiplicities above each root, unless some of it is at infinity.
    total: Option<usize>,
}

impl LocalPair {
    /// The roots of the gcd of f and g above p, with their multiplicities in it.
    pub fn gcd_fibre(&self, ring: &ResidueRing<'_>) -> Result<Fibre, ZeroDivisor> {
        let mut fibre = Fibre::default();
        fibre.add(self.start(ring)?.gcd, 1, ring)?;
        Ok(fibre)
    }

    /// M(f, g) above p.
    pub fn fibre(&self, ring: &ResidueRing<'_>) -> Result<Fibre, ZeroDivisor> {
        let mut fibre = Fibre::default();
        for (h, multiplicity) in self.entries(ring)?.into_iter().rev() {
            fibre.add(h, multiplicity as i64, ring)?;
        }
        Ok(fibre)
    }

    /// Entries (h, m) with M(f, g) = sum of m M(p, h).
    fn entries(&self, ring: &ResidueRing<'_>) -> Result<Vec<(Poly, usize)>, ZeroDivisor> {
        let Start { gcd, pair, total } = self.start(ring)?;
        // Moving infinity makes both polynomials dense, and keeps all their roots in play.
        let terms = self.f.iter().filter(|row| !row.is_zero()).count();
        let mut movable = total.is_none() && self.f.len() <= (2 * terms).min(4 * gcd.len());
        let mut precision = 1;
        let wanted = match settle(gcd, precision, total, ring)? {
            Ok(last) => return Ok(Vec::from_iter(last)),
            Err(wanted) => wanted,
        };
        loop {
            precision = wanted.max(2 * precision);
            if precision > DEEP
                && std::mem::take(&mut movable)
                && let Some(entries) = self.with_infinity_moved(ring)?
            {
                return Ok(entries);
            }
            if let Some(entries) = by_layers(pair, precision, total, ring)? {
                return Ok(entries);
            }
        }
    }

    /// The entries by way of y = c + 1 / z, which keeps the resultant and brings infinity to z = 0.
    /// Then the total is known, and the deepest point need not be followed to its end. `None` if a
    /// point lies at y = c.
    fn with_infinity_moved(
        &self,
        ring: &ResidueRing<'_>,
    ) -> Result<Option<Vec<(Poly, usize)>>, ZeroDivisor> {
        let (field, exponent) = (ring.field, self.exponent);
        let reversed = |rows: Poly| Vec::from_iter(rows.into_iter().rev());
        let [f, g] = [&self.f, &self.g].map(|poly| reversed(shifted(poly.clone(), CENTRE, field)));
        if ring.vanishes(&f[f.len() - 1])? && ring.vanishes(&g[g.len() - 1])? {
            return Ok(None);
        }
        let mut entries = Vec::new();
        for (h, multiplicity) in (Self {
            f,
            g,
            low: None,
            exponent,
        })
        .entries(ring)?
        {
            let finite = ring.monic(&ring.poly(&reversed(h)))?;
            entries.extend(finite.map(|h| (shifted(h, field.neg(CENTRE), field), multiplicity)));
        }
        Ok(Some(entries))
    }

    fn start(&self, ring: &ResidueRing<'_>) -> Result<Start<'_>, ZeroDivisor> {
        let vanishes = |poly: &[ModPoly]| ring.vanishes(&poly[poly.len() - 1]);
        let total = (!vanishes(&self.g)? || !vanishes(&self.f)?).then_some(self.exponent);
        // With one initial invertible, S_k is the gcd where s_k is invertible and S_(k-1) vanishes,
        // and there M(f, g) = M(S_k, S_(k-1)).
        for levels in self.low.iter().flat_map(|low| low.windows(2)) {
            if let ([_, ..], Some(principal), Some(_)) = (&levels[0][..], levels[1].last(), total)
                && let Some(inverse) = ring.inverse(&ring.element(principal.clone()))?
                && ring.monic(&ring.poly(&levels[0]))?.is_none()
            {
                let gcd = ring.normalise(&levels[1], levels[1].len() - 1, &inverse);
                let pair = [&levels[1][..], &levels[0]];
                return Ok(Start { gcd, pair, total });
            }
        }
        // The resultant is not zero, so no root of p makes both polynomials vanish.
        for pair in [[&self.g[..], &self.f], [&self.f, &self.g]] {
            if let Some(monic) = ring.monic(&ring.poly(pair[0]))? {
                let gcd = ring.gcd(&monic, &ring.poly(pair[1]))?;
                return Ok(Start { gcd, pair, total });
            }
        }
        unreachable!("f and g are coprime modulo the prime")
    }
}

/// a(y + c).
fn shifted(a: Poly, c: u64, field: &Field) -> Poly {
    let len = a.iter().map(ModPoly::len).max().unwrap_or(0);
    let mut rows = Vec::from_iter(a.into_iter().map(|row| row.into_padded(len)));
    taylor_shift_rows(&mut rows, c, field);
    rows.into_iter().map(ModPoly::new).collect()
}

/// Entries (h, m) with M(`pair`) = sum of m M(p, h); `None` if the precision runs out.
fn by_layers(
    pair: [&[ModPoly]; 2],
    precision: usize,
    mut total: Option<usize>,
    ring: &ResidueRing<'_>,
) -> Result<Option<Vec<(Poly, usize)>>, ZeroDivisor> {
    let mut entries = Vec::new();
    let end = layers(&pair, precision, ring, |h, times| {
        total = total.map(|total| total - times * (h.len() - 1));
        entries.push((h, times));
        Ok(true)
    })?;
    let LayersEnd::Imprecise(h, least) = end else {
        return Ok(Some(entries));
    };
    let last = settle(h, least, total, ring)?.ok();
    Ok(last.map(|last| entries.into_iter().chain(last).collect()))
}

/// The last entry, when the points that are left are roots of the monic `h`, each at least `least`
/// times, and number `total`. If that does not decide their multiplicities, the least precision
/// that can.
fn settle(
    h: Poly,
    least: usize,
    total: Option<usize>,
    ring: &ResidueRing<'_>,
) -> Result<Result<Option<(Poly, usize)>, usize>, ZeroDivisor> {
    let degree = h.len() - 1;
    Ok(match total {
        _ if degree == 0 => Ok(None),
        None => Err(least + 1),
        Some(total) if degree == 1 || total == least * degree => Ok(Some((h, total / degree))),
        Some(total) => match &mut ring.squarefree(h)?[..] {
            [(root, _)] if root.len() == 2 => Ok(Some((std::mem::take(root), total))),
            _ => Err(total.div_ceil(degree)),
        },
    })
}
