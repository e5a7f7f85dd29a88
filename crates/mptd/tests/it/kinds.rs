//! Systems beyond two rational polynomials, and their saved answers in saved/kinds.jsonl.

use mptd::{Claim, Decomposition, Error, Options, Reader, System};

/// The text may start with options: `positive`, `projective`, and parameters between bars.
fn read(text: &str) -> Result<(System, Options), Error> {
    let (options, text) = text.split_once(": ").unwrap_or(("", text));
    let parameters = options.split('|').nth(1).unwrap_or_default();
    let reader = Reader::new().parameters(parameters.split_whitespace());
    let mut system = System::read_all(&reader, &[text])?;
    if options.contains("projective") {
        system = system.projective()?;
    }
    Ok((
        system,
        Options::new().positive(options.contains("positive")),
    ))
}

fn answer(text: &str) -> Result<Decomposition, Error> {
    let (system, options) = read(text)?;
    mptd::decompose(&system, &options)
}

/// Each answer can be seen by hand.
const KINDS: [(&str, &str); 12] = [
    (
        "x^2, x*y, y^2",
        "1 solution, 3 with multiplicity (x < y)\n3 × [x, y]",
    ),
    (
        "x^2 + y^2 - 1",
        "infinitely many solutions: the curve y^2 + x^2 - 1 = 0 (x < y)",
    ),
    (
        "(t - 1)^2*(t^2 - 2)",
        "3 solutions, 4 with multiplicity (t)\n2 × [t - 1]\n1 × [t^2 - 2]",
    ),
    (
        "(y - x^2)/x, y - x",
        "1 solution, 1 with multiplicity (x < y)\n1 × [x - 1, y - 1]",
    ),
    (
        "x*y*(x - y), x*y, x != 0",
        "infinitely many solutions: the curve y = 0, where the conditions hold (x < y)",
    ),
    (
        "x^2 + y^2 = 2, x = sqrt(2)",
        "1 solution, 2 with multiplicity (x < y)\n2 × [x - sqrt(2), y]",
    ),
    (
        "x = sqrt(8)/sqrt(2), y^2 = x",
        "2 solutions, 2 with multiplicity (x < y)\n1 × [x - 2, y^2 - 2]",
    ),
    (
        "projective: x^2 + y^2 - 1, x^2 + y^2 - 4",
        "no affine solutions (x < y)\n2 points [x : y : 0] at infinity, 4 with multiplicity\n\
         2 × [y^2 + x^2]\n0 affine + 4 at infinity = 4, Bezout's bound for degrees 2 and 2",
    ),
    (
        "projective: y*z - x^2, x*z",
        "1 affine solution, 1 with multiplicity (x < y)\n1 × [x, y]\n\
         1 point [x : y : 0] at infinity, 3 with multiplicity\n\
         3 × [x]\n1 affine + 3 at infinity = 4, Bezout's bound for degrees 2 and 2",
    ),
    (
        "positive: x*z - y^2, x^3 - y*z",
        "2 components (x < y < z)\n1 × [y^3 - x^4, x*z - y^2]   degree 5\n1 × [x, y]   degree 1",
    ),
    (
        "positive: y - x^2, y",
        "1 solution, 2 with multiplicity (x < y)\n2 × [x, y]   degree 1",
    ),
    (
        "|a|: x^2 - a, (y - x/a)^2",
        "2 solutions, 4 with multiplicity, for generic a (x < y)\n2 × [x^2 - a, a*y - x]",
    ),
];

#[test]
fn each_kind_has_its_answer_and_verify_accepts_it() {
    for (text, expected) in KINDS {
        let (system, options) = read(text).unwrap();
        let answer = mptd::decompose(&system, &options).unwrap();
        assert_eq!(answer.to_string(), expected, "{text}");
        let verdict = mptd::verify(&system, &Claim::from(&answer), &options).unwrap();
        assert!(verdict.is_correct(), "{text}: {verdict}");
    }
}

#[test]
#[cfg(feature = "serde")]
fn saved_answers_of_each_kind_keep_opening() {
    use serde_json::Value;

    let saved: Vec<_> = include_str!("saved/kinds.jsonl").lines().collect();
    assert_eq!(saved.len(), KINDS.len());
    for (json, (text, expected)) in saved.into_iter().zip(KINDS) {
        let opened: Decomposition = serde_json::from_str(json).unwrap();
        assert_eq!(opened.to_string(), expected);
        assert_eq!(opened.display(mptd::Format::Json).to_string(), json);
        let value: Value = serde_json::from_str(json).unwrap();
        assert_eq!(serde_json::to_value(&opened).unwrap(), value);
        let (system, options) = read(text).unwrap();
        let claim = Claim::from_json(json, mptd::Limits::new()).unwrap();
        assert!(
            mptd::verify(&system, &claim, &options)
                .unwrap()
                .is_correct(),
            "{text}"
        );
    }
}

#[test]
#[cfg(feature = "serde")]
fn a_format_without_names_carries_each_kind() {
    for (text, _) in KINDS {
        let answer = answer(text).unwrap();
        let bytes = postcard::to_allocvec(&answer).unwrap();
        assert_eq!(postcard::from_bytes(&bytes), Ok(answer));
    }
}

#[test]
fn what_is_not_built_is_named() {
    for (text, words) in [
        ("x^2 - y, x - y, x > 0", "inequality"),
        ("projective: x - z^2, y", "homogeneous"),
        ("projective: x*z, y*z", "the whole line at infinity"),
        ("x - x, y - y, 0", "all the polynomials are zero"),
    ] {
        let message = answer(text).unwrap_err().to_string();
        assert!(message.contains(words), "{text}: {message}");
    }
    let (system, options) = read("x^2, x*y, y^2").unwrap();
    assert!(matches!(
        mptd::ledger(&system, &options),
        Err(Error::Unsupported { .. })
    ));
    assert!(matches!(
        mptd::explain(&system, &options),
        Err(Error::Unsupported { .. })
    ));
}

#[test]
fn the_symbols_that_a_call_leaves_out_are_parameters() {
    let (system, _) = read("solve([x**2 - a, y - b*x], [x, y])").unwrap();
    assert_eq!(system.parameters(), ["a", "b"]);
    assert!(system.notes().concat().contains("a,b are parameters"));
}

#[test]
fn the_strict_constructors_still_give_two_polynomials() {
    for text in [
        "x, y, x + y",
        "x",
        "x, y - 2, x != 1",
        "1/x, y",
        "x - sqrt(2), y",
    ] {
        assert!(
            text.parse::<System>().is_err() && read(text).is_ok(),
            "{text}"
        );
    }
}
