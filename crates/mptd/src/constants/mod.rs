//! The field of the algebraic constants in a system.
