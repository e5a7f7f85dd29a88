//! From the digits of a coordinate to its minimal polynomial and its formula.
//!
//! Exact elimination gives, for each unknown, irreducible polynomials among whose roots are all of its
//! values. A coordinate is one of those roots, and so is each formula, by its construction. A ball
//! about either that meets the disc of just one root therefore proves which it is.

use std::collections::BTreeSet;
use std::sync::Arc;

use itertools::Itertools;
use mptd_roots::internal::Ball;
use mptd_roots::{Root, complex_roots, real_roots};
use poly_core::text::Condition;
use poly_core::{Integer, MultiPoly, Rational, UniPoly, work};
use rug::ops::Pow;

use super::chain::{constants, extend};
use super::layout::Layout;
use super::polynomial::{MOST_DEGREE, irreducible_roots};
use super::radicals::MOST_ORDER;
use super::surd::Surd;
use super::{Formula, symbols};
use crate::decompose::intersect;
use crate::ring::Ring;
use crate::{Error, Options, System};

/// With up to this many points, counting their conjugates over Q, resultants of the components cost
/// less than solving again with each unknown as the least.
const FEW_POINTS: usize = 16;

/// The accuracy in bits with which the search for a root starts.
const FIRST_BITS: u64 = 24;

/// A minimal polynomial in variable 0, and its text in the name of its unknown.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Minimal {
    pub polynomial: MultiPoly,
    pub text: String,
}

/// What is known of a number beside its digits.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Algebraic {
    pub minimal: Arc<Minimal>,
    /// Its place among the ascending real roots of that polynomial.
    pub real_index: Option<usize>,
    pub formula: Option<Formula>,
}

/// Why a ball names no root.
pub(crate) enum Miss {
    /// It meets several.
    TooWide,
    /// It meets none, so unlucky primes have lost a solution.
    Lost,
}

/// One root that an unknown may have as its value.
struct Candidate {
    root: Root,
    ball: Ball,
    /// Bounds on its real part, as [`span`] gives them.
    span: [f64; 2],
    minimal: Arc<Minimal>,
    real_index: Option<usize>,
    /// Whether it is a coordinate of a listed point.
    is_listed: bool,
    /// Whether it was found in radicals, even if those are too long to show.
    is_solved: bool,
    /// The best formula so far.
    formula: Option<Surd>,
}

/// The isolated points of a system, with its unknowns in some order.
struct Projection {
    /// The unknown at each place, least first.
    order: Vec<usize>,
    chains: Vec<Vec<MultiPoly>>,
}

/// For each unknown, the roots that it may have as its values.
pub(crate) struct Candidates<'a> {
    ring: &'a Ring,
    options: Options,
    axes: Vec<Vec<Candidate>>,
    /// Each system, with those of its projections that are known.
    systems: Vec<(System, Vec<Projection>)>,
}

impl Minimal {
    pub(super) fn new(polynomial: MultiPoly, name: &str) -> Self {
        let text = polynomial.display(&[name]).to_string();
        Self { polynomial, text }
    }

    fn degree(&self) -> usize {
        self.polynomial.degree(0).unwrap_or(0)
    }
}

impl Candidate {
    /// Whether a chain may give it a formula, or a shorter one.
    fn is_open(&self) -> bool {
        self.is_listed && (3..=MOST_DEGREE).contains(&self.minimal.degree())
    }

    /// Whether a formula is still sought. Of a high degree, one that is too long ends the search.
    fn is_bare(&self) -> bool {
        self.is_open()
            && self.formula.is_none()
            && !(self.is_solved && self.minimal.degree() > FEW_POINTS)
    }
}

impl Algebraic {
    pub fn rational(value: &Rational, name: &str) -> Self {
        let line = UniPoly::new(vec![-value.numer().clone(), value.denom().clone()]);
        Self {
            minimal: Arc::new(Minimal::new(line.into(), name)),
            real_index: Some(0),
            formula: Some(Formula::new(value.to_string(), &[])),
        }
    }
}

/// The number of zeros of a chain, up to saturation.
fn count(chain: &[MultiPoly]) -> usize {
    let degrees = chain
        .iter()
        .filter_map(|poly| poly.degree(poly.main_variable()?));
    degrees.fold(1, usize::saturating_mul)
}

/// The order of so many `unknowns` in which one is exchanged for the least.
fn starting_at(least: usize, unknowns: usize) -> Vec<usize> {
    let mut order = Vec::from_iter(0..unknowns);
    order.swap(0, least);
    order
}

