//! The linear algebra of F4 modulo one prime, with a row in each lane.

use poly_core::internal::{Echelon, Field, Kernel, Lanes, Parked};
use poly_core::work;

use crate::block::{Block, GROUP, SparseRow};

/// The groups of rows that are reduced in parallel, before their new pivots are taken in turn.
const WAVE: usize = 4;

/// The echelon form of the rows of a block on its free columns, and those rows that raised the rank.
/// `store` has the encoded coefficients.
pub(crate) fn echelon(block: &Block, store: &[u64], field: &Field) -> (Echelon, Vec<usize>) {
    let (mut echelon, mut sources) = (Echelon::default(), Vec::new());
    let size = WAVE * GROUP * field.level().width();
    for (wave, rows) in block.rows.chunks(size).enumerate() {
        let known = echelon.rows.len();
        let clear = |row: &mut [u64]| echelon.reduce(row, 0, field);
        for (i, row) in (wave * size..).zip(remainders_of(block, rows, store, field, clear)) {
            sources.extend(echelon.insert(row, known, field).map(|_| i));
        }
    }
    (echelon, sources)
}

/// What the reducers leave of each row of a block, on its free columns.
pub(crate) fn remainders(block: &Block, store: &[u64], field: &Field) -> Vec<Vec<u64>> {
    remainders_of(block, &block.rows, store, field, |_| {})
}

fn remainders_of(
    block: &Block,
    rows: &[SparseRow],
    store: &[u64],
    field: &Field,
    then: impl Fn(&mut [u64]) + Sync,
) -> Vec<Vec<u64>> {
    let groups = Vec::from_iter(rows.chunks(GROUP * field.level().width()));
    let reduced = work::map(groups.len(), 2 * block.products() as u64, |i| {
        let mut rows = field.run(Eliminate(block, groups[i], store));
        rows.iter_mut().for_each(|row| then(row));
        rows
    });
    reduced.into_iter().flatten().collect()
}

/// A group of rows, each in a lane.
struct Eliminate<'a>(&'a Block, &'a [SparseRow], &'a [u64]);

impl Kernel for Eliminate<'_> {
    type Output = Vec<Vec<u64>>;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Self::Output {
        match self.1.len() <= L::WIDTH {
            true => self.with::<L, 1>(lanes),
            false => self.with::<L, GROUP>(lanes),
        }
    }
}

impl Eliminate<'_> {
    #[inline(always)]
    fn with<L: Lanes, const N: usize>(self, lanes: L) -> Vec<Vec<u64>> {
        let (Self(block, rows, store), step) = (self, N * L::WIDTH);
        let mut values = Parked::zeros(block.width() * step);
        for (lane, row) in rows.iter().enumerate() {
            for (&column, &value) in row.columns.iter().zip(&store[row.start as usize..]) {
                values[column as usize * step + lane] = value;
            }
        }
        let one = lanes.splat(1);
        for words in values.chunks_exact_mut(L::WIDTH) {
            lanes.park(lanes.mul(lanes.load(words), one), words);
        }
        block.eliminate::<L, N>(
            lanes,
            &mut values,
            #[inline(always)]
            |i| lanes.splat(store[i]),
        );
        let free = &mut values[block.heads.len() * step..];
        for words in free.chunks_exact_mut(L::WIDTH) {
            lanes.store(lanes.fetch(words), words);
        }
        let row = |lane| Vec::from_iter(free.chunks_exact(step).map(|words| words[lane]));
        (0..rows.len()).map(row).collect()
    }
}
