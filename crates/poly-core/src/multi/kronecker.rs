//! Kronecker's substitution, which packs several variables into one.

use rug::Integer;

use super::{Monomial, MultiPoly};
use crate::UniPoly;

/// The ring homomorphism that sends x₀, x₁, x₂, … to x, x^w₀, x^(w₀w₁), …. It is one to one on the
/// polynomials whose degree in each xᵢ is below wᵢ, and there it keeps the order of terms.
#[derive(Clone, Debug)]
pub struct Kronecker {
    widths: Vec<usize>,
    slots: usize,
}

impl Kronecker {
    /// The substitution that is one to one up to these degrees, if its exponents fit in 32 bits.
    pub fn new(degrees: impl IntoIterator<Item = usize>) -> Option<Self> {
        let widths: Vec<_> = degrees.into_iter().map(|d| d.saturating_add(1)).collect();
        let slots = widths.iter().try_fold(1usize, |n, &w| n.checked_mul(w))?;
        u32::try_from(slots).ok()?;
        Some(Self { widths, slots })
    }

    /// How many monomials lie within the degrees.
    pub fn slots(&self) -> usize {
        self.slots
    }

    pub(super) fn slot(&self, monomial: &Monomial) -> usize {
        let digits = monomial.exponents().iter().zip(&self.widths).rev();
        digits.fold(0, |slot, (&e, width)| slot * width + e as usize)
    }

    /// The image of a polynomial that lies within the degrees.
    pub fn pack(&self, poly: &MultiPoly) -> UniPoly {
        let len = poly.terms.first().map_or(0, |(m, _)| self.slot(m) + 1);
        let mut coeffs = vec![Integer::new(); len];
        for (m, c) in &poly.terms {
            coeffs[self.slot(m)].clone_from(c);
        }
        UniPoly::new(coeffs)
    }

    /// The polynomial within the degrees that has this image.
    pub fn unpack(&self, image: UniPoly) -> MultiPoly {
        let coeffs = image.into_coeffs().into_iter().enumerate().rev();
        MultiPoly::from_sorted(coeffs.filter(|(_, c)| !c.is_zero()).map(|(mut slot, c)| {
            let monomial = Monomial::from_fn(self.widths.len(), |v| {
                let digit = slot % self.widths[v];
                slot /= self.widths[v];
                digit as u32
            });
            (monomial, c)
        }))
    }
}
