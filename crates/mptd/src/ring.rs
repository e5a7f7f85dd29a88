//! The names in which a system and its answers are written.

use std::sync::Arc;

use poly_core::MultiPoly;
use poly_core::text::Radical;

use crate::constants::Field;

/// Polynomials in some unknowns, over a field of coefficients.
///
/// The symbols of the coefficients are the first variables of each polynomial, so a component is a
/// triangular set whatever the field.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Ring {
    names: Vec<String>,
    /// The field of the algebraic constants, whose generators come first.
    field: Option<Arc<Field>>,
    /// The number of parameters, which follow them.
    parameters: usize,
}

impl Ring {
    /// The first `parameters` of the variables are not unknowns.
    pub fn new(variables: Vec<String>, parameters: usize) -> Self {
        Self::over(None, variables, parameters)
    }

    /// The same over any number field, whose generators keep their spellings.
    pub fn over(field: Option<Field>, variables: Vec<String>, parameters: usize) -> Self {
        let generators = field.iter().flat_map(Field::generators);
        let spellings = generators.map(|g| g.spelling.clone());
        Self {
            names: spellings.chain(variables).collect(),
            field: field.map(Arc::new),
            parameters,
        }
    }

    /// Adds an unknown, named by the letter and, if that is taken, a number.
    pub fn insert(&mut self, index: usize, letter: &str) {
        let numbered = (1..).map(|i| format!("{letter}{i}"));
        let mut names = [letter.to_owned()].into_iter().chain(numbered);
        let name = names.find(|name| !self.names.contains(name));
        self.names.insert(index, name.unwrap_or_default());
    }

    /// Forgets the greatest unknown.
    pub fn drop_last(&mut self) {
        self.names.pop();
    }

    /// The symbols of the coefficients, and then the unknowns.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The number of symbols before the unknowns.
    pub fn offset(&self) -> usize {
        self.radicals().len() + self.parameters
    }

    /// The unknowns, from least to greatest.
    pub fn variables(&self) -> &[String] {
        &self.names[self.offset()..]
    }

    pub fn parameters(&self) -> &[String] {
        &self.names[self.radicals().len()..self.offset()]
    }

    /// The constants that generate the field, as they were written.
    pub fn constants(&self) -> &[String] {
        &self.names[..self.radicals().len()]
    }

    /// What each of those constants is a root of.
    pub fn radicals(&self) -> &[Radical] {
        self.field().map_or(&[], |field| field.generators())
    }

    /// The minimal polynomial of each of those constants over the ones before it.
    pub fn minimal_polynomials(&self) -> &[MultiPoly] {
        self.field().map_or(&[], |field| field.numbers().tower())
    }

    /// Their field.
    pub fn field(&self) -> Option<&Arc<Field>> {
        self.field.as_ref()
    }

    /// What the zeros of one polynomial are called.
    pub fn hypersurface(&self) -> &'static str {
        match self.variables().len() {
            2 => "curve",
            3 => "surface",
            _ => "hypersurface",
        }
    }

    /// Whether there is one unknown. The line is then the axis of a second one that has no name, and
    /// each component is its polynomial and that variable.
    pub fn is_line(&self) -> bool {
        self.variables().len() == 1
    }
}
