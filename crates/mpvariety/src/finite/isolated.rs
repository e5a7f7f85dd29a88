//! The isolated points of a system modulo a prime, whatever else solves it.

use mptd_groebner::internal::{Quotient, Run};
use poly_core::MultiPoly;
use poly_core::internal::Field;

use super::Proof;
use super::attempt::{Attempt, ProvenSets, require_room};
use super::exact::DenseChain;
use super::lift::ImageSource;
use super::separate::{Classes, Separation};
use crate::family::Beside;

/// The rough cost of the points modulo one prime.
const NANOS: u64 = 1_000_000;

impl Attempt<'_> {
    /// As [`run`](Self::run), for the isolated points of a system that has larger components too.
    pub fn beside(&self, beside: Beside) -> Result<Option<ProvenSets>, usize> {
        let solved = if beside.is_finite {
            self.run()?
        } else {
            self.isolated()
        };
        Ok(solved.map(|solved| {
            let count: usize = solved.chains.iter().map(DenseChain::count).sum();
            let is_whole = beside.isolated == Some(count as u64);
            let proof = if is_whole {
                beside.proof
            } else {
                Proof::Probable
            };
            ProvenSets { proof, ..solved }
        }))
    }

    fn isolated(&self) -> Option<ProvenSets> {
        let points = |field: &Field, form: Option<&[i64]>, place: usize| {
            let (equations, unknowns) = (self.equations, self.unknowns);
            let (form, classes) = isolated_points(equations, unknowns, self.listed, form, field)?;
            Some((self.image(&classes, &form, place)?, form))
        };
        let (first, form) = points(&Field::new(self.draw.first), None, 0)?;
        let source = ImageSource {
            draw: self.draw,
            first,
            width: 1,
            nanos: NANOS,
            images: &|place, primes| {
                vec![points(&Field::new(primes[0]), Some(&form), place).map(|found| found.0)]
            },
        };
        Some(ProvenSets {
            chains: self.checked(source.lift()?, &form)?,
            proof: Proof::Probable,
            form,
        })
    }
}

/// A separating form in the first `listed` variables, which determine the others, and the isolated
/// points by multiplicity. A `form` that is given is used, and may fail. `None` after bad luck.
pub(crate) fn isolated_points<'a>(
    equations: &[MultiPoly],
    unknowns: usize,
    listed: usize,
    form: Option<&[i64]>,
    field: &'a Field,
) -> Option<(Vec<i64>, Classes<'a>)> {
    let none = || Some((vec![0; unknowns], Vec::new()));
    let mut run = Run::new(equations, unknowns, Field::new(field.prime()));
    if run.dimension_and_degree().is_some_and(|found| found.0 > 0) {
        let basis = run.basis();
        let Some(condition) = run.torsion() else {
            return none();
        };
        let inverse = condition * MultiPoly::variable(unknowns) - MultiPoly::one();
        let equations = [basis.polynomials(), &[inverse]].concat();
        run = Run::new(&equations, unknowns + 1, Field::new(field.prime()));
    }
    match run.dimension_and_degree() {
        None => return none(),
        Some((0, degree)) => require_room(&degree),
        Some(_) => return None,
    }
    let (trace, mut classes) = PointTrace::of(run, listed, form, field)?;
    for (_, points) in &mut classes {
        points.coordinates.truncate(unknowns);
    }
    Some((trace.separation.form[..unknowns].to_vec(), classes))
}

/// The way from a finite system to its points, which serves for others with the same terms.
pub(crate) struct PointTrace {
    pub(super) quotient: Quotient,
    pub(super) separation: Separation,
}

impl PointTrace {
    /// With a separating form, or its first coefficients. `None` unless there are finitely many points.
    pub fn new(
        equations: &[MultiPoly],
        unknowns: usize,
        form: &[i64],
        field: &Field,
    ) -> Option<Self> {
        let run = Run::new(equations, unknowns, Field::new(field.prime()));
        (run.dimension_and_degree()?.0 == 0).then_some(())?;
        Some(Self::of(run, unknowns, Some(form), field)?.0)
    }

    /// Without a `form`, the least variable is tried first: it needs the fewest normal forms, and
    /// generates most algebras.
    pub(super) fn of<'a>(
        run: Run,
        listed: usize,
        form: Option<&[i64]>,
        field: &'a Field,
    ) -> Option<(Self, Classes<'a>)> {
        let mut quotient = Quotient::new(run);
        let mut given = form.map_or(vec![1], <[i64]>::to_vec);
        given.resize(quotient.variables(), 0);
        let mut separation = Separation::new(&mut quotient, given.clone(), false, field);
        let mut classes = separation.classes(&quotient.algebra(), field);
        if classes.is_none() {
            separation = match form {
                Some(_) => Separation::new(&mut quotient, given, true, field),
                None => Separation::search(&mut quotient, listed, field)?,
            };
            classes = separation.classes(&quotient.algebra(), field);
        }
        Some((
            Self {
                quotient,
                separation,
            },
            classes?,
        ))
    }

    /// The points for other coefficients of the terms, with at most one list for each lane.
    pub fn classes<'a>(
        &self,
        field: &'a Field,
        coefficients: &[Vec<u64>],
    ) -> Option<Vec<Classes<'a>>> {
        let fields = Vec::from_iter(coefficients.iter().map(|_| Field::new(field.prime())));
        let algebras = self.quotient.replay_with(&fields, coefficients).into_iter();
        algebras
            .map(|algebra| self.separation.classes(&algebra?, field))
            .collect()
    }
}
