//! One trial of an answer of codimension two: on a random plane modulo a random prime, the eliminants
//! of its components must multiply to that of the system.

use poly_core::MultiPoly;

use super::budget::Budget;
use super::claim::ClaimedComponent;
use super::cofactors::Cofactors;
use super::cycle::{self, CycleTerm};
use super::eliminant::{SweptPlane, UNLUCKY, rows};
use super::field::{norm_bits, vanishing_probability};
use super::line::degree;
use super::statement::{ReducedStatement, Statement, check_common_factor};
use super::{Fault, Halt, count};

/// What the trials of one answer share.
pub(super) struct PlaneTrial<'a> {
    pub(super) statement: &'a Statement,
    /// The degrees of the equations as projective curves, if the system is projective.
    pub(super) degrees: Option<&'a [usize]>,
    /// Whether all but the points at infinity is checked already.
    pub(super) is_affine_part_known: bool,
}

impl PlaneTrial<'_> {
    /// A rough cost of one trial.
    pub(super) fn nanos(&self) -> u64 {
        let greatest = self
            .statement
            .equations
            .iter()
            .map(degree)
            .max()
            .unwrap_or(0);
        greatest.saturating_pow(4).saturating_mul(20).max(20_000)
    }

    /// Runs the trial with a new prime, new values and new planes.
    pub(super) fn run(&self, budget: &Budget) -> Result<(), Halt> {
        let reduced = self.statement.reduce(&self.statement.symbols.draw()?);
        if !self.is_affine_part_known {
            Self::affine_part(&reduced, budget)?;
        }
        match &reduced.claim.at_infinity {
            Some(forms) => {
                let plane = SweptPlane::draw(reduced.field, 3, budget);
                self.at_infinity(&reduced.equations, forms, &plane)
            }
            None => Ok(()),
        }
    }

    fn affine_part(reduced: &ReducedStatement, budget: &Budget) -> Result<(), Halt> {
        let (field, claim, nonzero) = (reduced.field, &reduced.claim, &reduced.nonzero);
        let terms = claim.terms()?;
        let plane = SweptPlane::draw(field, claim.unknowns(), budget);
        let ideal = Cofactors::new(&plane, &reduced.equations)?;
        check_common_factor(reduced, &ideal.common, |poly| match poly.is_zero() {
            true => Ok(Vec::new()),
            false => plane.curve(poly).map(|curve| plane.on_line(&curve, 0)),
        })?;
        let eliminant =
            (nonzero.iter()).try_fold(ideal.eliminant()?, |s, u| ideal.without(s, u))?;
        let expected = count::of_eliminant(field, &eliminant);
        if claim.is_positive() {
            let chains = claim.components.iter().enumerate();
            let chains = chains.map(|(i, entry)| chain(&plane, i, entry));
            let (degrees, log_derivatives): (Vec<_>, Vec<_>) = chains.collect::<Result<_, _>>()?;
            cycle::balance(
                &terms,
                field,
                &log_derivatives,
                log_derivative(&plane, &eliminant)?,
            )?;
            if degrees.iter().sum::<u64>() != expected.distinct {
                return Err(Fault::Repeated.into());
            }
        } else {
            add_up(&plane, &terms, &eliminant)?;
        }
        match claim.count {
            Some(claimed) if claimed != expected => Err(Fault::Count { expected }.into()),
            _ => Ok(()),
        }
    }

    /// A plane in the space of x, y and z meets the cones over all projective points, and the points at
    /// infinity are those where z vanishes.
    fn at_infinity(
        &self,
        equations: &[MultiPoly],
        forms: &[(i64, MultiPoly)],
        plane: &SweptPlane,
    ) -> Result<(), Halt> {
        let homogeneous = |(i, f): (usize, &MultiPoly)| {
            homogenised(f, self.degrees.map_or(degree(f), |d| d[i] as u64))
        };
        let cones = Vec::from_iter(equations.iter().enumerate().map(homogeneous));
        let (ideal, z) = (Cofactors::new(plane, &cones)?, MultiPoly::variable(2));
        if let Some(claimed) = self.statement.claim.curve_degrees {
            let expected = ideal.degrees_of_pair();
            if expected != Some([claimed[0].min(claimed[1]), claimed[0].max(claimed[1])]) {
                return Err(Fault::CurveDegrees { expected }.into());
            }
        }
        let all = ideal.eliminant()?;
        let finite = ideal.without(all.clone(), &z)?;
        let eliminant = plane.field.divide(all, &finite).0;
        let expected = count::of_eliminant(plane.field, &eliminant);
        let is_form = |f: &MultiPoly| {
            f.main_variable().is_some_and(|v| v < 2) && homogenised(f, degree(f)) == *f
        };
        let term = |(multiplicity, form): &_| (*multiplicity > 0 && is_form(form)).then_some(());
        let fault = Fault::Infinity { expected };
        forms.iter().try_for_each(term).ok_or(fault.clone())?;
        if forms.iter().map(|(_, form)| degree(form)).sum::<u64>() != expected.distinct {
            return Err(fault.into());
        }
        let terms = Vec::from_iter(forms.iter().map(|(multiplicity, form)| CycleTerm {
            component: None,
            multiplicity: *multiplicity,
            pair: [form, &z],
        }));
        add_up(plane, &terms, &eliminant).map_err(|halt| match halt {
            Halt::Wrong(_) => fault.into(),
            other => other,
        })
    }

    /// A bound on the chance that a trial ends otherwise than it would with generic values over Q.
    ///
    /// Let P be the product of all eliminants that are computed, with degree N in t.
    /// Every gcd keeps its degree unless
    /// the first nonzero principal subresultant coefficient of P and P' vanishes, or a leading
    /// coefficient, or P on a line that is used. That makes at most 4N + 8 factors, each bounded as P'
    /// is. The sum of the components adds one more, as for two polynomials. With constants, a prime is
    /// unlucky if it divides the norm of that product, and each prime that is drawn may do so.
    pub(super) fn error_probability(&self) -> f64 {
        let Statement {
            symbols,
            equations,
            nonzero,
            claim,
            ..
        } = self.statement;
        let system = equations.iter().chain(nonzero);
        // A degree in the unknowns adds bits for the plane, for combinations, and for division.
        let growth = symbols.height + (symbols.count() + claim.unknowns() + 4) as f64;
        let size = |f: &MultiPoly| [degree(f) as f64, norm_bits(f) + degree(f) as f64 * growth];
        let resultant =
            |[[m, a], [n, b]]: [[f64; 2]; 2]| [2.0 * (m + 2.0) * (n + 2.0), m * b + n * a];
        let add = |u: [f64; 2], v: [f64; 2]| [u[0] + v[0], u[1] + v[1]];

        let projective = self.degrees.into_iter().flatten().map(|&d| [d as f64, 0.0]);
        let greatest = |u: [f64; 2], v: [f64; 2]| [u[0].max(v[0]), u[1].max(v[1])];
        let [d, bits] = system
            .map(size)
            .chain(projective)
            .fold([1.0, 0.0], greatest);
        let mixed = [2.0 * d, bits + (d * equations.len() as f64).log2()];
        let sweeps = (7 + nonzero.len()) as f64;
        let mut swept = resultant([mixed, [d, mixed[1]]]).map(|size| size * sweeps);
        let mut n = sweeps * 1.5 * d * d;
        let mut sum = [0.0, 64.0];
        for [a, b] in claim.components.iter().filter_map(ClaimedComponent::pair) {
            let twice = resultant([size(a), size(b)]).map(|size| 2.0 * size);
            sum = add(sum, twice);
            if claim.is_positive() && !is_planar(b, symbols.count()) {
                swept = add(swept, twice);
                n += 2.0 * degree(a) as f64 * degree(b) as f64;
            }
        }
        let forms = claim.at_infinity.iter().flatten().map(|(_, form)| form);
        for f in forms.chain(&claim.common_factor) {
            sum = add(sum, resultant([size(f), [d, bits]]));
        }
        let factors = 4.0 * n + 8.0;
        let bits = factors * (swept[1] + n * (n + 2.0).log2()) + sum[1] + sum[0].max(1.0).log2();
        let degree = factors * swept[0] + sum[0];
        symbols.draws() * vanishing_probability(degree, symbols.degree() * bits)
    }
}

