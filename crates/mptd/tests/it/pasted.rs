//! Programs as people paste them, and all that `Reader::read_problem` finds in a text.

use mptd::{Limit, Limits, Reader};
use poly_core::text::{Builder, Problem, Relation};

fn read(text: &str) -> Problem {
    (Reader::new().read_problem(&[text])).unwrap_or_else(|error| panic!("{text}\n{error:#}"))
}

/// The equations and conditions, printed.
fn lines(problem: &Problem) -> Vec<String> {
    let spellings = problem.radicals.iter().map(|radical| &radical.spelling);
    let names: Vec<_> = spellings.chain(&problem.variables).collect();
    let conditions = problem.conditions.iter().map(|condition| {
        let sign = ["!=", ">", ">="][condition.relation as usize];
        format!("{} {sign} 0", condition.polynomial.display(&names))
    });
    let equations = problem.equations.iter();
    (equations.map(|f| f.display(&names).to_string()))
        .chain(conditions)
        .collect()
}

/// The texts of `pasted.txt`, each with the lines that say what it means.
fn cases() -> Vec<(String, Vec<&'static str>)> {
    let mut cases = vec![(String::new(), Vec::new())];
    let lines = include_str!("pasted.txt")
        .lines()
        .skip_while(|line| !line.starts_with("###"));
    for line in lines.filter(|line| !line.starts_with("###")) {
        let is_verdict = ["==> ", "!!! ", "??? "]
            .iter()
            .any(|mark| line.starts_with(mark));
        match cases.last_mut().unwrap() {
            (_, verdicts) if is_verdict => verdicts.push(line),
            (text, verdicts) if verdicts.is_empty() => *text += &format!("{line}\n"),
            _ => cases.push((format!("{line}\n"), Vec::new())),
        }
    }
    cases
}

#[test]
fn each_paste_is_understood_or_refused_by_name() {
    let mut wrong = Vec::new();
    for (text, verdicts) in cases() {
        let outcome = Reader::new().read_problem(&[&text]);
        let holds = |verdict: &&str| match (verdict.split_at(4), &outcome) {
            (("==> ", plain), Ok(problem)) => {
                let (parameters, plain) = plain.split_once(" | ").unwrap_or(("", plain));
                let reader = Reader::new().parameters(parameters.split_whitespace());
                let meant = reader
                    .read_problem(&[plain.trim_end_matches("; real")])
                    .unwrap();
                (lines(problem), &problem.variables) == (lines(&meant), &meant.variables)
                    && problem.parameters == meant.parameters
                    && problem.real == plain.ends_with("; real")
            }
            (("??? ", word), Ok(problem)) => problem.notes.concat().contains(word),
            (("!!! ", word), Err(error)) => {
                format!("{error} {}", error.remedy()).contains(word) && error.position().is_some()
            }
            _ => false,
        };
        if verdicts.is_empty() || !verdicts.iter().all(holds) {
            wrong.push(format!(
                "{text}{verdicts:?}\n{:?}",
                outcome.map(|p| (lines(&p), p.notes))
            ));
        }
    }
    assert!(cases().len() > 200);
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
}

#[test]
fn denominators_and_conditions() {
    for (text, expected) in [
        ("1/x + y", &["x*y + 1", "x != 0"][..]),
        ("x/x - y", &["-x*y + x", "x != 0"]),
        ("1/x - 1/x + y", &["y", "x != 0"]),
        (
            "1/(2*x + 2) + 1/(x + 1)^2 = y",
            &["-2*x^2*y - 4*x*y - 2*y + x + 3", "x + 1 != 0"],
        ),
        ("1/(1 + 1/x) = y", &["-x*y - y + x", "x != 0", "x + 1 != 0"]),
        (
            "y, 1/(1 - x) >= 2",
            &["y", "-2*x^2 + 3*x - 1 >= 0", "x - 1 != 0"],
        ),
        ("y, x/y^2 < 0", &["y", "-x > 0", "y != 0"]),
        ("y, -1 < x <= 1/2", &["y", "x + 1 > 0", "-2*x + 1 >= 0"]),
        (
            "y = 0, x != 1, x <> 2, x ~= 3, x /= 4, x \\neq 5, x ≠ 1",
            &[
                "y",
                "x - 1 != 0",
                "x - 2 != 0",
                "x - 3 != 0",
                "x - 4 != 0",
                "x - 5 != 0",
            ],
        ),
        ("x - 2/sqrt(2)", &["sqrt(2)*x - 2", "sqrt(2) != 0"]),
    ] {
        assert_eq!(lines(&read(text)), expected, "{text}");
    }
    let error = Reader::new()
        .read_problem(&["y", "x/(1/x*x - 1)"])
        .unwrap_err();
    assert_eq!(error.to_string(), "line 2, column 3: division by zero");
}

