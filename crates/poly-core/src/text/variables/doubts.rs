//! Names that may not mean what they seem to: which are refused, and which get a note.

use std::collections::HashSet;

use itertools::Itertools;

use super::{Meaning, Resolver};
use crate::text::ParseError;
use crate::text::chars::{is_greek_name, latin_twin};
use crate::text::error::quoted;
use crate::text::lex::CALL;
use crate::text::name::{is_greek, is_simple, printed, stem};
use crate::text::token::{Gap, Kind};

impl Resolver<'_> {
    /// `x(y + 1)` is a product only if x is known to be a variable, and `y(x)` never is.
    pub(super) fn check_applied(&self, declared: usize) -> Result<(), ParseError> {
        let source = self.source;
        let alone: HashSet<_> = self
            .uses
            .iter()
            .filter(|u| u.alone)
            .map(|u| u.name)
            .collect();
        for &at in &self.applied {
            let (name, open) = (source.word(at), &source.tokens[at + 1]);
            let index = source.tokens[at].link();
            let spaced = open.gap > Gap::None;
            let is_variable = match self.meanings[index] {
                Meaning::Variable(variable) if variable >= declared => {
                    let letter = is_simple(name) && !"fghFG".contains(stem(name));
                    !self.layout.declared.strict
                        && (alone.contains(&index)
                            || "xyz".contains(stem(name))
                            || (spaced || open.shape == b'{') && (letter || is_greek_name(name)))
                }
                _ => true,
            };
            let argument = open.link() == at + 3 && source.tokens[at + 2].kind == Kind::Name;
            if !is_variable || !spaced && (open.shape == b'[' || argument && open.shape == b'(') {
                let shown = quoted(source.spelling(at));
                let cause = format!("{shown} looks like a function, which is not polynomial");
                let remedy = "for a product, write `*` before the bracket";
                return Err(source.tokens[at].span.refuse(cause, remedy));
            }
        }
        Ok(())
    }

    /// Refuses names that may or may not be the same variable, and numbers that may hold one.
    pub(super) fn check_spellings(&self) -> Result<(), ParseError> {
        let source = self.source;
        let is_variable = |name: &str| self.variables.iter().any(|known| known == name);
        for used in &self.uses {
            let name = source.names.get(used.name);
            let span = source.tokens[used.first].span;
            let shown = || quoted(span.of(source.text));
            if name.contains(CALL) && is_variable(stem(name)) {
                let cause = format!("{} may be an indexed variable or a product", shown());
                return Err(span.refuse(cause, "write `*` for a product, or `_` for an index"));
            }
            let latin: String = name.chars().map(|c| latin_twin(c).unwrap_or(c)).collect();
            let other = match self.meanings[used.name] {
                // Whoever declares both means both.
                _ if self.layout.declared.strict => None,
                _ if latin != name && is_variable(&latin) => Some(&latin),
                // x1 and x_1 are two names to most systems.
                Meaning::Variable(index) if name == printed(name) => {
                    let known = &self.variables[index];
                    let written = source.names.find(known).is_some();
                    Some(known).filter(|_| written && known.contains('_') != name.contains('_'))
                }
                _ => None,
            };
            if let Some(other) = other {
                let cause = format!("{} and {} look alike but differ", shown(), quoted(other));
                return Err(span.refuse(cause, "spell a variable in one way, in one alphabet"));
            }
        }
        for &at in &self.scientific {
            let text = source.spelling(at);
            let letter = text.trim_matches(|c: char| !c.is_alphabetic());
            if self.variables.iter().any(|known| stem(known) == letter) {
                let cause = format!(
                    "{} may be a number, or hold the variable {letter}",
                    quoted(text)
                );
                let remedy = format!("write a power of 10, or `*` before {letter}");
                return Err(source.tokens[at].span.refuse(cause, remedy));
            }
        }
        Ok(())
    }

    /// Notes the variables that may have been meant as powers or products.
    pub(super) fn remark(&mut self, declared: usize) {
        let all = &self.variables;
        let is_letter = |c: char| "xyz".contains(c) || all.iter().any(|v| v.chars().eq([c]));
        // Names such as x1 and x2, or x2 and x10 with nothing else, are surely indexed.
        let is_indexed = |name: &str| {
            let index = |v: &'_ String| v.strip_prefix(stem(name)).map(str::to_owned);
            let first = |v| matches!(index(v).as_deref(), Some("0" | "1"));
            let sibling = |v| index(v).is_some_and(|i| i.parse::<u64>().is_ok());
            all.iter().any(first) || all.len() > 1 && all.iter().all(sibling)
        };
        let is_plain = |name: &&String| {
            self.source.names.find(name).is_some() && !name.contains('_') && !is_greek(name)
        };
        let advice = |name: &String| {
            let letters = || name.chars().filter(|c| c.is_alphabetic());
            let digits = name.contains(|c: char| c.is_ascii_digit());
            if digits && letters().all(is_letter) && !is_indexed(name) {
                Some("if its digits are powers, write `^`")
            } else if (2..=3).contains(&letters().count())
                && (letters().any(is_letter) || all.len() > 2)
            {
                Some("if it is a product, write `*`")
            } else {
                None
            }
        };
        let doubtful = all[declared..].iter().filter(is_plain);
        let doubtful = doubtful.filter_map(|name| Some((quoted(name), advice(name)?)));
        self.notes.extend(
            doubtful
                .unique_by(|(_, advice)| *advice)
                .map(|(name, advice)| {
                    format!(
                        "{name} is read as one variable; {advice} or list the variables in --vars"
                    )
                }),
        );
    }
}

/// Refuses the names of constants, and words that are part of a sentence or a program.
pub(super) fn check_not_reserved(name: &str) -> Result<(), ParseError> {
    let meaning = match name {
        "pi" | "Pi" | "PI" | "%pi" => "the constant pi, which is not rational",
        "e" | "E" | "%e" => "Euler's number, which is not rational",
        "i" | "I" | "ii" | "im" | "%i" => "the imaginary unit, but coefficients must be rational",
        "oo" | "zoo" | "inf" | "Inf" | "infinity" | "Infinity" | "nan" | "NaN" | "EulerGamma"
        | "GoldenRatio" | "Catalan" | "Degree" => "a constant that is not rational",
        _ if name.starts_with('%') => "a constant that is not rational",
        "True" | "False" | "true" | "false" | "None" | "null" => "a value that is no polynomial",
        "or" | "not" | "if" | "for" | "in" | "where" | "with" | "let" | "over" | "solve"
        | "Solve" | "plot" | "poly" | "ideal" | "ring" | "def" | "return" => {
            "a word, and not part of a polynomial"
        }
        _ => return Ok(()),
    };
    let cause = format!("{} usually means {meaning}", quoted(name));
    Err(ParseError::new(
        cause,
        "if it is a variable, list it in --vars",
    ))
}
