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
use super::slice::{Slice, random_field, random_values, remove, unforeseen};
use super::{FamilySystem, Irreducible};
use crate::finite::{Classes, PointTrace, Points, Triangular};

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

/// The rough cost of the points of one slice.
const SLICE_NANOS: u64 = 100_000;

/// What the slices of one set of free variables have in common.
struct Slices<'a> {
    problem: &'a FamilySystem<'a>,
    free: &'a [usize],
    known: Known<'a>,
    form: Vec<i64>,
    /// Each multiplicity, with its number of points.
    pattern: Vec<(u64, usize)>,
    /// The quick way to them, where conditions leave nothing else.
    traced: Option<Traced>,
}

struct Traced {
    nonzero: Vec<MultiPoly>,
    trace: PointTrace,
    /// The number of terms of the equations in a slice.
    terms: usize,
}

fn pattern(classes: &Classes) -> Vec<(u64, usize)> {
    Vec::from_iter(classes.iter().map(|(m, points)| (*m, points.count())))
}

fn residues(equations: &[MultiPoly], field: &Field) -> Vec<u64> {
    let terms = equations.iter().flat_map(MultiPoly::terms);
    terms.map(|term| field.reduce(term.1)).collect()
}

/// The other components on which `free` is a transcendence basis. It must be the first such set of each
/// in lexicographic order, for their chains to be triangular. `None` after bad luck.
pub fn components(
    problem: &FamilySystem,
    free: &[usize],
    known: &Known,
    larger: &[&IrreducibleChain],
) -> Option<Vec<Irreducible>> {
    let field = random_field();
    let slice = Slice::random(&field, problem.variables, free);
    let (form, mut classes) = slice.points(problem.equations, problem.nonzero, None)?;
    let known = known.remove(&slice, &mut classes);
    if classes.is_empty() {
        return Some(Vec::new());
    }
    let traced = slice
        .conditions(&classes, larger.iter().copied())
        .and_then(|conditions| {
            let nonzero = [problem.nonzero, &conditions].concat();
            let (system, unknowns) = slice.system(problem.equations, &nonzero);
            Some(Traced {
                trace: PointTrace::new(&system, unknowns, &form, &field)?,
                terms: residues(&system, &field).len(),
                nonzero,
            })
        });
    let slices = Slices {
        problem,
        free,
        known,
        form,
        pattern: pattern(&classes),
        traced,
    };
    let mut found = Vec::new();
    for (class, &(multiplicity, _)) in slices.pattern.iter().enumerate() {
        for factor in slices.factors(class)? {
            let chain = slices.chain(class, factor.as_ref())?;
            found.push(Irreducible {
                chain,
                multiplicity,
            });
        }
    }
    Some(found)
}

