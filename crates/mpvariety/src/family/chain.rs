//! Irreducible chains, and arithmetic in their function fields.
//!
//! A variable that is the main one of no polynomial is *free*, as every parameter is. Each polynomial
//! is irreducible over the field that the free variables and the earlier polynomials define. So the
//! chain stands for a prime ideal, whose members are those with the pseudo-remainder 0.

use poly_core::{Integer, MultiPoly};

use super::budget::{Budget, degree, main, unlimited};

/// So many slices may fail to show that a polynomial is irreducible before its norm is taken.
const SLICES: usize = 2;
/// The nanoseconds for writing one polynomial in another way.
const REWRITING_NANOS: f64 = 2e7;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct IrreducibleChain {
    /// By ascending main variable, in which each is primitive. One that is not linear is reduced.
    pub polynomials: Vec<MultiPoly>,
}

pub fn main_degree(poly: &MultiPoly) -> usize {
    degree(poly, main(poly))
}

impl IrreducibleChain {
    /// The number of its points above generic values of the free variables.
    pub fn degree(&self) -> usize {
        self.polynomials.iter().map(main_degree).product()
    }

    /// Those of the first `variables` that are free.
    pub fn free(&self, variables: usize) -> Vec<usize> {
        let is_free = |&v: &usize| self.polynomials.iter().all(|poly| main(poly) != v);
        (0..variables).filter(is_free).collect()
    }

    /// The normal form of `poly` times a product of initials.
    pub fn reduce(&self, poly: &MultiPoly, budget: &Budget) -> Option<MultiPoly> {
        reduce(&self.polynomials, poly, budget)
    }

    /// Whether `poly` vanishes on the component.
    pub fn annuls(&self, poly: &MultiPoly, budget: &Budget) -> Option<bool> {
        let Some((first, others)) = self.polynomials.split_first() else {
            return Some(poly.is_zero());
        };
        // By Gauss's lemma the last division needs no multiplier.
        Some(reduce(others, poly, budget)?.checked_div(first).is_some())
    }

    /// Whether all polynomials of `other` vanish on the component.
    pub fn is_among_zeros(&self, other: &Self, budget: &Budget) -> Option<bool> {
        let mut all = other.polynomials.iter();
        all.try_fold(true, |so_far, poly| {
            Some(so_far && self.annuls(poly, budget)?)
        })
    }

    /// A polynomial free of the main variables, which vanishes where `poly` does at some point of the
    /// chain, and otherwise only where an initial does.
    pub fn norm(&self, poly: &MultiPoly, budget: &Budget) -> Option<MultiPoly> {
        let mut norm = poly.clone();
        for level in self.polynomials.iter().rev() {
            let variable = main(level);
            if main_degree(level) == 1 {
                norm = budget.remainder(&norm, level, variable)?;
            } else if degree(&norm, variable) > 0 {
                norm = budget.resultant(&norm, level, variable)?;
            }
        }
        Some(norm)
    }

    fn with(&self, poly: MultiPoly) -> Self {
        let polynomials = self.polynomials.iter().cloned().chain([poly]).collect();
        Self { polynomials }
    }

