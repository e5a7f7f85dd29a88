//! Systems over Q(sqrt 2), against the same sizes over Q, and against msolve with a third equation.

use mptd::System;
use mptd_benches::{Family, written};

use crate::Result;
use crate::report::{Cell, Table};
use crate::runner::{DECOMPOSE, Job, Runner};

/// The multiples of the constant come from the system whose seed is this much further.
const OTHER_SEEDS: u64 = 1000;

pub fn table(runner: &Runner) -> Result<Table> {
    let headings = [
        "system",
        "over Q(√2)",
        "Q(√2) / Q",
        "msolve",
        "msolve / mptd",
    ];
    let mut table = Table::new("constants", "Algebraic constants", &headings);
    let plan = runner.plan();
    for family in [(9, 7), (13, 11), (23, 21)].map(|(m, n)| Family::Dense(m, n)) {
        let time = |job, input: fn([String; 2]) -> String, constant| {
            if !runner.has(job) {
                return Ok(Cell::text("not installed"));
            }
            let mut seed = runner.seed + OTHER_SEEDS;
            runner.sample(constant, family, plan, |system| {
                seed += 1;
                let pair = mixed(system, &family.system(seed), constant);
                runner.run(job, &input(pair), runner.threads)
            })
        };
        let rational = runner.mean(DECOMPOSE, family, plan)?;
        let ours = time(DECOMPOSE, |[f, g]| format!("{f}\n{g}\n"), "sqrt(2)")?;
        let with_third = |[f, g]: [String; 2]| format!("a,y,x\n0\n{f},\n{g},\na^2-2\n");
        let theirs = time(Job::Msolve, with_third, "a")?;
        let (cost, lead) = (ours.over(&rational), theirs.over(&ours));
        table.push(family, [ours, cost, theirs, lead]);
    }
    table.note = format!(
        "Systems in a cell: {}. Every coefficient is m + n√2 with m and n up to 100. msolve gets \
         a² − 2 as a third equation, and so solves the conjugate system too.",
        plan.samples
    );
    Ok(table)
}

/// The polynomials of `first` plus `constant` times those of `second`, expanded as msolve needs.
fn mixed(first: &System, second: &System, constant: &str) -> [String; 2] {
    let (first, second) = (written(first), written(second));
    [0, 1].map(|i| {
        let terms = second[i].replace('-', "+-");
        let terms = terms.split('+').filter(|term| !term.is_empty());
        let sum = terms.fold(first[i].clone(), |sum, term| {
            format!("{sum}+{term}*{constant}")
        });
        sum.replace("+-", "-")
    })
}
