//! What lies between tokens: spaces, line ends, comments and the prompts of a pasted session.

use super::Lexer;
use crate::chars::{ends_line, is_invisible, is_letter};
use crate::dialect::Language;
use crate::error::Result;
use crate::token::{Gap, Kind};
use crate::tree::Op;

/// Prompts after which a line without one is output, other prompts, and marks of output. `9` is any
/// number.
#[rustfmt::skip]
const PROMPTS: [&[&str]; 3] = [
    &[">>>", "... ", "sage:", "....:", "julia>", "i9 : "],
    &["...:", "In [9]:", "In[9]:=", "In>", "(%i9)", "gp >", "? ", "octave:9>"],
    &["Out[9]:", "Out[9]=", "Out>", "(%o9)", "o9 = ", "o9 : ", "%9 = "],
];

/// What the prompts so far say about a pasted session.
#[derive(Default)]
pub(super) struct Transcript {
    /// Whether lines may start with `>`, because the first one does.
    angled: bool,
    /// Whether two lines have a prompt of the first kind, and whether any has had a prompt.
    echoing: bool,
    asked: bool,
    /// Whether this line is output.
    output: bool,
}

impl Transcript {
    pub fn new(text: &str) -> Self {
        let text = text.trim_start_matches(|c: char| c.is_whitespace() || is_invisible(c));
        let asks = |line: &str| {
            PROMPTS[0]
                .iter()
                .any(|prompt| strip_prompt(line, prompt).is_some())
        };
        Self {
            angled: text.starts_with('>'),
            echoing: asks(text) && text.lines().skip(1).any(asks),
            ..Self::default()
        }
    }
}