impl Projection {
    fn new(system: &System, order: Vec<usize>, options: &Options) -> Result<Self, Error> {
        let (x, unknowns) = (system.ring().offset(), order.len());
        let moved = |exponents: &[u32]| {
            let ordered = order.iter().map(|unknown| x + unknown);
            let sources = (0..x).chain(ordered).chain([x + unknowns]);
            Vec::from_iter(sources.map(|v| exponents.get(v).copied().unwrap_or(0)))
        };
        let swap = |poly: &MultiPoly| {
            MultiPoly::from_terms(poly.terms().map(|(e, c)| (moved(e), c.clone())))
        };
        let conditions = system.conditions().iter().map(|condition| Condition {
            polynomial: swap(&condition.polynomial),
            relation: condition.relation,
        });
        let equations = system.plane_equations().iter().map(swap).collect_vec();
        let sum = intersect(
            &system.beside(&equations, &conditions.collect_vec()),
            options,
        )?
        .0;
        let isolated = sum.components.iter().filter(|c| c.dimension(unknowns) == 0);
        let chains = isolated
            .map(|c| c.polynomials()[..unknowns].to_vec())
            .collect();
        Ok(Self { order, chains })
    }

    fn count(&self) -> usize {
        self.chains
            .iter()
            .map(|chain| count(chain))
            .fold(0, usize::saturating_add)
    }

    /// The irreducible polynomials whose roots are the values of the unknown at this place, and their
    /// conjugates.
    fn minimal_polynomials(&self, place: usize, ring: &Ring) -> Vec<MultiPoly> {
        // That unknown becomes the least variable, so that resultants remove all others.
        let shifted = Vec::from_iter(1..=ring.names().len());
        let moved =
            |poly: &MultiPoly| (poly.clone().scatter(&shifted)).swap(0, 1 + ring.offset() + place);
        let of_chain = |chain: &Vec<MultiPoly>| {
            let lower = ring.minimal_polynomials().iter().chain(&chain[..place]);
            let eliminant = lower.map(moved).rfold(moved(&chain[place]), |rest, poly| {
                match rest.main_variable() == poly.main_variable() {
                    true => prs::chain_end(&rest, &poly).swap_remove(0).into_primitive(),
                    false => rest,
                }
            });
            eliminant.factor().into_iter().map(|(factor, _)| factor)
        };
        self.chains.iter().flat_map(of_chain).collect()
    }
}

/// Bounds on the real part, cut to doubles. The cut is monotone, so disjoint spans prove balls so.
fn span(ball: &Ball) -> [f64; 2] {
    let ([re, _], radius) = (ball.rational_parts(), ball.radius().to_rational());
    [
        Rational::from(&re - &radius).to_f64(),
        (re + radius).to_f64(),
    ]
}

/// Which candidate `ball` holds, given that it holds one.
fn locate(axis: &mut [Candidate], ball: &Ball) -> Result<usize, Miss> {
    let [left, right] = span(ball);
    let mut near = (axis
        .iter()
        .positions(|c| c.span[0] <= right && left <= c.span[1]))
    .collect_vec();
    let mut bits = FIRST_BITS;
    loop {
        near.retain(|&i| !axis[i].ball.is_disjoint(ball));
        match near[..] {
            [] => return Err(Miss::Lost),
            [only] => return Ok(only),
            _ if bits as i64 > ball.accuracy().max(0) + FIRST_BITS as i64 => {
                return Err(Miss::TooWide);
            }
            _ => bits *= 2,
        }
        for &i in &near {
            axis[i].ball = axis[i].root.ball(bits);
        }
    }
}

/// Keeps a `value`, which is one of the candidates, as its formula if it is the best so far.
fn offer(axis: &mut [Candidate], value: &Surd) {
    let place = |ball: &Ball| match locate(axis, ball) {
        Err(Miss::TooWide) => None,
        found => Some(found.ok()),
    };
    let Some(candidate) = value.decide(place).flatten().map(|i| &mut axis[i]) else {
        return;
    };
    candidate.is_solved = true;
    let is_better = |known: &Surd| known != value && value.cost() < known.cost();
    if candidate.is_listed
        && value.is_readable(MOST_DEGREE)
        && candidate.formula.as_ref().is_none_or(is_better)
    {
        candidate.formula = Some(value.clone());
    }
}

