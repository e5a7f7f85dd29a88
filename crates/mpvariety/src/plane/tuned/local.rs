//! The ledger above the roots of one factor of the resultant, modulo a prime.
//!
//! Coefficients are power series at those roots, cut off at a power of p. There a polynomial is a
//! power of p times a unit times a monic polynomial, so Euclid's algorithm needs no multipliers
//! m_i, and every entry of the ledger is positive.

use std::sync::Arc;

use poly_core::internal::ModPoly;

use super::chain::Tail;
use crate::plane::image::Fibre;
use crate::plane::residue::{Poly, Ring, Split};

/// What is known modulo one prime. `f` and `g` are coprime there.
pub(super) struct Local {
    pub f: Vec<ModPoly>,
    pub g: Vec<ModPoly>,
    pub tail: Option<Arc<Tail>>,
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

impl Local {
    /// The roots of the gcd of f and g above p, with their multiplicities in it.
    pub fn gcd_fibre(&self, ring: &Ring<'_>) -> Result<Fibre, Split> {
        let mut fibre = Fibre::default();
        fibre.add(self.start(ring)?.gcd, 1, ring)?;
        Ok(fibre)
    }

    /// M(f, g) above p.
    pub fn fibre(&self, ring: &Ring<'_>) -> Result<Fibre, Split> {
        let Start { gcd, pair, total } = self.start(ring)?;
        let mut fibre = Fibre::default();
        let mut precision = 1;
        let mut entries = match settle(gcd, precision, total, ring)? {
            Ok(last) => Vec::from_iter(last),
            Err(wanted) => loop {
                precision = wanted.max(2 * precision);
                if let Some(entries) = ledger(pair, precision, total, ring)? {
                    break entries;
                }
            },
        };
        while let Some((h, multiplicity)) = entries.pop() {
            fibre.add(h, multiplicity as i64, ring)?;
        }
        Ok(fibre)
    }

    fn start(&self, ring: &Ring<'_>) -> Result<Start<'_>, Split> {
        let vanishes = |poly: &[ModPoly]| ring.vanishes(&poly[poly.len() - 1]);
        let total = (!vanishes(&self.g)? || !vanishes(&self.f)?).then_some(self.exponent);
        // With one initial invertible, S_k is the gcd where s_k is invertible and S_(k-1) vanishes,
        // and there M(f, g) = M(S_k, S_(k-1)).
        for levels in self.tail.iter().flat_map(|tail| tail.windows(2)) {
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

/// Entries (h, m) with M(b, a) = sum of m M(p, h), where `b` does not vanish above p; `None` if the
/// precision runs out. Each step is M(b, a) = M(b, a mod b) = v M(p, b) + M((a mod b) / p^v, b).
fn ledger(
    [b, a]: [&[ModPoly]; 2],
    mut precision: usize,
    mut total: Option<usize>,
    base: &Ring<'_>,
) -> Result<Option<Vec<(Poly, usize)>>, Split> {
    let mut ring = base.with_precision(precision);
    let (mut a, mut b) = (ring.poly(a), ring.poly(b));
    let mut entries = Vec::new();
    while let Some(monic) = ring.monic(&b)?.filter(|monic| monic.len() > 1) {
        b = ring.div_rem(a, &monic).1;
        if b.is_empty() {
            let last = settle(base.poly(&monic), precision, total, base)?.ok();
            return Ok(last.map(|last| entries.into_iter().chain(last).collect()));
        }
        let exponent = ring.remove_content(&mut b);
        if exponent > 0 {
            entries.push((base.poly(&monic), exponent));
            total = total.map(|total| total - exponent * (monic.len() - 1));
            precision -= exponent;
            ring = base.with_precision(precision);
        }
        a = monic;
    }
    Ok(Some(entries))
}

/// The last entry, when the points that are left are roots of the monic `h`, each at least `least`
/// times, and number `total`. If that does not decide their multiplicities, the least precision
/// that can.
fn settle(
    h: Poly,
    least: usize,
    total: Option<usize>,
    ring: &Ring<'_>,
) -> Result<Result<Option<(Poly, usize)>, usize>, Split> {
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
