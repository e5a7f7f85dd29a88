//! The programs under test, and how samples of them are taken.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use mptd::System;
use mptd_benches::Family;
use poly_core::internal::Level;
use tempfile::TempDir;

use crate::process::{self, Outcome};
use crate::report::Cell;
use crate::{Arguments, Result};

/// A program and what it is asked for.
#[derive(Clone, Copy, Debug)]
pub enum Job {
    /// mptd with these arguments.
    Mptd(&'static [&'static str]),
    /// The same with this value of `MPTD_SIMD`.
    AtLevel(&'static [&'static str], &'static str),
    /// msolve's rational parametrisation.
    Msolve,
    /// msolve's real boxes at 64 bits.
    MsolveReal,
    /// Singular's triangular decomposition of a lexicographic Groebner basis.
    Singular,
}

/// The main job.
pub const DECOMPOSE: Job = Job::Mptd(&["decompose"]);

/// How many systems go into a mean.
#[derive(Clone, Copy)]
pub struct Plan {
    pub samples: usize,
    /// No further system is started once the runs have taken this many seconds.
    pub budget: f64,
}

pub struct Runner {
    pub quick: bool,
    pub threads: usize,
    pub seed: u64,
    pub limit: Duration,
    mptd: PathBuf,
    msolve: Option<PathBuf>,
    singular: Option<PathBuf>,
    folder: TempDir,
    start: Instant,
}

impl Runner {
    pub fn new(arguments: &Arguments) -> Result<Self> {
        if cfg!(debug_assertions) {
            return Err("timings need a release build: add --release".into());
        }
        let limit = arguments
            .limit
            .unwrap_or(if arguments.quick { 3 } else { 20 });
        Ok(Self {
            quick: arguments.quick,
            threads: arguments.threads.into(),
            seed: arguments.seed.into(),
            limit: Duration::from_secs(limit.into()),
            mptd: arguments.mptd.clone().map_or_else(build_mptd, Ok)?,
            msolve: find(arguments.msolve.as_deref(), "msolve")?,
            singular: find(arguments.singular.as_deref(), "Singular")?,
            folder: TempDir::new()?,
            start: Instant::now(),
        })
    }

    /// The paragraphs that say what was measured, where and how.
    pub fn method(&self) -> String {
        let processor = process::field("/proc/cpuinfo", "model name");
        let processor = processor.unwrap_or_else(|| env::consts::ARCH.to_owned());
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let simd = Level::current().name();
        let programs = [
            version("mptd", Some(&self.mptd), "--version"),
            version("msolve", self.msolve.as_deref(), "-V"),
            version("Singular", self.singular.as_deref(), "--dump-versiontuple"),
        ];
        format!(
            "Measured on {processor}, {cores} cores, {}, at the SIMD level {simd}, with {}.\n\n\
             Unless a row says otherwise, a time is the wall time of a whole process, from reading\n\
             its input file to printing its answer. mptd gets {} threads. msolve runs each system on as\n\
             many and on one, and its better time counts. All programs get the same systems, from seed {}\n\
             on. Times are means, and a number in brackets counts the systems when there were fewer than\n\
             stated. A run is stopped after {} s.\n",
            env::consts::OS,
            programs.join(", "),
            self.threads,
            self.seed,
            self.limit.as_secs(),
        )
    }

    /// Shows what is being measured, on one line of a terminal. Empty text clears the line.
    pub fn progress(&self, text: &str) {
        let line = format!("[{:3} s] {text}", self.start.elapsed().as_secs());
        match (std::io::stderr().is_terminal(), text.is_empty()) {
            (true, true) => eprint!("\r\x1b[K"),
            (true, false) => eprint!("\r\x1b[K{line}"),
            (false, true) => {}
            (false, false) => eprintln!("{line}"),
        }
    }

    /// The plan of the tables other than the paper's.
    pub fn plan(&self) -> Plan {
        let (samples, budget) = if self.quick { (1, 0.0) } else { (5, 1.5) };
        Plan { samples, budget }
    }

