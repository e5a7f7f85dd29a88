//! The solutions of a plane system for the principal values of its constants.

use std::sync::Arc;

use mptd_roots::internal::{
    Ball, Embedded, Embedding, PointsAbove, Restricted, Signs, rational_roots,
};
use mpvariety::Algorithm;
use mpvariety::ideal::Cell;
use poly_core::text::Condition;
use poly_core::{MultiPoly, UniPoly};

use super::values::{Field, sharpened};

impl Embedding for Field {
    fn generator_count(&self) -> usize {
        self.generators().len()
    }

    fn rows(&self, poly: &MultiPoly, precision: u64) -> Vec<Vec<Ball>> {
        self.values(precision).rows(poly)
    }

    fn is_plainly_real(&self, poly: &MultiPoly) -> bool {
        self.is_plainly_real(poly)
    }

    fn norm(&self, poly: &MultiPoly) -> UniPoly {
        self.numbers().norm(poly)
    }
}

/// A common factor, and the other solutions.
type Found = (Option<MultiPoly>, Vec<Restricted<PointsAbove>>);

impl Field {
    /// The sign of a real number of the field that is not zero.
    pub fn is_positive(&self, number: &MultiPoly) -> bool {
        sharpened(0, |precision| self.values(precision).number(number).sign()).is_gt()
    }

    /// The solutions of the `equations` under the `conditions`. An inequality needs `real_only`.
    pub fn point_sets(
        self: &Arc<Self>,
        algorithm: &Algorithm,
        equations: &[MultiPoly],
        conditions: &[Condition],
        (real_only, digits): (bool, u32),
    ) -> Result<Found, mpvariety::Error> {
        let found = (self.numbers()).cells(algorithm, equations, conditions, rational_roots)?;
        let field: Arc<dyn Embedding> = self.clone();
        let embedded = |poly| Embedded::new(field.clone(), poly);
        let eliminant = embedded(found.eliminant);
        let sets = found.cells.into_iter().flat_map(|cell: Cell| {
            let polynomials = [
                embedded(cell.lower),
                embedded(cell.upper),
                eliminant.clone(),
            ];
            let sets = PointsAbove::embedded(
                cell.multiplicity,
                polynomials,
                cell.rational,
                real_only,
                digits,
            );
            let (positive, field) = (cell.positive, Some(field.clone()));
            Signs { positive, field }.restrict(sets)
        });
        Ok((found.common_factor, sets.collect()))
    }
}
