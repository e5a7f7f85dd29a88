//! What a name without a value means: a variable, a product of variables, or a constant.

use std::collections::HashMap;

use super::Interpreter;
use super::refusals::not_polynomial;
use crate::chars::is_greek_name;
use crate::dialect::{self, Language, Role, Word};
use crate::error::{DECIMAL, DERIVATIVE, IF_VARIABLE, Resource, Result, Span, two_exponents};
use crate::name::{CALL, is_simple, key, printed, stem};
use crate::number::small;
use crate::tree::{Id, Node, Op};

/// Longer names are not taken apart.
const LONGEST_PRODUCT: usize = 256;

pub(super) struct Variable {
    /// As it is printed, and what all its spellings share.
    pub shown: String,
    key: String,
    pub name: u32,
    pub declared: bool,
}

#[derive(Default)]
pub(super) struct Variables {
    pub all: Vec<Variable>,
    /// The only variables that may occur, if a ring or the caller says so.
    pub ring: Option<Vec<usize>>,
    /// The ring's own variables, and those of its coefficients if these are polynomials too.
    pub generators: Option<Vec<Id>>,
    pub lower: Vec<Id>,
    /// The names that are the left sides of equations.
    pub equated: Vec<u32>,
    /// The names that others may be products of, and the products that were found.
    letters: Option<Vec<(String, u32)>>,
    products: HashMap<u32, Vec<(u32, u32)>>,
}

impl Variables {
    pub fn is_declared(&self, variable: usize) -> bool {
        self.all[variable].declared
    }

    fn find(&self, spelling: &str) -> Option<usize> {
        let (shown, key) = (printed(spelling), key(spelling));
        let same = self.all.iter().position(|known| known.shown == shown);
        same.or(self.all.iter().position(|known| known.key == key))
    }
}

