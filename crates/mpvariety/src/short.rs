//! The rule of the canonical form that chooses between a monic polynomial and its multiple by a
//! derivative (Dahan and Schost): the monic one stands if it is short.

use poly_core::Integer;
use poly_core::internal::{Field, Fractions, Image, Images};
use rug::Assign;

/// Fractions are short if neither their common denominator nor a numerator has more bits.
pub(crate) const SHORT_BITS: u32 = 64;

/// So many primes above 2^49 determine short fractions.
pub(crate) const SHORT_PRIMES: usize = (2 * SHORT_BITS as usize + 1).div_ceil(49);

/// The short fractions with the residues that `image` gives in about `nanos`. It may refuse a bad
/// prime, but must be right modulo all others. The `primes` are above 2^49.
///
/// `None` proves that the true ones are not short, while those that are found still need an exact check.
pub(crate) fn short_fractions(
    primes: impl Iterator<Item = u64>,
    nanos: u64,
    image: impl Fn(usize, &Field) -> Option<Vec<u64>> + Sync,
) -> Option<Fractions> {
    let mut images = Images::new(primes);
    let image = |index, field: &Field| Some(Image::plain(vec![image(index, field)?]));
    images.gather(SHORT_PRIMES, nanos, image).then_some(())?;
    let (crt, images) = (images.crt(), images.part(0));
    let is_short = |value: &Integer| value.significant_bits() <= SHORT_BITS;
    let mut denominator = Integer::from(1);
    for i in 0..images[0].len() {
        // Euclid's algorithm gives the least multiplier that makes this residue short.
        let residue = crt.combine(images.iter().map(|image| image[i])) * &denominator;
        let (mut r0, mut r1) = (crt.modulus().clone(), residue.modulo(crt.modulus()));
        let (mut t0, mut t1) = (Integer::new(), Integer::from(1));
        let (mut quotient, mut remainder) = (Integer::new(), Integer::new());
        while !is_short(&r1) {
            (&mut quotient, &mut remainder).assign(r0.div_rem_ref(&r1));
            t0 -= &quotient * &t1;
            (r0, r1, remainder, t0, t1) = (r1, remainder, r0, t1, t0);
        }
        denominator *= t1.abs();
        is_short(&denominator).then_some(())?;
    }
    let numerators = crt.combine_all(&images, &denominator);
    numerators.iter().all(is_short).then_some(Fractions {
        numerators,
        denominator,
    })
}
