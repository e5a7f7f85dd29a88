//! Numbers and names.

use super::Lexer;
use super::latex::group;
use super::trivia::continuation;
use crate::chars::{fold, is_letter, subscript};
use crate::dialect::{self, Role, Word};
use crate::error::Result;
use crate::name::{CALL, INDEX};
use crate::token::Kind;

impl Lexer<'_> {
    #[inline]
    pub(super) fn number(&mut self) -> Result<()> {
        let bytes = self.rest().as_bytes();
        let plain = leading_digits(bytes);
        let unusual = match self.byte(plain) {
            b'*' => self.byte(plain + 1) == b'^',
            next => matches!(next, b'.' | b'e' | b'E' | b'_' | b'\\' | b'`' | 0x80..),
        };
        let length = if unusual {
            bytes.len() - after_number(self.rest()).len()
        } else {
            plain
        };
        match length {
            0 => self.push(Kind::Other, self.rest().ceil_char_boundary(1)),
            _ if length == plain => self.push(Kind::Integer, length),
            _ => self.push(Kind::Number, length),
        }
    }

    /// Most of a long text is small exponents, so each makes one token with its `^` or `**`.
    #[inline]
    pub(super) fn power(&mut self, sign: usize) -> Result<()> {
        let (mut length, mut value) = (sign, 0);
        while length < 9 && self.byte(length).is_ascii_digit() {
            (length, value) = (length + 1, 10 * value + u32::from(self.byte(length) - b'0'));
        }
        match (self.byte(length), self.byte(length + 1)) {
            (b'*', b'^') => self.push(Kind::Power, sign),
            (b'*' | b'+' | b'-' | b' ' | b')', _) if length > sign => {
                self.push_linked(Kind::Raised, length, b'^', value)
            }
            _ => self.push(Kind::Power, sign),
        }
    }

    #[inline]
    pub(super) fn name(&mut self) -> Result<()> {
        if matches!(self.byte(1), b'^' | b'*' | b' ') && self.byte(0).is_ascii_alphabetic() {
            return self.push_name(&self.rest()[..1], 1);
        }
        let bytes = self.rest().as_bytes();
        let plain = bytes.iter().take_while(|b| b.is_ascii_alphanumeric());
        let plain = &self.rest()[..plain.count()];
        let next = self.byte(plain.len());
        if next == b'('
            && matches!(plain.as_bytes(), [b'a'..=b'e' | b'i'..=b'z' | b'X'..=b'Z'])
            && let digits = bytes[2..].iter().take_while(|b| b.is_ascii_digit()).count()
            && digits > 0
            && self.byte(2 + digits) == b')'
        {
            let name = format!("{plain}{CALL}{}", &self.rest()[2..2 + digits]);
            return self.push_name(&name, digits + 3);
        }
        if plain == "Subscript"
            && let Some((inside, _)) = group(&self.rest()[plain.len()..], '[', ']')
            && let Some((base, index)) = inside.split_once(',')
            && !base.is_empty()
            && base.bytes().all(|b| b.is_ascii_alphabetic())
            && index
                .trim()
                .parse::<u32>()
                .is_ok_and(|_| next == b'[' && !index.contains('+'))
        {
            let name = format!("{base}{INDEX}{}", index.trim());
            return self.push_name(&name, plain.len() + inside.len() + 2);
        }
        // Mathematica's functions start with a capital: `Sqrt[2]` has no index.
        let called = next == b'['
            && plain.len() > 1
            && (bytes[0].is_ascii_uppercase() && !plain.ends_with(|c: char| c.is_ascii_digit())
                || matches!(
                    dialect::role(plain),
                    Some(Role::Same | Role::Root(2) | Role::NotPolynomial)
                ));
        // Julia's `push!`.
        if next == b'!' && plain.len() > 3 && self.byte(plain.len() + 1) == b'(' {
            return self.push_name(plain, plain.len() + 1);
        }
        if called || !plain.is_empty() && !matches!(next, b'_' | b'[' | b'\\' | 0x80..) {
            return self.push_name(plain, plain.len());
        }
        let mut name = String::new();
        let mut rest = self.rest();
        if let Some(after) = rest.strip_prefix('%') {
            name.push('%');
            rest = after;
        }
        rest = letters(rest, &mut name);
        self.indexed_name(name, rest)
    }

    /// Adds to `name` the index that starts `rest`, if there is one.
    pub(super) fn indexed_name(&mut self, mut name: String, rest: &str) -> Result<()> {
        let rest = index(rest, &mut name);
        self.push_name(&name, self.rest().len() - rest.len())
    }

    #[inline]
    pub(super) fn push_name(&mut self, name: &str, length: usize) -> Result<()> {
        let link = self.names.intern(name);
        match self.names[link].word {
            Some(Word::Infix(op)) => self.push(Kind::Infix(op), length),
            _ => self.push_linked(Kind::Name, length, 0, link),
        }
    }
}

