//! Rational functions over Q with one denominator, from their values modulo primes.
//!
//! This is Zippel's sparse interpolation, one variable at a time. Along each line in the new variable
//! the functions are reconstructed as fractions. The denominator of the stage before says how to scale
//! them.

use std::sync::atomic::{AtomicUsize, Ordering};

use poly_core::MultiPoly;
use poly_core::internal::{
    Field, Fractions, Image, Images, Interpolant, Lagrange, ModPoly, power_product, random_primes,
    with_next_variable,
};
use poly_core::work::{self, Phase};

use super::slice::{Slice, random_field, random_values, unforeseen};
use crate::finite::ADICITY;

/// The values of the functions at each of some points modulo a prime. `None` for a few unlucky ones.
pub type Probe<'a> = &'a (dyn Fn(&Field, &[Vec<u64>]) -> Option<Vec<Vec<u64>>> + Sync);

/// After so many unlucky primes the fault is taken to be the probe's.
const PATIENCE: usize = 4;

/// The denominator and then the numerators, as polynomials in these ascending `variables`. They agree
/// with the probe at a random point modulo a further prime.
pub fn reconstruct(variables: &[usize], probe: Probe) -> Option<Vec<MultiPoly>> {
    let (failures, phase) = (AtomicUsize::new(0), Phase::start("interpolation", None));
    let primes = random_primes(unforeseen().u64(..), ADICITY);
    let mut images =
        Images::new(primes.take_while(|_| failures.load(Ordering::Relaxed) < PATIENCE));
    let image = |_, field: &Field| {
        let Some(polys) = interpolate(variables.len(), field, probe) else {
            failures.fetch_add(1, Ordering::Relaxed);
            return None;
        };
        phase.step();
        let mut part = Vec::from_iter(polys.iter().flatten().map(|term| term.1));
        field.scale_slice(&mut part, field.inv(polys[0].first()?.1));
        let support = |poly: Interpolant| Vec::from_iter(poly.into_iter().map(|term| term.0));
        Some(Image {
            pattern: (part.len(), Vec::from_iter(polys.into_iter().map(support))),
            parts: vec![part],
        })
    };
    let accept = |images: &Images<(usize, Vec<Vec<Vec<u32>>>), _>, mut parts: Vec<Fractions>| {
        let mut numerators = parts.pop()?.numerators.into_iter();
        let poly = |support: &Vec<Vec<u32>>| {
            MultiPoly::from_terms(support.iter().zip(numerators.by_ref())).scatter(variables)
        };
        let polys = Vec::from_iter(images.first().pattern.1.iter().map(poly));
        agrees(&polys, variables, probe).then_some(polys)
    };
    images.search(1, 0, image, accept)
}

fn agrees(polys: &[MultiPoly], variables: &[usize], probe: Probe) -> bool {
    let field = random_field();
    let point = random_values(variables.len(), &field);
    let slice = Slice::new(
        &field,
        variables.last().map_or(0, |v| v + 1),
        variables,
        &point,
    );
    let at = |poly: &MultiPoly| slice.univariate(poly).evaluate(0, &field);
    probe(&field, &[point]).is_some_and(|values| {
        let mut values = values.concat();
        field.scale_slice(&mut values, at(&polys[0]));
        polys[1..].iter().map(at).eq(values)
    })
}

