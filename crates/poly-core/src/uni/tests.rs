//! The fast routines of Z[x] against their plain twins.

use super::*;
use crate::testing::{rounds, uni};

/// Euclid on primitive pseudo-remainders.
fn plain_gcd(a: &UniPoly, b: &UniPoly) -> UniPoly {
    let (mut u, mut v) = (a.primitive(), b.primitive());
    while let Some((_, remainder)) = u.pseudo_div_rem(&v) {
        (u, v) = (v, remainder.primitive());
    }
    u * &a.content().gcd(&b.content())
}

#[test]
fn products_match_the_schoolbook() {
    for (seed, mut rng) in rounds(300) {
        let (a, b) = (uni(&mut rng, 60, 200), uni(&mut rng, 60, 200));
        assert_eq!(&a * &b, a.schoolbook(&b), "seed {seed}");
        assert_eq!(&a * &a, a.schoolbook(&a), "seed {seed}");
        assert_eq!(
            product::by_primes(&a, &b, 410),
            a.schoolbook(&b),
            "seed {seed}"
        );
        let pieces = product::packed(&a.0, &b.0, 410, 4000);
        assert_eq!(UniPoly::new(pieces), a.schoolbook(&b), "seed {seed}");
    }
}

#[test]
fn every_division_finds_the_quotient_or_refuses() {
    let methods = [
        UniPoly::divide_by_terms,
        UniPoly::divide_packed,
        UniPoly::divide_by_primes,
    ];
    for (seed, mut rng) in rounds(200) {
        let (a, b) = (uni(&mut rng, 40, 150), uni(&mut rng, 40, 150));
        if a.is_zero() || b.is_constant() {
            continue;
        }
        let product = &a * &b;
        assert_eq!(product.checked_div(&b).as_ref(), Some(&a), "seed {seed}");
        for divide in methods {
            let len = a.0.len();
            assert_eq!(divide(&product, &b, len).as_ref(), Some(&a), "seed {seed}");
            assert_eq!(
                divide(&(&product + UniPoly::one()), &b, len),
                None,
                "seed {seed}"
            );
            assert_eq!(
                divide(&product, &(&b * &(a.content() * 2)), len),
                None,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn quotients_may_be_far_longer_than_the_dividend() {
    let dividend = (UniPoly::x().pow(40) - UniPoly::one()).pow(30);
    let divisor = UniPoly::from_iter([-1, 1]).pow(30);
    let expected = UniPoly::from_iter([1; 40]).pow(30);
    assert_eq!(
        dividend.divide_by_primes(&divisor, 1171).as_ref(),
        Some(&expected)
    );
    assert_eq!(dividend.checked_div(&divisor), Some(expected));
}

#[test]
fn pseudo_division_keeps_its_identity() {
    for (seed, mut rng) in rounds(200) {
        let (a, b) = (uni(&mut rng, 12, 70), uni(&mut rng, 8, 70));
        let Some((q, r)) = a.pseudo_div_rem(&b) else {
            assert!(b.is_zero());
            continue;
        };
        let steps = (a.0.len() + 1).saturating_sub(b.0.len());
        let scale = UniPoly::constant(b.leading().unwrap()).pow(steps as u32);
        assert!(r.degree() < b.degree(), "seed {seed}");
        assert_eq!(scale * a, q * b + r, "seed {seed}");
    }
}

#[test]
fn remainders_by_halves_match_long_division() {
    for (seed, mut rng) in rounds(200) {
        let (a, b) = (uni(&mut rng, 150, 70), uni(&mut rng, 6, 20));
        if let Some((_, remainder)) = a.pseudo_div_rem(&b) {
            assert_eq!(a.pseudo_rem(&b), remainder, "seed {seed}");
        }
    }
}

#[test]
fn a_quotient_that_grows_is_refused_only_if_it_is_not_exact() {
    let (x, one) = (UniPoly::x(), UniPoly::one());
    assert_eq!(
        (x.pow(200_000) + &one + &one).checked_div(&(&x - &one - &one)),
        None
    );
    let (dividend, divisor) = ((x.pow(128) - &one).pow(50), (x - one).pow(50));
    let quotient = dividend.divide_by_terms(&divisor, 50 * 127 + 1).unwrap();
    assert!(quotient.bits() > dividend.bits() + 256 && quotient * divisor == dividend);
}

#[test]
fn gcds_match_plain_euclid() {
    for (seed, mut rng) in rounds(300) {
        let [a, b, c] = [(); 3].map(|()| uni(&mut rng, 8, 130));
        let (a, b) = (a * &c, b * &c);
        assert_eq!(a.gcd(&b), plain_gcd(&a, &b), "seed {seed}");
    }
}

#[test]
fn squarefree_parts_multiply_back_and_have_no_repeated_root() {
    for (seed, mut rng) in rounds(200) {
        let power = |_| uni(&mut rng, 4, 70).pow(rng.u32(..5));
        let poly = (0..4)
            .map(power)
            .filter(|a| !a.is_zero())
            .fold(UniPoly::one(), |a, b| a * b);
        let factors = poly.squarefree();
        let product = factors
            .iter()
            .fold(UniPoly::one(), |a, (b, e)| a * b.pow(*e as u32));
        let radical = factors.iter().fold(UniPoly::one(), |a, (b, _)| a * b);
        assert_eq!(product, poly.primitive(), "seed {seed}");
        assert!(
            plain_gcd(&radical, &radical.derivative()).is_one(),
            "seed {seed}"
        );
        assert!(factors.is_sorted_by(|a, b| a.1 < b.1), "seed {seed}");
    }
}

#[test]
fn unlucky_primes_are_set_aside() {
    let unlucky: Integer = (0..4)
        .map(|i| Integer::from(Field::nth(i).prime()))
        .product();
    let linear = |c: Integer, lead: Integer| UniPoly::new(vec![c, lead]);
    let (a, b) = (
        linear(1.into(), 1.into()),
        linear(unlucky.clone() + 1, 1.into()),
    );
    let c = linear(3.into(), unlucky);
    assert!(a.gcd(&b).is_one());
    assert_eq!((&a * &c).gcd(&(&b * &c)), c);
    assert_eq!((&a * &b).squarefree(), [(&a * &b, 1)]);
    assert_eq!(
        (&a * b.pow(2) * c.pow(3)).squarefree(),
        [(a, 1), (b, 2), (c, 3)]
    );
}

#[test]
fn evaluates_at_fractions() {
    let poly = UniPoly::from_iter([1, -3, 0, 2]);
    assert_eq!(
        poly.evaluate(&Rational::from((1, 2))),
        Rational::from((-1, 4))
    );
}
