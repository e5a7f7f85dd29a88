//! Ways to give a system, and the exit status of each way to get it wrong.

use std::fs;

use crate::run::{PAPER, PAPER_ANSWER, command, finish, mptd};

#[test]
fn a_file_standard_input_or_arguments() {
    let folder = tempfile::tempdir().unwrap();
    let (f, g) = PAPER.split_once('\n').unwrap();
    fs::write(folder.path().join("system"), PAPER).unwrap();
    fs::write(folder.path().join("curve.txt"), f).unwrap();
    let negated = format!("-({g})");
    for (args, input) in [
        (&["system"][..], ""),
        (&["-"], PAPER),
        (&[f, g], ""),
        (&[&negated, "--threads", "3", f, "--vars=x,y"], ""),
        (&["--", &negated, f], ""),
        (&[PAPER, "--engine", "prs", "--vars", "[x, y]"], ""),
        (&["--critical", f, "--quiet"], ""),
        (&["--critical", "curve.txt", "--quiet"], ""),
        (&["--critical", "-", "--quiet"], f),
        (&[f, g, &negated, "--threads", "1", "-x != 7"], ""),
    ] {
        let mut command = command(&["decompose"]);
        let outcome = finish(command.args(args).current_dir(&folder), input.as_bytes());
        assert_eq!(outcome.answer(), PAPER_ANSWER, "{args:?}");
    }
}

#[test]
fn a_polynomial_may_look_like_an_option() {
    for (f, g, component) in [
        ("-h^2 + 1", "-o + 2", "[h^2 - 1, o - 2]"),
        ("-x", "-y", "[x, y]"),
    ] {
        assert!(mptd(&["decompose", f, g], "").answer().contains(component));
    }
    let third = [
        "decompose",
        "h*o",
        "h*(h - 1)",
        "-o + 2*h",
        "-h^2",
        "-o",
        "-",
    ];
    assert!(mptd(&third, "").answer().ends_with("1 × [h, o]\n"));
    mptd(&["decompose", "x", "--fatcor"], "").refused(2, "no such option");
}

#[test]
fn encodings() {
    let text = PAPER.replace("^2", "²").replace('\n', " # é\r\n");
    let marked = format!("\u{feff}{text}");
    let mut files = vec![text.chars().map(|c| c as u8).collect::<Vec<_>>()];
    for text in [&text, &marked] {
        files.push(text.bytes().collect());
        files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        files.push(
            text.chars()
                .flat_map(|c| u32::from(c).to_le_bytes())
                .collect(),
        );
        files.push(
            text.chars()
                .flat_map(|c| u32::from(c).to_be_bytes())
                .collect(),
        );
    }
    for file in files {
        assert_eq!(mptd(&["decompose", "-"], &file).answer(), PAPER_ANSWER);
    }
    mptd(&["decompose", "-"], b"\xe1^2 - 1\ny").refused(2, "UTF-8");
    mptd(&["decompose", "-"], b"\xff\xfex\0,").refused(2, "cut short");
}

#[test]
fn a_refusal_has_its_place_and_a_remedy() {
    let expected = "\
error: line 2, column 5: `sin` is not polynomial
2 | y + sin(x)
  |     ^^^^^^
help: ";
    mptd(&["decompose", "-"], "x\r\ny + sin(x)\r\n").refused(2, expected);
}

#[test]
fn notes_go_to_standard_error() {
    let outcome = mptd(&["decompose", "x2 - y", "y - 1"], "");
    assert!(outcome.err.starts_with("note: `x2`") && outcome.out.contains("(x2 < y)"));
    assert_eq!(
        mptd(&["decompose", "x2 - y", "y - 1", "--quiet"], "").answer(),
        outcome.out
    );
    assert!(
        mptd(&["decompose", "x2 - y", "y - 1", "--vars", "x,y"], "")
            .answer()
            .contains("x^2 - 1")
    );
}

#[test]
fn critical_says_in_which_variable_it_differentiates() {
    let outcome = mptd(&["decompose", "--critical", "s - t^2", "--vars", "t,s"], "");
    assert!(outcome.err.contains("derivative in s") && outcome.out.starts_with("no solutions"));
}

#[test]
fn a_negative_term_points_to_positive() {
    let text = |system| mptd(&["decompose", system], "").answer();
    assert!(text("x*z - y^2, x^3 - y*z").contains("--positive"));
    assert!(!text("z - y^2, x^3 - y").contains("--positive"));
}

