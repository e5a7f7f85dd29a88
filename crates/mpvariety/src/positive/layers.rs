//! The multiplicities of an ideal I of any number of polynomials, above an irreducible p.
//!
//! The length of a point modulo I is that modulo I + (p) plus that modulo I : p. Euclid's algorithm
//! modulo p brings I to (h, pg₁, pg₂, …), and then these two ideals are (h, p) and (h, g₁, g₂, …). So
//! the multiplicity of a root is the sum of those that it has in each such *layer* h.

use std::iter::successors;

use itertools::Itertools;
use poly_core::MultiPoly;
use poly_core::work::checkpoint;

use super::above::{Above, in_field};
use super::shorten::shorten;

/// The common `roots` of `polys` above p as squarefree, coprime polynomials, with their
/// multiplicities.
///
/// Powers of p and of the roots keep the generators short. A point of length m has the m-th power of
/// its maximal ideal in I, so by Nakayama's lemma a higher power changes nothing.
pub fn weigh(above: &Above, polys: &[MultiPoly], roots: &MultiPoly) -> Vec<(i64, MultiPoly)> {
    let degree = polys.iter().map(|poly| above.fibre.degree(poly)).max();
    let within = |precision: u32| {
        let cut = Some(precision as usize * above.fibre.degree(roots)) < degree;
        let mut polys = polys.to_vec();
        if cut {
            let power = roots.pow(precision);
            let divisions = polys
                .iter()
                .filter_map(|poly| prs::pseudo_divide(poly, &power));
            polys = divisions.map(|division| division.remainder).collect();
            polys.push(power);
        }
        let uppers = in_field(above.fibre.cancel(layers(above, polys, precision)?));
        (!cut || uppers.iter().all(|(m, _)| *m < i64::from(precision))).then_some(uppers)
    };
    let mut precisions = successors(Some(3), |precision| Some(precision * 3 / 2));
    precisions.find_map(within).expect("the length is finite")
}

/// The layers, if there are fewer than `precision`. Multiples of that power of p then play no part.
fn layers(
    above: &Above,
    mut polys: Vec<MultiPoly>,
    precision: u32,
) -> Option<Vec<(i64, MultiPoly)>> {
    let (p, mut layers) = (above.fibre.p, Vec::new());
    for exponent in (1..=precision).rev() {
        let Some(h) = euclid(above, &mut polys, &p.pow(exponent)) else {
            return Some(layers);
        };
        layers.extend(above.fibre.reduce(&h).0.map(|h| (1, shorten(p, h))));
        polys = polys
            .iter()
            .map(|poly| poly.exact_div(p))
            .chain([h])
            .collect();
    }
    None
}

/// Changes the generators of an ideal until p divides all but one, and takes that one out. `None` if
/// it is a unit. All is modulo `modulus`, a power of p.
fn euclid(above: &Above, polys: &mut Vec<MultiPoly>, modulus: &MultiPoly) -> Option<MultiPoly> {
    let (p, variable) = (above.fibre.p, above.fibre.variable);
    let y = MultiPoly::variable(variable);
    // The degree and the initial modulo p, unless p divides the polynomial.
    let lead = |poly: &MultiPoly| {
        let mut coeffs = poly.coeffs(variable).into_iter().enumerate();
        coeffs.rfind(|(_, c)| !above.vanishes(c))
    };
    let mut leads = polys.iter().map(lead).collect_vec();
    loop {
        checkpoint();
        let live = leads
            .iter()
            .enumerate()
            .filter_map(|(i, lead)| Some((i, lead.as_ref()?)));
        let mut live = live.sorted_by_key(|(_, (degree, c))| (*degree, c.terms().len()));
        let (pivot, (degree, initial)) = live.next().filter(|(_, (degree, _))| *degree > 0)?;
        let Some((i, (higher, other))) = live.next() else {
            return Some(polys.swap_remove(pivot));
        };
        // Only the ratio of the two initials modulo p matters.
        let ratio = above.fibre.reduce(&(initial * &y + other)).0;
        let ratio = shorten(p, ratio.expect("neither initial vanishes")).coeffs(variable);
        let shifted = y.pow((higher - degree) as u32) * &polys[pivot];
        let next = &ratio[1] * &polys[i] - &ratio[0] * shifted;
        let next = next.reduce(modulus, usize::MAX).unwrap_or(next);
        let mut unit = (&next * &y).content();
        while let Some(rest) = unit.checked_div(p).filter(|rest| !rest.is_zero()) {
            unit = rest;
        }
        polys[i] = next.checked_div(&unit).unwrap_or_default();
        leads[i] = lead(&polys[i]);
    }
}
