//! The matrix of multiplication by a linear form in the quotient, as it acts on linear functionals.
//!
//! Many of its rows have one entry, and most often that is 1. The others are stored in panels of a few vectors' height,
//! each with just the columns that its rows have.

use poly_core::internal::{Field, Kernel, LONG_SUM, Lanes, Level, Parked, park_all, zip};
use poly_core::work;

use crate::block::GROUP;
use crate::quotient::{NormalForm, Quotient, QuotientImage};

#[derive(Debug)]
struct Panel {
    rows: Vec<u32>,
    columns: Vec<u32>,
}

/// Where the entries of the matrix are, for all primes.
#[derive(Debug)]
pub struct MatrixLayout {
    /// The variables of the form, with their coefficients.
    form: Vec<(usize, i64)>,
    /// A row and the one column in which it has 1.
    moves: Vec<(u32, u32)>,
    /// Likewise with another entry, or none.
    multiples: Vec<(u32, u32)>,
    panels: Vec<Panel>,
    height: usize,
    degree: usize,
}

impl MatrixLayout {
    /// For a form with one coefficient for each variable. Those that occur are prepared.
    pub fn new(quotient: &Quotient, form: &[i64], level: Level) -> Self {
        let form = Vec::from_iter(form.iter().copied().enumerate().filter(|term| term.1 != 0));
        let (mut moves, mut multiples, mut rows) = (Vec::new(), Vec::new(), Vec::new());
        for row in 0..quotient.degree() as u32 {
            match (&form[..], quotient.products[form[0].0][row as usize]) {
                ([(_, 1)], NormalForm::Standard(column)) => moves.push((row, column)),
                ([(_, 1)], NormalForm::Reduced(i)) => {
                    match quotient.supports[i as usize].columns[..] {
                        [] => multiples.push((row, 0)),
                        [column] => multiples.push((row, column)),
                        _ => rows.push(row),
                    }
                }
                _ => rows.push(row),
            }
        }
        let (height, mut seen) = (GROUP * level.width(), vec![false; quotient.degree()]);
        let panel = |rows: &[u32]| {
            for (&row, &(variable, _)) in itertools::iproduct!(rows, &form) {
                let columns = match &quotient.products[variable][row as usize] {
                    NormalForm::Standard(column) => std::slice::from_ref(column),
                    NormalForm::Reduced(i) => &quotient.supports[*i as usize].columns,
                };
                columns.iter().for_each(|&c| seen[c as usize] = true);
            }
            let columns = (0..).zip(&mut seen);
            let columns = columns.filter_map(|(c, seen)| std::mem::take(seen).then_some(c));
            Panel {
                rows: rows.to_vec(),
                columns: columns.collect(),
            }
        };
        Self {
            panels: rows.chunks(height).map(panel).collect(),
            form,
            moves,
            multiples,
            height,
            degree: quotient.degree(),
        }
    }

    /// The standard monomials whose rows are in panels, ascending.
    pub fn dense_rows(&self) -> Vec<usize> {
        Vec::from_iter(
            self.panels
                .iter()
                .flat_map(|p| &p.rows)
                .map(|&row| row as usize),
        )
    }

    /// The entries of the panels, zeros included.
    pub fn entries(&self) -> usize {
        self.height * self.panels.iter().map(|p| p.columns.len()).sum::<usize>()
    }
}

/// The matrix modulo one prime.
#[derive(Debug)]
pub struct Multiplication<'a> {
    layout: &'a MatrixLayout,
    field: &'a Field,
    /// Encoded: panel after panel, and in each column after column.
    entries: Parked,
    /// Encoded: the entry of each of the multiples.
    factors: Vec<u64>,
}

impl<'a> Multiplication<'a> {
    /// The entries of an algebra in a layout of its quotient.
    pub fn new(algebra: &QuotientImage<'a>, layout: &'a MatrixLayout) -> Self {
        let field = algebra.field;
        let mut entries = Parked::zeros(layout.entries());
        let (mut places, mut rest) = (vec![0; layout.degree], &mut entries[..]);
        let mut term = Vec::new();
        for panel in &layout.panels {
            let sum = (rest.split_off_mut(..layout.height * panel.columns.len()))
                .expect("the layout counts its entries");
            for (place, &column) in panel.columns.iter().enumerate() {
                places[column as usize] = place * layout.height;
            }
            for &(variable, coefficient) in &layout.form {
                term.clear();
                term.resize(sum.len(), 0);
                for (i, &row) in panel.rows.iter().enumerate() {
                    let terms = algebra.terms(algebra.quotient.products[variable][row as usize]);
                    terms.for_each(|(column, c)| term[places[column] + i] = c);
                }
                field.add_scaled_slice(sum, &term, field.encode(field.reduce(&coefficient.into())));
            }
        }
        let factor = |&(row, _): &(u32, u32)| {
            let mut terms =
                algebra.terms(algebra.quotient.products[layout.form[0].0][row as usize]);
            terms.next().map_or(0, |term| field.encode(term.1))
        };
        field.run(ParkInPlace(&mut entries));
        Self {
            layout,
            field,
            entries,
            factors: layout.multiples.iter().map(factor).collect(),
        }
    }

