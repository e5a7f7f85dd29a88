//! Regular chains of every dimension in any number of unknowns, and exceptions. Each answer here is
//! written out from the geometry of its system.

use mptd::{Claim, Error, Fault, Limit, Limits, MultiPoly, Options, Reader, System};

use super::counts;

/// The text may start with parameters, before a colon.
fn system(text: &str) -> System {
    let (parameters, text) = text.split_once(": ").unwrap_or(("", text));
    let reader = Reader::new().parameters(parameters.split_whitespace());
    System::read_all(&reader, &Vec::from_iter(text.split(", "))).unwrap()
}

/// Lines such as `2 × x, y, z`, `common x - y` and `except a, a - 1`.
fn claim(system: &System, lines: &[&str]) -> Claim {
    let lines = lines.iter().map(|line| line.split_once(' ').unwrap());
    let lines =
        lines.map(|(head, rest)| (head, rest.trim_start_matches("× ").split_terminator(',')));
    let texts = lines.clone().flat_map(|(_, texts)| texts).chain(["1", "1"]);
    let reader = Reader::new()
        .parameters(system.parameters())
        .variables(system.variables());
    let problem = reader.read_problem(&Vec::from_iter(texts)).unwrap();
    let mut all = problem.equations.into_iter();
    let empty = Claim::new(system.variables()).with_parameters(system.parameters());
    lines.fold(empty.radicals(problem.radicals), |claim, (head, texts)| {
        let mut polys = all.by_ref().take(texts.count());
        match head {
            "common" => claim.common_factor(polys.next().unwrap()),
            "except" => claim.exceptions(polys),
            _ => claim.regular_chain(head.parse().unwrap(), polys),
        }
    })
}

fn judge(system: &System, claim: &Claim) -> Option<Fault> {
    let verdict = mptd::verify(system, claim, &Options::new()).unwrap();
    assert!(verdict.error_probability() <= (-64_f64).exp2());
    verdict.fault().cloned()
}

fn fault(text: &str, lines: &[&str]) -> Option<Fault> {
    let system = system(text);
    judge(&system, &claim(&system, lines))
}

fn should_be(component: usize, expected: i64) -> Option<Fault> {
    Some(Fault::Multiplicity {
        component,
        expected,
    })
}

const QUADRICS: &str = "x^2 + y + z = 1, x + y^2 + z = 1, x + y + z^2 = 1";
const POINTS: [&str; 3] = [
    "2 × x - 1, y, z",
    "2 × x, y^2 - y, z + y - 1",
    "1 × x^2 + 2*x - 1, y - x, z - x",
];

const RIGHT: [(&str, &[&str]); 15] = [
    (QUADRICS, &POINTS),
    ("x^2, y^2, z^2, x*y, x*z, y*z", &["4 × x, y, z"]),
    // The initials are the derivative of the first polynomial.
    (
        "x^2 - 2, y - x, z - 1",
        &["1 × x^2 - 2, 2*x*y - 4, 2*x*z - 2*x"],
    ),
    ("x^3 - x^2, y - x, z/(x - 1)", &["2 × x, y, z"]),
    (
        "x^2 + y^2 = 2, x = sqrt(2), z = I*x",
        &["2 × 2*x - sqrt(8), y, z - sqrt(-2)"],
    ),
    (
        "(x + y + z)^2*x, (x + y + z)^2*y, (x + y + z)^2*z^3",
        &["common (x + y + z)^2", "3 × x, y, z"],
    ),
    (
        "x*(z - 1)*(y - 2), y*(z - 1)*(y - 2), z*(z - 1)*(y - 2), z != 1",
        &["common y - 2", "1 × x, y, z"],
    ),
    // A circle and two points, in w < x < y < z.
    (
        "2*x*(w + 1), 2*y*(w - 1), 2*z*(w - 1), x^2 + y^2 + z^2 - 1",
        &["1 × w - 1, x, z^2 + y^2 - 1", "1 × w + 1, x^2 - 1, y, z"],
    ),
    // The chain's initials vanish on a line that is no part of the twisted cubic.
    ("y - x^2, z - x*y, x*z - y^2", &["1 × y - x^2, x*z - y^2"]),
    // An isolated point lies on that line.
    (
        "(y - x^2)*x, (y - x^2)*y, (z - x*y)*x, (z - x*y)*y, (z - x*y)*(z - 1), (y - x^2)*(z - 1)",
        &["1 × y - x^2, x*z - y^2", "1 × x, y, z - 1"],
    ),
    // The origin is an embedded point.
    ("x^2, x*y, y^2, x*z", &["2 × x, y"]),
    ("x*y, x*z, y*z, x + y != 0", &["1 × x, z", "1 × y, z"]),
    // A double plane, a line and a point in w < x < y < z.
    (
        "w^2*(w - 1), w^2*(y - z), w^2*y*(y - 1), w^2*x*y, x*(w - 1), x*(y - z), x*y*(y - 1), x^2*y",
        &["2 × w, x", "1 × w - 1, y, z", "1 × w - 1, x, y - 1, z - 1"],
    ),
    (
        "a b: a*x + y = 1, x = b*y, (z - x)^3",
        &["3 × (a*b + 1)*x - b, b*y - x, z - x"],
    ),
    (
        "a: x^2 + y^2 + z^2 = a, z = a*x, z^2 = a*x*z",
        &["1 × y^2 + (1 + a^2)*x^2 - a, z - a*x"],
    ),
];

