//! The solutions, sorted by all that numbers cannot decide: which coordinates are rational, and where
//! an inequality has its boundary.

use poly_core::text::{Condition, Relation};
use poly_core::{BiPoly, MultiPoly, Rational, UniPoly};

use super::field::NumberField;
use super::intersect::Points;
use super::lift::Work;
use crate::{Algorithm, Error};

/// The solutions of a system, in cells.
#[derive(Clone, Debug)]
pub struct Cells {
    /// As [`NumberField::decompose`] gives it.
    pub common_factor: Option<MultiPoly>,
    /// Each solution lies in one.
    pub cells: Vec<Cell>,
    /// A polynomial in x whose roots include the y of every solution.
    pub eliminant: MultiPoly,
}

/// Points of one multiplicity.
#[derive(Clone, Debug)]
pub struct Cell {
    /// That multiplicity.
    pub multiplicity: u64,
    /// The squarefree polynomial of their x.
    pub lower: MultiPoly,
    /// That of their y, whose initial does not vanish and whose roots are distinct. If x is
    /// rational, it is written as a polynomial in x.
    pub upper: MultiPoly,
    /// The x and the y that they share, where that is rational. Otherwise none of them is.
    pub rational: [Option<Rational>; 2],
    /// They are solutions where all of these are positive. None vanishes at any of them.
    pub positive: Vec<MultiPoly>,
}

impl NumberField {
    /// The solutions of the `equations` under the `conditions`, with a function that gives the
    /// rational roots of an integer polynomial.
    ///
    /// # Errors
    ///
    /// As [`decompose`](Self::decompose).
    pub fn cells(
        &self,
        algorithm: &Algorithm,
        equations: &[MultiPoly],
        conditions: &[Condition],
        rational_roots: fn(&UniPoly) -> Vec<Rational>,
    ) -> Result<Cells, Error> {
        let k = Work::new(self, algorithm);
        let (excluded, inequalities): (Vec<_>, Vec<_>) =
            (conditions.iter()).partition(|c| c.relation == Relation::NonZero);
        let nonzero = Vec::from_iter(excluded.iter().map(|c| c.polynomial.clone()));
        let (common_factor, points, pair) = k.solve(equations, &nonzero, algorithm.modular)?;
        let eliminant = match points.is_empty() {
            true => UniPoly::one(),
            false => k.eliminant(&k.transpose(&pair[0]), &k.transpose(&pair[1]))?,
        };
        let mut groups = vec![(points, Vec::new())];
        for condition in inequalities {
            let u = k.read(&condition.polynomial)?;
            for (points, positive) in std::mem::take(&mut groups) {
                let [zero, others] = k.cut(&points, &u, &pair);
                let asked = [&positive[..], std::slice::from_ref(&condition.polynomial)].concat();
                groups.push((others, asked));
                groups
                    .extend((condition.relation != Relation::Positive).then_some((zero, positive)));
            }
            groups.retain(|(points, _)| !points.is_empty());
        }
        // A rational root is a root of each coordinate.
        let roots = |a: &UniPoly| {
            let coordinates = (0..self.degree()).map(|j| self.coordinate(a, j));
            rational_roots(&coordinates.fold(UniPoly::zero(), |gcd, c| gcd.gcd(&c)))
        };
        let (ys, mut cells) = (roots(&eliminant), Vec::new());
        for (mut points, positive) in groups {
            let mut add = |points: Points, y: Option<&Rational>| {
                for (mut p, fibre) in points {
                    let mut columns = Vec::new();
                    for x in roots(&p) {
                        p = k.divide(&p, &k.line(&x));
                        columns.push((k.line(&x), Some(x)));
                    }
                    columns.extend((k.len(&p) > 1).then_some((p, None)));
                    let pairs = itertools::iproduct!(columns, &fibre);
                    cells.extend(pairs.map(|((p, x), (h, multiplicity))| Cell {
                        multiplicity: multiplicity.unsigned_abs(),
                        lower: k.sparse(&p.into()),
                        upper: match &x {
                            Some(x) => k.sparse(&k.on_line(h, x).into()),
                            None => k.sparse(h),
                        },
                        rational: [x, y.cloned()],
                        positive: positive.clone(),
                    }));
                }
            };
            for y in &ys {
                let [level, others] = k.cut(&points, &k.transpose(&BiPoly::from(k.line(y))), &[]);
                add(level, Some(y));
                points = others;
            }
            add(points, None);
        }
        Ok(Cells {
            common_factor,
            cells,
            eliminant: k.sparse(&eliminant.into()),
        })
    }
}
