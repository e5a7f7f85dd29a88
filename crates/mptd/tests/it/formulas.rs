//! Formulas. They are checked by reading them as input, which shares no code with writing them.

use itertools::Itertools;
use mptd::{
    Coordinate, Format, Integer, Options, Rational, Reader, Solutions, SolveOptions, Symbolic,
    System,
};
use rug::ops::Pow;

fn system(unknowns: &str, parameters: &str, equations: &[impl AsRef<str>]) -> System {
    let reader = (Reader::new().variables(unknowns.split_whitespace()))
        .parameters(parameters.split_whitespace());
    let texts = equations.iter().map(AsRef::as_ref).collect_vec();
    System::read_all(&reader, &texts).unwrap_or_else(|error| panic!("{texts:?}: {error}"))
}

fn exact(unknowns: &str, equations: &[impl AsRef<str>]) -> Solutions {
    let choices = SolveOptions::new().exact(true);
    mptd::solve(&system(unknowns, "", equations), &choices).unwrap()
}

fn symbolic(unknowns: &str, parameters: &str, equations: &[impl AsRef<str>]) -> Symbolic {
    mptd::solve_symbolic(&system(unknowns, parameters, equations), &Options::new()).unwrap()
}

fn decimal(text: &str) -> Rational {
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let places = mantissa.split_once('.').map_or(0, |(_, tail)| tail.len());
    let digits: Integer = mantissa.replace('.', "").parse().unwrap();
    Rational::from(10).pow(exponent.parse::<i32>().unwrap() - places as i32) * digits
}

fn meet(a: &Coordinate, b: &Coordinate) -> bool {
    let gap = |part: fn(&Coordinate) -> &str| (decimal(part(a)) - decimal(part(b))).square();
    let reach = decimal(a.radius()) + decimal(b.radius());
    gap(Coordinate::re) + gap(Coordinate::im) <= reach.square()
}

/// The value of a formula, which must be an exact zero of the `polynomial` in t.
fn read_back(formula: &str, polynomial: &str) -> Coordinate {
    let equations = [format!("t = {formula}"), polynomial.into()];
    let answer = mptd::solve(
        &system("t", "", &equations),
        &SolveOptions::new().digits(80),
    );
    match answer.unwrap().solutions() {
        [only] => only.coordinates()[0].clone(),
        _ => panic!("{formula} is no root of {polynomial}"),
    }
}

/// Finds each formula in its own ball, and each point of formulas in no other point's balls. Gives the
/// number of coordinates without a formula.
fn check(answer: &Solutions) -> usize {
    let mut missing = 0;
    for solution in answer.solutions() {
        let read = |c: &Coordinate| {
            let minimal = c.minimal_polynomial().unwrap();
            assert!(matches!(minimal.factor()[..], [(_, 1)]), "{answer}");
            let text = minimal.display(&["t"]).to_string();
            let Some(formula) = c.formula() else {
                let roots = mptd::solve(&system("t", "", &[text]), &SolveOptions::new().digits(80));
                let roots = roots.unwrap();
                let found = (roots.solutions().iter()).positions(|s| meet(&s.coordinates()[0], c));
                let i = found.exactly_one().ok().unwrap();
                assert_eq!(c.real_index(), roots.solutions()[i].is_real().then_some(i));
                missing += 1;
                return c.clone();
            };
            read_back(formula.as_str(), &text)
        };
        let point = solution.coordinates().iter().map(read).collect_vec();
        for other in answer.solutions() {
            let is_inside = point
                .iter()
                .zip(other.coordinates())
                .all(|(a, b)| meet(a, b));
            assert_eq!(is_inside, other == solution, "{answer}");
        }
    }
    missing
}

