//! The real roots of a real polynomial p whose coefficients are known only as balls.
//!
//! On each half of the axis, two integer polynomials enclose p. If it is monotone between the k-th
//! root of one and the k-th root of the other, for each k, it has one root there and no others.

use poly_core::UniPoly;

use crate::arithmetic::{Ball, Size};
use crate::arrange::arranged_roots;
use crate::complex::Disc;
use crate::isolate::Search;

/// A disc for each real root, unless the `coeffs`, which have about `precision` bits, are too wide.
pub(crate) fn isolate_enclosed(coeffs: &[Ball], precision: u64) -> Option<Vec<Disc>> {
    let radii = coeffs.iter().map(|c| match c.radius.is_zero() {
        true => Ball::ZERO,
        false => Ball::point(1.into(), c.radius.exponent() + 1),
    });
    let radii = Vec::from_iter(radii);
    let widened = coeffs.iter().zip(&radii);
    let coeffs = Vec::from_iter(widened.map(|(c, r)| c.clone().on_axis().with_radius(r.upper())));
    (coeffs.first()?.excludes_zero() && coeffs.last()?.excludes_zero()).then_some(())?;
    let unit = coeffs.iter().chain(&radii).map(|c| c.exponent).min()?;
    let mut discs = Vec::new();
    for halves in [&[true], &[false]] {
        let (negative, search) = (
            halves[0],
            Search {
                halves,
                ..Search::ROUGH
            },
        );
        let [below, above] = [true, false].map(|is_below| {
            let terms = coeffs.iter().zip(&radii).enumerate().map(|(i, (c, r))| {
                let [c, r] = [c, r].map(|ball| ball.clone().rescaled(unit).re);
                if is_below != (negative && i % 2 == 1) {
                    c - r
                } else {
                    c + r
                }
            });
            let mut roots = arranged_roots(&UniPoly::new(terms.collect()), search);
            roots.retain(|root| root.center().0.is_negative() == negative);
            roots
        });
        (below.len() == above.len()).then_some(())?;
        for (mut a, mut b) in below.into_iter().zip(above) {
            let [a, b] = [a.ball(precision), b.ball(precision)];
            let reach = a.offset(&b).upper() + a.radius + b.radius;
            let least = Size::new(1.0, a.upper().exponent() - precision as i64);
            discs.push(Disc::if_alone(
                a.with_radius(reach + least),
                &coeffs,
                precision,
            )?);
        }
    }
    Some(discs)
}
