//! Whether `name = ...` defines a polynomial, as `f = x^2` does, or is an equation, as `y = x^2` is.
//!
//! The name on the left is the assignment's target. A helper is a target whose value is put in the
//! other statements, such as `r = 2`, and which is not itself one of the polynomials.

use std::collections::{HashMap, HashSet};

use super::Interpreter;
use crate::dialect::Role;
use crate::error::Result;
use crate::name::{is_greek, is_simple, is_usual, key, stem};
use crate::parse::Statement;
use crate::tree::{Id, Op};

const NAMED: &str = "{} is read as the name of a polynomial; for an equation, write `==`";

/// What the whole text says about its names.
#[derive(Default)]
struct Evidence {
    /// The keys of the declared variables, and whether they are the only ones.
    declared: HashSet<String>,
    strict: bool,
    /// The names defined so far, and whether as constants.
    defined: HashMap<u32, bool>,
    /// Whether there are more statements than a system needs, so that some may be helpers.
    surplus: bool,
    /// Whether there are at most two, so that one more unknown would leave no finite system.
    pair: bool,
    /// Whether every statement has a target, and whether no target occurs anywhere else.
    all_named: bool,
    all_unused: bool,
    /// Some statement only shows names.
    listing: bool,
    /// How many letters the names on the right sides have, and how many of those are in no target.
    letters: usize,
    free: usize,
    /// The stems of those that have an index.
    families: HashSet<String>,
    /// Whether the text says what its variables are, by declaring them or by using x, y and z alone.
    evident: bool,
    /// Whether some statement is surely an equation; and whether one has come so far.
    equations: bool,
    begun: bool,
    /// The names that are differentiated, as f is in `diff(f, x)`.
    derived: HashSet<u32>,
    /// The names that have been used so far.
    seen: HashSet<u32>,
}

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Definition,
    Equation,
    /// A definition by its letter alone, which may be a quantity's, as in `F = m*a`.
    Usual,
    /// Its name occurs nowhere else. Beside equations it is one more. Among definitions it is that,
    /// perhaps with a note, or it is refused.
    Unused(Otherwise),
}

#[derive(Clone, Copy, PartialEq)]
enum Otherwise {
    Defines,
    Noted,
    Refused,
}