    pub fn has(&self, job: Job) -> bool {
        self.program(job).is_some()
    }

    fn program(&self, job: Job) -> Option<&Path> {
        match job {
            Job::Mptd(_) | Job::AtLevel(..) => Some(&self.mptd),
            Job::Msolve | Job::MsolveReal => self.msolve.as_deref(),
            Job::Singular => self.singular.as_deref(),
        }
    }

    /// Writes `input` to a file, and gives the command that does `job` on it.
    pub fn command(&self, job: Job, input: &str, threads: usize) -> Result<Command> {
        let (file, threads) = (self.folder.path().join("input"), threads.to_string());
        fs::write(&file, input)?;
        let mut command = Command::new(self.program(job).ok_or("the peer is not installed")?);
        let ours = ["--format", "json", "--threads", &threads];
        match job {
            Job::Mptd(words) => command.args(words).args(ours),
            Job::AtLevel(words, level) => command.env("MPTD_SIMD", level).args(words).args(ours),
            Job::Msolve => command.args(["-t", &threads, "-P", "2", "-f"]),
            Job::MsolveReal => command.args(["-t", &threads, "-P", "0", "-p", "64", "-f"]),
            Job::Singular => command.args(["-q", "--no-rc", "--no-warn"]),
        };
        command.arg(file);
        Ok(command)
    }

    /// One run, or for msolve the better of that and a run on one thread.
    pub fn run(&self, job: Job, input: &str, threads: usize) -> Result<Outcome> {
        let first = self.run_within(job, input, threads, self.limit)?;
        let limit = match first {
            _ if threads == 1 || !matches!(job, Job::Msolve | Job::MsolveReal) => return Ok(first),
            Outcome::Finished { seconds, .. } => Duration::from_secs_f64(seconds),
            _ => self.limit,
        };
        Ok(match self.run_within(job, input, 1, limit)? {
            Outcome::Finished { seconds, output } if seconds < limit.as_secs_f64() => {
                Outcome::Finished { seconds, output }
            }
            _ => first,
        })
    }

    /// The peers exit with 0 after an error too, so what they print is looked at.
    fn run_within(
        &self,
        job: Job,
        input: &str,
        threads: usize,
        limit: Duration,
    ) -> Result<Outcome> {
        let mut command = self.command(job, input, threads)?;
        let outcome = process::time(&mut command, limit)
            .map_err(|error| format!("{}: {error}", command.get_program().display()))?;
        let is_answer = |output: &str| match job {
            Job::Mptd(_) | Job::AtLevel(..) => true,
            Job::Msolve | Job::MsolveReal => output.starts_with("[0,"),
            Job::Singular => output.starts_with("[1]:") && !output.contains('?'),
        };
        Ok(match outcome {
            Outcome::Finished { output, .. } if !is_answer(&output) => Outcome::Failed,
            outcome => outcome,
        })
    }

    /// The least time of at most so many `runs`, and what one printed. Runs of over half a second are
    /// not repeated.
    pub fn best(&self, job: Job, input: &str, runs: usize) -> Result<(Cell, String)> {
        if !self.has(job) {
            return Ok((Cell::text("not installed"), String::new()));
        }
        let (mut least, mut printed) = (f64::INFINITY, String::new());
        for _ in 0..runs {
            let (seconds, output) = match self.run(job, input, self.threads)? {
                Outcome::Finished { seconds, output } => (seconds, output),
                Outcome::Failed => return Ok((Cell::text("failed"), printed)),
                Outcome::OutOfTime => break,
            };
            (least, printed) = (least.min(seconds), output);
            if seconds > 0.5 {
                break;
            }
        }
        let cell = match least.is_finite() {
            true => Cell::Time {
                seconds: least,
                samples: 1,
                planned: 1,
            },
            false => Cell::Over(self.limit.as_secs_f64()),
        };
        Ok((cell, printed))
    }

    /// The mean time of `job` on systems of `family`.
    pub fn mean(&self, job: Job, family: Family, plan: Plan) -> Result<Cell> {
        self.mean_with(job, family, plan, self.threads, |_| ())
    }

