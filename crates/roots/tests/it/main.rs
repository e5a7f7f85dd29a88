//! Tests of the public interface.

mod decimal;
mod hard;
mod parameter;
mod plain;
mod random;
