use itertools::Itertools;
use poly_core::Limits;
use poly_core::text::{Condition, Problem, Radical, Reader, Relation};

use super::{ConstantError, Field, reduce};

const NAMES: [&str; 8] = ["a", "b", "c", "d", "e", "f", "g", "h"];

/// Each radical is an index and a radicand, and is called by its letter.
fn problem(
    radicals: &[(u32, &str)],
    equations: &[&str],
    conditions: &[(&str, Relation)],
) -> Problem {
    let names = NAMES[..radicals.len()].iter().chain(&["x", "y"]);
    let reader = Reader::new().variables(names.copied());
    let read = |text: &str| reader.read(text, 1).unwrap().into_polynomials().remove(0);
    let radical = |(&(index, radicand), name): (&(u32, &str), &str)| {
        let (top, bottom) = radicand.split_once(" over ").unwrap_or((radicand, "1"));
        Radical {
            spelling: name.into(),
            index,
            numerator: read(top),
            denominator: read(bottom),
        }
    };
    let condition = |&(text, relation): &(&str, Relation)| Condition {
        polynomial: read(text),
        relation,
    };
    Problem {
        radicals: radicals.iter().zip(NAMES).map(radical).collect(),
        variables: vec!["x".into(), "y".into()],
        equations: equations.iter().map(|text| read(text)).collect(),
        conditions: conditions.iter().map(condition).collect(),
        ..Problem::default()
    }
}

fn reduced(problem: Problem) -> Result<(Option<Field>, Problem), ConstantError> {
    reduce(problem, &Limits::new())
}

/// The degree of the field, and x minus the last radical in its generators.
fn last(radicals: &[(u32, &str)]) -> (usize, String) {
    let equation = format!("x - {}", NAMES[radicals.len() - 1]);
    let (field, problem) = reduced(problem(radicals, &[&equation], &[])).unwrap();
    let names = problem
        .radicals
        .iter()
        .map(|r| &r.spelling[..])
        .chain(["x"])
        .collect_vec();
    let text = problem.equations[0].display(&names).to_string();
    (field.map_or(1, |field| field.numbers().degree()), text)
}

