//! Hensel lifting: from factors modulo a prime to factors modulo a power of it.

use rug::Integer;
use rug::ops::Pow;

use super::degree;
use crate::modular::{Field, ModPoly};
use crate::{UniPoly, work};

/// Division goes term by term when the divisor's degree is below this.
const SHORT_DIVISOR: usize = 24;

/// The monic factors of `f` modulo `p^exponent` that reduce to `factors`, in their order.
pub(super) fn lift(f: &UniPoly, factors: &[ModPoly], field: &Field, exponent: u32) -> Vec<UniPoly> {
    let exponents = std::iter::successors(Some(exponent), |&e| (e > 1).then(|| e.div_ceil(2)));
    let mut moduli: Vec<_> = exponents
        .map(|e| Integer::from(field.prime()).pow(e))
        .collect();
    let inverse = f.coeffs()[degree(f)].clone().invert(&moduli[0]);
    let monic = reduce(
        (f * &inverse.expect("the prime keeps the degree")).coeffs(),
        &moduli[0],
    );
    moduli.reverse();
    descend(monic, factors, field, &moduli)
}

/// Lifts the split into two groups of like degree, and then each group.
fn descend(f: UniPoly, factors: &[ModPoly], field: &Field, moduli: &[Integer]) -> Vec<UniPoly> {
    if factors.len() == 1 {
        return vec![f];
    }
    let (mut cut, mut low) = (1, factors[0].clone());
    while cut + 1 < factors.len() && 2 * low.len() + factors[cut].len() <= degree(&f) + 3 {
        low = low.mul(&factors[cut], field);
        cut += 1;
    }
    let (low, high) = lift_pair(&f, &low, field, moduli);
    let (mut lifted, others) = work::join(
        2000 * (degree(&f) * cut.min(factors.len() - cut).ilog2() as usize) as u64,
        || descend(low, &factors[..cut], field, moduli),
        || descend(high, &factors[cut..], field, moduli),
    );
    lifted.extend(others);
    lifted
}

/// The factor h of `f` that reduces to `image`, and its cofactor g.
///
/// If f = g h + e with e = 0 modulo m, and s g = 1 modulo h and m, then h + (s e mod h) divides f
/// modulo m^2. Newton's step s (2 - s g) keeps s abreast.
fn lift_pair(
    f: &UniPoly,
    image: &ModPoly,
    field: &Field,
    moduli: &[Integer],
) -> (UniPoly, UniPoly) {
    let integers = |a: &ModPoly| UniPoly::new(a.coeffs().iter().map(|&c| c.into()).collect());
    let cofactor = f.reduce(field).div(image, field);
    let inverse = cofactor
        .inverse(image, field)
        .expect("f is squarefree modulo the prime");
    let (mut h, mut s) = (integers(image), integers(&inverse));
    let terms = (degree(f) + 1 - degree(&h)).max(degree(&h));
    for [old, new] in moduli.array_windows() {
        let fine = Divisor::new(&h, terms, new);
        let (g, e) = fine.div_rem(f);
        let coarse = fine.coarsen(old);
        let times = |a: &UniPoly, b: &UniPoly| coarse.div_rem(&(a * b)).1;
        if *old != moduli[0] {
            s = times(
                &s,
                &(UniPoly::constant(2) - times(&s, &coarse.div_rem(&g).1)),
            );
        }
        let e = UniPoly::new(
            e.into_coeffs()
                .into_iter()
                .map(|c| c.div_exact(old))
                .collect(),
        );
        h = reduce((&h + &(&times(&s, &e) * old)).coeffs(), new);
    }
    let g = Divisor::new(&h, degree(f) + 1 - degree(&h), &moduli[moduli.len() - 1])
        .div_rem(f)
        .0;
    (h, g)
}

/// The polynomial with the least nonnegative residues of `coeffs`.
pub(super) fn reduce(coeffs: &[Integer], modulus: &Integer) -> UniPoly {
    UniPoly::new(
        coeffs
            .iter()
            .map(|c| c.modulo_ref(modulus).into())
            .collect(),
    )
}

/// A monic polynomial, ready to divide by, modulo an integer.
struct Divisor<'a> {
    poly: UniPoly,
    modulus: &'a Integer,
    /// The first terms of the inverse of the reversed polynomial, unless that is short.
    reciprocal: Option<UniPoly>,
}

impl<'a> Divisor<'a> {
    /// Prepares for quotients of at most `terms` terms.
    fn new(poly: &UniPoly, terms: usize, modulus: &'a Integer) -> Self {
        let reciprocal = (degree(poly) >= SHORT_DIVISOR).then(|| {
            let reversed = UniPoly::new(poly.coeffs().iter().rev().cloned().collect());
            let (mut series, mut known) = (UniPoly::one(), 1);
            for halvings in (0..terms.next_power_of_two().ilog2()).rev() {
                let wanted = terms.div_ceil(1 << halvings);
                let error = window(
                    &(window(&reversed, 0, wanted, modulus) * &series),
                    known,
                    wanted,
                    modulus,
                );
                let correction = window(&-(error * &series), 0, wanted - known, modulus);
                series = UniPoly::new([padded(series, known), correction.into_coeffs()].concat());
                known = wanted;
            }
            series
        });
        Self {
            poly: poly.clone(),
            modulus,
            reciprocal,
        }
    }

    /// The same modulo a divisor of the modulus.
    fn coarsen(self, modulus: &'a Integer) -> Self {
        let reciprocal = self
            .reciprocal
            .map(|series| reduce(series.coeffs(), modulus));
        Self {
            poly: self.poly,
            modulus,
            reciprocal,
        }
    }

    fn div_rem(&self, a: &UniPoly) -> (UniPoly, UniPoly) {
        work::checkpoint();
        let (d, modulus) = (degree(&self.poly), self.modulus);
        let terms = a.coeffs().len().saturating_sub(d);
        let Some(reciprocal) = &self.reciprocal else {
            let mut rest = a.coeffs().to_vec();
            for i in (0..terms).rev() {
                let (low, top) = rest[i..].split_at_mut(d);
                top[0].modulo_mut(modulus);
                low.iter_mut()
                    .zip(self.poly.coeffs())
                    .for_each(|(r, c)| *r -= c * &top[0]);
            }
            let quotient = rest.split_off(d.min(rest.len()));
            return (UniPoly::new(quotient), reduce(&rest, modulus));
        };
        let reverse = |a: UniPoly| UniPoly::new(padded(a, terms).into_iter().rev().collect());
        let top = reverse(window(a, d, d + terms, modulus));
        let quotient = reverse(window(
            &(top * window(reciprocal, 0, terms, modulus)),
            0,
            terms,
            modulus,
        ));
        let multiple = window(&quotient, 0, d, modulus) * &self.poly;
        let remainder = window(&(a - &multiple), 0, d, modulus);
        (quotient, remainder)
    }
}

/// The coefficients of `a` from the power `start` up to `end`, reduced.
fn window(a: &UniPoly, start: usize, end: usize, modulus: &Integer) -> UniPoly {
    let len = a.coeffs().len();
    reduce(&a.coeffs()[start.min(len)..end.min(len)], modulus)
}

fn padded(a: UniPoly, len: usize) -> Vec<Integer> {
    let mut coeffs = a.into_coeffs();
    coeffs.resize(len, Integer::new());
    coeffs
}
