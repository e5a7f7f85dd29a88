//! Benchmarks of mptd.
