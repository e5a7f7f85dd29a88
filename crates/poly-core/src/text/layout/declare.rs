//! Declarations of variables and rings, headers of files, and statements that only set a system up.

use super::Draft;
use crate::text::name::{printed, stem};
use crate::text::token::{Gap, Kind, Run, Source};
use crate::text::{ParseError, number, refusal};

/// The longest range of variables, such as `x(1..3)`, that is written out.
const LONGEST_RANGE: u64 = 1 << 12;

/// The variables that are known before the polynomials are read.
#[derive(Clone, Debug, Default)]
pub(in crate::text) struct Declared {
    pub names: Vec<String>,
    /// No other variable may occur.
    pub strict: bool,
    /// They are variables of the system even if they do not occur.
    pub kept: bool,
    /// They are listed from least to greatest.
    pub ordered: bool,
}

impl Declared {
    /// The caller's own list, which overrules the text.
    pub fn given(names: Vec<String>) -> Self {
        Self {
            names,
            strict: true,
            kept: true,
            ordered: true,
        }
    }

    /// Names that are variables if they occur.
    pub(super) fn suggest<'a>(&mut self, names: impl Iterator<Item = &'a str>) {
        if !self.strict {
            self.names.extend(names.map(printed));
        }
    }

    /// The variables of a ring.
    fn ring(&mut self, names: Vec<String>) {
        if !self.ordered && !names.is_empty() {
            (self.names, self.strict, self.kept) = (names, true, true);
        }
    }
}

impl Source<'_> {
    /// The variables in a list such as `x, y`, `x(1..3)`, `x_1..x_3` or `a..d`, without options.
    fn variables(&self, list: &Run) -> Vec<String> {
        let mut names = Vec::new();
        for run in self.arguments(list) {
            let kinds: Vec<_> = self.tokens[run.clone()]
                .iter()
                .take(7)
                .map(|t| t.kind)
                .collect();
            let name = |n: usize| printed(self.word(run.start + n));
            let (base, from, to) = match kinds[..] {
                [Kind::Name] => (name(0), 1, 0),
                [
                    Kind::Name,
                    Kind::Open,
                    Kind::Integer,
                    Kind::Range,
                    Kind::Integer,
                    Kind::Close,
                ] => {
                    let [from, to] = [2, 4].map(|n| number::small(self.spelling(run.start + n)));
                    (name(0), from, to)
                }
                [Kind::Name, Kind::Range, Kind::Name] => {
                    let (first, last) = (name(0), name(2));
                    if let (&[from], &[to]) = (first.as_bytes(), last.as_bytes()) {
                        names.extend((from..=to).map(|letter| char::from(letter).to_string()));
                        continue;
                    }
                    let base =
                        |name: &str| name.trim_end_matches(|c: char| c.is_ascii_digit()).len();
                    let index = |name: &str| number::small(&name[base(name)..]);
                    (
                        first[..base(&first)].to_owned(),
                        index(&first),
                        index(&last),
                    )
                }
                _ => continue,
            };
            if from > to {
                names.push(base);
            } else if names.len() < LONGEST_RANGE as usize {
                let indices = from..=to.min(from.saturating_add(LONGEST_RANGE));
                names.extend(indices.map(|i| format!("{base}{i}")));
            }
        }
        names
    }

    /// The tokens of a run up to its first line break or semicolon.
    fn first_line(&self, run: &Run) -> Run {
        let ends = |&at: &usize| at > run.start && self.tokens[at].gap == Gap::Line;
        run.start..run.clone().find(ends).unwrap_or(run.end)
    }

    fn is_zero(&self, at: usize) -> bool {
        self.tokens[at].kind == Kind::Integer && number::small(self.spelling(at)) == 0
    }
}

