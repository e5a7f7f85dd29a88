//! Answers in the notations of other tools.
//!
//! The tests that load them need `Singular`, and `python3` with SymPy. They run with `--ignored`.

use std::process::{Command, Stdio};

use crate::run::{PAPER, finish, mptd};

fn written(format: &str, system: &str) -> String {
    written_with(format, system, &[])
}

fn written_with(format: &str, system: &str, flags: &[&str]) -> String {
    let args = ["decompose", "-", "--quiet", "--format", format];
    mptd(&[&args, flags].concat(), system).answer()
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
fn each_kind_of_answer_in_each_notation() {
    let (roots, chain) = ("x - 2^(1/3), y - sqrt(3)*I", "x*z - y^2, x^3 - y*z");
    for (format, system, flags, words) in [
        ("maple", roots, &[][..], "[x - ((2)^(1/3)), y - I*sqrt(3)]"),
        ("mathematica", roots, &[], "y - I*Sqrt[3]}"),
        (
            "latex",
            roots,
            &[],
            "x - \\sqrt[3]{2},\\; y - \\mathrm{i} \\sqrt{3}",
        ),
        (
            "csv",
            chain,
            &["--positive"],
            "degree\n1,y^3 - x^4,x*z - y^2,5\n1,x,y,1\n",
        ),
        ("maple", chain, &["--positive"], "saturation"),
        (
            "csv",
            "x^2 - 2",
            &[],
            "multiplicity,polynomial\n1,x^2 - 2\n",
        ),
        (
            "csv",
            "y - x, y - x - 1",
            &["--projective"],
            "\n1,at infinity,y - x\n",
        ),
        (
            "mathematica",
            "y, y - 1",
            &["--projective"],
            "atInfinity = {\n    {1, y}\n};",
        ),
        ("latex", "x - a, y", &["--parameters", "a"], "generic"),
    ] {
        let text = written_with(format, system, flags);
        assert!(text.contains(words), "{text}");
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
#[ignore = "needs Singular"]
fn singular_keeps_high_powers_chains_constants_and_parameters() {
    let run = |system, flags: &[&str], question: &str| {
        let program = written_with("singular", system, flags);
        load("Singular", &["-q"], &format!("{program}{question} quit;"))
    };
    let degree = "deg(components[1][2][1]);";
    assert_eq!(run("w^99999 - x, z - y", &[], degree), "99999\n");
    let inside = |ideal: &str| format!("size(reduce(ideal({ideal}), std(components[1][2])));");
    let question = inside("x^2 - c1, y^3 - 2, c1^2 - 2") + "vdim(std(components[1][2]));";
    assert_eq!(run("x^2 - sqrt(2), y - 2^(1/3)", &[], &question), "0\n2\n");
    assert_eq!(
        run(
            "a*x^2 - 1, y - x",
            &["--parameters", "a"],
            &inside("y^2 - 1/a")
        ),
        "0\n"
    );

    // The saturated chains are the primary components, with their degrees.
    let question = "LIB \"elim.lib\"; ring r = 0, (z, y, x), dp; list c = imap(mptd_ring, components);
        ideal all = 1; poly b; matrix m; list s; int k;
        for (k = 1; k <= size(c); k++) {
            b = c[k][2][2]; m = coeffs(b, var(2 - (diff(b, z) != 0)));
            s = sat(c[k][2], m[nrows(m), 1]); mult(std(s[1])) - c[k][3]; all = intersect(all, s[1]);
        }
        ideal given = x*z - y^2, x^3 - y*z; size(reduce(all, std(given))) + size(reduce(given, std(all)));";
    assert_eq!(
        run("x*z - y^2, x^3 - y*z", &["--positive"], question),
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
    for (system, flags, expected) in [
        (
            "x - sqrt(1 + sqrt(2))*I, y",
            &[][..],
            "[x - I*sqrt(1 + sqrt(2)), y]",
        ),
        (
            "x - a, y - b*x",
            &["--parameters", "a,b"],
            "[-a + x, -a*b + y]",
        ),
        ("t^2 - 2", &[], "[t**2 - 2]"),
    ] {
        let script = written_with("sage", system, flags) + "print(components[0][1])";
        assert_eq!(load("python3", &["-"], &script), format!("{expected}\n"));
    }
    let script =
        written("sage", "x - 7^6000, y^2 - x*y") + "print(components[0][1][0] == x - 7**6000)";
    assert_eq!(load("python3", &["-"], &script), "True\n");
}
