//! The components with given free variables, by interpolating the points of slices. The cost follows
//! the size of the answer, whatever an elimination would meet on its way.
//!
//! First comes the eliminant of a separating form, whose factors are the components. Then comes the
//! triangular set of each factor, which is checked exactly.

use poly_core::internal::Field;
use poly_core::{MultiPoly, work};

use super::budget::{Budget, degree, main, unlimited};
use super::chain::{IrreducibleChain, main_degree};
use super::rational::{Line, reconstruct};
use super::slice::{Slice, random_field, random_values, remove};
use super::{Found, Problem};
use crate::finite::{Classes, Points, Triangular};

/// Components that are not sought.
#[derive(Clone, Default)]
pub struct Known<'a> {
    pub chains: Vec<&'a IrreducibleChain>,
    /// All components on which one of these vanishes.
    pub hypersurfaces: Vec<&'a MultiPoly>,
}

impl Known<'_> {
    /// Removes their points, and gives those of them that had any.
    pub fn remove(&self, slice: &Slice, classes: &mut Classes) -> Self {
        let mut met = self.clone();
        (met.chains).retain(|chain| remove(classes, |points| slice.on_chain(points, chain)));
        (met.hypersurfaces).retain(|poly| remove(classes, |points| slice.zeros(points, poly)));
        met
    }
}

/// What the slices of one set of free variables have in common.
struct Slices<'a> {
    problem: &'a Problem<'a>,
    free: &'a [usize],
    known: Known<'a>,
    form: Vec<i64>,
    /// Each multiplicity, with its number of points.
    pattern: Vec<(u64, usize)>,
}

fn pattern(classes: &Classes) -> Vec<(u64, usize)> {
    Vec::from_iter(classes.iter().map(|(m, points)| (*m, points.count())))
}

/// The other components on which `free` is a transcendence basis. It must be the first such set of each
/// in lexicographic order, for their chains to be triangular. `None` after bad luck.
pub fn components(problem: &Problem, free: &[usize], known: &Known) -> Option<Vec<Found>> {
    let field = random_field();
    let slice = Slice::random(&field, problem.variables, free);
    let (form, mut classes) = slice.points(problem.equations, problem.nonzero, None)?;
    let slices = Slices {
        problem,
        free,
        known: known.remove(&slice, &mut classes),
        form,
        pattern: pattern(&classes),
    };
    let mut found = Vec::new();
    for (class, &(multiplicity, _)) in slices.pattern.iter().enumerate() {
        let eliminant = reconstruct(free, &|field, values| {
            let points = slices.points(field, values, class, None)?;
            Some(points.eliminant().coeffs().to_vec())
        })?;
        let eliminant = MultiPoly::from_coeffs(problem.variables, eliminant[1..].to_vec());
        for factor in unlimited(|budget| budget.factors(&eliminant, problem.variables)) {
            found.push(Found {
                chain: slices.chain(class, &factor)?,
                multiplicity,
            });
        }
    }
    Some(found)
}

impl Slices<'_> {
    /// The points of one class in a slice, or only those of a factor of its eliminant.
    fn points<'a>(
        &self,
        field: &'a Field,
        values: &[u64],
        class: usize,
        factor: Option<&MultiPoly>,
    ) -> Option<Points<'a>> {
        let problem = self.problem;
        let slice = Slice::new(field, problem.variables, self.free, values);
        let (_, mut classes) =
            slice.points(problem.equations, problem.nonzero, Some(&self.form))?;
        self.known.remove(&slice, &mut classes);
        (pattern(&classes) == self.pattern).then_some(())?;
        let points = classes.swap_remove(class).1;
        let Some(factor) = factor.filter(|factor| main_degree(factor) < points.count()) else {
            return Some(points);
        };
        let part = points.eliminant().gcd(&slice.univariate(factor), field);
        (part.degree() == Some(main_degree(factor))).then(|| points.part(part))
    }

    fn chain(&self, class: usize, factor: &MultiPoly) -> Option<IrreducibleChain> {
        let separating = 1 + self.form.iter().rposition(|&c| c != 0)?;
        let set = |field: &Field, values: &[u64]| {
            let points = self.points(field, values, class, Some(factor))?;
            let sets = points.triangular_sets(separating, true)?;
            <[Triangular; 1]>::try_from(sets).ok().map(|[set]| set)
        };
        let (field, count) = (random_field(), self.free.len());
        let first = set(&field, &random_values(count, &field))?;
        let degrees = Vec::from_iter(first.iter().map(|level| level.degree));
        let set = |field: &Field, values: &[u64]| {
            set(field, values).filter(|set| set.iter().map(|l| l.degree).eq(degrees.clone()))
        };

        // The polynomials are monic, unless Dahan and Schost's form has lower degrees.
        let [start, direction] = [(); 2].map(|()| random_values(count, &field));
        let samples = |monic: bool, most: usize| {
            let along = |t: u64| {
                let mut point = start.clone();
                field.add_scaled_slice(&mut point, &direction, t);
                Some(coefficients(set(&field, &point)?, monic))
            };
            Some(Line::new(&field, 3, most, &along)?.needed)
        };
        let scaled = samples(false, usize::MAX)?;
        let monic = samples(true, scaled).is_some_and(|needed| needed <= scaled);

        let probe = |field: &Field, values: &[u64]| Some(coefficients(set(field, values)?, monic));
        let mut coefficients = reconstruct(self.free, &probe)?.into_iter().skip(1);
        let dependent = (0..self.problem.variables).filter(|v| !self.free.contains(v));
        let (mut basis, mut chain) = (vec![MultiPoly::one()], IrreducibleChain::default());
        for (variable, &d) in dependent.zip(&degrees) {
            let powers = (0..=d as u32).map(|e| MultiPoly::variable(variable).pow(e));
            let mut monomials =
                Vec::from_iter(powers.flat_map(|x| basis.iter().map(move |b| b * &x)));
            let terms = monomials.iter().zip(coefficients.by_ref());
            let poly: MultiPoly = terms.map(|(monomial, c)| monomial * &c).sum();
            (poly.main_variable() == Some(variable) && main_degree(&poly) == d).then_some(())?;
            (chain.polynomials).push(unlimited(|budget| budget.primitive(&poly)));
            monomials.truncate(d * basis.len());
            basis = monomials;
        }
        solves(&chain, self.problem.equations).then_some(chain)
    }
}

