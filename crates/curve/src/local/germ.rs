//! A curve near a point, as a truncated power series over a finite field.

use poly_core::internal::{Field, ModPoly, taylor_shift_mod};

/// The terms of a series below some total degree.
#[derive(Clone)]
pub struct Germ {
    /// For each degree k, the coefficients of x^(k-j) y^j by rising j. The last is not zero.
    pub forms: Vec<Vec<u64>>,
    /// The degree of the field, and so the number of words in a coefficient.
    pub width: usize,
}

impl Germ {
    /// Zero, below the degree `precision`.
    pub fn zero(precision: usize, width: usize) -> Self {
        let forms = vec![Vec::new(); precision];
        Self { forms, width }
    }

    /// The polynomial with these `rows` about the point `at`, times x if `on_line`.
    pub fn new(
        rows: &[ModPoly],
        at: [u64; 2],
        on_line: bool,
        precision: usize,
        field: &Field,
    ) -> Self {
        let mut rows = Vec::from_iter(rows.iter().map(|row| row.coeffs().to_vec()));
        rows.iter_mut()
            .for_each(|row| taylor_shift_mod(row, at[0], precision, field));
        let mut germ = Self::zero(precision, 1);
        for i in 0..rows.iter().map(Vec::len).max().unwrap_or(0) {
            let column = rows.iter().map(|row| row.get(i).copied().unwrap_or(0));
            let mut column = ModPoly::new(column.collect()).into_coeffs();
            taylor_shift_mod(&mut column, at[1], precision - i, field);
            for (j, &c) in column.iter().enumerate() {
                germ.set(i + usize::from(on_line), j, &[c]);
            }
        }
        germ
    }

    /// Sets the coefficient of x^i y^j, which was zero, unless that term is cut off.
    pub fn set(&mut self, i: usize, j: usize, value: &[u64]) {
        if let Some(form) = self.forms.get_mut(i + j)
            && value.iter().any(|&word| word != 0)
        {
            let end = (j + 1) * self.width;
            form.resize(form.len().max(end), 0);
            form[end - self.width..end].copy_from_slice(value);
        }
    }

    /// Each term x^i y^j as i, j and its coefficient, which may be zero.
    pub fn terms(&self) -> impl Iterator<Item = (usize, usize, &[u64])> {
        self.forms.iter().enumerate().flat_map(|(k, form)| {
            let coeffs = form.chunks(self.width).enumerate();
            coeffs.map(move |(j, c)| (k - j, j, c))
        })
    }
}