#[test]
fn right_answers_pass_and_fail_with_any_line_changed_dropped_or_repeated() {
    for (text, lines) in RIGHT {
        assert_eq!(fault(text, lines), None, "{text}");
        for (i, line) in lines.iter().enumerate() {
            let (moved, scaled) = (format!("{line} + 7"), format!("1{line}"));
            let mut changes = vec![vec![], vec![&moved[..]]];
            if !line.starts_with("common") {
                changes.extend([vec![&scaled[..]], vec![*line; 2]]);
                changes.push(vec![line.rsplit_once(',').unwrap().0]);
            }
            for new in changes {
                let changed = [&lines[..i], &new, &lines[i + 1..]].concat();
                assert!(fault(text, &changed).is_some(), "{text}: {changed:?}");
            }
        }
    }
}

#[test]
fn the_fault_is_named() {
    let quadrics = system(QUADRICS);
    let right = claim(&quadrics, &POINTS);
    assert_eq!(judge(&quadrics, &right.clone().count(5, 8)), None);
    assert_eq!(
        counts(judge(&quadrics, &right.clone().count(8, 8))),
        Some((5, 8))
    );
    let verdict = mptd::verify(&quadrics, &right, &Options::new()).unwrap();
    assert!(verdict.is_estimated() && verdict.to_string().starts_with("correct (estimated"));

    let component = 0;
    let irregular = Some(Fault::NotPositiveChain { component });
    for (text, lines, expected) in [
        (QUADRICS, &POINTS[..2], Some(Fault::Sum)),
        (
            "x^2, y^2, z^2, x*y, x*z, y*z",
            &["8 × x, y, z"],
            should_be(0, 4),
        ),
        ("x^2, y, z", &["1 × x^2, y, z"], Some(Fault::Repeated)),
        (
            "x^2, x*y, y^2, x*z",
            &["2 × x, y", "1 × x, y, z"],
            should_be(1, 0),
        ),
        (
            "x*y, x*z, y*z",
            &["1 × x, y, z"],
            Some(Fault::FamilyMissed { above: 0 }),
        ),
        (
            "x - 1, y - 1, z",
            &["1 × x^2 - x, x*y - 1, z"],
            irregular.clone(),
        ),
        (
            "x, y, x + y + 0*z",
            &["1 × y^2 - x*y, y*z - 1"],
            irregular.clone(),
        ),
        ("x, y, z", &["-1 × x, y, z"], irregular),
        (
            "x, y, z",
            &["0 × x, y, z"],
            Some(Fault::ZeroMultiplicity { component }),
        ),
        (
            "x, y, z",
            &["1 × y, x, z"],
            Some(Fault::NotTriangular { component }),
        ),
        (
            "x, y, z",
            &["1 × 1, x, y, z"],
            Some(Fault::NotTriangular { component }),
        ),
        ("x*y, x*z, x^2", &["1 × x"], Some(Fault::CommonFactorMissed)),
        (
            "x = sqrt(2), y, z",
            &["1 × x + sqrt(2), y, z"],
            should_be(0, 0),
        ),
        ("a: x - a^2, y, z", &["1 × x - a, y, z"], should_be(0, 0)),
        // No fixed prime sees both roots of each.
        (
            "(2^61 - 1)*(2^31 - 1)*(2^62 - 57)*x^2 - x, y, z",
            &["1 × x, y, z"],
            Some(Fault::Sum),
        ),
    ] {
        assert_eq!(fault(text, lines), expected, "{text}: {lines:?}");
    }
}

