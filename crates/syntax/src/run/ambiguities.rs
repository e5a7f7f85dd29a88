//! Readings that are possible but may not be meant: which are refused, and which get a note.

use super::{Entry, Interpreter};
use crate::System;
use crate::chars::latin_twin;
use crate::error::{IF_VARIABLE, Refusal, Result, Span, quoted};
use crate::lex::is_prose;
use crate::name::{CALL, is_greek, is_usual, printed, stem};
use crate::parse::Breaks;
use crate::tree::{Id, Node, Op};

/// The first place of each kind that may call for a note or a refusal.
#[derive(Default)]
pub(super) struct Ambiguities {
    /// `1/2x`, and an `I` that is not declared.
    pub coefficient: Option<Span>,
    pub unit: Option<Span>,
    /// A value such as `cos(pi/5)`, and whether there is a chain such as `x = y = 1`.
    pub circular: Option<Span>,
    pub chained: bool,
    /// A name that lost a value which nothing had used.
    pub redefined: Option<Span>,
    /// A harmless call, and a statement after the solver's call that is not applied.
    pub harmless: Option<Span>,
    pub passed: Option<Span>,
}

impl Interpreter<'_> {
    /// Refuses what is more likely a title, a count or the rest of a line than one more equation.
    pub(super) fn check_extraneous(&self, equations: &[Id]) -> Result<()> {
        let (needed, found) = (self.context.fewest(self.parts), equations.len());
        let (too_many, whole) = (found > needed, self.parts.iter().any(|part| part.program));
        self.check_commas(equations, too_many || !whole)?;
        let defines = self.entries.iter().any(|entry| entry.name.is_some());
        for (at, &id) in equations.iter().enumerate() {
            let left = match self.tree.parts(id) {
                Some((op, &[left, right]))
                    if op.is_relation() && self.tree.node(right) == Node::Small(0) =>
                {
                    left
                }
                _ => id,
            };
            let (text, name) = (self.text(left), self.tree.name(left));
            let undeclared = self
                .variable_of(left)
                .is_some_and(|at| !self.variables.is_declared(at));
            let once = name.is_none_or(|name| self.uses(name) < 2 && undeclared);
            let stated = left != id && self.question.is_none();
            let stranger = is_usual(stem(text)) && (left == id || once)
                || once && !stated && !text.starts_with(['x', 'y', 'z']);
            let words = || {
                text.chars().all(|c| c.is_alphabetic() || c == ' ')
                    && is_prose(text)
                    && !is_greek(text)
            };
            if undeclared && stranger && (self.has_solver || too_many && whole && defines) {
                return self.fail(
                    left,
                    "{} is not defined",
                    format!("add its definition; {IF_VARIABLE}"),
                );
            } else if too_many
                && name.is_some_and(|name| self.variables.equated.contains(&name))
                && left == id
            {
                return self.fail(
                    id,
                    "{} may be a variable or a name",
                    "write `:=` for a name, and `= 0` here for a variable",
                );
            } else if at == 0 && too_many && whole && text.parse() == Ok(found - 1) {
                return self.fail(
                    id,
                    "{} may count the polynomials",
                    "remove it, or end each with `;`",
                );
            } else if found != needed
                && whole
                && self.header.is_none()
                && left == id
                && once
                && words()
            {
                return self.fail(id, "{} is not understood", "start a comment with `#`");
            }
        }
        match self.ambiguities.redefined {
            Some(name) if found < needed && self.question.is_none() => {
                name.fail("{} is defined twice", "give each definition its own name")
            }
            _ => Ok(()),
        }
    }

    /// Refuses or notes a new line that looks like the rest of the one above. True if there is none,
    /// and there are as many equations as unknowns.
    pub(super) fn check_line_breaks(&mut self, equations: &[Id], unknowns: usize) -> Result<bool> {
        let (found, parted) = (equations.len(), self.signed.split.is_some());
        let constant = parted && equations.iter().any(|&id| self.is_constant(id));
        let wrapped = self.signed.wrapped;
        let is_extra = |_: &Span| found > self.context.fewest(self.parts);
        let (extra, condition) = (
            wrapped.filter(is_extra),
            self.signed.condition.filter(is_extra),
        );
        let (line, reading) = match (extra, self.breaks) {
            (Some(line), _) if found > unknowns || constant => {
                let remedy = "indent it to continue, or put commas between the equations";
                return line.fail("this line may continue the one above, or be new", remedy);
            }
            (None, Breaks::Named) => (self.signed.joined, "continuing the one above"),
            (None, Breaks::Splitting) => (self.signed.split, "a new polynomial"),
            (line, _) => (line.or(condition), "a new polynomial"),
        };
        let remedy = "a comma between the polynomials leaves no doubt";
        self.note(
            line,
            &format!("the line {{}} is read as {reading}; {remedy}"),
        );
        Ok(found == unknowns && wrapped.is_none() && !constant)
    }

    /// Refuses a comma between digits that leaves a lone 0, one equation too many, or after an
    /// equation a lone number, which nothing solves.
    fn check_commas(&self, equations: &[Id], too_many: bool) -> Result<()> {
        let pairs = equations
            .windows(2)
            .map(|pair| [pair[0], pair[1]].map(|id| self.tree.span(id)));
        let is_tight = |[a, b]: &[Span; 2]| {
            a.end + 1 == b.start && self.text[a.end as usize..].starts_with(',')
        };
        let ends_line = |[a, _]: &[Span; 2]| {
            let after = self.text[a.end as usize..].strip_prefix(',');
            after.is_some_and(|after| after.starts_with(crate::ends_line))
        };
        let mixed = self.context.exact
            || !pairs
                .clone()
                .all(|pair| is_tight(&pair) || ends_line(&pair));
        for [left, right] in pairs.filter(is_tight) {
            let (before, after) = self.text.split_at(left.end as usize);
            let rest = before.trim_end_matches(|c: char| c.is_ascii_digit());
            let digits = after[1..].bytes().take_while(u8::is_ascii_digit).count();
            let attached = rest.ends_with(|c: char| c.is_alphabetic() || "^._".contains(c));
            let number = rest.len() < before.len() && !attached && !rest.ends_with("**");
            let zero = &before[rest.len()..] == "0" && !rest.trim_end().ends_with(['=', '<', '>']);
            let alone = left.start as usize == rest.len();
            let bare = left.of(self.text).contains('=')
                && right.of(self.text).len() == digits
                && crate::small(&after[1..=digits]) > 0;
            if number && digits > 0 && (zero || bare || too_many && (mixed || alone)) {
                let cause = "this may be a decimal comma, but commas divide the polynomials";
                let remedy = "write 0.5 and 1000, and a space after a comma that divides";
                return Span::new(rest.len(), before.len() + 1 + digits).fail(cause, remedy);
            }
        }
        Ok(())
    }

    /// Refuses a number of equations that will not do.
    pub(super) fn check_count(&self, equations: &[Id], conditions: &[Id]) -> Result<()> {
        let (needed, found) = (self.context.fewest(self.parts), equations.len());
        let exact = self.context.exact;
        let cause = match needed {
            _ if found == needed || found > 0 && !exact => return Ok(()),
            _ if let Some(&first) = conditions.first() => {
                let cause = "the text has inequalities alone, and regions are not solved";
                return self.fail(first, cause, "write `=` for the boundary of a region");
            }
            _ if !exact => "the text has no equation".into(),
            1 => format!("one polynomial is needed, but the text has {found}"),
            2 => format!("two polynomials are needed, but the text has {found}"),
            _ => format!("{needed} polynomials are needed, but the text has {found}"),
        };
        let (ambiguities, remedy) = (
            &self.ambiguities,
            if exact {
                "give one polynomial a line"
            } else {
                "give one equation a line: two for points in the plane, three in space"
            },
        );
        let last = equations.last().map(|&id| self.tree.span(id).end as usize);
        match (
            equations.get(needed),
            self.signed.split,
            self.signed.joined,
            last,
        ) {
            (Some(_), Some(line), ..) => line.fail(cause, "indent a line that continues another"),
            (Some(&extra), ..) => self.fail(extra, cause, "start a comment with `#`"),
            (_, _, Some(line), _) => line.fail(cause, "if this line is new, put a comma before it"),
            (.., Some(end)) => Span::new(end, end).fail(cause, remedy),
            _ if let Some(call) = ambiguities.harmless => {
                call.fail(format!("{{}} is passed over, so {cause}"), remedy)
            }
            _ => Err(Refusal::unplaced(cause, remedy)),
        }
    }

    /// Refuses a text such as `f(x) = ...`, `g(x) = ...` that only defines functions of one variable.
    pub(super) fn check_graphs(&self, entries: &[Entry], system: &[usize]) -> Result<()> {
        let parameter = |entry: &Entry| {
            let (Op::Function, &[names, ..]) = self.tree.parts(entry.value)? else {
                return None;
            };
            let names = self.tree.elements(names);
            self.variable_of(*names.first().filter(|_| names.len() == 1)?)
        };
        let parameters: Option<Vec<_>> = entries.iter().map(parameter).collect();
        if entries.len() > 1
            && parameters.is_some_and(|all| system.iter().all(|at| all.contains(at)))
        {
            let cause = "{} and the function before it may stand for their graphs";
            let remedy =
                "for their crossings, write `y = ...` for each; for common roots, `... = 0`";
            return self.fail(entries[1].value, cause, remedy);
        }
        Ok(())
    }

    /// Notes what has one reading but may have meant another.
    pub(super) fn note_ambiguities(
        &mut self,
        equations: usize,
        system: &System,
        parameters: usize,
    ) -> Result<()> {
        let (variables, unknowns) = (&system.variables, &system.variables[parameters..]);
        let unit = self.ambiguities.unit.filter(|_| !self.context.exact);
        // As a variable it would make up the number of unknowns, as in a model in S, I and R.
        let lacking = unknowns.len() + 1 == equations
            && !unknowns
                .iter()
                .any(|name| name.starts_with(['x', 'y', 'z']));
        let few = system.asked.is_none() && (lacking || unknowns.len() < equations.min(2));
        if let Some(span) =
            unit.filter(|span| few || variables.iter().any(|name| name == span.of(self.text)))
        {
            return span.fail(
                "{} may be the imaginary unit",
                format!("write sqrt(-1) for that; {IF_VARIABLE}"),
            );
        }
        let asking = self.asking_part();
        let bare = (self.entries.iter())
            .filter(|entry| entry.name.is_none() && Some(entry.statement.part) == asking);
        let unasked = bare
            .map(|entry| entry.statement.id)
            .find(|&id| self.tree.is(id, Op::is_relation));
        let passed = unasked
            .map(|id| self.tree.span(id))
            .or(self.ambiguities.passed)
            .filter(|_| self.question.is_some());
        self.note(
            unit,
            &format!("{{}} is read as the imaginary unit; {IF_VARIABLE}"),
        );
        self.note(
            self.ambiguities.circular,
            "{} is read exactly, in radicals, and not as a decimal",
        );
        self.note(
            self.ambiguities
                .redefined
                .filter(|_| asking.is_none() && equations < unknowns.len()),
            "{} is defined twice, and the last value counts",
        );
        self.note(
            self.ambiguities.coefficient,
            "in {} the fraction is read as a coefficient",
        );
        self.note(
            passed,
            "{} is not applied: the solver's call alone decides the system",
        );
        Ok(())
    }

    pub(super) fn note(&mut self, span: Option<Span>, words: &str) {
        let shown = span.map(|span| quoted(span.of(self.text)));
        self.notes
            .extend(shown.map(|shown| words.replace("{}", &shown)));
    }

    /// Refuses a name of the system that is not allowed, or that may be the same as another.
    pub(super) fn check_name(&self, name: u32, span: Span, system: &[usize]) -> Result<()> {
        let (slot, all) = (self.slots[name as usize], &self.variables.all);
        let spelling = &self.names[name].spelling;
        let Some(variable) = slot.variable else {
            return span.fail("{} cannot stand here", "write the equations out");
        };
        let is_variable = |name: &str| system.iter().any(|&at| all[at].shown == name);
        let shown = &all[variable].shown;
        let latin = String::from_iter(spelling.chars().map(|c| latin_twin(c).unwrap_or(c)));
        if slot.value.is_some() && self.question.is_none() && !self.names[name].given {
            return span.fail(
                "{} is used before it is defined",
                format!("move its definition up; {IF_VARIABLE}"),
            );
        } else if spelling.contains(CALL) && is_variable(stem(spelling)) {
            let remedy = "write `*` for a product, or `_` for an index";
            return span.fail("{} may be an indexed variable or a product", remedy);
        }
        let other = match &self.variables.ring {
            Some(ring) if !ring.contains(&variable) && !self.names[name].given => {
                let known: Vec<_> = ring.iter().map(|&at| &*all[at].shown).collect();
                let cause = format!(
                    "{} is not one of the variables {}",
                    quoted(shown),
                    known.join(", ")
                );
                let fixed = self.context.variables.is_some();
                return span.fail(
                    cause,
                    if fixed {
                        "add it to --vars, or to --parameters if it is no unknown"
                    } else {
                        "add it to their declaration"
                    },
                );
            }
            // Whoever declares both means both.
            Some(_) => return Ok(()),
            None if latin != *spelling && is_variable(&latin) => &latin,
            // x1 and x_1 are two names to most systems.
            None if *spelling == printed(spelling)
                && shown.contains('_') != spelling.contains('_')
                && self
                    .names
                    .find(shown)
                    .is_some_and(|name| self.uses(name) > 0) =>
            {
                shown
            }
            None => return Ok(()),
        };
        let cause = format!("{{}} and {} look alike but differ", quoted(other));
        span.fail(cause, "spell a variable in one way, in one alphabet")
    }

    /// Notes the variables that may have been meant as powers or products.
    pub(super) fn remark(&mut self, system: &[usize], equations: usize) {
        let all: Vec<_> = system
            .iter()
            .map(|&at| &*self.variables.all[at].shown)
            .collect();
        let is_letter = |c: char| "xyz".contains(c) || all.iter().any(|v| v.chars().eq([c]));
        // Names such as x1 and x2, or x2 and x10 with nothing else, are surely indexed.
        let is_indexed = |name: &str| {
            let mut indices = all.iter().map(|v| v.strip_prefix(stem(name)));
            indices
                .clone()
                .any(|index| matches!(index, Some("0" | "1")))
                || all.len() > 1
                    && indices.all(|index| index.is_some_and(|i| i.parse::<u64>().is_ok()))
        };
        let (mut powers, mut products) = (Vec::new(), Vec::new());
        for variable in system.iter().map(|&at| &self.variables.all[at]) {
            let name = &variable.shown;
            let letters = || name.chars().filter(|c| c.is_alphabetic());
            if variable.declared
                || self.is_phcpack()
                || *name != self.names[variable.name].spelling
                || name.contains('_')
                || is_greek(name) && !name.ends_with(['x', 'y', 'z'])
            {
                continue;
            } else if name.contains(|c: char| c.is_ascii_digit())
                && letters().all(is_letter)
                && !is_indexed(name)
            {
                powers.push(quoted(name));
            } else if (2..=3).contains(&letters().count())
                && (letters().any(is_letter) || all.len() > equations.max(2))
            {
                products.push(quoted(name));
            }
        }
        for (names, advice) in [
            (powers, "for a power, write `^`"),
            (products, "for a product, write `*`"),
        ] {
            let each = if names.len() > 1 { "are each" } else { "is" };
            let note = format!("{} {each} read as one variable; {advice}", names.join(", "));
            self.notes.extend((!names.is_empty()).then_some(note));
        }
    }
}
