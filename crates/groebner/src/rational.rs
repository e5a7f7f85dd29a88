//! The proof that a system has no more zeros over Q than modulo the prime of a run.
//!
//! Take members of the ideal over Q with no p in a denominator, the equations among them. If their
//! forms of highest degree have no common zero modulo p, then the quotient by them is a finite module
//! over the integers localised at p. Its rank is at most its dimension modulo p, by Nakayama's lemma.
//!
//! A round of F4 in which the degree does not fall only combines such forms. So it is enough to
//! repeat the trace over Q as far as the last fall that the leading monomials need to bound every
//! variable. Most often the equations themselves will do, and nothing is repeated.

use poly_core::work::{self, Phase};
use rug::{Assign, Complete, Integer};

use crate::block::{Block, SparseRow};
use crate::f4::{Run, TraceStep};

/// How an attempt at the proof ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Certificate {
    /// Over Q there are finitely many zeros, and with multiplicity no more than modulo the prime.
    Proven,
    /// The budget ran out.
    TooCostly,
    /// Over Q the trace does not hold.
    Unlucky,
}

/// The rough cost in nanoseconds of a call of GMP, to which the product of the lengths is added.
const CALL: u64 = 12;

impl Run {
    /// Tries the proof for a run with finitely many zeros, within a rough number of nanoseconds. The
    /// work is counted and not timed, so the outcome is the same on every machine.
    pub fn certify(&self, budget: u64) -> Certificate {
        let steps = &self.steps[..self.steps_to_certify()];
        let products = |step: &TraceStep| (step.block.rows.len() * step.block.products()) as u64;
        let mut exact = Exact {
            store: self.integers.clone(),
            bytes: self.bytes() as u64,
            budget,
            products: steps.iter().map(products).sum(),
        };
        if exact.products * CALL / 2 > budget {
            return Certificate::TooCostly;
        }
        let rows = steps.iter().map(|step| step.block.rows.len()).sum();
        let phase = Phase::start("proving that no solution is missing", Some(rows));
        let outcome = steps.iter().try_for_each(|step| exact.step(step, &phase));
        outcome.err().unwrap_or(Certificate::Proven)
    }

    fn steps_to_certify(&self) -> usize {
        let (mut unbounded, mut steps) = (vec![true; self.table.variables()], 0);
        for round in &self.rounds {
            for falls in [false, true] {
                if !unbounded.contains(&true) {
                    return steps;
                }
                let leads = round.leads.iter().copied();
                for lead in leads.filter(|&m| (self.table.degree(m) < round.degree) == falls) {
                    match Vec::from_iter(self.table.support(lead))[..] {
                        [] => unbounded.fill(false),
                        [variable] => unbounded[variable] = false,
                        _ => {}
                    }
                    steps = if falls { round.steps } else { steps };
                }
            }
        }
        steps
    }
}

/// The replay over Q. Every polynomial has coprime integer coefficients.
struct Exact {
    store: Vec<Integer>,
    bytes: u64,
    budget: u64,
    /// The products that the rows still to come may take.
    products: u64,
}

type Certified<T> = Result<T, Certificate>;

fn words(value: &Integer) -> u64 {
    value.as_limbs().len() as u64
}

fn cost(a: &Integer, b: &Integer) -> u64 {
    let (short, long) = (words(a).min(words(b)), words(a).max(words(b)));
    CALL + long * short.min(5 * short.isqrt()) / 2
}

impl Exact {
    fn pay(&mut self, nanos: u64) -> Certified<()> {
        self.budget = self
            .budget
            .checked_sub(nanos)
            .ok_or(Certificate::TooCostly)?;
        Ok(())
    }

