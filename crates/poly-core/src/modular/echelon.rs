//! Gauss and Jordan's elimination on dense rows over a prime field.

use super::{Field, ModPoly};
use crate::work;

/// A reduced row echelon form, with -1 for each pivot.
#[derive(Debug, Default)]
pub struct Echelon {
    /// The first nonzero column of each row.
    pub pivots: Vec<usize>,
    /// In the order in which they came.
    pub rows: Vec<Vec<u64>>,
}

impl Echelon {
    /// Clears the columns of the pivots from `first` on.
    pub fn reduce(&self, row: &mut [u64], first: usize, field: &Field) {
        let others = self.pivots.iter().zip(&self.rows).skip(first);
        let terms = Vec::from_iter(others.map(|(&pivot, other)| (row[pivot], &other[..])));
        field.add_combination(row, &terms);
    }

    /// Adds a row that is clear in the first `cleared` pivots. Gives its pivot, if the rank rises.
    pub fn insert(&mut self, mut row: Vec<u64>, cleared: usize, field: &Field) -> Option<usize> {
        self.reduce(&mut row, cleared, field);
        let pivot = row.iter().position(|&c| c != 0)?;
        work::checkpoint();
        let scale = field.neg(field.inv(row[pivot]));
        field.scale_slice(&mut row[pivot..], scale);
        for other in self.rows.iter_mut().filter(|other| other[pivot] != 0) {
            let factor = other[pivot];
            field.add_scaled_slice(&mut other[pivot..], &row[pivot..], factor);
        }
        self.pivots.push(pivot);
        self.rows.push(row);
        Some(pivot)
    }
}

impl Field {
    /// The inverse of a square matrix, if there is one.
    pub fn invert_matrix(&self, matrix: &[impl AsRef<[u64]>]) -> Option<Vec<Vec<u64>>> {
        let (n, mut echelon) = (matrix.len(), Echelon::default());
        for (i, row) in matrix.iter().enumerate() {
            let unit = (0..n).map(|j| if i == j { self.neg(1) } else { 0 });
            let row = row.as_ref().iter().copied().chain(unit).collect();
            echelon.insert(row, 0, self).filter(|&pivot| pivot < n)?;
        }
        let mut inverse = vec![Vec::new(); n];
        for (pivot, mut row) in echelon.pivots.into_iter().zip(echelon.rows) {
            inverse[pivot] = row.split_off(n);
        }
        Some(inverse)
    }

    /// The sum of the rows of a square matrix with these `weights`.
    pub fn times_matrix(&self, weights: &[u64], matrix: &[Vec<u64>]) -> Vec<u64> {
        let terms = weights
            .iter()
            .copied()
            .zip(matrix.iter().map(Vec::as_slice));
        let mut sum = vec![0; matrix.len()];
        self.add_combination(&mut sum, &Vec::from_iter(terms));
        sum
    }

    /// From the coordinates of 1, t, …, tⁿ in an algebra of dimension n: the minimal polynomial of t,
    /// and each element of the basis as a polynomial in t. `None` unless t is a primitive element.
    pub fn power_basis(&self, powers: &[Vec<u64>]) -> Option<(ModPoly, Vec<Vec<u64>>)> {
        let (top, lower) = powers.split_last()?;
        let basis = self.invert_matrix(lower)?;
        let mut minimal = self.times_matrix(top, &basis);
        self.scale_slice(&mut minimal, self.neg(1));
        minimal.push(1);
        Some((ModPoly::new(minimal), basis))
    }
}