impl Interpreter<'_> {
    /// Whether a name is known to stand for itself.
    #[inline]
    pub(super) fn is_plain(&self, name: u32) -> bool {
        let slot = &self.slots[name as usize];
        slot.variable.is_some()
            && slot.value.is_none()
            && slot
                .stem
                .is_none_or(|stem| self.slots[stem as usize].value.is_none())
    }

    pub(super) fn variable_of(&self, id: Id) -> Option<usize> {
        self.slots[self.tree.name(id)? as usize].variable
    }

    /// The variable that a name is, whatever else it might be taken for.
    pub(super) fn variable(&mut self, name: u32, span: Span) -> Result<usize> {
        let known = self.slot(name).variable;
        match known.or_else(|| self.variables.find(&self.names[name].spelling)) {
            Some(variable) => Ok(*self.slot(name).variable.insert(variable)),
            None => self.add_variable(name, false, span),
        }
    }

    pub(super) fn add_variable(&mut self, name: u32, declared: bool, span: Span) -> Result<usize> {
        let (count, spelling) = (self.variables.all.len(), &self.names[name].spelling);
        self.context
            .guard
            .check(Resource::Variables, count + 1, span)?;
        let (shown, key) = (printed(spelling), key(spelling));
        self.variables.all.push(Variable {
            shown,
            key,
            name,
            declared,
        });
        Ok(*self.slot(name).variable.insert(count))
    }

    /// The value of a name, raised to a power.
    pub(super) fn symbol(&mut self, name: u32, power: u32, span: Span) -> Result<Id> {
        let slot = *self.slot(name);
        let holder = slot.stem.filter(|&stem| {
            slot.value.is_none()
                && self.slot(stem).value.is_some_and(|value| {
                    self.tree.valid(value).is_err()
                        || self.tree.is(value, Op::is_indexed)
                        || self.names[name].spelling.contains(CALL)
                })
        });
        let value = if let Some(value) = slot.value {
            if self
                .function
                .is_some_and(|function| slot.changed > function)
            {
                let cause = "{} changes after the function is defined, and systems differ on which value counts";
                return span.fail(cause, "give the new value a new name");
            }
            self.touched.extend(slot.entry);
            self.tree.valid(value)?
        } else if let Some(stem) = holder {
            let (holder, indices) = (self.symbol(stem, 1, span)?, self.indices(name, span));
            self.select(holder, indices, span)?
        } else {
            return self.free(name, power, span);
        };
        if power == 1 {
            return Ok(value);
        }
        let source = self.tree.leaf(Node::Symbol(name, 1), span);
        let value = self.scalar(value, source)?;
        Ok(self.raise(value, power, span))
    }

    /// The value of a name that has no definition, raised to a power.
    fn free(&mut self, name: u32, power: u32, span: Span) -> Result<Id> {
        if let Some(factors) = self.variables.products.get(&name).cloned() {
            // In `xy^2` the power belongs to the last factor.
            let mut values = Vec::new();
            for (at, &(factor, own)) in factors.iter().enumerate() {
                let outer = if at + 1 == factors.len() { power } else { 1 };
                if own > 1 && outer > 1 {
                    return Err(two_exponents(span));
                }
                let value = self.symbol(factor, own.max(outer), span)?;
                values.push(self.scalar(value, value)?);
            }
            return Ok(self.tree.branch(Op::Run, &values, span));
        }
        let spelling = self.names[name].spelling.clone();
        // PHCpack has no functions, and one letter for the imaginary unit.
        let plain = self.is_phcpack()
            && spelling.len() > 1
            && self.names[name].word != Some(Word::Pi)
            && !spelling.starts_with('%');
        if !plain && self.slot(name).variable.is_none() && self.variables.find(&spelling).is_none()
        {
            let (key, role, word) = (key(&spelling), self.names[name].role, self.names[name].word);
            let is_function = |role| {
                matches!(
                    role,
                    Some(Role::NotPolynomial | Role::Root(_) | Role::Derivative)
                )
            };
            if is_function(role) && key.len() > 1 {
                return Err(not_polynomial(&key, span));
            } else if matches!(&*key, "QQ" | "ZZ") {
                return Ok(self.tree.branch(Op::Ring, &[], span));
            }
            let strict = self.variables.ring.is_some();
            let whole = is_simple(&spelling)
                || span.of(self.text).starts_with('\\')
                || word.is_some_and(|word| word != Word::Prose);
            if (strict || !whole)
                && !self.is_phcpack()
                && let Some(factors) = self.split(&key, span)?
            {
                self.variables.products.insert(name, factors);
                return self.free(name, power, span);
            }
            let letters = |tail: &str| tail.chars().all(|c| "xyz0123456789".contains(c));
            let called = |&n: &usize| {
                key.get(..n)
                    .is_some_and(|head| is_function(dialect::role(head)))
                    && letters(&key[n..])
            };
            if let Some(cut) = (3..=6).find(called) {
                return Err(not_polynomial(&key[..cut], span));
            }
            if let Some((list, _)) = spelling.split_once('_')
                && self
                    .names
                    .find(list)
                    .is_some_and(|list| self.list_value(list).is_some())
                && self.dialect.is(Language::Macaulay)
            {
                return span.fail(
                    "{} may be an element of a list, or a variable",
                    "write the element out",
                );
            }
            let before = &self.text[..span.start as usize];
            let imaginary = key == "j"
                && before.ends_with(|c: char| c.is_ascii_digit() || c == '.')
                && !self.is_phcpack();
            if imaginary
                && !self.dialect.is(Language::Python)
                && !self.dialect.is(Language::Matlab)
                && !before.ends_with('1')
            {
                return span.fail(
                    "{} may be the imaginary unit",
                    format!("write sqrt(-1) for that; {IF_VARIABLE}"),
                );
            } else if key.starts_with('%') && word.is_none() {
                return span.fail("{} stands for an earlier result", "give that result a name");
            } else if let Some(word) = word.or(imaginary.then_some(Word::Unit)) {
                if matches!(&*key, "i" | "I" | "j" | "ii" | "im") && !strict && !self.is_phcpack() {
                    let end = span.start + span.of(self.text).ceil_char_boundary(key.len()) as u32;
                    self.ambiguities.unit.get_or_insert(Span { end, ..span });
                }
                let value = self.constant(word, span)?;
                return Ok(self.raise(value, power, span));
            }
        }
        self.variable(name, span)?;
        Ok(self.tree.leaf(Node::Symbol(name, power), span))
    }

    pub(super) fn constant(&mut self, word: Word, span: Span) -> Result<Id> {
        let meaning = match word {
            Word::Unit => return Ok(self.tree.leaf(Node::Unit, span)),
            Word::Pi
                if let Some(name) = self.names.find("pi")
                    && self.names[name].given =>
            {
                return Ok(self.tree.leaf(Node::Symbol(name, 1), span));
            }
            Word::Pi if self.context.angles => return Ok(self.tree.leaf(Node::PI, span)),
            Word::Pi => "the constant pi, which is transcendental",
            Word::Euler => "Euler's number, which is transcendental",
            Word::Constant => "a constant that is not supported",
            _ if span.of(self.text) == "or" => {
                return span.fail(
                    "{} stands for several systems",
                    "solve each of them in turn",
                );
            }
            _ => return span.fail("{} is a word, and not part of a polynomial", IF_VARIABLE),
        };
        span.fail(
            format!("{{}} usually means {meaning}"),
            format!("{DECIMAL}; {IF_VARIABLE}"),
        )
    }

    /// A name as a product of variables, if it is one. Those of a ring may have powers.
    fn split(&mut self, key: &str, span: Span) -> Result<Option<Vec<(u32, u32)>>> {
        if key.len() > LONGEST_PRODUCT {
            return Ok(None);
        }
        if self.variables.letters.is_none() {
            let mut letters = ["x", "y", "z"].map(|letter| self.intern(letter)).to_vec();
            let equated = self.variables.equated.iter();
            letters.extend(
                equated
                    .filter(|&&name| is_simple(&self.names[name].spelling))
                    .take(1024),
            );
            let is_letter = |&name: &u32| {
                let known = &self.names[name];
                known.alone + known.called * u32::from(known.role.is_none()) > 0
                    && self.slots[name as usize].targets == 0
                    && is_simple(&known.spelling)
            };
            letters.extend((0..self.slots.len() as u32).filter(is_letter).take(1024));
            let keyed = |name| (crate::name::key(&self.names[name].spelling), name);
            self.variables.letters = Some(letters.into_iter().map(keyed).collect());
        }
        let (variables, strict) = (&self.variables, self.variables.ring.is_some());
        let known = variables.all.iter().enumerate().filter(|(at, known)| {
            variables
                .ring
                .as_ref()
                .map_or(known.declared, |ring| ring.contains(at))
        });
        let letters = variables
            .letters
            .iter()
            .flatten()
            .filter(|_| !strict)
            .map(|(key, name)| (&**key, *name));
        let pieces = known
            .map(|(_, known)| (&*known.key, known.name))
            .chain(letters);
        let mut pieces: Vec<_> = pieces.filter(|(piece, _)| key.contains(piece)).collect();
        pieces.sort_by_key(|(piece, _)| *piece);
        pieces.dedup_by_key(|(piece, _)| *piece);
        // For each tail of the name: in how many ways it splits, its first factor, and where that ends.
        let mut tails = vec![(0u8, (0, 0), 0); key.len() + 1];
        tails[key.len()].0 = 1;
        for (start, _) in key.char_indices().rev() {
            for &(piece, name) in pieces
                .iter()
                .filter(|(piece, _)| key[start..].starts_with(*piece))
            {
                let after = &key[start + piece.len()..];
                let powered = strict
                    && !piece.ends_with(|c: char| c.is_ascii_digit())
                    && !after.starts_with('0');
                let digits = after
                    .bytes()
                    .take_while(|b| powered && b.is_ascii_digit())
                    .count();
                let end = key.len() - after.len() + digits;
                let power = small(&after[..digits]).clamp(1, u32::MAX.into()) as u32;
                if tails[end].0 > 0 {
                    let ways = tails[start].0.saturating_add(tails[end].0);
                    tails[start] = (ways, (name, power), end);
                }
            }
        }
        if tails[0].0 > 1 {
            return span.fail(
                "{} is a product of the variables in two ways",
                "write `*` and `^`",
            );
        }
        let factors = std::iter::successors(Some(tails[0]), |tail| {
            (tail.2 < key.len()).then(|| tails[tail.2])
        });
        Ok((tails[0].0 == 1).then(|| factors.map(|tail| tail.1).collect()))
    }

    /// `x(y + 1)` is a product only if x is known to be a variable, and `y(x)` never is.
    pub(super) fn may_multiply(&self, factor: Id, callee: Id, list: Id) -> bool {
        let (bracket, spaced) = (self.text(list), !self.tree.touch(callee, list));
        let known = self.tree.name(factor).filter(|_| {
            self.variable_of(factor)
                .is_some_and(|at| !self.variables.is_declared(at))
        });
        let is_variable = known.map(|name| &self.names[name]).is_none_or(|name| {
            let (whole, stem) = (&*name.spelling, stem(&name.spelling));
            let letter = is_simple(whole) && !"fghFG".contains(stem) || is_greek_name(whole);
            self.variables.ring.is_none()
                && (name.alone > 0
                    || "xyz".contains(stem)
                    || (spaced || bracket.starts_with('{')) && letter)
        });
        let argument =
            matches!(*self.tree.children(list), [only] if self.tree.name(only).is_some());
        let scalar = self.tree.is_scalar(factor);
        scalar
            && is_variable
            && (spaced
                || !(bracket.starts_with(['[', '"', '\'']) || argument && bracket.starts_with('(')))
    }

    /// Refuses the `dx` of `dy/dx`.
    pub(super) fn check_not_differential(&mut self, divisor: Id) -> Result<()> {
        let text = self.text(divisor).trim_matches(['{', '}']);
        let declared = || {
            self.variables
                .find(text)
                .is_some_and(|at| self.variables.is_declared(at))
        };
        if matches!(text.as_bytes(), [b'd', last] | [b'd', b' ', last] if last.is_ascii_alphabetic())
            && !declared()
            && self
                .names
                .find(text)
                .is_none_or(|name| self.slot(name).value.is_none())
        {
            return self.fail(
                divisor,
                "{} may be part of a derivative",
                format!("{DERIVATIVE}; {IF_VARIABLE}"),
            );
        }
        Ok(())
    }
}
