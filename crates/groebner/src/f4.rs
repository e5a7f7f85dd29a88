//! Faugère's F4 modulo one prime, with the normal strategy. It records the steps that gave new
//! elements, which is Traverso's trace.

use std::collections::HashMap;

use itertools::Itertools;
use poly_core::internal::Field;
use poly_core::work::{self, Phase};
use poly_core::{Integer, MultiPoly};

use crate::block::{Block, SparseRow};
use crate::echelon::{echelon, remainders};
use crate::monomials::{MonomialId, Monomials, ONE};
use crate::pairs::Pairs;
use crate::symbolic::{Matrix, MatrixBuilder, Multiple, Submatrix};

/// A polynomial of a run. All but the equations have the leading coefficient -1, so their tails are
/// what their leading monomials equal.
#[derive(Debug)]
pub(crate) struct Element {
    /// Where its coefficients start in the store.
    pub start: u32,
    /// Descending.
    pub monomials: Vec<MonomialId>,
}

impl Element {
    pub fn lead(&self) -> MonomialId {
        self.monomials[0]
    }
}

/// One elimination of a trace.
#[derive(Debug)]
pub(crate) struct TraceStep {
    pub block: Block,
    /// Whether the rows go to reduced echelon form, where row i has its pivot in free column i.
    /// Otherwise each is the tail of an element.
    pub echelon: bool,
    /// The tail that each row gives, on free columns. Its other entries are 0, pivots aside.
    pub tails: Vec<SparseRow>,
}

/// The steps and the elements that one degree gave.
#[derive(Debug)]
pub(crate) struct Round {
    pub degree: usize,
    /// The number of steps, up to and with this round.
    pub steps: usize,
    pub leads: Vec<MonomialId>,
}

/// A finished run of F4: the reduced basis modulo one prime, and the trace that led to it.
#[derive(Debug)]
pub struct Run {
    pub(crate) field: Field,
    pub(crate) table: Monomials,
    /// The coefficients of the equations, which come first among the elements.
    pub(crate) integers: Vec<Integer>,
    /// For each, the place of its term among those of all equations, in their own order.
    pub(crate) sources: Vec<usize>,
    pub(crate) elements: Vec<Element>,
    /// The encoded coefficients of all elements.
    pub(crate) store: Vec<u64>,
    pub(crate) steps: Vec<TraceStep>,
    pub(crate) rounds: Vec<Round>,
    pub(crate) pairs: Pairs,
    /// Elements whose tails are reduced, by their leading monomials.
    pub(crate) normal_forms: HashMap<MonomialId, usize>,
}

impl Run {
    /// Runs F4 on equations in the first `variables` variables. Call it inside [`work::within`].
    pub fn new(equations: &[MultiPoly], variables: usize, field: Field) -> Self {
        let mut run = Self {
            field,
            table: Monomials::new(variables),
            integers: Vec::new(),
            sources: Vec::new(),
            elements: Vec::new(),
            store: Vec::new(),
            steps: Vec::new(),
            rounds: Vec::new(),
            pairs: Pairs::default(),
            normal_forms: HashMap::new(),
        };
        for equation in equations.iter().filter(|f| !f.is_zero()) {
            run.read(equation);
        }
        let mut waiting = Vec::from_iter(0..run.elements.len());
        let phase = Phase::start("Gröbner basis", None);
        while !run.is_unit() {
            let degree_of = |i: &usize| run.table.degree(run.elements[*i].lead());
            let degrees = waiting.iter().map(degree_of);
            let Some(degree) = degrees.chain(run.pairs.least_degree(&run.table)).min() else {
                break;
            };
            let due = Vec::from_iter(waiting.extract_if(.., |i| degree_of(i) == degree));
            run.round(degree, &due);
            phase.step();
        }
        run.interreduce();
        run
    }

    /// An equation keeps the terms that vanish modulo this prime, for the sake of other primes.
    fn read(&mut self, equation: &MultiPoly) {
        let places = equation.terms().zip(self.integers.len()..);
        let mut terms = Vec::from_iter(places.map(|((e, c), i)| (self.table.insert(e), c, i)));
        terms.sort_unstable_by(|a, b| self.table.cmp(b.0, a.0));
        self.integers
            .extend(terms.iter().map(|term| term.1.clone()));
        self.sources.extend(terms.iter().map(|term| term.2));
        let residues = Vec::from_iter(terms.iter().map(|term| self.field.reduce(term.1)));
        self.push(terms.iter().map(|term| term.0).collect(), &residues);
    }

