//! Files, standard input and arguments, as text.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use mptd::{Limit, Limits, ParseError, Reader, System};

use crate::args::Input;
use crate::failure::Failure;

/// A system as it was given, not yet read.
pub enum Given<'a> {
    Pair(&'a str, &'a str),
    /// Both polynomials, or with `critical` one curve. `name` is that of the file, or `-`.
    Text {
        name: &'a str,
        text: String,
        critical: bool,
    },
}

impl<'a> Given<'a> {
    pub fn fetch(input: &'a Input, limits: &Limits) -> Result<Self, Failure> {
        match (&input.critical, &input.first, &input.second) {
            (Some(curve), ..) => Self::one(curve, true, limits),
            (None, Some(f), Some(g)) => Ok(Self::Pair(f, g)),
            (None, Some(whole), None) => Self::one(whole, false, limits),
            (None, None, _) => Err(Failure::input("a system of two polynomials is needed")
                .help("give a FILE, `-` for standard input, or the polynomials 'F' 'G'")),
        }
    }

    /// From one argument: a file if there is one of that name, and otherwise the text itself.
    pub fn one(argument: &'a str, critical: bool, limits: &Limits) -> Result<Self, Failure> {
        let path = Path::new(argument);
        let extension = path.extension().and_then(|extension| extension.to_str());
        let named = extension.is_some_and(|e| {
            e.starts_with(char::is_alphabetic) && e.chars().all(char::is_alphanumeric)
        });
        let divided = argument.contains([',', ';', '\n', '&']) || argument.contains(" and ");
        let is_file = argument == "-" || path.exists() || named || !critical && !divided;
        let (name, text) = if is_file {
            (argument, text(argument, limits)?)
        } else {
            ("-", argument.to_owned())
        };
        Ok(Self::Text {
            name,
            text,
            critical,
        })
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Pair(f, g) => f.len() + g.len(),
            Self::Text { text, .. } => text.len(),
        }
    }

    pub fn read(&self, reader: &Reader) -> Result<System, Failure> {
        match self {
            Self::Pair(f, g) => Ok(System::read_pair(reader, f, g)?),
            Self::Text {
                name,
                text,
                critical,
            } => {
                let read = if *critical {
                    System::read_critical
                } else {
                    System::read
                };
                read(reader, text).map_err(|error| Failure::from(error).within(name))
            }
        }
    }
}

/// A file, or standard input for `-`, and its length if that is known.
pub fn open(name: &str) -> Result<(Box<dyn Read + Send>, u64), Failure> {
    if name == "-" {
        return Ok((Box::new(io::stdin()), 0));
    }
    let file = File::open(name).map_err(|error| unreadable(name, &error))?;
    let length = file.metadata().map_or(0, |metadata| metadata.len());
    Ok((Box::new(file), length))
}

pub fn unreadable(name: &str, error: &io::Error) -> Failure {
    if name.contains(['^', '+', '*', '=']) && !Path::new(name).exists() {
        let remedy = "give two polynomials, each in quotes, or one curve after --critical";
        return Failure::input("there is one argument, and no file of that name").help(remedy);
    }
    let name = if name == "-" { "standard input" } else { name };
    Failure::input(format_args!("cannot read {name}: {error}"))
}

/// The text of a file, or of standard input for `-`, in whatever encoding.
pub fn text(name: &str, limits: &Limits) -> Result<String, Failure> {
    let refused = |error: ParseError| Failure::from(error).within(name);
    let check = |length| {
        limits
            .check(Limit::InputSize, length)
            .map_err(|limit| refused(limit.into()))
    };
    let (source, length) = open(name)?;
    check(length)?;
    let mut bytes = Vec::with_capacity(length as usize + 1);
    let mut source = source.take(limits.get(Limit::InputSize) + 1);
    source
        .read_to_end(&mut bytes)
        .map_err(|error| unreadable(name, &error))?;
    check(bytes.len() as u64)?;
    Ok(mptd::decode(&bytes).map_err(refused)?.into_owned())
}
