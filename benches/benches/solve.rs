//! Solutions as numbers, and roots of single polynomials.

mod common;

use criterion::{Criterion, SamplingMode};
use mptd::{SolveOptions, System};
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
    // The roots 1 ± i 2^(-30k); with a drift, each centre lies in the next cluster out.
    let nested = |levels: u32, drift: u32| {
        let mut centre = Integer::from(1);
        (1..=levels).fold(UniPoly::one(), |p, k| {
            centre = (centre.clone() + drift) << 30;
            let line = UniPoly::new(vec![-centre.clone(), Integer::from(1) << (30 * k)]);
            p * (line.pow(2) + UniPoly::one())
        })
    };
    let mandelbrot = (1..10).fold(x.clone(), |z, _| z.pow(2) + &x);
    let mut group = criterion.benchmark_group("roots");
    group.sampling_mode(SamplingMode::Flat);
    for (name, p) in [
        ("wilkinson-200", wilkinson),
        ("mignotte-128-64", x.pow(128) - &cluster),
        ("mignotte-128-64-conjugate", x.pow(128) + &cluster),
        ("nested-5", nested(5, 0)),
        ("nested-24", nested(24, 0)),
        ("nested-24-drifting", nested(24, 1)),
        ("mandelbrot-512", mandelbrot),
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

/// Clusters in y above an irrational x, and in both coordinates.
fn clusters(criterion: &mut Criterion) {
    let heights: Vec<_> = (1..=15)
        .map(|k| format!("(y - x - 1/10^{})", 7 * k))
        .collect();
    let mignotte = |name| format!("({name}^11 - 2*(1000*{name} - 1)^2)");
    let product = format!("{}*{} + 1/10^100", mignotte("x"), mignotte("y"));
    let mut group = criterion.benchmark_group("solve-clusters");
    group.sampling_mode(SamplingMode::Flat);
    for (name, system) in [
        (
            "fifteen-heights",
            System::parse("x^2 - 2", &heights.join("*")),
        ),
        ("mignotte-product", System::critical(&product)),
    ] {
        let system = system.expect("a valid system");
        group.bench_function(name, |timer| {
            timer.iter(|| mptd::solve(&system, &SolveOptions::new()))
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
    clusters(&mut criterion);
    roots(&mut criterion);
    criterion.final_summary();
}
