//! What each name means, and so which the variables are.

use std::collections::HashSet;

use itertools::Itertools;

use super::call::is_function;
use super::chars::{is_greek_name, latin_twin};
use super::error::quoted;
use super::layout::Layout;
use super::lex::CALL;
use super::name::{is_greek, is_simple, key, natural_order, printed, stem};
use super::token::{Gap, Kind, Run, Source};
use super::{ParseError, number, refusal};
use crate::work::checkpoint;
use crate::{Limit, Limits};

/// Longer names are not taken apart.
const LONGEST_PRODUCT: usize = 256;

#[derive(Clone, Debug, Default)]
pub(super) enum Meaning {
    #[default]
    None,
    Variable(usize),
    /// Variables with their powers, written without signs: `xy`, or Singular's `x2y3`.
    Product(Vec<(usize, u64)>),
    Definition {
        index: usize,
        parameters: bool,
    },
    Function,
}

/// Where a name first occurs in the polynomials, and whether it ever has no bracket after it.
#[derive(Clone, Copy)]
struct Use {
    name: usize,
    first: usize,
    alone: bool,
}

pub(super) struct Resolver<'a> {
    source: &'a Source<'a>,
    layout: &'a Layout,
    limits: &'a Limits,
    pub meanings: Vec<Meaning>,
    pub variables: Vec<String>,
    /// The key of each variable, and whether it stays though it may not occur.
    keys: Vec<(String, bool)>,
    pub notes: Vec<String>,
    uses: Vec<Use>,
    /// Names directly before a bracket, and numbers such as `2e3`, by their tokens.
    applied: Vec<usize>,
    scientific: Vec<usize>,
}

impl<'a> Resolver<'a> {
    pub fn run(
        source: &'a Source<'a>,
        layout: &'a Layout,
        limits: &'a Limits,
    ) -> Result<Self, ParseError> {
        let declared = &layout.declared;
        let mut this = Self {
            source,
            layout,
            limits,
            meanings: vec![Meaning::None; source.names.len()],
            variables: Vec::new(),
            keys: Vec::new(),
            notes: Vec::new(),
            uses: Vec::new(),
            applied: Vec::new(),
            scientific: Vec::new(),
        };
        for name in &declared.names {
            if !this.variables.contains(name) {
                this.add(name.clone(), declared.kept)?;
            }
        }
        for (index, definition) in layout.definitions.iter().enumerate() {
            let parameters = !definition.parameters.is_empty();
            this.meanings[definition.name] = Meaning::Definition { index, parameters };
        }
        this.collect()?;
        let declared_count = this.variables.len();
        let mut uses = this.uses.clone();
        uses.sort_by_key(|used| !is_simple(source.names.get(used.name)));
        for used in uses {
            checkpoint();
            let located = |error: ParseError| error.at(source.tokens[used.first].span);
            this.meanings[used.name] = this.resolve(used, declared_count).map_err(located)?;
        }
        this.check_applied(declared_count)?;
        this.check_spellings()?;
        this.remark(declared_count);
        if !declared.ordered {
            this.sort();
        }
        Ok(this)
    }

    /// Finds the names in the polynomials, outside the arguments that are not read.
    fn collect(&mut self) -> Result<(), ParseError> {
        let source = self.source;
        let mut slots = vec![usize::MAX; source.names.len()];
        let mut runs: Vec<Run> = self.layout.sides().cloned().collect();
        runs.reverse();
        while let Some(run) = runs.pop() {
            for at in run.clone() {
                let token = &source.tokens[at];
                if token.kind == Kind::Number && source.spelling(at).contains(char::is_alphabetic) {
                    self.scientific.push(at);
                }
                if token.kind != Kind::Name {
                    continue;
                }
                let name = token.link();
                let next = source.kind(&(at..run.end), 1);
                let applied = next == Some(Kind::Open);
                if let Meaning::Definition { index, parameters } = self.meanings[name] {
                    if parameters && let Some((_, open)) = source.callee(at, run.end) {
                        self.check_arguments(index, open)?;
                        runs.push(source.tokens[open].link() + 1..run.end);
                        break;
                    }
                } else if (applied || next == Some(Kind::Dot))
                    && !self.variables.iter().any(|v| v == source.word(at))
                    && let Some(call) = source.call(at, run.end)
                {
                    self.meanings[name] = Meaning::Function;
                    runs.push(call.end..run.end);
                    runs.extend(call.arguments.into_iter().rev());
                    break;
                } else {
                    if slots[name] == usize::MAX {
                        slots[name] = self.uses.len();
                        let (first, alone) = (at, false);
                        self.uses.push(Use { name, first, alone });
                    }
                    self.uses[slots[name]].alone |= !applied;
                }
                if applied {
                    self.applied.push(at);
                }
            }
        }
        Ok(())
    }

    fn check_arguments(&self, definition: usize, open: usize) -> Result<(), ParseError> {
        let source = self.source;
        if source.parameters(open).as_ref() == Some(&self.layout.definitions[definition].parameters)
        {
            return Ok(());
        }
        let span = source.span(&(open - 1..source.tokens[open].link() + 1));
        let cause = "a defined polynomial takes only its own variables as arguments";
        Err(span.refuse(cause, "write the substitution out"))
    }

    fn add(&mut self, name: String, kept: bool) -> Result<usize, ParseError> {
        self.limits
            .check(Limit::Variables, self.keys.len() as u64 + 1)?;
        self.keys.push((key(&name), kept));
        self.variables.push(name);
        Ok(self.keys.len() - 1)
    }