/// The roots of `poly` with a formula, if it is a proper factor of a binomial.
fn binomial_roots(poly: &MultiPoly) -> Option<Vec<Surd>> {
    let p = UniPoly::try_from(poly).ok()?;
    let powers = std::iter::successors(Some(UniPoly::x()), |power| {
        Some((power * UniPoly::x()).pseudo_rem(&p).into_primitive())
    });
    let order = 1 + powers
        .take(MOST_ORDER as usize)
        .position(|power| power.is_constant())?;
    (Some(order) > p.degree()).then_some(())?;
    let (cofactor, rest) = UniPoly::x().pow(order as u32).pseudo_div_rem(&p)?;
    let c = Surd::ratio(rest.leading()?, cofactor.leading()?.clone() * p.leading()?);
    // Each root of the binomial is a root of just one of its two factors.
    let factors = [p, cofactor].map(mptd_roots::internal::Evaluator::new);
    let is_root = |ball: &Ball| {
        let precision = ball.accuracy().clamp(64, 1 << 20) as u64;
        let other = factors
            .iter()
            .position(|f| f.value(ball, precision).excludes_zero());
        other.map(|other| other == 1)
    };
    let mut roots = c.roots(order as u32);
    roots.retain(|root| root.is_readable(MOST_DEGREE) && root.decide(is_root) == Some(true));
    Some(roots)
}

/// A disc with 4 times the radius of a printed number. If it holds one root, that is the nearest.
fn disc(number: &mptd_roots::Coordinate) -> Option<Ball> {
    let value = |text: &str| {
        let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let exponent = exponent.parse::<i32>().ok()? - fraction.len() as i32;
        let digits: Integer = [whole, fraction].concat().parse().ok()?;
        let value = Rational::from(10).pow(exponent) * digits;
        Some(Ball::around(&value, 64 + 4 * text.len() as u64))
    };
    let (precision, i) = (Ball::EXACT, Ball::complex(0.into(), 1.into(), 0));
    let centre = value(number.re())?.add(value(number.im())?.mul(&i, precision), precision);
    let radius = centre.radius() + value(number.radius())?.upper().shifted(2);
    Some(centre.with_radius(radius))
}

impl<'a> Candidates<'a> {
    /// The values of the `wanted` unknowns at the isolated points of some systems in one ring.
    pub fn new(
        ring: &'a Ring,
        systems: Vec<System>,
        wanted: &[bool],
        real_only: bool,
        options: &Options,
    ) -> Result<Self, Error> {
        let (options, mut known) = (options.clone().factor(false).positive(false), Vec::new());
        let conjugates = count(ring.minimal_polynomials());
        let mut polys = vec![BTreeSet::new(); wanted.len()];
        for system in systems.into_iter().filter(|_| wanted.contains(&true)) {
            let project = |least, prove| {
                let order = starting_at(least, wanted.len());
                Projection::new(&system, order, &options.clone().prove(prove))
            };
            let mut projections = vec![project(0, options.prove)?];
            let points = projections[0].count();
            for axis in wanted.iter().positions(|&is_wanted| is_wanted) {
                let (mut source, mut place) = (0, axis);
                if axis > 0 && points.saturating_mul(conjugates) > FEW_POINTS {
                    // With as many points, it is as sure to be whole as the first.
                    let mut other = project(axis, false)?;
                    if other.count() != points {
                        other = project(axis, true)?;
                    }
                    (source, place) = (projections.len(), 0);
                    projections.push(other);
                }
                polys[axis]
                    .extend(options.run(|| projections[source].minimal_polynomials(place, ring))?);
            }
            known.push((system, projections));
        }
        let candidates = |poly: MultiPoly, name: &str| {
            let dense = UniPoly::try_from(&poly).unwrap_or_default();
            let minimal = Arc::new(Minimal::new(poly, name));
            // A formula need not be real, so all roots that may have one are kept.
            let roots = match real_only && minimal.degree() > MOST_DEGREE {
                true => real_roots(&dense),
                false => complex_roots(&dense),
            };
            let roots = roots.unwrap_or_default().into_iter().enumerate();
            roots.map(move |(i, mut root)| {
                let ball = root.ball(FIRST_BITS);
                Candidate {
                    span: span(&ball),
                    real_index: root.is_real().then_some(i),
                    root,
                    ball,
                    minimal: minimal.clone(),
                    is_listed: false,
                    is_solved: false,
                    formula: None,
                }
            })
        };
        let axis = |(polys, name): (BTreeSet<_>, &String)| {
            polys
                .into_iter()
                .flat_map(|poly| candidates(poly, name))
                .collect()
        };
        Ok(Self {
            axes: options.run(|| polys.into_iter().zip(ring.variables()).map(axis).collect())?,
            ring,
            options,
            systems: known,
        })
    }

    /// Which value of an unknown a printed number is.
    pub fn locate(&mut self, axis: usize, number: &mptd_roots::Coordinate) -> Result<usize, Miss> {
        work::checkpoint();
        let found = locate(&mut self.axes[axis], &disc(number).ok_or(Miss::Lost)?)?;
        self.axes[axis][found].is_listed = true;
        Ok(found)
    }