/// The degree of a regular chain, and R' / R for its eliminant R.
fn chain(
    plane: &SweptPlane,
    component: usize,
    entry: &ClaimedComponent,
) -> Result<(u64, u64), Halt> {
    let [lower, upper] = entry.pair().ok_or(Fault::NotTriangular { component })?;
    let field = plane.field;
    let (initial, irregular) = (upper.initial(), Fault::NotPositiveChain { component });
    if entry.multiplicity < 0 {
        return Err(irregular.into());
    }
    let (expected, log_derivative) = if is_planar(upper, 0) {
        let term = [CycleTerm {
            component: Some(component),
            multiplicity: 1,
            pair: [lower, upper],
        }];
        plane
            .budget
            .charge(cycle::work(&term).ok_or(Halt::TooLarge)?)?;
        let [p, initial] = [lower, &initial].map(|f| rows(field, f).swap_remove(0));
        (field.gcd(p, initial).len() == 1)
            .then_some(())
            .ok_or(irregular)?;
        let points = degree(lower) * upper.degree(1).unwrap_or(0) as u64;
        (points, cycle::log_derivatives(&term, &plane.line())?[0])
    } else {
        let excluded =
            Some(plane.eliminant(lower, &initial)?).filter(|eliminant| !eliminant.is_empty());
        let eliminant = field.without(plane.eliminant(lower, upper)?, excluded.ok_or(irregular)?);
        let log_derivative = log_derivative(plane, &eliminant)?;
        (eliminant.len() as u64 - 1, log_derivative)
    };
    match entry.degree {
        Some(claimed) if claimed != expected => Err(Fault::Degree {
            component,
            expected,
        }
        .into()),
        _ => Ok((expected, log_derivative)),
    }
}

