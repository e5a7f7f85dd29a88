//! The identity M(f, g) = sum of m M(a, b) between intersection cycles, tested on random planes.
//!
//! On the line w + s v, the resultant R(w, v) of a and b is the Chow form of their intersection: a
//! product of one irreducible form for each component, raised to its multiplicity, where only the
//! components at infinity give forms free of w. So a sum of m M(a, b) is zero exactly when the
//! product of the R^m is free of w: when the sum of m R' / R is zero, the derivative being taken as
//! w moves in a direction u. Over a common denominator that is a polynomial identity in w, v and u,
//! whose degree does not depend on the m.

use poly_core::MultiPoly;
use poly_core::work::{self, Phase};

use super::Fault;
use super::field::{RandomField, norm_bits, vanishing_probability};
use super::line::{MovingLine, degree, restriction_work};

/// The greatest total degree of a polynomial that is put on a line, which bounds the memory.
pub(super) const GREATEST_DEGREE: u64 = 1 << 22;

/// A corrected multiplicity is known only modulo the prime. It is suggested if it is at most this, which
/// a random residue almost never is.
const LARGEST_SUGGESTION: u64 = 1 << 24;

/// m M(a, b), where a and b are not constant.
pub(super) struct CycleTerm<'a> {
    /// Which component of the answer this is. The system itself has none, and m = -1.
    pub(super) component: Option<usize>,
    pub(super) multiplicity: i64,
    pub(super) pair: [&'a MultiPoly; 2],
}

impl CycleTerm<'_> {
    pub(super) fn bezout(&self) -> f64 {
        degree(self.pair[0]) as f64 * degree(self.pair[1]) as f64
    }

    /// A bound on the bits in the sum of the absolute values of R's coefficients. Sylvester's
    /// determinant gives |R| <= |a|^deg b |b|^deg a, and the moving line multiplies |a| by 4^deg a at most.
    pub(super) fn resultant_bits(&self) -> f64 {
        let bits = |p: &MultiPoly| norm_bits(p) + 2.0 * degree(p) as f64;
        let [a, b] = self.pair;
        bits(a) * degree(b) as f64 + bits(b) * degree(a) as f64
    }
}

/// About how many products one trial takes, unless a degree is too great.
pub(super) fn work(terms: &[CycleTerm]) -> Option<f64> {
    let each = |t: &CycleTerm| 8.0 * t.bezout() + t.pair.map(restriction_work).iter().sum::<f64>();
    let mut polys = terms.iter().flat_map(|term| term.pair);
    (polys.all(|poly| degree(poly) <= GREATEST_DEGREE)).then(|| terms.iter().map(each).sum())
}

/// A bound on the probability that one trial has a wrong outcome.
///
/// The numerator of the sum has degree at most D, the sum of the 2 deg a deg b, and at most 64 +
/// log D bits more than the product of the R. The factor 4 pays for drawing again where an R or a
/// leading form vanishes, and for giving up after that.
pub(super) fn error_probability(terms: &[CycleTerm]) -> f64 {
    let degree: f64 = terms.iter().map(|t| 2.0 * t.bezout()).sum();
    let bits: f64 = terms.iter().map(CycleTerm::resultant_bits).sum();
    4.0 * vanishing_probability(degree, bits + 64.0 + (degree + 1.0).log2())
}

/// Tests that `terms` add up to zero.
pub(super) fn check(terms: &[CycleTerm], variables: usize, trials: usize) -> Result<(), Fault> {
    let phase = Phase::start("checking on random planes", Some(trials));
    let attempt = || {
        let line = MovingLine::draw(variables);
        Ok((line.field, log_derivatives(terms, &line)?))
    };
    let outcomes = work::map(trials, work(terms).unwrap_or(0.0) as u64, |_| {
        let outcome = (1..trials).fold(attempt(), |outcome, _| {
            outcome.or_else(|_: Fault| attempt())
        });
        phase.step();
        outcome
    });
    for outcome in outcomes {
        let (field, log_derivatives) = outcome?;
        balance(terms, field, &log_derivatives, 0)?;
    }
    Ok(())
}

/// R' / R for each term. Where that is undefined, the two polynomials share a factor or the line is
/// unlucky, and the error is the fault in the first case.
pub(super) fn log_derivatives(terms: &[CycleTerm], line: &MovingLine) -> Result<Vec<u64>, Fault> {
    let log_derivative = |term: &CycleTerm| {
        let fault = |component| Fault::SharedFactor { component };
        let fault = term.component.map_or(Fault::CommonFactorMissed, fault);
        line.logarithmic_derivative(term.pair[0], term.pair[1])
            .ok_or(fault)
    };
    terms.iter().map(log_derivative).collect()
}

/// Tests that the sum of m R' / R is `total`. If not, looks for one multiplicity that would mend it.
pub(super) fn balance(
    terms: &[CycleTerm],
    field: RandomField,
    log_derivatives: &[u64],
    total: u64,
) -> Result<(), Fault> {
    let weight = |term: &CycleTerm| field.reduce(&term.multiplicity.into());
    let weighted = terms
        .iter()
        .zip(log_derivatives)
        .map(|(t, &s)| field.mul(weight(t), s));
    let excess = weighted.fold(field.neg(total), |sum, part| field.add(sum, part));
    if excess == 0 {
        return Ok(());
    }
    let mend = |(term, &log_derivative): (&CycleTerm, &u64)| {
        let component = term.component.filter(|_| log_derivative != 0)?;
        let change = field.mul(excess, field.inverse(log_derivative));
        let right = field.add(weight(term), field.neg(change));
        let expected = match (right, field.neg(right)) {
            (size @ ..LARGEST_SUGGESTION, _) => size as i64,
            (_, size @ ..LARGEST_SUGGESTION) => -(size as i64),
            _ => return None,
        };
        Some(Fault::Multiplicity {
            component,
            expected,
        })
    };
    Err(terms
        .iter()
        .zip(log_derivatives)
        .find_map(mend)
        .unwrap_or(Fault::Sum))
}
