//! Tests of the built command.

mod arguments;
mod batch;
mod curve;
#[cfg(unix)]
mod endings;
mod files;
mod formats;
mod general;
#[cfg(unix)]
mod manual;
mod plot;
mod run;
mod solving;
mod verify;
