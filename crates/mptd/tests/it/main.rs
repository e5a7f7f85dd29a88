//! Tests through the public interface.

#[cfg(feature = "serde")]
mod json;
#[cfg(feature = "serde")]
mod random_text;
#[cfg(feature = "serde")]
mod reading_laws;
mod refusals;
mod decompose;
mod fixtures;
#[cfg(feature = "solve")]
mod solve;
mod spellings;
mod space;
mod verify;
