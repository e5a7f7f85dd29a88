//! Refusals that several kinds of statement share.

use crate::dialect::{self, Role};
use crate::error::{Fault, NOT_POLYNOMIAL, Refusal, Span, characteristic};

/// For a call that plots, prints or sets something up. As a statement it is passed over.
pub(super) fn harmless(span: Span) -> Box<Refusal> {
    let remedy = "give the equations alone, or in a solver's call";
    (span.refuse("{} gives no polynomial", remedy)).with(Fault::Harmless)
}

pub(super) fn unknown_function(span: Span) -> Box<Refusal> {
    let cause = "{} looks like a function, and is not one that is understood";
    let remedy =
        "for a product, write `*` before the bracket; for an unknown, rename it to a plain name";
    span.refuse(cause, remedy)
}

pub(super) fn unknown_option(span: Span) -> Box<Refusal> {
    let remedy = "remove it, if it leaves the solutions as they are";
    span.refuse("the option {} is not understood", remedy)
}

pub(super) fn unknown_assumption(span: Span) -> Box<Refusal> {
    span.refuse("the assumption {} is not understood", "write inequalities")
}

pub(super) fn not_polynomial(name: &str, span: Span) -> Box<Refusal> {
    let (what, remedy) = match dialect::role(name) {
        _ if name.eq_ignore_ascii_case("mod") => return characteristic(span),
        Some(Role::NotPolynomial) => ("not polynomial", NOT_POLYNOMIAL),
        _ => ("a function", "put its argument in brackets"),
    };
    span.refuse(format!("`{name}` is {what}"), remedy)
}

pub(super) fn discrete(span: Span) -> Box<Refusal> {
    let cause = "{} asks for integer or rational solutions, which is not supported";
    let remedy = "without it all solutions are given, and `solve` shows which are rational";
    span.refuse(cause, remedy)
}

pub(super) fn second_call(span: Span) -> Box<Refusal> {
    let cause = "{} is a second call of a solver, with other equations";
    span.refuse(cause, "give one call, with all the equations of the system")
}

pub(super) fn not_one_relation(part: usize, parts: usize) -> Box<Refusal> {
    let (all, which) = (if parts == 2 { "two " } else { "" }, part + 1);
    let cause =
        format!("each of the {all}arguments must be one relation, but number {which} is not");
    Refusal::unplaced(
        cause,
        "remove it if it is empty; put definitions and lists in a file",
    )
}
