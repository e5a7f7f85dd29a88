//! LLL in integers alone (de Weger's form): slow, and sure to finish.

use rug::Integer;

use super::Basis;
use crate::work::checkpoint;

/// Gram-Schmidt data without fractions: `minor[i]` is the Gram determinant of the first `i` rows,
/// and `lambda[i][j]` is `minor[j + 1]` times the Gram-Schmidt coefficient.
struct Gram {
    minor: Vec<Integer>,
    lambda: Vec<Vec<Integer>>,
}

/// See [`super::keep_short_vectors`].
pub(super) fn keep_short_vectors(basis: &mut Basis, bound: u64) {
    let mut gram = Gram::new(basis);
    let mut k = 1;
    while k < basis.len() {
        checkpoint();
        for j in (0..k).rev() {
            gram.shorten(basis, k, j);
        }
        let (minor, lambda) = (&gram.minor, &gram.lambda[k][k - 1]);
        let swapped = (Integer::from(&minor[k - 1] * &minor[k + 1]) + lambda * lambda) / &minor[k];
        if Integer::from(&swapped * 100) < Integer::from(&minor[k] * 99) {
            basis.swap(k - 1, k);
            gram.swap(k, swapped);
            k = (k - 1).max(1);
        } else {
            k += 1;
        }
    }
    while let Some(last) = basis.len().checked_sub(1)
        && gram.minor[last + 1] > Integer::from(&gram.minor[last] * bound)
    {
        basis.pop();
    }
}

impl Gram {
    fn new(basis: &Basis) -> Self {
        let mut minor = vec![Integer::from(1)];
        let mut lambda: Vec<Vec<Integer>> = Vec::new();
        for (i, row) in basis.iter().enumerate() {
            checkpoint();
            lambda.push(Vec::new());
            for j in 0..=i {
                let mut u: Integer = row.iter().zip(&basis[j]).map(|(a, b)| a * b).sum();
                for k in 0..j {
                    u = (u * &minor[k + 1] - &lambda[i][k] * &lambda[j][k]).div_exact(&minor[k]);
                }
                if j < i { &mut lambda[i] } else { &mut minor }.push(u);
            }
        }
        Self { minor, lambda }
    }

    /// Takes from row `k` the nearest multiple of row `j`.
    fn shorten(&mut self, basis: &mut Basis, k: usize, j: usize) {
        let minor = self.minor[j + 1].clone();
        let (q, rest) = self.lambda[k][j].clone().div_rem_round(minor);
        self.lambda[k][j] = rest;
        if q != 0 {
            for matrix in [basis, &mut self.lambda] {
                let (above, below) = matrix.split_at_mut(k);
                for (a, b) in below[0].iter_mut().zip(&above[j]) {
                    *a -= &q * b;
                }
            }
        }
    }

    /// Follows the exchange of rows `k - 1` and `k`, after which `minor[k]` is `swapped`.
    fn swap(&mut self, k: usize, swapped: Integer) {
        let pivot = self.lambda[k].pop().expect("row k has k coefficients");
        self.lambda.swap(k - 1, k);
        for row in &mut self.lambda[k + 1..] {
            let old = row[k].clone();
            row[k] = (row[k - 1].clone() * &self.minor[k + 1] - &pivot * &old) / &self.minor[k];
            row[k - 1] = (old * &swapped + &pivot * &row[k]) / &self.minor[k + 1];
        }
        self.lambda[k].push(pivot);
        self.minor[k] = swapped;
    }
}
