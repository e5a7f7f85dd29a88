//! The `mptd` command: arguments, files, formats and progress. The mathematics is in the library.

mod args;
mod batch;
mod curve;
mod decompose;
mod failure;
mod input;
mod multiplicity;
mod output;
mod placement;
mod plot;
mod session;
mod signals;
mod solve;
mod verify;
mod watch;
mod workers;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use failure::Failure;

const AFTER_HELP: &str = "\
Examples (quote each equation):
  mptd solve 'x^2 + y^2 = 1' 'y = x^3'
  mptd decompose 'x^2 + y^2 - 1' 'y - x^2 + 1'

Exit status: 0 for an answer, 1 when verify says no, 2 for bad input, 3 for a limit.
MPTD_SIMD=scalar|avx2|avx512|neon caps the instruction set.";

/// Where polynomials meet, and how many times
#[derive(Debug, Parser)]
#[command(name = "mptd", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
#[command(defer = true)]
enum Command {
    /// Write the solutions exactly, as triangular sets with multiplicities
    Decompose(decompose::Args),
    /// Write the solutions as numbers with proven error bounds, or as formulas
    Solve(solve::Args),
    /// Find the multiplicity of a system at a rational point
    Multiplicity(multiplicity::Args),
    /// Find the singular points, the genus and the real topology of one curve
    Curve(curve::Args),
    /// Draw one curve, or a system with its real solutions, as SVG
    Plot(plot::Args),
    /// Check a saved answer, by a method of its own
    Verify(verify::Args),
    /// Print a script that completes mptd's arguments in a shell
    #[command(after_help = "Example:\n  source <(mptd completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

fn main() -> ExitCode {
    workers::widen_heap();
    let outcome = match Cli::parse_from(args::shielded(takes_value)).command {
        Command::Decompose(args) => decompose::run(&args),
        Command::Solve(args) => solve::run(&args),
        Command::Multiplicity(args) => multiplicity::run(&args),
        Command::Curve(args) => curve::run(&args),
        Command::Plot(args) => plot::run(&args),
        Command::Verify(args) => verify::run(&args),
        Command::Completions { shell } => completions(shell),
    };
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn takes_value(option: &str) -> bool {
    let mut cli = Cli::command();
    cli.build();
    let mut options = cli.get_subcommands().flat_map(|c| c.get_arguments());
    options.any(|known| known.get_long() == Some(option) && known.get_action().takes_values())
}

fn completions(shell: clap_complete::Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "mptd", &mut script);
    let mut output = output::Output::open(None)?;
    output.line(String::from_utf8_lossy(&script).trim_end())?;
    output.commit()
}
