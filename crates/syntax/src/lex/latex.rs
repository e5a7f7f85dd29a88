//! What follows a backslash: the commands of LaTeX, and the named characters of Mathematica.

use super::Lexer;
use crate::chars::is_greek_name;
use crate::dialect::CIRCULAR;
use crate::error::Result;
use crate::token::{Gap, Kind};
use crate::tree::Op;

impl Lexer<'_> {
    pub(super) fn command(&mut self) -> Result<()> {
        let rest = self.rest();
        let Some(after) = rest.strip_prefix('\\') else {
            return self.push(Kind::Other, rest.ceil_char_boundary(1));
        };
        let letters = after.bytes().take_while(u8::is_ascii_alphabetic).count();
        let (command, after) = after.split_at(after.ceil_char_boundary(letters.max(1)));
        let length = rest.len() - after.len();
        let up_to = |after: &str| rest.len() - after.len();
        match command {
            "," | ";" | ":" | "!" | " " | "displaystyle" | "textstyle" | "nonumber" | "notag"
            | "big" | "Big" | "bigg" | "Bigg" | "bigl" | "bigr" | "Bigl" | "Bigr" | "biggl"
            | "biggr" | "Biggl" | "Biggr" | "thinspace" | "enspace" => self.space(length),
            "\\" | "cr" | "newline" => {
                let height = group(after, '[', ']').filter(|(h, _)| is_length(h));
                self.at += height.map_or(length, |(_, after)| up_to(after));
                (self.gap, self.indent) = (self.gap.max(Gap::Row), 0);
            }
            "quad" | "qquad" => {
                self.space(length);
                (self.gap, self.indent) = (self.gap.max(Gap::Row), 64);
            }
            "label" | "tag" | "hspace" | "phantom"
                if let Some((_, after)) = group(after.trim_start_matches('*'), '{', '}') =>
            {
                self.space(up_to(after));
            }
            "left" | "right" if after.trim_start().starts_with('.') => {
                let length = up_to(after.trim_start()) + 1;
                return match command {
                    "left" => self.open(b'.', length),
                    _ => self.close(b'.', length),
                };
            }
            "left" | "right" => self.at += length,
            "{" | "lbrace" => return self.open(b'{', length),
            "}" | "rbrace" => return self.close(b'{', length),
            "lbrack" => return self.open(b'[', length),
            "rbrack" => return self.close(b'[', length),
            "langle" => return self.open(b'<', length),
            "rangle" => return self.close(b'<', length),
            "[" if let Some((name, after)) = group(&rest[1..], '[', ']')
                && name.len() > 1
                && name.starts_with(|c: char| c.is_ascii_uppercase())
                && name.bytes().all(|b| b.is_ascii_alphabetic()) =>
            {
                return self.named_character(name, after);
            }
            "[" | "]" | "(" | ")" => return self.push(Kind::End, length),
            "begin" | "end" if let Some((name, mut after)) = group(after, '{', '}') => {
                if command == "begin" && (name == "array" || name.starts_with("aligna")) {
                    after = group(after, '{', '}').map_or(after, |(_, after)| after);
                }
                return self.push(Kind::End, up_to(after));
            }
            "not" if after.starts_with('=') => return self.push(sign("ne"), length + 1),
            "frac" | "dfrac" | "tfrac" | "cfrac" => return self.prefix(Kind::Frac, length, 2),
            "sqrt" => return self.prefix(Kind::Root, length, 1),
            "mathbb" if let Some((_, after)) = group(after, '{', '}') => {
                return self.push_name("ℝ", up_to(after));
            }
            "text" | "textrm" | "mbox" | "mathrm" | "mathit" | "mathbf" | "operatorname"
                if let Some((inside, after)) = group(after, '{', '}') =>
            {
                return match inside.trim() {
                    "" | "." => self.push(Kind::End, up_to(after)),
                    "and" | "," | "with" | "where" | "for" => self.push(sign("And"), up_to(after)),
                    name if name.starts_with(char::is_alphabetic)
                        && name.chars().all(|c| c.is_ascii_alphanumeric())
                        && inside == name =>
                    {
                        self.indexed_name(name.to_owned(), after)
                    }
                    _ => self.push(Kind::Other, up_to(after)),
                };
            }
            _ if CIRCULAR.iter().any(|row| row.0 == command) => {
                return self.push_name(command, length);
            }
            _ if is_greek_name(command) => return self.indexed_name(command.to_owned(), after),
            _ => return self.push(sign(command), length),
        }
        Ok(())
    }

    /// Mathematica's `\[Alpha]` and `\[Equal]`.
    fn named_character(&mut self, name: &str, after: &str) -> Result<()> {
        let length = self.rest().len() - after.len();
        match name.strip_prefix("Capital") {
            Some(name) if is_greek_name(name) => self.indexed_name(name.to_owned(), after),
            None if is_greek_name(name) => self.indexed_name(name.to_lowercase(), after),
            None if name == "ImaginaryI" => self.push_name(name, length),
            _ => self.push(sign(name), length),
        }
    }

    /// An argument without braces is one character: `\frac12x` is half of x.
    fn prefix(&mut self, kind: Kind, length: usize, arguments: usize) -> Result<()> {
        self.push_linked(kind, length, 2, 0)?;
        for _ in 0..arguments {
            while self.byte(0) == b' ' {
                self.space(1);
            }
            if self.byte(0).is_ascii_digit() {
                self.push(Kind::Integer, 1)?;
            } else if self.byte(0).is_ascii_alphabetic() {
                self.push_name(&self.rest()[..1], 1)?;
            }
        }
        Ok(())
    }
}

/// The sign that LaTeX or Mathematica has this name for.
fn sign(name: &str) -> Kind {
    Kind::Infix(match name {
        "cdot" | "times" | "ast" | "*" | "Times" | "InvisibleTimes" | "CenterDot" => {
            return Kind::Times;
        }
        "div" => return Kind::Over,
        "Equal" | "LongEqual" => Op::Same,
        "ne" | "neq" | "NotEqual" => Op::Unequal,
        "lt" => Op::Less,
        "gt" => Op::Greater,
        "le" | "leq" | "leqslant" | "LessEqual" => Op::AtMost,
        "ge" | "geq" | "geqslant" | "GreaterEqual" => Op::AtLeast,
        "in" | "Element" => Op::Within,
        "land" | "wedge" | "And" => Op::And,
        "coloneqq" | "coloneq" | "colon" => Op::Define,
        "Rule" => Op::Arrow,
        _ => return Kind::Other,
    })
}

/// The inside of the short group that starts `text`, and what follows it.
pub(super) fn group(text: &str, open: char, close: char) -> Option<(&str, &str)> {
    let inside = text.trim_start_matches(' ').strip_prefix(open)?;
    let mut depth = 1;
    let (end, _) = inside.char_indices().take(100).find(|&(_, c)| {
        depth += i32::from(c == open) - i32::from(c == close);
        depth == 0
    })?;
    Some((&inside[..end], &inside[end + 1..]))
}

fn is_length(text: &str) -> bool {
    let unit = text.trim_start_matches(|c: char| c.is_ascii_digit() || " .-".contains(c));
    matches!(unit, "pt" | "em" | "ex" | "mm" | "cm" | "in")
}
