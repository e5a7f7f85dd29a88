//! The `mptd` command: arguments, files, formats and progress. The mathematics is in the library.

mod args;
mod batch;
mod decompose;
mod failure;
mod input;
mod multiplicity;
mod output;
mod placement;
mod plot;
mod session;
mod solve;
mod verify;
mod watch;
mod workers;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use args::{Cli, Command};
use failure::Failure;

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Decompose(args) => decompose::run(&args),
        Command::Solve(args) => solve::run(&args),
        Command::Multiplicity(args) => multiplicity::run(&args),
        Command::Plot(args) => plot::run(&args),
        Command::Verify(args) => verify::run(&args),
        Command::Completions { shell } => completions(shell),
    };
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn completions(shell: clap_complete::Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "mptd", &mut script);
    let mut output = output::Output::open(None)?;
    output.line(String::from_utf8_lossy(&script).trim_end())?;
    output.commit()
}
