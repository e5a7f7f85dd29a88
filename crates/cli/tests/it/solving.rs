//! `solve` and `multiplicity`.

use std::process::{Command, Stdio};

use crate::run::{PAPER, finish, mptd};

/// Has a rational, a tiny irrational and a complex coordinate, and a common factor.
const MIXED: &str = "(x - y)*(3*x + 1), (x - y)*(10^28*y^4 - 4)";

fn written(format: &str, digits: &str) -> String {
    mptd(
        &["solve", "-", "--digits", digits, "--format", format],
        MIXED,
    )
    .answer()
}

#[test]
fn notations() {
    for (format, row) in [
        ("text", "           1  no    -1/3   0 + 1.41e-7i"),
        ("csv", "1,false,-0.333,0,1e-3,-1/3,0,1.41e-7,1e-9,,"),
        (
            "latex",
            r"\left(x = -\frac{1}{3},\; y \approx 1.41 \cdot 10^{-7}\right)",
        ),
        ("maple", "[1, false, [x = -1/3, y = 0 + 1.41e-7*I]]"),
        ("mathematica", "{1, True, {x -> -1/3, y -> 1.41`3*^-7}}"),
        (
            "sage",
            r#"(1, True, {x: Rational("-1/3"), y: Float("1.41e-7")})"#,
        ),
        (
            "singular",
            "list(1, 1, list(number(-1)/number(3), 1.41e-7))",
        ),
    ] {
        let text = written(format, "2");
        assert!(text.contains(row) && text.contains("infinite"), "{text}");
    }
    let huge = [
        "solve",
        "x^2 - 2*10^60",
        "y",
        "--digits",
        "1",
        "--format",
        "singular",
    ];
    assert!(
        mptd(&huge, "")
            .answer()
            .contains("list(1.4e+30, number(0))")
    );
    let csv = written("csv", "2");
    assert!(csv.lines().all(|line| line.split(',').count() == 11));
}

#[test]
fn notations_of_one_unknown_and_of_infinity() {
    let line = ["3*t - 1", "--quiet"];
    let parallels = ["y - 2*x", "y - 2*x - 1", "--projective"];
    for (format, root, direction) in [
        (
            "csv",
            "t_exact\n1,true,0.33,0,1e-2,1/3\n",
            "at_infinity\n1,true,1,0,0,1,2,0,0,2,true\n",
        ),
        (
            "latex",
            r"\left(t = \frac{1}{3}\right)",
            r"\left[1 : 2 : 0\right]",
        ),
        (
            "maple",
            "[1, true, [t = 1/3]]",
            "directions := [\n    [1, true, [x = 1, y = 2]]",
        ),
        (
            "mathematica",
            "{1, True, {t -> 1/3}}",
            "directions = {\n    {1, True, {x -> 1, y -> 2}}",
        ),
        (
            "json",
            r#""exact": "1/3"}]}]}"#,
            r#""at_infinity": [{"multiplicity": 1, "form": "y - 2*x"}]"#,
        ),
    ] {
        for (system, expected) in [(&line[..], root), (&parallels[..], direction)] {
            let args = [&["solve", "--digits", "1", "--format", format], system].concat();
            let text = mptd(&args, "").answer();
            assert!(text.contains(expected), "{text}");
        }
    }
}

/// Four solutions that agree to 20 digits, whose imaginary parts have few.
const CLOSE: &str = "(x - 1)^4*10^80 + 4, y";

fn program(format: &str, system: &str, options: &[&str]) -> String {
    let args = [&["solve", "-", "--quiet", "--format", format], options].concat();
    mptd(&args, system).answer()
}

#[test]
fn programs_have_room_for_every_digit() {
    assert!(program("maple", CLOSE, &[]).contains("Digits := max(Digits, 39):"));
    assert!(program("sage", CLOSE, &[]).contains("Float = Float(130)"));
    let long = program("singular", "x^2 - 2", &["--digits", "40000"]);
    assert!(
        long.contains("(complex, 32767, I)") && long.contains("\"solutions[2][3][1]\", \"1.414")
    );
}

