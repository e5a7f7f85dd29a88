#![doc = include_str!("../README.md")]

mod components;
mod critical;
mod curve;
mod error;
mod infinity;
mod integers;
mod local;
mod locus;
mod newton;
mod plot;
mod real;
mod singularity;

pub use curve::Curve;
pub use error::Error;
#[doc(hidden)]
pub use locus::{FieldSolver, Solved};
pub use mptd_roots::Coordinate;
pub use plot::Plot;
pub use poly_core::{Limit, LimitExceeded, Limits, MultiPoly, Rational};
pub use real::{Cut, Edge, End, Graph, Passage, Vertex};
pub use singularity::Singularity;
