//! F4 against Buchberger's algorithm, its replay against F4, and known systems.

mod buchberger;

use mptd_groebner::internal::{Certificate, Run};
use mptd_groebner::{Error, Limits, ModularRing, MultiPoly};
use poly_core::internal::{Field, Level, seeds};
use poly_core::{Limit, work};

fn random_system(rng: &mut fastrand::Rng) -> (Vec<MultiPoly>, usize) {
    let variables = rng.usize(1..6);
    let (count, degree) = (
        rng.usize(variables - 1..variables + 2),
        7 - variables.max(3),
    );
    let mut polynomial = || {
        let terms = rng.usize(1..6);
        MultiPoly::from_terms((0..terms).map(|_| {
            let mut exponents = vec![0; variables];
            (0..rng.usize(..=degree)).for_each(|_| exponents[rng.usize(..variables)] += 1);
            (exponents, rng.i32(-9..10).into())
        }))
    };
    ((0..count).map(|_| polynomial()).collect(), variables)
}

fn cyclic(n: usize) -> Vec<MultiPoly> {
    let product = |first: usize, len| {
        (first..first + len).fold(MultiPoly::one(), |p, i| p * MultiPoly::variable(i % n))
    };
    let sum = |len| (0..n).fold(MultiPoly::zero(), |sum, i| sum + product(i, len));
    (1..n)
        .map(sum)
        .chain([product(0, n) - MultiPoly::one()])
        .collect()
}

#[test]
fn f4_agrees_with_buchberger() {
    for seed in seeds(300) {
        let (system, variables) = random_system(&mut fastrand::Rng::with_seed(seed));
        let field = Field::new([3, 101, Field::nth(0).prime()][seed as usize % 3]);
        let images = |all: &[MultiPoly]| {
            Vec::from_iter(all.iter().map(|f| buchberger::image(f, variables, &field)))
        };
        let plain = buchberger::basis(images(&system), &field);
        for level in Level::available() {
            let ring = ModularRing::new(variables, field.prime())
                .unwrap()
                .level(level);
            let basis = ring.basis(&system).unwrap();
            assert_eq!(images(basis.polynomials()), plain, "seed {seed}, {level:?}");
        }
    }
}

#[test]
fn a_replay_gives_the_basis_or_says_that_it_cannot() {
    let primes = [3, 5, 7, 101, 65_537].into_iter();
    let primes = Vec::from_iter(primes.chain((1..6).map(|i| Field::nth(i).prime())));
    let mut refused = 0;
    for seed in seeds(100) {
        let (system, variables) = match seed {
            0 => (cyclic(6), 6),
            _ => random_system(&mut fastrand::Rng::with_seed(seed)),
        };
        let direct = |&p: &u64| {
            ModularRing::new(variables, p)
                .unwrap()
                .basis(&system)
                .unwrap()
        };
        let bases = Vec::from_iter(primes.iter().map(direct));
        for level in Level::available() {
            let ring = ModularRing::new(variables, Field::nth(0).prime()).unwrap();
            let replayed = ring.level(level).trace(&system).unwrap().replay(&primes);
            for (i, found) in replayed.unwrap().into_iter().enumerate() {
                refused += usize::from(found.is_none());
                let fits = found.map_or(i < 5, |basis| basis == bases[i]);
                assert!(fits, "seed {seed}, {level:?}, prime {}", primes[i]);
            }
        }
    }
    assert!(refused > 0);
}

/// Cyclic-4 is two hyperbolas. The counts for 5 and 6 are Björck and Fröberg's.
#[test]
fn dimensions_and_degrees_are_the_known_ones() {
    let of = |system: &[MultiPoly], variables| {
        let basis = ModularRing::new(variables, 32_003)
            .unwrap()
            .basis(system)
            .unwrap();
        (basis.dimension(), basis.degree().to_u32().unwrap())
    };
    assert_eq!(of(&cyclic(4), 4), (Some(1), 4));
    assert_eq!(of(&cyclic(5), 5), (Some(0), 70));
    assert_eq!(of(&cyclic(6), 6), (Some(0), 156));
    let [x, y, z] = [0, 1, 2].map(MultiPoly::variable);
    assert_eq!(of(&[&y - x.pow(2), &z - x.pow(3)], 3), (Some(1), 3));
    assert_eq!(of(&[x.pow(2) * &y, x.pow(2) * &z], 4), (Some(3), 2));
    assert_eq!(of(&[], 2), (Some(2), 1));
    assert_eq!(of(&[&x * &y - MultiPoly::one(), x], 2), (None, 0));
}

#[test]
fn the_certificate_notices_a_root_that_a_prime_loses() {
    let [x, y, z] = [0, 1, 2].map(MultiPoly::variable);
    let certify =
        |system: &[MultiPoly], p, budget| Run::new(system, 3, Field::new(p)).certify(budget);
    let plain = [
        MultiPoly::constant(101) * x.pow(2) - &x,
        y.clone(),
        z.clone(),
    ];
    let hidden = [
        &x * &y - &x + z.pow(2),
        &y - MultiPoly::constant(101) * &x,
        z,
    ];
    for system in [plain, hidden] {
        assert_eq!(certify(&system, 101, u64::MAX), Certificate::Unlucky);
        assert_eq!(certify(&system, 103, 0), Certificate::Proven);
    }
    let cyclic = Run::new(&cyclic(5), 5, Field::nth(0));
    assert_eq!(cyclic.certify(0), Certificate::TooCostly);
    assert_eq!(cyclic.certify(u64::MAX), Certificate::Proven);
}

#[test]
fn bad_input_and_limits_are_errors() {
    for modulus in [0, 2, 91, (1 << 61) - 1] {
        assert_eq!(
            ModularRing::new(1, modulus).unwrap_err(),
            Error::Modulus(modulus)
        );
    }
    let ring = ModularRing::new(12, 101).unwrap();
    let extra = ring.basis(&[MultiPoly::variable(12)]);
    assert_eq!(extra, Err(Error::ExtraVariable(12)));
    let limit = |outcome| match outcome {
        Err(Error::Limit(excess)) => Some(excess.limit()),
        _ => None,
    };
    let [x, y] = [0, 1].map(MultiPoly::variable);
    let steep = [x.pow(20_000) * &y, y.pow(20_000) * &x];
    assert_eq!(limit(ring.basis(&steep)), Some(Limit::Degree));
    let small = ring.limits(Limits::new().with(Limit::Memory, 4 << 20));
    assert_eq!(limit(small.basis(&cyclic(12))), Some(Limit::Memory));

    let token = work::CancelToken::new();
    let stop = token.clone();
    let control = (work::Control::new().cancel_token(token)).on_progress(move |_| stop.cancel());
    let stopped = control.run(|| ModularRing::new(12, 101).unwrap().basis(&cyclic(12)));
    assert_eq!(stopped, Err(work::Stopped::Cancelled));
}
