//! The public functions of `prs`, against their definitions.

mod classical;
