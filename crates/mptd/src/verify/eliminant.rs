//! The eliminant of two polynomials on a random plane, by evaluation and interpolation.
//!
//! Parallel lines, numbered by t, sweep the plane. The eliminant of some points with multiplicities is
//! the product of the (t - t_P)^multiplicity, where the line of t_P passes through P. For the
//! intersection M(a, b) of two polynomials it is their resultant on the line of t.

use poly_core::MultiPoly;
use poly_core::work::checkpoint;

use super::budget::Budget;
use super::field::{DensePoly, RandomField, trim};
use super::line::{MovingLine, degree};
use super::{Fault, Halt};

/// The coefficients of the powers of y, lowest first.
pub(super) type DenseRows = Vec<DensePoly>;

/// The outcome of a trial in which a degree drops by chance. The bound on the error probability counts
/// such a trial as one with a wrong outcome, so any fault will do.
pub(super) const UNLUCKY: Halt = Halt::Wrong(Fault::Sum);

/// A random plane with the coordinates x and y, swept by the lines x = start + t + slope y.
pub(super) struct SweptPlane<'a> {
    pub(super) field: RandomField,
    start: u64,
    slope: u64,
    /// Each further variable is the sum of these multiples of 1, x and y.
    others: Vec<[u64; 3]>,
    pub(super) budget: &'a Budget,
}

/// A polynomial on the plane: for each power of start + t, its coefficient as a polynomial in y.
pub(super) struct ShearedPoly(Vec<DensePoly>);

impl ShearedPoly {
    pub(super) fn degree(&self) -> usize {
        self.0.len() - 1
    }
}

impl<'a> SweptPlane<'a> {
    pub(super) fn draw(field: RandomField, variables: usize, budget: &'a Budget) -> Self {
        Self {
            field,
            start: field.random(),
            slope: field.random(),
            others: Vec::from_iter((2..variables).map(|_| [(); 3].map(|()| field.random()))),
            budget,
        }
    }

    /// The line of t = 0, and its motion.
    pub(super) fn line(&self) -> MovingLine {
        let (field, [start, slope]) = (self.field, [self.start, self.slope]);
        let other = |&[c, a, b]: &[u64; 3]| {
            let sum = |x, rest| field.add(field.mul(a, x), rest);
            [sum(start, c), sum(slope, b), a]
        };
        let first = [[start, slope, 1], [0, 1, 0]].into_iter();
        MovingLine::new(field, first.chain(self.others.iter().map(other)).collect())
    }

    /// A nonzero polynomial in the coordinates t and y. It has its total degree on every line.
    pub(super) fn curve(&self, poly: &MultiPoly) -> Result<ShearedPoly, Halt> {
        self.budget.charge((degree(poly) as f64).powi(3) / 6.0)?;
        let size = degree(poly) as usize + 1;
        let mut columns: Vec<DensePoly> = (0..size).map(|i| vec![0; size - i]).collect();
        for (j, row) in self.restrict(poly)?.iter().enumerate() {
            (row.iter().enumerate()).for_each(|(i, &c)| columns[i][j] = c);
        }
        // Taylor's shift of x by slope y.
        for done in 0..size {
            checkpoint();
            for i in (done..size - 1).rev() {
                let (low, high) = columns.split_at_mut(i + 1);
                (self.field).add_multiple(&mut low[i][1..], self.slope, &high[0]);
            }
        }
        (columns[0][size - 1] != 0)
            .then_some(ShearedPoly(columns))
            .ok_or(UNLUCKY)
    }

    /// The polynomial in x and y alone, by Horner's rule in each further variable.
    fn restrict(&self, poly: &MultiPoly) -> Result<DenseRows, Halt> {
        let Some(variable @ 2..) = poly.main_variable() else {
            return Ok(rows(self.field, poly));
        };
        let (field, [c, a, b]) = (self.field, self.others[variable - 2]);
        let mut sum = DenseRows::new();
        for coefficient in poly.coeffs(variable).iter().rev() {
            checkpoint();
            self.budget
                .charge(sum.iter().map(|row| 4.0 * row.len() as f64 + 64.0).sum())?;
            let mut next = self.restrict(coefficient)?;
            next.resize(next.len().max(sum.len() + 1), Vec::new());
            for (j, row) in sum.iter().enumerate() {
                next[j] = field.combine(field.product(row, &[c, a]), 1, &next[j]);
                next[j + 1] = field.combine(std::mem::take(&mut next[j + 1]), b, row);
            }
            sum = next;
        }
        Ok(sum)
    }

    /// The polynomial in y on the line of `t`.
    pub(super) fn on_line(&self, curve: &ShearedPoly, t: u64) -> DensePoly {
        let (field, t) = (self.field, self.field.add(self.start, t));
        let (mut sum, mut power) = (vec![0; curve.0.len()], 1);
        for column in &curve.0 {
            field.add_multiple(&mut sum, power, column);
            power = field.mul(power, t);
        }
        sum
    }

    /// Interpolates a polynomial in t of at most this degree. Each `value` costs so many `products`.
    pub(super) fn sweep(
        &self,
        degree: usize,
        products: f64,
        value: impl Fn(u64) -> Result<u64, Halt>,
    ) -> Result<DensePoly, Halt> {
        // The gcds that follow cost about as much as the interpolation.
        self.budget
            .charge((degree + 1) as f64 * (products + 3.0 * degree as f64))?;
        let values = (0..=degree as u64).map(|t| {
            checkpoint();
            value(t)
        });
        Ok(self.field.interpolate(values.collect::<Result<_, _>>()?))
    }

    /// The eliminant of M(a, b), for polynomials that are not zero. It is zero if they share a factor.
    pub(super) fn eliminant(&self, a: &MultiPoly, b: &MultiPoly) -> Result<DensePoly, Halt> {
        if a.is_constant() || b.is_constant() {
            return Ok(vec![1]);
        }
        let curves = [self.curve(a)?, self.curve(b)?];
        let products = ((degree(a) + degree(b)) as f64).powi(2) / 2.0;
        self.sweep(most_points(a, b) as usize, products, |t| {
            let [a, b] = curves.each_ref().map(|curve| self.on_line(curve, t));
            Ok(self.field.resultant(a, b))
        })
    }
}

/// A bound on the degree of M(a, b): Bézout's, or the bihomogeneous one if only two variables occur.
fn most_points(a: &MultiPoly, b: &MultiPoly) -> f64 {
    let bezout = degree(a) as f64 * degree(b) as f64;
    let box_of = |u, v| a.degree(u).unwrap_or(0) as f64 * b.degree(v).unwrap_or(0) as f64;
    match a.variables_with(b)[..] {
        [_] => 0.0,
        [u, v] => bezout.min(box_of(u, v) + box_of(v, u)),
        _ => bezout,
    }
}

/// A polynomial in the first two variables, modulo the prime.
pub(super) fn rows(field: RandomField, poly: &MultiPoly) -> DenseRows {
    let mut rows = vec![Vec::new(); poly.degree(1).unwrap_or(0) + 1];
    for (exponents, c) in field.terms(poly) {
        let [i, j] = [0, 1].map(|v| exponents.get(v).map_or(0, |&e| e as usize));
        if rows[j].len() <= i {
            rows[j].resize(i + 1, 0);
        }
        rows[j][i] = c;
    }
    rows.into_iter().map(trim).collect()
}