impl Draft<'_> {
    /// Passes over the header of a file for msolve or PHCpack, and says whether there is one.
    pub(super) fn header(&mut self, run: Run) -> Result<(Run, bool), ParseError> {
        let source = self.source;
        let kind = |n| source.kind(&run, n);
        let names = (0..run.len()).find(|&n| kind(n) != Some([Kind::Name, Kind::Comma][n % 2]));
        let names = run.start..run.start + names.unwrap_or(run.len());
        let second = source.first_line(&(names.end..run.end.min(names.end + 3)));
        if !names.is_empty()
            && second.len() == 1
            && second.end < run.end
            && source.tokens[second.start].kind == Kind::Integer
            && source.tokens[second.start].gap == Gap::Line
        {
            if !source.is_zero(second.start) {
                return Err(refusal::characteristic(source.span(&second)));
            }
            self.layout.declared.ring(source.variables(&names));
            return Ok((second.end..run.end, true));
        }
        let counts = source.first_line(&(run.start..run.end.min(run.start + 3)));
        let rest = counts.end..run.end;
        if matches!(counts.len(), 1 | 2)
            && counts
                .clone()
                .all(|at| source.tokens[at].kind == Kind::Integer)
            && source.has_outer(&rest, &[Kind::End])
        {
            let found = source
                .outer(&rest)
                .filter(|&at| source.tokens[at].kind == Kind::End)
                .count();
            let found = found + usize::from(source.tokens[run.end - 1].kind != Kind::End);
            if number::small(source.spelling(run.start)) != found as u64 {
                let cause = format!("this is read as a count of polynomials, but {found} follow");
                return Err(source
                    .span(&counts)
                    .refuse(cause, "give two, each ended by `;`"));
            }
            return Ok((rest, true));
        }
        Ok((run, false))
    }

    /// Refuses a finite field, wherever it is named.
    pub(super) fn check_field(&self, run: &Run) -> Result<(), ParseError> {
        let source = self.source;
        let fields = [
            "GF",
            "FF",
            "FiniteField",
            "GaloisField",
            "Zmod",
            "Integers",
            "IntegerModRing",
        ];
        let options = ["Modulus", "modulus", "characteristic"];
        let words = fields.iter().chain(&options).chain(&["ZZ"]);
        let words: Vec<_> = words.flat_map(|word| source.names.find(word)).collect();
        for at in run.clone().filter(|_| !words.is_empty()) {
            let token = &source.tokens[at];
            if token.kind != Kind::Name || !words.contains(&token.link) || at + 2 >= run.end {
                continue;
            }
            let finite = match (source.word(at), source.tokens[at + 1].kind) {
                ("ZZ", next) => next == Kind::Over,
                (word, Kind::Open) => {
                    fields.contains(&word) && source.tokens[at + 2].kind != Kind::Close
                }
                (word, Kind::Equals | Kind::Arrow | Kind::Define) => {
                    options.contains(&word) && !source.is_zero(at + 2)
                }
                _ => false,
            };
            if finite {
                return Err(refusal::characteristic(source.span(&(at..at + 3))));
            }
        }
        Ok(())
    }

    /// Takes in a line that holds no polynomial, and says whether it is one.
    pub(super) fn declaration(&mut self, line: &Run) -> Result<bool, ParseError> {
        let source = self.source;
        let first = line.start + usize::from(source.spelling(line.start) == "@");
        let rest = (first + 1).min(line.end)..line.end;
        let next = source.kind(&rest, 0);
        if self.layout.declared.ordered
            && self
                .layout
                .declared
                .names
                .iter()
                .any(|n| n == source.word(first))
            && !source.has_outer(line, &[Kind::Equals, Kind::Comma])
        {
            return Ok(false);
        }
        match (source.word(first), next) {
            ("from" | "import" | "using", Some(Kind::Name))
            | ("restart" | "quit" | "exit" | "clear" | "clc", None | Some(Kind::Name))
            | ("Digits" | "short" | "display2d" | "fpprec", Some(Kind::Equals | Kind::Define))
            | (
                "LIB" | "needsPackage" | "loadPackage" | "Needs" | "load" | "with",
                Some(Kind::Open),
            )
            | ("option" | "Clear" | "ClearAll" | "kill" | "init_printing", Some(Kind::Open)) => {
                return Ok(true);
            }
            ("ring" | "qring", Some(Kind::Name)) => return self.singular_ring(line).map(|()| true),
            (
                "syms" | "var" | "polyvar" | "variables" | "vars",
                Some(Kind::Name | Kind::Define),
            ) if !source.has_arithmetic(&rest) => {
                self.suggest(&rest);
                return Ok(true);
            }
            _ => {}
        }
        let is_sign = |&at: &usize| {
            matches!(source.tokens[at].kind, Kind::Equals | Kind::Define)
                || source.spelling(at) == ">="
        };
        let sign = source.outer(line).find(is_sign);
        let (left, right) = match sign {
            Some(at) => (line.start..at, at + 1..line.end),
            None => (line.start..line.start, line.clone()),
        };
        let (maker, open) = source.callee(right.start, right.end).unwrap_or_default();
        // Sage's R.<x, y> and Magma's R<x, y>.
        let angle = left
            .clone()
            .take(3)
            .find(|&at| source.tokens[at].kind == Kind::Less);
        if let Some(angle) = angle.filter(|_| maker.len() > 1) {
            let greater = usize::from(source.tokens[left.end - 1].kind == Kind::Greater);
            self.check_ring(&right, maker, open)?;
            self.layout
                .declared
                .ring(source.variables(&(angle + 1..left.end - greater)));
            return Ok(true);
        }
        match maker {
            "QQ" | "ZZ" | "RR" | "CC" | "QQbar" | "AA" if source.tokens[open].opens(b'[') => {
                self.check_ring(&right, maker, open)?;
                let inside = source.inside(open);
                match source.tokens[inside.start].is_quote() {
                    true => self.suggest(&inside),
                    false => self.layout.declared.ring(source.variables(&inside)),
                }
            }
            "Symbol" if sign.is_none() || source.enclosed(&(open..line.end)).is_none() => {
                return Ok(false);
            }
            "symbols" | "Symbol" | "var" | "gens" | "polygens" | "polygen" | "objgens" | "ring"
            | "PolynomialRing" | "polynomial_ring" | "inject_variables" => {
                let is_ring = maker.ends_with("ing");
                if is_ring {
                    self.check_ring(&right, maker, open)?;
                    self.lists.extend(source.names_in(&left).next());
                }
                self.suggest(&(left.start + usize::from(is_ring && !left.is_empty())..left.end));
                let quotes = source
                    .inside(open)
                    .filter(|&at| source.tokens[at].is_quote());
                let strings = quotes.filter(|&at| source.tokens[at - 1].kind != Kind::Equals);
                for quote in strings.take(if left.is_empty() || is_ring { 256 } else { 0 }) {
                    self.suggest(&source.inside(quote));
                }
            }
            _ => {
                // Maple's vars := [x, y].
                let named = left.len() == 1 && stem(source.word(left.start)).starts_with("var");
                if !named
                    || source.enclosed(&right).is_none()
                    || source.parameters(right.start).is_none()
                {
                    return Ok(false);
                }
                self.suggest(&right);
            }
        }
        Ok(true)
    }

    fn suggest(&mut self, run: &Run) {
        let names = self
            .source
            .names_in(run)
            .map(|name| self.source.names.get(name));
        self.layout.declared.suggest(names);
    }

    /// Refuses a quotient ring, and coefficients that may not be rational.
    fn check_ring(&self, run: &Run, maker: &str, open: usize) -> Result<(), ParseError> {
        let source = self.source;
        let rational = |word| {
            matches!(
                word,
                "QQ" | "ZZ"
                    | "RR"
                    | "CC"
                    | "QQbar"
                    | "AA"
                    | "Rationals"
                    | "RationalField"
                    | "Integers"
            )
        };
        let mut words = source.inside(open).map(|at| source.word(at));
        if !rational(maker) && !words.any(rational) {
            return Err(refusal::characteristic(source.span(run)));
        }
        let after = source.tokens[open].link() + 1..run.end;
        if after.is_empty() || matches!(source.word(after.start + 1), "gens" | "objgens") {
            return Ok(());
        }
        let cause = "only a plain polynomial ring is supported";
        Err(source
            .span(&after)
            .refuse(cause, "declare all variables at once, with no quotient"))
    }

    /// `ring r = 0, (x, y), dp`, or `ring r = QQ[x, y]`.
    fn singular_ring(&mut self, line: &Run) -> Result<(), ParseError> {
        let source = self.source;
        let right = (line.start + 3).min(line.end)..line.end;
        let is_rational = |field: &Run| {
            let field = source
                .enclosed(field)
                .filter(|i| !i.is_empty())
                .unwrap_or(field.clone());
            let word = source.word(field.start);
            field.len() == 1
                && (source.is_zero(field.start) || matches!(word, "QQ" | "ZZ" | "integer"))
                || matches!(word, "real" | "complex")
        };
        let names = match (&source.arguments(&right)[..], source.whole_call(&right)) {
            (_, Some(("QQ" | "ZZ", names))) => names,
            ([field, names, ..], _) if is_rational(field) => {
                source.enclosed(names).unwrap_or(names.clone())
            }
            (arguments, _) => {
                return Err(refusal::characteristic(
                    source.span(arguments.first().unwrap_or(line)),
                ));
            }
        };
        self.layout.declared.ring(source.variables(&names));
        Ok(())
    }
}
