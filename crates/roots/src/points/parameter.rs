//! The points of a rational univariate representation (Rouillier), one for each root of its eliminant.
//!
//! The root is isolated and refined once, and all coordinates share its powers.

use std::iter::{repeat, repeat_n};
use std::sync::{Arc, OnceLock};

use poly_core::text::Condition;
use poly_core::{BiPoly, Integer, MultiPoly, Rational, UniPoly, work};

use super::lagrange::values_at_roots;
use super::{Point, PointSet, Restricted, Signs};
use crate::arithmetic::{Ball, Evaluator, Powers, sharpened};
use crate::coordinate::Number;
use crate::embedded::{Embedded, Embedding, generators, is_real_root, is_same_root, once};
use crate::isolate::isolate;
use crate::{Decimal, Root};

/// Bits of working precision beyond those that are known to cancel.
const GUARD_BITS: u64 = 32;

/// Points of one multiplicity, whose coordinates are rational functions of the roots t of q.
///
/// With a `field`, the first coordinates are its generators. Only the points where these have their
/// values count, and they are listed without them.
#[derive(Debug)]
pub struct Parametrisation {
    /// That multiplicity.
    pub multiplicity: u64,
    /// The squarefree q.
    pub eliminant: UniPoly,
    /// For each coordinate, v of lower degree and d, with the value v(t) / (d q'(t)).
    pub coordinates: Vec<(UniPoly, Integer)>,
    /// The weights with which the coordinates add up to t.
    pub form: Vec<i64>,
    /// The field of the coefficients of the system, unless those are integers.
    pub field: Option<Arc<dyn Embedding>>,
    /// Eliminates the second variable.
    pub resultant: fn(&BiPoly, &BiPoly) -> UniPoly,
}

/// What all the points share.
struct Formulas {
    multiplicity: u64,
    derivative: Evaluator,
    coordinates: Vec<(Evaluator, Integer)>,
    /// The coordinate that is t.
    parameter: Option<usize>,
    field: Option<Arc<dyn Embedding>>,
    /// x - g, for each generator g.
    generators: Vec<Arc<Embedded>>,
    /// Whether they are all real. A point is then real exactly when t is, and its conjugate counts too.
    paired: bool,
    real_only: bool,
    resultant: fn(&BiPoly, &BiPoly) -> UniPoly,
}

/// What the points of one [`Part`](super::parts::Part) share.
struct Factor {
    formulas: Arc<Formulas>,
    eliminant: UniPoly,
    exact: Vec<Option<Rational>>,
    /// For each coordinate, the derivative of a squarefree integer polynomial that vanishes at it.
    /// Only complex generators need it, and only where a point is all but real.
    derivatives: Vec<OnceLock<Evaluator>>,
}

/// The points at one root t and at its conjugate.
struct PointsAt {
    factor: Arc<Factor>,
    t: Root,
    /// Each numerator and then q' at t, if they were computed with those at all other roots.
    known: Vec<Ball>,
}

/// The fields `t` and `known` of [`PointsAt`].
type Site<'a> = (&'a mut Root, &'a [Ball]);

