//! How a system is decomposed.

use std::fmt;
use std::str::FromStr;

use mpvariety::Algorithm;
use poly_core::Limits;
use poly_core::work::{self, Control};

use crate::Error;

/// The method of decomposition. In two variables, all give the same answer. In more, the choice
/// matters only for two bare equations.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// The quickest: only the subresultants that are needed, modulo primes.
    #[default]
    Auto,
    /// The paper's: the whole primitive remainder sequence over the integers, and a signed ledger.
    Prs,
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Auto => "auto",
            Self::Prs => "prs",
        })
    }
}

impl FromStr for Engine {
    type Err = UnknownEngine;

    fn from_str(name: &str) -> Result<Self, UnknownEngine> {
        match name {
            "auto" => Ok(Self::Auto),
            "prs" => Ok(Self::Prs),
            _ => Err(UnknownEngine(name.to_owned())),
        }
    }
}

/// A name that no [`Engine`] has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown engine `{0}`: use `auto` or `prs`")]
pub struct UnknownEngine(String);

/// Choices for [`decompose`](crate::decompose) and its relatives.
///
/// ```
/// use std::time::{Duration, Instant};
/// use mptd::{Control, Engine, Options};
///
/// let minute = Control::new().deadline(Instant::now() + Duration::from_secs(60));
/// let options = Options::new().engine(Engine::Prs).factor(true).control(minute);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) engine: Engine,
    pub(crate) factor: bool,
    pub(crate) positive: bool,
    pub(crate) prove: bool,
    pub(crate) exceptions: bool,
    pub(crate) control: Control,
    pub(crate) limits: Limits,
}

impl Options {
    /// The quickest engine, no factoring, no deadline and the default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the method.
    #[must_use]
    pub fn engine(mut self, engine: Engine) -> Self {
        self.engine = engine;
        self
    }

    /// Whether to split the components into irreducible ones. For two bare equations in space, only
    /// those in the first two variables are split, unless the answer is [`positive`](Self::positive).
    #[must_use]
    pub fn factor(mut self, factor: bool) -> Self {
        self.factor = factor;
        self
    }

    /// Whether to give regular chains with their true multiplicities and their
    /// [degrees](crate::Decomposition::degrees), in place of a signed sum.
    #[must_use]
    pub fn positive(mut self, positive: bool) -> Self {
        self.positive = positive;
        self
    }

    /// Whether to prove that no solution is missing, whatever that costs. Otherwise an answer in three
    /// or more unknowns may be only [probable](crate::Proof::Probable). With families or parameters a
    /// proof is not always found, and that is then an error.
    #[must_use]
    pub fn prove(mut self, prove: bool) -> Self {
        self.prove = prove;
        self
    }

    /// Whether to name the [special values](crate::Decomposition::exceptions) of the parameters.
    #[must_use]
    pub fn exceptions(mut self, exceptions: bool) -> Self {
        self.exceptions = exceptions;
        self
    }

    /// Sets who watches the work, and what stops it.
    #[must_use]
    pub fn control(mut self, control: Control) -> Self {
        self.control = control;
        self
    }

    /// Sets the limits on degree and predicted memory.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Runs a job under the control, and within the limits for steps whose size shows only late.
    pub(crate) fn run<T>(&self, job: impl FnOnce() -> T) -> Result<T, Error> {
        Ok(self.control.run(|| work::within(&self.limits, job))??)
    }

    /// The same, for a job that may fail.
    pub(crate) fn attempt<T>(
        &self,
        job: impl FnOnce() -> Result<T, mpvariety::Error>,
    ) -> Result<T, Error> {
        self.run(job)?.map_err(Error::of_algorithm)
    }

    pub(crate) fn algorithm(&self) -> Algorithm {
        let algorithm = match self.engine {
            Engine::Auto => Algorithm::modular(),
            Engine::Prs => Algorithm::prs(),
        };
        algorithm.limits(self.limits).factor(self.factor)
    }
}
