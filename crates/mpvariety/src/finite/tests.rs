//! The solver against the plane's, against systems built from their answers, and with unlucky primes.
//! Its fast routines against plain ones.

use fastrand::Rng;
use poly_core::internal::{Field, ModPoly, seeds};

use super::tower::Tower;
use super::*;

const NAMES: [&str; 6] = ["x", "y", "z", "u", "v", "w"];

fn variables<const N: usize>() -> [MultiPoly; N] {
    std::array::from_fn(MultiPoly::variable)
}

fn number(value: impl Into<Integer>) -> MultiPoly {
    MultiPoly::constant(value)
}

fn problem(equations: &[MultiPoly], unknowns: usize) -> FiniteSystem<'_> {
    FiniteSystem {
        equations,
        nonzero: &[],
        unknowns,
        prove: true,
    }
}

fn lines(components: &[Component]) -> Vec<String> {
    Vec::from_iter(components.iter().map(|c| c.display(&NAMES).to_string()))
}

fn solved(equations: &[MultiPoly], unknowns: usize) -> Vec<String> {
    let (components, proof) = Algorithm::modular()
        .finite(&problem(equations, unknowns))
        .unwrap();
    assert_eq!(proof, Proof::Exact);
    lines(&components)
}

/// A few terms of at most some degree.
fn sparse(rng: &mut Rng, unknowns: usize, degree: usize, size: i64) -> MultiPoly {
    MultiPoly::from_terms((0..rng.usize(2..6)).map(|_| {
        let mut exponents = vec![0; unknowns];
        (0..rng.usize(..=degree)).for_each(|_| exponents[rng.usize(..unknowns)] += 1);
        (exponents, rng.i64(-size..=size).into())
    }))
}

#[test]
fn the_plane_has_the_same_answer_by_both_engines() {
    for seed in seeds(150) {
        let mut rng = Rng::with_seed(seed);
        let size = [2, 3, 1 << 24][seed as usize % 3];
        let [a, b, c, d] = [0; 4].map(|_| sparse(&mut rng, 2, 3, size));
        let [f, g] = match seed % 4 {
            0 => [&a * &b, &c * &d],
            1 => [a.pow(2) + &b * c.pow(2), &a * &d + c.pow(3)],
            2 => [a.pow(2) * &b, c],
            _ => [a.pow(2) - b.pow(2), &a * &b * d],
        };
        let Ok(plane) = Algorithm::modular().intersect(&f, &g) else {
            continue;
        };
        let equations = [f, g];
        assert_eq!(solved(&equations, 2), lines(&plane), "seed {seed}");
        let factored = Algorithm::modular().factor(true);
        let mut ours = lines(&factored.finite(&problem(&equations, 2)).unwrap().0);
        let mut theirs = lines(&factored.intersect(&equations[0], &equations[1]).unwrap());
        ours.sort();
        theirs.sort();
        assert_eq!(ours, theirs, "seed {seed}");
    }
}

/// Products of powers of shifted coordinates meet in a grid, where the multiplicities multiply. A
/// triangular change of coordinates and sums of the equations keep them.
#[test]
fn a_disguised_grid_keeps_its_multiplicities() {
    for seed in seeds(40) {
        let mut rng = Rng::with_seed(seed);
        let unknowns = rng.usize(3..5);
        let (mut equations, mut points) = (Vec::<MultiPoly>::new(), vec![1u64]);
        for i in 0..unknowns {
            let shift = match i {
                0 => number(0),
                _ => sparse(&mut rng, i, 1 + usize::from(i == 1), 3),
            };
            let u = MultiPoly::variable(i) + shift;
            let (a, b) = (rng.u64(1..4), rng.u64(0..2));
            let own =
                (&u - number(rng.i32(-2..3))).pow(a as _) * (u.pow(2) - number(i + 5)).pow(b as _);
            equations.push(
                equations
                    .iter()
                    .fold(own, |sum, f| sum + f * number(rng.i32(-1..2))),
            );
            let factors = [a, b, b].into_iter().filter(|&m| m > 0);
            points = factors
                .flat_map(|m| points.iter().map(move |p| p * m))
                .collect();
        }
        points.sort_by(|a, b| b.cmp(a));
        for factor in [false, true] {
            let (algorithm, problem) = (
                Algorithm::modular().factor(factor),
                problem(&equations, unknowns),
            );
            let of_component = |c: &Component| {
                let degrees = c
                    .polynomials()
                    .iter()
                    .enumerate()
                    .map(|(i, p)| p.degree(i).unwrap());
                vec![c.multiplicity() as u64; degrees.product()]
            };
            let components = algorithm.finite(&problem).unwrap().0;
            assert_eq!(
                Vec::from_iter(components.iter().flat_map(of_component)),
                points,
                "seed {seed}"
            );
            let all = algorithm.representations(&problem).unwrap().0;
            let found = all
                .iter()
                .flat_map(|r| vec![r.multiplicity; r.eliminant.degree().unwrap()]);
            assert_eq!(Vec::from_iter(found), points, "seed {seed}");
        }
    }
}

