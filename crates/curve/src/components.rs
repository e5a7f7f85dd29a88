//! The number of components of a curve that are irreducible over C.
//!
//! The curve covers the x-axis, and is unramified away from the roots of its discriminant. A prime
//! above the degree that keeps those roots distinct keeps the monodromy of the cover (Grothendieck),
//! and so the number of components. Modulo that prime they are counted by linear algebra.
//!
//! Let y = φ_i(x) be the roots of g near x = 0, as power series, and c(x) the initial of g. For
//! numbers l_i put G = Σ l_i g/(y - φ_i) and H = Σ l_i c φ_i' g/(y - φ_i). If l is constant on each
//! component, G and H are polynomials of low degree. If they are so modulo x^(2 deg_x g + deg c +
//! 1), the form (G dy - H dx/c)/g is closed, and its residues l_i are constant on each component
//! (Ruppert, Lecerf).

use mpvariety::plane::residue::ResidueRing;
use poly_core::internal::{Field, Image, Images, ModPoly, taylor_shift_mod};
use poly_core::work::{Phase, checkpoint};
use poly_core::{BiPoly, Limit, UniPoly};

use crate::Error;
use crate::critical::{Class, Reduced};
use crate::integers::{squarefree_part, total_degree};

/// A power series in x for all the φ_i at once: its coefficients lie in F\[t\]/(g(0, t)).
type RootSeries = Vec<ModPoly>;

/// The components of a curve with these `critical` points.
pub fn count(curve: &Reduced, critical: &[Class]) -> Result<u64, Error> {
    let (g, lines) = (&curve.g, curve.lines.coeffs().len() as u64 - 1);
    let (degree_y, degree_x) = (g.degree_y().unwrap_or(0), g.degree_x().unwrap_or(0));
    if degree_y <= 1 {
        return Ok(lines + degree_y as u64);
    }
    (curve.limits).check(
        Limit::Memory,
        512 * (degree_y * (degree_y + degree_x)) as u64,
    )?;
    let initial = g.initial().map_or_else(UniPoly::one, squarefree_part);
    // The values of x above which two roots in y meet, or one goes to infinity.
    let branching = critical.iter().fold(initial, |all, Class { p, .. }| {
        let new = p.checked_div(&all.primitive_gcd(p));
        all * new.expect("a gcd divides")
    });
    let mut images = Images::default();
    images.gather(1, 0, |_, field| {
        let branching = branching.reduce_faithfully(field)?;
        (branching.is_constant() || branching.is_squarefree(field)).then_some(())?;
        let origin = (0..).find(|&x| branching.evaluate(x, field) != 0)?;
        let (pattern, parts) = (modulo(g, origin, field)?, Vec::new());
        Some(Image { pattern, parts })
    });
    Ok(lines + images.first().pattern as u64)
}

