//! The factors of a curve that have one multiplicity, ready to be drawn.

use poly_core::{BiPoly, MultiPoly, Rational, work};

use crate::critical::Class;
use crate::real::column::Column;
use crate::real::{self, ConnectedComponent, Exactness};
use crate::{Curve, Error, Graph};

/// Some of the graph of a reduced curve. Its edges are monotone in x and in y.
#[derive(Clone)]
pub struct Layer {
    /// The curve without its vertical lines.
    pub g: BiPoly,
    pub graph: Graph,
    /// The accuracy of the vertices.
    pub digits: u32,
    pub multiplicity: usize,
    /// Which edges are drawn.
    pub edges: Vec<bool>,
    /// Which vertices are drawn when none of their edges is.
    pub points: Vec<bool>,
    /// The vertices at which the drawn curve turns or is singular.
    pub landmarks: Vec<bool>,
    /// The digits of the coefficients, if they are not exact.
    pub rounded_to: Option<u32>,
}

/// The critical points of a curve, and its highest and lowest ones.
pub fn turning_points(curve: &Curve) -> Result<Vec<Class>, Error> {
    let nanos = 100 * (curve.reduced.g.coeffs().len() as u64).saturating_pow(4);
    let (critical, extrema) = work::join(nanos, || curve.critical(), || curve.reduced.extrema());
    Ok([critical?, &extrema?].concat())
}

impl Layer {
    /// All of the `graph` of a curve's [`turning_points`].
    pub fn new(curve: &Curve, graph: Graph, digits: u32) -> Self {
        Self {
            g: curve.reduced.g.clone(),
            multiplicity: 1,
            edges: vec![true; graph.edges().len()],
            points: vec![true; graph.vertices().len()],
            landmarks: vec![true; graph.vertices().len()],
            rounded_to: None,
            graph,
            digits,
        }
    }

    /// One layer for the factors of each multiplicity.
    pub fn of_parts(curve: &Curve, digits: u32) -> Result<Vec<Self>, Error> {
        let layer = |&(ref part, multiplicity): &(MultiPoly, usize)| {
            let curve = match curve.parts.len() {
                1 => curve,
                _ => &Curve::by_algorithm(part, curve.reduced.algorithm, curve.reduced.limits)?,
            };
            let classes = turning_points(curve)?;
            let graph = real::graph(&curve.reduced, &classes, digits, Exactness::Rough)?;
            Ok(Self {
                multiplicity,
                ..Self::new(curve, graph, digits)
            })
        };
        curve.parts.iter().map(layer).collect()
    }

    /// The connected components of what is drawn.
    pub fn components(&self) -> Vec<ConnectedComponent> {
        let mut all = self.graph.components_with(|edge| self.edges[edge]);
        all.retain(|component| !component.edges.is_empty() || self.points[component.vertices[0]]);
        all
    }

    /// The drawn points on a vertical line within `slack` of `x`, each with its edge.
    pub fn column(&self, x: &Rational, slack: &Rational) -> Vec<(usize, [Rational; 2])> {
        let (x, strip) = (self.graph).off_cuts(&(x.clone() - slack), &(x.clone() + slack));
        self.column_at(x, strip)
    }

    /// The same, at an `x` inside a `strip`.
    pub fn column_at(&self, x: Rational, strip: usize) -> Vec<(usize, [Rational; 2])> {
        let roots = Column::new(&self.g, &x).roots;
        let drawn = (self.graph.strips()[strip].iter().zip(roots)).filter(|r| self.edges[*r.0]);
        let points = drawn.map(|(&edge, (_, mut root))| {
            (edge, [x.clone(), root.decimal(self.digits).real_part()])
        });
        points.collect()
    }
}