    /// For each unknown, what is known of its values. Those that were located get formulas.
    pub fn describe(mut self) -> Result<Vec<Vec<Algebraic>>, Error> {
        let options = self.options.clone();
        options.run(|| self.solve_each())?;
        // A chain that starts at an unknown with formulas may give them to the others. By rising degree,
        // a tower of roots has its own order.
        let unknowns = self.axes.len();
        let degree = |&axis: &usize| {
            let degrees = self.axes[axis].iter().map(|c| c.minimal.degree());
            degrees.max().unwrap_or(usize::MAX)
        };
        let mut orders = Vec::from_iter((0..unknowns).map(|least| starting_at(least, unknowns)));
        let is_small = self.axes.iter().all(|axis| axis.len() <= FEW_POINTS);
        orders.insert(
            usize::from(is_small),
            (0..unknowns).sorted_by_key(degree).collect(),
        );
        for order in orders.into_iter().unique() {
            let mut all = self.axes.iter().flatten();
            let is_worth = match order.is_sorted() {
                true => all.any(Candidate::is_open),
                false => {
                    all.any(Candidate::is_bare)
                        && self.axes[order[0]].iter().any(|c| c.formula.is_some())
                }
            };
            for i in (0..self.systems.len()).filter(|_| is_worth) {
                let (system, projections) = &mut self.systems[i];
                let projection = match projections.iter().position(|p| p.order == order) {
                    Some(known) => projections.swap_remove(known),
                    None => Projection::new(system, order.clone(), &options)?,
                };
                options.run(|| self.solve_chains(&projection))?;
            }
        }
        let names = symbols(self.ring);
        let algebraic = |c: Candidate| Algebraic {
            minimal: c.minimal,
            real_index: c.real_index,
            formula: (c.formula).map(|value| Formula::new(Layout(&names).text(&value), &names)),
        };
        let axes = self.axes.into_iter();
        Ok(axes
            .map(|axis| axis.into_iter().map(algebraic).collect())
            .collect())
    }

    /// Formulas from the minimal polynomials alone.
    fn solve_each(&mut self) {
        for axis in &mut self.axes {
            let listed = axis
                .iter()
                .filter(|c| c.is_listed && c.minimal.degree() <= MOST_DEGREE);
            let polys = listed
                .map(|c| c.minimal.clone())
                .dedup_by(Arc::ptr_eq)
                .collect_vec();
            for minimal in polys {
                for value in irreducible_roots(&minimal.polynomial, 0) {
                    offer(axis, &value);
                }
                // All roots of a binomial have one modulus.
                let own = axis.iter().filter(|c| Arc::ptr_eq(&c.minimal, &minimal));
                let mut pairs = own.map(|c| &c.ball).tuple_windows();
                if minimal.degree() > 2
                    && pairs.all(|(a, b)| a.lower() <= b.upper() && b.lower() <= a.upper())
                {
                    for value in binomial_roots(&minimal.polynomial).unwrap_or_default() {
                        offer(axis, &value);
                    }
                }
            }
        }
    }

    /// Formulas from triangular sets, as far up as the degree over Q stays within bounds.
    fn solve_chains(&mut self, projection: &Projection) {
        let (offset, order) = (self.ring.offset(), &projection.order);
        let (start, below) = (constants(self.ring), count(self.ring.minimal_polynomials()));
        // Over Q, a chain that is linear above its first polynomial adds something only at a root of
        // that one which has a formula and a degree over 2.
        let is_rich = |c: &Candidate| c.formula.is_some() && c.minimal.degree() > 2;
        let has_rich = self.axes.len() > 1 && self.axes[order[0]].iter().any(is_rich);
        let is_useful = |chain: &&Vec<MultiPoly>| below > 1 || has_rich || count(&chain[1..]) > 1;
        for chain in projection.chains.iter().filter(is_useful) {
            // Among many points only missing formulas are sought, and no shorter ones.
            let is_wanted = |place: usize| {
                let points = count(&chain[..=place]).saturating_mul(below);
                let is_missed = || self.axes[order[place]].iter().any(Candidate::is_bare);
                points <= FEW_POINTS || points <= MOST_DEGREE && is_missed()
            };
            let mut needed = Vec::from_iter((0..chain.len()).map(is_wanted));
            for [upper, lower] in (0..chain.len()).rev().array_combinations() {
                needed[lower] |= needed[upper] && chain[upper].degree(offset + lower) > Some(0);
            }
            let mut known = Vec::from_iter(start.clone());
            for place in needed.into_iter().positions(|is_needed| is_needed) {
                let extended = |values| extend(values, &chain[place], offset + place);
                known = known.iter().flat_map(extended).collect();
                for value in known.iter().flat_map(|values| &values[offset + place]) {
                    offer(&mut self.axes[order[place]], value);
                }
            }
        }
    }
}
