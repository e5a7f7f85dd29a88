use fastrand::Rng;
use rug::Integer;

use super::patterns::is_surely_irreducible_in_power;
use super::{by_lifting, degree, is_surely_irreducible_above, order};
use crate::testing::{integer, rounds};
use crate::{BiPoly, UniPoly};

fn poly(coeffs: &[i64]) -> UniPoly {
    UniPoly::new(coeffs.iter().map(|&c| c.into()).collect())
}

fn product(factors: &[(UniPoly, usize)]) -> UniPoly {
    factors
        .iter()
        .fold(UniPoly::one(), |p, (f, e)| p * f.pow(*e as u32))
}

fn compose(f: &UniPoly, inner: &UniPoly) -> UniPoly {
    let step = |sum: UniPoly, c: &Integer| sum * inner + UniPoly::constant(c.clone());
    f.coeffs().iter().rfold(UniPoly::zero(), step)
}

/// The minimal polynomial of the sum of the square roots of `primes`.
fn swinnerton_dyer(primes: &[i32]) -> UniPoly {
    primes.iter().fold(UniPoly::x(), |f, &p| {
        // f(x + sqrt p) = a + b sqrt p.
        let (x, p) = (UniPoly::x(), Integer::from(p));
        let (a, b) =
            f.coeffs()
                .iter()
                .rfold(Default::default(), |(a, b): (UniPoly, UniPoly), c| {
                    (&a * &x + &b * &p + UniPoly::constant(c.clone()), b * &x + a)
                });
        a.pow(2) - &b.pow(2) * &p
    })
}

/// Irreducible by Eisenstein's criterion at 2, then shifted so that nothing shows it.
fn eisenstein(rng: &mut Rng, most: usize) -> UniPoly {
    let bits = rng.u32(1..100);
    let mut coeffs: Vec<Integer> = (0..=rng.usize(1..=most))
        .map(|_| integer(rng, bits) * 2)
        .collect();
    coeffs[0] = coeffs[0].clone() * 2 + 2;
    *coeffs.last_mut().unwrap() += 1;
    compose(&UniPoly::new(coeffs), &poly(&[rng.i64(-2..3), 1])).primitive()
}

fn assert_recovers(mut factors: Vec<(UniPoly, usize)>, context: impl std::fmt::Debug) {
    factors.sort_by(|a, b| order(&a.0, &b.0));
    factors.dedup_by(|a, b| a.0 == b.0);
    let scaled = &product(&factors) * &Integer::from(-6);
    assert_eq!(scaled.factor(), factors, "{context:?}");
}

#[test]
fn constants_have_no_factors_and_roots_rise() {
    assert_eq!(UniPoly::zero().factor(), []);
    assert_eq!(poly(&[-4]).factor(), []);
    let factors = [[3, 1], [0, 1], [-1, 2], [-1, 1]].map(|c| (poly(&c), 1));
    assert_eq!(product(&factors).factor(), factors);
}

#[test]
fn products_of_known_irreducibles_come_apart() {
    for (seed, mut rng) in rounds(150) {
        let most = [2, 8, 8, 8, 40][rng.usize(..5)];
        let factor = |_| (eisenstein(&mut rng, most), [1, 1, 1, 2][rng.usize(..4)]);
        assert_recovers((0..1 + seed % 5).map(factor).collect(), seed);
    }
}

#[test]
fn swinnerton_dyer_polynomials_are_irreducible() {
    let primes = [2, 3, 5, 7, 11, 13, 17];
    assert_eq!(swinnerton_dyer(&primes[..2]), poly(&[1, 0, -10, 0, 1]));
    for count in 1..=primes.len() {
        assert_recovers(vec![(swinnerton_dyer(&primes[..count]), 1)], count);
    }
}

#[test]
fn products_of_swinnerton_dyer_polynomials_come_apart() {
    let shifted = compose(&swinnerton_dyer(&[2, 3, 5, 7]), &poly(&[1, 3]));
    let factors = [
        shifted,
        swinnerton_dyer(&[2, 3, 5, 7, 11]),
        swinnerton_dyer(&[3, 7, 13]),
    ];
    assert_recovers(factors.map(|f| (f.primitive(), 1)).to_vec(), "three");
}

#[test]
fn a_binomial_has_one_factor_for_each_divisor_even_in_disguise() {
    let binomial = |n| UniPoly::x().pow(n) - UniPoly::one();
    let disguised = compose(&binomial(60), &poly(&[1, 2]));
    for (f, divisors) in [(binomial(105), 8), (binomial(720), 30), (disguised, 12)] {
        let factors = f.factor();
        assert_eq!(factors.len(), divisors, "degree {}", degree(&f));
        assert_eq!(product(&factors), f.primitive());
    }
}

#[test]
fn a_polynomial_in_a_power_of_x_may_split_further() {
    // Sophie Germain: x^4 + 4, though x^2 + 4 is irreducible.
    assert_recovers(
        vec![(poly(&[2, 2, 1]), 1), (poly(&[2, -2, 1]), 1)],
        "x^4 + 4",
    );
}

#[test]
fn what_is_proven_irreducible_in_a_power_does_not_split_by_lifting() {
    let mut proven = 0;
    for (seed, mut rng) in rounds(120) {
        let (q, h) = ([2, 3, 5][rng.usize(..3)], eisenstein(&mut rng, 4));
        // The roots of h(x) h(-x) in x^2 are squares, and those of the binomials may be powers.
        let mirrored = &h * compose(&h, &poly(&[0, -1]));
        let squares = UniPoly::new(mirrored.coeffs().iter().step_by(2).cloned().collect());
        let c = rng.i64(2..4).pow(rng.u32(1..7)) * [1, -1][rng.usize(..2)];
        let binomial = UniPoly::x().pow(rng.u32(1..7)) + poly(&[c]);
        for (g, _) in [h, squares, binomial].iter().flat_map(UniPoly::factor) {
            let is_proven = is_surely_irreducible_in_power(&g, q);
            let inflated = compose(&g, &UniPoly::x().pow(q as u32));
            assert!(
                !is_proven || by_lifting(&inflated).len() == 1,
                "seed {seed}"
            );
            proven += usize::from(is_proven);
        }
    }
    assert!(proven > 120);
    // Its norm is a square, but its roots are none.
    let binomial = UniPoly::x().pow(500) + poly(&[9]);
    assert!(is_surely_irreducible_in_power(&binomial, 2));
}

#[test]
fn roots_that_collide_modulo_small_primes_are_found() {
    assert_recovers((1..=60).map(|i| (poly(&[-i, 1]), 1)).collect(), "Wilkinson");
    assert_recovers(
        (1..=40).map(|i| (poly(&[i, 0, 1]), 1)).collect(),
        "quadratics",
    );
}

#[test]
fn patterns_above_a_polynomial_prove_only_what_is_true() {
    let square_root = |c: &[i64]| BiPoly::new(vec![-poly(c), UniPoly::zero(), UniPoly::one()]);
    let p = poly(&[-2, 0, 1]);
    assert!(is_surely_irreducible_above(&p, &square_root(&[0, 1])));
    // 3 + 2 sqrt 2 is the square of 1 + sqrt 2.
    assert!(!is_surely_irreducible_above(&p, &square_root(&[3, 2])));
}
