//! The solutions, sorted by all that numbers cannot decide: which coordinates are rational, and where
//! an inequality has its boundary.

use poly_core::text::{Condition, Relation};
use poly_core::work::within;
use poly_core::{MultiPoly, Rational, UniPoly};

use super::partition;
use crate::algebraic::{AlgBiPoly, AlgPoly, NumberField};
use crate::plane::{self, Entry};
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
        within(&algorithm.limits, || {
            let (excluded, inequalities): (Vec<_>, Vec<_>) =
                (conditions.iter()).partition(|c| c.relation == Relation::NonZero);
            let nonzero = Vec::from_iter(excluded.iter().map(|c| c.polynomial.clone()));
            let solved = self.solve(algorithm, equations, &nonzero)?;
            let eliminant = match &solved.pair {
                Some(pair) if !solved.entries.is_empty() => {
                    let [f, g] = pair.each_ref().map(AlgBiPoly::transpose);
                    AlgBiPoly::reserve_subresultants([&f, &g], 1);
                    f.eliminant(&g)
                }
                _ => AlgPoly::one(),
            };
            // The points where a polynomial vanishes, and the others.
            let cut = |points: Vec<Entry>, u: &AlgBiPoly| match partition(
                &points,
                solved.pair.as_ref(),
                u,
            ) {
                [zero, rest] if zero.is_empty() => (zero, rest),
                [zero, rest] => (zero, plane::sum(&rest)),
            };
            let mut groups = vec![(solved.entries, Vec::new())];
            for condition in inequalities {
                let u = self.read(algorithm, &condition.polynomial)?;
                for (points, positive) in std::mem::take(&mut groups) {
                    let (zero, others) = cut(points, &u);
                    let asked =
                        [&positive[..], std::slice::from_ref(&condition.polynomial)].concat();
                    groups.push((others, asked));
                    groups.extend(
                        (condition.relation != Relation::Positive).then_some((zero, positive)),
                    );
                }
                groups.retain(|(points, _)| !points.is_empty());
            }
            // A rational root is a root of each coordinate.
            let roots = |a: &AlgPoly| {
                let coordinates = (0..a.field().degree()).map(|j| a.coordinate(j));
                rational_roots(&coordinates.fold(UniPoly::zero(), |gcd, c| gcd.gcd(&c)))
            };
            let write = |poly: &AlgBiPoly| self.expand(poly).into_primitive();
            let (ys, mut cells) = (roots(&eliminant), Vec::new());
            for (mut points, positive) in groups {
                let mut add = |points: Vec<Entry>, y: Option<&Rational>| {
                    for (multiplicity, mut p, h) in points {
                        let mut degree_x = Vec::new();
                        for x in roots(&p) {
                            p = p.exact_div(&AlgPoly::line(&x));
                            degree_x.push((AlgPoly::line(&x), Some(x)));
                        }
                        degree_x.extend((!p.is_constant()).then_some((p, None)));
                        cells.extend(degree_x.into_iter().map(|(p, x)| Cell {
                            multiplicity: multiplicity.unsigned_abs(),
                            lower: write(&p.into()),
                            upper: match &x {
                                Some(x) => write(&h.on_line(x).into()),
                                None => write(&h),
                            },
                            rational: [x, y.cloned()],
                            positive: positive.clone(),
                        }));
                    }
                };
                for y in &ys {
                    let (level, others) = cut(points, &AlgPoly::line(y).in_y());
                    add(level, Some(y));
                    points = others;
                }
                add(points, None);
            }
            Ok(Cells {
                common_factor: solved.common_factor,
                cells,
                eliminant: write(&eliminant.into()),
            })
        })?
    }
}
