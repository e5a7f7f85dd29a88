//! The replay of a trace, with one prime in each lane.
//!
//! No monomial is touched, and no row that reduced to zero. Each entry that was 0 for the first
//! prime is checked, so every element that comes out is in the ideal modulo its own prime.

use std::ops::Range;

use poly_core::internal::{Field, Kernel, LONG_SUM, Lanes, Parked, zip};
use poly_core::work;

use crate::block::{Block, GROUP, SparseRow};
use crate::f4::{Run, TraceStep};

impl Run {
    /// The coefficients of the tails of some elements, for at most as many fields as there are lanes. `None` for a prime
    /// that leaves the trace.
    pub fn replay(&self, fields: &[Field], elements: &[usize]) -> Vec<Option<Vec<u64>>> {
        self.replay_with(fields, &[], elements)
    }

    /// The same, where each lane may have other `coefficients` for the terms of the equations.
    pub(crate) fn replay_with(
        &self,
        fields: &[Field],
        coefficients: &[Vec<u64>],
        elements: &[usize],
    ) -> Vec<Option<Vec<u64>>> {
        Field::run_each(fields, Replay(self, fields, coefficients, elements))
    }

    /// The products of vectors in one replay.
    pub fn replay_products(&self) -> usize {
        let products = |step: &TraceStep| {
            let rows = step.block.rows.len();
            rows * (step.block.products() + usize::from(step.echelon) * rows * step.block.free())
        };
        self.steps.iter().map(products).sum()
    }

    /// The memory of one replay, for each lane.
    pub(crate) fn replay_bytes(&self) -> usize {
        let (values, dense) = self.scratch();
        8 * (self.store.len() + values + dense)
    }

    /// The vectors that a replay needs for a group of sparse rows, and for all dense ones.
    fn scratch(&self) -> (usize, usize) {
        let most = |size: fn(&Block) -> usize| self.steps.iter().map(|s| size(&s.block)).max();
        let dense = most(|block| block.rows.len() * block.free());
        (GROUP * most(Block::width).unwrap_or(0), dense.unwrap_or(0))
    }
}

struct Replay<'a>(&'a Run, &'a [Field], &'a [Vec<u64>], &'a [usize]);

impl Kernel for Replay<'_> {
    type Output = Vec<Option<Vec<u64>>>;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Self::Output {
        let Self(run, fields, coefficients, elements) = self;
        let (values, dense) = run.scratch();
        let mut state = ReplayState {
            lanes,
            fields,
            store: Parked::zeros(run.store.len() * L::WIDTH),
            values: Parked::zeros(values * L::WIDTH),
            dense: Parked::zeros(dense * L::WIDTH),
            failed: 0,
        };
        for (i, words) in zip(
            0..run.integers.len(),
            state.store.chunks_exact_mut(L::WIDTH),
        ) {
            for (lane, field) in fields.iter().enumerate() {
                words[lane] = match coefficients.get(lane) {
                    Some(own) => own[run.sources[i]],
                    None => field.reduce(&run.integers[i]),
                };
            }
            lanes.park(lanes.encode(lanes.load(words)), words);
        }
        for step in &run.steps {
            state.step(step);
        }
        let elements = elements.iter().map(|&i| &run.elements[i]);
        let len = elements.clone().map(|e| e.monomials.len() - 1).sum();
        let mut tails = Vec::from_iter(fields.iter().map(|_| Vec::with_capacity(len)));
        let mut words = [0; 8];
        for element in elements {
            for i in 1..element.monomials.len() {
                let encoded = get(lanes, &state.store, element.start as usize + i);
                lanes.store(lanes.mul(encoded, lanes.splat(1)), &mut words);
                zip(tails.iter_mut(), words.iter()).for_each(|(tail, &word)| tail.push(word));
            }
        }
        let followed = |(lane, tail)| (state.failed >> lane & 1 == 0).then_some(tail);
        tails.into_iter().enumerate().map(followed).collect()
    }
}

/// All vectors are parked and encoded.
struct ReplayState<'a, L> {
    lanes: L,
    fields: &'a [Field],
    store: Parked,
    values: Parked,
    /// The rows of a step on its free columns, column after column.
    dense: Parked,
    /// One bit for each lane that has left the trace.
    failed: u32,
}

#[inline(always)]
fn get<L: Lanes>(lanes: L, words: &[u64], index: usize) -> L::Vector {
    lanes.fetch(&words[index * L::WIDTH..(index + 1) * L::WIDTH])
}

#[inline(always)]
fn set<L: Lanes>(lanes: L, words: &mut [u64], index: usize, value: L::Vector) {
    lanes.park(value, &mut words[index * L::WIDTH..(index + 1) * L::WIDTH]);
}

