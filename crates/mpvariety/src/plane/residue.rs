//! Polynomials in y above the roots of a squarefree p(x), modulo a prime, by dynamic evaluation
//! (Della Dora, Dicrescenzo and Duval).
//!
//! All roots are treated at once, as if `F[x]/(p)` were a field. A zero divisor, which vanishes at
//! some roots only, splits p, and the work starts again on each factor.

use poly_core::internal::{Field, ModPoly, Modulus};
use poly_core::work;

use super::packed::Packing;
use crate::algebraic::{AlgBiPoly, AlgPoly, Place};

/// A polynomial in y: its reduced coefficients, lowest power first, the last not zero.
pub type Poly = Vec<ModPoly>;

/// A proper monic factor of p, which an element that is neither zero nor a unit shares with it.
pub struct ZeroDivisor(ModPoly);

/// Runs `job` above the monic, squarefree `p`, or else above each of as many factors as it needs.
pub fn dynamic_evaluation<'a, T>(
    p: ModPoly,
    place: impl Into<Place<'a>>,
    job: impl Fn(&ResidueRing<'a>) -> Result<T, ZeroDivisor>,
) -> Vec<(ResidueRing<'a>, T)> {
    let (place, mut waiting, mut done) = (place.into(), vec![p], Vec::new());
    while let Some(p) = waiting.pop() {
        let ring = ResidueRing::new(p, place);
        match job(&ring) {
            Ok(result) => done.push((ring, result)),
            Err(ZeroDivisor(factor)) => {
                waiting.extend([place.div_rem(ring.p(), &factor).0, factor])
            }
        }
    }
    done
}

/// `F[x]/(p^precision)`.
#[derive(Clone)]
pub struct ResidueRing<'a> {
    /// The prime field.
    pub field: &'a Field,
    /// F is its residue field.
    pub(crate) place: Place<'a>,
    p: Modulus,
    /// p^precision, when the precision is above 1.
    power: Option<Modulus>,
}

impl<'a> ResidueRing<'a> {
    /// With precision 1.
    pub fn new(p: ModPoly, place: impl Into<Place<'a>>) -> Self {
        let place = place.into();
        let (field, p) = (place.field, Modulus::new(p, place.field));
        Self {
            field,
            place,
            p,
            power: None,
        }
    }

    /// The ring of the image of `p`, if the place keeps its degree and its roots distinct.
    pub(crate) fn of(p: &AlgPoly, place: Place<'a>) -> Option<Self> {
        let image = place.monic(p.at(place));
        let is_squarefree = || place.gcd(&image, &place.derivative(&image)).is_constant();
        (place.len(&image) == p.len() && is_squarefree()).then(|| Self::new(image, place))
    }

    /// The monic image of `h`, if it keeps its degree in y above every root.
    pub(crate) fn monic_image(&self, h: &AlgBiPoly) -> Option<Poly> {
        let rows = trimmed(
            h.at(self.place)
                .into_iter()
                .map(|c| self.element(c))
                .collect(),
        );
        let inverse = self.inverse(rows.get(h.degree_y())?).ok()??;
        Some(self.normalise(&rows, h.degree_y(), &inverse))
    }

    /// The coordinates of some elements, one after another.
    pub fn flatten(&self, elements: Poly) -> Vec<u64> {
        let len = self.p().len() - 1;
        let mut flat = vec![0; len * elements.len()];
        for (slot, a) in flat.chunks_mut(len).zip(elements) {
            slot[..a.len()].copy_from_slice(a.coeffs());
        }
        flat
    }

    /// The ring of the same p with another precision.
    pub fn with_precision(&self, precision: usize) -> Self {
        let power = || Modulus::new(self.place.pow(self.p(), precision), self.field);
        Self {
            field: self.field,
            place: self.place,
            p: self.p.clone(),
            power: (precision > 1).then(power),
        }
    }

    /// The monic, squarefree p.
    pub fn p(&self) -> &ModPoly {
        self.p.poly()
    }

    fn modulus(&self) -> &Modulus {
        self.power.as_ref().unwrap_or(&self.p)
    }

