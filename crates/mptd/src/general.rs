//! Systems in three or more unknowns, and those with parameters that are not two bare curves.
//!
//! The engine for finite systems works over the rationals. Algebraic constants become its first
//! unknowns, and their minimal polynomials become equations. Each solution then stands beside its
//! conjugates, with the same multiplicity. Larger components and parameters go to the engine for
//! families.

use std::cmp::Reverse;

use itertools::Itertools;
use mpvariety::{Algorithm, Component, bezout_bound, family, finite};
use poly_core::{Limit, MultiPoly};

use crate::decompose::Outcome;
use crate::decomposition::Sum;
use crate::system::degree_from;
use crate::{Infinity, Options, Proof, System};

/// The components of a system.
pub(crate) fn decompose(system: &System, options: &Options) -> Outcome<Sum> {
    let (mut sum, points) = run(system, options, Algorithm::finite)?;
    for component in points {
        sum.components.push(match system.constants().len() {
            0 => component,
            count => {
                let polynomials = component.polynomials()[count..].to_vec();
                Component::from_polynomials(component.multiplicity(), polynomials)?
            }
        });
    }
    // An exact answer in the plane is written as those of the plane's own engines are.
    if system.variables().len() <= 2 {
        sum.proof = sum.proof.filter(|&proof| proof != Proof::Exact);
    }
    Ok(sum)
}

/// The answer without the isolated points that are numbers, and those as the `engine` gives them.
pub(crate) fn run<T>(
    system: &System,
    options: &Options,
    engine: impl Fn(&Algorithm, &finite::FiniteSystem) -> Outcome<(Vec<T>, finite::Proof)>,
) -> Outcome<(Sum, Vec<T>)> {
    let (algorithm, ring, nonzero) = (options.algorithm(), system.ring(), &system.nonzero());
    let (tower, parameters) = (ring.minimal_polynomials(), ring.parameters().len());
    let variables = ring.names().len() + usize::from(ring.is_line());
    let (common, cofactors) =
        family::common_factor(tower, ring.offset(), system.plane_equations(), nonzero);
    let families = || {
        algorithm.families(&family::FamilySystem {
            equations: &cofactors,
            nonzero,
            tower,
            parameters,
            variables,
            prove: options.prove,
            exceptions: options.exceptions && parameters > 0 && common.is_none(),
        })
    };
    let points = finite::FiniteSystem {
        equations: &[tower, &cofactors].concat(),
        nonzero,
        unknowns: variables,
        prove: options.prove,
    };
    let (answer, (found, proof)) = match (parameters == 0).then(|| engine(&algorithm, &points)) {
        None => {
            let answer = families()?;
            let proof = answer.proof;
            (Some(answer), (Vec::new(), proof))
        }
        Some(Err(mpvariety::Error::Infinite { .. })) => {
            let answer = families()?;
            let found = algorithm.beside(&answer, &points, engine)?;
            (Some(answer), found)
        }
        Some(found) => (None, found?),
    };
    let (components, exceptions) = answer.map(|a| (a.components, a.exceptions)).unzip();
    let mut sum = Sum::of(system, common, components.unwrap_or_default());
    sum.exceptions = exceptions.flatten();
    sum.proof = Some(match proof {
        finite::Proof::Exact => Proof::Exact,
        finite::Proof::Probable => Proof::Probable,
    });
    sum.conditional |= !sum.families().is_empty() && !system.conditions().is_empty();
    Ok((sum, found))
}

/// Adds the points at infinity of plane curves of these `degrees` with parameters. They are the points
/// with z = 0 of the chart x = 1, and the origin of the chart y = 1. A power of z, or of x, that reaches
/// Bézout's bound removes all others, and changes no multiplicity.
pub(crate) fn add_infinity(
    sum: &mut Sum,
    system: &System,
    degrees: &[usize],
    options: &Options,
) -> Outcome<()> {
    let ring = system.ring();
    let (tower, x) = (ring.minimal_polynomials(), ring.offset());
    let (_, cofactors) = family::common_factor(tower, x, system.equations(), &[]);
    let all = cofactors.iter().zip(degrees.iter().copied());
    let mut curves = all.filter(|(f, _)| !f.is_zero()).collect_vec();
    // What all forms have lost is their common factor.
    let excess = |(f, degree): &(&MultiPoly, usize)| {
        f.terms().map(|(e, _)| degree - degree_from(x, e)).min()
    };
    let shared = curves.iter().filter_map(excess).min().unwrap_or(0);
    curves.iter_mut().for_each(|(_, degree)| *degree -= shared);
    let degrees = curves.iter().map(|curve| curve.1 as u64);
    let bound = bezout_bound(curves.iter().map(|curve| curve.1), 2).max(1);
    options.limits.check(Limit::Degree, bound)?;

    // A term with these exponents in the places of x and y.
    let term = |exponents: &[u32], unknowns: [u32; 2]| {
        let symbols = exponents.iter().copied().pad_using(x, |_| 0).take(x);
        symbols.chain(unknowns).collect_vec()
    };
    let exponent = |exponents: &[u32], variable: usize| *exponents.get(variable).unwrap_or(&0);
    let mut forms = Vec::new();
    for kept in [x + 1, x] {
        let in_chart = |(f, degree): &(&MultiPoly, usize)| {
            let unknowns = |e| [(degree - degree_from(x, e)) as u32, exponent(e, kept)];
            MultiPoly::from_terms(f.terms().map(|(e, c)| (term(e, unknowns(e)), c.clone())))
        };
        let powers = (x..=2 * x + 1 - kept).map(|v| MultiPoly::variable(v).pow(bound as u32));
        let answer = options.algorithm().families(&family::FamilySystem {
            equations: &curves.iter().map(in_chart).chain(powers).collect_vec(),
            nonzero: &[],
            tower,
            parameters: ring.parameters().len(),
            variables: x + 2,
            prove: options.prove,
            exceptions: false,
        })?;
        if answer.proof == finite::Proof::Probable {
            sum.proof = Some(Proof::Probable);
        }
        for point in answer.components {
            let degree = point.upper().degree(x + 1).unwrap_or(0) as u32;
            let unknowns = |e| match (kept == x, exponent(e, x + 1)) {
                (true, own) => [own, degree - own],
                (false, own) => [degree - own, own],
            };
            let terms = point
                .upper()
                .terms()
                .map(|(e, c)| (term(e, unknowns(e)), c.clone()));
            forms.push((
                point.multiplicity().unsigned_abs(),
                MultiPoly::from_terms(terms),
            ));
        }
    }
    forms.sort_by_key(|form| Reverse(form.0));
    // A product would have to be reduced modulo the constants.
    let joins = !options.factor && tower.is_empty();
    let forms = forms
        .into_iter()
        .coalesce(|a, b| match joins && a.0 == b.0 {
            true => Ok((a.0, a.1 * b.1)),
            false => Err((a, b)),
        });
    sum.at_infinity = Some(Infinity::new(
        ring,
        forms.collect(),
        degrees.collect_array(),
    ));
    Ok(())
}
