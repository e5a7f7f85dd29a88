//! From components to points: the roots of p, and above each the roots of h.

use std::mem::take;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use poly_core::{BiPoly, Integer, Rational, UniPoly, work};

use super::bivariate::BiEvaluator;
use super::rational_y::{RationalPart, RationalY};
use super::{Point, PointSet};
use crate::coordinate::Number;
use crate::isolate::Search;
use crate::{Decimal, Root};

/// The component m × [p, h].
pub type Dense = (u64, UniPoly, BiPoly);

/// The solutions of one multiplicity above one x, and above its conjugate.
#[derive(Clone, Debug)]
pub struct PointsAbove {
    multiplicity: u64,
    x: Root,
    rational: Vec<Rational>,
    others: Others,
    real_only: bool,
    /// The spare bits that the fibre last needed.
    guard: Arc<AtomicU64>,
}

/// The values of y that were not split off as rational.
#[derive(Clone, Debug)]
enum Others {
    /// Above a rational x they are roots of an integer polynomial, one of each conjugate pair.
    Roots(Vec<Root>),
    BiEvaluator(Arc<BiEvaluator>),
}

impl PointsAbove {
    /// The stalks of the component m × [p, h].
    pub fn of_component(component: Dense, heights: &RationalY, real_only: bool) -> Vec<Self> {
        Self::search(component, Some(heights), real_only)
    }

    /// The real stalks, with no search for rational coordinates.
    pub fn rough(component: Dense) -> Vec<Self> {
        Self::search(component, None, true)
    }

    /// The x that the solutions share.
    pub fn x(&self) -> &Root {
        &self.x
    }

    fn search(
        (multiplicity, p, h): Dense,
        heights: Option<&RationalY>,
        real_only: bool,
    ) -> Vec<Self> {
        let fractions = heights.is_some();
        let isolate = |p: &UniPoly| {
            Search {
                real_only,
                fractions,
            }
            .isolate(p)
        };
        let stalk = |x, rational: &[Rational], others| Self {
            multiplicity,
            x,
            rational: rational.to_vec(),
            others,
            real_only,
            guard: Arc::default(),
        };
        let (exact, mut irrational): (Vec<_>, Vec<_>) =
            (isolate(&p).into_iter()).partition(|x| x.exact().is_some());
        let values: Vec<_> = exact.iter().filter_map(Root::exact).collect();
        let cost = 200 * (p.coeffs().len() * h.coeffs().len()) as u64;
        let mut stalks = work::map(values.len(), cost, |i| {
            let roots = isolate(&specialise(h.coeffs(), values[i]));
            stalk(exact[i].clone(), &[], Others::Roots(roots))
        });
        if irrational.is_empty() {
            return stalks;
        }
        let lines = (values.iter()).fold(UniPoly::one(), |product, x| product * vanishing_at(x));
        let p = p.checked_div(&lines).expect("these are roots");
        // A fibre cannot find the root zero.
        let zero = [Rational::new()];
        let candidates = heights.map_or(&zero[..], |heights| heights.candidates(&p));
        let pieces = RationalPart::split_by(p, h, candidates);
        let is_whole = pieces.len() == 1;
        for RationalPart { p, rational, h } in pieces {
            let xs = if is_whole {
                take(&mut irrational)
            } else {
                isolate(&p)
            };
            let others = Others::BiEvaluator(Arc::new(BiEvaluator::new(h)));
            stalks.extend(xs.into_iter().map(|x| stalk(x, &rational, others.clone())));
        }
        stalks
    }
}

impl PointSet for PointsAbove {
    fn nanos(&self, digits: u32) -> u64 {
        let terms = match &self.others {
            Others::Roots(roots) => roots.len() * roots.len(),
            Others::BiEvaluator(fibre) => fibre.terms(),
        };
        (terms as u64 + 20) * (200 + 4 * u64::from(digits))
    }

    fn points(&self, digits: u32) -> Vec<Point> {
        let mut x = self.x.clone();
        let real = x.is_real();
        let rational = self.rational.iter();
        let mut ys: Vec<_> = (rational.map(|y| (Number::rational(y, digits), real))).collect();
        match &self.others {
            Others::Roots(roots) => {
                let cost = self.nanos(digits) / roots.len().max(1) as u64;
                let write = |i: usize| Number::root(&mut roots[i].clone(), digits);
                for (y, root) in work::map(roots.len(), cost, write).into_iter().zip(roots) {
                    ys.extend((!root.is_real()).then(|| (y.conjugate(), false)));
                    ys.push((y, root.is_real()));
                }
            }
            Others::BiEvaluator(fibre) => {
                let mut guard = self.guard.load(Ordering::Relaxed);
                let roots = fibre.roots_from(&mut x, Decimal::bits_for(digits), &mut guard);
                self.guard.store(guard, Ordering::Relaxed);
                for (ball, real) in roots {
                    if real || !self.real_only {
                        ys.push((Number::ball(&ball, digits), real));
                    }
                }
            }
        }
        let (x, multiplicity) = (Number::root(&mut x, digits), self.multiplicity);
        let mut points = Vec::new();
        for (y, is_real) in ys {
            let point = Point {
                multiplicity,
                real: is_real,
                coordinates: vec![x.clone(), y],
            };
            points.extend((!real).then(|| point.conjugate()));
            points.push(point);
        }
        points
    }
}

/// The primitive polynomial of degree 1 with the root `x`.
pub fn vanishing_at(x: &Rational) -> UniPoly {
    UniPoly::new(vec![-x.numer().clone(), x.denom().clone()])
}

/// A positive multiple of h(x, y) at a rational x, as a polynomial in y.
pub fn specialise(h: &[UniPoly], x: &Rational) -> UniPoly {
    let values: Vec<_> = h.iter().map(|coeff| coeff.evaluate(x)).collect();
    let scale = (values.iter()).fold(Integer::from(1), |lcm, value| lcm.lcm(value.denom()));
    let cleared = values.into_iter().map(|value| {
        let (numerator, denominator) = value.into_numer_denom();
        numerator * Integer::from(scale.div_exact_ref(&denominator))
    });
    UniPoly::new(cleared.collect())
}
