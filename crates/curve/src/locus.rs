//! The real points of a curve whose coefficients may be algebraic, under conditions.
//!
//! Such a curve lies in a rational one, its cover: the product of the conjugates of the curve and of
//! the conditions' polynomials. An edge of the cover's graph is smooth, so no other factor vanishes
//! on it, and it belongs to the locus if one of its points does. An isolated point of the locus is
//! a singular point of the cover at which no such edge ends. A solver of systems decides both.

use mptd_roots::internal::{Point, vanishing_at};
use poly_core::text::{Condition, Relation};
use poly_core::{BiPoly, Integer, Limits, MultiPoly, Rational, UniPoly};
use rug::ops::Pow;

use crate::critical::Class;
use crate::integers::separator;
use crate::real::column::Column;
use crate::real::{self, Exactness};
use crate::{Curve, Error, Graph};

/// The real solutions of a system.
pub struct Solved {
    /// The curve that all the equations share.
    pub common_factor: Option<MultiPoly>,
    /// How many complex solutions lie at infinity, if those count.
    pub at_infinity: u64,
    /// The solutions of the equations without their common factor.
    pub points: Vec<Point>,
}

/// Solves equations under conditions, to so many digits.
type Solve<'a, E> = dyn Fn(&[MultiPoly], &[Condition], u32) -> Result<Solved, E> + Sync + 'a;

/// A field of coefficients, and a way to solve systems over it. Its constants are the first
/// variables of each polynomial, and x and y follow. The rationals have none.
pub struct FieldSolver<'a, E> {
    /// How each constant is written.
    pub constants: &'a [String],
    /// The minimal polynomial of each over the earlier ones.
    pub tower: &'a [MultiPoly],
    /// What the work on curves is held to.
    pub limits: Limits,
    /// Solves for the values that the constants have.
    pub solve: &'a Solve<'a, E>,
}

/// The part of a cover's graph that belongs to a locus.
pub(crate) struct Locus {
    pub graph: Graph,
    /// The accuracy of the vertices.
    pub digits: u32,
    /// How many times each edge lies on the curve; 0 if it fails a condition.
    pub multiplicities: Vec<u64>,
    /// The isolated points, each with the index of its vertex.
    pub isolated: Vec<(usize, Point)>,
}