impl<L: Lanes> ReplayState<'_, L> {
    #[inline(always)]
    fn step(&mut self, step: &TraceStep) {
        let (block, height) = (&step.block, step.block.rows.len());
        for (i, rows) in block.rows.chunks(GROUP).enumerate() {
            work::checkpoint();
            match rows.len() {
                1 => self.eliminate::<1>(block, rows, i * GROUP),
                2 => self.eliminate::<2>(block, rows, i * GROUP),
                _ => self.eliminate::<GROUP>(block, rows, i * GROUP),
            }
        }
        if step.echelon {
            self.echelon(height, block.free());
        }
        let lanes = self.lanes;
        let minus_one = lanes.neg(lanes.encode(lanes.splat(1)));
        for (row, tail) in step.tails.iter().enumerate() {
            set(lanes, &mut self.store, tail.start as usize - 1, minus_one);
            let mut next = 0;
            for column in usize::from(step.echelon) * height..block.free() {
                let value = get(lanes, &self.dense, column * height + row);
                if tail.columns.get(next) == Some(&(column as u32)) {
                    set(lanes, &mut self.store, tail.start as usize + next, value);
                    next += 1;
                } else {
                    self.failed |= lanes.nonzero(value);
                }
            }
        }
    }

    /// Reduces at most `N` rows, and makes them the dense rows from `first` on.
    #[inline(always)]
    fn eliminate<const N: usize>(&mut self, block: &Block, rows: &[SparseRow], first: usize) {
        let (lanes, store) = (self.lanes, &self.store[..]);
        let values = &mut self.values[..block.width() * N * L::WIDTH];
        values.fill(0);
        for (i, row) in rows.iter().enumerate() {
            for (k, &column) in row.columns.iter().enumerate() {
                let value = get(lanes, store, row.start as usize + k);
                set(lanes, values, column as usize * N + i, value);
            }
        }
        block.eliminate::<L, N>(
            lanes,
            values,
            #[inline(always)]
            |i| get(lanes, store, i),
        );
        for column in 0..block.free() {
            for i in 0..rows.len() {
                let value = get(lanes, values, (block.heads.len() + column) * N + i);
                let at = column * block.rows.len() + first + i;
                set(lanes, &mut self.dense, at, value);
            }
        }
    }

    /// Gauss and Jordan's elimination with the pivots on the diagonal, which become -1. Only the
    /// columns after them are left right.
    #[inline(always)]
    fn echelon(&mut self, height: usize, width: usize) {
        let lanes = self.lanes;
        let mut factors = Parked::zeros(height * L::WIDTH);
        for row in 0..height {
            work::checkpoint();
            for column in 0..row {
                let [entry] = self.combined(&factors, 0..column, row, column, height);
                set(lanes, &mut factors, column, entry);
            }
            let [pivot] = self.combined(&factors, 0..row, row, row, height);
            let scale = lanes.neg(self.inverse(pivot));
            for column in (row + 1..width).step_by(GROUP) {
                let fresh = GROUP.min(width - column);
                self.update(&factors, 0..row, row, column..column + fresh, height, scale);
            }
        }
        let one = lanes.encode(lanes.splat(1));
        for row in (0..height.saturating_sub(1)).rev() {
            work::checkpoint();
            for below in row + 1..height {
                let entry = get(lanes, &self.dense, below * height + row);
                set(lanes, &mut factors, below, entry);
            }
            for column in (height..width).step_by(GROUP) {
                let columns = column..width.min(column + GROUP);
                self.update(&factors, row + 1..height, row, columns, height, one);
            }
        }
    }

    /// Replaces at most [`GROUP`] entries of a row by their [`combined`](Self::combined) values
    /// times `scale`.
    #[inline(always)]
    fn update(
        &mut self,
        factors: &[u64],
        others: Range<usize>,
        row: usize,
        columns: Range<usize>,
        height: usize,
        scale: L::Vector,
    ) {
        let lanes = self.lanes;
        if columns.len() == GROUP {
            let entries = self.combined::<GROUP>(factors, others, row, columns.start, height);
            for (column, entry) in zip(columns, entries.into_iter()) {
                let scaled = lanes.mul(entry, scale);
                set(lanes, &mut self.dense, column * height + row, scaled);
            }
        } else {
            for column in columns {
                let [entry] = self.combined(factors, others.clone(), row, column, height);
                let scaled = lanes.mul(entry, scale);
                set(lanes, &mut self.dense, column * height + row, scaled);
            }
        }
    }

    /// `N` entries of a row from `column` on, plus those of the `others` times their factors.
    #[inline(always)]
    fn combined<const N: usize>(
        &self,
        factors: &[u64],
        others: Range<usize>,
        row: usize,
        column: usize,
        height: usize,
    ) -> [L::Vector; N] {
        let (lanes, dense) = (self.lanes, &self.dense[column * height * L::WIDTH..]);
        let one = lanes.encode(lanes.splat(1));
        let mut entries = [one; N];
        for (i, entry) in entries.iter_mut().enumerate() {
            *entry = get(lanes, dense, i * height + row);
        }
        for first in others.clone().step_by(LONG_SUM - 1) {
            let mut sums = [lanes.product(one, one); N];
            for (sum, &entry) in zip(sums.iter_mut(), entries.iter()) {
                *sum = lanes.product(one, entry);
            }
            for other in first..others.end.min(first + LONG_SUM - 1) {
                let factor = get(lanes, factors, other);
                for (i, sum) in sums.iter_mut().enumerate() {
                    *sum = lanes.add_product(*sum, factor, get(lanes, dense, i * height + other));
                }
            }
            for (entry, sum) in zip(entries.iter_mut(), sums.into_iter()) {
                *entry = lanes.reduce_long(sum);
            }
        }
        entries
    }

    /// The inverse in each lane. A lane with 0 fails.
    #[inline(always)]
    fn inverse(&mut self, value: L::Vector) -> L::Vector {
        let (lanes, mut words) = (self.lanes, [0; 8]);
        self.failed |= !lanes.nonzero(value);
        lanes.store(lanes.mul(value, lanes.splat(1)), &mut words);
        for (word, field) in zip(words.iter_mut(), self.fields.iter()) {
            *word = field.inv(*word);
        }
        lanes.encode(lanes.load(&words))
    }
}
