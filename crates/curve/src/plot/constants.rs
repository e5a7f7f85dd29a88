//! The layers of a curve whose coefficients may be algebraic constants.

use poly_core::MultiPoly;

use super::layer::{Layer, turning_points};
use crate::locus::vertex_at;
use crate::{Curve, Error, FieldSolver, Solved};

/// Up to this degree the product of a curve's conjugates is quick to analyse.
const MOST_EXACT_DEGREE: usize = 12;

impl<E: From<Error>> FieldSolver<'_, E> {
    /// One layer for the factors of `f` of each multiplicity, with vertices of `digits` digits.
    pub(super) fn layers(&self, f: &MultiPoly, digits: u32) -> Result<Vec<Layer>, E> {
        let plane = self.plane();
        let degrees = f.terms().map(|(e, _)| e.iter().skip(plane[0]).sum::<u32>());
        let degree = degrees.max().unwrap_or(0) as usize;
        if degree == 0 {
            return Ok(Vec::new());
        } else if self.is_rational(f) {
            return Ok(Layer::of_parts(&self.cover(f, &[])?, digits)?);
        }
        let turns = |digits| {
            let solve = |v| (self.solve)(&[f.clone(), f.derivative(v)], &[], digits);
            Ok::<_, E>([solve(plane[0])?, solve(plane[1])?])
        };
        let conjugates = (self.tower.iter().enumerate()).filter_map(|(i, p)| p.degree(i));
        if degree * conjugates.product::<usize>() > MOST_EXACT_DEGREE
            && let Some(layer) = self.rounded_layer(f, &turns(digits)?, digits)?
        {
            return Ok(vec![layer]);
        }
        let cover = self.cover(f, &[])?;
        let locus = self.locus(f, &[], &cover, &turning_points(&cover)?, digits)?;
        let mut whole = Layer::new(&cover, locus.graph, locus.digits);
        whole.landmarks.fill(false);
        let turns = turns(whole.digits)?.map(|solved| solved.points).concat();
        let isolated = Vec::from_iter(locus.isolated.iter().map(|point| point.0));
        let located = (turns.iter()).filter_map(|p| vertex_at(&whole.graph, p, whole.digits));
        (located.chain(isolated.iter().copied())).for_each(|v| whole.landmarks[v] = true);
        let most = locus.multiplicities.iter().copied().fold(1, u64::max);
        let present = (1..=most).filter(|m| *m == 1 || locus.multiplicities.contains(m));
        let layers = present.map(|m| Layer {
            multiplicity: m as usize,
            edges: locus.multiplicities.iter().map(|&own| own == m).collect(),
            points: Vec::from_iter(
                (0..whole.points.len()).map(|v| m == 1 && isolated.contains(&v)),
            ),
            ..whole.clone()
        });
        Ok(layers.collect())
    }

    /// The layer of `f` with its coefficients rounded, if that has the same vertices. `turns` are
    /// the exact intersections of f with f_x and with f_y.
    ///
    /// Rounding would split a repeated factor, and it may dissolve a singular point or close a
    /// parabola far away. Each of these shows in the vertices.
    fn rounded_layer(
        &self,
        f: &MultiPoly,
        turns: &[Solved; 2],
        digits: u32,
    ) -> Result<Option<Layer>, E> {
        let precision = 2 * digits + f.bits() / 3;
        let is_reduced = turns.iter().all(|solved| solved.common_factor.is_none());
        let Some(rounded) = self.rounded(f, precision)?.filter(|_| is_reduced) else {
            return Ok(None);
        };
        let mut layer =
            Layer::of_parts(&Curve::with_limits(&rounded, self.limits)?, digits)?.remove(0);
        layer.rounded_to = Some(precision);
        let mut is_exact = vec![false; layer.points.len()];
        let extrema = turns[0].points.iter().filter(|p| p.multiplicity % 2 == 1);
        for point in extrema.chain(&turns[1].points) {
            match vertex_at(&layer.graph, point, digits) {
                Some(vertex) => is_exact[vertex] = true,
                None => return Ok(None),
            }
        }
        Ok((!is_exact.contains(&false)).then_some(layer))
    }
}