#[test]
fn bad_arguments() {
    for (args, words) in [
        (&[][..], "two polynomials"),
        (&["missing.txt"], "cannot read missing.txt"),
        (&["--critical", "missing.txt"], "cannot read missing.txt"),
        (&["x-1"], "write it as an equation"),
        (&["x", "y", "--exceptions"], "the system has none"),
        (
            &["x", "z", "--vars", "x,y"],
            "`z` is not one of the variables",
        ),
        (
            &["z = x + y", "x", "--vars", "x,y"],
            "`z` is not one of the variables",
        ),
        (&["x", "y", "--vars", "x,y,x"], "twice"),
        (&["x", "y", "--vars", "x,2y"], "not the name"),
        (&["--critical", "x, y"], "one curve"),
        (&["x", "y", "--threads", "0"], "from 1"),
        (&["x", "y", "--timeout", "soon"], "positive time"),
        (&["x", "y", "--explain", "--format", "json"], "text only"),
        (&["x", "y", "-o", "no/such/folder"], "cannot write"),
    ] {
        finish(command(&["decompose"]).args(args), b"").refused(2, words);
    }
    let mut capped = command(&["decompose", "-"]);
    finish(capped.env("MPTD_SIMD", "sse"), b"x, y").refused(2, "MPTD_SIMD");
    assert_eq!(
        finish(capped.env("MPTD_SIMD", "scalar"), PAPER.as_bytes()).answer(),
        PAPER_ANSWER
    );
}

#[test]
fn each_limit_is_named_and_has_a_flag() {
    for (name, value) in [
        ("input-size", "10"),
        ("nesting", "1"),
        ("variables", "1"),
        ("degree", "2"),
        ("coefficient-bits", "8"),
        ("memory", "0.5K"),
    ] {
        let flag = format!("--max-{name}");
        let outcome = mptd(&["decompose", "-", &flag, value], "((x + y)^3 - 1000), y");
        outcome.refused(3, &format!("the {name} limit"));
        outcome.refused(3, &flag);
    }
}

#[test]
fn high_powers_in_chains_stay_within_the_limits() {
    let chain = mptd(&["decompose", "x^70000-y", "z-y^70000", "--positive"], "");
    assert!(chain.answer().contains("degree 4900000000"));
    let generic = |f, g| {
        mptd(
            &["decompose", f, g, "--parameters=a", "--max-memory=20M"],
            "",
        )
    };
    let algebraic = |f, g| mptd(&["decompose", f, g, "--max-memory=20M"], "");
    assert!(
        algebraic("x-1000*sqrt(2)", "y-x^10000")
            .answer()
            .starts_with("1 solution")
    );
    algebraic("x^3*y^2-1000*sqrt(2)*y-1", "y^99-y-x^10001").refused(3, "memory");
    algebraic("x^9001-x-sqrt(2)", "y^9001-y-x").refused(3, "memory");
    generic("x-a-1", "y-x^1500").refused(3, "memory");
    generic("x-a^70000", "y-x^70000").refused(3, "limit");
}

#[test]
fn every_command_has_an_example_and_completions() {
    let script = mptd(&["completions", "bash"], "").answer();
    for name in [
        "decompose",
        "solve",
        "multiplicity",
        "plot",
        "verify",
        "completions",
    ] {
        let help = mptd(&[name, "--help"], "").answer();
        assert!(
            help.split_once("Example")
                .unwrap()
                .1
                .contains(&format!("mptd {name} "))
        );
        assert!(script.contains(name));
    }
}

#[test]
fn likely_slips_get_a_pointer() {
    for (args, status, words) in [
        (
            &["solve", "a*x = b", "--parameters", "a", "b"][..],
            0,
            "the equation b = 0",
        ),
        (&["solve", "x^2 - 1", "x^3 - 1"], 0, "--vars x solves"),
        (
            &["solve", "x = sin(pi/6 + 1/pi - 1/pi)"],
            2,
            "transcendental",
        ),
        (
            &["solve", "x = sqrt(2)*cos(pi/3 + 0/(pi-1))"],
            2,
            "transcendental",
        ),
        (&["solve", "x^2 - 1", "--factor"], 2, "`decompose` has it"),
        (&["decompose", "x^2 - 1", "--real"], 2, "`solve` has it"),
        (
            &["solve", "a*x - 1", "--vars", "x"],
            2,
            "or to --parameters",
        ),
        (
            &["solve", "2λx = y", "2λy = x", "x^2 + y^2 = 1"],
            0,
            "`λx`, `λy` are each",
        ),
        (&["solve", "x^2 = 1,5"], 2, "decimal comma"),
        (
            &["solve", "sqrt(x) = y", "x + y = 6"],
            2,
            "root of a variable",
        ),
        (
            &["solve", "cos(t) = x", "sin(t) = y", "x = y"],
            2,
            "not polynomial",
        ),
    ] {
        let outcome = mptd(args, "");
        assert!(
            outcome.status == status && outcome.err.contains(words),
            "{args:?}: {outcome:?}"
        );
    }
    let defined = mptd(
        &["decompose", "f = x^2*y; diff(f, x) = y; x = 1", "--quiet"],
        "",
    );
    assert!(defined.answer().ends_with("1 × [x - 1, y]\n"));
}
