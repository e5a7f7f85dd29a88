//! Every instruction set against plain arithmetic on `u128`.

use fastrand::Rng;
use rug::{Integer, integer::Order};

use super::*;
use crate::simd::Level;
use crate::testing::rounds;

/// Each level with a transform prime, the greatest prime below 2^50, and small primes.
fn fields() -> impl Iterator<Item = (Field, Rng)> {
    let primes = [Field::nth(3).prime(), (1 << 50) - 27, 65521, 3];
    let levels = Level::available().into_iter();
    levels.flat_map(move |level| primes.map(|p| (Field::with_level(p, level), Rng::with_seed(p))))
}

/// Dense, sparse, or full of the greatest residue.
fn random(rng: &mut Rng, len: usize, field: &Field) -> ModPoly {
    let (kind, p) = (rng.u8(..6), field.prime());
    let coefficient = |_| match kind {
        0 => p - 1,
        1 if rng.u8(..16) > 0 => 0,
        _ => rng.u64(..p),
    };
    ModPoly::new((0..len).map(coefficient).collect())
}

fn plain_product(a: &ModPoly, b: &ModPoly, p: u64) -> ModPoly {
    let mut sums = vec![0u128; a.len() + b.len()];
    for (i, &u) in a.coeffs().iter().enumerate() {
        for (j, &v) in b.coeffs().iter().enumerate() {
            sums[i + j] += u128::from(u) * u128::from(v);
        }
    }
    ModPoly::new(
        sums.iter()
            .map(|sum| (sum % u128::from(p)) as u64)
            .collect(),
    )
}

#[test]
fn integers_reduce_as_in_gmp() {
    for (field, mut rng) in fields() {
        for len in 0..370 {
            let digit = |_| if len % 3 == 0 { u64::MAX } else { rng.u64(..) };
            let digits: Vec<u64> = (0..len).map(digit).collect();
            let value = Integer::from_digits(&digits, Order::Lsf) * (1 - len % 2 * 2);
            assert_eq!(field.reduce(&value), value.modulo(&field.prime().into()));
        }
    }
}

#[test]
fn slices_invert() {
    for (field, mut rng) in fields() {
        for len in 0..40 {
            let values: Vec<u64> = (0..len).map(|_| rng.u64(1..field.prime())).collect();
            let mut inverses = values.clone();
            field.invert_slice(&mut inverses);
            assert!(
                values
                    .iter()
                    .zip(inverses)
                    .all(|(&a, b)| field.mul(a, b) == 1)
            );
        }
    }
}

#[test]
fn products_and_quotients_match_the_plain_product() {
    for (field, mut rng) in fields() {
        for round in 0..60 {
            let top = if round % 2 == 0 { 30 } else { 600 };
            let lens = [rng.usize(..top), rng.usize(..top)];
            let [a, b] = lens.map(|len| random(&mut rng, len, &field));
            let place = format!(
                "{:?}, prime {}, round {round}",
                field.level(),
                field.prime()
            );
            assert_eq!(
                a.mul(&b, &field),
                plain_product(&a, &b, field.prime()),
                "{place}"
            );
            let all = plain_product(&a, &b, field.prime()).into_padded(2 * top);
            let start = rng.usize(..top);
            let range = start..start + rng.usize(..top);
            let part = field.product(a.coeffs(), b.coeffs(), range.clone());
            assert_eq!(part, all[range], "{place}");
            if !b.is_zero() {
                let (q, r) = a.div_rem(&b, &field);
                assert!(r.len() < b.len(), "{place}");
                assert_eq!(
                    plain_product(&q, &b, field.prime()).add(&r, &field),
                    a,
                    "{place}"
                );
                assert_eq!(a.div(&b, &field), q, "{place}");
                assert_eq!(Modulus::new(b, &field).reduce(a, &field), r, "{place}");
            }
        }
    }
}