    /// The chains of the roots of `poly`, whose main variable is new and whose initial does not vanish.
    pub fn extend(&self, poly: &MultiPoly, budget: &Budget) -> Option<Vec<Self>> {
        if main_degree(poly) == 1 && self.degree() > 1 {
            return Some(vec![self.with(poly.clone())]);
        }
        let mut chains: Vec<Self> = Vec::new();
        for factor in budget.factors(&self.reduce(poly, budget)?, main(poly))? {
            let earlier = chains.len();
            'parts: for part in self.split(factor, budget)? {
                for chain in &chains[..earlier] {
                    if chain.annuls(&part, budget)? {
                        continue 'parts;
                    }
                }
                chains.push(self.with(part));
            }
        }
        Some(chains)
    }

    /// The distinct factors over the function field of a reduced polynomial that is irreducible over Q.
    ///
    /// This is Trager's algorithm: once a shear makes the norm squarefree, its factors are the norms of
    /// those that are sought. A slice shows that cheaply, and most often that there is only one.
    fn split(&self, mut poly: MultiPoly, budget: &Budget) -> Option<Vec<MultiPoly>> {
        let variable = main(&poly);
        let algebraic = self.polynomials.iter().filter(|p| main_degree(p) > 1);
        let field = Self {
            polynomials: algebraic.cloned().collect(),
        };
        let (mut rng, mut reducible) = (fastrand::Rng::with_seed(0), 0);
        for attempt in 1.. {
            if attempt == 3 {
                let repeated = field.gcd(&poly, &poly.derivative(variable), variable, budget)?;
                let quotient = budget.divide(&poly, &repeated, variable)?.quotient;
                poly = budget.primitive(&field.reduce(&quotient, budget)?)?;
            }
            if field.degree() == 1 || main_degree(&poly) == 1 {
                break;
            }
            let generators = field.polynomials.iter().map(main).map(MultiPoly::variable);
            let shear: MultiPoly = generators
                .map(|x| x * &Integer::from(rng.i64(1..=2 * attempt)))
                .sum();
            let sheared = |poly: &MultiPoly, shear: &MultiPoly| {
                budget.compose(poly, variable, &(MultiPoly::variable(variable) + shear))
            };
            let moved = sheared(&poly, &shear)?;
            let values = field.free(variable).into_iter();
            let values = Vec::from_iter(values.map(|v| (v, rng.i64(2..50 * attempt).into())));
            match field.factors_in_slice(&moved, &values, budget)? {
                0 => continue,
                1 => break,
                _ => reducible += 1,
            }
            if reducible == SLICES || values.is_empty() {
                let norms = budget.factors(&field.norm(&moved, budget)?, variable)?;
                if norms.len() == 1 {
                    break;
                }
                let back = -shear;
                let part = |norm| field.gcd(&sheared(norm, &back)?, &poly, variable, budget);
                return norms.iter().map(part).collect();
            }
        }
        Some(vec![poly])
    }

    /// The number of factors of the norm of `poly` at these values of the free variables, or 0 unless
    /// it is squarefree and of full degree there.
    fn factors_in_slice(
        &self,
        poly: &MultiPoly,
        values: &[(usize, Integer)],
        budget: &Budget,
    ) -> Option<usize> {
        let at = |poly: &MultiPoly| {
            let image = (values.iter()).fold(poly.clone(), |p, (v, c)| p.substitute(*v, c));
            (degree(&image, main(poly)) == main_degree(poly)).then_some(image)
        };
        let polynomials = self.polynomials.iter().map(at).collect();
        let (Some(polynomials), Some(image)) = (polynomials, at(poly)) else {
            return Some(0);
        };
        let norm = Self { polynomials }.norm(&image, budget)?;
        let factors = budget.factors(&norm, 0)?;
        let distinct: usize = factors.iter().map(main_degree).sum();
        Some(match distinct == self.degree() * main_degree(poly) {
            true => factors.len(),
            false => 0,
        })
    }

    /// A gcd over the function field, in a variable after those of the chain. `b` is reduced.
    pub fn gcd(
        &self,
        a: &MultiPoly,
        b: &MultiPoly,
        variable: usize,
        budget: &Budget,
    ) -> Option<MultiPoly> {
        let (mut a, mut b) = (a.clone(), b.clone());
        while degree(&b, variable) > 0 {
            b = budget.primitive(&b)?;
            let next = self.reduce(&budget.remainder(&a, &b, variable)?, budget)?;
            a = std::mem::replace(&mut b, next);
        }
        Some(if b.is_zero() { a } else { MultiPoly::one() })
    }

    /// The multiple of a reduced `poly` by a unit of the function field whose initial has only free
    /// variables. Euclid's algorithm on the initial and a polynomial of the chain removes each other.
    pub fn rationalize(&self, poly: &MultiPoly, budget: &Budget) -> Option<MultiPoly> {
        let (top, mut b) = (MultiPoly::variable(main(poly)), poly.clone());
        for level in self.polynomials.iter().rev() {
            let (x, mut a) = (main(level), level * &top.pow(main_degree(poly) as u32));
            while degree(&b.initial(), x) > 0 {
                let step = budget.divide(&a.initial(), &b.initial(), x)?;
                let next = budget.mul(&a, &step.multiplier)? - budget.mul(&b, &step.quotient)?;
                a = std::mem::replace(&mut b, budget.primitive(&self.reduce(&next, budget)?)?);
            }
        }
        Some(b)
    }

    /// The same chain as one would write it. Each polynomial is reduced, and has an initial in the
    /// free variables, unless that makes it much longer.
    pub fn tidy(&self) -> Self {
        let mut tidy = Self::default();
        for poly in &self.polynomials {
            let reduced = |budget: &Budget| budget.primitive(&tidy.reduce(poly, budget)?);
            let budget = Budget::new(REWRITING_NANOS);
            let is_within = |other: &MultiPoly, poly: &MultiPoly, factor: usize, more: usize| {
                let size = |p: &MultiPoly| p.terms().len() * (1 + p.bits() as usize / 32);
                size(other) <= factor * size(poly) + more
            };
            let best = match main_degree(poly) > 1 || tidy.degree() == 1 {
                true => Some(unlimited(reduced)),
                false => reduced(&budget).filter(|r| is_within(r, poly, 4, 64)),
            };
            let best = best.map_or(poly.clone(), |reduced| {
                let rational = tidy.rationalize(&reduced, &budget);
                let rational = rational.filter(|r| is_within(r, &reduced, 1, 4));
                rational.unwrap_or(reduced)
            });
            tidy.polynomials.push(best);
        }
        tidy
    }
}

fn reduce(levels: &[MultiPoly], poly: &MultiPoly, budget: &Budget) -> Option<MultiPoly> {
    let step = |rest: MultiPoly, level: &MultiPoly| budget.remainder(&rest, level, main(level));
    levels.iter().rev().try_fold(poly.clone(), step)
}
