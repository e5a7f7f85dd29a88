//! Answers of `solve`: the right ones pass, and no change of a number, a flag or a list does.

use mptd::{Claim, Error, Format, Options, Reader, SolveOptions, System};
use serde_json::{Value, json};

use super::mutations::{judge, passes_and_no_mutation_does};

fn solved(text: &str, real: bool, digits: u32) -> (System, Value) {
    let (flags, text) = text.split_once(": ").unwrap_or(("", text));
    let mut system = System::read_all(&Reader::new(), &Vec::from_iter(text.split(", "))).unwrap();
    if flags == "projective" {
        system = system.projective().unwrap();
    }
    let answer = mptd::solve(&system, &SolveOptions::new().real_only(real).digits(digits));
    let json = answer.unwrap().display(Format::Json).to_string();
    (system, serde_json::from_str(&json).unwrap())
}

#[test]
fn every_value_of_every_kind_of_answer_is_checked() {
    for (text, real) in [
        ("2y^4 - 3xy^2 + x^2 - 2x^3 + x^4, 8y^3 - 6xy", false),
        ("x^3 - 2, (3*y - 1)^2", true),
        ("(t^2 + 1)*(t^2 - sqrt(2))^2", false),
        ("(x - I)*(2*x - 1), y - x^2", false),
        ("(x - y)*(x^2 + 2), (x - y)*(y - 1), x != 5", false),
        // One point is on the boundary of each inequality.
        (
            "(x^2 - 2)*(x^2 - 3)*(x + 5), y - x, x*y >= 2, x^2 + y^2 != 1, x < sqrt(3)",
            false,
        ),
        ("x^2 + y + z = 1, x + y^2 + z = 1, x + y + z^2 = 1", false),
        ("x^2 = sqrt(2), y^2 = x, z*y = 1, z <= 0", false),
        (
            "2*x*(w + 1), 2*y*(w - 1), 2*z*(w - 1), x^2 + y^2 + z^2 - 1",
            false,
        ),
        ("x*z - y^2, x^3 - y*z", false),
        ("projective: x*(x^2 + y^2) - 1, x*(x^2 + y^2) - 2*y", false),
        (
            "projective: y^2 - sqrt(2)*x^2, y^2 - sqrt(2)*x^2 - x",
            false,
        ),
    ] {
        let (system, answer) = solved(text, real, 6);
        passes_and_no_mutation_does(&system, &answer);
    }
}

#[test]
fn the_fault_of_a_point_is_named() {
    let (system, answer) = solved("x^2*(x^2 - 2)*(x^2 + 3), 3*y - 1", false, 5);
    assert_eq!(answer["solutions"][0]["point"][0]["re"], "-1.41421");
    let with = |place: &str, value: Value| {
        let mut changed = answer.clone();
        *changed.pointer_mut(place).unwrap() = value;
        judge(&system, &changed).err().unwrap_or_default()
    };
    let wrong = "point 1 is not one solution, within its radii and with its exact values";
    let first = &answer["solutions"][0];
    for (place, value, fault) in [
        // The error is 3.56237e-6.
        ("/solutions/0/point/0/radius", json!("3.5624e-6"), ""),
        ("/solutions/0/point/0/radius", json!("3.5623e-6"), wrong),
        ("/solutions/0/point/0/radius", json!("0"), wrong),
        ("/solutions/0/point/0/radius", json!("2"), wrong),
        ("/solutions/0/point/0/exact", json!("-141421/100000"), wrong),
        (
            "/solutions/0/point/1/exact",
            json!(format!("{0}/3{0}", "1".repeat(60))),
            wrong,
        ),
        (
            "/solutions/0/point/1/exact",
            json!(null),
            "point 1 has a rational coordinate without its exact value",
        ),
        (
            "/solutions/1/multiplicity",
            json!(1),
            "point 2 should have multiplicity 2",
        ),
        (
            "/solutions/3/real",
            json!(true),
            "`real` should be false for point 4",
        ),
        (
            "/solutions",
            json!([first]),
            "a point is missing: there are 5",
        ),
        (
            "/solutions",
            json!([first, first]),
            "a part of the intersection is listed more than once",
        ),
    ] {
        assert_eq!(with(place, value.clone()), fault, "{place}: {value}");
    }
}

#[test]
fn close_tiny_huge_and_nearly_real_points_are_told_apart() {
    for text in [
        "x^9 - 2*(10^5*x - 1)^2",
        "(x - 1)^2 + 10^(-80), y^2 - 2",
        "10^200*x^2 - 2, y^3 - 10^300*x",
        "x^2 - 2, y - x, y^2 > 2 - 10^(-90)",
    ] {
        for real in [false, true] {
            let (system, answer) = solved(text, real, 3);
            assert_eq!(judge(&system, &answer), Ok(()), "{text}");
        }
    }
}

#[test]
fn a_common_curve_cannot_be_said_to_have_no_arcs() {
    let (system, mut answer) = solved("x*y, x*(x - 1)", false, 3);
    answer["real_curve"] = json!({"arcs": false, "isolated_points": []});
    let claim = Claim::from_json(&answer.to_string(), Default::default()).unwrap();
    assert!(mptd::verify(&system, &claim, &Options::new()).is_err());
}

#[test]
fn what_cannot_be_decided_is_refused() {
    for (text, real) in [("x^2 + y^2", true), ("(x - I)*(x^2 - 2)", false)] {
        let system = System::read_all(&Reader::new(), &[text]).unwrap();
        let answer = mptd::solve(&system, &SolveOptions::new().real_only(real)).unwrap();
        let refusal = mptd::verify(&system, &Claim::from(&answer), &Options::new());
        assert!(matches!(refusal, Err(Error::Unsupported { .. })), "{text}");
    }
}
