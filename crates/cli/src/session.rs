//! One run of a command: its threads, limits, deadline and output.

use std::env;
use std::fmt::Display;
use std::io::{self, IsTerminal};
use std::num::NonZero;
use std::thread;
use std::time::Instant;

use mptd::{Control, Format, Options, Proof, Reader, System};

use crate::args::{Common, Input, stray_parameter};
use crate::failure::{Failure, tell};
use crate::input::Given;
use crate::output::Output;
use crate::watch;
use crate::workers::Workers;

/// A system that takes more bytes than this to write is worth the other threads.
const SMALL_TEXT: usize = 1000;

pub struct Session<'a> {
    common: &'a Common,
    control: Control,
    workers: Workers,
    bar: bool,
    output: Option<Output>,
}

impl Common {
    pub fn threads(&self) -> usize {
        let cores = || thread::available_parallelism().ok();
        self.threads.or_else(cores).map_or(1, NonZero::get)
    }

    /// The library ignores a value that it does not know, but a user should hear of it.
    pub fn check_environment() -> Result<(), Failure> {
        match env::var_os("MPTD_SIMD") {
            Some(cap)
                if !["", "scalar", "avx2", "avx512", "neon"]
                    .iter()
                    .any(|known| cap == *known) =>
            {
                let message = format!("MPTD_SIMD is set to {cap:?}");
                Err(Failure::input(message).help("use scalar, avx2, avx512 or neon"))
            }
            _ => Ok(()),
        }
    }
}

impl<'a> Session<'a> {
    /// Starts the clock and opens the output.
    pub fn start(common: &'a Common) -> Result<Self, Failure> {
        Common::check_environment()?;
        let mut control = Control::new();
        if let Some(timeout) = common.timeout {
            let deadline = Instant::now() + timeout;
            watch::enforce(deadline)?;
            control = control.deadline(deadline);
        }
        let bar = !common.quiet && io::stderr().is_terminal();
        if bar {
            control = control.on_progress(watch::record);
        }
        Ok(Self {
            common,
            control,
            workers: Workers::new(common.threads())?,
            bar,
            output: Some(Output::open(common.output.as_deref())?),
        })
    }

    pub fn format(&self) -> Format {
        self.common.format.unwrap_or_default()
    }

    /// The library's options, with this run's limits, deadline and progress bar.
    pub fn options(&self) -> Options {
        Options::new()
            .limits(self.common.limits())
            .control(self.control.clone())
    }

    /// Starts the other threads and the progress bar. Call it before work that may be long.
    pub fn wake(&self) {
        self.workers.wake();
        if self.bar {
            watch::show_bar();
        }
    }

    /// Reads the system, and shows the reader's notes. Unless it is very small, this also wakes.
    pub fn read(&self, input: &Input) -> Result<System, Failure> {
        self.read_given(
            &Given::fetch(input, &self.common.limits())?,
            &input.reader(self.common),
        )
    }

    pub fn read_given(&self, given: &Given, reader: &Reader) -> Result<System, Failure> {
        if given.len() > SMALL_TEXT {
            self.wake();
        }
        let system = self.run(|| given.read(reader))??;
        system.notes().iter().for_each(|note| self.note(note));
        if let Some(name) = stray_parameter() {
            self.note(format_args!("`{name}` is read as the equation {name} = 0; for one more parameter, write a comma and no space before it"));
        }
        if let Some(last) = system.variables().last().filter(|_| given.is_critical()) {
            self.note(format_args!(
                "the curve is paired with its derivative in {last}"
            ));
        }
        let equations = system.equations();
        let degrees = equations
            .iter()
            .map(|f| f.total_degree().unwrap_or(0).max(1));
        let wide = equations.iter().any(|poly| poly.bits() > 64);
        if degrees.fold(1, usize::saturating_mul) > 36 || system.variables().len() > 2 || wide {
            self.wake();
        }
        Ok(system)
    }

    /// Shows a remark, unless the run is quiet.
    pub fn note(&self, note: impl Display) {
        if !self.common.quiet {
            watch::without_bar(|| tell(format_args!("note: {note}")));
        }
    }

    /// Every format but CSV says itself that an answer is only probable.
    pub fn note_proof(&self, proof: Proof) {
        if proof == Proof::Probable && self.format() == Format::Csv {
            self.note(
                "it is probable, and not proven, that nothing is missing; --prove makes sure",
            );
        }
    }

    /// Runs a job under this run's deadline.
    pub fn run<T>(&self, job: impl FnOnce() -> T) -> Result<T, Failure> {
        Ok(self.control.run(job)?)
    }

    /// Writes the answer and a line end.
    pub fn write(mut self, answer: impl Display) -> Result<(), Failure> {
        watch::hide_bar();
        self.output.take().map_or(Ok(()), |mut output| {
            output.line(answer)?;
            output.flush()?;
            watch::stand_down();
            output.commit()
        })
    }
}

impl Drop for Session<'_> {
    fn drop(&mut self) {
        watch::stand_down();
    }
}
