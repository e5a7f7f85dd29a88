//! The quotient by an ideal of dimension 0: its standard monomials, and the normal forms of their
//! products by variables.

use std::collections::HashMap;

use itertools::Itertools;
use poly_core::internal::Field;
use poly_core::work;

use crate::f4::Run;
use crate::monomials::{MonomialId, ONE};
use crate::multiplication::Multiplication;

/// What a monomial equals in the quotient.
#[derive(Clone, Copy, Debug)]
pub(crate) enum NormalForm {
    /// The standard monomial of this index.
    Standard(u32),
    /// The normal form of this index.
    Reduced(u32),
}

/// A normal form, without its coefficients.
#[derive(Debug)]
pub(crate) struct Support {
    /// Where its coefficients start in a [`QuotientImage`].
    pub start: usize,
    /// Its standard monomials.
    pub columns: Vec<u32>,
}

/// All that the quotient has in common for the primes that follow a trace.
#[derive(Debug)]
pub struct Quotient {
    run: Run,
    /// Ascending, so 1 and the variables among them come first.
    pub(crate) standard: Vec<MonomialId>,
    /// So many of them have products.
    pub(crate) low: usize,
    values: HashMap<MonomialId, NormalForm>,
    variables: Vec<NormalForm>,
    /// For the variables that were prepared, their product by each standard monomial.
    pub(crate) products: Vec<Vec<NormalForm>>,
    pub(crate) supports: Vec<Support>,
    /// The element of the run for each support.
    elements: Vec<usize>,
    /// The steps, elements and coefficients of the run before any variable was prepared.
    bare: [usize; 3],
}

/// The coefficients of a [`Quotient`] modulo one prime.
#[derive(Debug)]
pub struct QuotientImage<'a> {
    /// What they are the coefficients of.
    pub quotient: &'a Quotient,
    /// The field of the prime.
    pub field: &'a Field,
    pub(crate) coefficients: Vec<u64>,
}

impl Quotient {
    /// Of a run whose ideal has dimension 0.
    pub fn new(run: Run) -> Self {
        Self::up_to(run, usize::MAX)
    }

    /// The part of any quotient up to a positive degree. Only its monomials of lower degree have products.
    pub(crate) fn up_to(mut run: Run, degree: usize) -> Self {
        let count = run.table.variables();
        let variables = Vec::from_iter((0..count).map(|i| run.table.variable(i)));
        let (mut standard, mut next) = (vec![ONE], 0);
        while let Some(&monomial) = standard
            .get(next)
            .filter(|&&m| run.table.degree(m) < degree)
        {
            work::checkpoint();
            work::reserve((standard.len() * (200 + 16 * count)) as u64);
            // Each is found once, from its quotient by its least variable.
            let least = run.table.support(monomial).next().map_or(count, |i| i + 1);
            for &variable in &variables[..least] {
                let product = run.table.product(monomial, variable);
                standard.extend(run.is_standard(product).then_some(product));
            }
            next += 1;
        }
        standard.sort_unstable_by(|&a, &b| run.table.cmp(a, b));
        let mut quotient = Self {
            bare: [run.steps.len(), run.elements.len(), run.store.len()],
            run,
            standard,
            low: next,
            values: HashMap::new(),
            variables: Vec::new(),
            products: Vec::new(),
            supports: Vec::new(),
            elements: Vec::new(),
        };
        quotient.forget();
        quotient
    }

    /// Drops what [`prepare`](Self::prepare) has added, so that replays do not pay for it.
    pub fn forget(&mut self) {
        let [steps, elements, coefficients] = self.bare;
        self.run.steps.truncate(steps);
        self.run.elements.truncate(elements);
        self.run.store.truncate(coefficients);
        self.run.normal_forms.retain(|_, i| *i < elements);
        (self.supports, self.elements) = Default::default();
        self.values = (self
            .standard
            .iter()
            .copied()
            .zip((0..).map(NormalForm::Standard)))
        .collect();
        self.products = vec![Vec::new(); self.run.table.variables()];
        self.variables = Vec::from_iter((0..self.products.len()).map(|i| {
            let variable = self.run.table.variable(i);
            self.value(variable)
        }));
    }