/// Whether only the first two unknowns occur, after so many `symbols`. The initial of a regular chain
/// in those vanishes at none of its points, so it needs no eliminant.
fn is_planar(upper: &MultiPoly, symbols: usize) -> bool {
    upper.main_variable() <= Some(symbols + 1)
}

/// Tests that `terms` add up to the points of a `eliminant`.
fn add_up(plane: &SweptPlane, terms: &[CycleTerm], eliminant: &[u64]) -> Result<(), Halt> {
    plane
        .budget
        .charge(cycle::work(terms).ok_or(Halt::TooLarge)?)?;
    let log_derivatives = cycle::log_derivatives(terms, &plane.line())?;
    Ok(cycle::balance(
        terms,
        plane.field,
        &log_derivatives,
        log_derivative(plane, eliminant)?,
    )?)
}

/// R' / R at t = 0.
fn log_derivative(plane: &SweptPlane, eliminant: &[u64]) -> Result<u64, Halt> {
    let value = eliminant
        .first()
        .filter(|&&value| value != 0)
        .ok_or(UNLUCKY)?;
    let rate = eliminant.get(1).copied().unwrap_or(0);
    Ok(plane.field.mul(rate, plane.field.inverse(*value)))
}

/// A polynomial in x and y as a form of this degree, with z.
fn homogenised(poly: &MultiPoly, degree: u64) -> MultiPoly {
    MultiPoly::from_terms(poly.terms().map(|(exponents, c)| {
        let [i, j] = [0, 1].map(|v| exponents.get(v).copied().unwrap_or(0));
        (
            [i, j, (degree - u64::from(i) - u64::from(j)) as u32],
            c.clone(),
        )
    }))
}
