//! Solutions as formulas in radicals.
//!
//! - `surd` is the arithmetic, `radicals` takes roots, and `enclosure` gives certified values.
//! - `polynomial` solves one polynomial, and `chain` a triangular set.
//! - `algebraic` finds the minimal polynomial of a number that is known by its digits, and its formula.
//! - `branches` writes components with parameters or free unknowns, and `symbolic` is such an answer.
//! - `layout` turns a value into text, `expression` that into other notations, and `export` shows lists.

// A radicand remembers the values of its roots, which take no part in its order.
#![allow(clippy::mutable_key_type)]

mod algebraic;
mod branches;
mod chain;
mod enclosure;
mod export;
mod expression;
#[cfg(feature = "serde")]
pub(crate) mod json;
mod layout;
mod polynomial;
mod radicals;
mod surd;
mod symbolic;

use std::fmt;
use std::sync::Arc;

pub(crate) use algebraic::{Algebraic, Candidates, Minimal, Miss};
pub(crate) use branches::Branches;
pub use branches::{Branch, Unsolved};
pub(crate) use export::{csv_field, python_radicals, remarks};
pub use expression::Expression;
pub use symbolic::{Symbolic, solve_symbolic};

use crate::Format;
use crate::format::Style;
use crate::ring::Ring;

/// An exact value in radicals, such as `(1 + sqrt(5))/2`.
///
/// It displays with integers, the names of parameters and free unknowns, `+ - * / ^`, `sqrt` and `I`.
/// Each root has its principal value. If a symbol is called `I`, the imaginary unit is `sqrt(-1)`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Formula(Arc<(String, Expression)>);

impl Formula {
    fn new(text: String, names: &[String]) -> Self {
        Self::read(text, names).expect("each layout can be read")
    }

    fn read(text: String, names: &[String]) -> Option<Self> {
        let tree = Expression::parse(&text, names)?;
        Some(Self(Arc::new((text, tree))))
    }

    /// The text.
    pub fn as_str(&self) -> &str {
        &self.0.0
    }

    /// The tree of that text.
    #[doc(hidden)]
    pub fn tree(&self) -> &Expression {
        &self.0.1
    }

    /// In the notation of a format. Singular has no radicals, and gets a string.
    pub(crate) fn write(&self, style: &Style) -> String {
        match style.format {
            Format::Text | Format::Json | Format::Csv => self.to_string(),
            Format::Singular => format!("\"{}\"", self.tree().write(style)),
            _ => self.tree().write(style),
        }
    }
}

/// The name of each variable of a ring. Its constants are written out, and have none.
fn symbols(ring: &Ring) -> Vec<String> {
    let mut names = ring.names().to_vec();
    names[..ring.radicals().len()].fill(String::new());
    names
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Formula").field(&self.as_str()).finish()
    }
}
