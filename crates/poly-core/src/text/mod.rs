//! Reading polynomials as people and other programs write them, and printing them.
//!
//! All three polynomial types have `FromStr` and `Display`. A [`Reader`] takes variables of any name,
//! rational coefficients, equations, and whole systems pasted from elsewhere.
//!
//! ```
//! use poly_core::text::Reader;
//!
//! let reading = Reader::new().read("Solve[{a^2 + b/2 == 1, a b == 0.5}, {a, b}]", 2)?;
//! let [f, g] = reading.polynomials() else { unreachable!() };
//! assert_eq!(f.display(reading.variables()).to_string(), "b + 2*a^2 - 2");
//! assert_eq!(g.display(reading.variables()).to_string(), "2*a*b - 1");
//! # Ok::<(), poly_core::text::ParseError>(())
//! ```

mod builder;
mod decimal;
mod decode;
mod error;
mod evaluate;
mod print;
mod problem;
mod reader;
mod traits;
mod value;

#[doc(hidden)]
pub use builder::{Builder, Expression};
pub use decode::decode;
pub use error::ParseError;
#[doc(hidden)]
pub use mptd_syntax::{ascii_name, latex_name, natural_order};
#[doc(hidden)]
pub use print::{Notation, Printed};
#[doc(hidden)]
pub use problem::{Condition, Problem, Radical, Relation};
pub use reader::{Reader, Reading};
