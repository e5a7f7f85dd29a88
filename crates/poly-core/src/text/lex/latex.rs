//! What follows a backslash: the commands of LaTeX, and the named characters of Mathematica.

use super::Lexer;
use crate::text::ParseError;
use crate::text::chars::is_greek_name;
use crate::text::token::{Gap, Kind};

impl Lexer<'_> {
    pub(super) fn command(&mut self) -> Result<(), ParseError> {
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
            "cdot" | "times" | "ast" | "*" => return self.push(Kind::Times, length),
            "div" => return self.push(Kind::Over, length),
            "land" | "wedge" => return self.push(Kind::And, length),
            "coloneqq" | "coloneq" | "colon" => return self.push(Kind::Define, length),
            "frac" | "dfrac" | "tfrac" | "cfrac" => return self.fraction(length),
            "text" | "textrm" | "mbox" | "mathrm" | "mathit" | "mathbf" | "operatorname"
                if let Some((inside, after)) = group(after, '{', '}') =>
            {
                return match inside.trim() {
                    "" | "." => self.push(Kind::End, up_to(after)),
                    "and" | "," => self.push(Kind::And, up_to(after)),
                    name if name.starts_with(char::is_alphabetic)
                        && name.chars().all(|c| c.is_ascii_alphanumeric())
                        && inside == name =>
                    {
                        self.indexed_name(name.to_owned(), after)
                    }
                    _ => self.push(Kind::Other, up_to(after)),
                };
            }
            _ if is_greek_name(command) => return self.indexed_name(command.to_owned(), after),
            _ => return self.push(Kind::Other, length),
        }
        Ok(())
    }

    /// Mathematica's `\[Alpha]` and `\[Equal]`.
    fn named_character(&mut self, name: &str, after: &str) -> Result<(), ParseError> {
        let length = self.rest().len() - after.len();
        match name {
            "Equal" | "LongEqual" => self.push(Kind::DoubleEquals, length),
            "Times" | "InvisibleTimes" | "CenterDot" => self.push(Kind::Times, length),
            "And" => self.push(Kind::And, length),
            "Rule" => self.push(Kind::Arrow, length),
            _ => match name.strip_prefix("Capital") {
                Some(name) if is_greek_name(name) => self.indexed_name(name.to_owned(), after),
                None if is_greek_name(name) => self.indexed_name(name.to_lowercase(), after),
                _ => self.push(Kind::Other, length),
            },
        }
    }

    /// An argument without braces is one character: `\frac12x` is half of x.
    fn fraction(&mut self, length: usize) -> Result<(), ParseError> {
        self.push(Kind::Frac, length)?;
        for _ in 0..2 {
            while self.byte(0) == b' ' {
                self.space(1);
            }
            if self.byte(0).is_ascii_digit() {
                self.push(Kind::Integer, 1)?;
            } else if self.byte(0).is_ascii_alphabetic() {
                let link = self.source.names.intern(&self.rest()[..1]);
                self.push_linked(Kind::Name, 1, 0, link)?;
            }
        }
        Ok(())
    }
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
