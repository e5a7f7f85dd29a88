//! Tests of the public interface.

mod decimal;
mod hard;
mod plain;
mod random;
