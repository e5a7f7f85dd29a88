//! Answers in the notations of other tools.

mod components;
mod names;
mod style;
mod text;

use std::fmt;
use std::str::FromStr;

use poly_core::MultiPoly;
use poly_core::text::{Notation, ParseError};

#[cfg(feature = "solve")]
pub(crate) use components::aligned;
pub(crate) use style::Style;

/// A notation for answers.
///
/// Those for algebra systems are programs that define `common_factor`, which is 1 when there is none,
/// and a list of `components` or `solutions`. A variable whose name is illegal or taken there is
/// renamed, and a comment says so.
///
/// ```
/// use mptd::{Format, Options, System};
///
/// let answer = mptd::decompose(&System::parse("y - x^2", "y")?, &Options::new())?;
/// assert!(answer.display(Format::Mathematica).to_string().contains("{2, {x, y}}"));
/// # Ok::<(), mptd::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// For people: the same as `Display`.
    #[default]
    Text,
    /// One line of JSON, the same as the `serde` feature writes.
    Json,
    /// A table with a header.
    Csv,
    /// Display mathematics for a document that uses `amsmath`.
    Latex,
    /// A program for Singular.
    Singular,
    /// A program for Maple.
    Maple,
    /// A program for Mathematica, where the common factor is `commonFactor`.
    Mathematica,
    /// A program for Sage, which also runs as Python with SymPy.
    Sage,
}

/// By its name, such as `json`, in any case.
impl FromStr for Format {
    type Err = ParseError;

    fn from_str(name: &str) -> Result<Self, ParseError> {
        let mut all = Self::NAMES.into_iter();
        let found = all.find(|(known, _)| known.eq_ignore_ascii_case(name));
        found.map(|(_, format)| format).ok_or_else(|| {
            let names = Self::NAMES.map(|(name, _)| name).join(", ");
            ParseError::new(
                format!("unknown format `{name}`"),
                format!("use one of {names}"),
            )
        })
    }
}

impl Format {
    /// Each format, with its name.
    #[doc(hidden)]
    pub const NAMES: [(&str, Self); 8] = [
        ("text", Self::Text),
        ("json", Self::Json),
        ("csv", Self::Csv),
        ("latex", Self::Latex),
        ("singular", Self::Singular),
        ("maple", Self::Maple),
        ("mathematica", Self::Mathematica),
        ("sage", Self::Sage),
    ];

    /// A polynomial, with the names that [`Format::names`] gave.
    pub(crate) fn polynomial<'a>(
        self,
        poly: &'a MultiPoly,
        names: &'a [String],
    ) -> impl fmt::Display + 'a {
        let notation = match self {
            Self::Latex => Notation::Latex,
            Self::Sage => Notation::Python,
            _ => Notation::Plain,
        };
        poly.display_in(notation, names)
    }

    /// A line of comment.
    pub(crate) fn comment(
        self,
        f: &mut fmt::Formatter<'_>,
        text: impl fmt::Display,
    ) -> fmt::Result {
        match self {
            Self::Latex => writeln!(f, "% {text}"),
            Self::Singular => writeln!(f, "// {text}"),
            Self::Mathematica => writeln!(f, "(* {text} *)"),
            _ => writeln!(f, "# {text}"),
        }
    }

    /// What opens and closes an item of a list, and a set of polynomials.
    pub(crate) fn brackets(self) -> ([&'static str; 2], [&'static str; 2]) {
        match self {
            Self::Singular => (["list(", ")"], ["ideal(", ")"]),
            Self::Maple => (["[", "]"], ["[", "]"]),
            Self::Mathematica => (["{", "}"], ["{", "}"]),
            _ => (["(", ")"], ["[", "]"]),
        }
    }

    /// The statement that gives a list its name, one item a line, with no line end after it.
    pub(crate) fn list(
        self,
        f: &mut fmt::Formatter<'_>,
        name: &str,
        items: impl IntoIterator<Item: fmt::Display>,
    ) -> fmt::Result {
        let (kind, open, close) = match self {
            Self::Singular => ("list ", "= list(", ");"),
            Self::Maple => ("", ":= [", "]:"),
            Self::Mathematica => ("", "= {", "};"),
            _ => ("", "= [", "]"),
        };
        write!(f, "{kind}{name} {open}")?;
        let mut separator = "";
        for item in items {
            write!(f, "{separator}\n    {item}")?;
            separator = ",";
        }
        let end = if separator.is_empty() { "" } else { "\n" };
        write!(f, "{end}{close}")
    }
}
