//! The number of components of a curve that are irreducible over C.
//!
//! The curve covers the x-axis, and is unramified away from the roots of its discriminant. A prime
//! above the degree that keeps those roots apart keeps the monodromy of the cover (Grothendieck),
//! and so the number of components. Modulo that prime they are counted by linear algebra.
//!
//! Let y = φ_i(x) be the sheets near x = 0, as power series, and c(x) the initial of g. For weights
//! l_i put G = Σ l_i g/(y - φ_i) and H = Σ l_i c φ_i' g/(y - φ_i). If l is constant on each
//! component, G and H are polynomials of low degree. If they are so modulo x^(2 deg_x g + deg c + 1),
//! the form (G dy - H dx/c)/g is closed, and its residues l_i are constant on each component
//! (Ruppert, Lecerf).

use mpvariety::plane::residue::ResidueRing;
use poly_core::internal::{Field, ModPoly};
use poly_core::work::{Phase, checkpoint};
use poly_core::{BiPoly, Limit, UniPoly};

use crate::Error;
use crate::critical::{Class, Reduced};
use crate::integers::total_degree;
use crate::local::shift;

/// A power series in x on all sheets at once: its coefficients lie in F\[t\]/(g(0, t)).
type Series = Vec<ModPoly>;

/// The components of a curve with these `critical` points.
pub fn count(curve: &Reduced, critical: &[Class]) -> Result<u64, Error> {
    let (g, lines) = (&curve.g, curve.lines.coeffs().len() as u64 - 1);
    let (height, width) = (g.degree_y().unwrap_or(0), g.degree_x().unwrap_or(0));
    if height <= 1 {
        return Ok(lines + height as u64);
    }
    (curve.limits).check(Limit::Memory, 512 * (height * (height + width)) as u64)?;
    let initial = g.initial().into_iter().flat_map(UniPoly::squarefree);
    let parts = (initial.map(|part| part.0)).chain(critical.iter().map(|class| class.p.clone()));
    let branching = parts.fold(UniPoly::one(), |all, p| {
        let new = p.checked_div(&all.primitive_gcd(&p));
        all * new.expect("a gcd divides")
    });
    let found = (0..).find_map(|index| {
        let field = &Field::nth(index);
        let branching = branching.reduce_faithfully(field)?;
        (branching.is_constant() || branching.is_squarefree(field)).then_some(())?;
        let origin = (0..).find(|&x| branching.evaluate(x, field) != 0)?;
        modulo(g, origin, field)
    });
    Ok(lines + found.expect("primes never end") as u64)
}

/// The count modulo a prime, unless the sheets above `origin` are not distinct and finite.
fn modulo(g: &BiPoly, origin: u64, field: &Field) -> Option<usize> {
    let (height, width, degree) = (g.degree_y()?, g.degree_x()?, total_degree(g));
    let moved = |row: ModPoly| {
        let mut row = row.into_padded(width + 1);
        shift(&mut row, origin, usize::MAX, field);
        row
    };
    let rows = Vec::from_iter(g.reduce(field).into_iter().map(moved));
    let fibre = ModPoly::new(rows.iter().map(|row| row[0]).collect());
    (fibre.degree() == Some(height) && fibre.is_squarefree(field)).then_some(())?;
    let sheets = Sheets(ResidueRing::new(fibre.clone().monic(field), field));
    let mut inverse = vec![fibre.derivative(field).inverse(sheets.0.p(), field)?];
    let series = |row: &[u64]| Vec::from_iter(row.iter().map(|&c| ModPoly::new(vec![c])));
    let (initial, surplus) = (series(&rows[height]), g.initial()?.degree()?);
    let (mut root, enough) = (vec![ModPoly::new(vec![0, 1])], 2 * width + surplus + 1);
    let unit = |i| Vec::from_iter((0..height).map(|j| u64::from(i == j)));
    let mut weights = Vec::from_iter((0..height).map(unit));
    let phase = Phase::start("counting components", None);
    // The precisions of Newton's iteration, which ends at `enough`.
    for halvings in (0..=enough.next_power_of_two().ilog2()).rev() {
        let (known, next) = (root.len(), enough.div_ceil(1 << halvings.saturating_sub(1)));
        let slope = (1..known).map(|i| root[i].clone().scale(i as u64, field));
        let slope = sheets.product(&Vec::from_iter(slope), &initial, known - 1);
        let (mut value, mut derivative) = (Vec::new(), Vec::new());
        for (k, row) in rows.iter().enumerate().rev() {
            // By Horner's rule, `value` is now the coefficient of y^k in g/(y - φ).
            let excess = width.min(degree.saturating_sub(k + 1)) + 1;
            for term in value.iter().take(known).skip(excess) {
                keep_orthogonal(&mut weights, term, field);
            }
            if weights.len() == 1 {
                return Some(1);
            } else if halvings == 0 {
                for term in sheets
                    .product(&value, &slope, known - 1)
                    .iter()
                    .skip(width + surplus)
                {
                    keep_orthogonal(&mut weights, term, field);
                }
            } else {
                derivative = sheets.sum(sheets.product(&derivative, &root, known), &value);
            }
            value = sheets.sum(sheets.product(&value, &root, next), &series(row));
        }
        if halvings > 0 {
            let mut error = sheets.product(&derivative, &inverse, known);
            error[0] = error[0].clone().sub(&ModPoly::one(), field);
            inverse = sheets.corrected(&inverse, &error, &inverse, known);
            root = sheets.corrected(&root, &value, &inverse, next);
        }
        phase.step();
    }
    Some(weights.len())
}

/// Keeps a basis of the combinations of `weights` that vanish on `term`.
fn keep_orthogonal(weights: &mut Vec<Vec<u64>>, term: &ModPoly, field: &Field) {
    let value = |weight: &Vec<u64>| {
        let products = weight.iter().zip(term.coeffs());
        products.fold(0, |sum, (&a, &b)| field.add(sum, field.mul(a, b)))
    };
    let mut values = Vec::from_iter(weights.iter().map(value));
    if let Some(k) = values.iter().position(|&value| value != 0) {
        let (pivot, scale) = (weights.remove(k), field.neg(field.inv(values.remove(k))));
        for (weight, value) in weights.iter_mut().zip(values) {
            field.add_scaled_slice(weight, &pivot, field.mul(value, scale));
        }
    }
}

/// The arithmetic of [`Series`].
struct Sheets<'a>(ResidueRing<'a>);

impl Sheets<'_> {
    /// The first `count` terms of a product, by Kronecker's substitution.
    fn product(&self, a: &[ModPoly], b: &[ModPoly], count: usize) -> Series {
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
    fn sum(&self, mut a: Series, b: &[ModPoly]) -> Series {
        for (a, b) in a.iter_mut().zip(b) {
            *a = std::mem::take(a).add(b, self.0.field);
        }
        a
    }

    /// The first `count` terms of `a - error * inverse`: a step of Newton's iteration.
    fn corrected(&self, a: &Series, error: &Series, inverse: &Series, count: usize) -> Series {
        let step = self.product(error, inverse, count).into_iter();
        let negated = step.map(|c| ModPoly::zero().sub(&c, self.0.field));
        self.sum(negated.collect(), a)
    }
}
