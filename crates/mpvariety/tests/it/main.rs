//! The public interface of `mpvariety`.

mod laws;
