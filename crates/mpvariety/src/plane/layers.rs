//! The lengths of an ideal above the roots of p, modulo a prime, by Euclid's algorithm with power
//! series in x for coefficients.
//!
//! There a polynomial is a power of p times a unit times a monic polynomial (Weierstrass), so no
//! multipliers are needed. If b is monic, then (b, p c_1, p c_2, ...) has the lengths of (p, b) and
//! of (b, c_1, c_2, ...) together. Each such b is a *layer*.

use poly_core::internal::ModPoly;

use super::residue::{Poly, ResidueRing, ZeroDivisor};

/// How the layers end.
pub(crate) enum LayersEnd {
    /// No point is left, or none that matters.
    Done,
    /// The precision has run out. This layer occurs at least so many times.
    Imprecise(Poly, usize),
    /// Every generator vanishes above p.
    Vertical,
}

/// Shows `visit` each layer of the `generators` modulo p^`precision`, with the number of times that
/// it occurs, for as long as that returns true. The first generator is the first divisor, if it can be.
pub(crate) fn layers(
    generators: &[&[ModPoly]],
    mut precision: usize,
    base: &ResidueRing<'_>,
    mut visit: impl FnMut(Poly, usize) -> Result<bool, ZeroDivisor>,
) -> Result<LayersEnd, ZeroDivisor> {
    let mut ring = base.with_precision(precision);
    let mut others = Vec::from_iter(generators.iter().map(|f| ring.poly(f)));
    while let Some(b) = take_monic(&mut others, &ring)? {
        if b.len() == 1 {
            return Ok(LayersEnd::Done);
        }
        let remainders = others.into_iter().map(|a| ring.div_rem(a, &b).1);
        others = remainders.filter(|a| !a.is_empty()).collect();
        if others.is_empty() {
            return Ok(LayersEnd::Imprecise(base.poly(&b), precision));
        }
        let exponent = ring.remove_content(&mut others);
        if exponent > 0 {
            if !visit(base.poly(&b), exponent)? {
                return Ok(LayersEnd::Done);
            }
            precision -= exponent;
            ring = base.with_precision(precision);
        }
        others.push(b);
    }
    Ok(LayersEnd::Vertical)
}

/// Takes out the first polynomial that does not vanish above p, and gives its monic part.
fn take_monic(polys: &mut Vec<Poly>, ring: &ResidueRing<'_>) -> Result<Option<Poly>, ZeroDivisor> {
    for i in 0..polys.len() {
        if let Some(monic) = ring.monic(&polys[i])? {
            polys.remove(i);
            return Ok(Some(monic));
        }
    }
    Ok(None)
}
