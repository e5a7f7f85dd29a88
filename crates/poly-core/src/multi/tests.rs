use fastrand::Rng;
use itertools::Itertools;
use rug::Integer;

use super::MultiPoly;
use crate::modular::Field;
use crate::testing::{bi, integer, rounds};
use crate::{BiPoly, UniPoly};

/// A nonzero polynomial of at most `terms` terms, with exponents up to `top`.
fn random(rng: &mut Rng, variables: usize, terms: usize, top: u32) -> MultiPoly {
    let bits = [2, 8, 130][rng.usize(..3)];
    let terms = (0..rng.usize(1..=terms)).map(|_| {
        let exponents: Vec<_> = (0..variables).map(|_| rng.u32(..=top)).collect();
        (exponents, integer(rng, bits))
    });
    Some(MultiPoly::from_terms(terms))
        .filter(|poly| !poly.is_zero())
        .unwrap_or_else(MultiPoly::one)
}

/// Shapes from a full box to scattered terms, so that every method of product and division runs.
fn pair(rng: &mut Rng) -> [MultiPoly; 2] {
    let shapes = [
        (1, 60, 30),
        (2, 150, 7),
        (3, 120, 3),
        (3, 20, 4),
        (6, 12, 900),
    ];
    let (variables, terms, top) = shapes[rng.usize(..shapes.len())];
    [(); 2].map(|()| random(rng, variables, terms, top))
}

/// A polynomial l·z + c in the last variable with l a monomial coprime to c, which is irreducible.
fn irreducible(rng: &mut Rng, variables: usize) -> MultiPoly {
    let main = rng.usize(..variables);
    let exponents: Vec<_> = (0..main).map(|_| rng.u32(..3)).chain([1]).collect();
    let tail = random(rng, main, 4, 2) * MultiPoly::constant(2) + MultiPoly::one();
    let poly = MultiPoly::from_terms([(exponents, Integer::from(rng.u8(1..)))]) + tail;
    // Reversing the variables moves the linear one off the main place.
    let reverse = rng.bool();
    let terms = poly.terms().map(|(exponents, c)| {
        let mut exponents = exponents.to_vec();
        exponents.resize(variables, 0);
        if reverse {
            exponents.reverse();
        }
        (exponents, c.clone())
    });
    MultiPoly::from_terms(terms).into_primitive()
}

fn product(factors: &[MultiPoly], exponents: impl IntoIterator<Item = u32>) -> MultiPoly {
    factors
        .iter()
        .zip(exponents)
        .map(|(f, e)| f.pow(e))
        .product()
}

#[test]
fn products_match_the_sum_over_pairs_of_terms() {
    for (seed, mut rng) in rounds(100) {
        let [a, b] = pair(&mut rng);
        let terms = a
            .terms()
            .cartesian_product(b.terms())
            .map(|((m, c), (n, d))| {
                let sums = m
                    .iter()
                    .zip_longest(n)
                    .map(|e| e.map_any(|e| *e, |e| *e).reduce(|d, e| d + e));
                (sums.collect_vec(), Integer::from(c * d))
            });
        assert_eq!(&a * &b, MultiPoly::from_terms(terms), "seed {seed}");
        assert_eq!(&a + &b - &a, b, "seed {seed}");
    }
}

#[test]
fn division_undoes_a_product_and_nothing_else() {
    for (seed, mut rng) in rounds(100) {
        let [a, b] = pair(&mut rng);
        let product = &a * &b;
        assert_eq!(product.checked_div(&b), Some(a), "seed {seed}");
        if b.terms().len() > 1 {
            let (middle, _) = product.terms().nth(product.terms().len() / 2).unwrap();
            let changed =
                MultiPoly::from_terms([(middle, b.leading().unwrap().clone())]) + &product;
            assert_eq!(changed.checked_div(&b), None, "seed {seed}");
        }
    }
    assert_eq!(MultiPoly::one().checked_div(&MultiPoly::zero()), None);
}

