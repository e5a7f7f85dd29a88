//! What lies between tokens: spaces, line ends, comments and the prompts of a pasted session.

use super::Lexer;
use crate::text::ParseError;
use crate::text::chars::{ends_line, is_invisible, is_letter};
use crate::text::token::{Gap, Kind};

/// Prompts of Python, Sage, Julia, IPython, Mathematica, Maxima and Macaulay2. `9` is any number.
#[rustfmt::skip]
const PROMPTS: [&str; 14] = [
    ">>>", "... ", "sage:", "....:", "...:", "julia>", "In [9]:", "Out[9]:", "In[9]:=", "Out[9]=",
    "(%i9)", "(%o9)", "i9 : ", "o9 = ",
];

impl Lexer<'_> {
    /// Passes over one piece of trivia, and says whether there was one.
    pub(super) fn trivia(&mut self) -> Result<bool, ParseError> {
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
            ('#' | '＃', _) => self.skip_line(),
            ('`', _) if rest.starts_with("```") && self.gap == Gap::Line => self.skip_line(),
            ('`', _) => self.space(1),
            ('(', b'*') if !self.unpacks() => self.block_comment("(*", "*)")?,
            ('/', b'*') => self.block_comment("/*", "*/")?,
            ('-', b'*') if self.is_macaulay() => self.block_comment("-*", "*-")?,
            ('%', _) if !is_maxima_constant(&rest[1..]) => return self.line_comment(1),
            ('/', b'/') | ('-', b'-') => return self.line_comment(2),
            ('&', next) if next != b'&' && self.is_latex() => {
                self.space(1);
                self.indent = self.indent.max(32);
            }
            ('~', next) if next != b'=' && self.is_latex() => self.space(1),
            _ => return Ok(false),
        }
        Ok(true)
    }

    pub(super) fn start_line(&mut self) {
        (self.gap, self.indent) = (Gap::Line, 0);
        let line = self.rest().trim_start_matches([' ', '\u{feff}']);
        let prompt = PROMPTS.iter().find_map(|p| strip_prompt(line, p));
        let prompt = prompt.or(self.prompted.then(|| line.trim_start_matches('>')));
        if let Some(after) = prompt {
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

    fn block_comment(&mut self, open: &str, close: &str) -> Result<(), ParseError> {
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
    fn line_comment(&mut self, length: usize) -> Result<bool, ParseError> {
        let (sign, after) = self.rest().split_at(length);
        let tight = !after.starts_with(char::is_whitespace) && !after.is_empty();
        let last = self.source.tokens.last().map(|token| token.kind);
        let between = self.gap >= Gap::Row || matches!(last, Some(Kind::End | Kind::Comma));
        let words = is_prose(after) || self.ends_line_after(length);
        let comment = match sign {
            "--" if self.is_macaulay() && (self.gap > Gap::None || between || !tight) => true,
            "--" if self.is_macaulay() => false,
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
                self.is_latex()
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

    fn is_macaulay(&mut self) -> bool {
        let marks = ["QQ[", "ZZ[", "QQ [", "ideal", "*-\n", "*-\r"];
        let text = self.source.text;
        *self.macaulay.get_or_insert_with(|| {
            marks.iter().any(|mark| text.contains(mark)) && !text.contains(".<")
                || text.trim_start().starts_with("-*")
        })
    }

    /// In Maple a colon ends a statement, while in Maxima it defines.
    pub(super) fn is_maple(&mut self) -> bool {
        let text = self.source.text;
        *self
            .maple
            .get_or_insert_with(|| text.contains(":=") && !text.contains(['$', '%']))
    }

    fn is_latex(&mut self) -> bool {
        let text = self.source.text;
        *self.latex.get_or_insert_with(|| {
            let mut commands = text.split('\\').skip(1);
            commands.any(|after| !after.starts_with(ends_line)) || text.contains('$')
        })
    }
}

/// The length of a backslash with the line end that it cancels.
pub(super) fn continuation(text: &str) -> Option<usize> {
    let after = text.strip_prefix('\\')?.trim_start_matches([' ', '\t']);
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

fn is_maxima_constant(text: &str) -> bool {
    let word = text.split(|c: char| !c.is_alphanumeric()).next();
    matches!(word, Some("pi" | "e" | "i" | "phi" | "gamma"))
}

/// Whether a text starts with words, and not with an operand.
pub(super) fn is_prose(text: &str) -> bool {
    let text = text.trim_start_matches([' ', '\t', '%', '/', '-', '!']);
    let letter = |c: char| is_letter(c) || c == '\u{fffd}';
    let words = text.split(|c: char| !letter(c) && c != ' ').next();
    let mut words = words.unwrap_or_default().split(' ');
    words.any(|word| word.chars().count() >= 3 && word.contains(|c| !"xyz".contains(c)))
}
