//! Memory follows the answer, and what cannot fit ends in a limit error.

use mptd::{Engine, Error, Integer, Limit, Limits, Options, System, decompose};
use rug::ops::Pow;

fn within(bytes: u64) -> Options {
    Options::new().limits(Limits::new().with(Limit::Memory, bytes))
}

#[track_caller]
fn exceeded(f: &str, g: &str, options: &Options) -> Limit {
    match decompose(&System::parse(f, g).unwrap(), options) {
        Err(Error::Limit(excess)) => excess.limit(),
        other => panic!("{f}, {g}: {:?}", other.map(|_| "an answer")),
    }
}

/// Pseudo-division counts its quotient against the limit, and these quotients have gigabytes.
#[test]
fn a_high_power_of_a_root_needs_no_quotient() {
    for (p, numerator, denominator) in [("x - 1000", 1000, 1), ("7*x - 1000", 1000, 7)] {
        for engine in [Engine::Auto, Engine::Prs] {
            let system = System::parse(p, "y - x^100000").unwrap();
            let answer = decompose(&system, &within(32 << 20).engine(engine)).unwrap();
            let (_, _, h) = answer.components()[0].to_dense().unwrap();
            let power = |base: i32| Integer::from(base).pow(100_000);
            assert_eq!(h.coeffs()[0].coeffs(), [-power(numerator)]);
            assert_eq!(h.coeffs()[1].coeffs(), [power(denominator)]);
        }
    }
}

#[test]
fn a_y_value_of_gigabytes_is_refused() {
    assert_eq!(
        exceeded("x - 10^1000000", "y - x^100000", &Options::new()),
        Limit::Memory
    );
}

/// The resultant is short, so only the work shows how long the y-values are.
#[test]
fn y_values_that_outgrow_the_limit_stop_the_work() {
    let (f, g) = ("y - x^1000 - x", "y - x^1000 + x^40 - 10^99*x^39 - 1");
    assert_eq!(exceeded(f, g, &within(1 << 20)), Limit::Memory);
}

#[test]
fn a_resultant_beyond_every_transform_is_refused() {
    let options = within(200 << 30);
    assert_eq!(
        exceeded("x^100000 - y", "y^700 - x - 1", &options),
        Limit::Degree
    );
}
