//! Symbolic preprocessing: from the rows of a step of F4 to all its reducers and columns.

use std::cmp::Reverse;

use poly_core::work;

use crate::block::{Block, SparseRow};
use crate::f4::Element;
use crate::monomials::{MonomialId, Monomials, ONE, require_degree};

/// A monomial times an element.
pub(crate) type Multiple = (MonomialId, usize);

const ABSENT: u32 = u32::MAX;

/// A sparse matrix as it is found. Its columns are numbered in the order of their discovery.
#[derive(Debug, Default)]
pub(crate) struct Matrix {
    pub monomials: Vec<MonomialId>,
    pub rows: Vec<SparseRow>,
    /// For each column, the tail of the row that eliminates it, if there is one.
    reducers: Vec<Option<SparseRow>>,
}

/// Rows of a [`Matrix`] that share no column with its other rows, and their columns, descending.
#[derive(Debug, Default)]
pub(crate) struct Submatrix {
    pub rows: Vec<usize>,
    pub columns: Vec<u32>,
}

/// A [`Matrix`] in the making.
pub(crate) struct MatrixBuilder<'a> {
    pub table: &'a mut Monomials,
    elements: &'a [Element],
    matrix: Matrix,
    /// The column of each monomial of the table.
    columns: Vec<u32>,
    /// The memory of the run, and of the matrix so far in all its forms.
    bytes: usize,
}

impl<'a> MatrixBuilder<'a> {
    pub fn new(table: &'a mut Monomials, elements: &'a [Element], bytes: usize) -> Self {
        Self {
            columns: vec![ABSENT; table.len()],
            table,
            elements,
            matrix: Matrix::default(),
            bytes,
        }
    }

    /// Adds a row to be reduced, without its first `skip` terms.
    pub fn row(&mut self, multiple: Multiple, skip: usize) {
        let row = self.expand(multiple, skip);
        self.matrix.rows.push(row);
    }

    /// Makes a multiple the reducer of its leading monomial.
    pub fn reducer(&mut self, lead: MonomialId, multiple: Multiple) {
        let column = self.column(lead) as usize;
        self.matrix.reducers[column] = Some(self.expand(multiple, 1));
    }

    /// Adds a reducer for every column that `choose` has one for, and for their columns in turn.
    pub fn close(
        mut self,
        choose: impl Fn(MonomialId, &mut Monomials) -> Option<Multiple>,
    ) -> Matrix {
        let mut column = 0;
        while let Some(&monomial) = self.matrix.monomials.get(column) {
            if self.matrix.reducers[column].is_none()
                && let Some(multiple) = choose(monomial, self.table)
            {
                self.reducer(monomial, multiple);
            }
            column += 1;
        }
        self.matrix
    }

    fn expand(&mut self, (factor, element): Multiple, skip: usize) -> SparseRow {
        let element = &self.elements[element];
        require_degree(self.table.degree(factor) + self.table.degree(element.lead()));
        self.bytes += 64 + 20 * element.monomials.len();
        work::reserve((self.bytes + self.table.bytes()) as u64);
        work::checkpoint();
        let column = |&monomial: &MonomialId| {
            let product = match factor {
                ONE => monomial,
                _ => self.table.product(factor, monomial),
            };
            self.column(product)
        };
        SparseRow {
            start: element.start + skip as u32,
            columns: element.monomials[skip..].iter().map(column).collect(),
        }
    }

    #[inline]
    fn column(&mut self, monomial: MonomialId) -> u32 {
        match self.columns.get(monomial as usize) {
            Some(&column) if column != ABSENT => column,
            _ => self.new_column(monomial),
        }
    }

    fn new_column(&mut self, monomial: MonomialId) -> u32 {
        let column = self.matrix.monomials.len() as u32;
        self.columns.resize(self.table.len(), ABSENT);
        self.columns[monomial as usize] = column;
        self.matrix.monomials.push(monomial);
        self.matrix.reducers.push(None);
        self.bytes += 1024;
        column
    }
}

