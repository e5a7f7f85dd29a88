//! The modular algorithm: an exact resultant, and above each of its squarefree factors the whole
//! decomposition modulo primes, lifted under proven bounds.
//!
//! - [`shortcuts`] first trades the system for smaller ones, where it can.
//! - [`chain`] gives the resultant and, modulo each prime, the low subresultants.
//! - [`certificate`] proves a resultant that is far smaller than its bounds.
//! - [`local`] finds the multiplicities above one factor, modulo a prime.
//! - [`factor`] tells the good primes, and gives their images.
//! - [`point_count`] proves that the primes have merged no points.
//! - [`lift`] lifts the images as far as [`heights`] asks.

mod certificate;
mod chain;
mod factor;
mod heights;
mod lift;
mod local;
mod point_count;
mod remainder;
mod shortcuts;
#[cfg(test)]
mod tests;

use poly_core::{BiPoly, work};

use super::Entry;
use super::canonical::{Piece, assemble};
use crate::algebraic::AlgBiPoly;

/// `M(f, g)` in the canonical form, or `None` if `f` and `g` share a factor of positive degree.
///
/// Runs on rayon when the system is large enough to gain from it. Memory follows the size of the
/// answer.
pub(crate) fn intersect(f: &BiPoly, g: &BiPoly) -> Option<Vec<Entry>> {
    if f.is_zero() || g.is_zero() {
        let other = f + g;
        return (other.is_constant() && !other.is_zero()).then(Vec::new);
    }
    let [(c, f), (d, g)] = [f, g].map(BiPoly::split_content);
    let coprime = c.primitive_gcd(&d).is_constant()
        && (f.is_seen_coprime_in_y(&g) || f.gcd(&g).is_constant());
    let parts = [(c, f), (d, g)].map(|(content, rest)| (content.into(), rest.into()));
    coprime.then(|| assemble(shortcuts::contents(parts)))
}

/// [`intersect`] for coprime polynomials over any field.
pub(crate) fn meet(pair: [&AlgBiPoly; 2]) -> Vec<Entry> {
    assemble(shortcuts::contents(pair.map(AlgBiPoly::split_content)))
}

/// The pieces of M(f, g) for coprime polynomials with no content.
fn pieces(f: &AlgBiPoly, g: &AlgBiPoly) -> Vec<Piece> {
    if f.is_constant() || g.is_constant() {
        return Vec::new();
    }
    shortcuts::symmetric(f, g)
        .or_else(|| shortcuts::axis(f, g).or_else(|| shortcuts::axis(g, f)))
        .or_else(|| shortcuts::powers(f, g))
        .or_else(|| shortcuts::lopsided(f, g).or_else(|| shortcuts::lopsided(g, f)))
        .unwrap_or_else(|| by_resultant(f, g))
}

/// The pieces for coprime polynomials in y with no content.
fn by_resultant(f: &AlgBiPoly, g: &AlgBiPoly) -> Vec<Piece> {
    let curves = f.by_degree(g);
    let [u, v] = curves.map(AlgBiPoly::majorant);
    let (chain, resultant) = chain::SubresultantChain::new(curves, [&u, &v]);
    let heights = heights::ComponentHeights::new(chain.k, [&u, &v], chain.certified);
    let pieces = work::map(resultant.factors.len(), chain.nanos(), |i| {
        lift::pieces(&factor::ResultantFactor::new(
            &chain, &heights, &resultant, i,
        ))
    });
    pieces.into_iter().flatten().collect()
}
