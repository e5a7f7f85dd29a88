//! Seeded polynomials, ordinary and nasty, against the plain twins.

use fastrand::Rng;
use mptd_roots::{Integer, Rational, UniPoly, complex_roots, real_roots};
use poly_core::internal::seeds;

use crate::plain::{check_complex, check_real, poly, product};

fn sample(rng: &mut Rng) -> UniPoly {
    let degree = rng.usize(1..12);
    let p = match rng.u8(..5) {
        0 => poly(&Vec::from_iter(
            (0..=2 * degree).map(|_| rng.i64(-100..=100)),
        )),
        1 => poly(&Vec::from_iter(
            (0..=3 * degree).map(|_| rng.i64(-5..=5) / 4),
        )),
        // Coefficients of wildly different sizes.
        2 => UniPoly::new(
            (0..=degree / 2 + 1)
                .map(|_| Integer::from(rng.i8(..)) << rng.u32(..1500))
                .collect(),
        ),
        // Roots at the ends of dyadic spans, and next to them.
        3 => {
            let lines = (0..degree).map(|_| poly(&[rng.i64(-20..=20), 1 << rng.u32(..4)]));
            product(lines) * &(Integer::from(1) << rng.u32(..90)) + poly(&[rng.i64(-1..=1)])
        }
        // Clusters, real or not.
        _ => {
            let base = poly(&[rng.i64(-9..=9), rng.i64(-9..=9), rng.i64(0..=9)]);
            let nudge = poly(&[rng.i64(-3..=3), rng.i64(-3..=3)]);
            base.pow(rng.u32(2..5)) * &(Integer::from(1) << rng.u32(..300)) + nudge
        }
    };
    if p.is_constant() {
        return sample(rng);
    }
    product(p.squarefree().into_iter().map(|(factor, _)| factor))
}

#[test]
fn real_roots_agree_with_sturm() {
    for seed in seeds(400) {
        let rng = &mut Rng::with_seed(seed);
        check_real(&sample(rng), rng.u32(1..200), &format!("seed {seed}"));
    }
}

#[test]
fn complex_discs_hold_one_root_each() {
    for seed in seeds(150) {
        let rng = &mut Rng::with_seed(seed);
        check_complex(&sample(rng), rng.u32(1..200), &format!("seed {seed}"));
    }
}

#[test]
fn rational_roots_and_multiplicities_are_found() {
    for seed in seeds(100) {
        let rng = &mut Rng::with_seed(seed);
        let mut expected = std::collections::BTreeMap::new();
        // A long leading coefficient sends short fractions down the early path.
        let lead = Integer::from(7) << rng.u32(..1000);
        let cubic = UniPoly::x().pow(3) * &lead - poly(&[2]);
        let mut p = cubic.pow(rng.u32(1..3));
        for _ in 0..rng.usize(..6) {
            let shift = rng.u32(..62);
            let (top, bottom) = (rng.i64(..) >> shift >> 1, (rng.i64(0..) >> shift).max(1));
            let times = rng.u32(1..4);
            p = p * poly(&[-top, bottom]).pow(times);
            *expected.entry(Rational::from((top, bottom))).or_insert(0) += times as usize;
        }
        let found: Vec<_> = (real_roots(&p).unwrap().iter())
            .filter_map(|root| Some((root.exact()?.clone(), root.multiplicity())))
            .collect();
        assert_eq!(found, Vec::from_iter(expected), "seed {seed}");
        let all = complex_roots(&p).unwrap();
        let total = all.iter().map(|root| root.multiplicity()).sum();
        assert_eq!(p.degree(), Some(total), "seed {seed}");
    }
}
