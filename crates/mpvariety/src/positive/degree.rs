//! The degrees of the chains of M(f, g).
//!
//! By Bezout's theorem Σ m·degree is deg f · deg g less the same sum over the components at
//! infinity. Lower bounds that reach this total are therefore exact.

use itertools::Itertools;
use poly_core::internal::{Field, ModPoly};
use poly_core::work::{Phase, checkpoint};
use poly_core::{BiPoly, Integer, Limit, MultiPoly, UniPoly};

use super::projection::Projection;
use super::slice::scattered;
use crate::pair::Pair;
use crate::{Algorithm, Component, Error};

fn total(poly: &MultiPoly) -> u64 {
    poly.total_degree().unwrap_or(0) as u64
}

/// The degree of the projection of a chain along its greatest variable, counted with the roots above
/// each point. It is that of the chain unless the closure holds the centre of projection.
pub fn least(chain: &Component) -> u64 {
    total(chain.lower()) * chain.upper().degree(chain.level()).unwrap_or(0) as u64
}

/// The degree of each of `chains`, which are all those of the pair.
pub fn of_all(algorithm: &Algorithm, pair: &Pair, chains: &[Component]) -> Result<Vec<u64>, Error> {
    let mut degrees = chains.iter().map(least).collect_vec();
    let sum = |degrees: &[u64]| {
        let terms = chains.iter().zip(degrees);
        terms.map(|(c, d)| c.multiplicity as u64 * d).sum::<u64>()
    };
    let is_exact = |c: &Component| {
        let misses_centre = |poly: &MultiPoly| poly.degree(c.level()) == poly.total_degree();
        [&pair.a, &pair.b, c.upper()].into_iter().any(misses_centre)
            || c.lower().variables_with(c.upper()).len() == 2
    };
    let open = (0..chains.len()).filter(|&i| !is_exact(&chains[i]));
    let open = open.sorted_by_key(|&i| degrees[i]).collect_vec();
    let bezout = total(&pair.a) * total(&pair.b);
    if open.is_empty() || sum(&degrees) == bezout {
        return Ok(degrees);
    }
    let phase = Phase::start("degrees", None);
    let affine = bezout - at_infinity(algorithm, pair)?;
    if let [only] = open[..] {
        degrees[only] += (affine - sum(&degrees)) / chains[only].multiplicity as u64;
        return Ok(degrees);
    }
    for (attempt, &i) in open.iter().cycle().enumerate() {
        if sum(&degrees) >= affine {
            break;
        }
        let sizes = [chains[i].lower(), chains[i].upper()].map(total);
        let values = (sizes[0] * sizes[1]).saturating_mul(sizes[0] + sizes[1]);
        let bytes = values
            .saturating_add(sizes[0].max(sizes[1]).pow(2) * 8)
            .saturating_mul(8);
        algorithm.limits.check(Limit::Memory, bytes)?;
        degrees[i] = degrees[i].max(on_plane(&chains[i], &Field::nth(attempt)).unwrap_or(0));
        phase.step();
    }
    Ok(degrees)
}

/// Σ m·degree over the components at infinity. There is one for each irreducible factor q of both top
/// forms, and in a chart it is the chain [w, q].
fn at_infinity(algorithm: &Algorithm, pair: &Pair) -> Result<u64, Error> {
    let (mut sum, last) = (0, pair.level() + 1);
    for (q, _) in pair.a.top_form().gcd(&pair.b.top_form()).factor() {
        // Some variable becomes 1, and w takes its place.
        let v = q.main_variable().unwrap_or(0);
        let w = usize::from(v == 0);
        let chart = |poly: &MultiPoly| {
            let affine = poly.homogenize(last).substitute(w, Integer::ONE);
            affine.swap(w, last).swap(v, last)
        };
        let (f, g) = (chart(&pair.a), chart(&pair.b));
        let projection = Projection::new(algorithm, &f, &g, last);
        let chains = projection.multiplicities(&MultiPoly::variable(w), chart(&q), None)?;
        sum += chains[0].multiplicity as u64 * total(&q);
    }
    Ok(sum)
}

/// A lower bound on the degree, which is nearly always exact: the number of points on a plane modulo a
/// prime at which the initial does not vanish. They are isolated, so they lift to characteristic 0.
fn on_plane(chain: &Component, field: &Field) -> Option<u64> {
    let lower = restrict(chain.lower(), field);
    (lower.degree_y() == chain.lower().total_degree()).then_some(())?;
    let eliminant = |poly: &MultiPoly| {
        if poly.is_constant() {
            return (field.reduce(poly.leading()?) != 0).then(ModPoly::one);
        }
        let curve = Some(restrict(poly, field)).filter(|curve| curve.degree_y() > Some(0))?;
        let eliminant = prs::modular::CurvePair::new(&lower, &curve)
            .low_subresultants(field, 0)?
            .pop()?
            .pop();
        eliminant.filter(|eliminant| !eliminant.is_zero())
    };
    let (mut points, mut excluded) = (
        eliminant(chain.upper())?,
        eliminant(&chain.upper().initial())?,
    );
    while !excluded.is_constant() {
        excluded = points.gcd(&excluded, field);
        points = points.div(&excluded, field);
    }
    Some(points.degree()? as u64)
}

/// The residues of a polynomial on a plane that looks random.
fn restrict(poly: &MultiPoly, field: &Field) -> BiPoly {
    let width = total(poly) as usize + 1;
    let packed = compose(poly, width, field);
    let row = |row: &[u64]| UniPoly::new(row.iter().map(|&c| c.into()).collect());
    BiPoly::new(packed.coeffs().chunks(width).map(row).collect())
}

/// Horner's rule, with x and x^`width` for the coordinates of the plane.
fn compose(poly: &MultiPoly, width: usize, field: &Field) -> ModPoly {
    let Some(main) = poly.main_variable() else {
        return ModPoly::new(
            poly.leading()
                .map(|c| field.reduce(c))
                .into_iter()
                .collect(),
        );
    };
    poly.coeffs(main).iter().rfold(ModPoly::zero(), |sum, c| {
        checkpoint();
        let terms = [0, 1, width].into_iter().zip(3 * main..);
        terms.fold(compose(c, width, field), |next, (shift, index)| {
            next.add_shifted(
                &sum.clone().scale(scattered(field, index), field),
                shift,
                field,
            )
        })
    })
}
