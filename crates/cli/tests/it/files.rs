//! Several files, and files beside equations and conditions.

use crate::run::{Outcome, command, finish, mptd};

const FILES: [(&str, &str); 9] = [
    ("c-1.txt", "f = x^2 + y^2 - 2\n"),
    ("c-2.txt", "# a line\nf = x - y\n"),
    ("circle", "r = 2\nx^2 + y^2 = r\n"),
    ("both.txt", "x^2 + y^2 - 2\n-x + y\n"),
    ("both.ms", "x,y\n0\nx^2+y^2-2,\nx-y\n"),
    ("call.py", "f = x**2 + y**2 - 2\nsolve([f], [x, y])\n"),
    ("names.txt", "f := x^2 + y^2; g := x - y\n"),
    ("bad.txt", "x - y\nx + sin(y)\n"),
    ("x", "y - 1\n"),
];

/// Runs `solve` among the files, with the line x = y on standard input.
fn solve(args: &[&str]) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in FILES {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let mut command = command(&[&["solve", "--quiet"], args].concat());
    finish(command.current_dir(&folder), b"x = y")
}

#[test]
fn all_the_arguments_make_one_system() {
    let plain = |more: &[&str]| mptd(&[&["solve", "x^2 + y^2 - 2", "x - y"], more].concat(), "");
    for args in [
        &["c-1.txt", "c-2.txt"][..],
        &["circle", "c-2.txt"],
        &["c-1.txt", "-"],
        &["y = x", "circle"],
        &["call.py", "y = x"],
        &["call.py", "c-2.txt"],
        &["names.txt", "f = 2"],
    ] {
        assert_eq!(solve(args).answer(), plain(&[]).answer(), "{args:?}");
    }
    for file in ["both.txt", "both.ms"] {
        let found = solve(&[file, "x > 0"]).answer();
        assert_eq!(found, plain(&["x > 0"]).answer(), "{file}");
    }
}

#[test]
fn a_refusal_names_its_file_and_its_line() {
    solve(&["c-2.txt", "bad.txt"]).refused(2, "bad.txt: line 2, column 5");
    solve(&["call.py", "x > sin(y)"]).refused(2, "argument 2: line 1, column 5");
    solve(&["c-1.txt", "c-3.txt"]).refused(2, "cannot read c-3.txt");
    solve(&["circle", "line"]).refused(2, "cannot read line");
    solve(&["-", "-"]).refused(2, "standard input is empty");
    solve(&["c-1.txt", "x"]).refused(2, "may be a file or a polynomial");
}