    /// Adds to the trace the normal forms that multiplication by some variables needs.
    ///
    /// A product that is neither standard nor a leading monomial is a variable times a product of
    /// lower degree. Those of one degree and one such variable share their reducers.
    pub fn prepare(&mut self, variables: impl IntoIterator<Item = usize>) {
        let run = &mut self.run;
        let factors = Vec::from_iter((0..self.products.len()).map(|i| run.table.variable(i)));
        let new = Vec::from_iter(
            variables
                .into_iter()
                .filter(|&i| self.products[i].is_empty()),
        );
        let times = |&i: &usize| {
            let low = self.standard[..self.low].iter();
            Vec::from_iter(low.map(|&m| run.table.product(m, factors[i])))
        };
        let products = Vec::from_iter(new.iter().map(times));
        let is_open =
            |m: &MonomialId| !self.values.contains_key(m) && !run.normal_forms.contains_key(m);
        let mut open = Vec::from_iter(products.iter().flatten().copied().filter(is_open).unique());
        open.sort_by_key(|&m| run.table.degree(m));
        let degrees = open.chunk_by(|&a, &b| run.table.degree(a) == run.table.degree(b));
        for mut waiting in Vec::from_iter(degrees.map(<[_]>::to_vec)) {
            for &factor in &factors {
                let mut multiples = Vec::new();
                waiting.retain(|&m| {
                    let below =
                        (run.table.divides(factor, m)).then(|| run.table.quotient(m, factor));
                    let known = below.and_then(|below| run.normal_forms.get(&below));
                    multiples.extend(known.map(|&element| (factor, element)));
                    known.is_none()
                });
                if !multiples.is_empty() {
                    run.reduce_tails(&multiples);
                }
            }
        }
        for (variable, products) in new.into_iter().zip(products) {
            self.products[variable] = products.into_iter().map(|m| self.value(m)).collect();
        }
    }

    fn value(&mut self, monomial: MonomialId) -> NormalForm {
        if let Some(&value) = self.values.get(&monomial) {
            return value;
        }
        let element = self.run.normal_forms[&monomial];
        // The tail descends, and the standard monomials ascend.
        let mut end = self.standard.len();
        let column = |m: &MonomialId| {
            end = (self.standard[..end].iter().rposition(|s| s == m)).expect("the tail is reduced");
            end as u32
        };
        let tail = self.run.elements[element].monomials[1..].iter();
        let support = Support {
            start: (self.supports.last()).map_or(0, |last| last.start + last.columns.len()),
            columns: tail.map(column).collect(),
        };
        let value = NormalForm::Reduced(self.supports.len() as u32);
        self.supports.push(support);
        self.elements.push(element);
        self.values.insert(monomial, value);
        value
    }

    /// The run of F4.
    pub fn run(&self) -> &Run {
        &self.run
    }

    /// The dimension as a vector space: the number of zeros, with multiplicity.
    pub fn degree(&self) -> usize {
        self.standard.len()
    }

    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.variables.len()
    }

    /// The number of standard monomials of degree at most 1.
    fn linear(&self) -> usize {
        (self.standard).partition_point(|&m| self.run.table.degree(m) <= 1)
    }

    /// The algebra modulo the prime of the run.
    pub fn algebra(&self) -> QuotientImage<'_> {
        QuotientImage {
            quotient: self,
            field: &self.run.field,
            coefficients: self.run.tails(&self.elements),
        }
    }

    /// The algebras for at most as many fields as there are lanes; `None` for a prime that leaves
    /// the trace.
    pub fn replay<'a>(&'a self, fields: &'a [Field]) -> Vec<Option<QuotientImage<'a>>> {
        self.replay_with(fields, &[])
    }

    /// The same, where each lane may have other `coefficients` for the terms of the equations, in the
    /// order in which those list them.
    pub fn replay_with<'a>(
        &'a self,
        fields: &'a [Field],
        coefficients: &[Vec<u64>],
    ) -> Vec<Option<QuotientImage<'a>>> {
        let tails = self
            .run
            .replay_with(fields, coefficients, &self.elements)
            .into_iter();
        let algebra = |(tails, field): (Option<_>, _)| {
            Some(QuotientImage {
                quotient: self,
                field,
                coefficients: tails?,
            })
        };
        tails.zip(fields).map(algebra).collect()
    }

    /// The memory of the quotient, with replays for so many primes at once.
    pub fn bytes(&self, primes: usize) -> usize {
        let coefficients = self
            .supports
            .last()
            .map_or(0, |s| s.start + s.columns.len());
        self.run.bytes() + primes * (self.run.replay_bytes() + 8 * coefficients)
    }
}

