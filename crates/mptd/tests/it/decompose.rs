use std::time::Instant;

use mptd::{
    CancelToken, Control, Engine, Error, Limit, Limits, Options, Reader, Stopped, System,
    decompose, explain, ledger,
};

fn system(variables: &str, f: &str, g: &str) -> System {
    let reader = Reader::new().variables(variables.split(','));
    System::read(&reader, &format!("{f}\n{g}")).unwrap()
}

/// Checks the text that each engine gives, in both orders, and that the working arrives at.
#[track_caller]
fn check(variables: &str, f: &str, g: &str, expected: &[&str]) {
    for system in [system(variables, f, g), system(variables, g, f)] {
        for engine in [Engine::Auto, Engine::Prs] {
            let answer = decompose(&system, &Options::new().engine(engine)).unwrap();
            assert_eq!(answer.to_string(), expected.join("\n"), "{engine}");
        }
        let working = explain(&system, &Options::new()).unwrap().to_string();
        assert!(working.ends_with(&expected.join("\n")), "{working}");
    }
}

#[test]
fn constants_have_no_solutions() {
    for (f, g) in [
        ("3", "x*y - 1"),
        ("3", "5"),
        ("3", "0"),
        ("x - 1", "x - 2"),
        ("y", "y + 1"),
    ] {
        check("x,y", f, g, &["no solutions (x < y)"]);
    }
    check(
        "x,y,z",
        "x*z - y",
        "x*z - y + 1",
        &["no solutions (x < y < z)"],
    );
}

#[test]
fn a_zero_polynomial_leaves_the_other() {
    let curve = "infinitely many solutions: the curve x*y - 2 = 0 (x < y)";
    check("x,y", "0", "6 - 3*x*y", &[curve]);
    assert!(System::parse("0", "0").is_err());
}

#[test]
fn a_common_factor_comes_first() {
    let line = "infinitely many solutions: the curve x - 1 = 0 (x < y)";
    check("x,y", "x^2 - 1", "(x - 1)^2", &[line]);
    let rest = "without that common factor: 1 solution, 2 with multiplicity";
    check(
        "x,y",
        "(x - 1)*y^2",
        "(x - 1)^2",
        &[line, rest, "2 × [x - 1, y]"],
    );
    let surface = "infinitely many solutions: the surface y*z - 1 = 0 (x < y < z)";
    let rest = "without that common factor: 1 component";
    check(
        "x,y,z",
        "(y*z - 1)*y",
        "(y*z - 1)*z",
        &[surface, rest, "1 × [y, z]"],
    );
}

#[test]
fn a_variable_need_not_occur() {
    let head = "1 component (x < y < z)";
    check("x,y,z", "z - x^2", "z", &[head, "2 × [x, z]"]);
    check(
        "x,y,z",
        "y^2 + z^2 - 1",
        "y - z",
        &[head, "1 × [2*y^2 - 1, z - y]"],
    );
    check("x,y,z", "y - x^3", "y", &[head, "3 × [x, y]"]);
    let answer = decompose(&system("x,y,z", "x", "y"), &Options::new()).unwrap();
    assert_eq!(answer.count(), None);
}

#[test]
fn sets_in_space_are_simplified() {
    let [one, two] = ["1 component (x < y < z)", "2 components (x < y < z)"];
    // Terms that vanish are dropped, and what has lost z goes to the plane.
    check(
        "x,y,z",
        "x - y",
        "(x - y)*z^2 + z - 1",
        &[one, "1 × [y - x, z - 1]"],
    );
    check("x,y,z", "x^2", "x*z + y^3", &[one, "6 × [x, y]"]);
    // The upper polynomial is squarefree above the lower one, even where it is not in space.
    check(
        "x,y,z",
        "y - x^2",
        "z^2 - 2*x*z + y",
        &[one, "2 × [y - x^2, z - x]"],
    );
    // A lower polynomial that gives y eliminates it, which here shows a content.
    check(
        "x,y,z",
        "y - x^2",
        "x*z - y^2",
        &[two, "1 × [y - x^2, z - x^3]", "1 × [x, y]"],
    );
    // The lower polynomial splits where the initial vanishes on a part of it.
    let parts = [two, "1 × [y - x, z + 1]", "1 × [y + x, 2*x*z^2 - z - 1]"];
    check("x,y,z", "y^2 - x^2", "(y - x)*z^2 + z + 1", &parts);
}

#[test]
fn limits_refuse_work_before_it_starts() {
    let limit = |result: Result<(), Error>| match result {
        Err(Error::Limit(exceeded)) => exceeded.limit(),
        other => panic!("{other:?}"),
    };
    let huge = [
        system("x,y", "x^90000*y^90000 + x + y", "x^80000*y + y^80000 + 1"),
        system(
            "x,y,z",
            "(x + y + 1)*z^9000 + y^9000 + z",
            "z^8000*y + x^8000 + z + y + 1",
        ),
    ];
    for system in &huge {
        for options in [Options::new(), Options::new().engine(Engine::Prs)] {
            assert_eq!(limit(decompose(system, &options).map(drop)), Limit::Memory);
        }
        assert_eq!(
            limit(ledger(system, &Options::new()).map(drop)),
            Limit::Memory
        );
        assert_eq!(
            limit(explain(system, &Options::new()).map(drop)),
            Limit::Memory
        );
    }
    let grid = system("x,y", "x^90000 - 2", "y^90000 - 3");
    assert_eq!(
        limit(decompose(&grid, &Options::new()).map(drop)),
        Limit::Memory
    );
    let options = Options::new().limits(Limits::new().with(Limit::Degree, 2));
    assert_eq!(
        limit(decompose(&system("x,y", "x^3", "y"), &options).map(drop)),
        Limit::Degree
    );
}

#[test]
fn a_fat_point_is_not_refused() {
    let head = "1 solution, 8100000000 with multiplicity (x < y)";
    check("x,y", "x^90000", "y^90000", &[head, "8100000000 × [x, y]"]);
}

#[test]
fn a_stopped_control_gives_an_error() {
    let system = system("x,y,z", "x^2 + y^2 + z^3 - 1", "x*z^2 - z*y + 1");
    let late = Options::new().control(Control::new().deadline(Instant::now()));
    assert!(matches!(
        decompose(&system, &late),
        Err(Error::Stopped(Stopped::Deadline))
    ));

    let token = CancelToken::new();
    let control = Control::new()
        .cancel_token(token.clone())
        .on_progress(move |_| token.cancel());
    let outcome = decompose(&system, &Options::new().control(control));
    assert!(matches!(outcome, Err(Error::Stopped(Stopped::Cancelled))));
}

/// Checked by the compiler: results and errors can cross threads, and errors can be boxed.
const _: () = {
    const fn shared<T: Send + Sync + Clone + std::fmt::Debug + 'static>() {}
    const fn error<T: std::error::Error + Send + Sync + 'static>() {}
    shared::<(mptd::System, mptd::Options, mptd::Reader, mptd::Control)>();
    shared::<(mptd::Decomposition, mptd::Ledger, mptd::Explanation)>();
    shared::<(mptd::Claim, mptd::Verdict)>();
    #[cfg(feature = "solve")]
    shared::<(mptd::Solutions, mptd::SolveOptions)>();
    error::<mptd::Error>();
    error::<mptd::ParseError>();
    error::<mptd::Fault>();
};
