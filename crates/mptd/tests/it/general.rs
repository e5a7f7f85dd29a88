//! Systems in three or more unknowns, and their saved answers in saved/general.jsonl, which are in
//! format 3 and must open in every later version.

use mptd::{Claim, Decomposition, Format, Options, Proof, System};

/// Each system, whether it is factored, and its answer.
const SYSTEMS: [(&str, bool, &str); 9] = [
    (
        "x^2 + y + z = 1, x + y^2 + z = 1, x + y + z^2 = 1",
        false,
        "5 solutions, 8 with multiplicity (x < y < z)
2 × [x - 1, y, z]
2 × [x, y^2 - y, z + y - 1]
1 × [x^2 + 2*x - 1, y - x, z - x]",
    ),
    (
        "x + y = 3, x - y = 1, z = 2, x*z = 5",
        false,
        "no solutions (x < y < z)",
    ),
    (
        "x^2, y^2, z^2, x*y, y*z, z*x",
        false,
        "1 solution, 4 with multiplicity (x < y < z)\n4 × [x, y, z]",
    ),
    (
        "x*y, y*(z - 1), z*x - 2*x, z^2 = 4*x^2, x != 0",
        true,
        "2 solutions, 2 with multiplicity (x < y < z)
1 × [x + 1, y, z - 2]
1 × [x - 1, y, z - 2]",
    ),
    (
        "1/x + 1/y = 2, x = y, z^2 = 2/x",
        false,
        "2 solutions, 2 with multiplicity (x < y < z)\n1 × [x - 1, y - 1, z^2 - 2]",
    ),
    (
        "(x + y - z)*x^2, (x + y - z)*y, (x + y - z)*(z - 1)*z",
        false,
        "infinitely many solutions: the surface z - y - x = 0 (x < y < z)
without that common factor: 2 solutions, 4 with multiplicity
2 × [x, y, z^2 - z]",
    ),
    (
        "w*x, w*y, w*(z - 1), w^2 - w, w != 0",
        false,
        "1 solution, 1 with multiplicity (w < x < y < z)\n1 × [w - 1, x, y, z - 1]",
    ),
    (
        "x^2 = 2, y = sqrt(2)*x, z^2 = x - sqrt(2)",
        false,
        "3 solutions, 4 with multiplicity (x < y < z)
2 × [x - sqrt(2), y - 2, z]
1 × [x + sqrt(2), y + 2, z^2 + 2*sqrt(2)]",
    ),
    (
        "(x - sqrt(2))*z, (sqrt(2)*x - 2)*y*z, z*(x - sqrt(2))^2, z != 0, sqrt(2)*x != 2",
        false,
        "no solutions (x < y < z)",
    ),
];

fn system(text: &str) -> System {
    System::from_texts([text]).unwrap()
}

fn decomposed(text: &str, factor: bool) -> Decomposition {
    mptd::decompose(&system(text), &Options::new().factor(factor).prove(true)).unwrap()
}

#[test]
fn answers_are_canonical_and_verified() {
    for (text, factor, expected) in SYSTEMS {
        let answer = decomposed(text, factor);
        assert_eq!(answer.to_string(), expected, "{text}");
        assert_eq!(answer.proof(), Proof::Exact);
        let verdict = mptd::verify(&system(text), &Claim::from(&answer), &Options::new()).unwrap();
        assert!(verdict.is_correct(), "{text}: {verdict}");
        let options = Options::new().factor(factor).prove(true).positive(true);
        assert_eq!(mptd::decompose(&system(text), &options), Ok(answer));
    }
}

#[test]
fn a_table_has_a_column_for_each_unknown() {
    assert_eq!(
        decomposed(SYSTEMS[5].0, false)
            .display(Format::Csv)
            .to_string(),
        "multiplicity,dimension,x,y,z\ninfinite,2,,,z - y - x\n2,0,x,y,z^2 - z"
    );
}

#[cfg(feature = "serde")]
mod saved {
    use super::*;

    const SAVED: &str = include_str!("saved/general.jsonl");

    #[test]
    fn format_3_keeps_opening() {
        assert_eq!(SAVED.lines().count(), SYSTEMS.len());
        for (json, (text, factor, _)) in SAVED.lines().zip(SYSTEMS) {
            let answer = decomposed(text, factor);
            assert_eq!(answer.display(Format::Json).to_string(), json);
            assert_eq!(serde_json::from_str::<Decomposition>(json).unwrap(), answer);
            let value: serde_json::Value = json.parse().unwrap();
            assert_eq!(serde_json::to_value(&answer).unwrap(), value);
            let claim = Claim::from_json(json, mptd::Limits::new()).unwrap();
            let verdict = mptd::verify(&system(text), &claim, &Options::new()).unwrap();
            assert!(verdict.is_correct(), "{text}: {verdict}");
            let bytes = postcard::to_allocvec(&answer).unwrap();
            assert_eq!(postcard::from_bytes(&bytes), Ok(answer));
        }
    }

