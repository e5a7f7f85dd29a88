//! Positive components: dense systems against FLINT's resultant, and classical ones against Singular.

use std::env;
use std::process::Command;
use std::time::Duration;

use fastrand::Rng;

use crate::Result;
use crate::process::{self, Outcome};
use crate::report::{Cell, Table};
use crate::runner::{Job, Runner};

const POSITIVE: Job = Job::Mptd(&["decompose", "--positive"]);
const FACTORED: Job = Job::Mptd(&["decompose", "--positive", "--factor"]);
const NAMES: [&str; 5] = ["x1", "x2", "x3", "x4", "x5"];

/// Prints the seconds that the resultant alone takes. Its arguments are the variables, f and g.
const FLINT: &str = "\
import sys, time, flint
names = sys.argv[1].split()
ring = flint.fmpz_mpoly_ctx.get(names, 'lex')
f, g = (flint.fmpz_mpoly(text, ring) for text in sys.argv[2:])
start = time.perf_counter()
f.resultant(g, names[-1])
print(time.perf_counter() - start)";
const FLINT_LIMIT: Duration = Duration::from_secs(60);

const TORUS: &str = "(x^2+y^2+z^2+16)^2-100*(x^2+y^2)";
const CLASSICAL: [(&str, &str, &str); 8] = [
    (
        "quadrics tangent along a circle",
        "x^2+y^2+z^2-1",
        "x^2+y^2-1",
    ),
    ("quadrics tangent at two points", "x^2+z^2-1", "y^2+z^2-1"),
    ("Viviani's curve", "x^2+y^2+z^2-4", "(x-1)^2+y^2-1"),
    ("a quintic and a line", "x*z-y^2", "x^3-y*z"),
    ("a torus and its bitangent plane", TORUS, "4*z-3*x"),
    (
        "two tori at right angles",
        TORUS,
        "(x^2+y^2+z^2+16)^2-100*(x^2+z^2)",
    ),
    (
        "two tori in general position",
        TORUS,
        "((x-1)^2+(y-2)^2+(z-1)^2+15)^2-64*((x-1)^2+(z-1)^2)",
    ),
    (
        "a torus and Steiner's surface",
        TORUS,
        "x^2*y^2+y^2*z^2+z^2*x^2-64*x*y*z",
    ),
];

pub fn dense(runner: &Runner) -> Result<Table> {
    let headings = [
        "system",
        "`--positive`",
        "memory",
        "FLINT's resultant",
        "FLINT / mptd",
    ];
    let mut table = Table::new("positive", "Dense hypersurfaces", &headings);
    let python = env::var_os("FLINT_PYTHON").unwrap_or_else(|| "python3".into());
    for (count, m, n) in [(3, 8, 7), (3, 12, 11), (4, 6, 5), (5, 4, 4)] {
        let (label, names) = (format!("({m},{n}) in {count} variables"), &NAMES[..count]);
        runner.progress(&label);
        let mut rng = Rng::with_seed(runner.seed);
        let [f, g] = [m, n].map(|degree| terms(&mut rng, names, degree).concat());
        let input = format!("{f}\n{g}\n");
        let ours = mean(runner, POSITIVE, &input)?;
        let memory =
            process::peak_memory(&mut runner.command(POSITIVE, &input, runner.threads)?)?;
        let mut flint = Command::new(&python);
        let [f, g] = [&f, &g].map(|text| text.trim_start_matches('+'));
        flint.args(["-c", FLINT, &names.join(" "), f, g]);
        let theirs = match process::time(&mut flint, FLINT_LIMIT) {
            Ok(Outcome::Finished { output, .. }) => time(output.trim().parse()?, 1),
            Ok(Outcome::OutOfTime) => Cell::Over(FLINT_LIMIT.as_secs_f64()),
            _ => Cell::text("not installed"),
        };
        let (memory, ratio) = (
            memory.map_or(Cell::text("-"), Cell::Bytes),
            theirs.over(&ours),
        );
        table.push(label, [ours, memory, theirs, ratio]);
    }
    table.note =
        "One system in a row. The whole of `mptd decompose --positive`, against one call of \
        `fmpz_mpoly.resultant` on one thread. `FLINT_PYTHON` names a Python that has python-flint."
            .to_owned();
    Ok(table)
}

pub fn classical(runner: &Runner) -> Result<Table> {
    let headings = [
        "surfaces",
        "`--positive --factor`",
        "Singular",
        "Singular / mptd",
    ];
    let mut table = Table::new("surfaces", "Classical pairs of surfaces", &headings);
    for (name, f, g) in CLASSICAL {
        runner.progress(name);
        let ours = mean(runner, FACTORED, &format!("{f}\n{g}\n"))?;
        let script = format!(
            "LIB \"primdec.lib\";\nring r = 0, (z, y, x), dp;\nideal i = {f}, {g};\n\
             primdecGTZ(i);\nquit;\n"
        );
        let theirs = mean(runner, Job::Singular, &script)?;
        let ratio = theirs.over(&ours);
        table.push(name, [ours, theirs, ratio]);
    }
    table.note = "Singular's time is that of `primdecGTZ`, which gives whole primary ideals, with \
        starting the program and loading the library."
        .to_owned();
    Ok(table)
}

/// Every monomial up to a total degree, with a signed coefficient of at most 100.
fn terms(rng: &mut Rng, names: &[&str], degree: u32) -> Vec<String> {
    let Some((name, others)) = names.split_first() else {
        return vec![format!(
            "{:+}",
            rng.i32(1..=100) * if rng.bool() { 1 } else { -1 }
        )];
    };
    let row = |e| {
        terms(rng, others, degree - e)
            .into_iter()
            .map(move |t| format!("{t}*{name}^{e}"))
    };
    (0..=degree).flat_map(row).collect()
}

/// The mean time of several runs on one input.
fn mean(runner: &Runner, job: Job, input: &str) -> Result<Cell> {
    if !runner.has(job) {
        return Ok(Cell::text("not installed"));
    }
    let (samples, mut total) = (runner.plan().samples, 0.0);
    for _ in 0..samples {
        match runner.run(job, input, runner.threads)? {
            Outcome::Finished { seconds, .. } => total += seconds,
            Outcome::Failed => return Ok(Cell::text("failed")),
            Outcome::OutOfTime => return Ok(Cell::text("stopped")),
        }
    }
    Ok(time(total / samples as f64, samples))
}

fn time(seconds: f64, samples: usize) -> Cell {
    let planned = samples;
    Cell::Time {
        seconds,
        samples,
        planned,
    }
}