#[test]
fn radicals_are_listed_once_and_read_back() {
    let text = "x - sqrt(1 + √2) - 2^(2/3) + Sqrt[2]*2^0.5, y - %i - \\sqrt[4]{1/3} + sqrt(-4) - cbrt(27/8)";
    let problem = read(text);
    let spellings: Vec<_> = problem.radicals.iter().map(|r| &r.spelling).collect();
    assert_eq!(
        spellings,
        [
            "I",
            "sqrt(2)",
            "(2^(1/3))",
            "((1/3)^(1/4))",
            "sqrt(sqrt(2) + 1)"
        ]
    );
    let printed = lines(&problem);
    assert_eq!(
        printed,
        [
            "x - sqrt(sqrt(2) + 1) - (2^(1/3))^2 + sqrt(2)^2",
            "2*y - 2*((1/3)^(1/4)) + 2*I - 3"
        ]
    );
    let again = Reader::new()
        .variables(["x", "y"])
        .read_problem(&[&printed[1], &printed[0]])
        .unwrap();
    assert_eq!(
        (again.radicals, &again.equations[1]),
        (problem.radicals, &problem.equations[0])
    );

    let problem = Reader::new()
        .variables(["I", "y"])
        .read_problem(&["I - %i*y"])
        .unwrap();
    assert_eq!(lines(&problem), ["-sqrt(-1)*y + I"]);
}

#[test]
fn parameters_come_first() {
    let reader = Reader::new().parameters(["z", "e"]);
    let problem = reader.read_problem(&["(x/z)^2 = a", "xz = 1"]).unwrap();
    assert_eq!(
        (problem.variables.join(","), problem.parameters),
        ("z,e,a,x".into(), 2)
    );
    assert_eq!(lines(&problem), ["x^2 - z^2*a", "z*x - 1", "z != 0"]);
    let reader = reader.variables(["y", "x"]);
    assert_eq!(
        reader.read_problem(&["x - e"]).unwrap().variables,
        ["z", "e", "y", "x"]
    );
    assert!(
        reader
            .read_problem(&["x - a"])
            .unwrap_err()
            .to_string()
            .contains("not one of")
    );
    assert!(
        reader
            .parameters(["x"])
            .read_problem(&["x"])
            .unwrap_err()
            .to_string()
            .contains("twice")
    );
}

#[test]
fn a_program_is_shown_as_it_was_read() {
    let problem = read("f = x^2 - 2; Solve[{f == 0, f, y > x/2}, {y, x}, Reals]");
    assert_eq!(
        problem.notes,
        ["the system is read as x^2 - 2 = 0, f: x^2 - 2 = 0, 2*y - x > 0, over the reals"]
    );
    assert_eq!(problem.asked.unwrap(), ["y", "x"]);
    assert_eq!(read("x^2 = a, y > x/2").notes, [""; 0]);
    let curve = Reader::new()
        .expecting(1)
        .read_problem(&["r = 2\nx^2 + y^2 = r^2"]);
    assert_eq!(lines(&curve.unwrap()), ["y^2 + x^2 - 4"]);
}

#[test]
fn trees_give_what_their_text_gives() {
    let mut builder = Builder::new(vec!["x".into(), "y".into()], 0);
    let [x, y] = [0, 1].map(|index| builder.variable(index));
    let [one, two] = [1, 2].map(|n| builder.integer(n.into()));
    let (half, unit) = (builder.quotient(one, two), builder.unit());
    let (root, ratio) = (builder.power(two, half), builder.quotient(unit, y));
    let mut deep = builder.sum(&[x, root, ratio]);
    for _ in 0..100_000 {
        deep = builder.negative(deep);
    }
    builder.relation(deep, None);
    builder.relation(x, Some(Relation::Positive));
    let problem = builder.finish(&Limits::new()).unwrap();
    assert_eq!(lines(&problem), lines(&read("x + sqrt(2) + I/y, x > 0")));
}

