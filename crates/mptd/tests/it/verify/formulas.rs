//! Answers with formulas: the right ones pass, and each kind of mistake is named.

use mptd::{Format, Options, Reader, SolveOptions, System};
use serde_json::{Value, json};

use super::mutations::{judge, passes_and_no_mutation_does};

/// The letters a and b are parameters.
fn solved(text: &str) -> (System, Value) {
    let parameters = ["a", "b"].into_iter().filter(|name| text.contains(name));
    let reader = Reader::new().parameters(parameters);
    let system = System::read_all(&reader, &Vec::from_iter(text.split(", "))).unwrap();
    let json = match system.parameters() {
        [] => mptd::solve(&system, &SolveOptions::new().exact(true).digits(4))
            .map(|answer| answer.display(Format::Json).to_string()),
        _ => mptd::solve_symbolic(&system, &Options::new())
            .map(|answer| answer.display(Format::Json).to_string()),
    };
    (system, serde_json::from_str(&json.unwrap()).unwrap())
}

/// Each change is a place in the answer and its new value, with the start of the fault, if it is one.
fn assert_faults(text: &str, changes: &[(&str, Value, &str)]) {
    let (system, answer) = solved(text);
    for (place, value, fault) in changes {
        let mut changed = answer.clone();
        *changed.pointer_mut(place).unwrap() = value.clone();
        let found = judge(&system, &changed).err().unwrap_or_default();
        let is_named = found.starts_with(fault) && found.is_empty() == fault.is_empty();
        assert!(is_named, "{place}: {value}: {found}");
    }
}

#[test]
fn every_value_of_every_kind_of_answer_is_checked() {
    for text in [
        "x^2 + y^2 = 1, y = x",
        "(x^3 - 2)*(2*x - 1)^2",
        "x^3 - x - 1, y = sqrt(2)*x, x > 0",
        "(x^2 + y^2 - 1)*(x^2 - 3), (x^2 + y^2 - 1)*y",
        "x^2*(x*y - 1)*(y^5 + x^5 + x*y - 1)",
        "x*z - y^2, x^3 - y*z",
        "a*x + b*y = 1, x^2 = y",
        "(x^2 - a)^2*(x^5 - a*x - 1)",
        "x^3 = a*sqrt(2), y*x = 1",
        "x^5 = a",
        "x*(y - a), x*z, z*(x - a), y != 1",
        // Only the relations of the constants show these factors.
        "(x^2 - 2*y^2)*(x - sqrt(2)*y)",
        "(x - sqrt(2))*((x + sqrt(2))*y^5 + y + a)",
    ] {
        let (system, answer) = solved(text);
        passes_and_no_mutation_does(&system, &answer);
    }
}

#[test]
fn the_fault_of_a_number_is_named() {
    let formula = "/solutions/1/point/0/formula";
    let minimal = "/solutions/1/point/0/minimal_polynomial";
    let (wrong, reducible) = ("point 2 has a wrong formula", "point 2 has a wrong minimal");
    let close = "sqrt(2) + 1/10^90";
    assert_faults(
        "(x^2 - 2)*(x^2 + 3)",
        &[
            (formula, json!("2/sqrt(2)"), ""),
            (formula, json!("sqrt(3 + sqrt(8)) - 1"), ""),
            (formula, json!(null), ""),
            (formula, json!("-sqrt(2)"), wrong),
            (formula, json!(close), wrong),
            (formula, json!("sqrt(-1)*sqrt(-2)"), wrong),
            ("/solutions/2/point/0/formula", json!("sqrt(-3)"), "point 3"),
            ("/solutions/3/point/0/formula", json!("sqrt(-3)"), ""),
            (minimal, json!("x^4 + x^2 - 6"), reducible),
            (minimal, json!("x^4 - 4*x^2 + 4"), reducible),
            (minimal, json!("x^2 + 3"), reducible),
            (minimal, json!("x^2 - 2 + 1/10^90"), reducible),
            (minimal, json!("y^2 - 2"), "there are formulas"),
            (minimal, json!(null), "missing field"),
            ("/solutions/1/point/0/real_index", json!(0), "the digits"),
            ("/solutions/1/point/0/real_index", json!(null), "the digits"),
        ],
    );
    // The disc holds one solution, but the other root is nearer to its centre.
    let far = json!({"re": "-0.1", "im": "0", "radius": "2", "exact": null,
        "minimal_polynomial": "x^2 - 2", "formula": null, "real_index": 1});
    assert_faults(
        "x = sqrt(2)",
        &[("/solutions/0/point/0", far, "the digits")],
    );
}

