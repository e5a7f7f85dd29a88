//! A system modulo a prime, with values for some variables.
//!
//! For almost all values, the isolated points of a slice are those of the components on which exactly
//! these variables can be taken as free, and they have the multiplicities of those components.

use std::hash::{BuildHasher, RandomState};

use fastrand::Rng;
use itertools::Itertools;
use mptd_groebner::internal::Run;
use poly_core::MultiPoly;
use poly_core::internal::{Field, ModPoly, random_primes};

use super::chain::IrreducibleChain;
use crate::finite::{ADICITY, Classes, Points, add_conditions, isolated_points};

/// Conditions of a higher degree, or more of them, cost a Gröbner basis more than they save.
const SHORT_DEGREE: usize = 4;
const MOST_CONDITIONS: usize = 6;

/// Numbers that no input can foresee.
pub fn unforeseen() -> Rng {
    Rng::with_seed(RandomState::new().hash_one(0))
}

pub fn random_field() -> Field {
    let prime = random_primes(unforeseen().u64(..), ADICITY).next();
    Field::new(prime.expect("the primes do not end"))
}

/// Nonzero residues.
pub fn random_values(count: usize, field: &Field) -> Vec<u64> {
    let mut rng = unforeseen();
    Vec::from_iter((0..count).map(|_| rng.u64(1..field.prime())))
}

pub struct Slice<'a> {
    pub field: &'a Field,
    /// `None` for the variables that remain.
    values: Vec<Option<u64>>,
}

impl<'a> Slice<'a> {
    pub fn new(field: &'a Field, variables: usize, fixed: &[usize], values: &[u64]) -> Self {
        let value = |v: usize| Some(values[fixed.binary_search(&v).ok()?]);
        let values = (0..variables).map(value).collect();
        Self { field, values }
    }

    pub fn random(field: &'a Field, variables: usize, fixed: &[usize]) -> Self {
        Self::new(field, variables, fixed, &random_values(fixed.len(), field))
    }

    /// The number of variables that remain.
    pub fn unknowns(&self) -> usize {
        self.values.iter().filter(|value| value.is_none()).count()
    }

    /// A random linear polynomial in the variables from `first` on.
    pub fn hyperplane(&self, first: usize) -> MultiPoly {
        let monomials = (first..self.values.len()).map(MultiPoly::variable);
        let coefficients = random_values(monomials.len() + 1, self.field);
        let terms = monomials.chain([MultiPoly::one()]).zip(coefficients);
        terms.map(|(x, c)| x * MultiPoly::constant(c)).sum()
    }

    /// A polynomial in the remaining variables, which are numbered from 0.
    pub fn restrict(&self, poly: &MultiPoly) -> MultiPoly {
        let field = self.field;
        MultiPoly::from_terms(poly.terms().map(|(exponents, c)| {
            let (mut rest, mut c) = (Vec::new(), field.reduce(c));
            for (i, &e) in exponents.iter().enumerate() {
                match self.values.get(i).copied().flatten() {
                    None => rest.push(e),
                    Some(value) if e > 0 => c = field.mul(c, field.pow(value, e.into())),
                    Some(_) => {}
                }
            }
            (rest, c.into())
        }))
    }

    /// A polynomial of which at most one variable remains.
    pub fn univariate(&self, poly: &MultiPoly) -> ModPoly {
        let rest = self.restrict(poly);
        let coeffs = rest.coeffs(rest.main_variable().unwrap_or(0));
        let residue = |c: &MultiPoly| c.leading().map_or(0, |c| self.field.reduce(c));
        ModPoly::new(coeffs.iter().map(residue).collect())
    }

    /// The equations in the slice, with uw = 1 for each condition u, and their number of unknowns.
    pub fn system(
        &self,
        equations: &[MultiPoly],
        nonzero: &[MultiPoly],
    ) -> (Vec<MultiPoly>, usize) {
        let restrict = |polys: &[MultiPoly]| Vec::from_iter(polys.iter().map(|f| self.restrict(f)));
        let mut system = restrict(equations);
        let unknowns = add_conditions(&mut system, self.unknowns(), restrict(nonzero));
        (system, unknowns)
    }

