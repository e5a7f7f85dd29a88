//! The invariants of a curve at the origin, from its Newton polygon over the integers. They need no
//! primes, and their cost follows the number of terms and not the degree.

use poly_core::{BiPoly, Integer, UniPoly};

use crate::local::Invariants;

/// The exponents of x and y in the lowest term of each row that no term of an earlier row divides.
fn corners(f: &BiPoly) -> Vec<[usize; 2]> {
    let mut corners = Vec::<[usize; 2]>::new();
    for (j, row) in f.coeffs().iter().enumerate() {
        let lowest = row.coeffs().iter().position(|c| !c.is_zero());
        let is_new = |&i: &usize| corners.last().is_none_or(|last| i < last[0]);
        corners.extend(lowest.filter(is_new).map(|i| [i, j]));
    }
    corners
}

/// The invariants of the reduced curve `f` at the origin, which lies on it, if the polynomial of
/// each edge is squarefree (Kouchnirenko).
///
/// An edge of width w and height h then has gcd(w, h) branches of the form y^h = c x^w. Each meets a
/// branch of a flatter edge as often as its width times the other's height.
pub fn invariants(f: &BiPoly) -> Option<Invariants> {
    let corners = corners(f);
    let mut hull = Vec::<[usize; 2]>::new();
    for &[i, j] in &corners {
        while let [.., [i0, j0], [i1, j1]] = hull[..]
            && (i0 - i1) * (j - j1) <= (i1 - i) * (j1 - j0)
        {
            hull.pop();
        }
        hull.push([i, j]);
    }
    // The axes that are branches.
    let (vertical, horizontal) = (hull.last()?[0], hull[0][1]);
    let (mut delta, mut branches) = (vertical * horizontal, vertical + horizontal);
    let (mut on_axes, mut slanted) = ([vertical > 0, horizontal > 0], 0);
    for &[[i, j], [next_i, next_j]] in hull.array_windows() {
        let (w, h) = (i - next_i, next_j - j);
        let count = UniPoly::stride([w, h]);
        let term = |t: usize| {
            f.coeffs()[j + t * h / count]
                .coeffs()
                .get(i - t * w / count)
        };
        let edge: UniPoly = (0..=count)
            .map(|t| term(t).unwrap_or(&Integer::ZERO).clone())
            .collect();
        matches!(edge.squarefree()[..], [(_, 1)]).then_some(())?;
        delta += (w * h + count - w - h) / 2 + w * j + h * vertical;
        branches += count;
        match w == h {
            true => slanted = count,
            false => on_axes[usize::from(w > h)] = true,
        }
    }
    Some(Invariants {
        multiplicity: hull.iter().map(|[i, j]| i + j).min()? as u64,
        delta: delta as u64,
        branches: branches as u64,
        tangents: (slanted + on_axes.into_iter().filter(|&is| is).count()) as u64,
    })
}

/// Whether `f` is seen to be a binomial in some coordinates about the origin, so that its Tjurina and
/// Milnor numbers agree. So it is if it is u A + v B, for two monomials and units u and v: scaling x
/// and y by units takes those away.
pub fn is_binomial(f: &BiPoly) -> bool {
    corners(f).len() == 2
}

#[cfg(test)]
mod tests {
    use poly_core::{Limits, MultiPoly};

    use super::*;
    use crate::local::Orbit;

    #[test]
    fn the_polygon_agrees_with_blowing_up_and_with_standard_bases() {
        let (mut found, mut binomials) = (0, 0);
        for seed in poly_core::internal::seeds(400) {
            let mut rng = fastrand::Rng::with_seed(seed);
            let terms = (0..2 + seed % 4).map(|_| {
                let i = rng.u32(..3) * rng.u32(..5);
                let j = rng.u32(2u32.saturating_sub(i)..7);
                ([i, j], Integer::from([-2, -1, 1, 2][rng.usize(..4)]))
            });
            let f = MultiPoly::from_terms(terms);
            let whole = BiPoly::try_from(&f).unwrap();
            let (lines, g) = whole.split_content();
            let through_origin = || g.coeffs()[0].coeffs().first().is_none_or(Integer::is_zero);
            if f.is_zero() || !matches!(f.squarefree()[..], [(_, 1)]) || !through_origin() {
                continue;
            }
            let orbit = Orbit {
                g: &g,
                lines: &lines,
                p: &UniPoly::x(),
                h: &BiPoly::y(),
                limits: Limits::new(),
            };
            let (image, _) = orbit.image(1000).unwrap();
            if let Some(invariants) = invariants(&whole) {
                assert_eq!(invariants, image.invariants, "{f}");
                found += 1;
            }
            if is_binomial(&whole) {
                let tjurina = orbit.tjurina(image.invariants, image.ramification);
                assert_eq!(tjurina.unwrap(), image.invariants.milnor(), "{f}");
                binomials += 1;
            }
        }
        assert!(found > 100 && binomials > 50, "{found}, {binomials}");
        let cusp = BiPoly::y().pow(2) - BiPoly::x().pow(3);
        assert_eq!(invariants(&(cusp.pow(2) - BiPoly::x().pow(7))), None);
    }
}
