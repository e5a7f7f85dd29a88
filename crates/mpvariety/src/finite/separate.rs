//! From a quotient algebra modulo a prime to its points and their multiplicities, through a linear
//! form t that separates them. This is Rouillier's rational univariate representation.
//!
//! For a linear functional l, the series Σ l(a tᵏ)/Tᵏ⁺¹ is a fraction whose poles are values of t. At
//! such a pole, the quotient of the series for a = x by that for a = 1 is the coordinate x, if l is
//! the trace, or if t generates the algebra and l is random.

use mptd_groebner::internal::{Algebra, Layout, Quotient};
use poly_core::internal::{Field, ModPoly};
use poly_core::work;

use super::points::{Points, characteristic};

/// The points of each multiplicity, ascending.
pub(super) type Classes<'a> = Vec<(u64, Points<'a>)>;

/// How the points are found modulo each prime.
#[derive(Debug)]
pub(super) struct Separation {
    /// The coefficients of t.
    pub form: Vec<i64>,
    layout: Layout,
    /// Those of the variables, where the trace is needed. Otherwise t generates the algebra.
    variables: Vec<Layout>,
}

fn unit(index: usize, len: usize) -> Vec<i64> {
    Vec::from_iter((0..len).map(|i| i64::from(i == index)))
}

impl Separation {
    /// The least variable as t. It needs the fewest normal forms, and generates most algebras.
    pub fn by_least_variable(quotient: &mut Quotient, field: &Field) -> Self {
        Self::new(quotient, unit(0, quotient.variables()), false, field)
    }

    /// A short form that separates the points modulo the prime of the quotient. The first `count`
    /// variables determine the others.
    pub fn search(quotient: &mut Quotient, count: usize, field: &Field) -> Option<Self> {
        let mut rng = fastrand::Rng::with_seed(field.prime());
        let random = Vec::from_iter((0..quotient.variables()).map(|_| rng.i64(1..1 << 48)));
        let trial = Self::new(quotient, random, true, field);
        let (eliminant, numerators, denominator) = trial.fractions(&quotient.algebra(), field)?;
        let distinct = product_of(&eliminant, field);
        let points = Points::new(distinct, &numerators[..count], &denominator, field)?;
        let (mut form, is_reduced) = (short_form(&points), points.count() == quotient.degree());
        form.resize(quotient.variables(), 0);
        if is_reduced {
            quotient.forget();
        }
        Some(Self::new(quotient, form, !is_reduced, field))
    }

    fn new(quotient: &mut Quotient, form: Vec<i64>, by_trace: bool, field: &Field) -> Self {
        let count = form.len();
        quotient.prepare((0..count).filter(|&i| by_trace || form[i] != 0));
        let layout = |form: &[i64]| Layout::new(quotient, form, field.level());
        let variables = (0..if by_trace { count } else { 0 }).map(|i| layout(&unit(i, count)));
        let separation = Self {
            layout: layout(&form),
            variables: variables.collect(),
            form,
        };
        work::reserve((quotient.bytes(1) + separation.bytes()) as u64);
        separation
    }

    /// The memory of the matrices for one prime.
    pub fn bytes(&self) -> usize {
        8 * (self.layout.entries() + self.variables.iter().map(Layout::entries).sum::<usize>())
    }

    /// A rough cost of [`classes`](Self::classes).
    pub fn nanos(&self, degree: usize) -> u64 {
        (degree * (self.layout.entries() / 8 + 200 * self.form.len())) as u64
    }

