//! The condition that leaves the isolated zeros of an ideal, whatever other zeros it has.
//!
//! In the quotient ring, let H be the largest ideal of finite dimension. Its members vanish on every
//! larger component, and it holds the local ring of each isolated point. So the condition g ≠ 0, for a
//! random g in H, leaves exactly those points. Linear algebra finds H, since the leading monomials of
//! its members span an ideal of finite dimension too, which bounds their degree.

use poly_core::internal::Echelon;
use poly_core::{MultiPoly, work};

use crate::f4::Run;
use crate::monomials::ONE;
use crate::quotient::Quotient;

impl Run {
    /// A random member of H, unless that is zero. H is the largest space of low degree that a random
    /// linear form maps into itself.
    pub fn torsion(mut self) -> Option<MultiPoly> {
        let (count, degree) = (self.table.variables(), self.socle_degree()?);
        let mut quotient = Quotient::up_to(self, degree + 1);
        let (low, all) = (quotient.low, quotient.degree());
        work::reserve((8 * (count + 2) * low * all) as u64);
        quotient.prepare(0..count);
        let algebra = quotient.algebra();
        let (field, mut rows) = (algebra.field, vec![vec![0; all]; low]);
        let mut rng = fastrand::Rng::with_seed(field.prime());
        for products in &quotient.products {
            let weight = rng.u64(1..field.prime());
            for (row, &product) in rows.iter_mut().zip(products) {
                for (j, c) in algebra.terms(product) {
                    row[j] = field.add(row[j], field.mul(weight, c));
                }
            }
        }

        // The functionals that vanish on H: the coefficients of high degree, after any number of products.
        let column = |j: usize| Vec::from_iter(rows.iter().map(|row| row[j]));
        let (mut waiting, mut echelon) =
            (Vec::from_iter((low..all).map(column)), Echelon::default());
        while let Some(functional) = waiting.pop() {
            if echelon.insert(functional.clone(), 0, field).is_some() {
                let values = rows.iter().map(|row| field.inner_product(row, &functional));
                waiting.push(values.collect());
            }
        }
        let mut member = Vec::from_iter((0..low).map(|_| rng.u64(1..field.prime())));
        for (&pivot, functional) in echelon.pivots.iter().zip(&echelon.rows) {
            member[pivot] = field.add(member[pivot], field.inner_product(functional, &member));
        }
        let terms = quotient.standard.iter().zip(member);
        let terms = terms.map(|(&m, c)| (quotient.run().table.exponents(m), c.into()));
        Some(MultiPoly::from_terms(terms)).filter(|member| !member.is_zero())
    }

    /// The greatest degree of a standard monomial that no variable leaves standard. It properly divides
    /// the lcm of the leading monomials in each variable.
    fn socle_degree(&mut self) -> Option<usize> {
        let (count, leads) = (self.table.variables(), self.leading_monomials());
        let corner = (0..count).map(|i| leads.iter().map(|lead| lead[i]).max().filter(|&e| e > 0));
        let corner: Vec<u32> = corner.collect::<Option<_>>()?;
        let variables = Vec::from_iter((0..count).map(|i| self.table.variable(i)));
        let (mut waiting, mut found) = (vec![ONE], None);
        while let Some(monomial) = waiting.pop() {
            work::checkpoint();
            work::reserve(self.table.bytes() as u64);
            // Each is found once, from its quotient by its least variable.
            let (least, mut is_socle) =
                (self.table.support(monomial).next().unwrap_or(count), true);
            for (i, &variable) in variables.iter().enumerate() {
                let product = self.table.product(monomial, variable);
                if self.is_standard(product) {
                    is_socle = false;
                    let is_new = i <= least && self.table.exponent(product, i) < corner[i];
                    waiting.extend(is_new.then_some(product));
                }
            }
            found = found.max(is_socle.then(|| self.table.degree(monomial)));
        }
        found
    }
}
