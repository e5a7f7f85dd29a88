//! `mptd verify`.

use crate::run::{PAPER, PAPER_ANSWER, mptd};

#[test]
fn verify_says_yes_or_no() {
    let json = mptd(
        &["decompose", "-", "--format", "json", "--vars", "y,x"],
        PAPER,
    )
    .answer();
    let verify = |json: &str| mptd(&["verify", PAPER, "-"], json);
    assert!(verify(&json).answer().starts_with("correct"));
    let wrong = verify(&json.replacen("\"multiplicity\": 6", "\"multiplicity\": 5", 1));
    assert!(
        wrong.status == 1 && wrong.out.starts_with("wrong"),
        "{wrong:?}"
    );
    assert_eq!(mptd(&["verify", "s, t", "-"], &json).status, 1);
    verify(&json.replace("\"schema\": 1", "\"schema\": 7")).refused(2, "unknown schema 7");
    verify(PAPER_ANSWER).refused(2, "--format json");
    let report = mptd(&["verify", PAPER, "-", "--format", "json"], &json).answer();
    let report: serde_json::Value = serde_json::from_str(&report).unwrap();
    assert!(report["correct"] == true && report["error_probability"].as_f64().unwrap() < 1e-15);
}

#[test]
fn verify_reads_the_system_as_the_answer_took_it() {
    for (system, flags, other) in [
        (
            "x^2 - a, y^2 - x",
            &["--parameters", "a"][..],
            "x^2 - a, y^2 + x",
        ),
        ("x*y - 1, x*y^2 - 2", &["--projective"], "x*y - 1, y - 2"),
        ("y*z - x^2, x*z", &["--projective"], "y*z - x^2, x"),
        (
            "x*z - y^2, x^3 - y*z",
            &["--positive"],
            "x*z - y^2, x^3 + y*z",
        ),
        ("x^2 - sqrt(2), y - I", &[], "x^2 + sqrt(2), y - I"),
        (
            "X*W - Y^2, X - W",
            &["--projective", "--vars=X,Y,W"],
            "X*W + Y^2, X - W",
        ),
        ("x^2 = sqrt(1/sqrt(2))", &[], "x^2 = sqrt(sqrt(2))"),
        (
            "(y^2+x^2)*(sqrt(2)*x*y+x+sqrt(2)*y)^2, (2*x^2-x)^2*(1+sqrt(2)*y^2+sqrt(2)*x*y^2)^2",
            &["--projective"],
            "x - sqrt(2), y",
        ),
        ("x^3 - x = 0", &[], "x^3 - x^2 = 0"),
    ] {
        let json = mptd(
            &[&["decompose", system, "--format=json", "--quiet"], flags].concat(),
            "",
        )
        .answer();
        assert_eq!(mptd(&["verify", system, "-"], &json).status, 0, "{system}");
        assert_eq!(mptd(&["verify", other, "-"], &json).status, 1, "{other}");
    }
}

#[test]
fn points_are_checked_and_only_real_ones_get_a_note() {
    let system = "x^3 = 2, y^2 = x, z = x*y";
    let solve = |flags: &[&str]| mptd(&[&["solve", system, "--format=json"], flags].concat(), "");
    let (all, real) = (solve(&[]).answer(), solve(&["--real"]).answer());
    assert!(
        mptd(&["verify", system, "-"], &all)
            .answer()
            .starts_with("correct (estimated")
    );
    assert!(
        mptd(&["verify", system, "-"], &real)
            .err
            .contains("with --real")
    );
    assert!(
        mptd(&["verify", system, "-", "--real"], &real)
            .answer()
            .starts_with("correct")
    );
    let short = mptd(
        &["verify", system, "-"],
        real.replace(r#"_only": true"#, r#"_only": false"#),
    );
    assert!(
        short.status == 1 && short.out.contains("there are 6"),
        "{short:?}"
    );
}

#[test]
fn a_solvers_call_fixes_the_parameters() {
    let call = "solve([a*x - 1], [x])";
    let saved = |flags: &[&str]| mptd(&[&["decompose", "--format=json"], flags].concat(), "").out;
    let right = mptd(&["verify", call, "-"], saved(&[call]));
    assert!(
        right.status == 0 && !right.err.contains("from the answer"),
        "{right:?}"
    );
    let other = saved(&["a*x = 1", "--parameters", "x"]);
    assert_eq!(mptd(&["verify", call, "-"], other).status, 1);
}

#[test]
fn the_answer_does_not_choose_the_question() {
    let empty = |variables: &str, parameters: &str| {
        format!(
            r#"{{"schema": 2, "variables": [{variables}], "parameters": [{parameters}], "components": []}}"#
        )
    };
    let verify = |json: &str, flags: &[&str]| {
        mptd(&[&["verify", "x^2+y^2-1, x-y", "-"], flags].concat(), json)
    };
    let foreign = verify(&empty(r#""u", "v""#, r#""x", "y""#), &[]);
    assert!(
        foreign.status == 1 && foreign.out.contains("no parameters"),
        "{foreign:?}"
    );

    // For generic x there is indeed no y.
    let generic = empty(r#""y""#, r#""x""#);
    let assumed = verify(&generic, &[]);
    assert!(
        assumed.status == 0 && assumed.err.contains("with --parameters x"),
        "{assumed:?}"
    );
    assert!(
        verify(&generic, &["--parameters", "x"])
            .answer()
            .starts_with("correct")
    );
    for flags in [
        ["--parameters", ""],
        ["--parameters", "y"],
        ["--vars", "x,y"],
    ] {
        assert_eq!(verify(&generic, &flags).status, 1, "{flags:?}");
    }

    for (flags, note) in [
        (&["--projective"][..], "with --projective"),
        (&["--vars", "x,y,z"], "with --vars x,y,z"),
    ] {
        let arguments = [&["decompose", "x^2+y^2-1, x-y", "--format=json"], flags].concat();
        let json = mptd(&arguments, "").answer();
        assert!(verify(&json, flags).answer().starts_with("correct"));
        let assumed = verify(&json, &[]);
        assert!(
            assumed.status == 0 && assumed.err.contains(note),
            "{assumed:?}"
        );
    }
    let affine = mptd(&["decompose", "x^2+y^2-1, x-y", "--format=json"], "").answer();
    assert!(
        verify(&affine, &["--projective"])
            .out
            .contains("points at infinity")
    );
}

#[test]
fn verify_takes_equations_one_by_one_and_checks_formulas() {
    let system = ["x^2 = a", "-y + x", "-z + 1", "--parameters", "a"];
    let json = mptd(&[&["solve", "--format", "json"], &system[..]].concat(), "").answer();
    let verify = |json: &str| mptd(&[&["verify"], &system[..], &["-"]].concat(), json);
    assert!(verify(&json).answer().starts_with("correct"));
    assert_eq!(verify(&json.replacen("-sqrt", "sqrt", 1)).status, 1);
}