#[test]
fn the_fault_of_a_branch_is_named() {
    let point =
        |x: &str, y: &str| json!({"multiplicity": 1, "point": [{"formula": x}, {"formula": y}]});
    let (right, other) = (
        point("sqrt(a)", "1/sqrt(a)"),
        point("-sqrt(a)", "-sqrt(a)/a"),
    );
    let (wrong, repeated) = ("entry 1 of `solutions` is not", "a part of");
    let missing = "a solution or a branch is missing";
    assert_faults(
        "x^2 = a, x*y = 1",
        &[
            ("/solutions", json!([right, other]), ""),
            ("/solutions", json!([right]), missing),
            ("/solutions", json!([]), missing),
            ("/solutions", json!([right, right]), repeated),
            ("/solutions", json!([right, other, other]), repeated),
            ("/solutions/0", point("-sqrt(a)", "1/sqrt(a)"), wrong),
            ("/solutions/0", point("-sqrt(a)", "1/x"), "`1/x` is not"),
            // For some values of a this is the other solution.
            (
                "/solutions/0",
                point("-a*sqrt(1/a)", "-sqrt(1/a)"),
                repeated,
            ),
            (
                "/solutions/0/multiplicity",
                json!(2),
                "entry 1 of `solutions` should have multiplicity 1",
            ),
        ],
    );
    // Each holds for half of the values of a.
    let formula = "/solutions/0/point/0/formula";
    assert_faults(
        "x = a",
        &[
            (formula, json!("sqrt(a^2)"), wrong),
            (formula, json!("a*(a + sqrt(a^2))/(a + sqrt(a^2))"), wrong),
            (formula, json!("a^(1/2)*a^(1/3)*a^(1/6)"), ""),
        ],
    );
    let chain = |text: &str| json!([{"multiplicity": 1, "polynomials": [text]}]);
    assert_faults(
        "(x - a)*(x^5 - a*x - 1)",
        &[
            ("/unsolved", chain("x^5 - a*x - 1"), ""),
            ("/unsolved", chain("(x^5 - a*x - 1)^2"), repeated),
            ("/unsolved", chain("(x^5 - a*x - 1)*(x - a)"), repeated),
            ("/unsolved", chain("x - sqrt(a)"), "entry 1 of `unsolved`"),
            ("/unsolved", json!([]), missing),
        ],
    );
    let branch = "/branches/0/point/1/formula";
    assert_faults(
        "x^2 + y^2 = 1",
        &[
            (branch, json!("sqrt(1 - x^2)"), repeated),
            (branch, json!("-sqrt(1 + x^2)"), "entry 1 of `branches`"),
            ("/branches", json!([]), missing),
        ],
    );
}

#[test]
fn our_formulas_for_random_systems_pass() {
    for seed in poly_core::internal::seeds(16) {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let symbol = ["a", "1", "z", "sqrt(3)"][seed as usize % 4];
        let [c, d, e] =
            [(); 3].map(|()| format!("({} + {}*{symbol})", rng.i32(-4..5), rng.u32(1..3)));
        let n = rng.u32(2..5);
        let (system, answer) = solved(&match rng.u32(..3) {
            0 => format!("{c}*x^{n} = {d} + 9, y = x^2 + {e}*x"),
            1 => format!("x^2 + {c}*x + {d}, y^2 + {e}*x*y + 1"),
            _ => format!("x^4 + 1 + {c}*(x^3 + x) + {d}*x^2, x*y = {e}"),
        });
        assert_eq!(judge(&system, &answer), Ok(()), "seed {seed}: {system}");
    }
}

#[test]
fn saved_formulas_keep_passing() {
    let lines = include_str!("../saved/formulas.jsonl").lines().skip(1);
    let texts = [
        "t^2 = sqrt(2)",
        "(x^5 - a*x - 1)*(x^2 - a)",
        "(y - a*x)*(x - 1), (y - a*x)*(a*y - 1)",
    ];
    for (line, text) in lines.zip(texts) {
        let saved = serde_json::from_str(line).unwrap();
        assert_eq!(judge(&solved(text).0, &saved), Ok(()), "{text}");
    }
}
