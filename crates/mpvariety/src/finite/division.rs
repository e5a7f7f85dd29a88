//! The exact check that polynomials vanish on a triangular set in which only one polynomial q(t) is
//! not linear, by division.
//!
//! With each other variable replaced by its fraction in t, and the denominators cleared, a polynomial
//! becomes some F(t). The quotient G = F/q is interpolated modulo primes. The identity F = qG holds over
//! Z once their product exceeds twice the coefficients of both sides.

use std::iter::repeat;

use poly_core::internal::{Crt, DigitTable, Field, Fractions, Grid, Image, Images, ModPoly};
use poly_core::work::{self, Phase};
use poly_core::{Integer, MultiPoly, UniPoly};

use super::check::norm;
use super::exact::DenseChain;
use super::program::Program;

/// The values of the variables of the cleared polynomials: first those of the chain, and then the
/// denominators.
struct Substitution {
    values: Vec<UniPoly>,
    /// The variables over each denominator.
    groups: Vec<Vec<usize>>,
}

impl Substitution {
    fn of(chain: &DenseChain, main: usize) -> Self {
        let mut values = vec![UniPoly::x(); chain.levels.len()];
        let groups = chain.linear_groups();
        for members in &groups {
            let initial = chain.initial_or_one(members[0]);
            let denominators = members.iter().map(|&i| &chain.levels[i].tail.denominator);
            let common = denominators.fold(initial.denominator.clone(), Integer::lcm);
            let cleared = |list: &Fractions, sign: i32| {
                let scale = common.clone().div_exact(&list.denominator) * sign;
                UniPoly::new(
                    list.numerators
                        .iter()
                        .map(|n| (n * &scale).into())
                        .collect(),
                )
            };
            for &i in members {
                values[i] = cleared(&chain.levels[i].tail, -1);
            }
            values.push(cleared(initial, 1));
        }
        debug_assert!(groups.iter().flatten().all(|&i| i != main));
        Self { values, groups }
    }

    /// A polynomial made homogeneous in each group and its denominator.
    fn cleared(&self, poly: &MultiPoly) -> MultiPoly {
        let degree = |e: &[u32], members: &[usize]| members.iter().filter_map(|&i| e.get(i)).sum();
        let greatest = |members: &Vec<usize>| poly.terms().map(|(e, _)| degree(e, members)).max();
        let degrees: Vec<u32> = self.groups.iter().filter_map(greatest).collect();
        MultiPoly::from_terms(poly.terms().map(|(e, c)| {
            let mut exponents = e.to_vec();
            exponents.resize(self.values.len() - self.groups.len(), 0);
            exponents.extend(
                self.groups
                    .iter()
                    .zip(&degrees)
                    .map(|(g, d)| d - degree(e, g)),
            );
            (exponents, c.clone())
        }))
    }
}

/// The greatest sum over the terms of a polynomial of their exponents times the `weights`.
fn weighted_degree(poly: &MultiPoly, weights: &[f64]) -> f64 {
    let of_term = |e: &[u32]| e.iter().zip(weights).map(|(&e, w)| f64::from(e) * w).sum();
    poly.terms().map(|(e, _)| of_term(e)).fold(0.0, f64::max)
}

/// Whether all `polys` vanish on a chain whose polynomials are linear but for that of level `main`.
pub(super) fn vanish_on(polys: &[MultiPoly], chain: &DenseChain, main: usize) -> bool {
    let substitution = Substitution::of(chain, main);
    let cleared = Vec::from_iter(polys.iter().map(|f| substitution.cleared(f)));
    let (divisor, values) = (chain.levels[main].univariate(), &substitution.values);
    let degrees = Vec::from_iter(values.iter().map(|v| v.degree().unwrap_or(0) as f64));
    let norms = Vec::from_iter(values.iter().map(|v| norm(v.coeffs())));
    let lengths = Vec::from_iter(
        cleared
            .iter()
            .map(|f| weighted_degree(f, &degrees) as usize + 1),
    );
    let bound = |f: &MultiPoly| norm(f.terms().map(|t| t.1)) + weighted_degree(f, &norms);
    let bits = cleared.iter().map(bound).fold(0.0, f64::max) + 2.0;

    let longest = lengths
        .iter()
        .copied()
        .max()
        .unwrap_or(0)
        .max(chain.count() + 1);
    let program = Program::new(&cleared, values.len(), main);
    work::reserve((8 * longest * program.elements() * work::threads()) as u64);
    let all = Vec::from_iter(values.iter().chain([&divisor]));
    let digits = work::map(all.len(), (chain.count() * 200) as u64, |i| {
        DigitTable::new(all[i].coeffs())
    });
    let phase = Phase::start("checking the solutions", Some(Crt::primes_for(bits)));
    // A prime that leaves a remainder has the greatest pattern, and displaces all others.
    let image = |_, field: &Field| {
        let grid = Grid::new(field, longest, 0);
        let evaluate = |digits: &DigitTable| grid.evaluate(&ModPoly::new(digits.reduce(field)));
        let mut values = Vec::from_iter(digits.iter().map(evaluate));
        let mut inverses = values.pop().filter(|values| !values.contains(&0))?;
        field.invert_slice(&mut inverses);
        let mul = |a: &[u64], b: &[u64]| {
            let mut product = a.to_vec();
            field.mul_slice(&mut product, b);
            product
        };
        let (mut pattern, mut quotients) = (false, Vec::new());
        let results = program.run(&values, &vec![1; grid.count()], field, mul);
        for (mut result, length) in results.into_iter().zip(&lengths) {
            field.mul_slice(&mut result, &inverses);
            let (quotient, len) = (
                grid.interpolate(result),
                length.saturating_sub(chain.count()),
            );
            pattern |= quotient.len() > len;
            quotients.extend(quotient.coeffs().iter().copied().chain(repeat(0)).take(len));
        }
        phase.step();
        let parts = vec![quotients];
        Some(Image { pattern, parts })
    };

    // A true quotient is within Mignotte's bound.
    let divisor_bits = norm(divisor.coeffs());
    let most = Crt::primes_for(bits + divisor_bits + longest as f64 + 2.0);
    let nanos = (longest * (program.elements() + 10 * values.len())) as u64;
    let (mut images, mut count) = (Images::default(), Crt::primes_for(bits + 16.0));
    while images.gather(count, nanos, image) && !images.first().pattern {
        let quotients = images.integers(0);
        let greatest = quotients
            .iter()
            .map(Integer::significant_bits)
            .max()
            .unwrap_or(0);
        if Crt::primes_for(f64::from(greatest) + divisor_bits + 2.0) <= count {
            return true;
        } else if count >= most {
            break;
        }
        count = most.min(count + count / 4 + 1);
    }
    false
}
