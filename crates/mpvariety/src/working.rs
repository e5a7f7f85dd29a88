//! The first round of the paper's algorithm, kept for a reader.

use poly_core::MultiPoly;
use prs::Sequence;

use crate::theorems::{self, StepFactors, Summand};
use crate::{Algorithm, Component, Error};

/// The sequence of two polynomials, and the entries that each term of Corollary 3.9 makes.
#[derive(Clone, Debug)]
pub struct Working {
    /// The primitive remainder sequence.
    pub sequence: Sequence<MultiPoly>,
    /// hᵢ, wᵢ and pᵢ for each step.
    pub splits: Vec<StepFactors>,
    /// The terms that are not plainly empty, in the order of their steps.
    pub terms: Vec<WorkingTerm>,
}

/// A term ±M(a, b) of Corollary 3.9.
#[derive(Clone, Debug)]
pub struct WorkingTerm {
    /// The step that gives the term, or 0 for the contents.
    pub step: usize,
    /// The term in the paper's letters, such as `- M(m2, f3)`.
    pub name: String,
    /// The term itself if it is triangular, or else its own entries.
    pub entries: Vec<Component>,
}

impl Algorithm {
    /// The working for M(f, g), or `None` when a constant or a single variable leaves none to do.
    pub fn working(&self, f: &MultiPoly, g: &MultiPoly) -> Result<Option<Working>, Error> {
        let Some(pair) = self.pair(1, f, g)? else {
            return Ok(None);
        };
        self.check(&pair, true)?;
        let (sequence, splits, summands) = theorems::expand(&pair);
        let terms = summands.into_iter().map(|Summand { step, name, pair }| {
            let sign = if pair.multiplicity < 0 { '-' } else { '+' };
            Ok(WorkingTerm {
                step,
                name: format!("{sign} {name}"),
                entries: self.triangular(vec![pair])?,
            })
        });
        Ok(Some(Working {
            terms: terms.collect::<Result<_, Error>>()?,
            splits,
            sequence,
        }))
    }
}
