//! Answers in the notations of other tools.
//!
//! The tests that load them need `Singular`, and `python3` with SymPy. They run with `--ignored`.

use std::process::{Command, Stdio};

use crate::run::{PAPER, finish, mptd};

fn written(format: &str, system: &str) -> String {
    mptd(&["decompose", "-", "--quiet", "--format", format], system).answer()
}

#[test]
fn notations() {
    let system = "(x_1^2 - 2)*alpha, (x_1 - alpha^12)^2*alpha";
    for (format, expected) in [
        (
            "csv",
            "multiplicity,lower,upper\ninfinite,0,alpha\n2,alpha^24 - 2,x_1 - alpha^12\n",
        ),
        (
            "latex",
            "  2 &\\times \\left[\\alpha^{24} - 2,\\; x_{1} - \\alpha^{12}\\right]\n\\end{align*}\n",
        ),
        (
            "singular",
            "list components = list(\n    list(2, ideal(alpha^24 - 2, x_1 - alpha^12))\n);\n",
        ),
        (
            "maple",
            "components := [\n    [2, [alpha^24 - 2, x_1 - alpha^12]]\n]:\n",
        ),
        (
            "mathematica",
            "components = {\n    {2, {alpha^24 - 2, x1 - alpha^12}}\n};\n",
        ),
        (
            "sage",
            "components = [\n    (2, [alpha**24 - 2, x_1 - alpha**12])\n]\n",
        ),
    ] {
        let text = written(format, system);
        assert!(
            text.ends_with(expected) && text.contains("infinite"),
            "{text}"
        );
    }
}

#[test]
fn names_that_are_taken_are_changed() {
    for (format, system, words) in [
        ("maple", "gamma, D", "[1, [D_, gamma_]]"),
        ("mathematica", "N, Gamma", "{1, {vGamma, vN}}"),
        ("sage", "λ, mu", "# lambda_ stands for λ"),
        ("singular", "deg, components", "(deg_, components_)"),
    ] {
        let text = written(format, system);
        assert!(text.contains(words), "{text}");
    }
}

/// Plane systems that strain a target's parser, each with its number of solutions.
const SYSTEMS: [(&str, usize); 6] = [
    (PAPER, 12),
    ("x*y - 1, x*y - 2", 0),
    ("(x - 1)*y, (x - 1)*x^2", 2),
    ("λ^2 - deg, deg^3 - 2", 6),
    ("x^2 - 7^6000, y - x", 2),
    ("(x + 1)^1200 - 2, y", 1200),
];

fn load(program: &str, args: &[&str], script: &str) -> String {
    let mut command = Command::new(program);
    command
        .args(args)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    finish(&mut command, script.as_bytes()).answer()
}

#[test]
#[ignore = "needs Singular"]
fn singular_loads_the_output() {
    let total = "int i; int n; for (i = 1; i <= size(components); i++) \
        { n = n + components[i][1] * vdim(std(components[i][2])); } n;";
    for (system, count) in SYSTEMS {
        let script = format!("{}{total} quit;", written("singular", system));
        assert_eq!(load("Singular", &["-q"], &script), format!("{count}\n"));
    }
    // The components lie on both curves.
    let on_both = format!(
        "ideal j = {}; for (int k = 1; k <= 3; k++) {{ size(reduce(j, std(components[k][2]))); }} quit;",
        PAPER.trim().replace('\n', ",")
    );
    assert_eq!(
        load(
            "Singular",
            &["-q"],
            &(written("singular", PAPER) + &on_both)
        ),
        "0\n0\n0\n"
    );
}

#[test]
#[ignore = "needs python3 with SymPy"]
fn sympy_loads_the_output() {
    let total = "import sympy\nprint(sum(m * sympy.degree(a, variables[0]) * sympy.degree(b, variables[1]) \
        for m, (a, b) in components))";
    for (system, count) in SYSTEMS {
        let script = written("sage", system) + total;
        assert_eq!(load("python3", &["-"], &script), format!("{count}\n"));
    }
    let script =
        written("sage", "x - 7^6000, y^2 - x*y") + "print(components[0][1][0] == x - 7**6000)";
    assert_eq!(load("python3", &["-"], &script), "True\n");
}
