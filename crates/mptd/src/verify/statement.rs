//! A system and its answer in the same symbols, and their images modulo a prime.

use poly_core::MultiPoly;
use poly_core::text::Problem;

use super::field::{DensePoly, RandomField, norm_bits, vanishing_probability};
use super::line::degree;
use super::symbols::{CoefficientSymbols, Specialization};
use super::{Claim, ClaimedComponent, Fault, Halt};
use crate::{Error, Options, System};

/// A Gröbner basis modulo a prime is the image of that over Q unless a leading coefficient vanishes by
/// chance. A trial meets fewer than 2^25 of them, and each is taken to be a random residue.
const UNLUCKY_BASIS: f64 = 1.0 / (1_u64 << 36) as f64;

/// That a claim answers a system. All polynomials are in the `symbols`, and then the unknowns.
pub(super) struct Statement {
    pub(super) symbols: CoefficientSymbols,
    pub(super) equations: Vec<MultiPoly>,
    pub(super) nonzero: Vec<MultiPoly>,
    pub(super) claim: Claim,
    /// The claim's formulas, in further variables too.
    formulas: Vec<MultiPoly>,
}

/// The same modulo a prime, with values put in for symbols.
pub(super) struct ReducedStatement {
    pub(super) field: RandomField,
    pub(super) equations: Vec<MultiPoly>,
    pub(super) nonzero: Vec<MultiPoly>,
    pub(super) claim: Claim,
    #[cfg(feature = "solve")]
    pub(super) formulas: Vec<MultiPoly>,
}

impl Statement {
    /// The claim gets `further` components, which are written in the system's constants. Its `formulas`
    /// have constants of their own.
    pub(super) fn new(
        system: &System,
        claim: &Claim,
        further: &[ClaimedComponent],
        mut formulas: Problem,
        options: &Options,
    ) -> Result<Self, Error> {
        let (mut equations, mut nonzero) = (system.plane_equations().to_vec(), system.nonzero());
        let (mut rewritten, mut further) = (claim.clone(), further.to_vec());
        let chains = further.iter_mut().flat_map(|chain| &mut chain.polynomials);
        let ours = equations.iter_mut().chain(&mut nonzero).chain(chains);
        let parts = [
            (system.radicals(), ours.collect()),
            (&claim.radicals, rewritten.polynomials().collect()),
            (&formulas.radicals, formulas.equations.iter_mut().collect()),
        ];
        let symbols = CoefficientSymbols::unite(system, parts, &options.limits)?;
        rewritten.components.extend(further);
        Ok(Self {
            symbols,
            equations,
            nonzero,
            claim: rewritten,
            formulas: formulas.equations,
        })
    }

    pub(super) fn reduce(&self, values: &Specialization) -> ReducedStatement {
        let mut claim = self.claim.clone();
        (claim.polynomials()).for_each(|poly| *poly = values.specialize(poly));
        let images = |polys: &[MultiPoly]| polys.iter().map(|f| values.specialize(f)).collect();
        ReducedStatement {
            field: values.field,
            equations: images(&self.equations),
            nonzero: images(&self.nonzero),
            claim,
            #[cfg(feature = "solve")]
            formulas: images(&self.formulas),
        }
    }

    /// An estimate of the probability that a trial with Gröbner bases errs. Its second part covers an
    /// answer that is made to be right modulo as many primes as its coefficients allow.
    pub(super) fn estimated_error_probability(&self) -> f64 {
        let chains = self.claim.components.iter().flat_map(|c| &c.polynomials);
        let exceptions = self.claim.exceptions.iter().flatten();
        let (common, formulas) = (&self.claim.common_factor, &self.formulas);
        let all = itertools::chain!(
            &self.equations,
            &self.nonzero,
            chains,
            common,
            exceptions,
            formulas
        );
        let bits = |f: &MultiPoly| norm_bits(f) + degree(f) as f64 * self.symbols.height;
        let bits = all.map(bits).sum::<f64>() * self.symbols.degree();
        UNLUCKY_BASIS + self.symbols.draws() * vanishing_probability(0.0, bits)
    }
}

/// Compares the claimed common factor with the `gcd` of the equations, on a line.
pub(super) fn check_common_factor(
    statement: &ReducedStatement,
    gcd: &[u64],
    on_line: impl Fn(&MultiPoly) -> Result<DensePoly, Halt>,
) -> Result<(), Halt> {
    let (field, mut kept) = (statement.field, gcd.to_vec());
    for u in &statement.nonzero {
        kept = field.without(kept, on_line(u)?);
    }
    let claimed = match &statement.claim.common_factor {
        Some(poly) if degree(poly) >= gcd.len() as u64 => Vec::new(),
        Some(poly) => on_line(poly)?,
        None => vec![1],
    };
    let divides =
        |f: &[u64]| !claimed.is_empty() && field.remainder(f.to_vec(), &claimed).is_empty();
    match (divides(gcd), divides(&kept)) {
        (false, _) => Err(Fault::CommonFactor.into()),
        (_, false) => Err(Fault::CommonFactorExcluded.into()),
        _ if claimed.len() < kept.len() => Err(Fault::CommonFactorMissed.into()),
        _ => Ok(()),
    }
}
