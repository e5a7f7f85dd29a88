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
    /// The divisors, which are among the conditions too. None may be the zero polynomial.
    pub divisors: Vec<MultiPoly>,
    /// For each equation and then each condition, the powers of `divisors` that it was divided by.
    /// An inequality n/d > 0 is stated as n > 0, times the divisors that have an odd power in d.
    pub denominators: Vec<Vec<(usize, u64)>>,
    /// Whether the text asks for real solutions alone.
    pub real: bool,
    /// Remarks for the writer of the text.
    pub notes: Vec<String>,
}

impl Problem {
    /// The system in a line, with long polynomials cut short. Each equation may have a label.
    pub(super) fn summary(&self, labels: &[Option<String>]) -> String {
        const TERMS: usize = 12;
        let spellings = self.radicals.iter().map(|radical| &radical.spelling);
        let names: Vec<_> = spellings.chain(&self.variables).collect();
        let conditions = (self.conditions.iter()).map(|c| (&c.polynomial, c.relation.sign()));
        let all = self.equations.iter().map(|f| (f, "=")).chain(conditions);
        let mut shown: Vec<_> = (all.clone().take(TERMS))
            .map(|(f, sign)| match f.terms().len() {
                count if count > TERMS || f.bits() > 256 => {
                    format!(
                        "({count} terms of degree {}) {sign} 0",
                        f.total_degree().unwrap_or(0)
                    )
                }
                _ => format!("{} {sign} 0", f.display(&names)),
            })
            .collect();
        for (equation, label) in shown.iter_mut().zip(labels) {
            label
                .iter()
                .for_each(|label| equation.insert_str(0, &format!("{label}: ")));
        }
        if let more @ 1.. = all.count().saturating_sub(TERMS) {
            shown.push(format!("and {more} more"));
        }
        shown.extend(self.real.then(|| "over the reals".to_owned()));
        shown.join(", ")
    }
}

/// The principal root of a constant. The imaginary unit is the square root of -1.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Radical {
    /// With its radicand multiplied out, in a form that is safe as a factor and as the base of a
    /// power, and that reads back: `sqrt(2)`, `(2^(1/3))`, `I`.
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

impl Relation {
    /// Its sign, as it is printed.
    pub fn sign(self) -> &'static str {
        ["!=", ">", ">="][self as usize]
    }
}
