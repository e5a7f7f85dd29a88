//! Whether `name = ...` defines a polynomial, as `f = x^2` does, or is an equation, as `y = x^2` is.

use std::collections::HashSet;

use super::{Draft, Entry, Head};
use crate::text::ParseError;
use crate::text::error::quoted;
use crate::text::name::{is_greek, is_simple, key, stem};
use crate::text::token::Source;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Equation,
    Definition,
    /// A definition, with a note that says so.
    LikelyDefinition,
    Ambiguous,
}

/// What the whole text says about its names.
struct Evidence<'a> {
    source: &'a Source<'a>,
    /// How often each name occurs in a polynomial, and before an `=`.
    mentions: Vec<usize>,
    headed: Vec<usize>,
    declared: HashSet<String>,
    defined: HashSet<usize>,
    /// The declared variables are the only ones.
    strict: bool,
    /// There are more entries than polynomials, so some must be helpers.
    surplus: bool,
    /// Every entry has a head; and no entry uses a head.
    all_named: bool,
    all_unused: bool,
    /// The right sides alone have two variables.
    in_plane: bool,
}

impl Draft<'_> {
    /// Removes the heads that are the left sides of equations.
    pub(super) fn settle_heads(&mut self, wanted: usize) -> Result<(), ParseError> {
        if self
            .entries
            .iter()
            .flat_map(|e| &e.head)
            .all(|head| head.firm)
        {
            return Ok(());
        }
        let source = self.source;
        let mut evidence = self.evidence(wanted);
        for entry in &mut self.entries {
            let Some(head) = &entry.head else { continue };
            let name = || quoted(source.spelling(entry.run.start));
            match evidence.judge(entry, head) {
                Verdict::Equation => {
                    entry.head = None;
                    continue;
                }
                Verdict::Definition => {}
                Verdict::LikelyDefinition => self.layout.notes.push(format!(
                    "{} is read as the name of a polynomial; if it is a variable, list it in --vars",
                    name()
                )),
                Verdict::Ambiguous => {
                    let cause = format!("{} may be a variable or the name of a polynomial", name());
                    let remedy = "use --vars, or write `:=` for a name and `==` for an equation";
                    return Err(source.tokens[entry.run.start].span.refuse(cause, remedy));
                }
            }
            evidence.defined.insert(head.name);
        }
        Ok(())
    }
}

impl<'a> Draft<'a> {
    fn evidence(&self, wanted: usize) -> Evidence<'a> {
        let heads = || self.entries.iter().flat_map(|entry| &entry.head);
        let mentions = self.mentions();
        let mut headed = vec![0; mentions.len()];
        heads().for_each(|head| headed[head.name] += 1);
        let used = (0..mentions.len()).filter(|&name| mentions[name] > 0);
        let letters = used.map(|name| stem(self.source.names.get(name)));
        let letters = letters.map(|stem| if is_greek(stem) { 1 } else { stem.len() });
        Evidence {
            source: self.source,
            declared: self
                .layout
                .declared
                .names
                .iter()
                .map(|name| key(name))
                .collect(),
            defined: HashSet::new(),
            strict: self.layout.declared.strict,
            surplus: self.entries.len() > wanted,
            all_named: heads().count() == self.entries.len(),
            all_unused: heads().all(|head| mentions[head.name] == 0),
            in_plane: letters.sum::<usize>() >= 2,
            mentions,
            headed,
        }
    }
}

impl Evidence<'_> {
    fn judge(&self, entry: &Entry, head: &Head) -> Verdict {
        let definition_if = |yes| {
            if yes {
                Verdict::Definition
            } else {
                Verdict::Equation
            }
        };
        let name = self.source.names.get(head.name);
        let constant = self.source.names_in(&head.body).next().is_none();
        let usual = is_usual_name(stem(name));
        let once = self.headed[head.name] == 1;
        if head.firm {
            Verdict::Definition
        } else if self.is_variable(head) {
            Verdict::Equation
        } else if self.strict || self.surplus && !entry.listed {
            Verdict::Definition
        } else if !once || self.mentions[head.name] > 0 {
            definition_if(usual && once && self.all_named)
        } else if usual || !constant && !is_simple(name) && !is_greek(name) {
            Verdict::Definition
        } else if constant || !self.in_plane {
            Verdict::Equation
        } else if matches!(stem(name), "p" | "q" | "e") {
            Verdict::Definition
        } else if self.all_named && self.all_unused {
            Verdict::LikelyDefinition
        } else {
            Verdict::Ambiguous
        }
    }

    /// Whether a head already has a meaning: as a variable, a product of them, or a polynomial.
    fn is_variable(&self, head: &Head) -> bool {
        let names = &self.source.names;
        let name = names.get(head.name);
        let is_letter = |c: char| {
            let letter = c.to_string();
            "xyz".contains(c)
                || self.declared.contains(&letter)
                || names
                    .find(&letter)
                    .is_some_and(|n| self.mentions[n as usize] > 0)
        };
        // With declared variables, `a2` is a power.
        let could_be_product = !is_simple(name)
            || name.starts_with(['x', 'y', 'z'])
            || self.strict && self.declared.contains(stem(name));
        self.declared.contains(&key(name))
            || self.defined.contains(&head.name)
            || self.source.names_in(&head.body).any(|n| n == head.name)
            || could_be_product && stem(name).chars().all(is_letter)
    }
}

/// Whether a name is one that people give to polynomials.
pub(super) fn is_usual_name(stem: &str) -> bool {
    let words = ["eq", "eqn", "equation", "poly", "expr"];
    stem.len() == 1 && "fghFGHPQ".contains(stem)
        || words.iter().any(|w| w.eq_ignore_ascii_case(stem))
}
