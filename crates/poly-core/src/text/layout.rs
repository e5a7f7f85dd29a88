//! Which tokens of a text are its polynomials, which define them, and which only surround them.

mod declare;
mod heads;
mod lines;
mod wrapper;

use std::collections::{HashMap, HashSet};

use super::ParseError;
use super::error::{Span, quoted};
use super::token::{Gap, Kind, Run, Source};
pub(super) use declare::Declared;
use lines::Breaks;

/// A polynomial, or an equation with its two sides.
#[derive(Clone, Debug)]
pub(super) struct Item {
    pub run: Run,
    pub sides: Vec<Run>,
}

#[derive(Debug)]
pub(super) struct Definition {
    pub name: usize,
    pub parameters: Vec<usize>,
    pub body: Item,
}

#[derive(Debug)]
pub(super) enum Root {
    Item(Item),
    Definition(usize),
}

#[derive(Debug, Default)]
pub(super) struct Layout {
    pub declared: Declared,
    pub definitions: Vec<Definition>,
    /// The polynomials that the text is about.
    pub roots: Vec<Root>,
    pub notes: Vec<String>,
}

/// A statement, or an element of a list.
#[derive(Debug)]
struct Entry {
    run: Run,
    head: Option<Head>,
    listed: bool,
    part: usize,
}

/// The `f =` or `f(x, y) :=` that starts an entry.
#[derive(Debug)]
struct Head {
    name: usize,
    parameters: Vec<usize>,
    body: Run,
    /// Whether the entry is surely a definition, and not an equation.
    firm: bool,
}

/// One attempt to read a text, with one rule for its line breaks.
struct Draft<'a> {
    source: &'a Source<'a>,
    breaks: Breaks,
    layout: Layout,
    entries: Vec<Entry>,
    /// The names of lists and ideals, and of what is computed from them.
    lists: HashSet<usize>,
    /// The first line that starts with a sign and was taken as new, and the first taken as going on.
    parted: Option<usize>,
    joined: Option<usize>,
}

impl Layout {
    /// Finds `wanted` polynomials in one part, or one in each of several.
    pub fn new(
        source: &Source,
        parts: &[Run],
        wanted: usize,
        declared: &Declared,
    ) -> Result<Self, ParseError> {
        let attempt = |breaks| {
            let mut draft = Draft {
                source,
                breaks,
                layout: Self::default(),
                entries: Vec::new(),
                lists: HashSet::new(),
                parted: None,
                joined: None,
            };
            draft.layout.declared = declared.clone();
            for (index, part) in parts.iter().enumerate() {
                draft.gather(part.clone(), index, parts.len() > 1)?;
            }
            draft.finish(parts.len(), wanted)
        };

        attempt(Breaks::Evident).or_else(|error| {
            let other = attempt(Breaks::Named).or_else(|_| attempt(Breaks::Parting));
            other.map_err(|_| error)
        })
    }

    /// All that is to be evaluated.
    pub fn sides(&self) -> impl Iterator<Item = &Run> {
        let items = self.roots.iter().filter_map(|root| match root {
            Root::Item(item) => Some(item),
            Root::Definition(_) => None,
        });
        let bodies = self.definitions.iter().map(|definition| &definition.body);
        bodies.chain(items).flat_map(|item| &item.sides)
    }
}