/// The first two are Dayton and Zeng's examples, with the lengths that Singular gives.
#[test]
fn classical_multiple_roots_have_their_lengths() {
    let [x, y, z, u] = variables();
    let at_origin = |equations: &[MultiPoly], unknowns| {
        let origin = vec![Rational::new(); unknowns];
        crate::algebraic::NumberField::rational()
            .multiplicity(&Algorithm::modular(), equations, &origin)
            .unwrap()
    };
    let first = [
        x.pow(4) - &y * &z * &u,
        y.pow(4) - &x * &z * &u,
        z.pow(4) - &x * &y * &u,
        u.pow(4) - &x * &y * &z,
    ];
    assert_eq!(at_origin(&first, 4), Some(131));
    assert_eq!(solved(&first, 4)[0], "131 × [x, y, z, u]");
    let third = &z + z.pow(2) - number(7) * x.pow(3) - number(8) * x.pow(2);
    assert_eq!(
        at_origin(&[x.pow(4), x.pow(2) * &y + y.pow(4), third], 3),
        Some(16)
    );
    assert_eq!(at_origin(&[&x * &y, &x * &z, &y * &z], 3), None);
    assert_eq!(
        at_origin(&[&x - number(1), y.clone(), z.clone()], 3),
        Some(0)
    );
    let line = &x - number(1);
    assert_eq!(
        at_origin(&[x.pow(2) * &line, y.pow(3) * &line, z], 3),
        Some(6)
    );
}

#[test]
fn unlucky_first_primes_change_nothing() {
    let [x, y, z] = variables();
    let unlucky = Vec::from_iter((0..3).map(Draw::new));
    let p = number(
        unlucky
            .iter()
            .map(|draw| Integer::from(draw.first))
            .product::<Integer>(),
    );
    let one = number(1);
    let systems = [
        // A root goes to infinity, and the only one does.
        vec![&p * x.pow(2) - &x, y.clone(), z.clone()],
        vec![&p * &x - &one, y.clone(), z.clone()],
        // Two roots merge, two share their x, and two fibres swap sizes.
        vec![x.pow(2) - &p * &x, y.clone(), z.clone()],
        vec![&x - &p * &y, y.pow(2) - &y, z.clone()],
        vec![x.pow(2) - &x, y.pow(2) - &p * &z, z.pow(2) - &z],
        // A root gains in multiplicity, and a false one appears.
        vec![x.pow(2), x.pow(2) + &p * &x, y.clone(), z.clone()],
        vec![x.pow(2) - &x, &p * &x + &y, y.clone(), z.clone()],
        vec![x.clone(), &x + &p, y.clone(), z.clone()],
        // A line appears.
        vec![&x + &y, &x + (&p + &one) * &y, z.pow(2) - &one],
    ];
    for (i, equations) in systems.iter().enumerate() {
        for prove in [false, true] {
            let problem = FiniteSystem {
                prove,
                ..problem(equations, 3)
            };
            let draws = unlucky[..if i == 8 { 1 } else { 3 }]
                .iter()
                .copied()
                .chain(random_draws());
            let (found, proof) = Algorithm::modular().finite_with(&problem, draws).unwrap();
            assert_eq!(
                (lines(&found), proof),
                (solved(equations, 3), Proof::Exact),
                "system {i}"
            );
        }
    }
    assert!(solved(&systems[0], 3)[0].contains("x^2 - x"));
    assert_eq!(solved(&systems[5], 3), ["1 × [x, y, z]"]);
    assert!(solved(&systems[7], 3).is_empty());
}

#[test]
fn conditions_remove_points_and_curves() {
    let [x, y, z] = variables();
    let equations = [&x * (&x - number(2)).pow(2), &x * (&y - number(1)), z];
    let solve = |nonzero: &[MultiPoly]| {
        let problem = FiniteSystem {
            nonzero,
            ..problem(&equations, 3)
        };
        Algorithm::modular()
            .finite(&problem)
            .map(|found| lines(&found.0))
    };
    assert_eq!(solve(&[]), Err(Error::Infinite { dimension: 1 }));
    assert_eq!(
        solve(&[x.clone(), number(3)]).unwrap(),
        ["2 × [x - 2, y - 1, z]"]
    );
    assert!(solve(&[x, y - number(1)]).unwrap().is_empty());
    assert!(solve(&[number(0)]).unwrap().is_empty());
}

