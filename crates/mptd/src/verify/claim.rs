//! An answer that nobody has checked.

use mpvariety::Component;
use poly_core::MultiPoly;
use poly_core::text::Radical;

use crate::{Count, Decomposition, Ledger};

/// What an answer says, whoever made it: the input of [`verify`](crate::verify()).
///
/// It promises nothing. Its components need not be canonical, positive or even triangular. The
/// variables of its polynomials are its radicals, then its parameters, and then its unknowns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim {
    pub(super) radicals: Vec<Radical>,
    pub(super) parameters: Vec<String>,
    pub(super) variables: Vec<String>,
    pub(super) common_factor: Option<MultiPoly>,
    pub(super) components: Vec<Entry>,
    pub(super) count: Option<Count>,
    pub(super) at_infinity: Option<Vec<(i64, MultiPoly)>>,
}

/// A component, which is a regular chain if it has a degree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Entry {
    pub(super) multiplicity: i64,
    pub(super) pair: [MultiPoly; 2],
    pub(super) degree: Option<u64>,
}

impl Claim {
    /// The claim that a system in these variables, least first, has no solutions.
    pub fn new(variables: impl IntoIterator<Item: Into<String>>) -> Self {
        Self {
            radicals: Vec::new(),
            parameters: Vec::new(),
            variables: variables.into_iter().map(Into::into).collect(),
            common_factor: None,
            components: Vec::new(),
            count: None,
            at_infinity: None,
        }
    }

    /// Claims an answer for generic values of these parameters.
    #[must_use]
    pub fn with_parameters(mut self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        self.parameters = names.into_iter().map(Into::into).collect();
        self
    }

    /// Writes the answer in these algebraic constants, which need not be those of the system.
    #[must_use]
    pub fn radicals(mut self, radicals: Vec<Radical>) -> Self {
        self.radicals = radicals;
        self
    }

    /// Claims that this is the gcd of the equations, up to a constant, less what it shares with a
    /// polynomial that must not vanish.
    #[must_use]
    pub fn common_factor(mut self, factor: MultiPoly) -> Self {
        self.common_factor = Some(factor);
        self
    }

    /// Adds the component `multiplicity` × \[`lower`, `upper`\].
    #[must_use]
    pub fn component(mut self, multiplicity: i64, lower: MultiPoly, upper: MultiPoly) -> Self {
        self.components.push(Entry {
            multiplicity,
            pair: [lower, upper],
            degree: None,
        });
        self
    }

    /// Adds a regular chain of this `degree`: the closure of the points where `lower` and `upper`
    /// vanish and the initial of `upper` does not. With one, all components are taken as such.
    #[must_use]
    pub fn chain(
        mut self,
        multiplicity: i64,
        lower: MultiPoly,
        upper: MultiPoly,
        degree: u64,
    ) -> Self {
        self.components.push(Entry {
            multiplicity,
            pair: [lower, upper],
            degree: Some(degree),
        });
        self
    }

    /// Claims that the points at infinity are the roots of these binary forms, each with its
    /// multiplicity.
    #[must_use]
    pub fn at_infinity(mut self, forms: impl IntoIterator<Item = (i64, MultiPoly)>) -> Self {
        self.at_infinity = Some(forms.into_iter().collect());
        self
    }

    /// Claims these numbers of solutions, once the common factor is divided out.
    #[must_use]
    pub fn count(mut self, distinct: u64, with_multiplicity: u64) -> Self {
        self.count = Some(Count {
            distinct,
            with_multiplicity,
        });
        self
    }

    /// The names of the variables, from least to greatest.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The names of the parameters.
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    /// Whether it speaks of the points at infinity.
    pub fn is_projective(&self) -> bool {
        self.at_infinity.is_some()
    }

    fn of_sum(variables: &[String], common: Option<&MultiPoly>, components: &[Component]) -> Self {
        let parts = |c: &Component| Entry {
            multiplicity: c.multiplicity(),
            pair: [c.lower().clone(), c.upper().clone()],
            degree: None,
        };
        Self {
            common_factor: common.cloned(),
            components: components.iter().map(parts).collect(),
            ..Self::new(variables)
        }
    }
}

impl From<&Decomposition> for Claim {
    fn from(answer: &Decomposition) -> Self {
        Self {
            count: answer.count(),
            ..Self::of_sum(
                answer.variables(),
                answer.common_factor(),
                answer.components(),
            )
        }
    }
}

impl From<&Ledger> for Claim {
    fn from(ledger: &Ledger) -> Self {
        Self::of_sum(ledger.variables(), ledger.common_factor(), ledger.entries())
    }
}