#[test]
fn programs_that_never_end_are_refused() {
    let chain = |line: fn(usize) -> String| (1..50).map(line).collect::<String>();
    let reader = Reader::new().limits(Limits::new().with(Limit::Memory, 1 << 22));
    for text in [
        format!(
            "f0(x) := x;{}f49(y)",
            chain(|i| format!("f{i}(x) := f{0}(x) + f{0}(x + 1);", i - 1))
        ),
        format!(
            "a0 := [x, y];{}solve(a49)",
            chain(|i| format!("a{i} := [a{0}, a{0}];", i - 1))
        ),
        "diff(1/(x^2 + y)^9, x, 60)".to_owned(),
    ] {
        let error = reader.read_problem(&[&text]).unwrap_err();
        assert_eq!(
            error.limit().map(|l| l.limit()),
            Some(Limit::Memory),
            "{error}"
        );
    }
    let error = reader
        .read_problem(&["f(x) := f(x) + 1; f(y)"])
        .unwrap_err();
    assert!(error.to_string().contains("itself"));
    let nested = format!("{}x{}", "Add(1, [".repeat(2000), "])".repeat(2000));
    assert_eq!(lines(&read(&nested)), ["x + 2000"]);
}

#[test]
fn a_call_about_a_curve_gives_that_curve() {
    for text in [
        "R.<x,y> = QQ[]\nC = Curve(y^2 - x^3)\nC.genus()\nC.singular_points()",
        "with(algcurves):\nf := y^2 - x^3;\ngenus(f, x, y);\nsingularities(f, x, y);",
        "algcurves:-genus(y^2 - x^3, x, y);",
        "algcurves[singularities](y^2 - x^3, x, y);",
        "A<x,y> := AffineSpace(Rationals(), 2);\nC := Curve(A, y^2 - x^3);\nGenus(C);\nSingularPoints(C);",
        "solve(y^2 - x^3, y)",
    ] {
        let problem = Reader::new().expecting(1).read_problem(&[text]);
        let problem = problem.unwrap_or_else(|error| panic!("{text}\n{error:#}"));
        assert_eq!(
            (lines(&problem), problem.parameters),
            (vec!["y^2 - x^3".into()], 0)
        );
    }
}

#[test]
fn pi_may_be_a_parameter_in_any_spelling() {
    for pi in ["pi", "Pi", "π", "\\pi", "%pi", "sp.pi"] {
        let problem = Reader::new()
            .parameters(["pi"])
            .read_problem(&[&format!("x = {pi}, y = cos({pi}/3)")]);
        assert_eq!(lines(&problem.unwrap()), ["x - pi", "2*y - 1"], "{pi}");
    }
}

#[cfg(feature = "solve")]
#[test]
fn angles_have_the_values_of_floating_point() {
    type Function = fn(f64) -> f64;
    let functions: [(&str, Function); 3] =
        [("sin", f64::sin), ("cos", f64::cos), ("tan", f64::tan)];
    for (at, q) in [3, 4, 5, 7, 8, 9, 10, 12, 14, 15, 20]
        .into_iter()
        .enumerate()
    {
        for (p, (name, function)) in [1, -11, 23]
            .into_iter()
            .zip(functions.iter().cycle().skip(at))
        {
            let value = function(f64::from(p) * std::f64::consts::PI / f64::from(q));
            let texts = [
                format!("x = {name}({p}*pi/{q})"),
                format!("{value} - 1e-9 < x < {value} + 1e-9"),
            ];
            let system = mptd::System::read_all(&Reader::new(), &[&texts[0], &texts[1]]).unwrap();
            let answer = mptd::solve(&system, &mptd::SolveOptions::new()).unwrap();
            assert_eq!(answer.solutions().len(), 1, "{texts:?}");
        }
    }
}

#[test]
fn indexed_unknowns_are_in_the_order_of_their_numbers() {
    let equation = |i: usize| format!("x{} - {i}*x{} = 1\n", 100 - i, (7 * i) % 100 + 1);
    let problem = read(&(0..100).map(equation).collect::<String>());
    let names: Vec<_> = (1..=100).map(|i| format!("x{i}")).collect();
    assert_eq!((problem.variables, problem.equations.len()), (names, 100));
    assert_eq!(problem.notes, [""; 0]);
}
