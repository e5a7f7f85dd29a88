//! Solutions as numbers, and roots of single polynomials.

mod common;

use criterion::{Criterion, SamplingMode};
use mptd::SolveOptions;
use mptd_benches::Family::{self, Dense};
use mptd_benches::{DEGENERATE, PAPER_DEGREES};
use mptd_roots::{Integer, UniPoly, complex_roots, real_roots};

fn solve(criterion: &mut Criterion, name: &str, choices: &SolveOptions, families: &[Family]) {
    common::each_family(criterion, name, families, |system| {
        mptd::solve(system, choices)
    });
}

fn roots(criterion: &mut Criterion) {
    let (x, constant) = (UniPoly::x(), |c: i32| UniPoly::constant(c));
    let line = |a: Integer, b: i32| UniPoly::new(vec![(-b).into(), a]);
    let wilkinson = (1..=200).fold(UniPoly::one(), |p, k| p * line(1.into(), k));
    let cluster = line((Integer::from(1) << 64) - 1, 1).pow(2) * constant(2);
    let mut group = criterion.benchmark_group("roots");
    group.sampling_mode(SamplingMode::Flat);
    for (name, p) in [
        ("wilkinson-200", wilkinson),
        ("mignotte-128-64", x.pow(128) - &cluster),
        ("mignotte-128-64-conjugate", x.pow(128) + &cluster),
        ("binomial-1000", x.pow(1000) - constant(3)),
    ] {
        group.bench_function(format!("real/{name}"), |timer| {
            timer.iter(|| real_roots(&p))
        });
        group.bench_function(format!("complex/{name}"), |timer| {
            timer.iter(|| complex_roots(&p))
        });
    }
    group.finish();
}

fn main() {
    let mut criterion = common::criterion();
    let dense = PAPER_DEGREES.map(|(m, n)| Dense(m, n));
    let (all, real) = (SolveOptions::new(), SolveOptions::new().real_only(true));
    solve(
        &mut criterion,
        "solve-real",
        &real,
        &[&dense[..], &DEGENERATE].concat(),
    );
    solve(&mut criterion, "solve-complex", &all, &dense);
    solve(
        &mut criterion,
        "solve-10000-digits",
        &all.digits(10_000),
        &dense[..3],
    );
    roots(&mut criterion);
    criterion.final_summary();
}