#[test]
fn small_systems_have_short_formulas() {
    let cases: [(&str, &[&str], &str); 17] = [
        (
            "x y",
            &["x^2 + y^2 = 1", "y = x"],
            "x = sqrt(2)/2, y = sqrt(2)/2",
        ),
        ("x", &["x^2 - x - 1"], "x = (1 + sqrt(5))/2"),
        ("x", &["x^2 + 2*x + 5"], "x = -1 + 2*I"),
        ("x", &["4*x^2 - 4*x - 17"], "x = (1 + 3*sqrt(2))/2"),
        ("x", &["x^2 = 3*1000003^2"], "x = 1000003*sqrt(3)"),
        ("x", &["(x^2 - 2)^3"], "x = sqrt(2)  (multiplicity 3)"),
        ("x", &["x^4 - 10*x^2 + 1"], "x = sqrt(2) + sqrt(3)"),
        ("x", &["x^4 - 4*x^2 + 2"], "x = sqrt(2 + sqrt(2))"),
        ("x", &["x^4 - 2*x^2 + 9"], "x = sqrt(2) + I"),
        (
            "x",
            &["x^5 - 1"],
            "x = (-1 + sqrt(5) + sqrt(10 + 2*sqrt(5))*I)/4",
        ),
        ("x", &["x^3 - 2"], "x = 2^(1/3)*(-1 + sqrt(3)*I)/2"),
        ("x", &["(x - 1)^3 + 12", "x < 0"], "x = 1 - 12^(1/3)"),
        ("I", &["I^2 + 4"], "I = 2*sqrt(-1)"),
        (
            "x y",
            &["x^2 + y^2 = 2", "y = sqrt(3)*x"],
            "x = sqrt(2)/2, y = sqrt(6)/2",
        ),
        (
            "x y",
            &["y^3 = 2", "x = y^2 + y", "x > 0"],
            "x = 2^(1/3) + 2^(2/3), y = 2^(1/3)",
        ),
        (
            "x y z",
            &["x^2 = 2", "y^2 = 3", "z^2 + x*z + y", "z > 1"],
            "x = -sqrt(2), y = -sqrt(3), z = (sqrt(2) + sqrt(2 + 4*sqrt(3)))/2",
        ),
        (
            "x",
            &["x^5 - x - 1", "x > 0"],
            "x = root of x^5 - x - 1 near 1.167303978261419",
        ),
    ];
    for (unknowns, equations, last) in cases {
        let answer = exact(unknowns, equations);
        assert_eq!(answer.to_string().lines().last(), Some(last));
        assert_eq!(check(&answer), usize::from(last.contains("root")));
    }
}

#[test]
fn formulas_exist_where_they_are_promised() {
    let cases = [
        ("x^15 - 1", 0),
        ("x^16 - 1", 0),
        ("x^12 + 64", 0),
        ("x^6 + x^3 + 1", 0),
        ("x^8 - 40*x^6 + 352*x^4 - 960*x^2 + 576", 0),
        ("x^4 - x^3 - x^2 - x + 1", 0),
        ("x^2 + sqrt(1 - sqrt(2))*x + I", 0),
        ("x^7 - 2", 6),
        ("x^3 - 3*x + 1", 3),
        ("x^4 - x - 1", 4),
    ];
    for (equation, missing) in cases {
        assert_eq!(check(&exact("x", &[equation])), missing, "{equation}");
    }
}

#[test]
fn close_roots_get_the_digits_that_tell_them_apart() {
    // The points differ in y, so `solve` alone prints one x for all.
    let answer = exact("x y", &["y^4 - 4*y^2 + 2", "x = 1 + y/10^30"]);
    assert_eq!(check(&answer), 0);
    let answer = exact("x y", &["y^3 - y - 1", "x = 1 + y/10^30"]);
    assert_eq!(check(&answer), 6);
}

#[test]
fn many_points_have_their_minimal_polynomials() {
    let answer = exact("x y", &["(x^9 - x - 1)*(x^2 - 2)", "y^2 - x - 3"]);
    assert_eq!((answer.solutions().len(), check(&answer)), (22, 36));
}

#[test]
fn a_tower_has_formulas_in_any_order_of_its_unknowns() {
    let tower = [
        "x^2 = 2",
        "y^2 = x + 3",
        "z^2 = y + 5",
        "w^2 = z + x",
        "u^2 = w + y",
    ];
    for unknowns in ["u w z y x", "z u x w y"] {
        let answer = exact(unknowns, &tower);
        let all = answer.solutions().iter().flat_map(|s| s.coordinates());
        assert_eq!(all.filter_map(Coordinate::formula).count(), 5 * 32);
    }
}

