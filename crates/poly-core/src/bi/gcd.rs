//! Brown's modular gcd in Z[x][y].

use std::cmp::Reverse;

use super::BiPoly;
use crate::lift::{Image, search};
use crate::modular::{Field, Grid, ModPoly};
use crate::{UniPoly, work};

impl BiPoly {
    /// The content and the quotient by it. For 0 both are 0.
    #[doc(hidden)]
    pub fn split_content(&self) -> (UniPoly, Self) {
        let content = self.content();
        if content.is_one() {
            return (content, self.clone());
        }
        let rest = self
            .checked_div(&content.clone().into())
            .unwrap_or_default();
        (content, rest)
    }

    /// The polynomial in y modulo a prime, at an x that no input is likely to single out.
    #[doc(hidden)]
    pub fn at_fixed_point(&self, field: &Field) -> ModPoly {
        let value = |row: &UniPoly| row.reduce(field).evaluate(0x2_9e37_79b9_7f4b, field);
        ModPoly::new(self.0.iter().map(value).collect())
    }

    /// Whether one evaluation modulo a prime proves that the gcd with `other` does not involve y.
    /// It nearly always does when that is so.
    #[doc(hidden)]
    pub fn is_seen_coprime_in_y(&self, other: &Self) -> bool {
        let field = Field::nth(0);
        let (a, b) = (self.at_fixed_point(&field), other.at_fixed_point(&field));
        !a.is_zero() && a.len() == self.0.len() && a.gcd(&b, &field).len() == 1
    }

    /// The greatest common divisor over the integers, with a positive leading coefficient; 0 for
    /// two zeros. One evaluation settles a coprime pair; otherwise exact division proves the gcd.
    #[must_use]
    pub fn gcd(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            let (content, rest) = (self + other).split_content();
            return &rest.into_primitive() * &content;
        }
        if self.is_seen_coprime_in_y(other) {
            return self.content().gcd(&other.content()).into();
        }
        let ((a_content, a), (b_content, b)) = (self.split_content(), other.split_content());
        &primitive_gcd(&a, &b) * &a_content.gcd(&b_content)
    }
}

/// The multiple with this `initial` of the gcd of two polynomials modulo a prime, if its rows are no
/// longer than `width`. They are padded alike, and the pattern is their number.
pub fn gcd_image(
    pair: [Vec<ModPoly>; 2],
    initial: &ModPoly,
    width: usize,
    field: &Field,
) -> Option<Image<Reverse<usize>>> {
    let grid = Grid::new(field, width, 0);
    let [a, b] = pair.map(|rows| Vec::from_iter(rows.iter().map(|row| grid.evaluate(row))));
    let scales = grid.evaluate(initial);
    let mut rows: Vec<Vec<u64>> = Vec::new();
    for (i, &scale) in scales.iter().enumerate() {
        work::checkpoint();
        let [u, v] = [&a, &b].map(|poly| ModPoly::new(poly.iter().map(|row| row[i]).collect()));
        let gcd = u.gcd(&v, field).scale(scale, field);
        if u.len() < a.len() || i > 0 && gcd.len() != rows.len() {
            return None;
        }
        rows.resize(gcd.len(), Vec::new());
        rows.iter_mut()
            .zip(gcd.coeffs())
            .for_each(|(row, &c)| row.push(c));
    }
    let pattern = Reverse(rows.len());
    let row = |values| grid.interpolate(values).into_padded(grid.count());
    let parts = vec![rows.into_iter().flat_map(row).collect()];
    Some(Image { pattern, parts })
}

/// The gcd of two polynomials with no content.
fn primitive_gcd(a: &BiPoly, b: &BiPoly) -> BiPoly {
    // The multiple of the gcd that has this initial is a polynomial, so it can be interpolated.
    let initial = a.0[a.0.len() - 1].primitive_gcd(&b.0[b.0.len() - 1]);
    let width = a.degree_x().min(b.degree_x()).unwrap_or(0) + initial.coeffs().len();
    let image = |field: &Field| {
        gcd_image(
            [a.reduce(field), b.reduce(field)],
            &initial.reduce(field),
            width,
            field,
        )
    };
    let nanos = (width * a.0.len() * 200) as u64;
    search(nanos, image, |&Reverse(len), mut parts| {
        let coeffs = parts.pop()?.numerators;
        let rows = coeffs
            .chunks(coeffs.len() / len)
            .map(|row| UniPoly::new(row.to_vec()));
        let gcd = rows.collect::<BiPoly>().split_content().1.into_primitive();
        let divides = |poly: &BiPoly| poly.checked_div(&gcd).is_some();
        (gcd.0.len() == len && divides(a) && divides(b)).then_some(gcd)
    })
}