#[test]
fn threads_and_engines_change_nothing() {
    let system = "(x + 2y - 3)^9 + x^4*y - 7, (3x - y + 5)^8 + 2*x*y^5 + x";
    let solve = |option, value| mptd(&["solve", "-", option, value], system).answer();
    let single = solve("--threads", "1");
    assert!(single.starts_with("72 solutions"));
    assert_eq!(single, solve("--threads", "4"));
    assert_eq!(single, solve("--engine", "prs"));
}

#[test]
fn a_table_wider_than_a_formatter_allows() {
    let table = mptd(&["solve", "x^2 - 2", "y", "--digits", "70000"], "").answer();
    assert!(
        table
            .lines()
            .skip(1)
            .take(3)
            .all(|line| line.len() > 70_000)
    );
}

#[test]
fn batches() {
    let lines = "{\"f\": \"x^2 + 1\", \"g\": \"y\"}\n{\"f\": \"x + y\", \"g\": \"z\"}\n";
    let outcome = mptd(&["solve", "--batch", "--real"], lines);
    let records: Vec<_> = outcome.out.lines().collect();
    assert!(
        records[0].ends_with(r#""solutions": []}"#) && records[1].contains(r#""dimension": 1"#)
    );
}

#[test]
fn multiplicities() {
    let at = |point, format| {
        mptd(
            &["multiplicity", "-", "--at", point, "--format", format],
            PAPER,
        )
    };
    assert_eq!(at("(1, 0)", "text").answer(), "2\n");
    assert_eq!(
        at("-1/2,0.25", "csv").answer(),
        "x,y,multiplicity\n-1/2,1/4,0\n"
    );
    let json: serde_json::Value = at("0,0", "json").answer().parse().unwrap();
    assert_eq!(json["multiplicity"], 6);
    let alone = |args: &[&str]| mptd(&[&["multiplicity"], args].concat(), "").answer();
    assert_eq!(
        alone(&["t^3*(t - 1)", "--at", "0", "--format", "csv"]),
        "t,multiplicity\n0,3\n"
    );
    assert_eq!(
        alone(&["y - x^2", "y - x^2 - 1", "--projective", "--at", "0,1,0"]),
        "4\n"
    );
    at("1", "text").refused(2, "--at takes 2 numbers");
    at("1,x", "text").refused(2, "--at");
    at("1/0,1", "text").refused(2, "--at");
}

#[test]
fn refusals() {
    let line = mptd(&["solve", "x + y", "z"], "").answer();
    assert!(line.starts_with("infinitely many solutions: 1 family"));
    mptd(&["multiplicity", "x + y", "z", "--at", "0,0"], "").refused(2, "takes 3 numbers");
    mptd(&["solve", "-", "--digits", "4000000000"], PAPER).refused(3, "memory");
    let slow = [
        "solve",
        "x^900 - x - 1",
        "y - x",
        "--digits",
        "100000",
        "--timeout",
        "0.3",
    ];
    mptd(&slow, "").refused(3, "timeout");
}

fn load(program: &str, argument: &str, script: String) -> String {
    let mut command = Command::new(program);
    command.arg(argument).stdin(Stdio::piped());
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    finish(&mut command, script.as_bytes()).answer()
}

#[test]
#[ignore = "needs Singular"]
fn singular_loads_the_solutions() {
    let check = "for (int k = 1; k <= size(solutions); k++) { \
        number e = (solutions[k][3][2] * 10000000)^4 - 4 + 3 * solutions[k][3][1] + 1; \
        repart(e)^2 + impart(e)^2 < 1.0e-70; kill e; } quit;";
    assert_eq!(
        load("Singular", "-q", written("singular", "40") + check),
        "1\n".repeat(4)
    );
    for (system, options, check) in [
        (
            "x - 10^40 - 1, y",
            &[][..],
            "solutions[1][3][1] - number(10)^40 == 1",
        ),
        (
            "(x - 10^60 - 1)*x, (x - 10^60 - 1)*y",
            &[],
            "x - common_factor - number(10)^60 == 1",
        ),
        ("3*x - 1, y", &[], "mptd_unrounded[1][2] == \"1/3\""),
        (
            CLOSE,
            &[],
            "repart(solutions[3][3][1] - solutions[1][3][1]) > 1.9e-20",
        ),
        (
            "t^2 = 2/10^800",
            &[],
            "solutions[2][3][1] * number(10)^400 > 1.414",
        ),
        (
            "x*(x - sqrt(2)), y*(x - sqrt(2))",
            &[],
            "size(solutions) == 1",
        ),
        (
            "x*y - sqrt(3), x*(y - 1)",
            &["--projective"],
            "size(directions) == 2",
        ),
    ] {
        let script = format!("{}{check}; quit;", program("singular", system, options));
        assert_eq!(load("Singular", "-q", script), "1\n", "{system}");
    }
}

#[test]
#[ignore = "needs python3 with SymPy"]
fn sympy_loads_the_solutions() {
    let check = "for m, real, p in solutions: \
        print(abs(((p[y] * 10**7)**4).expand() + 3*p[x] - 3) < Rational(1, 10**4990))";
    assert_eq!(
        load("python3", "-", written("sage", "5000") + check),
        "True\n".repeat(4)
    );
    for (system, options, check) in [
        (
            CLOSE,
            &[][..],
            "len({p[x] for m, real, p in solutions}) == 4",
        ),
        (
            CLOSE,
            &[],
            "all(abs(((p[x] - 1)**4 * 10**80).expand() + 4) < 1e-5 for m, real, p in solutions)",
        ),
        ("t - 10^40 - 1", &[], "solutions[0][2][t] == 10**40 + 1"),
        (
            "x*y - sqrt(3), x*(y - 1)",
            &["--projective"],
            "len(directions) == 2",
        ),
    ] {
        let script = format!("{}print({check})", program("sage", system, options));
        assert_eq!(load("python3", "-", script), "True\n", "{system}");
    }
}

/// Has formulas, real and complex roots without one, and a family.
const EXACT: &str = "(x^2 + y^2 - 1)*(x^3 - x - 1), (x^2 + y^2 - 1)*(2*y - 1)*(y^3 - 4)";
const SYMBOLIC: &str = "(x^5 - a*x - 1)*(2*x^3 - a), a*y - x - 1/2";

#[test]
#[ignore = "needs python3 with SymPy"]
fn sympy_loads_the_formulas() {
    let check = "print(len({(p[x], p[y]) for m, real, p in solutions}), \
        {((2*p[y] - 1)*(p[y]**3 - 4)).expand() for m, real, p in solutions}, \
        {(x**2 + y**2).subs(p) for m, p in family_formulas})";
    let script = program("sage", EXACT, &["--exact"]) + check;
    assert_eq!(load("python3", "-", script), "12 {0} {1}\n");
    let check = "print([(2*p[x]**3 - a).expand() + (a*p[y] - p[x]).expand() for m, p in solutions], \
        len(unsolved))";
    let script = program("sage", SYMBOLIC, &["--parameters", "a"]) + check;
    assert_eq!(load("python3", "-", script), "[1/2, 1/2, 1/2] 1\n");
}

#[test]
#[ignore = "needs Singular"]
fn singular_loads_the_formulas() {
    let script = program("singular", EXACT, &["--exact"]) + "mptd_exact[1][2][2]; quit;";
    assert_eq!(load("Singular", "-q", script), "2*y - 1\n");
    let script = program("singular", SYMBOLIC, &["--parameters", "a"]) + "size(solutions); quit;";
    assert_eq!(load("Singular", "-q", script), "3\n");
}