/// The count modulo a prime, unless the roots in y above `origin` are not distinct and finite.
fn modulo(g: &BiPoly, origin: u64, field: &Field) -> Option<usize> {
    let (degree_y, degree_x, degree) = (g.degree_y()?, g.degree_x()?, total_degree(g));
    let moved = |row: ModPoly| {
        let mut row = row.into_padded(degree_x + 1);
        taylor_shift_mod(&mut row, origin, usize::MAX, field);
        row
    };
    let rows = Vec::from_iter(g.reduce(field).into_iter().map(moved));
    let fibre = ModPoly::new(rows.iter().map(|row| row[0]).collect());
    (fibre.degree() == Some(degree_y) && fibre.is_squarefree(field)).then_some(())?;
    let ring = SeriesRing(ResidueRing::new(fibre.clone().monic(field), field));
    let mut inverse = vec![fibre.derivative(field).inverse(ring.0.p(), field)?];
    let series = |row: &[u64]| Vec::from_iter(row.iter().map(|&c| ModPoly::new(vec![c])));
    let (initial, surplus) = (series(&rows[degree_y]), g.initial()?.degree()?);
    let (mut root, enough) = (vec![ModPoly::new(vec![0, 1])], 2 * degree_x + surplus + 1);
    let unit = |i| Vec::from_iter((0..degree_y).map(|j| u64::from(i == j)));
    let mut basis = Vec::from_iter((0..degree_y).map(unit));
    let phase = Phase::start("counting components", None);
    // The precisions of Newton's iteration, which ends at `enough`.
    for halvings in (0..=enough.next_power_of_two().ilog2()).rev() {
        let (known, next) = (root.len(), enough.div_ceil(1 << halvings.saturating_sub(1)));
        let slope = (1..known).map(|i| root[i].clone().scale(i as u64, field));
        let slope = ring.product(&Vec::from_iter(slope), &initial, known - 1);
        let (mut value, mut derivative) = (Vec::new(), Vec::new());
        for (k, row) in rows.iter().enumerate().rev() {
            // By Horner's rule, `value` is now the coefficient of y^k in g/(y - φ).
            let excess = degree_x.min(degree.saturating_sub(k + 1)) + 1;
            for term in value.iter().take(known).skip(excess) {
                keep_orthogonal(&mut basis, term, field);
            }
            if basis.len() == 1 {
                return Some(1);
            } else if halvings == 0 {
                for term in ring
                    .product(&value, &slope, known - 1)
                    .iter()
                    .skip(degree_x + surplus)
                {
                    keep_orthogonal(&mut basis, term, field);
                }
            } else {
                derivative = ring.sum(ring.product(&derivative, &root, known), &value);
            }
            value = ring.sum(ring.product(&value, &root, next), &series(row));
        }
        if halvings > 0 {
            let mut error = ring.product(&derivative, &inverse, known);
            error[0] = error[0].clone().sub(&ModPoly::one(), field);
            inverse = ring.corrected(&inverse, &error, &inverse, known);
            root = ring.corrected(&root, &value, &inverse, next);
        }
        phase.step();
    }
    Some(basis.len())
}

/// Keeps a basis of the part of the span of `basis` that is orthogonal to `term`.
fn keep_orthogonal(basis: &mut Vec<Vec<u64>>, term: &ModPoly, field: &Field) {
    let value = |vector: &Vec<u64>| {
        let products = vector.iter().zip(term.coeffs());
        products.fold(0, |sum, (&a, &b)| field.add(sum, field.mul(a, b)))
    };
    let mut values = Vec::from_iter(basis.iter().map(value));
    if let Some(k) = values.iter().position(|&value| value != 0) {
        let (pivot, scale) = (basis.remove(k), field.neg(field.inv(values.remove(k))));
        for (vector, value) in basis.iter_mut().zip(values) {
            field.add_scaled_slice(vector, &pivot, field.mul(value, scale));
        }
    }
}

/// The arithmetic of [`RootSeries`].
struct SeriesRing<'a>(ResidueRing<'a>);

impl SeriesRing<'_> {
    /// The first `count` terms of a product, by Kronecker's substitution.
    fn product(&self, a: &[ModPoly], b: &[ModPoly], count: usize) -> RootSeries {
        checkpoint();
        let stride = 2 * self.0.p().len() - 3;
        let [a, b] = [a, b].map(|series| {
            let terms = series.iter().take(count);
            ModPoly::new(Vec::from_iter(
                terms.flat_map(|c| c.clone().into_padded(stride)),
            ))
        });
        let product = a.mul(&b, self.0.field);
        let terms = product.coeffs().chunks(stride).take(count);
        let mut series = Vec::from_iter(terms.map(|c| self.0.element(ModPoly::new(c.to_vec()))));
        series.resize(count, ModPoly::zero());
        series
    }

    /// `a + b`, as far as `a` goes.
    fn sum(&self, mut a: RootSeries, b: &[ModPoly]) -> RootSeries {
        for (a, b) in a.iter_mut().zip(b) {
            *a = std::mem::take(a).add(b, self.0.field);
        }
        a
    }

    /// The first `count` terms of `a - error * inverse`: a step of Newton's iteration.
    fn corrected(
        &self,
        a: &RootSeries,
        error: &RootSeries,
        inverse: &RootSeries,
        count: usize,
    ) -> RootSeries {
        let step = self.product(error, inverse, count).into_iter();
        let negated = step.map(|c| ModPoly::zero().sub(&c, self.0.field));
        self.sum(negated.collect(), a)
    }
}