#[test]
fn random_formulas_lie_in_their_own_balls() {
    for seed in poly_core::internal::seeds(42) {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let [a, b, c, d, e] =
            [(); 5].map(|()| format!("({})", rng.i32(1..9) * [1, -1][rng.usize(..2)]));
        let n = [3, 4, 6][rng.usize(..3)];
        let (unknowns, equations) = match seed % 7 {
            0 => (
                "x y",
                vec![
                    format!("x^2 + y^2 + {a}*x + {b}"),
                    format!("{c}*x + {d}*y + {e}"),
                ],
            ),
            1 => (
                "x",
                vec![format!("(x^2 + {a}*x)^2 + {b}*(x^2 + {a}*x) + {c}/{d}")],
            ),
            2 => (
                "x",
                vec![format!("{a}*(x^4 + 1) + {b}*(x^3 + x) + {c}*x^2")],
            ),
            3 => (
                "x y",
                vec![
                    format!("{a}*(x + {b})^{n} + {c}"),
                    format!("y = x^2 + {d}*x"),
                ],
            ),
            4 => (
                "x y",
                vec![
                    format!("x^2 + {a}*x + {b}"),
                    format!("y^2 + {c}*x*y + {d}*x + {e}"),
                ],
            ),
            5 => ("x", vec![format!("x^2 + sqrt({a})*x + {b}/{c}")]),
            _ => (
                "x y z",
                vec![
                    format!("x^2 = {a}"),
                    format!("y^2 = {b}"),
                    format!("z*(x + y + 1/7) = {c}"),
                ],
            ),
        };
        assert_eq!(
            check(&exact(unknowns, &equations)),
            0,
            "seed {seed}: {equations:?}"
        );
    }
}

#[test]
fn points_at_infinity_and_on_curves_have_formulas_too() {
    let answer = exact(
        "x y",
        &[
            "y^2 = (x^2 - 2)^2*(x - 3)",
            "x^2 <= 20",
            "(x^2 - 20)*y^2 >= 0",
        ],
    );
    let xs = answer
        .isolated_points()
        .iter()
        .map(|p| p[0].formula().unwrap().as_str());
    assert_eq!(
        xs.collect_vec(),
        ["-sqrt(2)", "sqrt(2)", "3", "2*sqrt(5)", "2*sqrt(5)"]
    );
    assert!(answer.branches().is_empty());

    let circles = system("x y", "", &["x^2 + y^2 = 1", "x^2 + y^2 = 2*x"]);
    let choices = SolveOptions::new().exact(true);
    let answer = mptd::solve(&circles.projective().unwrap(), &choices).unwrap();
    let slopes = answer
        .directions()
        .iter()
        .map(|p| p.point()[1].formula().unwrap().as_str());
    assert_eq!(slopes.collect_vec(), ["-I", "I"]);
}

#[test]
fn families_are_written_in_their_free_unknowns() {
    let written = |unknowns, equations: &[&str]| {
        let answer = exact(unknowns, equations);
        let branches = answer.branches().iter();
        let mut branches =
            branches.map(|b| format!("{} × {}", b.multiplicity(), b.formulas().iter().join(", ")));
        (branches.join("; "), answer.unsolved().len())
    };
    let cases: [(&str, &[&str], &str, usize); 7] = [
        ("x y z", &["x + y + z = 1", "x = y"], "1 × x, x, 1 - 2*x", 0),
        (
            "x y z",
            &["x^2 + y^2 + z^2 = 1", "x = y"],
            "1 × x, x, -sqrt(1 - 2*x^2); 1 × x, x, sqrt(1 - 2*x^2)",
            0,
        ),
        (
            "x y",
            &["x^2 + y^2 = 1"],
            "1 × x, -sqrt(1 - x^2); 1 × x, sqrt(1 - x^2)",
            0,
        ),
        ("x y", &["x^2*(x*y - 1)"], "2 × 0, y; 1 × x, 1/x", 0),
        ("x y", &["y^5 + y = x"], "1 × y^5 + y, y", 0),
        ("x y", &["(y - sqrt(2)*x)^2"], "2 × x, x*sqrt(2)", 0),
        ("x y", &["y^5 + x^5 + x*y = 1"], "", 1),
    ];
    for (unknowns, equations, branches, unsolved) in cases {
        assert_eq!(written(unknowns, equations), (branches.into(), unsolved));
    }
    // Only the relations of the constants show these factors.
    assert_eq!(
        written("x y", &["(x - sqrt(2))*((x + sqrt(2))*y + 1)"]).0,
        "1 × sqrt(2), y; 1 × x, (-x + sqrt(2))/(x^2 - 2)"
    );
    assert_eq!(
        written("x y", &["(x^2 - 2*y^2)*(x - sqrt(2)*y)"]).0,
        "2 × x, x*sqrt(2)/2; 1 × x, -x*sqrt(2)/2"
    );
}

