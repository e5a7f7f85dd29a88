//! The eliminant of any number of equations on a plane, once their gcd is divided out. The multiplicity
//! of each of its roots is the length of the local ring at that solution.

use poly_core::MultiPoly;

use super::Halt;
use super::eliminant::{ShearedPoly, SweptPlane, UNLUCKY};
use super::field::{DensePoly, RandomField};

/// Equations on a plane, from which their gcd is divided out on each line.
pub(super) struct Cofactors<'a> {
    plane: &'a SweptPlane<'a>,
    /// By rising degree.
    curves: Vec<ShearedPoly>,
    /// The gcd on the line of t = 0.
    pub(super) common: DensePoly,
}

impl<'a> Cofactors<'a> {
    pub(super) fn new(plane: &'a SweptPlane, equations: &[MultiPoly]) -> Result<Self, Halt> {
        let nonzero = equations.iter().filter(|f| !f.is_zero());
        let mut curves = (nonzero.map(|f| plane.curve(f))).collect::<Result<Vec<_>, _>>()?;
        curves.sort_by_key(ShearedPoly::degree);
        let lines = curves.iter().map(|curve| plane.on_line(curve, 0));
        let common = lines.reduce(|a, b| plane.field.gcd(a, b)).ok_or(UNLUCKY)?;
        Ok(Self {
            plane,
            curves,
            common,
        })
    }

    /// The least and the greatest degree of a cofactor.
    fn degrees(&self) -> [usize; 2] {
        [0, self.curves.len() - 1].map(|i| self.curves[i].degree() + 1 - self.common.len())
    }

    /// The degrees of the cofactors, ascending, if there are just two.
    pub(super) fn degrees_of_pair(&self) -> Option<[u64; 2]> {
        (self.curves.len() == 2).then(|| self.degrees().map(|degree| degree as u64))
    }

    /// A polynomial in t of at most this degree, from the cofactors on each line.
    fn sweep(
        &self,
        degree: usize,
        products: f64,
        value: impl Fn(u64, Vec<DensePoly>) -> u64,
    ) -> Result<DensePoly, Halt> {
        let (plane, field) = (self.plane, self.plane.field);
        let sizes = self.curves.iter().map(|curve| curve.degree() as f64);
        let products = products + sizes.map(|d| d * d + 64.0).sum::<f64>();
        plane.sweep(degree, products, |t| {
            let mut lines = Vec::from_iter(self.curves.iter().map(|c| plane.on_line(c, t)));
            if self.common.len() > 1 {
                // The gcd has a constant initial, so its monic form is a polynomial in t too.
                let gcd = (lines.iter().cloned()).fold(Vec::new(), |a, b| field.gcd(a, b));
                (gcd.len() == self.common.len())
                    .then_some(())
                    .ok_or(UNLUCKY)?;
                let gcd = field.monic(&gcd);
                lines = Vec::from_iter(lines.into_iter().map(|f| field.divide(f, &gcd).0));
            }
            Ok(value(t, lines))
        })
    }

    /// A random linear combination of the cofactors.
    fn combination(&self) -> impl Fn(&[DensePoly]) -> DensePoly {
        let field = self.plane.field;
        let weights = Vec::from_iter(self.curves.iter().map(|_| field.random()));
        move |lines| {
            let terms = lines.iter().zip(&weights);
            terms.fold(Vec::new(), |sum, (f, &c)| field.combine(sum, c, f))
        }
    }

