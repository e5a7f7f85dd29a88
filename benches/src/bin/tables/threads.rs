//! The gain from a second thread, for the whole job and for cancellation alone.

use std::hint::black_box;
use std::time::Instant;

use mptd_benches::Family::{self, Asymptotic, Dense, Nodal, Stacked, Tangent, Wide};
use rayon::ThreadPoolBuilder;

use crate::Result;
use crate::process::Outcome;
use crate::report::{Cell, Table};
use crate::runner::{DECOMPOSE, Runner};

pub fn table(runner: &Runner) -> Result<Table> {
    let headings = ["job", "1 thread / 2 threads"];
    let mut table = Table::new("threads", "A second thread", &headings);
    let mut push = |label: String, [one, two]: [Result<Cell>; 2]| -> Result<()> {
        table.push(label, [one?.over(&two?)]);
        Ok(())
    };
    for family in [
        Dense(33, 31),
        Dense(50, 48),
        Nodal(11),
        Tangent(7),
        Wide(9, 7, 2000),
    ] {
        let whole = |threads| runner.mean_with(DECOMPOSE, family, runner.plan(), threads, |_| ());
        push(family.to_string(), [1, 2].map(whole))?;
    }
    for family in [Dense(23, 21), Stacked(9, 7), Asymptotic(16)] {
        let cells = [1, 2].map(|threads| cancellation(runner, family, threads));
        push(format!("cancellation alone, {family}"), cells)?;
    }
    table.note = format!(
        "Systems in a cell: {}. Cancellation alone is the library call `mpvariety::plane::cancel` on \
         the signed ledger of the system.",
        runner.plan().samples
    );
    Ok(table)
}

fn cancellation(runner: &Runner, family: Family, threads: usize) -> Result<Cell> {
    let pool = ThreadPoolBuilder::new().num_threads(threads).build()?;
    runner.sample("cancellation", family, runner.plan(), |system| {
        let entries = mptd_benches::plane_ledger(system);
        let seconds = pool.install(|| {
            let start = Instant::now();
            black_box(mpvariety::plane::cancel(entries));
            start.elapsed().as_secs_f64()
        });
        Ok(Outcome::Finished {
            seconds,
            output: String::new(),
        })
    })
}
