//! The modular gcd in Z[x].

use std::cmp::Reverse;

use super::UniPoly;
use crate::lift::{Image, search};
use crate::modular::Field;

impl UniPoly {
    /// The greatest common divisor over the integers, with a positive leading coefficient; 0 for
    /// two zeros.
    ///
    /// One prime settles a coprime pair. Otherwise the primes follow the size of the gcd, and exact
    /// division proves it.
    #[must_use]
    pub fn gcd(&self, other: &Self) -> Self {
        let content = super::content(self.0.iter().chain(&other.0));
        self.primitive_gcd(other) * &content
    }

    /// The gcd of any number of polynomials. Once it has settled, each further one costs a division.
    #[doc(hidden)]
    pub fn gcd_of_all<'a>(polys: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut polys: Vec<&Self> = polys.into_iter().filter(|poly| !poly.is_zero()).collect();
        polys.sort_by_key(|poly| poly.degree());
        let mut gcd = Self::zero();
        for poly in &polys {
            if !gcd.is_one() && poly.checked_div(&gcd).is_none() {
                gcd = gcd.primitive_gcd(poly);
            }
        }
        gcd * &super::content(polys.iter().flat_map(|poly| poly.coeffs()))
    }

    /// The primitive part of the gcd.
    #[doc(hidden)]
    #[must_use]
    pub fn primitive_gcd(&self, other: &Self) -> Self {
        let (short, long) = if self.0.len() <= other.0.len() {
            (self, other)
        } else {
            (other, self)
        };
        match short.degree() {
            None => return long.primitive(),
            Some(0) => return Self::one(),
            Some(_) => {}
        }
        // The gcd keeps its degree modulo a prime where one of its multiples does.
        let image = |field: &Field| {
            let gcd = long
                .reduce(field)
                .gcd(&short.reduce_faithfully(field)?, field);
            let pattern = Reverse(gcd.len());
            let whole = gcd.len() == short.0.len();
            let parts = if whole {
                Vec::new()
            } else {
                vec![gcd.into_coeffs()]
            };
            Some(Image { pattern, parts })
        };
        search(self.gcd_nanos(), image, |&Reverse(len), mut parts| {
            let Some(part) = parts.pop() else {
                return Some(short.primitive()).filter(|gcd| long.checked_div(gcd).is_some());
            };
            let gcd = Self::new(part.numerators).into_primitive();
            let divides = |poly: &Self| poly.checked_div(&gcd).is_some();
            (gcd.0.len() == len && (len == 1 || divides(short) && divides(long))).then_some(gcd)
        })
    }

    /// A rough cost of a gcd of this size modulo one prime.
    pub(super) fn gcd_nanos(&self) -> u64 {
        self.0.len() as u64 * (150 + u64::from(self.bits()) / 32)
    }
}
