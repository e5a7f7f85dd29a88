//! The rounds of the property tests of all mptd crates.

/// The seeds for `count` rounds, times the environment variable `MPTD_TEST_ROUNDS`.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    let parse = |text: String| text.parse().expect("MPTD_TEST_ROUNDS is a whole number");
    0..count * std::env::var("MPTD_TEST_ROUNDS").map_or(1, parse)
}
