//! An answer that nobody has checked.

use poly_core::MultiPoly;
use poly_core::text::Radical;

use super::Fault;
use super::cycle::Term;
use crate::decomposition::Sum;
use crate::{Count, Decomposition, Infinity, Ledger};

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

    /// One unknown is the axis of a plane.
    pub(super) fn unknowns(&self) -> usize {
        self.variables.len().max(2)
    }

    pub(super) fn is_positive(&self) -> bool {
        self.components.iter().any(|entry| entry.degree.is_some())
    }

    pub(super) fn polynomials(&mut self) -> impl Iterator<Item = &mut MultiPoly> {
        let pairs = self.components.iter_mut().flat_map(|entry| &mut entry.pair);
        let forms = self.at_infinity.iter_mut().flatten().map(|(_, form)| form);
        pairs.chain(forms).chain(&mut self.common_factor)
    }

    /// Checks that each polynomial has only the variables that it may have.
    pub(super) fn check_variables(&self) -> Result<(), Fault> {
        let is_within = |poly: &MultiPoly, count| poly.main_variable() < Some(count);
        let is_defined = |(i, radical): (usize, &Radical)| {
            radical.index > 0
                && is_within(&radical.numerator, i)
                && is_within(&radical.denominator, i)
        };
        if !self.radicals.iter().enumerate().all(is_defined) {
            return Err(Fault::Constant);
        }
        let count = self.radicals.len() + self.parameters.len() + self.unknowns();
        let is_outside = |poly: &MultiPoly| !is_within(poly, count);
        let mut pairs = self.components.iter().map(|entry| &entry.pair);
        if let Some(component) = pairs.position(|pair| pair.iter().any(is_outside)) {
            return Err(Fault::NotTriangular { component });
        }
        match self.common_factor.iter().any(is_outside) {
            true => Err(Fault::CommonFactor),
            false => Ok(()),
        }
    }

    /// The components, if they are triangular sets. Only unknowns occur in them.
    pub(super) fn terms(&self) -> Result<Vec<Term<'_>>, Fault> {
        let mut terms = Vec::new();
        for (component, entry) in self.components.iter().enumerate() {
            let [lower, upper] = &entry.pair;
            if entry.multiplicity == 0 {
                return Err(Fault::ZeroMultiplicity { component });
            }
            if lower.is_constant() || lower.main_variable() >= upper.main_variable() {
                return Err(Fault::NotTriangular { component });
            }
            terms.push(Term {
                component: Some(component),
                multiplicity: entry.multiplicity,
                pair: [lower, upper],
            });
        }
        Ok(terms)
    }

    fn of_sum(sum: &Sum) -> Self {
        let entries = sum.components.iter().enumerate().map(|(i, c)| Entry {
            multiplicity: c.multiplicity(),
            pair: [c.lower().clone(), c.upper().clone()],
            degree: sum.degrees.as_ref().map(|degrees| degrees[i]),
        });
        let signed = |(m, form): &(u64, MultiPoly)| (m.cast_signed(), form.clone());
        let forms = sum.at_infinity.as_ref().map(Infinity::forms);
        Self {
            radicals: sum.ring.radicals().to_vec(),
            common_factor: sum.common_factor.clone(),
            components: entries.collect(),
            at_infinity: forms.map(|forms| forms.iter().map(signed).collect()),
            ..Self::new(sum.ring.variables()).with_parameters(sum.ring.parameters())
        }
    }
}

impl From<&Decomposition> for Claim {
    fn from(answer: &Decomposition) -> Self {
        Self {
            count: answer.count(),
            ..Self::of_sum(&answer.0)
        }
    }
}

impl From<&Ledger> for Claim {
    fn from(ledger: &Ledger) -> Self {
        Self::of_sum(&ledger.0)
    }
}
