//! An answer that nobody has checked.

use itertools::Itertools;
use poly_core::MultiPoly;
use poly_core::text::Radical;

use super::Fault;
use super::cycle::CycleTerm;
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
    pub(super) components: Vec<ClaimedComponent>,
    pub(super) count: Option<Count>,
    pub(super) at_infinity: Option<Vec<(i64, MultiPoly)>>,
    pub(super) curve_degrees: Option<[u64; 2]>,
    pub(super) conditional: Option<bool>,
    pub(super) exceptions: Option<Vec<MultiPoly>>,
    /// Whether the components are regular chains of any dimension, and not a sum of intersections.
    pub(super) has_regular_chains: bool,
    /// The isolated points as numbers. The components are then the others.
    #[cfg(feature = "solve")]
    pub(super) points: Option<super::points::ClaimedPoints>,
    /// The common factor and the components as formulas. Without `points`, so are the isolated ones.
    #[cfg(feature = "solve")]
    pub(super) branches: Option<crate::formula::Branches>,
}

/// A component, which is a regular chain if it has a degree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ClaimedComponent {
    pub multiplicity: i64,
    /// With one unknown, the second is the variable that puts the line in the plane.
    pub polynomials: Vec<MultiPoly>,
    pub degree: Option<u64>,
    pub dimension: Option<u64>,
}

impl ClaimedComponent {
    pub(super) fn new(multiplicity: i64, polynomials: Vec<MultiPoly>, degree: Option<u64>) -> Self {
        Self {
            multiplicity,
            polynomials,
            degree,
            dimension: None,
        }
    }

    /// The polynomials, if there are just two.
    pub(super) fn pair(&self) -> Option<[&MultiPoly; 2]> {
        self.polynomials.iter().collect_array()
    }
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
            curve_degrees: None,
            conditional: None,
            exceptions: None,
            has_regular_chains: false,
            #[cfg(feature = "solve")]
            points: None,
            #[cfg(feature = "solve")]
            branches: None,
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
    pub fn component(self, multiplicity: i64, lower: MultiPoly, upper: MultiPoly) -> Self {
        self.with(ClaimedComponent::new(
            multiplicity,
            vec![lower, upper],
            None,
        ))
    }

    /// Adds a regular chain of this `degree`: the closure of the points where `lower` and `upper`
    /// vanish and the initial of `upper` does not. With one, all components are taken as such.
    #[must_use]
    pub fn chain(self, multiplicity: i64, lower: MultiPoly, upper: MultiPoly, degree: u64) -> Self {
        self.with(ClaimedComponent::new(
            multiplicity,
            vec![lower, upper],
            Some(degree),
        ))
    }

    /// Adds a regular chain of any length, with ascending main variables: the closure of its zeros
    /// where no initial vanishes. With one, all components are taken as such.
    #[must_use]
    pub fn regular_chain(
        self,
        multiplicity: i64,
        polynomials: impl IntoIterator<Item = MultiPoly>,
    ) -> Self {
        let polynomials = polynomials.into_iter().collect();
        (self.regular_chains()).with(ClaimedComponent::new(multiplicity, polynomials, None))
    }

    /// Takes all components as regular chains.
    pub(crate) fn regular_chains(mut self) -> Self {
        self.has_regular_chains = true;
        self
    }

    pub(crate) fn with(mut self, component: ClaimedComponent) -> Self {
        self.components.push(component);
        self
    }

    /// Claims that the components stay right for all values of the parameters at which none of these
    /// polynomials vanishes.
    #[must_use]
    pub fn exceptions(mut self, polynomials: impl IntoIterator<Item = MultiPoly>) -> Self {
        self.exceptions = Some(polynomials.into_iter().collect());
        self
    }

    /// Claims that conditions or denominators restrict the zeros of the common factor, or that none do.
    #[must_use]
    pub fn conditional(mut self, conditional: bool) -> Self {
        self.conditional = Some(conditional);
        self
    }

