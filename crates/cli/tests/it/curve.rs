//! `curve`.

use serde_json::{Value, json};

use crate::run::mptd;

const NODE: &str = "y^2 = x^3 + x^2";

fn answer(args: &[&str]) -> Value {
    let args = [&["curve", "--format", "json", "--quiet"], args].concat();
    serde_json::from_str(&mptd(&args, "").answer()).unwrap()
}

#[test]
fn the_nodal_cubic_in_json() {
    let all = answer(&[NODE]);
    let node = json!([{"count": 1, "at_infinity": false, "polynomials": ["x", "y"], "multiplicity": 2,
        "milnor": 1, "tjurina": 1, "delta": 1, "branches": 2, "type": "A1"}]);
    assert_eq!(all["singular_points"], node);
    assert_eq!(
        [&all["degree"], &all["complex_components"], &all["genus"]],
        [3, 1, 0]
    );
    assert_eq!(
        all["real"]["edges"],
        json!([[0, 1], [0, 1], [1, null], [1, null]])
    );
    assert_eq!(all["real"]["vertices"][0]["point"][0]["exact"], "-1");
    assert_eq!(answer(&[NODE, "--engine", "prs"]), all);
    assert_eq!(answer(&["y^2*z - x^3 - x^2*z", "--projective"]), all);
}

#[test]
fn parts_come_alone() {
    let keys = ["singular_points", "genus", "real"];
    for (flag, wanted) in ["--singular", "--genus", "--topology"]
        .into_iter()
        .zip(keys)
    {
        let part = answer(&[NODE, flag]);
        assert_eq!(
            keys.map(|key| part.get(key).is_some()),
            keys.map(|key| key == wanted)
        );
    }
}

#[test]
fn repeated_factors_lines_and_classes() {
    let doubled = answer(&["(x^2 + y^2 - 1)^2*(x - 3)"]);
    let factors = json!([{"multiplicity": 2, "polynomial": "y^2 + x^2 - 1"}]);
    assert_eq!(
        (&doubled["repeated_factors"], &doubled["degree"]),
        (&factors, &json!(3))
    );
    assert_eq!(
        answer(&["x^2 - 2"])["real"]["edges"],
        json!([[null, null], [null, null]])
    );
    let classes = |args: &[&str]| answer(args)["singular_points"].as_array().unwrap().len();
    let nodes = "y*(y - (x^2 - 2)*(x^2 - 3))";
    assert_eq!([classes(&[nodes]), classes(&[nodes, "--factor"])], [2, 3]);
}

#[test]
fn latex_has_the_table() {
    let latex = mptd(&["curve", "(2*y + 1)^2 - x^3", "--format", "latex"], "").answer();
    assert!(
        latex.contains(r"1 & A_{2} & 2 & 2 & 2 & 1 & 1 & (0, -\tfrac{1}{2})"),
        "{latex}"
    );
}

#[test]
fn a_batch_goes_on_after_a_bad_line() {
    let lines =
        "{\"f\": \"x^4 + y^4 - 1\"}\n{\"f\": \"x\", \"g\": \"y\"}\n{\"f\": \"y\", \"id\": 7}\n";
    let out = mptd(&["curve", "--batch", "--genus"], lines).out;
    let records = Vec::from_iter(
        out.lines()
            .map(|l| serde_json::from_str::<Value>(l).unwrap()),
    );
    assert_eq!(
        [
            &records[0]["genus"],
            &records[1]["status"],
            &records[2]["id"]
        ],
        [3, 2, 7]
    );
}

#[test]
fn refusals() {
    let curve = |args: &[&str]| mptd(&[&["curve", "--quiet"], args].concat(), "");
    curve(&["7"]).refused(2, "no curve");
    curve(&["x", "y"]).refused(2, "one");
    curve(&["x + y + z"]).refused(2, "two variables");
    curve(&["y = 1/x"]).refused(2, "denominators");
    curve(&["y = sqrt(2)*x"]).refused(2, "sqrt(2)");
    curve(&[NODE, "--format", "csv"]).refused(2, "latex");
    curve(&[NODE, "--digits", "4000000000"]).refused(3, "memory");
    let large = "(x + 2y + 3)^150 + x^149*y - 7*(3x - y + 5)^149";
    curve(&[large, "--timeout", "100ms"]).refused(3, "timeout");
}
