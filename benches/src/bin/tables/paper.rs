//! Table 1 of Cheng and Gao, *Multiplicity Preserving Triangular Set Decomposition of Two
//! Polynomials* (arXiv:1101.3603).

use std::hint::black_box;
use std::time::Instant;

use mptd::Options;
use mptd_benches::{Family, PAPER_DEGREES};
use poly_core::internal::Level;
use rayon::ThreadPoolBuilder;

use crate::Result;
use crate::process::Outcome;
use crate::races::levels;
use crate::report::{Cell, Curves, Table};
use crate::runner::{Job, Plan, Runner};

/// The paper's mean seconds. A short row ran out of memory, or was not tried further.
const PUBLISHED: [(&str, &[f64]); 5] = [
    ("MPTD", &[0.006, 0.019, 0.105, 1.363, 62.894, 884.577]),
    ("BMT", &[0.014, 0.024, 0.036, 0.077, 0.280, 0.848]),
    ("RC", &[0.194, 0.343, 0.810, 4.520, 127.194, 1075.653]),
    ("CS", &[0.082, 0.880, 25.101]),
    ("WS", &[0.134, 3.881, 410.399]),
];

pub fn table(runner: &Runner) -> Result<Table> {
    let (samples, long, short) = if runner.quick {
        (10, 0.5, 0.2)
    } else {
        (100, 30.0, 8.0)
    };
    let [long, short] = [long, short].map(|budget| Plan { samples, budget });
    let mut table = Table::new("paper", "The paper's table: dense systems", &["degrees"]);
    table
        .headings
        .extend(PAPER_DEGREES.map(|(m, n)| format!("({m},{n})")));
    table.chart = Some((Curves::Rows, "total degrees of the two polynomials"));

    let is_faster = |level: &&str| *level != Level::current().name();
    let levels = Vec::from_iter(levels().into_iter().skip_while(is_faster));
    let race = |&(m, n): &(u32, u32)| in_turn(runner, &levels, Family::Dense(m, n), long);
    let columns = (PAPER_DEGREES.iter().map(race)).collect::<Result<Vec<_>>>()?;
    let cells = |k: usize| Vec::from_iter(columns.iter().map(|column| column[k].clone()));
    let (ours, msolve) = (cells(0), cells(levels.len()));
    table.push("mptd", ours.clone());
    for (k, level) in levels.iter().enumerate().skip(1) {
        table.push(format!("mptd, {level}"), cells(k));
    }
    table.push("mptd, library call alone", library_row(runner, long)?);
    let prs = Job::Mptd(&["decompose", "--engine", "prs"]);
    table.push("mptd `--engine prs`", row(runner, prs, short)?);
    if runner.has(Job::Msolve) {
        table.push("msolve", msolve.clone());
    }
    if runner.has(Job::Singular) {
        table.push("Singular", row(runner, Job::Singular, short)?);
    }
    if runner.has(Job::Msolve) {
        let ratios = msolve
            .iter()
            .zip(&ours)
            .map(|(theirs, ours)| theirs.over(ours));
        table.push("msolve / mptd", Vec::from_iter(ratios));
    }
    for (name, seconds) in PUBLISHED {
        let mut cells: Vec<_> = seconds.iter().map(|&s| Cell::Published(s)).collect();
        cells.resize(PAPER_DEGREES.len(), Cell::text("-"));
        table.push(format!("{name}, published"), cells);
    }
    table.note = format!(
        "Means of {samples} dense systems with coefficients in [-100, 100]. mptd and msolve take each \
         system in turn. A cell takes no further \
         system after {} s, or {} s for the slower `--engine prs` and Singular. The library call \
         leaves out starting, reading and printing, so compare the peers with the first row. msolve \
         gives a rational parametrisation (`-P 2`), and Singular triangular sets \
         (`triangMH(stdfglm(i))`, on one thread); neither lists multiplicities. The published rows \
         are from other hardware: Maple 13 on a 3.2 GHz PC with 2 GB, in Table 1 of Cheng and Gao \
         (arXiv:1101.3603). There MPTD is the paper's method, BMT and RC are from RegularChains, CS \
         is Epsilon's characteristic sets, and WS is wsolve.",
        long.budget, short.budget
    );
    Ok(table)
}

/// The times of mptd at each of the `levels`, and then that of msolve. They take each system in turn, so
/// that a machine whose speed drifts treats them alike.
fn in_turn(
    runner: &Runner,
    levels: &[&'static str],
    family: Family,
    plan: Plan,
) -> Result<Vec<Cell>> {
    let ours = levels
        .iter()
        .map(|&level| Job::AtLevel(&["decompose"], level));
    let jobs = Vec::from_iter(ours.chain([Job::Msolve]).filter(|&job| runner.has(job)));
    let mut times = vec![Vec::new(); levels.len() + 1];
    let last = runner.sample("mptd and msolve", family, plan, |system| {
        let mut outcome = Outcome::Failed;
        for (&job, times) in jobs.iter().zip(&mut times) {
            outcome = runner.run(job, &job.input(system), runner.threads)?;
            let Outcome::Finished { seconds, .. } = outcome else {
                break;
            };
            times.push(seconds);
        }
        Ok(outcome)
    })?;
    let mean = |own: &Vec<f64>| match own.len() {
        samples if samples > 0 && samples == times[0].len() => Cell::Time {
            seconds: own.iter().sum::<f64>() / samples as f64,
            samples,
            planned: plan.samples,
        },
        _ => last.clone(),
    };
    Ok(times.iter().map(mean).collect())
}

/// The degrees in turn, until a run is stopped.
fn row(runner: &Runner, job: Job, plan: Plan) -> Result<Vec<Cell>> {
    let mut cells = Vec::new();
    for (m, n) in PAPER_DEGREES {
        if !matches!(cells.last(), Some(Cell::Over(_))) {
            cells.push(runner.mean(job, Family::Dense(m, n), plan)?);
        }
    }
    cells.resize(PAPER_DEGREES.len(), Cell::text("not run"));
    Ok(cells)
}

fn library_row(runner: &Runner, plan: Plan) -> Result<Vec<Cell>> {
    let pool = ThreadPoolBuilder::new()
        .num_threads(runner.threads)
        .build()?;
    let cell = |&(m, n): &(u32, u32)| {
        let family = Family::Dense(m, n);
        runner.sample("mptd::decompose", family, plan, |system| {
            let seconds = pool.install(|| {
                let start = Instant::now();
                let answer = black_box(mptd::decompose(system, &Options::new()));
                answer.map(|_| start.elapsed().as_secs_f64())
            })?;
            Ok(Outcome::Finished {
                seconds,
                output: String::new(),
            })
        })
    };
    PAPER_DEGREES.iter().map(cell).collect()
}