    #[test]
    fn a_malformed_answer_is_refused() {
        let json = SAVED.lines().next().unwrap();
        for (good, bad, words) in [
            (r#""proof": "exact", "#, "", "needs its `proof`"),
            (r#""exact""#, r#""sure""#, "unknown variant"),
            (r#""schema": 3"#, r#""schema": 2"#, "needs schema 3"),
            (r#""dimension": 0"#, r#""dimension": 1"#, "dimension is 0"),
            (
                r#""y", "z"], "dim"#,
                r#""z", "y"], "dim"#,
                "not a triangular",
            ),
            (r#""distinct": 5"#, r#""distinct": 4"#, "`count`"),
        ] {
            let error = serde_json::from_str::<Decomposition>(&json.replace(good, bad));
            let error = error.unwrap_err().to_string();
            assert!(error.contains(words), "{error}");
        }
        assert!(serde_json::from_str::<mptd::Ledger>(json).is_err());
    }

    #[test]
    fn a_probable_answer_says_so() {
        let json = SAVED.lines().next().unwrap().replace("exact", "probable");
        let answer: Decomposition = serde_json::from_str(&json).unwrap();
        assert_eq!(answer.proof(), Proof::Probable);
        for (_, format) in Format::NAMES
            .into_iter()
            .filter(|pair| pair.1 != Format::Csv)
        {
            assert!(
                answer.display(format).to_string().contains("probable"),
                "{format:?}"
            );
        }
    }

    #[test]
    #[cfg(feature = "solve")]
    fn solutions_in_format_3_keep_opening() {
        let texts = [
            "x^2 = 2, y = 1/3, z^2 = x",
            "x = I, y = I*x, z^2 = 2",
            "(z - sqrt(2))*x, (z - sqrt(2))*y, (z - sqrt(2))*(z - 1), z > 0",
        ];
        let saved = include_str!("saved/general-points.jsonl");
        assert_eq!(saved.lines().count(), texts.len());
        for (json, text) in saved.lines().zip(texts) {
            let answer = mptd::solve(&system(text), &mptd::SolveOptions::new().digits(3)).unwrap();
            assert_eq!(answer.display(Format::Json).to_string(), json);
            assert_eq!(
                serde_json::from_str::<mptd::Solutions>(json).unwrap(),
                answer
            );
            let bytes = postcard::to_allocvec(&answer).unwrap();
            assert_eq!(postcard::from_bytes(&bytes), Ok(answer));
        }
    }
}

#[cfg(feature = "solve")]
mod points {
    use fastrand::Rng;
    use itertools::Itertools;
    use mptd::{Multiplicity, Rational, Reader, Solution, SolveOptions};
    use poly_core::internal::seeds;

    use super::*;

    fn shown(solution: &Solution) -> String {
        let mark = if solution.is_real() { " real" } else { "" };
        let point = solution.coordinates().iter().join(", ");
        format!("{} ({point}){mark}", solution.multiplicity())
    }

    fn solved(text: &str) -> Vec<String> {
        let answer = mptd::solve(&system(text), &SolveOptions::new().digits(3)).unwrap();
        answer.solutions().iter().map(shown).collect()
    }

    #[test]
    fn rational_coordinates_are_exact() {
        assert_eq!(
            solved("x^2 = 2, y*(y - x), (z - 123456789/987654323)*(x - y) + y*(z - x), x > 0"),
            [
                "1 (1.414, 0, 123456789/987654323) real",
                "1 (1.414, 1.414, 1.414) real"
            ]
        );
        // This z is within 10^-40 of a fraction.
        let text = "x^2 = 2, y = x, 10^40*(3*z - 1) = y, x > 0";
        assert_eq!(solved(text), ["1 (1.414, 1.414, 0.3333) real"]);
    }

    #[test]
    fn inequalities_are_decided_on_the_boundary() {
        let with = |condition| solved(&format!("x^2 = 2, y^2 = 3, z = x*y, x > 0, {condition}"));
        assert_eq!(with("z^2 >= 6").len(), 2);
        assert_eq!(with("z^2 > 6"), [""; 0]);
        assert_eq!(with("z >= sqrt(6)"), ["1 (1.414, 1.732, 2.449) real"]);
        assert_eq!(with("z < sqrt(6)"), ["1 (1.414, -1.732, -2.449) real"]);
        assert_eq!(with("z > sqrt(6) - 10^-80").len(), 1);
        assert_eq!(with("z >= sqrt(6) + 10^-80"), [""; 0]);
    }

    #[test]
    fn complex_constants_leave_some_points_real() {
        assert_eq!(
            solved("(x^2 - 2)*(x - I), (y - x)*(x + 1 + I), z = I*(x^2 - 2)"),
            [
                "1 (-1.414, -1.414, 0) real",
                "1 (1.414, 1.414, 0) real",
                "1 (0 + 1.000i, 0 + 1.000i, 0 - 3.000i)"
            ]
        );
        let near = solved("x^2 = 2, y = x, 10^90*(z - x) = I");
        assert!(near.len() == 2 && !near.concat().contains("real"));
        assert_eq!(solved("x = 2^(1/3), y = x^2, z^2 = -x, y > 0"), [""; 0]);
    }

    #[test]
    fn close_points_get_more_digits() {
        let points = solved("x^2 = 2, y = 1, (z - x)*(10^30*(z - x) - 1), x > 0");
        assert!(points.len() == 2 && points[0] != points[1] && points[0].len() > 60);
    }

    /// A plane system with the further equation z = 1 has the same points, by the other method.
    #[test]
    fn points_agree_with_the_plane() {
        for seed in seeds(60) {
            let rng = &mut Rng::with_seed(seed);
            let constant = ["1", "1", "sqrt(2)", "I", "2^(1/3)"][rng.usize(..5)];
            let mut factor = || {
                let terms = ["x^2", "y^2", "x*y", "x", "y", "1", constant];
                let picked =
                    (0..3).map(|_| format!("({})*{}", rng.i8(-2..3), terms[rng.usize(..7)]));
                format!("({})", picked.collect_vec().join(" + "))
            };
            let [a, b, c, d, e] = [(); 5].map(|()| factor());
            let condition = match rng.u8(..4) {
                0 => format!(", {e} != 0"),
                1 if constant != "I" => format!(", {a} >= 0"),
                _ => String::new(),
            };
            let text = format!("{a}*{b}, {c}^{} + x*{d}{condition}", rng.u8(1..3));
            let read = |names: &[&str], text: &str| {
                System::read_all(&Reader::new().variables(names.to_vec()), &[text])
            };
            let choices = SolveOptions::new().digits(8);
            let plane = read(&["x", "y"], &text).and_then(|s| mptd::solve(&s, &choices));
            let bare = read(&["x", "y"], text.strip_suffix(&condition).unwrap());
            let whole = bare.and_then(|s| mptd::decompose(&s, &Options::new()));
            if whole
                .ok()
                .is_none_or(|whole| whole.common_factor().is_some())
            {
                continue;
            }
            let space = read(&["x", "y", "z"], &format!("{text}, z = 1")).unwrap();
            let space = mptd::solve(&space, &choices).unwrap();
            let lifted = |s: &Solution| shown(s).replace(')', ", 1)");
            assert_eq!(
                space.solutions().iter().map(shown).collect_vec(),
                plane.unwrap().solutions().iter().map(lifted).collect_vec(),
                "seed {seed}: {text}"
            );
        }
    }

    #[test]
    fn the_multiplicity_at_a_point_is_local() {
        use Multiplicity::{Finite, Infinite};
        let lines = "x^2*(z - 1), y^2*(z - 1), z^3*(x - y - 1)";
        let twisted = "(x - sqrt(2)*y)^2*(z - 1), y^3*(z - 1), z*(x - I*y - 1)";
        let curve = |a: &str, b: &str| {
            let rows = [
                ("x^3 + y + 1", "z^3 - x"),
                ("y^3 - z", "x^3 + y*z + 2"),
                ("z^9 + x*y", "y^3 - x + z"),
            ];
            rows.map(|(u, v)| format!("({a})*({u}) + ({b})*({v})"))
                .join(", ")
        };
        for (text, point, expected) in [
            (lines, [0, 0, 0], Finite(12)),
            (lines, [1, 0, 1], Infinite),
            (lines, [1, 1, 1], Finite(0)),
            (&format!("{lines}, x != y"), [0, 0, 0], Finite(0)),
            (&format!("{lines}, x >= y, z < 1"), [0, 0, 0], Finite(12)),
            (twisted, [0, 0, 0], Finite(6)),
            (twisted, [1, 0, 1], Infinite),
            (twisted, [1, 1, 1], Finite(0)),
            ("x^2, y, z - 1, z > sqrt(2) - 1", [0, 0, 1], Finite(2)),
            ("x^2, y, z - 1, z > sqrt(2)", [0, 0, 1], Finite(0)),
            ("x*y, z", [0, 0, 0], Infinite),
            // Bézout's bound is in the hundreds or thousands.
            (&curve("x^11 - y^7*z", "y^9 - x^5*z^3"), [1, 1, 1], Infinite),
            (
                &curve("x^3 + y^3 + z^2 + x*y*z - x + 2*y", "z^3 + x^2*y - 3*z + y"),
                [0, 0, 0],
                Infinite,
            ),
            (
                &curve("x^2 + sqrt(2)*y^2 + z - x", "z^2 + x*y - 3*z + y"),
                [0, 0, 0],
                Infinite,
            ),
            // A long point beside a curve, which must not be taken for a part of it.
            ("x^60*(x - 1), y*(x - 1), z", [0, 0, 0], Finite(60)),
            ("y - x^2, z - y^2, z^30*(x - 1)", [0, 0, 0], Finite(120)),
        ] {
            let found = system(text).multiplicity_at(&point.map(Rational::from), &Options::new());
            assert_eq!(found, Ok(expected), "{text} at {point:?}");
        }
    }
}

#[test]
fn a_condition_may_start_a_line_with_a_sign() {
    let lines = decomposed("x^2-1\ny-x\nz-1\nx*y-z\n-x+1 != 0\n", false);
    assert_eq!(lines, decomposed("x + 1, y + 1, z - 1", false));
}