#[test]
fn each_exception_that_is_needed_is_missed() {
    for (text, chains, needed) in [
        // No point at a = -1, and a line at a = 1.
        (
            "a: a*x + y = 1, x + a*y = 1",
            &["1 × (a + 1)*x - 1, y - x"][..],
            &["a - 1", "a + 1"][..],
        ),
        (
            "a b: x^2 = a, y = b*x, z/(b - 2)",
            &["1 × x^2 - a, y - b*x, z"],
            &["a", "b - 2"],
        ),
        // Two components meet.
        (
            "a: x^2*(x - a), y, z",
            &["2 × x, y, z", "1 × x - a, y, z"],
            &["a"],
        ),
        // A further point appears, and a multiplicity rises.
        (
            "a: x*(x - 1), (a - 3)*x, y, z",
            &["1 × x, y, z"],
            &["a - 3"],
        ),
        (
            "a: x^2, y^2, (a^2 - 2)*x*y, z",
            &["3 × x, y, z"],
            &["a^2 - 2"],
        ),
        ("a: x, y, z, x + a != 5", &["1 × x, y, z"], &["a - 5"]),
        ("a: x - a, y, z, x - 1", &[], &["a - 1"]),
        (
            "a b: x - a, y - b, z - a*b",
            &["1 × x - a, y - b, z - a*b"],
            &[],
        ),
    ] {
        let with = |exceptions: &[&str]| {
            fault(
                text,
                &[chains, &[&format!("except {}", exceptions.join(","))]].concat(),
            )
        };
        assert_eq!(with(needed), None, "{text}");
        assert_eq!(with(&[needed, &["a + 9"]].concat()), None, "{text}");
        for i in 0..needed.len() {
            let fewer = [&needed[..i], &needed[i + 1..]].concat();
            assert_eq!(
                with(&fewer),
                Some(Fault::ExceptionMissed),
                "{text}: {fewer:?}"
            );
        }
        for wrong in ["0", "a - x"] {
            assert_eq!(with(&[wrong]), Some(Fault::NotExceptions), "{text}");
        }
    }
    // The multiplicity rises at one point of the parameters' plane, which either curve covers.
    let fat = |last| fault("a b: x^2, y, z, a*x, (b - 1)*x", &["1 × x, y, z", last]);
    assert_eq!([fat("except a"), fat("except b - 1")], [None, None]);
    assert_eq!(fat("except a + b"), Some(Fault::ExceptionMissed));
    let line = fault("a: x - a, y, y*z", &["1 × x - a, y", "except a"]);
    assert_eq!(line, Some(Fault::NotExceptions));
}

#[test]
fn a_system_or_an_answer_that_is_too_large_is_refused() {
    let options = Options::new();
    let many = system("x^1000 - 1, y^1000 - 1, z^1000 - 1");
    let power = |degree: u32| MultiPoly::from_terms([([degree], 1.into())]) - MultiPoly::one();
    let huge = [
        power(u32::MAX),
        MultiPoly::variable(1),
        MultiPoly::variable(2),
    ];
    for (system, claim) in [
        (&many, claim(&many, &[])),
        (
            &many,
            claim(&many, &["1 × x^1000 - 1, y^1000 - 1, z^1000 - 1"]),
        ),
        (&system("x, y, z"), claim(&many, &[]).regular_chain(1, huge)),
    ] {
        assert_eq!(
            mptd::verify(system, &claim, &options),
            Err(Error::TooLargeToVerify)
        );
    }
    let thousand = system("x^10 - 1, y^10 - 1, z^10 - 1");
    let small = options.limits(Limits::new().with(Limit::Memory, 1 << 20));
    let refusal = mptd::verify(&thousand, &claim(&thousand, &[]), &small);
    assert!(matches!(refusal, Err(Error::Limit(_))), "{refusal:?}");
}
