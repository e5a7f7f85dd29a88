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
    /// For each text, the name of its file, or `-` for standard input.
    files: Vec<Option<&'a str>>,
    texts: Vec<Cow<'a, str>>,
}

impl<'a> Given<'a> {
    /// An argument is a file if there is one of that name, or if it looks like one.
    pub fn fetch(input: &'a Input, limits: &Limits) -> Result<Self, Failure> {
        let operands = [&input.critical, &input.first, &input.second]
            .into_iter()
            .flatten();
        let operands: Vec<_> = operands.chain(&input.further).map(String::as_str).collect();
        if operands.is_empty() {
            return Err(
                Failure::input("a system is needed, such as two polynomials")
                    .help("give a FILE, `-` for standard input, or the equations 'F' 'G' ..."),
            );
        }
        let is_file = |operand: &&str| match operands.len() {
            1 => Ok(is_lone_file(
                operand,
                input.curve || input.critical.is_some(),
            )),
            _ => is_file_among_others(operand),
        };
        let sure = operands
            .iter()
            .map(is_file)
            .collect::<Result<Vec<_>, _>>()?;
        let (mut files, mut texts) = (Vec::new(), Vec::new());
        for (&operand, &file) in operands.iter().zip(&sure) {
            let file = file || sure.contains(&true) && is_word(operand);
            let content: Cow<_> = match file {
                true => text(operand, limits)?.into(),
                false => operand.into(),
            };
            if file && operands.len() > 1 && content.trim().is_empty() {
                let failure = Failure::input(format_args!("{} is empty", shown(operand)));
                return Err(failure.help("leave it out, or put its equations in it"));
            }
            files.push(file.then_some(operand));
            texts.push(content);
        }
        Ok(Self {
            input,
            files,
            texts,
        })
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
        let (name, reader) = match self.files[..] {
            [name] => (name, reader.clone()),
            _ => {
                let names = self
                    .files
                    .iter()
                    .map(|name| name.map(|name| shown(name).into()));
                (None, reader.clone().files(names.collect()))
            }
        };
        let system = self
            .input
            .system(&reader, &self.texts(), self.is_critical());
        system.map_err(|error| Failure::from(error).within(name.unwrap_or("-")))
    }
}

fn is_formula(argument: &str) -> bool {
    argument.contains(|c| ",;\n&^+*=<>²³−".contains(c))
        || [" and ", " - "].iter().any(|sign| argument.contains(sign))
}

/// Beside a file, `line2` or `data/line` is more likely a missing one than a polynomial.
fn is_word(argument: &str) -> bool {
    let letters = argument.matches(|c: char| c.is_alphabetic() && !"xyz".contains(c));
    letters.count() > 2
        && argument
            .chars()
            .all(|c| c.is_alphanumeric() || "_/".contains(c))
}

/// Whether an argument ends as `c-1.txt` does, and not as `x-1.e3` or `x-2.y`.
fn has_extension(argument: &str) -> bool {
    let extension = Path::new(argument).extension().and_then(|e| e.to_str());
    !is_formula(argument)
        && extension.is_some_and(|e| {
            let rest = e.strip_prefix(['e', 'E']).unwrap_or(e);
            e.starts_with(char::is_alphabetic)
                && e.chars().all(char::is_alphanumeric)
                && rest.contains(|c: char| c.is_alphabetic() && !"xyz".contains(c))
        })
}

/// `x-1` and `data/y` may be missing files, unless a curve is expected.
fn is_lone_file(argument: &str, curve: bool) -> bool {
    argument == "-"
        || Path::new(argument).exists()
        || has_extension(argument)
        || !curve && !is_formula(argument)
}

/// Among other arguments `x-1` is a polynomial, and a file named `x` could be taken for one.
fn is_file_among_others(argument: &str) -> Result<bool, Failure> {
    let path = Path::new(argument);
    let exists = path.exists() && !path.is_dir();
    if exists
        && argument
            .trim_end_matches(|c: char| c.is_ascii_digit())
            .chars()
            .count()
            < 2
        && argument != "-"
    {
        let failure = Failure::input(format_args!("`{argument}` may be a file or a polynomial"));
        return Err(failure.help(format_args!(
            "write ./{argument} for the file, or '{argument} = 0'"
        )));
    }
    Ok(argument == "-" || exists || has_extension(argument))
}

fn shown(name: &str) -> &str {
    if name == "-" { "standard input" } else { name }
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
    let name = shown(name);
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
