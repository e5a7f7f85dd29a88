//! The `mptd` command.

fn main() {}
