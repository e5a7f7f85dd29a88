//! Systems in three or more unknowns, as the engine for finite systems takes them.
//!
//! The engine works over the rationals. Algebraic constants become its first unknowns, and their
//! minimal polynomials become equations. Each solution then stands beside its conjugates, with the
//! same multiplicity.

use mpvariety::finite::{self, Problem};
use mpvariety::{Algorithm, Component};
use poly_core::MultiPoly;

use crate::decompose::Outcome;
use crate::decomposition::Sum;
use crate::{Options, Proof, System};

/// The components of a system.
pub(crate) fn decompose(system: &System, options: &Options) -> Outcome<Sum> {
    let (mut sum, components) = run(system, options, Algorithm::finite)?;
    let over_field = |component: Component| match system.ring().offset() {
        0 => Ok(component),
        count => {
            let polynomials = component.polynomials()[count..].to_vec();
            Component::from_polynomials(component.multiplicity(), polynomials)
        }
    };
    sum.components = components
        .into_iter()
        .map(over_field)
        .collect::<Result<_, _>>()?;
    Ok(sum)
}

/// The answer without its components, and what the `engine` finds for the cofactors.
pub(crate) fn run<T>(
    system: &System,
    options: &Options,
    engine: impl Fn(&Algorithm, &Problem) -> Outcome<(Vec<T>, finite::Proof)>,
) -> Outcome<(Sum, Vec<T>)> {
    let (algorithm, ring, nonzero) = (options.algorithm(), system.ring(), system.nonzero());
    let solve = |common: Option<MultiPoly>, equations: &[MultiPoly]| {
        let problem = Problem {
            equations: &[ring.minimal_polynomials(), equations].concat(),
            nonzero: &nonzero,
            unknowns: ring.names().len(),
            prove: options.prove,
        };
        let (found, proof) = engine(&algorithm, &problem)?;
        let mut sum = Sum::of(system, common, Vec::new());
        sum.proof = Some(match proof {
            finite::Proof::Exact => Proof::Exact,
            finite::Proof::Probable => Proof::Probable,
        });
        Ok((sum, found))
    };
    // Here the generators are mere variables. A factor that only their relations show stays in the
    // cofactors, and the engine then finds infinitely many solutions.
    let (common, cofactors) = mpvariety::common_factor(system.equations(), &nonzero);
    let common = common.filter(|common| common.main_variable() >= Some(ring.offset()));
    if common.is_some() && ring.offset() > 0 && !nonzero.is_empty() {
        // Those relations may also make the conditions exclude all of it.
        match solve(None, system.equations()) {
            Err(mpvariety::Error::Infinite { dimension })
                if dimension + 1 == ring.variables().len() => {}
            other => return other,
        }
    }
    solve(common, &cofactors)
}
