//! Saved answers of every kind pass, and fail when any one of their values is changed.

use mptd::{Claim, Format, Limits, Options, Reader, System};
use serde_json::{Value, json};

/// Each text follows its options: `positive`, `projective`, `signed`, and parameters between bars.
const SYSTEMS: [&str; 26] = [
    ": 2y^4 - 3xy^2 + x^2 - 2x^3 + x^4, 8y^3 - 6xy",
    ": x*y - y, x^2 - x",
    ": x^2, x*y, y^2",
    ": (t - 1)^2*(t^2 - 2)",
    ": x*y*(x - y - 1), x*y*(x + y), x != 0",
    ": x^2 + y^2 = 2, x = sqrt(2)",
    ": x^2 + y^2 + z^3 - 1, x*z^2 - z*y + 1",
    "signed: y^3 + x, x^2*y^2 + 1",
    "positive: y - x^2, y",
    "positive: x*z - y^2, x^3 - y*z",
    "projective: x^2 + y^2 - 1, x^3 + x*y^2 - 4",
    "projective: y*z - x^2, x*z",
    "projective: (x + y)*(y - x^2), (x + y)*(x - sqrt(2))",
    "projective: x*y - 1, x*y^2 - y, x*y + x - 3",
    ": x^2 + y + z = 1, x + y^2 + z = 1, x + y + z^2 = 1",
    ": x^2, y^2, z^2, x*y, x*z*(z - 1), y*z*(x - 2) = 0",
    ": x^3 - x^2, y^2 - x - 1, (z - y)/(x - 1) = 0",
    ": x^2 + y^2 = 2, x = sqrt(2), z^2 = I*x",
    "positive: (x + y - z)*(x^2 - 2), (x + y - z)*(y - 1), (x + y - z)*z^2, x != 3",
    ": 2*x*(w + 1), 2*y*(w - 1), 2*z*(w - 1), x^2 + y^2 + z^2 - 1 = 0",
    ": x^2*(z - 1), x*y*(z - 1), y^2*(z - 1), x^2*(y - 2), y^2*(x - 3), x*y*(x - 3), z != 5",
    ": (x - sqrt(2)*y)*z, (x - sqrt(2)*y)*(y - 1), z*(z - x^2) = 0",
    "|a b|: a*x + y + z = 1, x = b*y, (z - x)^2 = 0",
    "|a|: x^2 = a*sqrt(2), y = a*x, z^2 = y",
    "|a|: x*(y - a), x*z, z*(x - a) = 0",
    "|a|: x^2 - a, (y - x/a)^2",
];

pub fn saved(text: &str) -> (System, Value) {
    let (flags, text) = text.split_once(": ").unwrap();
    let parameters = flags.split('|').nth(1).unwrap_or_default();
    let reader = Reader::new().parameters(parameters.split_whitespace());
    let mut system = System::read_all(&reader, &[text]).unwrap();
    if flags.contains("projective") {
        system = system.projective().unwrap();
    }
    let options = Options::new().positive(flags.contains("positive"));
    let json = match flags.contains("signed") {
        true => (mptd::ledger(&system, &options)
            .unwrap()
            .display(Format::Json))
        .to_string(),
        false => (mptd::decompose(&system, &options)
            .unwrap()
            .display(Format::Json))
        .to_string(),
    };
    (system, serde_json::from_str(&json).unwrap())
}

/// The verdict in words, or the refusal of the file.
pub fn judge(system: &System, answer: &Value) -> Result<(), String> {
    let claim = Claim::from_json(&answer.to_string(), Limits::new()).map_err(|e| e.to_string())?;
    let verdict = mptd::verify(system, &claim, &Options::new()).unwrap();
    verdict
        .fault()
        .map_or(Ok(()), |fault| Err(fault.to_string()))
}

/// Each way to change one number, text or truth value, or to drop or repeat one item of a list.
fn mutations(value: &Value) -> Vec<Value> {
    match value {
        Value::Null => Vec::new(),
        Value::Bool(truth) => vec![json!(!truth)],
        Value::Number(n) => Vec::from([-1, 1].map(|step| json!(n.as_i64().unwrap() + step))),
        Value::String(text) if let Ok(n) = text.parse::<f64>() => {
            vec![json!((n + 1.0).to_string())]
        }
        Value::String(text) => vec![json!(format!("{text} + 7"))],
        Value::Array(items) => (items.iter().enumerate())
            .flat_map(|(i, item)| {
                let changed = mutations(item).into_iter().map(|new| vec![new]);
                let replacements = changed.chain([vec![], vec![item.clone(); 2]]);
                replacements.map(move |new| json!([&items[..i], &new, &items[i + 1..]].concat()))
            })
            .collect(),
        Value::Object(map) => (map.iter())
            // With one of these changed, an answer may well stay right.
            .filter(|(key, _)| {
                ![
                    "schema",
                    "constants",
                    "positive",
                    "proof",
                    "radius",
                    "real_only",
                ]
                .contains(&key.as_str())
            })
            .flat_map(|(key, item)| {
                mutations(item).into_iter().map(move |new| {
                    let mut changed = value.clone();
                    changed[key] = new;
                    changed
                })
            })
            .collect(),
    }
}

