//! What holds of the readers for any bytes at all. The fuzz targets share this file.

use mptd::{Claim, Decomposition, Format, Ledger, Limit, Limits, ParseError, Reader, System};

/// Small, so that each input is quick.
fn limits() -> Limits {
    Limits::new()
        .with(Limit::Degree, 500)
        .with(Limit::CoefficientBits, 5000)
        .with(Limit::Memory, 1 << 20)
}

/// A refusal points into the text, and a system reads back from its print. True if one was read.
pub fn system(bytes: &[u8]) -> bool {
    let Ok(text) = mptd::decode(bytes) else {
        return false;
    };
    let free = Reader::new().limits(limits());
    let fixed = free.clone().variables(["x", "y"]);
    let (f, g) = text.split_at(text.floor_char_boundary(text.len() / 2));
    let outcomes = [
        System::read(&free, &text),
        System::read(&fixed, &text),
        System::read_critical(&free, &text),
        System::read_pair(&free, f, g),
    ];
    for outcome in &outcomes {
        match outcome {
            Ok(system) => {
                let names = system.variables();
                let [f, g] = [system.f(), system.g()].map(|poly| poly.display(names).to_string());
                let again = System::read_pair(&Reader::new().variables(names), &f, &g);
                assert_eq!(again.as_ref(), Ok(system), "{text:?}");
            }
            Err(error) => refusal(error, text.len()),
        }
    }
    problem(&free, &[f, g]);
    problem(&fixed.parameters(["a"]), &[&text]);
    problem(&free, &[&text]) | outcomes[0].is_ok()
}

/// A refusal points into the text and is safe to print.
fn refusal(error: &ParseError, length: usize) {
    let (line, column) = error.position().unwrap_or((1, 1));
    assert!(line + column <= length + 3, "{error}");
    assert!(
        !format!("{error:#}").contains(|c: char| c.is_control() && c != '\n'),
        "{error}"
    );
}

/// The equations of a problem read back from their print, radicals and all. True if one was read.
fn problem(reader: &Reader, texts: &[&str]) -> bool {
    let problem = match reader.read_problem(texts) {
        Ok(problem) => problem,
        Err(error) => {
            refusal(&error, texts.concat().len());
            return false;
        }
    };
    assert!(
        !problem.notes.concat().contains(char::is_control),
        "{texts:?}"
    );
    let spellings = problem.radicals.iter().map(|radical| &radical.spelling);
    let names: Vec<_> = spellings.clone().chain(&problem.variables).collect();
    let equations = problem
        .equations
        .iter()
        .map(|f| f.display(&names).to_string());
    let printed: Vec<_> = equations
        .chain(spellings.map(|radical| format!("{radical} != 0")))
        .collect();
    let printed: Vec<_> = printed.iter().map(String::as_str).collect();
    let again = Reader::new()
        .variables(&problem.variables)
        .read_problem(&printed)
        .unwrap();
    assert_eq!(
        (again.equations, again.radicals),
        (problem.equations, problem.radicals),
        "{texts:?}"
    );
    true
}

/// An answer that is read is written alike with and without serde, and reads back. True if one was
/// read.
pub fn answer(bytes: &[u8]) -> bool {
    let text = String::from_utf8_lossy(bytes);
    // Only this reader takes limits, so it goes first.
    if let Err(error) = Claim::from_json(&text, limits()) {
        assert!(!format!("{error:#}").is_empty());
        return false;
    }
    if let Ok(ledger) = serde_json::from_str::<Ledger>(&text) {
        let written = ledger.display(Format::Json).to_string();
        assert_eq!(
            serde_json::from_str(&written).ok(),
            serde_json::to_value(&ledger).ok()
        );
        assert_eq!(
            Claim::from_json(&written, Limits::new()),
            Ok(Claim::from(&ledger))
        );
    }
    if let Ok(answer) = serde_json::from_str::<Decomposition>(&text) {
        let written = answer.display(Format::Json).to_string();
        assert_eq!(serde_json::from_str(&written).ok(), Some(answer));
    }
    true
}
