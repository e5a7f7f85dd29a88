//! JSON. An answer describes itself once, as a [`Json`], which both `Display` and serde write.

#[cfg(feature = "serde")]
mod open;
#[cfg(any(feature = "serde", feature = "solve"))]
pub(crate) mod polynomials;
#[cfg(feature = "serde")]
mod read;
#[cfg(feature = "serde")]
pub(crate) mod saved;

use std::fmt::{self, Display, Write};

/// A value whose texts are not yet written out. It displays as one line.
pub(crate) enum Json<'a> {
    Bool(bool),
    Integer(i128),
    Float(f64),
    Text(Box<dyn Display + 'a>),
    /// A value or null.
    Maybe(Option<Box<Self>>),
    List(Vec<Self>),
    Object(Vec<(&'static str, Self)>),
}

impl<'a> Json<'a> {
    pub fn text(text: impl Display + 'a) -> Self {
        Self::Text(Box::new(text))
    }

    pub fn list(items: impl IntoIterator<Item: Into<Self>>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }

    pub fn texts(items: impl IntoIterator<Item: Display + 'a>) -> Self {
        Self::list(items.into_iter().map(Self::text))
    }

    /// An object, with its first key.
    pub fn object(key: &'static str, value: impl Into<Self>) -> Self {
        Self::Object(vec![(key, value.into())])
    }

    /// This object with a further key.
    pub fn with(mut self, key: &'static str, value: impl Into<Self>) -> Self {
        if let Self::Object(entries) = &mut self {
            entries.push((key, value.into()));
        }
        self
    }

    /// The same, if there is a value.
    pub fn with_any(self, key: &'static str, value: Option<impl Into<Self>>) -> Self {
        value
            .into_iter()
            .fold(self, |object, value| object.with(key, value))
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Json<'_> {
            fn from(value: $integer) -> Self {
                Self::Integer(value as i128)
            }
        }
    )*};
}

from_integers!(i32, i64, u64, usize);

impl From<bool> for Json<'_> {
    fn from(value: bool) -> Self {
        Self::Bool(value)
    }
}

impl<T: Into<Self>> From<Option<T>> for Json<'_> {
    fn from(value: Option<T>) -> Self {
        Self::Maybe(value.map(|value| Box::new(value.into())))
    }
}

impl<'a> From<&'a mptd_roots::Coordinate> for Json<'a> {
    fn from(number: &'a mptd_roots::Coordinate) -> Self {
        Self::object("re", Self::text(number.re()))
            .with("im", Self::text(number.im()))
            .with("radius", Self::text(number.radius()))
            .with("exact", number.exact().map(Self::text))
    }
}

/// Writes the inside of a string.
struct Escaped<'a, 'b>(&'a mut fmt::Formatter<'b>);

impl Write for Escaped<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        // With no early exit, the search is vectorised.
        let is_special = |byte: u8| (byte == b'"') | (byte == b'\\') | (byte < b' ');
        if !text.bytes().fold(false, |any, byte| any | is_special(byte)) {
            return self.0.write_str(text);
        }
        text.chars().try_for_each(|c| match c {
            '"' | '\\' => write!(self.0, "\\{c}"),
            ..' ' => write!(self.0, "\\u{:04x}", u32::from(c)),
            _ => self.0.write_char(c),
        })
    }
}

impl Display for Json<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let comma = |i: usize| if i == 0 { "" } else { ", " };
        match self {
            Self::Bool(value) => write!(f, "{value}"),
            Self::Integer(value) => write!(f, "{value}"),
            Self::Float(value) => write!(f, "{value:e}"),
            Self::Text(text) => {
                f.write_char('"')?;
                write!(Escaped(f), "{text}")?;
                f.write_char('"')
            }
            Self::Maybe(None) => f.write_str("null"),
            Self::Maybe(Some(value)) => value.fmt(f),
            Self::List(items) => {
                f.write_char('[')?;
                for (i, item) in items.iter().enumerate() {
                    write!(f, "{}{item}", comma(i))?;
                }
                f.write_char(']')
            }
            Self::Object(entries) => {
                f.write_char('{')?;
                for (i, (key, value)) in entries.iter().enumerate() {
                    write!(f, "{}\"{key}\": {value}", comma(i))?;
                }
                f.write_char('}')
            }
        }
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Json<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeStruct;
        match self {
            Self::Bool(value) => value.serialize(serializer),
            &Self::Integer(value @ 0..) => serializer.serialize_u64(value as u64),
            &Self::Integer(value) => serializer.serialize_i64(value as i64),
            Self::Float(value) => value.serialize(serializer),
            Self::Text(text) => serializer.collect_str(text),
            Self::Maybe(value) => value.serialize(serializer),
            Self::List(items) => items.serialize(serializer),
            Self::Object(entries) if serializer.is_human_readable() => {
                let mut object = serializer.serialize_struct("Saved", entries.len())?;
                (entries.iter()).try_for_each(|(key, value)| object.serialize_field(key, value))?;
                object.end()
            }
            Self::Object(entries) => serializer.collect_map(entries.iter().map(|(k, v)| (k, v))),
        }
    }
}