    fn resolve(&mut self, used: Use, declared: usize) -> Result<Meaning, ParseError> {
        let name = self.source.names.get(used.name);
        let (shown, key) = (printed(name), key(name));
        let same = self.variables.iter().position(|known| *known == shown);
        let same = same.or(self.keys.iter().position(|(known, _)| *known == key));
        if let Some(index) = same {
            self.keys[index].1 = true;
            return Ok(Meaning::Variable(index));
        }
        let span = self.source.tokens[used.first].span;
        if is_function(name) {
            return Err(refusal::function(name, span));
        }
        let strict = self.layout.declared.strict;
        let whole = is_simple(name) || span.of(self.source.text).starts_with('\\');
        if (strict || !whole)
            && let Some(powers) = self.split(&key, declared)?
        {
            return Ok(Meaning::Product(powers));
        }
        let letters = |tail: &str| tail.chars().all(|c| "xyz0123456789".contains(c));
        if let Some(cut) =
            (3..=6).find(|&n| key.get(..n).is_some_and(is_function) && letters(&key[n..]))
        {
            return Err(refusal::function(&key[..cut], span));
        }
        check_not_reserved(&key)?;
        let before = &self.source.tokens[used.first.saturating_sub(1)];
        let number = matches!(before.kind, Kind::Integer | Kind::Number);
        if key == "j" && number && before.span.end == span.start {
            check_not_reserved("I")?;
        }
        if strict && used.alone {
            let known = self.variables[..declared].join(", ");
            let cause = format!("{} is not one of the variables {known}", quoted(&shown));
            return Err(span.refuse(cause, "add it to --vars, or to the declaration"));
        }
        Ok(Meaning::Variable(self.add(shown, true)?))
    }

    /// A name as a product of variables, if it is one. Declared variables may have powers.
    fn split(
        &mut self,
        name: &str,
        declared: usize,
    ) -> Result<Option<Vec<(usize, u64)>>, ParseError> {
        if name.len() > LONGEST_PRODUCT {
            return Ok(None);
        }
        let strict = self.layout.declared.strict;
        let known = self.keys.iter().map(|(key, _)| key.as_str()).enumerate();
        let known = known.filter(|&(i, _)| i < declared || is_simple(&self.variables[i]));
        let mut pieces: Vec<_> = known.map(|(_, key)| key.to_owned()).collect();
        for letter in ["x", "y", "z"] {
            if !strict && !pieces.iter().any(|piece| piece == letter) {
                pieces.push(letter.to_owned());
            }
        }
        // For each tail of the name: in how many ways it splits, and its first piece with the rest.
        let mut tails = vec![(0u8, "", 0); name.len() + 1];
        tails[name.len()].0 = 1;
        for (start, _) in name.char_indices().rev() {
            for piece in pieces.iter().filter(|p| name[start..].starts_with(*p)) {
                let mut end = start + piece.len();
                if strict && !piece.ends_with(|c: char| c.is_ascii_digit()) {
                    end += name[end..].bytes().take_while(u8::is_ascii_digit).count();
                }
                if tails[end].0 > 0 {
                    tails[start] = (tails[start].0.saturating_add(tails[end].0), piece, end);
                }
            }
        }
        if tails[0].0 > 1 {
            let cause = format!("{} is a product of the variables in two ways", quoted(name));
            return Err(ParseError::new(cause, "write `*` and `^`"));
        }
        let (mut powers, mut start) = (Vec::new(), 0);
        while tails[0].0 == 1 && start < name.len() {
            let (_, piece, end) = tails[start];
            let index = match self.keys.iter().position(|(key, _)| key == piece) {
                Some(index) => index,
                None => self.add(piece.to_owned(), true)?,
            };
            self.keys[index].1 = true;
            let digits = &name[start + piece.len()..end];
            powers.push((
                index,
                if digits.is_empty() {
                    1
                } else {
                    number::small(digits)
                },
            ));
            start = end;
        }
        Ok((!powers.is_empty()).then_some(powers))
    }

    /// `x(y + 1)` is a product only if x is known to be a variable, and `y(x)` never is.
    fn check_applied(&self, declared: usize) -> Result<(), ParseError> {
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
    fn check_spellings(&self) -> Result<(), ParseError> {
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
                _ if latin != name && is_variable(&latin) => Some(&latin),
                // x1 and x_1 are two names to most systems.
                Meaning::Variable(index)
                    if !self.layout.declared.strict && name == printed(name) =>
                {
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
    fn remark(&mut self, declared: usize) {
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

    /// Puts the variables in natural order, without those that are only declared.
    fn sort(&mut self) {
        let mut order: Vec<_> = (0..self.keys.len()).filter(|&i| self.keys[i].1).collect();
        order.sort_by(|&a, &b| natural_order(&self.variables[a], &self.variables[b]));
        let mut places = vec![0; self.keys.len()];
        for (place, &index) in order.iter().enumerate() {
            places[index] = place;
        }
        for meaning in &mut self.meanings {
            match meaning {
                Meaning::Variable(index) => *index = places[*index],
                Meaning::Product(powers) => powers.iter_mut().for_each(|p| p.0 = places[p.0]),
                _ => {}
            }
        }
        self.variables = order.iter().map(|&i| self.variables[i].clone()).collect();
    }
}

/// Refuses the names of constants, and words that are part of a sentence or a program.
fn check_not_reserved(name: &str) -> Result<(), ParseError> {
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
