//! What each name means, and so which the variables are.

mod doubts;

use super::call::is_function;
use super::error::quoted;
use super::layout::Layout;
use super::name::{is_simple, key, natural_order, printed};
use super::token::{Kind, Run, Source};
use super::{ParseError, number, refusal};
use crate::work::checkpoint;
use crate::{Limit, Limits};
use doubts::check_not_reserved;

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