/// How many digits there are at the start. Eight bytes are tested at a time.
#[inline]
fn leading_digits(bytes: &[u8]) -> usize {
    const EACH: u64 = u64::MAX / 0xff;
    let (words, rest) = bytes.as_chunks();
    for (i, &word) in words.iter().enumerate() {
        // A digit becomes 0 to 9. No carry reaches the first other byte.
        let values = u64::from_le_bytes(word) ^ (0x30 * EACH);
        let others = (values | values.wrapping_add(6 * EACH)) & (0xf0 * EACH);
        if others != 0 {
            return 8 * i + others.trailing_zeros() as usize / 8;
        }
    }
    8 * words.len() + rest.iter().take_while(|b| b.is_ascii_digit()).count()
}

fn is_digit(c: char) -> bool {
    fold(c).is_ascii_digit()
}

/// Digits may be grouped by `_`, and broken by a backslash at the end of a line.
fn after_digits(mut text: &str) -> &str {
    loop {
        let after = text.trim_start_matches(is_digit);
        let joined = match continuation(after) {
            Some(length) => Some(after[length..].trim_start_matches([' ', '\t'])),
            None => after.strip_prefix('_'),
        };
        match joined {
            Some(more) if after.len() < text.len() && more.starts_with(is_digit) => text = more,
            _ => return after,
        }
    }
}

fn after_number(text: &str) -> &str {
    let mut rest = after_digits(text);
    let point = rest
        .strip_prefix(['.', '．'])
        .filter(|r| !r.starts_with(['.', '^']));
    if let Some(fraction) = point {
        rest = after_digits(fraction);
    }
    // Mathematica's mark of precision, as in 1.5`20.
    if let Some(precision) = rest.strip_prefix('`').filter(|_| point.is_some()) {
        rest = precision.trim_start_matches(|c: char| c.is_ascii_digit() || "`.".contains(c));
    }
    let exponent = rest.strip_prefix("*^").or(rest.strip_prefix(['e', 'E']));
    // Fortran's 1.0D+01 and Maxima's 1.0b0, but not the variable in 0.5b-1.
    let foreign = point.and(rest.strip_prefix(['D', 'd', 'b']));
    let exponent =
        exponent.or(foreign.filter(|e| e.strip_prefix(['+', '-']).unwrap_or(e).starts_with('0')));
    let digits = exponent.map(|e| e.strip_prefix(['+', '-', '−']).unwrap_or(e));
    match digits {
        Some(digits) if digits.starts_with(is_digit) => after_digits(digits),
        _ => rest,
    }
}

/// Moves letters, digits and the underscores between words from `text` to `name`.
fn letters<'a>(mut text: &'a str, name: &mut String) -> &'a str {
    loop {
        let mut chars = text.chars();
        match chars.next().map(fold) {
            Some(c) if is_letter(c) || c.is_ascii_digit() => name.push(c),
            Some('_') if chars.as_str().starts_with(is_letter) => name.push('_'),
            Some('\\')
                if let Some(length) = continuation(text)
                    && text[length..].starts_with(char::is_alphanumeric) =>
            {
                chars = text[length..].chars();
            }
            _ => return text,
        }
        text = chars.as_str();
    }
}

/// Moves one of `_1`, `_1_2`, `_{1,2}`, `_(1,2)`, `[1,2]`, `[1][2]` and `₁` from `text` to `name`.
fn index<'a>(mut text: &'a str, name: &mut String) -> &'a str {
    let lowered = text.chars().map_while(subscript).collect::<String>();
    if !lowered.is_empty() {
        name.push(INDEX);
        name.push_str(&lowered);
        return &text[lowered.len() * '₀'.len_utf8()..];
    }
    let mut mark = INDEX;
    while let Some((parts, rest)) = one_index(text) {
        for part in parts.split(',') {
            name.push(if text.starts_with('_') { '_' } else { mark });
            name.push_str(part.trim());
            mark = '_';
        }
        text = rest;
    }
    // The x_ of a pattern in Mathematica.
    let pattern = text.strip_prefix('_');
    pattern
        .filter(|r| r.starts_with([',', ']']))
        .unwrap_or(text)
}

/// An index is a number or a word, so that `x_1y` is a product and each name reads back as printed.
fn index_length(text: &str) -> usize {
    let numeric = text.starts_with(|c: char| c.is_ascii_digit());
    let fits = |b: &u8| b.is_ascii_digit() || !numeric && b.is_ascii_alphabetic();
    text.bytes().take_while(fits).count()
}

fn one_index(text: &str) -> Option<(&str, &str)> {
    let enclosed = |open: &str, close: char, allowed: fn(char) -> bool| {
        let inside = text.strip_prefix(open)?;
        let after = inside.trim_start_matches(|c| allowed(c) || c == ',' || c == ' ');
        let parts = &inside[..inside.len() - after.len()];
        let whole =
            |part: &str| !part.trim().is_empty() && index_length(part.trim()) == part.trim().len();
        let rest = after.strip_prefix(close)?;
        parts.split(',').all(whole).then_some((parts, rest))
    };
    let digit = |c: char| c.is_ascii_digit();
    let bare = || {
        let inside = text.strip_prefix('_')?;
        let length = index_length(inside);
        (length > 0).then(|| inside.split_at(length))
    };
    enclosed("[", ']', digit)
        .or_else(|| enclosed("_{", '}', |c| c.is_ascii_alphanumeric()))
        .or_else(|| enclosed("_(", ')', digit))
        .or_else(bare)
}
