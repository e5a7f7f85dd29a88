//! Tests through the public interface.

#[cfg(feature = "solve")]
mod solve;
mod verify;
