//! Products in Z[x].

use std::ops::Mul;

use rug::Integer;

use super::{UniPoly, kronecker};
use crate::lift::{Crt, Image, Images};
use crate::thresholds::{self, KRONECKER_TERMS, PIECE_BITS};
use crate::work;

impl UniPoly {
    /// The number of coefficients that are not zero.
    pub(super) fn terms(&self) -> usize {
        self.0.iter().filter(|c| !c.is_zero()).count()
    }

    /// The bytes of all the coefficients' digits.
    fn digit_bytes(&self) -> usize {
        self.0.iter().map(|c| size_of_val(c.as_limbs())).sum()
    }

    pub(super) fn schoolbook(&self, other: &Self) -> Self {
        let mut sums = vec![Integer::new(); self.0.len() + other.0.len()];
        let terms: Vec<_> = other
            .0
            .iter()
            .enumerate()
            .filter(|(_, b)| !b.is_zero())
            .collect();
        for (i, a) in self.0.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            work::checkpoint();
            for &(j, b) in &terms {
                sums[i + j] += a * b;
            }
        }
        Self::new(sums)
    }
}

/// The product by Kronecker substitution, where `2^(width - 1)` exceeds its coefficients.
pub(super) fn packed(
    a: &[Integer],
    b: &[Integer],
    width: usize,
    piece_bits: usize,
) -> Vec<Integer> {
    work::checkpoint();
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if long.len() > 1 && long.len() * width > piece_bits {
        let (low, high) = long.split_at(long.len() / 2);
        let half = |part| packed(short, part, width, piece_bits);
        let (mut sums, upper) = work::join(u64::MAX, || half(low), || half(high));
        sums.resize(sums.len().max(low.len() + upper.len()), Integer::new());
        sums[low.len()..]
            .iter_mut()
            .zip(upper)
            .for_each(|(sum, c)| *sum += c);
        return sums;
    }
    let value = kronecker::pack(a, width);
    let value = if std::ptr::eq(a, b) {
        value.square()
    } else {
        value * kronecker::pack(b, width)
    };
    kronecker::unpack(&value, width)
}

/// The product modulo enough primes, where `2^(width - 1)` exceeds its coefficients.
pub(super) fn by_primes(a: &UniPoly, b: &UniPoly, width: usize) -> UniPoly {
    let nanos = (a.0.len() + b.0.len()) * (20 + width / 128);
    let mut images = Images::default();
    images.gather(Crt::primes_for(width as f64), nanos as u64, |_, field| {
        let image = a.reduce(field);
        let product = match std::ptr::eq(a, b) {
            true => image.mul(&image, field),
            false => image.mul(&b.reduce(field), field),
        };
        let parts = vec![product.into_coeffs()];
        Some(Image::plain(parts))
    });
    UniPoly::new(images.integers(0))
}

impl Mul<&UniPoly> for &UniPoly {
    type Output = UniPoly;

    /// Quasi-linear in the size of the result.
    fn mul(self, other: &UniPoly) -> UniPoly {
        let (ours, theirs) = (self.terms(), other.terms());
        let len = self.0.len() + other.0.len();
        if ours.min(theirs) < KRONECKER_TERMS || ours * theirs < KRONECKER_TERMS / 2 * len {
            // Each term of the denser factor makes about one term of its own length plus another's.
            let (many, few) = if ours >= theirs {
                (self, other)
            } else {
                (other, self)
            };
            let digits = many.digit_bytes() + few.digit_bytes().saturating_mul(ours.max(theirs));
            work::reserve((digits + len * size_of::<Integer>()) as u64);
            return self.schoolbook(other);
        }
        let width =
            self.bits() as usize + other.bits() as usize + ours.min(theirs).ilog2() as usize + 2;
        work::reserve(len.saturating_mul(width / 8) as u64);
        if thresholds::primes_beat_packing(self.0.len().min(other.0.len()), width) {
            return by_primes(self, other, width);
        }
        UniPoly::new(packed(&self.0, &other.0, width, PIECE_BITS))
    }
}
