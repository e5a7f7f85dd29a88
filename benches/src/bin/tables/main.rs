//! Reproduces the timing table of Cheng and Gao's paper, and measures mptd beside its peers.

mod chart;
mod constants;
mod families;
mod finite;
mod genus;
mod growth;
mod paper;
mod process;
mod races;
mod report;
mod runner;
mod singular_points;
mod space;
mod threads;

use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, ValueEnum};

use report::Table;
use runner::Runner;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Times mptd and its peers. Prints Markdown, and saves it with CSV and SVG charts.
#[derive(Parser)]
#[command(name = "tables")]
struct Arguments {
    /// The tables to measure
    #[arg(default_value = "paper")]
    tables: Vec<Choice>,
    /// Take few samples and short time limits
    #[arg(long)]
    quick: bool,
    /// The folder for the results
    #[arg(long, default_value = "target/tables")]
    out: PathBuf,
    /// The seed of the first system; the next ones count up from it
    #[arg(long, default_value_t = 1)]
    seed: u32,
    /// Threads for mptd, and for msolve unless it is quicker on one
    #[arg(long, default_value_t = 2, value_parser = clap::value_parser!(u16).range(1..))]
    threads: u16,
    /// Seconds after which one run is stopped [default: 20, or 3 with --quick]
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..))]
    limit: Option<u32>,
    /// The mptd command [default: built from this checkout]
    #[arg(long, env = "MPTD")]
    mptd: Option<PathBuf>,
    /// The msolve command [default: found on PATH]
    #[arg(long, env = "MSOLVE")]
    msolve: Option<PathBuf>,
    /// The Singular command [default: found on PATH]
    #[arg(long, env = "SINGULAR")]
    singular: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Choice {
    /// Table 1 of the paper
    Paper,
    /// Degenerate families, against msolve
    Degenerate,
    /// Critical points of classical curves, against msolve
    Classical,
    /// Growth in the degree, with peak memory
    Degree,
    /// Growth in the size of the coefficients
    Bits,
    /// The gain from a second thread
    Threads,
    /// Numerical solutions, against msolve
    Solve,
    /// Factoring, surfaces, and batches of small systems
    Jobs,
    /// Three equations: singular points of curves, against msolve
    Singular,
    /// Coefficients in Q(sqrt 2), against Q and msolve
    Constants,
    /// Positive components, against FLINT's resultant and Singular's primary decomposition
    Space,
    /// The genus of one curve, against Singular
    Genus,
    /// Finite systems in more unknowns, against msolve and Singular
    Finite,
    /// Families and parameters, against Singular
    Families,
    /// Every table
    All,
}

type Measure = fn(&Runner) -> Result<Table>;

const TABLES: &[(Choice, Measure)] = &[
    (Choice::Paper, paper::table),
    (Choice::Degenerate, races::degenerate),
    (Choice::Classical, races::classical),
    (Choice::Degree, growth::degree),
    (Choice::Bits, growth::bits),
    (Choice::Threads, threads::table),
    (Choice::Solve, races::solve),
    (Choice::Solve, races::cancelling),
    (Choice::Jobs, growth::jobs),
    (Choice::Jobs, growth::batch),
    (Choice::Singular, singular_points::table),
    (Choice::Constants, constants::table),
    (Choice::Space, space::dense),
    (Choice::Space, space::classical),
    (Choice::Genus, genus::table),
    (Choice::Finite, finite::families),
    (Choice::Finite, finite::multiple_roots),
    (Choice::Families, families::table),
];

fn run(arguments: &Arguments) -> Result<()> {
    let out = &arguments.out;
    fs::create_dir_all(out).map_err(|error| format!("{}: {error}", out.display()))?;
    let runner = Runner::new(arguments)?;
    let mut page = runner.method();
    print!("{page}");
    for &(choice, measure) in TABLES {
        if arguments
            .tables
            .iter()
            .any(|&c| c == choice || c == Choice::All)
        {
            let table = measure(&runner)?;
            let markdown = table.markdown();
            runner.progress("");
            print!("{markdown}");
            page += &markdown;
            fs::write(out.join("tables.md"), &page)?;
            fs::write(out.join(format!("{}.csv", table.name)), table.csv())?;
            if let Some(svg) = chart::svg(&table) {
                fs::write(out.join(format!("{}.svg", table.name)), svg)?;
            }
        }
    }
    eprintln!("saved in {}", out.display());
    Ok(())
}

fn main() -> ExitCode {
    match run(&Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
