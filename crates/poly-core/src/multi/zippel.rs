//! Zippel's modular gcd, whose cost follows the number of terms rather than the box of degrees.
//!
//! The variables join one at a time, from the main one down. The terms found so far are taken to be
//! all that there are in those variables, so each new value of the next variable costs one small
//! Vandermonde system for each power of the main one.

use std::cmp::Reverse;

use super::MultiPoly;
use super::vandermonde::{Interpolant, Lagrange, power_product};
use crate::lift::{Image, search};
use crate::modular::{Field, ModPoly, split_mix};
use crate::work::checkpoint;

/// An upper bound, nearly always exact, on the degree in `variable` of the gcd of two nonzero
/// polynomials. The gcd keeps its degree in an image where one of its multiples does.
pub(super) fn degree_bound(a: &MultiPoly, b: &MultiPoly, variable: usize) -> usize {
    let image = |field: Field| {
        let (mut random, degrees) = (Random::new(&field), [a, b].map(MultiPoly::degrees));
        let greatest = |v| degrees.iter().filter_map(|d| d.get(v).copied()).max();
        let powers = |degree: usize| field.powers(random.next(), degree + 1);
        let powers: Vec<_> = (0..).map_while(greatest).map(powers).collect();
        let [u, v] = [a, b].map(|poly| {
            let mut coeffs = vec![0; poly.degree(variable).unwrap_or(0) + 1];
            for (m, c) in &poly.terms {
                let others = m
                    .exponents()
                    .iter()
                    .enumerate()
                    .filter(|(v, _)| *v != variable);
                let value = others.fold(field.reduce(c), |value, (v, &e)| {
                    field.mul(value, powers[v][e as usize])
                });
                let sum = &mut coeffs[m.get(variable) as usize];
                *sum = field.add(*sum, value);
            }
            ModPoly::new(coeffs)
        });
        (u.degree() == a.degree(variable)).then(|| u.gcd(&v, &field).len() - 1)
    };
    (0..).map(Field::nth).find_map(image).unwrap_or(0)
}

/// The gcd of two polynomials that are primitive in their main variable, given the gcd of their
/// initials. The multiple of the gcd with that initial is a polynomial, so it can be interpolated.
pub(super) fn gcd(a: &MultiPoly, b: &MultiPoly, initial: &MultiPoly) -> MultiPoly {
    let main = a.main_variable().unwrap_or(0);
    let bound = |v| degree_bound(a, b, v) + initial.degree(v).unwrap_or(0);
    let bounds: Vec<_> = (0..main).map(bound).collect();
    let image = |field: &Field| {
        let problem = [a, b, initial].map(|poly| reduce(poly, field));
        let (support, values): (Vec<_>, _) =
            interpolate(&problem, &bounds, field)?.into_iter().unzip();
        // An unlucky prime raises the degree, or loses terms.
        let degree = support.iter().map(|exponents| exponents[main]).max()?;
        let pattern = (Reverse(degree), support.len(), support);
        let parts = vec![values];
        Some(Image { pattern, parts })
    };
    let nanos = 1000 * (a.terms.len() + b.terms.len()) as u64;
    search(nanos, image, |(Reverse(degree), _, support), mut parts| {
        let multiple = MultiPoly::from_terms(support.iter().zip(parts.pop()?.numerators));
        if *degree == 0 {
            return Some(MultiPoly::one());
        }
        let gcd = multiple.checked_div(&multiple.content())?.into_primitive();
        let divides = |poly: &MultiPoly| poly.checked_div(&gcd).is_some();
        (gcd.degree(main) == Some(*degree as usize) && divides(a) && divides(b)).then_some(gcd)
    })
}

/// Terms modulo a prime, in descending order. The exponents start at the least variable that is
/// left, and trailing zeros are implicit.
type EvaluatedTerms<'a> = Vec<(&'a [u32], u64)>;

/// The two polynomials, and the initial that their gcd is to have.
type GcdProblem<'a> = [EvaluatedTerms<'a>; 3];

fn reduce<'a>(poly: &'a MultiPoly, field: &Field) -> EvaluatedTerms<'a> {
    poly.terms().map(|(e, c)| (e, field.reduce(c))).collect()
}

/// Gives the least variable a value. Terms that become zero stay, so that degrees can be checked.
fn specialise<'a>(problem: &GcdProblem<'a>, value: u64, field: &Field) -> GcdProblem<'a> {
    let least = |exponents: &[u32]| exponents.first().map_or(0, |&e| e as usize);
    let degree = problem.iter().flatten().map(|(e, _)| least(e)).max();
    let powers = field.powers(value, degree.unwrap_or(0) + 1);
    problem.each_ref().map(|terms| {
        let mut merged = EvaluatedTerms::new();
        for &(exponents, c) in terms {
            let rest = exponents.get(1..).unwrap_or_default();
            let c = field.mul(c, powers[least(exponents)]);
            match merged.last_mut() {
                Some((last, sum)) if *last == rest => *sum = field.add(*sum, c),
                _ => merged.push((rest, c)),
            }
        }
        merged
    })
}

