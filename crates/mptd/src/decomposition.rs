//! The two kinds of answer.

use std::fmt;

use mpvariety::Component;
use poly_core::MultiPoly;

use crate::ring::Ring;
use crate::system::degree_from;
use crate::{Error, Options, System};

/// The solutions of a system, as triangular sets with multiplicities.
///
/// The multiplicities are positive, each solution lies in exactly one component, and the form is
/// canonical: equal sets of points give equal values and equal text. Only for two bare equations in
/// three or more unknowns do the components add up to the intersection with some that may count
/// negatively, unless they are [`positive`](crate::Options::positive).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Decomposition(pub(crate) Sum);

/// The signed triangular sets of a system before any of them cancel. See [`ledger`](crate::ledger).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ledger(pub(crate) Sum);

/// The number of isolated solutions, over the complex numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Count {
    /// The number of points.
    pub distinct: u64,
    /// The sum of their multiplicities.
    pub with_multiplicity: u64,
}

/// How sure it is that an answer leaves nothing out. Every solution that it lists is checked exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "lowercase")
)]
#[non_exhaustive]
pub enum Proof {
    /// That is proven.
    Exact,
    /// No solution is missing, and no multiplicity too small, unless all of several primes drawn at
    /// random were unlucky. [`Options::prove`](crate::Options::prove) rules this out.
    Probable,
}

/// As in JSON: `exact` or `probable`.
impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Exact => "exact",
            Self::Probable => "probable",
        })
    }
}

/// The solutions \[x : y : 0\] of a [projective](crate::System::projective) system.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Infinity {
    forms: Vec<(u64, MultiPoly)>,
    count: Count,
    degrees: Option<[u64; 2]>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Sum {
    pub ring: Ring,
    pub common_factor: Option<MultiPoly>,
    /// Whether the system's conditions leave out a part of the common factor's zeros, or of a family.
    pub conditional: bool,
    pub components: Vec<Component>,
    /// One for each component, when they are regular chains.
    pub degrees: Option<Vec<u64>>,
    pub at_infinity: Option<Infinity>,
    /// Only an answer of the [general method](crate::method::Method::General) has one.
    pub proof: Option<Proof>,
    pub exceptions: Option<Vec<MultiPoly>>,
}

impl Decomposition {
    /// The names of the unknowns, from least to greatest. If there is one, the lower polynomial of
    /// each component has the roots, and the upper one is a further variable that means nothing.
    pub fn variables(&self) -> &[String] {
        self.0.ring.variables()
    }

    /// The names of all variables of the polynomials: the system's algebraic constants and
    /// parameters, if it has any, and then the unknowns.
    pub fn names(&self) -> &[String] {
        self.0.ring.names()
    }

    /// The parameters, for whose generic values the answer holds.
    pub fn parameters(&self) -> &[String] {
        self.0.ring.parameters()
    }

    /// If they were [asked for](crate::Options::exceptions), irreducible polynomials in the parameters.
    /// At values where none of them vanishes, the components with those values put in are the answer.
    ///
    /// ```
    /// use mptd::{Options, Reader, System};
    ///
    /// let reader = Reader::new().parameters(["a"]);
    /// let system = System::read_all(&reader, &["a*x + y = 1", "x + a*y = 1"])?;
    /// let answer = mptd::decompose(&system, &Options::new().exceptions(true))?;
    /// let shown = answer.exceptions().unwrap().iter().map(|p| p.display(answer.names()).to_string());
    /// assert!(shown.eq(["a - 1", "a + 1"]));
    /// # Ok::<(), mptd::Error>(())
    /// ```
    pub fn exceptions(&self) -> Option<&[MultiPoly]> {
        self.0.exceptions.as_deref()
    }

    /// The gcd c of the polynomials, unless it is constant. All of c = 0 that meets the conditions then
    /// solves the system, and the components are those of f/c, g/c, ..., which may lie on it.
    pub fn common_factor(&self) -> Option<&MultiPoly> {
        self.0.common_factor.as_ref()
    }

    /// The components. For two bare equations in space they come by descending main variable, and
    /// otherwise by descending dimension. Then the multiplicities descend.
    pub fn components(&self) -> &[Component] {
        &self.0.components
    }

    /// The first of the [`components`](Self::components), whose dimension is positive, unless there are
    /// two bare equations. Each is an irreducible regular chain. It stands for the closure of its zeros
    /// where no initial vanishes, and the unknowns that are not its main variables are free.
    pub fn families(&self) -> &[Component] {
        self.0.families()
    }

    /// The degree of each component of a [`positive`](crate::Options::positive) answer. Such a
    /// component is the closure of the zeros of its polynomials where the upper initial is not zero.
    pub fn degrees(&self) -> Option<&[u64]> {
        self.0.degrees.as_deref()
    }

    /// The number of isolated points, or `None` for two bare equations in three or more
    /// unknowns.
    pub fn count(&self) -> Option<Count> {
        self.0.count()
    }

    /// Whether it is proven that nothing is left out. In the plane it always is, but for large systems of
    /// three or more equations with parameters.
    pub fn proof(&self) -> Proof {
        self.0.proof.unwrap_or(Proof::Exact)
    }

