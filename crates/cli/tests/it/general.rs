//! Three or more unknowns, from the command and in batches.

use std::process::{Command, Stdio};

use crate::run::{finish, mptd};

/// It has 5 solutions, and 8 with multiplicity.
const SYSTEM: &str = "x^2 + y + z = 1, x + y^2 + z = 1, x + y + z^2 = 1";

#[test]
fn a_batch_answers_each_line_as_the_command_does() {
    for command in ["decompose", "solve"] {
        let alone = mptd(&[command, SYSTEM, "--prove", "--format", "json"], "").answer();
        assert!(alone.contains(r#""schema": 3"#) && alone.contains(r#""proof": "exact""#));
        let lines = format!("{{\"system\": \"{SYSTEM}\"}}\n[\"x*y\", \"y*z\", \"z*x\"]\n");
        let batch = mptd(&[command, "--batch", "--prove"], lines);
        let rest = batch.out.strip_prefix(&alone).unwrap();
        assert!(batch.status == 0 && rest.matches(r#""dimension": 1"#).count() == 3);
    }
}

#[test]
fn a_hundred_linear_equations_are_solved() {
    let steps = (1..100).map(|i| format!("x{} - x{i} = 1/3\n", i + 1));
    let system = steps.collect::<String>() + "x1 + x100 = 33";
    let table = mptd(&["solve", "-", "--format", "csv"], system).answer();
    let row = table.lines().nth(1).unwrap().split(',');
    let expected = (0..100).map(|i| mptd::Rational::from((i, 3)).to_string());
    assert!(row.skip(5).step_by(4).eq(expected), "{table}");
}

/// What a program prints for the `question` after it has loaded an answer.
fn loaded(command: &str, format: &str, [program, flag]: [&str; 2], question: &str) -> String {
    let script = mptd(&[command, SYSTEM, "--format", format], "").answer() + question;
    let mut other = Command::new(program);
    other.arg(flag).stdin(Stdio::piped());
    other.stdout(Stdio::piped()).stderr(Stdio::piped());
    finish(&mut other, script.as_bytes()).answer()
}

#[test]
#[ignore = "needs Singular"]
fn singular_loads_the_output() {
    let ask = |command, question| loaded(command, "singular", ["Singular", "-q"], question);
    let total = "int n; for (int i = 1; i <= size(components); i++) \
        { n = n + components[i][1] * vdim(std(components[i][2])); } n; quit;";
    assert_eq!(ask("decompose", total), "8\n");
    let sizes = "size(solutions); size(solutions[1][3]); quit;";
    assert_eq!(ask("solve", sizes), "5\n3\n");
}

#[test]
#[ignore = "needs python3 with SymPy"]
fn sympy_loads_the_output() {
    let ask = |command, question| loaded(command, "sage", ["python3", "-"], question);
    assert_eq!(
        ask("decompose", "print(components[0])"),
        "(2, [x - 1, y, z])\n"
    );
    let total = "print(sum(m for m, _, p in solutions if abs((x**2 + y + z - 1).subs(p)) < 1e-13))";
    assert_eq!(ask("solve", total), "8\n");
}
