//! Certified enclosures of all points of some regular chains, from approximations that are not trusted.
//!
//! A polynomial t of degree d has a root within d |t(z) / t'(z)| of any z. Going up a chain, that gives a
//! polydisc about an approximation which holds a point of the chain. If there are as many disjoint
//! polydiscs as points, each holds just one.

use std::cell::RefCell;
use std::collections::HashMap;

use itertools::Itertools;
use poly_core::{Integer, MultiPoly, Rational};

use super::disc::{FixedDisc, Polydisc, RationalDisc};
use crate::verify::Halt;
use crate::verify::budget::Budget;
use crate::verify::claim::ClaimedComponent;
use crate::verify::slices::{AffineSpace, main_degree};
use crate::verify::symbols::CoefficientSymbols;
use crate::{Error, System};

/// Why enclosures give no verdict.
pub(super) enum Undecided {
    /// More digits may decide.
    TooWide,
    Halt(Halt),
}

impl<T: Into<Halt>> From<T> for Undecided {
    fn from(halt: T) -> Self {
        Self::Halt(halt.into())
    }
}

/// Disjoint chains of simple points, in the constants and unknowns of a system.
pub(super) struct PointChains<'a> {
    pub(super) system: &'a System,
    chains: Vec<ClaimedComponent>,
    pub(super) budget: &'a Budget,
    /// At how many of the points each polynomial vanishes.
    zeros: RefCell<HashMap<MultiPoly, usize>>,
}

/// One for each point of the chains.
pub(super) struct Enclosures<'a> {
    pub(super) chains: &'a PointChains<'a>,
    precision: u32,
    constants: Vec<FixedDisc>,
    pub(super) points: Vec<Enclosure>,
}

/// A polydisc that holds just one point.
pub(super) struct Enclosure {
    pub(super) multiplicity: u64,
    discs: Vec<FixedDisc>,
    /// The same discs, but of radius zero where a coordinate is known exactly.
    pub(super) coordinates: Vec<RationalDisc>,
}

impl<'a> PointChains<'a> {
    pub(super) fn new(
        system: &'a System,
        chains: Vec<ClaimedComponent>,
        budget: &'a Budget,
    ) -> Self {
        Self {
            system,
            chains,
            budget,
            zeros: RefCell::default(),
        }
    }

    /// The enclosures near some `hints`, each a multiplicity and coordinates with so many digits.
    pub(super) fn enclose(
        &self,
        hints: &[(u64, Vec<RationalDisc>)],
        digits: u32,
    ) -> Result<Enclosures<'_>, Undecided> {
        let size = |c: &ClaimedComponent| c.polynomials.iter().map(main_degree).product::<usize>();
        if hints.len() != self.chains.iter().map(size).sum::<usize>() {
            return Err(Undecided::TooWide);
        }
        let polynomials = self.chains.iter().flat_map(|chain| &chain.polynomials);
        let precision = 4 * digits + polynomials.clone().map(MultiPoly::bits).max().unwrap_or(0);
        let mut all = Enclosures {
            chains: self,
            precision,
            constants: self.constants(precision),
            points: Vec::new(),
        };
        let derivative = |f: &MultiPoly| f.derivative(f.main_variable().unwrap_or(0));
        let derivatives = (self.chains.iter())
            .map(|chain| chain.polynomials.iter().map(derivative).collect_vec())
            .collect_vec();
        for (multiplicity, hint) in hints {
            all.pay_for(polynomials.clone())?;
            self.budget.spend(64 * all.points.len())?;
            let chains = self.chains.iter().zip(&derivatives);
            let alike = chains.filter(|(chain, _)| chain.multiplicity as u64 == *multiplicity);
            let found =
                alike.filter_map(|(chain, slopes)| all.near(hint, &chain.polynomials, slopes));
            let width = |discs: &Vec<FixedDisc>| discs.iter().map(FixedDisc::radius).max().cloned();
            let discs = found.min_by_key(width).ok_or(Undecided::TooWide)?;
            if all.meeting(&discs).next().is_some() {
                return Err(Undecided::TooWide);
            }
            all.points.push(Enclosure {
                multiplicity: *multiplicity,
                coordinates: discs
                    .iter()
                    .map(|disc| disc.to_rational(precision))
                    .collect(),
                discs,
            });
        }
        Ok(all)
    }

    /// The principal values, as the reader has them.
    fn constants(&self, precision: u32) -> Vec<FixedDisc> {
        let Some(field) = self.system.ring().field() else {
            return Vec::new();
        };
        let discs = field
            .generator_values(precision.into())
            .into_iter()
            .map(|ball| {
                let ([re, im], accuracy) = (ball.rational_parts(), ball.accuracy());
                let size = Rational::from(re.abs_ref()) + Rational::from(im.abs_ref());
                let radius = size >> accuracy.min(2 * i64::from(precision)) as isize;
                FixedDisc::around(&RationalDisc { re, im, radius }, precision)
            });
        discs.collect()
    }

    /// At how many points a polynomial vanishes. An unlucky prime can only give too many.
    fn count_zeros(&self, poly: &MultiPoly) -> Result<usize, Halt> {
        if let Some(&count) = self.zeros.borrow().get(poly) {
            return Ok(count);
        }
        let symbols = CoefficientSymbols::of(self.system);
        let count = || {
            let (values, mut count) = (symbols.draw()?, 0);
            for chain in &self.chains {
                let (field, unknowns, budget) =
                    (values.field, chain.polynomials.len(), self.budget);
                let chain = chain
                    .polynomials
                    .iter()
                    .map(|f| values.specialize(f))
                    .collect_vec();
                let points = AffineSpace {
                    field,
                    unknowns,
                    budget,
                }
                .generic_fibre(&chain)?;
                let Some(mut points) = points else {
                    return Ok(usize::MAX);
                };
                // Horner's rule keeps a high power from reducing through all the monomials below it.
                let (poly, mut rest) = (values.specialize(poly), MultiPoly::zero());
                let variable = poly.main_variable().unwrap_or(0);
                for c in poly.coeffs(variable).iter().rev() {
                    rest = points.normal_form(&(rest * MultiPoly::variable(variable) + c))?;
                }
                count += points.with([&rest])?.length(unknowns)?.unwrap_or(0);
            }
            Ok::<_, Halt>(count)
        };
        let count = count()?.min(count()?);
        self.zeros.borrow_mut().insert(poly.clone(), count);
        Ok(count)
    }
}

