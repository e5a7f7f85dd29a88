//! The exact check that polynomials vanish on a triangular set, by Liouville's inequality.
//!
//! The value of a polynomial at a point is an algebraic number. If it is 0 modulo some primes and
//! their product, then it is 0, or its absolute logarithmic height is at least the logarithm of that
//! product. The heights of the coordinates bound that height. All heights here are in bits.

use std::collections::HashMap;

use poly_core::internal::{Crt, Field, Fractions, Image, Images};
use poly_core::work::Phase;
use poly_core::{Integer, MultiPoly};
use prs::modular::log2_above;

use super::exact::{Chain, Reduced};
use super::tower::is_zero;

/// Bounds on the heights of the points of a chain.
pub(super) struct Heights {
    /// Coordinates with one denominator, and the height of the projective point that they make with 1.
    groups: Vec<(Vec<usize>, f64)>,
    /// For each variable whose polynomial is not linear, its height; 0 for the others.
    roots: Vec<f64>,
}

pub(super) fn norm<'a>(values: impl IntoIterator<Item = &'a Integer>) -> f64 {
    let sum = (values.into_iter()).fold(Integer::from(1), |sum, value| sum + &*value.as_abs());
    log2_above(&sum)
}

impl Heights {
    /// A root of an irreducible polynomial has the height of its Mahler measure over its degree. So
    /// the first polynomial is factored. Any other root is no higher than the coefficients of its polynomial.
    pub fn of(chain: &Chain) -> Self {
        let mut heights = Self {
            groups: Vec::new(),
            roots: vec![0.0; chain.levels.len()],
        };
        let mut linear: Vec<(Option<usize>, Vec<usize>)> = Vec::new();
        for (index, level) in chain.levels.iter().enumerate() {
            let initial = chain.initial_level(index);
            if level.degree == 1 {
                match linear.iter_mut().find(|group| group.0 == initial) {
                    Some(group) => group.1.push(index),
                    None => linear.push((initial, vec![index])),
                }
                continue;
            }
            let size = level.tail.numerators.len() / level.degree;
            heights.roots[index] = if size == 1 {
                let factors = level.univariate().factor().into_iter();
                let each = factors.map(|(f, _)| norm(f.coeffs()) / (f.coeffs().len() - 1) as f64);
                each.fold(0.0, f64::max)
            } else {
                heights.of_fractions(chain, chain.initial(index), &[&level.tail], size)
            };
            heights.groups.push((vec![index], heights.roots[index]));
        }
        for (_, members) in linear {
            let tails = Vec::from_iter(members.iter().map(|&i| &chain.levels[i].tail));
            let height =
                heights.of_fractions(chain, chain.initial(members[0]), &tails, chain.count());
            heights.groups.push((members, height));
        }
        heights
    }

    /// The height of the projective point whose coordinates are a `first` element, or 1, and the
    /// elements of so many coefficients in some `lists`.
    pub fn of_fractions(
        &self,
        chain: &Chain,
        first: Option<&Fractions>,
        lists: &[&Fractions],
        size: usize,
    ) -> f64 {
        let all = || first.into_iter().chain(lists.iter().copied());
        let common = all().fold(Integer::from(1), |lcm, list| lcm.lcm(&list.denominator));
        let cleared = |list: &Fractions| {
            norm(&list.numerators) + log2_above(&common.clone().div_exact(&list.denominator))
        };
        let least = if first.is_none() {
            log2_above(&common)
        } else {
            0.0
        };
        let mut degrees = vec![0; chain.levels.len()];
        for list in all() {
            for (index, _) in list
                .numerators
                .iter()
                .enumerate()
                .filter(|t| !t.1.is_zero())
            {
                let exponents = chain.exponents(index % size);
                degrees
                    .iter_mut()
                    .zip(exponents)
                    .for_each(|(d, e)| *d = e.max(*d));
            }
        }
        let powers = degrees
            .iter()
            .zip(&self.roots)
            .map(|(&d, root)| d as f64 * root);
        all().map(cleared).fold(least, f64::max) + powers.sum::<f64>()
    }

    /// Of the value of a polynomial. It bounds those of its Taylor coefficients too, but for their
    /// binomial factors.
    pub fn of_value(&self, poly: &MultiPoly) -> f64 {
        let of_group = |(members, height): &(Vec<usize>, f64)| {
            let degree = |e: &[u32]| members.iter().filter_map(|&i| e.get(i)).sum::<u32>();
            f64::from(poly.terms().map(|(e, _)| degree(e)).max().unwrap_or(0)) * height
        };
        norm(poly.terms().map(|term| term.1)) + self.groups.iter().map(of_group).sum::<f64>()
    }
}

