//! Elimination and interpolation share little but the slices, so each checks the other.

use fastrand::Rng;
use poly_core::Integer;
use poly_core::internal::seeds;

use super::*;

/// A few terms of degree at most `top`, of which one has an unknown.
fn small(rng: &mut Rng, variables: usize, top: usize) -> MultiPoly {
    let leading = MultiPoly::variable(rng.usize(1..variables));
    let term = |_| {
        let factors = (0..rng.usize(..=top)).map(|_| MultiPoly::variable(rng.usize(..variables)));
        factors.product::<MultiPoly>() * MultiPoly::constant([-2, 1, 2, 3][rng.usize(..4)])
    };
    (0..2).map(term).sum::<MultiPoly>() + leading * MultiPoly::constant(5)
}

/// Products and powers, or a multiple curve or surface beside points.
fn system(rng: &mut Rng, variables: usize) -> Vec<MultiPoly> {
    let lines = [(); 3].map(|()| small(rng, variables, 1));
    let (kind, power) = (rng.bool(), rng.u32(1..=2));
    let equation = |i: usize| match kind {
        true => lines[i].pow(power) * &lines[(i + 1) % 3] * small(rng, variables, i % 2),
        false => {
            lines[0].pow(power) * small(rng, variables, 1) + &lines[1] * &small(rng, variables, 1)
        }
    };
    (0..3).map(equation).collect()
}

#[test]
fn elimination_and_interpolation_agree() {
    let (mut compared, mut multiple) = (0, 0);
    for seed in seeds(24) {
        let mut rng = Rng::with_seed(seed);
        let (variables, parameters) = [(3, 0), (4, 0), (4, 1)][seed as usize % 3];
        let problem = FamilySystem {
            equations: &system(&mut rng, variables),
            nonzero: &Vec::from_iter((seed % 4 == 0).then(|| small(&mut rng, variables, 1))),
            tower: &[],
            parameters,
            variables,
            prove: false,
            exceptions: false,
        };
        let (sought, mut interpolated) = (Sought::default(), Vec::new());
        let Some(chains) = eliminate(&problem, &problem.proof_budget(), None) else {
            continue;
        };
        let eliminated = select(&problem, &sought, chains).0;
        witness::complete(&problem, &sought, &mut interpolated);
        assert_eq!(eliminated.len(), interpolated.len(), "seed {seed}");
        for a in &eliminated {
            let is_same = |b: &&Irreducible| {
                a.chain.free(variables) == b.chain.free(variables)
                    && (a.chain.tidy().polynomials.iter())
                        .all(|poly| unlimited(|budget| b.chain.annuls(poly, budget)))
            };
            let twins = interpolated.iter().filter(is_same);
            assert!(
                twins.map(|b| b.multiplicity).eq([a.multiplicity]),
                "seed {seed}"
            );
            let local = local::truncation(&problem, &a.chain, &problem.proof_budget(), |_| false);
            assert!(
                local.is_none_or(|local| local.length == a.multiplicity),
                "seed {seed}"
            );
            multiple += usize::from(a.multiplicity > 1);
        }
        compared += eliminated.len();
    }
    assert!(compared > 24 && multiple > 4, "{compared} and {multiple}");
}

#[test]
fn rational_functions_come_back_from_their_values() {
    for seed in seeds(12) {
        let (mut rng, variables) = (Rng::with_seed(seed), [0, 1, 2]);
        let long = MultiPoly::constant(Integer::from(Integer::u_pow_u(7, 60)));
        let mut polys = [(); 3].map(|()| small(&mut rng, 3, 3) * small(&mut rng, 3, 2));
        polys[2] += long;
        let probe = |field: &poly_core::internal::Field, points: &[Vec<u64>]| {
            let values = |point: &Vec<u64>| {
                let slice = Slice::new(field, 3, &variables, point);
                let [d, a, b] = polys
                    .each_ref()
                    .map(|p| slice.univariate(p).evaluate(0, field));
                vec![field.mul(a, field.inv(d)), 0, field.mul(b, field.inv(d))]
            };
            Some(points.iter().map(values).collect())
        };
        let found = rational::reconstruct(&variables, &probe).unwrap();
        assert!(found[2].is_zero() && !found[0].is_zero(), "seed {seed}");
        assert_eq!(&found[1] * &polys[0], &found[0] * &polys[1], "seed {seed}");
        assert_eq!(&found[3] * &polys[0], &found[0] * &polys[2], "seed {seed}");
    }
}

#[test]
fn a_free_variable_may_follow_a_main_one() {
    let [x, y, z] = [0, 1, 2].map(MultiPoly::variable);
    let equations = [x.pow(2) - MultiPoly::constant(2), &y * &z - &x];
    let problem = FamilySystem {
        equations: &equations,
        nonzero: &[],
        tower: &[],
        parameters: 0,
        variables: 3,
        prove: false,
        exceptions: false,
    };
    let mut found = Vec::new();
    witness::complete(&problem, &Sought::default(), &mut found);
    assert!(
        found
            .iter()
            .map(|found| &found.chain.polynomials)
            .eq([&equations])
    );
}

#[test]
fn an_embedded_point_is_not_isolated() {
    // A line with an embedded point at the origin, and a double point at (1, 1).
    let [x, y] = [0, 1].map(MultiPoly::variable);
    let (u, v) = (&x - MultiPoly::one(), &y - MultiPoly::one());
    let product = [&x * &y, y.pow(2)]
        .into_iter()
        .cartesian_product([u.pow(2), v]);
    let equations = Vec::from_iter(product.map(|(a, b)| a * b));
    let field = random_field();
    let (_, classes) = Slice::random(&field, 2, &[])
        .points(&equations, &[], None)
        .unwrap();
    let [(2, point)] = &classes[..] else {
        panic!("{classes:?}");
    };
    assert!(point.coordinates.iter().all(|c| c.coeffs() == [1]));
}