impl Enclosures<'_> {
    fn pay_for<'p>(&self, polynomials: impl Iterator<Item = &'p MultiPoly>) -> Result<(), Halt> {
        let products: usize = polynomials.map(|f| f.terms().len() + main_degree(f)).sum();
        let words = f64::from(self.precision) / 64.0;
        (self.chains.budget).charge(products as f64 * (256.0 + 8.0 * words.powf(1.5)))
    }

    /// Discs about the `hint` that hold a point of the chain.
    fn near(
        &self,
        hint: &[RationalDisc],
        chain: &[MultiPoly],
        derivatives: &[MultiPoly],
    ) -> Option<Vec<FixedDisc>> {
        let first = self.constants.len();
        let mut known = Polydisc::new(self.constants.iter().cloned(), self.precision);
        for (i, (poly, derivative)) in chain.iter().zip(derivatives).enumerate() {
            let centre = FixedDisc::around(&hint[i], self.precision).with_radius(Integer::new());
            known.set(first + i, centre.clone());
            let value = known.values(poly).upper() * main_degree(poly);
            let radius = (value << self.precision) / known.values(derivative).lower()? + 1;
            known.set(first + i, centre.with_radius(radius));
        }
        Some(known.discs().skip(first).cloned().collect())
    }

    /// The points whose polydiscs may meet this one.
    fn meeting(&self, discs: &[FixedDisc]) -> impl Iterator<Item = usize> {
        let meets =
            move |point: &Enclosure| point.discs.iter().zip(discs).all(|(a, b)| a.may_meet(b));
        self.points.iter().positions(meets)
    }

    /// The value of a polynomial at each point, or `None` where it is exactly zero: it is so wherever
    /// the disc of its values is near zero, if there are just as many of those as zeros.
    pub(super) fn values(&self, poly: &MultiPoly) -> Result<Vec<Option<FixedDisc>>, Undecided> {
        let mut values = Vec::new();
        for point in &self.points {
            self.pay_for([poly].into_iter())?;
            let discs = self.constants.iter().chain(&point.discs).cloned();
            let value = Polydisc::new(discs, self.precision).values(poly);
            values.push(value.lower().map(|_| value));
        }
        match values.iter().filter(|value| value.is_none()).count() {
            count if count == 0 || count == self.chains.count_zeros(poly)? => Ok(values),
            _ => Err(Undecided::TooWide),
        }
    }

    /// Finds the points at which an unknown has exactly this value, and shrinks their discs to it.
    pub(super) fn pin(&mut self, unknown: usize, value: &RationalDisc) -> Result<(), Undecided> {
        let (x, re) = (
            MultiPoly::variable(self.constants.len() + unknown),
            &value.re,
        );
        let mut minimal = x * re.denom() - MultiPoly::constant(re.numer().clone());
        if value.im != 0 {
            let (above, below) = Rational::from(&value.im * re.denom())
                .square()
                .into_numer_denom();
            minimal = minimal.pow(2) * &below + MultiPoly::constant(above);
        }
        let (values, conjugate) = (self.values(&minimal)?, value.conjugate());
        for (point, _) in self
            .points
            .iter_mut()
            .zip(values)
            .filter(|(_, v)| v.is_none())
        {
            let disc = &mut point.coordinates[unknown];
            if value.im == 0 || !disc.meets(&conjugate) {
                *disc = value.clone();
            } else if disc.meets(value) {
                return Err(Undecided::TooWide);
            }
        }
        Ok(())
    }

    /// With real constants the conjugate of a point is a point too, so a point is real if the conjugate
    /// of its polydisc meets no other.
    pub(super) fn is_real(&self, index: usize) -> Result<bool, Undecided> {
        let point = &self.points[index];
        let conjugate = point.discs.iter().map(FixedDisc::conjugate).collect_vec();
        self.chains.budget.spend(64 * self.points.len())?;
        let meeting = self.meeting(&conjugate).collect_vec();
        if !meeting.contains(&index) {
            return Ok(false);
        }
        if point.coordinates.iter().all(|disc| disc.radius == 0) {
            return Ok(point.coordinates.iter().all(|disc| disc.im == 0));
        }
        if let Some(field) = self.chains.system.ring().field()
            && field.real_generators().contains(&false)
        {
            return Err(Halt::Failed(Error::unsupported(
                "with a constant that is not real, verify cannot decide whether an irrational point is",
                "verify the answer of `decompose`",
            ))
            .into());
        }
        (meeting.len() == 1)
            .then_some(true)
            .ok_or(Undecided::TooWide)
    }
}
