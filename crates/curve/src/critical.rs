//! The affine points where a curve is singular or has a vertical tangent, in classes of one kind.

use mpvariety::{Algorithm, Component, ideal};
use poly_core::work::Phase;
use poly_core::{BiPoly, Limits, MultiPoly, UniPoly};

use crate::Error;
use crate::error::limit;
use crate::local::{Invariants, Orbit};

/// A reduced curve, as its vertical lines and the rest.
#[derive(Clone, Debug)]
pub struct Reduced {
    pub lines: UniPoly,
    pub g: BiPoly,
    pub algorithm: Algorithm,
    pub limits: Limits,
}

/// The points [p, h], which share their invariants. Unless they are double or smooth they are
/// conjugate.
#[derive(Clone, Debug)]
pub struct Class {
    pub p: UniPoly,
    pub h: BiPoly,
    pub invariants: Invariants,
    /// The ramification index of each: how many roots of g in y come together there.
    pub ramification: u64,
    /// The intersection number at each of the two curves whose common points they are.
    pub intersection: u64,
}

impl Class {
    fn new(component: &Component, invariants: Invariants, ramification: u64) -> Self {
        let (intersection, p, h) = component.to_dense().expect("it lies in the plane");
        Self {
            intersection: intersection.unsigned_abs(),
            p,
            h,
            invariants,
            ramification,
        }
    }

    pub fn count(&self) -> u64 {
        (self.p.degree().unwrap_or(0) * self.h.degree_y().unwrap_or(0)) as u64
    }
}

impl Reduced {
    /// The whole polynomial.
    pub fn polynomial(&self) -> BiPoly {
        &self.g * &self.lines
    }

    pub fn orbit<'a>(&'a self, class: &'a Class) -> Orbit<'a> {
        Orbit {
            g: &self.g,
            lines: &self.lines,
            p: &class.p,
            h: &class.h,
            limits: self.limits,
        }
    }

    /// The points where a branch is highest or lowest, apart from the critical ones. A smooth point
    /// with a horizontal tangent is one of these if its multiplicity in M(g, g_x) is odd.
    pub fn extrema(&self) -> Result<Vec<Class>, Error> {
        let rest = self.g.transpose().split_content().1.transpose();
        if rest.is_constant() {
            return Ok(Vec::new());
        }
        let found = (self.algorithm).intersect(&rest.clone().into(), &rest.derivative_x().into());
        let mut odd = found.map_err(limit)?;
        odd.retain(|component| component.multiplicity() % 2 == 1);
        let critical = &self.g.derivative_y() * &self.lines;
        let halves = ideal::split(&self.algorithm, &odd, &critical.into()).map_err(limit)?;
        let smooth = halves.nonzero.iter();
        Ok(smooth
            .map(|c| Class::new(c, Invariants::double(0), 1))
            .collect())
    }

    /// The classes of M(g, lines·g_y).
    ///
    /// Off the lines a point has the multiplicity μ + n - 1 there, where n is its ramification index
    /// (Teissier). So it is smooth if that is 1, and A_μ if g_yy is not zero. On a line the
    /// multiplicity is μ.
    pub fn critical(&self) -> Result<Vec<Class>, Error> {
        if self.g.is_constant() {
            return Ok(Vec::new());
        }
        let g_y = self.g.derivative_y();
        let g_yy = MultiPoly::from(g_y.derivative_y());
        let found =
            (self.algorithm).intersect(&self.g.clone().into(), &(&g_y * &self.lines).into());
        let split = |components: Vec<Component>, by: &MultiPoly| {
            if components.is_empty() || by.is_constant() && !by.is_zero() {
                return Ok((Vec::new(), components));
            }
            let halves = ideal::split(&self.algorithm, &components, by).map_err(limit)?;
            Ok::<_, Error>((halves.zero, halves.nonzero))
        };
        let is_simple = |component: &Component| component.multiplicity() == 1;
        let (on_lines, others) = split(found.map_err(limit)?, &self.lines.clone().into())?;
        let (nodes, mut hard): (Vec<_>, Vec<_>) = on_lines.into_iter().partition(is_simple);
        let (folds, others): (Vec<_>, Vec<_>) = others.into_iter().partition(is_simple);
        let (flat, doubles) = split(others, &g_yy)?;
        hard.extend(flat);
        let mut classes = Vec::from_iter(
            nodes
                .iter()
                .map(|c| Class::new(c, Invariants::double(1), 1)),
        );
        for component in folds.iter().chain(&doubles) {
            let milnor = component.multiplicity().unsigned_abs() - 1;
            classes.push(Class::new(component, Invariants::double(milnor), 2));
        }
        for component in hard {
            let orbits = self.algorithm.factor(true).cancel(vec![component]);
            let orbits = orbits.map_err(limit)?;
            let phase = Phase::start("resolving singular points", Some(orbits.len()));
            for orbit in &orbits {
                let mut class = Class::new(orbit, Invariants::default(), 0);
                let (image, _) = self.orbit(&class).image(class.intersection)?;
                (class.invariants, class.ramification) = (image.invariants, image.ramification);
                classes.push(class);
                phase.step();
            }
        }
        Ok(classes)
    }
}