    /// The points at infinity, if the system is [projective](crate::System::projective).
    pub fn at_infinity(&self) -> Option<&Infinity> {
        self.0.at_infinity.as_ref()
    }
}

impl Ledger {
    /// The names of the variables, from least to greatest.
    pub fn variables(&self) -> &[String] {
        self.0.ring.variables()
    }

    /// As [`Decomposition::common_factor`].
    pub fn common_factor(&self) -> Option<&MultiPoly> {
        self.0.common_factor.as_ref()
    }

    /// The entries, in the order of the steps that make them. Each stands for all of
    /// m·M(lower, upper), whose polynomials need not be squarefree.
    pub fn entries(&self) -> &[Component] {
        &self.0.components
    }
}

/// The same sum, without the promise that it is simplified.
impl From<Decomposition> for Ledger {
    fn from(decomposition: Decomposition) -> Self {
        Self(decomposition.0)
    }
}

impl Count {
    fn plus(self, points: u64, multiplicity: u64) -> Option<Self> {
        let total = points.checked_mul(multiplicity)?;
        Some(Self {
            distinct: self.distinct.checked_add(points)?,
            with_multiplicity: self.with_multiplicity.checked_add(total)?,
        })
    }
}

impl Infinity {
    pub(crate) fn new(
        ring: &Ring,
        forms: Vec<(u64, MultiPoly)>,
        degrees: Option<[u64; 2]>,
    ) -> Self {
        let count = forms.iter().try_fold(Count::default(), |count, (m, form)| {
            let (exponents, _) = form.terms().next()?;
            count.plus(degree_from(ring.offset(), exponents) as u64, *m)
        });
        Self {
            count: count.unwrap_or_default(),
            forms,
            degrees,
        }
    }

    /// By descending multiplicity: it, and the squarefree binary form whose roots have it.
    pub fn forms(&self) -> &[(u64, MultiPoly)] {
        &self.forms
    }

    /// The number of these points.
    pub fn count(&self) -> Count {
        self.count
    }

    /// The degrees of the curves without their common factor, if there are two. Their product is
    /// Bézout's bound, which all the points meet when none is removed by a condition.
    pub fn degrees(&self) -> Option<[u64; 2]> {
        self.degrees
    }
}

impl Sum {
    pub fn new(ring: Ring, common_factor: Option<MultiPoly>, components: Vec<Component>) -> Self {
        Self {
            ring,
            common_factor,
            conditional: false,
            components,
            degrees: None,
            at_infinity: None,
            proof: None,
            exceptions: None,
        }
    }

    /// The answer for a system, without its points at infinity.
    pub fn of(
        system: &System,
        common_factor: Option<MultiPoly>,
        components: Vec<Component>,
    ) -> Self {
        Self {
            conditional: common_factor.is_some() && !system.conditions().is_empty(),
            ..Self::new(system.ring().clone(), common_factor, components)
        }
    }

    /// Whether the isolated points are components of their own, which can be counted.
    pub fn has_points(&self) -> bool {
        self.ring.variables().len() <= 2 || self.proof.is_some()
    }

    /// The components of positive dimension, where the points are apart from them.
    pub fn families(&self) -> &[Component] {
        let unknowns = self.ring.variables().len();
        let is_family = |c: &&Component| self.proof.is_some() && c.dimension(unknowns) > 0;
        &self.components[..self.components.iter().take_while(is_family).count()]
    }

    /// Whether there is no family and no common factor.
    #[cfg(feature = "solve")]
    pub fn is_finite(&self) -> bool {
        self.common_factor.is_none() && self.families().is_empty()
    }

    /// Refuses an answer that lacks the proof which was asked for.
    pub fn require_proof(self, options: &Options) -> Result<Self, Error> {
        match options.prove && self.proof == Some(Proof::Probable) {
            true => Err(Error::unsupported(
                "no proof was found that the answer is complete: exact elimination grew too large, \
                 or left a set that only random primes show to lie in a larger component",
                "leave out --prove for the probable answer, whose components are checked exactly",
            )),
            false => Ok(self),
        }
    }

    pub fn count(&self) -> Option<Count> {
        let components = self.has_points().then_some(&self.components)?;
        components.iter().try_fold(Count::default(), |count, c| {
            count.plus(self.points(c)?, c.multiplicity().try_into().ok()?)
        })
    }

    /// The number of isolated points in a component.
    pub fn points(&self, component: &Component) -> Option<u64> {
        let is_finite = component.dimension(self.ring.variables().len()) == 0;
        let mut levels = component.polynomials().iter().zip(self.ring.offset()..);
        levels.try_fold(u64::from(is_finite), |count, (poly, variable)| {
            count.checked_mul(poly.degree(variable)? as u64)
        })
    }

    /// What an answer that is only probable says of itself.
    pub fn caveat(&self) -> Option<&'static str> {
        (self.proof == Some(Proof::Probable)).then_some(
            "probable: nothing is missing unless several random primes were all unlucky; \
             --prove makes sure",
        )
    }
}