    fn step(&mut self, step: &TraceStep, phase: &Phase) -> Certified<()> {
        let (block, height) = (&step.block, step.block.rows.len());
        let mut rows: Vec<Vec<Integer>> = Vec::new();
        for some in block.rows.chunks(4) {
            let nanos = CALL * block.products() as u64;
            for (mut row, cost) in work::map(some.len(), nanos, |i| self.remainder(block, &some[i]))
            {
                self.pay(cost + clear(&mut row, &rows, 0))?;
                // Coefficients seldom shrink, so later products will cost no less than these.
                self.products -= block.products() as u64;
                if self.products.saturating_mul(cost / block.products() as u64) / 2 > self.budget {
                    return Err(Certificate::TooCostly);
                }
                if row[rows.len()].is_zero() {
                    return Err(Certificate::Unlucky);
                }
                self.bytes += row.iter().map(|c| 32 + 8 * words(c)).sum::<u64>();
                work::reserve(self.bytes);
                rows.push(row);
                phase.step();
            }
        }
        for i in (0..height).rev() {
            let (upper, lower) = rows.split_at_mut(i + 1);
            self.pay(clear(&mut upper[i], lower, i + 1))?;
        }
        for (pivot, (mut row, tail)) in rows.into_iter().zip(&step.tails).enumerate() {
            let columns = [pivot]
                .into_iter()
                .chain(tail.columns.iter().map(|&c| c as usize));
            self.store
                .extend(columns.map(|c| std::mem::take(&mut row[c])));
            if !row.iter().all(Integer::is_zero) {
                return Err(Certificate::Unlucky);
            }
        }
        Ok(())
    }

    /// A multiple of what the reducers leave of a row, and its cost.
    fn remainder(&self, block: &Block, row: &SparseRow) -> (Vec<Integer>, u64) {
        let mut values = vec![Integer::new(); block.width()];
        for (&column, c) in row.columns.iter().zip(&self.store[row.start as usize..]) {
            values[column as usize].assign(c);
        }
        let mut nanos = 0;
        for column in 0..block.width() {
            work::checkpoint();
            // The earlier columns hold the multipliers of their reducers.
            let mut value = std::mem::take(&mut values[column]);
            for entry in block.column(column) {
                let multiplier = &values[entry.reducer as usize];
                if !multiplier.is_zero() {
                    let coefficient = &self.store[entry.coefficient as usize];
                    value -= multiplier * coefficient;
                    nanos += cost(multiplier, coefficient);
                }
            }
            if let Some(&head) = block.heads.get(column) {
                nanos += divide(&mut value, &self.store[head as usize], &mut values);
            }
            values[column] = value;
        }
        (values.split_off(block.heads.len()), nanos)
    }
}

/// Divides `value` by `lead`, after scaling it and the `others` so that this is exact. Returns the cost.
fn divide(value: &mut Integer, lead: &Integer, others: &mut [Integer]) -> u64 {
    let mut nanos = 3 * cost(value, lead);
    if value.is_divisible(lead) {
        value.div_exact_mut(lead);
        return nanos;
    }
    let common = value.gcd_ref(lead).complete();
    let scale = lead.div_exact_ref(&common).complete();
    value.div_exact_mut(&common);
    nanos += 10 * cost(lead, lead) + 200 * words(lead);
    for other in others.iter_mut().filter(|other| !other.is_zero()) {
        nanos += cost(other, &scale);
        *other *= &scale;
    }
    nanos
}

/// Clears the columns of the pivots of `others`, which are consecutive from `first`, and takes out the
/// content. Returns the cost.
fn clear(row: &mut [Integer], others: &[Vec<Integer>], first: usize) -> u64 {
    let mut nanos = 0;
    for (pivot, other) in (first..).zip(others) {
        work::checkpoint();
        let mut multiplier = std::mem::take(&mut row[pivot]);
        if multiplier.is_zero() {
            continue;
        }
        nanos += divide(&mut multiplier, &other[pivot], row);
        let terms = row.iter_mut().zip(other).skip(pivot + 1);
        for (entry, c) in terms.filter(|term| !term.1.is_zero()) {
            nanos += cost(&multiplier, c);
            *entry -= &multiplier * c;
        }
    }
    let mut content = Integer::new();
    for entry in row.iter().filter(|entry| !entry.is_zero()) {
        nanos += 3 * cost(entry, &content);
        if content != 1 && !entry.is_divisible(&content) {
            content.gcd_mut(entry);
        }
    }
    if content > 1 {
        row.iter_mut().for_each(|c| c.div_exact_mut(&content));
    }
    nanos
}
