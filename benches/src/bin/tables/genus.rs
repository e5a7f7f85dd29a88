//! The genus of classical curves, against Singular.

use mptd_benches::Curve;

use crate::Result;
use crate::report::{Cell, Table};
use crate::runner::{Job, Runner};

/// Curves that are irreducible over C, where the two programs mean one thing by the genus.
const CURVES: [Curve; 9] = [
    Curve::Erdos(16),
    Curve::Dynatomic(2, 5),
    Curve::Dynatomic(2, 6),
    Curve::Mandelbrot(5),
    Curve::Chebyshev(21, 20),
    Curve::Implicit(12),
    Curve::Implicit(20),
    Curve::Silhouette(5),
    Curve::SwinnertonDyer(4),
];

pub fn table(runner: &Runner) -> Result<Table> {
    let headings = [
        "curve",
        "degree",
        "genus",
        "mptd --genus",
        "Singular",
        "Singular / mptd",
        "mptd, all parts",
    ];
    let mut table = Table::new("genus", "One curve", &headings);
    for &curve in CURVES.iter().step_by(if runner.quick { 4 } else { 1 }) {
        runner.progress(&curve.to_string());
        let f = curve.polynomial();
        let text = f.display(&["x", "y"]).to_string();
        let program = format!(
            "LIB \"normal.lib\";\nring r = 0, (x, y), dp;\nlist(genus(ideal({text})));\nquit;\n"
        );
        let (ours, json) = runner.best(Job::Mptd(&["curve", "--genus"]), &text, 1)?;
        let (all, _) = runner.best(Job::Mptd(&["curve"]), &text, 1)?;
        let (theirs, printed) = runner.best(Job::Singular, &program, 1)?;
        let [genus, their_genus] = [json, printed].map(last_number);
        if let Some((a, b)) = genus.zip(their_genus).filter(|(a, b)| a != b) {
            return Err(format!("{curve}: the genus is {a}, but Singular has {b}").into());
        }
        let degree = Cell::Count(f.total_degree().unwrap_or(0) as u64);
        let (genus, ratio) = (
            genus.map_or(Cell::text("-"), Cell::Count),
            theirs.over(&ours),
        );
        table.push(curve, [degree, genus, ours, theirs, ratio, all]);
    }
    table.note =
        "One run in a cell. `mptd curve` against `genus` of Singular's `normal.lib`, which \
                  agrees wherever it finishes. All parts are the genus, the singular points with \
                  their Tjurina numbers, and the real topology."
            .into();
    Ok(table)
}

fn last_number(output: String) -> Option<u64> {
    let last = output.split_whitespace().last()?;
    last.trim_end_matches('}').parse().ok()
}
