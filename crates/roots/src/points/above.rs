//! From components to points: the roots of p, and above each the roots of h.

use std::mem::take;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use poly_core::{BiPoly, Integer, Rational, UniPoly, work};

use super::bivariate::{BiEvaluator, fibres};
use super::rational_y::{RationalPart, RationalY};
use super::{Point, PointSet};
use crate::arithmetic::{Ball, Evaluator};
use crate::coordinate::Number;
use crate::embedded::Embedded;
use crate::isolate::{Search, without_roots};
use crate::root::Kind;
use crate::row::Row;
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
    /// The coefficients of the fibre, if they were computed with those above all other x.
    known: Vec<Ball>,
    real_only: bool,
    /// Whether the polynomials are real, so that each root above the axis stands for its conjugate too.
    paired: bool,
    /// The spare bits that the fibre last needed.
    guard: Arc<AtomicU64>,
}

/// The values of y that were not split off as rational.
#[derive(Clone, Debug)]
enum Others {
    /// Above a rational x they are roots of a polynomial in y alone.
    Roots(Vec<Root>),
    Fibre(Arc<BiEvaluator>),
}

impl PointsAbove {
    /// The sets of the component m × [p, h], which will be asked for so many `digits`.
    pub fn complex(component: Dense, rational_y: &RationalY, digits: u32) -> Vec<Self> {
        Self::search(component, Some(rational_y), Some(digits))
    }

    /// The real sets. Without `rational_y` there is no search for rational coordinates.
    pub fn real(component: Dense, rational_y: Option<&RationalY>) -> Vec<Self> {
        Self::search(component, rational_y, None)
    }

    /// The sets of m × [p, h] over a number field, where `eliminant` vanishes at every y.
    ///
    /// A coordinate is `rational` at all of the points or at none. If x is, h is written as a
    /// polynomial in x. They will be asked for so many `digits`.
    pub fn embedded(
        multiplicity: u64,
        [p, h, eliminant]: [Arc<Embedded>; 3],
        [x, y]: [Option<Rational>; 2],
        real_only: bool,
        digits: u32,
    ) -> Vec<Self> {
        let paired = p.real && h.real;
        let mut xs = match &x {
            Some(value) => vec![Root::simple(Kind::Rational(value.clone()))],
            None => p.roots(real_only, paired),
        };
        let mut known = Vec::new();
        let others = match (&x, &y) {
            (_, Some(_)) => Others::Roots(Vec::new()),
            (Some(_), None) => Others::Roots(h.roots(real_only, paired)),
            (None, None) => {
                let rows = Vec::from_iter((0..=h.degree(1)).map(|power| Row::new(&h, power)));
                let own = 0..xs.len();
                known = fibres(
                    Row::new(&p, 0).derivative(),
                    (&mut xs, paired),
                    own,
                    &rows,
                    digits,
                );
                Others::Fibre(Arc::new(BiEvaluator::Embedded(rows, [h, eliminant])))
            }
        };
        let mut known = known.into_iter();
        let set = |x| Self {
            multiplicity,
            x,
            rational: y.iter().cloned().collect(),
            others: others.clone(),
            known: known.next().unwrap_or_default(),
            real_only,
            paired,
            guard: Arc::default(),
        };
        xs.into_iter().map(set).collect()
    }

    /// The x that the solutions share.
    pub fn x(&self) -> &Root {
        &self.x
    }

    fn search(
        (multiplicity, p, h): Dense,
        rational_y: Option<&RationalY>,
        digits: Option<u32>,
    ) -> Vec<Self> {
        let (fractions, real_only) = (rational_y.is_some(), digits.is_none());
        let isolate = |p: &UniPoly| {
            Search {
                real_only,
                fractions,
                ..Search::ROUGH
            }
            .isolate(p)
        };
        let set = |x, rational: &[Rational], others, known| Self {
            multiplicity,
            x,
            rational: rational.to_vec(),
            others,
            known,
            real_only,
            paired: true,
            guard: Arc::default(),
        };
        let (exact, mut irrational): (Vec<_>, Vec<_>) =
            (isolate(&p).into_iter()).partition(|x| x.exact().is_some());
        let values: Vec<_> = exact.iter().filter_map(Root::exact).collect();
        let cost = 200 * (p.coeffs().len() * h.coeffs().len()) as u64;
        let mut sets = work::map(values.len(), cost, |i| {
            let roots = isolate(&specialise(h.coeffs(), values[i]));
            set(exact[i].clone(), &[], Others::Roots(roots), Vec::new())
        });
        if irrational.is_empty() {
            return sets;
        }
        let together = digits.map(|digits| (Evaluator::new(p.derivative()), digits));
        let p = without_roots(&p, &exact).into_owned();
        let pieces = match rational_y {
            Some(rational_y) => rational_y.split(p, h),
            // A fibre cannot find the root zero.
            None => RationalPart::new(p, h).split_by(&[Rational::new()]),
        };
        let is_whole = pieces.len() == 1;
        let (mut roots, mut ranges) = (exact, Vec::new());
        for piece in &pieces {
            let start = roots.len();
            roots.extend(match is_whole {
                true => take(&mut irrational),
                false => isolate(&piece.p),
            });
            ranges.push(start..roots.len());
        }
        for (RationalPart { rational, h, .. }, own) in pieces.into_iter().zip(ranges) {
            let coeffs = Vec::from_iter(h.into_iter().map(Evaluator::new));
            let mut known = match &together {
                Some((derivative, digits)) if coeffs.len() > 1 && 4 * own.len() > roots.len() => {
                    fibres(
                        derivative,
                        (&mut roots, true),
                        own.clone(),
                        &coeffs,
                        *digits,
                    )
                }
                _ => Vec::new(),
            }
            .into_iter();
            let others = match coeffs.len() {
                ..2 => Others::Roots(Vec::new()),
                _ => Others::Fibre(Arc::new(BiEvaluator::Integers(coeffs))),
            };
            for x in &roots[own] {
                let known = known.next().unwrap_or_default();
                sets.push(set(x.clone(), &rational, others.clone(), known));
            }
        }
        sets
    }
}

impl PointSet for PointsAbove {
    fn most_coordinates(&self) -> usize {
        let others = match &self.others {
            Others::Roots(roots) => roots.iter().map(|y| 2 - usize::from(y.is_real())).sum(),
            Others::Fibre(fibre) => fibre.degree(),
        };
        2 * (2 - usize::from(self.x.is_real())) * (self.rational.len() + others)
    }

    fn nanos(&self, digits: u32) -> u64 {
        let terms = match &self.others {
            Others::Roots(roots) => roots.len() * roots.len(),
            Others::Fibre(fibre) if self.known.is_empty() => fibre.terms(),
            Others::Fibre(fibre) => 20 * fibre.degree() * (fibre.degree() - 1),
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
                    ys.extend((self.paired && !root.is_real()).then(|| (y.conjugate(), false)));
                    ys.push((y, root.is_real()));
                }
            }
            Others::Fibre(fibre) => {
                let mut guard = self.guard.load(Ordering::Relaxed);
                let roots =
                    fibre.roots_from((&mut x, &self.known), Decimal::bits_for(digits), &mut guard);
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
            points.extend((self.paired && !real).then(|| point.conjugate()));
            points.push(point);
        }
        points
    }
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
