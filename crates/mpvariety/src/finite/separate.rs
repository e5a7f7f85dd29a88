//! From a quotient algebra modulo a prime to its points and their multiplicities, through a linear
//! form t that separates them. This is Rouillier's rational univariate representation.
//!
//! For a linear functional l, the series Σ l(a tᵏ)/Tᵏ⁺¹ is a fraction whose poles are values of t. At
//! such a pole, the quotient of the series for a = x by that for a = 1 is the coordinate x, if l is
//! the trace, or if t generates the algebra and l is random.

use std::sync::OnceLock;

use mptd_groebner::internal::{MatrixLayout, Multiplication, Quotient, QuotientImage};
use poly_core::internal::{Field, ModPoly};
use poly_core::work;

use super::points::{Points, characteristic};

/// The points of each multiplicity, ascending.
pub(crate) type Classes<'a> = Vec<(u64, Points<'a>)>;

/// How the points are found modulo each prime.
#[derive(Debug)]
pub(super) struct Separation {
    /// The coefficients of t.
    pub form: Vec<i64>,
    /// Those of all variables come first, if the trace is needed.
    layouts: Vec<MatrixLayout>,
    /// t as a combination of the layouts.
    terms: Vec<(i64, usize)>,
    /// Otherwise t generates the algebra.
    by_trace: bool,
    /// Standard monomials whose sequences make up for the length of that of 1.
    further: Vec<usize>,
    /// The length that those sequences need, once the first prime has shown it.
    length: OnceLock<usize>,
}

/// One more sequence pays for so many dense rows of the matrix, up to a number.
const ROWS_PER_SEQUENCE: usize = 20;
const MOST_SEQUENCES: usize = 8;

fn unit(index: usize, len: usize) -> Vec<i64> {
    Vec::from_iter((0..len).map(|i| i64::from(i == index)))
}

impl Separation {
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

    /// A given form. Unless it goes `by_trace`, it must generate the algebra.
    pub fn new(quotient: &mut Quotient, form: Vec<i64>, by_trace: bool, field: &Field) -> Self {
        let count = form.len();
        let variables = Vec::from_iter((0..count).filter(|&i| by_trace || form[i] != 0));
        quotient.prepare(variables.iter().copied());
        let layout = |form: &[i64]| MatrixLayout::new(quotient, form, field.level());
        let mut layouts = Vec::from_iter(variables.iter().map(|&i| layout(&unit(i, count))));
        let terms = variables
            .iter()
            .enumerate()
            .map(|(place, &i)| (form[i], place));
        let mut terms = Vec::from_iter(terms.filter(|term| term.0 != 0));
        // The sum of dense matrices is smaller than they are together, and that of sparse ones greater.
        let apart = terms
            .iter()
            .map(|term| layouts[term.1].entries() + 16 * quotient.degree());
        if let Some(sum) = (terms.len() > 1).then(|| layout(&form))
            && sum.entries() < apart.sum::<usize>()
        {
            layouts.truncate(if by_trace { count } else { 0 });
            terms = vec![(1, layouts.len())];
            layouts.push(sum);
        }
        let entries: usize = terms.iter().map(|term| layouts[term.1].entries()).sum();
        let sequences = (entries / quotient.degree() / ROWS_PER_SEQUENCE).clamp(1, MOST_SEQUENCES);
        let rows = layouts[terms[0].1].dense_rows();
        let spaced = rows.iter().rev().step_by(rows.len() / sequences + 1);
        let separation = Self {
            further: spaced.take(sequences - 1).copied().collect(),
            length: OnceLock::new(),
            layouts,
            terms,
            by_trace,
            form,
        };
        work::reserve((quotient.bytes(1) + separation.bytes()) as u64);
        separation
    }

    /// The memory of the matrices for one prime.
    pub fn bytes(&self) -> usize {
        8 * self
            .layouts
            .iter()
            .map(MatrixLayout::entries)
            .sum::<usize>()
    }

    /// A rough cost of [`classes`](Self::classes).
    pub fn nanos(&self, degree: usize) -> u64 {
        (degree * (self.bytes() / 80 + 2 * degree + 200 * self.form.len())) as u64
    }

