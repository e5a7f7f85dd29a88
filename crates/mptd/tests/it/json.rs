//! Saved answers. The files under saved/ are in format 1, and must open in every later version.

use mptd::{Claim, Decomposition, Format, Ledger, Limit, Limits, Options, System};

const PLANE: &str = include_str!("saved/plane.json");
const SIGNED: &str = include_str!("saved/signed.json");
const SAVED: [(&str, &str); 4] = [
    (PLANE, "2y^4 - 3xy^2 + x^2 - 2x^3 + x^4, 8y^3 - 6xy"),
    (include_str!("saved/common-factor.json"), "xy - y, x^2 - x"),
    (SIGNED, "y^3 + x, x^2*y^2 + 1"),
    (
        include_str!("saved/space.json"),
        "x^2 + y^2 + z^3 - 1, xz^2 - zy + 1",
    ),
];

fn refusal(json: &str) -> String {
    Claim::from_json(json, Limits::new())
        .unwrap_err()
        .to_string()
}

#[test]
fn format_1_keeps_opening() {
    for (json, system) in SAVED {
        let claim = Claim::from_json(json, Limits::new()).unwrap();
        assert_eq!(serde_json::from_str::<Claim>(json).unwrap(), claim);
        let ledger: Ledger = serde_json::from_str(json).unwrap();
        for claim in [claim, Claim::from(&ledger)] {
            let verdict = mptd::verify(&system.parse().unwrap(), &claim, &Options::new());
            assert!(verdict.unwrap().is_correct(), "{system}");
        }
    }
}

#[test]
fn plane_answers_keep_their_bytes() {
    for (json, system) in &SAVED[..2] {
        let answer = mptd::decompose(&system.parse().unwrap(), &Options::new()).unwrap();
        assert_eq!(answer.display(Format::Json).to_string(), json.trim_end());
        assert_eq!(serde_json::from_str::<Decomposition>(json).unwrap(), answer);
    }
}

#[test]
fn serde_and_display_agree() {
    for text in [
        "α^2 - c[1], c[1]^3 - α/2",
        "1, x",
        "x*z - y, y*z - w",
        "e1*e2, e1^2",
    ] {
        let system: System = text.parse().unwrap();
        let answer = mptd::decompose(&system, &Options::new()).unwrap();
        let written = answer.display(Format::Json).to_string();
        let value = serde_json::to_value(&answer).unwrap();
        assert_eq!(
            serde_json::from_str::<serde_json::Value>(&written).unwrap(),
            value
        );
        assert_eq!(
            serde_json::from_value::<Decomposition>(value).unwrap(),
            answer
        );
        let ledger = mptd::ledger(&system, &Options::new()).unwrap();
        let json = serde_json::to_string(&ledger).unwrap();
        assert_eq!(serde_json::from_str::<Ledger>(&json).unwrap(), ledger);
    }
}

#[test]
fn an_unknown_schema_is_named() {
    let later = PLANE.replace("\"schema\": 1", "\"schema\": 4");
    assert!(refusal(&later).contains("unknown schema 4"));
    assert!(refusal(r#"{"components": 5, "schema": "next"}"#).contains("unknown schema \"next\""));
    let error = serde_json::from_str::<Decomposition>(&later).unwrap_err();
    assert!(error.to_string().contains("unknown schema 4"));
}

#[test]
fn a_malformed_answer_names_its_place() {
    assert!(refusal("{\n\"schema\": 1,").contains("line 2"));
    assert!(refusal(r#"{"schema": 1, "variables": ["x", "y"]}"#).contains("components"));
    assert!(
        refusal(&PLANE.replace("x - 1\",", "x - w\",")).contains("components[1].polynomials[0]")
    );
    assert!(refusal(&PLANE.replacen("\"y\"", "\"x\"", 1)).contains("listed twice"));
    let huge = Claim::from_json(&PLANE.replace("4*y^2", "(x+y+1)^100000"), Limits::new());
    assert_eq!(huge.unwrap_err().limit().unwrap().limit(), Limit::Memory);
}

#[test]
fn a_decomposition_is_not_signed_or_miscounted() {
    for json in [SIGNED, &PLANE.replace("\"distinct\": 6", "\"distinct\": 7")] {
        let error = serde_json::from_str::<Decomposition>(json).unwrap_err();
        assert!(error.to_string().contains("`count`"));
    }
    assert!(serde_json::from_str::<Ledger>(&PLANE.replace("x - 1\",", "y\",")).is_err());
}

#[test]
fn whole_numbers_may_have_a_point() {
    let read = |json: &str| Claim::from_json(json, Limits::new());
    assert_eq!(
        read(&PLANE.replace(": 1,", ": 1.0,").replace(": 6,", ": 6.0,")),
        read(PLANE)
    );
    assert!(refusal(&PLANE.replace(": 2,", ": 2.5,")).contains("line 1"));
}
