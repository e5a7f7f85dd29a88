//! `--batch`.

use std::io::{BufRead, BufReader, Write};

use serde_json::{Value, json};

use crate::run::{ENDLESS, command, mptd};

fn records(out: &str) -> Vec<Value> {
    out.lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

#[test]
fn answers_keep_the_order_of_the_lines() {
    // x^n = y^2, y = 0 has one point, of multiplicity n. A slow line comes first.
    let power = |i: usize| 1 + i % 17;
    let slow = json!({"f": "(x + y + 1)^14 + x", "g": "(x - 2y)^13 - y + 1"}).to_string();
    let line = |i| json!({"id": i, "f": format!("x^{} - y^2", power(i)), "g": "y"}).to_string();
    let input = [slow]
        .into_iter()
        .chain((0..2000).map(line))
        .collect::<Vec<_>>()
        .join("\n");
    let out = mptd(&["decompose", "--batch", "--threads", "4"], &input).answer();
    assert_eq!(records(&out).len(), 2001);
    for (i, record) in records(&out)[1..].iter().enumerate() {
        assert!(record["id"] == i && record["count"]["with_multiplicity"] == power(i));
    }
    assert_eq!(
        mptd(&["decompose", "--batch", "-", "--threads", "1"], &input).answer(),
        out
    );
}

#[test]
fn a_bad_line_gives_a_record_and_the_rest_go_on() {
    let long = json!({"f": "x+".repeat(500) + "x", "g": "y"}).to_string();
    let lines = [
        "\u{feff}[\"x - 1\", \"y\"]",
        "not json",
        "",
        r#"{"id": "a", "f": "x/0", "g": "y"}"#,
        r#"{"id": ["b"], "f": 5}"#,
        r#"{"f": "x"}"#,
        r#"{"f": "9^999999999999", "g": "y"}"#,
        &long,
        r#"{"system": "s^2 = t, t = 0", "vars": "t,s", "other": 1}"#,
        r#"{"critical": "y^2 - x2"}"#,
    ];
    let outcome = mptd(
        &["decompose", "--batch", "--max-input-size", "500"],
        lines.join("\r\n"),
    );
    assert_eq!(
        (outcome.status, outcome.err.as_str()),
        (2, "error: 6 of 9 lines failed\n")
    );
    let records = records(&outcome.out);
    let failures = records[1..7]
        .iter()
        .map(|r| json!([r["line"], r["status"], r["id"]]));
    let expected = json!([
        [2, 2, null],
        [4, 2, "a"],
        [5, 2, ["b"]],
        [6, 2, null],
        [7, 3, null],
        [8, 3, null]
    ]);
    assert_eq!(failures.collect::<Value>(), expected);
    assert!(records[2]["error"].as_str().unwrap().contains("zero"));
    assert_eq!(
        records[0]["components"][0]["polynomials"],
        json!(["x - 1", "y"])
    );
    assert_eq!(
        records[7]["components"][0],
        json!({"multiplicity": 2, "polynomials": ["t", "s"]})
    );
    assert!(records[8]["notes"][0].as_str().unwrap().contains("x2"));
}

#[test]
fn each_answer_comes_before_the_next_line_is_sent() {
    let mut child = command(&["solve", "--batch", "--threads", "2"])
        .spawn()
        .unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for root in 1..4 {
        writeln!(child.stdin.as_mut().unwrap(), r#"["x - {root}", "y"]"#).unwrap();
        let answer = &records(&answers.next().unwrap().unwrap())[0];
        assert_eq!(
            answer["solutions"][0]["point"][0]["exact"],
            root.to_string()
        );
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_timeout_holds_for_each_line() {
    let input = format!("{}\n[\"x\", \"y\"]", json!({"system": ENDLESS}));
    let args = [
        "decompose",
        "--batch",
        "--engine",
        "prs",
        "--timeout",
        "1",
        "--threads",
        "1",
    ];
    let outcome = mptd(&args, input);
    let records = records(&outcome.out);
    assert!(
        outcome.status == 3 && records[0]["status"] == 3,
        "{outcome:?}"
    );
    assert_eq!(records[1]["count"]["distinct"], 1);
}

#[test]
fn an_array_and_utf_16_give_the_answers_of_lines() {
    let items = [
        json!({"id": "𝛼 ]\"}", "f": "α² − 2", "g": "y"}),
        json!(["x^2", "x*y", "y^2"]),
        json!({"id": {"a": [1]}, "system": "x - a\ny", "parameters": ["a"]}),
    ];
    let lines = items.each_ref().map(|item| format!("{item}\r\n")).concat();
    let expected = records(&mptd(&["decompose", "--batch"], &lines).answer());
    assert!(expected.len() == 3 && expected[1]["count"]["with_multiplicity"] == 3);
    for text in [
        lines,
        json!(items).to_string(),
        format!("{:#}\n", json!(items)),
    ] {
        for text in [format!("\u{feff}{text}"), text] {
            let units = || text.encode_utf16();
            let little: Vec<_> = units().flat_map(u16::to_le_bytes).collect();
            let big = units().flat_map(u16::to_be_bytes).collect();
            for bytes in [little, big, text.bytes().collect()] {
                let out = mptd(&["decompose", "--batch"], bytes).answer();
                assert_eq!(records(&out), expected);
            }
        }
    }
    assert_eq!(mptd(&["decompose", "--batch"], "[ ]").answer(), "");
}

#[test]
fn a_broken_array_loses_only_its_broken_items() {
    let input = "[\n{\"f\": \"x,\n7,\n[\"x\", \"y\"],\n";
    let outcome = mptd(&["decompose", "--batch"], input);
    let lines = records(&outcome.out).into_iter().map(|r| r["line"].clone());
    assert_eq!(lines.collect::<Value>(), json!([2, 3, null, 5]));
    assert_eq!(outcome.status, 2);
}

#[test]
fn a_line_that_passes_every_size_does_not_hold_up_the_rest() {
    let input =
        "[\"x^100000-y\", \"y^700-x-1\"]\n{\"f\": \"x^3000 - 2\", \"g\": \"y^9\", \"id\": 1}";
    let args = [
        "decompose",
        "--batch",
        "--max-memory",
        "200G",
        "--timeout",
        "5",
    ];
    let outcome = mptd(&args, input);
    let records = records(&outcome.out);
    assert!(
        outcome.status == 3 && records[0]["status"] == 3,
        "{outcome:?}"
    );
    assert!(records[1]["count"]["with_multiplicity"] == 27000 && records[1]["id"] == 1);
}

#[test]
#[cfg(target_os = "linux")]
fn a_line_whose_process_is_killed_does_not_end_the_batch() {
    // Each process may use two seconds of processor time.
    let lines = format!("{}\n[\"x\", \"y\"]", json!({"system": ENDLESS}));
    let script = format!("ulimit -t 2; echo '{lines}' | \"$0\" decompose --batch --engine prs");
    let output = crate::run::shell(&script).output().unwrap();
    let records = records(&String::from_utf8(output.stdout).unwrap());
    assert!(records[0]["error"].as_str().unwrap().contains("signal"));
    assert_eq!(records[1]["count"]["distinct"], 1);
    assert_eq!(output.status.code(), Some(3));
}