    /// `None` if t does not do for this algebra what it was chosen for.
    pub fn classes<'a>(&self, algebra: &QuotientImage, field: &'a Field) -> Option<Classes<'a>> {
        let (parts, numerators, denominator) = self.fractions(algebra, field)?;
        let class = |(part, multiplicity): (ModPoly, usize)| {
            let points = Points::new(part, &numerators, &denominator, field)?;
            Some((multiplicity as u64, points))
        };
        parts.into_iter().map(class).collect()
    }

    /// The squarefree decomposition of the characteristic polynomial of t, and the coordinates at its
    /// roots as fractions.
    fn fractions(&self, algebra: &QuotientImage, field: &Field) -> Option<PointFractions> {
        let degree = algebra.quotient.degree();
        let matrices = Vec::from_iter(self.layouts.iter().map(|l| Multiplication::new(algebra, l)));
        let form = Vec::from_iter(self.terms.iter().map(|&(c, place)| (c, &matrices[place])));
        let (parts, poles, [own, coordinates]) = if self.by_trace {
            let trace = algebra.trace_form(&matrices);
            let sequences = algebra.sequences(&form, &trace, degree + 1, &[]);
            let parts = characteristic(&sequences[0][0], field).squarefree(field);
            let poles = product_of(&parts, field);
            (parts, poles, sequences)
        } else {
            let mut rng = fastrand::Rng::with_seed(field.prime());
            let functional = Vec::from_iter((0..degree).map(|_| rng.u64(..field.prime())));
            let length = self
                .length
                .get()
                .map_or(2 * degree, |&length| length.max(degree));
            let sequences = algebra.sequences(&form, &functional, length, &self.further);
            let (minimal, length) = berlekamp_massey(&sequences[0], field);
            (minimal.len() == degree + 1).then_some(())?;
            self.length.get_or_init(|| length);
            (minimal.squarefree(field), minimal, sequences)
        };
        let count = poles.len() - 1;
        let numerator = |sequence: &Vec<u64>| {
            let series = Vec::from_iter(sequence[..count].iter().rev().copied());
            ModPoly::new(field.product(poles.coeffs(), &series, count..2 * count))
        };
        Some((
            parts,
            coordinates.iter().map(numerator).collect(),
            numerator(&own[0]),
        ))
    }
}

type PointFractions = (Vec<(ModPoly, usize)>, Vec<ModPoly>, ModPoly);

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
        // At most one coefficient for each pair of points falls short. Where the variables can be
        // permuted, those that others have are among them.
        let least = form
            .iter()
            .max()
            .map(|greatest| greatest + i64::from(*greatest > 1));
        let mut sizes = std::iter::successors(least, |c| {
            Some(c + 1 + if *c < 1 << 32 { c / 4 } else { 0 })
        });
        while reached < most
            && let Some(size) = sizes.next()
        {
            form[next] = size;
            reached = distinct(&form);
        }
    }
    form
}

/// The monic polynomial of least degree whose recurrence gives some sequences of one length, by Feng
/// and Tzeng's form of Berlekamp and Massey's algorithm. Also how many of their terms it took.
pub(super) fn berlekamp_massey(sequences: &[Vec<u64>], field: &Field) -> (ModPoly, usize) {
    let backwards = Vec::from_iter(
        sequences
            .iter()
            .map(|s| Vec::from_iter(s.iter().rev().copied())),
    );
    let (length, mut needed) = (sequences[0].len(), 0);
    // The connection polynomial has one term more than the order of its recurrence. Each sequence
    // keeps the last one whose order it raised, with the number of terms then and -1 over the error.
    let mut current = vec![1];
    let mut earlier = vec![(vec![0], 0, 0); sequences.len()];
    for terms in 1..=length {
        work::checkpoint();
        for (sequence, (before, then, scale)) in backwards.iter().zip(&mut earlier) {
            let error = match terms < current.len() {
                true => 0,
                false => field.inner_product(&current, &sequence[length - terms..]),
            };
            if error == 0 {
                continue;
            }
            let (gap, factor) = (terms - *then, field.mul(error, *scale));
            let old = (gap + before.len() > current.len()).then(|| current.clone());
            current.resize(current.len().max(gap + before.len()), 0);
            field.add_scaled_slice(&mut current[gap..], before, factor);
            if let Some(old) = old {
                (*before, *then, *scale) = (old, terms, field.neg(field.inv(error)));
            }
            needed = terms;
        }
    }
    current.reverse();
    (ModPoly::new(current), needed)
}
