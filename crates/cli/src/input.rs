//! Files, standard input and arguments, as text.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use mptd::{Limit, Limits, ParseError, Reader, System};

use crate::args::Input;
use crate::failure::Failure;

/// A system as it was given, not yet read.
pub struct Given<'a> {
    input: &'a Input,
    /// The name of the file, or `-`.
    name: &'a str,
    texts: Vec<Cow<'a, str>>,
}

impl<'a> Given<'a> {
    /// A lone argument is a file if there is one of that name, or if it looks like one.
    pub fn fetch(input: &'a Input, limits: &Limits) -> Result<Self, Failure> {
        let operands = [&input.critical, &input.first, &input.second]
            .into_iter()
            .flatten();
        let operands: Vec<_> = operands.chain(&input.further).map(String::as_str).collect();
        let (name, texts) = match operands[..] {
            [] => {
                return Err(
                    Failure::input("a system is needed, such as two polynomials")
                        .help("give a FILE, `-` for standard input, or the equations 'F' 'G' ..."),
                );
            }
            [name] if is_file(name, input.curve || input.critical.is_some()) => {
                (name, vec![text(name, limits)?.into()])
            }
            _ => ("-", operands.into_iter().map(Cow::from).collect()),
        };
        Ok(Self { input, name, texts })
    }

    pub fn len(&self) -> usize {
        self.texts.iter().map(|text| text.len()).sum()
    }

    pub fn is_critical(&self) -> bool {
        self.input.critical.is_some()
    }

    pub fn texts(&self) -> Vec<&str> {
        self.texts.iter().map(AsRef::as_ref).collect()
    }

    /// The same texts, under other options.
    pub fn posed_as(self, input: &'a Input) -> Self {
        Self { input, ..self }
    }

    pub fn read(&self, reader: &Reader) -> Result<System, Failure> {
        let system = self.input.system(reader, &self.texts(), self.is_critical());
        system.map_err(|error| Failure::from(error).within(self.name))
    }
}

/// `x-1` and `data/y` may be missing files, unless a curve is expected.
fn is_file(argument: &str, curve: bool) -> bool {
    let path = Path::new(argument);
    let extension = path.extension().and_then(|extension| extension.to_str());
    let named = extension.is_some_and(|e| {
        e.starts_with(char::is_alphabetic) && e.chars().all(char::is_alphanumeric)
    });
    let formula = argument.contains(|c| ",;\n&^+*=<>²³−".contains(c))
        || [" and ", " - "].iter().any(|sign| argument.contains(sign));
    argument == "-" || path.exists() || named || !curve && !formula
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
    let name = if name == "-" { "standard input" } else { name };
    let failure = Failure::input(format_args!("cannot read {name}: {error}"));
    if error.kind() == io::ErrorKind::NotFound && Path::new(name).extension().is_none() {
        return failure.help("if this is a polynomial, write it as an equation, with = 0");
    }
    failure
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
