//! Why tokens make no polynomial, and what to write in their place.

use super::ParseError;
use super::call::is_function;
use super::error::{Span, quoted};
use super::token::{Gap, Kind, Source};

const CLEAR: &str = "multiply the equation by its denominators";

pub(super) fn division(span: Span) -> ParseError {
    span.refuse("division by a variable makes no polynomial", CLEAR)
}

pub(super) fn negative_exponent(span: Span) -> ParseError {
    span.refuse("a variable cannot have a negative exponent", CLEAR)
}

pub(super) fn exponent(span: Span) -> ParseError {
    let remedy = "write 0, 1, 2, ...; for a root, use a new variable whose power is the radicand";
    span.refuse("an exponent must be a whole number", remedy)
}

pub(super) fn two_exponents(span: Span) -> ParseError {
    let cause = "an exponent on an exponent is ambiguous";
    span.refuse(cause, "write (x^2)^3 or x^(2^3)")
}

pub(super) fn divisor(span: Span) -> ParseError {
    let cause = "it is ambiguous where this division ends";
    span.refuse(cause, "write a/b*c or a/(b*c)")
}

pub(super) fn function(name: &str, span: Span) -> ParseError {
    let remedy = match name.to_lowercase().as_str() {
        "sqrt" | "cbrt" | "root" | "surd" | "rootof" => {
            "coefficients are rational: square the equation, or write the root as a decimal"
        }
        "diff" | "derivative" => "write the derivative out, or use --critical",
        "mod" => "only characteristic 0 is supported",
        _ => "use numbers and variables with + - * / ^",
    };
    span.refuse(format!("{} is not polynomial", quoted(name)), remedy)
}

pub(super) fn early_use(source: &Source, at: usize) -> ParseError {
    let cause = format!(
        "{} is used before it is defined",
        quoted(source.spelling(at))
    );
    let remedy = "move its definition up; if it is a variable, list it in --vars";
    source.tokens[at].span.refuse(cause, remedy)
}

pub(super) fn characteristic(span: Span) -> ParseError {
    let cause = "only the rationals, of characteristic 0, are supported";
    span.refuse(
        cause,
        "if the system is meant over the rationals, say so here",
    )
}

/// No operand starts at an index that is past the end of its run.
pub(super) fn missing_operand(source: &Source, at: usize) -> ParseError {
    let remedy = "add a number or a variable";
    match source.tokens.get(at.wrapping_sub(1)) {
        Some(last) if !last.ends_operand() && !matches!(last.kind, Kind::End | Kind::Comma) => {
            let cause = format!("nothing follows {}", quoted(source.spelling(at - 1)));
            last.span.refuse(cause, remedy)
        }
        _ => unexpected(source, at),
    }
}

/// The token at an index has no place there.
pub(super) fn unexpected(source: &Source, at: usize) -> ParseError {
    let span = source.tokens[at].span;
    let text = source.spelling(at);
    let shown = quoted(text);
    let bare = text.trim_start_matches('\\');
    let (cause, remedy) = match text {
        "<" | ">" | "<=" | ">=" | "!=" | "<>" | "~=" | "/=" | "≤" | "≥" | "≠" | "⩽" | "⩾" | "≦"
        | "≧" | "＜" | "＞" | "\\le" | "\\leq" | "\\ge" | "\\geq" | "\\ne" | "\\neq" | "\\lt"
        | "\\gt" | "\\leqslant" | "\\geqslant" => (
            "inequalities are not supported".to_owned(),
            "write an equation with `=`",
        ),
        "√" => return function("sqrt", span),
        "∛" | "∜" => return function("root", span),
        "\\pmod" | "\\bmod" => return function("mod", span),
        _ if is_function(bare) => return function(bare, span),
        "\u{fffd}" => (
            "this character is in an unknown encoding".to_owned(),
            "save the file as UTF-8",
        ),
        "," => (
            "a comma cannot stand inside a polynomial".to_owned(),
            "write decimals with a point, as in 0.5, and leave out thousands separators",
        ),
        "=" | "==" => (
            format!("{shown} cannot stand here"),
            "give each equation one `=`, outside all brackets, and put a comma between equations",
        ),
        "±" | "∓" | "\\pm" | "\\mp" => (
            format!("{shown} stands for two systems"),
            "solve with each sign in turn",
        ),
        "|" | "\\|" | "\\lvert" => return function("abs", span),
        "!" => return function("factorial", span),
        "'" | "′" | "’" => (
            "a prime may be a derivative, which is not polynomial".to_owned(),
            "rename the variable, as in x1",
        ),
        "." | ".." | "…" | "\\dots" | "\\ldots" | "\\cdots" => (
            format!("{shown} cannot stand in a polynomial"),
            "write every term out, with `*` for a product and one point in a decimal",
        ),
        "\\over" => (format!("{shown} is not supported"), "write \\frac{a}{b}"),
        _ if source.tokens[at].kind == Kind::Other => {
            let code = text.chars().next().filter(|c| !c.is_ascii_graphic());
            let code = code.map_or(String::new(), |c| format!(" (U+{:04X})", c as u32));
            (
                format!("{shown}{code} cannot stand in a polynomial"),
                "use numbers and variables with + - * / ^, and `#` for a comment",
            )
        }
        _ => (
            format!("{shown} is not expected here"),
            "look for a missing number, variable or bracket",
        ),
    };
    span.refuse(cause, remedy)
}

/// Checks that the token at an index, which follows a factor with no sign between, starts a factor.
#[inline]
pub(super) fn check_juxtaposition(
    source: &Source,
    at: usize,
    end: usize,
) -> Result<(), ParseError> {
    let (last, token) = (&source.tokens[at - 1], &source.tokens[at]);
    let both = last.span.to(token.span);
    let is_exponent = at >= 2 && source.tokens[at - 2].kind == Kind::Power;
    let after_number = matches!(last.kind, Kind::Integer | Kind::Number) && !is_exponent;
    let is_digits = |t: &super::token::Token| !matches!(t.kind, Kind::Name);
    match token.kind {
        Kind::Name if token.gap == Gap::None && after_number && source.spelling(at - 1) == "0" => {
            let name = source.spelling(at).as_bytes();
            if name.len() > 1 && b"xXbo".contains(&name[0]) && name[1].is_ascii_hexdigit() {
                return Err(both.refuse("numbers must be decimal", "write it in base 10"));
            }
            Ok(())
        }
        Kind::Name => Ok(()),
        Kind::Integer | Kind::Number => {
            let remedy = "write `*` for a product and `^` for a power, and no space in a number";
            Err(both.refuse("a sign is missing before this number", remedy))
        }
        Kind::Frac
            if after_number
                && let Some(call) = source.fraction(at, end)
                && source.tokens[at..call.end].iter().take(16).all(is_digits) =>
        {
            let cause = "this may be a mixed number or a product";
            Err(both.refuse(cause, "write `+` or `\\cdot` before the fraction"))
        }
        Kind::Open if token.is_quote() => Err(unexpected(source, at)),
        Kind::Open
            if token.gap > Gap::None
                && token.link() == at + 2
                && at + 3 == end
                && is_digits(&source.tokens[at + 1]) =>
        {
            let cause = "this may be the number of the equation, or a factor";
            let span = source.span(&(at..end));
            Err(span.refuse(cause, "remove it, or write `*` before it"))
        }
        Kind::Open | Kind::Frac => Ok(()),
        _ => Err(unexpected(source, at)),
    }
}
