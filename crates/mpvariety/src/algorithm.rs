//! The two algorithms from a pair of polynomials to its components.

use poly_core::work::within;
use poly_core::{Limits, MultiPoly};

use crate::algebraic::NumberField;
use crate::family::Beside;
use crate::pair::Pair;
use crate::plane::Entry;
use crate::{Component, Error, plane, size, space, theorems};

/// The components of M(f, g), in the form that [`Ledger::cancel`](crate::Ledger::cancel) gives, by
/// modular subresultants.
///
/// ```
/// use poly_core::MultiPoly;
///
/// let [x, y] = [0, 1].map(MultiPoly::variable);
/// let components = mpvariety::intersect(&(&y - x.pow(3)), &y)?;
/// assert_eq!(components[0].display(&["x", "y"]).to_string(), "3 × [x, y]");
/// # Ok::<(), mpvariety::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::CommonFactor`] unless `f` and `g` are coprime, and [`Error::Limit`] when a step is
/// predicted to pass the default memory limit.
pub fn intersect(f: &MultiPoly, g: &MultiPoly) -> Result<Vec<Component>, Error> {
    Algorithm::modular().intersect(f, g)
}

/// How pairs that are not triangular are resolved, and within what limits.
#[derive(Clone, Copy, Debug)]
pub struct Algorithm {
    pub(crate) modular: bool,
    pub(crate) factor: bool,
    pub(crate) limits: Limits,
    pub(crate) beside: Option<Beside>,
}

impl Algorithm {
    /// The paper's algorithm: the primitive remainder sequence and Corollary 3.9.
    pub fn prs() -> Self {
        Self {
            modular: false,
            factor: false,
            limits: Limits::new(),
            beside: None,
        }
    }

    /// The algorithm of modular subresultants.
    pub fn modular() -> Self {
        Self {
            modular: true,
            ..Self::prs()
        }
    }

    /// The same algorithm within other limits.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The same algorithm, which ends by splitting the components in the plane into irreducible ones.
    #[must_use]
    pub fn factor(self, factor: bool) -> Self {
        Self { factor, ..self }
    }

    /// The components of M(f, g).
    pub fn intersect(&self, f: &MultiPoly, g: &MultiPoly) -> Result<Vec<Component>, Error> {
        within(&self.limits, || self.components(f, g))?
    }

    fn components(&self, f: &MultiPoly, g: &MultiPoly) -> Result<Vec<Component>, Error> {
        // With the variables that occur moved to the front, the plane is found wherever it lies.
        let variables = f.variables_with(g);
        if variables
            .last()
            .is_some_and(|&last| last >= variables.len())
        {
            return match self.components(&f.gather(&variables), &g.gather(&variables)) {
                Ok(components) => Ok(components
                    .into_iter()
                    .map(|c| c.scatter(&variables))
                    .collect()),
                Err(Error::CommonFactor(c)) => Err(Error::CommonFactor(c.scatter(&variables))),
                Err(other) => Err(other),
            };
        }
        if !self.modular {
            return self.cancel(self.entries(1, f, g)?);
        }
        // A common factor may leave little to eliminate, so the limit has the last word only later.
        if variables.len() == 2
            && size::check_elimination(f, g, false, &self.limits).is_ok()
            && let (Ok(f), Ok(g)) = (f.try_into(), g.try_into())
            && let Some(entries) = plane::intersect(&f, &g)
        {
            return Ok(self.finish(&NumberField::rational(), entries));
        }
        space::cancel(self, self.pair(1, f, g)?.into_iter().collect())
    }

    /// `multiplicity`·M(f, g) as triangular entries, by Corollary 3.9.
    pub fn entries(
        &self,
        multiplicity: i64,
        f: &MultiPoly,
        g: &MultiPoly,
    ) -> Result<Vec<Component>, Error> {
        within(&self.limits, || {
            self.triangular(self.pair(multiplicity, f, g)?.into_iter().collect())
        })?
    }

    /// Simplifies a sum of entries that this type made.
    pub fn cancel(&self, entries: Vec<Component>) -> Result<Vec<Component>, Error> {
        let pairs = entries.into_iter().map(Pair::from).collect();
        within(&self.limits, || space::cancel(self, pairs))?
    }

    /// The term for any two polynomials, once they are seen to be coprime.
    pub(crate) fn pair(&self, m: i64, f: &MultiPoly, g: &MultiPoly) -> Result<Option<Pair>, Error> {
        size::check_images(f, g, &self.limits)?;
        let common = f.gcd(g).into_primitive();
        if !common.is_one() {
            return Err(Error::CommonFactor(common));
        }
        Ok(Pair::new(m, f, g))
    }

    /// Applies Corollary 3.9 until every term is triangular.
    pub(crate) fn triangular(&self, pairs: Vec<Pair>) -> Result<Vec<Component>, Error> {
        let mut entries = Vec::new();
        for pair in pairs {
            if pair.is_triangular() {
                entries.push(pair.into_component());
            } else {
                entries.extend(self.triangular(self.by_sequence(&pair)?)?);
            }
        }
        Ok(entries)
    }

    /// The terms of Corollary 3.9 for a pair. Each is triangular or lacks the main variable.
    pub(crate) fn by_sequence(&self, pair: &Pair) -> Result<Vec<Pair>, Error> {
        self.check(pair, true)?;
        let terms = theorems::expand(pair).2.into_iter();
        Ok(terms
            .map(|term| term.pair.times(pair.multiplicity))
            .collect())
    }

    /// The subresultants up to `depth` in `variable`, which none of theirs exceeds. If a polynomial
    /// lacks it, there is only that one, whose power is the resultant; if both do, only 1.
    pub(crate) fn end(
        &self,
        f: &MultiPoly,
        g: &MultiPoly,
        variable: usize,
        depth: usize,
    ) -> Result<Vec<MultiPoly>, Error> {
        size::check_elimination(f, g, !self.modular, &self.limits)?;
        let mut chain = match [f, g].map(|poly| poly.main_variable() == Some(variable)) {
            [false, false] => vec![MultiPoly::one()],
            [false, true] => vec![f.clone()],
            [true, false] => vec![g.clone()],
            _ if self.modular => prs::space::low_subresultants(f, g, depth),
            _ => prs::subresultants(f, g),
        };
        chain.truncate(depth + 1);
        Ok(chain)
    }

    /// The components of the plane's canonical form over `k`, factored if that is asked for.
    pub(crate) fn finish(&self, k: &NumberField, entries: Vec<Entry>) -> Vec<Component> {
        let component = |(m, p, h): Entry| Component::pair(m, k.sparse(p.into()), k.sparse(h));
        if !self.factor {
            return entries.into_iter().map(component).collect();
        }
        let factors = |entry: &Entry| {
            let mut factors =
                Vec::from_iter(plane::irreducible(k, entry).into_iter().map(component));
            if let x @ 1.. = k.tower().len() {
                let degrees = |c: &Component| (c.lower().degree(x), c.upper().degree(x + 1));
                factors.sort_by_cached_key(|c| (degrees(c), c.polynomials.clone()));
            }
            factors
        };
        entries.iter().flat_map(factors).collect()
    }

    /// Checks the memory for the resultant of a pair, or for its whole `sequence`.
    pub(crate) fn check(&self, pair: &Pair, sequence: bool) -> Result<(), Error> {
        Ok(size::check_elimination(
            &pair.a,
            &pair.b,
            sequence,
            &self.limits,
        )?)
    }
}
