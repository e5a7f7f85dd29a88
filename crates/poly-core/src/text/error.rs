//! Refusals: the cause, the place and the remedy.

use std::fmt;

use mptd_syntax::{Span, ends_line, printable};

use crate::LimitExceeded;

/// Characters of a long line that are shown on each side of the place.
const CONTEXT: usize = 40;

/// Why a text was refused.
///
/// It displays as one line. The alternate form, `{:#}`, adds the text with a caret under the place,
/// and the remedy.
///
/// ```
/// let error = "x^2 + 1/x".parse::<poly_core::UniPoly>().unwrap_err();
/// assert_eq!(error.position(), Some((1, 9)));
/// assert!(format!("{error:#}").contains("1 | x^2 + 1/x\n  |         ^"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError(Box<Details>);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Details {
    part: String,
    cause: String,
    remedy: String,
    limit: Option<LimitExceeded>,
    span: Option<Span>,
    place: Option<Place>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Place {
    line: usize,
    column: usize,
    excerpt: String,
    carets: String,
}

impl ParseError {
    /// A refusal with no place in a text.
    #[doc(hidden)]
    pub fn new(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self(Box::new(Details {
            cause: cause.into(),
            remedy: remedy.into(),
            ..Details::default()
        }))
    }

    /// The line and column of the place, counted in characters from 1.
    pub fn position(&self) -> Option<(usize, usize)> {
        let place = self.0.place.as_ref()?;
        Some((place.line, place.column))
    }

    /// The limit that the text passes, when that is why it was refused.
    pub fn limit(&self) -> Option<LimitExceeded> {
        self.0.limit
    }

    /// What to do about it, in words for people.
    pub fn remedy(&self) -> &str {
        &self.0.remedy
    }

    /// Says which part of a larger whole the text is.
    #[doc(hidden)]
    #[must_use]
    pub fn within(mut self, part: impl fmt::Display) -> Self {
        self.0.part = format!("{part}: ");
        self
    }

    pub(super) fn at(mut self, span: Span) -> Self {
        self.0.span = Some(span);
        self
    }

    pub(super) fn span(&self) -> Option<Span> {
        self.0.span
    }

    /// Turns the span into a line, a column and an excerpt of `text`, counted from the byte `first`.
    pub(super) fn located(mut self, text: &str, first: u32) -> Self {
        self.0.place = self.0.span.map(|span| Place::find(text, first, span));
        self
    }
}

impl From<LimitExceeded> for ParseError {
    fn from(limit: LimitExceeded) -> Self {
        let remedy = match limit.is_fixed() {
            true => "no option raises this bound".to_owned(),
            false => format!("if this is meant, raise --max-{}", limit.limit()),
        };
        let mut error = Self::new(limit.to_string(), remedy);
        error.0.limit = Some(limit);
        error
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.part)?;
        if let Some((line, column)) = self.position() {
            write!(f, "line {line}, column {column}: ")?;
        }
        f.write_str(&self.0.cause)?;
        if f.alternate() {
            if let Some(place) = &self.0.place {
                let margin = " ".repeat(place.line.to_string().len());
                write!(f, "\n{} | {}", place.line, place.excerpt)?;
                write!(f, "\n{margin} | {}", place.carets)?;
            }
            write!(f, "\nhelp: {}", self.0.remedy)?;
        }
        Ok(())
    }
}

impl std::error::Error for ParseError {}

impl Place {
    fn find(text: &str, first: u32, span: Span) -> Self {
        use unicode_width::UnicodeWidthStr;

        let (before, after) = text.split_at(span.start as usize);
        let before = &before[first as usize..];
        let line = before.matches(ends_line).count() - before.matches("\r\n").count() + 1;
        let before = before.rsplit(ends_line).next().unwrap_or_default();
        let before = before.trim_start_matches('\u{feff}');
        let after = after.split(ends_line).next().unwrap_or_default();
        let column = before.chars().count() + 1;

        let dots = |cut: bool| if cut { "..." } else { "" };
        let hidden = (column - 1).saturating_sub(CONTEXT);
        let left = dots(hidden > 0).to_owned() + &printable(before.chars().skip(hidden));
        let right = printable(after.chars().take(CONTEXT));
        let marked = span.of(text).chars().take(CONTEXT).count();
        let marked = printable(after.chars().take(marked)).width().max(1);
        let cut = after.chars().nth(CONTEXT).is_some();
        Self {
            line,
            column,
            excerpt: format!("{left}{right}{}", dots(cut)),
            carets: " ".repeat(left.width()) + &"^".repeat(marked),
        }
    }
}
