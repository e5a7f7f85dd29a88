//! Regular chains with their degrees.

use std::fmt;

use crate::Component;

/// A regular chain m × [lower, upper] with m > 0, and its degree.
///
/// It stands for the closure of the points where both polynomials vanish and the initial of `upper`
/// does not. That is less than M(lower, upper), which also holds whatever lies on that initial.
/// `lower` is squarefree and coprime to the initial, and `upper` is squarefree above it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Chain {
    pub(super) component: Component,
    pub(super) degree: u64,
}

impl Chain {
    /// A chain as it was saved. Nothing is checked.
    #[doc(hidden)]
    pub fn new(component: Component, degree: u64) -> Self {
        Self { component, degree }
    }

    /// The multiplicity and the two polynomials.
    pub fn component(&self) -> &Component {
        &self.component
    }

    /// [`component`](Self::component), with no copy.
    pub fn into_component(self) -> Component {
        self.component
    }

    /// The number of distinct points in which it meets a generic plane.
    pub fn degree(&self) -> u64 {
        self.degree
    }

    /// Shows the chain as `2 × [x - 1, y]   degree 1`, with these names for the variables.
    pub fn display<'a>(&'a self, names: &'a [impl AsRef<str>]) -> impl fmt::Display + 'a {
        let component = self.component.display(names);
        fmt::from_fn(move |f| write!(f, "{component}   degree {}", self.degree))
    }
}
