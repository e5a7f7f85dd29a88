//! The points at infinity, as the points with z = 0 of two charts of the projective plane.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use itertools::Itertools;
use poly_core::{BiPoly, MultiPoly, UniPoly};

use super::lengths::Ideal;
use super::{cofactors, dense};
use crate::{Algorithm, Error};

/// Where the projective closures of some curves meet the line at infinity together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Infinity {
    /// By falling multiplicity m, the squarefree, primitive binary form whose roots [x : y : 0] have
    /// that multiplicity, or its irreducible factors if the algorithm factors.
    pub forms: Vec<(i64, MultiPoly)>,
    /// The degrees of the cofactors, if just two are not zero. Their product is the number of all
    /// points, finite and infinite, with multiplicity.
    pub degrees: Option<[u64; 2]>,
}

/// The solutions at infinity of `equations` in the first two variables. Each is homogenised to its
/// entry of `degrees`, which is at least its total degree, and then their gcd is divided out.
///
/// ```
/// use mpvariety::{MultiPoly, Algorithm, ideal};
///
/// // Concentric circles touch at the two circular points.
/// let [x, y] = [0, 1].map(MultiPoly::variable);
/// let form = x.pow(2) + y.pow(2);
/// let circles = [1, 4].map(|r| &form - MultiPoly::constant(r));
/// assert_eq!(ideal::at_infinity(&Algorithm::modular(), &circles, &[2, 2])?.forms, [(2, form)]);
/// # Ok::<(), mpvariety::Error>(())
/// ```
///
/// # Errors
///
/// As [`decompose`](super::decompose).
pub fn at_infinity(
    algorithm: &Algorithm,
    equations: &[MultiPoly],
    degrees: &[usize],
) -> Result<Infinity, Error> {
    at_infinity_beside(algorithm, equations, degrees, None)
}

/// [`at_infinity`], which is quicker if it is told how many `finite` solutions the cofactors have, with
/// multiplicity. For two curves, upper bounds are then exact as soon as they meet Bézout's bound.
///
/// # Errors
///
/// As [`decompose`](super::decompose).
pub fn at_infinity_beside(
    algorithm: &Algorithm,
    equations: &[MultiPoly],
    degrees: &[usize],
    finite: Option<u64>,
) -> Result<Infinity, Error> {
    let (_, cofactors) = cofactors(algorithm, equations)?;
    // Each cofactor, with the power of z that divides its form.
    let excess = |(f, degree): (&MultiPoly, &usize)| Some(degree - f.total_degree()?);
    let excesses = equations.iter().zip(degrees).map(excess);
    let shared = excesses.clone().flatten().min().unwrap_or(0);
    let curve = |(f, excess): (MultiPoly, Option<usize>)| {
        let degree = f.total_degree()? + excess? - shared;
        Some((f, degree as u32))
    };
    let curves = (cofactors.into_iter().zip(excesses).filter_map(curve)).collect_vec();
    let degrees: Option<[u64; 2]> = curves.iter().map(|&(_, d)| d.into()).collect_array();
    if let Some(([m, n], finite)) = degrees.zip(finite) {
        let forms = forms(algorithm, &curves, false)?;
        let weight =
            |(m, form): &(i64, MultiPoly)| *m as u64 * form.total_degree().unwrap_or(0) as u64;
        if finite + forms.iter().map(weight).sum::<u64>() == m * n {
            return Ok(Infinity { forms, degrees });
        }
    }
    let forms = forms(algorithm, &curves, true)?;
    Ok(Infinity { forms, degrees })
}

/// The forms of coprime curves with their degrees. Unless they are `exact`, the multiplicities are
/// upper bounds.
fn forms(
    algorithm: &Algorithm,
    curves: &[(MultiPoly, u32)],
    exact: bool,
) -> Result<Vec<(i64, MultiPoly)>, Error> {
    let mut forms: BTreeMap<Reverse<i64>, Vec<MultiPoly>> = BTreeMap::new();
    for (length, slopes) in in_chart(algorithm, curves, 1, exact)? {
        let factors = match algorithm.factor {
            true => slopes.factor().into_iter().map(|(q, _)| q).collect(),
            false => vec![slopes],
        };
        (forms.entry(Reverse(length)).or_default()).extend(factors.into_iter().map(binary_form));
    }
    for (length, _) in in_chart(algorithm, curves, 0, exact)? {
        (forms.entry(Reverse(length)).or_default()).insert(0, MultiPoly::variable(0));
    }
    let merged = |(Reverse(length), mut forms): (_, Vec<MultiPoly>)| {
        if !algorithm.factor {
            forms = Vec::from_iter(forms.into_iter().reduce(|a, b| a * b));
        }
        forms.into_iter().map(move |form| (length, form))
    };
    Ok(forms.into_iter().flat_map(merged).collect())
}

/// The lengths at z = 0 in the chart with the coordinates z and `variable`, where the other variable
/// is 1. For y these are at all points [1 : y : 0], and for x at the one that is left, [0 : 1 : 0].
fn in_chart(
    algorithm: &Algorithm,
    curves: &[(MultiPoly, u32)],
    variable: usize,
    exact: bool,
) -> Result<Vec<(i64, UniPoly)>, Error> {
    let chart = |(f, degree): &(MultiPoly, u32)| {
        MultiPoly::from_terms(f.terms().map(|(exponents, c)| {
            let kept = exponents.get(variable).copied().unwrap_or(0);
            ([degree - exponents.iter().sum::<u32>(), kept], c.clone())
        }))
    };
    let charts = curves.iter().map(chart).collect_vec();
    let at_infinity = |f: &MultiPoly| f.substitute(0, &0.into());
    let start = match variable {
        0 => MultiPoly::variable(1),
        _ => MultiPoly::zero(),
    };
    let shared = charts.iter().fold(start, |a, f| a.gcd(&at_infinity(f)));
    let parts = shared.squarefree().into_iter().map(|(part, _)| part);
    let Some(points) = parts.reduce(|a, b| a * b) else {
        return Ok(Vec::new());
    };
    // The curve of least degree is coprime to some combination of the others.
    let degrees = curves.iter().map(|&(_, degree)| i64::from(degree));
    let (least, greatest) = degrees.minmax().into_option().unwrap_or_default();
    let charts: Vec<BiPoly> = charts.iter().map(|f| dense(algorithm, f)).try_collect()?;
    let ideal = Ideal::new(algorithm, None, &charts);
    let find = if exact {
        Ideal::lengths
    } else {
        Ideal::upper_bounds
    };
    let lengths = find(
        &ideal,
        &UniPoly::x(),
        &dense(algorithm, &points)?,
        least * greatest,
    )?;
    let slopes = |h: BiPoly| h.transpose().into_coeffs().swap_remove(0).into_primitive();
    Ok(lengths
        .into_iter()
        .map(|(m, _, h)| (m, slopes(h)))
        .collect())
}

/// The form in x and y whose roots have these values of y / x.
fn binary_form(slopes: UniPoly) -> MultiPoly {
    let degree = slopes.degree().unwrap_or(0) as u32;
    let terms = (0..).zip(slopes.into_coeffs());
    MultiPoly::from_terms(terms.map(|(j, c)| ([degree - j, j], c)))
}