#[test]
fn parameters_give_formulas_in_lowest_terms() {
    let cases: [(&str, &str, &[&str], &str); 9] = [
        (
            "x y z",
            "d r",
            &["x^2 + y^2 + z^2 = r^2", "2*x = d", "2*y = d"],
            "x = d/2, y = d/2, z = sqrt(4*r^2 - 2*d^2)/2",
        ),
        (
            "x y z",
            "a",
            &["x + y + z = a", "x = a*y"],
            "y = x/a, z = (a^2 - a*x - x)/a  (x free)",
        ),
        ("x", "a", &["sqrt(2)*x = a + x"], "x = a + a*sqrt(2)"),
        (
            "x",
            "a b c",
            &["a*x^2 + b*x + c"],
            "x = (-b + sqrt(b^2 - 4*a*c))/(2*a)",
        ),
        (
            "x y",
            "a b c",
            &["a*x + b*y = 1", "c*x + y"],
            "x = 1/(a - b*c), y = -c/(a - b*c)",
        ),
        (
            "x y",
            "a",
            &["a*x + y = 1", "x + a*y = 1"],
            "x = 1/(a + 1), y = 1/(a + 1)",
        ),
        ("x", "a", &["(x^2 - 1)^2 = a"], "x = sqrt(1 + sqrt(a))"),
        ("x", "a b", &["b*x^2 = 8*a^3"], "x = 2*a*sqrt(2*a*b)/b"),
        (
            "x",
            "a",
            &["(x^5 - a*x - 1)^2*(x - a)"],
            "no formula: 2 × [x^5 - a*x - 1]",
        ),
    ];
    for (unknowns, parameters, equations, last) in cases {
        let text = symbolic(unknowns, parameters, equations).to_string();
        assert_eq!(text.lines().nth_back(1), Some(last), "{text}");
    }
}

#[test]
fn random_formulas_in_a_parameter_give_the_solutions_at_its_values() {
    for seed in poly_core::internal::seeds(10) {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let [b, c, d] = [(); 3].map(|()| rng.u32(1..6));
        let equations = match seed % 5 {
            0 => ["x^2 + y^2 - a^2".into(), format!("y - {b}*x - a - {c}")],
            1 => [format!("x^2 + {b}*y^2 - a"), format!("x*y - {c}")],
            2 => [format!("(a + {b})*x^3 - {c}"), format!("(x + {d})*y - a")],
            3 => [format!("x^4 + a*x^3 - {b}*x^2 + a*x + 1"), "y - x^2".into()],
            _ => [format!("x^2 - a*x - {b}"), format!("x*y^2 + {c}*y + a")],
        };
        let value = format!("({}/7)", 7 * rng.u32(6..20) + 1);
        let at = |text: &str| text.replace('a', &value);
        let numbers = system("x y", "", &equations.each_ref().map(|f| at(f)));
        let numbers = mptd::solve(&numbers, &SolveOptions::new()).unwrap();
        let answer = symbolic("x y", "a", &equations);
        let place = |branch: &mptd::Branch| {
            let point = branch
                .formulas()
                .iter()
                .map(|f| read_back(&at(f.as_str()), "0"));
            let point = point.collect_vec();
            let holds =
                |s: &mptd::Solution| point.iter().zip(s.coordinates()).all(|(a, b)| meet(a, b));
            numbers.solutions().iter().position(holds)
        };
        let places = answer.solutions().iter().map(place).sorted().collect_vec();
        let all = (0..numbers.solutions().len()).map(Some).collect_vec();
        assert_eq!(places, all, "seed {seed}: {answer}");
    }
}

