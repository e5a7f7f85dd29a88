//! Runs the built command.

use std::io::Write;
use std::process::{Command, Stdio};

/// The paper's curve and its derivative, and their decomposition.
pub const PAPER: &str = "2*y^4 - 3*y^2*x + x^2 - 2*x^3 + x^4\n8*y^3 - 6*y*x\n";
pub const PAPER_ANSWER: &str = "\
6 solutions, 12 with multiplicity (x < y)
6 × [x, y]
2 × [x - 1, y]
1 × [8*x^2 - 16*x - 1, 4*y^2 - 3*x]
";
/// A system that `--engine prs` would take days over.
pub const ENDLESS: &str = "(x + 2y + 3)^60 + x^59*y - 7, (3x - y + 5)^59 + 2*x*y^57 + x";

#[derive(Debug)]
pub struct Outcome {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub fn command(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_mptd"));
    command.args(args).stdin(Stdio::piped());
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// A script in which `$0` is the command.
#[cfg(unix)]
pub fn shell(script: &str) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_mptd")]);
    shell
}

pub fn mptd(args: &[&str], input: impl AsRef<[u8]>) -> Outcome {
    finish(&mut command(args), input.as_ref())
}

pub fn finish(command: &mut Command, input: &[u8]) -> Outcome {
    let mut child = command
        .spawn()
        .unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // A command that refuses its input need not read all of it.
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    Outcome {
        status: output.status.code().unwrap_or(-1),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}

impl Outcome {
    /// What a run printed, if it succeeded with nothing else to say.
    #[track_caller]
    pub fn answer(self) -> String {
        assert_eq!((self.status, self.err.as_str()), (0, ""));
        self.out
    }

    #[track_caller]
    pub fn refused(&self, status: i32, words: &str) {
        assert_eq!(
            (self.status, self.out.as_str()),
            (status, ""),
            "{}",
            self.err
        );
        assert!(
            self.err.contains(words),
            "{words:?} is not in {:?}",
            self.err
        );
    }
}