impl Slices<'_> {
    /// A `function` of the points of one class in each of some slices.
    fn sample<T: Send>(
        &self,
        field: &Field,
        values: &[Vec<u64>],
        class: usize,
        function: impl Fn(&Slice, Points) -> Option<T> + Sync,
    ) -> Option<Vec<T>> {
        let (problem, width) = (self.problem, field.level().width());
        let batches = Vec::from_iter(values.chunks(width));
        let batch = |i: usize| {
            let slice = |values: &Vec<u64>| Slice::new(field, problem.variables, self.free, values);
            let slices = Vec::from_iter(batches[i].iter().map(slice));
            let finish = |(slice, mut classes): (&Slice, Classes)| {
                self.known.remove(slice, &mut classes);
                (pattern(&classes) == self.pattern).then_some(())?;
                let mut points = classes.swap_remove(class).1;
                points.coordinates.truncate(slice.unknowns());
                function(slice, points)
            };
            slices
                .iter()
                .zip(self.classes(&slices)?)
                .map(finish)
                .collect::<Option<Vec<T>>>()
        };
        let all = work::map(batches.len(), width as u64 * SLICE_NANOS, batch).into_iter();
        Some(
            all.collect::<Option<Vec<_>>>()?
                .into_iter()
                .flatten()
                .collect(),
        )
    }

    fn classes<'a>(&self, slices: &[Slice<'a>]) -> Option<Vec<Classes<'a>>> {
        let (equations, field) = (self.problem.equations, slices[0].field);
        let Some(traced) = &self.traced else {
            let points =
                |slice: &Slice<'a>| slice.points(equations, self.problem.nonzero, Some(&self.form));
            return slices.iter().map(|slice| Some(points(slice)?.1)).collect();
        };
        let coefficients = |slice: &Slice| {
            let all = residues(&slice.system(equations, &traced.nonzero).0, field);
            (all.len() == traced.terms).then_some(all)
        };
        let lists = slices
            .iter()
            .map(coefficients)
            .collect::<Option<Vec<_>>>()?;
        traced.trace.classes(field, &lists)
    }

    /// The irreducible factors of the eliminant of a class, where `None` is the whole.
    fn factors(&self, class: usize) -> Option<Vec<Option<MultiPoly>>> {
        let last = self.problem.variables;
        let eliminants = |field: &Field, values: &[Vec<u64>]| {
            self.sample(field, values, class, |_, points| {
                Some(points.eliminant().coeffs().to_vec())
            })
        };
        let factors = |coefficients: Vec<MultiPoly>| {
            let eliminant = MultiPoly::from_coeffs(last, coefficients[1..].to_vec());
            unlimited(|budget| budget.factors(&eliminant, last))
        };
        // It is irreducible if it is so at some small integers, which costs far less to see.
        let mut rng = unforeseen();
        let small = [Vec::from_iter(self.free.iter().map(|_| rng.u64(10..1000)))];
        let image = reconstruct(&[], &|field, _| eliminants(field, &small));
        let found = match image.is_some_and(|image| factors(image).len() == 1) {
            true => Vec::new(),
            false => factors(reconstruct(self.free, &eliminants)?),
        };
        Some(match found.len() {
            ..=1 => vec![None],
            _ => found.into_iter().map(Some).collect(),
        })
    }

    fn chain(&self, class: usize, factor: Option<&MultiPoly>) -> Option<IrreducibleChain> {
        let separating = 1 + self.form.iter().rposition(|&c| c != 0)?;
        let set = |slice: &Slice, mut points: Points, monic: bool| {
            if let Some(factor) = factor {
                let part = points
                    .eliminant()
                    .gcd(&slice.univariate(factor), slice.field);
                points = (part.degree() == Some(main_degree(factor))).then(|| points.part(part))?;
            }
            let sets = match separating {
                1 => vec![points.representation(true)],
                _ => points.triangular_sets(separating, monic)?,
            };
            <[Triangular; 1]>::try_from(sets).ok().map(|[set]| set)
        };
        let (field, count) = (random_field(), self.free.len());
        let first = self.sample(
            &field,
            &[random_values(count, &field)],
            class,
            |slice, points| set(slice, points, false),
        );
        let degrees = Vec::from_iter(first?[0].iter().map(|level| level.degree));
        let probe = |field: &Field, values: &[Vec<u64>], monic: bool| {
            self.sample(field, values, class, |slice, points| {
                let set = set(slice, points, monic)?;
                let is_alike = set.iter().map(|level| &level.degree).eq(&degrees);
                is_alike.then(|| coefficients(set, monic))
            })
        };

        // The polynomials are monic, unless Dahan and Schost's form has lower degrees.
        let [start, direction] = [(); 2].map(|()| random_values(count, &field));
        let samples = |monic: bool, most: usize| {
            let along = |t: u64| {
                let mut point = start.clone();
                field.add_scaled_slice(&mut point, &direction, t);
                point
            };
            Some(
                Line::new(&field, 3, most, along, &|field, values| {
                    probe(field, values, monic)
                })?
                .needed,
            )
        };
        let scaled = samples(false, usize::MAX)?;
        let monic = samples(true, scaled).is_some_and(|needed| needed <= scaled);

        let coefficients = reconstruct(self.free, &|field, values| probe(field, values, monic));
        let mut coefficients = coefficients?.into_iter().skip(1);
        let dependent = (0..self.problem.variables).filter(|v| !self.free.contains(v));
        let (mut basis, mut chain) = (vec![MultiPoly::one()], IrreducibleChain::default());
        for (variable, &d) in dependent.zip(&degrees) {
            let powers = (0..=d as u32).map(|e| MultiPoly::variable(variable).pow(e));
            let mut monomials =
                Vec::from_iter(powers.flat_map(|x| basis.iter().map(move |b| b * &x)));
            let terms = monomials.iter().zip(coefficients.by_ref());
            let poly: MultiPoly = terms.map(|(monomial, c)| monomial * &c).sum();
            // The common denominator may have later free variables.
            let last = self.problem.variables;
            (degree(&poly, variable) == d).then_some(())?;
            let poly = unlimited(|budget| budget.primitive(&poly.swap(variable, last)));
            let poly = poly.swap(variable, last).into_primitive();
            (main(&poly) == variable).then_some(())?;
            chain.polynomials.push(poly);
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