pub fn passes_and_no_mutation_does(system: &System, answer: &Value) {
    assert_eq!(judge(system, answer), Ok(()), "{answer}");
    let changed = mutations(answer);
    assert!(changed.len() > 3);
    for changed in changed {
        assert!(judge(system, &changed).is_err(), "{system}\n{changed}");
    }
}

#[test]
fn every_value_of_every_kind_of_answer_is_checked() {
    for (system, answer) in SYSTEMS.map(saved) {
        passes_and_no_mutation_does(&system, &answer);
    }
}

/// Products of small polynomials have fat points and components of several dimensions.
#[test]
fn our_answers_to_random_systems_pass_and_need_each_component() {
    for seed in poly_core::internal::seeds(24) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let symbols = [
            "1",
            "1",
            "x",
            "y",
            "z",
            if seed % 3 == 0 { "a" } else { "x*y" },
        ];
        let mut small = || {
            let [u, v] = [(); 2].map(|()| rng.choice(symbols).unwrap());
            format!("({u} - {}*{v})", rng.i32(2..5))
        };
        let [f, g, h] = ["x", "y", "z"].map(|x| format!("{}*({x} - {})", small(), small()));
        let parameters = if seed % 3 == 0 { "|a|" } else { "" };
        let (system, answer) = saved(&format!("{parameters}: {f} = 0, {g} = 0, {h} = 0"));
        assert_eq!(judge(&system, &answer), Ok(()), "seed {seed}");
        for i in 0..answer["components"].as_array().unwrap().len() {
            let mut fewer = answer.clone();
            fewer["components"].as_array_mut().unwrap().remove(i);
            fewer["count"] = Value::Null;
            assert!(judge(&system, &fewer).is_err(), "seed {seed}");
        }
    }
}

#[test]
fn saved_exceptions_are_checked() {
    for text in [
        "|a|: a*x + y = 1, x + a*y = 1",
        "|a b|: x^2 = a, (b - 1)*y = x, z = y/a",
    ] {
        let (system, _) = saved(text);
        let answer = mptd::decompose(&system, &Options::new().exceptions(true)).unwrap();
        let answer = serde_json::to_value(&answer).unwrap();
        assert_eq!(judge(&system, &answer), Ok(()), "{text}");
        for i in 0..2 {
            let mut fewer = answer.clone();
            fewer["exceptions"].as_array_mut().unwrap().remove(i);
            assert!(
                judge(&system, &fewer)
                    .unwrap_err()
                    .contains("exception is missing")
            );
        }
    }
}

#[test]
fn a_key_that_is_added_or_missing_is_checked() {
    let refusal = |text: &str, change: &dyn Fn(&mut Value)| {
        let (system, mut answer) = saved(text);
        change(&mut answer);
        judge(&system, &answer).err().unwrap_or_default()
    };
    let degree = |n: u64| move |answer: &mut Value| answer["components"][0]["degree"] = json!(n);
    assert_eq!(refusal(": x^2 - 2, y", &degree(2)), "");
    assert_eq!(
        refusal(": x^2 - 2, y", &degree(7)),
        "component 1 should have degree 2"
    );
    assert_eq!(
        refusal(": y, x*y, x != 0", &|a| drop(
            a.as_object_mut().unwrap().remove("conditional")
        )),
        "`conditional` should be true"
    );
    assert_eq!(
        refusal(": y, x*y", &|a| a["conditional"] = json!(true)),
        "`conditional` should be false"
    );
    let degrees = |pair: [u64; 2]| move |answer: &mut Value| answer["degrees"] = json!(pair);
    assert_eq!(refusal("projective: y - x^4, x", &degrees([1, 4])), "");
    assert!(refusal("projective: y - x^4, x", &degrees([2, 2])).contains("1 and 4"));
    assert!(refusal("projective: x, y, x + y", &degrees([1, 1])).contains("only two curves"));
    assert!(refusal(": x, y", &degrees([1, 1])).contains("at infinity"));
}

#[test]
fn an_answer_may_divide_by_a_constant_unless_it_is_zero() {
    let (system, mut answer) = saved(": x - sqrt(2), y");
    answer["components"][0]["polynomials"][1] = json!("y/(sqrt(8) - sqrt(2))");
    assert_eq!(judge(&system, &answer), Ok(()));
    answer["components"][0]["polynomials"][1] = json!("y/(sqrt(8) - 2*sqrt(2))");
    assert!(judge(&system, &answer).unwrap_err().contains("zero"));
}
