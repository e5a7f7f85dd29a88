//! Declarations of symbols and rings.

use super::refusals::{harmless, unknown_assumption, unknown_function};
use super::{Call, Interpreter};
use crate::dialect::{self, Role, Word, domain, lists};
use crate::error::{Result, Span, characteristic};
use crate::name::printed;
use crate::number::small;
use crate::tree::{Id, Node, Op};

/// The longest range of variables, such as `x(1..3)`, that is written out.
const LONGEST_RANGE: u64 = 1 << 12;

impl Interpreter<'_> {
    /// Declares the caller's variables, and those that a list of unknowns names later in the text.
    pub(super) fn declare_ahead(&mut self) -> Result<()> {
        let mut all = Vec::new();
        for spelling in self.context.given() {
            let name = self.intern(spelling);
            all.push(self.add_variable(name, true, Span::default())?);
        }
        self.variables.ring = self.context.variables.map(|_| all);
        let is_vars = |name: &str| name.starts_with("var");
        let listed = self.has_solver || (self.names.all.iter()).any(|name| is_vars(&name.spelling));
        for id in (0..self.tree.next()).take_while(|_| listed) {
            let list = match self.tree.parts(id) {
                Some((Op::Call, &[_, arguments]))
                    if let Some(Role::Solver(_)) = self.role(id)
                        && let &[_, list, ..] = self.tree.children(arguments) =>
                {
                    list
                }
                Some((Op::Equals | Op::Define, &[name, list])) if is_vars(self.text(name)) => list,
                _ => continue,
            };
            if self.tree.list(list).is_none() || !self.tree.is_names(list) {
                continue;
            }
            for name in self.tree.names(&[list]) {
                let slot = *self.slot(name);
                if slot.targets == 0
                    && slot.stem.is_none()
                    && !matches!(self.names[name].word, Some(Word::Pi | Word::Constant))
                {
                    self.declare(name, self.tree.span(list))?;
                }
            }
        }
        if self.names.find("RealDomain").is_some()
            && let Some(start) = self.text.find("RealDomain")
        {
            let real = self.all_real(Span::new(start, start + "RealDomain".len()));
            self.assumed.push(real);
        }
        Ok(())
    }

    /// Makes a name a variable with no value and no restriction.
    pub(super) fn declare(&mut self, name: u32, span: Span) -> Result<Id> {
        self.forget(name);
        let variable = self.variable(name, span)?;
        self.variables.all[variable].declared = true;
        if self.assumptions_lapse() {
            self.unassume(&[name]);
        }
        let subject = |id| self.tree.name(self.tree.pair(id, Op::Within)?[0]);
        self.assumed.retain(|&id| subject(id) != Some(name));
        Ok(self.tree.leaf(Node::Symbol(name, 1), span))
    }

    /// The names in `x, y`, `'x y'`, `x(1..3)`, `x_1..x_3`, `a..d` or `'x1:4'`.
    fn spelled(&mut self, id: Id) -> Vec<u32> {
        let mut names = Vec::new();
        for element in self.tree.elements(id) {
            if let Some(name) = self.tree.name(element) {
                names.push(name);
                continue;
            }
            let (text, quoted) = (self.text(element), self.tree.op(element) == Some(Op::Text));
            let text = text.replace(" ..", "..").replace(".. ", "..");
            for word in text
                .split([',', ' ', '\'', '"', '\n'])
                .take(LONGEST_RANGE as usize)
            {
                let word = word.trim_start_matches(['(', '[', ':']);
                let (first, last) = word
                    .split_once("..")
                    .or(word.split_once(':'))
                    .unwrap_or((word, ""));
                let base = first.trim_end_matches(|c: char| c.is_ascii_digit());
                let to = last.trim_matches(|c: char| !c.is_ascii_digit());
                let spellings: Vec<_> = match (first.as_bytes(), last.as_bytes()) {
                    (_, []) => vec![
                        word.to_owned(),
                        word.trim_end_matches([')', ']']).to_owned(),
                    ],
                    (&[from], &[to]) if to.is_ascii_alphabetic() => {
                        (from..=to).map(|c| char::from(c).into()).collect()
                    }
                    _ if to.is_empty() || !to.bytes().all(|b| b.is_ascii_digit()) => Vec::new(),
                    _ => {
                        let indices = small(&first[base.len()..])
                            ..small(to).saturating_add(u64::from(!quoted));
                        let indices =
                            indices.take((LONGEST_RANGE as usize).saturating_sub(names.len()));
                        indices
                            .map(|i| format!("{}{i}", base.trim_end_matches(['(', '['])))
                            .collect()
                    }
                };
                for spelling in spellings.iter().filter_map(|word| crate::variable(word)) {
                    names.push(self.intern(&spelling));
                }
            }
        }
        names.dedup();
        names
    }

    /// `x, y = symbols(...)`. False if the call turns out to declare nothing.
    pub(super) fn declare_as(&mut self, target: Id, body: Id) -> Result<bool> {
        let (&[callee, list], span) = (self.tree.children(body), self.tree.span(body)) else {
            return Ok(false);
        };
        let Some(call) = self.known_call(callee, list, span)? else {
            return Ok(false);
        };
        let targets = self.tree.names(&[target]);
        let value = self.symbols(&call, &targets)?;
        if let [name] = targets[..] {
            self.bind(name, value, self.tree.span(target))?;
        }
        Ok(true)
    }

    /// Declares the names that a call spells, or else the `targets` that it gives them to.
    pub(super) fn symbols(&mut self, call: &Call, targets: &[u32]) -> Result<Id> {
        let (mut names, mut sets) = (Vec::new(), Vec::new());
        for &id in &call.arguments {
            let (text, is_text) = (self.text(id), self.tree.op(id) == Some(Op::Text));
            match self.tree.parts(id) {
                Some((Op::Equals, &[key, value])) => match (self.text(key), self.text(value)) {
                    ("domain", _) => sets.push(value),
                    (key, "False")
                        if !lists("real zero positive negative nonnegative nonpositive", key) => {}
                    (word, "True") if domain(word).is_some() => sets.push(key),
                    (key, _) if lists(dialect::OPTIONS, key) || key == "latex_name" => {}
                    _ => return Err(unknown_assumption(self.tree.span(id))),
                },
                _ if domain(text).is_some() && (!names.is_empty() || !is_text) => {
                    sets.extend((!names.is_empty()).then_some(id))
                }
                _ if call.name.starts_with("sym")
                    && call.name.len() == 3
                    && (!is_text || crate::variable(text.trim_matches(['\'', '"'])).is_none()) =>
                {
                    return self.evaluate(id);
                }
                _ if !is_text && (call.name.contains("gen") || call.method) => {
                    let value = self.evaluate(id)?;
                    match self.tree.op(value) {
                        Some(Op::Ring) if call.name != "gen" => {
                            names.extend(self.tree.names(&[value]))
                        }
                        Some(op) if op.is_list() => return Ok(value),
                        _ if targets.is_empty() => return Err(harmless(call.span)),
                        _ => {}
                    }
                }
                Some((Op::Call, _)) if !text.contains([':', '.']) => {
                    return Err(unknown_function(self.tree.span(id)));
                }
                _ => names.extend(self.spelled(id)),
            }
        }
        if targets.len() > 1 || names.len() < 2 && !targets.is_empty() {
            names = targets.to_vec();
        }
        let mut symbols = Vec::new();
        for name in names {
            symbols.push(self.declare(name, call.span)?);
            for &set in &sets {
                let restriction = self.restriction(symbols.last().copied(), set)?;
                self.assumed.push(restriction);
            }
        }
        Ok(self.tree.sequence(&symbols, call.span))
    }

    /// Removes the values of some names, or of all.
    pub(super) fn clear(&mut self, call: &Call) -> Result<Id> {
        let mut names = self.tree.names(&call.arguments);
        let is_plain = |&id: &Id| {
            self.tree.op(id) == Some(Op::Text)
                || self
                    .tree
                    .name(id)
                    .is_some_and(|name| self.slots[name as usize].stem.is_none())
        };
        let is_all = |&id: &Id| lists("all values", self.text(id)) || self.text(id).contains('*');
        if call.method || !call.arguments.iter().all(is_plain) {
            return call.misused();
        } else if names.is_empty() || call.arguments.iter().any(is_all) {
            // MATLAB's bare `clear` keeps the assumptions, but the next `syms` drops them.
            self.assumed.clear();
            let live = self.entries.iter().filter(|entry| !entry.replaced);
            names = live.filter_map(|entry| entry.name).collect();
        }
        names.into_iter().for_each(|name| self.forget(name));
        Err(harmless(call.span))
    }

    /// The ring of a header, of Singular, or of Sage's `R.<x, y> = ...`.
    pub(super) fn ring(&mut self, names: Id, field: Id, options: &[Id]) -> Result<Id> {
        options.iter().try_for_each(|&id| self.check_order(id))?;
        let mut parts = self.tree.elements(field).into_iter();
        let first = parts.next().map_or("", |id| self.text(id));
        let first = first.trim_matches(['(', ')']);
        let base = match first {
            "0" => parts.flat_map(|id| self.spelled(id)).collect(),
            "QQ" | "ZZ" | "integer" | "real" | "complex" => Vec::new(),
            _ if matches!(self.tree.op(field), Some(Op::Call | Op::Product)) => {
                let ring = self.base_ring(field)?;
                self.tree.names(&[ring])
            }
            _ => return Err(characteristic(self.tree.span(field))),
        };
        let base = base
            .into_iter()
            .map(|name| self.declare(name, self.tree.span(field)));
        let base = base.collect::<Result<Vec<_>>>()?;
        let base = self.tree.branch(Op::Ring, &base, self.tree.span(field));
        let ring = self.ring_over(base, names)?;
        // Singular's `(0, a)` is a field of fractions.
        if first == "0" {
            self.variables.lower.clear();
        }
        Ok(ring)
    }

    /// Adds variables to a ring. No others may occur from now on, unless they are named in quotes.
    pub(super) fn ring_over(&mut self, base: Id, names: Id) -> Result<Id> {
        let (span, mut added, mut quoted) = (self.tree.span(names), Vec::new(), false);
        for id in self.tree.elements(self.tree.valid(names)?) {
            quoted |= self.tree.op(id) == Some(Op::Text);
            if matches!(self.tree.op(id), Some(Op::Arrow | Op::Equals)) {
                self.check_order(id)?;
                continue;
            }
            for name in self.spelled(id) {
                // x1 and x_1 are one variable, unless a ring lists both.
                let variable = self.variable(name, span)?;
                let is_twin = |&id: &Id| {
                    self.variable_of(id) == Some(variable) && self.tree.name(id) != Some(name)
                };
                if added.iter().any(is_twin)
                    && printed(&self.names[name].spelling) != self.variables.all[variable].shown
                {
                    self.add_variable(name, true, span)?;
                }
                added.push(self.declare(name, span)?);
            }
        }
        let all = [self.tree.children(base), &added].concat();
        if !added.is_empty() && !quoted {
            if self.context.variables.is_none() {
                self.variables.ring =
                    Some(all.iter().filter_map(|&id| self.variable_of(id)).collect());
            }
            self.variables.generators = Some(added);
            self.variables.lower = self.tree.children(base).to_vec();
        }
        Ok(self.tree.branch(Op::Ring, &all, span))
    }

    /// `PolynomialRing(QQ, 2, 'x, y')` and its like.
    pub(super) fn ring_call(&mut self, call: &Call) -> Result<Id> {
        let (mut base, mut field) = (Vec::new(), false);
        for &id in &call.arguments {
            self.check_order(id)?;
            match (self.tree.node(id), self.tree.parts(id)) {
                (_, Some((Op::Text | Op::List, _))) | (Node::Invalid(_), _) => {
                    for name in self.spelled(id) {
                        self.declare(name, call.span)?;
                    }
                    field |= call.arguments.len() == 1;
                }
                (Node::Small(_), _) | (_, Some((Op::Equals | Op::Arrow, _))) => {}
                _ if domain(self.text(id)).is_some() => field = true,
                _ if lists("lex grlex grevlex", self.text(id)) => {}
                _ => {
                    let ring = self.base_ring(id)?;
                    (base, field) = (self.tree.children(ring).to_vec(), true);
                }
            }
        }
        if field {
            Ok(self.tree.branch(Op::Ring, &base, call.span))
        } else {
            Err(characteristic(call.span))
        }
    }

    /// The value of a node that must be the rationals, or a ring over them.
    fn base_ring(&mut self, id: Id) -> Result<Id> {
        let value = self.evaluate(id)?;
        let ring = (self.tree.op(value) == Some(Op::Ring)).then_some(value);
        ring.ok_or_else(|| characteristic(self.tree.span(id)))
    }

    /// Refuses an option that asks for the local ring at the origin.
    pub(super) fn check_order(&self, id: Id) -> Result<()> {
        let mut words = self.text(id).split(|c: char| !c.is_alphabetic());
        if !words.any(|word| lists(dialect::LOCAL_ORDERS, word)) {
            return Ok(());
        }
        let remedy = "with a global ordering, such as dp, all points are given; `multiplicity` then takes one of them";
        self.fail(
            id,
            "{} is a local ordering, which counts at the origin alone",
            remedy,
        )
    }
}
