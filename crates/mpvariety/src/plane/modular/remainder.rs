//! The remainder of a polynomial of high degree in y by one of low degree, by halving. A sparse
//! dividend takes a few products for each of its terms.

use poly_core::{BiPoly, work};

use crate::algebraic::AlgBiPoly;

/// The fraction r / l^e modulo the divisor, whose initial is l.
type Residue = (AlgBiPoly, usize);

/// The remainder by `g` of `f` times some power of the initial of `g`.
pub(super) fn remainder(f: &AlgBiPoly, g: &AlgBiPoly) -> AlgBiPoly {
    let times = |(a, d): &Residue, (b, e): &Residue| {
        let product = a * b;
        let steps = (product.degree_y() + 1).saturating_sub(g.degree_y());
        (product.pseudo_rem(g), d + e + steps)
    };
    let initial = g.initial();
    let raised = |(a, d): Residue, e: usize| match e > d && !a.is_zero() {
        true => &a * &initial.pow(e - d),
        false => a,
    };
    // f is the polynomial in `power` that has these coefficients.
    let mut power = (BiPoly::y().into(), 0);
    let mut blocks: Vec<Residue> = f.rows().map(|row| (row.into(), 0)).collect();
    loop {
        let mut pairs = blocks.into_iter();
        let merge = || {
            let low = pairs.next()?;
            let Some(high) = pairs.next().filter(|high| !high.0.is_zero()) else {
                return Some(low);
            };
            work::checkpoint();
            let high = times(&high, &power);
            let e = low.1.max(high.1);
            Some((raised(high, e) + raised(low, e), e))
        };
        blocks = std::iter::from_fn(merge).collect();
        if blocks.len() <= 1 {
            return blocks.pop().unwrap_or_default().0;
        }
        power = times(&power, &power);
    }
}