/// The scaled gcd modulo a prime, or `None` after bad luck. `bounds` holds its degree in each
/// variable but the main one.
fn interpolate(problem: &GcdProblem, bounds: &[usize], field: &Field) -> Option<Interpolant> {
    let mut random = Random::new(field);
    let gcd = from_anchors(problem, bounds, &mut random, field)?;
    // Were a term missed, this image would disagree with all others; so try one more point.
    let point: Vec<_> = bounds.iter().map(|_| random.next()).collect();
    let expected = GcdImages::new(problem, &point, field).next()?;
    let mut values = vec![0; expected.len()];
    for (exponents, c) in &gcd {
        let sum = values.get_mut(exponents[point.len()] as usize)?;
        *sum = field.add(*sum, field.mul(*c, power_product(exponents, &point, field)));
    }
    (values == expected.coeffs()).then_some(gcd)
}

/// Finds the terms at one value of the least variable, and then their dependence on it.
fn from_anchors(
    problem: &GcdProblem,
    bounds: &[usize],
    random: &mut Random,
    field: &Field,
) -> Option<Interpolant> {
    let Some((&bound, greater)) = bounds.split_first() else {
        let gcd = GcdImages::new(problem, &[], field).next()?.into_coeffs();
        let terms = (0..).zip(gcd).filter(|&(_, c)| c != 0);
        return Some(terms.map(|(e, c)| (vec![e], c)).collect());
    };
    let nodes: Vec<_> = (0..=bound).map(|_| random.next()).collect();
    let anchored = specialise(problem, nodes[0], field);
    let skeleton = from_anchors(&anchored, greater, random, field)?;
    let mut samples: Vec<Vec<u64>> = skeleton.iter().map(|&(_, c)| vec![c]).collect();
    if bound > 0 {
        let point: Vec<_> = greater.iter().map(|_| random.next()).collect();
        let rows = skeleton.chunk_by(|s, t| s.0.last() == t.0.last());
        let rows = rows.map(|row| {
            let values = row.iter().map(|(e, _)| power_product(e, &point, field));
            let solver = Lagrange::new(values.collect(), field)?;
            Some((row[0].0[point.len()] as usize, solver))
        });
        let rows: Vec<_> = rows.collect::<Option<_>>()?;
        for &node in &nodes[1..] {
            let values = on_skeleton(&specialise(problem, node, field), &point, &rows, field)?;
            (samples.iter_mut().zip(values)).for_each(|(list, value)| list.push(value));
        }
    }
    let (solver, mut gcd) = (Lagrange::new(nodes, field)?, Interpolant::new());
    for ((exponents, _), values) in skeleton.iter().zip(&samples) {
        let coeffs = (0..).zip(solver.interpolate(values, field));
        let terms = coeffs.filter(|&(_, c)| c != 0);
        gcd.extend(terms.map(|(e, c)| ([&[e], &exponents[..]].concat(), c)));
    }
    Some(gcd)
}

/// The coefficients of known terms. `rows` holds each power of the main variable, and the values of
/// its terms at `point`; so the image at pointᵗ has power sums of those values for coefficients.
fn on_skeleton(
    problem: &GcdProblem,
    point: &[u64],
    rows: &[(usize, Lagrange)],
    field: &Field,
) -> Option<Vec<u64>> {
    let count = rows.iter().map(|(_, solver)| solver.nodes.len()).max()?;
    let images: Vec<_> = GcdImages::new(problem, point, field).take(count).collect();
    let degree = rows.last()?.0;
    if images.len() < count || images.iter().any(|image| image.degree() != Some(degree)) {
        return None;
    }
    let coeffs = rows.iter().flat_map(|(power, solver)| {
        let sums: Vec<_> = images.iter().map(|image| image.coeffs()[*power]).collect();
        solver.weights(&sums, field)
    });
    Some(coeffs.collect())
}

/// The scaled gcds in the main variable at point¹, point², …. They end where an initial vanishes.
struct GcdImages<'a> {
    /// For each term of each polynomial: its power of the main variable, its value, and the ratio
    /// from one value to the next.
    terms: [(Vec<usize>, Vec<u64>, Vec<u64>); 3],
    field: &'a Field,
}

impl<'a> GcdImages<'a> {
    fn new(problem: &GcdProblem, point: &[u64], field: &'a Field) -> Self {
        let terms = problem.each_ref().map(|terms| {
            let power = |e: &[u32]| e.get(point.len()).map_or(0, |&e| e as usize);
            let term = |&(e, c): &(&[u32], u64)| (power(e), c, power_product(e, point, field));
            terms.iter().map(term).collect()
        });
        Self { terms, field }
    }
}

impl Iterator for GcdImages<'_> {
    type Item = ModPoly;

    fn next(&mut self) -> Option<ModPoly> {
        checkpoint();
        let field = self.field;
        let [a, b, initial] = self.terms.each_mut().map(|(powers, values, ratios)| {
            field.mul_slice(values, ratios);
            let mut coeffs = vec![0; powers[0] + 1];
            for (&power, &value) in powers.iter().zip(values.iter()) {
                coeffs[power] = field.add(coeffs[power], value);
            }
            (coeffs[powers[0]] != 0).then(|| ModPoly::new(coeffs))
        });
        Some(a?.gcd(&b?, field).scale(initial?.leading(), field))
    }
}

/// Nonzero residues that look random but depend on the prime alone.
pub(super) struct Random {
    state: u64,
    prime: u64,
}

impl Random {
    pub fn new(field: &Field) -> Self {
        let prime = field.prime();
        Self {
            state: prime,
            prime,
        }
    }

    pub fn next(&mut self) -> u64 {
        1 + split_mix(&mut self.state) % (self.prime - 1)
    }
}