    fn push(&mut self, monomials: Vec<MonomialId>, coefficients: &[u64]) -> usize {
        let start = self.store.len();
        if u32::try_from(start + coefficients.len()).is_err() {
            work::reserve(u64::MAX);
        }
        self.store.extend_from_slice(coefficients);
        (self.field).scale_slice(&mut self.store[start..], self.field.radix());
        let start = start.try_into().expect("the memory limit comes first");
        self.elements.push(Element { start, monomials });
        self.elements.len() - 1
    }

    fn is_unit(&self) -> bool {
        self.pairs.leads.iter().any(|lead| lead.monomial == ONE)
    }

    /// The memory that the run holds, its table of monomials aside.
    pub(crate) fn bytes(&self) -> usize {
        let steps = self.steps.iter().map(|step| step.block.bytes());
        8 * self.store.capacity() + 8 * self.store.len() + self.pairs.bytes() + steps.sum::<usize>()
    }

    /// Reduces the equations and the S-polynomials of one degree, and takes in what is left.
    fn round(&mut self, degree: usize, equations: &[usize]) {
        let matrix = self.preprocess(degree, equations);
        let (first, mut places) = (self.elements.len(), vec![0; matrix.monomials.len()]);
        for part in matrix.parts(&self.table) {
            let (block, free) = matrix.block(&part, &part.rows, &[], &mut places);
            let dense = 8 * free.len() * (free.len().min(part.rows.len()) + 128);
            work::reserve((self.bytes() + 2 * block.bytes() + 2 * dense) as u64);
            let (echelon, sources) = echelon(&block, &self.store, &self.field);
            drop(block);
            if echelon.rows.is_empty() {
                continue;
            }
            let useful = Vec::from_iter(sources.iter().map(|&i| part.rows[i]));
            let pivots = Vec::from_iter(echelon.pivots.iter().map(|&i| free[i]));
            let (block, _) = matrix.block(&part, &useful, &pivots, &mut places);
            let mut tails = Vec::new();
            for (mut row, pivot) in echelon.rows.into_iter().zip(echelon.pivots) {
                row[pivot] = 0;
                let lead = matrix.monomials[free[pivot] as usize];
                let mut tail = self.take_in(lead, &row, &free, &matrix);
                let place = |&i: &u32| places[free[i as usize] as usize] - block.heads.len() as u32;
                tail.columns = tail.columns.iter().map(place).collect();
                tails.push(tail);
            }
            self.steps.push(TraceStep {
                block,
                echelon: true,
                tails,
            });
        }
        // Where the degree falls, one new leading monomial may divide another, which must come first.
        let mut new = Vec::from_iter((first..self.elements.len()).map(|i| (i, self.lead(i))));
        new.sort_unstable_by(|a, b| self.table.cmp(b.1, a.1));
        for &(element, lead) in &new {
            work::checkpoint();
            self.pairs.insert(element, lead, &mut self.table);
        }
        self.rounds.push(Round {
            degree,
            steps: self.steps.len(),
            leads: new.iter().map(|new| new.1).collect(),
        });
    }

    fn lead(&self, element: usize) -> MonomialId {
        self.elements[element].lead()
    }

    fn preprocess(&mut self, degree: usize, equations: &[usize]) -> Matrix {
        let pairs = self.pairs.take(degree, &self.table);
        let length = |element: usize| self.elements[element].monomials.len();
        let halves = pairs.iter().flat_map(|pair| {
            (pair.of).map(|lead| (pair.lcm, length(lead.element), lead.element, lead.monomial))
        });
        let halves = Vec::from_iter(halves.sorted_unstable().dedup());
        let bytes = self.bytes();
        let mut builder = MatrixBuilder::new(&mut self.table, &self.elements, bytes);
        for sharing in halves.chunk_by(|a, b| a.0 == b.0) {
            for (i, &(lcm, _, element, lead)) in sharing.iter().enumerate() {
                let multiple = (builder.table.quotient(lcm, lead), element);
                match i {
                    0 => builder.reducer(lcm, multiple),
                    _ => builder.row(multiple, 0),
                }
            }
        }
        equations.iter().for_each(|&i| builder.row((ONE, i), 0));
        builder.close(|monomial, table| by_basis(&self.pairs, monomial, table))
    }

    /// Makes an element of a leading monomial and a dense tail on some columns of a matrix. Returns
    /// where the tail is in the store, and which of those columns it has.
    fn take_in(
        &mut self,
        lead: MonomialId,
        row: &[u64],
        free: &[u32],
        matrix: &Matrix,
    ) -> SparseRow {
        let columns = Vec::from_iter((0..row.len() as u32).filter(|&i| row[i as usize] != 0));
        let monomial = |&i: &u32| matrix.monomials[free[i as usize] as usize];
        let monomials = [lead].into_iter().chain(columns.iter().map(monomial));
        let tail = columns.iter().map(|&i| row[i as usize]);
        let coefficients = Vec::from_iter([self.field.neg(1)].into_iter().chain(tail));
        let element = self.push(monomials.collect(), &coefficients);
        let start = self.elements[element].start + 1;
        SparseRow { start, columns }
    }

