//! The end of the subresultant chain in any number of variables, modulo primes.
//!
//! Subresultants commute with a ring homomorphism that keeps both initials. Kronecker's substitution
//! is one, and it brings the lesser variables down to a single x, for the plane's kernel. Where the
//! total degree leaves most of its box empty, the points of a simplex take its place.

mod simplex;

use poly_core::internal::{Crt, Field, Image, Images, Kronecker, ModPoly};
use poly_core::work::Phase;
use poly_core::{BiPoly, Integer, MultiPoly, UniPoly};

use crate::modular::{CurvePair, log2_above};
use crate::subresultants;
use simplex::Simplex;

/// Up to this many points for each product of a term of f by a term of g, evaluation is quicker than
/// the sparse chain.
const POINTS_PER_TERM_PAIR: usize = 8;
/// A point of a simplex costs about as much as this many of a box.
const SIMPLEX_POINT_COST: f64 = 2.0;

/// The first of [`subresultants`]: those up to S_`depth` that exist, and any that came with them.
pub fn low_subresultants(f: &MultiPoly, g: &MultiPoly, depth: usize) -> Vec<MultiPoly> {
    let Some(main) = f.main_variable().filter(|&v| g.main_variable() == Some(v)) else {
        return Vec::new();
    };
    let [m, n] = [f, g].map(|poly| poly.degree(main).unwrap_or(0));
    if m < n {
        // Exchanging the rows of f with those of g takes (m − j)(n − j) transpositions.
        let signed = |(j, s): (usize, MultiPoly)| if (m - j) * (n - j) % 2 == 1 { -s } else { s };
        return low_subresultants(g, f, depth)
            .into_iter()
            .enumerate()
            .map(signed)
            .collect();
    }
    // The Sylvester matrix has n rows of f and m rows of g, which bounds all subresultants.
    let rows = |d: usize, e: usize| n.saturating_mul(d).saturating_add(m.saturating_mul(e));
    let total = rows(
        f.total_degree().unwrap_or(m),
        g.total_degree().unwrap_or(n) - n,
    );
    let degrees = f.degrees().into_iter().zip(g.degrees()).take(main);
    let degrees: Vec<_> = degrees.map(|(d, e)| rows(d, e).min(total)).collect();
    let (depth, affordable) = (
        depth.min(n - 1),
        POINTS_PER_TERM_PAIR * f.terms().len() * g.terms().len(),
    );

    let map = Kronecker::new(degrees.iter().copied());
    let slots = map.as_ref().map_or(f64::INFINITY, |map| map.slots() as f64);
    let points = if total < affordable {
        Simplex::count(&degrees, total)
    } else {
        slots
    };
    if points <= affordable as f64 && points * SIMPLEX_POINT_COST < slots {
        let simplex = Simplex::new(&degrees, total);
        let nanos = points as u64 * (f.terms().len() + total * main) as u64 / 2;
        let image = |field: &Field| simplex.low_subresultants([f, g], depth, field);
        by_primes([f, g], main, nanos, image, |coeffs| simplex.unpack(coeffs))
    } else if let Some(map) = map.filter(|map| map.slots() <= affordable) {
        let pack = |poly: &MultiPoly| poly.coeffs(main).iter().map(|c| map.pack(c)).collect();
        let packed: [BiPoly; 2] = [f, g].map(pack);
        let pair = CurvePair::new(&packed[0], &packed[1]);
        let image = |field: &Field| {
            let coeffs = pair.low_subresultants(field, depth)?.into_iter().flatten();
            Some(coeffs.map(ModPoly::into_coeffs).collect())
        };
        by_primes([f, g], main, pair.nanos(), image, |coeffs| {
            map.unpack(UniPoly::new(coeffs))
        })
    } else {
        subresultants(f, g)
    }
}

/// The subresultants from `image`, which gives their coefficients in turn modulo a prime.
fn by_primes(
    [f, g]: [&MultiPoly; 2],
    main: usize,
    nanos: u64,
    image: impl Fn(&Field) -> Option<Vec<Vec<u64>>> + Sync,
    unpack: impl Fn(Vec<Integer>) -> MultiPoly,
) -> Vec<MultiPoly> {
    // Hadamard's inequality on the unit torus. The matrix of Sⱼ has fewer and shorter rows than that
    // of S₀, so one bound serves all.
    let bits = |poly: &MultiPoly, other: &MultiPoly| {
        let norm = |c: &MultiPoly| c.terms().map(|(_, c)| c.clone().abs()).sum::<Integer>();
        let squares: Integer = poly.coeffs(main).iter().map(|c| norm(c).square()).sum();
        log2_above(&squares) / 2.0 * other.degree(main).unwrap_or(0) as f64
    };
    let count = Crt::primes_for(bits(f, g) + bits(g, f) + 1.0);
    let phase = Phase::start("resultant", Some(count));
    let mut images = Images::default();
    images.gather(count, nanos, |_, field| {
        let parts = image(field)?;
        phase.step();
        Some(Image::plain(parts))
    });
    let lift = |i| unpack(images.integers(i));
    let mut coeffs = (0..images.first().parts.len()).map(lift).peekable();
    let next = |j: usize| {
        coeffs.peek()?;
        Some(match j {
            0 => coeffs.next()?,
            _ => MultiPoly::from_coeffs(main, coeffs.by_ref().take(j + 1).collect()),
        })
    };
    (0..).map_while(next).collect()
}
