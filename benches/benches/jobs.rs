//! Whole jobs, as library calls.

mod common;

use criterion::{Criterion, SamplingMode, Throughput};
use mptd::{Claim, Engine, Options, System};
use mptd_benches::Family::{self, Dense, Grid, Mirrored, Stacked, Surfaces, Wide};
use mptd_benches::{DEGENERATE, PAPER_DEGREES};

fn decompose(criterion: &mut Criterion, name: &str, options: &Options, families: &[Family]) {
    common::each_family(criterion, name, families, |system| {
        mptd::decompose(system, options)
    });
}

fn verify(criterion: &mut Criterion) {
    for family in [Dense(33, 31), Surfaces(8, 7)] {
        criterion.bench_function(&format!("verify/{family}"), |timer| {
            let (system, options) = (family.system(1), Options::new());
            let claim =
                Claim::from(&mptd::decompose(&system, &options).expect("within the limits"));
            timer.iter(|| mptd::verify(&system, &claim, &options).expect("within the limits"));
        });
    }
}

/// Texts of about 1 MB and 10 MB, made long by many terms or by long numbers.
fn parse(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("parse");
    group.sampling_mode(SamplingMode::Flat);
    for (name, family) in [
        ("1 MB of short terms", Dense(265, 265)),
        ("10 MB of short terms", Dense(810, 810)),
        ("1 MB of long numbers", Wide(9, 7, 36_500)),
        ("10 MB of long numbers", Wide(30, 28, 35_700)),
    ] {
        let [f, g] = mptd_benches::written(&family.system(1));
        group.throughput(Throughput::BytesDecimal((f.len() + g.len()) as u64));
        group.bench_function(name, |timer| {
            timer.iter(|| System::parse(&f, &g).expect("valid text"))
        });
    }
    group.finish();
}

fn main() {
    let mut criterion = common::criterion();
    let (dense, auto) = (PAPER_DEGREES.map(|(m, n)| Dense(m, n)), Options::new());
    decompose(&mut criterion, "decompose", &auto, &dense);
    decompose(&mut criterion, "degenerate", &auto, &DEGENERATE);
    decompose(
        &mut criterion,
        "space",
        &auto,
        &[Surfaces(5, 4), Surfaces(8, 7)],
    );
    decompose(
        &mut criterion,
        "prs",
        &auto.clone().engine(Engine::Prs),
        &dense[..4],
    );
    let factored = [Dense(33, 31), Mirrored(26, 24), Stacked(9, 7), Grid(20)];
    decompose(&mut criterion, "factor", &auto.factor(true), &factored);
    verify(&mut criterion);
    parse(&mut criterion);
    criterion.final_summary();
}
