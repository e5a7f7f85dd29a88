//! Three equations: the singular points of a curve, beside its critical points and msolve.

use mptd::{MultiPoly, System};
use mptd_benches::Family::{Cusps, FatPoint, Nodal};

use crate::Result;
use crate::report::{Cell, Table};
use crate::runner::{DECOMPOSE, Job, Runner};

pub fn table(runner: &Runner) -> Result<Table> {
    let headings = [
        "curve",
        "f, df/dx, df/dy",
        "three / two",
        "msolve",
        "msolve / mptd",
    ];
    let mut table = Table::new("singular", "Singular points", &headings);
    let plan = runner.plan();
    for family in [Nodal(11), Nodal(16), Cusps(9, 6), FatPoint(20, 10)] {
        let time = |job, name, head: &str, separator| {
            runner.sample(name, family, plan, |system| {
                let input = format!("{head}{}\n", with_derivatives(system).join(separator));
                runner.run(job, &input, runner.threads)
            })
        };
        let pair = runner.sample("critical points", family, plan, |system| {
            let [f, _, slope] = with_derivatives(system);
            runner.run(DECOMPOSE, &format!("{f}\n{slope}\n"), runner.threads)
        })?;
        let ours = time(DECOMPOSE, "mptd decompose", "", "\n")?;
        let theirs = match runner.has(Job::Msolve) {
            true => time(Job::Msolve, "msolve", "y,x\n0\n", ",\n")?,
            false => Cell::text("not installed"),
        };
        let (cost, gain) = (ours.over(&pair), theirs.over(&ours));
        table.push(family, [ours, cost, theirs, gain]);
    }
    table.note = format!(
        "Systems in a cell: {}. f is the first curve of each system, and two stands for f and df/dy alone. \
         `mptd decompose` gives the \
         Tjurina numbers, and msolve's parametrisation (`-P 2`) has no multiplicities.",
        plan.samples
    );
    Ok(table)
}

/// The first polynomial of a system, and its two derivatives.
fn with_derivatives(system: &System) -> [String; 3] {
    let f = system.f();
    let written = |poly: &MultiPoly| poly.display(system.variables()).to_string();
    [f, &f.derivative(0), &f.derivative(1)].map(written)
}
