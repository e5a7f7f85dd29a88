//! All that a text says about a system: equations, conditions and constants.

use crate::MultiPoly;

/// Any number of equations and conditions, as polynomials over the integers.
///
/// Their first variables stand for the `radicals`, and the others for the `variables`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Problem {
    /// The algebraic constants, each defined by earlier ones. They need not be independent.
    pub radicals: Vec<Radical>,
    /// The parameters and then the unknowns, from least to greatest.
    pub variables: Vec<String>,
    /// How many of the variables are parameters.
    pub parameters: usize,
    /// The variables that a solver's call names, if the text has one that does.
    pub asked: Option<Vec<String>>,
    /// The numerators of the equations.
    pub equations: Vec<MultiPoly>,
    /// What else must hold. Each divisor that is not a rational number is here, as written.
    pub conditions: Vec<Condition>,
    /// Whether the text asks for real solutions alone.
    pub real: bool,
    /// Remarks for the writer of the text.
    pub notes: Vec<String>,
}

/// The principal root of a constant. The imaginary unit is the square root of -1.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Radical {
    /// As it was written, in a form that is safe as a factor and as the base of a power, and that
    /// reads back: `sqrt(2)`, `(2^(1/3))`, `I`.
    pub spelling: String,
    /// Which root: 2 for a square root.
    pub index: u32,
    /// The numerator of the constant, in the radicals before this one.
    pub numerator: MultiPoly,
    /// Its denominator, likewise.
    pub denominator: MultiPoly,
}

/// A polynomial compared with zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Condition {
    /// The left side.
    pub polynomial: MultiPoly,
    /// How it compares with zero.
    pub relation: Relation,
}

/// How a polynomial compares with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    /// `!= 0`.
    NonZero,
    /// `> 0`.
    Positive,
    /// `>= 0`.
    NonNegative,
}