impl Parametrisation {
    /// The points that meet the inequalities among the `conditions`. With any, `real_only` must hold.
    /// They will be asked for so many `digits`.
    pub fn point_sets(
        self,
        conditions: &[Condition],
        real_only: bool,
        digits: u32,
    ) -> Vec<Restricted<impl PointSet + use<>>> {
        let (derivative, field) = (self.eliminant.derivative(), self.field.clone());
        let count = field.as_ref().map_or(0, |field| field.generator_count());
        let is_alone = self.form.iter().filter(|&&weight| weight != 0).count() == 1;
        let parameter = (self.form.iter()).position(|&weight| is_alone && weight == 1);
        let irrational = |i| i < count || Some(i) == parameter;
        let parts = self.parts(&derivative, irrational, conditions);
        let generators = Vec::from_iter(field.iter().flat_map(|field| {
            let line = |i| MultiPoly::variable(count) - MultiPoly::variable(i);
            (0..count).map(move |i| Embedded::new(Arc::clone(field), line(i)))
        }));
        let coordinates = self.coordinates.into_iter();
        let formulas = Arc::new(Formulas {
            multiplicity: self.multiplicity,
            derivative: Evaluator::new(derivative),
            coordinates: coordinates.map(|(v, d)| (Evaluator::new(v), d)).collect(),
            parameter,
            field: self.field,
            paired: generators.iter().all(|line| line.real),
            generators,
            real_only,
            resultant: self.resultant,
        });
        let cost = formulas.derivative.nanos(1024) * 100 / parts.len().max(1) as u64;
        let roots = work::map(parts.len(), cost, |i| {
            isolate(&parts[i].eliminant, real_only && formulas.paired)
        });
        let owner = |(k, roots): (usize, &Vec<Root>)| repeat_n(k, roots.len());
        let owners = Vec::from_iter(roots.iter().enumerate().flat_map(owner));
        let mut roots = roots.concat();
        // Zero is rational, and so is every coordinate at a rational t.
        let is_rational = Vec::from_iter(roots.iter().map(|t| t.exact().is_some()));
        let wanted = |i: usize, k: usize| {
            let is_exact = parts[owners[i]].exact.get(k).is_some_and(Option::is_some);
            !is_rational[i] && !is_exact
        };
        let numerators = formulas.coordinates.iter().map(|(v, _)| v);
        let polys = Vec::from_iter(numerators.chain([&formulas.derivative]));
        let bits = Decimal::bits_for(digits) + 8;
        let known = values_at_roots(
            &formulas.derivative,
            (&mut roots, true),
            &polys,
            bits,
            wanted,
        );
        let known = known.into_iter().flatten().chain(repeat(Vec::new()));
        let mut all = roots.into_iter().zip(known);
        let sets = parts.into_iter().enumerate().flat_map(|(k, part)| {
            let factor = Arc::new(Factor {
                formulas: Arc::clone(&formulas),
                eliminant: part.eliminant,
                derivatives: part.exact.iter().map(|_| OnceLock::new()).collect(),
                exact: part.exact,
            });
            let set = |(t, known)| PointsAt {
                factor: Arc::clone(&factor),
                t,
                known,
            };
            let count = owners.partition_point(|&j| j <= k) - owners.partition_point(|&j| j < k);
            let (positive, field) = (part.positive, field.clone());
            Signs { positive, field }.restrict(all.by_ref().take(count).map(set).collect())
        });
        sets.collect()
    }
}

impl Formulas {
    /// The bits that cancel in q' near t. About as many do in each numerator.
    fn cancellation(&self, t: &mut Root) -> u64 {
        let (z, slope) = (t.ball(GUARD_BITS).centre(), &self.derivative);
        sharpened(t.loss() + GUARD_BITS, |precision| {
            let value = slope.quick_value(&z, precision);
            let lost = slope.largest_term(&z) - value.upper().log2();
            (value.accuracy() > 2).then_some((lost as u64).min(precision))
        })
    }

    /// The `wanted` coordinates, which are not zero, to `bits` bits.
    fn balls(&self, (t, known): Site<'_>, wanted: &[usize], bits: u64) -> Vec<Ball> {
        let quotient = |i: usize, numerator: &Ball, slope: &Ball| {
            let divisor = slope.mul(&Ball::point(self.coordinates[i].1.clone(), 0), bits + 16);
            let quotient = numerator.div(&divisor, bits + 16)?;
            (quotient.accuracy() >= bits as i64).then_some(quotient)
        };
        let at_hand = |&i: &usize| match Some(i) == self.parameter {
            true => Some(t.ball(bits)),
            false => quotient(i, known.get(i)?, known.last()?),
        };
        let (mut balls, mut spare) = (Vec::from_iter(wanted.iter().map(at_hand)), 0);
        while balls.iter().any(Option::is_none) {
            spare = match spare {
                0 => self.cancellation(t) + GUARD_BITS,
                _ => spare + GUARD_BITS.max(spare / 2),
            };
            let precision = bits + spare;
            let powers = Powers::new(&t.ball(precision), self.derivative.degree(), precision);
            let slope = self.derivative.at(&powers);
            for (ball, &i) in balls.iter_mut().zip(wanted).filter(|pair| pair.0.is_none()) {
                *ball = quotient(i, &self.coordinates[i].0.at(&powers), &slope);
            }
        }
        balls.into_iter().flatten().collect()
    }

