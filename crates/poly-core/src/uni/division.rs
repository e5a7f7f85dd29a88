//! Exact division and pseudo-division in Z[x].

use rug::{Complete, Integer};

use super::{UniPoly, kronecker};
use crate::lift::{Crt, Image, Images};
use crate::modular::Field;
use crate::thresholds::{self, KRONECKER_TERMS, PIECE_BITS};
use crate::work;

/// Bits by which a quotient may outgrow its dividend before it is doubted.
const SUSPECT_GROWTH: u32 = 256;

/// A remainder is found by halves when the quotient would have more terms than this.
const LONG_QUOTIENT: usize = 32;

impl UniPoly {
    /// The quotient, if `divisor` is not zero and divides exactly over the integers.
    ///
    /// Quasi-linear in the size of the operands.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        let degree = divisor.degree()?;
        if self.is_zero() {
            return Some(Self::zero());
        }
        let len = self.degree()?.checked_sub(degree)? + 1;
        if !self.leading()?.is_divisible(divisor.leading()?)
            || !self.0[0].is_divisible(&divisor.0[0])
        {
            return None;
        }
        let width = self.bits() as usize;
        if len.min(divisor.terms()) < KRONECKER_TERMS {
            self.divide_by_terms(divisor, len)
        } else if self.0.len() * width <= PIECE_BITS
            && !thresholds::primes_beat_packing(len.min(degree), width)
        {
            self.divide_packed(divisor, len)
        } else {
            self.divide_by_primes(divisor, len)
        }
    }

    /// Mignotte: the bits that no coefficient passes in a factor of `len` terms.
    fn factor_bits(&self, len: usize) -> usize {
        self.bits() as usize + len + self.0.len().ilog2() as usize + 1
    }

    pub(super) fn divide_by_terms(&self, divisor: &Self, len: usize) -> Option<Self> {
        let (lead, lower) = divisor.0.split_last()?;
        let terms: Vec<_> = lower
            .iter()
            .enumerate()
            .filter(|(_, c)| !c.is_zero())
            .collect();
        let (mut rest, most) = (self.0.clone(), self.factor_bits(len));
        // A quotient that is not exact may grow with each term. A prime tells before that is paid for.
        let mut suspect = self.bits().saturating_add(SUSPECT_GROWTH);
        for i in (0..len).rev() {
            work::checkpoint();
            let (below, top) = rest[i..].split_at_mut(lower.len());
            if !top[0].is_divisible(lead) {
                return None;
            }
            top[0].div_exact_mut(lead);
            if top[0].significant_bits() as usize > most {
                return None;
            }
            if top[0].significant_bits() > suspect {
                let field = &Field::nth(0);
                let fails = |divisor| !self.reduce(field).rem(&divisor, field).is_zero();
                if divisor.reduce_faithfully(field).is_some_and(fails) {
                    return None;
                }
                suspect = u32::MAX;
            }
            for &(j, c) in &terms {
                below[j] -= c * &top[0];
            }
        }
        let quotient = rest.split_off(lower.len());
        rest.iter().all(Integer::is_zero).then_some(Self(quotient))
    }

    pub(super) fn divide_packed(&self, divisor: &Self, len: usize) -> Option<Self> {
        let overhead = divisor.bits() as usize + len.ilog2() as usize + 2;
        let enough = self.factor_bits(len) + overhead;
        let mut width = (self.bits() as usize).max(overhead) + 32;
        loop {
            work::checkpoint();
            let (value, remainder) =
                kronecker::pack(&self.0, width).div_rem(kronecker::pack(&divisor.0, width));
            if !remainder.is_zero() {
                return None;
            }
            // The identity holds at 2^width. It holds for polynomials if no digit overflows.
            let quotient = Self::new(kronecker::unpack(&value, width));
            if quotient.bits() as usize + overhead <= width {
                return Some(quotient);
            }
            if width >= enough {
                return None;
            }
            width = enough.min(2 * width);
        }
    }

    pub(super) fn divide_by_primes(&self, divisor: &Self, len: usize) -> Option<Self> {
        let overhead = divisor.bits() as usize + len.ilog2() as usize + 2;
        let enough = self.factor_bits(len) + overhead;
        let image = |_, field: &Field| {
            let (quotient, remainder) = self
                .reduce(field)
                .div_rem(&divisor.reduce_faithfully(field)?, field);
            let (pattern, parts) = (!remainder.is_zero(), vec![quotient.into_coeffs()]);
            Some(Image { pattern, parts })
        };
        let (mut images, mut bits) = (Images::default(), (self.bits() as usize).max(overhead) + 32);
        images.gather(1, 0, image);
        while !images.first().pattern {
            images.gather(
                Crt::primes_for(bits as f64),
                200 * self.0.len() as u64,
                image,
            );
            // The identity holds modulo the primes. It is exact if both sides are small enough.
            let quotient = Self::new(images.integers(0));
            if !images.first().pattern && quotient.bits() as usize + overhead <= bits {
                return Some(quotient);
            }
            if bits >= enough {
                break;
            }
            bits = enough.min(2 * bits);
        }
        None
    }

    /// `(q, r)` with `l^k self = q divisor + r` and `deg r < deg divisor`, where `l` leads the divisor
    /// and `k = max(deg self - deg divisor + 1, 0)`. `None` if the divisor is zero.
    pub fn pseudo_div_rem(&self, divisor: &Self) -> Option<(Self, Self)> {
        let (lead, lower) = divisor.0.split_last()?;
        let len = self.0.len().saturating_sub(lower.len());
        // After scaling by l^k, every step of the long division is exact.
        let scale = rug::ops::Pow::pow(lead, len as u32).complete();
        let mut held = self.terms() as u64 * u64::from(scale.significant_bits() / 8);
        work::reserve(held);
        let mut rest = (self * &scale).0;
        for i in (0..len).rev() {
            work::checkpoint();
            let (below, top) = rest[i..].split_at_mut(lower.len());
            top[0].div_exact_mut(lead);
            held += u64::from(top[0].significant_bits() / 8);
            work::reserve(held);
            below
                .iter_mut()
                .zip(lower)
                .for_each(|(r, c)| *r -= c * &top[0]);
        }
        let quotient = rest.split_off(lower.len().min(rest.len()));
        Some((Self::new(quotient), Self::new(rest)))
    }

    /// The `r` of [`pseudo_div_rem`](Self::pseudo_div_rem), for a divisor that is not zero. Memory
    /// follows the size of `r`, where the quotient may be as many times larger as it has terms.
    #[doc(hidden)]
    #[must_use]
    pub fn pseudo_rem(&self, divisor: &Self) -> Self {
        let degree = divisor.degree().expect("the divisor is not zero");
        let steps = self.0.len().saturating_sub(degree);
        if degree == 0 || steps <= LONG_QUOTIENT.max(degree) {
            return self.pseudo_div_rem(divisor).unwrap_or_default().1;
        }
        // Horner's rule, on blocks that double: `shift` is l^width x^width modulo the divisor.
        let lead = &divisor.0[degree];
        let power = |exponent: usize| rug::ops::Pow::pow(lead, exponent as u32).complete();
        let times = |a: &Self, b: &Self| {
            let product = a * b;
            let excess = product.0.len().saturating_sub(degree);
            let mut rest = product.pseudo_rem(divisor);
            rest.shrink(&power(excess));
            rest
        };
        let mut shift = times(&Self::x(), &Self::constant(lead));
        // A block of w terms is kept as l^(w - 1) times its remainder.
        let single = |c| (Self::constant(c), 1);
        let mut blocks: Vec<(Self, usize)> = self.0.iter().map(single).collect();
        while blocks.len() > 1 {
            let join = |pair: &[(Self, usize)]| match pair {
                [(low, width), (high, more)] => {
                    let low = if low.is_zero() {
                        Self::zero()
                    } else {
                        low * &power(*more)
                    };
                    (low + times(high, &shift), width + more)
                }
                _ => pair[0].clone(),
            };
            work::checkpoint();
            blocks = blocks.chunks(2).map(join).collect();
            if blocks.len() > 1 {
                shift = times(&shift, &shift);
            }
        }
        let mut rest = blocks.swap_remove(0).0;
        rest.shrink(&power(degree - 1));
        rest
    }
}