#[test]
fn a_quotient_of_packed_images_alone_is_refused() {
    // Packing with y = x^16 makes the dividend (1 + x + ... + x^15)(1 + x^4 + ... + x^28).
    let [x, y] = [0, 1].map(MultiPoly::variable);
    let divisor: MultiPoly = (0..16).map(|i| x.pow(i)).sum();
    let packed = &divisor * (0..8).map(|i| x.pow(4 * i)).sum::<MultiPoly>();
    let folded = packed.terms().map(|(e, c)| {
        let e = e.first().copied().unwrap_or(0);
        x.pow(e % 16) * y.pow(e / 16) * c
    });
    assert_eq!(folded.sum::<MultiPoly>().checked_div(&divisor), None);
}

#[test]
fn gcds_and_squarefree_parts_match_known_factors() {
    for (seed, mut rng) in rounds(150) {
        let variables = rng.usize(1..=5);
        let factors = (0..4)
            .map(|_| irreducible(&mut rng, variables))
            .unique()
            .collect_vec();
        let [d, e] = [(); 2].map(|()| factors.iter().map(|_| rng.u32(..3)).collect_vec());
        let a = product(&factors, d.clone()) * &Integer::from(-6);
        let b = product(&factors, e.clone()) * &Integer::from(10);
        let expected = product(&factors, d.iter().zip(&e).map(|(d, e)| *d.min(e)));
        assert_eq!(a.gcd(&b), expected * &Integer::from(2), "seed {seed}");

        let part = |k| {
            (
                product(&factors, d.iter().map(|&d| u32::from(d == k))),
                k as usize,
            )
        };
        let parts = (1..3).map(part).filter(|(part, _)| !part.is_one());
        assert_eq!(a.squarefree(), parts.collect_vec(), "seed {seed}");

        let lesser = |f: &MultiPoly| u32::from(f.main_variable() < a.main_variable());
        let content = product(&factors, factors.iter().zip(&d).map(|(f, d)| d * lesser(f)));
        assert_eq!(a.content(), content * &Integer::from(6), "seed {seed}");
    }
}

#[test]
fn gcds_survive_unlucky_primes() {
    let [x, y, z] = [0, 1, 2].map(MultiPoly::variable);
    let primes = (0..3).map(|i| Integer::from(Field::nth(i).prime()));
    let n = MultiPoly::constant(primes.product::<Integer>());
    let one = MultiPoly::one();
    let cofactor = &z * &x + &y + &one;
    // Modulo the first primes: the cofactors agree; the gcd loses a term; its initial vanishes.
    for common in [&z + &x * &y, &z + &n * &x + &y, &n * &z + &x - &y, one] {
        let (a, b) = (&common * &cofactor, &common * (&cofactor + &n));
        assert_eq!(a.gcd(&b), common);
    }
}

#[test]
fn a_sparse_gcd_of_high_degree_in_two_variables_is_found() {
    let [x, y] = [0, 1].map(MultiPoly::variable);
    let common = x.pow(150) * y.pow(200) + &x + MultiPoly::one();
    assert_eq!((&common * (&x + &y)).gcd(&(&common * (&x - &y))), common);
}

#[test]
fn a_sparse_gcd_in_many_variables_is_found() {
    let mut rng = Rng::with_seed(1);
    let common = (random(&mut rng, 14, 6, 9) + MultiPoly::one()).into_primitive();
    let cofactor = random(&mut rng, 14, 6, 9);
    let (a, b) = (
        &common * &cofactor,
        &common * (&cofactor + MultiPoly::one()),
    );
    assert_eq!(a.gcd(&b), common);
}

#[test]
fn normal_forms_depend_on_the_class_alone() {
    for (seed, mut rng) in rounds(60) {
        let [h, q, p] = [(); 3].map(|()| random(&mut rng, 3, 5, 3));
        let reduce = |h: &MultiPoly| h.reduce(&p, usize::MAX).unwrap();
        let reduced = reduce(&h);
        assert_eq!(
            reduce(&(&h + &q * &p)).primitive(),
            reduced.primitive(),
            "seed {seed}"
        );
        let eliminates =
            p.initial().is_constant() && p.main_variable().and_then(|v| p.degree(v)) == Some(1);
        assert!(
            eliminates || reduced.total_degree() <= h.total_degree(),
            "seed {seed}"
        );
    }
    let [x, y] = [0, 1].map(MultiPoly::variable);
    assert_eq!(
        (x.pow(3) + &y).reduce(&(x.pow(2) - &y), 1000),
        Some(x.pow(3) + x.pow(2))
    );
    assert_eq!(
        x.pow(4).reduce(&(x.pow(3) - y.pow(2)), 1000),
        Some(&x * y.pow(2))
    );
    assert_eq!(
        y.pow(9000).reduce(&(x + y + MultiPoly::one()), 1 << 16),
        None
    );
}

