//! Lists, ideals, calls of a solver, and the names given to them.

use super::{Draft, Entry, Head, Item};
use crate::text::token::{Gap, Kind, Run, Source};
use crate::text::{ParseError, refusal};
use crate::work::checkpoint;

/// Calls whose arguments are all polynomials, in small letters.
#[rustfmt::skip]
const LISTS: [&str; 13] = [
    "ideal", "polynomialideal", "list", "set", "tuple", "finiteset", "matrix", "vector", "array",
    "sequence", "system", "print", "polysystem",
];

/// Calls that take polynomials, then variables and options, in small letters.
#[rustfmt::skip]
const SOLVERS: [&str; 27] = [
    "solve", "nsolve", "fsolve", "vpasolve", "nonlinsolve", "solve_poly_system", "solvevalues",
    "nsolvevalues", "solve_triangulated", "algsys", "to_poly_solve", "reduce", "findinstance",
    "findroot", "eliminate", "resultant", "groebner", "groebnerbasis", "groebner_basis", "basis",
    "std", "slimgb", "gb", "poly_reduced_grobner", "triangularize", "isolate", "polynomialsystem",
];

/// Words of Singular that start a definition.
const TYPES: [&str; 7] = ["poly", "ideal", "list", "number", "int", "bigint", "def"];

impl Source<'_> {
    pub fn names_in(&self, run: &Run) -> impl Iterator<Item = usize> {
        let names = self.tokens[run.clone()].iter();
        names.filter(|t| t.kind == Kind::Name).map(|t| t.link())
    }

    /// The names in the brackets at an index, if they hold names and commas alone.
    pub fn parameters(&self, open: usize) -> Option<Vec<usize>> {
        let inside = self.inside(open);
        let kinds = [Kind::Name, Kind::Comma].into_iter().cycle();
        let mut pairs = self.tokens[inside.clone()].iter().zip(kinds);
        (inside.len() % 2 == 1 && pairs.all(|(token, kind)| token.kind == kind))
            .then(|| self.names_in(&inside).collect())
    }

    /// The name and the inside of the brackets, when a run is one call.
    pub(super) fn whole_call(&self, run: &Run) -> Option<(&str, Run)> {
        let (name, open) = self.callee(run.start, run.end)?;
        let inside = self.enclosed(&(open..run.end));
        // Maple's Groebner[Basis](...).
        let packaged = || {
            let after = self.tokens[open].link() + 1;
            let inside = self.enclosed(&(after..run.end))?;
            (after == open + 3 && name.len() > 5).then(|| (self.word(open + 1), inside))
        };
        inside.map(|inside| (name, inside)).or_else(packaged)
    }

    /// A polynomial or an equation, out of the brackets around it.
    pub(super) fn item(&self, run: Run) -> Result<Item, ParseError> {
        let mut inner = run.clone();
        while let Some(inside) = self.enclosed(&inner).filter(|inside| !inside.is_empty()) {
            inner = inside;
        }
        if let Some(("Eq" | "Equal" | "Equality" | "Equation", inside)) = self.whole_call(&inner) {
            let mut sides = self.arguments(&inside);
            sides.retain(|side| self.word(side.start) != "evaluate");
            if matches!(sides.len(), 1 | 2) {
                return Ok(Item { run, sides });
            }
        }
        // Julia's Symbolics writes an equation with `~`.
        let is_equals = |&at: &usize| match self.tokens[at].kind {
            Kind::Other => self.spelling(at) == "~",
            kind => matches!(kind, Kind::Equals | Kind::DoubleEquals),
        };
        let sides = match self.outer(&inner).find(is_equals) {
            Some(at) if at == inner.start => return Err(refusal::unexpected(self, at)),
            Some(at) => vec![inner.start..at, at + 1..inner.end],
            None => vec![inner],
        };
        Ok(Item { run, sides })
    }

    /// The name and the elements of a statement that is a list without brackets: `ideal i = f, g`,
    /// `eqs = f == 0 && g == 0` or `J := <f, g>`.
    fn bare_list(&self, run: &Run) -> Option<(Option<usize>, Run)> {
        let head = self.head(run);
        let name = head.as_ref().map(|head| head.name);
        let body = head.map_or(run.clone(), |head| head.body);
        let ends = [body.start, body.end - 1].map(|at| self.tokens[at].kind);
        if ends == [Kind::Less, Kind::Greater] {
            return Some((name, body.start + 1..body.end - 1));
        }
        let typed = matches!(self.word(run.start), "ideal" | "list");
        let conjoined = || {
            matches!(&self.pieces(&body)[..], [first, _, ..]
                if self.has_outer(first, &[Kind::DoubleEquals]) && self.tokens[first.end].kind == Kind::And)
        };
        (name.is_some() && (typed || conjoined())).then_some((name, body))
    }

    pub(super) fn head(&self, run: &Run) -> Option<Head> {
        let typed = TYPES.contains(&self.word(run.start)) && self.kind(run, 1) == Some(Kind::Name);
        // The keys of a dictionary are in quotes.
        let keyed = self.tokens[run.start].is_quote() && self.kind(run, 3) == Some(Kind::Define);
        let name = run.start + usize::from(typed || keyed);
        let mut sign = name + 1 + usize::from(keyed);
        if self.tokens[name].kind != Kind::Name || sign >= run.end {
            return None;
        }
        let mut parameters = Vec::new();
        if self.tokens[sign].kind == Kind::Open && !self.word(name).starts_with(['x', 'y', 'z']) {
            parameters = self
                .parameters(sign)
                .filter(|_| self.tokens[sign].gap == Gap::None)?;
            sign = self.tokens[sign].link() + 1;
        }
        let kind = self.kind(&(sign..run.end), 0)?;
        let mut body = sign + 1..run.end;
        if !matches!(kind, Kind::Equals | Kind::Define) || body.is_empty() {
            return None;
        }
        // Maple's f := (x, y) -> ...
        if self.tokens[body.start].kind == Kind::Open
            && let arrow = self.tokens[body.start].link() + 1
            && self.kind(&(arrow..body.end), 0) == Some(Kind::Arrow)
            && arrow + 1 < body.end
        {
            parameters = self.parameters(body.start)?;
            body.start = arrow + 1;
        }
        let equation = self.has_outer(&body, &[Kind::DoubleEquals])
            || matches!(self.whole_call(&body), Some(("Eq" | "Poly", _)));
        // `f(x, y) = 0` may be an equation in a polynomial defined above.
        let applied = !parameters.is_empty()
            && self.tokens[body.clone()]
                .iter()
                .take(64)
                .any(|t| t.kind == Kind::Name);
        Some(Head {
            name: self.tokens[name].link(),
            firm: typed || kind == Kind::Define || equation || applied,
            parameters,
            body,
        })
    }
}

