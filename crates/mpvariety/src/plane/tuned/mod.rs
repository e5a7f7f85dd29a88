//! The tuned road: an exact resultant, and above each of its squarefree factors the whole
//! decomposition modulo primes, lifted under proven bounds.
//!
//! - [`chain`] gives the resultant and, modulo each prime, the end of the subresultant chain.
//! - [`local`] runs the ledger modulo a prime, above a factor and nowhere else.
//! - [`factor`] admits primes, and lifts their images as far as [`heights`] asks.
//! - [`points`] proves that the primes have merged no points.

mod chain;
mod factor;
mod heights;
mod local;
mod points;

use poly_core::{BiPoly, UniPoly, work};

use super::Component;
use super::cancel::cancel;
use super::canonical::{Piece, assemble};

/// `M(f, g)` in the canonical form, or `None` if `f` and `g` share a factor of positive degree.
///
/// Runs on rayon when the system is large enough to gain from it. Memory follows the size of the
/// answer.
///
/// ```
/// use poly_core::{BiPoly, UniPoly};
///
/// let (x, y) = (BiPoly::x(), BiPoly::y());
/// let origin = mpvariety::plane::intersect(&(y.pow(2) - x.pow(3)), &y).unwrap();
/// assert_eq!((origin[0].multiplicity(), origin[0].p()), (3, &UniPoly::x()));
/// ```
pub fn intersect(f: &BiPoly, g: &BiPoly) -> Option<Vec<Component>> {
    if [f, g]
        .iter()
        .any(|poly| poly.is_constant() && !poly.is_zero())
    {
        return Some(Vec::new());
    }
    if f.is_zero() || g.is_zero() {
        return None;
    }
    let ((f_content, f), (g_content, g)) = (f.split_content(), g.split_content());
    let coprime = f.is_seen_coprime_in_y(&g) || f.gcd(&g).is_constant();
    if !coprime || !f_content.primitive_gcd(&g_content).is_constant() {
        return None;
    }
    let pieces = without_contents(&f, &g);
    if f_content.is_constant() && g_content.is_constant() {
        return Some(assemble(pieces));
    }
    // M(c f, d g) = M(f, g) + M(c, g) + M(d, f).
    let entries = pieces
        .into_iter()
        .map(|piece| (piece.multiplicity, piece.p, piece.h));
    Some(cancel(
        entries
            .chain([(1, f_content, g), (1, g_content, f)])
            .collect(),
    ))
}

fn without_contents(f: &BiPoly, g: &BiPoly) -> Vec<Piece> {
    let (f, g) = if f.degree_y() >= g.degree_y() {
        (f, g)
    } else {
        (g, f)
    };
    if g.is_constant() {
        return Vec::new();
    }
    let (chain, resultant) = chain::Chain::new(f, g);
    work::Phase::start("squarefree parts", None);
    let factors: Vec<(UniPoly, usize)> = resultant.squarefree();
    let heights = heights::Heights::new(f, g);
    let pieces = work::map(factors.len(), chain.nanos(), |i| {
        factor::Factor::new(&chain, &heights, &resultant, &factors, i).pieces()
    });
    pieces.into_iter().flatten().collect()
}
