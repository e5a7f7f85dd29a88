//! How time grows with the degree and the coefficients, and what the other jobs cost.

use mptd_benches::Family;

use crate::Result;
use crate::process::{self, Outcome};
use crate::report::{Cell, Curves, Table};
use crate::runner::{DECOMPOSE, Job, Runner};

pub fn degree(runner: &Runner) -> Result<Table> {
    let degrees: &[u32] = if runner.quick {
        &[10, 20, 40]
    } else {
        &[10, 20, 30, 40, 50, 60, 80, 100]
    };
    let families = degrees
        .iter()
        .map(|&n| (format!("({n},{})", n - 2), Family::Dense(n, n - 2)));
    let mut table = growth(
        runner,
        Table::new("degree", "Growth in the degree", &["degrees"]),
        families,
    )?;
    table.chart = Some((Curves::Columns, "total degrees of the two polynomials"));
    table.note += " The curves are dense, with coefficients in [-100, 100].";
    Ok(table)
}

pub fn bits(runner: &Runner) -> Result<Table> {
    let sizes: &[u32] = if runner.quick {
        &[10, 100, 1000]
    } else {
        &[10, 30, 100, 300, 1000, 3000, 10_000]
    };
    let families = sizes
        .iter()
        .map(|&bits| (bits.to_string(), Family::Wide(9, 7, bits)));
    let mut table = growth(
        runner,
        Table::new("bits", "Growth in the coefficients", &["bits"]),
        families,
    )?;
    table.chart = Some((Curves::Columns, "bits in each coefficient"));
    table.note += " The curves are dense, of degrees (9,7).";
    Ok(table)
}

fn growth(
    runner: &Runner,
    mut table: Table,
    families: impl Iterator<Item = (String, Family)>,
) -> Result<Table> {
    table
        .headings
        .extend(["mptd", "peak memory", "msolve", "msolve / mptd"].map(String::from));
    let mut peer_was_stopped = false;
    for (label, family) in families {
        let ours = runner.mean(DECOMPOSE, family, runner.plan())?;
        let mut memory = None;
        if ours.seconds().is_some() {
            let input = DECOMPOSE.input(&family.system(runner.seed));
            memory =
                process::peak_memory(&mut runner.command(DECOMPOSE, &input, runner.threads)?)?;
        }
        let theirs = if peer_was_stopped {
            Cell::text("not run")
        } else {
            runner.mean(Job::Msolve, family, runner.plan())?
        };
        peer_was_stopped |= matches!(theirs, Cell::Over(_));
        let ratio = theirs.over(&ours);
        table.push(
            label,
            [
                ours,
                memory.map_or(Cell::text("-"), Cell::Bytes),
                theirs,
                ratio,
            ],
        );
    }
    table.note = format!(
        "Systems in a cell: {}. Memory is mptd's peak resident size, in a run of its own.",
        runner.plan().samples
    );
    Ok(table)
}

pub fn jobs(runner: &Runner) -> Result<Table> {
    use Family::{Dense, Grid, Mirrored, Nodal, Stacked, Surfaces};
    let headings = ["system", "`decompose --factor`"];
    let mut table = Table::new("jobs", "Irreducible components", &headings);
    for family in [
        Dense(33, 31),
        Nodal(11),
        Mirrored(26, 24),
        Stacked(9, 7),
        Grid(20),
        Surfaces(8, 7),
    ] {
        let job = Job::Mptd(&["decompose", "--factor"]);
        table.push(family, [runner.mean(job, family, runner.plan())?]);
    }
    table.note = format!("Systems in a cell: {}.", runner.plan().samples);
    Ok(table)
}

pub fn batch(runner: &Runner) -> Result<Table> {
    let (family, count) = (
        Family::Dense(5, 4),
        if runner.quick { 1000 } else { 20_000 },
    );
    runner.progress(&format!("{family}: a batch of {count}"));
    let line = |i| {
        let [f, g] = mptd_benches::written(&family.system(runner.seed + i));
        format!("{{\"f\": \"{f}\", \"g\": \"{g}\"}}\n")
    };
    let input: String = (0..count).map(line).collect();
    let mut table = Table::new("batch", "Batches", &["threads", "systems a second"]);
    for threads in [1, 2] {
        let cell = match runner.run(Job::Mptd(&["decompose", "--batch"]), &input, threads)? {
            Outcome::Finished { seconds, output }
                if output.matches("\"components\"").count() as u64 == count =>
            {
                Cell::Count((count as f64 / seconds) as u64)
            }
            Outcome::OutOfTime => Cell::text("stopped"),
            _ => Cell::text("failed"),
        };
        table.push(threads, [cell]);
    }
    table.note =
        format!("One run of `mptd decompose --batch` on {count} dense systems of degrees (5,4).");
    Ok(table)
}