impl QuotientImage<'_> {
    /// The coefficients of a normal form, with the indices of their standard monomials.
    pub(crate) fn terms(&self, value: NormalForm) -> impl Iterator<Item = (usize, u64)> {
        let (standard, columns, coefficients) = match value {
            NormalForm::Standard(index) => (Some((index, 1)), &[][..], &[][..]),
            NormalForm::Reduced(index) => {
                let support = &self.quotient.supports[index as usize];
                (
                    None,
                    &support.columns[..],
                    &self.coefficients[support.start..],
                )
            }
        };
        let reduced = columns.iter().copied().zip(coefficients.iter().copied());
        standard
            .into_iter()
            .chain(reduced)
            .map(|(i, c)| (i as usize, c))
    }

    /// For a linear functional l and a combination t of linear forms, the values l(a tᵏ) for k below
    /// `count`: first for a = 1 and some `further` standard monomials, and then for each variable. A
    /// functional is its list of values on the standard monomials.
    pub fn sequences(
        &self,
        form: &[(i64, &Multiplication)],
        functional: &[u64],
        count: usize,
        further: &[usize],
    ) -> [Vec<Vec<u64>>; 2] {
        let watched = Vec::from_iter((0..self.quotient.linear()).chain(further.iter().copied()));
        let mut linear = Multiplication::orbit(form, functional, count, &watched);
        let of_variable = |&value: &NormalForm| {
            let terms = Vec::from_iter(self.terms(value).map(|(i, c)| (c, &linear[i][..])));
            let mut sequence = vec![0; count];
            self.field.add_combination(&mut sequence, &terms);
            sequence
        };
        let variables = self.quotient.variables.iter().map(of_variable).collect();
        linear.drain(1..self.quotient.linear());
        [linear, variables]
    }

    /// The trace form a ↦ Σ m·a(P), over the zeros P with their multiplicities m. `matrices` has that
    /// of each variable.
    ///
    /// It is the sum over the standard monomials b of a ↦ (the coefficient of b in ab). Horner's rule
    /// makes that one multiplication for each b, by its least variable.
    pub fn trace_form(&self, matrices: &[Multiplication]) -> Vec<u64> {
        let quotient = self.quotient;
        let (table, degree) = (&quotient.run.table, quotient.degree());
        let least = |i: usize| table.support(quotient.standard[i]).next();
        let mut parents = vec![0; degree];
        for (variable, products) in quotient.products.iter().enumerate() {
            for (parent, product) in products.iter().enumerate() {
                if let NormalForm::Standard(child) = *product
                    && least(child as usize) == Some(variable)
                {
                    parents[child as usize] = parent;
                }
            }
        }
        let (mut sums, mut waiting) = (vec![Vec::new(); degree], 0);
        for index in (0..degree).rev() {
            work::checkpoint();
            let mut sum = std::mem::take(&mut sums[index]);
            waiting -= usize::from(!sum.is_empty());
            sum.resize(degree, 0);
            sum[index] = self.field.add(sum[index], 1);
            let Some(variable) = least(index) else {
                return sum;
            };
            let mut product = matrices[variable].compose(&sum);
            self.field.add_slice(&mut product, &sums[parents[index]]);
            waiting += usize::from(sums[parents[index]].is_empty());
            work::reserve((8 * degree * waiting) as u64);
            sums[parents[index]] = product;
        }
        unreachable!("1 is a standard monomial")
    }
}
