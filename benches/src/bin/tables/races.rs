//! mptd against msolve on degenerate systems, classical curves and numerical solutions.

use mptd_benches::{CLASSICAL, Curve, DEGENERATE, Family};
use poly_core::internal::Level;

use crate::Result;
use crate::report::{Cell, Table};
use crate::runner::{Job, Runner};

/// The names that `MPTD_SIMD` takes on this processor, fastest first.
pub fn levels() -> Vec<&'static str> {
    let levels = Level::available().into_iter().rev();
    levels.map(Level::name).collect()
}

/// The same without the scalar level, unless there is no other.
fn vector_levels() -> Vec<&'static str> {
    let mut levels = levels();
    levels.truncate((levels.len() - 1).max(1));
    levels
}

pub fn degenerate(runner: &Runner) -> Result<Table> {
    let names = ("degenerate", "Degenerate systems");
    let mut table = by_level(runner, names, &DEGENERATE)?;
    let logarithms = table
        .rows
        .iter()
        .filter_map(|row| match row.1[vector_levels().len() + 1] {
            Cell::Ratio(ratio) => Some(ratio.ln()),
            _ => None,
        });
    let logarithms = Vec::from_iter(logarithms);
    table.headings.insert(1, "feature".into());
    for (row, family) in table.rows.iter_mut().zip(DEGENERATE) {
        row.1.insert(0, Cell::text(family.feature()));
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
            " The geometric mean of the first ratio is {mean:.1}×, over the {count} families that both \
             finish."
        );
    }
    Ok(table)
}

/// One row for each family: mptd at each vector level, msolve, and the ratios.
fn by_level(
    runner: &Runner,
    (name, title): (&'static str, &'static str),
    families: &[Family],
) -> Result<Table> {
    let (mut table, levels) = (Table::new(name, title, &["system"]), vector_levels());
    (table.headings).extend(levels.iter().map(|level| format!("mptd, {level}")));
    table.headings.push("msolve".into());
    (table.headings).extend(levels.iter().map(|level| format!("msolve / {level}")));
    for &family in families {
        let time = |job| runner.mean(job, family, runner.plan());
        let ours = (levels.iter()).map(|&level| time(Job::AtLevel(&["decompose"], level)));
        let (ours, theirs) = (ours.collect::<Result<Vec<Cell>>>()?, time(Job::Msolve)?);
        let ratios: Vec<Cell> = ours.iter().map(|ours| theirs.over(ours)).collect();
        table.push(family, [ours, vec![theirs], ratios].concat());
    }
    Ok(table)
}

pub fn classical(runner: &Runner) -> Result<Table> {
    let names = ("classical", "Classical curves");
    let mut table = by_level(runner, names, &CLASSICAL.map(Family::Classical))?;
    table.note = format!(
        "Runs in a cell: {}. The system is f and df/dy, and `benches/src/curves.rs` makes each f from \
         its definition.",
        runner.plan().samples
    );
    Ok(table)
}

pub fn cancelling(runner: &Runner) -> Result<Table> {
    let title = "Numerical solutions where coefficients cancel";
    let (mut table, levels) = (
        Table::new("cancelling", title, &["system", "real"]),
        levels(),
    );
    (table.headings).extend(levels.iter().map(|level| format!("all complex, {level}")));
    let curves = [Curve::Powers(40), Curve::Mandelbrot(6)].map(Family::Classical);
    for family in [Family::Fermat(50)].into_iter().chain(curves) {
        let all = levels.iter().map(|&level| Job::AtLevel(&["solve"], level));
        let jobs = [Job::Mptd(&["solve", "--real"])].into_iter().chain(all);
        let cells = jobs.map(|job| runner.mean(job, family, runner.plan()));
        table.push(family, cells.collect::<Result<Vec<Cell>>>()?);
    }
    table.note = format!(
        "Runs in a cell: {}. `mptd solve`, with and without `--real`. Fermat n is x^n + y^n = 1 with \
         x^(n-1) + y^(n-1) + x = 2. The others are critical points, and powers n is the curve \
         (x + y)^n + (x - y + 1)^(n-1) = 1. Hundreds of bits, or over a thousand, cancel in a value of \
         each eliminant near its roots.",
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
