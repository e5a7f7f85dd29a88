//! What the benchmarks of whole jobs share.

use std::time::Duration;

use criterion::{Criterion, SamplingMode};
use mptd::{Error, System};
use mptd_benches::Family;

/// Few samples, since one job may take a second.
pub fn criterion() -> Criterion {
    Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(250))
        .measurement_time(Duration::from_secs(2))
        .configure_from_args()
}

/// Times `job` on one system of each family.
pub fn each_family<T>(
    criterion: &mut Criterion,
    name: &str,
    families: &[Family],
    job: impl Fn(&System) -> Result<T, Error>,
) {
    let mut group = criterion.benchmark_group(name);
    group.sampling_mode(SamplingMode::Flat);
    for family in families {
        group.bench_function(family.to_string(), |timer| {
            let system = family.system(1);
            timer.iter(|| job(&system).expect("within the limits"));
        });
    }
    group.finish();
}
