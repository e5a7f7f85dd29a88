//! From one line of a batch to its answer or its error.

use std::time::Instant;

use mptd::{Control, Limit, Options, ParseError, System};
use serde::Deserialize;
use serde_json::value::RawValue;

use super::Batch;
use crate::args;
use crate::failure::Failure;

/// One line of input. Other keys are passed over.
#[derive(Deserialize)]
struct Request<'a> {
    f: Option<String>,
    g: Option<String>,
    polynomials: Option<[String; 2]>,
    critical: Option<String>,
    #[serde(alias = "text")]
    system: Option<String>,
    #[serde(alias = "variables")]
    vars: Option<Variables>,
    #[serde(borrow)]
    id: Option<&'a RawValue>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "\"vars\" must be a list of names")]
enum Variables {
    List(Vec<String>),
    Text(String),
}

/// The `id` of a line that is otherwise malformed.
#[derive(Deserialize)]
struct Label<'a> {
    #[serde(borrow)]
    id: &'a RawValue,
}

impl<J: Fn(&System, Options) -> Result<String, Failure>> Batch<'_, J> {
    /// The answer or the error for a line, with its `id` and any notes, and its exit status.
    pub(super) fn record(&self, line: &[u8], number: u64) -> (String, u8) {
        let (mut id, mut notes) = (None, Vec::new());
        let outcome = self.request(line).and_then(|request| {
            id = request.id;
            let mut control = Control::new();
            if let Some(timeout) = self.common.timeout {
                control = control.deadline(Instant::now() + timeout);
            }
            let system = control.run(|| self.system(request))??;
            notes = system.notes().to_vec();
            (self.job)(&system, Options::new().limits(self.limits).control(control))
        });
        let (mut record, status) = match outcome {
            Ok(answer) => (answer, 0),
            Err(Failure {
                status, message, ..
            }) => {
                id = id.or_else(|| Some(serde_json::from_slice::<Label>(line).ok()?.id));
                let error = serde_json::Value::from(message);
                let record = format!(
                    r#"{{"schema": 1, "line": {number}, "status": {status}, "error": {error}}}"#
                );
                (record, status)
            }
        };
        let notes = (!notes.is_empty()).then(|| serde_json::Value::from(notes).to_string());
        for (key, value) in [("id", id.map(RawValue::get)), ("notes", notes.as_deref())] {
            if let Some(value) = value {
                record.pop();
                record.extend([", \"", key, "\": ", value, "}"]);
            }
        }
        (record, status)
    }

    fn request<'a>(&self, line: &'a [u8]) -> Result<Request<'a>, Failure> {
        self.limits
            .check(Limit::InputSize, line.len() as u64)
            .map_err(ParseError::from)?;
        let request = match line.trim_ascii_start().first() {
            Some(b'{') => serde_json::from_slice(line),
            _ => serde_json::from_slice(line).map(|pair| Request {
                polynomials: Some(pair),
                f: None,
                g: None,
                critical: None,
                system: None,
                vars: None,
                id: None,
            }),
        };
        request.map_err(|error| {
            Failure::input(format_args!(
                r#"expected {{"f": "...", "g": "..."}}: {error}"#
            ))
        })
    }

    fn system(&self, request: Request) -> Result<System, Failure> {
        let reader = match request.vars {
            None => self.reader.clone(),
            Some(Variables::List(names)) => self.reader.clone().variables(names),
            Some(Variables::Text(list)) => self.reader.clone().variables(args::variables(&list)),
        };
        Ok(
            match (
                request.f,
                request.g,
                request.polynomials,
                request.critical,
                request.system,
            ) {
                (Some(f), Some(g), None, None, None) | (None, None, Some([f, g]), None, None) => {
                    System::read_pair(&reader, &f, &g)?
                }
                (None, None, None, Some(curve), None) => System::read_critical(&reader, &curve)?,
                (None, None, None, None, Some(text)) => System::read(&reader, &text)?,
                _ => {
                    let message = r#"a line needs either "f" and "g", or "polynomials", "system" or "critical""#;
                    return Err(Failure::input(message));
                }
            },
        )
    }
}
