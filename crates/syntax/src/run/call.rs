//! What a bracket after a name does: it calls, indexes or multiplies.

use super::refusals::{discrete, harmless, not_polynomial, unknown_function};
use super::{Call, Interpreter, calls_solver};
use crate::dialect::{self, Role, Solver, lists};
use crate::error::{Fault, Result, Span};
use crate::name::{is_usual, stem};
use crate::tree::{Id, Node, Op};

impl Interpreter<'_> {
    pub(super) fn call(&mut self, callee: Id, list: Id, span: Span) -> Result<Id> {
        if let Some(call) = self.known_call(callee, list, span)? {
            return self.builtin(&call);
        }
        let free = (self.tree.name(callee)).is_some_and(|name| self.slot(name).value.is_none());
        let factor = self.evaluate(callee)?;
        if !free {
            return self.call_value(factor, callee, list, span);
        }
        if !self.may_multiply(factor, callee, list) {
            return Err(unknown_function(self.tree.span(callee)));
        }
        self.product(factor, list, span)
    }

    fn product(&mut self, factor: Id, list: Id, span: Span) -> Result<Id> {
        let inside = self.polynomial(list)?;
        let inside = self.tree.branch(Op::Sum, &[inside], self.tree.span(list));
        Ok(self.tree.branch(Op::Run, &[factor, inside], span))
    }

    fn call_value(&mut self, value: Id, callee: Id, list: Id, span: Span) -> Result<Id> {
        let square = self.text(list).starts_with('[');
        if self.tree.op(value) == Some(Op::Ring) {
            return if square {
                self.ring_over(value, list)
            } else {
                self.polynomial(list)
            };
        }
        let arguments = self.tree.children(self.tree.valid(list)?).to_vec();
        let is_value =
            |&id: &Id| self.tree.op(id).is_none() || self.tree.op(id) == Some(Op::Negated);
        let applied = arguments.len() != 1
            || self.tree.touch(callee, list)
                && (square || arguments.iter().all(is_value) || is_usual(stem(self.text(callee))));
        if arguments.first().and_then(|&id| self.tree.op(id)) == Some(Op::Equals) {
            // Sage's `f(x=1)`.
            let rules = self.arguments(list)?;
            let rules = self.rules(&rules, span)?;
            let value = self.scalar(value, callee)?;
            self.substitute(value, &rules)
        } else if self.tree.is(value, Op::is_indexed) {
            let arguments = self.arguments(list)?;
            self.select(value, arguments, span)
        } else if applied && (square || !self.is_constant(value)) {
            let cause = "{} may be a substitution or a product";
            span.fail(cause, "define a function as `f(x, y) = ...`, or write `*`")
        } else {
            let factor = self.scalar(value, callee)?;
            self.product(factor, list, span)
        }
    }

    /// The value of a function, or an element of a list.
    pub(super) fn select(&mut self, value: Id, arguments: Vec<Id>, span: Span) -> Result<Id> {
        match self.tree.list(value) {
            Some(elements) => Ok(elements[self.position(&arguments, elements.len(), false, span)?]),
            None => self.apply(value, Some(arguments), span),
        }
    }

    /// The value of a function at some arguments, or at its own parameters. Most functions bind their
    /// parameters while the body runs. One that is defined with `=` runs first, and its arguments are
    /// substituted in the result.
    pub(super) fn apply(
        &mut self,
        function: Id,
        arguments: Option<Vec<Id>>,
        span: Span,
    ) -> Result<Id> {
        let parts = self.tree.children(function).to_vec();
        if self.tree.op(function) != Some(Op::Function) || parts.len() < 2 {
            return span.fail(
                "{} is neither a function nor a list",
                "write `*` for a product",
            );
        }
        let names = self.tree.names(&parts[..1]);
        let fits = arguments
            .as_ref()
            .is_none_or(|all| all.len() == names.len());
        if !fits || self.text(parts[0]).contains(['=', '^', '*', '+']) {
            return span.fail(
                "{} does not fit the parameters of the function",
                "give one value for each",
            );
        }
        let (mut rules, arguments) = (Vec::new(), arguments.unwrap_or_default());
        let mut values = Vec::new();
        for (at, &name) in names.iter().enumerate() {
            let value = arguments
                .get(at)
                .copied()
                .filter(|&id| self.tree.name(id) != Some(name));
            let later = value.filter(|&id| parts.len() > 2 && self.tree.is_scalar(id));
            if value == later {
                let variable = self.variable(name, span)?;
                rules.extend(later.map(|value| (variable, value)));
            }
            values.push(value.filter(|_| later.is_none()));
        }
        let hidden: Vec<_> = names.iter().map(|&name| *self.slot(name)).collect();
        for (&name, value) in names.iter().zip(values) {
            let slot = self.slot(name);
            (slot.value, slot.entry, slot.changed) = (value, None, 0);
        }
        let outer = self.function.replace(function);
        let value = self.evaluate(parts[1]);
        self.function = outer;
        for (name, old) in names.into_iter().zip(hidden) {
            let slot = self.slot(name);
            (slot.value, slot.entry, slot.changed) = (old.value, old.entry, old.changed);
        }
        self.substitute(value?, &rules)
    }

    /// Whether a node is the name of a module, such as `sp` or `scipy.optimize`.
    fn is_module(&self, mut id: Id, span: Span) -> Result<bool> {
        while let Some((Op::Member, &[owner, _])) = self.tree.parts(id) {
            id = owner;
        }
        let (text, Some(name)) = (self.text(id), self.tree.name(id)) else {
            return Ok(false);
        };
        if lists(dialect::HARMLESS_MODULES, text)
            && self.names[name].alone <= self.slots[name as usize].targets + 1
            && self.slots[name as usize].variable.is_none()
        {
            return Err(harmless(span));
        }
        let slot = self.slots[name as usize];
        Ok(slot.value.is_none()
            && slot.variable.is_none()
            && !is_usual(stem(text))
            && text.chars().any(|c| !"xyz".contains(c)))
    }

    /// `eq.lhs`, `sp.I` and `S.Half`.
    pub(super) fn member(&mut self, owner: Id, member: Id, span: Span) -> Result<Id> {
        let role = self
            .tree
            .name(member)
            .and_then(|name| self.names[name].role);
        if !self.is_module(owner, span)? {
            let value = self.evaluate(owner)?;
            if let Some(Role::Side(side)) = role
                && let Some(side) = self.side(value, side)
            {
                return Ok(side);
            }
        } else if let Some(word) = dialect::word(self.text(member)) {
            return self.constant(word, span);
        } else if self.text(member) == "Half" {
            let two = self.tree.leaf(Node::Small(2), span);
            return Ok(self.tree.branch(Op::Inverse, &[two], span));
        }
        span.fail("{} is not understood", "write `*` for a product")
    }

    /// The left or right side of a value that is a relation.
    fn side(&self, value: Id, side: usize) -> Option<Id> {
        (self.tree.is(value, Op::is_relation)).then(|| self.tree.children(value)[side])
    }

    /// The call, if it is of a function in the tables.
    pub(super) fn known_call(&mut self, callee: Id, list: Id, span: Span) -> Result<Option<Call>> {
        let square = self.text(list).starts_with('[');
        let mut arguments = self.tree.children(list).to_vec();
        let (named, owner) = self.tree.member(callee);
        let Some(name) = self.tree.name(named) else {
            return Ok(None);
        };
        let method = match owner {
            Some(owner) if !self.is_module(owner, span)? => Some(owner),
            _ => None,
        };
        let (slot, known) = (self.slots[name as usize], &self.names[name]);
        // A short name before a bracket is more likely a factor: `D(x + 1)`, `at(x + 1)`.
        let letter = known.spelling.len() == 1
            && !(square
                || self.tree.touch(named, list)
                    && known.alone == 0
                    && (arguments.len() > 1 || known.role == Some(Role::Number)));
        let small = known.spelling.starts_with(char::is_lowercase)
            && !matches!(
                known.role,
                Some(Role::Same | Role::Solver(_) | Role::NotPolynomial)
            );
        let letter = letter || small && known.spelling.len() == 2 && arguments.len() == 1;
        let taken = slot.value.is_some() || slot.variable.is_some() && !square;
        let role = match known.role {
            Some(role) if owner.is_some() || !letter && !taken => role,
            _ if owner.is_none() => return Ok(None),
            _ => {
                method.map(|owner| self.evaluate(owner)).transpose()?;
                return Err(unknown_function(self.tree.span(named)));
            }
        };
        if !matches!(role, Role::Harmless | Role::Ring | Role::NotPolynomial)
            && (role != Role::Print || calls_solver(self.text(list)))
        {
            self.tree.valid(list)?;
        }
        arguments.splice(..0, method);
        let name = self.text(named).trim_matches(['!', '\\']).to_lowercase();
        Ok(Some(Call {
            role,
            name,
            arguments,
            method: method.is_some(),
            square,
            span,
        }))
    }

    /// The name and the value of an argument such as `dict=True` or `Method -> ...`.
    pub(super) fn option(&self, id: Id) -> Option<(Id, Id)> {
        let (Op::Equals | Op::Arrow | Op::Define, &[key, value]) = self.tree.parts(id)? else {
            return None;
        };
        let slot = self.slots[self.tree.name(key)? as usize];
        (self.text(key).len() > 2 && slot.variable.is_none()).then_some((key, value))
    }

    fn builtin(&mut self, call: &Call) -> Result<Id> {
        let (span, mut arguments) = (call.span, call.arguments.clone());
        let options = "evaluate variables parameters characteristic";
        let is_option = |key| lists(options, self.text(key));
        if matches!(call.role, Role::Make(_)) {
            arguments.retain(|&id| !self.option(id).is_some_and(|(key, _)| is_option(key)));
        }
        // These further arguments of a wrapper put in values, round, or change the field.
        let changes = |&id: &Id| {
            let text = self.text(id);
            let words = ["subs", "local", "tolerance", "GF(", "FF(", ":"];
            call.name == "rationalize" && text != "0" || words.iter().any(|w| text.contains(w))
        };
        if matches!(call.role, Role::Same | Role::Poly) && arguments.iter().skip(1).any(changes) {
            return call.misused();
        }
        let (op, operands) = match (call.role, &arguments[..]) {
            (Role::Same, &[first, ..]) | (Role::Make(Op::Same), &[first]) => {
                return self.evaluate(first);
            }
            (Role::Poly, &[first, ..]) | (Role::Ratio | Role::Field, &[first])
                if !call.square || call.role != Role::Field =>
            {
                let value = self.evaluate(first)?;
                return if self.tree.is(value, Op::is_relation) {
                    Ok(value)
                } else {
                    self.scalar(value, first)
                };
            }
            (Role::Number, &[first, ..]) => {
                let value = self.evaluate(first)?;
                let sure =
                    call.square || self.tree.op(first) == Some(Op::Text) || self.is_constant(value);
                let end = span.start + 1;
                return sure
                    .then_some(value)
                    .ok_or_else(|| unknown_function(Span { end, ..span }));
            }
            (Role::Field, _) if call.square || arguments.is_empty() => {
                let field = self.tree.branch(Op::Ring, &[], span);
                let names = self.tree.branch(Op::List, &arguments, span);
                return self.ring_over(field, names);
            }
            (Role::Ratio | Role::Field, &[above, below]) => {
                let (above, divisor) = (self.polynomial(above)?, self.polynomial(below)?);
                let inverse = (self.tree).branch(Op::Inverse, &[divisor], self.tree.span(below));
                (Op::Product, vec![above, inverse])
            }
            (Role::Make(op), [_, ..])
                if op.is_arithmetic() && (op != Op::Power || arguments.len() == 2) =>
            {
                let operands = arguments.into_iter().map(|id| self.polynomial(id));
                (op, operands.collect::<Result<_>>()?)
            }
            (Role::Make(op), &[left, right]) if op.is_relation() => {
                return self.relation(op, left, right, span);
            }
            (Role::Make(Op::Assuming), &[assumption, body]) => {
                return self.assuming(assumption, body);
            }
            (Role::Make(op), _) if op.is_list() => (op, self.collect(&arguments)?),
            (Role::Join | Role::Append, &[first, ..]) => {
                let mut elements = Vec::new();
                for id in arguments {
                    let value = self.evaluate(id)?;
                    elements.extend(self.tree.elements(value));
                    self.check_memory(elements.len(), id)?;
                }
                let in_place = call.role == Role::Append && (call.method || call.name != "append");
                if let Some(name) = self.tree.name(first).filter(|_| in_place) {
                    let list = self
                        .tree
                        .branch(Op::Set, &std::mem::take(&mut elements), span);
                    self.bind(name, list, span)?;
                }
                (Op::Set, elements)
            }
            (Role::Root(0), &[first, index, ..]) => {
                let value = self.evaluate(first)?;
                if self.tree.op(value) == Some(Op::Function) {
                    return self.solver(call, Solver::Numeric);
                } else if arguments.len() > 2 {
                    return call.misused();
                }
                let radicand = self.scalar(value, first)?;
                (Op::Root, vec![radicand, self.polynomial(index)?])
            }
            (Role::Root(index @ 1..), &[first]) => {
                let index = self.tree.leaf(Node::Small(index), span);
                (Op::Root, vec![self.polynomial(first)?, index])
            }
            (Role::Side(side), &[first]) => {
                let value = self.evaluate(first)?;
                return self.side(value, side).map_or_else(|| call.misused(), Ok);
            }
            (Role::Print, _) => {
                for id in arguments {
                    let worded = matches!(self.tree.op(id), Some(Op::Text | Op::Equals));
                    match (!worded).then(|| self.evaluate(id)) {
                        Some(Ok(value)) => self.printed.push(value),
                        Some(Err(refusal))
                            if refusal.fault == Fault::Answered || calls_solver(self.text(id)) =>
                        {
                            return Err(refusal);
                        }
                        _ => {}
                    }
                }
                return Err(harmless(span));
            }
            (Role::Harmless, _) => return Err(harmless(span)),
            (Role::Clear, _) => return self.clear(call),
            (Role::Assume, [_, ..]) => {
                if call.name == "assume" && self.assumptions_lapse() {
                    let names = self.tree.names(&arguments);
                    self.unassume(&names);
                }
                self.assume(&arguments)?;
                (Op::List, Vec::new())
            }
            (Role::Symbols, _) => return self.symbols(call, &[]),
            (Role::Ring, _) => return self.ring_call(call),
            (Role::Derivative, [_, ..]) => return self.derivative_call(call),
            (Role::Gradient, [_, ..]) => return self.gradient_call(call),
            (Role::Substitute, [_, ..]) => return self.substitution_call(call),
            (Role::Solver(kind), _) => return self.solver(call, kind),
            (Role::NotPolynomial, _) => (Op::Product, self.circular(call)?),
            (Role::Diophantine, _) => return Err(discrete(span)),
            _ => return call.misused(),
        };
        Ok(self.tree.branch(op, &operands, span))
    }

    /// The factors of a value such as `tan(pi/3)`. Any other call that is not polynomial is refused.
    fn circular(&mut self, call: &Call) -> Result<Vec<Id>> {
        let (span, refusal) = (call.span, not_polynomial(&call.name, call.span));
        let row = dialect::CIRCULAR.iter().find(|row| row.0 == call.name);
        let (Some((_, functions)), &[argument], true) =
            (row, &call.arguments[..], self.context.angles)
        else {
            return Err(refusal);
        };
        // In the argument of `exp`, the letter I is surely the imaginary unit.
        let unit = self.ambiguities.unit;
        let Ok(mut angle) = self.polynomial(argument) else {
            return Err(refusal);
        };
        // A parameter named pi stands for that number, which an angle can use.
        if let Some(parameter) = (self.context.parameters.iter()).position(|name| name == "pi") {
            let pi = self.tree.leaf(Node::PI, span);
            angle = self.substitute(angle, &[(parameter, pi)])?;
        }
        let mut has_pi = self.whole(angle) == Some(0);
        (self.tree).stages(&[angle], u32::MAX, |node, _| has_pi |= node == Node::PI);
        if !has_pi || !self.is_constant(angle) {
            return Err(refusal);
        }
        self.ambiguities.unit = unit;
        self.ambiguities.circular.get_or_insert(span);
        let [above, below] = functions.map(|function| {
            let base = self.tree.leaf(function?, span);
            Some(self.tree.branch(Op::Power, &[base, angle], span))
        });
        let below = below.map(|below| self.tree.branch(Op::Inverse, &[below], span));
        Ok(above.into_iter().chain(below).collect())
    }

    /// The elements of a list or an ideal, without its ring and its size.
    fn collect(&mut self, arguments: &[Id]) -> Result<Vec<Id>> {
        let mut values = self.values(arguments)?;
        values.retain(|&id| self.tree.op(id) != Some(Op::Ring));
        Ok(match values.split_last() {
            Some((&last, sizes))
                if sizes.iter().all(|&id| self.whole(id).is_some())
                    && self.tree.list(last).is_some() =>
            {
                self.tree.elements(last)
            }
            _ => values,
        })
    }
}