    /// Whether the generators have their values at t.
    fn is_principal(&self, (t, known): Site<'_>) -> bool {
        let wanted = Vec::from_iter(0..self.generators.len());
        sharpened(0, |bits| {
            let here = self.balls((t, known), &wanted, bits);
            let values = generators(self.field.as_deref(), bits);
            all((0..wanted.len()).map(|i| {
                is_same_root([&here[i], &values[i]], bits, || {
                    self.generators[i].norm_derivative()
                })
            }))
        })
    }
}

/// Whether all of some statements hold, unless those that are undecided matter.
fn all(mut verdicts: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let mut result = Some(true);
    let none_fails = verdicts.all(|verdict| {
        result = result.and(verdict);
        verdict != Some(false)
    });
    if none_fails { result } else { Some(false) }
}

impl Factor {
    /// Whether the `unknown` coordinates are all real at t, which is not.
    fn is_real(&self, (t, known): Site<'_>, unknown: &[usize]) -> bool {
        sharpened(0, |bits| {
            let balls = self.formulas.balls((t, known), unknown, bits);
            if balls.iter().any(|z| z.is_disjoint(&z.clone().conjugate())) {
                return Some(false);
            }
            let pairs = balls.iter().zip(unknown);
            all(pairs.map(|(ball, &i)| is_real_root(ball, bits, || self.derivative(i))))
        })
    }

    fn derivative(&self, i: usize) -> &Evaluator {
        once(&self.derivatives[i], || {
            let (formulas, (v, d)) = (&self.formulas, &self.formulas.coordinates[i]);
            let line = BiPoly::new(vec![-v.poly().clone(), formulas.derivative.poly() * d]);
            let q = BiPoly::from(self.eliminant.clone());
            let values = (formulas.resultant)(&q.transpose(), &line.transpose());
            let parts = values.squarefree().into_iter().map(|(part, _)| part);
            Evaluator::new(parts.fold(UniPoly::one(), |a, b| a * b).derivative())
        })
    }

    /// The point at t, if it counts.
    fn point(&self, mut t: Root, known: &[Ball], digits: u32) -> Option<Point> {
        let formulas = &*self.formulas;
        let (first, mut exact) = (formulas.generators.len(), self.exact.clone());
        if let Some(t) = t.exact() {
            let slope = formulas.derivative.poly().evaluate(t);
            for (value, (v, d)) in exact.iter_mut().zip(&formulas.coordinates) {
                value.get_or_insert_with(|| v.poly().evaluate(t) / &slope / d);
            }
        }
        formulas.is_principal((&mut t, known)).then_some(())?;
        let unknown = Vec::from_iter((first..exact.len()).filter(|&i| exact[i].is_none()));
        let real = t.is_real() || !formulas.paired && self.is_real((&mut t, known), &unknown);
        (real || !formulas.real_only).then_some(())?;
        let mut balls =
            (formulas.balls((&mut t, known), &unknown, Decimal::bits_for(digits) + 1)).into_iter();
        let number = |value: &Option<Rational>| match value {
            Some(value) => Some(Number::rational(value, digits)),
            None if real => Some(Number::ball(&balls.next()?.on_axis(), digits)),
            None => Some(Number::ball(&balls.next()?, digits)),
        };
        Some(Point {
            multiplicity: formulas.multiplicity,
            real,
            coordinates: exact[first..].iter().filter_map(number).collect(),
        })
    }
}

impl PointSet for PointsAt {
    fn points(&self, digits: u32) -> Vec<Point> {
        let point = self.factor.point(self.t.clone(), &self.known, digits);
        let conjugate = match self.factor.formulas.paired {
            _ if self.t.is_real() => None,
            true => point.as_ref().map(Point::conjugate),
            false => {
                let known = Vec::from_iter(self.known.iter().cloned().map(Ball::conjugate));
                self.factor.point(self.t.conjugate(), &known, digits)
            }
        };
        conjugate.into_iter().chain(point).collect()
    }

    fn most_coordinates(&self) -> usize {
        (2 - usize::from(self.t.is_real())) * self.factor.exact.len()
    }

    fn nanos(&self, digits: u32) -> u64 {
        let formulas = &self.factor.formulas;
        (formulas.coordinates.len() as u64 + 8)
            * formulas.derivative.nanos(256 + 4 * u64::from(digits))
    }
}