#[test]
fn gcds_match_plain_euclid() {
    for (field, mut rng) in fields() {
        for round in 0..24 {
            let top = if round % 4 == 0 { 1500 } else { 20 };
            let len = rng.usize(1..top);
            let lens = [len, len + rng.usize(..3), rng.usize(1..top / 2)];
            let [a, b, c] = lens.map(|len| random(&mut rng, len, &field));
            let (a, b) = (a.mul(&c, &field), b.mul(&c, &field));
            let (mut u, mut v) = (a.clone(), b.clone());
            while !v.is_zero() {
                (u, v) = (v.clone(), u.rem(&v, &field));
            }
            let expected = u.monic(&field);
            let place = format!(
                "{:?}, prime {}, round {round}",
                field.level(),
                field.prime()
            );
            assert_eq!(a.gcd(&b, &field), expected, "{place}");
            if !b.is_zero() {
                let (gcd, t) = a.gcd_cofactor(&b, &field);
                assert_eq!(gcd, expected, "{place}");
                let difference = t.mul(&a, &field).sub(&gcd, &field);
                assert!(
                    difference.rem(&b, &field).is_zero() && t.len() < b.len().max(2),
                    "{place}"
                );
            }
        }
    }
}

/// Builds a sequence from its end, with quotients of degree 1 and now and then far longer ones.
#[test]
fn gcds_survive_gaps_in_the_degrees() {
    for (field, _) in fields().filter(|(field, _)| field.has_transform(1)) {
        for (seed, mut rng) in rounds(12) {
            let monic = |rng: &mut Rng, degree: usize| {
                let low = (0..degree).map(|_| rng.u64(..field.prime()));
                ModPoly::new(low.chain([1]).collect())
            };
            let (degree, rarity) = (rng.usize(..200), [2, 30, 300][seed as usize % 3]);
            let gcd = monic(&mut rng, degree);
            let (mut a, mut b, len) = (gcd.clone(), ModPoly::zero(), rng.usize(600..2000));
            while a.len() < len {
                let most = [3, 20, 300][rng.usize(..3)];
                let degree = if rng.usize(..rarity) == 0 {
                    rng.usize(2..most)
                } else {
                    1
                };
                (a, b) = (monic(&mut rng, degree).mul(&a, &field).add(&b, &field), a);
            }
            let (found, t) = b.gcd_cofactor(&a, &field);
            assert_eq!(found, gcd, "{:?}, seed {seed}", field.level());
            assert!(t.len() <= a.len() - gcd.len());
            assert_eq!(t.mul(&b, &field).rem(&a, &field), gcd);
        }
    }
}

/// Long enough for every level of blocking, with constant input, which makes the greatest sums.
#[test]
fn long_transforms_match_horner() {
    for (field, mut rng) in fields().filter(|(field, _)| field.has_transform(1)) {
        for len in [2048, 4100, 20_000] {
            let grid = Grid::new(&field, len, 0);
            let (points, poly) = (grid.points(), random(&mut rng, len, &field));
            let values = grid.evaluate(&poly);
            for i in (0..len).step_by(len / 20) {
                assert_eq!(values[i], poly.evaluate(points[i], &field));
            }
            assert_eq!(grid.interpolate(values), poly);
            for c in [field.prime() - 1, field.prime() / 2] {
                let constant = grid.interpolate(vec![c; grid.count()]);
                assert_eq!(constant.coeffs(), [c]);
            }
        }
    }
}

#[test]
fn grids_match_horner() {
    for level in Level::available() {
        let (field, mut rng) = (
            Field::with_level(Field::nth(0).prime(), level),
            Rng::with_seed(1),
        );
        for count in (1..300).step_by(13) {
            let grid = Grid::new(&field, count, count as u64);
            let [short, long] = [count, 3 * count].map(|len| random(&mut rng, len, &field));
            for poly in [&short, &long] {
                let values: Vec<_> = grid
                    .points()
                    .iter()
                    .map(|&x| poly.evaluate(x, &field))
                    .collect();
                assert_eq!(grid.evaluate(poly), values, "{level:?}, {count} points");
            }
            assert_eq!(grid.interpolate(grid.evaluate(&short)), short);
        }
    }
}

#[test]
fn squarefree_parts_are_recovered() {
    let (field, mut rng) = (Field::nth(0), Rng::with_seed(2));
    for _ in 0..100 {
        let mut expected = Vec::new();
        for exponent in 1..7 {
            let coeffs = (0..rng.usize(..5))
                .map(|_| rng.u64(..field.prime()))
                .collect();
            expected.push((ModPoly::new(coeffs).monic(&field), exponent));
        }
        expected.retain(|(factor, _)| !factor.is_constant());
        let powers = expected.iter().map(|(factor, e)| factor.pow(*e, &field));
        let product = powers.fold(ModPoly::new(vec![7]), |a, b| a.mul(&b, &field));
        assert_eq!(product.squarefree(&field), expected);
    }
}
