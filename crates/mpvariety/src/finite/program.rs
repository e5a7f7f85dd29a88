//! Straight-line programs that evaluate some polynomials in a ring modulo a prime.

use std::collections::HashMap;

use poly_core::internal::Field;
use poly_core::{Integer, MultiPoly, work};

#[derive(Clone, Copy, Debug)]
enum Instruction {
    One,
    Variable(usize),
    Product(usize, usize),
}

/// A monomial by its index, with a coefficient.
type ScaledMonomial = (usize, Integer);

/// Each monomial is computed once for all polynomials. The powers of one variable are left out of
/// them, and multiply sums of the others.
#[derive(Debug, Default)]
pub(super) struct Program {
    monomials: Vec<Instruction>,
    indices: HashMap<Vec<u32>, usize>,
    /// For each polynomial, those powers with their sums.
    polynomials: Vec<Vec<(usize, Vec<ScaledMonomial>)>>,
}

impl Program {
    /// For polynomials in so many variables, of which `outer` is taken out.
    pub fn new(polys: &[MultiPoly], variables: usize, outer: usize) -> Self {
        let mut program = Self::default();
        program.index(&vec![0; variables]);
        for poly in polys {
            let mut sums: Vec<(usize, Vec<ScaledMonomial>)> = Vec::new();
            for (exponents, c) in poly.terms().rev() {
                let (mut rest, mut power) = (exponents.to_vec(), vec![0; variables]);
                rest.resize(variables, 0);
                std::mem::swap(&mut rest[outer], &mut power[outer]);
                let (power, term) = (program.index(&power), (program.index(&rest), c.clone()));
                match sums.iter_mut().find(|sum| sum.0 == power) {
                    Some(sum) => sum.1.push(term),
                    None => sums.push((power, vec![term])),
                }
            }
            program.polynomials.push(sums);
        }
        program
    }

    /// A new monomial is a known one times a variable, or the product of two halves.
    fn index(&mut self, exponents: &[u32]) -> usize {
        if let Some(&index) = self.indices.get(exponents) {
            return index;
        }
        let mut support = (0..exponents.len()).filter(|&i| exponents[i] > 0);
        let monomial = match (support.clone().next(), exponents.iter().sum::<u32>()) {
            (None, _) => Instruction::One,
            (Some(variable), 1) => Instruction::Variable(variable),
            (Some(first), degree) => {
                let lowered = |i: usize| {
                    Vec::from_iter((0..).zip(exponents).map(|(j, e)| e - u32::from(i == j)))
                };
                let known = support.find(|&i| self.indices.contains_key(&lowered(i)));
                let half = Vec::from_iter(exponents.iter().map(|e| e / 2));
                let left = match known {
                    None if degree > 3 && half.iter().any(|&e| e > 0) => half,
                    _ => lowered(known.unwrap_or(first)),
                };
                let right = Vec::from_iter(exponents.iter().zip(&left).map(|(e, l)| e - l));
                Instruction::Product(self.index(&left), self.index(&right))
            }
        };
        self.indices
            .insert(exponents.to_vec(), self.monomials.len());
        self.monomials.push(monomial);
        self.monomials.len() - 1
    }

    /// The number of elements that a run holds.
    pub fn elements(&self) -> usize {
        self.monomials.len() + self.polynomials.len()
    }

    /// The values of the polynomials. All elements have as many words as `one`, and add as vectors.
    pub fn run(
        &self,
        variables: &[Vec<u64>],
        one: &[u64],
        field: &Field,
        mul: impl Fn(&[u64], &[u64]) -> Vec<u64>,
    ) -> Vec<Vec<u64>> {
        let mut values: Vec<Vec<u64>> = Vec::with_capacity(self.monomials.len());
        for monomial in &self.monomials {
            work::checkpoint();
            values.push(match *monomial {
                Instruction::One => one.to_vec(),
                Instruction::Variable(index) => variables[index].clone(),
                Instruction::Product(a, b) => mul(&values[a], &values[b]),
            });
        }
        let value = |sums: &Vec<(usize, Vec<ScaledMonomial>)>| {
            let mut total = vec![0; one.len()];
            for (power, terms) in sums {
                let terms = terms
                    .iter()
                    .map(|(i, c)| (field.reduce(c), &values[*i][..]));
                let mut sum = vec![0; one.len()];
                field.add_combination(&mut sum, &Vec::from_iter(terms));
                match power {
                    0 => field.add_slice(&mut total, &sum),
                    _ => field.add_slice(&mut total, &mul(&sum, &values[*power])),
                }
            }
            total
        };
        self.polynomials.iter().map(value).collect()
    }
}
