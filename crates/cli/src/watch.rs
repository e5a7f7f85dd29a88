//! What runs beside the work: the progress bar, the watchdog of `--timeout`, and signals.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::time::{Duration, Instant};
use std::{process, thread};

use indicatif::{ProgressBar, ProgressStyle};
use mptd::Progress;

use crate::failure::Failure;
use crate::signals;

/// Shorter work shows no bar.
const BAR_DELAY: Duration = Duration::from_millis(500);
const BAR_PERIOD: Duration = Duration::from_millis(100);
/// How long the work has to notice its deadline, before the process is ended under it.
const GRACE: Duration = Duration::from_millis(300);

/// What has to be put right before the process ends.
struct State {
    /// The phase, and its steps done and in all.
    progress: (&'static str, u64, Option<u64>),
    bar: Option<ProgressBar>,
    draft: Option<PathBuf>,
    /// The work is over, and no bar may be drawn.
    quiet: bool,
    /// The main thread is ending the process.
    ending: bool,
}

static STATE: Mutex<State> = Mutex::new(State {
    progress: ("working", 0, None),
    bar: None,
    draft: None,
    quiet: false,
    ending: false,
});

fn state() -> MutexGuard<'static, State> {
    STATE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Ends the process from a thread that does not do the work.
fn abandon(failure: Failure) {
    let mut state = state();
    if state.ending {
        return;
    }
    state.clean_up();
    let status = failure.status;
    failure.report();
    process::exit(status.into());
}

/// Until this is called there is nothing to put right, and signals have their usual effect.
fn catch_interrupts() {
    static ONCE: Once = Once::new();
    // The state stays locked until the process is gone, so that no new draft can appear.
    let last_words = || {
        let mut state = state();
        state.clean_up();
        state
    };
    ONCE.call_once(|| signals::before_dying(last_words));
}

/// Creates a file that is removed if the process is abandoned.
pub fn create_draft(path: &Path) -> io::Result<File> {
    catch_interrupts();
    let mut state = state();
    let file = File::create_new(path)?;
    state.draft = Some(path.to_owned());
    Ok(file)
}

/// Ends the process soon after a deadline, even if it waits for input or is in one long product.
pub fn enforce(deadline: Instant) -> Result<(), Failure> {
    let watchdog = thread::Builder::new().spawn(move || {
        thread::sleep((deadline + GRACE).saturating_duration_since(Instant::now()));
        abandon(Failure::timeout());
    });
    watchdog
        .map(drop)
        .map_err(|error| Failure::limit(format_args!("cannot start a thread: {error}")))
}

/// Keeps the latest report for the bar.
pub fn record(progress: Progress) {
    if let Ok(mut state) = STATE.try_lock() {
        state.progress = (progress.phase, progress.done, progress.total);
    }
}

/// Keeps a count of things done, of which there are unknown many.
pub fn count(things: &'static str, done: u64) {
    state().progress = (things, done, None);
}

/// Draws a bar from half a second on, until [`hide_bar`].
pub fn show_bar() {
    static ONCE: Once = Once::new();
    let start = Instant::now();
    let draw = move || {
        thread::sleep(BAR_DELAY);
        catch_interrupts();
        while state().draw(start) {
            thread::sleep(BAR_PERIOD);
        }
    };
    // The work does not need its bar.
    ONCE.call_once(|| drop(thread::Builder::new().spawn(draw)));
}

pub fn hide_bar() {
    let mut state = state();
    state.quiet = true;
    state.bar.take().inspect(|bar| bar.finish_and_clear());
}

/// Runs `job`, which writes to the terminal, with the bar out of its way.
pub fn without_bar(job: impl FnOnce()) {
    match &state().bar {
        Some(bar) => bar.suspend(job),
        None => job(),
    }
}

/// From now on the timeout no longer ends the process.
pub fn stand_down() {
    hide_bar();
    state().ending = true;
}

impl State {
    fn clean_up(&mut self) {
        self.bar.take().inspect(|bar| bar.finish_and_clear());
        self.draft.take().map(fs::remove_file);
    }

    fn draw(&mut self, start: Instant) -> bool {
        if self.quiet {
            return false;
        }
        let (phase, done, total) = self.progress;
        let template = match (total, done) {
            (Some(_), _) => "{spinner} {msg} [{bar:30}] {pos}/{len} {elapsed}",
            (None, 0) => "{spinner} {msg} {elapsed}",
            (None, _) => "{spinner} {msg} {pos} {elapsed}",
        };
        let style = ProgressStyle::with_template(template);
        let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
        let new = || ProgressBar::no_length().with_elapsed(start.elapsed());
        let bar = self.bar.get_or_insert_with(new);
        bar.set_style(style.progress_chars("=> "));
        bar.update(|state| {
            state.set_len(total.unwrap_or(0));
            state.set_pos(done);
        });
        bar.set_message(phase);
        true
    }
}