impl Lexer<'_> {
    /// Passes over one piece of trivia, and says whether there was one.
    pub(super) fn trivia(&mut self) -> Result<bool> {
        let rest = self.rest();
        let first = rest.chars().next().unwrap_or_default();
        match (first, self.byte(1)) {
            _ if ends_line(first) => {
                self.at += first.len_utf8();
                self.start_line();
            }
            ('\t', _) => {
                self.space(1);
                self.indent = self.indent.saturating_add(3);
            }
            _ if first.is_whitespace() => self.space(first.len_utf8()),
            _ if is_invisible(first) => self.at += first.len_utf8(),
            ('\\', _) if let Some(length) = continuation(rest) => self.space(length),
            ('\x1b', b'[') if let Some(after) = after_colour(rest) => {
                self.at = self.text.len() - after.len()
            }
            ('\\', b'\\') if is_prose(&rest[2..]) && self.dialect.is(Language::Pari) => {
                self.skip_line()
            }
            ('.', b'.') if let Some(length) = continuation(rest) => self.space(length),
            ('#', _) if let Some(kind) = self.hash() => self.push(kind, 1)?,
            ('#' | '＃', _) => self.skip_line(),
            ('`', _) if rest.starts_with("```") && self.gap == Gap::Line => self.skip_line(),
            ('`', _) => self.space(1),
            ('(', b'*') if !self.unpacks() => self.block_comment("(*", "*)")?,
            ('/', b'*') => self.block_comment("/*", "*/")?,
            ('-', b'*') if self.tokens.is_empty() || self.dialect.is(Language::Macaulay) => {
                self.block_comment("-*", "*-")?
            }
            ('%', _) if self.last().ends_with(['"', '\'']) && !self.open.is_empty() => {
                self.push(Kind::Other, 1)?
            }
            ('%', _) if !self.is_percent_name() => return self.line_comment(1),
            ('/', b'/')
                if self.after_operand()
                    && rest[2..].trim_start().starts_with(char::is_uppercase)
                    && self.dialect.is(Language::Wolfram) =>
            {
                self.push(Kind::Infix(Op::Then), 2)?
            }
            ('/', b'/') | ('-', b'-') => return self.line_comment(2),
            ('&', next) if next != b'&' && self.dialect.is(Language::Latex) => {
                self.space(1);
                self.indent = self.indent.max(32);
            }
            ('~', next) if next != b'=' && self.dialect.is(Language::Latex) => self.space(1),
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Passes over the prompt of a line, or over a line of output that follows its input.
    pub(super) fn start_line(&mut self) {
        (self.gap, self.indent) = (Gap::Line, 0);
        let line = self.rest().trim_start_matches([' ', '\u{feff}']);
        let prompts = PROMPTS.map(|kind| kind.iter().find_map(|p| strip_prompt(line, p)));
        let (input, session) = (prompts[0].or(prompts[1]), &mut self.session);
        let unprompted = session.echoing
            && self.open.is_empty()
            && self
                .tokens
                .last()
                .is_none_or(|t| t.ends_operand() || t.kind == Kind::End);
        session.asked |= input.is_some();
        session.output = input.is_none() && (session.output || prompts[2].is_some() || unprompted);
        let angled = session.angled.then(|| line.trim_start_matches('>'));
        if session.output && session.asked {
            self.skip_line();
        } else if let Some(after) = input.or(prompts[2]).or(angled) {
            self.at = self.text.len() - after.len();
        }
    }

    fn skip_line(&mut self) {
        self.at += self.rest().find(ends_line).unwrap_or(self.rest().len());
    }

    pub(super) fn ends_line_after(&self, length: usize) -> bool {
        let after = self.rest()[length..].trim_start_matches([' ', '\t']);
        let ends = ["#", "$", "\\\\", "\\]", "\\end"];
        after.chars().next().is_none_or(ends_line) || ends.iter().any(|end| after.starts_with(end))
    }

    /// Whether this is Python's `f(*args)`.
    fn unpacks(&self) -> bool {
        let after = self.rest()[2..].trim_start_matches(char::is_alphanumeric);
        self.gap == Gap::None && self.after_operand() && after.starts_with([')', ','])
    }

    fn block_comment(&mut self, open: &str, close: &str) -> Result<()> {
        let rest = self.rest().as_bytes();
        let (mut depth, mut length) = (1, 2);
        while depth > 0 {
            let Some(pair) = rest.get(length..length + 2) else {
                let remedy = format!("end it with `{close}`");
                return Err(self.span(2).refuse("this comment never ends", remedy));
            };
            // Only Mathematica's comments nest.
            let step =
                i64::from(pair == b"(*" && open == "(*") - i64::from(pair == close.as_bytes());
            depth += step;
            length += if step == 0 { 1 } else { 2 };
        }
        if self.rest()[..length].contains(ends_line) {
            (self.gap, self.indent) = (Gap::Line, 0);
        }
        self.at += length;
        self.gap = self.gap.max(Gap::Space);
        Ok(())
    }

    /// `%`, `//` and `--` start comments in some languages and are arithmetic in others.
    fn line_comment(&mut self, length: usize) -> Result<bool> {
        let (sign, after) = self.rest().split_at(length);
        let tight = !after.starts_with(char::is_whitespace) && !after.is_empty();
        let last = self.tokens.last().map(|token| token.kind);
        let between = self.gap >= Gap::Row || matches!(last, Some(Kind::End | Kind::Comma));
        let words = is_prose(after) || self.ends_line_after(length);
        let comment = match sign {
            "--" if self.dialect.is(Language::Macaulay)
                && (self.gap > Gap::None || between || !tight) =>
            {
                true
            }
            "--" if self.dialect.is(Language::Macaulay) => false,
            "--" if tight && !after.starts_with('-') => return Ok(false),
            "//" if self.gap == Gap::None
                && last == Some(Kind::Integer)
                && self.byte(2).is_ascii_digit() =>
            {
                return Ok(false);
            }
            // Mathematica's `// N`.
            "//" if last == Some(Kind::Close) && after.trim_start_matches(' ').starts_with('N') => {
                true
            }
            // A percentage.
            "%" if self.gap == Gap::None && matches!(last, Some(Kind::Integer | Kind::Number)) => {
                self.dialect.is(Language::Latex)
            }
            _ => between || words || !self.after_operand() && sign != "--",
        };
        if !comment {
            let cause = format!("`{sign}` may start a comment here, or be arithmetic");
            let remedy = "start a comment with `#`; write a division with `/`, and `--` as `+`";
            return Err(self.span(length).refuse(cause, remedy));
        }
        self.skip_line();
        Ok(true)
    }

    /// Whether a `#` is Maxima's `!=`, an index in Macaulay2 or a slot in Mathematica.
    fn hash(&self) -> Option<Kind> {
        let after = self.rest()[1..].trim_start_matches(' ');
        let zero = after.strip_prefix('0').is_some_and(|after| {
            (after.chars().next()).is_none_or(|c| ends_line(c) || ",;$])".contains(c))
        });
        let maxima = || self.dialect.is(Language::Maxima) && !is_prose(after);
        let index = self.gap == Gap::None && self.dialect.is(Language::Macaulay);
        if self.after_operand() && !index && (zero || maxima()) {
            return Some(if maxima() {
                Kind::Infix(Op::Unequal)
            } else {
                Kind::Other
            });
        }
        let inside = self.gap == Gap::None && self.last() == "[";
        let slot = !self.open.is_empty() && (inside || self.dialect.is(Language::Wolfram));
        (slot || index && self.after_operand()).then_some(Kind::Other)
    }

    /// Whether a `%` starts a name: a constant of Maxima, or an earlier result.
    fn is_percent_name(&self) -> bool {
        let after = &self.rest()[1..];
        let word = after.split(|c: char| !c.is_alphanumeric()).next();
        let numbered = after.trim_start_matches(|c: char| c.is_ascii_digit() || c == 'o');
        matches!(word, Some("pi" | "e" | "i" | "phi" | "gamma"))
            || !self.open.is_empty()
                && numbered
                    .strip_prefix('%')
                    .unwrap_or(numbered)
                    .starts_with([')', ']', '}', ',', '['])
    }
}

/// The length of a backslash, or of MATLAB's `...`, with the line end that it cancels.
pub(super) fn continuation(text: &str) -> Option<usize> {
    let after = text.strip_prefix('\\').or(text.strip_prefix("..."))?;
    let after = after.trim_start_matches([' ', '\t']);
    let after = after
        .strip_prefix("\r\n")
        .or(after.strip_prefix(ends_line))?;
    Some(text.len() - after.len())
}

/// What follows the code with which a terminal changes colour.
fn after_colour(text: &str) -> Option<&str> {
    let numbers = text.strip_prefix("\x1b[")?;
    numbers
        .trim_start_matches(|c: char| c.is_ascii_digit() || c == ';')
        .strip_prefix(['m', 'K'])
}

fn strip_prompt<'a>(line: &'a str, prompt: &str) -> Option<&'a str> {
    if line.as_bytes().first() != prompt.as_bytes().first() {
        return None;
    }
    let Some((before, after)) = prompt.split_once('9') else {
        return line.strip_prefix(prompt);
    };
    let number = line.strip_prefix(before)?;
    let rest = number.trim_start_matches(|c: char| c.is_ascii_digit());
    rest.strip_prefix(after)
        .filter(|_| rest.len() < number.len())
}

/// Whether a text starts with words, and not with an operand.
pub(crate) fn is_prose(text: &str) -> bool {
    let text = text.trim_start_matches([' ', '\t', '%', '/', '-', '!']);
    let letter = |c: char| is_letter(c) || c == '\u{fffd}';
    let words = text.split(|c: char| !letter(c) && c != ' ').next();
    let mut words = words.unwrap_or_default().split(' ');
    words.any(|word| word.chars().count() >= 3 && word.contains(|c| !"xyz".contains(c)))
}
