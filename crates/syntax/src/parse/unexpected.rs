//! Tokens that have no place, or two meanings, and what to write instead.

use super::Parser;
use crate::dialect::{Language, lists, role};
use crate::error::{
    DERIVATIVE, NOT_POLYNOMIAL, Refusal, Result, Span, ambiguous_division, characteristic,
};
use crate::token::{Gap, Kind};

/// Signs, with the cause and the remedy.
#[rustfmt::skip]
const UNEXPECTED: &[(&str, &str, &str)] = &[
    ("\u{fffd}", "this character is in an unknown encoding", "save the file as UTF-8"),
    ("± ∓ \\pm \\mp", "{} stands for two systems", "solve with each sign in turn"),
    ("|| ∨ \\lor \\vee", "{} stands for several systems", "solve each of them in turn"),
    ("| \\| \\lvert", "`abs` is not polynomial, and {} has no other meaning here",
        "for an absolute value, solve with each sign under its condition"),
    ("!", "`factorial` is not polynomial", "write its value"),
    ("' ′ ’ \\partial ∂ \\dot \u{307}", "{} may be a derivative", DERIVATIVE),
    (". .. … \\dots \\ldots \\cdots", "{} cannot stand in a polynomial",
        "write every term out, with `*` for a product and one point in a decimal"),
    ("\\over", "{} is not supported", "write \\frac{a}{b}"),
    ("\\pmod \\bmod", "only characteristic 0 is supported", "without {}, the system is another one"),
    ("#", "{} may start a comment here, or be an operator", "write `!=`, or words in the comment"),
    ("//", "{} rounds a quotient down", "write its value"),
];

impl Parser<'_> {
    /// Refuses the next token, or the lack of one.
    #[cold]
    pub(super) fn unexpected(&self) -> Box<Refusal> {
        if self.rest.is_empty() {
            let last = self.token(self.rest.start - 1).span;
            return last.refuse(
                "nothing follows {}",
                "add a number, a variable or a bracket",
            );
        }
        let (token, text) = (self.token(self.rest.start), self.spelling(self.rest.start));
        if let Some((_, cause, remedy)) = UNEXPECTED.iter().find(|row| lists(row.0, text)) {
            return token.span.refuse(*cause, remedy.replace("{}", "it"));
        }
        if text.starts_with('\\') && role(&text[1..]).is_some() {
            return token.span.refuse("{} is not polynomial", NOT_POLYNOMIAL);
        }
        if token.kind != Kind::Other {
            let remedy = "look for a missing number, variable or bracket";
            return token.span.refuse("{} is not expected here", remedy);
        }
        let code = text.chars().next().filter(|c| !c.is_ascii_graphic());
        let code = code.map_or(String::new(), |c| format!(" (U+{:04X})", c as u32));
        let remedy = "use numbers and variables with + - * / ^, and `#` for a comment";
        (token.span).refuse(format!("{{}}{code} cannot stand in a polynomial"), remedy)
    }

    /// Checks that the next token, which follows a factor with no sign between, starts a factor.
    #[inline]
    pub(super) fn check_juxtaposition(&self) -> Result<()> {
        let at = self.rest.start;
        let (last, token) = (self.token(at - 1), self.token(at));
        let both = last.span.to(token.span);
        let is_exponent = at >= 2 && self.token(at - 2).kind == Kind::Power;
        let after_number = matches!(last.kind, Kind::Integer | Kind::Number) && !is_exponent;
        let is_digits = |at: usize| !matches!(self.token(at).kind, Kind::Name | Kind::Root);
        match token.kind {
            Kind::Name
                if after_number
                    && token.gap == Gap::None
                    && self.spelling(at - 1) == "0"
                    && let [b'x' | b'X' | b'b' | b'o', digit, ..] =
                        self.spelling(at).as_bytes()
                    && digit.is_ascii_hexdigit() =>
            {
                both.fail("numbers must be decimal", "write it in base 10")
            }
            Kind::Name if matches!(self.spelling(at), "for" | "if" | "union") => token
                .span
                .fail("an expression with {} is not run", "write its elements out"),
            Kind::Integer | Kind::Number
                if last.kind == Kind::Name && self.spelling(at - 1) == "mod" =>
            {
                Err(characteristic(both))
            }
            Kind::Integer | Kind::Number => {
                let remedy =
                    "write `*` for a product and `^` for a power, and no space in a number";
                both.fail("a sign is missing before this number", remedy)
            }
            Kind::Frac
                if after_number
                    && let end = self
                        .outer(self.rest.clone())
                        .nth(3)
                        .unwrap_or(self.rest.end)
                    && (at..end).take(16).all(is_digits) =>
            {
                let cause = "this may be a mixed number or a product";
                both.fail(cause, "write `+` or `\\cdot` before the fraction")
            }
            Kind::Open
                if token.gap > Gap::None
                    && self.rest.len() == 3
                    && matches!(self.peek(1), Some(Kind::Integer | Kind::Number)) =>
            {
                let cause = "this may be the number of the equation, or a factor";
                (self.span(&self.rest)).fail(cause, "remove it, or write `*` before it")
            }
            Kind::Name | Kind::Open | Kind::Frac | Kind::Root => Ok(()),
            _ => Err(self.unexpected()),
        }
    }

    /// The place of the `1/2x` that starts at a token. Not so `1/2(3)`, or Julia's `1/2x`.
    pub(super) fn check_coefficient(&self, first: usize) -> Result<Span> {
        let (at, next) = (self.rest.start, self.token(self.rest.start));
        let last = if next.kind == Kind::Open {
            next.link as usize
        } else {
            at
        };
        let span = self.span(&(first..at + 1));
        let named = (at..=last)
            .take(32)
            .any(|at| self.token(at).kind == Kind::Name);
        match named && !self.is(Language::Julia) {
            true => Ok(span),
            false => Err(ambiguous_division(span)),
        }
    }
}