    /// The dimension of the solutions, unless there are none.
    pub fn dimension(&self, equations: &[MultiPoly], nonzero: &[MultiPoly]) -> Option<usize> {
        let (system, unknowns) = self.system(equations, nonzero);
        let run = Run::new(&system, unknowns, Field::new(self.field.prime()));
        Some(run.dimension_and_degree()?.0)
    }

    /// As [`isolated_points`], in the remaining variables.
    pub fn points(
        &self,
        equations: &[MultiPoly],
        nonzero: &[MultiPoly],
        form: Option<&[i64]>,
    ) -> Option<(Vec<i64>, Classes<'a>)> {
        let ((system, unknowns), listed) = (self.system(equations, nonzero), self.unknowns());
        let (form, mut classes) = isolated_points(&system, unknowns, listed, form, self.field)?;
        for (_, points) in &mut classes {
            points.coordinates.truncate(listed);
        }
        Some((form, classes))
    }

    /// The factor of the eliminant for the points at which `poly` vanishes.
    pub fn zeros(&self, points: &Points, poly: &MultiPoly) -> ModPoly {
        let value = evaluate(&self.restrict(poly), points);
        points.eliminant().gcd(&value, self.field)
    }

    /// Short polynomials that vanish at none of the points, of which one vanishes on each chain.
    pub fn conditions<'c>(
        &self,
        classes: &Classes,
        chains: impl Iterator<Item = &'c IrreducibleChain>,
    ) -> Option<Vec<MultiPoly>> {
        let mut conditions: Vec<MultiPoly> = Vec::new();
        for chain in chains {
            if chain
                .polynomials
                .iter()
                .any(|poly| conditions.contains(poly))
            {
                continue;
            }
            let cost = |poly: &MultiPoly| {
                let rest = self.restrict(poly);
                (rest.total_degree(), rest.terms().len())
            };
            let polys = chain.polynomials.iter().cloned().sorted_by_cached_key(cost);
            let polys = Vec::from_iter(polys.take_while(|poly| cost(poly).0 <= Some(SHORT_DEGREE)));
            let sums = (2..=polys.len()).flat_map(|count| [3, 101].map(|base| (count, base)));
            let sums = sums.map(|(count, base)| {
                let horner = |sum, poly| sum * MultiPoly::constant(base) + poly;
                polys[..count].iter().fold(MultiPoly::zero(), horner)
            });
            let is_unit =
                |poly: &MultiPoly| classes.iter().all(|c| self.zeros(&c.1, poly).is_constant());
            conditions.push(polys.iter().cloned().chain(sums).find(is_unit)?);
        }
        (conditions.len() <= MOST_CONDITIONS).then_some(conditions)
    }

    /// The factor of the eliminant for the points of a chain at which no initial vanishes.
    pub fn on_chain(&self, points: &Points, chain: &IrreducibleChain) -> ModPoly {
        let (mut part, field) = (points.clone(), self.field);
        for poly in &chain.polynomials {
            let zeros = self.zeros(&part, poly);
            let degenerate = self.zeros(&part, &poly.initial()).gcd(&zeros, field);
            if degenerate.len() == zeros.len() {
                return ModPoly::one();
            }
            part = part.part(zeros.div(&degenerate, field));
        }
        part.eliminant().clone()
    }
}

/// Takes from each class the points of the factor that `unwanted` gives. Tells whether there were any.
pub fn remove(classes: &mut Classes, unwanted: impl Fn(&Points) -> ModPoly) -> bool {
    let mut any = false;
    classes.retain_mut(|(_, points)| {
        let rest = points.eliminant().div(&unwanted(points), points.field);
        let is_whole = rest.len() == points.eliminant().len();
        any |= !is_whole;
        if !is_whole && !rest.is_constant() {
            *points = points.part(rest);
            return true;
        }
        is_whole
    });
    any
}

fn evaluate(poly: &MultiPoly, points: &Points) -> ModPoly {
    let Some(variable) = poly.main_variable() else {
        return ModPoly::new(Vec::from_iter(
            poly.leading().map(|c| points.field.reduce(c)),
        ));
    };
    let horner = |sum: ModPoly, c: &MultiPoly| {
        let raised = points.mul(&sum, &points.coordinates[variable]);
        raised.add(&evaluate(c, points), points.field)
    };
    (poly.coeffs(variable).iter().rev()).fold(ModPoly::zero(), horner)
}
