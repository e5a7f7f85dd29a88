//! No bytes break the laws of reading a system.

#![no_main]

#[allow(dead_code)]
#[path = "../../crates/mptd/tests/it/reading_laws.rs"]
mod laws;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    laws::system(bytes);
});
