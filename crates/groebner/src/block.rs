//! The sparse part of a matrix of F4, and its elimination.
//!
//! A reducer says that its leading monomial equals its tail. So, by descending monomials, the entry
//! of a row in each column is what it had there, plus its entries in the columns of earlier reducers
//! times their coefficients. Each is one inner product, whose sum stays in registers.

use poly_core::internal::{LONG_SUM, Lanes};

/// The vectors that are eliminated side by side. They share the loads of the coefficients.
pub(crate) const GROUP: usize = 4;

/// A sparse row, whose coefficients are consecutive in the run's store.
#[derive(Clone, Debug)]
pub(crate) struct SparseRow {
    pub start: u32,
    pub columns: Vec<u32>,
}

/// A coefficient of a reducer. The reducer is known by the column that it eliminates.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct BlockEntry {
    pub reducer: u32,
    pub coefficient: u32,
}

/// Rows and their reducers. The columns of the reducers come first, descending, and then the free
/// ones.
#[derive(Debug)]
pub(crate) struct Block {
    pub rows: Vec<SparseRow>,
    /// Where the leading coefficient of each reducer is in the store.
    pub heads: Vec<u32>,
    /// The tails of the reducers, column after column.
    entries: Vec<BlockEntry>,
    ends: Vec<usize>,
}

impl Block {
    /// `places` renumbers the columns, and `lengths` counts the reducers' entries in the new ones.
    pub fn new(
        reducers: &[&SparseRow],
        rows: &[&SparseRow],
        lengths: &[u32],
        places: &[u32],
    ) -> Self {
        let mut total = 0;
        let mut ends = Vec::from_iter(lengths.iter().map(|&len| {
            total += len as usize;
            total - len as usize
        }));
        let mut entries = vec![BlockEntry::default(); total];
        for (reducer, row) in (0..).zip(reducers) {
            for (coefficient, &column) in (row.start..).zip(&row.columns) {
                let end = &mut ends[places[column as usize] as usize];
                entries[*end] = BlockEntry {
                    reducer,
                    coefficient,
                };
                *end += 1;
            }
        }
        let renumbered = |row: &&SparseRow| SparseRow {
            start: row.start,
            columns: row.columns.iter().map(|&c| places[c as usize]).collect(),
        };
        Self {
            rows: rows.iter().map(renumbered).collect(),
            heads: reducers.iter().map(|row| row.start - 1).collect(),
            entries,
            ends,
        }
    }

    pub fn width(&self) -> usize {
        self.ends.len()
    }

    /// The number of columns that no reducer eliminates.
    pub fn free(&self) -> usize {
        self.width() - self.heads.len()
    }

    /// The products that one row takes.
    pub fn products(&self) -> usize {
        self.entries.len() + 4 * self.width()
    }

    pub fn bytes(&self) -> usize {
        let terms: usize = self.rows.iter().map(|row| row.columns.len()).sum();
        8 * self.entries.len() + 12 * self.width() + 4 * terms
    }

    pub fn column(&self, index: usize) -> &[BlockEntry] {
        let start = index.checked_sub(1).map_or(0, |i| self.ends[i]);
        &self.entries[start..self.ends[index]]
    }

    /// Eliminates the reducers' columns from `N` parked vectors in each column of `values`.
    /// `coefficient` gives the encoded coefficient at an index of the store.
    #[inline(always)]
    pub fn eliminate<L: Lanes, const N: usize>(
        &self,
        lanes: L,
        values: &mut [u64],
        coefficient: impl Fn(usize) -> L::Vector,
    ) {
        let (step, one) = (N * L::WIDTH, lanes.encode(lanes.splat(1)));
        let mut start = 0;
        for (column, &end) in self.ends.iter().enumerate() {
            let (done, rest) = values.split_at_mut(column * step);
            let own = &mut rest[..step];
            for entries in self.entries[start..end].chunks(LONG_SUM - 1) {
                let mut sums = [lanes.product(one, lanes.fetch(own)); N];
                for (i, sum) in sums.iter_mut().enumerate().skip(1) {
                    *sum = lanes.product(one, lanes.fetch(&own[i * L::WIDTH..]));
                }
                for entry in entries {
                    let factor = coefficient(entry.coefficient as usize);
                    let at = entry.reducer as usize * step;
                    let above = &done[at..at + step];
                    for (i, sum) in sums.iter_mut().enumerate() {
                        *sum = lanes.add_product(*sum, factor, lanes.fetch(&above[i * L::WIDTH..]));
                    }
                }
                for (i, sum) in sums.into_iter().enumerate() {
                    lanes.park(lanes.reduce_long(sum), &mut own[i * L::WIDTH..]);
                }
            }
            start = end;
        }
    }
}
