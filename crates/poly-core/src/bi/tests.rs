//! The fast routines of Z[x][y] against their plain twins.

use super::*;
use crate::testing::{bi, rounds};

/// Euclid, cancelling one leading term at a time and dropping contents.
fn plain_gcd(a: &BiPoly, b: &BiPoly) -> BiPoly {
    let (mut u, mut v) = (a.split_content().1, b.split_content().1);
    while let Some(initial) = v.initial() {
        while let Some(gap) = u.0.len().checked_sub(v.0.len()) {
            let multiple = &(&v * BiPoly::y().pow(gap as u32)) * u.initial().unwrap();
            u = (&u * initial - multiple).split_content().1;
        }
        (u, v) = (v, u);
    }
    &u.primitive() * &a.content().gcd(&b.content())
}

#[test]
fn products_match_rows_and_divide_back() {
    for (seed, mut rng) in rounds(200) {
        let (a, b) = (bi(&mut rng, 12, 80), bi(&mut rng, 12, 80));
        let product = &a * &b;
        assert_eq!(product, a.mul_by_rows(&b), "seed {seed}");
        assert_eq!(
            product.transpose(),
            a.transpose() * b.transpose(),
            "seed {seed}"
        );
        if !b.is_constant() {
            assert_eq!(product.checked_div(&b), Some(a), "seed {seed}");
            assert_eq!(
                (product + BiPoly::one()).checked_div(&b),
                None,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn a_quotient_that_exists_only_when_flattened_is_refused() {
    // With y = x^2, the two are x^2 (1 + x) and x (1 + x).
    let (x, y) = (BiPoly::x(), BiPoly::y());
    assert_eq!((&y + &x * &y).checked_div(&(x + y)), None);
}

#[test]
fn gcds_match_plain_euclid() {
    for (seed, mut rng) in rounds(200) {
        let [a, b, c] = [(); 3].map(|()| bi(&mut rng, 4, 70));
        let (a, b) = (a * &c, b * &c);
        assert_eq!(a.gcd(&b), plain_gcd(&a, &b), "seed {seed}");
    }
}

#[test]
fn unlucky_primes_are_set_aside() {
    let unlucky: Integer = (0..3)
        .map(|i| Integer::from(Field::nth(i).prime()))
        .product();
    let line = BiPoly::y() - BiPoly::x();
    let parallel = &line + BiPoly::from(unlucky.clone());
    let common = BiPoly::from(unlucky) * BiPoly::y() + BiPoly::x();
    assert_eq!(line.gcd(&parallel), BiPoly::one());
    assert_eq!((line * &common).gcd(&(parallel * &common)), common);
}
