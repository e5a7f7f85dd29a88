//! `--batch`: one system a line in, one answer a line out, in order and in constant memory.
//!
//! Each thread takes a line, answers it, and puts the answer in a window of lines in flight. Whoever
//! fills the first slot of the window writes all that is ready.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, IsTerminal, Read};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Instant;

use mptd::{Control, Format, Limit, Limits, Options, ParseError, Reader, System};
use serde::Deserialize;
use serde_json::value::RawValue;

use crate::args::{self, Common, Input};
use crate::failure::Failure;
use crate::output::Output;
use crate::workers::{STACK_BYTES, Workers};
use crate::{input, watch};

/// Lines in flight for each thread, and the bytes of answers that may wait behind a slow line.
const WINDOW_LINES: usize = 256;
const WINDOW_BYTES: usize = 16 << 20;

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

struct Lines {
    source: BufReader<Box<dyn Read + Send>>,
    /// Lines read, and those among them that were not blank.
    number: u64,
    taken: usize,
    ended: bool,
}

struct Window {
    output: Output,
    /// Answers from the first that is not yet written, which has this index.
    slots: VecDeque<Option<String>>,
    written: usize,
    waiting_bytes: usize,
    /// Threads that wait for room.
    sleepers: usize,
    failed: usize,
    status: u8,
    /// Why the batch cannot go on.
    fatal: Option<Failure>,
}

struct Batch<'a, J> {
    name: &'a str,
    common: &'a Common,
    limits: Limits,
    reader: Reader,
    job: J,
    lines: Mutex<Lines>,
    window: Mutex<Window>,
    room: Condvar,
    capacity: usize,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Answers each line with `job`, which gives one line of JSON. A timeout holds for each line.
pub fn run(
    input: &Input,
    common: &Common,
    job: impl Fn(&System, Options) -> Result<String, Failure> + Sync,
) -> Result<(), Failure> {
    Common::check_environment()?;
    if common.format.is_some_and(|format| format != Format::Json) {
        return Err(Failure::input("--batch writes JSON only").help("leave out --format"));
    }
    let (name, threads) = (input.first.as_deref().unwrap_or("-"), common.threads());
    let batch = Batch {
        name,
        common,
        limits: common.limits(),
        reader: common.reader(),
        job,
        lines: Mutex::new(Lines {
            source: BufReader::with_capacity(1 << 16, input::open(name)?.0),
            number: 0,
            taken: 0,
            ended: false,
        }),
        window: Mutex::new(Window {
            output: Output::open(common.output.as_deref())?,
            slots: VecDeque::new(),
            written: 0,
            waiting_bytes: 0,
            sleepers: 0,
            failed: 0,
            status: 0,
            fatal: None,
        }),
        room: Condvar::new(),
        capacity: WINDOW_LINES * threads,
    };
    let on_screen = io::stdout().is_terminal() && common.output.is_none()
        || name == "-" && io::stdin().is_terminal();
    if !common.quiet && !on_screen && io::stderr().is_terminal() {
        watch::show_bar();
    }
    thread::scope(|scope| {
        for _ in 1..threads {
            let _ = thread::Builder::new()
                .stack_size(STACK_BYTES)
                .spawn_scoped(scope, || batch.work());
        }
        batch.work();
    });
    watch::stand_down();
    let window = batch
        .window
        .into_inner()
        .unwrap_or_else(PoisonError::into_inner);
    window.fatal.map_or(Ok(()), Err)?;
    window.output.commit()?;
    if window.failed == 0 {
        return Ok(());
    }
    let mut failure = Failure::input(format_args!(
        "{} of {} lines failed",
        window.failed, window.written
    ));
    failure.status = window.status;
    Err(failure)
}

impl<J: Fn(&System, Options) -> Result<String, Failure>> Batch<'_, J> {
    fn work(&self) {
        // A pool of this thread alone: the other threads have lines of their own.
        let outcome = Workers::new(1).and_then(|_workers| {
            let mut line = Vec::new();
            while let Some((index, number)) = self.next(&mut line)? {
                let (record, status) = self.record(&line, number);
                self.deliver(index, record, status)?;
            }
            Ok(())
        });
        if let Err(failure) = outcome {
            // With nobody to read the answers, there is no waiting for lines that are under way.
            if failure.status == 0 {
                std::process::exit(0);
            }
            lock(&self.window).fatal.get_or_insert(failure);
            self.room.notify_all();
        }
    }

    /// Reads a line that is not blank, once there is room for its answer. Of a line that is too long,
    /// it keeps enough to show so.
    fn next(&self, line: &mut Vec<u8>) -> Result<Option<(usize, u64)>, Failure> {
        let mut lines = lock(&self.lines);
        let mut window = lock(&self.window);
        while window.fatal.is_none()
            && (lines.taken - window.written >= self.capacity
                || window.waiting_bytes > WINDOW_BYTES)
        {
            window.sleepers += 1;
            window = self
                .room
                .wait(window)
                .unwrap_or_else(PoisonError::into_inner);
            window.sleepers -= 1;
        }
        lines.ended |= window.fatal.is_some();
        drop(window);
        let unreadable = |error| input::unreadable(self.name, &error);
        let most = self.limits.get(Limit::InputSize) + 1;
        while !lines.ended {
            line.clear();
            let length = (&mut lines.source)
                .take(most)
                .read_until(b'\n', line)
                .map_err(unreadable)?;
            if line.pop_if(|last| *last == b'\n').is_none() && length as u64 == most {
                lines.source.skip_until(b'\n').map_err(unreadable)?;
            }
            lines.ended = length == 0;
            lines.number += 1;
            if lines.number == 1 && matches!(line[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..]) {
                lines.ended = true;
                return Err(Failure::input(
                    "a batch must be in UTF-8, and this is UTF-16",
                ));
            }
            if line.starts_with("\u{feff}".as_bytes()) {
                line.drain(..3);
            }
            if !line.trim_ascii().is_empty() {
                lines.taken += 1;
                return Ok(Some((lines.taken - 1, lines.number)));
            }
        }
        Ok(None)
    }

    /// The answer or the error for a line, with its `id` and any notes, and its exit status.
    fn record(&self, line: &[u8], number: u64) -> (String, u8) {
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

    fn deliver(&self, index: usize, record: String, status: u8) -> Result<(), Failure> {
        let mut window = lock(&self.window);
        if status != 0 {
            window.failed += 1;
            window.status = if window.status == Failure::INPUT {
                window.status
            } else {
                status
            };
        }
        let slot = index - window.written;
        if window.slots.len() <= slot {
            window.slots.resize(slot + 1, None);
        }
        window.waiting_bytes += record.len();
        window.slots[slot] = Some(record);
        while let Some(Some(record)) = window.slots.pop_front_if(|slot| slot.is_some()) {
            window.written += 1;
            window.waiting_bytes -= record.len();
            window.output.line(record)?;
        }
        if window.sleepers > 0 {
            self.room.notify_all();
        }
        watch::count("systems", window.written as u64);
        window.output.flush()
    }
}