#[test]
fn conversions_round_trip() {
    for (seed, mut rng) in rounds(40) {
        let dense = bi(&mut rng, 6, 70);
        let sparse = MultiPoly::from(dense.clone());
        assert_eq!(BiPoly::try_from(&sparse), Ok(dense.clone()), "seed {seed}");
        assert_eq!(
            sparse.derivative(1),
            dense.derivative_y().into(),
            "seed {seed}"
        );
        let poly = random(&mut rng, 4, 9, 3);
        assert_eq!(
            MultiPoly::from_coeffs(1, poly.coeffs(1)),
            poly,
            "seed {seed}"
        );
        assert_eq!(
            poly.clone().scatter(&[1, 2, 5, 7]).gather(&[1, 2, 5, 7]),
            poly,
            "seed {seed}"
        );
    }
    assert!(UniPoly::try_from(MultiPoly::variable(1)).is_err());
    assert!(BiPoly::try_from(MultiPoly::variable(2)).is_err());
}

/// (2a + 1)zᵏ + 2·(lower powers) + 4c + 2 in the last variable, without its content. It is
/// irreducible by Eisenstein's criterion at 2.
fn eisenstein(rng: &mut Rng, variables: usize) -> MultiPoly {
    let (main, two) = (variables - 1, MultiPoly::constant(2));
    let mut even = || random(rng, main, 3, 2) * &two;
    let mut coeffs = vec![(even() + MultiPoly::one()) * &two];
    coeffs.extend([even(), even(), even() + MultiPoly::one()]);
    coeffs.drain(1..rng.usize(1..=2));
    let poly = MultiPoly::from_coeffs(main, coeffs);
    let poly = poly.exact_div(&poly.content());
    poly.swap(main, rng.usize(..=main)).into_primitive()
}

#[test]
fn factors_are_those_that_were_multiplied() {
    for (seed, mut rng) in rounds(60) {
        let (variables, count) = (rng.usize(2..=4), rng.usize(1..=3));
        let factors = (0..count).map(|_| eisenstein(&mut rng, variables));
        let factors = factors.unique().collect_vec();
        let exponents = (0..count).map(|i| 1 + u32::from(i == 1 && seed % 4 == 0));
        let mut found = (product(&factors, exponents.clone()) * MultiPoly::constant(-6)).factor();
        found.sort();
        let expected = factors.into_iter().zip(exponents.map(|e| e as usize));
        assert_eq!(found, expected.sorted().collect_vec(), "seed {seed}");
    }
}

#[test]
fn factors_of_forms_and_of_polynomials_whose_images_split() {
    let [x, y, z] = [0, 1, 2].map(MultiPoly::variable);
    let degrees = |f: MultiPoly| {
        let factors = f.factor();
        let powers = factors.iter().map(|(p, e)| p.pow(*e as u32));
        assert_eq!(powers.product::<MultiPoly>(), f.primitive());
        Vec::from_iter(factors.iter().filter_map(|(p, _)| p.total_degree()))
    };
    assert_eq!(degrees(y.pow(12) - x.pow(12)), [1, 1, 2, 2, 2, 4]);
    assert_eq!(degrees(y.pow(5000) - x.pow(4001) * &z), [5000]);
    let cubes = x.pow(3) + y.pow(3) + z.pow(3) - &x * &y * &z * MultiPoly::constant(3);
    assert_eq!(degrees(cubes * &y), [1, 1, 2]);
    // At each of the values that are tried first, this is y² − 1.
    let roots: MultiPoly = (-17..=17).map(|a| &x - MultiPoly::constant(a)).product();
    let deceptive = y.pow(2) - MultiPoly::one() - roots;
    assert_eq!(degrees(deceptive.clone()), [35]);
    assert_eq!(degrees(deceptive * (y.pow(2) + &x)), [2, 35]);
    assert_eq!(MultiPoly::zero().factor(), []);
}
