//! The functions on the points of \[p, h\] modulo a prime, and among them t = y + shift x.

use poly_core::internal::{Field, ModPoly, Modulus};
use poly_core::work::checkpoint;
use poly_core::{BiPoly, UniPoly};

/// The coefficients of the powers of y, lowest first, each reduced modulo p.
type Rows = Vec<ModPoly>;

pub(super) struct Points<'a> {
    field: &'a Field,
    /// p, made monic.
    p: Modulus,
    /// h, made monic.
    h: Rows,
    shift: u64,
}

impl<'a> Points<'a> {
    /// `None` when the prime lowers the degree of p, or the initial of h is no unit.
    pub(super) fn new(p: &UniPoly, h: &BiPoly, shift: usize, field: &'a Field) -> Option<Self> {
        let p = Modulus::new(p.reduce_faithfully(field)?.monic(field), field);
        let mut points = Self {
            field,
            p,
            h: Vec::new(),
            shift: shift as u64,
        };
        points.h = points.monic(&h.reduce(field))?;
        Some(points)
    }

    /// The monic polynomial whose roots are the values of t, from its power sums.
    ///
    /// By Euler's formula, the sum of a function over the points is the top coefficient of its
    /// product with p' dh/dy.
    pub(super) fn norm(&self) -> ModPoly {
        let (field, width, height) = (self.field, self.width(), self.h.len() - 1);
        let derivative = self.p.poly().derivative(field);
        let row = |j: usize| {
            self.p
                .mul(&self.h[j], &derivative, field)
                .scale(j as u64, field)
        };
        let mut function: Rows = (1..=height).map(row).collect();
        let mut sums = Vec::with_capacity(width * height);
        for _ in 0..width * height {
            function = self.times_t(&function);
            sums.push(
                function[height - 1]
                    .coeffs()
                    .get(width - 1)
                    .copied()
                    .unwrap_or(0),
            );
        }
        // Newton: k c_k + s_1 c_(k-1) + ... + s_k c_0 = 0, for the falling coefficients c.
        let mut coeffs = [&[1], &sums[..]].concat();
        for k in 1..coeffs.len() {
            checkpoint();
            let c = field.mul(field.neg(coeffs[k]), field.inv(k as u64));
            coeffs[k] = c;
            field.add_scaled_slice(&mut coeffs[k + 1..], &sums[..sums.len() - k], c);
        }
        coeffs.reverse();
        ModPoly::new(coeffs)
    }

    /// p' times the monic gcd of h and factor(t), with its rows padded to deg p and joined. That
    /// multiple has far shorter coefficients over Q. `None` when Euclid meets a zero divisor.
    pub(super) fn part(&self, factor: &ModPoly) -> Option<Vec<u64>> {
        let field = self.field;
        let mut rest = vec![ModPoly::zero(); self.h.len() - 1];
        for &c in factor.coeffs().iter().rev() {
            rest = self.times_t(&rest);
            rest[0] = std::mem::take(&mut rest[0]).add(&ModPoly::new(vec![c]), field);
        }
        let mut gcd = self.h.clone();
        while let Some(top) = rest.iter().rposition(|row| !row.is_zero()) {
            let divisor = self.monic(&rest[..=top])?;
            rest = self.remainder(gcd, &divisor);
            gcd = divisor;
        }
        let derivative = self.p.poly().derivative(field);
        let row = |row| {
            self.p
                .mul(row, &derivative, field)
                .into_padded(self.width())
        };
        Some(gcd.iter().flat_map(row).collect())
    }

    fn width(&self) -> usize {
        self.p.poly().len() - 1
    }

    fn monic(&self, rows: &[ModPoly]) -> Option<Rows> {
        let inverse = rows.last()?.inverse(self.p.poly(), self.field)?;
        Some(
            rows.iter()
                .map(|row| self.p.mul(row, &inverse, self.field))
                .collect(),
        )
    }

    fn times_t(&self, function: &[ModPoly]) -> Rows {
        let mut product = [&[ModPoly::zero()], function].concat();
        for (sum, row) in product.iter_mut().zip(function) {
            let scaled = row.clone().scale(self.shift, self.field);
            *sum = std::mem::take(sum).add_shifted(&scaled, 1, self.field);
        }
        self.remainder(product, &self.h)
    }

    /// The remainder by a monic `divisor`, as one row fewer than that has.
    fn remainder(&self, mut rows: Rows, divisor: &[ModPoly]) -> Rows {
        let field = self.field;
        while let Some(offset) = rows.len().checked_sub(divisor.len())
            && let Some(top) = rows.pop()
        {
            checkpoint();
            let top = self.p.reduce(top, field);
            for (row, other) in rows[offset..].iter_mut().zip(divisor) {
                *row = std::mem::take(row).sub(&top.mul(other, field), field);
            }
        }
        rows.into_iter()
            .map(|row| self.p.reduce(row, field))
            .collect()
    }
}