fn interpolate(count: usize, field: &Field, probe: Probe) -> Option<Vec<Interpolant>> {
    let (anchor, bases) = (random_values(count, field), random_values(count, field));
    let constants = [1]
        .into_iter()
        .chain(probe(field, std::slice::from_ref(&anchor))?.concat());
    let constant = |c: u64| Vec::from_iter((c != 0).then_some((vec![0; count], c)));
    let mut polys: Vec<Interpolant> = constants.map(constant).collect();
    for variable in 0..count {
        // On line k the earlier variables are the k-th powers of the bases.
        let base = &bases[..variable];
        let (mut lines, mut samples) = (Vec::new(), 3);
        let longest = polys.iter().map(Vec::len).max()?;
        for k in 1..=longest as u64 {
            work::reserve((8 * longest * polys.len() * samples) as u64);
            let mut point = anchor.clone();
            (0..variable).for_each(|i| point[i] = field.pow(base[i], k));
            let along = |t: u64| {
                let mut point = point.clone();
                point[variable] = t;
                point
            };
            let line = Line::new(field, samples, usize::MAX, along, probe)?;
            let term = |(e, c): &(Vec<u32>, u64)| {
                field.mul(*c, power_product(e, &point[..variable], field))
            };
            let wanted = polys[0].iter().map(term).fold(0, |a, b| field.add(a, b));
            let found = Some(line.denominator.evaluate(anchor[variable], field));
            let scale = field.mul(wanted, field.inv(found.filter(|&c| c != 0)?));
            samples = line.needed;
            lines.push(line.polynomials(scale, field));
        }
        for (i, poly) in polys.iter_mut().enumerate().filter(|p| !p.1.is_empty()) {
            let sum = |k: usize, power: usize| *lines[k][i].get(power).unwrap_or(&0);
            *poly = with_next_variable(poly, base, lines[0][i].len(), sum, field)?;
        }
    }
    Some(polys)
}

/// Rational functions of one variable, by their values at enough nodes.
pub struct Line {
    nodes: Vec<u64>,
    values: Vec<Vec<u64>>,
    denominator: ModPoly,
    /// The least number of nodes that shows the fractions: two more than their degrees together.
    pub needed: usize,
}

impl Line {
    /// Takes from `least` to about `most` samples, at the points `along` a line.
    pub fn new(
        field: &Field,
        least: usize,
        most: usize,
        along: impl Fn(u64) -> Vec<u64>,
        probe: Probe,
    ) -> Option<Self> {
        let (mut nodes, mut values, mut more) = (Vec::new(), Vec::new(), least);
        while nodes.len() < most {
            let new = random_values(more, field);
            values.extend(probe(
                field,
                &Vec::from_iter(new.iter().map(|&t| along(t))),
            )?);
            nodes.extend(new);
            // A random combination has the common denominator.
            let weights = random_values(values[0].len(), field);
            let mixed = Vec::from_iter(values.iter().map(|v| field.inner_product(v, &weights)));
            let lagrange = Lagrange::new(nodes.clone(), field)?;
            let interpolant = ModPoly::new(lagrange.interpolate(&mixed, field));
            let (gap, denominator) = fraction(lagrange.product(), interpolant, field);
            if gap > 1 {
                return Some(Self {
                    needed: (nodes.len() + 2 - gap).max(2),
                    nodes,
                    values,
                    denominator,
                });
            }
            more = 3 + nodes.len() / 4;
        }
        None
    }

    /// The coefficients of the denominator and of the numerators, times `scale`.
    fn polynomials(self, scale: u64, field: &Field) -> Vec<Vec<u64>> {
        let denominator = self.denominator.scale(scale, field);
        let scales = Vec::from_iter(self.nodes.iter().map(|&t| denominator.evaluate(t, field)));
        let lagrange = Lagrange::new(self.nodes, field).expect("the nodes are distinct");
        let numerator = |i: usize| {
            let mut values = Vec::from_iter(self.values.iter().map(|sample| sample[i]));
            field.mul_slice(&mut values, &scales);
            ModPoly::new(lagrange.interpolate(&values, field)).into_coeffs()
        };
        let numerators = (0..self.values[0].len()).map(numerator);
        [denominator.coeffs().to_vec()]
            .into_iter()
            .chain(numerators)
            .collect()
    }
}

/// Monagan's maximal quotient reconstruction: the greatest degree of a quotient in Euclid's algorithm,
/// and the denominator of the fraction that stands before it.
fn fraction(mut a: ModPoly, mut b: ModPoly, field: &Field) -> (usize, ModPoly) {
    let (mut u, mut v) = (ModPoly::zero(), ModPoly::one());
    let mut best = (a.len() - b.len(), v.clone());
    while !b.is_zero() {
        let (quotient, remainder) = a.div_rem(&b, field);
        if quotient.len() - 1 > best.0 {
            best = (quotient.len() - 1, v.clone());
        }
        a = std::mem::replace(&mut b, remainder);
        let next = u.sub(&quotient.mul(&v, field), field);
        u = std::mem::replace(&mut v, next);
    }
    best
}
