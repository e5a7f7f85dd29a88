//! Tests through the public interface.

mod builder;
mod decompose;
mod families;
mod fixtures;
#[cfg(feature = "solve")]
mod formulas;
mod general;
#[cfg(feature = "serde")]
mod json;
mod kinds;
mod memory;
#[cfg(feature = "solve")]
mod multiplicity;
mod pasted;
#[cfg(feature = "solve")]
mod quotients;
#[cfg(feature = "serde")]
mod random_text;
#[cfg(feature = "serde")]
mod reading_laws;
#[cfg(feature = "solve")]
mod real_curve;
mod refusals;
#[cfg(feature = "solve")]
mod solve;
mod space;
mod spellings;
mod verify;
