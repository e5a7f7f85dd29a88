//! A large system runs in a process of its own, so that a lack of memory ends that line alone.

use std::io::{self, BufRead, Write};
use std::process::{self, Command, Stdio};
use std::{env, thread};

use mptd::System;

use crate::failure::Failure;

/// In the environment of such a process: the number of its line.
const LINE: &str = "MPTD_BATCH_LINE";

/// Below this rough number of bits in the answer, starting a process would cost more than the work.
const LARGE: f64 = 1e8;

pub fn is_large(system: &System) -> bool {
    let (equations, unknowns) = (system.equations(), system.variables().len());
    let degrees = (equations.iter()).map(|f| f.total_degree().unwrap_or(0).max(1) as f64);
    let symbols = system.parameters().len() + system.constants().len();
    // Bézout's bound, and the number of variables in which the answer has such a degree.
    let most = degrees.clone().fold(1.0, f64::max).powi(unknowns as i32);
    let bezout = most.min(degrees.product());
    let variables = symbols + if equations.len() <= 2 { unknowns } else { 2 };
    let bits = equations.iter().map(|f| f.bits()).max().unwrap_or(0);
    bezout.powi(variables as i32) * f64::from(bits + 16) > LARGE
}

/// The number of the one line that this process is to answer, if it was started for that.
pub fn own_line() -> Option<u64> {
    env::var(LINE).ok()?.parse().ok()
}

/// Answers the line on standard input, which closes only if the batch has gone.
pub fn serve(answer: impl FnOnce(&[u8]) -> (String, u8)) -> Result<(), Failure> {
    let mut line = Vec::new();
    let read = io::stdin().lock().read_until(b'\n', &mut line);
    read.map_err(Failure::input)?;
    let _ = thread::Builder::new().spawn(|| {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
        process::exit(0);
    });
    let (record, status) = answer(line.strip_suffix(b"\n").unwrap_or(&line));
    writeln!(io::stdout(), "{record}").map_err(Failure::input)?;
    Err(Failure::silent(status))
}

/// The record and status that this command gives the line in another process, or `None` if there can
/// be no such process.
pub fn run(line: &[u8], number: u64) -> Option<Result<(String, u8), Failure>> {
    let mut command = Command::new(env::current_exe().ok()?);
    command.args(env::args_os().skip(1));
    command.env(LINE, number.to_string());
    command.stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.stderr(Stdio::piped()).spawn().ok()?;
    let mut lifeline = child.stdin.take()?;
    let _ = (lifeline.write_all(line)).and_then(|()| lifeline.write_all(b"\n"));
    let output = child.wait_with_output().ok()?;
    let record = String::from_utf8(output.stdout).unwrap_or_default();
    Some(match (record.strip_suffix('\n'), output.status.code()) {
        (Some(record), Some(status)) => Ok((record.to_owned(), status as u8)),
        (_, Some(status)) if status == i32::from(Failure::LIMIT) => Err(Failure::timeout()),
        _ => {
            let words = String::from_utf8_lossy(&output.stderr);
            let why = words.lines().next().unwrap_or("memory may have run out");
            let status = output.status;
            Err(Failure::limit(format!(
                "the work ended with {status}: {why}"
            )))
        }
    })
}