#[test]
fn dependent_radicals_take_their_principal_values() {
    type Radicals<'a> = &'a [(u32, &'a str)];
    let cases: [(Radicals<'_>, usize, &str); 17] = [
        (&[(2, "9 over 4")], 1, "2*x - 3"),
        (&[(2, "0")], 1, "x"),
        (&[(2, "2"), (2, "8")], 2, "x - 2*a"),
        (&[(2, "8"), (2, "1 over 2")], 2, "4*x - a"),
        (&[(2, "6"), (2, "3"), (2, "2")], 4, "3*x - a*b"),
        (&[(2, "2"), (2, "3 + 2*a")], 2, "x - a - 1"),
        (&[(2, "2"), (2, "3 - 2*a")], 2, "x - a + 1"),
        (&[(2, "5"), (3, "2 + a")], 2, "2*x - a - 1"),
        (&[(2, "-1"), (2, "-4")], 2, "x - 2*a"),
        (&[(2, "-2"), (2, "-3"), (2, "6")], 4, "x + a*b"),
        (&[(2, "-1"), (2, "-2*a")], 2, "x + a - 1"),
        (&[(2, "-1"), (4, "-4")], 2, "x - a - 1"),
        (&[(2, "-1"), (3, "a")], 4, "x - b"),
        (&[(2, "-1"), (3, "a"), (2, "3")], 4, "x - 2*b + a"),
        (&[(128, "4")], 64, "x - a"),
        (&[(61, "2"), (61, "4")], 61, "x - a^2"),
        (&[(1000, "3^1000")], 1, "x - 3"),
    ];
    for (radicals, degree, text) in cases {
        assert_eq!(last(radicals), (degree, text.into()), "{radicals:?}");
    }
}

#[test]
fn refusals_name_the_constant() {
    let error = |radicals: &[(u32, &str)], conditions: &[(&str, Relation)]| {
        let result = reduced(problem(radicals, &["x - a"], conditions));
        result.unwrap_err().to_string()
    };
    let primes = ["2", "3", "5", "7", "11", "13", "17"].map(|p| (2, p));
    // (1 + i)^(1/2) (1 - i)^(1/2) is real, though neither factor is.
    let hidden = [(2, "-1"), (2, "1 + a"), (2, "1 - a"), (3, "-b*c")];
    for (message, start) in [
        (error(&[(2, "2"), (3, "1 - a")], &[]), "b is ambiguous"),
        (error(&hidden, &[]), "d is ambiguous"),
        (error(&primes, &[]), "with g the field"),
        (error(&[(65, "2")], &[]), "with a the field"),
        (error(&[(4094, "-1")], &[]), "with a the field"),
        (error(&[(4_000_000_007, "2")], &[]), "with a the field"),
        (error(&[(1 << 20, "-1")], &[]), "with a the field"),
        (
            error(&[(2, "4"), (2, "1 over a - 2")], &[]),
            "division by zero: a - 2 is",
        ),
        (
            error(&[(2, "-1")], &[("x - a", Relation::Positive)]),
            "an inequality needs real",
        ),
    ] {
        assert!(message.starts_with(start), "{message}");
    }
}

/// Each solution as its multiplicity and two coordinates, with a mark if it is real.
#[cfg(feature = "solve")]
fn solved(
    radicals: &[(u32, &str)],
    equations: &[&str],
    conditions: &[(&str, Relation)],
) -> Vec<String> {
    use mptd_roots::internal::{Number, list_points};
    let (field, problem) = reduced(problem(radicals, equations, conditions)).unwrap();
    let (field, algorithm) = (
        std::sync::Arc::new(field.unwrap()),
        mpvariety::Algorithm::modular(),
    );
    let real_only = conditions.iter().any(|(_, r)| *r != Relation::NonZero);
    let found = field.point_sets(
        &algorithm,
        &problem.equations,
        &problem.conditions,
        (real_only, 3),
    );
    let show = |n: &Number| (n.exact.as_ref()).map_or(n.decimal.to_string(), |q| q.to_string());
    let points = list_points(&found.unwrap().1, 3).into_iter();
    let mark = |real| if real { " real" } else { "" };
    (points.map(|p| {
        format!(
            "{} ({}, {}){}",
            p.multiplicity,
            show(&p.coordinates[0]),
            show(&p.coordinates[1]),
            mark(p.real)
        )
    }))
    .collect()
}

#[cfg(feature = "solve")]
#[test]
fn points_are_those_of_the_principal_values() {
    let two = &[(2, "2")];
    assert_eq!(
        solved(two, &["x^2 + y^2 - 2", "x - a"], &[]),
        ["2 (1.414, 0) real"]
    );
    assert_eq!(
        solved(two, &["(2*x - 1)*(x - a)", "3*y - x^2"], &[]),
        ["1 (1/2, 1/12) real", "1 (1.414, 2/3) real"]
    );
    assert_eq!(
        solved(two, &["x^2 + a", "y"], &[]),
        ["1 (0 - 1.189i, 0)", "1 (0 + 1.189i, 0)"]
    );
    // Some points of a complex system are real, and one misses that by very little.
    let i = &[(2, "-1")];
    assert_eq!(
        solved(i, &["(x^2 - 2)*(x - a)", "(y - x)*(x + 1 + a)"], &[]),
        [
            "1 (-1.414, -1.414) real",
            "1 (1.414, 1.414) real",
            "1 (0 + 1.000i, 0 + 1.000i)"
        ]
    );
    let near = solved(i, &["x^2 - 2", "10^90*(y - x) - a"], &[]);
    assert!(near.len() == 2 && !near.concat().contains("real"));
}

#[cfg(feature = "solve")]
#[test]
fn real_roots_alone_are_the_real_ones_of_all() {
    for seed in poly_core::internal::seeds(20) {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let terms = (0..rng.usize(13..20))
            .map(|i| format!("({} + {}*a)*x^{i}", rng.i8(..), rng.i8(..) / 64));
        let dense = terms.collect::<Vec<_>>().join(" + ");
        let cluster = format!(
            "({dense})*(10^{}*(x + a)^2 + {})",
            rng.u8(..60),
            rng.i8(..) | 1
        );
        let mut all = solved(&[(3, "2")], &[&cluster, "y"], &[]);
        all.retain(|point| point.ends_with("real"));
        let real = solved(
            &[(3, "2")],
            &[&cluster, "y"],
            &[("x^2 + 1", Relation::Positive)],
        );
        assert_eq!(real.len(), all.len(), "seed {seed}");
        assert!(
            real.iter().zip(&all).all(|(a, b)| a[..7] == b[..7]),
            "seed {seed}"
        );
    }
}

#[cfg(feature = "solve")]
#[test]
fn inequalities_are_decided_on_the_boundary() {
    let with = |u, relation| solved(&[(2, "2")], &["x^2 - 2", "y - a*x"], &[(u, relation)]);
    assert_eq!(with("x - a", Relation::NonNegative), ["1 (1.414, 2) real"]);
    assert_eq!(with("x - a", Relation::Positive), [""; 0]);
    assert_eq!(with("a - x", Relation::Positive), ["1 (-1.414, -2) real"]);
    assert_eq!(
        with("10^80*(x - a) + 1", Relation::Positive),
        ["1 (1.414, 2) real"]
    );
    assert_eq!(with("10^80*(x - a) - 1", Relation::NonNegative), [""; 0]);
}
