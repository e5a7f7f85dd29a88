//! The public interface of `mpvariety`.

mod laws;
mod parameters;
mod positive;
mod sparse;