impl<E: From<Error>> FieldSolver<'_, E> {
    /// Whether the real points of the curve `f` that meet the `conditions` include an arc, and the
    /// isolated ones among them, to `digits` digits.
    ///
    /// # Errors
    ///
    /// Those of the solver, and [`Error::Limit`].
    pub fn real_points(
        &self,
        f: &MultiPoly,
        conditions: &[Condition],
        digits: u32,
    ) -> Result<(bool, Vec<Point>), E> {
        if !self.is_rational(f) && self.has_only_arcs(f, conditions)? {
            return Ok((true, Vec::new()));
        }
        let cover = self.cover(f, conditions)?;
        let locus = self.locus(f, conditions, &cover, cover.critical()?, digits.max(1))?;
        let isolated = locus.isolated.into_iter().map(|(_, point)| point);
        let has_arcs = locus.multiplicities.iter().any(|&m| m > 0);
        Ok((has_arcs, isolated.collect()))
    }

    /// A sufficient test that needs no cover, whose degree grows with that of the field. With real
    /// coefficients, a smooth point off the boundary of the conditions lies on an arc.
    fn has_only_arcs(&self, f: &MultiPoly, conditions: &[Condition]) -> Result<bool, E> {
        if self.rounded(f, 1)?.is_none() {
            return Ok(false);
        }
        let [x, y] = self.plane();
        let meet =
            |others: Vec<_>| (self.solve)(&[vec![f.clone()], others].concat(), conditions, 1);
        let closed = (conditions.iter()).filter(|c| c.relation == Relation::NonNegative);
        let boundaries = closed.map(|condition| vec![condition.polynomial.clone()]);
        for others in boundaries.chain([vec![f.derivative(x), f.derivative(y)]]) {
            let found = meet(others)?;
            if found.common_factor.is_some() || !found.points.is_empty() {
                return Ok(false);
            }
        }
        let axes = [x, y].map(MultiPoly::variable);
        for other in axes.into_iter().chain([f.derivative(y)]) {
            if !meet(vec![other])?.points.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The indices of x and y.
    pub(crate) fn plane(&self) -> [usize; 2] {
        [0, 1].map(|i| self.tower.len() + i)
    }

    pub(crate) fn is_rational(&self, f: &MultiPoly) -> bool {
        (0..self.tower.len()).all(|i| f.degree(i).unwrap_or(0) == 0)
    }

    /// A multiple of `f` with each coefficient rounded to `digits` digits, unless one is not real.
    pub(crate) fn rounded(&self, f: &MultiPoly, digits: u32) -> Result<Option<MultiPoly>, E> {
        let ([x, y], mut terms) = (self.plane(), Vec::new());
        for (j, row) in (0..).zip(f.coeffs(y)) {
            for (i, c) in (0..).zip(row.coeffs(x)).filter(|term| !term.1.is_zero()) {
                let value = if c.is_constant() {
                    c.leading().map(Rational::from)
                } else {
                    let equations = [MultiPoly::variable(x) - c, MultiPoly::variable(y)];
                    let points = (self.solve)(&equations, &[], digits)?.points;
                    points.first().map(|point| place(point)[0].clone())
                };
                terms.push(value.map(|value| ([i, j], value)));
            }
        }
        let Some(terms) = terms.into_iter().collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let scale = (terms.iter()).fold(Integer::from(1), |lcm, term| lcm.lcm(term.1.denom()));
        let cleared = (terms.into_iter()).map(|(e, c)| (e, (c * &scale).into_numer_denom().0));
        Ok(Some(MultiPoly::from_terms(cleared)))
    }

    /// A rational curve that holds `f`, which is not zero, and the boundaries of the `conditions`.
    pub(crate) fn cover(&self, f: &MultiPoly, conditions: &[Condition]) -> Result<Curve, Error> {
        let last = self.tower.len() + 2;
        let eliminate = |f: MultiPoly, (i, minimal): (usize, &MultiPoly)| match f.degree(i) {
            Some(1..) => prs::chain_end(&minimal.swap(i, last), &f.swap(i, last)).swap_remove(0),
            _ => f,
        };
        let norm = |f: &MultiPoly| self.tower.iter().enumerate().rfold(f.clone(), eliminate);
        let boundaries = conditions.iter().map(|condition| &condition.polynomial);
        let product = (boundaries.filter(|u| !u.is_zero())).fold(norm(f), |all, u| all * norm(u));
        Curve::with_limits(&product.gather(&self.plane()), self.limits)
    }

    /// The locus in the graph of the `cover` whose vertices are these `classes`. The digits rise
    /// until each point that the solver gives has its place in the graph.
    pub(crate) fn locus(
        &self,
        f: &MultiPoly,
        conditions: &[Condition],
        cover: &Curve,
        classes: &[Class],
        mut digits: u32,
    ) -> Result<Locus, E> {
        let curve = &cover.reduced;
        loop {
            let graph = real::graph(curve, classes, digits, Exactness::Rough)?;
            let meet = |others: &[BiPoly]| {
                let others = others.iter().cloned().map(MultiPoly::from);
                let others = others.map(|u| u.scatter(&self.plane()));
                let equations = Vec::from_iter([f.clone()].into_iter().chain(others));
                Ok::<_, E>((self.solve)(&equations, conditions, digits)?.points)
            };
            let multiplicities = match cover.parts[..] {
                [(_, m)] if conditions.is_empty() && self.is_rational(f) => {
                    Some(vec![m as u64; graph.edges().len()])
                }
                _ => edges(&curve.g, &curve.lines, &graph, digits, meet)?,
            };
            if let Some(multiplicities) = multiplicities {
                let vertices = graph.vertices().iter();
                let mut is_alone = Vec::from_iter(vertices.map(|v| v.multiplicity() > 1));
                for (edge, _) in (graph.edges().iter().zip(&multiplicities)).filter(|e| *e.1 > 0) {
                    (edge.vertices().into_iter().flatten()).for_each(|v| is_alone[v] = false);
                }
                let whole = curve.polynomial();
                let singular = match is_alone.contains(&true) {
                    true => meet(&[whole.derivative_x(), whole.derivative_y()])?,
                    false => Vec::new(),
                };
                let located =
                    (singular.into_iter()).map(|p| Some((vertex_at(&graph, &p, digits)?, p)));
                if let Some(mut isolated) = located.collect::<Option<Vec<_>>>() {
                    isolated.retain(|&(vertex, _)| is_alone[vertex]);
                    return Ok(Locus {
                        graph,
                        digits,
                        multiplicities,
                        isolated,
                    });
                }
            }
            digits = digits.saturating_mul(2);
        }
    }
}

/// The centre of a real point.
pub(crate) fn place(point: &Point) -> [Rational; 2] {
    [0, 1].map(|i| point.coordinates[i].decimal.real_part())
}

/// An interval that holds the number which `value` gives to `digits` digits.
fn enclosure(value: &Rational, digits: u32) -> [Rational; 2] {
    let error = value.clone().abs() * 2u32 / Rational::from(10).pow(digits);
    [value.clone() - &error, error + value]
}

/// The only vertex that may be `point`, when both have `digits` digits.
pub(crate) fn vertex_at(graph: &Graph, point: &Point, digits: u32) -> Option<usize> {
    let sides = place(point).map(|c| enclosure(&c, digits));
    let overlaps = |(c, [low, high]): (&Rational, &[Rational; 2])| {
        let [from, to] = enclosure(c, digits);
        from <= *high && *low <= to
    };
    let vertices = graph.vertices().iter().enumerate();
    let mut close = vertices.filter(|(_, v)| v.near.iter().zip(&sides).all(overlaps));
    Some(close.next()?.0).filter(|_| close.next().is_none())
}

/// How many times each edge of the graph of `lines`·g lies on a locus, which `meet` intersects with
/// other curves. `None` if `digits` are too few to tell.
fn edges<E>(
    g: &BiPoly,
    lines: &UniPoly,
    graph: &Graph,
    digits: u32,
    meet: impl Fn(&[BiPoly]) -> Result<Vec<Point>, E>,
) -> Result<Option<Vec<u64>>, E> {
    let mut found = vec![0; graph.edges().len()];
    for (strip, edges) in graph.strips().iter().enumerate() {
        if (edges.iter()).all(|&edge| graph.edges()[edge].strips.start < strip) {
            continue;
        }
        let x = graph.inside(strip);
        let column = Column::new(g, &x);
        for point in meet(&[vanishing_at(&x).into()])? {
            let [low, high] = enclosure(&place(&point)[1], digits);
            // An exact zero has no width, and the upper end must lie above the root.
            let high = high + Rational::from((1, 10)).pow(digits);
            let rank = column.below(&low);
            if rank + 1 != column.below(&high) {
                return Ok(None);
            }
            found[edges[rank]] = point.multiplicity;
        }
    }
    for (index, cut) in graph.cuts().iter().enumerate() {
        for edge in cut.line.clone() {
            let end = |v: usize| enclosure(&graph.vertices()[v].near[1], digits);
            let [below, above] = graph.edges()[edge].vertices().map(|v| v.map(end));
            let (low, high) = (below.map(|[_, high]| high), above.map(|[low, _]| low));
            let Some(y) = separator(low, high) else {
                return Ok(None);
            };
            let level = BiPoly::from(vanishing_at(&y)).transpose();
            for point in meet(&[lines.clone().into(), level])? {
                let [from, to] = enclosure(&place(&point)[0], digits);
                let cuts = graph.cuts();
                let first = cuts.partition_point(|cut| cut.compare(&from).is_lt());
                if first + 1 != cuts.partition_point(|cut| cut.compare(&to).is_le()) {
                    return Ok(None);
                }
                found[edge] |= u64::from(first == index);
            }
        }
    }
    Ok(Some(found))
}
