//! Triangular sets with multiplicities: the signed ledger, its cancellation and the canonical form.

pub mod plane;
