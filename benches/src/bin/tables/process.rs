//! One run of another program: its wall time, or its peak memory.

use std::io::{self, Read};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};
use std::{fs, thread};

/// How a run ended.
pub enum Outcome {
    Finished { seconds: f64, output: String },
    Failed,
    OutOfTime,
}

/// Times `command` from its start to its exit, reading all that it prints.
pub fn time(command: &mut Command, limit: Duration) -> io::Result<Outcome> {
    command
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(Stdio::null());
    let start = Instant::now();
    let mut child = command.spawn()?;
    let mut stdout = child.stdout.take().expect("stdout is piped");
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut output = Vec::new();
        // Nobody listens once the time is up.
        let _ = sender.send(stdout.read_to_end(&mut output).map(|_| output));
    });
    let Ok(output) = receiver.recv_timeout(limit) else {
        child.kill()?;
        child.wait()?;
        return Ok(Outcome::OutOfTime);
    };
    if !child.wait()?.success() {
        return Ok(Outcome::Failed);
    }
    let seconds = start.elapsed().as_secs_f64();
    let output = String::from_utf8_lossy(&output?).into_owned();
    Ok(Outcome::Finished { seconds, output })
}

/// The most resident memory that `command` holds, in bytes, where Linux's `/proc` tells it. The
/// high-water mark is read until the process ends.
pub fn peak_memory(command: &mut Command) -> io::Result<Option<f64>> {
    let mut child = command.stdout(Stdio::null()).spawn()?;
    let (path, mut peak) = (format!("/proc/{}/status", child.id()), None);
    loop {
        thread::sleep(Duration::from_micros(100));
        let kibibytes = field(&path, "VmHWM").and_then(|v| v.strip_suffix(" kB")?.parse().ok());
        peak = kibibytes.map(|size: f64| size * 1024.0).or(peak);
        if let Some(status) = child.try_wait()? {
            return Ok(peak.filter(|_| status.success()));
        }
    }
}

/// The value on the first `key: value` line of a file.
pub fn field(path: &str, key: &str) -> Option<String> {
    let text = fs::read_to_string(path).ok()?;
    let line = text.lines().find(|line| line.starts_with(key))?;
    Some(line.split_once(':')?.1.trim().to_owned())
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn each_ending_is_told_apart() {
        let run = |script: &str, millis| {
            let limit = Duration::from_millis(millis);
            time(Command::new("sh").args(["-c", script]), limit).unwrap()
        };
        assert!(
            matches!(run("echo 7", 60_000), Outcome::Finished { output, .. } if output == "7\n")
        );
        assert!(matches!(run("exit 3", 60_000), Outcome::Failed));
        assert!(matches!(run("exec sleep 60", 20), Outcome::OutOfTime));
    }
}