impl Matrix {
    /// The connected components, as a symmetry or a grading of the equations makes them. In each,
    /// the rows that start lowest come first, since they need the fewest reducers.
    pub fn parts(&self, table: &Monomials) -> Vec<Submatrix> {
        let mut order = Vec::from_iter(0..self.monomials.len() as u32);
        let monomial = |column: u32| self.monomials[column as usize];
        order.sort_unstable_by(|&a, &b| table.cmp(monomial(b), monomial(a)));
        let mut rank = vec![0; order.len()];
        for (place, &column) in order.iter().enumerate() {
            rank[column as usize] = place;
        }

        let mut sets = Sets(Vec::from_iter(0..order.len() as u32));
        for (lead, row) in self.reducers.iter().enumerate() {
            sets.join(lead as u32, row.as_ref().map_or(&[], |row| &row.columns));
        }
        let mut rows = Vec::from_iter(self.rows.iter().enumerate().filter_map(|(i, row)| {
            sets.join(*row.columns.first()?, &row.columns);
            Some((row.columns[0], row.columns.len(), i))
        }));
        rows.sort_unstable_by_key(|&(first, len, i)| (Reverse(rank[first as usize]), len, i));

        let (mut parts, mut part_of) = (Vec::<Submatrix>::new(), vec![usize::MAX; order.len()]);
        for (first, _, row) in rows {
            let part = &mut part_of[sets.root(first) as usize];
            if *part == usize::MAX {
                *part = parts.len();
                parts.push(Submatrix::default());
            }
            parts[*part].rows.push(row);
        }
        for column in order {
            if let Some(part) = parts.get_mut(part_of[sets.root(column) as usize]) {
                part.columns.push(column);
            }
        }
        parts
    }

    /// The block of some `rows` of a part, with the reducers that they need. Also its free columns:
    /// the `pivots`, and then the others, descending. `places` is scratch, one for each column.
    pub fn block(
        &self,
        part: &Submatrix,
        rows: &[usize],
        pivots: &[u32],
        places: &mut [u32],
    ) -> (Block, Vec<u32>) {
        let rows = Vec::from_iter(rows.iter().map(|&i| &self.rows[i]));
        // First `places` counts the entries of each column, and one more if a row reaches it.
        part.columns.iter().for_each(|&c| places[c as usize] = 0);
        for &column in rows.iter().flat_map(|row| &row.columns) {
            places[column as usize] = 1 << 31;
        }
        let (mut reducers, mut order, mut free) = (Vec::new(), Vec::new(), pivots.to_vec());
        let mut sorted_pivots = pivots.to_vec();
        sorted_pivots.sort_unstable();
        for &column in &part.columns {
            match &self.reducers[column as usize] {
                _ if places[column as usize] == 0 => {}
                Some(row) => {
                    row.columns.iter().for_each(|&c| places[c as usize] += 1);
                    reducers.push(row);
                    order.push(column);
                }
                None if sorted_pivots.binary_search(&column).is_ok() => {}
                None => free.push(column),
            }
        }
        let mut lengths = Vec::with_capacity(order.len() + free.len());
        for (place, &column) in order.iter().chain(&free).enumerate() {
            lengths.push(places[column as usize] & !(1 << 31));
            places[column as usize] = place as u32;
        }
        (Block::new(&reducers, &rows, &lengths, places), free)
    }
}

/// Disjoint sets, by the parent of each member.
struct Sets(Vec<u32>);

impl Sets {
    #[inline]
    fn root(&mut self, mut member: u32) -> u32 {
        while self.0[member as usize] != member {
            let parent = self.0[member as usize];
            self.0[member as usize] = self.0[parent as usize];
            member = self.0[member as usize];
        }
        member
    }

    fn join(&mut self, first: u32, others: &[u32]) {
        let mut root = self.root(first);
        for &other in others {
            if self.0[other as usize] != root {
                let other = self.root(other);
                self.0[root.max(other) as usize] = root.min(other);
                root = root.min(other);
            }
        }
    }
}
