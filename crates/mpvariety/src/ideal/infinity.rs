//! The points at infinity, as the points with z = 0 of two charts of the projective plane.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use itertools::Itertools;
use poly_core::MultiPoly;
use poly_core::work::{reserve, within};

use super::lengths::Ideal;
use crate::algebraic::{AlgBiPoly, AlgPoly, NumberField};
use crate::{Algorithm, Error, bezout_bound};

/// What a coordinate of a chart costs beside its digits.
const COORDINATE_BYTES: usize = 48;

/// Where the projective closures of some curves meet the line at infinity together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InfiniteForms {
    /// By falling multiplicity m, the squarefree, primitive binary form whose roots [x : y : 0] have
    /// that multiplicity, or its irreducible factors if the algorithm factors.
    pub forms: Vec<(i64, MultiPoly)>,
    /// The degrees of the cofactors, if just two are not zero. Their product is the number of all
    /// points, finite and infinite, with multiplicity.
    pub degrees: Option<[u64; 2]>,
}

impl NumberField {
    /// The solutions at infinity of `equations` in x and y. Each is homogenised to its entry of
    /// `degrees`, which is at least its total degree, and then their gcd is divided out.
    ///
    /// It is quicker if it is told how many `finite` solutions the cofactors have, with multiplicity: for
    /// two curves, upper bounds are then exact as soon as they meet Bézout's bound.
    ///
    /// # Errors
    ///
    /// As [`decompose`](super::decompose).
    pub fn at_infinity(
        &self,
        algorithm: &Algorithm,
        equations: &[MultiPoly],
        degrees: &[usize],
        finite: Option<u64>,
    ) -> Result<InfiniteForms, Error> {
        within(&algorithm.limits, || {
            let (_, cofactors) = self.cofactors(algorithm, equations)?;
            let mut curves = cofactors.into_iter().zip(degrees.to_vec()).collect_vec();
            curves.retain(|(f, _)| !f.is_zero());
            // What all forms have lost is their common factor, with any power of z.
            let excess = |(f, degree): &(AlgBiPoly, usize)| degree - f.total_degree();
            let shared = curves.iter().map(excess).min().unwrap_or(0);
            curves.iter_mut().for_each(|(_, degree)| *degree -= shared);
            let degrees = curves.iter().map(|&(_, d)| d as u64).collect_array();
            let count = |(m, form): &(i64, AlgBiPoly)| *m as u64 * form.total_degree() as u64;
            let by_bezout = degrees.zip(finite).and_then(|([m, n], finite)| {
                let forms = self.forms(algorithm, &curves, false);
                (finite + forms.iter().map(count).sum::<u64>() == m * n).then_some(forms)
            });
            let forms = by_bezout.unwrap_or_else(|| self.forms(algorithm, &curves, true));
            let mut forms = forms
                .into_iter()
                .map(|(m, form)| (m, self.sparse(form)))
                .collect_vec();
            if !self.is_rational() {
                forms.sort_by(|(m, a), (n, b)| (n, a).cmp(&(m, b)));
            }
            Ok(InfiniteForms { forms, degrees })
        })?
    }

    /// The forms of coprime curves with their degrees. Unless they are `exact`, the multiplicities are
    /// upper bounds.
    fn forms(
        &self,
        algorithm: &Algorithm,
        curves: &[(AlgBiPoly, usize)],
        exact: bool,
    ) -> Vec<(i64, AlgBiPoly)> {
        let mut forms: BTreeMap<Reverse<i64>, Vec<AlgBiPoly>> = BTreeMap::new();
        for (length, slopes) in in_chart(curves, 1, exact) {
            let factors = match algorithm.factor {
                true => self.factors(&slopes),
                false => vec![slopes],
            };
            (forms.entry(Reverse(length)).or_default())
                .extend(factors.into_iter().map(binary_form));
        }
        for (length, _) in in_chart(curves, 0, exact) {
            (forms.entry(Reverse(length)).or_default()).insert(0, AlgPoly::x().into());
        }
        let merged = |(Reverse(length), mut forms): (_, Vec<AlgBiPoly>)| {
            if !algorithm.factor {
                forms = Vec::from_iter(forms.into_iter().reduce(|a, b| &a * &b));
            }
            forms.into_iter().map(move |form| (length, form))
        };
        forms.into_iter().flat_map(merged).collect()
    }
}

/// The lengths at z = 0 in the chart with the coordinates z and `variable`, where the other variable
/// is 1. For y these are at all points [1 : y : 0], and for x at the one that is left, [0 : 1 : 0].
fn in_chart(curves: &[(AlgBiPoly, usize)], variable: usize, exact: bool) -> Vec<(i64, AlgPoly)> {
    let chart = |(f, degree): &(AlgBiPoly, usize)| {
        let rows = f
            .exponents()
            .map(|(i, j)| [i, j][variable])
            .unique()
            .count();
        reserve((rows * degree * f.field().degree() * COORDINATE_BYTES) as u64);
        f.moved(|i, j| (degree - i - j, [i, j][variable]))
    };
    let charts = curves.iter().map(chart).collect_vec();
    let at_infinity = |f: &AlgBiPoly| {
        AlgBiPoly::from_iter(f.rows().map(|row| row.coeff(0)))
            .transpose()
            .row(0)
    };
    let start = [AlgPoly::x(), AlgPoly::default()][variable].clone();
    let shared = charts.iter().fold(start, |a, f| a.gcd(&at_infinity(f)));
    let parts = shared.squarefree().into_iter().map(|(part, _)| part);
    let Some(points) = parts.reduce(|a, b| &a * &b) else {
        return Vec::new();
    };
    let bound = bezout_bound(curves.iter().map(|&(_, degree)| degree), 2) as i64;
    let lengths = Ideal::new(None, &charts).search(&AlgPoly::x(), &points.in_y(), bound, exact);
    let slopes = |(m, _, h): (_, _, AlgBiPoly)| (m, h.transpose().row(0).into_primitive());
    lengths.into_iter().map(slopes).collect()
}

/// The form in x and y whose roots have these values of y / x.
fn binary_form(slopes: AlgPoly) -> AlgBiPoly {
    let degree = slopes.degree();
    AlgBiPoly::from(slopes).moved(|j, _| (degree - j, j))
}