    /// Reduces the tails of the minimal basis, and sorts it.
    fn interreduce(&mut self) {
        let (mut is_standard, mut stale) = (vec![None; self.table.len()], Vec::new());
        for lead in &self.pairs.leads {
            let mut tail = self.elements[lead.element].monomials[1..].iter();
            if tail.all(|&m| *is_standard[m as usize].get_or_insert_with(|| self.is_standard(m))) {
                self.normal_forms.insert(lead.monomial, lead.element);
            } else {
                stale.push((ONE, lead.element));
            }
        }
        self.reduce_tails(&stale);
        for lead in &mut self.pairs.leads {
            lead.element = self.normal_forms[&lead.monomial];
        }
        (self.pairs.leads).sort_unstable_by(|a, b| self.table.cmp(a.monomial, b.monomial));
    }

    pub(crate) fn is_standard(&self, monomial: MonomialId) -> bool {
        self.pairs.divisors(monomial, &self.table).next().is_none()
    }

    /// Finds the normal forms of the leading monomials of some multiples.
    pub(crate) fn reduce_tails(&mut self, multiples: &[Multiple]) {
        let (bytes, variables) = (self.bytes(), self.table.variables());
        let variables = Vec::from_iter((0..variables).map(|i| self.table.variable(i)));
        let mut builder = MatrixBuilder::new(&mut self.table, &self.elements, bytes);
        multiples.iter().for_each(|&m| builder.row(m, 1));
        // The nearer a known normal form is to a monomial, the fewer other reducers it draws in.
        let matrix = builder.close(|monomial, table| {
            if let Some(&element) = self.normal_forms.get(&monomial) {
                return Some((ONE, element));
            }
            let far = by_basis(&self.pairs, monomial, table)?;
            let near = Vec::from_iter(table.support(monomial))
                .into_iter()
                .find_map(|i| {
                    let below = table.quotient(monomial, variables[i]);
                    Some((variables[i], *self.normal_forms.get(&below)?))
                });
            near.or(Some(far))
        });
        let mut places = vec![0; matrix.monomials.len()];
        let mut parts = matrix.parts(&self.table);
        let empty = (0..multiples.len()).filter(|&i| matrix.rows[i].columns.is_empty());
        parts.push(Submatrix {
            rows: empty.collect(),
            columns: Vec::new(),
        });
        for part in parts.iter().filter(|part| !part.rows.is_empty()) {
            let (block, free) = matrix.block(part, &part.rows, &[], &mut places);
            let dense = 32 * free.len() * part.rows.len();
            work::reserve((self.bytes() + 2 * block.bytes() + dense) as u64);
            let mut tails = Vec::new();
            for (row, &i) in (remainders(&block, &self.store, &self.field).iter()).zip(&part.rows) {
                let (factor, element) = multiples[i];
                let lead = self.table.product(factor, self.lead(element));
                tails.push(self.take_in(lead, row, &free, &matrix));
                self.normal_forms.insert(lead, self.elements.len() - 1);
            }
            self.steps.push(TraceStep {
                block,
                echelon: false,
                tails,
            });
        }
    }

    /// The exponents of the leading monomials of the reduced basis, ascending.
    pub fn leading_monomials(&self) -> Vec<Vec<u32>> {
        Vec::from_iter(
            self.pairs
                .leads
                .iter()
                .map(|l| self.table.exponents(l.monomial)),
        )
    }

    /// The Krull dimension and the degree of the quotient ring; `None` for the zero ring.
    pub fn dimension_and_degree(&self) -> Option<(usize, Integer)> {
        crate::hilbert::dimension_and_degree(self.leading_monomials(), self.table.variables())
    }

    /// The plain coefficients of the tails of some elements, one after another, modulo the run's
    /// own prime.
    pub(crate) fn tails(&self, elements: &[usize]) -> Vec<u64> {
        let mut tails = Vec::new();
        for element in elements.iter().map(|&i| &self.elements[i]) {
            let all = &self.store[element.start as usize..][..element.monomials.len()];
            tails.extend_from_slice(&all[1..]);
        }
        (self.field).scale_slice(&mut tails, self.field.inv(self.field.radix()));
        tails
    }
}

/// A multiple of an element of the basis that has this leading monomial.
fn by_basis(pairs: &Pairs, monomial: MonomialId, table: &mut Monomials) -> Option<Multiple> {
    let lead = *pairs.divisors(monomial, table).next()?;
    Some((table.quotient(monomial, lead.monomial), lead.element))
}