    fn packing(&self, rows: &[ModPoly]) -> Option<Packing<'_>> {
        Packing::new(self.modulus(), self.field, rows).filter(|_| self.place.width() == 1)
    }

    /// `a`, reduced.
    pub fn element(&self, a: ModPoly) -> ModPoly {
        self.place.reduce(a, self.modulus())
    }

    /// The reduced product of two elements.
    pub fn times(&self, a: &ModPoly, b: &ModPoly) -> ModPoly {
        self.element(self.place.mul(a, b))
    }

    /// Whether `a` vanishes at the roots of p.
    pub fn vanishes(&self, a: &ModPoly) -> Result<bool, ZeroDivisor> {
        let a = self.place.reduce(a.clone(), &self.p);
        if a.is_zero() {
            return Ok(true);
        }
        let gcd = self.place.gcd(self.p(), &a);
        if gcd.is_constant() {
            Ok(false)
        } else {
            Err(ZeroDivisor(gcd))
        }
    }

    /// The inverse of a reduced `a`, or `None` if it vanishes at the roots of p.
    pub fn inverse(&self, a: &ModPoly) -> Result<Option<ModPoly>, ZeroDivisor> {
        if a.is_constant() {
            return Ok((!a.is_zero()).then(|| ModPoly::new(vec![self.field.inv(a.leading())])));
        }
        if self.power.is_some() && self.vanishes(a)? {
            return Ok(None);
        }
        let (gcd, inverse) = self.place.gcd_cofactor(a, self.modulus().poly());
        if gcd.is_constant() {
            Ok(Some(inverse))
        } else {
            Err(ZeroDivisor(gcd))
        }
    }

    /// The polynomial with these coefficients.
    pub fn poly(&self, coeffs: &[ModPoly]) -> Poly {
        trimmed(coeffs.iter().map(|c| self.element(c.clone())).collect())
    }

    /// `a` times `inverse`, which inverts its coefficient of `y^degree`.
    pub fn normalise(&self, a: &[ModPoly], degree: usize, inverse: &ModPoly) -> Poly {
        if let Some(packing) = self.packing(a) {
            return packing.scale(a, inverse);
        }
        let scaled = |(j, c)| {
            if j == degree {
                ModPoly::one()
            } else {
                self.times(c, inverse)
            }
        };
        a.iter().enumerate().map(scaled).collect()
    }

    /// The monic polynomial with the same roots near those of p, or `None` if `a` vanishes above
    /// them. Leading coefficients that vanish there stand for roots at infinity, which are left out
    /// (Weierstrass preparation).
    pub fn monic(&self, a: &[ModPoly]) -> Result<Option<Poly>, ZeroDivisor> {
        for degree in (1..a.len()).rev() {
            if let Some(inverse) = self.inverse(&a[degree])? {
                return Ok(Some(
                    self.finite_part(self.normalise(a, degree, &inverse), degree),
                ));
            }
        }
        let unit = !a.is_empty() && !self.vanishes(&a[0])?;
        Ok(unit.then(|| vec![ModPoly::one()]))
    }

    /// Hensel-lifts `a = 1 * (its part up to y^degree)`, which holds modulo p.
    fn finite_part(&self, a: Poly, degree: usize) -> Poly {
        if a.len() == degree + 1 {
            return a;
        }
        let (mut factor, mut inverse) = (a[..=degree].to_vec(), vec![ModPoly::one()]);
        loop {
            let (cofactor, error) = self.div_rem(a.clone(), &factor);
            if error.is_empty() {
                return factor;
            }
            let times = |a: &[ModPoly], b: &[ModPoly]| self.div_rem(self.mul(a, b), &factor).1;
            let excess = times(&inverse, &self.div_rem(cofactor, &factor).1);
            inverse = times(&inverse, &self.sub(vec![ModPoly::new(vec![2])], &excess));
            let correction = self.sub(Vec::new(), &times(&inverse, &error));
            factor = self.sub(factor, &correction);
        }
    }

    fn sub(&self, mut a: Poly, b: &[ModPoly]) -> Poly {
        a.resize(a.len().max(b.len()), ModPoly::zero());
        for (a, b) in a.iter_mut().zip(b) {
            *a = std::mem::take(a).sub(b, self.field);
        }
        trimmed(a)
    }

    /// The product of two polynomials.
    pub fn mul(&self, a: &[ModPoly], b: &[ModPoly]) -> Poly {
        let mut sums = vec![ModPoly::zero(); a.len() + b.len()];
        for (i, u) in a.iter().enumerate() {
            work::checkpoint();
            for (sum, v) in sums[i..].iter_mut().zip(b) {
                *sum = self.place.mul(u, v).add(sum, self.field);
            }
        }
        trimmed(sums.into_iter().map(|sum| self.element(sum)).collect())
    }

    /// The quotient and the remainder by a monic `b`.
    pub fn div_rem(&self, mut a: Poly, b: &[ModPoly]) -> (Poly, Poly) {
        let packing = self.packing(b);
        if let Some((quotient, remainder)) = packing.and_then(|packing| packing.div_rem(&a, b)) {
            return (quotient, trimmed(remainder));
        }
        let degree = b.len() - 1;
        for shift in (0..a.len().saturating_sub(degree)).rev() {
            work::checkpoint();
            let (below, top) = a[shift..].split_at_mut(degree);
            top[0] = self.element(std::mem::take(&mut top[0]));
            for (a, b) in below.iter_mut().zip(b) {
                if !b.is_zero() && !top[0].is_zero() {
                    *a = std::mem::take(a).sub(&self.place.mul(&top[0], b), self.field);
                }
            }
        }
        let quotient = a.split_off(degree.min(a.len()));
        (
            quotient,
            trimmed(a.into_iter().map(|c| self.element(c)).collect()),
        )
    }

    /// The monic gcd of a monic `a` and any `b`, at precision 1.
    pub fn gcd(&self, a: &[ModPoly], b: &[ModPoly]) -> Result<Poly, ZeroDivisor> {
        let (mut a, mut b) = (a.to_vec(), self.div_rem(b.to_vec(), a).1);
        while let Some(monic) = self.monic(&b)? {
            b = self.div_rem(a, &monic).1;
            a = monic;
        }
        Ok(a)
    }

    pub(crate) fn derivative(&self, a: &[ModPoly]) -> Poly {
        let terms = a.iter().enumerate().skip(1);
        terms
            .map(|(j, c)| c.clone().scale(j as u64, self.field))
            .collect()
    }

    /// The squarefree factors of a monic `a` with their exponents, at precision 1 (Yun).
    pub fn squarefree(&self, a: Poly) -> Result<Vec<(Poly, i64)>, ZeroDivisor> {
        let mut factors = Vec::new();
        let (mut weights, mut rest) = (self.derivative(&a), a);
        for exponent in 0.. {
            if rest.len() <= 1 {
                break;
            }
            let factor = self.gcd(&rest, &weights)?;
            if exponent == 0 && factor.len() == 1 {
                return Ok(vec![(rest, 1)]);
            }
            rest = self.div_rem(rest, &factor).0;
            weights = self.sub(self.div_rem(weights, &factor).0, &self.derivative(&rest));
            if exponent > 0 && factor.len() > 1 {
                factors.push((factor, exponent));
            }
        }
        Ok(factors)
    }

    /// Divides polynomials that are not all zero by the greatest power of p that they share, and
    /// returns its exponent.
    pub fn remove_content(&self, polys: &mut Vec<Poly>) -> usize {
        let exact = |c: &ModPoly| self.place.checked_div(c, &self.p);
        let mut exponent = 0;
        while let Some(quotients) = polys
            .iter()
            .map(|a| a.iter().map(exact).collect())
            .collect()
        {
            work::checkpoint();
            (*polys, exponent) = (quotients, exponent + 1);
        }
        exponent
    }
}

fn trimmed(mut a: Poly) -> Poly {
    while a.pop_if(|c| c.is_zero()).is_some() {}
    a
}
