//! Families, parameters and exceptions. The answers in saved/families.jsonl must open in every later
//! version.

use fastrand::Rng;
use itertools::Itertools;
use mptd::{Claim, Decomposition, Error, Format, Options, Proof, Reader, System};
use poly_core::internal::seeds;

/// Each system, its parameters, and its answer after the first line. Exceptions are asked for where
/// that has some.
const SYSTEMS: [(&str, &str, &str); 13] = [
    (
        "2*x*(w + 1), 2*y*(w - 1), 2*z*(w - 1), x^2 + y^2 + z^2 = 1",
        "",
        "1 × [w - 1, x, z^2 + y^2 - 1]   dimension 1; free: y\n1 × [w + 1, x^2 - 1, y, z]",
    ),
    (
        "x^2, x*y, y^2, x*z",
        "",
        "2 × [x, y]   dimension 1; free: z",
    ),
    // The zeros of this chain hold the line x = y = 0, and its closure does not.
    (
        "x*z - y^2, x^3 - y*z, x^2*y - z^2",
        "",
        "1 × [y^3 - x^4, x*z - y^2]   dimension 1; free: x",
    ),
    (
        "x^2 = z, y^2 = z, x*y*(x - y) = 0",
        "",
        "1 × [y - x, z - x^2]   dimension 1; free: x",
    ),
    (
        "x*y, y*z, z*x, x + y != 0",
        "",
        "1 × [x, z]   dimension 1; free: y\n1 × [y, z]   dimension 1; free: x",
    ),
    (
        "x^2 = 2*y^2, z*(x - sqrt(2)*y), z*(z - 1), z != 1",
        "",
        "1 × [2*y - sqrt(2)*x, z]   dimension 1; free: x\n1 × [2*y + sqrt(2)*x, z]   dimension 1; free: x",
    ),
    // Only the relation of the constant shows the common factor.
    (
        "(z^2 - 2)*x, (z - sqrt(2))*y",
        "",
        "without that common factor: 2 families, and no isolated solutions
1 × [x, y]   dimension 1; free: z\n1 × [y, z + sqrt(2)]   dimension 1; free: x",
    ),
    (
        "x = a*z, y^2 = 0",
        "a",
        "2 × [y, a*z - x]   dimension 1; free: x",
    ),
    (
        "a*x + y = 1, x + a*y = 1",
        "a",
        "1 × [a*x + x - 1, a*y + y - 1]
this holds for all values, except perhaps where\n  a - 1 = 0\n  a + 1 = 0",
    ),
    // At b = 0 a second point appears. In the next system the point becomes double at a = 0.
    (
        "x*(x - 1), b*x, y, z",
        "b",
        "1 × [x, y, z]\nthis holds for all values, except perhaps where\n  b = 0",
    ),
    (
        "x^2, a*x, y, z",
        "a",
        "1 × [x, y, z]\nthis holds for all values, except perhaps where\n  a = 0",
    ),
    (
        "x^2 = a, y = sqrt(2)*x, z = y^2, x != 1",
        "a",
        "1 × [x^2 - a, y - sqrt(2)*x, z - 2*a]
this holds for all values, except perhaps where\n  a = 0\n  a - 1 = 0",
    ),
    (
        "(x^2 + y^2 - a)^3 = (y^3 - x + b)^2, 3*x*(x^2 + y^2 - a)^2 = x - y^3 - b, \
         y*(x^2 + y^2 - a)^2 = y^2*(y^3 - x + b)",
        "a b",
        "2 × [x^6 - 3*a*x^4 + 3*a^2*x^2 + x^2 - 2*b*x + b^2 - a^3, \
         b^2*y - a*y + x^5 + b*x^4 - 2*a*x^3 - 2*a*b*x^2 + a^2*x + x + a^2*b - b]",
    ),
];

fn system(text: &str, parameters: &str) -> System {
    let reader = Reader::new().parameters(parameters.split_whitespace());
    System::read_all(&reader, &[text]).unwrap()
}

fn verified(system: &System, options: &Options) -> Decomposition {
    let answer = mptd::decompose(system, options).unwrap();
    let verdict = mptd::verify(system, &Claim::from(&answer), &Options::new()).unwrap();
    assert!(verdict.is_correct(), "{system:?}\n{answer}\n{verdict}");
    answer
}

fn answers() -> impl Iterator<Item = (Decomposition, &'static str)> {
    SYSTEMS.into_iter().map(|(text, parameters, expected)| {
        let options = Options::new().exceptions(expected.contains("except"));
        (verified(&system(text, parameters), &options), expected)
    })
}

#[test]
fn known_answers_are_proven() {
    for (answer, expected) in answers() {
        assert_eq!(answer.to_string().split_once('\n').unwrap().1, expected);
        assert_eq!(answer.proof(), Proof::Exact, "{answer}");
    }
}

