//! mptd against msolve on degenerate systems and classical curves, on each instruction set, and on
//! numerical solutions.

use mptd_benches::{CLASSICAL, DEGENERATE, Family};
use poly_core::internal::Level;

use crate::Result;
use crate::report::{Cell, Table};
use crate::runner::{DECOMPOSE, Job, Plan, Runner};

pub fn degenerate(runner: &Runner) -> Result<Table> {
    let headings = ["system", "feature", "mptd", "msolve", "msolve / mptd"];
    let mut table = Table::new("degenerate", "Degenerate systems", &headings);
    let mut logarithms = Vec::new();
    for family in DEGENERATE {
        let ours = runner.mean(DECOMPOSE, family, runner.plan())?;
        let theirs = runner.mean(Job::Msolve, family, runner.plan())?;
        let ratio = theirs.over(&ours);
        if let Cell::Ratio(ratio) = ratio {
            logarithms.push(ratio.ln());
        }
        table.push(family, [Cell::text(family.feature()), ours, theirs, ratio]);
    }
    table.note = format!(
        "Systems in a cell: {}. `mptd decompose` against msolve's parametrisation (`-P 2`), which \
         has no multiplicities.",
        runner.plan().samples
    );
    if !logarithms.is_empty() {
        let count = logarithms.len();
        let mean = (logarithms.iter().sum::<f64>() / count as f64).exp();
        table.note += &format!(
            " The geometric mean of the ratio is {mean:.1}×, over the {count} families that both finish."
        );
    }
    Ok(table)
}

/// The names that `MPTD_SIMD` takes on this processor, fastest first.
fn levels() -> Vec<&'static str> {
    Level::available()
        .into_iter()
        .rev()
        .map(Level::name)
        .collect()
}

/// One row for each family: mptd at each of `levels`, msolve, and the ratios.
fn by_level(
    runner: &Runner,
    (name, title): (&'static str, &'static str),
    families: &[Family],
    levels: &[&'static str],
    plan: Plan,
) -> Result<Table> {
    let mut table = Table::new(name, title, &["system"]);
    table
        .headings
        .extend(levels.iter().map(|level| format!("mptd, {level}")));
    table.headings.push("msolve".into());
    table
        .headings
        .extend(levels.iter().map(|level| format!("msolve / {level}")));
    for &family in families {
        let ours = levels
            .iter()
            .map(|&level| runner.mean(Job::AtLevel(level), family, plan));
        let ours = ours.collect::<Result<Vec<Cell>>>()?;
        let theirs = runner.mean(Job::Msolve, family, plan)?;
        let ratios: Vec<Cell> = ours.iter().map(|ours| theirs.over(ours)).collect();
        table.push(family, [ours, vec![theirs], ratios].concat());
    }
    Ok(table)
}

pub fn classical(runner: &Runner) -> Result<Table> {
    let (mut levels, plan) = (levels(), runner.plan());
    levels.truncate((levels.len() - 1).max(1));
    let names = ("classical", "Classical curves");
    let mut table = by_level(
        runner,
        names,
        &CLASSICAL.map(Family::Classical),
        &levels,
        plan,
    )?;
    table.note = format!(
        "Runs in a cell: {}. The system is f and df/dy, and `benches/src/curves.rs` makes each f from \
         its definition. `MPTD_SIMD` sets the instruction set of mptd alone.",
        plan.samples
    );
    Ok(table)
}

pub fn instruction_sets(runner: &Runner) -> Result<Table> {
    use Family::{Dense, Nodal, Wide};
    let families = [
        Dense(13, 11),
        Dense(23, 21),
        Dense(33, 31),
        Nodal(11),
        Wide(9, 7, 1000),
    ];
    let names = ("simd", "Whole runs on each instruction set");
    let mut table = by_level(runner, names, &families, &levels(), runner.plan())?;
    table.note = format!(
        "Systems in a cell: {}. `MPTD_SIMD` sets the instruction set of mptd alone; avx512 stands for \
         AVX-512 IFMA.",
        runner.plan().samples
    );
    Ok(table)
}

pub fn solve(runner: &Runner) -> Result<Table> {
    use Family::{Critical, Dense, Mirrored, Nodal, Tangent};
    let headings = [
        "system",
        "mptd, real",
        "msolve, real",
        "msolve / mptd",
        "mptd, all complex",
    ];
    let mut table = Table::new("solve", "Numerical solutions", &headings);
    let families = [
        Dense(13, 11),
        Dense(23, 21),
        Dense(33, 31),
        Critical(25),
        Nodal(11),
        Mirrored(26, 24),
        Tangent(7),
    ];
    let (plan, threads) = (runner.plan(), runner.threads);
    let mut compared = 0;
    for family in families {
        let (mut our_counts, mut their_counts) = (Vec::new(), Vec::new());
        let real = Job::Mptd(&["solve", "--real", "--digits", "19"]);
        let ours = runner.mean_with(real, family, plan, threads, |json| {
            our_counts.push(json.matches("\"point\"").count());
        })?;
        let theirs = runner.mean_with(Job::MsolveReal, family, plan, threads, |boxes| {
            their_counts.push(count_boxes(boxes));
        })?;
        for (ours, theirs) in our_counts.iter().zip(&their_counts) {
            if ours != theirs {
                return Err(
                    format!("{family}: {ours} real solutions, but msolve has {theirs}").into(),
                );
            }
            compared += 1;
        }
        let complex = runner.mean(Job::Mptd(&["solve", "--digits", "19"]), family, plan)?;
        let ratio = theirs.over(&ours);
        table.push(family, [ours, theirs, ratio, complex]);
    }
    table.note = format!(
        "Systems in a cell: {}. `mptd solve --digits 19`, with and without `--real`, against \
         msolve's real boxes at 64 bits (`-p 64`). The numbers of real solutions agree on the \
         {compared} systems that both solved.",
        plan.samples
    );
    Ok(table)
}

/// The number of solutions in msolve's `[0, [1, [box, box, ...]]]`.
fn count_boxes(output: &str) -> usize {
    let mut depth = 0;
    let opens_box = |&c: &char| {
        depth += i32::from(c == '[') - i32::from(c == ']');
        c == '[' && depth == 4
    };
    output.chars().filter(opens_box).count()
}

#[cfg(test)]
mod tests {
    #[test]
    fn boxes_are_counted() {
        assert_eq!(super::count_boxes("[0, [1,\n[]\n]]:"), 0);
        assert_eq!(
            super::count_boxes("[0, [1,\n[[[1, 1], [2, 2]], [[3, 3], [4, 4]]]\n]]:"),
            2
        );
    }
}
