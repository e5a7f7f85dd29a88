//! Systems in three or more unknowns, and those with parameters that are not two bare curves.
//!
//! The engine for finite systems works over the rationals. Algebraic constants become its first
//! unknowns, and their minimal polynomials become equations. Each solution then stands beside its
//! conjugates, with the same multiplicity. Larger components and parameters go to the engine for
//! families.

use mpvariety::{Algorithm, Component, family, finite};

use crate::decompose::Outcome;
use crate::decomposition::Sum;
use crate::{Options, Proof, System};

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
    engine: impl Fn(&Algorithm, &finite::Problem) -> Outcome<(Vec<T>, finite::Proof)>,
) -> Outcome<(Sum, Vec<T>)> {
    let (algorithm, ring, nonzero) = (options.algorithm(), system.ring(), &system.nonzero());
    let (tower, parameters) = (ring.minimal_polynomials(), ring.parameters().len());
    let variables = ring.names().len() + usize::from(ring.is_line());
    let (common, cofactors) =
        family::common_factor(tower, ring.offset(), system.plane_equations(), nonzero);
    let families = || {
        algorithm.families(&family::Problem {
            equations: &cofactors,
            nonzero,
            tower,
            parameters,
            variables,
            prove: options.prove,
            exceptions: options.exceptions && parameters > 0 && common.is_none(),
        })
    };
    let points = finite::Problem {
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
