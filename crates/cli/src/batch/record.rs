//! From one line of a batch to its answer or its error.

use std::panic::{self, AssertUnwindSafe};
use std::time::Instant;

use mptd::{Control, Limit, Limits, Options, ParseError, Reader, System};
use serde::Deserialize;
use serde_json::value::RawValue;

use super::subprocess;
use crate::args::{self, Common, Input};
use crate::failure::Failure;

/// One line of input. Other keys are passed over.
#[derive(Default, Deserialize)]
struct Request<'a> {
    #[serde(alias = "curve")]
    f: Option<String>,
    g: Option<String>,
    polynomials: Option<Vec<String>>,
    critical: Option<String>,
    #[serde(alias = "text")]
    system: Option<String>,
    #[serde(alias = "variables")]
    vars: Option<Variables>,
    parameters: Option<Variables>,
    #[serde(borrow)]
    id: Option<&'a RawValue>,
}

#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "\"vars\" and \"parameters\" must be lists of names"
)]
enum Variables {
    List(Vec<String>),
    Text(String),
}

impl Variables {
    fn names(self) -> Vec<String> {
        match self {
            Self::List(names) => names,
            Self::Text(list) => args::variables(&list).into_iter().map(Into::into).collect(),
        }
    }
}

/// The `id` of a line that is otherwise malformed.
#[derive(Deserialize)]
struct Label<'a> {
    #[serde(borrow)]
    id: &'a RawValue,
}

/// All that it takes to answer a line.
pub struct Desk<'a, J> {
    input: &'a Input,
    common: &'a Common,
    limits: Limits,
    reader: Reader,
    job: J,
}

impl<'d, J: Fn(&System, Options) -> Result<String, Failure>> Desk<'d, J> {
    pub fn new(input: &'d Input, common: &'d Common, job: J) -> Self {
        Self {
            input,
            common,
            limits: common.limits(),
            reader: input.reader(common),
            job,
        }
    }

    /// The answer or the error for a line, with its `id` and any notes, and its exit status. A large
    /// system goes to another process if it `may_leave`.
    pub fn record(&self, line: &[u8], number: u64, may_leave: bool) -> (String, u8) {
        let (mut id, mut notes, mut finished) = (None, Vec::new(), None);
        let answer = || {
            let request = self.request(line)?;
            id = request.id;
            let mut control = Control::new();
            if let Some(timeout) = self.common.timeout {
                control = control.deadline(Instant::now() + timeout);
            }
            let system = control.run(|| self.system(request))??;
            notes = system.notes().to_vec();
            if may_leave
                && subprocess::is_large(&system)
                && let Some(outcome) = subprocess::run(line, number)
            {
                finished = Some(outcome?);
                return Ok(String::new());
            }
            (self.job)(&system, Options::new().limits(self.limits).control(control))
        };
        let outcome = panic::catch_unwind(AssertUnwindSafe(answer))
            .unwrap_or_else(|_| Err(Failure::limit("mptd failed on this line, which is a bug")));
        if let Some(finished) = finished {
            return finished;
        }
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
            _ => serde_json::from_slice(line).map(|list| Request {
                polynomials: Some(list),
                ..Request::default()
            }),
        };
        request.map_err(|error| {
            Failure::input(format_args!(
                r#"expected {{"f": "...", "g": "..."}}: {error}"#
            ))
        })
    }

    fn system(&self, request: Request) -> Result<System, Failure> {
        let mut reader = self.reader.clone();
        if let Some(variables) = request.vars {
            reader = reader.variables(variables.names());
        }
        if let Some(parameters) = request.parameters {
            reader = reader.parameters(parameters.names());
        }
        let Request {
            f,
            g,
            polynomials,
            system,
            critical,
            ..
        } = request;
        let (texts, critical) = match (f, g, polynomials, system, critical) {
            (Some(f), Some(g), None, None, None) => (vec![f, g], false),
            (None, None, Some(list), None, None) => (list, false),
            (None, None, None, Some(text), None) => (vec![text], false),
            (Some(curve), None, None, None, None) if self.input.curve => (vec![curve], false),
            (None, None, None, None, Some(curve)) => (vec![curve], true),
            _ => {
                let keys = r#""f" and "g", or "polynomials", "system" or "critical""#;
                return Err(Failure::input(format_args!("a line needs either {keys}")));
            }
        };
        let texts: Vec<_> = texts.iter().map(String::as_str).collect();
        Ok(self.input.system(&reader, &texts, critical)?)
    }
}
