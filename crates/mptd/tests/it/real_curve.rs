//! The real arcs and isolated points of a common curve. The expected values are read off the factors.

use mptd::{Format, Reader, Solutions, SolveOptions, System};

fn solved(text: &str) -> Solutions {
    let reader = Reader::new().variables(["x", "y"]);
    let system = System::read_all(&reader, &Vec::from_iter(text.split(", "))).unwrap();
    mptd::solve(&system, &SolveOptions::new().real_only(true).digits(3)).unwrap()
}

#[test]
fn arcs_and_isolated_points_are_told() {
    for (text, arcs, points) in [
        ("x^2 + y^2", false, "0 0"),
        ("x^2 + y^2 + 1", false, ""),
        ("x^2 + y^2 - 1", true, ""),
        ("x^2 + 1", false, ""),
        ("(x^2 + y^2)^2*(y^2 + 1)", false, "0 0"),
        ("(x^2 - 2)^2 + (3*y - 1)^2", false, "-1.414 1/3; 1.414 1/3"),
        ("y^2 - x^3 + x^2", true, "0 0"),
        ("x*(x^2 + y^2)", true, ""),
        ("(x^2 + y^2)*(x - 1), (x^2 + y^2)*y", false, "0 0"),
        ("(x^2 + y^2)*(10^40*y - 1)", true, "0 0"),
        // Conditions.
        ("x^2 + y^2, x != 0", false, ""),
        ("y^2 - x^3 + x^2, x < 1", false, "0 0"),
        ("y^2 - x^3 + x^2, x <= 1", false, "0 0; 1 0"),
        ("y^2 - x^3 + x^2, x > 0", true, ""),
        ("x^2 + y^2 - 2, x + y >= 2", false, "1 1"),
        ("x^2 + y^2 - 2, x + y > 2", false, ""),
        ("x^2 + y^2 - 2, x + y > 2 - 1/10^50", true, ""),
        ("y^2 - x^3, x <= 0", false, "0 0"),
        ("x*y, x > 0, y > 0", false, ""),
        ("x*y, x >= 0, y > 0", true, ""),
        ("x*y, x >= y, y >= x", false, "0 0"),
        ("x^2 - 2, x > 0, y^2 <= 0", false, "1.414 0"),
        ("x^2 - 2, 5 < y < 6, x > 1", true, ""),
        ("x^2 - 2, 5 < y < 6, x > 2", false, ""),
        ("x*y - 1, x > 10^30, y > 0", true, ""),
        // A conjugate of each has other real points.
        ("x^2 + y^2 + sqrt(2)", false, ""),
        ("x^2 + y^2 - sqrt(2)", true, ""),
        ("x^2 + sqrt(2)*(y - 1)^2", false, "0 1"),
        ("x^2 - sqrt(2)*(y - 1)^2", true, ""),
        ("x^2 + y^2 - 2, x >= sqrt(2)", false, "1.414 0"),
        ("y - 1 - I*x", false, "0 1"),
        ("(y - x)*(y - 1 - I*x)", true, "0 1"),
        ("x^2 + 2^0.05*y^2 + x*y - 1", true, ""),
    ] {
        let answer = solved(text);
        let short = |c: &mptd::Coordinate| match c.exact() {
            Some(value) => value.to_string(),
            None => format!("{:.3}", c.to_f64().0),
        };
        let found = answer.isolated_points().iter();
        let found = Vec::from_iter(found.map(|[x, y]| short(x) + " " + &short(y)));
        assert_eq!(
            (answer.has_arcs(), &*found.join("; ")),
            (arcs, points),
            "{text}"
        );
        assert_eq!(answer.to_string().contains("infinitely"), arcs, "{text}");
    }
}

#[test]
fn each_format_tells_what_is_real() {
    let answer = solved("x^2 + (y - 7)^2");
    for (format, expected) in [
        (
            Format::Json,
            r#""real_curve": {"arcs": false, "isolated_points": [[{"re": "0""#,
        ),
        (Format::Csv, "\nisolated,true,0,0,0,0,7,0,0,7,"),
        (Format::Latex, r"\left(0,\; 7\right)"),
        (Format::Maple, "x = 0, y = 7"),
    ] {
        let text = answer.display(format).to_string();
        assert!(text.contains(expected), "{text}");
    }
    let circle = solved("x^2 + y^2 - 1").display(Format::Json).to_string();
    assert!(!circle.contains("real_curve"));
}

#[cfg(feature = "serde")]
#[test]
fn a_saved_answer_keeps_what_is_real() {
    for text in ["x^2 + y^2", "x*y, x > 0", "x*y", "y - I*x"] {
        let answer = solved(text);
        let saved = serde_json::to_string(&answer).unwrap();
        assert_eq!(serde_json::from_str::<Solutions>(&saved).unwrap(), answer);
    }
}
