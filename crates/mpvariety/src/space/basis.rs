//! Coprime bases, over which equal parts of a sum can be seen and merged.

use std::collections::BTreeMap;
use std::convert::Infallible;

use poly_core::MultiPoly;
use poly_core::work::checkpoint;

use crate::pair::Pair;

/// Polynomials with gcds, where an operation may fail.
pub trait GcdDomain {
    type Failure;

    /// The gcd, or `None` when `a` and `b` are coprime.
    fn gcd(&self, a: &MultiPoly, b: &MultiPoly) -> Result<Option<MultiPoly>, Self::Failure>;

    /// The quotient by a divisor, or `None` when it is a unit.
    fn quotient(&self, a: &MultiPoly, divisor: &MultiPoly) -> Option<MultiPoly>;
}

/// The polynomials over the rationals, each held by its primitive multiple.
struct Polynomials;

impl GcdDomain for Polynomials {
    type Failure = Infallible;

    fn gcd(&self, a: &MultiPoly, b: &MultiPoly) -> Result<Option<MultiPoly>, Infallible> {
        // Each is primitive in its main variable, which all of its factors therefore involve.
        let same_level = a.main_variable() == b.main_variable();
        Ok(same_level
            .then(|| a.gcd(b))
            .filter(|gcd| !gcd.is_constant()))
    }

    fn quotient(&self, a: &MultiPoly, divisor: &MultiPoly) -> Option<MultiPoly> {
        (a != divisor).then(|| a.exact_div(divisor))
    }
}

/// Splits squarefree polynomials into coprime parts. Each part carries the tags of all the
/// polynomials that it divides.
pub fn refine<D: GcdDomain, T: Clone>(
    domain: &D,
    items: impl IntoIterator<Item = (MultiPoly, Vec<T>)>,
) -> Result<Vec<(MultiPoly, Vec<T>)>, D::Failure> {
    let mut basis: Vec<(MultiPoly, Vec<T>)> = Vec::new();
    for (poly, tags) in items {
        let mut rest = Some(poly);
        for i in 0..basis.len() {
            checkpoint();
            let Some(poly) = &rest else { break };
            let Some(common) = domain.gcd(&basis[i].0, poly)? else {
                continue;
            };
            rest = domain.quotient(poly, &common);
            if let Some(other) = domain.quotient(&basis[i].0, &common) {
                basis.push((other, basis[i].1.clone()));
            }
            basis[i].0 = common;
            basis[i].1.extend_from_slice(&tags);
        }
        basis.extend(rest.map(|poly| (poly, tags)));
    }
    Ok(basis)
}

/// Squarefree, coprime polynomials, each primitive in its main variable, whose powers multiply to
/// each of `polys`. Each comes with the indices of those that it divides, and its exponent there.
pub fn coprime_parts<'a>(
    polys: impl IntoIterator<Item = &'a MultiPoly>,
) -> Vec<(MultiPoly, Vec<(usize, i64)>)> {
    let mut places: BTreeMap<&MultiPoly, Vec<usize>> = BTreeMap::new();
    for (i, poly) in polys.into_iter().enumerate() {
        places.entry(poly).or_default().push(i);
    }
    let mut parts: BTreeMap<MultiPoly, Vec<_>> = BTreeMap::new();
    for (poly, indices) in places {
        for (part, exponent) in poly.squarefree_by_variable() {
            let tags = indices.iter().map(|&i| (i, exponent as i64));
            parts.entry(part).or_default().extend(tags);
        }
    }
    let Ok(basis) = refine(&Polynomials, parts);
    basis
}

/// The same sum over coprime parts, with equal terms merged: M(ab, g) = M(a, g) + M(b, g).
pub fn merge(pairs: Vec<Pair>) -> Vec<Pair> {
    let mut totals: BTreeMap<_, i64> = BTreeMap::new();
    for pair in &pairs {
        *totals.entry([&pair.a, &pair.b]).or_default() += pair.multiplicity;
    }
    totals.retain(|_, total| *total != 0);

    let basis = coprime_parts(totals.keys().flatten().copied());
    let mut factors = vec![Vec::new(); 2 * totals.len()];
    for (part, (_, places)) in basis.iter().enumerate() {
        for &(i, exponent) in places {
            factors[i].push((part, exponent));
        }
    }
    let mut merged: BTreeMap<_, i64> = BTreeMap::new();
    for (multiplicity, sides) in totals.values().zip(factors.chunks(2)) {
        for (&(i, d), &(j, e)) in itertools::iproduct!(&sides[0], &sides[1]) {
            *merged.entry((i.min(j), i.max(j))).or_default() += multiplicity * d * e;
        }
    }
    let terms = merged.into_iter();
    terms
        .filter_map(|((i, j), m)| Pair::new(m, &basis[i].0, &basis[j].0))
        .collect()
}