    /// The same on a given number of threads, showing each answer to `inspect`.
    pub fn mean_with(
        &self,
        job: Job,
        family: Family,
        plan: Plan,
        threads: usize,
        mut inspect: impl FnMut(&str),
    ) -> Result<Cell> {
        if !self.has(job) {
            return Ok(Cell::text("not installed"));
        }
        self.sample(&job.name(), family, plan, |system| {
            let outcome = self.run(job, &job.input(system), threads)?;
            if let Outcome::Finished { output, .. } = &outcome {
                inspect(output);
            }
            Ok(outcome)
        })
    }

    /// The mean of the times that `measure` reports for systems of `family`.
    pub fn sample(
        &self,
        name: &str,
        family: Family,
        plan: Plan,
        mut measure: impl FnMut(&System) -> Result<Outcome>,
    ) -> Result<Cell> {
        let (mut total, mut samples) = (0.0, 0);
        while samples == 0 || (samples < plan.samples && total < plan.budget) {
            if samples == 0 || std::io::stderr().is_terminal() {
                self.progress(&format!("{family}: {name}, system {}", samples + 1));
            }
            match measure(&family.system(self.seed + samples as u64))? {
                Outcome::Finished { seconds, .. } => total += seconds,
                Outcome::Failed => return Ok(Cell::text("failed")),
                Outcome::OutOfTime => return Ok(Cell::Over(self.limit.as_secs_f64())),
            }
            samples += 1;
        }
        Ok(Cell::Time {
            seconds: total / samples as f64,
            samples,
            planned: plan.samples,
        })
    }
}

impl Job {
    fn name(self) -> String {
        match self {
            Self::Mptd(words) => format!("mptd {}", words.join(" ")),
            Self::AtLevel(words, level) => format!("mptd {}, {level}", words.join(" ")),
            Self::Msolve | Self::MsolveReal => "msolve".to_owned(),
            Self::Singular => "Singular".to_owned(),
        }
    }

    /// The file that gives `system` to the program.
    pub fn input(self, system: &System) -> String {
        let [f, g] = mptd_benches::written(system);
        match self {
            Self::Mptd(_) | Self::AtLevel(..) => format!("{f}\n{g}\n"),
            Self::Msolve | Self::MsolveReal => format!("y,x\n0\n{f},\n{g}\n"),
            Self::Singular => format!(
                "LIB \"triang.lib\";\nring r = 0, (y, x), lp;\nideal i = {f}, {g};\n\
                 triangMH(stdfglm(i));\nquit;\n"
            ),
        }
    }
}

/// Builds the command, which lands beside this program.
fn build_mptd() -> Result<PathBuf> {
    let status = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
        .args([
            "build",
            "--release",
            "--package",
            "mptd-cli",
            "--manifest-path",
        ])
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml"))
        .status()?;
    let path = env::current_exe()?.with_file_name(format!("mptd{}", env::consts::EXE_SUFFIX));
    if !status.success() || !path.is_file() {
        return Err("mptd could not be built: give its path with --mptd".into());
    }
    Ok(path)
}

fn find(given: Option<&Path>, name: &str) -> Result<Option<PathBuf>> {
    let folders = env::var_os("PATH").unwrap_or_default();
    let search = |name: &Path| {
        env::split_paths(&folders)
            .map(|f| f.join(name))
            .find(|p| p.is_file())
    };
    match given {
        None => Ok(search(name.as_ref())),
        Some(path) if path.is_file() => Ok(Some(path.to_owned())),
        Some(path) => Ok(Some(
            search(path).ok_or(format!("{name} is not at {}", path.display()))?,
        )),
    }
}

fn version(name: &str, program: Option<&Path>, flag: &str) -> String {
    let Some(program) = program else {
        return format!("no {name}");
    };
    match process::time(Command::new(program).arg(flag), Duration::from_secs(5)) {
        Ok(Outcome::Finished { output, .. }) => {
            format!("{name} {}", output.split_whitespace().last().unwrap_or("?"))
        }
        _ => name.to_owned(),
    }
}
