//! The proof that a prime has merged no points above a factor of the resultant.
//!
//! Two points that merge leave a repeated root in the gcd of f and g above their x. So one prime
//! with no such root is proof. Otherwise the repeated roots are shown to be true ones by an exact
//! check, or more primes are taken than can all merge points, whichever costs less.

use std::cmp::Reverse;

use poly_core::internal::{Crt, Image, Images};
use poly_core::{BiPoly, UniPoly, work};

use super::factor::{Factor, Wanted};
use crate::plane::canonical::{Piece, vanishes_above};
use crate::plane::image::{Shape, candidates};

pub(super) enum Proof {
    /// There are this many distinct points.
    Points(usize),
    /// The product of the primes that merge points has fewer than these bits.
    Bits(f64),
}

impl Proof {
    /// The bits of primes that must agree.
    pub fn bits(&self) -> f64 {
        match *self {
            Self::Points(_) => 0.0,
            Self::Bits(bits) => bits,
        }
    }

    /// Whether a shape on which enough primes agree is the true one.
    pub fn admits(&self, shape: &Shape) -> bool {
        !matches!(*self, Self::Points(points) if points != shape.points)
    }
}

pub(super) fn prove(factor: &Factor<'_>) -> Proof {
    // The true gcds have the least degree, and then the most distinct roots.
    let image = |index, field: &_| {
        let Image { shape, parts } = factor.image(index, field, Wanted::Gcd)?;
        let degrees = shape
            .sizes
            .iter()
            .map(|size| size.multiplicity as usize * size.columns * size.height);
        let shape = (Reverse(degrees.sum::<usize>()), shape);
        Some(Image { shape, parts })
    };
    let (mut images, mut count) = (Images::default(), 1);
    loop {
        images.gather(count, factor.nanos(), image);
        let (_, shape) = &images.first().shape;
        let repeated = &shape.sizes[..shape.sizes.partition_point(|size| size.multiplicity > 1)];
        if repeated.is_empty() {
            return Proof::Points(shape.points);
        }
        let crt = Crt::new(images.primes());
        let parts = (0..2 * repeated.len())
            .map(|i| crt.fractions(&images.part(i)))
            .collect::<Option<_>>();
        if let Some(pieces) = parts.and_then(|parts| candidates(factor.base, repeated, parts)) {
            let shorten = |piece: Piece| Piece {
                h: piece.short_form().unwrap_or(piece.h),
                ..piece
            };
            let pieces: Vec<Piece> = pieces.into_iter().map(shorten).collect();
            let curves = [factor.chain.f, factor.chain.g];
            let bits = merging_bits(factor, shape);
            let by_primes =
                Crt::primes_for(bits) as f64 * (factor.nanos() + factor.chain.nanos()) as f64;
            if by_primes
                < pieces
                    .iter()
                    .map(|piece| check_nanos(piece, curves[0]))
                    .sum::<f64>()
            {
                return Proof::Bits(bits);
            }
            if pieces.iter().all(|piece| is_repeated_root(piece, curves)) {
                return Proof::Points(shape.points);
            }
        }
        count += (count / 2).next_multiple_of(2).max(2);
    }
}

/// A prime that merges points divides the product of the discriminants of the true fibres. One of
/// `n` points has a discriminant of height at most `2 (n - 1)` times theirs, plus `n log n`.
fn merging_bits(factor: &Factor<'_>, gcds: &Shape) -> f64 {
    let most = gcds
        .sizes
        .iter()
        .map(|size| size.multiplicity as usize * size.height)
        .sum::<usize>() as f64;
    2.0 * (most - 1.0) * factor.heights.y_values(factor.base, 1)
        + factor.columns() as f64 * most * most.log2()
        + 1.0
}

/// A rough cost of [`is_repeated_root`].
fn check_nanos(piece: &Piece, f: &BiPoly) -> f64 {
    let steps = f.coeffs().len() as f64;
    let width = steps * piece.h.degree_x().unwrap_or(0) as f64 + f.degree_x().unwrap_or(0) as f64;
    let bits = steps * f64::from(piece.h.bits()) + f64::from(f.bits()) + 64.0;
    (piece.multiplicity as usize * piece.h.coeffs().len()) as f64 * steps * width * bits / 3.0
}

/// Whether the points of `piece` are roots in y of both curves, as many times as it says.
fn is_repeated_root(piece: &Piece, curves: [&BiPoly; 2]) -> bool {
    let derivatives = |curve: &BiPoly| {
        std::iter::successors(Some(curve.clone()), |poly| Some(poly.derivative_y()))
            .take(piece.multiplicity as usize)
    };
    let polys: Vec<BiPoly> = curves.into_iter().flat_map(derivatives).collect();
    let nanos = check_nanos(piece, curves[0]) as u64 / polys.len() as u64;
    let vanishing = work::map(polys.len(), nanos, |i| {
        vanishes_above(&pseudo_remainder(&polys[i], &piece.h), &piece.p)
    });
    vanishing.into_iter().all(|vanishes| vanishes)
}

/// The remainder by `h` of `poly` times a power of the initial of `h`, by Horner's rule.
fn pseudo_remainder(poly: &BiPoly, h: &BiPoly) -> BiPoly {
    let Some((initial, lower)) = h.coeffs().split_last() else {
        return poly.clone();
    };
    let (mut rest, mut scale) = (vec![UniPoly::zero(); lower.len()], UniPoly::one());
    for c in poly.coeffs().iter().rev() {
        rest.insert(0, c * &scale);
        let top = rest.pop().unwrap_or_default();
        if !top.is_zero() {
            rest.iter_mut()
                .zip(lower)
                .for_each(|(r, h)| *r = &*r * initial - &top * h);
            scale = scale * initial;
        }
    }
    BiPoly::new(rest)
}
