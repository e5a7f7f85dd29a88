//! Finite systems in three or more unknowns, against msolve and Singular.

use itertools::Itertools;
use mptd_benches::Square::{self, *};

use crate::report::{Cell, Table};
use crate::runner::{DECOMPOSE, Job, Runner};
use crate::{Result, process};

pub fn families(runner: &Runner) -> Result<Table> {
    let series: [&[Square]; 4] = [
        &[8, 9, 10, 11, 12].map(Katsura),
        &[5, 6, 7].map(Cyclic),
        &[9, 10, 11, 12, 13].map(Eco),
        &[4, 5, 6, 7].map(Noon),
    ];
    let mut table = measure(runner, "finite", "Three or more unknowns", &series)?;
    table.note = "`mptd decompose` against msolve's parametrisation (`-P 2`) \
                  and Singular's `triangMH(stdfglm(i))`. Neither peer lists \
                  multiplicities. A time is the best of three runs, or one run if it is over half a \
                  second. Memory is mptd's peak resident size, in a run of its own."
        .into();
    Ok(table)
}

pub fn multiple_roots(runner: &Runner) -> Result<Table> {
    let series: [&[Square]; 4] = [
        &[7, 8, 9, 10].map(Kss),
        &[4, 5].map(DaytonZeng),
        &[5, 6].map(CyclicCubic),
        &[4, 5].map(Mth191),
    ];
    let mut table = measure(runner, "multiple-roots", "Multiple roots", &series)?;
    table.note = "The method is that of the table above.".into();
    Ok(table)
}

/// A program that runs out of time is not tried on the rest of its series.
fn measure(
    runner: &Runner,
    name: &'static str,
    title: &'static str,
    series: &[&[Square]],
) -> Result<Table> {
    let headings = [
        "system",
        "solutions",
        "distinct",
        "proof",
        "mptd",
        "peak memory",
        "msolve",
        "msolve / mptd",
        "Singular",
    ];
    let mut table = Table::new(name, title, &headings);
    for systems in series {
        let mut given_up = [false; 3];
        for &square in systems
            .iter()
            .take(if runner.quick { 1 } else { usize::MAX })
        {
            runner.progress(&square.to_string());
            let [ours, msolve, singular] = inputs(square);
            let mut time = |index: usize, job, input: &str| -> Result<_> {
                if given_up[index] {
                    return Ok((Cell::text("not run"), String::new()));
                }
                let timed = runner.best(job, input, 3)?;
                given_up[index] = timed.0.seconds().is_none();
                Ok(timed)
            };
            let (own, json) = time(0, DECOMPOSE, &ours)?;
            if own.seconds().is_none() {
                break;
            }
            let theirs = time(1, Job::Msolve, &msolve)?.0;
            let singular = time(2, Job::Singular, &singular)?.0;
            let memory =
                process::peak_memory(&mut runner.command(DECOMPOSE, &ours, runner.threads)?)?;
            let count = |key| {
                value(&json, key)
                    .parse()
                    .map_or(Cell::text("-"), Cell::Count)
            };
            let ratio = theirs.over(&own);
            let cells = [
                count("with_multiplicity"),
                count("distinct"),
                Cell::text(value(&json, "proof")),
                own,
                memory.map_or(Cell::text("-"), Cell::Bytes),
                theirs,
                ratio,
                singular,
            ];
            table.push(square, cells);
        }
    }
    Ok(table)
}

/// The files for mptd, msolve and Singular.
fn inputs(square: Square) -> [String; 3] {
    let names = Vec::from_iter((1..=square.unknowns()).map(|i| format!("x{i}")));
    let written = |f: &mptd::MultiPoly| f.display(&names).to_string().replace(' ', "");
    let equations = square.equations().iter().map(written).join(",\n");
    let falling = names.iter().rev().join(",");
    [
        format!("{equations}\n"),
        format!("{falling}\n0\n{equations}\n"),
        format!(
            "LIB \"triang.lib\";\nring r = 0, ({falling}), lp;\nideal i = {equations};\n\
             triangMH(stdfglm(i));\nquit;\n"
        ),
    ]
}

/// The number or word after a key of a JSON answer.
fn value<'a>(json: &'a str, key: &str) -> &'a str {
    let rest = json
        .split_once(&format!("\"{key}\""))
        .map_or("", |parts| parts.1);
    let mut words = rest.split(|c: char| !c.is_alphanumeric());
    words.find(|word| !word.is_empty()).unwrap_or("-")
}