/// Whether all `polys` vanish at every point of a chain whose initials are units modulo some prime.
pub(super) fn vanish_on(polys: &[MultiPoly], chain: &Chain) -> bool {
    let heights = Heights::of(chain);
    let needed = Vec::from_iter(
        polys
            .iter()
            .map(|f| Crt::primes_for(heights.of_value(f) + 1.0)),
    );
    let mut order = Vec::from_iter(0..polys.len());
    order.sort_by_key(|&i| needed[i]);
    let phase = Phase::start("checking the solutions", needed.iter().copied().max());
    let terms: usize = polys.iter().map(|f| f.terms().count()).sum();
    let nanos = (chain.count() * (20 * terms + 100 * chain.levels.len())) as u64;
    // A prime that shows a nonzero value has the greatest pattern, and displaces all others.
    let mut images = Images::default();
    for (done, &index) in order.iter().enumerate() {
        let image = |_, field: &Field| {
            let mut values = Values::new(chain.reduced(field)?);
            let pattern = order[done..]
                .iter()
                .any(|&i| !is_zero(&values.of(&polys[i])));
            phase.step();
            Some(Image {
                pattern,
                parts: Vec::new(),
            })
        };
        for count in [1, needed[index]] {
            if !images.gather(count, nanos, image) || images.first().pattern {
                return false;
            }
        }
    }
    true
}

/// Evaluates polynomials at the points of a chain modulo a prime.
struct Values<'a> {
    at: Reduced<'a>,
    /// The first variable that is not linear. Its powers are short, so they are left out of the
    /// monomials that are kept.
    short: usize,
    monomials: HashMap<Vec<u32>, Vec<u64>>,
}

impl<'a> Values<'a> {
    fn new(at: Reduced<'a>) -> Self {
        Self {
            short: at.coordinates.iter().position(|c| c.len() > 1).unwrap_or(0),
            at,
            monomials: HashMap::new(),
        }
    }

    fn of(&mut self, poly: &MultiPoly) -> Vec<u64> {
        let (field, count) = (self.at.tower.field, self.at.coordinates.len());
        let mut sums: Vec<(u32, Vec<u64>)> = Vec::new();
        for (exponents, c) in poly.terms() {
            let mut rest = exponents.to_vec();
            rest.resize(count, 0);
            let power = std::mem::take(&mut rest[self.short]);
            let place = sums
                .iter()
                .position(|sum| sum.0 == power)
                .unwrap_or(sums.len());
            if place == sums.len() {
                sums.push((power, vec![0; self.at.tower.size()]));
            }
            self.find(&rest);
            field.add_scaled_slice(&mut sums[place].1, &self.monomials[&rest], field.reduce(c));
        }
        let mut total = vec![0; self.at.tower.size()];
        for (power, sum) in sums {
            let mut exponents = vec![0; count];
            exponents[self.short] = power;
            self.find(&exponents);
            (self.at.tower).add_scaled(&mut total, &sum, &self.monomials[&exponents]);
        }
        total
    }

    /// Makes sure that a monomial is kept: a known one times a variable, or the product of two halves.
    fn find(&mut self, exponents: &[u32]) {
        if self.monomials.contains_key(exponents) {
            return;
        }
        let mut support = (0..exponents.len()).filter(|&i| exponents[i] > 0);
        let value = match (support.clone().next(), exponents.iter().sum::<u32>()) {
            (None, _) => vec![1],
            (Some(variable), 1) => self.at.coordinates[variable].clone(),
            (Some(first), degree) => {
                let lowered = |i: usize| {
                    Vec::from_iter((0..).zip(exponents).map(|(j, e)| e - u32::from(i == j)))
                };
                let known = support.find(|&i| self.monomials.contains_key(&lowered(i)));
                let half = Vec::from_iter(exponents.iter().map(|e| e / 2));
                let left = match known {
                    None if degree > 3 && half.iter().any(|&e| e > 0) => half,
                    _ => lowered(known.unwrap_or(first)),
                };
                let right = Vec::from_iter(exponents.iter().zip(&left).map(|(e, l)| e - l));
                self.find(&left);
                self.find(&right);
                (self.at.tower).mul(&self.monomials[&left], &self.monomials[&right])
            }
        };
        self.monomials.insert(exponents.to_vec(), value);
    }
}
