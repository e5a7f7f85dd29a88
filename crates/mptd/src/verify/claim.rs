//! An answer that nobody has checked.

use mpvariety::Component;
use poly_core::MultiPoly;

use crate::{Count, Decomposition, Ledger};

/// What an answer says, whoever made it: the input of [`verify`](crate::verify()).
///
/// It promises nothing. Its components need not be canonical, positive or even triangular.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim {
    pub(super) variables: Vec<String>,
    pub(super) common_factor: Option<MultiPoly>,
    pub(super) components: Vec<(i64, [MultiPoly; 2])>,
    pub(super) count: Option<Count>,
}

impl Claim {
    /// The claim that a system in these variables, least first, has no solutions.
    pub fn new(variables: impl IntoIterator<Item: Into<String>>) -> Self {
        Self {
            variables: variables.into_iter().map(Into::into).collect(),
            common_factor: None,
            components: Vec::new(),
            count: None,
        }
    }

    /// Claims that this is the gcd of the two polynomials, up to a constant.
    #[must_use]
    pub fn common_factor(mut self, factor: MultiPoly) -> Self {
        self.common_factor = Some(factor);
        self
    }

    /// Adds the component `multiplicity` × \[`lower`, `upper`\].
    #[must_use]
    pub fn component(mut self, multiplicity: i64, lower: MultiPoly, upper: MultiPoly) -> Self {
        self.components.push((multiplicity, [lower, upper]));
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

    fn of_sum(variables: &[String], common: Option<&MultiPoly>, components: &[Component]) -> Self {
        let parts = |c: &Component| (c.multiplicity(), [c.lower().clone(), c.upper().clone()]);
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
