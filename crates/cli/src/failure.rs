//! How a command ends without an answer.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use mptd::{Error, ParseError, Stopped};

/// An exit status, and what to say about it.
#[derive(Debug)]
pub struct Failure {
    pub status: u8,
    pub message: String,
    /// Further lines: the place and the remedy.
    details: String,
}

impl Failure {
    pub const WRONG: u8 = 1;
    pub const INPUT: u8 = 2;
    pub const LIMIT: u8 = 3;

    /// Bad input, or a bad argument.
    pub fn input(message: impl Display) -> Self {
        Self {
            message: message.to_string(),
            ..Self::silent(Self::INPUT)
        }
    }

    /// A limit was passed.
    pub fn limit(message: impl Display) -> Self {
        Self {
            status: Self::LIMIT,
            ..Self::input(message)
        }
    }

    /// An end about which there is nothing more to say.
    pub fn silent(status: u8) -> Self {
        Self {
            status,
            message: String::new(),
            details: String::new(),
        }
    }

    pub fn timeout() -> Self {
        Self::limit("the timeout passed").help("if this is meant to take longer, raise --timeout")
    }

    #[must_use]
    pub fn help(mut self, remedy: impl Display) -> Self {
        self.details = format!("\nhelp: {remedy}");
        self
    }

    /// Names the file that the failure is about.
    #[must_use]
    pub fn within(mut self, file: &str) -> Self {
        if file != "-" {
            self.message = format!("{file}: {}", self.message);
        }
        self
    }

    pub fn report(self) -> ExitCode {
        if !self.message.is_empty() {
            tell(format_args!("error: {}{}", self.message, self.details));
        }
        self.status.into()
    }
}

/// Writes a line to standard error, which may be closed.
pub fn tell(line: impl Display) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

impl From<ParseError> for Failure {
    fn from(error: ParseError) -> Self {
        let message = error.to_string();
        Self {
            status: error.limit().map_or(Self::INPUT, |_| Self::LIMIT),
            details: format!("{error:#}").split_off(message.len()),
            message,
        }
    }
}

impl From<Stopped> for Failure {
    fn from(_: Stopped) -> Self {
        Self::timeout()
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Parse(error) => error.into(),
            Error::Limit(limit) => ParseError::from(limit).into(),
            Error::Stopped(stopped) => stopped.into(),
            Error::TooLargeToVerify => Self::limit(error),
            Error::Unsupported { cause, remedy, .. } => Self::input(cause).help(remedy),
            other => Self::input(other),
        }
    }
}