    /// The functional a ↦ l(ta), for a functional l and the form t.
    pub(crate) fn compose(&self, functional: &[u64]) -> Vec<u64> {
        self.field
            .run(KrylovOrbit(&[(1, self)], functional, 1, &[]))
            .0
    }

    /// For a combination t of forms and some standard monomials b, the values l(b tᵏ) for k below
    /// `count`.
    pub(crate) fn orbit(
        terms: &[(i64, &Self)],
        functional: &[u64],
        count: usize,
        watched: &[usize],
    ) -> Vec<Vec<u64>> {
        (terms[0]
            .1
            .field
            .run(KrylovOrbit(terms, functional, count, watched)))
        .1
    }

    #[inline(always)]
    fn apply<L: Lanes>(&self, lanes: L, from: &[u64], to: &mut [u64]) {
        for &(row, column) in &self.layout.moves {
            to[row as usize] = from[column as usize];
        }
        let (height, zero) = (GROUP * L::WIDTH, lanes.splat(0));
        let (mut entries, mut words) = (&self.entries[..], [0; GROUP * 8]);
        let multiples = self.layout.multiples.chunks(L::WIDTH);
        for (multiples, factors) in zip(multiples, self.factors.chunks(L::WIDTH)) {
            zip(multiples.iter(), words.iter_mut())
                .for_each(|(m, word)| *word = from[m.1 as usize]);
            lanes.park(
                lanes.mul(lanes.fetch(&words), lanes.load(factors)),
                &mut words,
            );
            zip(multiples.iter(), words.iter()).for_each(|(m, &word)| to[m.0 as usize] = word);
        }
        for panel in &self.layout.panels {
            let mut totals = [zero; GROUP];
            for columns in panel.columns.chunks(LONG_SUM - 1) {
                let mut sums = [lanes.product(zero, zero); GROUP];
                for (&column, entries) in zip(columns.iter(), entries.chunks_exact(height)) {
                    let value = lanes.fetch_runs(&from[column as usize..], L::WIDTH);
                    for (i, sum) in sums.iter_mut().enumerate() {
                        let entry = lanes.fetch(&entries[i * L::WIDTH..]);
                        *sum = lanes.add_product(*sum, value, entry);
                    }
                }
                entries = &entries[columns.len() * height..];
                for (total, sum) in zip(totals.iter_mut(), sums.into_iter()) {
                    *total = lanes.add(*total, lanes.reduce_long(sum));
                }
            }
            for (i, total) in totals.into_iter().enumerate() {
                lanes.park(total, &mut words[i * L::WIDTH..]);
            }
            for (&row, &word) in zip(panel.rows.iter(), words.iter()) {
                to[row as usize] = word;
            }
        }
    }
}

struct ParkInPlace<'a>(&'a mut [u64]);

impl Kernel for ParkInPlace<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        for words in self.0.chunks_exact_mut(L::WIDTH) {
            lanes.park(lanes.load(words), words);
        }
    }
}

/// Applies a combination of matrices to a functional some times. Gives the result, and some entries
/// before each time.
struct KrylovOrbit<'a>(
    &'a [(i64, &'a Multiplication<'a>)],
    &'a [u64],
    usize,
    &'a [usize],
);

impl Kernel for KrylovOrbit<'_> {
    type Output = (Vec<u64>, Vec<Vec<u64>>);

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Self::Output {
        let Self(terms, functional, count, watched) = self;
        let mut from = vec![0; functional.len().next_multiple_of(L::WIDTH)];
        let (mut to, mut term) = (from.clone(), from.clone());
        let factor = |(c, matrix): &(i64, &Multiplication)| {
            matrix.field.encode(matrix.field.reduce(&(*c).into()))
        };
        let factors = Vec::from_iter(terms.iter().map(factor));
        park_all(lanes, functional, &mut from);
        let mut lists = vec![vec![0; count.next_multiple_of(L::WIDTH)]; watched.len()];
        for k in 0..count {
            if k % 16 == 15 {
                work::checkpoint();
            }
            zip(lists.iter_mut(), watched.iter()).for_each(|(list, &i)| list[k] = from[i]);
            if let [(1, matrix)] = terms {
                matrix.apply(lanes, &from, &mut to);
            } else {
                to.fill(0);
                for ((_, matrix), &factor) in zip(terms.iter(), factors.iter()) {
                    matrix.apply(lanes, &from, &mut term);
                    for (sum, words) in
                        zip(to.chunks_exact_mut(L::WIDTH), term.chunks_exact(L::WIDTH))
                    {
                        let scaled = lanes.mul(lanes.fetch(words), lanes.splat(factor));
                        lanes.park(lanes.add(lanes.fetch(sum), scaled), sum);
                    }
                }
            }
            std::mem::swap(&mut from, &mut to);
        }
        for list in lists.iter_mut().chain([&mut from]) {
            for words in list.chunks_exact_mut(L::WIDTH) {
                lanes.store(lanes.fetch(words), words);
            }
        }
        lists.iter_mut().for_each(|list| list.truncate(count));
        from.truncate(functional.len());
        (from, lists)
    }
}