#[test]
fn both_checks_refuse_a_value_that_many_primes_divide() {
    let primes = number(crate::plane::tests::unlucky(12));
    for seed in seeds(20) {
        let mut rng = Rng::with_seed(seed);
        let mut equation =
            |i| MultiPoly::variable(i).pow(2) * number(3) + sparse(&mut rng, 3, 1, 1 << 20);
        let equations = [0, 1, 2].map(&mut equation);
        for goal in [Goal::Triangular, Goal::Irreducible] {
            for chain in solve(&problem(&equations, 3), goal, None, random_draws())
                .unwrap()
                .chains
            {
                let near = [equations[0].clone(), &equations[1] + &primes];
                for check in [check::vanish_on, check::by_heights] {
                    assert!(
                        check(&equations, &chain) && !check(&near, &chain),
                        "seed {seed}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_tower_multiplies_as_polynomials_divide() {
    let field = Field::nth(0);
    for seed in seeds(30) {
        let mut rng = Rng::with_seed(seed);
        let degrees = Vec::from_iter((0..rng.usize(1..4)).map(|i| rng.usize(2..[7, 4, 4][i])));
        let mut small = |len: usize| Vec::from_iter((0..len).map(|_| rng.u64(..3)));
        let written = |words: &[u64]| {
            MultiPoly::from_terms(words.iter().enumerate().map(|(mut index, &c)| {
                let exponent = |d: &usize| (index % d, index /= d).0 as u32;
                (Vec::from_iter(degrees.iter().map(exponent)), c.into())
            }))
        };
        let (mut tower, mut moduli) = (Tower::new(&field), Vec::new());
        for (i, &degree) in degrees.iter().enumerate() {
            let tail = small(degree * tower.size());
            moduli.push(MultiPoly::variable(i).pow(degree as _) + written(&tail));
            tower = tower.extended(&tail);
        }
        let (a, b) = (small(tower.size()), small(tower.size()));
        let mut rest = written(&a) * written(&b) - written(&tower.mul(&a, &b));
        for (i, modulus) in moduli.iter().enumerate().rev() {
            while let Some(excess) = rest.degree(i).and_then(|d| d.checked_sub(degrees[i])) {
                let top = rest.coeffs(i).pop().unwrap();
                rest -= top * MultiPoly::variable(i).pow(excess as _) * modulus;
            }
        }
        assert!(
            rest.terms().all(|(_, c)| field.reduce(c) == 0),
            "seed {seed}"
        );
        let unit = Vec::from_iter((0..tower.size()).map(|_| rng.u64(..field.prime())));
        assert_eq!(
            tower.mul(&unit, &tower.inverse(&unit).unwrap()),
            tower.one(),
            "seed {seed}"
        );
    }
}

#[test]
fn several_short_sequences_give_their_recurrence() {
    let field = Field::nth(0);
    for seed in seeds(40) {
        let mut rng = Rng::with_seed(seed);
        let (degree, count) = (rng.usize(1..50), rng.usize(1..6));
        let roots = Vec::from_iter((0..degree).map(|_| rng.u64(..field.prime())));
        let length = degree + degree.div_ceil(count);
        let sequences = Vec::from_iter((0..count).map(|_| {
            let mut sum = vec![0; length + 3];
            for &root in &roots {
                field.add_scaled_slice(
                    &mut sum,
                    &field.powers(root, length + 3),
                    rng.u64(1..1 << 40),
                );
            }
            sum
        }));
        let factors = roots
            .iter()
            .map(|&root| ModPoly::new(vec![field.neg(root), 1]));
        let product = factors.fold(ModPoly::one(), |product, f| product.mul(&f, &field));
        assert_eq!(
            separate::berlekamp_massey(&sequences, &field),
            (product, length),
            "seed {seed}"
        );
    }
}

#[test]
fn an_idle_condition_keeps_the_order_of_irreducible_sets() {
    let [x, y, z] = variables();
    let equations = [(x.pow(2) - number(2)) * (x.pow(2) - number(3)), y, z];
    let [plain, conditional] = [vec![], vec![number(5) * x - number(8)]].map(|nonzero| {
        let problem = FiniteSystem {
            nonzero: &nonzero,
            ..problem(&equations, 3)
        };
        Algorithm::modular().factor(true).finite(&problem).unwrap()
    });
    assert_eq!(plain, conditional);
}