    /// The eliminant of the cofactors.
    ///
    /// Two generic combinations of them meet at each solution at least as often as its multiplicity.
    /// If their intersection number is below four, one is smooth there, and the two generate the ideal
    /// locally. Otherwise the maximal minors decide.
    pub(super) fn eliminant(&self) -> Result<DensePoly, Halt> {
        let (field, [least, greatest]) = (self.plane.field, self.degrees());
        if least == 0 {
            return Ok(vec![1]);
        }
        if self.curves.len() == 2 {
            let resultant = |_, f: Vec<DensePoly>| field.resultant(f[0].clone(), f[1].clone());
            return self.sweep(least * greatest, (least * greatest) as f64, resultant);
        }
        // Beside an equation of low degree, the minors are the cheaper.
        if (least as f64).powi(4) < (greatest as f64).powi(3) {
            return Ok(field.gcd(self.minor()?, self.minor()?));
        }
        let meeting = || {
            let (a, b, bezout) = (self.combination(), self.combination(), greatest * greatest);
            self.sweep(bezout, bezout as f64, |_, f| field.resultant(a(&f), b(&f)))
        };
        let eliminant = field.gcd(meeting()?, meeting()?);
        let fourfold = (0..3).fold(eliminant.clone(), |a, _| field.repeated_part(a));
        match fourfold.len() {
            0 | 1 => Ok(eliminant),
            _ => Ok(field.gcd(self.minor()?, eliminant)),
        }
    }

    /// Modulo the first cofactor, the ideal is a module over the polynomials in t, and the eliminant is the
    /// gcd of its maximal minors. This is a generic combination of those.
    fn minor(&self) -> Result<DensePoly, Halt> {
        let (field, [n, greatest]) = (self.plane.field, self.degrees());
        let degree = n * greatest + n * (n - 1) / 2;
        let products = (n as f64).powi(3) * (self.curves.len() - 2) as f64 * 1.5;
        self.plane.budget.afford(degree as f64 * products)?;
        let extra = n * (self.curves.len() - 2);
        let weights = Vec::from_iter((0..n * extra).map(|_| field.random()));
        self.sweep(degree, products, |_, mut lines| {
            let modulus = lines.remove(0);
            let multiples = |f: DensePoly| {
                let shift =
                    |f: &DensePoly| Some(field.remainder(field.product(f, &[0, 1]), &modulus));
                std::iter::successors(Some(field.remainder(f, &modulus)), shift).take(n)
            };
            let mut matrix = Vec::from_iter(lines.into_iter().flat_map(multiples));
            let others = matrix.split_off(n);
            for (row, weights) in matrix.iter_mut().zip(weights.chunks(extra)) {
                row.resize(n, 0);
                (others.iter().zip(weights)).for_each(|(f, &c)| field.add_multiple(row, c, f));
            }
            determinant(field, matrix)
        })
    }

    /// The `eliminant` of the cofactors, without the points where `u` vanishes.
    pub(super) fn without(&self, eliminant: DensePoly, u: &MultiPoly) -> Result<DensePoly, Halt> {
        let (field, [least, greatest]) = (self.plane.field, self.degrees());
        if u.is_zero() || eliminant.len() == 1 {
            return Ok(vec![1]);
        }
        let (u, others) = (self.plane.curve(u)?, self.combination());
        let most = greatest.max(u.degree());
        let meeting = self.sweep(least * most, (most * most) as f64, |t, f| {
            let sum = field.combine(others(&f), 1, &self.plane.on_line(&u, t));
            field.resultant(f[0].clone(), sum)
        })?;
        Ok(field.without(eliminant, meeting))
    }
}

pub(super) fn determinant(field: RandomField, mut matrix: Vec<DensePoly>) -> u64 {
    let mut product = 1;
    for k in 0..matrix.len() {
        let Some(pivot) = (k..matrix.len()).find(|&i| matrix[i][k] != 0) else {
            return 0;
        };
        matrix.swap(k, pivot);
        let (above, below) = matrix.split_at_mut(k + 1);
        let (row, scale) = (&above[k][k..], field.neg(field.inverse(above[k][k])));
        product = field.mul(
            product,
            if pivot == k {
                row[0]
            } else {
                field.neg(row[0])
            },
        );
        for other in below {
            let factor = field.mul(other[k], scale);
            field.add_multiple(&mut other[k..], factor, row);
        }
    }
    product
}