/// Those of each polynomial in turn, on the monomials in the main variables, the first running fastest.
fn coefficients(set: Triangular, monic: bool) -> Vec<u64> {
    let (mut all, mut initial) = (Vec::new(), vec![1]);
    for level in set {
        let size = initial.len() * level.degree;
        let mut tail = if monic { level.monic } else { level.scaled };
        tail.resize(size, 0);
        all.extend(tail.iter().chain(&initial));
        if level.degree > 1 && !monic {
            initial = level.derivatives;
        }
        initial.resize(size, 0);
    }
    all
}

/// Whether the equations vanish on a reduced chain. The variables that it gives as fractions are all
/// put in at once, so that the denominator that they share counts only once.
fn solves(chain: &IrreducibleChain, equations: &[MultiPoly]) -> bool {
    let all = chain.polynomials.iter().cloned();
    let (linear, polynomials): (Vec<_>, _) = all.partition(|poly| main_degree(poly) == 1);
    let lcm = |a: MultiPoly, b: MultiPoly| a.exact_div(&a.gcd(&b)) * b;
    let denominator = linear
        .iter()
        .map(MultiPoly::initial)
        .fold(MultiPoly::one(), lcm);
    let numerator = |poly: &MultiPoly| {
        let tail = poly.coeffs(main(poly)).swap_remove(0);
        (main(poly), -tail * denominator.exact_div(&poly.initial()))
    };
    let numerators = Vec::from_iter(linear.iter().map(numerator));
    let algebraic = IrreducibleChain { polynomials };
    let vanishes = |i: usize| {
        unlimited(|budget| {
            let value = substitute(&equations[i], &numerators, &denominator, budget)?.0;
            algebraic.annuls(&value, budget)
        })
    };
    let all = work::map(equations.len(), 1_000_000, vanishes);
    all.into_iter().all(|vanishes| vanishes)
}

/// A polynomial at fractions, as a numerator and the exponent of the denominator.
fn substitute(
    poly: &MultiPoly,
    numerators: &[(usize, MultiPoly)],
    denominator: &MultiPoly,
    budget: &Budget,
) -> Option<(MultiPoly, usize)> {
    let Some(((variable, numerator), others)) = numerators.split_last() else {
        return Some((poly.clone(), 0));
    };
    if degree(poly, *variable) == 0 {
        return substitute(poly, others, denominator, budget);
    }
    let raise = |(poly, from): (MultiPoly, usize), to: usize| {
        (from..to).try_fold(poly, |poly, _| budget.mul(&poly, denominator))
    };
    let mut coeffs = poly.coeffs(*variable).into_iter().rev();
    let mut sum = substitute(&coeffs.next()?, others, denominator, budget)?;
    for c in coeffs {
        let high = (budget.mul(&sum.0, numerator)?, sum.1 + 1);
        let low = substitute(&c, others, denominator, budget)?;
        let exponent = high.1.max(low.1);
        sum = (raise(high, exponent)? + raise(low, exponent)?, exponent);
    }
    Some(sum)
}
