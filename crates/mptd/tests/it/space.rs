//! Seeded systems in three or more variables, judged by `verify`, which shares no step with the
//! solver.

use fastrand::Rng;
use itertools::Itertools;
use mptd::{Claim, Engine, Integer, MultiPoly, Options, System, decompose, ledger, verify};

/// Every term up to a total degree in the first `variables` variables.
fn dense(rng: &mut Rng, variables: usize, degree: u32) -> MultiPoly {
    let exponents = (0..variables).map(|_| 0..=degree).multi_cartesian_product();
    let within = exponents.filter(|e| e.iter().sum::<u32>() <= degree);
    MultiPoly::from_terms(
        within.map(|e| (e, Integer::from(rng.i32(1..9) * (rng.i32(0..2) * 2 - 1)))),
    )
}

/// Checks the answer of one engine, and the simplifications that the manual promises.
fn check(label: &str, variables: usize, f: MultiPoly, g: MultiPoly, engine: Engine) {
    let system = System::new(["u", "v", "w", "x", "y"].into_iter().take(variables), f, g).unwrap();
    let options = Options::new().engine(engine);
    let answer = decompose(&system, &options).unwrap();
    let mut claims = vec![Claim::from(&answer)];
    if engine == Engine::Prs {
        claims.push(Claim::from(&ledger(&system, &options).unwrap()));
    }
    for claim in claims {
        assert_eq!(
            verify(&system, &claim, &options).unwrap().fault(),
            None,
            "{label}"
        );
    }
    for c in answer.components() {
        assert_eq!(c.lower().squarefree(), [(c.lower().clone(), 1)], "{label}");
        assert!(c.lower().gcd(&c.upper().initial()).is_constant(), "{label}");
    }
    for [c, d] in answer.components().iter().array_combinations() {
        let levels = [c, d].map(|c| c.upper().main_variable());
        if levels[0] == levels[1] && levels[0] > Some(1) {
            let equal = c.lower() == d.lower() && c.upper() != d.upper();
            assert!(equal || c.lower().gcd(d.lower()).is_one(), "{label}");
        }
    }
}

#[test]
fn sparse_systems_are_verified() {
    for (seed, (variables, top)) in (0..40).cartesian_product([(3, 3), (4, 2), (5, 2)]) {
        let mut rng = Rng::with_seed(seed);
        let [f, g] = [(); 2].map(|()| {
            let terms = (0..rng.usize(2..=4)).map(|_| {
                let exponents = (0..variables).map(|_| rng.u32(..=top)).collect_vec();
                (exponents, Integer::from([-3, 1, 1, 5][rng.usize(..4)]))
            });
            MultiPoly::from_terms(terms)
        });
        for engine in [Engine::Auto, Engine::Prs] {
            let label = format!("seed {seed}, {variables} variables, {engine}");
            check(&label, variables, f.clone(), g.clone(), engine);
        }
    }
}

#[test]
fn degenerate_surfaces_are_verified() {
    for seed in poly_core::internal::seeds(2) {
        let rng = &mut Rng::with_seed(seed);
        let [a, b, c] = [(); 3].map(|()| dense(rng, 3, 2));
        let [l, m] = [(); 2].map(|()| dense(rng, 3, 1));
        let [p, q] = [(); 2].map(|()| dense(rng, 2, 2));
        let (cubic, quartic, z) = (dense(rng, 3, 3), dense(rng, 3, 4), MultiPoly::variable(2));
        let [s, t] = [&a * &l, &b * &m].map(|poly| poly * &p);
        let families = [
            ("generic", quartic.clone(), cubic.clone()),
            ("contents that meet", &p * &a, q.pow(2) * &b),
            ("tangent", cubic.clone(), &cubic + l.pow(3)),
            ("nodal", &a * &b, (&a * &b).derivative(2)),
            ("fat", a.pow(2) + &l * m.pow(2) * &a, m.pow(3) + &a * &l),
            (
                "shared initial",
                &p * z.pow(3) + &l * &z + &q,
                &p * z.pow(2) + &m,
            ),
            (
                "a component at z = 0",
                &p * z.pow(2) + &z + &q,
                &p * z.pow(3) + &z * &q + &q,
            ),
            ("vertical lines", s + &q * &l, t + &q * &m),
            ("triangular", &p * &q, quartic * &c + &p),
            ("repeated above a part", &p * &q, cubic.pow(2) + &p * &c),
            ("common factor", &a * &b, &a * &cubic),
        ];
        for (name, f, g) in families {
            check(&format!("{name}, seed {seed}"), 3, f, g, Engine::Auto);
        }
    }
}

#[test]
fn dense_systems_in_more_variables_are_verified() {
    let rng = &mut Rng::with_seed(0);
    for (variables, engine) in (4..=5).cartesian_product([Engine::Auto, Engine::Prs]) {
        let (f, g) = (dense(rng, variables, 3), dense(rng, variables, 2));
        check(
            &format!("{variables} variables, {engine}"),
            variables,
            f,
            g,
            engine,
        );
    }
}