#[test]
fn other_systems_get_formulas_and_root_objects() {
    let answer = exact("x y", &["x^3 - x - 1", "2*y^3 = 8"]);
    let expected = [
        (
            Format::Latex,
            r"\operatorname{RootOf}\left(x^{3} - x - 1,\; 1.324717957244746\right)",
        ),
        (
            Format::Latex,
            r"\frac{{\sqrt[3]{2}}^{2} \left(-1 + \sqrt{3} \mathrm{i}\right)}{2}",
        ),
        (
            Format::Maple,
            "[x = RootOf(mptd_minimal[1], index = real[1]), y = 2^(2/3)]",
        ),
        (Format::Maple, "_Z^3 - _Z - 1"),
        (
            Format::Mathematica,
            "{x -> Root[mptdMinimal[[1]], 1], y -> 2^(2/3)*(-1 + Sqrt[3]*I)/2}",
        ),
        (Format::Mathematica, "(#^3 - # - 1 &)"),
        (
            Format::Sage,
            "{x: mptd_real_root(0, 0), y: mptd_radical(2, 3)**2}",
        ),
        (
            Format::Singular,
            r#"list(list("", "x^3 - x - 1"), list("2^(2/3)", "y^3 - 4"))"#,
        ),
        (
            Format::Csv,
            ",,,x^3 - x - 1,1.587401051968199,0,1e-15,,2^(2/3),y^3 - 4",
        ),
    ];
    for (format, part) in expected {
        let text = answer.display(format).to_string();
        assert!(text.contains(part), "{part}\n{text}");
    }
}

#[cfg(feature = "serde")]
mod saved {
    use super::*;

    const SAVED: &str = include_str!("saved/formulas.jsonl");

    fn round_trip<T>(answer: &T, json: &str)
    where
        T: serde::Serialize + serde::de::DeserializeOwned + PartialEq + std::fmt::Debug,
    {
        assert_eq!(&serde_json::from_str::<T>(json).unwrap(), answer);
        let value: serde_json::Value = serde_json::from_str(json).unwrap();
        assert_eq!(serde_json::to_value(answer).unwrap(), value);
        let bytes = postcard::to_allocvec(answer).unwrap();
        assert_eq!(&postcard::from_bytes::<T>(&bytes).unwrap(), answer);
    }

    #[test]
    fn saved_formulas_keep_opening() {
        let lines = SAVED.lines().collect_vec();
        let curves = [
            "(x^2 + y^2 - 1)*(x^3 - x - 1)",
            "(x^2 + y^2 - 1)*(3*y^2 - 2)",
            "y > 0",
        ];
        round_trip(&exact("x y", &curves), lines[0]);
        round_trip(&exact("t", &["t^2 = sqrt(2)"]), lines[1]);
        round_trip(
            &symbolic("x", "a", &["(x^5 - a*x - 1)*(x^2 - a)"]),
            lines[2],
        );
        round_trip(
            &symbolic("x y", "a", &["(y - a*x)*(x - 1)", "(y - a*x)*(a*y - 1)"]),
            lines[3],
        );
    }

    #[test]
    fn damaged_formulas_are_refused() {
        let lines = SAVED.lines().collect_vec();
        let deep = format!("\"{}2", "(".repeat(100_000));
        for (from, to, cause) in [
            ("\"2^(1/4)\"", "\"2^(1/0)\"", "is not a formula"),
            ("\"2^(1/4)", deep.as_str(), "is not a formula"),
            ("t^4 - 2", "t^4 - s", "is not a minimal polynomial"),
            ("\"exact\": true", "\"exact\": false", "if, and only if"),
        ] {
            let error = serde_json::from_str::<Solutions>(&lines[1].replace(from, to)).unwrap_err();
            assert!(error.to_string().contains(cause), "{error}");
        }
        let error = serde_json::from_str::<Symbolic>(&lines[2].replace("sqrt(a)", "sqrt(b)"));
        assert!(error.unwrap_err().to_string().contains("is not a formula"));
    }
}
