//! Curves whose coefficients are algebraic constants.
//!
//! Such a curve is part of its norm, the product of its conjugates, which is rational. An edge of
//! the norm's graph is smooth, so it lies on the curve if one of its points does.

use mptd_roots::internal::{Point, vanishing_at};
use poly_core::{BiPoly, Limits, MultiPoly, Rational};
use rug::ops::Pow;

use super::trace::{DIGITS, Layer, Selection};
use crate::error::limit;
use crate::integers::between;
use crate::real::column::{Column, interval};
use crate::{Curve, Cut, Error};

/// Gives the real solutions of some equations to so many digits, apart from any common curve.
type Solver<'a> = dyn Fn(&[MultiPoly], u32) -> Result<Vec<Point>, mpvariety::Error> + Sync + 'a;

/// The constants of a system, which are the first variables of its polynomials.
pub struct Constants<'a> {
    /// How each is written.
    pub names: &'a [String],
    /// The minimal polynomial of each over the earlier ones.
    pub tower: &'a [MultiPoly],
    /// Solves for the values that the constants have.
    pub solve: &'a Solver<'a>,
}

impl Constants<'_> {
    /// The layers of the curve `f`, which is not zero.
    pub(super) fn layers(&self, f: &MultiPoly, limits: Limits) -> Result<Vec<Layer>, Error> {
        let (x, y) = (self.tower.len(), self.tower.len() + 1);
        let norm = Curve::with_limits(&self.norm(f).gather(&[x, y]), limits)?;
        let (whole, lines) = (norm.reduced.polynomial(), norm.reduced.lines.clone());
        let layer = Layer::new(norm, 1)?;
        let meet = |others: &[BiPoly], digits| {
            let others = others
                .iter()
                .map(|u| MultiPoly::from(u.clone()).scatter(&[x, y]));
            (self.solve)(
                &Vec::from_iter([f.clone()].into_iter().chain(others)),
                digits,
            )
            .map_err(limit)
        };
        let graph = &layer.graph;
        let mut multiplicities = arcs(&layer, |line, digits| meet(&[line], digits))?;
        // Above all the vertices, nothing else meets a vertical line.
        let heights = graph.vertices().iter().map(|v| v.near[1].clone().abs());
        let above = heights.max().unwrap_or_default().ceil() * 4u32 + 1u32;
        let level = BiPoly::from(vanishing_at(&above)).transpose();
        for point in meet(&[lines.into(), level], DIGITS)? {
            let cuts = graph.cuts().iter().filter(|cut| cut.is_line());
            let offset = |cut: &&Cut| (cut.root.center().0 - &place(&point)[0]).abs();
            if let Some(cut) = cuts.min_by_key(offset) {
                multiplicities[cut.line.clone()].fill(1);
            }
        }
        let mut isolated = vec![false; graph.vertices().len()];
        for point in meet(&[whole.derivative_x(), whole.derivative_y()], DIGITS)? {
            let place = place(&point);
            let offset = |&v: &usize| {
                let near = graph.vertices()[v].near.iter().zip(&place);
                near.map(|(a, b)| Rational::from(a - b).abs()).max()
            };
            ((0..isolated.len()).min_by_key(offset).into_iter()).for_each(|v| isolated[v] = true);
        }
        for (edge, _) in graph
            .edges()
            .iter()
            .zip(&multiplicities)
            .filter(|e| *e.1 > 0)
        {
            edge.vertices()
                .into_iter()
                .flatten()
                .for_each(|v| isolated[v] = false);
        }
        let mut landmarks = Vec::new();
        for variable in [x, y] {
            let turns = (self.solve)(&[f.clone(), f.derivative(variable)], DIGITS);
            landmarks.extend(turns.map_err(limit)?.iter().map(place));
        }
        let most = multiplicities.iter().copied().fold(1, u64::max);
        let present = (1..=most).filter(|m| *m == 1 || multiplicities.contains(m));
        let selected = present.map(|m| {
            let selection = Selection {
                edges: multiplicities.iter().map(|&own| own == m).collect(),
                points: isolated.iter().map(|&is| is && m == 1).collect(),
                landmarks: landmarks.clone(),
            };
            layer.clone().select(m as usize, selection)
        });
        Ok(selected.collect())
    }

    /// A rational polynomial that vanishes where `f` or a conjugate does.
    fn norm(&self, f: &MultiPoly) -> MultiPoly {
        let last = self.tower.len() + 2;
        let levels = self.tower.iter().enumerate();
        levels.rfold(f.clone(), |f, (i, minimal)| match f.degree(i) {
            Some(1..) => prs::chain_end(&minimal.swap(i, last), &f.swap(i, last)).swap_remove(0),
            _ => f,
        })
    }
}

fn place(point: &Point) -> [Rational; 2] {
    [0, 1].map(|i| point.coordinates[i].decimal.real_part())
}

/// How many times each edge that is not vertical lies on the curve, which `meet` cuts with lines.
fn arcs(
    layer: &Layer,
    meet: impl Fn(BiPoly, u32) -> Result<Vec<Point>, Error>,
) -> Result<Vec<u64>, Error> {
    let (graph, mut found) = (&layer.graph, vec![0; layer.graph.edges().len()]);
    for (strip, edges) in graph.strips().iter().enumerate() {
        if !(edges.iter()).any(|&edge| graph.edges()[edge].strips.start == strip) {
            continue;
        }
        let side =
            |cut: usize, end: usize| Some(interval(&graph.cuts().get(cut)?.root)[end].clone());
        let (low, high) = (
            strip.checked_sub(1).and_then(|cut| side(cut, 1)),
            side(strip, 0),
        );
        let low = low.unwrap_or_else(|| high.clone().unwrap_or_default() - 2u32);
        let x = between(&low, &high.unwrap_or_else(|| low.clone() + 4u32));
        let column = Column::new(&layer.curve.reduced.g, &x);
        for digits in (0..).map(|doublings| DIGITS << doublings) {
            let rank = |point: &Point| {
                let [_, y] = place(point);
                let error = (y.clone().abs() * 2u32 + 1u32) / Rational::from(10).pow(digits);
                let [from, to] = [y.clone() - &error, y + error].map(|end| column.below(&end));
                (from + 1 == to).then(|| (edges[from], point.multiplicity))
            };
            let points = meet(vanishing_at(&x).into(), digits)?;
            if let Some(ranks) = points.iter().map(rank).collect::<Option<Vec<_>>>() {
                ranks.into_iter().for_each(|(edge, m)| found[edge] = m);
                break;
            }
        }
    }
    Ok(found)
}
