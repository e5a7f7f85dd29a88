//! Tests of the built command.

mod arguments;
mod batch;
mod curve;
#[cfg(unix)]
mod endings;
mod files;
mod formats;
#[cfg(unix)]
mod manual;
mod plot;
mod run;
mod solving;
mod verify;