impl Interpreter<'_> {
    /// The name that a statement may define.
    fn target(&self, Statement { id, has_solver, .. }: Statement) -> Option<u32> {
        let (op @ (Op::Equals | Op::Define), &[left, _]) = self.tree.parts(id)? else {
            return None;
        };
        let Some([callee, list]) = self.tree.pair(left, Op::Call) else {
            return self.tree.name(left);
        };
        let product = self.text(callee).starts_with(['x', 'y', 'z']) && !has_solver;
        // `sqrt(x) = y` and `diff(f, x) = y` call their functions.
        let known = op == Op::Equals
            && !has_solver
            && match self.role(left) {
                Some(Role::NotPolynomial | Role::Root(_)) => true,
                Some(Role::Derivative) => {
                    matches!(self.tree.children(list), &[f, _, ..] if is_usual(stem(self.text(f))))
                }
                _ => false,
            };
        let function =
            self.tree.touch(callee, list) && !product && !known && self.tree.is_names(list);
        self.tree.name(callee).filter(|_| function)
    }

    /// How often a name occurs, other than as a target.
    pub(super) fn uses(&self, name: u32) -> u32 {
        let known = &self.names[name];
        (known.alone + known.called).saturating_sub(self.slots[name as usize].targets)
    }

    /// Says of each statement whether it defines.
    pub(super) fn judge_targets(&mut self, statements: &[Statement]) -> Result<Vec<bool>> {
        let targets = Vec::from_iter(statements.iter().map(|&statement| self.target(statement)));
        for &name in targets.iter().flatten() {
            self.slot(name).targets += 1;
        }
        let mut evidence = Evidence::default();
        if targets.iter().any(Option::is_some) && statements.iter().any(|s| !s.has_solver) {
            evidence = self.evidence(statements, &targets);
        }
        let mut verdicts = Vec::new();
        for (&statement, &target) in statements.iter().zip(&targets) {
            let (id, has_solver) = (statement.id, statement.has_solver);
            let (op, left) = self.tree.parts(id).map_or((None, id), |(op, all)| {
                (Some(op), *all.first().unwrap_or(&id))
            });
            let (assigns, body) = (op == Some(Op::Equals) && !statement.listed, self.body(id));
            let function = target.is_some() && self.tree.op(left) == Some(Op::Call);
            let unpacks = self.tree.list(left).is_some()
                && (has_solver
                    || self.role(body).is_some()
                    || !evidence.declared.is_empty() && self.tree.op(body) != Some(Op::List));
            let sets = has_solver && (target.is_some() || self.tree.op(left) == Some(Op::Call));
            let operands = match target {
                Some(_) if !has_solver || statement.listed => self.operands(body),
                None if evidence.surplus => self.operands(id),
                _ => Vec::new(),
            };
            let verdict = match target {
                _ if op == Some(Op::Define) || assigns && (unpacks || sets) => Verdict::Definition,
                Some(name) => self.judge(&evidence, statement, name, &operands),
                None => Verdict::Equation,
            };
            if let Some(name) = target.filter(|_| verdict == Verdict::Definition && !has_solver) {
                evidence.defined.insert(name, operands.is_empty());
            }
            evidence.begun |= verdict == Verdict::Equation && self.is_counted(id);
            if !function && self.tree.op(body) != Some(Op::Arrow) {
                evidence.seen.extend(operands);
            }
            verdicts.push(verdict);
        }

        let equations = statements
            .iter()
            .zip(&verdicts)
            .filter(|(_, v)| **v == Verdict::Equation);
        let alone = !verdicts.contains(&Verdict::Definition) && !verdicts.contains(&Verdict::Usual);
        let beside = equations
            .map(|(statement, _)| statement.id)
            .any(|id| self.is_equation(id) || alone && self.is_counted(id) && !self.is_listing(id));
        let mut defining = Vec::new();
        for ((statement, target), verdict) in statements.iter().zip(targets).zip(verdicts) {
            let left = self.tree.children(statement.id).first();
            let left = left.map(|&id| self.tree.span(id));
            let defines = match verdict {
                Verdict::Definition => true,
                Verdict::Usual => {
                    self.note(left.filter(|_| beside), NAMED);
                    true
                }
                Verdict::Equation => false,
                Verdict::Unused(otherwise) if beside => {
                    let word = left.filter(|name| {
                        otherwise == Otherwise::Defines && !is_simple(name.of(self.text))
                    });
                    self.note(
                        word,
                        "{} is read as a variable; if it names a polynomial, write `:=`",
                    );
                    false
                }
                Verdict::Unused(Otherwise::Refused) => {
                    let remedy = "write `:=` for a name and `==` for an equation";
                    let cause = "{} may be a variable or the name of a polynomial";
                    return left.unwrap_or_default().fail(cause, remedy);
                }
                Verdict::Unused(otherwise) => {
                    let letter = left.filter(|_| otherwise == Otherwise::Noted);
                    self.note(letter, NAMED);
                    true
                }
            };
            self.variables.equated.extend(target.filter(|_| !defines));
            defining.push(defines);
        }
        Ok(defining)
    }

    /// Whether a statement has `=` or `==`, itself or in its list.
    fn is_equation(&self, id: Id) -> bool {
        let equates = |id| {
            matches!(self.tree.op(id), Some(Op::Equals | Op::Same))
                || self.role(id) == Some(Role::Make(Op::Same))
        };
        self.tree.elements(id).into_iter().any(equates)
    }

    /// Whether a statement only shows names.
    fn is_listing(&self, id: Id) -> bool {
        self.tree.is_names(id) || self.role(self.body(id)) == Some(Role::Print)
    }

    fn is_declaration(&self, id: Id) -> bool {
        let body = self.body(id);
        self.tree.op(body) == Some(Op::Ring)
            || matches!(
                self.role(body),
                Some(Role::Symbols | Role::Ring | Role::Field)
            )
    }

    /// Whether a statement may give polynomials to the system.
    fn is_counted(&self, id: Id) -> bool {
        let body = self.body(id);
        !self.is_declaration(id)
            && !self.tree.is(body, Op::is_condition)
            && !matches!(
                self.role(body),
                Some(Role::Harmless | Role::Assume | Role::Clear)
            )
    }

    /// The names in a tree that are neither functions nor constants.
    fn operands(&mut self, id: Id) -> Vec<u32> {
        let mut names = self.tree.names(&[id]);
        names.retain(|&name| {
            self.names[name].word.is_none()
                && self.names[name].alone + u32::from(self.names[name].role.is_none()) > 0
        });
        names
    }

    fn evidence(&mut self, statements: &[Statement], targets: &[Option<u32>]) -> Evidence {
        let given = self.context.given();
        let mut evidence = Evidence {
            declared: given.map(|name| key(name)).collect(),
            strict: self.context.variables.is_some(),
            all_named: true,
            ..Evidence::default()
        };
        let (mut count, mut declares) = (0, false);
        for (statement, target) in statements.iter().zip(targets) {
            let body = self.body(statement.id);
            let (op, role) = (self.tree.op(body), self.role(body));
            if self.is_declaration(statement.id) {
                declares = true;
                evidence.strict |= op == Some(Op::Ring)
                    || role == Some(Role::Field) && !self.text(body).contains(['\'', '"']);
                let names = self.operands(statement.id).into_iter();
                evidence
                    .declared
                    .extend(names.map(|name| key(&self.names[name].spelling)));
            } else if self.is_counted(statement.id) {
                count += self.tree.list(body).map_or(1, <[Id]>::len);
                evidence.all_named &= target.is_some() || role == Some(Role::Print);
                evidence.listing |= self.is_listing(statement.id);
                evidence.equations |= self.is_equation(statement.id)
                    && target
                        .is_none_or(|name| self.names[name].spelling.starts_with(['x', 'y', 'z']));
            }
        }
        let derivatives =
            (0..self.tree.next()).filter(|&id| self.role(id) == Some(Role::Derivative));
        let subject = |id| {
            self.tree
                .name(*self.tree.children(self.tree.children(id)[1]).first()?)
        };
        evidence.derived = derivatives.filter_map(subject).collect();
        evidence.surplus = count > self.context.fewest(self.parts);
        (evidence.pair, evidence.evident) = (count <= 2, true);
        evidence.all_unused = targets.iter().flatten().all(|&name| self.uses(name) == 0);
        for name in (0..self.slots.len() as u32).filter(|&name| self.uses(name) > 0) {
            let (known, stem) = (&self.names[name], stem(&self.names[name].spelling));
            let letters = usize::from(known.role.is_none() || known.alone > 0)
                * if is_greek(stem) { 1 } else { stem.len() };
            evidence.letters += letters;
            if letters > 0 && self.slots[name as usize].targets == 0 {
                evidence.free += letters;
                evidence.evident &= declares
                    || known.word.is_some()
                    || known.given
                    || known.spelling.chars().all(|c| "xyz".contains(c));
                evidence
                    .families
                    .extend((stem != known.spelling).then(|| stem.to_owned()));
            }
        }
        evidence.evident &= declares || evidence.free > 0;
        evidence
    }

    /// Whether one assignment defines its target. `operands` are the names on its right side.
    fn judge(
        &mut self,
        evidence: &Evidence,
        statement: Statement,
        target: u32,
        operands: &[u32],
    ) -> Verdict {
        let (left, body) = (self.tree.children(statement.id)[0], self.body(statement.id));
        let (constant, name) = (operands.is_empty(), &self.names[target].spelling);
        let element = self.slots[target as usize].stem.unwrap_or(target);
        let function = self.tree.op(left) == Some(Op::Call);
        let defined = evidence.defined.get(&target);
        // Some values cannot be a side of an equation.
        let firm = match (self.tree.parts(body), self.role(body)) {
            (Some((Op::Same | Op::Ring | Op::Arrow | Op::Text | Op::Set | Op::And, _)), _) => true,
            (Some((Op::List, all)), _) => all.len() != 1,
            (_, Some(Role::Make(op))) => !op.is_arithmetic(),
            (_, Some(Role::Field)) => !self.text(body).ends_with(')'),
            (_, Some(Role::Poly | Role::Symbols | Role::Ring | Role::Harmless)) => true,
            _ => {
                function && !constant && defined.is_none()
                    || element != target && evidence.defined.contains_key(&element)
            }
        };
        let occurs = |letter: &str| {
            self.names
                .find(letter)
                .is_some_and(|name| self.uses(name) > 0)
        };
        let is_letter = |c: char| {
            let letter = c.to_string();
            "xyz".contains(c) || evidence.declared.contains(&letter) || occurs(&letter)
        };
        // With declared variables, `a2` is a power.
        let may_be_product = !is_simple(name)
            || name.starts_with(['x', 'y', 'z'])
            || evidence.strict && evidence.declared.contains(stem(name));
        let is_variable = evidence.declared.contains(&key(name))
            || operands.contains(&target)
            || may_be_product
                && stem(name).chars().all(is_letter)
                && !(self.role(body) == Some(Role::Derivative) && name.len() > 1);
        let (usual, once) = (
            is_usual(stem(name)),
            self.slots[target as usize].targets == 1,
        );
        let spare = evidence.surplus
            && !statement.listed
            && self.parts[statement.part].program
            && (evidence.free > 1
                || evidence.free == 1 && (constant || evidence.listing)
                || self.context.exact);
        // Where any number of equations will do, a helper stands above its uses, and its name is
        // not one more of the unknowns.
        let akin = stem(name) != name && evidence.families.contains(stem(name))
            || name == "w" && occurs("z");
        let placed = match self.uses(target) {
            0 if once => constant && evidence.evident && !evidence.begun,
            _ => {
                !evidence.seen.contains(&target)
                    && (constant || usual || evidence.evident || !evidence.equations)
            }
        };
        let helper = spare && (self.context.expected.is_some() || placed && (usual || !akin));
        let word = !is_simple(name) && !is_greek(name);
        let common = matches!(stem(name), "p" | "q" | "e");
        let defines = match defined {
            _ if firm => true,
            // Each file may call its polynomial f.
            _ if usual
                && !constant
                && !is_variable
                && self.uses(target) == 0
                && self.parts.len() > 1
                && self.parts[statement.part].program =>
            {
                true
            }
            // `f = 1` after `f = x + y` is an equation, but not so `f = f - 1`, or `r = 2` after `r = 1`.
            Some(_) if function => false,
            Some(&number) => {
                operands.contains(&target)
                    || number == constant && (number || !evidence.declared.is_empty())
            }
            None if is_variable => false,
            None if usual && once && !constant && evidence.derived.contains(&target) => true,
            None if evidence.strict || helper || self.tree.is(body, Op::is_condition) => true,
            None if !once || self.uses(target) > 0 => {
                usual
                    && once
                    && evidence.all_named
                    && !(constant && evidence.seen.contains(&target))
            }
            None if constant && (usual || spare) => return Verdict::Unused(Otherwise::Defines),
            None if usual && name.len() == 1 && !evidence.evident => return Verdict::Usual,
            None if usual || self.role(body) == Some(Role::Derivative) => true,
            None if (word || stem(name) != name) && self.tree.is(body, Op::is_relation) => true,
            None if word && !constant => return Verdict::Unused(Otherwise::Defines),
            None if constant || evidence.letters < 2 => false,
            None if common && evidence.evident => true,
            None if common && evidence.pair => return Verdict::Usual,
            None if common || spare => return Verdict::Unused(Otherwise::Defines),
            None if evidence.all_named && evidence.all_unused => {
                return Verdict::Unused(Otherwise::Noted);
            }
            None => return Verdict::Unused(Otherwise::Refused),
        };
        if defines {
            Verdict::Definition
        } else {
            Verdict::Equation
        }
    }
}