impl Draft<'_> {
    fn finish(mut self, parts: usize, wanted: usize) -> Result<Layout, ParseError> {
        self.check_labels()?;
        self.settle_heads(wanted)?;
        let source = self.source;
        let mut defined = HashMap::new();
        for (index, entry) in self.entries.iter().enumerate() {
            if let Some(head) = &entry.head
                && defined.insert(head.name, index).is_some()
            {
                let cause = format!("{} is defined twice", quoted(source.names.get(head.name)));
                return Err(source.span(&entry.run).refuse(cause, "keep one definition"));
            }
        }
        let chosen = self.choose(&defined, wanted);
        let each_part = chosen.iter().map(|&i| self.entries[i].part).eq(0..parts);
        if chosen.len() != wanted || parts > 1 && !each_part {
            return Err(self.miscount(&chosen, parts, wanted));
        }
        self.check_commas(&chosen, false)?;
        self.note_breaks();
        let mut roots = HashMap::new();
        for (index, entry) in self.entries.into_iter().enumerate() {
            if let Some(head) = entry.head {
                roots.insert(index, Root::Definition(self.layout.definitions.len()));
                self.layout.definitions.push(Definition {
                    name: head.name,
                    parameters: head.parameters,
                    body: source.item(head.body)?,
                });
            } else if chosen.contains(&index) {
                roots.insert(index, Root::Item(source.item(entry.run)?));
            }
        }
        self.layout.roots = chosen.iter().flat_map(|i| roots.remove(i)).collect();
        Ok(self.layout)
    }

    /// How often each name occurs, not counting the heads of entries.
    fn mentions(&self) -> Vec<usize> {
        let mut counts = vec![0; self.source.names.len()];
        for entry in &self.entries {
            let body = entry.head.as_ref().map_or(&entry.run, |head| &head.body);
            self.source
                .names_in(body)
                .for_each(|name| counts[name] += 1);
        }
        counts
    }

    /// The entries that the text is about: those that no other entry uses.
    fn choose(&self, defined: &HashMap<usize, usize>, wanted: usize) -> Vec<usize> {
        let all = 0..self.entries.len();
        if defined.is_empty() {
            return all.collect();
        }
        let (mentions, mut seen) = (self.mentions(), HashSet::new());
        let is_root = |&index: &usize| match &self.entries[index] {
            Entry {
                head: Some(head), ..
            } => mentions[head.name] == 0,
            Entry { run, .. } => {
                let name = self.source.names_in(run).next();
                run.len() > 1 || name.is_none_or(|n| !defined.contains_key(&n) || seen.insert(n))
            }
        };
        let roots: Vec<_> = all.clone().filter(is_root).collect();
        let listed: Vec<_> = roots
            .iter()
            .copied()
            .filter(|&i| self.entries[i].listed)
            .collect();
        let is_spare = |&i: &usize| self.entries[i].listed || self.entries[i].head.is_some();
        let is_polynomial = |entry: &Entry| {
            (entry.head.as_ref()).is_some_and(|head| self.source.names_in(&head.body).count() > 0)
        };
        if listed.len() == wanted && roots.iter().all(is_spare) {
            listed
        } else if all.len() == wanted && self.entries.iter().all(is_polynomial) {
            all.collect()
        } else {
            roots
        }
    }

    /// `(1) x + y` and `1. x + y` are products, unless the next line counts on.
    fn check_labels(&self) -> Result<(), ParseError> {
        let source = self.source;
        let label = |entry: &Entry, n: u8| {
            let text = source.span(&entry.run).of(source.text);
            text.starts_with(&format!("({n}) ")) || text.starts_with(&format!("{n}. "))
        };
        match &self.entries[..] {
            [first, second] if label(first, 1) && label(second, 2) => {
                let cause = "the numbers that start these lines may be labels or factors";
                let span = source.tokens[first.run.start].span;
                Err(span.refuse(cause, "remove them, or write `*` after them"))
            }
            // The exponents of a polynomial that is printed on two lines.
            [first, second]
                if source.kind(&first.run, 0) == Some(Kind::Integer)
                    && first.run.len() == 1
                    && source.tokens[first.run.start].indent
                        > source.tokens[second.run.start].indent
                    && source.tokens[second.run.start].gap == Gap::Line =>
            {
                let cause = "this may be an exponent that is printed above its line";
                Err(source
                    .span(&first.run)
                    .refuse(cause, "write `^`, or do not indent a constant"))
            }
            _ => Ok(()),
        }
    }

    /// Refuses a comma between digits that leaves a lone 0, or too many polynomials.
    fn check_commas(&self, chosen: &[usize], too_many: bool) -> Result<(), ParseError> {
        let source = self.source;
        for &index in chosen.iter().skip(1) {
            let start = self.entries[index].run.start;
            if let [.., before, left, comma, right] | [before @ left, comma, right] =
                &source.tokens[..=start]
                && [left.kind, comma.kind] == [Kind::Integer, Kind::Comma]
                && matches!(right.kind, Kind::Integer | Kind::Number)
                && [comma.gap, right.gap] == [Gap::None; 2]
            {
                let equated = matches!(before.kind, Kind::Equals | Kind::DoubleEquals);
                if too_many || left.span.of(source.text) == "0" && !equated {
                    let cause =
                        "this may be a decimal comma, but commas divide the two polynomials";
                    let remedy = "write 0.5 and 1000, and a space after a comma that divides";
                    return Err(left.span.to(right.span).refuse(cause, remedy));
                }
            }
        }
        Ok(())
    }

    fn miscount(&self, chosen: &[usize], parts: usize, wanted: usize) -> ParseError {
        let too_many = chosen.len() > wanted;
        if let Err(comma) = self.check_commas(chosen, too_many) {
            return comma;
        }
        let (needed, found) = (wanted, chosen.len());
        let cause = match (needed, parts) {
            (1, _) => format!("one polynomial is needed, but the text has {found}"),
            (2, 1) => format!("two polynomials are needed, but the text has {found}"),
            _ => format!("each of the two arguments must be one polynomial, but they have {found}"),
        };
        let token = |at: usize| self.source.tokens[at].span;
        match (too_many, self.parted, self.joined) {
            (true, Some(at), _) => {
                let remedy = "if this line continues the one above, indent it or put commas between the polynomials";
                token(at).refuse(cause, remedy)
            }
            (true, None, _) => {
                let span = self.source.span(&self.entries[chosen[wanted]].run);
                span.refuse(
                    cause,
                    "remove what is extra, or start it with `#` as a comment",
                )
            }
            (false, _, Some(at)) => {
                let remedy =
                    "this line continues the one above; if it should not, end that with a comma";
                token(at).refuse(cause, remedy)
            }
            (false, _, None) => {
                let remedy =
                    "give one polynomial a line; --critical pairs one curve with its derivative";
                let error = ParseError::new(cause, remedy);
                match chosen.last() {
                    Some(&last) => {
                        let end = self.source.span(&self.entries[last].run).end;
                        error.at(Span { start: end, end })
                    }
                    None => error,
                }
            }
        }
    }
}
