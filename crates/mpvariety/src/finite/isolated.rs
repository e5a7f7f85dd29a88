//! The isolated points of a system modulo a prime, whatever else solves it.
//!
//! In the quotient ring, let H be the largest ideal of finite dimension. Its members vanish on every
//! larger component, and it holds the local ring of each isolated point. So the condition g ≠ 0, for a
//! random g in H, leaves exactly those points. Linear algebra finds H, since the leading monomials of
//! its members span an ideal of finite dimension too, which bounds their degree.

use std::collections::HashMap;

use itertools::Itertools;
use mptd_groebner::Basis;
use mptd_groebner::internal::{Quotient, Run};
use poly_core::internal::Field;
use poly_core::{MultiPoly, work};

use super::Proof;
use super::attempt::{Attempt, Solved, require_room};
use super::exact::Chain;
use super::lift::Source;
use super::separate::{Classes, Separation};
use crate::family::Beside;

type Exponents = Vec<u32>;

/// The rough cost of the points modulo one prime.
const NANOS: u64 = 1_000_000;

impl Attempt<'_> {
    /// As [`run`](Self::run), for the isolated points of a system that has larger components too.
    pub fn beside(&self, beside: Beside) -> Result<Option<Solved>, usize> {
        let solved = if beside.is_finite {
            self.run()?
        } else {
            self.isolated()
        };
        Ok(solved.map(|solved| {
            let count: usize = solved.chains.iter().map(Chain::count).sum();
            let is_whole = beside.isolated == Some(count as u64);
            let proof = if is_whole {
                beside.proof
            } else {
                Proof::Probable
            };
            Solved { proof, ..solved }
        }))
    }

    fn isolated(&self) -> Option<Solved> {
        let points = |field: &Field, form: Option<&[i64]>, place: usize| {
            let (equations, unknowns) = (self.equations, self.unknowns);
            let (form, classes) = isolated_points(equations, unknowns, self.listed, form, field)?;
            Some((self.image(&classes, &form, place)?, form))
        };
        let (first, form) = points(&Field::new(self.draw.first), None, 0)?;
        let source = Source {
            draw: self.draw,
            first,
            width: 1,
            nanos: NANOS,
            images: &|place, primes| {
                vec![points(&Field::new(primes[0]), Some(&form), place).map(|found| found.0)]
            },
        };
        Some(Solved {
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
        let basis = run.into_basis();
        let Some(condition) = torsion(&basis, unknowns, field) else {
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
    let (trace, mut classes) = Trace::of(run, listed, form, field)?;
    for (_, points) in &mut classes {
        points.coordinates.truncate(unknowns);
    }
    Some((trace.separation.form[..unknowns].to_vec(), classes))
}

/// The way from a finite system to its points, which serves for others with the same terms.
pub(crate) struct Trace {
    quotient: Quotient,
    separation: Separation,
}

impl Trace {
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

    fn of<'a>(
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

fn times(monomial: &[u32], variable: usize) -> Exponents {
    let mut product = monomial.to_vec();
    product[variable] += 1;
    product
}

fn is_standard(monomial: &[u32], leads: &[Exponents]) -> bool {
    let divides = |lead: &Exponents| lead.iter().zip(monomial).all(|(a, b)| a <= b);
    !leads.iter().any(divides)
}

/// The standard monomials of the next degree.
fn next_degree(monomials: &[Exponents], leads: &[Exponents]) -> Vec<Exponents> {
    work::checkpoint();
    work::reserve((monomials.len() * leads[0].len() * (32 + 4 * leads[0].len())) as u64);
    let products = monomials.iter().flat_map(|m| {
        let last = m.iter().rposition(|&e| e > 0).unwrap_or(0);
        (last..m.len()).map(|i| times(m, i))
    });
    products.filter(|m| is_standard(m, leads)).collect()
}

/// The greatest degree of a standard monomial that no variable leaves standard.
fn socle_degree(leads: &[Exponents], unknowns: usize) -> Option<usize> {
    let corner = (0..unknowns).map(|i| leads.iter().map(|lead| lead[i]).max().filter(|&e| e > 0));
    let corner: Exponents = corner.collect::<Option<_>>()?;
    let (mut monomials, mut found) = (vec![vec![0; unknowns]], None);
    for degree in 0.. {
        let is_socle = |m: &Exponents| (0..unknowns).all(|i| !is_standard(&times(m, i), leads));
        found = found.max(monomials.iter().any(is_socle).then_some(degree));
        monomials = next_degree(&monomials, leads);
        monomials.retain(|m| m.iter().zip(&corner).all(|(e, most)| e < most));
        if monomials.is_empty() {
            break;
        }
    }
    found
}

/// A random member of H, unless that is zero. H is the largest space of low degree that a random linear
/// form maps into itself.
fn torsion(basis: &Basis, unknowns: usize, field: &Field) -> Option<MultiPoly> {
    let leads = basis.leading_monomials();
    let mut degrees = vec![vec![vec![0; unknowns]]];
    for degree in 0..=socle_degree(leads, unknowns)? {
        degrees.push(next_degree(&degrees[degree], leads));
    }
    let standard = degrees.concat();
    let low = standard.len() - degrees.last()?.len();
    work::reserve((8 * (unknowns + 2) * low * standard.len()) as u64);
    let mut forms = NormalForms {
        basis,
        field,
        standard: &standard,
        places: standard.iter().cloned().zip(0..).collect(),
        known: HashMap::new(),
    };
    let mut rng = fastrand::Rng::with_seed(field.prime());
    let form = Vec::from_iter((0..unknowns).map(|_| rng.u64(1..field.prime())));
    let mut rows = vec![vec![0; standard.len()]; low];
    for (row, monomial) in rows.iter_mut().zip(&standard) {
        (0..unknowns).for_each(|i| forms.add(row, times(monomial, i), form[i]));
    }

    // The functionals that vanish on H: the coefficients of high degree, after any number of products.
    let column = |j: usize| Vec::from_iter(rows.iter().map(|row| row[j]));
    let mut waiting = Vec::from_iter((low..standard.len()).map(column));
    let mut echelon: Vec<(usize, Vec<u64>)> = Vec::new();
    while let Some(mut functional) = waiting.pop() {
        work::checkpoint();
        for (pivot, other) in &echelon {
            if let c @ 1.. = functional[*pivot] {
                field.add_scaled_slice(&mut functional, other, field.neg(c));
            }
        }
        if let Some(pivot) = functional.iter().rposition(|&c| c != 0) {
            let scale = field.inv(functional[pivot]);
            field.scale_slice(&mut functional, scale);
            waiting.push(
                rows.iter()
                    .map(|row| field.inner_product(row, &functional))
                    .collect(),
            );
            echelon.push((pivot, functional));
        }
    }
    let mut member = Vec::from_iter((0..low).map(|_| rng.u64(1..field.prime())));
    for (pivot, functional) in echelon.iter().rev() {
        member[*pivot] = field.sub(member[*pivot], field.inner_product(functional, &member));
    }
    let terms = standard.iter().zip(member).map(|(m, c)| (m, c.into()));
    Some(MultiPoly::from_terms(terms)).filter(|member| !member.is_zero())
}

/// Normal forms of a variable times a standard monomial, as coefficients of the standard monomials.
struct NormalForms<'a> {
    basis: &'a Basis,
    field: &'a Field,
    standard: &'a [Exponents],
    places: HashMap<Exponents, usize>,
    known: HashMap<Exponents, Vec<u64>>,
}

impl NormalForms<'_> {
    /// Adds a multiple of a normal form to `sum`.
    fn add(&mut self, sum: &mut [u64], monomial: Exponents, c: u64) {
        if let Some(&place) = self.places.get(&monomial) {
            sum[place] = self.field.add(sum[place], c);
            return;
        }
        if !self.known.contains_key(&monomial) {
            let form = self.compute(&monomial);
            self.known.insert(monomial.clone(), form);
        }
        self.field.add_scaled_slice(sum, &self.known[&monomial], c);
    }

    /// A monomial leads a polynomial of the basis, or is a variable times one that is not standard.
    fn compute(&mut self, monomial: &[u32]) -> Vec<u64> {
        work::checkpoint();
        let (leads, mut form) = (self.basis.leading_monomials(), vec![0; self.standard.len()]);
        if let Some((i, _)) = leads.iter().find_position(|lead| *lead == monomial) {
            for (exponents, c) in self.basis.polynomials()[i].terms() {
                let mut exponents = exponents.to_vec();
                exponents.resize(monomial.len(), 0);
                if let Some(&place) = self.places.get(&exponents) {
                    form[place] = self.field.neg(self.field.reduce(c));
                }
            }
            return form;
        }
        let quotient = |i: usize| {
            let mut quotient = monomial.to_vec();
            quotient[i] = quotient[i].checked_sub(1)?;
            (!self.places.contains_key(&quotient)).then_some((i, quotient))
        };
        let (variable, quotient) = (0..monomial.len())
            .find_map(quotient)
            .expect("it is no lead");
        let mut lower = form.clone();
        self.add(&mut lower, quotient, 1);
        for (standard, &c) in self.standard.iter().zip(&lower).filter(|term| *term.1 != 0) {
            self.add(&mut form, times(standard, variable), c);
        }
        form
    }
}
