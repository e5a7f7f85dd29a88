//! The end of the subresultant chain in any number of variables, modulo primes.
//!
//! Subresultants commute with a ring homomorphism that keeps both initials. Kronecker's substitution
//! is one, and it brings the lesser variables down to a single x, for the plane's kernel.

use poly_core::internal::{Crt, Image, Images, Kronecker, ModPoly};
use poly_core::work::Phase;
use poly_core::{BiPoly, Integer, MultiPoly, UniPoly};

use crate::modular::{Pair, resultant_bits};
use crate::subresultants;

/// Up to this many points for each product of a term of f by a term of g, evaluation is quicker than
/// the sparse chain.
const POINTS_PER_TERM_PAIR: usize = 8;

/// The first of [`subresultants`]: those up to S_`depth` that exist, and any that came with them.
pub fn tail(f: &MultiPoly, g: &MultiPoly, depth: usize) -> Vec<MultiPoly> {
    let Some(main) = f.main_variable().filter(|&v| g.main_variable() == Some(v)) else {
        return Vec::new();
    };
    let points = POINTS_PER_TERM_PAIR * f.terms().len() * g.terms().len();
    match substitution(f, g, main) {
        Some(map) if map.slots() <= points => by_primes(f, g, main, &map, depth),
        _ => subresultants(f, g),
    }
}

/// A substitution that is one to one on the coefficients of f, g and all their subresultants.
fn substitution(f: &MultiPoly, g: &MultiPoly, main: usize) -> Option<Kronecker> {
    let (m, n) = (f.degree(main)?, g.degree(main)?);
    // The Sylvester matrix has n rows of f and m rows of g.
    let rows = |d: usize, e: usize| n.saturating_mul(d).saturating_add(m.saturating_mul(e));
    let total = rows(f.total_degree()?, g.total_degree()? - n);
    let degrees = f.degrees().into_iter().zip(g.degrees()).take(main);
    Kronecker::new(degrees.map(|(d, e)| rows(d, e).min(total)))
}

fn by_primes(
    f: &MultiPoly,
    g: &MultiPoly,
    main: usize,
    map: &Kronecker,
    depth: usize,
) -> Vec<MultiPoly> {
    let pack = |poly: &MultiPoly| poly.coeffs(main).iter().map(|c| map.pack(c)).collect();
    let (f, g): (BiPoly, BiPoly) = (pack(f), pack(g));
    let pair = Pair::new(&f, &g);
    // The matrix of Sⱼ has fewer and shorter rows than that of S₀, so one bound serves all.
    let count = Crt::primes_for(resultant_bits(&f, &g) + 1.0);
    let phase = Phase::start("resultant", Some(count));
    let mut images = Images::default();
    images.gather(count, pair.nanos(), |_, field| {
        let coeffs = pair.tail(field, depth)?.into_iter().flatten();
        let parts = coeffs.map(ModPoly::into_coeffs).collect();
        phase.step();
        Some(Image { shape: (), parts })
    });
    let crt = Crt::new(images.primes());
    let lift = |i| map.unpack(UniPoly::new(crt.combine_all(&images.part(i), Integer::ONE)));
    let mut coeffs = (0..images.first().parts.len()).map(lift).peekable();
    let next = |j: usize| {
        coeffs.peek()?;
        Some(MultiPoly::from_coeffs(
            main,
            coeffs.by_ref().take(j + 1).collect(),
        ))
    };
    (0..).map_while(next).collect()
}