/// What is left to read, and whether it is in a list.
type Pending = Vec<(Run, bool)>;

impl Draft<'_> {
    /// Turns one part of the text into declarations and entries. It may be known to hold one polynomial `alone`.
    pub(super) fn gather(&mut self, run: Run, part: usize, alone: bool) -> Result<(), ParseError> {
        let source = self.source;
        self.check_field(&run)?;
        let (run, rigid) = self.header(run)?;
        let mut lines = Vec::new();
        for line in source.lines(&run) {
            if !self.declaration(&line)? {
                lines.push(line);
            }
        }
        let mut pending = Pending::new();
        for mut statement in self.join(lines, rigid || alone)? {
            let bare = source.bare_list(&statement);
            if let Some((name, elements)) = &bare {
                self.lists.extend(name);
                statement = elements.clone();
            }
            let pieces = source.pieces(&statement).into_iter().rev();
            pending.extend(pieces.map(|piece| (piece, bare.is_some())));
            while let Some((run, listed)) = pending.pop() {
                checkpoint();
                self.entry(run, listed, part, &mut pending)?;
            }
        }
        Ok(())
    }

    fn entry(
        &mut self,
        run: Run,
        listed: bool,
        part: usize,
        pending: &mut Pending,
    ) -> Result<(), ParseError> {
        let head = self.source.head(&run);
        let body = head.as_ref().map_or(&run, |head| &head.body);
        if let Some(elements) = self.elements(body)? {
            self.lists.extend(head.map(|head| head.name));
            pending.extend(elements.into_iter().rev().map(|element| (element, true)));
        } else if let Some(inside) = self.source.enclosed(&run).filter(|i| !i.is_empty()) {
            pending.push((inside, listed));
        } else {
            self.entries.push(Entry {
                run,
                head,
                listed,
                part,
            });
        }
        Ok(())
    }

    /// The polynomials that a run brings in, unless it is a polynomial itself.
    fn elements(&mut self, run: &Run) -> Result<Option<Vec<Run>>, ParseError> {
        let source = self.source;
        let first = &source.tokens[run.start];
        let is_among =
            |names: &[&str], name: &str| names.iter().any(|n| n.eq_ignore_ascii_case(name));
        let inside = if let Some(inside) = source.enclosed(run) {
            let mut core = inside.clone();
            if first.shape == b'('
                && let Some(inner) = source.enclosed(&core)
            {
                core = inner;
            }
            let divided = source.has_outer(&core, &[Kind::Comma, Kind::And, Kind::End]);
            if !divided && (first.shape == b'(' || source.lines(&core).len() < 2) {
                return Ok(self.is_query(run).then(Vec::new));
            }
            core
        } else if let Some((name, inside)) = source.whole_call(run) {
            if is_among(&SOLVERS, name) {
                return self.solver(&inside).map(Some);
            } else if !(is_among(&LISTS, name)
                || name == "V" && source.has_outer(&inside, &[Kind::Comma]))
            {
                return Ok(self.is_query(run).then(Vec::new));
            }
            inside
        } else if source.has_outer(run, &[Kind::And]) {
            run.clone()
        } else {
            return Ok(self.is_query(run).then(Vec::new));
        };
        let lines = self.join(source.lines(&inside), first.shape == b'(')?;
        let mut elements: Vec<_> = lines.iter().flat_map(|line| source.pieces(line)).collect();
        // Oscar's ideal(R, [f, g]), and System([f, g]; variables = [x, y]).
        elements.retain(|element| {
            !matches!(source.word(element.start), "variables" | "characteristic")
        });
        Ok(Some(elements))
    }

    /// The polynomials among the arguments of a solver. Its unknowns are declared.
    fn solver(&mut self, inside: &Run) -> Result<Vec<Run>, ParseError> {
        let source = self.source;
        let mut arguments = source.arguments(inside);
        let Some(first) = arguments.first() else {
            return Ok(arguments);
        };
        let is_list = source.has_outer(first, &[Kind::And])
            || source
                .names_in(first)
                .take(2)
                .any(|name| self.lists.contains(&name))
            || matches!(source.whole_call(first), Some(("ideal" | "Ideal", _)))
            || source.enclosed(first).is_some_and(|inside| {
                source.tokens[first.start].shape != b'('
                    || source.has_outer(&inside, &[Kind::Comma])
            });
        let count = if is_list { 1 } else { arguments.len().min(2) };
        let rest = arguments.split_off(count);
        if let Some(unknowns) = rest.first().filter(|_| is_list)
            && source.enclosed(unknowns).is_some()
            && let Some(names) = source.parameters(unknowns.start)
        {
            let names = names.into_iter().map(|name| source.names.get(name));
            self.layout.declared.suggest(names);
        }
        // A third equation is no option.
        let is_equation = |run: &Run| {
            !is_list && (source.has_outer(run, &[Kind::DoubleEquals]) || source.has_arithmetic(run))
        };
        arguments.extend(rest.into_iter().filter(is_equation));
        Ok(arguments)
    }

    /// Whether a run only asks something about a list that is already read, as `vdim(std(i))`,
    /// `I.variety()` and `degree I` do.
    fn is_query(&self, run: &Run) -> bool {
        use Kind::*;
        let tokens = &self.source.tokens[run.clone()];
        let is_plain = |kind| matches!(kind, Name | Open | Close | Dot | Comma | Integer);
        !self.lists.is_empty()
            && tokens.len() <= 64
            && tokens.iter().all(|token| is_plain(token.kind))
            && self
                .source
                .names_in(run)
                .any(|name| self.lists.contains(&name))
    }
}