    /// Claims that the system is two projective curves of these degrees, in either order, once the
    /// common factor is divided out.
    #[must_use]
    pub fn curve_degrees(mut self, degrees: [u64; 2]) -> Self {
        self.curve_degrees = Some(degrees);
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

    /// Whether it lists the real solutions alone.
    pub(super) fn is_real_only(&self) -> bool {
        #[cfg(feature = "solve")]
        return self.points.as_ref().is_some_and(|points| points.real_only);
        #[cfg(not(feature = "solve"))]
        false
    }

    /// One unknown is the axis of a plane.
    pub(super) fn unknowns(&self) -> usize {
        self.variables.len().max(2)
    }

    pub(super) fn is_positive(&self) -> bool {
        self.has_regular_chains || self.components.iter().any(|entry| entry.degree.is_some())
    }

    /// Whether there is a common factor in which an unknown occurs.
    pub(super) fn has_common_factor(&self) -> bool {
        let symbols = self.radicals.len() + self.parameters.len();
        (self.common_factor.iter()).any(|factor| factor.main_variable() >= Some(symbols))
    }

    /// Whether there is a regular chain of positive dimension.
    pub(super) fn has_families(&self) -> bool {
        let is_family = |c: &ClaimedComponent| c.polynomials.len() < self.variables.len();
        self.has_regular_chains && self.components.iter().any(is_family)
    }

    pub(super) fn polynomials(&mut self) -> impl Iterator<Item = &mut MultiPoly> {
        let pairs = self
            .components
            .iter_mut()
            .flat_map(|entry| &mut entry.polynomials);
        let forms = self.at_infinity.iter_mut().flatten().map(|(_, form)| form);
        let exceptions = self.exceptions.iter_mut().flatten();
        (pairs.chain(forms).chain(exceptions)).chain(&mut self.common_factor)
    }

    /// Checks that each polynomial has only the variables that it may have, and that each component has
    /// as many polynomials as its dimension calls for.
    pub(super) fn check_shape(&self) -> Result<(), Fault> {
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
        for (component, entry) in self.components.iter().enumerate() {
            let free = self.unknowns().checked_sub(entry.polynomials.len());
            let free = free.filter(|_| !entry.polynomials.iter().any(is_outside));
            let expected = free.ok_or(Fault::NotTriangular { component })? as u64;
            if entry.dimension.is_some_and(|claimed| claimed != expected) {
                return Err(Fault::Dimension {
                    component,
                    expected,
                });
            }
        }
        if self.exceptions.iter().flatten().any(is_outside) {
            return Err(Fault::NotExceptions);
        }
        match self.common_factor.iter().any(is_outside) {
            true => Err(Fault::CommonFactor),
            false => Ok(()),
        }
    }

    /// The components, if they are triangular sets. Only unknowns occur in them.
    pub(super) fn terms(&self) -> Result<Vec<CycleTerm<'_>>, Fault> {
        let mut terms = Vec::new();
        for (component, entry) in self.components.iter().enumerate() {
            let [lower, upper] = entry.pair().ok_or(Fault::NotTriangular { component })?;
            if entry.multiplicity == 0 {
                return Err(Fault::ZeroMultiplicity { component });
            }
            if lower.is_constant() || lower.main_variable() >= upper.main_variable() {
                return Err(Fault::NotTriangular { component });
            }
            terms.push(CycleTerm {
                component: Some(component),
                multiplicity: entry.multiplicity,
                pair: [lower, upper],
            });
        }
        Ok(terms)
    }

    pub(super) fn of_sum(sum: &Sum) -> Self {
        let entries = sum.components.iter().enumerate().map(|(i, c)| {
            let polynomials = c.polynomials().to_vec();
            let degree = sum.degrees.as_ref().map(|degrees| degrees[i]);
            ClaimedComponent::new(c.multiplicity(), polynomials, degree)
        });
        let signed = |(m, form): &(u64, MultiPoly)| (m.cast_signed(), form.clone());
        let forms = sum.at_infinity.as_ref().map(Infinity::forms);
        Self {
            radicals: sum.ring.radicals().to_vec(),
            common_factor: sum.common_factor.clone(),
            components: entries.collect(),
            at_infinity: forms.map(|forms| forms.iter().map(signed).collect()),
            curve_degrees: sum.at_infinity.as_ref().and_then(Infinity::degrees),
            conditional: Some(sum.conditional),
            exceptions: sum.exceptions.clone(),
            has_regular_chains: sum.proof.is_some(),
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
