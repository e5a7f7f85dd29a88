//! Which question an answer is checked against.
//!
//! Equations do not say which of their symbols are unknowns, or whether the points at infinity count.
//! What the caller leaves open is taken from the answer, and reported if it changes the question.

use std::collections::BTreeSet;

use super::Claim;
use crate::System;

/// The options that make a question of some equations. `None` leaves one open.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Framing {
    /// The unknowns, from least to greatest.
    pub variables: Option<Vec<String>>,
    /// The symbols that are not unknowns.
    pub parameters: Option<Vec<String>>,
    /// Whether the points at infinity count.
    pub projective: Option<bool>,
    /// Whether an answer may list the real solutions alone.
    pub real: bool,
}

impl Framing {
    /// Fills the open options from a claim. `written` is the system as it reads with none of them, if
    /// it does. Also gives a note that names the options that made another question of it.
    ///
    /// A claim none of whose unknowns occurs in the system is about other equations, and fills nothing.
    /// Nor does a claim override parameters that the system's own text declares.
    pub fn complete(mut self, claim: &Claim, written: Option<&System>) -> (Self, Option<String>) {
        let own = written.map_or(&[][..], System::parameters);
        let unknowns = written.map_or(&[][..], System::variables);
        let occurring = written.map(occurring).unwrap_or_default();
        if !occurring.is_empty() && !claim.variables.iter().any(|name| occurring.contains(name)) {
            return (self, None);
        }
        let mut assumed = Vec::new();
        let is_free = |name| {
            !self
                .variables
                .iter()
                .flatten()
                .any(|unknown| unknown == name)
        };
        let is_open = self.parameters.is_none() && own.is_empty();
        if is_open && !claim.parameters.is_empty() && claim.parameters.iter().all(is_free) {
            assumed.push(format!("--parameters {}", claim.parameters.join(",")));
            self.parameters = Some(claim.parameters.clone());
        }
        if self.parameters.is_none() && !own.is_empty() {
            self.parameters = Some(own.to_vec());
        }
        if self.projective.is_none() && claim.is_projective() {
            assumed.push("--projective".to_owned());
            self.projective = Some(true);
        }
        if self.variables.is_none() {
            let parameters = self.parameters.as_deref().unwrap_or(own);
            let mut names = claim.variables.clone();
            let expected = BTreeSet::from_iter(unknowns.iter().filter(|n| !parameters.contains(n)));
            let mut missing = expected
                .iter()
                .filter(|n| !names.contains(n) && occurring.contains(*n));
            // Homogeneous equations have a further variable, which is the greatest.
            let further = (self.projective == Some(true))
                .then(|| missing.next().copied())
                .flatten();
            if missing.next().is_none() && !names.iter().any(|name| parameters.contains(name)) {
                names.extend(further.cloned());
                let is_other_chart = further.is_some() && further != unknowns.last();
                if is_other_chart || BTreeSet::from_iter(&names) != expected {
                    assumed.push(format!("--vars {}", names.join(",")));
                }
                self.variables = Some(names);
            }
        }
        if !self.real && claim.is_real_only() && !written.is_some_and(System::is_real) {
            assumed.push("--real".to_owned());
        }
        let note = (!assumed.is_empty()).then(|| {
            let options = assumed.join(" ");
            format!("the question is taken from the answer: it is checked with {options}")
        });
        (self, note)
    }
}

/// The names that occur in the equations or conditions.
fn occurring(system: &System) -> BTreeSet<&String> {
    let conditions = system.conditions().iter().map(|c| &c.polynomial);
    let polynomials = system.equations().iter().chain(conditions);
    let constants = system.constants().len();
    let names = polynomials.flat_map(|poly| {
        let degrees = system
            .ring()
            .names()
            .iter()
            .zip(poly.degrees())
            .skip(constants);
        degrees.filter_map(|(name, degree)| (degree > 0).then_some(name))
    });
    names.collect()
}
