//! The signed ledger.

use poly_core::MultiPoly;

use crate::{Algorithm, Component, Error};

/// A sum of triangular sets with signed multiplicities, in any number of variables, before
/// anything cancels.
///
/// A ledger follows the paper's algorithm, with no modular resultant. For the quickest way to M(f, g),
/// see [`intersect`](crate::intersect).
///
/// ```
/// use mpvariety::Ledger;
/// use poly_core::MultiPoly;
///
/// let [x, y] = [0, 1].map(MultiPoly::variable);
/// let mut ledger = Ledger::new();
/// ledger.add(1, &x.pow(2), &(&y * (&y - MultiPoly::one())))?;
/// ledger.add(-2, &x, &(&y - MultiPoly::one()))?;
/// let components = ledger.cancel()?;
/// assert_eq!(components.len(), 1);
/// assert_eq!(components[0].display(&["x", "y"]).to_string(), "2 × [x, y]");
/// # Ok::<(), mpvariety::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Ledger {
    entries: Vec<Component>,
}

impl Ledger {
    /// An empty ledger.
    pub fn new() -> Self {
        Self::default()
    }

    /// Enters `multiplicity`·M(f, g). A pair that is not triangular is entered as the terms of
    /// Corollary 3.9, recursively. The multiplicity has 32 bits, so that totals cannot overflow.
    ///
    /// # Errors
    ///
    /// [`Error::CommonFactor`] unless `f` and `g` are coprime, and [`Error::Limit`] when a step is
    /// predicted to pass the default memory limit. The ledger is then unchanged.
    pub fn add(&mut self, multiplicity: i32, f: &MultiPoly, g: &MultiPoly) -> Result<(), Error> {
        let entries = Algorithm::prs().entries(multiplicity.into(), f, g)?;
        self.entries.extend(entries);
        Ok(())
    }

    /// The entries, in the order in which they were made.
    pub fn entries(&self) -> &[Component] {
        &self.entries
    }

    /// The same sum, simplified as far as triangular form allows.
    ///
    /// Components with a greater main variable come first. Those in the first two variables have
    /// the canonical form of the plane, where equal sums give equal lists. Elsewhere the lower
    /// polynomials of one main variable are squarefree, and equal or coprime; above each of them the
    /// upper ones are squarefree and coprime, with initials that do not vanish on it.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`] when a step is predicted to pass the default memory limit.
    pub fn cancel(self) -> Result<Vec<Component>, Error> {
        Algorithm::prs().cancel(self.entries)
    }
}
