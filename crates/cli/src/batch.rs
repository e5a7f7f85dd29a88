//! `--batch`: one system a line in, one answer a line out, in order and in constant memory.
//!
//! Each thread takes a line, answers it, and puts the answer in a window of lines in flight. Whoever
//! fills the first slot of the window writes all that is ready.

mod record;
mod source;
mod subprocess;

use std::collections::VecDeque;
use std::io::{self, IsTerminal};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Instant;

use mptd::{Format, Limit, Options, System};

use crate::args::{Common, Input};
use crate::failure::Failure;
use crate::output::Output;
use crate::workers::{STACK_BYTES, Workers};
use crate::{input, watch};
use record::Desk;
use source::Source;

/// Lines in flight for each thread, and the bytes of answers that may wait behind a slow line.
const WINDOW_LINES: usize = 256;
const WINDOW_BYTES: usize = 16 << 20;

struct Lines {
    source: Source,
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
    desk: Desk<'a, J>,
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
    let desk = Desk::new(input, common, job);
    if let Some(number) = subprocess::own_line() {
        let _workers = Workers::new(1)?;
        if let Some(timeout) = common.timeout {
            watch::enforce(Instant::now() + timeout)?;
        }
        return subprocess::serve(|line| desk.record(line, number, false));
    }
    let (name, threads) = (input.first.as_deref().unwrap_or("-"), common.threads());
    // One byte more than the limit shows that a line passes it.
    let most = common.limits().get(Limit::InputSize) as usize + 1;
    let batch = Batch {
        name,
        desk,
        lines: Mutex::new(Lines {
            source: Source::new(input::open(name)?.0, most),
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
                let (record, status) = self.desk.record(&line, number, true);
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

    /// Reads a line that is not blank, once there is room for its answer.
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
        if lines.ended {
            return Ok(None);
        }
        let number = lines.source.next(line);
        lines.ended = !matches!(number, Ok(Some(_)));
        let number = number.map_err(|error| input::unreadable(self.name, &error))?;
        lines.taken += usize::from(number.is_some());
        Ok(number.map(|number| (lines.taken - 1, number)))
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