#[test]
fn random_systems_are_verified_and_repeat() {
    let mut families = 0;
    for seed in seeds(16) {
        let mut rng = Rng::with_seed(seed);
        let mut line = || {
            let names = ["a", "x", "y", "z", "1"].into_iter();
            format!(
                "({})",
                names
                    .map(|name| format!("({})*{name}", rng.i32(-1..=2)))
                    .join("+")
            )
        };
        let [u, v] = [line(), line()];
        let equation = |i| match seed % 4 {
            0 => format!("{}*{} + {}", line(), line(), line()),
            _ => format!("{u}^{}*{} + {v}*{}", 1 + i % 2, line(), line()),
        };
        let text = (0..3).map(equation).join(", ") + ", a^2 + x^2 + y^2 + z^2 + 1 != 0";
        let system = system(&text, if seed % 2 == 0 { "a" } else { "" });
        let answer = verified(&system, &Options::new());
        assert_eq!(mptd::decompose(&system, &Options::new()).unwrap(), answer);
        families += answer.families().len();
    }
    assert!(families >= 12);
}

#[test]
fn a_ladder_of_twenty_resistors_is_solved() {
    let node = |i: usize| {
        let (before, after) = (
            i - 1,
            if i < 20 {
                format!("v{}", i + 1)
            } else {
                "0".into()
            },
        );
        format!(
            "g{}*(v{before} - v{i}) = g{}*(v{i} - {after})",
            i % 12,
            (i + 1) % 12
        )
    };
    let parameters = (0..12).map(|i| format!("g{i}")).join(" ") + " v0";
    let answer = verified(
        &system(&(1..=20).map(node).join(", "), &parameters),
        &Options::new(),
    );
    assert_eq!(
        (answer.count().unwrap().distinct, answer.proof()),
        (1, Proof::Exact)
    );
}

#[test]
fn points_at_infinity_meet_bezouts_bound() {
    for (text, forms) in [
        ("x^2 + a*y^2 = 1, x^2 + a*y^2 = 4", "2 × [a*y^2 + x^2]"),
        ("y = a*x^2, y = a*x^2 + x", "3 × [x]"),
        ("x*y = 1, x*y + x = a", "2 × [x]\n1 × [y]"),
    ] {
        let system = system(text, "a").projective().unwrap();
        let answer = verified(&system, &Options::new()).to_string();
        assert!(
            answer.contains(forms) && answer.contains("infinity = 4"),
            "{answer}"
        );
    }
}

#[test]
fn exceptions_need_parameters_and_points() {
    for (text, parameters, words) in [
        ("x, y, z", "", "has none"),
        ("x = a*z, y = 0", "a", "infinitely many"),
        ("x*(y - a), x*y", "a", "infinitely many"),
    ] {
        let options = Options::new().exceptions(true);
        let error = mptd::decompose(&system(text, parameters), &options).unwrap_err();
        assert!(matches!(error, Error::Unsupported { .. }));
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn every_format_names_the_exceptions() {
    let system = system("a*x = 1, y = x, z = y, a*x != 7*y", "a");
    let answer = verified(&system, &Options::new().exceptions(true));
    for (name, format) in Format::NAMES {
        let text = answer.display(format).to_string();
        assert!(text.contains("except") && text.contains("a - 7"), "{name}");
    }
}

#[test]
#[cfg(feature = "solve")]
fn every_format_of_solve_shows_the_families() {
    let system = system("x*(x - 1), x*y, (y - 77*z)*(x - 1), x*z", "");
    let answer = mptd::solve(&system, &mptd::SolveOptions::new()).unwrap();
    assert_eq!((answer.families().len(), answer.solutions().len()), (1, 1));
    for (name, format) in Format::NAMES {
        assert!(answer.display(format).to_string().contains("77"), "{name}");
    }
    #[cfg(feature = "serde")]
    {
        let json = answer.display(Format::Json).to_string();
        assert_eq!(
            serde_json::from_str::<mptd::Solutions>(&json).unwrap(),
            answer
        );
    }
}

#[test]
#[cfg(feature = "serde")]
fn saved_answers_keep_opening() {
    let saved = include_str!("saved/families.jsonl");
    assert_eq!(saved.lines().count(), SYSTEMS.len());
    for (json, (answer, _)) in saved.lines().zip(answers()) {
        assert_eq!(answer.display(Format::Json).to_string(), json);
        assert_eq!(serde_json::from_str::<Decomposition>(json).unwrap(), answer);
        let bytes = postcard::to_allocvec(&answer).unwrap();
        assert_eq!(postcard::from_bytes(&bytes), Ok(answer));
    }
}