    /// `None` if t does not do for this algebra what it was chosen for.
    pub fn classes<'a>(&self, algebra: &Algebra, field: &'a Field) -> Option<Classes<'a>> {
        let (parts, numerators, denominator) = self.fractions(algebra, field)?;
        let class = |(part, multiplicity): (ModPoly, usize)| {
            let points = Points::new(part, &numerators, &denominator, field)?;
            Some((multiplicity as u64, points))
        };
        parts.into_iter().map(class).collect()
    }

    /// The squarefree decomposition of the characteristic polynomial of t, and the coordinates at its
    /// roots as fractions.
    fn fractions(&self, algebra: &Algebra, field: &Field) -> Option<Fractions> {
        let degree = algebra.quotient.degree();
        let (parts, poles, ones, coordinates) = if self.variables.is_empty() {
            let mut rng = fastrand::Rng::with_seed(field.prime());
            let functional = Vec::from_iter((0..degree).map(|_| rng.u64(..field.prime())));
            let (ones, coordinates) = algebra.sequences(&self.layout, &functional, 2 * degree);
            let minimal = berlekamp_massey(&ones, field);
            (minimal.len() == degree + 1).then_some(())?;
            (minimal.squarefree(field), minimal, ones, coordinates)
        } else {
            let trace = algebra.trace_form(&self.variables);
            let (ones, coordinates) = algebra.sequences(&self.layout, &trace, degree + 1);
            let parts = characteristic(&ones, field).squarefree(field);
            let poles = product_of(&parts, field);
            (parts, poles, ones, coordinates)
        };
        let count = poles.len() - 1;
        let numerator = |sequence: &Vec<u64>| {
            let series = Vec::from_iter(sequence[..count].iter().rev().copied());
            ModPoly::new(field.product(poles.coeffs(), &series, count..2 * count))
        };
        Some((
            parts,
            coordinates.iter().map(numerator).collect(),
            numerator(&ones),
        ))
    }
}

type Fractions = (Vec<(ModPoly, usize)>, Vec<ModPoly>, ModPoly);

fn product_of(parts: &[(ModPoly, usize)], field: &Field) -> ModPoly {
    (parts.iter()).fold(ModPoly::one(), |product, part| product.mul(&part.0, field))
}

/// One variable if that separates the points. Otherwise each variable that tells more of them apart
/// joins the form, with a small coefficient.
fn short_form(points: &Points) -> Vec<i64> {
    let (field, count) = (points.field, points.coordinates.len());
    let distinct = |form: &[i64]| {
        let residues = Vec::from_iter(form.iter().map(|&c| field.reduce(&c.into())));
        points.distinct(&points.form(&residues))
    };
    let mut singles = (0..count).map(|i| unit(i, count));
    if let Some(form) = singles.find(|form| distinct(form) == points.count()) {
        return form;
    }
    let mut form = unit(0, count);
    let mut reached = distinct(&form);
    for next in 1..count {
        let most = match reached == points.count() {
            true => break,
            false => points.distinct(&points.random_form(next + 1)),
        };
        // At most one coefficient for each pair of points falls short.
        let mut sizes = std::iter::successors(Some(1i64), |c| c.checked_add(1 + c / 4));
        while reached < most
            && let Some(size) = sizes.next()
        {
            form[next] = size;
            reached = distinct(&form);
        }
    }
    form
}

/// The monic polynomial of least degree whose recurrence gives the sequence.
fn berlekamp_massey(sequence: &[u64], field: &Field) -> ModPoly {
    let backwards = Vec::from_iter(sequence.iter().rev().copied());
    // The connection polynomial, and that before its degree last rose, with its place and discrepancy.
    let (mut current, mut earlier) = (vec![1], vec![1]);
    let (mut gap, mut scale) = (1, field.neg(1));
    for i in 0..sequence.len() {
        let discrepancy = field.inner_product(&current, &backwards[sequence.len() - 1 - i..]);
        if discrepancy == 0 {
            gap += 1;
            continue;
        }
        let before = (2 * (current.len() - 1) <= i).then(|| current.clone());
        current.resize(current.len().max(gap + earlier.len()), 0);
        field.add_scaled_slice(&mut current[gap..], &earlier, field.mul(discrepancy, scale));
        gap += 1;
        if let Some(before) = before {
            (earlier, gap, scale) = (before, 1, field.neg(field.inv(discrepancy)));
        }
    }
    current.reverse();
    ModPoly::new(current)
}
