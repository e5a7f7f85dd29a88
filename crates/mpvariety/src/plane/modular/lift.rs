//! The components above one factor of the resultant, from their images modulo enough primes.
//!
//! The primes with the most points are kept, and [`point_count`] proves that this is the true number.

use poly_core::internal::Images;
use poly_core::work::{self, Phase};

use super::factor::{ResultantFactor, Wanted};
use super::point_count::{self, PointCount};
use crate::algebraic::FieldPrimes;
use crate::plane::canonical::Piece;
use crate::plane::image::{Degrees, Pattern};

/// The components above a factor.
pub(super) fn pieces(factor: &ResultantFactor<'_>) -> Vec<Piece> {
    let mut images = Images::new(factor.chain.k.primes());
    gather(factor, &mut images, 2);
    let points = images.first().pattern.points;
    let prove = || match points == factor.exponent * factor.degree_x() {
        true => PointCount::Points(points),
        false => point_count::prove(factor),
    };
    let likely = likely_primes(factor, &images.first().pattern);
    let (proof, ()) = work::join(factor.nanos(), prove, || {
        gather(factor, &mut images, likely)
    });
    loop {
        let (count, pattern) = (images.primes().len(), &images.first().pattern);
        let needed = proof.primes_for(factor.chain.k, pattern);
        if needed.is_some_and(|needed| needed <= count)
            && let Some(pieces) = lift(factor, &images)
        {
            return pieces;
        }
        let more = needed
            .filter(|&needed| needed > count)
            .unwrap_or(count + (count / 4).next_multiple_of(2).max(2));
        let more = more.max(likely_primes(factor, pattern));
        gather(factor, &mut images, more);
    }
}

fn gather(factor: &ResultantFactor<'_>, images: &mut Images<Pattern, FieldPrimes>, count: usize) {
    let (k, missing) = (factor.chain.k, count.saturating_sub(images.primes().len()));
    let phase = Phase::start("fibres", Some(missing * k.degree()));
    k.gather(images, count, factor.nanos(), |place| {
        let image = factor.image(place, Wanted::Intersection)?;
        phase.step();
        Some(image)
    });
}

fn likely_primes(factor: &ResultantFactor<'_>, pattern: &Pattern) -> usize {
    let base = factor.base.majorant();
    let bits = pattern
        .sizes
        .iter()
        .map(|size| factor.heights.likely_bits(&base, size));
    factor.chain.k.primes_for(bits.fold(0.0, f64::max))
}

/// The components, if the images are enough to prove them.
fn lift(factor: &ResultantFactor<'_>, images: &Images<Pattern, FieldPrimes>) -> Option<Vec<Piece>> {
    let (k, crt) = (factor.chain.k, images.crt());
    let sizes = images.first().pattern.sizes.iter().enumerate();
    let piece = |(i, size): (usize, &Degrees)| {
        let p = size.factor(k, factor.base, || crt.fractions(&images.part(2 * i)))?;
        let rows = factor
            .heights
            .lift(factor.base, &p, size, crt, &images.part(2 * i + 1))?;
        let piece = size.piece(k, factor.base, p, rows)?;
        Some(Piece {
            is_long: factor.is_long(),
            ..piece
        })
    };
    sizes.map(piece).collect()
}
